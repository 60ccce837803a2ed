//! Tutte's drawing: a fixed ring, and every vertex at rest among springs.
//!
//! The ring has a peg for each side of the outer pane, tied to both its ends. So a vertex that the
//! pane passes several times is pulled several ways, and trees and chains spread out:
//!
//! ```text
//!       ○   ○
//!      ╱ ╲ ╱ ╲
//!     ●───●───●
//!      ╲ ╱ ╲ ╱
//!       ○   ○
//! ```
//!
//! In exact arithmetic no triangle turns over, whatever the strengths of the springs. Equal ones
//! crowd nested parts together, so long springs are made stronger, again and again. Each result is
//! checked exactly, since the crowding can exceed what `f64` holds.

use std::f64::consts::TAU;

use super::solve::System;
use super::wishes::{self, Severity, Wish};
use super::{Plane, ends, triangulate};
use crate::geometry::{Point, Vector, into_range, turns_left};
use crate::topology::MapError;

const ROUNDS: usize = 12;

/// The products that all rounds together may take: about two seconds' worth.
const WORK: f64 = 6e8;

#[derive(Clone, Copy)]
struct Spring {
    ends: [usize; 2],
    strength: f64,
}

/// A triangulated disc whose rim is the ring of pegs.
struct Net {
    /// The pegs come after so many free vertices.
    free: usize,
    points: Vec<Point>,
    edges: Vec<[usize; 2]>,
    ties: Vec<[usize; 2]>,
    /// Counter-clockwise.
    triangles: Vec<[usize; 3]>,
}

impl Net {
    fn of(plane: &Plane) -> Result<Self, MapError> {
        let (disc, outside) = triangulate::disc(plane.map.clone(), plane.outer)?;
        let free = disc.vertex_count();
        let inner = disc.all_panes().filter(|h| h.window() != plane.outer);
        let mut net = Self {
            free,
            points: vec![Point::origin(); free],
            edges: disc.edges().map(ends).collect(),
            ties: Vec::new(),
            triangles: inner
                .map(|h| [h, h.pprev(), h.pnext()].map(|it| it.vertex().index()))
                .collect(),
        };
        let rim: Vec<[usize; 2]> = disc.at(outside).pane().map(ends).collect();
        for (side, &[from, to]) in rim.iter().enumerate() {
            let (peg, next_peg) = (free + side, free + (side + 1) % rim.len());
            let (sin, cos) = (TAU * side as f64 / rim.len() as f64).sin_cos();
            net.points.push(Point::new(cos, sin));
            net.ties.extend([[from, peg], [to, peg]]);
            net.triangles.extend([[from, peg, to], [peg, next_peg, to]]);
        }
        Ok(net)
    }

    /// Strong ties would flatten twigs against the ring. With these not even a path reaches it, and
    /// they only point each part in a direction of its own.
    fn springs(&self) -> Vec<Spring> {
        let tie_strength = (self.ties.len() as f64).powi(-2);
        let edges = self.edges.iter().map(|&ends| Spring { ends, strength: 1.0 });
        edges.chain(self.ties.iter().map(|&ends| Spring { ends, strength: tie_strength })).collect()
    }
}

/// The valid drawing that comes nearest to the `wishes`, if this `share` of the work finds one. Its
/// edges are about 1 long. The map has three vertices or more.
pub fn place(plane: &Plane, wishes: &[Wish], share: f64) -> Result<Option<Vec<Point>>, MapError> {
    let (net, allowed) = (Net::of(plane)?, (WORK * share) as usize);
    let (mut springs, mut points) = (net.springs(), net.points.clone());
    let Some(pattern) = system(&springs, net.free).pattern(allowed) else { return Ok(None) };
    let rounds = (allowed / (pattern.work + wishes::WORK * wishes.len())).clamp(1, ROUNDS);

    let (edges, mut best, mut least_cost) = (plane.edges(), None, f64::INFINITY);
    for _ in 0..rounds {
        let moves = system(&springs, net.free).solve(&pattern, &pulls(&springs, &points));
        if !moves.iter().all(|step| step.norm() < 2.0) {
            // Nothing can cross the ring, so the strengths have outgrown `f64`.
            break;
        }
        for (point, step) in points.iter_mut().zip(moves) {
            *point = into_range(*point + step);
        }
        if is_even_enough(&edges, &points)
            && net.triangles.iter().all(|&[a, b, c]| turns_left(points[a], points[b], points[c]))
        {
            let unit = mean_length(&edges, &points);
            let drawing = points[..plane.map.vertex_count()].iter().map(|point| point / unit);
            let drawing: Vec<Point> = drawing.collect();
            let cost = wishes::cost(wishes, &drawing, Severity::LEAST);
            if cost < least_cost {
                least_cost = cost;
                best = Some(drawing);
            }
        }
        let mean = mean_length(&net.edges, &points);
        for Spring { ends: [a, b], strength } in &mut springs[..net.edges.len()] {
            *strength *= ((points[*a] - points[*b]).norm() / mean).clamp(0.1, 10.0).sqrt();
        }
    }
    Ok(best)
}

/// Edges that differ by more than the square of their number are too much for later rounds to even out.
/// The drawing on the grid is then the better start.
fn is_even_enough(edges: &[[usize; 2]], points: &[Point]) -> bool {
    let lengths = edges.iter().map(|&[a, b]| (points[a] - points[b]).norm());
    let shortest = lengths.clone().fold(f64::INFINITY, f64::min);
    lengths.fold(0.0, f64::max) < shortest * (edges.len() as f64).powi(2)
}

fn mean_length(edges: &[[usize; 2]], points: &[Point]) -> f64 {
    edges.iter().map(|&[a, b]| (points[a] - points[b]).norm()).sum::<f64>() / edges.len() as f64
}

fn system(springs: &[Spring], free: usize) -> System<f64> {
    let mut system = System::new(free);
    for &Spring { ends, strength } in springs {
        system.add_own(ends[0], strength);
        system.add_own(ends[1], strength);
        system.add_mutual(ends, -strength);
    }
    system
}

fn pulls(springs: &[Spring], points: &[Point]) -> Vec<Vector> {
    let mut pulls = vec![Vector::zeros(); points.len()];
    for &Spring { ends: [a, b], strength } in springs {
        let pull = (points[b] - points[a]) * strength;
        pulls[a] += pull;
        pulls[b] -= pull;
    }
    pulls
}
