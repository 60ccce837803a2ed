//! Which part of the plane is shown. It is all `f64`: only offsets from the middle of the
//! canvas become egui's `f32`, so the picture is sharp far from the origin.

use crate::geometry::{Bounds, MAX_COORDINATE, MIN_COORDINATE, Point, Vector};

/// The deepest zoom leaves this many steps of `f64` in a pixel.
const STEPS_PER_PIXEL: f64 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    centre: Point,
    /// The size of a pixel in the plane.
    pixel: f64,
}

impl Camera {
    /// Shows all of `bounds` on a canvas of `size` pixels.
    pub fn fitting(bounds: Bounds, size: Vector) -> Self {
        let pixel = bounds.size().component_div(&size.map(|side| side.max(1.0))).max();
        Self { centre: nalgebra::center(&bounds.min(), &bounds.max()), pixel }
    }

    pub fn pixel(&self) -> f64 {
        self.pixel
    }

    /// Pixels from the middle of the canvas, with y downwards.
    pub fn offset_of(&self, point: Point) -> Vector {
        Vector::new(point.x - self.centre.x, self.centre.y - point.y) / self.pixel
    }

    pub fn point_at(&self, offset: Vector) -> Point {
        self.centre + Vector::new(offset.x, -offset.y) * self.pixel
    }

    /// The lower left and the upper right corner of what a canvas of `size` pixels shows.
    pub fn view(&self, size: Vector) -> [Point; 2] {
        [-0.5, 0.5].map(|half| self.centre + size * half * self.pixel)
    }

    pub fn pan(&mut self, by: Vector) {
        self.centre = self.point_at(-by);
    }

    /// Magnifies by `factor`, keeping what is at `offset` in its place.
    pub fn zoom(&mut self, factor: f64, offset: Vector) {
        let fixed = self.point_at(offset);
        let finest = fixed.coords.amax().max(MIN_COORDINATE) * f64::EPSILON * STEPS_PER_PIXEL;
        self.pixel = (self.pixel / factor).max(finest.min(self.pixel)).min(MAX_COORDINATE);
        self.centre += fixed - self.point_at(offset);
    }
}
