//! Making room for an edge across k others, and letting one go, in time proportional to k.
//!
//! Flips are the quickest way on ordinary input, and keep all ids. But they can take k² steps for
//! either task, as they do between two long rows of vertices. So each has a second method, which
//! deletes the edges and fills the cavity anew.

use std::collections::VecDeque;

use super::Triangulation;
use super::edit::Edges;
use crate::geometry::number::{Number, Pair, staged};
use crate::geometry::ring::are_opposite;
use crate::geometry::{Point, inside_circle, orientation, turns_left};
use crate::topology::{HalfEdge, HalfEdgeId, MapError, Variant};

/// Up to this many edges are cleared by flips. Among uniform points, the two methods take about the
/// same time for a few hundred.
const FEW_EDGES: usize = 256;

/// When an edge is let go among uniform points, each edge that flips does so 1.6 times. At more than
/// this, the flips are given up.
const MOST_FLIPS_PER_EDGE: usize = 3;

/// That is first looked at after this many flips, and then whenever their number has grown by a quarter.
const FIRST_REVIEW: usize = 64;

/// The corners at which a segment enters and leaves the triangles that it crosses.
#[derive(Clone, Copy, Debug)]
pub struct Passage {
    pub from: HalfEdgeId,
    pub to: HalfEdgeId,
}

/// A corner of a polygon that loses one ear after another.
#[derive(Clone, Copy)]
struct Node {
    point: Point,
    /// The half-edge that leaves it along what is left of the polygon.
    corner: HalfEdgeId,
    previous: usize,
    next: usize,
}

/// Whether `p` is nearer than `q` to the line of a segment that has both on its right.
fn is_nearer(segment: [Point; 2], p: Point, q: Point) -> bool {
    fn formula<N: Number>([a, b]: [Point; 2], p: Point, q: Point) -> Option<std::cmp::Ordering> {
        Pair::<N>::between(a, b).cross(&Pair::between(p, q)).sign()
    }
    staged!(formula(segment, p, q)).is_lt()
}

impl<I: Variant> Triangulation<I> {
    /// Draws an edge along a passage, in place of the `crossed` ones, with Delaunay triangles on
    /// either side. Returns its half that leaves the start.
    pub(super) fn clear(
        &mut self,
        passage: Passage,
        crossed: &[HalfEdgeId],
    ) -> Result<HalfEdgeId, MapError> {
        if crossed.len() <= FEW_EDGES {
            return self.clear_by_flips(passage, crossed);
        }
        for &h in crossed {
            // The cavity, on the right, absorbs the next triangle.
            let mate = self.map().mnext(h)?;
            self.plane.unchecked().delete_edge(mate)?;
        }
        let h = self.plane.unchecked().insert_edge(passage.from, passage.to)?;
        self.fill(h)?;
        self.fill(self.map().mnext(h)?)?;
        Ok(h)
    }

    /// Flips the crossed edges until none crosses (Sloan, 1993). One of them can always be flipped.
    fn clear_by_flips(
        &mut self,
        passage: Passage,
        crossed: &[HalfEdgeId],
    ) -> Result<HalfEdgeId, MapError> {
        let [from, to] = [passage.from, passage.to].map(|h| self.plane.start(self.map().at(h)));
        let mut crossed = VecDeque::from_iter(crossed.iter().copied());
        let (mut segment, mut others) = (passage.from, Edges::new());
        while let Some(h) = crossed.pop_front() {
            let [a, b, right, left] = self.quadrilateral(self.map().at(h));
            if !are_opposite(orientation(right, left, a), orientation(right, left, b)) {
                crossed.push_back(h);
                continue;
            }
            self.plane.unchecked().flip_edge(h)?;
            match [right, left].map(|end| orientation(from, to, end)) {
                [x, y] if are_opposite(x, y) => crossed.push_back(h),
                // The flipped edge runs from `left` to `right`.
                [x, y] if x == y && x.is_eq() => {
                    segment = if left == from { h } else { self.map().mnext(h)? };
                }
                _ => others.push(h),
            }
        }
        // The edges round the cavity stay, so the triangles beyond them need not be fetched.
        let mut inner: Edges =
            others.iter().flat_map(|&h| [h, self.map().at(h).mnext().id()]).collect();
        inner.sort_unstable();
        self.restore_among(others, |h| inner.binary_search(&h).is_ok())?;
        Ok(segment)
    }

