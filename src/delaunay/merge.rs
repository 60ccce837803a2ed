//! The conquer step of Guibas and Stolfi, *Primitives for the Manipulation of General
//! Subdivisions and the Computation of Voronoi Diagrams* (1985).
//!
//! "Left", "right", "lower" and "upper" are for a cut in x. The predicates do not change under
//! rotation, so the same code serves a cut in y.

use crate::geometry::{Point, inside_circle, turns_left};
use crate::topology::arena::{Arena, mate};

/// A vertex on the hull, and the half-edge that leaves it with the outside on its right.
#[derive(Clone, Copy, Debug)]
pub struct Corner {
    pub vertex: u32,
    edge: u32,
}

/// The edge of a corner that is a part by itself.
const NO_EDGE: u32 = u32::MAX;

impl Corner {
    pub fn edge(self) -> Option<u32> {
        (self.edge != NO_EDGE).then_some(self.edge)
    }
}

/// A finished part, by its least and greatest vertex on each axis. Ties go by the other axis,
/// so each is a true corner of the hull.
#[derive(Clone, Copy, Debug)]
pub struct Hull {
    pub least: [Corner; 2],
    greatest: [Corner; 2],
}

impl Hull {
    pub fn of_vertex(vertex: u32) -> Self {
        let corners = [Corner { vertex, edge: NO_EDGE }; 2];
        Self { least: corners, greatest: corners }
    }
}

/// An arena with the points of its vertices.
#[derive(Debug)]
pub struct Mesh<'a, 'b> {
    pub arena: &'a mut Arena<'b>,
    pub first: u32,
    pub points: &'a [Point],
}

impl<'b> Mesh<'_, 'b> {
    #[inline(always)]
    fn point(&self, vertex: u32) -> Point {
        self.points[vertex.wrapping_sub(self.first) as usize]
    }

    #[inline(always)]
    fn start(&self, h: u32) -> Point {
        self.point(self.arena.vertex(h))
    }

    #[inline(always)]
    fn end(&self, h: u32) -> Point {
        self.start(mate(h))
    }

    /// Joins two triangulations that lie on either side of a cut on `axis`.
    #[inline]
    pub fn merge(&mut self, left: Hull, right: Hull, axis: usize) -> Hull {
        let lower = self.lower_tangent(left.greatest[axis], right.least[axis]);
        let upper = self.zip(lower);

        let across = 1 - axis;
        let precedes =
            |a: Corner, b: Corner| self.point(a.vertex)[across] <= self.point(b.vertex)[across];
        let pick = |first: bool, a, b| std::hint::select_unpredictable(first, a, b);
        let mut hull = Hull { least: left.least, greatest: right.greatest };
        let (a, b) = (left.least[across], right.least[across]);
        hull.least[across] = pick(precedes(a, b), a, b);
        let (a, b) = (left.greatest[across], right.greatest[across]);
        hull.greatest[across] = pick(precedes(a, b), b, a);

        for edge in [lower, mate(upper)] {
            let tangent = Corner { vertex: self.arena.vertex(edge), edge };
            for corner in hull.least.iter_mut().chain(&mut hull.greatest) {
                *corner = pick(corner.vertex == tangent.vertex, tangent, *corner);
            }
        }
        hull
    }

    /// Slides two corners that face each other down to the lower tangent, and draws it.
    #[inline(always)]
    fn lower_tangent(&mut self, left: Corner, right: Corner) -> u32 {
        let (mut left, mut right) = (left, right);
        let (mut l, mut r) = (self.point(left.vertex), self.point(right.vertex));
        loop {
            while let Some(edge) = left.edge().map(|h| self.arena.pprev(h))
                && turns_left(l, self.start(edge), r)
            {
                left = Corner { vertex: self.arena.vertex(edge), edge };
                l = self.point(left.vertex);
            }
            match right.edge() {
                Some(h) if turns_left(self.end(h), r, l) => {
                    right =
                        Corner { vertex: self.arena.vertex(mate(h)), edge: self.arena.pnext(h) };
                    r = self.point(right.vertex);
                }
                _ => break,
            }
        }
        let base = self.arena.add_edge(left.vertex, right.vertex);
        for (half, corner) in [(base, left), (mate(base), right)] {
            if let Some(edge) = corner.edge() {
                self.arena.splice(half, edge);
            }
        }
        base
    }

    /// Raises triangles on `base`, from left to right, until the upper tangent is reached.
    #[inline(always)]
    fn zip(&mut self, mut base: u32) -> u32 {
        let (mut l, mut r) = (self.start(base), self.end(base));
        loop {
            let left = self.candidate(base, l, r, Arena::onext);
            let right = self.candidate(mate(base), l, r, Arena::oprev);
            let go_left = match (left, right) {
                (Some((_, p)), Some((_, q))) => !inside_circle(l, r, p, q),
                _ => left.is_some(),
            };
            match (left, right) {
                (Some((edge, p)), _) if go_left => {
                    base = self.arena.insert_edge(self.arena.pnext(edge), mate(base));
                    l = p;
                }
                (_, Some((edge, q))) => {
                    base = self.arena.insert_edge(self.arena.onext(base), mate(edge));
                    r = q;
                }
                _ => return base,
            }
        }
    }

    /// The edge from one end of the base to the best apex on that side, and that apex. Edges
    /// whose triangle the base shows not to be Delaunay are deleted on the way.
    #[inline(always)]
    fn candidate(
        &mut self,
        base: u32,
        l: Point,
        r: Point,
        turn: impl Fn(&Arena<'b>, u32) -> u32,
    ) -> Option<(u32, Point)> {
        let mut edge = turn(self.arena, base);
        let mut apex = self.end(edge);
        if !turns_left(r, apex, l) {
            return None;
        }
        loop {
            let next = turn(self.arena, edge);
            let beyond = self.end(next);
            if next == base || !inside_circle(l, r, apex, beyond) {
                return Some((edge, apex));
            }
            self.arena.delete_edge(edge);
            (edge, apex) = (next, beyond);
        }
    }
}
