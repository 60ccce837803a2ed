//! A drawing, triangulated with its edges as constraints. The triangles tell what is near what, and
//! while none of them turns over, no vertex passes an edge.

use crate::delaunay::Constrained;
use crate::geometry::{
    Bounds, GeometryError, Point, Vector, inside_circle, into_range, ring, turns_left,
};
use crate::topology::{Attribute, EdgeId, HalfEdge, Map, MapError, VertexId, WindowId};

/// The corners of the frame, in radii of the drawing. That leaves it room to double in one step. A far
/// larger frame would make triangles that flip only when they are flat, and so hold the outline back.
const FRAME: [[f64; 2]; 3] = [[-5.4, -3.6], [6.0, -2.4], [-0.6, 6.0]];

/// One renewal may look at each edge this many times. Two or three is usual.
const LOOKS: usize = 8;

#[derive(Debug)]
pub struct Mesh {
    map: Map,
    outside: Option<WindowId>,
    numbers: Attribute<VertexId, usize>,
    is_drawn: Attribute<EdgeId, bool>,
    /// Those of the drawing, and then the three corners of a frame round it.
    pub points: Vec<Point>,
}

fn frame_round(points: &[Point]) -> [Point; 3] {
    let [min, max] = Bounds::extremes(points.iter().copied()).unwrap_or_default();
    let (centre, radius) = (nalgebra::center(&min, &max), ((max - min).norm() / 2.0).max(1.0));
    FRAME.map(|corner| into_range(centre + Vector::from(corner) * radius))
}

impl Mesh {
    /// For a drawing without crossings.
    pub fn new(points: &[Point], edges: &[[usize; 2]]) -> Result<Self, GeometryError> {
        let frame = frame_round(points);
        let points: Vec<Point> = points.iter().copied().map(into_range).chain(frame).collect();
        let built = Constrained::from_indexed(points.iter().copied(), edges.iter().copied())?;
        let (mut numbers, mut is_drawn) = (Attribute::default(), Attribute::default());
        for (number, &vertex) in built.input_vertices().iter().enumerate() {
            numbers[vertex] = number;
        }
        for edge in built.map().edges().map(HalfEdge::whole) {
            is_drawn[edge] = built.is_constrained(edge);
        }
        let outside = built.subdivision().outer_window();
        Ok(Self { map: built.map().to_map(), outside, numbers, is_drawn, points })
    }

    pub fn map(&self) -> &Map {
        &self.map
    }

    /// Without the frame.
    pub fn vertex_points(&self) -> &[Point] {
        &self.points[..self.points.len() - 3]
    }

    /// The number of the vertex that `h` leaves.
    pub fn number(&self, h: HalfEdge<'_>) -> usize {
        self.numbers[h.vertex()]
    }

    pub fn ends(&self, h: HalfEdge<'_>) -> [usize; 2] {
        [self.number(h), self.number(h.mnext())]
    }

    pub fn segment(&self, h: HalfEdge<'_>) -> [Point; 2] {
        self.ends(h).map(|end| self.points[end])
    }

    pub fn length(&self, h: HalfEdge<'_>) -> f64 {
        let [from, to] = self.segment(h);
        (to - from).norm()
    }

    /// Whether `h` is along an edge of the drawing.
    pub fn is_drawn(&self, h: HalfEdge<'_>) -> bool {
        self.is_drawn[h.whole()]
    }

    /// How far the third corner of the triangle on the right of `h` is from it.
    pub fn gap_beside(&self, h: HalfEdge<'_>) -> f64 {
        ring::distance_to_segment(self.points[self.number(h.pprev())], self.segment(h))
    }

    /// The corners of every triangle, counter-clockwise.
    pub fn triangles(&self) -> Vec<[usize; 3]> {
        let inner = self.map.all_panes().filter(|h| Some(h.window()) != self.outside);
        inner.map(|h| [h, h.pprev(), h.pnext()].map(|corner| self.number(corner))).collect()
    }

    /// For each vertex of the drawing, how far the next one is that it can see.
    fn nearest(&self) -> Vec<f64> {
        let mut nearest = vec![f64::INFINITY; self.points.len()];
        for h in self.map.half_edges() {
            nearest[self.number(h)] = self.length(h).min(nearest[self.number(h)]);
        }
        nearest.truncate(self.vertex_points().len());
        nearest
    }

    /// The distance that three quarters of the vertices keep from all others.
    pub fn spacing(&self) -> f64 {
        let mut nearest = self.nearest();
        let place = nearest.len() / 4;
        *nearest.select_nth_unstable_by(place, f64::total_cmp).1
    }

    /// The least distance from a vertex to another, or to an edge across a triangle.
    pub fn least_gap(&self) -> f64 {
        let beside =
            self.map.half_edges().filter(|&h| self.is_drawn(h)).map(|h| self.gap_beside(h));
        beside.chain(self.nearest()).fold(f64::INFINITY, f64::min)
    }

    /// Moves each corner of the frame towards its place round the drawing, as far as its triangles allow.
    fn follow_with_frame(&mut self) {
        let goals = frame_round(self.vertex_points());
        let first = self.vertex_points().len();
        let outside = self.outside.and_then(|it| self.map.window_half_edge(it).ok());
        for corner in outside.into_iter().flat_map(HalfEdge::pane) {
            let number = self.number(corner);
            let (here, goal) = (self.points[number], goals[number - first]);
            let is_allowed = |&to: &Point| {
                let mut inner = corner.origin().filter(|h| Some(h.window()) != self.outside);
                inner.all(|h| {
                    let [a, b] = self.segment(h.pnext());
                    turns_left(b, a, to)
                })
            };
            let tries =
                [1.0, 0.5, 0.25, 0.125].map(|share| into_range(here + (goal - here) * share));
            if let Some(to) = tries.into_iter().find(is_allowed) {
                self.points[number] = to;
            }
        }
    }

    /// Brings the frame and the diagonals up to date after the points have moved, the latter by Lawson's flips.
    pub fn renew(&mut self) -> Result<(), MapError> {
        self.follow_with_frame();
        let mut doubtful: Vec<_> = self.map.edges().map(HalfEdge::id).collect();
        for _ in 0..LOOKS * doubtful.len() {
            let Some(id) = doubtful.pop() else { break };
            let (h, mate) = (self.map.at(id), self.map.at(id).mnext());
            if self.is_drawn(h) || [h, mate].iter().any(|it| Some(it.window()) == self.outside) {
                continue;
            }
            let [from, right, to, left] =
                [h, h.pprev(), mate, mate.pprev()].map(|corner| self.points[self.number(corner)]);
            if inside_circle(from, right, to, left) {
                doubtful
                    .extend([h.pnext(), h.pprev(), mate.pnext(), mate.pprev()].map(HalfEdge::id));
                self.map.flip_edge(id)?;
            }
        }
        Ok(())
    }
}
