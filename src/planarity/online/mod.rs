//! The online embedder, on the decomposition of Di Battista and Tamassia, *On-Line Planarity
//! Testing* (1996).
//!
//! A graph falls apart at its cut vertices into blocks, and a block at its separating pairs into
//! skeletons: cycles, bonds of parallel edges, and rigid ones with one embedding up to a mirror.
//! All its embeddings are the ways to order blocks and bonds and to flip rigid skeletons. So an
//! edge fits if, in each rigid skeleton between its ends, the way in and the way out share a window.

mod blocks;
mod chains;
mod decomposition;
mod obstruction;
mod parting;
mod paths;
mod plan;
mod removal;
mod seams;
mod skeletons;
mod surgery;
mod windows;

use std::collections::HashMap;

use smallvec::SmallVec;

use super::embedding::{REMOVED, Rotations};
use super::graph::MOST_ELEMENTS;
use super::{Embedding, GraphError, Witness};
use blocks::Blocks;
pub use decomposition::{Block, Decomposition, Skeleton, SkeletonEdge};
pub use skeletons::Kind as SkeletonKind;

/// Removals leave dead skeletons behind. Once there are this many half-edges for each edge, or some
/// more in a small graph, everything is built anew.
const GARBAGE_PER_EDGE: usize = 60;
const GARBAGE_ALLOWANCE: usize = 10_000;

/// What an insertion did to the embedding, in order.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// The edge between these vertices joined two components.
    JoinComponents([usize; 2]),
    /// The blocks that met at these cut vertices were put side by side, and became one.
    JoinBlocks(Vec<usize>),
    /// The parts between these two vertices were put in another order.
    Reorder([usize; 2]),
    /// A part was turned over about two vertices.
    #[non_exhaustive]
    Flip {
        /// The two vertices.
        poles: [usize; 2],
        /// The other vertices of its skeleton. What hangs on pairs of those moves along unturned.
        vertices: Vec<usize>,
    },
    /// The edge between these vertices was drawn across a window that has both.
    SameWindow([usize; 2]),
}

/// The outcome of [`Embedder::insert`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Insertion {
    /// The edge is in.
    #[non_exhaustive]
    Added {
        /// Its number. Accepted edges count from 0, and a number is not used again.
        edge: usize,
        /// What was done for it.
        steps: Vec<Step>,
    },
    /// The graph would not be planar in any embedding. Nothing has changed.
    Rejected,
}

/// A planar graph that keeps an embedding while edges come and go.
///
/// ```
/// use panework::planarity::{Embedder, Insertion};
///
/// let mut embedder = Embedder::with_vertices(6)?;
/// let mut rejected = Vec::new();
/// for (house, well) in (0..3).flat_map(|house| (3..6).map(move |well| (house, well))) {
///     if embedder.insert(house, well)? == Insertion::Rejected {
///         rejected.push([house, well]);
///     }
/// }
/// assert_eq!(rejected, [[2, 5]]);
/// assert_eq!(embedder.witness(2, 5)?.unwrap().branch_vertices().len(), 6);
/// # Ok::<(), panework::planarity::GraphError>(())
/// ```
///
/// An edge costs amortized polylogarithmic time, whether it is accepted, refused or only asked for. To that comes finding a
/// window that two vertices share, which takes at most their degrees. Questions borrow mutably because they shorten later
/// searches.
#[derive(Clone, Debug, Default)]
pub struct Embedder {
    /// The ends of each edge, or `REMOVED`.
    edges: Vec<[u32; 2]>,
    /// The edges between two different vertices. `blocks` knows only the first.
    bundles: HashMap<[u32; 2], SmallVec<[u32; 2]>>,
    blocks: Blocks,
}

pub(super) fn ordered([a, b]: [u32; 2]) -> [u32; 2] {
    [a.min(b), a.max(b)]
}

impl Embedder {
    /// No vertices yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Isolated vertices, numbered from 0.
    pub fn with_vertices(count: usize) -> Result<Self, GraphError> {
        let mut embedder = Self::new();
        for _ in 0..count {
            embedder.add_vertex()?;
        }
        Ok(embedder)
    }

    /// Adds an isolated vertex, and returns its number.
    pub fn add_vertex(&mut self) -> Result<usize, GraphError> {
        if self.vertex_count() >= MOST_ELEMENTS {
            return Err(GraphError::TooLarge);
        }
        Ok(self.blocks.add_vertex() as usize)
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.blocks.vertex_count()
    }

