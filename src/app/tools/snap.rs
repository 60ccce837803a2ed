//! Where the pointer means.

use crate::app::document::{Aim, Item};
use crate::app::{Document, MapLayer};
use crate::geometry::{Point, Shape, into_range};
use crate::subdivision::Arrangement;

/// Grid lines are at least this many pixels apart.
const GRID_PIXELS: f64 = 24.0;

/// More strokes than this under the pointer are a blur, with no crossing to aim at.
const MOST_STROKES: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Snap {
    pub grid: bool,
    pub vertex: bool,
    pub edge: bool,
    pub crossing: bool,
}

#[derive(Clone, Debug)]
pub struct Snapped {
    pub aim: Aim,
    /// What it has snapped to, in words.
    pub target: Option<String>,
}

impl From<Point> for Snapped {
    fn from(at: Point) -> Self {
        Self { aim: at.into(), target: None }
    }
}

/// A step of 1, 2 or 5 times a power of ten.
#[derive(Clone, Copy, Debug)]
pub struct Grid {
    digit: f64,
    exponent: i32,
}

impl Grid {
    pub fn for_pixel(pixel: f64) -> Self {
        Self::at_least(pixel * GRID_PIXELS)
    }

    /// Finer than a pixel: numbers rounded to it are short, and no less true to the pointer.
    pub fn below_pixel(pixel: f64) -> Self {
        Self { digit: 1.0, exponent: pixel.log10().floor() as i32 }
    }

    fn at_least(size: f64) -> Self {
        let exponent = size.log10().floor() as i32;
        let digit = [1.0, 2.0, 5.0]
            .into_iter()
            .find(|digit| digit * 10f64.powi(exponent) >= size)
            .unwrap_or(10.0);
        Self { digit, exponent }
    }

    pub fn step(self) -> f64 {
        self.digit * 10f64.powi(self.exponent)
    }

    /// The nearest multiple, as the number that its decimal spelling reads as.
    pub fn round(self, p: Point) -> Point {
        into_range(p.map(|c| {
            format!("{}e{}", (c / self.step()).round() * self.digit, self.exponent)
                .parse()
                .unwrap_or(c)
                + 0.0
        }))
    }
}

impl Snap {
    /// To a vertex, or else a crossing, or else an edge of a layer that is shown. The active layer counts first
    /// if it counts at all.
    pub fn apply(
        self,
        document: &Document,
        place: Point,
        pixel: f64,
        reach: f64,
        with_active: bool,
    ) -> Snapped {
        let active = document.active_layer();
        let others =
            document.layers().iter().rev().filter(|it| it.id != active.id && it.is_at_hand());
        let layers = with_active.then_some(active).into_iter().chain(others);
        let layers: Vec<&MapLayer> = layers.filter(|layer| !layer.look.is_hidden).collect();
        let told = |noun: &str, layer: &MapLayer| {
            Some(if layer.id == active.id {
                noun.into()
            } else {
                format!("{noun} of {}", layer.name)
            })
        };
        // The edge of the active layer that is split if a corner is put there.
        let own_edge =
            |at: Point| match with_active.then(|| active.stroke_near(at, pixel / 100.0))? {
                Some((Item::Edge(edge), _)) => Some(edge),
                _ => None,
            };

        if self.vertex {
            for layer in &layers {
                if let Some((_, at)) = layer.vertex_near(place, reach) {
                    return Snapped { aim: at.into(), target: told("vertex", layer) };
                }
            }
        }
        if self.crossing
            && let Some(at) = crossing_near(&layers, place, reach)
        {
            return Snapped { aim: Aim { at, on: own_edge(at) }, target: Some("crossing".into()) };
        }
        let free =
            if self.grid { Grid::for_pixel(pixel) } else { Grid::below_pixel(pixel) }.round(place);
        if self.edge {
            for layer in &layers {
                if let Some((Item::Edge(_), ends)) = layer.stroke_near(place, reach) {
                    let at = foot(if (free - place).norm() <= reach { free } else { place }, ends);
                    return Snapped {
                        aim: Aim { at, on: own_edge(at) },
                        target: told("edge", layer),
                    };
                }
            }
        }
        free.into()
    }
}

/// The point of a segment that is nearest to a place. On one that is level or upright, it is exact.
fn foot(place: Point, [from, to]: [Point; 2]) -> Point {
    let along = to - from;
    match (place - from).dot(&along) / along.norm_squared() {
        ..=0.0 => from,
        1.0.. => to,
        _ if along.y == 0.0 => Point::new(place.x, from.y),
        _ if along.x == 0.0 => Point::new(from.x, place.y),
        share => into_range(from + along * share),
    }
}

/// Within one layer, edges cross only at vertices. So this is for two layers, and for the links of a graph.
fn crossing_near(layers: &[&MapLayer], place: Point, reach: f64) -> Option<Point> {
    let strokes =
        layers.iter().flat_map(|layer| layer.strokes_near(place, reach).take(MOST_STROKES));
    let shapes: Vec<Shape> = strokes.map(|(_, ends)| Shape::line(ends)).collect();
    let arrangement = Arrangement::new(&shapes).ok()?;
    let crossings =
        arrangement.subdivision().vertices().filter(|vertex| vertex.half_edges().count() > 2);
    let near =
        crossings.map(|vertex| vertex.point()).filter(|point| (point - place).norm() <= reach);
    near.min_by(|a, b| (a - place).norm().total_cmp(&(b - place).norm())).map(into_range)
}
