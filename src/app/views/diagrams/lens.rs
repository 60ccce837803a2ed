//! The globe as it is seen from far away, and how things in longitude and latitude are drawn on it.

use std::f64::consts::{PI, TAU};

use nalgebra::Matrix3;

use crate::app::render::{Edges, Visit};
use crate::app::{Pen, Tone};
use crate::geometry::sphere::{Direction, axes, direction, near_meridian, place};
use crate::geometry::{Point, Polygon, Vector, ring};
use crate::topology::{EdgeId, Raw};

/// In the middle of the picture, a unit is then a degree.
pub const RADIUS: f64 = 180.0 / PI;

/// A line is drawn in pieces of at most so many degrees, which stray by a tenth of a pixel on a globe that fills a screen.
const STEP: f64 = 1.5;

const EVERYWHERE: [Point; 2] = [Point::new(f64::MIN, f64::MIN), Point::new(f64::MAX, f64::MAX)];

#[derive(Clone, Copy, Debug)]
pub struct Lens {
    /// The place in the middle.
    facing: Point,
    /// Its rows are the ways to the right, up, and to the eye.
    turn: Matrix3<f64>,
}

/// The ends of the pieces of a line that is straight in longitude and latitude, but for the last.
fn steps(from: Point, to: Point) -> impl Iterator<Item = Point> {
    // No line in degrees needs more. A layer in other units must not take for ever.
    let count = ((to - from).amax() / STEP).ceil().clamp(1.0, 480.0);
    (0..count as usize).map(move |step| from.lerp(&to, step as f64 / count))
}

fn on_the_page(seen: Direction) -> Point {
    Point::from(seen.xy() * RADIUS)
}

fn on_the_rim(angle: f64) -> Point {
    Point::new(RADIUS * angle.cos(), RADIUS * angle.sin())
}

pub fn rim() -> Vec<Point> {
    let count = (360.0 / STEP) as usize;
    (0..count).map(|step| on_the_rim(TAU * step as f64 / count as f64)).collect()
}

/// Whether a polygon holds a place, at any of its longitudes.
fn holds(polygon: &Polygon, place: Point) -> bool {
    let holds_copy = |at: Point| {
        let sides = polygon.rings().flat_map(ring::sides);
        let level = sides.filter(|(a, b)| (a.y > at.y) != (b.y > at.y));
        level.filter(|(a, b)| at.x < a.x + (b.x - a.x) * (at.y - a.y) / (b.y - a.y)).count() % 2
            == 1
    };
    [-360.0, 0.0, 360.0].into_iter().any(|turn| holds_copy(place + Vector::x() * turn))
}

impl Lens {
    /// With north up.
    pub fn new(facing: Point) -> Self {
        // Off the poles and the antimeridian, which are the sides of polygons, by far less than a pixel.
        let facing =
            near_meridian(Point::new(facing.x + 1e-9, facing.y * (1.0 - 1e-11) + 1e-10), 0.0);
        let own = axes(facing);
        let columns = [own.column(1).into(), own.column(0).into(), direction(facing)];
        Self { facing, turn: Matrix3::from_columns(&columns).transpose() }
    }

    pub fn facing(&self) -> Point {
        self.facing
    }

    fn seen(&self, place: Point) -> Direction {
        self.turn * direction(place)
    }

    /// Where a place is drawn, unless it is on the far side.
    pub fn point_of(&self, place: Point) -> Option<Point> {
        Some(self.seen(place)).filter(|seen| seen.z >= 0.0).map(on_the_page)
    }

    /// The place that is drawn at a point, or the nearest on the rim.
    pub fn place_at(&self, point: Point) -> Point {
        let flat = (point.coords / RADIUS).cap_magnitude(1.0);
        let height = (1.0 - flat.norm_squared()).max(0.0).sqrt();
        place(self.turn.transpose() * flat.push(height))
    }

    /// One that is straight in longitude and latitude.
    pub fn line(&self, pen: &mut Pen, [from, to]: [Point; 2], (tone, width): (Tone, f32)) {
        let mut last = self.seen(from);
        for next in steps(from, to).skip(1).chain([to]).map(|place| self.seen(place)) {
            let [front, back] = if last.z >= next.z { [last, next] } else { [next, last] };
            if front.z > 0.0 {
                let share = if back.z < 0.0 { front.z / (front.z - back.z) } else { 1.0 };
                pen.line([front, front.lerp(&back, share)].map(on_the_page), tone, width);
            }
            last = next;
        }
    }

    /// Whether anything within a box of longitudes and latitudes may be in view.
    pub fn may_show(&self, pen: &Pen, [min, max]: [Point; 2]) -> bool {
        // A degree of longitude is nowhere longer than one of latitude.
        let (middle, reach) = (self.seen(min.lerp(&max, 0.5)), (max - min).norm() / 2.0);
        let (at, view, margin) = (on_the_page(middle), pen.view(), Vector::repeat(reach));
        middle.z * RADIUS > -reach && view[0] - margin <= at && at <= view[1] + margin
    }

    /// Each in its tone and width, if it has any. Those that are together as small as a pixel are one dot.
    pub fn edges(
        &self,
        pen: &mut Pen,
        edges: &Edges,
        style: impl Fn(EdgeId, [Point; 2]) -> Option<(Tone, f32)>,
    ) {
        edges.0.walk(EVERYWHERE, |visit| {
            match visit {
                Visit::Many(crowd) if !self.may_show(pen, crowd.reach) => {}
                Visit::Many(crowd) if crowd.span() > 2.0 * pen.pixel() => return false,
                Visit::Many(crowd) => {
                    let style = style(EdgeId::from_raw(crowd.sample), crowd.reach);
                    if let Some((at, (tone, _))) = self.point_of(crowd.hull[0]).zip(style) {
                        pen.dot(at, tone, 1.0);
                    }
                }
                Visit::One(entry, _) => {
                    if let Some(style) = style(EdgeId::from_raw(entry.id), entry.ends) {
                        self.line(pen, entry.ends, style);
                    }
                }
            }
            true
        });
    }

    /// The hidden parts of the rings are moved out to the rim. That sweeps them over nothing that shows,
    /// but a ring round the very back then goes once round the rim, which the rim itself undoes.
    pub fn fill(&self, pen: &mut Pen, polygon: &Polygon, tone: Tone) {
        let mut rings = Vec::from_iter(polygon.rings().map(|ring| self.ring(ring)));
        if holds(polygon, Point::new(self.facing.x + 180.0, -self.facing.y)) {
            rings.push(rim());
        }
        pen.fill_rings(rings.into_iter().map(Vec::into_iter), tone);
    }

    fn ring(&self, corners: &[Point]) -> Vec<Point> {
        let places = ring::sides(corners).flat_map(|(from, to)| steps(from, to));
        let (mut points, mut last_angle) = (Vec::new(), None);
        for seen in places.chain(corners.first().copied()).map(|place| self.seen(place)) {
            if seen.z >= 0.0 {
                points.push(on_the_page(seen));
                last_angle = None;
                continue;
            }
            // Near the very back, a short step is a long way round the rim.
            let angle = seen.y.atan2(seen.x);
            let start: f64 = last_angle.unwrap_or(angle);
            let sweep = (angle - start + PI).rem_euclid(TAU) - PI;
            let count = (sweep.abs().to_degrees() / STEP).ceil().max(1.0);
            for step in 1..=count as usize {
                points.push(on_the_rim(start + sweep * step as f64 / count));
            }
            last_angle = Some(angle);
        }
        points
    }
}
