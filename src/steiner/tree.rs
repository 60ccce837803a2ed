//! The result.

use super::branches::{Branches, parents_of};
use super::net::place_of;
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
    /// The pins as they were given.
    pub(super) rows: Vec<Point>,
    /// Whether it matters which way a wire bends, as it does among obstacles.
    pub(super) keeps_corners: bool,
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

    /// The length of the minimum spanning tree, which has no Steiner points and heeds no obstacles.
    pub fn spanning_length(&self) -> f64 {
        self.spanning_length
    }

    /// No tree through the pins is shorter. For a large net it is close only [on request](super::Solver::with_close_bound).
    pub fn lower_bound(&self) -> f64 {
        self.lower_bound
    }

    /// Whether the tree is proved to be a shortest one.
    pub fn is_optimal(&self) -> bool {
        self.lower_bound >= self.length
    }

    /// The same tree as it hangs from the first pin, with the pins in the order in which they were given.
    pub fn branches(&self) -> Branches {
        let tree = self.branches_with_corners();
        if self.keeps_corners { tree } else { tree.without_corners() }
    }

    pub(super) fn branches_with_corners(&self) -> Branches {
        let (count, vertices) = (self.rows.len(), Vec::from_iter(self.plane.vertex_points()));
        // Each pin is a leaf of its own, on the vertex at its place.
        let vertex_of =
            |row: Point| (count + place_of(row, &vertices[..self.terminal_count])) as u32;
        let leaves = (0..).zip(&self.rows).map(|(number, &row)| [number, vertex_of(row)]);
        let wires = self
            .plane
            .map()
            .edges()
            .map(|h| [h, h.mnext()].map(|end| (count + end.vertex().index()) as u32));
        let parents = parents_of(count + vertices.len(), leaves.chain(wires));
        let tree = Branches::of_parents(&[&self.rows[..], &vertices].concat(), &parents, count);
        Branches { length: self.length, lower_bound: self.lower_bound, ..tree }
    }
}
