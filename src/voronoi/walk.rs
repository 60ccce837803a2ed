//! Following a segment from cell to cell, by exact comparisons of bisectors.
//!
//! No Voronoi vertex is constructed, so unbounded cells and collinear sites are no special case.
//! Ties are broken as if the segment were moved by (ε, ε²): then it never meets a Voronoi vertex,
//! and never starts or ends on an edge.

use std::cmp::Ordering;

use crate::geometry::Point;
use crate::geometry::number::{Number, Pair, staged};
use crate::subdivision::Subdivision;
use crate::topology::{HalfEdge, Variant};

/// A site and one of its neighbours.
type Bisector = [Point; 2];

/// |p − site|² − |p − neighbour|², which is positive on the neighbour's side.
fn excess<N: Number>([site, neighbour]: Bisector, p: Point) -> N {
    let normal = Pair::<N>::between(site, neighbour);
    normal.dot(&Pair::between(site, p)) + normal.dot(&Pair::between(neighbour, p))
}

/// Half the growth of [`excess`] along the segment.
fn rate<N: Number>([site, neighbour]: Bisector, [from, to]: [Point; 2]) -> N {
    Pair::<N>::between(site, neighbour).dot(&Pair::between(from, to))
}

fn is_beyond(bisector: Bisector, p: Point) -> bool {
    fn formula<N: Number>(bisector: Bisector, p: Point) -> Option<Ordering> {
        excess::<N>(bisector, p).sign()
    }
    let [site, neighbour] = bisector;
    let nudged = || (neighbour.x, neighbour.y) > (site.x, site.y);
    let sign = staged!(formula(bisector, p));
    sign.is_gt() || (sign.is_eq() && nudged())
}

/// The order in which a segment meets two bisectors that it crosses outwards.
fn crossing_order(a: Bisector, b: Bisector, segment: [Point; 2]) -> Ordering {
    fn formula<N: Number>(a: Bisector, b: Bisector, segment: [Point; 2]) -> Option<Ordering> {
        let (rate_a, rate_b) = (rate::<N>(a, segment), rate::<N>(b, segment));
        let lead = |of_a: N, of_b: N| (of_b * rate_a.clone() - of_a * rate_b.clone()).sign();
        let order = lead(excess(a, segment[0]), excess(b, segment[0]))?;
        if order.is_ne() {
            return Some(order);
        }
        let (u, v) = (Pair::<N>::between(a[0], a[1]), Pair::<N>::between(b[0], b[1]));
        Some(lead(u.x, v.x)?.then(lead(u.y, v.y)?))
    }
    staged!(formula(a, b, segment))
}

/// Where a segment crosses a bisector, correctly rounded.
pub fn crossing(bisector: Bisector, segment: [Point; 2]) -> Point {
    fn formula<N: Number>(bisector: Bisector, segment: [Point; 2]) -> Option<Point> {
        let [from, to] = segment;
        let rate = rate::<N>(bisector, segment);
        let offset = Pair::<N>::between(to, from).scaled(excess(bisector, from));
        offset.offset_from(from, rate.clone() + rate)
    }
    staged!(formula(bisector, segment))
}

/// A half-edge that leaves the site whose cell holds `p`. The search starts at that of `h`.
pub fn nearest<'a, I: Variant>(
    sites: &Subdivision<I>,
    mut h: HalfEdge<'a, I>,
    p: Point,
) -> HalfEdge<'a, I> {
    while let Some(onward) = h.origin().find(|&x| is_beyond(sites.segment(x), p)) {
        h = onward.mnext();
    }
    h
}

/// The Delaunay half-edge whose bisector the segment leaves by, from the cell of the site of `h`.
/// `None` if the segment ends in that cell.
pub fn exit<'a, I: Variant>(
    sites: &Subdivision<I>,
    h: HalfEdge<'a, I>,
    segment: [Point; 2],
) -> Option<HalfEdge<'a, I>> {
    let crossed = h.origin().filter(|&x| is_beyond(sites.segment(x), segment[1]));
    crossed.min_by(|&a, &b| crossing_order(sites.segment(a), sites.segment(b), segment))
}