    /// The number and the ends of every edge.
    pub fn edges(&self) -> impl Iterator<Item = (usize, [usize; 2])> {
        let live = self.edges.iter().enumerate().filter(|(_, ends)| **ends != REMOVED);
        live.map(|(edge, ends)| (edge, ends.map(|end| end as usize)))
    }

    fn checked(&self, a: usize, b: usize) -> Result<[u32; 2], GraphError> {
        (a.max(b) < self.vertex_count())
            .then_some([a as u32, b as u32])
            .ok_or(GraphError::NoSuchVertex(a.max(b)))
    }

    /// A loop, or an edge beside another, always fits.
    fn is_free(&self, ends: [u32; 2]) -> bool {
        ends[0] == ends[1] || self.bundles.contains_key(&ordered(ends))
    }

    /// Whether the graph would stay planar with an edge between `a` and `b`.
    pub fn fits(&mut self, a: usize, b: usize) -> Result<bool, GraphError> {
        let ends = self.checked(a, b)?;
        Ok(self.is_free(ends) || self.blocks.fits(ends))
    }

    /// Why an edge does not fit, or `None` if it does. The edge is part of the witness. Takes
    /// time in proportion to the component.
    pub fn witness(&mut self, a: usize, b: usize) -> Result<Option<Witness>, GraphError> {
        let ends = self.checked(a, b)?;
        let obstacle = if self.is_free(ends) { None } else { self.blocks.obstacle(ends) };
        Ok(obstacle.map(|obstacle| Witness::within(&self.blocks.obstruction(obstacle, ends))))
    }

    /// Adds an edge if the graph stays planar, changing the embedding where it must.
    pub fn insert(&mut self, a: usize, b: usize) -> Result<Insertion, GraphError> {
        let (ends, edge) = (self.checked(a, b)?, self.edges.len());
        if edge == MOST_ELEMENTS {
            return Err(GraphError::TooLarge);
        }
        let steps = if self.is_free(ends) {
            vec![Step::SameWindow([a, b])]
        } else {
            let Some(plan) = self.blocks.plan(ends) else { return Ok(Insertion::Rejected) };
            self.blocks.carry_out(plan, ends)?
        };
        self.edges.push(ends);
        if a != b {
            self.bundles.entry(ordered(ends)).or_default().push(edge as u32);
        }
        Ok(Insertion::Added { edge, steps })
    }

    /// Removes an edge, and returns its ends. That costs the degrees round its two windows, and the sizes of all but the
    /// largest of the skeletons, blocks or components that then fall apart.
    pub fn remove(&mut self, edge: usize) -> Result<[usize; 2], GraphError> {
        let own = self.edges.get_mut(edge).filter(|ends| **ends != REMOVED);
        let ends = std::mem::replace(own.ok_or(GraphError::NoSuchEdge(edge))?, REMOVED);
        if let Some(bundle) = self.bundles.get_mut(&ordered(ends)) {
            bundle.retain(|other| *other as usize != edge);
            if bundle.is_empty() {
                self.bundles.remove(&ordered(ends));
                self.blocks.remove(ends)?;
            }
        }
        if self.blocks.footprint()
            > GARBAGE_PER_EDGE * self.bundles.len() + self.vertex_count() + GARBAGE_ALLOWANCE
        {
            self.blocks = self.blocks.rebuilt()?;
        }
        Ok(ends.map(|end| end as usize))
    }

    /// The present embedding in the plane. Linear time.
    pub fn embedding(&self) -> Result<Embedding, GraphError> {
        self.read(true)
    }

    /// The present embedding with nothing decided at cut vertices: each has one origin for each
    /// of its blocks, and each block lies on a sphere of its own. Linear time.
    pub fn partial_embedding(&self) -> Result<Embedding, GraphError> {
        self.read(false)
    }

    fn read(&self, complete: bool) -> Result<Embedding, GraphError> {
        let mut rotations = Rotations::new(self.vertex_count(), self.edges.len(), complete);
        self.blocks.for_each_origin(|vertex, neighbours| {
            let dart = |&other: &u32| {
                let edge = self.bundles[&ordered([vertex, other])][0];
                2 * edge + u32::from(self.edges[edge as usize] != [vertex, other])
            };
            // Questions move the start of a rotation, which must not move where origins are joined.
            let mut darts: Vec<u32> = neighbours.iter().map(dart).collect();
            let least = (0..darts.len()).min_by_key(|&place| darts[place]).unwrap_or(0);
            darts.rotate_left(least);
            rotations.add_origin(vertex, &darts);
        });
        rotations.into_embedding(&self.edges)
    }
}
