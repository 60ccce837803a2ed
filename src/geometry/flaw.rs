//! Why a map with points is not a subdivision.

use crate::topology::{EdgeId, Element, VertexId, Violation};

/// What [`Subdivision::validate`](crate::subdivision::Subdivision::validate) has found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Flaw {
    /// The map is not a graph.
    #[error(transparent)]
    Topology(#[from] Violation),
    /// The vertex has several origins, which the plane has no room for.
    #[error("{0} is pinched")]
    Pinched(VertexId),
    /// A coordinate is not a number, or is neither 0 nor from 1e-100 to 1e60 in magnitude.
    #[error("a coordinate of {0} is out of range")]
    OutOfRange(VertexId),
    /// Both ends of the edge are one vertex.
    #[error("{0} is a loop")]
    Loop(EdgeId),
    /// Two vertices or edges have a point in common that is not an end of both.
    #[error("{0} meets {1}")]
    Meeting(Element, Element),
    /// The origin of the vertex does not list its edges counter-clockwise.
    #[error("the edges of {0} are out of order")]
    WrongOrder(VertexId),
    /// A corner of the vertex is not in the window that lies there.
    #[error("a corner of {0} is in the wrong window")]
    WrongWindow(VertexId),
    /// Areas that edges keep apart are one window.
    #[error("there are {found} windows, but the edges make {needed}")]
    #[non_exhaustive]
    WindowCount {
        /// In the map.
        found: usize,
        /// By Euler's formula.
        needed: usize,
    },
    /// In a triangulation, a window at this edge is no triangle, or the hull has a dent.
    #[error("{0} is not an edge of a triangulation of the hull")]
    NotTriangulated(EdgeId),
    /// In a triangulation, the circle of a triangle at this free edge holds the far corner of the other.
    #[error("{0} is not Delaunay")]
    NotDelaunay(EdgeId),
}
