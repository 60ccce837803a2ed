//! Reading an embedding off a drawing. Edge k has the darts 2k, from its first end, and 2k + 1.

use crate::geometry::{Point, is_drawable, orientation, ring};
use crate::planarity::GraphError;
use crate::sets::DisjointSets;
use crate::subdivision::Subdivision;
use crate::topology::tables::Table;
use crate::topology::{HalfEdgeId, Map, MapError, Raw, VertexId, WindowId};

/// The map with these darts round each vertex, counter-clockwise. Each component is on a sphere of its own.
pub fn map_of(origins: &[Vec<u32>]) -> Result<Map, GraphError> {
    let darts: usize = origins.iter().map(Vec::len).sum();
    let (mut onext, mut classes) = (vec![None; darts], Vec::new());
    for origin in origins {
        for (&dart, &next) in origin.iter().zip(origin.iter().cycle().skip(1)) {
            onext[dart as usize] = Some(next);
        }
        // An isolated vertex has a half-edge that is its own successor.
        let lone = onext.len() as u32;
        if origin.is_empty() {
            onext.push(Some(lone));
        }
        classes.push(vec![origin.first().copied().unwrap_or(lone)]);
    }
    let pnext = (0..onext.len()).map(|h| onext[if h < darts { h ^ 1 } else { h }]).collect();
    let panes = Table::cellular(pnext, 0..onext.len() as u32);
    Ok(Map::from_tables(&[Table { next: onext, classes }, panes])?)
}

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
    for (dart, &tail) in (0_u32..).zip(tails) {
        origins[tail].push(dart);
    }
    for (origin, &here) in origins.iter_mut().zip(points) {
        // Counter-clockwise from straight down.
        origin.sort_by(|&first, &second| {
            let [a, b] = [first, second].map(|dart| points[tails[dart as usize ^ 1]]);
            let by_half = ring::precedes(a, here).cmp(&ring::precedes(b, here));
            by_half.then_with(|| orientation(here, b, a))
        });
    }
    let mut map = map_of(&origins)?;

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
            Some(&dart) => HalfEdgeId::from_raw(dart),
            None => lone(&map, vertex)?,
        });
    }
    gather(&mut map, &outside)?;
    Ok(Subdivision::from_map(map, |vertex| points[vertex.index()]).ok())
}
