//! A drawing of the dual, in which each edge stays within the two windows that it joins.
//!
//! A window whose middle sees all its sides is joined to them straight. Any other is cut into triangles, and its
//! edges go along a tree of those, side by side:
//!
//! ```text
//!     ┌───┐
//!     │ ╷ │
//!     │ │╲└─────┐      Each crosses a diagonal at a place of its own, in the order of
//!     │ ●───────┤      the sides that they lead to, so no two cross.
//!     └─┴───────┘
//! ```

use std::collections::VecDeque;

use crate::app::{Failure, Pen, Tone};
use crate::delaunay::Constrained;
use crate::geometry::{Bounds, Point, Shape, Vector, into_range, ring, turns_left};
use crate::subdivision::Subdivision;
use crate::topology::{Attribute, HalfEdge, HalfEdgeId, WindowId};

/// The dual of more edges than this is a tangle.
const MOST_EDGES: usize = 20_000;

/// Where more edges than this cross one diagonal, they share so many lanes.
const LANES: usize = 12;

#[derive(Debug, Default)]
pub struct DualDrawing {
    /// One for each window, the unbounded one too.
    pub vertices: Vec<Point>,
    pub strokes: Vec<[Point; 2]>,
}

/// The triangles of all windows, within a frame.
struct Cutting {
    mesh: Constrained,
    /// For a triangle but a root: its side towards the root.
    entries: Attribute<WindowId, Option<HalfEdgeId>>,
    /// How many sides of the window are reached through a triangle.
    loads: Attribute<WindowId, usize>,
    is_reached: Attribute<WindowId, bool>,
}

impl DualDrawing {
    pub fn of(plane: &Subdivision) -> Result<Self, Failure> {
        if plane.map().half_edge_count() > 2 * MOST_EDGES {
            return Err(format!("the dual is drawn for at most {MOST_EDGES} edges").into());
        }
        let mut drawing = Self::default();
        if plane.map().is_empty() {
            return Ok(drawing);
        }
        let frame = Bounds::around(plane.vertex_points()).corners();
        let points =
            frame.into_iter().chain(plane.vertex_points()).map(|it| Shape::point(into_range(it)));
        let edges = plane.edges().map(|edge| Shape::line(edge.segment().map(into_range)));
        let mesh = Constrained::new(&Vec::from_iter(points.chain(edges)))?;

        let area =
            |window: WindowId| mesh.triangle(window).map_or(0.0, |corners| ring::area(&corners));
        let mut triangles: Vec<_> =
            mesh.subdivision().bounded_windows().map(|it| (area(it), it)).collect();
        triangles.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (entries, loads, is_reached) = Default::default();
        let mut cutting = Cutting { mesh, entries, loads, is_reached };
        for (_, largest) in triangles {
            if !cutting.is_reached[largest] {
                let tree = cutting.grow(largest);
                cutting.draw(&tree, &mut drawing);
            }
        }
        Ok(drawing)
    }

    pub fn paint(&self, pen: &mut Pen) {
        for &ends in &self.strokes {
            pen.line(ends, Tone::Dual, 1.0);
        }
        for &vertex in &self.vertices {
            pen.dot(vertex, Tone::Dual, 4.0);
        }
    }
}

impl Cutting {
    fn is_side(&self, h: HalfEdge<'_>) -> bool {
        self.mesh.is_constrained(h.whole())
    }

