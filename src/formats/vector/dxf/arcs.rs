//! Arcs as chains of straight sides.

use crate::geometry::{Point, Vector};

/// The most degrees of an arc that one side stands for. It then strays by under 0.1% of the radius.
pub const STEP: f64 = 4.0;

/// In degrees. It is exact at right angles, where arcs most often meet other lines.
fn direction(angle: f64) -> Vector {
    let (sin, cos) = angle.to_radians().sin_cos();
    let direction = Vector::new(cos, sin);
    if angle % 90.0 == 0.0 { direction.map(f64::round) } else { direction }
}

/// The corners from angle `start` on through `sweep` degrees, both ends included.
pub fn around(centre: Point, radius: f64, start: f64, sweep: f64) -> Vec<Point> {
    let sweep = sweep.clamp(-360.0, 360.0);
    let sides = (sweep.abs() / STEP).ceil().max(1.0);
    let corner = |i: usize| centre + radius * direction(start + sweep * i as f64 / sides);
    (0..=sides as usize).map(corner).collect()
}

/// The corners strictly between the ends of a side. Its `bulge` is the tangent of a quarter of the
/// angle through which it turns left.
pub fn between(from: Point, to: Point, bulge: f64) -> Vec<Point> {
    let sweep = 4.0 * bulge.atan().to_degrees();
    if sweep.abs() <= STEP || from == to {
        return Vec::new();
    }
    let chord = to - from;
    let left = Vector::new(-chord.y, chord.x);
    let centre = nalgebra::center(&from, &to) + left * (1.0 - bulge * bulge) / (4.0 * bulge);
    let spoke = from - centre;
    let corners = around(centre, spoke.norm(), spoke.y.atan2(spoke.x).to_degrees(), sweep);
    corners[1..corners.len() - 1].to_vec()
}
