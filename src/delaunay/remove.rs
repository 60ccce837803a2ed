//! Removing an inner vertex of low degree, which nearly all are; and one within a constraint.
//!
//! The ring of neighbours is read once. Delaunay ears are then cut off it by flips, as in
//! Devillers, *On Deletion in Delaunay Triangulations* (1999), so no triangle beyond the ring is
//! looked at and no flip is taken back.

use super::Triangulation;
use super::edit::{Edges, from_least};
use crate::geometry::{Point, inside_circle, ring, turns_left};
use crate::topology::{EdgeId, HalfEdge, HalfEdgeId, MapError, Variant, VertexId};

/// Finding the ears is cubic in the degree at worst.
const MAX_DEGREE: usize = 12;

impl<I: Variant> Triangulation<I> {
    /// Returns `false`, with nothing changed, if the vertex is on the hull or has many edges, or
    /// if the hull is a triangle, which would look like any other.
    pub(super) fn remove_by_ears(&mut self, vertex: VertexId) -> Result<bool, MapError> {
        if self.triangle_count() == 0 || self.hull_is_a_triangle() {
            return Ok(false);
        }
        let first = from_least(self.map().vertex_half_edge(vertex)?);
        let (mut spokes, mut ring, mut degree) =
            ([first.id(); MAX_DEGREE], [Point::origin(); MAX_DEGREE], 0);
        let mut backs = spokes;
        for spoke in first.origin() {
            let back = spoke.pprev();
            if degree == MAX_DEGREE || back.pprev().pprev() != spoke {
                return Ok(false);
            }
            spokes[degree] = spoke.id();
            backs[degree] = back.id();
            degree += 1;
        }
        // The half-edge before a spoke comes from the end of the spoke before.
        for i in 0..degree {
            ring[i] =
                self.plane.start(self.map().at(backs[if i + 1 == degree { 0 } else { i + 1 }]));
        }
        let centre = self.plane.points()[vertex];
        let (mut tip, mut refused) = (0, 0);
        while degree > 3 {
            let around = |step: usize| {
                ring[if tip + step < degree { tip + step } else { tip + step - degree }]
            };
            let (a, b, c) = (around(degree - 1), around(0), around(1));
            if turns_left(a, b, c)
                && !turns_left(c, a, centre)
                && (2..degree - 1).all(|i| !inside_circle(a, b, c, around(i)))
            {
                self.plane.unchecked().flip_edge(spokes[tip])?;
                degree -= 1;
                for i in tip..degree {
                    spokes[i] = spokes[i + 1];
                    ring[i] = ring[i + 1];
                }
                refused = 0;
            } else {
                tip += 1;
                refused += 1;
                assert!(
                    refused < degree,
                    "a triangulated ring has two ears, and the vertex is inside one at most"
                );
            }
            tip = if tip < degree { tip } else { 0 };
        }
        self.plane.unchecked().unstar_triangle(spokes[2])?;
        Ok(true)
    }

    /// Undoes [`Triangulation::split`] for a vertex with two constrained edges, of which `gone`
    /// merges into the other. Returns `false`, with the vertex still there and all Delaunay, if
    /// something lies between the bent constraint and the straight one.
    ///
    /// The free edges on each side are flipped away until one is left. That can be done, since the
    /// neighbour furthest from the constraint is the tip of an ear.
    pub(super) fn unsplit(&mut self, vertex: VertexId, gone: EdgeId) -> Result<bool, MapError> {
        let first = from_least(self.map().vertex_half_edge(vertex)?);
        let walls: Edges = first.origin().filter(|&h| self.is_wall(h)).map(HalfEdge::id).collect();
        let ring = first.origin().filter(|&h| !self.plane.is_outer(h)).map(|h| h.pnext().id());
        let (mut doubtful, mut last_spokes): (Edges, _) = (ring.collect(), Edges::new());
        let mut is_possible = true;
        for [from, to] in [[walls[0], walls[1]], [walls[1], walls[0]]] {
            if self.plane.is_outer(self.map().at(to)) && self.map().onext(from)? == to {
                continue;
            }
            let spokes = self.thin_out([from, to], &mut doubtful)?;
            let tip = |h: HalfEdgeId| self.plane.start(self.map().at(h).mnext());
            is_possible &= match spokes[..] {
                [only] if self.is_fixed(self.map().at(only)) => false,
                [only] => turns_left(tip(from), tip(only), tip(to)),
                _ => false,
            };
            last_spokes.extend(spokes);
        }
        if is_possible {
            self.remove_hint(vertex);
            for spoke in last_spokes {
                self.plane.unchecked().delete_edge(spoke)?;
            }
            let is_gone = self.map().at(walls[0]).whole() == gone;
            self.plane.unchecked().contract_edge(walls[usize::from(!is_gone)])?;
        } else {
            doubtful.extend(last_spokes);
        }
        self.restore(doubtful)?;
        Ok(is_possible)
    }

    /// Flips away as many of the spokes between two others as it can, but for one. Returns the rest.
    fn thin_out(
        &mut self,
        [from, to]: [HalfEdgeId; 2],
        flipped: &mut Edges,
    ) -> Result<Edges, MapError> {
        let between = self.map().at(from).origin().skip(1).map(HalfEdge::id);
        let mut ahead: Edges = between.take_while(|&h| h != to).collect();
        let mut refused = Edges::new();
        while let Some(spoke) = ahead.pop() {
            let h = self.map().at(spoke);
            let [centre, tip, right, left] = self.quadrilateral(h);
            let is_last = ahead.is_empty() && refused.is_empty();
            if is_last || self.is_fixed(h) || !ring::cross([centre, tip], [right, left]) {
                refused.push(spoke);
                continue;
            }
            self.plane.unchecked().flip_edge(spoke)?;
            flipped.push(spoke);
            // The one before it has a new neighbour, and gets another try.
            ahead.extend(refused.pop());
        }
        Ok(refused)
    }
}
