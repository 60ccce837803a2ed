//! Improving a drawing by forces, without ever making a crossing.
//!
//! Edges pull, and vertices and edges push. The drawing is triangulated with its edges as
//! constraints, and a vertex moves only so far that all its triangles keep their orientation,
//! which the exact predicate decides. So no vertex ever passes an edge.

use crate::delaunay::Constrained;
use crate::geometry::{Bounds, GeometryError, Point, Vector, into_range, ring, turns_left};
use crate::subdivision::Subdivision;
use crate::topology::{Attribute, HalfEdge, Variant, VertexId};

/// The moves of single vertices that one drawing may take: about a second's worth.
const MOVES: usize = 1_500_000;
const MOST_ROUNDS: usize = 1000;

/// Each triangulation serves this many rounds.
const ROUNDS_PER_MESH: usize = 2;

/// Up to this many vertices, all push one another; above it, only neighbours in the triangulation.
const ALL_PAIRS: usize = 300;

/// An edge pushes vertices that are nearer than this.
const CLEARANCE: f64 = 0.6;

/// The pull to the middle, which keeps components together.
const GRAVITY: f64 = 0.02;

/// The strength of the push between vertices. Edges come out about 1 long with it.
const PUSH: f64 = 0.35;

pub fn improve<I: Variant>(plane: &mut Subdivision<I>) -> Result<(), GeometryError> {
    let (vertices, mut places) = (Vec::from_iter(plane.map.vertices()), Attribute::default());
    vertices.iter().enumerate().for_each(|(place, &vertex)| places[vertex] = place);
    let edges: Vec<[usize; 2]> =
        plane.map.edges().map(|h| [places[h.vertex()], places[h.mnext().vertex()]]).collect();
    let (count, bounds) =
        (vertices.len(), Bounds::around(vertices.iter().map(|&vertex| plane.points[vertex])));
    // Whole shifts and powers of two are exact. Starting too large leaves room to untangle.
    let scale = (3.0 * (count as f64).sqrt() / bounds.size().max()).log2().round().exp2();
    let middle = nalgebra::center(&bounds.min(), &bounds.max()).coords.map(f64::round);
    let mut points: Vec<Point> =
        vertices.iter().map(|&vertex| (plane.points[vertex] - middle) * scale).collect();

    let meshes = (MOVES / count).min(20 * count).min(MOST_ROUNDS) / ROUNDS_PER_MESH;
    for done in 0..meshes {
        let [min, max] = Bounds::extremes(points.iter().copied()).unwrap_or_default();
        let frame =
            Bounds::around([min.map(|c| c - 2.0), max.map(|c| c + 2.0)]).corners().map(into_range);
        let mesh =
            Constrained::from_indexed(points.iter().copied().chain(frame), edges.iter().copied())?;
        let mut layout = Layout {
            points: mesh.subdivision().points.clone(),
            movable: &mesh.input_vertices()[..count],
            mesh: &mesh,
        };
        let stride = 0.02 + (1.0 - done as f64 / meshes as f64).powi(2);
        for &vertex in layout.movable.iter().cycle().take(ROUNDS_PER_MESH * count) {
            layout.nudge(mesh.map().vertex_half_edge(vertex)?, stride);
        }
        points = layout.movable.iter().map(|&vertex| layout.points[vertex]).collect();
    }
    vertices.into_iter().zip(points).for_each(|(vertex, point)| plane.points[vertex] = point);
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
        let (mut force, mut stiffness) = (-GRAVITY * here.coords, GRAVITY);
        let mut push = |away: Vector, size: f64| {
            let distance = away.norm().max(1e-9);
            force += away * (size / distance);
            stiffness += size.abs() / distance;
        };
        let is_few = self.movable.len() <= ALL_PAIRS;
        for &other in self.movable.iter().filter(|&&other| is_few && other != spoke.vertex()) {
            let away = here - self.points[other];
            push(away, PUSH / away.norm().max(1e-9));
        }
        for h in spoke.origin() {
            let (away, across) = (here - self.at(h.mnext()), h.pnext());
            if self.is_edge(h) {
                push(away, -away.norm_squared());
            }
            if !is_few {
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
