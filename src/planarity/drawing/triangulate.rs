//! Adding edges and vertices to a simple plane map until it is a simple triangulation.

use std::collections::HashSet;

use crate::topology::{HalfEdge, HalfEdgeId, Map, MapError, Variant, WindowId};

/// Returns the triangulation, inside a new triangle, and a half-edge of the pane outside that.
pub fn framed<I: Variant>(
    mut map: Map<I>,
    outer: WindowId,
) -> Result<(Map<I>, HalfEdgeId), MapError> {
    let lone = map.add_vertex(outer)?;
    let frame = map.insert_edge(lone, lone)?;
    map.split_edge(frame)?;
    map.split_edge(frame)?;
    let outside = map.window(frame)?;
    disc(map, outside)
}

/// Triangulates every window but `outer`, whose panes are joined into one. Returns a half-edge of
/// that. The map has three vertices or more.
pub fn disc<I: Variant>(
    mut map: Map<I>,
    outer: WindowId,
) -> Result<(Map<I>, HalfEdgeId), MapError> {
    for window in map.windows().collect::<Vec<_>>() {
        let panes: Vec<HalfEdgeId> = map.panes(window)?.map(HalfEdge::id).collect();
        // A chain spreads the components better than a star would.
        let joined =
            panes[1..].iter().try_fold(panes[0], |corner, &pane| map.insert_edge(pane, corner))?;
        if window == outer {
            continue;
        }
        let start = cut_off_repeats(&mut map, joined)?;
        let corners: Vec<HalfEdgeId> = map.at(start).pane().map(HalfEdge::id).collect();
        if corners.len() > 3 {
            let spoke = map.split_vertex(start, start)?;
            corners[1..].iter().try_fold(spoke, |spoke, &corner| {
                map.insert_edge(corner, spoke).and_then(|h| map.mnext(h))
            })?;
        }
    }
    let outside = map.window_half_edge(outer)?.id();
    Ok((map, outside))
}

/// Cuts a triangle off at each corner whose vertex the pane has passed before. Its two neighbours
/// lie in different blocks, so the new edge is no repeat. Returns a half-edge of what is left.
fn cut_off_repeats<I: Variant>(
    map: &mut Map<I>,
    start: HalfEdgeId,
) -> Result<HalfEdgeId, MapError> {
    let (mut seen, mut before) = (HashSet::from([map.vertex(start)?]), start);
    for corner in map.at(start).pane().skip(1).map(HalfEdge::id).collect::<Vec<_>>() {
        before = if seen.insert(map.vertex(corner)?) {
            corner
        } else {
            let back = map.insert_edge(map.pnext(corner)?, before)?;
            map.mnext(back)?
        };
    }
    Ok(before)
}