    /// The three sides of a triangle, clockwise from its entry.
    fn sides(&self, triangle: WindowId) -> Vec<HalfEdge<'_>> {
        let map = self.mesh.map();
        let first =
            self.entries[triangle].map(|h| map.at(h)).or(map.window_half_edge(triangle).ok());
        first.into_iter().flat_map(HalfEdge::pane).collect()
    }

    /// How many edges of the dual leave a triangle by a side.
    fn load(&self, h: HalfEdge<'_>) -> usize {
        let across = h.mnext();
        if self.entries[across.window()] == Some(across.id()) {
            self.loads[across.window()]
        } else {
            usize::from(self.is_side(h))
        }
    }

    /// The triangles of one window, breadth first.
    fn grow(&mut self, root: WindowId) -> Vec<WindowId> {
        let (mut tree, mut queue) = (Vec::new(), VecDeque::from([root]));
        self.is_reached[root] = true;
        while let Some(triangle) = queue.pop_front() {
            tree.push(triangle);
            let doors =
                self.sides(triangle).into_iter().filter(|&h| !self.is_side(h)).map(HalfEdge::mnext);
            for (entry, next) in doors.map(|h| (h.id(), h.window())).collect::<Vec<_>>() {
                if self.mesh.triangle(next).is_some()
                    && !std::mem::replace(&mut self.is_reached[next], true)
                {
                    self.entries[next] = Some(entry);
                    queue.push_back(next);
                }
            }
        }
        for &triangle in tree.iter().rev() {
            self.loads[triangle] = self.sides(triangle).into_iter().map(|h| self.load(h)).sum();
        }
        tree
    }

    fn draw(&self, tree: &[WindowId], drawing: &mut DualDrawing) {
        let plane = self.mesh.subdivision();
        let all = || tree.iter().flat_map(|&triangle| self.sides(triangle));
        let sides: Vec<[Point; 2]> =
            all().filter(|&h| self.is_side(h)).map(|h| plane.segment(h)).collect();
        let mean = |points: &[Point]| {
            points[0] + points.iter().map(|it| it - points[0]).sum::<Vector>() / points.len() as f64
        };
        if !sides.is_empty() {
            let middle = into_range(mean(sides.as_flattened()));
            if sides.iter().all(|&[from, to]| turns_left(to, from, middle)) {
                drawing.vertices.push(middle);
                drawing.strokes.extend(
                    sides.iter().map(|side| [middle, nalgebra::center(&side[0], &side[1])]),
                );
                return;
            }
        }

        // The place of the k-th of the edges that cross a segment, from its start.
        let lane = |[from, to]: [Point; 2], k: usize, count: usize| {
            let lanes = count.min(LANES);
            from + (to - from) * ((k * lanes / count + 1) as f64 / (lanes + 1) as f64)
        };
        let root = mean(&self.mesh.triangle(tree[0]).unwrap_or_default());
        drawing.vertices.push(root);
        for &triangle in tree {
            // Seen from the triangle before, the entry runs the other way.
            let entry = self.entries[triangle].map(|h| plane.segment(plane.map().at(h).mnext()));
            let mut passed = 0;
            for h in self.sides(triangle) {
                let load = self.load(h);
                for k in 0..load {
                    let from =
                        entry.map_or(root, |entry| lane(entry, passed + k, self.loads[triangle]));
                    let stroke = [from, lane(plane.segment(h), k, load)];
                    if drawing.strokes.last() != Some(&stroke) {
                        drawing.strokes.push(stroke);
                    }
                }
                passed += load;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::subdivision::Arrangement;

    #[test]
    fn each_edge_is_crossed_once_and_at_its_middle_alone() {
        let comb = [
            [0, 0],
            [9, 0],
            [9, 9],
            [7, 9],
            [7, 1],
            [5, 1],
            [5, 9],
            [3, 9],
            [3, 2],
            [1, 8],
            [0, 8],
        ];
        let shapes = [
            Shape::polygon(comb.map(|corner| corner.map(f64::from))),
            Shape::polygon([[7.5, 3.0], [8.5, 3.0], [8.0, 5.0]]),
            Shape::line([[3.0, 9.0], [0.0, 8.0]]),
            Shape::point([4.0, 4.0]),
        ];
        let arrangement = Arrangement::new(&shapes).unwrap();
        let plane = arrangement.subdivision();
        let drawing = DualDrawing::of(plane).unwrap();
        assert_eq!(drawing.vertices.len(), plane.map().window_count());
        for edge in plane.edges().map(|edge| edge.segment()) {
            let middle = nalgebra::center(&edge[0], &edge[1]);
            let (ending, others): (Vec<[Point; 2]>, Vec<_>) =
                drawing.strokes.iter().partition(|stroke| (stroke[1] - middle).norm() < 1e-12);
            assert_eq!(ending.len(), 2);
            assert!(others.iter().all(|&stroke| !ring::meet(stroke, edge)));
        }
        let shortened = |[a, b]: [Point; 2]| [a + (b - a) * 1e-6, b + (a - b) * 1e-6];
        for (place, &stroke) in drawing.strokes.iter().enumerate() {
            assert!(
                drawing.strokes[..place]
                    .iter()
                    .all(|&other| !ring::cross(shortened(stroke), shortened(other)))
            );
        }
    }
}
