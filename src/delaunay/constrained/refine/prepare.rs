//! What is done to a mesh before it is refined.

use super::survey::Survey;
use super::triangle::{finest, resolution};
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

    /// Lets each crossing give way to a vertex that is nearer than the [`finest`] edge, as where three
    /// lines meet, or a corner pokes through a side. Returns whether there was any.
    pub(super) fn merge_crossings(&mut self, survey: &Survey) -> Result<bool, MapError> {
        if !self.may_be_bent {
            return Ok(false);
        }
        let is_in_play = |&vertex: &VertexId| {
            !self.is_given(vertex)
                && self.plane.spokes(vertex).any(|h| survey.regions.is_kept(h.window()))
        };
        let crossings: Vec<VertexId> = self.map().vertices().filter(is_in_play).collect();
        let mut was_any = false;
        for crossing in crossings {
            let Some(heir) = self.all_but_equal_to(crossing) else { continue };
            let lifted = self.lift_at(&[crossing])?;
            self.mesh.remove_vertex(crossing)?;
            let pieces = lifted.into_iter().flat_map(|piece| piece.through(heir));
            self.force(pieces.collect(), Crossings::Bend)?;
            was_any = true;
        }
        Ok(was_any)
    }

    /// Closes the gaps that are too narrow for `f64` to put a vertex in: a constraint is led through
    /// each vertex that it passes within the [`resolution`]. Returns whether there was any.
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
            let wall = self.map().half_edge(id).ok().filter(|&h| self.is_wall(h));
            let Some(via) = wall.and_then(|wall| self.grazed_by(wall)) else { continue };
            let whole = self.lift(id)?;
            let ends = whole.ends;
            self.may_be_bent = true;
            self.force(whole.through(via).into(), Crossings::Bend)?;
            let is_part = |h: &HalfEdge<'_, I>| ends.contains(&h.mnext().vertex());
            let parts = self.plane.spokes(via).filter(|h| !is_boundary_unsplit || is_part(h));
            doubtful.extend(parts.map(HalfEdge::id));
            was_any = true;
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

    /// The first of the neighbours of `vertex` that are all but the same point.
    fn all_but_equal_to(&self, vertex: VertexId) -> Option<VertexId> {
        let is_short = |&h: &HalfEdge<'_, I>| self.plane.length(h) <= finest(self.plane.segment(h));
        self.plane.spokes(vertex).filter(is_short).map(|h| h.mnext().vertex()).min()
    }
}
