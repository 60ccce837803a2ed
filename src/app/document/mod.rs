//! What the user is working on. Nothing here knows of egui.

mod chunks;
mod drawn;
mod editing;
mod gestures;
mod history;
mod import;
mod layer;
mod overlays;
mod selection;
mod stored;
mod style;
mod table;
mod versions;

use std::sync::Arc;

pub use editing::Editing;
pub use layer::{LayerId, MapLayer};

pub(crate) use chunks::Difference;
pub(crate) use drawn::{Site, Sites};
pub(crate) use gestures::Aim;
pub(crate) use history::History;
pub(crate) use import::{Loaded, load, shapes_of};
pub(crate) use layer::Ground;
pub(crate) use overlays::Operation;
pub(crate) use selection::{Item, Selection};
pub(crate) use stored::{Outlook, save};
pub(crate) use style::{Colours, Look};
pub(crate) use table::{Record, Row, Sort, Table};

use super::Failure;
use crate::geometry::{GeometryError, Point, Polygon, Shape, check_point, check_weight};
use crate::topology::stamp;

/// Layers, each a subdivision with attributes. There is always one, and one is the *active* one.
///
/// ```
/// use panework::app::Document;
/// use panework::layer::Value;
///
/// let mut document = Document::default();
/// let fields = document.add_layer("Fields");
/// document.edit_layer(fields, |map| {
///     map.draw_chain([[0.0, 0.0], [4.0, 0.0], [4.0, 2.0], [0.0, 2.0], [0.0, 0.0]])?;
///     let field = map.locate([1.0, 1.0])?.window().ok_or("no field")?;
///     map.set_value(field, "crop", Value::Text("rye"))?;
///     map.draw_chain([[1.0, 0.0], [1.0, 2.0]])?;
///     Ok(())
/// })?;
///
/// let layer = document.active_layer();
/// for field in layer.subdivision()?.bounded_windows() {
///     assert_eq!(layer.values(field)[0].1.text(), "rye");
/// }
/// assert_eq!(document.polygons().len(), 2);
/// # Ok::<(), panework::app::Failure>(())
/// ```
///
/// A copy is cheap, whatever the size. Every coordinate is in range.
#[derive(Clone, Debug)]
pub struct Document {
    /// From the bottom up.
    layers: Vec<MapLayer>,
    active: usize,
    /// Differs between any two states, but for those that differ only in which layer is active.
    pub(crate) revision: u64,
}

impl Default for Document {
    fn default() -> Self {
        Self::of_layers(Vec::new())
    }
}

impl PartialEq for Document {
    fn eq(&self, other: &Self) -> bool {
        self.layers == other.layers
    }
}

/// # Layers
impl Document {
    /// From the bottom up.
    pub fn layers(&self) -> &[MapLayer] {
        &self.layers
    }

    /// The one of this id, unless it has been removed.
    pub fn layer(&self, id: LayerId) -> Option<&MapLayer> {
        Some(&self.layers[self.place_of(id)?])
    }

    /// The one that the tools work on.
    pub fn active_layer(&self) -> &MapLayer {
        &self.layers[self.active]
    }

    /// Adds an empty layer on top, and makes it the active one. A name that is taken gets a number.
    pub fn add_layer(&mut self, name: &str) -> LayerId {
        self.add(MapLayer::new(name))
    }

