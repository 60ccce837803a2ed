//! Closing a plane triangulation into a torus.
//!
//! Two bridges join the hull to its copies. What is left of the outer window is then one polygon, the
//! gap, between four copies of the hull:
//!
//! ```text
//!   ╲    ╱ right        left ╲    ╱
//!    ╲  ●───────────────────▶●   ╱
//!     ●  bottom        bottom  ●
//!     ▲           gap          ▲
//!     ●  top              top  ●
//!    ╱  ●───────────────────▶●   ╲
//!   ╱    ╲ right        left ╱    ╲
//! ```
//!
//! Its lower and its upper border both run from left to right, so one sweep triangulates it. A sweep would fill an
//! upright strip with fans, which take a quadratic number of flips to undo. So the pocket above the eastward bridge,
//! which has all upright sides, is first zipped up as in a merge.

use super::Periodic;
use crate::geometry::lattice::{Image, difference, sum};
use crate::geometry::{Point, ring};
use crate::topology::{HalfEdge, HalfEdgeId, MapError, Raw, WindowId};

/// A corner of the gap, in a ring that runs clockwise.
#[derive(Clone, Copy, Debug)]
struct Corner {
    /// The side that leaves it.
    side: HalfEdgeId,
    image: Image,
    previous: usize,
    next: usize,
    is_swept: bool,
}

impl Periodic {
    /// Returns the sides and the diagonals of the gap.
    pub(super) fn close(&mut self) -> Result<Vec<HalfEdgeId>, MapError> {
        let west = self.build_bridges()?;
        let mut ring = self.ring_of(west);
        let mut edges = Vec::from_iter(ring.iter().map(|corner| corner.side));
        let base = self.zip(&mut ring, &mut edges)?;
        self.sweep(&mut ring, base, &mut edges)?;
        Ok(edges)
    }

    /// The first corner of the hull, in the order of the points as `turned`.
    fn extreme(&self, turned: impl Fn(Point) -> [f64; 2]) -> Result<HalfEdgeId, MapError> {
        let start = self.map.window_half_edge(WindowId::from_raw(0))?;
        let key = |h: HalfEdge<'_>| Point::from(turned(self.points[h.vertex()]));
        let first = start.pane().min_by(|&a, &b| ring::compare(key(a), key(b)));
        Ok(first.unwrap_or(start).id())
    }

    /// Returns the half of the eastward bridge that has the gap above it.
    fn build_bridges(&mut self) -> Result<HalfEdgeId, MapError> {
        // Ties go to the lowest and to the leftmost, so that a grid gets short bridges.
        let (left, right) = (self.extreme(|p| [p.x, p.y])?, self.extreme(|p| [-p.x, p.y])?);
        let (mut bottom, mut top) = (self.extreme(|p| [p.y, p.x])?, self.extreme(|p| [-p.y, p.x])?);
        let east = self.map.insert_edge(right, left)?;
        self.set_offset(east, [1, 0]);

        // That bridge has cut two corners in half, and each of its half-edges names the clockwise half.
        let west = self.map.mnext(east)?;
        if top == left {
            top = west;
        }
        if bottom == right {
            bottom = east;
        }
        // Two windows that become one make the handle of the torus.
        self.map.wmerge(top, bottom)?;
        let north = self.map.insert_edge(top, bottom)?;
        self.set_offset(north, [0, 1]);
        Ok(west)
    }

    fn ring_of(&self, first: HalfEdgeId) -> Vec<Corner> {
        let sides = Vec::from_iter(self.map.at(first).pane());
        let (count, mut tile, mut corners) = (sides.len(), [0, 0], Vec::new());
        for (i, side) in sides.into_iter().enumerate() {
            corners.push(Corner {
                side: side.id(),
                image: Image { point: self.points[side.vertex()], tile },
                previous: (i + count - 1) % count,
                next: (i + 1) % count,
                is_swept: false,
            });
            tile = sum(tile, self.offsets[side.id()]);
        }
        corners
    }

    /// Raises triangles on the side that leaves corner 0, between the two hulls that it joins. Returns a corner that is left.
    fn zip(&mut self, ring: &mut [Corner], edges: &mut Vec<HalfEdgeId>) -> Result<usize, MapError> {
        let mut east = 0;
        loop {
            let west = ring[east].next;
            let above_east = ring[east].previous;
            let [d, a, b, c] = [ring[west].next, west, east, above_east].map(|i| ring[i].image);
            let is_candidate = |end: Image, apex: Image| {
                apex.tile == end.tile && self.lattice.orientation([a, b, apex]).is_gt()
            };
            let tip = match (is_candidate(a, d), is_candidate(b, c)) {
                (false, false) => return Ok(east),
                (true, true) if self.lattice.encloses([a, b, d], c) => east,
                (true, _) => west,
                (false, true) => east,
            };
            edges.push(self.cut_off(ring, tip)?);
            if tip == east {
                east = above_east;
            }
        }
    }

    /// Each corner in turn cuts off all the ears that it sees among those before it (Garey, Johnson,
    /// Preparata and Tarjan, 1978).
    fn sweep(
        &mut self,
        ring: &mut [Corner],
        any: usize,
        edges: &mut Vec<HalfEdgeId>,
    ) -> Result<(), MapError> {
        let following = |&i: &usize| Some(ring[i].next).filter(|&next| next != any);
        let mut order = Vec::from_iter(std::iter::successors(Some(any), following));
        order.sort_by(|&a, &b| {
            // Sites are in the box, so their tiles come first.
            let [a, b] = [a, b].map(|i| ring[i].image);
            let on = |k: usize| {
                a.tile[k].cmp(&b.tile[k]).then((a.point[k] + 0.0).total_cmp(&(b.point[k] + 0.0)))
            };
            on(0).then(on(1))
        });
        let mut corners_left = order.len();
        for newest in order {
            ring[newest].is_swept = true;
            while corners_left > 3
                && let Some(tip) = [ring[newest].previous, ring[newest].next]
                    .into_iter()
                    .find(|&tip| self.is_ear(ring, tip))
            {
                edges.push(self.cut_off(ring, tip)?);
                corners_left -= 1;
            }
        }
        Ok(())
    }

    fn is_ear(&self, ring: &[Corner], tip: usize) -> bool {
        let corners = [ring[tip].previous, tip, ring[tip].next].map(|i| ring[i]);
        corners.iter().all(|corner| corner.is_swept)
            && self.lattice.orientation(corners.map(|corner| corner.image)).is_lt()
    }

    fn cut_off(&mut self, ring: &mut [Corner], tip: usize) -> Result<HalfEdgeId, MapError> {
        let Corner { previous, next, .. } = ring[tip];
        let back = self.map.insert_edge(ring[next].side, ring[previous].side)?;
        self.set_offset(back, difference(ring[previous].image.tile, ring[next].image.tile));
        ring[previous].side = self.map.mnext(back)?;
        ring[previous].next = next;
        ring[next].previous = previous;
        Ok(back)
    }
}
