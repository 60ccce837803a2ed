//! Improving a drawing by forces, without ever making a crossing.
//!
//! Edges pull, and vertices and edges push. The drawing is triangulated with its edges as
//! constraints, and a vertex moves only so far that all its triangles keep their orientation,
//! which the exact predicate decides. So no vertex ever passes an edge.

use crate::delaunay::Constrained;
use crate::geometry::{Bounds, GeometryError, Point, Vector, into_range, ring, turns_left};
use crate::subdivision::Subdivision;
use crate::topology::{Attribute, HalfEdge, Variant, VertexId};

/// The moves of single vertices that one drawing may take: a second or two's worth.
const MOVES: usize = 600_000;
const MOST_ROUNDS: usize = 2000;

/// Each triangulation serves this many rounds.
const ROUNDS_PER_MESH: usize = 2;

/// Up to this many vertices, all push one another; above it, only neighbours in the triangulation.
const ALL_PAIRS: usize = 300;

/// An edge pushes vertices that are nearer than this.
const CLEARANCE: f64 = 0.6;

/// Beyond this distance the push between vertices fades faster, so that a crowd does not press its
/// members against the edges round it.
const RANGE: f64 = 1.5;

/// The pull to the middle, which keeps components together.
const GRAVITY: f64 = 0.015;

/// The strength of the push between vertices, and of an edge's pull. That grows only with the
/// logarithm of its length, so that a cycle gives way to what lies inside it.
const PUSH: f64 = 0.35;
const PULL: f64 = 0.8;

/// Brings a grid drawing to the middle, and to somewhat above its final size, which leaves room to
/// untangle. Whole shifts and powers of two are exact.
pub fn rescale<I: Variant>(plane: &mut Subdivision<I>) {
    let bounds = Bounds::around(plane.map().vertices().map(|vertex| plane.points()[vertex]));
    let scale = (3.0 * (plane.map().vertex_count() as f64).sqrt() / bounds.size().max())
        .log2()
        .round()
        .exp2();
    let middle = nalgebra::center(&bounds.min(), &bounds.max()).coords.map(f64::round);
    let (_, points) = plane.unchecked().placing();
    for point in points.values_mut() {
        *point = (*point - middle) * scale;
    }
}

pub fn improve<I: Variant>(plane: &mut Subdivision<I>) -> Result<(), GeometryError> {
    let (vertices, mut places) = (Vec::from_iter(plane.map().vertices()), Attribute::default());
    vertices.iter().enumerate().for_each(|(place, &vertex)| places[vertex] = place);
    let edges: Vec<[usize; 2]> =
        plane.map().edges().map(|h| [places[h.vertex()], places[h.mnext().vertex()]]).collect();
    let (count, mut points) =
        (vertices.len(), Vec::from_iter(vertices.iter().map(|&vertex| plane.points()[vertex])));

    let meshes = (MOVES / count).min(40 * count).min(MOST_ROUNDS) / ROUNDS_PER_MESH;
    for done in 0..meshes {
        let [min, max] = Bounds::extremes(points.iter().copied()).unwrap_or_default();
        let frame =
            Bounds::around([min.map(|c| c - 2.0), max.map(|c| c + 2.0)]).corners().map(into_range);
        let mesh =
            Constrained::from_indexed(points.iter().copied().chain(frame), edges.iter().copied())?;
        let mut layout = Layout {
            points: mesh.subdivision().points().clone(),
            movable: &mesh.input_vertices()[..count],
            mesh: &mesh,
        };
        let stride = 0.02 + (1.0 - done as f64 / meshes as f64).powi(2);
        for &vertex in layout.movable.iter().cycle().take(ROUNDS_PER_MESH * count) {
            layout.nudge(mesh.map().vertex_half_edge(vertex)?, stride);
        }
        points = layout.movable.iter().map(|&vertex| layout.points[vertex]).collect();
    }
    for (vertex, point) in vertices.into_iter().zip(points) {
        plane.unchecked().move_vertex(vertex, point)?;
    }
    Ok(())
}

struct Layout<'a> {
    mesh: &'a Constrained,
    points: Attribute<VertexId, Point>,
    movable: &'a [VertexId],
}

impl Layout<'_> {
    fn at(&self, h: HalfEdge<'_>) -> Point {
        self.points[h.vertex()]
    }

    fn is_edge(&self, h: HalfEdge<'_>) -> bool {
        h.edge().is_some_and(|edge| self.mesh.is_constrained(edge))
    }

    /// The force on the vertex of `spoke` over its stiffness: about the way to where it would rest.
    fn wish(&self, spoke: HalfEdge<'_>) -> Vector {
        let here = self.at(spoke);
        let is_few = self.movable.len() <= ALL_PAIRS;
        let gravity = if is_few { GRAVITY } else { GRAVITY / self.movable.len() as f64 };
        let (mut force, mut stiffness) = (-gravity * here.coords, gravity);
        let mut push = |away: Vector, size: f64| {
            let distance = away.norm().max(1e-9);
            force += away * (size / distance);
            stiffness += size.abs() / distance;
        };
        for &other in self.movable.iter().filter(|&&other| is_few && other != spoke.vertex()) {
            let away = here - self.points[other];
            push(away, PUSH / away.norm().max(away.norm_squared() / RANGE).max(1e-9));
        }
        for h in spoke.origin() {
            let (away, across) = (here - self.at(h.mnext()), h.pnext());
            if self.is_edge(h) {
                push(away, -PULL * away.norm().ln_1p());
            }
            if !is_few
                && self.mesh.input_vertices()[self.movable.len()..]
                    .iter()
                    .all(|&corner| corner != h.mnext().vertex())
            {
                push(away, PUSH / away.norm().max(1e-9));
            }
            let away =
                here - ring::nearest_on_segment(here, [self.at(across), self.at(across.mnext())]);
            if self.is_edge(across) && away.norm() < CLEARANCE {
                push(away, 2.0 * (CLEARANCE / away.norm().max(1e-9) - 1.0));
            }
            // An edge gives way to a vertex that is near it, too.
            for apex in [h.pprev(), h.mnext().pprev()].into_iter().filter(|_| self.is_edge(h)) {
                let nearest = ring::nearest_on_segment(self.at(apex), [here, self.at(h.mnext())]);
                let (away, share) = (
                    nearest - self.at(apex),
                    1.0 - (nearest - here).norm() / (here - self.at(h.mnext())).norm(),
                );
                if away.norm() < CLEARANCE {
                    push(away, 2.0 * share * (CLEARANCE / away.norm().max(1e-9) - 1.0));
                }
            }
        }
        force / stiffness
    }

    fn nudge(&mut self, spoke: HalfEdge<'_>, stride: f64) {
        let (here, step) = (self.at(spoke), self.wish(spoke).cap_magnitude(stride));
        let is_allowed = |to: Point| {
            spoke.origin().all(|h| turns_left(self.at(h.pprev()), self.at(h.mnext()), to))
        };
        // Half as far again must be free too, so that no triangle is left flat.
        let steps = (0..8).map(|halvings| step / f64::from(1 << halvings));
        let mut allowed =
            steps.filter(|step| is_allowed(here + step * 1.5)).map(|step| into_range(here + step));
        if let Some(to) = allowed.find(|&to| is_allowed(to)) {
            self.points[spoke.vertex()] = to;
        }
    }
}
