//! Copy and paste.

use eframe::egui::Ui;

use crate::app::document::{Item, Record, Selection, shapes_of};
use crate::app::{Canvas, Failure, MapLayer};
use crate::formats::{Source, wkt_of};
use crate::geometry::{Point, Polygon, Shape, Vector, into_range};
use crate::overlay::Defect;
use crate::subdivision::Location;

/// A copy that would hide its own original is put this many pixels beside it.
const ASIDE: f64 = 16.0;

/// What was copied last, with what its text lacks.
#[derive(Clone, Debug)]
pub struct Copied {
    text: String,
    features: Vec<(Shape, Record)>,
    /// Those that are not zero.
    weights: Vec<(Point, f64)>,
    /// The birth of the layer that it is from, if it is from one.
    source: Option<u64>,
}

impl Copied {
    fn of(layer: &MapLayer, selection: &Selection) -> Self {
        let features = layer.excerpt(selection);
        let text = features.iter().map(|(shape, _)| wkt_of(shape) + "\n").collect();
        let rows = selection
            .iter()
            .filter(|item| matches!(item, Item::Vertex(_)))
            .flat_map(|&it| layer.rows_on(it));
        let sites =
            rows.filter_map(|&row| layer.sites().of_row(row)).filter(|site| site.weight != 0.0);
        Self {
            text,
            features,
            weights: sites.map(|it| (it.at, it.weight)).collect(),
            source: Some(layer.birth),
        }
    }

    /// Text in any format of geometry.
    fn read(text: &str) -> Result<Self, Failure> {
        let features = shapes_of(&Source::from_reader("the clipboard", text.as_bytes())?.layer()?);
        if features.iter().all(|(shape, _)| shape.positions().next().is_none()) {
            return Err("the clipboard holds no geometry".into());
        }
        Ok(Self { text: String::new(), features, weights: Vec::new(), source: None })
    }

    /// Whether the layer that it was copied from still has all of it, `by` that much further on.
    fn lies_in(&self, layer: &MapLayer, by: Vector) -> bool {
        let Some(plane) = layer.subdivision().ok().filter(|_| self.source == Some(layer.birth))
        else {
            return false;
        };
        let mut positions = self.features.iter().flat_map(|(shape, _)| shape.positions());
        positions
            .all(|point| matches!(plane.locate(into_range(point + by)), Ok(Location::Vertex(_))))
    }

    fn has_an_invalid_polygon(&self) -> bool {
        let mut polygons = self.features.iter().flat_map(|(shape, _)| shape.polygons());
        polygons.any(|polygon| matches!(Defect::of(polygon), Ok(Some(_))))
    }
}

fn shifted(shape: &Shape, by: Vector) -> Shape {
    let all = |points: &[Point]| points.iter().map(|point| into_range(point + by)).collect();
    let polygon = |it: &Polygon| Polygon::new(all(it.outline()), it.holes().map(all).collect());
    Shape::of_parts(
        all(shape.points()),
        shape.lines().map(all).collect(),
        shape.polygons().iter().map(polygon).collect(),
    )
}

impl Canvas {
    pub(crate) fn copy(&mut self, ui: &Ui, cuts: bool) {
        if !self.selection.is_empty() {
            let copied = Copied::of(self.document().active_layer(), &self.selection);
            ui.ctx().copy_text(copied.text.clone());
            self.copied = Some(copied);
        }
        if cuts {
            self.delete();
        }
    }

    /// Coordinates are kept, but for a copy onto its own original.
    pub(super) fn paste(&mut self, text: &str) {
        let own = self.copied.clone().filter(|copied| copied.text.lines().eq(text.lines()));
        let copied = match own.map_or_else(|| Copied::read(text), Ok) {
            Ok(copied) => copied,
            Err(error) => return self.notice = Some(Err(error.to_string())),
        };
        let (layer, step) =
            (self.document().active_layer(), Vector::new(ASIDE, -ASIDE) * self.pixel());
        let was_empty = self.document().is_empty();
        let mut offsets = (0..100).map(|times| step * f64::from(times));
        let by = offsets.find(|&by| !copied.lies_in(layer, by)).unwrap_or(step);

        let is_pasted = self.transact(|map| {
            let mut pasted = Selection::new();
            for (shape, record) in &copied.features {
                pasted.extend(map.add_shape(&shifted(shape, by), record)?);
            }
            for &(at, weight) in &copied.weights {
                let vertex = map.vertex_at(into_range(at + by))?;
                if let Some(&row) = map.rows(vertex).last() {
                    map.set_weight(row, weight)?;
                }
            }
            pasted.retain(|item| item.element().is_some_and(|element| map.map().contains(element)));
            Ok(pasted)
        });
        if !is_pasted {
            return;
        }
        if by != Vector::zeros() {
            self.notice = Some(Ok("The copy has been put beside its original.".into()));
        } else if copied.has_an_invalid_polygon() {
            self.notice =
                Some(Ok("Note: a polygon was not valid, and has been filled even-odd.".into()));
        }
        if was_empty {
            self.fit();
        }
    }
}
