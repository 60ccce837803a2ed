//! The view of an alpha shape.

use super::{ALPHA, short};
use crate::app::{Construction, Failure, Input, LayerSlot, Number, Panel, Pen, Tone};
use crate::delaunay::{AlphaShape, Delaunay};
use crate::formats::Figure;
use crate::formats::picture::round_step;
use crate::geometry::{Bounds, MAX_COORDINATE, MIN_COORDINATE};

const POINTS: LayerSlot = LayerSlot::of_points("Points");

#[derive(Debug, Default)]
pub struct Outlines {
    /// With the revision of its layer.
    mesh: Option<(Delaunay, u64)>,
    shape: Option<AlphaShape>,
}

/// It starts a little above the spacing that the points would have if they were evenly spread.
fn radius_slider(mesh: &Delaunay) -> Number {
    let side = Bounds::around(mesh.subdivision().vertex_points()).size().max();
    let top = round_step(side).clamp(1e5 * MIN_COORDINATE, MAX_COORDINATE);
    let usual = round_step(side / (mesh.map().vertex_count().max(1) as f64).sqrt());
    Number::new("Radius", usual.clamp(top / 1e4, top), top / 1e4..=top).logarithmic()
}

impl Construction for Outlines {
    fn name(&self) -> &'static str {
        ALPHA
    }

    fn build(&mut self, input: &Input<'_>) -> Result<(), Failure> {
        let layer = input.taken(POINTS);
        self.shape = None;
        let mesh = match self.mesh.take().filter(|earlier| earlier.1 == layer.revision) {
            Some((mesh, _)) => mesh,
            None => Delaunay::new(layer.lists().sites.iter().map(|site| site.at))?,
        };
        self.shape = Some(mesh.alpha_shape(input.number(radius_slider(&mesh)))?);
        self.mesh = Some((mesh, layer.revision));
        Ok(())
    }

    fn paint(&self, _: &Input<'_>, pen: &mut Pen) {
        for polygon in self.shape.iter().flat_map(AlphaShape::polygons) {
            pen.fill(polygon, Tone::Tint(1));
            pen.outline(polygon, Tone::Primal, 1.4);
        }
    }

    fn describe(&self, _: &Input<'_>, panel: &mut Panel) {
        panel.layer(POINTS);
        let Some(((mesh, _), shape)) = self.mesh.as_ref().zip(self.shape.as_ref()) else { return };
        panel.number(radius_slider(mesh));
        panel.heading("Figures");
        panel.fact("Polygons", shape.polygons().len());
        panel.fact("Holes", shape.polygons().iter().map(|it| it.holes().len()).sum::<usize>());
        panel.fact("Area", short(shape.area()));
    }

    fn figure(&mut self, _: &Input<'_>) -> Result<Option<Figure<'_>>, Failure> {
        let both = self.mesh.as_ref().zip(self.shape.as_ref());
        Ok(both.map(|((mesh, _), shape)| Figure::of_alpha_shape(mesh, shape)))
    }
}
