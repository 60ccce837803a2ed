//! The last resort for cells at a boundary that rounding has tangled.
//!
//! Such cells are not convex, so no local cure is sure to help. Instead all rounded edges are
//! triangulated as constraints, which bends those that cross, and every triangle goes to a cell
//! whose border goes round it. Whatever the input, the result is a valid subdivision.

use super::repair::Tiling;
use crate::delaunay::Constrained;
use crate::geometry::{GeometryError, into_range, ring};
use crate::topology::{Attribute, HalfEdge, Variant, WindowId};

impl<I: Variant> Tiling<I> {
    /// Whether no two edges of a window meet but at a common vertex, and a cell has one outline.
    pub fn is_untangled(&self, window: WindowId) -> bool {
        let plane = &self.plane;
        let Ok(panes) = plane.map().panes(window) else { return true };
        let sides: Vec<_> = panes.flat_map(HalfEdge::pane_reversed).collect();
        let segments: Vec<_> = sides.iter().map(|&h| plane.segment(h)).collect();
        let ends = |i: usize| [sides[i].vertex(), sides[i].mnext().vertex()];
        let conflict = |i: usize, j: usize| {
            !ends(i).iter().any(|end| ends(j).contains(end))
                || ring::overlap(segments[i], segments[j])
        };
        let outlines =
            || plane.rings(window).iter().filter(|points| ring::area(points) >= 0.0).count();
        segments.iter().all(|[a, b]| a != b)
            && !ring::any_meeting(&segments, conflict)
            && (self.sites[window].is_none() || outlines() == 1)
    }

    pub fn rebuilt(&self) -> Result<Self, GeometryError> {
        let (old, mut points, mut places) = (&self.plane, Vec::new(), Attribute::default());
        for vertex in old.map().vertices() {
            places[vertex] = points.len();
            points.push(into_range(old.points()[vertex]));
        }
        let ends = |h: HalfEdge<'_, I>| [places[h.vertex()], places[h.mnext().vertex()]];
        let edges: Vec<_> = old.map().edges().collect();
        let mesh =
            Constrained::<I>::bending(points, &Vec::from_iter(edges.iter().copied().map(ends)))?;
        let cells_at = |edge| {
            let sides = mesh.shapes_on(edge).flat_map(|shape| edges[shape.index()].sides());
            sides.filter_map(|side| self.sites[side.window()])
        };
        let (covers, mut sites) = (mesh.subdivision().covers(cells_at), Attribute::default());
        let mut plane = mesh.into_subdivision();
        for window in plane.map().windows() {
            sites[window] = covers[window].first().copied();
        }

        let inner = plane
            .map()
            .edges()
            .filter(|h| sites[h.window()] == sites[h.mnext().window()])
            .map(HalfEdge::id);
        for h in Vec::from_iter(inner) {
            plane.unchecked().delete_edge(h)?;
        }
        let lone = plane.map().half_edges().filter(|h| h.is_isolated()).map(HalfEdge::id);
        for h in Vec::from_iter(lone) {
            plane.unchecked().remove_isolated(h)?;
        }
        Ok(Self { plane, sites, centre_count: 0 })
    }
}
