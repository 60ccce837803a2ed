//! Point location, by walking from triangle to triangle.

use std::cmp::Ordering::{Equal, Greater, Less};

use super::Triangulation;
use super::hints::Hints;
use crate::geometry::power::{Bisector, Site};
use crate::geometry::{GeometryError, IntoPoint, Point, check_point, orientation, ring::precedes};
use crate::subdivision::{Changes, Location};
use crate::topology::{HalfEdge, HalfEdgeId, Variant, VertexId};

#[derive(Clone, Copy, Debug)]
pub enum Place {
    /// There are no vertices.
    Nowhere,
    Vertex(VertexId),
    /// Inside the edge, with a triangle on the right if there are any.
    Edge(HalfEdgeId),
    /// Inside the triangle on the right.
    Triangle(HalfEdgeId),
    /// Strictly right of this edge of the hull.
    Outside(HalfEdgeId),
    /// On the line of a path, beyond this end of it.
    Beyond(HalfEdgeId),
}

impl<I: Variant> Triangulation<I> {
    /// The vertex, edge or triangle that holds `point`, exactly. The first search builds a tree
    /// of starting points, after which one takes a few steps.
    pub fn locate<Via>(&self, point: impl IntoPoint<Via>) -> Result<Location, GeometryError> {
        let point = point.into_point();
        check_point(point)?;
        Ok(match self.place(point, self.hint(point)) {
            Place::Vertex(vertex) => Location::Vertex(vertex),
            Place::Edge(h) => Location::Edge(h.min(self.map().mnext(h)?).as_edge()),
            Place::Triangle(h) => Location::Window(self.map().window(h)?),
            Place::Nowhere | Place::Outside(_) | Place::Beyond(_) => Location::Outside,
        })
    }

    /// A half-edge near `point`, unless the map is empty.
    #[inline]
    pub(crate) fn hint(&self, point: Point) -> Option<HalfEdge<'_, I>> {
        let hints = self.hints.get_or_init(|| {
            Hints::new(&Vec::from_iter(self.map().vertices()), |v| self.plane.points()[v])
        });
        match hints.near(point) {
            Some(vertex) => self.map().vertex_half_edge(vertex).ok(),
            None => self.map().window_half_edge(self.plane.outer_window()?).ok(),
        }
    }

    /// [`Triangulation::hint`] for a single search, which is not worth building the tree for.
    pub(crate) fn hint_if_known(&self, point: Point) -> Option<HalfEdge<'_, I>> {
        match self.hints.get() {
            Some(_) => self.hint(point),
            None => self.map().window_half_edge(self.plane.outer_window()?).ok(),
        }
    }

    pub(super) fn add_hint(&mut self, vertex: VertexId) {
        let points = self.plane.points();
        match self.hints.get_mut() {
            Some(hints) if !hints.is_outgrown_by(points[vertex]) => {
                hints.add(vertex, |v| points[v])
            }
            _ => drop(self.hints.take()),
        }
    }

    pub(super) fn remove_hint(&mut self, vertex: VertexId) {
        if let Some(hints) = self.hints.get_mut() {
            hints.remove(vertex, self.plane.points()[vertex]);
        }
    }

    /// Before a rollback or a replay with these changes.
    pub(super) fn remove_hints(&mut self, changes: &Changes) {
        for vertex in changes.vertices().all() {
            if self.map().contains(vertex) {
                self.remove_hint(vertex);
            }
        }
    }

    /// After it.
    pub(super) fn add_hints(&mut self, changes: &Changes) {
        for vertex in changes.vertices().all() {
            if self.map().contains(vertex) {
                self.add_hint(vertex);
            }
        }
    }

    /// Goes from neighbour to nearer neighbour. Without constraints, that ends at the nearest site.
    pub(crate) fn descend(
        mut h: HalfEdge<'_, I>,
        p: Point,
        site: impl Fn(VertexId) -> Site,
    ) -> HalfEdge<'_, I> {
        while let here = site(h.vertex())
            && let Some(onward) =
                h.origin().find(|x| Bisector([here, site(x.mnext().vertex())]).has_beyond(p))
        {
            h = onward.mnext();
        }
        h
    }

    pub(crate) fn place(&self, p: Point, start: Option<HalfEdge<'_, I>>) -> Place {
        let Some(mut h) = start else { return Place::Nowhere };
        let [mut a, mut b] = self.plane.segment(h);
        let mut side = orientation(a, b, p);
        if side == Equal && self.triangle_count() == 0 {
            return self.place_on_path(p, h);
        }
        if side == Greater || (side == Equal && self.plane.is_outer(h)) {
            h = h.mnext();
            std::mem::swap(&mut a, &mut b);
            side = side.reverse();
        }
        let hull_is_a_triangle = self.hull_is_a_triangle();
        // In a constrained triangulation, a walk that always tries the same side first can circle.
        let mut coin = 1u32;
        loop {
            let (before, after) = (h.pprev(), h.pprev().pprev());
            if after.pprev() != h || (hull_is_a_triangle && self.plane.is_outer(h)) {
                return Place::Outside(h.id());
            }
            let c = self.plane.start(before);
            coin = coin.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            (h, a, b) = match (orientation(b, c, p), orientation(c, a, p)) {
                (Greater, other) if other != Greater || coin >> 31 == 0 => (after.mnext(), c, b),
                (_, Greater) => (before.mnext(), a, c),
                sides => {
                    return match (side, sides.0, sides.1) {
                        (Equal, _, Equal) => Place::Vertex(h.vertex()),
                        (Equal, Equal, _) => Place::Vertex(after.vertex()),
                        (_, Equal, Equal) => Place::Vertex(before.vertex()),
                        (Equal, ..) => Place::Edge(h.id()),
                        (_, Equal, _) => Place::Edge(after.id()),
                        (.., Equal) => Place::Edge(before.id()),
                        _ => Place::Triangle(h.id()),
                    };
                }
            };
            side = Less;
        }
    }

    /// The length of a pane tells the outer one more cheaply than its label, unless this holds.
    #[inline]
    pub(super) fn hull_is_a_triangle(&self) -> bool {
        self.map().half_edge_count() / 3 == self.map().window_count()
    }

    fn place_on_path(&self, p: Point, mut h: HalfEdge<'_, I>) -> Place {
        loop {
            let here = self.plane.start(h);
            if here == p {
                return Place::Vertex(h.vertex());
            }
            let ahead = |x: &HalfEdge<'_, I>| {
                precedes(here, self.plane.start(x.mnext())) == precedes(here, p)
            };
            let Some(onward) = h.origin().filter(|x| !x.is_isolated()).find(ahead) else {
                return Place::Beyond(h.id());
            };
            h = onward.mnext();
            let there = self.plane.start(h);
            if there != p && precedes(p, there) == precedes(here, p) {
                return Place::Edge(onward.id());
            }
        }
    }
}