    /// Edits a layer, as one transaction: if `change` fails, nothing is changed. A locked layer is refused.
    pub fn edit_layer<T>(
        &mut self,
        id: LayerId,
        change: impl FnOnce(&mut Editing<'_>) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let place = self.place_of(id).ok_or("there is no such layer")?;
        let (result, has_changed) = self.layers[place].edit(change)?;
        if has_changed {
            self.revision = stamp();
        }
        Ok(result)
    }

    /// For a gesture, which must not change what the user cannot see.
    pub(crate) fn edit_active<T>(
        &mut self,
        change: impl FnOnce(&mut Editing<'_>) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let layer = self.active_layer();
        if layer.look.is_hidden {
            return Err(format!("the layer {:?} is hidden", layer.name).into());
        }
        self.edit_layer(layer.id, change)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.layers.iter().all(MapLayer::is_empty)
    }

    /// Adds the layers of another document on top. They take the place of a single empty one.
    pub(crate) fn append(&mut self, other: Self) {
        if self.layers.len() == 1 && self.is_empty() {
            self.layers.clear();
        }
        for layer in other.layers {
            self.add(layer);
        }
    }

    /// The last is the active one.
    pub(crate) fn of_layers(layers: Vec<MapLayer>) -> Self {
        let mut document = Self { layers: Vec::new(), active: 0, revision: stamp() };
        for layer in layers {
            document.add(layer);
        }
        if document.layers.is_empty() {
            document.add_layer("Layer");
        }
        document
    }

    /// A layer of a saved document keeps its id if it can, as settings name it by that.
    pub(crate) fn add(&mut self, mut layer: MapLayer) -> LayerId {
        if layer.id.0 == 0 || self.place_of(layer.id).is_some() {
            let highest = self.layers.iter().map(|other| other.id.0).max().unwrap_or(0);
            let ids = (highest..u32::MAX).chain(0..highest).map(|number| LayerId(number + 1));
            layer.id = ids.into_iter().find(|&id| self.place_of(id).is_none()).unwrap_or(layer.id);
        }
        layer.name = self.free_name(&layer.name, layer.id);
        self.active = self.layers.len();
        self.revision = stamp();
        self.layers.push(layer);
        self.active_layer().id
    }

    fn free_name(&self, wanted: &str, own: LayerId) -> String {
        let wanted = Some(wanted.trim()).filter(|name| !name.is_empty()).unwrap_or("Layer");
        let is_free = |name: &String| self.layers.iter().all(|it| it.id == own || it.name != *name);
        let numbered = (2..).map(|number| format!("{wanted} {number}"));
        [wanted.to_owned()].into_iter().chain(numbered).find(is_free).unwrap_or_default()
    }

    pub(crate) fn place_of(&self, id: LayerId) -> Option<usize> {
        self.layers.iter().position(|layer| layer.id == id)
    }

    pub(crate) fn activate(&mut self, id: LayerId) {
        self.active = self.place_of(id).unwrap_or(self.active);
    }

    pub(crate) fn layer_mut(&mut self, id: LayerId) -> Option<&mut MapLayer> {
        let place = self.place_of(id)?;
        self.revision = stamp();
        Some(&mut self.layers[place])
    }

    pub(crate) fn active_mut(&mut self) -> &mut MapLayer {
        self.revision = stamp();
        &mut self.layers[self.active]
    }

    pub(crate) fn rename_active(&mut self, name: &str) {
        let name = self.free_name(name, self.active_layer().id);
        if name != self.active_layer().name {
            self.active_mut().name = name;
        }
    }

    /// Moves the active layer up or down by one.
    pub(crate) fn reorder_active(&mut self, is_upwards: bool) {
        let other = if is_upwards { self.active + 1 } else { self.active.wrapping_sub(1) };
        if other < self.layers.len() {
            self.layers.swap(self.active, other);
            self.active = other;
            self.revision = stamp();
        }
    }

    pub(crate) fn remove_active(&mut self) {
        self.layers.remove(self.active);
        self.active = self.active.saturating_sub(1);
        self.revision = stamp();
        if self.layers.is_empty() {
            self.add_layer("Layer");
        }
    }
}

/// # The active layer as lists
///
/// What is added here may cross, overlap and repeat, and stays as it was given until the layer's map is
/// edited. That map is its arrangement, and is made anew after any change here, in O(n log n) time.
///
/// After an edit of the map, the lists are read off it: its points and then the other ends of its segments,
/// each edge that does not just part two faces, and the polygons of each face.
impl Document {
    /// A document of points alone.
    pub fn of_points(points: impl IntoIterator<Item: Into<Point>>) -> Result<Self, GeometryError> {
        let mut document = Self::default();
        for point in points {
            document.add_point(point)?;
        }
        Ok(document)
    }

    fn sites(&self) -> &Sites {
        &self.active_layer().lists().sites
    }

    /// The points, in order.
    pub fn points(&self) -> impl Iterator<Item = Point> + Clone {
        self.sites().iter().map(|site| site.at)
    }

    /// The number of points.
    pub fn point_count(&self) -> usize {
        self.sites().len()
    }

    /// The point at `index`.
    pub fn point(&self, index: usize) -> Option<Point> {
        self.sites().get(index).map(|site| site.at)
    }

    /// The weight of each point.
    pub fn weights(&self) -> impl Iterator<Item = f64> {
        self.sites().iter().map(|site| site.weight)
    }

    /// The names and values that came with a point.
    pub fn attributes(&self, index: usize) -> Vec<(String, String)> {
        let table = &self.active_layer().tables[Sort::Point];
        let values = self.sites().get(index).map(|site| table.values(site.row)).unwrap_or_default();
        values.into_iter().map(|(name, value)| (name, value.text().into())).collect()
    }

    /// The segments, by the indexes of their ends, in the order in which they were added.
    pub fn segments(&self) -> &[[usize; 2]] {
        &self.active_layer().lists().segments
    }

    /// The polygons. Their corners are not among the points.
    pub fn polygons(&self) -> &[Polygon] {
        &self.active_layer().lists().polygons
    }

    /// Adds a point, and returns its index.
    pub fn add_point(&mut self, point: impl Into<Point>) -> Result<usize, GeometryError> {
        let at = point.into();
        check_point(at)?;
        let (lists, tables) = self.listed_layer().lists_mut();
        lists.sites.push(Site { at, weight: 0.0, row: tables[Sort::Point].push(None) });
        Ok(lists.sites.len() - 1)
    }

    /// Moves a point, with the segments that end at it.
    pub fn move_point(&mut self, index: usize, to: impl Into<Point>) -> Result<(), GeometryError> {
        let to = to.into();
        check_point(to)?;
        self.site_mut(index)?.at = to;
        Ok(())
    }

    /// Sets the weight of a point.
    pub fn set_weight(&mut self, index: usize, weight: f64) -> Result<(), GeometryError> {
        check_weight(weight)?;
        self.site_mut(index)?.weight = weight;
        Ok(())
    }

    /// Adds a segment between two points.
    pub fn add_segment(&mut self, ends: [usize; 2]) -> Result<(), GeometryError> {
        if let Some(end) = ends.into_iter().find(|&end| end >= self.point_count()) {
            return Err(GeometryError::NoSuchPoint(end));
        }
        let (lists, tables) = self.listed_layer().lists_mut();
        Arc::make_mut(&mut lists.segments).push(ends);
        Arc::make_mut(&mut lists.segment_rows).push(tables[Sort::Line].push(None));
        Ok(())
    }

    /// Adds a polygon.
    pub fn add_polygon(&mut self, polygon: Polygon) -> Result<(), GeometryError> {
        polygon.rings().flatten().copied().try_for_each(check_point)?;
        let (lists, tables) = self.listed_layer().lists_mut();
        Arc::make_mut(&mut lists.polygons).push(polygon);
        Arc::make_mut(&mut lists.polygon_rows).push(tables[Sort::Face].push(None));
        Ok(())
    }

    /// Everything as shapes: each polygon, then each segment, then each point.
    pub fn shapes(&self) -> Vec<Shape> {
        self.active_layer().shapes()
    }

    /// A map that does not lie in the plane takes no shapes, so those get a new layer.
    fn listed_layer(&mut self) -> &mut MapLayer {
        if self.active_layer().bare.is_some() {
            self.add_layer("Layer");
        }
        self.active_mut()
    }

    fn site_mut(&mut self, index: usize) -> Result<&mut Site, GeometryError> {
        self.point(index).ok_or(GeometryError::NoSuchPoint(index))?;
        let (lists, _) = self.active_mut().lists_mut();
        lists.sites.get_mut(index).ok_or(GeometryError::NoSuchPoint(index))
    }

    /// The points that have moved since `before`, if that is all and they are at most `most`.
    pub(crate) fn moves_since(&self, before: &Self, most: usize) -> Option<Vec<usize>> {
        let (layer, earlier) = (self.active_layer(), before.active_layer());
        let is_unchanged =
            |(a, b): (&MapLayer, &MapLayer)| a.id == layer.id || a.revision == b.revision;
        let is_alone = (self.layers.len(), layer.id) == (before.layers.len(), earlier.id)
            && self.layers.iter().zip(&before.layers).all(is_unchanged);
        // This is asked at every step of a drag, so the lists of a map are made only if a point has moved.
        let moved_points = layer.sites().differences(earlier.sites(), most, |site| site.row)?;
        if !is_alone || moved_points.is_empty() {
            return None;
        }
        let (lists, old) = (layer.lists(), earlier.lists());
        if (&lists.segments, &lists.polygons) != (&old.segments, &old.polygons) {
            return None;
        }
        let moved = |difference: Difference<'_, Site>| {
            let (before, after) = difference.before.zip(difference.after)?;
            lists.sites.place_of(after.row).filter(|_| before.weight == after.weight)
        };
        lists.sites.differences(&old.sites, most, |site| site.row)?.into_iter().map(moved).collect()
    }
}
