//! Splitting a constrained edge.

use smallvec::SmallVec;

use super::Refiner;
use super::features::{Footing, wall_after, wall_before};
use super::goal::Reason;
use super::place::squared_side_for;
use super::triangle::{Angle, finest, to_the_right};
use crate::delaunay::edit::{Edges, from_least, least_side};
use crate::geometry::{Point, into_range, turns_left};
use crate::topology::{HalfEdge, HalfEdgeId, MapError, Variant, VertexId, WindowId};

/// Only in an acute corner can splitting one side encroach on the other. This is 85°, which leaves out
/// right angles that were rounded.
const ACUTE: Angle = Angle { sin: 0.996, cos: 0.087 };

/// How far a point is moved off its edge to find room, in steps of `f64`: not at all, if it can.
const NUDGES: [f64; 7] = [0.0, 1.0, -1.0, 2.0, -2.0, 4.0, -4.0];

/// How the quadrilateral on one side of a split edge is cut in two.
///
/// ```text
///          apex                     apex
///        ╱  │  ╲                  ╱      ╲
///      a────p────b              a──────────b
///                                 ‾‾‾ p ‾‾‾
///         Spoke                    Sliver
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Diagonal {
    Spoke,
    /// The point was rounded away from a triangle that is too flat to take a spoke, or from the outside.
    Sliver,
    /// The point is on an edge of the hull, exactly.
    Needless,
}

