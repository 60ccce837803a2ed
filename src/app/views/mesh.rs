//! The view of a quality mesh.

use std::sync::atomic::Ordering::Relaxed;

use super::{MESH, NOTHING, short};
use crate::app::construction::{Control, Histogram};
use crate::app::document::Sort;
use crate::app::render::{Edges, Entry, Index};
use crate::app::{
    Construction, Failure, Input, LayerSlot, MapLayer, Number, Panel, Pen, Toggle, Tone,
};
use crate::delaunay::{AreaLimits, Constrained, Quality, Refinement};
use crate::formats::{Figure, Layer};
use crate::geometry::{Bounds, Point, Polygon, ring};
use crate::topology::{Raw, WindowId};

const SHAPES: LayerSlot = LayerSlot::of_edges("Shapes");
const INSIDE: Toggle = Toggle::new("Only inside faces", true);
const UNSPLIT: Toggle = Toggle::new("Leave the boundary unsplit", false);
const ANGLE: Number = Number::new("Least angle", 28.0, 0.0..=38.0);
const SMOOTHING: Number = Number::new("Smoothing", 0.0, 0.0..=10.0).whole();
const AREA_BY: &str = "Areas from";

/// The slider of areas reaches down to about this share of the whole.
const LEAST_SHARE: f64 = 1e-5;

/// A mesh stops growing here, a few seconds in, so that the sliders stay of use.
const MOST_TRIANGLES: usize = 2_000_000;

/// The width of a bar of the histogram, in degrees.
const BAR: f64 = 2.0;

/// The layer as it is given to the refinement, which sliders leave as it is.
#[derive(Debug)]
struct Coarse {
    layer: Layer,
    mesh: Constrained,
    area: f64,
    /// The revision of the layer, and whether only the inside is kept.
    key: (u64, bool),
}

#[derive(Debug)]
struct Fine {
    mesh: Constrained,
    refinement: Refinement,
    edges: Edges,
    /// The triangles below the limit.
    thin: Index,
    histogram: Histogram,
}

#[derive(Debug, Default)]
pub struct Meshes {
    coarse: Option<Coarse>,
    fine: Option<Fine>,
}

fn least_angle([a, b, c]: [Point; 3]) -> f64 {
    let at = |corner: Point, p: Point, q: Point| {
        (p - corner).perp(&(q - corner)).abs().atan2((p - corner).dot(&(q - corner)))
    };
    at(a, b, c).min(at(b, c, a)).min(at(c, a, b)).to_degrees()
}

fn numeric_columns(layer: &MapLayer) -> impl Iterator<Item = &str> {
    super::numeric_columns(layer, Sort::Face)
}

impl Coarse {
    fn new(drawn: &MapLayer, key: (u64, bool)) -> Result<Self, Failure> {
        let mut layer = drawn.to_layer()?;
        layer.adopt_heights("z");
        let mut mesh = Constrained::new(&layer.shapes())?;
        if key.1 {
            mesh.keep_polygons();
        }
        let area = mesh.kept_triangles().map(|corners| ring::area(&corners)).sum();
        Ok(Self { layer, mesh, area, key })
    }

    /// Its ends are powers of ten, so that it stays as it is through most edits. At the top is no limit.
    fn area_slider(&self) -> Number {
        let top = if self.area > 0.0 { 10f64.powf(self.area.log10().ceil()) } else { 1.0 };
        Number::new("Greatest area", top, top * LEAST_SHARE..=top).logarithmic()
    }

    fn limits(&self, column: Option<&str>) -> Result<AreaLimits<'static>, Failure> {
        let mut limits = AreaLimits::new();
        let areas = column.map(|column| self.layer.shape_numbers(column)).transpose()?;
        for (shape, area) in self.mesh.shapes().zip(areas.unwrap_or_default()) {
            if let Some(area) = area.filter(|&area| area > 0.0) {
                limits = limits.with_shape(shape, area)?;
            }
        }
        Ok(limits)
    }
}

impl Fine {
    fn new(mesh: Constrained, refinement: Refinement, limit: f64) -> Self {
        let (mut counts, mut thin) = (vec![0; (60.0 / BAR) as usize], Vec::new());
        for window in mesh.map().windows().filter(|&window| mesh.is_kept(window)) {
            let Some(corners) = mesh.triangle(window) else { continue };
            let (angle, last) = (least_angle(corners), counts.len() - 1);
            counts[((angle / BAR) as usize).min(last)] += 1;
            if angle < limit - 1e-9 {
                thin.push(Entry::between(
                    window.raw(),
                    Bounds::extremes(corners).unwrap_or_default(),
                ));
            }
        }
        let histogram =
            Histogram { title: "Triangles by least angle", counts, bar: BAR, limit, unit: "°" };
        Self {
            edges: Edges::of(mesh.subdivision()),
            thin: thin.into_iter().collect(),
            histogram,
            mesh,
            refinement,
        }
    }
}

