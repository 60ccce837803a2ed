//! The arrangement as it exactly is, behind its rounded points.

use std::cmp::Ordering;

use super::segments::{Segments, Spot};
use super::{Arrangement, Role};
use crate::subdivision::survey::{Heading, Survey};
use crate::subdivision::{Location, Sources, Subdivision};
use crate::topology::{Attribute, EdgeId, HalfEdge, Variant, VertexId};

pub struct Exact<'a, I: Variant> {
    plane: &'a Subdivision<I>,
    pub segments: Segments<'a>,
    roles: &'a Attribute<VertexId, Role>,
    sources: Sources,
}

/// What a segment passes, in order.
pub struct Course {
    /// Both ends are among them; a lone point has just the one.
    pub vertices: Vec<VertexId>,
    pub edges: Vec<EdgeId>,
}

impl<I: Variant> Arrangement<I> {
    pub(super) fn exact(&self) -> Exact<'_, I> {
        Exact {
            plane: &self.plane,
            segments: Segments(self.plane.column(self.segments).as_slice()),
            roles: self.plane.column(self.roles),
            sources: self.sources,
        }
    }
}

impl<I: Variant> Exact<'_, I> {
    /// Whether a vertex is at a position of the input.
    pub fn is_given(&self, vertex: VertexId) -> bool {
        self.roles[vertex].ends > 0
    }

    /// For a segment that is in the map.
    pub fn course(&self, segment: u32) -> Course {
        let [start, end] = self.segments[segment].ends;
        let Location::Vertex(mut vertex) = self.place(start) else {
            unreachable!("a live segment starts at a vertex")
        };
        let mut course = Course { vertices: vec![vertex], edges: Vec::new() };
        while self.compare(self.spot(vertex), end.into()).is_lt() {
            let onward = self.corner(vertex, Heading { line: segment, is_backwards: false });
            let back = self.plane.map().at(onward.expect("the vertex lives").h).mnext();
            vertex = back.vertex();
            course.vertices.push(vertex);
            course.edges.push(back.id().as_edge());
        }
        course
    }
}

impl<I: Variant> Survey<I> for Exact<'_, I> {
    type Spot = Spot;
    /// The number of a segment.
    type Line = u32;

    fn plane(&self) -> &Subdivision<I> {
        self.plane
    }

    fn spot(&self, vertex: VertexId) -> Spot {
        Spot { rounded: self.plane.points()[vertex], crossing: self.roles[vertex].crossing }
    }

    fn heading(&self, h: HalfEdge<'_, I>) -> Heading<u32> {
        let edge = h.whole();
        Heading { line: self.sources.any(self.plane, edge), is_backwards: edge.half() == h.id() }
    }

    fn compare(&self, a: Spot, b: Spot) -> Ordering {
        self.segments.compare(a, b)
    }

    fn side(&self, line: u32, spot: Spot) -> Ordering {
        self.segments.side(line, spot)
    }

    fn by_slope(&self, a: u32, b: u32) -> Ordering {
        self.segments.by_slope(a, b)
    }
}
