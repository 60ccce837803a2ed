//! The conquer step of Guibas and Stolfi, *Primitives for the Manipulation of General
//! Subdivisions and the Computation of Voronoi Diagrams* (1985).
//!
//! "Left", "right", "lower" and "upper" are for a cut in x. The predicates do not change under
//! rotation, so the same code serves a cut in y.

use std::hint::select_unpredictable as pick;

use crate::geometry::{Apex, Chord, Point, orientation, turns_left};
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

    /// The edge between two different points, which are vertices `first` and `first + 1`.
    #[inline]
    pub fn pair(&mut self, first: u32) -> Hull {
        let edge = self.arena.add_edge(first, first + 1);
        let ends = [Corner { vertex: first, edge }, Corner { vertex: first + 1, edge: mate(edge) }];
        self.hull_of(ends)
    }

    /// The triangle of three vertices from `first` on, unless they are on a line.
    #[inline]
    pub fn triangle(&mut self, first: u32) -> Option<Hull> {
        let turn = orientation(self.point(first), self.point(first + 1), self.point(first + 2));
        if turn.is_eq() {
            return None;
        }
        let swap = u32::from(turn.is_lt());
        let [a, b, c] = [first, first + 1 + swap, first + 2 - swap];
        let (ab, bc) = (self.arena.add_edge(a, b), self.arena.add_edge(b, c));
        self.arena.attach(bc, mate(ab));
        let ca = self.arena.insert_edge(mate(bc), ab);
        let corner = |vertex, edge| Corner { vertex, edge };
        Some(self.hull_of([corner(a, ab), corner(b, bc), corner(c, ca)]))
    }

    #[inline(always)]
    fn hull_of<const N: usize>(&self, corners: [Corner; N]) -> Hull {
        let mut hull = Hull { least: [corners[0]; 2], greatest: [corners[0]; 2] };
        for corner in corners.into_iter().skip(1) {
            for axis in 0..2 {
                let (least, greatest) = (hull.least[axis], hull.greatest[axis]);
                hull.least[axis] = pick(self.precedes(corner, least, axis), corner, least);
                hull.greatest[axis] = pick(self.precedes(greatest, corner, axis), corner, greatest);
            }
        }
        hull
    }

    #[inline(always)]
    fn precedes(&self, a: Corner, b: Corner, axis: usize) -> bool {
        let (a, b) = (self.point(a.vertex), self.point(b.vertex));
        (a[axis] < b[axis]) | ((a[axis] == b[axis]) & (a[1 - axis] < b[1 - axis]))
    }

    /// Joins two triangulations that lie on either side of a cut on `axis`.
    #[inline(always)]
    pub fn merge(&mut self, left: Hull, right: Hull, axis: usize) -> Hull {
        let lower = self.lower_tangent(left.greatest[axis], right.least[axis]);
        let upper = self.zip(lower);

        let across = 1 - axis;
        let precedes =
            |a: Corner, b: Corner| self.point(a.vertex)[across] <= self.point(b.vertex)[across];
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
                self.arena.attach(half, edge);
            }
        }
        base
    }

    /// Raises triangles on `base`, from left to right, until the upper tangent is reached.
    #[inline(always)]
    fn zip(&mut self, mut base: u32) -> u32 {
        let mut chord = Chord(self.start(base), self.end(base));
        loop {
            let left = self.candidate(base, chord, Arena::onext);
            let right = self.candidate(mate(base), chord, Arena::oprev);
            let go_left = match (left, right) {
                (Some((_, p)), Some((_, q))) => !chord.encloses(p, q),
                _ => left.is_some(),
            };
            match (left, right) {
                (Some((edge, apex)), _) if go_left => {
                    base = self.arena.insert_edge(self.arena.pnext(edge), mate(base));
                    chord.0 = apex.point;
                }
                (_, Some((edge, apex))) => {
                    base = self.arena.insert_edge(self.arena.onext(base), mate(edge));
                    chord.1 = apex.point;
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
        chord: Chord,
        turn: impl Fn(&Arena<'b>, u32) -> u32,
    ) -> Option<(u32, Apex)> {
        let mut edge = turn(self.arena, base);
        let mut apex = chord.apex(self.end(edge));
        if !chord.has_on_left(apex) {
            return None;
        }
        loop {
            // Back at the base, this is an end of the chord, which no circle of it encloses.
            let next = turn(self.arena, edge);
            let beyond = chord.apex(self.end(next));
            if !chord.encloses(apex, beyond) {
                return Some((edge, apex));
            }
            self.arena.delete_edge(edge);
            edge = next;
            apex = beyond;
        }
    }
}
