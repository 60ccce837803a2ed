//! The order in which layers and a view go onto a page.

use std::collections::HashMap;

use super::camera::Camera;
use super::layers::Scenery;
use super::pen::{Mark, Pen};
use super::theme::Tone;
use crate::app::document::{Colours, Document, LayerId, MapLayer};
use crate::app::tools::Grid;
use crate::geometry::{Bounds, GeometryError, Vector};
use crate::voronoi::Edge;

/// How a document is to be painted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Page {
    pub camera: Camera,
    pub size: Vector,
    /// The pixels of the screen or the file for each of the page's.
    pub scale: f32,
    pub is_dark: bool,
    pub has_grid: bool,
    pub is_for_print: bool,
}

impl Page {
    pub fn pen(&self) -> Pen {
        let mut pen = Pen::new(self.camera, self.size);
        pen.is_dark = self.is_dark;
        pen.is_for_print = self.is_for_print;
        pen
    }

    /// The same view on white, as large as it can be in so many pixels.
    pub fn for_print(self, pixels: [u32; 2]) -> Self {
        let pixels = Vector::from(pixels.map(f64::from));
        let scale = pixels.component_div(&self.size).min();
        Self {
            size: pixels / scale,
            scale: scale as f32,
            is_dark: false,
            has_grid: false,
            is_for_print: true,
            ..self
        }
    }

    fn paint_grid(&self, pen: &mut Pen) {
        let grid = Grid::for_pixel(pen.pixel());
        let corner = self.camera.view(self.size)[0];
        for (axis, direction) in [(0, Vector::y()), (1, Vector::x())] {
            for line in 0..=(self.size[axis] * pen.pixel() / grid.step()) as usize + 1 {
                let mut through = corner;
                through[axis] = grid.round(corner)[axis] + line as f64 * grid.step();
                pen.edge(Edge::Line { through, direction }, Tone::Faint, 0.4);
            }
        }
    }
}

/// The scenery of each layer.
#[derive(Debug, Default)]
pub struct Stage(HashMap<LayerId, Scenery>);

impl Stage {
    pub fn follow(&mut self, document: &Document) -> Result<(), GeometryError> {
        self.0.retain(|&id, _| document.layer(id).is_some());
        for layer in document.layers().iter().filter(|layer| !layer.look.is_hidden) {
            let earlier = self.0.remove(&layer.id);
            self.0.insert(layer.id, Scenery::of(layer, earlier)?);
        }
        Ok(())
    }

    fn shown<'a>(
        &'a self,
        document: &'a Document,
    ) -> impl Iterator<Item = (&'a MapLayer, &'a Scenery)> {
        let layers = document.layers().iter().filter(|layer| !layer.look.is_hidden);
        layers.filter_map(|layer| Some((layer, self.0.get(&layer.id)?)))
    }

    /// Round the layers that are shown, or round one of them.
    pub fn bounds(&self, document: &Document, only: Option<LayerId>) -> Bounds {
        let wanted = self.shown(document).filter(|(layer, _)| only.is_none_or(|id| id == layer.id));
        Bounds::around(wanted.flat_map(|(_, scenery)| scenery.corners()))
    }

    /// From the bottom up: the faces and edges of each layer, the view that `pen` has drawn, and the points of each
    /// layer. On the screen, the edges that can be edited show through the view's fills.
    pub fn paint(&self, document: &Document, page: &Page, view: &str, pen: &mut Pen) {
        let mut own = std::mem::take(&mut pen.marks);
        let has_fills = own.iter().any(|mark| matches!(mark.0, Mark::Fill(_) | Mark::Haze(_)));
        if page.has_grid {
            page.paint_grid(pen);
        }
        let (shows_edges, mut notable) = (!pen.hides_edges, Vec::new());
        let with_edges =
            || self.shown(document).filter(|(layer, _)| shows_edges && layer.has_edges());
        for (layer, scenery) in with_edges() {
            pen.begin_group(&layer.name);
            notable.push((layer, scenery, scenery.paint_faces(layer, pen)));
            scenery.paint_edges(layer, pen);
        }

        pen.begin_group(view);
        let active = with_edges()
            .find(|(layer, _)| !page.is_for_print && layer.id == document.active_layer().id);
        if has_fills && let Some((layer, scenery)) = active {
            let stressed: Vec<_> = own.extract_if(.., |mark| is_stressed(&mark.0)).collect();
            pen.marks.append(&mut own);
            scenery.paint_edges(layer, pen);
            own = stressed;
        }
        pen.marks.append(&mut own);
        if let Some((_, scenery)) = active.filter(|(layer, _)| !layer.look.is_locked) {
            scenery.paint_corners(pen);
        }

        for (layer, scenery) in self.shown(document) {
            pen.begin_group(&if layer.has_edges() {
                format!("{}: points", layer.name)
            } else {
                layer.name.clone()
            });
            scenery.paint_points(layer, pen, if has_fills { 0.45 } else { 0.9 });
            if let Colours::ByColumn(colouring) = &layer.look.colours {
                pen.legends.push(colouring.legend());
            }
        }
        for (layer, scenery, windows) in notable.into_iter().rev() {
            scenery.label_others(layer, pen, &windows);
        }
    }
}

fn is_stressed(mark: &Mark) -> bool {
    matches!(mark, Mark::Line { width: 2.0.., .. } | Mark::Dot(..))
}
