//! Drawings of graphs, on their way to a file.

use std::collections::HashSet;
use std::iter;

use serde_json::json;

use super::results::{columns, in_turn};
use super::{Figure, maps};
use crate::formats::error::FormatError;
use crate::formats::graph::{NamedGraph, Network};
use crate::formats::native::{MapFile, UNBOUNDED};
use crate::formats::picture::Page;
use crate::geometry::{Bounds, Point, Shape, Vector};
use crate::layer::{Feature, Features, Kind, Value};
use crate::planarity::{DualLayout, GraphError, Layout};
use crate::subdivision::Subdivision;
use crate::topology::{Raw, VertexId};

/// The gap between drawings on one sheet, where an edge is about 1 long.
const GAP: f64 = 1.5;

/// A graph with a point for each vertex, and edges to be marked.
#[derive(Clone, Debug)]
pub struct GraphDrawing<'a> {
    graph: &'a NamedGraph,
    body: Body,
    rejected: HashSet<[usize; 2]>,
    witness: HashSet<[usize; 2]>,
}

#[derive(Clone, Debug)]
enum Body {
    /// Every edge is the straight line between its ends.
    Straight(Box<Subdivision>),
    Laid(Box<Laid>),
}

#[derive(Clone, Debug)]
struct Laid {
    layout: Layout,
    /// For each edge of the graph.
    courses: Vec<Course>,
    dual: Option<DualLayout>,
}

#[derive(Clone, Debug)]
enum Course {
    /// That of the layout's edge with this number.
    Kept(usize),
    Detour(Vec<Point>),
}

fn both_ways(edges: &[[usize; 2]]) -> HashSet<[usize; 2]> {
    edges.iter().flat_map(|&[a, b]| [[a, b], [b, a]]).collect()
}

impl<'a> GraphDrawing<'a> {
    /// `plane` is a drawing of an embedding of the graph, or of some of its edges.
    pub fn new(graph: &'a NamedGraph, plane: Subdivision) -> Self {
        let body = Body::Straight(Box::new(plane));
        Self { graph, body, rejected: HashSet::new(), witness: HashSet::new() }
    }

    /// `layout` is that of the graph, or of some of its edges in their order. The others are marked
    /// as rejected, and get [detours](Layout::detours). Loops and parallel edges are kept.
    pub fn of_layout(graph: &'a NamedGraph, layout: Layout) -> Result<Self, GraphError> {
        let (embedding, count) = (layout.embedding(), graph.graph().vertex_count());
        if layout.points().len() != count {
            return Err(GraphError::NoSuchVertex(count.min(layout.points().len())));
        }
        let ends_of = |edge| {
            let h = embedding.map().at(embedding.half_edge(edge)?);
            Some([h, h.mnext()].map(|end| end.vertex().index()))
        };
        let (mut courses, mut kept, mut rejected) = (Vec::new(), 0, Vec::new());
        for ends in graph.graph().edges() {
            if ends_of(kept) == Some(ends) {
                courses.push(Course::Kept(kept));
                kept += 1;
            } else {
                courses.push(Course::Detour(Vec::new()));
                rejected.push(ends);
            }
        }
        if ends_of(kept).is_some() {
            return Err(GraphError::NoSuchEdge(kept));
        }
        let lacking = courses.iter_mut().filter(|course| matches!(course, Course::Detour(_)));
        for (course, line) in lacking.zip(layout.detours(&rejected)?) {
            *course = Course::Detour(line);
        }
        let body = Body::Laid(Box::new(Laid { layout, courses, dual: None }));
        Ok(Self { graph, body, rejected: both_ways(&rejected), witness: HashSet::new() })
    }

