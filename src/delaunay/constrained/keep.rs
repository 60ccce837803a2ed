//! Which polygons cover a triangle, and which triangles count as inside.

use std::sync::OnceLock;

use super::Constrained;
use crate::geometry::{GeometryError, Point, check_point};
use crate::subdivision::{Changes, Location, PolygonId, ShapeId, inherit};
use crate::topology::{Attribute, EdgeId, HalfEdge, Variant, WindowId};

/// The rule by which triangles are kept. It goes on holding through edits.
#[derive(Clone, Debug, Default)]
pub enum Keep {
    #[default]
    All,
    Polygons,
    Enclosed {
        holes: Vec<Point>,
    },
}

/// # Inside and outside
impl<I: Variant> Constrained<I> {
    /// The shapes whose polygons cover `window`, in order. The first call takes linear time. Edits
    /// then keep the answers up, at the cost of the triangles for which they change.
    pub fn covering(&self, window: WindowId) -> impl Iterator<Item = ShapeId> {
        self.covers.shapes(&self.plane, window, |edge| self.polygons_on(edge))
    }

    /// Whether `window` is a triangle that counts as inside. At first, all do.
    pub fn is_kept(&self, window: WindowId) -> bool {
        let is_triangle = Some(window) != self.plane.outer_window() && self.map().contains(window);
        is_triangle
            && match &self.plane.column(self.keep)[0] {
                Keep::All => true,
                Keep::Polygons => !self
                    .covers
                    .cover(&self.plane, window, |edge| self.polygons_on(edge))
                    .is_empty(),
                Keep::Enclosed { holes } => {
                    self.enclosed.get_or_init(|| self.enclose(holes))[window]
                }
            }
    }

    /// The corners of every kept triangle, counter-clockwise.
    pub fn kept_triangles(&self) -> impl Iterator<Item = [Point; 3]> {
        let kept = self.map().windows().filter(|&window| self.is_kept(window));
        kept.filter_map(|window| self.triangle(window))
    }

    /// Keeps just the triangles that polygons cover, now and after any edit.
    pub fn keep_polygons(&mut self) {
        self.set_rule("keep_polygons", Keep::Polygons);
    }

    /// Keeps just the triangles that constraints shut off from the outside and from every one
    /// of `holes`, as Shewchuk's Triangle does. That too holds after any edit; but after one that
    /// changes a constrained edge, the first question takes linear time. A hole on a constraint
    /// counts as just to its right, or just below it.
    pub fn keep_enclosed(&mut self, holes: &[Point]) -> Result<(), GeometryError> {
        self.mesh.plane.report_nothing();
        holes.iter().copied().try_for_each(check_point)?;
        self.set_rule("keep_enclosed", Keep::Enclosed { holes: holes.to_vec() });
        Ok(())
    }

    /// The window that holds `point`. One on an edge counts as just to its right, or just below it.
    pub(crate) fn window_at(&self, point: Point) -> Option<WindowId> {
        self.plane.window_beside(self.locate(point).ok()?)
    }

    /// Whether `point` is in a kept triangle, or on its border.
    pub(crate) fn keeps(&self, point: Point) -> Result<bool, GeometryError> {
        let is_kept = |h: HalfEdge<'_, I>| self.is_kept(h.window());
        Ok(match self.locate(point)? {
            Location::Vertex(vertex) => self.map().vertex_half_edge(vertex)?.origin().any(is_kept),
            Location::Edge(edge) => self.map().edge_half_edge(edge)?.sides().any(is_kept),
            place => place.window().is_some_and(|window| self.is_kept(window)),
        })
    }

    /// Whether a kept triangle lies on one side of `h` only.
    pub(crate) fn is_border(&self, h: HalfEdge<'_, I>) -> bool {
        self.is_kept(h.window()) != self.is_kept(h.mnext().window())
    }

    /// The windows not yet `reached` that lie open to the seeds, without a constraint between.
    pub(crate) fn flood(
        &self,
        mut seeds: Vec<WindowId>,
        reached: &mut Attribute<WindowId, bool>,
    ) -> Vec<WindowId> {
        let mut found = Vec::new();
        while let Some(window) = seeds.pop() {
            if !std::mem::replace(&mut reached[window], true) {
                found.push(window);
                let open = self.plane.boundary(window).filter(|&h| !self.is_wall(h));
                seeds.extend(open.map(|h| h.mnext().window()));
            }
        }
        found
    }

    fn set_rule(&mut self, name: &'static str, rule: Keep) {
        self.edit(name, |this| this.mesh.plane.write(this.keep, 0, rule));
    }

    fn enclose(&self, holes: &[Point]) -> Attribute<WindowId, bool> {
        let seed = |&hole: &Point| self.window_at(hole);
        let seeds = self.plane.outer_window().into_iter().chain(holes.iter().filter_map(seed));
        let mut kept = Attribute::new(true);
        for window in self.flood(seeds.collect(), &mut Attribute::new(false)) {
            kept[window] = false;
        }
        kept
    }

    pub(super) fn polygons_on(&self, edge: EdgeId) -> impl Iterator<Item = PolygonId> {
        let segments = self.sources.get(&self.plane, edge).into_iter();
        segments.filter_map(|segment| self.corner(segment).polygon())
    }

    /// Whether there is anything for [`Constrained::follow`] to do.
    pub(super) fn has_answers(&self) -> bool {
        self.covers.is_kept_up() || self.enclosed.get().is_some()
    }

    /// Keeps the answers up after the last edit, rollback or replay, which made these changes.
    pub(super) fn follow(&mut self, changes: &Changes) {
        let has_other_rule = changes.rows(self.keep).next().is_some();
        let has_other_walls = self.sources.changed(changes).next().is_some();
        if has_other_rule || has_other_walls || self.triangle_count() == 0 {
            self.enclosed = OnceLock::new();
        } else if let Some(enclosed) = self.enclosed.get_mut() {
            // Only free edges have come and gone, so no triangle has passed a constraint.
            inherit(&self.mesh.plane, enclosed);
        }

        // An edge at which a triangle has changed has an end in common with one that has.
        let mut covers = std::mem::take(&mut self.covers);
        covers.inherit(&self.plane);
        let spokes =
            changes.touched_vertices().iter().flat_map(|&vertex| self.plane.spokes(vertex));
        let rewritten = self.sources.changed(changes).filter(|&edge| self.map().contains(edge));
        covers.mend(&self.plane, spokes.map(HalfEdge::whole).chain(rewritten), |edge| {
            self.polygons_on(edge)
        });
        self.covers = covers;
    }
}
