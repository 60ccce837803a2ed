//! What the pictures have in common: the page, and the inks.

use super::colouring::Rgb;
use crate::geometry::{Bounds, Point};

/// The longer side of the drawing, and the margin round it, in pixels.
pub const SIDE: f64 = 1000.0;
const MARGIN: f64 = 10.0;

pub const INK: Rgb = [38, 50, 63];
pub const DUAL: Rgb = [0, 134, 200];
pub const STRESS: Rgb = [213, 94, 0];

/// Sizes, in strokes.
pub const DOT: f32 = 2.0;
pub const STRESSED: f32 = 2.5;
pub const DASH: f32 = 5.0;
pub const LABEL: f32 = 10.0;

/// Viewers draw in `f32`, so coordinates are mapped onto the page here rather than by a transform.
#[derive(Clone, Copy, Debug)]
pub struct Page {
    view: Bounds,
    scale: f64,
    /// The width of a line.
    pub stroke: f64,
}

impl Page {
    /// For about `crowd` shapes.
    pub fn new(view: Bounds, crowd: usize) -> Self {
        let stroke = (12.0 / (crowd as f64).sqrt()).clamp(0.02, 1.2);
        Self { view, scale: SIDE / view.size().max(), stroke }
    }

    pub fn size(&self) -> [f64; 2] {
        self.view.size().map(|side| (side * self.scale + 2.0 * MARGIN).ceil()).into()
    }

    pub fn shows(&self, point: Point) -> bool {
        self.view.min() <= point && point <= self.view.max()
    }

    pub fn place(&self, point: Point) -> [f32; 2] {
        let offset = [point.x - self.view.min().x, self.view.max().y - point.y];
        offset.map(|c| (((c * self.scale + MARGIN) * 1000.0).round() / 1000.0) as f32)
    }
}