    /// Lays the [dual](Layout::dual) over a drawing [of a layout](GraphDrawing::of_layout). It is then
    /// shapes alone, and no longer one map or graph. Any other drawing is [refused](GraphError::NotPlane).
    pub fn with_dual(mut self) -> Result<Self, GraphError> {
        let Body::Laid(laid) = &mut self.body else { return Err(GraphError::NotPlane) };
        laid.dual = Some(laid.layout.dual()?);
        Ok(self)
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
        match &self.body {
            Body::Straight(plane) => plane.points()[VertexId::from_raw(vertex as u32)],
            Body::Laid(laid) => laid.layout.points()[vertex],
        }
    }

    /// `None` for a loop among straight lines.
    fn line(&self, edge: usize, [a, b]: [usize; 2]) -> Option<Vec<Point>> {
        let Body::Laid(laid) = &self.body else {
            return (a != b).then(|| vec![self.point(a), self.point(b)]);
        };
        match &laid.courses[edge] {
            Course::Kept(number) => laid.layout.line(*number),
            Course::Detour(line) => Some(line.clone()),
        }
    }

    fn dual(&self) -> Option<&DualLayout> {
        match &self.body {
            Body::Straight(_) => None,
            Body::Laid(laid) => laid.dual.as_ref(),
        }
    }

    /// For each edge that is not rejected, its ends and the edge of the dual that crosses it.
    fn dual_edges(&self) -> impl Iterator<Item = ([usize; 2], [usize; 2], &[Point])> + Send {
        let courses = match &self.body {
            Body::Straight(_) => &[][..],
            Body::Laid(laid) => &laid.courses,
        };
        self.graph.graph().edges().zip(courses).filter_map(|(ends, course)| {
            let (dual, &Course::Kept(number)) = (self.dual()?, course) else { return None };
            Some((ends, dual.edges()[number], dual.line(number)?))
        })
    }

    fn vertex_count(&self) -> usize {
        self.graph.graph().vertex_count()
    }

    fn extremes(&self) -> [Point; 2] {
        let edges = self.graph.graph().edges().enumerate();
        let lines = edges.filter_map(|(edge, ends)| self.line(edge, ends)).flatten();
        let dual_lines = self.dual_edges().flat_map(|(.., line)| line);
        let dual = self.dual().into_iter().flat_map(DualLayout::points).chain(dual_lines).copied();
        let vertices = (0..self.vertex_count()).map(|vertex| self.point(vertex));
        Bounds::extremes(vertices.chain(lines).chain(dual)).unwrap_or_default()
    }

