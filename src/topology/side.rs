//! The two ways to read one map. Every dual pair of operators is written once, over a [`Side`].

use std::fmt::Debug;

use super::links::Column;
use super::{Id, VertexId, WindowId};

/// Which stored column plays the part of O. Not exported, so it also seals [`Side`].
pub trait Reading {
    const ORIGINS: Column;
}

/// [`Primal`] or [`Dual`].
///
/// An element keeps its id on both sides: the vertices of the dual are named by [`WindowId`]s,
/// so one [`Attribute`](super::Attribute) serves both.
pub trait Side: Reading + Copy + Debug + Send + Sync + 'static {
    /// The id of a vertex on this side.
    type Vertex: Id;
    /// The id of a window on this side.
    type Window: Id;
    /// The other side.
    type Other: Side<Vertex = Self::Window, Window = Self::Vertex, Other = Self>;
}

/// A map as it was built.
#[derive(Clone, Copy, Debug)]
pub enum Primal {}

/// A map with origins and panes, and vertices and windows, exchanged.
#[derive(Clone, Copy, Debug)]
pub enum Dual {}

impl Reading for Primal {
    const ORIGINS: Column = Column::O;
}

impl Reading for Dual {
    const ORIGINS: Column = Column::P;
}

impl Side for Primal {
    type Vertex = VertexId;
    type Window = WindowId;
    type Other = Dual;
}

impl Side for Dual {
    type Vertex = WindowId;
    type Window = VertexId;
    type Other = Primal;
}
