//! Making cells simple again after their corners are rounded.
//!
//! Rounding can fold a convex cell only where it is about as narrow as the spacing of `f64`s:
//! at a very short edge, or at a very sharp spike. Each invalid cell is given whichever cure
//! moves its border least, until none is left. Each cure removes an edge or shortens one, so
//! this ends; and simple counter-clockwise cells whose outline is the box tile the box.
//!
//! Cells at the boundary of another region are not convex. They only lose their edges of no
//! length, and if one is tangled after that, all is rebuilt. Nor are those of other metrics or of the sphere.
//! They get such cures as move a border no further than rounding has, and are rebuilt if that is not enough.

use rayon::prelude::*;

use super::survey::Survey;
use crate::geometry::{Bounds, GeometryError, Point, ring};
use crate::subdivision::Subdivision;
use crate::topology::{
    Attribute, HalfEdge, HalfEdgeId, MapError, Variant, VertexId, WindowId, is_shorter,
};

/// With more backward sides than one in this many, as on a grid, edges of no length are contracted
/// in one sweep over the map, and not cell by cell.
const MANY_BACKWARD: usize = 48;

#[derive(Clone, Copy, Debug)]
enum Cure {
    /// Slide the start of the half-edge onto its end.
    Contract(HalfEdgeId),
    /// Give the tip of a spike to the neighbour: the corners `a` and `b` are joined, and the
    /// longer side of the spike is deleted, with the tip on the right of `long`.
    CutSpike { a: HalfEdgeId, b: HalfEdgeId, long: HalfEdgeId },
    /// Delete the edge; the larger of its two windows takes the other.
    Dissolve(HalfEdgeId),
}

/// Clipped cells, as a subdivision with a site on each window that is inside the region.
#[derive(Debug)]
pub struct Tiling<I: Variant> {
    pub plane: Subdivision<I>,
    pub sites: Attribute<WindowId, Option<VertexId>>,
    /// Vertices below this number are Voronoi vertices; the others are on the boundary.
    pub centre_count: usize,
}

impl<I: Variant> Default for Tiling<I> {
    fn default() -> Self {
        Self { plane: Subdivision::default(), sites: Attribute::default(), centre_count: 0 }
    }
}

impl<I: Variant> Tiling<I> {
    /// Whether `window` is part of a cell, and anything but one simple counter-clockwise ring.
    fn is_doubtful(&self, window: WindowId, scratch: &mut Vec<Point>) -> bool {
        let Ok(mut panes) = self.plane.map().panes(window) else { return false };
        scratch.clear();
        self.sites[window].is_some() && {
            scratch.extend(panes.next().into_iter().flat_map(|h| self.plane.ring(h)));
            panes.next().is_some() || !ring::is_simple_ccw(scratch)
        }
    }
}

struct Repair<I: Variant> {
    cells: Tiling<I>,
    /// The region, if it is a box.
    bounds: Option<Bounds>,
    /// How far a cure may move a border.
    reach: f64,
    suspects: Vec<WindowId>,
}

/// `sites` are the points of the triangulation.
pub fn make_valid<I: Variant>(
    cells: Tiling<I>,
    sites: &Attribute<VertexId, Point>,
    bounds: Option<Bounds>,
    reach: f64,
) -> Result<Tiling<I>, GeometryError> {
    let mut survey = Survey::new(&cells, sites);
    let mut repair = Repair { suspects: Vec::new(), cells, bounds, reach };
    if survey.backward.len() > repair.cells.plane.map().half_edge_count() / MANY_BACKWARD {
        let plane = &repair.cells.plane;
        let is_empty = |&id: &HalfEdgeId| {
            let h = plane.map().at(id);
            id < h.mnext().id() && plane.length(h) == 0.0
        };
        repair.contract_all(survey.backward.into_par_iter().filter(is_empty).collect())?;
        survey = Survey::new(&repair.cells, sites);
    }
    repair.suspects = survey.suspects(&repair.cells, sites);
    let (mut scratch, mut incurable) = (Vec::new(), Vec::new());
    while let Some(window) = repair.suspects.pop() {
        repair.contract_empty_edges(window)?;
        if !repair.cells.is_doubtful(window, &mut scratch) {
            continue;
        }
        if repair.is_curable(window)?
            && let Some(cure) = repair.cure(window)?
        {
            repair.suspects.push(window);
            repair.apply(cure)?;
        } else {
            incurable.push(window);
        }
    }
    let cells = repair.cells;
    incurable.extend(
        cells
            .plane
            .map()
            .windows()
            .filter(|&window| bounds.is_none() && cells.sites[window].is_none()),
    );
    if incurable.into_par_iter().all(|window| cells.is_untangled(window)) {
        Ok(cells)
    } else {
        cells.rebuilt()
    }
}

impl<I: Variant> Repair<I> {
    /// Cocircular sites leave many edges of no length. Contracting them moves nothing, so it
    /// needs no weighing of cures.
    fn contract_empty_edges(&mut self, window: WindowId) -> Result<(), MapError> {
        let panes = self
            .cells
            .plane
            .map()
            .panes(window)
            .ok()
            .filter(|_| self.cells.sites[window].is_some());
        let sides = panes.into_iter().flatten().flat_map(HalfEdge::pane_reversed);
        let empty = sides.filter(|&h| self.cells.plane.length(h) == 0.0).map(HalfEdge::id);
        self.contract_all(empty.collect())
    }

