//! The subdivision that points, segments and polygons make of the plane.
//!
//! Invariants:
//!
//! - The vertices are the ends of the live segments and the points where two of them cross, and
//!   no others. A lone point is a segment with equal ends.
//! - A crossing is known by two of its segments, and all decisions about it are exact.
//! - The lesser half of every edge points *backwards*: to the left, or straight down.

mod attributes;
mod build;
mod compact;
mod crowding;
mod edit;
mod ends;
mod exact;
mod rounding;
mod segments;
mod snap;
mod sweep;
mod tour;

pub(crate) use build::Crossless;
pub(crate) use tour::{Passage, Tourist};

use super::shapes::Entry;
use super::survey::Survey;
use super::{Call, Changes, Covers, Key, Location, ShapeId, Shapes, Sources, Subdivision, journal};
use crate::geometry::{GeometryError, IntoPoint, Shape, check_point};
use crate::topology::{Attribute, EdgeId, Labelled, Map, Raw, Variant, VertexId, WindowId};
use rounding::Rounding;
use segments::{Segment, segments_of};

/// Why a vertex is there.
#[derive(Clone, Copy, Debug, Default)]
struct Role {
    /// The two segments that it is the crossing of, unless its point is exact.
    crossing: Option<[u32; 2]>,
    /// How many ends of live segments are at it.
    ends: u32,
}

/// An editable subdivision of the plane by any shapes. Crossings, overlaps and T-junctions are
/// resolved exactly, and its [subdivision](Arrangement::subdivision) is that, rounded to `f64`.
///
/// ```
/// use panework::geometry::Shape;
/// use panework::subdivision::{Arrangement, Location};
///
/// let square = |x: f64| Shape::polygon([[x, x], [x + 2.0, x], [x + 2.0, x + 2.0], [x, x + 2.0]]);
/// let mut overlay = Arrangement::new(&[square(0.0)])?;
/// let second = overlay.insert(&square(1.0))?;
///
/// let Location::Window(both) = overlay.locate([1.5, 1.5])? else { panic!() };
/// assert_eq!(overlay.covering(both).count(), 2);
/// assert_eq!(overlay.subdivision().area(both)?, 1.0);
///
/// overlay.remove(second)?;
/// assert_eq!(overlay.map().vertex_count(), 4);
/// # Ok::<(), panework::geometry::GeometryError>(())
/// ```
///
/// Edits and point location use an R-tree, which the first of them builds. They are quick where
/// few bounding boxes overlap, and linear at worst.
///
/// Ids are not issued twice, so edits leave some memory behind. [`Arrangement::compact`] frees all
/// of it, and [`Arrangement::garbage`] tells when that is worth while.
#[derive(Clone, Debug)]
pub struct Arrangement<I: Variant = Labelled> {
    plane: Subdivision<I>,
    segments: Key<Vec<Segment>>,
    shapes: Shapes,
    roles: Key<Attribute<VertexId, Role>>,
    sources: Sources,
    covers: Covers,
    rounding: Rounding<I>,
}

impl<I: Variant> Default for Arrangement<I> {
    fn default() -> Self {
        Self::expecting(Vec::new(), &mut [])
    }
}

impl<I: Variant> Arrangement<I> {
    /// Adds a shape. Vertices, edges and windows that it does not divide keep their ids.
    pub fn insert(&mut self, shape: &Shape) -> Result<ShapeId, GeometryError> {
        self.edit("insert", |this| {
            shape.positions().try_for_each(check_point)?;
            let id = this.shapes.issue(&this.plane)?;
            let start = this.plane.column(this.segments).len() as u32;
            for segment in segments_of(shape, id) {
                let number = this.plane.push(this.segments, segment);
                this.draw(number)?;
            }
            let rows = start..this.plane.column(this.segments).len() as u32;
            this.shapes.enter(&mut this.plane, id, rows.clone());
            this.covers.inherit(&this.plane);
            this.toggle_cover(&Entry { id, rows });
            Ok(id)
        })
    }

    /// Takes a shape out, and with it the vertices and edges that no other shape needs. Refuses
    /// the id of a removed shape, or of one in another arrangement.
    pub fn remove(&mut self, shape: ShapeId) -> Result<(), GeometryError> {
        self.edit("remove", |this| {
            let rows = this.shapes.rows(&this.plane, shape)?;
            this.toggle_cover(&Entry { id: shape, rows: rows.clone() });
            this.shapes.strike(&mut this.plane, shape);
            for segment in rows {
                this.erase(segment)?;
            }
            this.covers.inherit(&this.plane);
            Ok(())
        })
    }

    /// Starts the journal, as [`Arrangement::checkpoint`] does. The [journal](Map::journal) of the
    /// [exact map](Arrangement::exact_map) then has the operators of all later edits.
    pub fn start_journal(&mut self) {
        self.checkpoint();
    }

    /// The arrangement as a [valid](Subdivision::validate) subdivision. Input positions stay where they
    /// are, each crossing is at the nearest `f64` point, and no edge moves by more than a few steps.
    ///
    /// Mostly it has the [exact map](Arrangement::exact_map). Where things are within a step of `f64`
    /// of each other, vertices may merge, an edge may bend at a vertex, and a sliver may close. All else
    /// keeps its id. The further parts of an edge or a window that is divided so have ids that hold only
    /// until the next edit, and no report of changes names them.
    ///
    /// The first call takes O(n log n) time. After an edit, a call takes that again if such places
    /// exist, and no time if they do not.
    pub fn subdivision(&self) -> &Subdivision<I> {
        self.rounded().map_or(&self.plane, |rounded| &rounded.plane)
    }

