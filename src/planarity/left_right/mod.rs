//! The left-right planarity test of de Fraysseix and Rosenstiehl, after Brandes, *The Left-Right Planarity
//! Test* (2009).
//!
//! A depth-first search turns every edge into a tree arc or a back arc. The graph is planar if the back arcs can be
//! put left and right of the tree so that those which would cross are on opposite sides.
//!
//! Brandes searches once to sort the arcs of each node, and again to test. But the constraints within a subtree
//! depend on nothing outside it, so here each node is tested as the first search leaves it. Arcs and nodes are
//! numbered in that order, which keeps all later work near in memory, however the graph was numbered.

mod conflict;
mod embed;
mod search;
mod sides;

use super::adjacency::Adjacency;
use super::embedding::Rotations;
use search::Search;

const NONE: u32 = u32::MAX;

/// An edge, directed by the search.
#[derive(Clone, Copy, Debug)]
struct Arc {
    dart: u32,
    /// The node that a tree arc leads to, or the height that a back arc returns to.
    target: u32,
    /// Its side is that of this arc, or the other if it is `flipped`. Without one, it is the right.
    reference: u32,
    flipped: bool,
    is_in_tree: bool,
}

/// The nodes that the search has left, with their arcs. Loops and all but one of parallel edges have none.
#[derive(Debug, Default)]
struct Palm {
    /// Node by node, and in each from the one that returns lowest.
    arcs: Vec<Arc>,
    /// Where those of each node start, and where the last end.
    starts: Vec<u32>,
    roots: Vec<u32>,
}

impl Palm {
    #[inline]
    fn arcs_of(&self, node: u32) -> std::ops::Range<u32> {
        self.starts[node as usize]..self.starts[node as usize + 1]
    }

    fn node_count(&self) -> u32 {
        self.starts.len() as u32 - 1
    }
}

pub fn is_planar(vertices: usize, edges: &[[u32; 2]]) -> bool {
    Search::new(&Adjacency::new(vertices, edges)).run().is_ok()
}

pub fn rotations(vertices: usize, edges: &[[u32; 2]]) -> Option<Rotations> {
    let adjacency = Adjacency::new(vertices, edges);
    let mut search = Search::new(&adjacency);
    search.run().ok()?;
    let (palm, scratch) = search.finish();
    Some(palm.embed(edges, Rotations::within(adjacency.into_table(), vertices), scratch))
}

/// If the graph is not planar, the edges on which the test has failed: some back arcs, and the tree that leads to them.
/// They are not planar by themselves.
pub fn conflict(adjacency: &Adjacency) -> Option<Vec<u32>> {
    let mut search = Search::new(adjacency);
    search.sides.keep_reasons();
    search.run().err()?;
    let mut edges = conflict::edges(&search.sides.palm, search.sides.reasons());
    edges.extend(search.way_down().map(|dart| dart / 2));
    Some(edges)
}
