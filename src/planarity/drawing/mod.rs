//! Drawings without crossings.
//!
//! | Step | Files |
//! |---|---|
//! | choose an embedding of each component | `outermost`, `hanging` |
//! | find a first drawing of it | `tiles`, `springs`, or else `grid` |
//! | improve that | `relax`, with `mesh`, `wishes`, `solve` and `pattern` |
//! | turn the components, and pack them | `sheet`, `parts` |
//! | add loops and parallel edges, and read off the embedding | `curves`, `reading` |
//! | lay more over it | `detours`, `dual` |
//!
//! Floating point proposes, and the exact sweep of [`Subdivision::validate`] decides. Work is
//! counted and never timed, so a graph always gets the same drawing.

mod curves;
mod detours;
mod dual;
mod grid;
mod hanging;
mod layout;
mod mesh;
mod outermost;
mod parts;
mod pattern;
mod reading;
mod relax;
mod sheet;
mod solve;
mod springs;
mod tiles;
mod triangulate;
mod wishes;

use std::collections::HashSet;

pub use dual::DualLayout;
pub use layout::Layout;

use super::GraphError;
use crate::geometry::Point;
use crate::subdivision::Subdivision;
use crate::topology::{Attribute, HalfEdge, Map, MapError, Variant, WindowId};
use mesh::Mesh;

/// A drawing on the grid is all slivers, which take quadratic time to triangulate. So it is
/// improved only up to this many vertices.
const MOST_FROM_GRID: usize = 5000;

/// Tiles that come nearer to each other than this share of a side are about to overlap.
const LEAST_TILE_GAP: f64 = 0.4;

/// A drawing of a map on one sphere, with `outer` as its unbounded window, on a grid of O(n) by
/// O(n) whole numbers. Every component lies inside its window. Linear time.
///
/// Ids are kept. Straight lines cannot show loops or parallel edges, so those are deleted, but for
/// one edge between each two vertices.
pub fn draw_on_grid<I: Variant>(
    map: &Map<I>,
    outer: WindowId,
) -> Result<Subdivision<I>, GraphError> {
    let mut plane = simplified(map, outer)?;
    let (triangulated, frame) =
        triangulate::framed(plane.map().clone(), plane.outer_window().unwrap_or(outer))?;
    *plane.unchecked().placing().1 = grid::place(triangulated.at(frame));
    Ok(plane)
}

/// As [`draw_on_grid`], but easier to read: with even edges, wide angles, and about 1 between
/// vertices. The effort is limited to some seconds. If any embedding will do,
/// [`Graph::layout`](super::Graph::layout) does better, and keeps loops and parallel edges.
///
/// ```
/// use panework::planarity::{Graph, draw};
///
/// let embedding = Graph::new(4, [[0, 1], [1, 2], [2, 0], [2, 3]])?.embed()?.unwrap();
/// let drawing = draw(embedding.map(), embedding.outer_window().unwrap())?;
/// println!("vertex 3 is at {}", drawing.point(embedding.vertex(3).unwrap())?);
/// # Ok::<(), panework::planarity::GraphError>(())
/// ```
pub fn draw<I: Variant>(map: &Map<I>, outer: WindowId) -> Result<Subdivision<I>, GraphError> {
    let mut plane = simplified(map, outer)?;
    let mut compact: Map = plane.map().to_map();
    let numbers = compact.compact();
    let outer = numbers.get(plane.outer_window().unwrap_or(outer)).ok_or(GraphError::NotPlane)?;
    let whole = Plane { map: compact, outer };
    let points = match parts::place(&whole)? {
        Some(points) => points,
        None => whole.place(map.vertex_count())?,
    };
    for vertex in map.vertices() {
        if let Some(number) = numbers.get(vertex) {
            plane.unchecked().placing().1[vertex] = points[number.index()];
        }
    }
    Ok(plane)
}

