//! A drawing of a whole graph, in an embedding that is chosen for it.

use std::collections::HashSet;
use std::ops::Range;

use super::curves::Curves;
use super::mesh::Mesh;
use super::{Plane, outermost, reading, sheet};
use crate::geometry::{Point, ring};
use crate::planarity::{Embedding, Graph, GraphError};
use crate::sets::DisjointSets;
use crate::subdivision::Subdivision;
use crate::topology::{HalfEdge, HalfEdgeId, Map, Raw, VertexId};

/// The sizes at which loops and parallel edges are tried, until they cross nothing.
const CURVE_SIZES: [f64; 6] = [1.0, 0.7, 0.4, 0.1, 1e-2, 1e-4];

/// A drawing of a planar graph in which no two edges cross, with the embedding that it shows.
///
/// Vertices are about 1 apart, and components lie side by side. Edges are straight, but for loops
/// and parallel edges.
///
/// ```
/// use panework::planarity::Graph;
///
/// let square_with_a_loop = Graph::new(4, [[0, 1], [1, 2], [2, 3], [3, 0], [3, 3]])?;
/// let layout = square_with_a_loop.layout()?.expect("it is planar");
/// assert_eq!((layout.points()[1] - layout.points()[0]).norm(), 1.0);
/// assert!(layout.line(4).unwrap().len() > 3);
/// assert_eq!(layout.embedding().faces().len(), 3);
/// # Ok::<(), panework::planarity::GraphError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Layout {
    embedding: Embedding,
    /// Those of the vertices, and then the bends.
    points: Vec<Point>,
    /// With a vertex at each of the points, and so with the edges in straight pieces.
    plane: Subdivision,
    /// For each edge, the numbers of its pieces.
    pieces: Vec<Range<usize>>,
}

impl Graph {
    /// A drawing that is easy to read, if the graph is planar. The effort of improving it is limited
    /// to some seconds, and the same graph always gets the same drawing.
    pub fn layout(&self) -> Result<Option<Layout>, GraphError> {
        self.layout_with_outer(&[])
    }

    /// As [`Graph::layout`], with all these vertices on the outer face. If they are a cycle, in this
    /// order, then all else of their component lies inside it. `None` if no embedding has them on one face.
    pub fn layout_with_outer(&self, outer: &[usize]) -> Result<Option<Layout>, GraphError> {
        if let Some(&vertex) = outer.iter().find(|&&vertex| vertex >= self.vertex_count()) {
            return Err(GraphError::NoSuchVertex(vertex));
        }
        let mut seen = HashSet::new();
        let outer: Vec<usize> = outer.iter().copied().filter(|&it| seen.insert(it)).collect();
        let components = components(self, &outer);
        let mut planes = Vec::new();
        for component in components.iter().filter(|it| !it.edges.is_empty()) {
            let graph = Graph::new(component.vertices.len(), component.edges.iter().copied())?;
            let Some(plane) = outermost::embed(&graph, &component.outer)? else { return Ok(None) };
            planes.push(plane);
        }

        // What is crowded to the limit of `f64` may have no room for curves. The grid has.
        for is_on_grid in [false, true] {
            let place = |plane: &Plane| {
                if is_on_grid { Ok(plane.on_grid()?) } else { plane.place(self.vertex_count()) }
            };
            let mut drawings = planes.iter().map(place).collect::<Result<Vec<_>, _>>()?;
            drawings.resize(components.len(), vec![Point::origin()]);
            sheet::pack(&mut drawings);
            let mut points = vec![Point::origin(); self.vertex_count()];
            for (component, drawing) in components.iter().zip(drawings) {
                for (&vertex, point) in component.vertices.iter().zip(drawing) {
                    points[vertex] = point;
                }
            }
            if let Some(layout) = Layout::at(self, &points, &outer)? {
                return Ok(Some(layout));
            }
        }
        Err(GraphError::TooLarge)
    }
}

/// A connected component without its loops and parallel edges, numbered by itself.
#[derive(Default)]
struct Component {
    /// Their numbers in the whole graph.
    vertices: Vec<usize>,
    edges: Vec<[usize; 2]>,
    outer: Vec<usize>,
}

/// One edge between each two neighbours.
fn simple_edges(graph: &Graph) -> Vec<[usize; 2]> {
    let mut seen = HashSet::new();
    graph.edges().filter(|&[a, b]| a != b && seen.insert([a.min(b), a.max(b)])).collect()
}

/// The largest first, so those of one vertex last.
fn components(graph: &Graph, outer: &[usize]) -> Vec<Component> {
    let (count, edges) = (graph.vertex_count(), simple_edges(graph));
    let mut sets = DisjointSets::new(count);
    for &[a, b] in &edges {
        sets.unite(a as u32, b as u32);
    }
    let mut components = Vec::<Component>::new();
    let (mut of_set, mut owners, mut numbers) = (vec![None; count], Vec::new(), Vec::new());
    for vertex in 0..count {
        let owner = *of_set[sets.find(vertex as u32) as usize].get_or_insert(components.len());
        if owner == components.len() {
            components.push(Component::default());
        }
        owners.push(owner);
        numbers.push(components[owner].vertices.len());
        components[owner].vertices.push(vertex);
    }
    for [a, b] in edges {
        components[owners[a]].edges.push([numbers[a], numbers[b]]);
    }
    for &vertex in outer {
        components[owners[vertex]].outer.push(numbers[vertex]);
    }
    components.sort_by_key(|component| std::cmp::Reverse(component.vertices.len()));
    components
}