    fn contract_all(&mut self, edges: Vec<HalfEdgeId>) -> Result<(), MapError> {
        for h in edges {
            if let Some(h) =
                self.cells.plane.map().half_edge(h).ok().and_then(|h| self.contraction(h))
            {
                self.cells.plane.unchecked().contract_edge(h)?;
            }
        }
        Ok(())
    }

    fn is_curable(&self, window: WindowId) -> Result<bool, MapError> {
        let panes: Vec<_> = self.cells.plane.map().panes(window)?.take(2).collect();
        let is_inland = |h: HalfEdge<'_, I>| self.cells.sites[h.mnext().window()].is_some();
        Ok(self.bounds.is_some()
            || matches!(panes[..], [h] if h.pane().nth(2).is_none() || h.pane().all(is_inland)))
    }

    fn cure(&self, window: WindowId) -> Result<Option<Cure>, MapError> {
        let first = self.cells.plane.map().window_half_edge(window)?;
        let mut cures = Vec::new();
        for h in first.pane() {
            if h.vertex() == h.mnext().vertex() {
                return Ok(Some(Cure::Dissolve(h.id())));
            }
            // An edge that dangles in the cell shrinks onto its root, which moves no border.
            if h.onext() == h {
                return Ok(Some(Cure::Contract(h.id())));
            }
            cures.extend(
                self.contraction(h).map(|id| (self.cells.plane.length(h), Cure::Contract(id))),
            );
            cures.extend(self.spike(h));
        }
        let cheapest = cures.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
        let is_flat = first.pnext().pnext() == first;
        Ok(match cheapest {
            Some((cost, cure)) if !is_flat => (cost <= self.reach).then_some(cure),
            None if !is_flat && self.reach.is_finite() => None,
            _ => {
                let inner = first.pane().find(|&h| self.is_shared(h));
                Some(Cure::Dissolve(inner.unwrap_or(first).id()))
            }
        })
    }

    /// The half of the edge whose start may slide onto its end, if any. A vertex on the
    /// boundary must stay on its side of it; where either may move, the one with fewer edges does.
    fn contraction(&self, h: HalfEdge<'_, I>) -> Option<HalfEdgeId> {
        let mate = h.mnext();
        let [start, end] = [h, mate].map(|end| self.sides(end));
        let are_pinned =
            self.bounds.is_none() && start & end != 0 && self.cells.plane.length(h) > 0.0;
        match (start & !end == 0, end & !start == 0) {
            _ if h.vertex() == mate.vertex() || are_pinned => None,
            (true, true) if is_shorter(mate.origin(), h.origin()) => Some(mate.id()),
            (true, _) => Some(h.id()),
            (false, true) => Some(mate.id()),
            (false, false) => None,
        }
    }

    /// The cure for the corner at the end of `h` as a spike, with the spike's width.
    fn spike(&self, h: HalfEdge<'_, I>) -> Option<(f64, Cure)> {
        let (next, after) = (h.pnext(), h.pnext().pnext());
        let (a, b) = (self.cells.plane.start(h), self.cells.plane.start(after));
        let (long, far) = if self.cells.plane.length(h) >= self.cells.plane.length(next) {
            (h, after)
        } else {
            (next, h)
        };
        let ends = self.cells.plane.segment(long);
        let on_the_same_side = self.sides(long) & self.sides(long.mnext()) & self.sides(far) != 0;
        let keeps_the_outline = self.is_shared(long) || on_the_same_side;
        let shortens = (b - a).norm() < self.cells.plane.length(long);
        let cure = Cure::CutSpike { a: h.id(), b: after.id(), long: long.id() };
        (shortens && keeps_the_outline && long.window() != long.mnext().window())
            .then(|| (ring::distance_to_segment(self.cells.plane.start(far), ends), cure))
    }

    fn apply(&mut self, cure: Cure) -> Result<(), MapError> {
        let map = self.cells.plane.map();
        match cure {
            Cure::Contract(h) => {
                self.suspects.extend(map.at(h).origin().map(HalfEdge::window));
                self.cells.plane.unchecked().contract_edge(h)
            }
            Cure::CutSpike { a, b, long } => {
                self.suspects.push(map.at(long).mnext().window());
                self.cells.plane.unchecked().insert_edge(b, a)?;
                self.cells.plane.unchecked().delete_edge(long)
            }
            Cure::Dissolve(h) => {
                let (h, mate) = (map.at(h), map.at(h).mnext());
                let size = |h: HalfEdge<'_, I>| match self.cells.sites[h.window()] {
                    Some(_) => self.cells.plane.area(h.window()).map(f64::abs),
                    None => Ok(f64::INFINITY),
                };
                let smaller = if size(h)? <= size(mate)? { h } else { mate };
                self.suspects.push(smaller.mnext().window());
                let smaller = smaller.id();
                self.cells.plane.unchecked().delete_edge(smaller)
            }
        }
    }

    /// Whether another cell lies across `h`.
    fn is_shared(&self, h: HalfEdge<'_, I>) -> bool {
        let across = h.mnext().window();
        across != h.window() && self.cells.sites[across].is_some()
    }

    /// One bit for each side of the box that `h` starts on. Another boundary is all one side.
    fn sides(&self, h: HalfEdge<'_, I>) -> u8 {
        let Some(bounds) = self.bounds else {
            return u8::from(h.vertex().index() >= self.cells.centre_count);
        };
        let (p, min, max) = (self.cells.plane.start(h), bounds.min(), bounds.max());
        let on = [p.x == min.x, p.y == min.y, p.x == max.x, p.y == max.y];
        on.into_iter().fold(0, |bits, on| bits << 1 | u8::from(on))
    }
}
