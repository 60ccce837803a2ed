//! An abstract graph, and the questions that can be put to it.

use super::{Embedding, Witness, left_right};
use crate::geometry::GeometryError;
use crate::topology::{ConversionError, MapError};

/// With more vertices or edges than this, the maps of the embedder would run out of ids.
pub(super) const MOST_ELEMENTS: usize = 1 << 26;

/// Why a graph cannot be worked on.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum GraphError {
    /// There is no vertex with this number.
    #[error("there is no vertex {0}")]
    NoSuchVertex(usize),
    /// There is no edge with this number, or it was removed.
    #[error("there is no edge {0}")]
    NoSuchEdge(usize),
    /// A map to be drawn is not a graph on one sphere.
    #[error("the map is not a graph on one sphere")]
    NotPlane,
    /// There are more than 2²⁶ vertices or edges.
    #[error("the graph is too large")]
    TooLarge,
    /// An id is dead, or a map is full.
    #[error(transparent)]
    Map(#[from] MapError),
    /// A description of a map was refused.
    #[error(transparent)]
    Conversion(#[from] ConversionError),
    /// The points of a drawing were refused.
    #[error(transparent)]
    Geometry(#[from] GeometryError),
}

/// An undirected graph with no embedding yet.
///
/// ```
/// use panework::planarity::Graph;
///
/// let utilities = Graph::new(6, (0..9).map(|i| [i / 3, 3 + i % 3]))?;
/// assert!(!utilities.is_planar());
/// # Ok::<(), panework::planarity::GraphError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Graph {
    vertex_count: usize,
    pub(super) edges: Vec<[u32; 2]>,
}

impl Graph {
    /// The graph with these edges, on the vertices below `vertex_count`.
    pub fn new(
        vertex_count: usize,
        edges: impl IntoIterator<Item = [usize; 2]>,
    ) -> Result<Self, GraphError> {
        let checked = |ends: [usize; 2]| match ends[0].max(ends[1]) {
            vertex if vertex >= vertex_count => Err(GraphError::NoSuchVertex(vertex)),
            _ => Ok(ends.map(|end| end as u32)),
        };
        let edges: Vec<_> = edges.into_iter().map(checked).collect::<Result<_, _>>()?;
        (vertex_count.max(edges.len()) <= MOST_ELEMENTS)
            .then_some(Self { vertex_count, edges })
            .ok_or(GraphError::TooLarge)
    }

    /// Any graph of the `petgraph` crate, with its directions ignored. Vertices keep their indexes,
    /// and edges are in the order of its `edge_references`.
    #[cfg(feature = "petgraph")]
    pub fn from_petgraph<G>(graph: G) -> Result<Self, GraphError>
    where
        G: petgraph::visit::IntoEdgeReferences + petgraph::visit::NodeIndexable,
    {
        use petgraph::visit::EdgeRef;
        let ends = graph
            .edge_references()
            .map(|edge| [graph.to_index(edge.source()), graph.to_index(edge.target())]);
        Self::new(graph.node_bound(), ends)
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.vertex_count
    }

    /// The ends of every edge.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = [usize; 2]> {
        self.edges.iter().map(|ends| ends.map(|end| end as usize))
    }

    /// Whether the graph can be drawn without crossings. Linear time, but for sorting the edges at each vertex.
    pub fn is_planar(&self) -> bool {
        left_right::is_planar(self.vertex_count, &self.edges)
    }

    /// An embedding in the plane, if there is one, within the same bound. Parallel edges lie side by side, and
    /// loops are empty.
    pub fn embed(&self) -> Result<Option<Embedding>, GraphError> {
        let rotations = left_right::rotations(self.vertex_count, &self.edges);
        rotations.map(|rotations| rotations.into_embedding(&self.edges)).transpose()
    }

    /// A subdivided K5 or K3,3 among the edges, if the graph is not planar. It comes from the failed test, and its
    /// paths are then drawn tight. Near-linear time.
    pub fn witness(&self) -> Result<Option<Witness>, GraphError> {
        Witness::of_graph(self.vertex_count, &self.edges)
    }
}
