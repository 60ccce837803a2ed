//! Planarity: a test with certificates, an embedder that takes edges one at a time, and drawings.
//!
//! ```
//! use panework::planarity::Graph;
//!
//! let complete = |n| Graph::new(n, (0..n).flat_map(|a| (0..a).map(move |b| [a, b])));
//! let embedding = complete(4)?.embed()?.expect("K4 is planar");
//! assert_eq!(embedding.map().window_count(), 4);
//! assert_eq!(complete(5)?.witness()?.expect("K5 is not").edges().len(), 10);
//! # Ok::<(), panework::planarity::GraphError>(())
//! ```
//!
//! Vertices and edges are numbered from 0 in the order in which they are given. Loops, parallel
//! edges and isolated vertices are all allowed.

mod adjacency;
mod drawing;
mod embedding;
mod faces;
mod graph;
mod left_right;
mod online;
mod witness;

pub use drawing::{DualLayout, Layout, draw, draw_on_grid};
pub use embedding::Embedding;
pub use graph::{Graph, GraphError};
pub use online::{
    Block, Decomposition, Embedder, Insertion, Skeleton, SkeletonEdge, SkeletonKind, Step,
};
pub use witness::Witness;