/// A copy without loops and parallel edges, and with no points yet.
fn simplified<I: Variant>(map: &Map<I>, outer: WindowId) -> Result<Subdivision<I>, GraphError> {
    map.window_half_edge(outer)?;
    let summary = map.summary();
    let is_sphere = matches!(summary.surfaces()[..], [only] if only.genus() == 0);
    if map.validate().is_err() || !is_sphere || summary.origins != summary.vertices {
        return Err(GraphError::NotPlane);
    }
    let mut copy = map.clone();
    copy.stop_journal();
    let mut plane = Subdivision::from_parts(copy, Attribute::default(), Some(outer));
    let mut seen = HashSet::new();
    for h in map.edges() {
        let [a, b] = ends(h);
        if a == b || !seen.insert([a.min(b), a.max(b)]) {
            plane.unchecked().delete_edge(h.id())?;
        }
    }
    Ok(plane)
}

/// The numbers of the vertices that `h` leaves and reaches.
fn ends<I: Variant>(h: HalfEdge<'_, I>) -> [usize; 2] {
    [h.vertex().index(), h.mnext().vertex().index()]
}

/// A simple graph in the plane that has no points yet. No id of a vertex is dead, so points go in a list.
struct Plane {
    map: Map,
    outer: WindowId,
}

impl Plane {
    fn edges(&self) -> Vec<[usize; 2]> {
        self.map.edges().map(ends).collect()
    }

    fn is_drawn_by(&self, points: &[Point]) -> bool {
        Subdivision::from_map(self.map.clone(), |vertex| points[vertex.index()])
            .is_ok_and(|drawn| drawn.outer_window() == Some(self.outer))
    }

    /// A point for each vertex. It is one of the components of a graph of `crowd` vertices, which share the work.
    fn place(&self, crowd: usize) -> Result<Vec<Point>, GraphError> {
        let count = self.map.vertex_count();
        if count <= 2 {
            return Ok((0..count).map(|vertex| Point::new(vertex as f64, 0.0)).collect());
        }
        let share = count as f64 / crowd as f64;
        if let Some(points) = self.tiled()? {
            return Ok(points);
        }
        if let Some(start) = springs::place(self, &wishes::of_plane(self), share)?
            && let Some(points) = self.improved(start, share)?
        {
            return Ok(points);
        }
        let on_grid = self.on_grid()?;
        if count <= MOST_FROM_GRID
            && let Some(points) = self.improved(on_grid.clone(), share)?
        {
            return Ok(points);
        }
        Ok(on_grid)
    }

    fn tiled(&self) -> Result<Option<Vec<Point>>, GraphError> {
        let Some(points) = tiles::place(self) else { return Ok(None) };
        let edges = self.edges();
        let points = sheet::upright(&points, &edges, 1.0);
        if !self.is_drawn_by(&points) {
            return Ok(None);
        }
        let is_roomy = Mesh::new(&points, &edges)?.least_gap() >= LEAST_TILE_GAP;
        Ok(is_roomy.then_some(points))
    }

    /// `None` if `start` is no drawing, or is too crowded to stay one when it is turned.
    fn improved(&self, start: Vec<Point>, share: f64) -> Result<Option<Vec<Point>>, GraphError> {
        if !self.is_drawn_by(&start) {
            return Ok(None);
        }
        let edges = self.edges();
        let mut mesh = Mesh::new(&start, &edges)?;
        relax::improve(self, &mut mesh, share)?;
        let points = sheet::upright(mesh.vertex_points(), &edges, mesh.spacing());
        Ok(self.is_drawn_by(&points).then_some(points))
    }

    /// The drawing that never fails, brought to about the size of the others. Scaling by a power of two is exact.
    fn on_grid(&self) -> Result<Vec<Point>, MapError> {
        let (triangulated, frame) = triangulate::framed(self.map.clone(), self.outer)?;
        let whole = grid::place(triangulated.at(frame));
        let scale = (-(self.map.vertex_count() as f64).sqrt().log2().floor()).exp2();
        Ok(self.map.vertices().map(|vertex| whole[vertex] * scale).collect())
    }
}
