//! The path of one edge among rounded vertices.
//!
//! This is the shortest path rounding of Milenkovic (2000). Each vertex slides to the nearest `f64`
//! point, and each edge is a rubber band, which may come to touch a vertex but never passes one:
//!
//! ```text
//!       exact                straight: wrong             taut
//!               ● b                    ● b                   ● b
//!        w    ╱                      ╱                      ╱
//!        ●  ╱                      ╱ ● w                   ● w
//!         ╱                      ╱                     ╱
//!    a  ●                   a  ●                  a ●
//! ```
//!
//! So no edges cross and no vertex is added. Rounding keeps the order of each coordinate, so the path
//! runs one way in x and one way in y, within the box of its ends.

use std::cmp::Ordering;

use rayon::prelude::*;
use smallvec::SmallVec;

use crate::geometry::number::{Number, Pair, staged};
use crate::geometry::{Band, Point, PointTree, into_range, orientation};
use crate::subdivision::arrangement::exact::Exact;
use crate::subdivision::survey::Survey;
use crate::topology::{EdgeId, HalfEdge, Variant, VertexId};

/// An edge that rounding does more to than move its ends: it bends, or an end meets another vertex.
#[derive(Clone, Debug)]
pub struct Detour {
    pub edge: EdgeId,
    /// The points between its ends, along its lesser half.
    pub bends: SmallVec<[Point; 1]>,
    /// The vertices in its band, its own ends too.
    pub near: SmallVec<[VertexId; 4]>,
}

/// A rounded vertex within the box of an edge.
#[derive(Clone, Copy)]
struct Peg {
    point: Point,
    /// The side of the exact edge that the exact vertex is on, as [`orientation`] has it.
    side: Ordering,
}

impl<I: Variant> Exact<'_, I> {
    /// Where `vertex` is once it is rounded. That is a point that could be given as input.
    pub fn rounded_point(&self, vertex: VertexId) -> Point {
        into_range(self.plane().points()[vertex])
    }

    pub fn band(&self, h: HalfEdge<'_, I>) -> Band {
        Band::new(self.plane().segment(h), 0.0)
    }

    /// All detours, by their edges. Without any, the map with its nearest points is a subdivision.
    pub fn detours(&self) -> Vec<Detour> {
        let (map, points) = (self.plane().map(), self.plane().points());
        if map.vertices().all(|vertex| self.spot(vertex).crossing.is_none()) {
            return Vec::new();
        }
        let tree = PointTree::new(map.vertices().map(|vertex| (points[vertex], vertex)).collect());
        let has_tiny = map.vertices().any(|vertex| into_range(points[vertex]) != points[vertex]);
        let detour = |number: usize| {
            let h = map.at(map.half_edge_at(number)?);
            if h.mnext().id() <= h.id() {
                return None;
            }
            let mut near = SmallVec::new();
            tree.search(&self.band(h), |_, vertex| near.push(vertex));
            // Nearly always those are just its ends, well apart.
            if near.len() == 2 && !has_tiny && points[near[0]] != points[near[1]] {
                return None;
            }
            self.detour(h.id().as_edge(), near)
        };
        (0..map.half_edge_bound()).into_par_iter().filter_map(detour).collect()
    }

    /// That of one edge, if it has any, given the vertices in its [band](Exact::band).
    pub fn detour(&self, edge: EdgeId, near: SmallVec<[VertexId; 4]>) -> Option<Detour> {
        let h = self.plane().map().at(edge.half());
        let ends = [h.vertex(), h.mnext().vertex()];
        let [from, to] = ends.map(|end| self.rounded_point(end));
        let mut has_odd_end = from == to || [from, to] != self.plane().segment(h);

        let mut pegs = Vec::new();
        for &vertex in near.iter().filter(|vertex| !ends.contains(vertex)) {
            let point = self.rounded_point(vertex);
            if point == from || point == to {
                has_odd_end = true;
            } else if from.inf(&to) <= point && point <= from.sup(&to) {
                // The lesser half runs against its segment.
                let side = self.side(self.heading(h).line, self.spot(vertex)).reverse();
                pegs.push(Peg { point, side });
            }
        }
        let bends = taut([from, to], pegs);
        (has_odd_end || !bends.is_empty()).then_some(Detour { edge, bends, near })
    }
}

/// The pegs that a taut string touches, in order, if it keeps each on its side.
///
/// Of the pegs on the wrong side of a straight stretch, the one furthest from it is on the string:
/// where the string is furthest from the stretch, a peg must hold it there. That parts the stretch
/// in two.
fn taut([from, to]: [Point; 2], mut pegs: Vec<Peg>) -> SmallVec<[Point; 1]> {
    let mut bends = SmallVec::new();
    if pegs.is_empty() {
        return bends;
    }
    let along = |a: Point, b: Point| {
        let by = |axis: usize| {
            let order = a[axis].partial_cmp(&b[axis]).unwrap_or(Ordering::Equal);
            if from[axis] <= to[axis] { order } else { order.reverse() }
        };
        by(0).then_with(|| by(1))
    };
    pegs.sort_unstable_by(|a, b| along(a.point, b.point));

    // The string is known up to `start`, and passes these points later, the last one first.
    let (mut start, mut ahead) = (from, vec![to]);
    while let Some(&end) = ahead.last() {
        let first = pegs.partition_point(|peg| along(peg.point, start).is_le());
        let last = pegs.partition_point(|peg| along(peg.point, end).is_lt());
        match furthest_astray([start, end], &pegs[first..last.max(first)]) {
            Some(point) => ahead.push(point),
            None => {
                bends.push(end);
                start = end;
                ahead.pop();
            }
        }
    }
    bends.pop();
    bends
}

/// The furthest of the pegs that are wrongly on one side of a stretch; or else one that is on it.
fn furthest_astray([start, end]: [Point; 2], pegs: &[Peg]) -> Option<Point> {
    /// `Greater` if `b` is further left of the stretch than `a`.
    fn formula<N: Number>([start, end]: [Point; 2], a: Point, b: Point) -> Option<Ordering> {
        Pair::<N>::between(start, end).cross(&Pair::between(a, b)).sign()
    }
    let (mut furthest, mut touched) = (None::<(Point, Ordering)>, Vec::new());
    for peg in pegs {
        let side = orientation(start, end, peg.point);
        if side.is_eq() {
            touched.push(peg.point);
        } else if side != peg.side {
            let is_further = furthest.is_none_or(|(best, best_side)| {
                side == best_side && staged!(formula([start, end], best, peg.point)) == side
            });
            if is_further {
                furthest = Some((peg.point, side));
            }
        }
    }
    // Taking the middle one keeps a long row of pegs from costing its length squared.
    furthest.map(|(point, _)| point).or(touched.get(touched.len() / 2).copied())
}
