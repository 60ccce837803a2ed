//! Reading an embedding off a drawing. Edge k has the darts 2k, from its first end, and 2k + 1.

use crate::geometry::{Point, is_drawable, orientation, ring};
use crate::planarity::GraphError;
use crate::sets::DisjointSets;
use crate::subdivision::Subdivision;
use crate::topology::{HalfEdgeId, Map, MapError, Raw, VertexId, WindowId};

/// Makes one window of those of these half-edges, and returns it.
pub fn gather(map: &mut Map, panes: &[HalfEdgeId]) -> Result<Option<WindowId>, MapError> {
    let Some(&first) = panes.first() else { return Ok(None) };
    let window = map.window(first)?;
    for &pane in panes {
        map.move_pane(pane, window)?;
    }
    Ok(Some(window))
}

/// The half-edge of a vertex that has no edges.
pub fn lone(map: &Map, vertex: usize) -> Result<HalfEdgeId, MapError> {
    Ok(map.vertex_half_edge(VertexId::from_raw(vertex as u32))?.id())
}

/// The subdivision of straight edges between points. `None` if they meet, or one component is inside another.
pub fn plane_of(points: &[Point], edges: &[[usize; 2]]) -> Result<Option<Subdivision>, GraphError> {
    let has_length = |&[a, b]: &[usize; 2]| points[a] != points[b];
    if !points.iter().copied().all(is_drawable) || !edges.iter().all(has_length) {
        return Ok(None);
    }
    let tails = edges.as_flattened();
    let mut origins = vec![Vec::new(); points.len()];
    for (dart, &tail) in tails.iter().enumerate() {
        origins[tail].push(dart);
    }
    for (origin, &here) in origins.iter_mut().zip(points) {
        // Counter-clockwise from straight down.
        origin.sort_by(|&first, &second| {
            let [a, b] = [first, second].map(|dart| points[tails[dart ^ 1]]);
            let by_half = ring::precedes(a, here).cmp(&ring::precedes(b, here));
            by_half.then_with(|| orientation(here, b, a))
        });
    }
    let mut map = Map::from_rotation_system(&origins)?;

    // At the leftmost vertex of a component, the outside is on the right of the first dart.
    let mut components = DisjointSets::new(points.len());
    for &[a, b] in edges {
        components.unite(a as u32, b as u32);
    }
    let mut leftmost: Vec<Option<usize>> = vec![None; points.len()];
    for (vertex, &point) in points.iter().enumerate() {
        let best = &mut leftmost[components.find(vertex as u32) as usize];
        if best.is_none_or(|best| ring::precedes(point, points[best])) {
            *best = Some(vertex);
        }
    }
    let mut outside = Vec::new();
    for vertex in leftmost.into_iter().flatten() {
        outside.push(match origins[vertex].first() {
            Some(&dart) => HalfEdgeId::from_raw(dart as u32),
            None => lone(&map, vertex)?,
        });
    }
    gather(&mut map, &outside)?;
    Ok(Subdivision::from_map(map, |vertex| points[vertex.index()]).ok())
}
