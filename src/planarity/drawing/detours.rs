//! Lines for edges that do not fit. They may cross other edges, but one that ran through a vertex
//! would seem to end there.

use rstar::RTree;

use super::wishes::left_of;
use super::{Layout, curves};
use crate::geometry::{Band, Point, PointTree, ring};
use crate::planarity::GraphError;

/// How far a line keeps from a vertex, where vertices are 1 apart. A name's circle in a picture is less.
const BERTH: f64 = 0.33;

/// The bulges that are tried in turn, as shares of the length.
const BULGES: [f64; 10] = [0.05, -0.05, 0.1, -0.1, 0.16, -0.16, 0.23, -0.23, 0.3, -0.3];

/// The pieces of a way round one vertex. They cut in by under a twentieth of the berth.
const PIECES: usize = 6;

/// The vertices that all lines together may look at: about a second's worth. Lines that come later
/// are straight, and by then hide the drawing anyway.
const LOOKS: usize = 5_000_000;

/// The discs that lines keep out of. No two overlap.
struct Berths<'a> {
    points: &'a [Point],
    radii: Vec<f64>,
    tree: PointTree<usize>,
    looks: usize,
}

impl Layout {
    /// For each pair of vertices, a line between them that keeps clear of all others, though it may
    /// cross edges. This is for the edges that a planar subgraph leaves out.
    pub fn detours(&self, pairs: &[[usize; 2]]) -> Result<Vec<Vec<Point>>, GraphError> {
        let points = self.points();
        if let Some(&vertex) = pairs.as_flattened().iter().find(|&&end| end >= points.len()) {
            return Err(GraphError::NoSuchVertex(vertex));
        }
        if pairs.is_empty() {
            return Ok(Vec::new());
        }
        let mut berths = Berths::new(points);
        Ok(pairs.iter().map(|&ends| berths.line(ends)).collect())
    }
}

impl<'a> Berths<'a> {
    fn new(points: &'a [Point]) -> Self {
        let all = RTree::bulk_load(points.iter().map(|point| [point.x, point.y]).collect());
        let radius = |point: &Point| {
            let other = all.nearest_neighbor_iter([point.x, point.y]).nth(1);
            other.map_or(BERTH, |&other| BERTH.min(0.45 * (Point::from(other) - point).norm()))
        };
        let tree = PointTree::new(points.iter().copied().zip(0..).collect());
        Self { points, radii: points.iter().map(radius).collect(), tree, looks: 0 }
    }

    /// The vertices other than `ends` whose discs the segment enters.
    fn grazed(&mut self, segment: [Point; 2], ends: [usize; 2]) -> Vec<usize> {
        let mut grazed = Vec::new();
        self.looks += 1;
        self.tree.search(&Band::new(segment, BERTH), |point, vertex| {
            self.looks += 1;
            if !ends.contains(&vertex)
                && ring::distance_to_segment(point, segment) < self.radii[vertex]
            {
                grazed.push(vertex);
            }
        });
        grazed
    }

    /// Straight if that is clear, or else a clear arc, or else straight with a swerve at each vertex.
    fn line(&mut self, ends: [usize; 2]) -> Vec<Point> {
        let [from, to] = ends.map(|end| self.points[end]);
        let mut grazed =
            if self.looks < LOOKS { self.grazed([from, to], ends) } else { Vec::new() };
        if grazed.is_empty() {
            return vec![from, to];
        }
        for bulge in BULGES {
            let arc = [vec![from], curves::arc([from, to], bulge * (to - from).norm()), vec![to]]
                .concat();
            if arc.windows(2).all(|piece| self.grazed([piece[0], piece[1]], ends).is_empty()) {
                return arc;
            }
        }
        let ahead = (to - from).normalize();
        let along = |vertex: usize| (self.points[vertex] - from).dot(&ahead);
        grazed.sort_by(|&a, &b| along(a).total_cmp(&along(b)));
        let mut line = vec![from];
        for vertex in grazed {
            let (centre, radius) = (self.points[vertex], self.radii[vertex]);
            // The line follows the shorter part of the disc's rim.
            let offset = ahead.perp(&(from - centre));
            let aside = left_of(ahead) * offset.signum();
            let half = (offset.abs() / radius).min(1.0).acos();
            for piece in 0..=PIECES {
                let (sin, cos) = (half * (2.0 * piece as f64 / PIECES as f64 - 1.0)).sin_cos();
                line.push(centre + (ahead * sin + aside * cos) * radius);
            }
            self.looks += PIECES;
        }
        line.push(to);
        line
    }
}