    /// Triangulates the window on the right of `base`, all of whose corners see that edge. The method
    /// is from Shewchuk and Brown, *Fast Segment Insertion and Incremental Construction of Constrained
    /// Delaunay Triangulations* (2015), and takes expected linear time.
    ///
    /// Ears are cut off in random order, whatever their shape. Then they are taken in again, the last
    /// first, each as a new vertex of the triangulation so far. The diagonals have rising ids and
    /// flips keep ids, so that triangulation is just what lies along the diagonals from one id on.
    fn fill(&mut self, base: HalfEdgeId) -> Result<(), MapError> {
        for diagonal in self.cut_ears(base)?.into_iter().rev() {
            self.take_in(diagonal)?;
        }
        Ok(())
    }

    /// Returns the diagonals, each with its ear on the right.
    fn cut_ears(&mut self, base: HalfEdgeId) -> Result<Vec<HalfEdgeId>, MapError> {
        let line = self.plane.segment(self.map().at(base));
        let corners = (0usize..).zip(self.map().at(base).pnext().pane());
        let mut nodes: Vec<Node> = corners
            .map(|(i, h)| Node {
                point: self.plane.start(h),
                corner: h.id(),
                previous: i.wrapping_sub(1),
                next: i + 1,
            })
            .collect();
        // The first and the last node are the ends of the base.
        let mut left: Vec<usize> = (1..nodes.len() - 1).collect();
        let (mut random, mut diagonals) = (fastrand::Rng::with_seed(0), Vec::new());
        while left.len() > 1 {
            let pick = random.usize(..left.len());
            let Node { point, previous, next, .. } = nodes[left[pick]];
            // A corner that is nearer to the base than both neighbours could not be taken in again.
            // Of two neighbours only one can be, so half the picks succeed.
            if is_nearer(line, point, nodes[previous].point)
                && is_nearer(line, point, nodes[next].point)
            {
                continue;
            }
            left.swap_remove(pick);
            let diagonal =
                self.plane.unchecked().insert_edge(nodes[next].corner, nodes[previous].corner)?;
            nodes[previous].corner = self.map().mnext(diagonal)?;
            nodes[previous].next = next;
            nodes[next].previous = previous;
            diagonals.push(diagonal);
        }
        Ok(diagonals)
    }

    /// Joins the tip of the ear at `diagonal` to the triangulation beyond it. A triangle gives way
    /// if its circle holds the tip, and also if the tip is on the wrong side of their common edge.
    /// Only the second case can leave edges that are not Delaunay.
    fn take_in(&mut self, diagonal: HalfEdgeId) -> Result<(), MapError> {
        let is_inner = |h: HalfEdgeId| h >= diagonal;
        let (mut rim, mut spokes, mut was_forced) =
            (Edges::from_slice(&[diagonal]), Edges::new(), false);
        while let Some(id) = rim.pop() {
            if !is_inner(id) {
                continue;
            }
            let h = self.map().at(id);
            let [a, b, tip, far] = self.quadrilateral(h);
            let conflicts = inside_circle(a, b, far, tip);
            if conflicts || !turns_left(b, a, tip) {
                was_forced |= !conflicts;
                rim.extend([h.onext().id(), h.mnext().pprev().id()]);
                spokes.push(id);
                self.plane.unchecked().flip_edge(id)?;
            }
        }
        if was_forced { self.restore_among(spokes, is_inner) } else { Ok(()) }
    }

    /// Makes all Delaunay again once the edge of `h` is no longer a constraint.
    pub(super) fn release(&mut self, h: HalfEdgeId) -> Result<(), MapError> {
        if self.release_by_flips(h)? { Ok(()) } else { self.release_by_merging(h) }
    }

