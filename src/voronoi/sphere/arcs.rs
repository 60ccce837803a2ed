//! Arcs of great circles as chains of straight pieces in longitude and latitude.
//!
//! An arc always runs east, or always west, so its latitude is a function of its longitude. It is
//! sampled at round longitudes, which close arcs then share. That keeps them from crossing.

use smallvec::SmallVec;

use crate::geometry::sphere::{Direction, sin_cos};
use crate::geometry::{EARTH_RADIUS, Point};

/// Coordinates are multiples of one part in this of a degree. That hides the noise of the projection, so a grid of
/// sites gets round corners, and those of cocircular sites become one.
const STEPS_PER_DEGREE: f64 = 1e11;

pub const STEP: f64 = 1.0 / STEPS_PER_DEGREE;

/// How far a piece may be from its arc: in radians, and as a share of the arc's length.
const MOST_STRAY: f64 = 0.1 / EARTH_RADIUS;
const MOST_STRAY_PER_LENGTH: f64 = 1e-3;

/// No piece spans more degrees than this. Its stray is then within a fiftieth of the estimate.
const LONGEST_PIECE: f64 = 8.0;
const SAFETY: f64 = 0.98;

/// From a pole, a point this many degrees away is still far enough from the other pole to have a sure longitude.
const SURE_MERIDIAN: f64 = 170.0;

/// From west to east.
pub type Chain = SmallVec<[Point; 2]>;

#[inline]
pub fn tidy(degrees: f64) -> f64 {
    (degrees * STEPS_PER_DEGREE).round() / STEPS_PER_DEGREE + 0.0
}

/// The point of the great circle with this normal at a longitude.
pub fn at_longitude(normal: Direction, longitude: f64) -> Point {
    let (sin, cos) = sin_cos(longitude);
    let rise = -(normal.x * cos + normal.y * sin) * normal.z.signum();
    Point::new(longitude, tidy(rise.atan2(normal.z.abs()).to_degrees()))
}

/// How far the pieces of an arc between two unit vectors may stray, in radians.
pub fn tolerance([from, to]: [Direction; 2]) -> f64 {
    let allowed = MOST_STRAY.min((to - from).norm() * MOST_STRAY_PER_LENGTH);
    (SAFETY * allowed).max(STEP.to_radians())
}

/// Whether the straight piece between two points of an arc stays near it.
///
/// A point that moves along the piece in unit time swerves at most at sin φ · Δλ · √((Δλ cos φ)² + (2Δφ)²). A
/// curve is within an eighth of its greatest second derivative of its chord.
#[inline]
pub fn is_near(west: Point, east: Point, tolerance: f64) -> bool {
    let span = (east - west).abs();
    if span.x == 0.0 {
        return true;
    }
    let (across, up) = (span.x.to_radians(), span.y.to_radians());
    let [low, high] = [west.y.abs().min(east.y.abs()), west.y.abs().max(east.y.abs())];
    // Neither exceeds its angle.
    let (sin, cos) = (high.to_radians().min(1.0), (90.0 - low).to_radians().min(1.0));
    let swerve = sin * across * ((across * cos).powi(2) + (2.0 * up).powi(2)).sqrt();
    span.max() <= LONGEST_PIECE && swerve / 8.0 <= tolerance
}

/// Goes on from the last point of `chain` to `east`.
pub fn extend(chain: &mut Chain, east: Point, normal: Direction, tolerance: f64) {
    let west = chain[chain.len() - 1];
    let [starts_at_pole, ends_at_pole] = [west, east].map(|end| end.y.abs() == 90.0);
    if west.x == east.x || (starts_at_pole && west.y == east.y) {
        chain.push(east);
    } else if (starts_at_pole || ends_at_pole) && (east.y - west.y).abs() <= SURE_MERIDIAN {
        // From a pole the arc is a meridian, whatever longitude the pole has come by.
        let [pole, other] = if starts_at_pole { [west, east] } else { [east, west] };
        chain.extend([Point::new(other.x, pole.y), east]);
    } else if starts_at_pole && ends_at_pole {
        let node = normal.x.atan2(-normal.y).to_degrees();
        let half_turns = ((west.x.midpoint(east.x) - node) / 180.0).round();
        let meridian = tidy(node + 180.0 * half_turns).clamp(west.x, east.x);
        chain.extend([Point::new(meridian, west.y), Point::new(meridian, east.y), east]);
    } else if !is_near(west, east, tolerance)
        && let Some(longitude) = roundest_between(west.x, east.x)
    {
        extend(chain, at_longitude(normal, longitude), normal, tolerance);
        extend(chain, east, normal, tolerance);
    } else {
        chain.push(east);
    }
}

/// A multiple of a large power of two that is strictly between two longitudes.
fn roundest_between(west: f64, east: f64) -> Option<f64> {
    let mut step = (east - west).log2().ceil().exp2();
    while step >= STEP / 2.0 {
        let longitude = tidy((((west + STEP / 2.0) / step).floor() + 1.0) * step);
        if west < longitude && longitude < east {
            return Some(longitude);
        }
        step /= 2.0;
    }
    None
}
