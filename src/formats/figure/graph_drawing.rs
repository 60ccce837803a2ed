//! Drawings of graphs, on their way to a file.

use std::collections::HashSet;

use super::maps;
use crate::formats::error::FormatError;
use crate::formats::graph::{NamedGraph, Network};
use crate::formats::native::MapFile;
use crate::geometry::{Bounds, Point, Shape, Vector};
use crate::layer::{Feature, Value};
use crate::subdivision::Subdivision;
use crate::topology::{Raw, VertexId};

/// The gap between drawings on one sheet, where an edge is about 1 long.
const GAP: f64 = 1.5;

/// A graph with a point for each vertex, and edges to be marked.
#[derive(Clone, Debug)]
pub struct GraphDrawing<'a> {
    graph: &'a NamedGraph,
    plane: Subdivision,
    rejected: HashSet<[usize; 2]>,
    witness: HashSet<[usize; 2]>,
}

fn both_ways(edges: &[[usize; 2]]) -> HashSet<[usize; 2]> {
    edges.iter().flat_map(|&[a, b]| [[a, b], [b, a]]).collect()
}

impl<'a> GraphDrawing<'a> {
    /// `plane` is a drawing of an embedding of the graph, or of some of its edges.
    pub fn new(graph: &'a NamedGraph, plane: Subdivision) -> Self {
        Self { graph, plane, rejected: HashSet::new(), witness: HashSet::new() }
    }

    /// Marks the edges that the embedding lacks, and that may cross.
    #[must_use]
    pub fn with_rejected(self, edges: &[[usize; 2]]) -> Self {
        Self { rejected: both_ways(edges), ..self }
    }

    /// Marks the edges of a Kuratowski subgraph.
    #[must_use]
    pub fn with_witness(self, edges: &[[usize; 2]]) -> Self {
        Self { witness: both_ways(edges), ..self }
    }

    fn point(&self, vertex: usize) -> Point {
        self.plane.points()[VertexId::from_raw(vertex as u32)]
    }

    fn vertex_count(&self) -> usize {
        self.graph.graph().vertex_count()
    }

    pub(super) fn extremes(&self) -> [Point; 2] {
        Bounds::extremes((0..self.vertex_count()).map(|vertex| self.point(vertex)))
            .unwrap_or_default()
    }

    /// How far to move each drawing to lay them out in rows. A single one stays where it is.
    pub(super) fn shifts(drawings: &[Self]) -> Vec<Vector> {
        let sizes = drawings.iter().map(Self::extremes).map(|[min, max]| (max - min).max());
        let (pitch, columns) =
            (sizes.fold(0.0, f64::max) + GAP, (drawings.len() as f64).sqrt().ceil() as usize);
        let shift = |(i, drawing): (usize, &Self)| {
            let [min, max] = drawing.extremes();
            Point::new((i % columns) as f64, -((i / columns) as f64)) * pitch
                - nalgebra::center(&min, &max)
        };
        if drawings.len() == 1 {
            vec![Vector::zeros()]
        } else {
            drawings.iter().enumerate().map(shift).collect()
        }
    }

    /// Whether the plane has every edge.
    pub(super) fn is_whole(&self) -> bool {
        self.rejected.is_empty()
    }

    pub(super) fn map_file(&self) -> Result<MapFile, FormatError> {
        let mut file = maps::of_plane(&self.plane)?;
        for vertex in 0..self.vertex_count() {
            file.set_attribute(
                VertexId::from_raw(vertex as u32),
                "name",
                Value::Text(&self.graph.name(vertex)),
            )?;
        }
        Ok(file)
    }

    pub(super) fn network(&self) -> Network {
        let (vertices, edges) =
            (0..self.vertex_count(), self.graph.graph().edges().collect::<Vec<_>>());
        let flags = |marked: &HashSet<_>| edges.iter().map(|ends| marked.contains(ends)).collect();
        Network {
            vertex_count: vertices.len(),
            names: vertices.clone().map(|vertex| self.graph.name(vertex).into()).collect(),
            points: vertices.map(|vertex| self.point(vertex)).collect(),
            heights: Vec::new(),
            vertex_flags: Vec::new(),
            edge_flags: vec![
                ("rejected", flags(&self.rejected)),
                ("witness", flags(&self.witness)),
            ],
            edges,
        }
    }

    /// A line for each edge but the loops, and a point for each vertex.
    pub(super) fn features(
        &self,
        instance: usize,
        shift: Vector,
    ) -> impl Iterator<Item = Feature<'_>> + Send {
        let edges = self.graph.graph().edges().filter(|[a, b]| a != b).map(move |ends| {
            let (is_rejected, is_witness) =
                (self.rejected.contains(&ends), self.witness.contains(&ends));
            let mut feature = Feature::new(Shape::line(ends.map(|end| self.point(end) + shift)))
                .with([
                    ("instance", instance.into()),
                    ("source", self.graph.name(ends[0]).into()),
                    ("target", self.graph.name(ends[1]).into()),
                    ("rejected", is_rejected.into()),
                    ("witness", is_witness.into()),
                ]);
            (feature.is_dashed, feature.is_stressed) =
                (is_rejected, is_witness || (is_rejected && self.witness.is_empty()));
            feature
        });
        let vertices = (0..self.vertex_count()).map(move |vertex| {
            let name = self.graph.name(vertex);
            let mut feature = Feature::new(Shape::point(self.point(vertex) + shift))
                .with([("instance", instance.into()), ("name", name.clone().into())]);
            feature.label = Some(name);
            feature
        });
        edges.chain(vertices)
    }
}
