//! The distinct pins of a net, with their spanning tree.

use std::cmp::Ordering;

use super::concatenate::Candidates;
use super::octants;
use crate::geometry::{Bounds, GeometryError, Point, check_points};
use crate::sets::DisjointSets;

/// Lengths that differ by less than this share of the net's size count as equal. It is some
/// hundred times the rounding error of a full tree's length.
const TOLERANCE: f64 = 1e-13;

/// A connection of two pins.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub ends: [u32; 2],
    pub length: f64,
}

/// Kruskal's algorithm, on links that are sorted already.
pub fn spanning(
    links: impl IntoIterator<Item = Link>,
    joined: &mut DisjointSets,
) -> impl Iterator<Item = Link> {
    links.into_iter().filter(|link| joined.unite(link.ends[0], link.ends[1]))
}

pub fn total(links: impl IntoIterator<Item = Link>) -> f64 {
    links.into_iter().fold(0.0, |sum, link| sum + link.length)
}

#[inline]
pub fn distance(a: Point, b: Point) -> f64 {
    (a.x - b.x).abs() + (a.y - b.y).abs()
}

/// Unlike `f64::min`, this is one instruction.
#[inline(always)]
pub fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
pub fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// The point of the box between two others that is nearest to `point`. The shortest tree of all three meets there.
#[inline]
pub fn nearest_between(point: Point, [a, b]: [Point; 2]) -> Point {
    [0, 1].map(|k| lesser(greater(point[k], lesser(a[k], b[k])), greater(a[k], b[k]))).into()
}

pub fn is_between(point: Point, ends: [Point; 2]) -> bool {
    nearest_between(point, ends) == point
}

/// The width of the box round some points, plus its height.
pub fn span(points: impl Iterator<Item = Point>) -> f64 {
    Bounds::extremes(points).map_or(0.0, |[min, max]| distance(min, max))
}

/// No tree is shorter than the span of its pins, nor than two thirds of their spanning tree (Hwang, 1976).
pub fn plain_bound(pins: &[Point], spanning_length: f64) -> f64 {
    span(pins.iter().copied()).max(spanning_length * 2.0 / 3.0)
}

/// The `length` of a tree itself, if a lower `bound` falls short of it by no more than their sums may be rounded.
pub fn settled(bound: f64, length: f64) -> f64 {
    if bound >= length * (1.0 - 1e-11) { length } else { bound }
}

/// Among points in the order of x, then y.
pub fn place_of(point: Point, points: &[Point]) -> usize {
    points.partition_point(|other| (other.x, other.y) < (point.x, point.y))
}

/// A number that can be a key.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Length(pub f64);

impl Eq for Length {}

impl PartialOrd for Length {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Length {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.total_cmp(&other.0)
    }
}

/// By axis, and then downwards or upwards on it: the longest straight wire that can leave a pin.
/// Another pin lies nearer than that in the quarter of the plane round the direction, and would
/// be a shorter way to either end.
pub type Reach = [[f64; 2]; 2];

#[derive(Debug)]
pub struct Net {
    /// In the order of x, then y.
    pub pins: Vec<Point>,
    /// A minimum spanning tree, shortest link first.
    pub links: Vec<Link>,
    pub reach: Vec<Reach>,
    /// The width of the bounding box plus its height.
    pub span: f64,
}

impl Net {
    pub fn new(mut pins: Vec<Point>) -> Result<Self, GeometryError> {
        check_points(&pins)?;
        for pin in &mut pins {
            // Adding zero makes 0 of -0.
            *pin = pin.map(|c| c + 0.0);
        }
        pins.sort_unstable_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
        pins.dedup();
        let reach = vec![[[f64::INFINITY; 2]; 2]; pins.len()];
        let mut net = Self { span: span(pins.iter().copied()), pins, links: Vec::new(), reach };
        let mut links = octants::candidates(&mut net);
        links.sort_unstable_by(|a, b| a.length.total_cmp(&b.length));
        net.links = spanning(links, &mut DisjointSets::new(net.pins.len())).collect();
        Ok(net)
    }

    /// The same pins, with the spanning tree of another metric.
    pub fn with_links(&self, links: Vec<Link>) -> Self {
        Self { pins: self.pins.clone(), links, reach: Vec::new(), span: self.span }
    }

    /// The numbers of the links that join what the `chosen` trees leave apart.
    pub fn links_to_complete(
        &self,
        trees: &Candidates,
        chosen: &[u32],
    ) -> impl Iterator<Item = usize> {
        let mut joined = DisjointSets::new(self.pins.len());
        for &tree in chosen {
            for pair in trees.get(tree).0.windows(2) {
                joined.unite(pair[0], pair[1]);
            }
        }
        (0..self.links.len()).filter(move |&link| {
            let [a, b] = self.links[link].ends;
            joined.unite(a, b)
        })
    }

    /// The number of the pin at a point.
    pub fn place_of(&self, point: Point) -> usize {
        place_of(point, &self.pins)
    }

    pub fn tolerance(&self) -> f64 {
        TOLERANCE * self.span
    }

    #[inline]
    pub fn link(&self, a: u32, b: u32) -> Link {
        Link { ends: [a, b], length: distance(self.pins[a as usize], self.pins[b as usize]) }
    }

    /// Lets each of two pins limit the reach of the other.
    #[inline]
    pub fn limit_reach(&mut self, a: usize, b: usize) {
        let offset = self.pins[b] - self.pins[a];
        let (dx, dy) = (offset.x.abs(), offset.y.abs());
        if (dx - dy).abs() > self.tolerance() {
            let axis = usize::from(dy > dx);
            let up = usize::from(offset[axis] > 0.0);
            for (pin, way) in [(a, up), (b, 1 - up)] {
                self.reach[pin][axis][way] =
                    self.reach[pin][axis][way].min(dx + dy + self.tolerance());
            }
        }
    }
}