impl Construction for Meshes {
    fn name(&self) -> &'static str {
        MESH
    }

    fn build(&mut self, input: &Input<'_>) -> Result<(), Failure> {
        let layer = input.taken(SHAPES);
        let key = (layer.revision, input.is_on(INSIDE) && layer.has_faces());
        self.fine = None;
        let earlier = self.coarse.take().filter(|coarse| coarse.key == key);
        let coarse = self.coarse.insert(earlier.map_or_else(|| Coarse::new(layer, key), Ok)?);

        let quality = Quality::default()
            .with_min_angle(input.number(ANGLE))?
            .with_max_area(input.number(coarse.area_slider()))?
            .with_unsplit_boundary(input.is_on(UNSPLIT))
            .with_smoothing(input.number(SMOOTHING) as u32);
        let column = numeric_columns(layer).find(|&column| Some(column) == input.choice(AREA_BY));
        let is_cancelled = || input.cancel_flag().load(Relaxed);
        let mut mesh = coarse.mesh.clone();
        let is_enough = |triangles| triangles > MOST_TRIANGLES || is_cancelled();
        let refinement = mesh.refine_until(quality, &coarse.limits(column)?, &is_enough)?;
        if !is_cancelled() {
            self.fine = Some(Fine::new(mesh, refinement, input.number(ANGLE)));
        }
        Ok(())
    }

    fn paint(&self, _: &Input<'_>, pen: &mut Pen) {
        let Some(Fine { mesh, edges, thin, .. }) = &self.fine else { return };
        // Beyond one for every few pixels, the fills would show nothing.
        let mut room = pen.capacity(25.0);
        thin.each(pen.view(), |entry| {
            if let Some(corners) = mesh.triangle(WindowId::from_raw(entry.id)).filter(|_| room > 0)
            {
                pen.fill_rings([corners.into_iter()].into_iter(), Tone::Fill([235, 160, 200]));
                room -= 1;
            }
        });
        edges.paint(pen, |edge| {
            let is_kept =
                mesh.map().at(edge.half()).sides().any(|side| mesh.is_kept(side.window()));
            is_kept.then_some((Tone::Primal, 0.8))
        });
    }

    fn describe(&self, input: &Input<'_>, panel: &mut Panel) {
        let layer = input.taken(SHAPES);
        panel.layer(SHAPES);
        panel.number(ANGLE);
        if let Some(coarse) = &self.coarse {
            panel.number(coarse.area_slider());
        }
        panel.number(SMOOTHING);
        if numeric_columns(layer).next().is_some() {
            panel.choice(AREA_BY, [NOTHING].into_iter().chain(numeric_columns(layer)));
        }
        if layer.has_faces() {
            panel.toggle(INSIDE);
        }
        panel.toggle(UNSPLIT);

        let Some(Fine { mesh, refinement, histogram, .. }) = &self.fine else { return };
        let Some(least) = refinement.min_angle() else {
            return panel.fact("No triangles", "draw a polygon, or three points");
        };
        panel.heading("Figures");
        panel.fact("Triangles", histogram.counts.iter().sum::<usize>());
        panel.fact("Thinnest", format_args!("{}°", short((least * 100.0).round() / 100.0)));
        panel.fact(
            "In sharp corners",
            refinement.below_min_angle().saturating_sub(refinement.misses()),
        );
        panel.fact("Missing the limits", refinement.misses());
        if mesh.triangle_count() > MOST_TRIANGLES {
            panel.fact("Stopped", "the command line goes further");
        }
        panel.controls.push(Control::Histogram(histogram.clone()));
    }

    fn hover(&self, _: &Input<'_>, place: Point, pen: &mut Pen) -> Option<String> {
        let mesh = &self.fine.as_ref()?.mesh;
        let corners =
            mesh.triangle(mesh.window_at(place).filter(|&window| mesh.is_kept(window))?)?;
        let triangle = Polygon::new(corners.into(), Vec::new());
        pen.outline(&triangle, Tone::Accent, 1.8);
        Some(format!("least angle {:.1}°\narea {}", least_angle(corners), short(triangle.area())))
    }

    fn figure(&mut self, _: &Input<'_>) -> Result<Option<Figure<'_>>, Failure> {
        let both = self.fine.as_ref().zip(self.coarse.as_ref());
        Ok(both.map(|(fine, coarse)| Figure::of_mesh_in(&fine.mesh, &coarse.layer)))
    }
}
