//! What makes a drawing easy to read, as a sum of squares. It is zero for a grid of
//! squares, and grows without bound as a vertex nears an edge or an angle closes.

use std::f64::consts::{PI, TAU};

use super::Plane;
use super::mesh::Mesh;
use super::solve::Pair;
use crate::geometry::{Point, Vector, ring};

/// Weighing a wish for one round costs about as much as this many products of a solve.
pub const WORK: usize = 50;

/// How far a vertex wants to be from an edge: somewhat less than in an equilateral triangle.
const CLEARANCE: f64 = 0.7;

/// Up to this many vertices, each keeps clear of everything, and not only of what the mesh puts beside
/// it. The mesh's choice of diagonals would skew a symmetric drawing, which shows in a small one.
const FEW: usize = 32;

/// Lengths count as much as angles in a tree of this size. A smaller drawing can afford long edges,
/// and a larger one needs a stronger pull to stay together. Found by trial, as are the limits.
const EVEN_SIZE: f64 = 150.0;
const LENGTH_WEIGHTS: [f64; 2] = [0.5, 3.0];

/// A miss grows with the factor by which a length or an angle is off, up to this factor, and beyond
/// it only with the logarithm. So the worst places count most, without drowning all the others.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Severity(pub f64);

impl Severity {
    pub const LEAST: Self = Self(1.0);

