//! Local changes to a triangulation, by Euler operators.
//!
//! A triangle may be flat for a moment: that spares points on edges and lines a case of their own.

use smallvec::SmallVec;

use super::Triangulation;
use super::locate::Place;
use crate::geometry::{Point, inside_circle, turns_left};
use crate::topology::{HalfEdge, HalfEdgeId, MapError, Variant, VertexId};

/// Edges that may not be Delaunay. An edit seldom has more than fit in place.
pub type Edges = SmallVec<[HalfEdgeId; 24]>;

impl<I: Variant> Triangulation<I> {
    pub(super) fn is_outer(&self, h: HalfEdge<'_, I>) -> bool {
        Some(h.window()) == self.plane.outer
    }

    /// The start and the end of `h`, and the far corners of the triangles on its right and left.
    #[inline(always)]
    pub(super) fn quadrilateral(&self, h: HalfEdge<'_, I>) -> [Point; 4] {
        let (plane, next) = (&self.plane, h.onext());
        [
            plane.start(h),
            plane.start(next.pprev()),
            plane.start(h.pprev()),
            plane.start(next.pprev().pprev()),
        ]
    }

    /// Joins a new vertex, or the isolated one of `lone`, to the corners that `point` sees. Returns
    /// it and the rim of its triangles, each half-edge with its triangle on the right.
    pub(super) fn connect(
        &mut self,
        lone: Option<HalfEdgeId>,
        point: Point,
        place: Place,
    ) -> Result<(VertexId, Edges), MapError> {
        let (mut rim, last) = self.seen_from(point, place);
        let spoke = match (lone, &rim[..], last) {
            (None, &[first, _, _], None) if !self.map().is_recording() => {
                self.plane.map.star_triangle(first)?
            }
            _ => self.fan(lone, rim.iter().copied().chain(last))?,
        };
        let vertex = self.map().at(spoke).vertex();
        self.plane.points[vertex] = point;
        if let Place::Edge(h) = place {
            rim.remove(0);
            let across = self.map().at(h).mnext();
            if self.is_outer(across) {
                self.plane.erase_edge(h)?;
            } else {
                rim.extend([across.pnext().id(), across.pprev().id()]);
                self.plane.map.flip_edge(h)?;
            }
        }
        Ok((vertex, rim))
    }

    /// Draws edges from one vertex to corners along a pane, and returns one that leaves it.
    fn fan(
        &mut self,
        lone: Option<HalfEdgeId>,
        mut corners: impl Iterator<Item = HalfEdgeId>,
    ) -> Result<HalfEdgeId, MapError> {
        let map = &mut self.plane.map;
        let first = match (lone, corners.next()) {
            (None, Some(corner)) => map.split_vertex(corner, corner)?,
            (Some(lone), Some(corner)) => {
                map.move_pane(lone, map.window(corner)?)?;
                map.insert_edge(lone, corner)?
            }
            (Some(lone), None) => lone,
            (None, None) => return self.plane.add_vertex(None),
        };
        corners.try_fold(first, |spoke, corner| {
            map.insert_edge(corner, spoke).and_then(|inward| map.mnext(inward))
        })
    }

