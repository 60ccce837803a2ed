//! The result.

use crate::geometry::Point;
use crate::subdivision::Subdivision;
use crate::topology::{MapError, VertexId};

/// What a vertex of a [`Tree`] is there for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A pin.
    Terminal,
    /// Three or four wires meet here.
    SteinerPoint,
    /// A wire turns here.
    Corner,
}

/// A rectilinear tree, as a subdivision with one window.
///
/// Every edge is level or upright, and has a length. Edges meet only at their ends, and every
/// pin is a vertex.
#[derive(Clone, Debug)]
pub struct Tree {
    /// The terminals are the first vertices.
    pub(super) plane: Subdivision,
    pub(super) terminal_count: usize,
    pub(super) length: f64,
    pub(super) spanning_length: f64,
    pub(super) lower_bound: f64,
    pub(super) is_optimal: bool,
}

impl Tree {
    /// The map with its points.
    pub fn subdivision(&self) -> &Subdivision {
        &self.plane
    }

    /// The ends of every edge.
    pub fn segments(&self) -> impl Iterator<Item = [Point; 2]> {
        self.plane.map().edges().map(|h| self.plane.segment(h))
    }

    /// What `vertex` is there for.
    pub fn role(&self, vertex: VertexId) -> Result<Role, MapError> {
        Ok(match self.plane.map().vertex_half_edge(vertex)?.origin().count() {
            _ if vertex.index() < self.terminal_count => Role::Terminal,
            2 => Role::Corner,
            _ => Role::SteinerPoint,
        })
    }

    /// The number of distinct pins.
    pub fn terminal_count(&self) -> usize {
        self.terminal_count
    }

    /// The length of all edges together.
    pub fn length(&self) -> f64 {
        self.length
    }

    /// The length of the minimum spanning tree, which has no Steiner points.
    pub fn spanning_length(&self) -> f64 {
        self.spanning_length
    }

    /// No tree through the pins is shorter. It is close only where the exact solver has run.
    pub fn lower_bound(&self) -> f64 {
        self.lower_bound
    }

    /// Whether the tree is proved to be a shortest one.
    pub fn is_optimal(&self) -> bool {
        self.is_optimal
    }
}
