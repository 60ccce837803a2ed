//! Areas and centroids on the sphere, of what is drawn in longitude and latitude. Both are sums over sides, by
//! Green's theorem.

use crate::geometry::sphere::{Direction, sin_cos};
use crate::geometry::{EARTH_RADIUS, Point};

/// A side of an area, which lies on its right.
#[derive(Clone, Copy, Debug)]
pub struct Side {
    pub ends: [Point; 2],
    /// Whether it stands for a piece of a great circle. Otherwise it is straight as it is drawn.
    pub is_arc: bool,
}

/// Over this many degrees, Gauss's rule of two points is right to eight digits.
const LONGEST_STEP: f64 = 4.0;

/// In km². Each side adds the area between itself and the nearer pole, so that small cells keep their digits.
pub fn area(sides: impl Iterator<Item = Side>) -> f64 {
    let (mut pole, mut sum) = (None, 0.0);
    for Side { ends: [from, to], is_arc } in sides {
        let sense = *pole.get_or_insert(1f64.copysign(from.y));
        let across = (to.x - from.x).to_radians();
        let [a, b] = [from, to].map(|end| (90.0 - sense * end.y).to_radians());
        let wedge = if is_arc {
            // The excess of a triangle, from two sides and the angle between them.
            let product = (a / 2.0).tan() * (b / 2.0).tan();
            2.0 * (product * across.sin()).atan2(1.0 + product * across.cos())
        } else {
            let (middle, half) = (a.midpoint(b), (b - a) / 2.0);
            let flatness = if half == 0.0 { 0.0 } else { 1.0 - half.sin() / half };
            across * (2.0 * (middle / 2.0).sin().powi(2) + middle.cos() * flatness)
        };
        sum -= sense * wedge;
    }
    sum * EARTH_RADIUS * EARTH_RADIUS
}

/// The integral of the direction over the area as it is drawn, in some unit.
pub fn moment(sides: impl Iterator<Item = Side>) -> Direction {
    let (mut origin, mut sum) = (None, Direction::zeros());
    for Side { ends: [from, to], .. } in sides {
        let origin = *origin.get_or_insert(from.x);
        let steps = ((to - from).amax() / LONGEST_STEP).ceil();
        let stride = (to - from) / steps;
        for step in 0..steps as u32 {
            for node in [0.5 - 0.5 / 3f64.sqrt(), 0.5 + 0.5 / 3f64.sqrt()] {
                let way = stride * (f64::from(step) + node);
                sum -= along_parallel(origin, from.x - origin + way.x, from.y + way.y) * stride.y;
            }
        }
    }
    sum
}

/// The integral of the direction, by area, over `width` degrees of a parallel from the longitude `origin`.
fn along_parallel(origin: f64, width: f64, latitude: f64) -> Direction {
    let ((sin, cos), middle) = (sin_cos(latitude), sin_cos(origin + width / 2.0));
    let chord = 2.0 * (width / 2.0).to_radians().sin();
    Direction::new(chord * middle.1 * cos, chord * middle.0 * cos, width.to_radians() * sin) * cos
}

/// In km, along the great circle.
#[cfg(feature = "formats")]
pub fn distance(from: Point, to: Point) -> f64 {
    let [a, b] = [from, to].map(crate::geometry::sphere::direction);
    2.0 * (a - b).norm().atan2((a + b).norm()) * EARTH_RADIUS
}