    /// The edges that `point` sees, in order along their pane, and the corner after the last if
    /// they do not go all round.
    fn seen_from(&self, point: Point, place: Place) -> (Edges, Option<HalfEdgeId>) {
        let faces = |h: &HalfEdge<'_, I>| {
            let [a, b] = self.plane.segment(*h);
            turns_left(b, a, point)
        };
        match place {
            Place::Nowhere | Place::Vertex(_) => (Edges::new(), None),
            Place::Beyond(end) => (Edges::new(), Some(end)),
            Place::Edge(h) if self.triangle_count() == 0 => {
                ([h].into_iter().collect(), Some(self.map().at(h).pnext().id()))
            }
            Place::Edge(h) | Place::Triangle(h) => {
                let before = self.map().at(h).pprev();
                (Edges::from_slice(&[h, before.pprev().id(), before.id()]), None)
            }
            Place::Outside(h) => {
                let h = self.map().at(h);
                let first = h.pane_reversed().take_while(faces).last().unwrap_or(h);
                let rim: Edges = first.pane().take_while(faces).map(HalfEdge::id).collect();
                let last = rim.last().map(|&last| self.map().at(last).pnext().id());
                (rim, last)
            }
        }
    }

    /// Takes all edges from a vertex, and fills the gap with triangles. Returns its half-edge,
    /// and the new edges.
    pub(super) fn isolate(&mut self, vertex: VertexId) -> Result<(HalfEdgeId, Edges), MapError> {
        let mut spoke = self.map().vertex_half_edge(vertex)?;
        if self.triangle_count() == 0 && spoke.onext() != spoke {
            let [a, b] = [spoke.onext().mnext(), spoke.pnext()].map(HalfEdge::id);
            self.plane.map.insert_edge(b, a)?;
            return Ok((self.strip(vertex)?, Edges::new()));
        }
        // Each spoke to an ear of the ring round the vertex is flipped, and so cuts that ear off.
        let (centre, mut fresh) = (self.plane.points[vertex], Edges::new());
        let on_hull = spoke.origin().any(|h| self.is_outer(h));
        let (mut degree, mut refused) = (spoke.origin().count(), 0);
        while refused < degree && (on_hull || degree > 3) {
            let (h, next) = (spoke.id(), spoke.onext().id());
            let [_, tip, right, left] = self.quadrilateral(spoke);
            let is_inner = !on_hull || !(self.is_outer(spoke) || self.is_outer(spoke.onext()));
            if is_inner && turns_left(right, tip, left) && !turns_left(left, right, centre) {
                self.plane.map.flip_edge(h)?;
                fresh.push(h);
                (degree, refused) = (degree - 1, 0);
            } else {
                refused += 1;
            }
            spoke = self.map().at(next);
        }
        Ok((self.strip(vertex)?, fresh))
    }

    /// Deletes the edges of a vertex, and returns its half-edge.
    pub(super) fn strip(&mut self, vertex: VertexId) -> Result<HalfEdgeId, MapError> {
        loop {
            let h = self.map().vertex_half_edge(vertex)?;
            if h.is_isolated() {
                return Ok(h.id());
            }
            self.plane.erase_edge(h.id())?;
        }
    }

    #[inline]
    fn needs_flip(&self, h: HalfEdge<'_, I>) -> bool {
        let [a, b, right, left] = self.quadrilateral(h);
        inside_circle(b, a, right, left) && !self.is_outer(h.mnext()) && !self.is_outer(h)
    }

    /// Lawson's flips, from the `doubtful` edges outwards, until all but the fixed are Delaunay.
    pub(super) fn restore(
        &mut self,
        mut doubtful: Edges,
        is_fixed: impl Fn(HalfEdge<'_, I>) -> bool,
    ) -> Result<(), MapError> {
        while let Some(id) = doubtful.pop() {
            let h = self.map().at(id);
            if self.needs_flip(h) && !is_fixed(h) {
                doubtful.extend(
                    [h, h.mnext()]
                        .into_iter()
                        .flat_map(|x| [x.pprev().id(), x.pprev().pprev().id()]),
                );
                self.plane.map.flip_edge(id)?;
            }
        }
        Ok(())
    }

    /// [`Triangulation::restore`] for the rim of a new vertex, whose own edges are never in doubt.
    pub(super) fn restore_around(&mut self, mut rim: Edges) -> Result<(), MapError> {
        while let Some(id) = rim.pop() {
            let h = self.map().at(id);
            if self.needs_flip(h) {
                rim.extend([h.onext().id(), h.mnext().pprev().id()]);
                self.plane.map.flip_edge(id)?;
            }
        }
        Ok(())
    }
}