    /// The topology of the [subdivision](Arrangement::subdivision).
    pub fn map(&self) -> &Map<I> {
        self.subdivision().map()
    }

    /// The topology before rounding. Edits change this map, and their reports are about it.
    pub fn exact_map(&self) -> &Map<I> {
        self.plane.map()
    }

    /// The exact map with the nearest points, which need not draw it. Tests check reports against it.
    #[doc(hidden)]
    pub fn unrounded(&self) -> &Subdivision<I> {
        &self.plane
    }

    /// The vertex, edge or window of the [subdivision](Arrangement::subdivision) that holds `point`.
    /// Where rounding has left the map as it was, the exact edges decide that.
    pub fn locate<Via>(&self, point: impl IntoPoint<Via>) -> Result<Location, GeometryError> {
        let point = point.into_point();
        check_point(point)?;
        let place = self.exact().place(point);
        Ok(self.rounded_at(place).map_or(place, |rounded| rounded.plane.place(point)))
    }

    /// The live shapes, in order.
    pub fn shapes(&self) -> impl Iterator<Item = ShapeId> {
        self.shapes.entries(&self.plane).map(|entry| entry.id)
    }

    /// The shapes whose polygons cover `window`, in order. The first call takes linear time. Edits
    /// then keep the answers up, at the cost of the windows that their polygons cover.
    pub fn covering(&self, window: WindowId) -> impl Iterator<Item = ShapeId> {
        let whole = || self.rounded()?.wholes.get(&window).copied();
        let window =
            if self.exact_map().contains(window) { window } else { whole().unwrap_or(window) };
        let segments = self.plane.column(self.segments);
        let polygons = move |edge| self.segments_on(edge).filter_map(|s| segments[s].polygon());
        self.covers.shapes(&self.plane, window, polygons)
    }

    /// The shape of each segment that runs along `edge`.
    pub fn shapes_on(&self, edge: EdgeId) -> impl Iterator<Item = ShapeId> {
        let segments = self.plane.column(self.segments);
        let plane = self.rounded_at(Location::Edge(edge)).map_or(&self.plane, |it| &it.plane);
        self.sources.get(plane, edge).into_iter().map(|segment| segments[segment as usize].shape)
    }

    /// Each lone point and each line without a length, with its shape.
    #[cfg(feature = "formats")]
    pub(crate) fn lone_points(&self) -> impl Iterator<Item = (crate::geometry::Point, ShapeId)> {
        let rows = self.shapes.entries(&self.plane).flat_map(|entry| entry.rows.clone());
        let segments = rows.map(|row| &self.plane.column(self.segments)[row as usize]);
        segments
            .filter(|segment| segment.is_point())
            .map(|segment| (segment.ends[0], segment.shape))
    }

    /// The shapes whose lines, not polygons, run along an edge of the subdivision.
    #[cfg(feature = "formats")]
    pub(crate) fn lines_on(&self, edge: EdgeId) -> impl Iterator<Item = ShapeId> {
        let segments = self.plane.column(self.segments);
        let on =
            self.sources.get(self.subdivision(), edge).into_iter().map(|it| &segments[it as usize]);
        on.filter(|segment| segment.polygon().is_none()).map(|segment| segment.shape)
    }

    /// Those along an edge of the exact map.
    pub(crate) fn segments_on(&self, edge: EdgeId) -> impl Iterator<Item = usize> + use<I> {
        self.sources.get(&self.plane, edge).into_iter().map(|segment| segment as usize)
    }

    fn role(&self, vertex: VertexId) -> Role {
        self.plane.column(self.roles)[vertex]
    }

    fn set_role(&mut self, vertex: VertexId, role: Role) {
        self.plane.write(self.roles, vertex.raw(), role);
    }

    fn edit<T>(
        &mut self,
        name: &'static str,
        change: impl FnOnce(&mut Self) -> Result<T, GeometryError>,
    ) -> Result<T, GeometryError> {
        self.plane_mut().open_edit();
        let outcome = change(self);
        self.plane.close_edit(Call::of_keeper(name));
        self.follow_rounding();
        outcome
    }

    /// Puts the polygons of a shape that is in the map on their windows, or takes them off.
    fn toggle_cover(&mut self, entry: &Entry) {
        if !self.covers.is_kept_up() {
            return;
        }
        let mut covers = std::mem::take(&mut self.covers);
        let exact = self.exact();
        let numbers: Vec<u32> = entry.rows.clone().collect();
        let polygon = |&segment: &u32| exact.segments[segment].polygon();
        for ring in numbers.chunk_by(|a, b| polygon(a) == polygon(b)) {
            if let Some(polygon) = polygon(&ring[0]) {
                let edges = ring.iter().flat_map(|&segment| exact.course(segment).edges);
                covers.toggle(&exact, polygon, edges.collect());
            }
        }
        self.covers = covers;
    }

    fn plane(&self) -> &Subdivision<I> {
        &self.plane
    }

    fn plane_mut(&mut self) -> &mut Subdivision<I> {
        self.drop_rounded();
        &mut self.plane
    }

    fn before_travel(&mut self, changes: &Changes) {
        for leaving in self.shapes.changed(&self.plane, changes) {
            self.toggle_cover(&leaving);
        }
    }

    fn after_travel(&mut self, changes: &Changes) {
        self.covers.inherit(&self.plane);
        for arrived in self.shapes.changed(&self.plane, changes) {
            self.toggle_cover(&arrived);
        }
        self.follow_rounding();
    }
}

journal!(Arrangement);