    /// How far to move each drawing to lay them out in rows. A single one stays where it is.
    fn shifts(drawings: &[Self]) -> Vec<Vector> {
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
    fn is_whole(&self) -> bool {
        self.rejected.is_empty()
    }

    fn map_file(&self) -> Result<MapFile, FormatError> {
        let mut file = match &self.body {
            Body::Straight(plane) => maps::of_plane(plane)?,
            Body::Laid(laid) => map_of(&laid.layout)?,
        };
        for vertex in 0..self.vertex_count() {
            file.set_attribute(
                VertexId::from_raw(vertex as u32),
                "name",
                Value::Text(&self.graph.name(vertex)),
            )?;
        }
        Ok(file)
    }

    fn network(&self) -> Network {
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

    /// A line for each edge and a point for each vertex, and those of the dual between the two.
    fn features(&self, instance: usize, shift: Vector) -> impl Iterator<Item = Feature<'_>> + Send {
        let shifted = move |line: &[Point]| Shape::line(line.iter().map(|point| point + shift));
        let edges = self.graph.graph().edges().enumerate().filter_map(move |(edge, ends)| {
            let (is_rejected, is_witness) =
                (self.rejected.contains(&ends), self.witness.contains(&ends));
            let mut feature = Feature::new(shifted(&self.line(edge, ends)?)).with([
                ("instance", instance.into()),
                ("source", self.graph.name(ends[0]).into()),
                ("target", self.graph.name(ends[1]).into()),
                ("rejected", is_rejected.into()),
                ("witness", is_witness.into()),
            ]);
            feature.is_dashed = is_rejected;
            feature.is_stressed = is_witness || (is_rejected && self.witness.is_empty());
            Some(feature)
        });
        let dual_edges = self.dual_edges().map(move |(ends, [right, left], line)| {
            Feature::new(shifted(line)).with([
                ("source", self.graph.name(ends[0]).into()),
                ("target", self.graph.name(ends[1]).into()),
                ("right", right.into()),
                ("left", left.into()),
            ])
        });
        let faces = self.dual().into_iter().flat_map(DualLayout::points).enumerate();
        let faces = faces.map(move |(face, point)| {
            Feature::new(Shape::point(point + shift)).with([("face", face.into())])
        });
        let dual = dual_edges.chain(faces).map(move |feature| Feature {
            is_dual: true,
            ..feature.with([("instance", instance.into()), ("dual", true.into())])
        });
        let vertices = (0..self.vertex_count()).map(move |vertex| {
            let name = self.graph.name(vertex);
            let mut feature = Feature::new(Shape::point(self.point(vertex) + shift))
                .with([("instance", instance.into()), ("name", name.clone().into())]);
            feature.label = Some(name);
            feature
        });
        edges.chain(dual).chain(vertices)
    }
}

/// The whole embedding with the positions of its vertices. An edge that is not straight has its `bends`.
fn map_of(layout: &Layout) -> Result<MapFile, FormatError> {
    let map = layout.embedding().map();
    let mut file = MapFile::new(map.clone());
    for (vertex, point) in map.vertices().zip(layout.points()) {
        file.set_position(vertex, [point.x, point.y, 0.0])?;
    }
    for (number, h) in map.edges().enumerate() {
        if let Some([_, bends @ .., _]) = layout.line(number).as_deref()
            && !bends.is_empty()
        {
            let bends = json!(Vec::from_iter(bends.iter().map(|bend| [bend.x, bend.y])));
            file.set_attribute(h.whole(), "bends", Value::Json(&bends.to_string()))?;
        }
    }
    maps::marked(file, UNBOUNDED, layout.embedding().outer_window())
}

impl<'a> Figure<'a> {
    /// A line for each edge, with `source`, `target`, `rejected` and `witness`, and a point for
    /// each vertex, with `name`. Several graphs are laid out in rows, and told apart by `instance`.
    ///
    /// The features of a dual have `dual`. A point has the number of its `face`. A line has the
    /// `source` and `target` of the edge that it crosses, and the faces on the `right` and `left` of that.
    pub fn of_graphs(drawings: &'a [GraphDrawing<'a>]) -> Self {
        let placed = drawings.iter().zip(GraphDrawing::shifts(drawings));
        let corners =
            placed.clone().flat_map(|(drawing, shift)| drawing.extremes().map(|p| p + shift));
        let view = Bounds::around(corners);
        // Vertices are about 1 apart, and their dots should be half of that across.
        let page = move || Page::new(view, (view.size().max() / 2.0).powi(2) as usize);
        let has_dual = drawings.iter().any(|drawing| drawing.dual().is_some());
        let usual = [
            ("instance", Kind::Integer),
            ("name", Kind::Text),
            ("source", Kind::Text),
            ("target", Kind::Text),
            ("rejected", Kind::Boolean),
            ("witness", Kind::Boolean),
        ];
        let of_dual = [
            ("dual", Kind::Boolean),
            ("face", Kind::Integer),
            ("right", Kind::Integer),
            ("left", Kind::Integer),
        ];
        let features = Features {
            columns: columns(usual.into_iter().chain(of_dual.into_iter().filter(|_| has_dual))),
            ..in_turn(move || {
                (1..).zip(placed.clone()).flat_map(|(i, (drawing, by))| drawing.features(i, by))
            })
        };
        let mut figure = Self::new(features, iter::empty(), page);
        if !has_dual {
            let only = drawings.first().filter(|only| drawings.len() == 1 && only.is_whole());
            figure.networks =
                Some(Box::new(|| drawings.iter().map(GraphDrawing::network).collect()));
            figure.map = only.map(|only| Box::new(|| only.map_file()) as _);
        }
        figure
    }
}