impl Layout {
    /// The layout with the vertices at `points`, if that has no crossing. Loops keep inside `outer`,
    /// if that is a cycle.
    pub(crate) fn at(
        graph: &Graph,
        points: &[Point],
        outer: &[usize],
    ) -> Result<Option<Self>, GraphError> {
        let (edges, simple) = (Vec::from_iter(graph.edges()), simple_edges(graph));
        if simple.len() == edges.len() {
            return Self::with_bends(points, &edges, &vec![Vec::new(); edges.len()]);
        }
        let mut barred = HashSet::new();
        if outermost::is_cycle(graph, outer) {
            let is_clockwise =
                ring::area(&Vec::from_iter(outer.iter().map(|&it| points[it]))) < 0.0;
            barred.extend(
                outermost::sides(outer).map(|[a, b]| if is_clockwise { [b, a] } else { [a, b] }),
            );
        }
        let curves = Curves::new(Mesh::new(points, &simple)?, &edges, &barred);
        for size in CURVE_SIZES {
            if let Some(layout) = Self::with_bends(points, &edges, &curves.bends(size))? {
                return Ok(Some(layout));
            }
        }
        Ok(None)
    }

    fn with_bends(
        vertices: &[Point],
        edges: &[[usize; 2]],
        bends: &[Vec<Point>],
    ) -> Result<Option<Self>, GraphError> {
        let (mut points, mut straight, mut pieces) = (vertices.to_vec(), Vec::new(), Vec::new());
        for (&[mut from, to], bends) in edges.iter().zip(bends) {
            let first = straight.len();
            for &bend in bends {
                straight.push([from, points.len()]);
                from = points.len();
                points.push(bend);
            }
            straight.push([from, to]);
            pieces.push(first..straight.len());
        }
        let Some(plane) = reading::plane_of(&points, &straight)? else { return Ok(None) };
        let embedding = without_bends(&plane, vertices.len(), &pieces)?;
        Ok(Some(Self { embedding, points, plane, pieces }))
    }

    /// The embedding that is drawn, with all loops and parallel edges.
    pub fn embedding(&self) -> &Embedding {
        &self.embedding
    }

    /// Where each vertex is.
    pub fn points(&self) -> &[Point] {
        &self.points[..self.embedding.map().vertex_count()]
    }

    /// The course of an edge of the graph: its first end, its bends if it has any, and its second end.
    pub fn line(&self, edge: usize) -> Option<Vec<Point>> {
        let pieces = self.pieces.get(edge)?.clone();
        let start = self.plane.start(self.piece(pieces.start));
        let ends = pieces.map(|piece| self.plane.start(self.piece(piece).mnext()));
        Some([start].into_iter().chain(ends).collect())
    }

    /// The drawing with a vertex at each bend. Those of the graph come first.
    pub(crate) fn plane(&self) -> &Subdivision {
        &self.plane
    }

    /// For each edge, the piece in its middle.
    pub(super) fn middles(&self) -> impl Iterator<Item = HalfEdge<'_>> {
        self.pieces.iter().map(|pieces| self.piece(pieces.start + pieces.len() / 2))
    }

    fn piece(&self, piece: usize) -> HalfEdge<'_> {
        self.plane.map().at(HalfEdgeId::from_raw(2 * piece as u32))
    }
}

/// The embedding of the graph on the first `count` vertices of `plane`, whose edges have these `pieces`.
fn without_bends(
    plane: &Subdivision,
    count: usize,
    pieces: &[Range<usize>],
) -> Result<Embedding, GraphError> {
    let mut darts = vec![0; plane.map().half_edge_count()];
    for (edge, pieces) in pieces.iter().enumerate() {
        darts[2 * pieces.start] = 2 * edge;
        darts[2 * pieces.end - 1] = 2 * edge + 1;
    }
    let dart = |h: HalfEdge<'_>| darts[h.id().index()];
    let spokes = |vertex: usize| plane.spokes(VertexId::from_raw(vertex as u32));
    let origins: Vec<Vec<usize>> =
        (0..count).map(|vertex| spokes(vertex).map(dart).collect()).collect();
    let mut map = Map::from_rotation_system(&origins)?;
    let mut outside = Vec::new();
    for (vertex, origin) in origins.iter().enumerate() {
        if origin.is_empty() {
            outside.push(reading::lone(&map, vertex)?);
        }
        let outward = spokes(vertex).filter(|&h| plane.is_outer(h));
        outside.extend(outward.map(|h| HalfEdgeId::from_raw(dart(h) as u32)));
    }
    let outer = reading::gather(&mut map, &outside)?;
    Ok(Embedding::of_map(map, 2 * pieces.len(), outer))
}
