//! Straight-line drawings without crossings.

mod grid;
mod relax;
mod springs;
mod triangulate;

use std::collections::HashSet;

use super::GraphError;
use crate::subdivision::Subdivision;
use crate::topology::{Attribute, HalfEdge, Map, Variant, WindowId};

/// A drawing of a map on one sphere, with `outer` as its unbounded window, on a grid of O(n) by
/// O(n) whole numbers. Every component lies inside its window. Linear time.
///
/// Ids are kept. Straight lines cannot show loops or parallel edges, so those are deleted, but for
/// one edge between each two vertices.
pub fn draw_on_grid<I: Variant>(
    map: &Map<I>,
    outer: WindowId,
) -> Result<Subdivision<I>, GraphError> {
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
    let is_repeated = |h: &HalfEdge<'_, I>| {
        let (a, b) = (h.vertex(), h.mnext().vertex());
        a == b || !seen.insert([a.min(b), a.max(b)])
    };
    map.edges().filter(is_repeated).try_for_each(|h| plane.unchecked().delete_edge(h.id()))?;
    let (triangulated, frame) = triangulate::framed(plane.map().clone(), outer)?;
    *plane.unchecked().placing().1 = grid::place(triangulated.at(frame));
    Ok(plane)
}

/// [`draw_on_grid`], made easier to read. Tutte's drawing replaces it wherever that proves free of
/// crossings; then vertices are moved by forces, never across an edge, until they are about 1
/// apart. The effort is limited to some seconds.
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
    let mut plane = draw_on_grid(map, outer)?;
    let disc = (map.vertex_count() >= 3)
        .then(|| triangulate::disc(plane.map().clone(), outer))
        .transpose()?;
    match disc.and_then(|(disc, outside)| springs::place(&disc, disc.at(outside))) {
        Some(points) => *plane.unchecked().placing().1 = points,
        None => relax::rescale(&mut plane),
    }
    relax::improve(&mut plane)?;
    Ok(plane)
}
