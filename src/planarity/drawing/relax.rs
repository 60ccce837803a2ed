//! Improving a drawing without ever making a crossing.
//!
//! Each round is a step of Levenberg and Marquardt's method on the [wishes](super::wishes). All
//! vertices move at once, so a whole branch can swing aside. The step is halved until no triangle
//! of the mesh turns over, which the exact predicate decides.

use std::cmp::Ordering;

use super::Plane;
use super::mesh::Mesh;
use super::solve::{Block, Pair, System};
use super::wishes::{self, Severity, Wish, left_of};
use crate::geometry::{Point, Vector, into_range, turns_left};
use crate::topology::MapError;

/// The products that one drawing may take: about five seconds' worth.
const WORK: f64 = 6e8;
const MOST_ROUNDS: usize = 150;

/// Fewer rounds than this would not be worth their time.
const FEWEST_ROUNDS: usize = 12;

/// The severity doubles up to this, whenever a round gains less than the share `SETTLING`.
const MOST_SEVERITY: f64 = 64.0;
const SETTLING: f64 = 1e-2;

/// It then ends after `PATIENCE` rounds in a row that each gain less than this share.
const LEAST_GAIN: f64 = 1e-4;
const PATIENCE: usize = 4;

/// What the damping is multiplied by after a whole step, after half a step, and after less. These and
/// the next three were found by trial on trees, cacti, outerplanar graphs and triangulations.
const DAMPING_FACTORS: [f64; 3] = [0.5, 0.8, 1.5];
const LEAST_DAMPING: f64 = 1e-3;

/// What is left of a vertex's caution after a round.
const RELIEF: f64 = 0.7;

/// How much a triangle resists a change of a side, beside one of its area.
const SIDE_WEIGHT: f64 = 0.6;

/// Misses of this mean square cannot be seen.
const UNSEEN: f64 = 1e-9;

const MOST_HALVINGS: i32 = 20;

/// A flatter triangle would be too stiff for `f64` beside the others.
const FLATTEST: f64 = 1e-6;

/// A move this long comes of rounding. It could leave the range of the predicates.
const WILD: f64 = 1e20;

/// `mesh` is that of a drawing of `plane`, which gets this `share` of the work.
pub fn improve(plane: &Plane, mesh: &mut Mesh, share: f64) -> Result<(), MapError> {
    let lasting = wishes::of_plane(plane);
    let mut descent = Descent {
        cautions: vec![1.0; mesh.points.len()],
        mesh,
        wishes: lasting.clone(),
        severity: Severity::LEAST,
        damping: 1.0,
        last_cost: None,
        work_left: (WORK * share) as usize,
    };
    let work_per_round = descent.work_left / MOST_ROUNDS;
    descent.wishes.extend(wishes::of_mesh(descent.mesh, work_per_round));
    if FEWEST_ROUNDS * wishes::WORK * descent.wishes.len() > descent.work_left {
        return Ok(());
    }
    descent.rescale();

    let (allowed, mut idle_rounds) = (descent.work_left as f64, 0);
    for round in 0..MOST_ROUNDS {
        let Some(gain) = descent.round()? else { break };
        descent.wishes.truncate(lasting.len());
        descent.wishes.extend(wishes::of_mesh(descent.mesh, work_per_round));

        // It grows severe when it has settled, or else in the course of its second half.
        let Severity(severity) = descent.severity;
        let spent =
            (round as f64 / MOST_ROUNDS as f64).max(1.0 - descent.work_left as f64 / allowed);
        let is_due = severity < MOST_SEVERITY.powf(2.5 * (spent - 0.5));
        if severity < MOST_SEVERITY && (is_due || gain < SETTLING) {
            descent.severity = Severity(2.0 * severity);
            descent.damping *= 2.0;
            descent.last_cost = None;
            continue;
        }
        idle_rounds = if gain < LEAST_GAIN { idle_rounds + 1 } else { 0 };
        if idle_rounds == PATIENCE {
            break;
        }
    }
    Ok(())
}

struct Descent<'a> {
    mesh: &'a mut Mesh,
    wishes: Vec<Wish>,
    severity: Severity,
    /// How much the triangles resist a change of shape.
    damping: f64,
    /// For each vertex, a factor on that. It rises where triangles turn over, so that one tight place
    /// does not hold up all the others.
    cautions: Vec<f64>,
    work_left: usize,
    /// At the start of the last round, unless the severity has changed since.
    last_cost: Option<f64>,
}

