//! The vertices and edges of a result, for the formats that hold graphs.

use std::borrow::Cow;

use crate::geometry::Point;
use crate::subdivision::Subdivision;
use crate::topology::{Attribute, HalfEdge, Map, Variant};

/// A yes or no for each vertex, or for each edge.
pub type Flags = (&'static str, Vec<bool>);

#[derive(Clone, Debug, Default)]
pub struct Network {
    pub vertex_count: usize,
    /// Empty if the vertices are just numbered.
    pub names: Vec<String>,
    /// Empty if they have no places.
    pub points: Vec<Point>,
    /// Empty if they have none.
    pub heights: Vec<f64>,
    pub edges: Vec<[usize; 2]>,
    pub vertex_flags: Vec<Flags>,
    pub edge_flags: Vec<Flags>,
}

impl Network {
    /// All vertices in order, and the edges that are `kept`.
    pub fn of_map<I: Variant>(map: &Map<I>, kept: impl Fn(HalfEdge<'_, I>) -> bool) -> Self {
        let mut numbers = Attribute::new(0);
        for (number, vertex) in map.vertices().enumerate() {
            numbers[vertex] = number;
        }
        let ends = |h: HalfEdge<'_, I>| [h, h.mnext()].map(|end| numbers[end.vertex()]);
        let edges = map.edges().filter(|&h| kept(h)).map(ends).collect();
        Self { vertex_count: map.vertex_count(), edges, ..Self::default() }
    }

    pub fn of_plane<I: Variant>(
        plane: &Subdivision<I>,
        kept: impl Fn(HalfEdge<'_, I>) -> bool,
    ) -> Self {
        Self { points: plane.vertex_points().collect(), ..Self::of_map(plane.map(), kept) }
    }

    pub fn name(&self, vertex: usize) -> Cow<'_, str> {
        self.names.get(vertex).map_or_else(|| (vertex + 1).to_string().into(), Into::into)
    }
}
