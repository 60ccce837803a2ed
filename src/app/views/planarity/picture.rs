//! A layout in its place beside the document, and on its way there from the last one.

use std::collections::HashMap;
use std::time::Instant;

use nalgebra::Similarity2;

use crate::app::{Failure, Pen, Tone};
use crate::geometry::{Bounds, Point, Vector, into_range, ring};
use crate::planarity::{DualLayout, Layout};
use crate::topology::{HalfEdge, VertexId, WindowId};

/// How long the drawing takes to move to a new embedding.
const MOTION_SECONDS: f64 = 0.6;

#[derive(Debug)]
pub struct Picture {
    layout: Layout,
    /// From the layout to the document.
    placing: Similarity2<f64>,
    /// The accepted edges with their courses, in the layout.
    lines: Vec<([usize; 2], Vec<Point>)>,
    /// The courses that are not straight, those of refused edges too. Of parallel edges, the first.
    curves: HashMap<[usize; 2], Vec<Point>>,
    dual: Option<DualLayout>,
    /// Where the vertices were, and when they left.
    before: Option<(Vec<Point>, Instant)>,
}

impl Picture {
    pub fn new(
        layout: Layout,
        accepted: &[[usize; 2]],
        rejected: &[[usize; 2]],
        dual: Option<DualLayout>,
    ) -> Result<Self, Failure> {
        let courses = (0..accepted.len()).filter_map(|edge| layout.line(edge));
        let lines: Vec<_> = accepted.iter().copied().zip(courses).collect();
        let detours = rejected.iter().copied().zip(layout.detours(rejected)?);
        let mut curves = HashMap::new();
        for ([a, b], line) in lines.iter().cloned().chain(detours).filter(|it| it.1.len() > 2) {
            curves.entry([a.min(b), a.max(b)]).or_insert(line);
        }
        Ok(Self { layout, placing: Similarity2::identity(), lines, curves, dual, before: None })
    }

    /// Fits it into a square to the right of `own`, and returns the box round both. The vertices come
    /// from `before`, and if it `may_turn` then it does so as to move them least.
    pub fn place(&mut self, own: Bounds, before: Vec<Point>, may_turn: bool) -> Option<Bounds> {
        let side = own.size().max();
        let centre =
            nalgebra::center(&own.min(), &own.max()) + Vector::x() * (own.size().x + side) / 2.0;
        let points = self.layout.points();
        let mut turn = Vector::zeros();
        if may_turn {
            let mean = points.iter().map(|it| it.coords).sum::<Vector>() / points.len() as f64;
            for (new, old) in points.iter().zip(&before) {
                let (new, old) = (new.coords - mean, old - centre);
                turn += Vector::new(new.dot(&old), new.perp(&old));
            }
        }
        let turned = Similarity2::new(Vector::zeros(), turn.y.atan2(turn.x), 1.0);
        let faces = self.dual.iter().flat_map(DualLayout::points);
        let bends = self.curves.values().flatten().chain(faces).copied();
        let all = self
            .layout
            .plane()
            .vertex_points()
            .chain(bends)
            .chain(self.dual_lines().flatten().copied());
        let bounds = Bounds::around(all.map(|point| turned * point));
        let scale = side / bounds.size().max();
        let shift = centre - nalgebra::center(&bounds.min(), &bounds.max()) * scale;
        self.placing = Similarity2::new(shift, turn.y.atan2(turn.x), scale);
        self.before = (before.len() == points.len()).then(|| (before, Instant::now()));

        let (min, max) = (centre.map(|c| c - side / 2.0), centre.map(|c| c + side / 2.0));
        Bounds::new(own.min().inf(&min), own.max().sup(&max)).ok()
    }

    /// Where the vertices are at this moment, and whether they are still moving.
    pub fn places(&self) -> (Vec<Point>, bool) {
        let goals: Vec<Point> =
            self.layout.points().iter().map(|point| self.placing * point).collect();
        let Some((starts, since)) = &self.before else { return (goals, false) };
        let share = since.elapsed().as_secs_f64() / MOTION_SECONDS;
        if share >= 1.0 || *starts == goals {
            return (goals, false);
        }
        let eased = share * share * (3.0 - 2.0 * share);
        (
            starts.iter().zip(goals).map(|(start, goal)| start + (goal - start) * eased).collect(),
            true,
        )
    }

