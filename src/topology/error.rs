//! Why an operator refused.

use super::{Element, HalfEdgeId, Violation};

/// A dead id or a broken precondition. The map is as it was before the call.
///
/// Elements are named by their ids, so a vertex of the dual is reported as a window.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MapError {
    /// The element was removed, or the id is of another map.
    #[error("{0} is not in the map")]
    Dead(Element),
    /// Two half-edges had to be in one vertex, or in one window.
    #[error("{0} is not in {2}, where {1} is")]
    Apart(HalfEdgeId, HalfEdgeId, Element),
    /// Two half-edges had to be in different vertices, or in different windows.
    #[error("{0} and {1} are both in {2} already")]
    Together(HalfEdgeId, HalfEdgeId, Element),
    /// The only origin of a vertex, or the only pane of a window, cannot be split off.
    #[error("the cycle of {0} is all there is of {1}")]
    OnlyCycle(HalfEdgeId, Element),
    /// The half-edge is linked to others, or shares its vertex or window with them.
    #[error("{0} is not alone")]
    NotAlone(HalfEdgeId),
    /// The half-edge is an isolated vertex, or one of more than two sides of an edge.
    #[error("{0} is not one half of an edge")]
    NotAnEdge(HalfEdgeId),
    /// An end of the edge has no other edge to slide along, or would slide onto the edge itself.
    #[error("the edge of {0} cannot be flipped")]
    NotFlippable(HalfEdgeId),
    /// The pane is not three whole edges long.
    #[error("the pane of {0} is not a triangle")]
    NotATriangle(HalfEdgeId),
    /// The origin is not three edges with three triangles between them, each a window by itself.
    #[error("{0} does not leave the centre of a starred triangle")]
    NotAStar(HalfEdgeId),
    /// Two quarter-edges turn opposite ways on different cycles of one vertex or window. Mirror
    /// one; or to turn its cycle over, split that off and merge it again by its mirror.
    #[error("{0} and {1} turn opposite ways")]
    Opposed(HalfEdgeId, HalfEdgeId),
    /// The map had to be a graph.
    #[error(transparent)]
    Invalid(#[from] Violation),
    /// The map had to be in one piece, and not empty; for an isomorphism, by its edges alone.
    #[error("the graph of the map is not connected")]
    NotConnected,
    /// The map had to lie on a surface, without pinched vertices.
    #[error("{0} is pinched")]
    Singular(Element),
    /// The checkpoint is of another map, or was rolled back, or the journal has started anew.
    #[error("the checkpoint is not in the journal")]
    StaleCheckpoint,
    /// The operation is of the other kind of map, or an id that it issues is in use.
    #[error("the operation does not fit this map")]
    ForeignOperation,
    /// All 2³¹ − 1 ids of one kind are used. [`Map::compact`](super::Map::compact) frees the dead.
    #[error("the map has run out of ids")]
    Full,
}
