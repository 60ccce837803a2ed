//! Moving an added vertex: to mend a triangle without adding another (Erten and Üngör, 2009), and to smooth.

use smallvec::SmallVec;

use super::Refiner;
use super::goal::Reason;
use super::triangle::{Angle, Triangle, to_the_right};
use crate::delaunay::edit::from_least;
use crate::geometry::{Point, Vector, into_range, ring, turns_left};
use crate::topology::{HalfEdge, HalfEdgeId, MapError, Variant, VertexId};

/// How often the search goes round a vertex. More than this saved under a hundredth of the vertices.
const SWEEPS: usize = 3;

/// The neighbours of a vertex, counter-clockwise.
struct Star {
    ring: SmallVec<[Point; 12]>,
    max_area: f64,
}

impl Star {
    /// Those that the vertex would have at `centre`.
    fn triangles(&self, centre: Point) -> impl Iterator<Item = Triangle> {
        ring::sides(&self.ring).map(move |(a, b)| Triangle([b, a, centre]))
    }

    fn is_upright(&self, centre: Point) -> bool {
        ring::sides(&self.ring).all(|(a, b)| turns_left(a, b, centre))
    }

    /// Each corner of the ring must hold two angles.
    fn has_room_for(&self, double: Angle) -> bool {
        let count = self.ring.len();
        (0..count).all(|i| {
            let corner = self.ring[i];
            let [before, after] = [(i + count - 1) % count, (i + 1) % count].map(|k| self.ring[k]);
            !double.exceeds(before - corner, after - corner)
        })
    }
}

/// The nearest point to `point` that is on the left of a line.
fn onto_left(point: Point, through: Point, direction: Vector) -> Point {
    let depth = direction.perp(&(point - through));
    if depth >= 0.0 {
        return point;
    }
    point + to_the_right(direction) * (depth / direction.norm_squared())
}

/// Moves `point` towards where it makes no angle below `aim` with the edge on its right. That is a
/// convex set: a disc, for the angle at the point, cut by a line for each of the other two.
fn towards_petal(mut point: Point, (a, b): (Point, Point), aim: Angle) -> Point {
    let (along, inwards) = (b - a, -to_the_right(b - a));
    point = onto_left(point, a, along * aim.cos + inwards * aim.sin);
    point = onto_left(point, b, along * aim.cos - inwards * aim.sin);
    let centre = a + along / 2.0 + inwards * (aim.cos / aim.sin / 2.0);
    let excess = (point - centre).norm_squared() / (a - centre).norm_squared();
    if excess > 1.0 { centre + (point - centre) / excess.sqrt() } else { point }
}

impl<I: Variant> Refiner<'_, I> {
    fn star(&self, spoke: HalfEdge<'_, I>) -> Star {
        Star {
            ring: spoke.origin().map(|h| self.mesh.plane.start(h.pprev())).collect(),
            max_area: self.regions.max_area(spoke.window()),
        }
    }

    /// Looks for a corner of the triangle on the right of `base` that can go where all its triangles are
    /// good, and moves it there. Returns whether there was one.
    pub(super) fn relocate_corner(&mut self, base: HalfEdgeId) -> Result<bool, MapError> {
        let Some(aim) = self.goal.aim_of_moves else { return Ok(false) };
        let base = self.mesh.map().at(base);
        let found = [base, base.pprev().pprev(), base.pprev()]
            .into_iter()
            .filter(|spoke| self.is_movable(spoke.vertex()))
            .find_map(|spoke| Some((spoke.id(), self.better_place(spoke, aim)?)));
        let Some((spoke, point)) = found else { return Ok(false) };
        self.move_to(spoke, point)?;
        Ok(true)
    }

    /// The good places are the intersection of convex sets, and projecting onto each in turn tends to that.
    fn better_place(&self, spoke: HalfEdge<'_, I>, aim: Angle) -> Option<Point> {
        let star = self.star(spoke);
        if !star.has_room_for(self.goal.double) {
            return None;
        }
        let mut point = self.mesh.plane.start(spoke);
        for _ in 0..SWEEPS {
            for side in ring::sides(&star.ring) {
                point = towards_petal(point, side, aim);
            }
            point = into_range(point);
            if star.triangles(point).all(|triangle| self.goal.is_met_by(triangle, star.max_area)) {
                let distances = star.ring.iter().map(|other| (other - point).norm_squared());
                let clearance = distances.fold(f64::INFINITY, f64::min).sqrt();
                Reason::Angle.allows(|| self.sizes[spoke.vertex()], clearance)?;
                return star.is_upright(point).then_some(point);
            }
        }
        None
    }

    /// Moves a vertex towards the mean of its neighbours, if that widens its least angle and makes no
    /// triangle too large. Returns whether it did.
    pub(super) fn smooth(&mut self, vertex: VertexId) -> Result<bool, MapError> {
        let spoke = from_least(self.mesh.map().vertex_half_edge(vertex)?);
        let (star, old) = (self.star(spoke), self.mesh.plane.start(spoke));
        let least = |point| star.triangles(point).map(Triangle::squared_sine).fold(1.0, f64::min);
        let pull =
            star.ring.iter().map(|other| other - old).sum::<Vector>() / star.ring.len() as f64;
        // A gain of under a thousandth is not worth another round.
        let to_beat = 1.001 * least(old);
        for share in [1.0, 0.5, 0.25] {
            let point = into_range(old + pull * share);
            if least(point) > to_beat
                && star.is_upright(point)
                && !star.triangles(point).any(|it| self.goal.finds_too_large(it, star.max_area))
            {
                self.move_to(spoke.id(), point)?;
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn move_to(&mut self, spoke: HalfEdgeId, point: Point) -> Result<(), MapError> {
        let spoke = self.mesh.map().at(spoke);
        let vertex = spoke.vertex();
        let doubtful = spoke.origin().flat_map(|h| [h.id(), h.pprev().pprev().id()]).collect();
        self.mesh.mesh.plane.unchecked().move_vertex(vertex, point)?;
        self.flip_and_check(doubtful)
    }
}