    pub fn face_count(&self) -> usize {
        self.layout.embedding().map().window_count().max(1)
    }

    fn placed(&self, line: &[Point]) -> Vec<Point> {
        line.iter().map(|point| self.placing * point).collect()
    }

    /// The course of an edge between two vertices that are at rest, unless it is straight.
    pub fn curve(&self, [a, b]: [usize; 2]) -> Option<Vec<Point>> {
        self.curves.get(&[a.min(b), a.max(b)]).map(|line| self.placed(line))
    }

    fn dual_lines(&self) -> impl Iterator<Item = &[Point]> {
        self.dual.iter().flat_map(|dual| (0..self.lines.len()).filter_map(|edge| dual.line(edge)))
    }

    /// While the vertices move, their edges are straight.
    pub fn paint_edges(&self, places: &[Point], is_moving: bool, pen: &mut Pen) {
        for (ends, line) in &self.lines {
            if is_moving {
                pen.line(ends.map(|end| places[end]), Tone::Primal, 1.5);
            } else {
                stroke(&self.placed(line), Tone::Primal, 1.5, pen);
            }
        }
    }

    pub fn paint_dual(&self, tone: Tone, radius: f32, pen: &mut Pen) {
        for line in self.dual_lines() {
            stroke(&self.placed(line), tone, 1.0, pen);
        }
        for point in self.dual.iter().flat_map(DualLayout::points) {
            pen.dot(self.placing * point, tone, radius);
        }
    }

    /// The bounded face at a place of the document.
    pub fn face_at(&self, place: Point) -> Option<WindowId> {
        let plane = self.layout.plane();
        let window = plane
            .locate(into_range(self.placing.inverse_transform_point(&place)))
            .ok()?
            .window()?;
        (Some(window) != plane.outer_window()).then_some(window)
    }

    /// Marks the sides of a face.
    pub fn trace(&self, face: WindowId, pen: &mut Pen) {
        let plane = self.layout.plane();
        for h in plane.boundary(face) {
            pen.line(plane.segment(h).map(|end| self.placing * end), Tone::Accent, 2.5);
        }
    }

    /// The vertices of the cycle round a bounded face, without what hangs into it.
    pub fn outline(&self, face: WindowId) -> Vec<usize> {
        let plane = self.layout.plane();
        let walk: Vec<VertexId> = plane.boundary(face).map(HalfEdge::vertex).collect();
        // Each return to a vertex closes a cycle. Only the outline has the face inside it.
        let (mut open, mut places, mut outline) = (Vec::new(), HashMap::new(), Vec::new());
        for &vertex in walk.iter().chain(walk.first()) {
            if let Some(&place) = places.get(&vertex) {
                let cycle: Vec<VertexId> = open.split_off(place);
                let corners: Vec<Point> = cycle.iter().map(|&it| plane.points()[it]).collect();
                if ring::area(&corners) > 0.0 {
                    outline = cycle;
                }
            }
            places.insert(vertex, open.len());
            open.push(vertex);
        }
        outline
            .into_iter()
            .map(|it| it.index())
            .filter(|&it| it < self.layout.points().len())
            .collect()
    }
}

pub fn stroke(line: &[Point], tone: Tone, width: f32, pen: &mut Pen) {
    for piece in line.windows(2) {
        pen.line([piece[0], piece[1]], tone, width);
    }
}

/// A curve's pieces may be shorter than a dash, so the dashes are measured along the whole of it.
pub fn dash(line: &[Point], tone: Tone, width: f32, pen: &mut Pen) {
    /// In pixels.
    const DASH: f64 = 5.0;
    /// A piece with more dashes than this can hold its own pattern.
    const FEW: f64 = 8.0;
    let (length, mut passed) = (DASH * pen.pixel(), 0.0_f64);
    for piece in line.windows(2) {
        let dashes = (piece[1] - piece[0]).norm() / length;
        if dashes > FEW || line.len() == 2 {
            pen.dashes([piece[0], piece[1]], tone, width);
            continue;
        }
        let at = |mark: f64| {
            piece[0] + (piece[1] - piece[0]) * ((mark - passed) / dashes).clamp(0.0, 1.0)
        };
        for number in (passed as usize..=(passed + dashes) as usize).filter(|it| it % 2 == 0) {
            pen.line([at(number as f64), at(number as f64 + 1.0)], tone, width);
        }
        passed += dashes;
    }
}