    /// Lawson's flips, breadth first, so that both sides open at one pace. Returns `false`, with
    /// all of them taken back, if they go round too often, as they do where one side is denser.
    fn release_by_flips(&mut self, h: HalfEdgeId) -> Result<bool, MapError> {
        let (mut doubtful, mut flipped, mut review) =
            (Edges::from_slice(&[h]), Edges::new(), FIRST_REVIEW);
        let mut done = 0;
        while let Some(&id) = doubtful.get(done) {
            done += 1;
            if !self.flip_if_needed(id, &mut doubtful)? {
                continue;
            }
            flipped.push(self.map().at(id).whole().half());
            if flipped.len() == review {
                review += review / 4;
                let mut edges = flipped.to_vec();
                edges.sort_unstable();
                edges.dedup();
                if flipped.len() > MOST_FLIPS_PER_EDGE * edges.len() {
                    for edge in flipped.into_iter().rev() {
                        self.plane.unchecked().flip_edge(edge)?;
                    }
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// The two sides are each Delaunay by themselves, so they are merged as in Guibas and Stolfi's
    /// divide and conquer: a base climbs from the start of `h` to its end, and deletes the edges on
    /// either side that its next triangle's circle would refute.
    ///
    /// ```text
    ///   to_left ↖       ↗ to_right
    ///          l ●◀─base─● r
    ///              ╲   ╱
    ///                ●  start of h
    /// ```
    fn release_by_merging(&mut self, h: HalfEdgeId) -> Result<(), MapError> {
        let mut base = self.first_base(h)?;
        loop {
            let [r, l] = self.plane.segment(self.map().at(base));
            let to_left = self.first_survivor([l, r], self.map().pnext(base)?, |h| h.onext())?;
            let to_right = self.first_survivor([l, r], self.map().oprev(base)?, |h| h.oprev())?;
            let (to_left, to_right) = (self.map().at(to_left), self.map().at(to_right));
            if to_left.pnext() == to_right.mnext() {
                return Ok(());
            }
            let (c, d) = (self.plane.start(to_left.mnext()), self.plane.start(to_right.mnext()));
            let takes_right =
                !turns_left(l, r, c) || (turns_left(l, r, d) && inside_circle(l, r, c, d));
            let [from, to] = if takes_right {
                [to_left.id(), to_right.mnext().id()]
            } else {
                [to_left.pnext().id(), base]
            };
            let closing = self.plane.unchecked().insert_edge(from, to)?;
            base = self.map().mnext(closing)?;
        }
    }

    /// Deletes `h`, and the edges beside it that its start loses with it. The neighbours that are
    /// left are final, since they are all that the start can have. Closes the triangle between them.
    fn first_base(&mut self, h: HalfEdgeId) -> Result<HalfEdgeId, MapError> {
        let half = self.map().at(h);
        let (start, mut left, mut right) =
            (self.plane.start(half), half.onext().id(), half.oprev().id());
        self.plane.unchecked().delete_edge(h)?;
        loop {
            let (to_left, to_right) = (self.map().at(left), self.map().at(right));
            let tip = |h: HalfEdge<'_, I>| self.plane.start(h.mnext());
            let refutes = |next| inside_circle(start, tip(to_right), tip(to_left), tip(next));
            let doomed = if refutes(to_left.onext()) && !self.is_fixed(to_left) {
                left = to_left.onext().id();
                to_left.mnext().id()
            } else if refutes(to_right.oprev()) && !self.is_fixed(to_right) {
                right = to_right.oprev().id();
                to_right.id()
            } else {
                let (from, to) = (to_left.pnext().id(), to_right.mnext().id());
                let closing = self.plane.unchecked().insert_edge(from, to)?;
                return self.map().mnext(closing);
            };
            self.plane.unchecked().delete_edge(doomed)?;
        }
    }

    /// From `candidate` on, deletes the edges at one end of the base whose circle with it holds the
    /// end of the `next`. Returns the first that stays.
    fn first_survivor(
        &mut self,
        [l, r]: [Point; 2],
        mut candidate: HalfEdgeId,
        next: impl Fn(HalfEdge<'_, I>) -> HalfEdge<'_, I>,
    ) -> Result<HalfEdgeId, MapError> {
        loop {
            let h = self.map().at(candidate);
            let [tip, next_tip] = [h, next(h)].map(|x| self.plane.start(x.mnext()));
            if !turns_left(l, r, tip) || !inside_circle(l, r, tip, next_tip) || self.is_fixed(h) {
                return Ok(candidate);
            }
            // The cavity absorbs the triangle between the two.
            let doomed = if next(h) == h.onext() { h.mnext().id() } else { candidate };
            candidate = next(h).id();
            self.plane.unchecked().delete_edge(doomed)?;
        }
    }
}
