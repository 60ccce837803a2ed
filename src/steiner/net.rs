//! The distinct pins of a net, with their spanning tree.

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
        pins.iter_mut().for_each(|pin| *pin = pin.map(|c| c + 0.0));
        pins.sort_unstable_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
        pins.dedup();
        let [min, max] = Bounds::extremes(pins.iter().copied()).unwrap_or_default();
        let reach = vec![[[f64::INFINITY; 2]; 2]; pins.len()];
        let mut net = Self { pins, links: Vec::new(), reach, span: distance(min, max) };
        let mut links = octants::candidates(&mut net);
        links.sort_unstable_by(|a, b| a.length.total_cmp(&b.length));
        net.links = spanning(links, &mut DisjointSets::new(net.pins.len())).collect();
        Ok(net)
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
