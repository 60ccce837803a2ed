//! A planar graph as a map on one sphere.

use crate::formats::error::{FormatError, listed};
use crate::formats::graph::NamedGraph;
use crate::formats::native::{MapFile, NAME};
use crate::layer::Value;
use crate::topology::VertexId;

fn not_planar(graph: &NamedGraph) -> FormatError {
    let error = FormatError::new("the graph is not planar, so it has no map on the sphere");
    let Ok(Some(witness)) = graph.graph().witness() else { return error };
    let branches = witness.branch_vertices();
    let kind = if branches.len() == 5 { "K5" } else { "K3,3" };
    let names = listed(branches.iter().map(|&vertex| graph.name(vertex)));
    error.followed_by(format_args!("it has a subdivided {kind} on the vertices {names}"))
}

impl MapFile {
    /// The graph as [`Graph::embed`](crate::planarity::Graph::embed) lays it on one sphere, with its
    /// loops and parallel edges. Each vertex has its `name`. Fails if the graph is not planar.
    pub fn of_graph(graph: &NamedGraph) -> Result<Self, FormatError> {
        let embedding = graph.graph().embed().map_err(FormatError::new)?;
        let map = embedding.ok_or_else(|| not_planar(graph))?.into_map();
        let vertices: Vec<VertexId> = map.vertices().collect();
        let mut file = Self::new(map);
        for vertex in vertices {
            file.set_attribute(vertex, NAME, Value::Text(&graph.name(vertex.index())))?;
        }
        Ok(file)
    }
}
