//! Making cells simple again after their corners are rounded.
//!
//! Rounding can fold a convex cell only where it is about as narrow as the spacing of `f64`s:
//! at a very short edge, or at a very sharp spike. Each invalid cell is given whichever cure
//! moves its border least, until none is left. Each cure removes an edge or shortens one, so
//! this ends; and simple counter-clockwise cells whose outline is the box tile the box.

use rayon::prelude::*;

use crate::geometry::{Bounds, Point, ring};
use crate::subdivision::Subdivision;
use crate::topology::{HalfEdge, HalfEdgeId, MapError, Variant, WindowId};

/// Enough cells to be worth a task.
const CELLS_PER_TASK: usize = 1024;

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

struct Repair<'a, I: Variant> {
    cells: &'a mut Subdivision<I>,
    bounds: Bounds,
    suspects: Vec<WindowId>,
}

pub fn make_cells_simple<I: Variant>(
    cells: &mut Subdivision<I>,
    bounds: Bounds,
) -> Result<(), MapError> {
    let windows: Vec<WindowId> = cells.bounded_windows().collect();
    let invalid = windows.par_chunks(CELLS_PER_TASK).flat_map_iter(|windows| {
        let (mut scratch, cells) = (Vec::new(), &*cells);
        windows.iter().copied().filter(move |&window| is_invalid(cells, window, &mut scratch))
    });
    let mut repair = Repair { suspects: invalid.collect(), cells, bounds };
    let mut scratch = Vec::new();
    while let Some(window) = repair.suspects.pop() {
        repair.contract_empty_edges(window)?;
        if is_invalid(repair.cells, window, &mut scratch) {
            repair.suspects.push(window);
            repair.apply(repair.cure(window)?)?;
        }
    }
    Ok(())
}

fn is_invalid<I: Variant>(
    cells: &Subdivision<I>,
    window: WindowId,
    scratch: &mut Vec<Point>,
) -> bool {
    Some(window) != cells.outer
        && cells.map.window_half_edge(window).is_ok_and(|h| {
            scratch.clear();
            scratch.extend(cells.ring(h));
            !ring::is_simple_ccw(scratch)
        })
}

fn distance_to_segment(p: Point, [a, b]: [Point; 2]) -> f64 {
    let (along, from_a) = (b - a, p - a);
    (from_a - along * (from_a.dot(&along) / along.norm_squared()).clamp(0.0, 1.0)).norm()
}

impl<I: Variant> Repair<'_, I> {
    /// Cocircular sites leave many edges of no length. Contracting them moves nothing, so it
    /// needs no weighing of cures.
    fn contract_empty_edges(&mut self, window: WindowId) -> Result<(), MapError> {
        let Ok(first) = self.cells.map.window_half_edge(window) else { return Ok(()) };
        if Some(window) == self.cells.outer {
            return Ok(());
        }
        let empty = first.pane().filter(|&h| self.length(h) == 0.0).map(HalfEdge::id);
        for h in empty.collect::<Vec<_>>() {
            if let Some(h) = self.cells.map.half_edge(h).ok().and_then(|h| self.contraction(h)) {
                self.cells.map.contract_edge(h)?;
            }
        }
        Ok(())
    }

    fn cure(&self, window: WindowId) -> Result<Cure, MapError> {
        let first = self.cells.map.window_half_edge(window)?;
        let mut cures = Vec::new();
        for h in first.pane() {
            if h.vertex() == h.mnext().vertex() {
                return Ok(Cure::Dissolve(h.id()));
            }
            // An edge that dangles in the cell shrinks onto its root, which moves no border.
            if h.onext() == h {
                return Ok(Cure::Contract(h.id()));
            }
            cures.extend(self.contraction(h).map(|id| (self.length(h), Cure::Contract(id))));
            cures.extend(self.spike(h));
        }
        let cheapest = cures.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
        Ok(match cheapest {
            Some((_, cure)) if first.pnext().pnext() != first => cure,
            _ => {
                let inner = first.pane().find(|&h| self.is_shared(h));
                Cure::Dissolve(inner.unwrap_or(first).id())
            }
        })
    }

    /// The half of the edge whose start may slide onto its end, if any. A vertex on a side of
    /// the box must stay on it; where either may move, the one with fewer edges does.
    fn contraction(&self, h: HalfEdge<'_, I>) -> Option<HalfEdgeId> {
        let mate = h.mnext();
        let [start, end] = self.cells.segment(h).map(|p| self.sides(p));
        match (start & !end == 0, end & !start == 0) {
            _ if h.vertex() == mate.vertex() => None,
            (true, true) => {
                let fewer = h.origin().zip(mate.origin()).count();
                Some(if h.origin().nth(fewer).is_none() { h.id() } else { mate.id() })
            }
            (true, false) => Some(h.id()),
            (false, true) => Some(mate.id()),
            (false, false) => None,
        }
    }

    /// The cure for the corner at the end of `h` as a spike, with the spike's width.
    fn spike(&self, h: HalfEdge<'_, I>) -> Option<(f64, Cure)> {
        let (next, after) = (h.pnext(), h.pnext().pnext());
        let (a, b) = (self.cells.start(h), self.cells.start(after));
        let (long, far) = if self.length(h) >= self.length(next) { (h, b) } else { (next, a) };
        let ends = self.cells.segment(long);
        let on_the_same_side = self.sides(ends[0]) & self.sides(ends[1]) & self.sides(far) != 0;
        let keeps_the_outline = Some(long.mnext().window()) != self.cells.outer || on_the_same_side;
        let shortens = (b - a).norm() < self.length(long);
        let cure = Cure::CutSpike { a: h.id(), b: after.id(), long: long.id() };
        (shortens && keeps_the_outline && long.window() != long.mnext().window())
            .then(|| (distance_to_segment(far, ends), cure))
    }

    fn apply(&mut self, cure: Cure) -> Result<(), MapError> {
        let map = &self.cells.map;
        match cure {
            Cure::Contract(h) => {
                self.suspects.extend(map.at(h).origin().map(HalfEdge::window));
                self.cells.map.contract_edge(h)
            }
            Cure::CutSpike { a, b, long } => {
                self.suspects.push(map.at(long).mnext().window());
                self.cells.map.insert_edge(b, a)?;
                self.cells.map.delete_edge(long)
            }
            Cure::Dissolve(h) => {
                let (h, mate) = (map.at(h), map.at(h).mnext());
                let size = |h: HalfEdge<'_, I>| self.cells.area(h.window()).map(f64::abs);
                let smaller = if size(h)? <= size(mate)? { h } else { mate };
                self.suspects.push(smaller.mnext().window());
                self.cells.map.delete_edge(smaller.id())
            }
        }
    }

    /// Whether another cell lies across `h`.
    fn is_shared(&self, h: HalfEdge<'_, I>) -> bool {
        let across = h.mnext().window();
        across != h.window() && Some(across) != self.cells.outer
    }

    fn length(&self, h: HalfEdge<'_, I>) -> f64 {
        let [start, end] = self.cells.segment(h);
        (end - start).norm()
    }

    /// One bit for each side of the box that `p` is on.
    fn sides(&self, p: Point) -> u8 {
        let (min, max) = (self.bounds.min(), self.bounds.max());
        let on = [p.x == min.x, p.y == min.y, p.x == max.x, p.y == max.y];
        on.into_iter().fold(0, |bits, on| bits << 1 | u8::from(on))
    }
}
