//! Whether there is room for an edit. Where several things are in the way, the error names the
//! least, so that it does not depend on the shape of the R-tree.

use crate::geometry::{GeometryError, Point, check_point, ring};
use crate::subdivision::finder::Part;
use crate::subdivision::survey::Survey;
use crate::subdivision::{Location, Subdivision};
use crate::topology::{HalfEdge, Variant, VertexId, WindowId};

fn refuse(obstacles: impl Iterator<Item = Part>) -> Result<(), GeometryError> {
    obstacles.min().map_or(Ok(()), |part| Err(GeometryError::Blocked(part.into())))
}

impl<I: Variant> Subdivision<I> {
    /// The bounded window that holds `point`, if any. Refuses a point on a vertex or an edge.
    pub(super) fn free_window(&self, point: Point) -> Result<Option<WindowId>, GeometryError> {
        check_point(point)?;
        match self.place(point) {
            Location::Vertex(vertex) => Err(GeometryError::Occupied(vertex)),
            Location::Edge(edge) => Err(GeometryError::Blocked(edge.into())),
            place => Ok(place.window()),
        }
    }

    /// The vertices within a segment, and the edges that cross it. An edge that overlaps it has
    /// such a vertex, or else holds the whole segment.
    pub(super) fn obstacles(&self, segment: [Point; 2]) -> impl Iterator<Item = Part> {
        self.finder().along(segment).filter(move |&part| match part {
            Part::Vertex(vertex) => ring::is_within(self.points()[vertex], segment),
            Part::Edge(edge) => ring::cross(self.segment(self.map().at(edge.half())), segment),
        })
    }

    /// The vertices in a triangle or on its border.
    pub(super) fn vertices_in(&self, triangle: [Point; 3]) -> impl Iterator<Item = VertexId> {
        self.finder().across(triangle).filter_map(move |part| match part {
            Part::Vertex(vertex) => {
                ring::is_in_triangle(self.points()[vertex], triangle).then_some(vertex)
            }
            Part::Edge(_) => None,
        })
    }

    pub(super) fn check_edge(&self, from: VertexId, to: VertexId) -> Result<(), GeometryError> {
        let segment = [self.point(from)?, self.point(to)?];
        if from == to {
            return Err(GeometryError::Loop(from));
        }
        if let Some(edge) = self.vertex(from)?.edge_to(to) {
            return Err(GeometryError::Blocked(edge.id().into()));
        }
        refuse(self.obstacles(segment))
    }

    /// Whether the edge of `h` can be bent through a new vertex at `point`.
    ///
    /// It sweeps a triangle. Another edge that reaches into that without a vertex there cannot
    /// come through the old edge, so it crosses one of the two new ones, or holds `point`.
    pub(super) fn check_bend(&self, h: HalfEdge<'_, I>, point: Point) -> Result<(), GeometryError> {
        match self.free_window(point) {
            Err(GeometryError::Blocked(edge)) if edge == h.whole().into() => return Ok(()),
            outcome => outcome?,
        };
        let (ends, [a, b]) = ([h.vertex(), h.mnext().vertex()], self.segment(h));
        let swept = self.vertices_in([a, b, point]).filter(|vertex| !ends.contains(vertex));
        let met = self.obstacles([a, point]).chain(self.obstacles([point, b]));
        refuse(swept.map(Part::Vertex).chain(met))
    }

    /// Whether a vertex with edges can slide to `point`.
    pub(super) fn check_move(&self, vertex: VertexId, point: Point) -> Result<(), GeometryError> {
        let is_own = |part: Part| self.spokes(vertex).any(|h| part == Part::Edge(h.whole()));
        check_point(point)?;
        match self.place(point) {
            Location::Vertex(other) => return Err(GeometryError::Occupied(other)),
            Location::Edge(edge) if !is_own(Part::Edge(edge)) => {
                return Err(GeometryError::Blocked(edge.into()));
            }
            _ => {}
        }
        refuse(self.obstacles([self.points()[vertex], point]))?;
        self.check_sweep(vertex, point, None)
    }

    /// Whether the edges of `vertex` meet no vertex while it slides to `point`, but for `target`
    /// at the very end. Two edges can only come to meet at an end of one, so if the vertex meets
    /// nothing itself, that is all.
    pub(super) fn check_sweep(
        &self,
        vertex: VertexId,
        point: Point,
        target: Option<VertexId>,
    ) -> Result<(), GeometryError> {
        let swept = self.spokes(vertex).flat_map(|h| {
            let ([here, pivot], far) = (self.segment(h), h.mnext().vertex());
            let others = self.vertices_in([pivot, here, point]);
            others.filter(move |&other| other != vertex && other != far && Some(other) != target)
        });
        refuse(swept.map(Part::Vertex))
    }
}