impl Descent<'_> {
    fn cost(&self, points: &[Point]) -> f64 {
        wishes::cost(&self.wishes, points, self.severity)
    }

    /// Doubles or halves the drawing while that helps. It is exact, so the mesh stays true.
    fn rescale(&mut self) {
        let mut least = self.cost(&self.mesh.points);
        for factor in [2.0, 0.5] {
            loop {
                let scaled: Vec<Point> =
                    self.mesh.points.iter().map(|point| point * factor).collect();
                let cost = self.cost(&scaled);
                if cost.partial_cmp(&least) != Some(Ordering::Less) {
                    break;
                }
                least = cost;
                self.mesh.points = scaled;
            }
        }
    }

    /// Takes one step, and returns the share of the cost that it would save if it were not cut short. `None` if there is no more to do.
    fn round(&mut self) -> Result<Option<f64>, MapError> {
        let (before, triangles) = (self.cost(&self.mesh.points), self.mesh.triangles());
        if before < UNSEEN * self.wishes.len() as f64 {
            return Ok(None);
        }
        if self.last_cost.replace(before).is_some_and(|last| last < before) {
            // The last step brought together what the mesh did not have side by side.
            self.damping *= 3.0;
        }
        let (system, forces) = self.linearized(&triangles);
        let Some(pattern) = system.pattern(self.work_left) else { return Ok(None) };
        self.work_left =
            self.work_left.saturating_sub(pattern.work + wishes::WORK * self.wishes.len());
        let moves = system.solve(&pattern, &forces);
        if !moves.iter().all(|step| step.norm() < WILD) {
            return Ok(Some(self.fail()));
        }

        for caution in &mut self.cautions {
            *caution = (*caution * RELIEF).max(1.0);
        }
        for halvings in 0..MOST_HALVINGS {
            let stride = 0.5_f64.powi(halvings);
            let Some(points) = self.moved(&moves, stride, &triangles) else { continue };
            let after = self.cost(&points);
            if after < before {
                self.mesh.points = points;
                self.mesh.renew()?;
                let factor = DAMPING_FACTORS[halvings.min(2) as usize];
                self.damping = (self.damping * factor).max(LEAST_DAMPING);
                return Ok(Some((1.0 - after / before) / stride));
            }
        }
        Ok(Some(self.fail()))
    }

    /// After a round that found no step, the next is far more careful. Returns its gain.
    fn fail(&mut self) -> f64 {
        self.damping *= 16.0;
        0.0
    }

    /// The points after a share of the moves, unless a triangle turns over. Its corners then grow cautious.
    fn moved(
        &mut self,
        moves: &[Vector],
        stride: f64,
        triangles: &[[usize; 3]],
    ) -> Option<Vec<Point>> {
        let mut points = self.mesh.points.clone();
        for (point, step) in points.iter_mut().zip(moves) {
            *point = into_range(*point + step * stride);
        }
        let is_turned = |&&[a, b, c]: &&[usize; 3]| !turns_left(points[a], points[b], points[c]);
        let mut turned: Vec<usize> =
            triangles.iter().filter(is_turned).flatten().copied().collect();
        turned.sort_unstable();
        turned.dedup();
        for &vertex in &turned {
            self.cautions[vertex] *= 2.0;
        }
        turned.is_empty().then_some(points)
    }

    /// The stiffnesses and the forces, if the misses were linear.
    fn linearized(&self, triangles: &[[usize; 3]]) -> (System<Block>, Vec<Vector>) {
        let points = &self.mesh.points;
        let mut system = System::new(self.mesh.vertex_points().len());
        let mut forces = vec![Vector::zeros(); points.len()];
        for wish in &self.wishes {
            let Some(miss) = wish.miss(points, self.severity) else { continue };
            for (vertex, slope) in miss.vertices.into_iter().zip(miss.slopes) {
                forces[vertex] -= Vector::from(slope) * miss.size;
            }
            resist_change(&mut system, miss.vertices, miss.slopes);
            if let Wish::Length { edge: edge @ [a, b], .. } = *wish
                && miss.size > 0.0
            {
                // A taut edge also resists being pushed aside, as a string does.
                let tension = miss.size * Vector::from(miss.slopes[0]).norm();
                resist_parting(&mut system, edge, tension / (points[a] - points[b]).norm());
            }
        }
        for &corners in triangles {
            let caution = corners.iter().map(|&it| self.cautions[it]).fold(1.0, f64::max);
            resist_turning_over(&mut system, corners, points, self.damping * caution);
        }
        (system, forces)
    }
}

fn resist_turning_over(
    system: &mut System<Block>,
    corners: [usize; 3],
    points: &[Point],
    damping: f64,
) {
    let [a, b, c] = corners.map(|vertex| points[vertex]);
    let sides = [c - b, a - c, b - a];
    let lengths = sides.map(|side| side.norm());
    let shorter_two = lengths.iter().product::<f64>() / lengths.into_iter().fold(0.0, f64::max);
    // Of its widest angle.
    let sine = (sides[1].perp(&sides[2]) / shorter_two).max(FLATTEST);

    // This holds the logarithm of its area, to the first order.
    let factor = damping.sqrt() / (sine * shorter_two);
    resist_change(system, corners, sides.map(|side| (left_of(side) * factor).into()));
    // The second order is a product of the changes of two sides, and matters the more the flatter it is.
    for (side, length) in lengths.into_iter().enumerate() {
        let ends = [corners[(side + 1) % 3], corners[(side + 2) % 3]];
        resist_parting(system, ends, SIDE_WEIGHT * damping / (length * length * sine));
    }
}

/// Resists any move of one end against the other.
fn resist_parting(system: &mut System<Block>, ends: [usize; 2], strength: f64) {
    for end in ends {
        system.add_own(end, [strength, 0.0, 0.0, strength]);
    }
    system.add_mutual(ends, [-strength, 0.0, 0.0, -strength]);
}

/// Resists a change of the quantity that has these `slopes`. One of two vertices names the second twice.
fn resist_change(system: &mut System<Block>, vertices: [usize; 3], slopes: [Pair; 3]) {
    let product = |[a, b]: Pair, [c, d]: Pair| [a * c, a * d, b * c, b * d];
    let count = if vertices[1] == vertices[2] { 2 } else { 3 };
    for i in 0..count {
        system.add_own(vertices[i], product(slopes[i], slopes[i]));
        for j in 0..i {
            system.add_mutual([vertices[i], vertices[j]], product(slopes[i], slopes[j]));
        }
    }
}
