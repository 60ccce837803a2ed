//! Editing, mostly by random sessions on small lattices.

mod arrangement;
mod attributes;
mod constrained;
mod delaunay;
mod journal;
mod operators;
mod session;
mod subdivision;

use std::collections::BTreeSet;

use panework::geometry::{Point, Polygon, Shape};
use panework::subdivision::Subdivision;
use panework::topology::Variant;
use session::Session;

pub type Bits = [u64; 2];

pub fn bits(point: Point) -> Bits {
    [point.x, point.y].map(|c| (c + 0.0).to_bits())
}

pub fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort();
    items
}

/// The edges of a triangulation that no tie could replace, by their points.
pub fn strict_edges<I: Variant>(plane: &Subdivision<I>) -> BTreeSet<Vec<Bits>> {
    let is_strict = |edge: &panework::subdivision::Edge<'_, I>| {
        let h = edge.half_edge();
        let [a, b, c, d] = [h, h.pprev(), h.mnext(), h.mnext().pprev()].map(|x| plane.start(x));
        edge.is_on_hull() || panework::geometry::in_circle(a, b, c, d).is_ne()
    };
    plane.edges().filter(is_strict).map(|edge| sorted(edge.segment().map(bits))).collect()
}

/// One of `items`, unless there are none.
pub fn one_of<T>(items: impl IntoIterator<Item = T>, random: &mut fastrand::Rng) -> Option<T> {
    let mut items = Vec::from_iter(items);
    (!items.is_empty()).then(|| items.swap_remove(random.usize(..items.len())))
}

/// Points as people type them, on a lattice so small that they keep meeting.
#[derive(Clone, Copy, Debug)]
pub enum Lattice {
    Whole,
    Line,
    Tenths,
    Turned,
    UtmCentimetres,
    /// Neighbouring numbers, with no room for a crossing between them.
    Ulps,
}

impl Lattice {
    pub const ALL: [Self; 6] =
        [Self::Whole, Self::Line, Self::Tenths, Self::Turned, Self::UtmCentimetres, Self::Ulps];

    pub fn at(self, x: f64, y: f64) -> Point {
        match self {
            Self::Whole => Point::new(x, y),
            Self::Line => Point::new(x, if y < 6.0 { 0.0 } else { 1.0 }),
            Self::Tenths => Point::new(x / 10.0, y / 10.0),
            Self::Turned => Point::new(0.6 * x - 0.8 * y, 0.8 * x + 0.6 * y),
            Self::UtmCentimetres => Point::new(512_000.0 + x / 100.0, 5_403_000.0 + y / 100.0),
            Self::Ulps => Point::new(1.0 + x * f64::EPSILON, 1.0 + y * f64::EPSILON),
        }
    }

    pub fn point(self, random: &mut fastrand::Rng) -> Point {
        self.at(random.u8(..7).into(), random.u8(..7).into())
    }

    pub fn points(self, count: usize, random: &mut fastrand::Rng) -> Vec<Point> {
        (0..count).map(|_| self.point(random)).collect()
    }

    /// A point, a line, or a polygon with or without a hole.
    pub fn shape(self, random: &mut fastrand::Rng) -> Shape {
        let corners = self.points(random.usize(2..6), random);
        match random.u8(..8) {
            0 => Shape::point(corners[0]),
            1..4 => Shape::line(corners),
            4 => Polygon::new(corners, vec![self.points(3, random)]).into(),
            _ => Shape::polygon(corners),
        }
    }

    /// Points that are on no line through two of the lattice.
    pub fn probes(self) -> Vec<Point> {
        let count = if matches!(self, Self::Ulps | Self::Line) { 0 } else { 12 };
        crate::samples::uniform(count, 9).iter().map(|p| self.at(6.0 * p.x, 6.0 * p.y)).collect()
    }

    /// Whether points that seem to be on a line are.
    pub fn is_exact(self) -> bool {
        matches!(self, Self::Whole | Self::Line)
    }
}

/// Runs `session` for each seed and lattice. `PANEWORK_SEEDS` asks for a longer run.
pub fn for_each_case(seeds: u64, session: impl Fn(Lattice, &mut fastrand::Rng)) {
    let seeds = std::env::var("PANEWORK_SEEDS").map_or(seeds, |count| count.parse().unwrap());
    for seed in 0..seeds {
        for lattice in Lattice::ALL {
            println!("seed {seed}, {lattice:?}");
            session(lattice, &mut fastrand::Rng::with_seed(seed));
        }
    }
}