    /// The miss for a `factor` above 1, and its growth with the logarithm of that.
    fn judge(self, factor: f64) -> (f64, f64) {
        let Self(knee) = self;
        if factor <= knee {
            (factor - 1.0, factor)
        } else {
            (knee - 1.0 + knee * (factor / knee).ln(), knee)
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Wish {
    /// That an edge be so long.
    Length { edge: [usize; 2], wanted: f64, weight: f64 },
    /// That two vertices be at least 1 apart.
    Apart([usize; 2]),
    /// That a vertex keep clear of an edge.
    Clear { vertex: usize, edge: [usize; 2] },
    /// That the angle at a vertex, counter-clockwise from one neighbour to the next, be at least `wanted`.
    Wide { vertex: usize, neighbours: [usize; 2], wanted: f64 },
}

/// How far a wish is from being met, and how that changes as its vertices move.
#[derive(Clone, Copy, Debug)]
pub struct Miss {
    pub size: f64,
    pub vertices: [usize; 3],
    /// The gradient of the size at each of those.
    pub slopes: [Pair; 3],
}

/// The wishes that follow from the embedding alone.
pub fn of_plane(plane: &Plane) -> Vec<Wish> {
    let mut degrees = vec![0.0_f64; plane.map.vertex_count()];
    for h in plane.map.half_edges() {
        degrees[h.vertex().index()] += 1.0;
    }
    let mut wishes = Vec::new();
    let (count, edges) = (degrees.len() as f64, plane.edges());
    let by_size = (count / EVEN_SIZE).cbrt() * (count / edges.len().max(1) as f64).sqrt();
    let weight = by_size.clamp(LENGTH_WEIGHTS[0], LENGTH_WEIGHTS[1]);
    for edge @ [a, b] in edges {
        // The neighbours of a hub need a circle on which they are 1 apart. Shorter spokes would crumple it.
        let wanted = (degrees[a].max(degrees[b]) / TAU).max(1.0);
        wishes.push(Wish::Length { edge, wanted, weight });
    }
    for first in plane.map.all_panes() {
        let is_outer = first.window() == plane.outer;
        let regular = if is_outer { PI } else { PI - TAU / first.pane().count().max(3) as f64 };
        for h in first.pane().filter(|&h| h.onext() != h) {
            let vertex = h.vertex().index();
            let neighbours = [h.pprev(), h.pnext()].map(|it| it.vertex().index());
            // A fair share of the vertex, but no more than the face has to give.
            let wanted = regular.min(TAU / degrees[vertex]);
            wishes.push(Wish::Wide { vertex, neighbours, wanted });
        }
    }
    wishes
}

/// The wishes between what lies side by side at present, for a round that may take so much `work`.
pub fn of_mesh(mesh: &Mesh, work: usize) -> Vec<Wish> {
    let count = mesh.vertex_points().len();
    // A vertex has about as many wishes as there are vertices and edges.
    if count <= FEW && WORK * count * 3 * count <= work {
        let drawn = mesh.map().edges().filter(|&h| mesh.is_drawn(h));
        return of_all_pairs(count, &Vec::from_iter(drawn.map(|h| mesh.ends(h))));
    }
    let mut wishes = Vec::new();
    for h in mesh.map().edges() {
        let edge = mesh.ends(h);
        if mesh.is_drawn(h) {
            let apexes = [h, h.mnext()].map(|side| mesh.number(side.pprev()));
            wishes.extend(apexes.map(|vertex| Wish::Clear { vertex, edge }));
        } else {
            wishes.push(Wish::Apart(edge));
        }
    }
    wishes
}

fn of_all_pairs(count: usize, edges: &[[usize; 2]]) -> Vec<Wish> {
    let mut wishes = Vec::new();
    for vertex in 0..count {
        let foreign = edges.iter().filter(|edge| !edge.contains(&vertex));
        wishes.extend(foreign.map(|&edge| Wish::Clear { vertex, edge }));
        let is_stranger =
            |&other: &usize| !edges.contains(&[vertex, other]) && !edges.contains(&[other, vertex]);
        wishes.extend((0..vertex).filter(is_stranger).map(|other| Wish::Apart([vertex, other])));
    }
    wishes
}

pub fn cost(wishes: &[Wish], points: &[Point], severity: Severity) -> f64 {
    wishes
        .iter()
        .filter_map(|wish| wish.miss(points, severity))
        .map(|miss| miss.size * miss.size)
        .sum()
}

pub fn left_of(way: Vector) -> Vector {
    Vector::new(-way.y, way.x)
}

/// From 0 to 2π, counter-clockwise.
pub fn angle_between(first: Vector, second: Vector) -> f64 {
    let angle = first.perp(&second).atan2(first.dot(&second));
    if angle > 0.0 { angle } else { angle + TAU }
}

/// What a wish is about: a length or an angle, and its gradient at up to three vertices.
struct Measure {
    value: f64,
    vertices: [usize; 3],
    slopes: [Vector; 3],
}

impl Measure {
    fn distance(points: &[Point], [a, b]: [usize; 2]) -> Self {
        let away = points[a] - points[b];
        let value = away.norm();
        Self { value, vertices: [a, b, b], slopes: [away / value, -away / value, Vector::zeros()] }
    }

    fn gap(points: &[Point], vertex: usize, [a, b]: [usize; 2]) -> Self {
        let share = ring::share(points[vertex], [points[a], points[b]]);
        let away = (points[vertex] - points[a]) - (points[b] - points[a]) * share;
        let value = away.norm();
        let slopes = [1.0, share - 1.0, -share].map(|part| away * (part / value));
        Self { value, vertices: [vertex, a, b], slopes }
    }

    fn angle(points: &[Point], vertex: usize, [a, b]: [usize; 2]) -> Self {
        let (first, second) = (points[a] - points[vertex], points[b] - points[vertex]);
        let [at_a, at_b] = [-first, second].map(|way| left_of(way) / way.norm_squared());
        let slopes = [-at_a - at_b, at_a, at_b];
        Self { value: angle_between(first, second), vertices: [vertex, a, b], slopes }
    }
}

impl Wish {
    /// `None` if it is met with room to spare.
    pub fn miss(self, points: &[Point], severity: Severity) -> Option<Miss> {
        let (Measure { value, vertices, slopes }, wanted, weight) = match self {
            Self::Length { edge, wanted, weight } => {
                (Measure::distance(points, edge), wanted, weight)
            }
            Self::Apart(pair) => (Measure::distance(points, pair), 1.0, 1.0),
            Self::Clear { vertex, edge } => (Measure::gap(points, vertex, edge), CLEARANCE, 1.0),
            Self::Wide { vertex, neighbours, wanted } => {
                (Measure::angle(points, vertex, neighbours), wanted, 1.0)
            }
        };
        let is_short = value < wanted;
        if !is_short && !matches!(self, Self::Length { .. }) {
            return None;
        }
        let (size, growth) = severity.judge(if is_short { wanted / value } else { value / wanted });
        let (size, rate) = (weight * if is_short { -size } else { size }, weight * growth / value);
        Some(Miss { size, vertices, slopes: slopes.map(|slope| [slope.x * rate, slope.y * rate]) })
    }
}
