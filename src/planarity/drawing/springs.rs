//! Tutte's drawing: the outer pane on a circle, and every other vertex at rest among springs.
//!
//! In exact arithmetic no triangle turns over, whatever the strengths of the springs. Equal ones
//! crowd nested parts together, so long springs are made stronger, again and again. Each result is
//! checked exactly, since the crowding can exceed what `f64` holds.

use std::f64::consts::TAU;

use crate::geometry::{Point, Vector, into_range, turns_left};
use crate::topology::{Attribute, HalfEdge, Map, Variant, VertexId};

const ROUNDS: usize = 12;

/// The visits of single springs that one drawing may take: a few seconds' worth.
const VISITS: usize = 1_000_000_000;

/// A solve ends when the squared forces have fallen to this share.
const SETTLED: f64 = 1e-14;

struct Springs {
    ends: Vec<[usize; 2]>,
    strengths: Vec<f64>,
    is_fixed: Vec<bool>,
    visits_left: usize,
}

/// Places a triangulated disc, given its outer pane, with about 1 between vertices. `None` if no
/// round gave a valid drawing.
pub fn place<I: Variant>(
    map: &Map<I>,
    outside: HalfEdge<'_, I>,
) -> Option<Attribute<VertexId, Point>> {
    let (size, rim) = (map.dual().window_bound(), outside.pane().count());
    let ends: Vec<_> =
        map.edges().map(|h| [h.vertex().index(), h.mnext().vertex().index()]).collect();
    let mut springs = Springs {
        strengths: vec![1.0; ends.len()],
        ends,
        is_fixed: vec![false; size],
        visits_left: VISITS,
    };
    let (mut places, radius) =
        (vec![Vector::zeros(); size], (map.vertex_count() as f64).sqrt() * 0.8);
    for (i, corner) in outside.pane().map(|h| h.vertex().index()).enumerate() {
        let (sin, cos) = (TAU * i as f64 / rim as f64).sin_cos();
        (places[corner], springs.is_fixed[corner]) = (Vector::new(cos, sin) * radius, true);
    }
    let mut best = None;
    for _ in 0..ROUNDS {
        springs.settle(&mut places);
        let points = Attribute::from_values(
            places.iter().map(|&place| into_range(place.into())).collect(),
            Point::origin(),
        );
        let is_upright = |h: HalfEdge<'_, I>| {
            turns_left(points[h.vertex()], points[h.pprev().vertex()], points[h.mnext().vertex()])
        };
        if map.all_panes().all(|h| h.window() == outside.window() || is_upright(h)) {
            best = Some(points);
        }
        for (strength, &[a, b]) in springs.strengths.iter_mut().zip(&springs.ends) {
            *strength *= (places[a] - places[b]).norm().clamp(0.1, 10.0).sqrt();
        }
    }
    best
}

impl Springs {
    /// The pull on every free vertex, if the vertices were at `places`.
    fn forces(&self, places: &[Vector]) -> Vec<Vector> {
        let mut forces = vec![Vector::zeros(); places.len()];
        for (&[a, b], strength) in self.ends.iter().zip(&self.strengths) {
            let pull = (places[b] - places[a]) * *strength;
            forces[a] += pull;
            forces[b] -= pull;
        }
        forces
            .iter_mut()
            .zip(&self.is_fixed)
            .filter(|entry| *entry.1)
            .for_each(|entry| *entry.0 = Vector::zeros());
        forces
    }

    /// Conjugate gradients, with each force divided by the stiffness of its vertex.
    fn settle(&mut self, places: &mut [Vector]) {
        let mut stiffness = vec![f64::MIN_POSITIVE; places.len()];
        self.ends
            .iter()
            .zip(&self.strengths)
            .for_each(|(ends, strength)| ends.iter().for_each(|&end| stiffness[end] += strength));
        let energy = |forces: &[Vector]| {
            forces.iter().zip(&stiffness).map(|(force, k)| force.norm_squared() / k).sum::<f64>()
        };
        let (mut forces, mut way) = (self.forces(places), vec![Vector::zeros(); places.len()]);
        let (mut now, mut before, goal) =
            (energy(&forces), f64::INFINITY, energy(&forces) * SETTLED);
        for _ in 0..2 * places.len() {
            if now <= goal || self.visits_left < self.ends.len() {
                return;
            }
            self.visits_left -= self.ends.len();
            way.iter_mut()
                .zip(forces.iter().zip(&stiffness))
                .for_each(|(way, (force, k))| *way = force / *k + *way * (now / before));
            let response = self.forces(&way);
            let step = -now
                / way.iter().zip(&response).map(|(way, response)| way.dot(response)).sum::<f64>();
            if !step.is_finite() {
                return;
            }
            places.iter_mut().zip(&way).for_each(|(place, way)| *place += way * step);
            forces
                .iter_mut()
                .zip(&response)
                .for_each(|(force, response)| *force += response * step);
            (before, now) = (now, energy(&forces));
        }
    }
}
