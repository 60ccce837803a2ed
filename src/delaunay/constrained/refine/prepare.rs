//! What is done to a mesh before it is refined.

use super::regions::Survey;
use super::triangle::resolution;
use crate::delaunay::Constrained;
use crate::delaunay::constrained::force::Crossings;
use crate::delaunay::constrained::keep::Keep;
use crate::geometry::{GeometryError, ring};
use crate::topology::{HalfEdge, MapError, Variant, VertexId};

impl<I: Variant> Constrained<I> {
    /// Sees to it that constraints go all round the kept triangles. A vertex on a slanting edge of the
    /// hull is rounded, and only a constraint can tell the sliver outside it from the rest.
    ///
    /// Returns whether that took a new shape.
    pub(super) fn fence_in(&mut self) -> Result<bool, GeometryError> {
        if !matches!(self.plane.column(self.keep)[0], Keep::All) {
            return Ok(false);
        }
        self.mesh.plane.write(self.keep, 0, Keep::Enclosed { holes: Vec::new() });
        let outside = self.plane.outer_window().into_iter();
        if outside.flat_map(|outer| self.plane.boundary(outer)).all(|h| self.is_wall(h)) {
            return Ok(false);
        }
        let mut hull: Vec<VertexId> = self.hull().collect();
        hull.extend(hull.first().copied());
        self.add_line(&hull)?;
        Ok(true)
    }

    /// Closes the gaps that are too narrow for `f64` to put a vertex in: a constraint is led through
    /// each vertex that it passes within the [`resolution`], and a crossing gives way to a vertex that
    /// is as near. Returns whether there was any.
    ///
    /// It ends, since a piece is replaced by two shorter ones, and no vertex is added.
    pub(super) fn close_cracks(
        &mut self,
        survey: &Survey,
        is_boundary_unsplit: bool,
    ) -> Result<bool, MapError> {
        let kept_sides = |h: HalfEdge<'_, I>| {
            h.sides().filter(|side| survey.regions.is_kept(side.window())).count()
        };
        let least = if is_boundary_unsplit { 2 } else { 1 };
        let mut doubtful = survey.walls.clone();
        doubtful.retain(|&wall| kept_sides(self.map().at(wall)) >= least);
        let mut was_any = false;
        while let Some(id) = doubtful.pop() {
            let Some(wall) = self.map().half_edge(id).ok().filter(|&h| self.is_wall(h)) else {
                continue;
            };
            let ends = [wall.vertex(), wall.mnext().vertex()];
            let met = if let Some([crossing, heir]) = self.needless_crossing(wall) {
                self.merge_crossing(crossing, heir)?;
                heir
            } else if let Some(via) = self.grazed_by(wall) {
                self.may_be_bent = true;
                let pieces = self.lift(id)?.through(via);
                self.force(pieces.into(), Crossings::Bend)?;
                via
            } else {
                continue;
            };
            was_any = true;
            for h in self.plane.spokes(met).filter(|&h| self.is_wall(h)) {
                if !is_boundary_unsplit || ends.contains(&h.mnext().vertex()) {
                    doubtful.push(h.id());
                }
            }
        }
        Ok(was_any)
    }

    /// The far corner of a triangle at `wall`, if it all but lies on it.
    fn grazed_by(&self, wall: HalfEdge<'_, I>) -> Option<VertexId> {
        let segment = self.plane.segment(wall);
        let ([a, b], reach) = (segment, resolution(segment));
        for side in [wall, wall.mnext()] {
            let point = self.plane.start(side.pprev());
            if (b - a).perp(&(point - a)).powi(2) <= reach * reach * (b - a).norm_squared()
                && !self.plane.is_outer(side)
                && ring::is_beside(point, segment)
            {
                return Some(side.pprev().vertex());
            }
        }
        None
    }

    /// An end of `wall` that is a mere crossing, and a neighbour of it that is all but the same point.
    fn needless_crossing(&self, wall: HalfEdge<'_, I>) -> Option<[VertexId; 2]> {
        if !self.may_be_bent {
            return None;
        }
        let ends = wall.sides().filter(|side| !self.is_given(side.vertex()));
        let mut spokes = ends.flat_map(HalfEdge::origin);
        let short = spokes.find(|&h| self.plane.length(h) <= resolution(self.plane.segment(h)))?;
        Some([short.vertex(), short.mnext().vertex()])
    }

    /// Leads all that passes `crossing` through `heir` instead, and removes it.
    fn merge_crossing(&mut self, crossing: VertexId, heir: VertexId) -> Result<(), MapError> {
        let lifted = self.lift_at(&[crossing])?;
        self.mesh.remove_vertex(crossing)?;
        let pieces = lifted.into_iter().flat_map(|piece| piece.through(heir));
        self.force(pieces.collect(), Crossings::Bend)?;
        Ok(())
    }
}