impl<I: Variant> Refiner<'_, I> {
    /// Puts a vertex on the constrained edge of `wall`. Returns `false` if that is not to be.
    pub(super) fn split_wall(
        &mut self,
        wall: HalfEdgeId,
        reason: Reason,
    ) -> Result<bool, MapError> {
        let h = self.mesh.map().at(wall);
        let ends = self.mesh.plane.segment(h);
        let is_boundary = h.sides().any(|side| !self.regions.is_kept(side.window()));
        let length = self.mesh.plane.length(h);
        if (is_boundary && self.goal.is_boundary_unsplit) || length < finest(ends) {
            return Ok(false);
        }
        let wanted = self.split_point(h);
        let clearance = (wanted - ends[0]).norm().min((wanted - ends[1]).norm());
        let Some(size) = reason.allows(|| self.size_on_wall(h, wanted), clearance) else {
            return Ok(false);
        };
        let Some((point, diagonals)) = self.find_room(h, wanted) else { return Ok(false) };
        let side = self.features.side_of(h);
        let vertex = self.split_at(wall, point, diagonals)?;
        self.features.footings[vertex] = Footing::On(side);
        self.sizes[vertex] = size;
        if reason == Reason::Angle {
            self.clear_round(vertex, clearance)?;
        }
        Ok(true)
    }

    /// The middle; or next to an acute corner, a point whose distance from that is a power of two. The
    /// sides of the corner are then split on the same concentric shells (Ruppert, 1995).
    fn split_point(&self, wall: HalfEdge<'_, I>) -> Point {
        let Some(from_corner) = wall.sides().find(|&side| self.starts_in_acute_corner(side)) else {
            let [a, b] = self.mesh.plane.segment(wall);
            return a + (b - a) * self.even_share(wall);
        };
        let [corner, far] = self.mesh.plane.segment(from_corner);
        let length = (far - corner).norm();
        // Just one power of two lies in the middle third.
        let radius = (length * 2.0 / 3.0).log2().floor().exp2();
        corner + (far - corner) * (radius / length)
    }

    /// About a half, but such that both parts can be cut into pieces of the length that the limit on
    /// area calls for.
    fn even_share(&self, wall: HalfEdge<'_, I>) -> f64 {
        let kept =
            wall.sides().map(HalfEdge::window).filter(|&window| self.regions.is_kept(window));
        let limits = kept.map(|window| self.regions.max_area(window));
        let piece = squared_side_for(limits.fold(f64::INFINITY, f64::min)).sqrt();
        let count = (self.mesh.plane.length(wall) / piece).ceil();
        if count > 2.0 { (count / 2.0).floor() / count } else { 0.5 }
    }

    fn starts_in_acute_corner(&self, wall: HalfEdge<'_, I>) -> bool {
        if self.features.footings[wall.vertex()] != Footing::Corner {
            return false;
        }
        let direction = |h: HalfEdge<'_, I>| {
            let [start, end] = self.mesh.plane.segment(h);
            end - start
        };
        let is_acute = |other: HalfEdge<'_, I>| {
            other != wall && ACUTE.exceeds(direction(wall), direction(other))
        };
        let is_kept = |h: HalfEdge<'_, I>| self.regions.is_kept(h.window());
        (is_kept(wall) && wall_before(self.mesh, wall.oprev()).is_some_and(is_acute))
            || (is_kept(wall.onext()) && wall_after(self.mesh, wall.onext()).is_some_and(is_acute))
    }

    /// The size of the features round a point on `wall`, as far as its triangles show them.
    fn size_on_wall(&self, wall: HalfEdge<'_, I>, point: Point) -> f64 {
        let side = self.features.side_of(wall);
        let mut size = f64::INFINITY;
        for kept in wall.sides().filter(|h| self.regions.is_kept(h.window())) {
            size = size.min(self.size_near(kept, point));
            size = size.min(self.features.gap(self.mesh, kept.pprev().vertex(), side, point));
        }
        size
    }

    /// `wanted`, or a point a few steps of `f64` from it, at which no triangle turns over. The
    /// diagonals are those on the right and on the left.
    fn find_room(&self, wall: HalfEdge<'_, I>, wanted: Point) -> Option<(Point, [Diagonal; 2])> {
        let [a, b] = self.mesh.plane.segment(wall);
        let step = to_the_right(b - a).normalize() * f64::EPSILON * wanted.coords.amax();
        NUDGES.into_iter().find_map(|nudge| {
            let point = into_range(wanted + step * nudge);
            Some((point, [self.diagonal(wall, point)?, self.diagonal(wall.mnext(), point)?]))
        })
    }

    fn diagonal(&self, side: HalfEdge<'_, I>, point: Point) -> Option<Diagonal> {
        let [a, b] = self.mesh.plane.segment(side);
        let is_rounded_away = turns_left(a, b, point);
        if self.mesh.plane.is_outer(side) {
            let is_on_edge = !is_rounded_away && !turns_left(b, a, point);
            return if is_on_edge {
                Some(Diagonal::Needless)
            } else {
                is_rounded_away.then_some(Diagonal::Sliver)
            };
        }
        let apex = self.mesh.plane.start(side.pprev());
        if turns_left(point, a, apex) && turns_left(b, point, apex) {
            return Some(Diagonal::Spoke);
        }
        is_rounded_away.then_some(Diagonal::Sliver)
    }

    fn split_at(
        &mut self,
        wall: HalfEdgeId,
        point: Point,
        diagonals: [Diagonal; 2],
    ) -> Result<VertexId, MapError> {
        let outer = self.mesh.plane.outer_window();
        let onward = self.mesh.mesh.plane.unchecked().split_edge(wall, point)?;
        let vertex = self.mesh.map().vertex(onward)?;
        let mut doubtful = Edges::new();
        for (corner, diagonal) in [onward, self.mesh.map().mnext(wall)?].into_iter().zip(diagonals)
        {
            let corner = self.mesh.map().at(corner);
            let (window, after) = (corner.window(), corner.pnext());
            if Some(window) != outer {
                doubtful.extend([after.id(), after.pnext().id()]);
            }
            // The new window is on the right of the new edge, so the outside stays what it was.
            let [from, to] = match diagonal {
                Diagonal::Spoke => [corner.id(), after.pnext().id()],
                Diagonal::Sliver => [after.id(), corner.pprev().id()],
                Diagonal::Needless => continue,
            };
            let edge = self.mesh.mesh.plane.unchecked().insert_edge(from, to)?;
            self.regions.of[self.mesh.map().window(edge)?] = self.regions.of[window];
            doubtful.push(edge);
        }
        self.settle(doubtful)?;
        Ok(vertex)
    }

    /// Removes the added vertices that `vertex` sees within `radius`. It is then as far from all
    /// others as from the ends of the edge that it has split (Chew, 1993).
    fn clear_round(&mut self, vertex: VertexId, radius: f64) -> Result<(), MapError> {
        while let Some(near) = self.movable_within(vertex, radius) {
            let spokes = from_least(self.mesh.map().vertex_half_edge(near)?).origin();
            let star: SmallVec<[WindowId; 12]> = spokes.map(HalfEdge::window).collect();
            self.mesh.mesh.remove_vertex(near)?;
            // All but two of those windows now fill the gap.
            for window in star {
                if let Ok(h) = self.mesh.map().window_half_edge(window) {
                    self.check(least_side(h).id());
                }
            }
        }
        Ok(())
    }

    fn movable_within(&self, vertex: VertexId, radius: f64) -> Option<VertexId> {
        let (plane, centre) = (&self.mesh.plane, self.mesh.plane.points()[vertex]);
        let neighbours = plane.spokes(vertex).map(|spoke| spoke.mnext().vertex());
        let is_near =
            |other: VertexId| (plane.points()[other] - centre).norm_squared() < radius * radius;
        neighbours.filter(|&other| is_near(other) && self.is_movable(other)).min()
    }
}
