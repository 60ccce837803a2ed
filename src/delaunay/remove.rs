//! Removing an inner vertex of low degree, which nearly all are.
//!
//! The ring of neighbours is read once. Delaunay ears are then cut off it by flips, as in
//! Devillers, *On Deletion in Delaunay Triangulations* (1999), so no triangle beyond the ring is
//! looked at and no flip is taken back.

use super::Triangulation;
use super::edit::from_least;
use crate::geometry::{Point, inside_circle, turns_left};
use crate::topology::{MapError, Variant, VertexId};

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
            (spokes[degree], backs[degree]) = (spoke.id(), back.id());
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
                    (spokes[i], ring[i]) = (spokes[i + 1], ring[i + 1]);
                }
                refused = 0;
            } else {
                (tip, refused) = (tip + 1, refused + 1);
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
}
