//! The dual, drawn over a layout. Each of its edges runs from one face through the middle of its own
//! edge to the other face, and crosses nothing else.
//!
//! A face whose middle sees all its sides is joined to them straight. In any other the lines follow
//! a tree of its triangles, side by side: they pass each diagonal in the order of the sides that
//! they lead to, so no two cross.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::f64::consts::TAU;

use super::Layout;
use crate::delaunay::Constrained;
use crate::geometry::{Bounds, Point, Vector, into_range, ring, turns_left};
use crate::planarity::GraphError;
use crate::subdivision::Subdivision;
use crate::topology::{Attribute, HalfEdge, HalfEdgeId, VertexId, WindowId};

/// A face of n sides can take n² bends. This many fill some hundred megabytes of a file.
const MOST_BENDS: usize = 10_000_000;

/// The corners of the frame within which lines go round the outside.
const FRAME: usize = 16;

/// A drawing of the dual of a [`Layout`], to be laid over it.
#[derive(Clone, Debug)]
pub struct DualLayout {
    points: Vec<Point>,
    faces: Vec<[usize; 2]>,
    lines: Vec<Vec<Point>>,
}

impl DualLayout {
    /// A point in each face, in the order of [`Embedding::faces`](crate::planarity::Embedding::faces).
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// For each edge of the graph, the faces on its right and on its left.
    pub fn edges(&self) -> &[[usize; 2]] {
        &self.faces
    }

    /// The course of the edge that crosses an edge of the graph, from its right to its left.
    pub fn line(&self, edge: usize) -> Option<&[Point]> {
        self.lines.get(edge).map(Vec::as_slice)
    }
}

impl Layout {
    /// The dual, with each edge crossing its own edge and nothing else. The lines round the outside
    /// grow with the square of its length, and fail as [too large](GraphError::TooLarge) beyond ten million bends.
    pub fn dual(&self) -> Result<DualLayout, GraphError> {
        let (embedding, plane) = (self.embedding(), self.plane());
        let mut numbers = Attribute::new(0);
        for (number, window) in embedding.windows_in_order().enumerate() {
            numbers[window] = number;
        }
        let cutting = Cutting::new(self)?;
        let mut dual = DualLayout {
            points: vec![Point::origin(); embedding.map().window_count().max(1)],
            faces: Vec::new(),
            lines: Vec::new(),
        };
        // Without edges there is one face, and no line leads to its point.
        dual.points[0] = cutting.frame[0];

        let mut middles = Attribute::new(None);
        for window in plane.bounded_windows() {
            middles[window] = middle_of(plane, window);
        }
        let mut bends = 0;
        for (edge, piece) in self.middles().enumerate() {
            let whole = embedding.half_edge(edge).ok_or(GraphError::NoSuchEdge(edge))?;
            let whole = embedding.map().at(whole);
            let faces = [whole, whole.mnext()].map(|side| numbers[side.window()]);
            let [mut line, onward] =
                [piece, piece.mnext()].map(|side| match middles[side.window()] {
                    Some(middle) => vec![middle],
                    None => cutting.way_in(side.id()),
                });
            let [from, to] = plane.segment(piece);
            line.reverse();
            line.push(nalgebra::center(&from, &to));
            line.extend(onward);
            bends += line.len();
            if bends > MOST_BENDS {
                return Err(GraphError::TooLarge);
            }
            dual.points[faces[0]] = line[0];
            dual.points[faces[1]] = line[line.len() - 1];
            dual.faces.push(faces);
            dual.lines.push(line);
        }
        Ok(dual)
    }
}

fn mean(points: &[Point]) -> Point {
    let sum: Vector = points.iter().map(|point| point - points[0]).sum();
    into_range(points[0] + sum / points.len() as f64)
}

/// The middle of a bounded window, if it has a good view of every side.
fn middle_of(plane: &Subdivision, window: WindowId) -> Option<Point> {
    /// The sine of the flattest angle at which a line may meet its edge.
    const FLATTEST: f64 = 0.15;
    let corners: Vec<Point> = plane.ring(plane.map().window_half_edge(window).ok()?).collect();
    let middle = mean(&corners);
    let is_seen = |(from, to): (Point, Point)| {
        let (side, sight) = (to - from, middle - nalgebra::center(&from, &to));
        turns_left(from, to, middle) && side.perp(&sight) > FLATTEST * side.norm() * sight.norm()
    };
    ring::sides(&corners).all(is_seen).then_some(middle)
}

/// How a triangle hangs in the tree of its face.
#[derive(Clone, Copy, Debug, Default)]
struct Node {
    /// Its side towards the root.
    door: Option<HalfEdgeId>,
    /// How many lines pass that.
    load: usize,
}

/// The triangles of all faces, within a frame.
struct Cutting {
    mesh: Constrained,
    frame: Vec<Point>,
    /// For each half-edge of the layout's plane, the same in the mesh.
    twins: Attribute<HalfEdgeId, Option<HalfEdgeId>>,
    is_crossed: Attribute<HalfEdgeId, bool>,
    nodes: Attribute<WindowId, Option<Node>>,
}

/// An oval that leaves room round the drawing.
fn frame_round(plane: &Subdivision) -> Vec<Point> {
    let [min, max] = Bounds::extremes(plane.vertex_points()).unwrap_or_default();
    let margin = 1.0 + 0.15 * (max - min).max();
    // The corners of a box lie on the ellipse whose axes are √2 times as long.
    let axes = ((max - min) * 0.73).add_scalar(margin);
    let corner = |number: usize| {
        let (sin, cos) = (TAU * (number as f64 + 0.5) / FRAME as f64).sin_cos();
        into_range(nalgebra::center(&min, &max) + Vector::new(axes.x * cos, axes.y * sin))
    };
    (0..FRAME).map(corner).collect()
}

impl Cutting {
    fn new(layout: &Layout) -> Result<Self, GraphError> {
        let plane = layout.plane();
        let frame = frame_round(plane);
        let points = plane.vertex_points().chain(frame.iter().copied());
        let mesh = Constrained::from_indexed(points, plane.map().edges().map(super::ends))?;

        let walls = mesh.map().half_edges().filter(|h| mesh.is_constrained(h.whole()));
        let by_ends: HashMap<[VertexId; 2], HalfEdgeId> =
            walls.map(|h| ([h.vertex(), h.mnext().vertex()], h.id())).collect();
        let (mut twins, mut is_crossed) = (Attribute::default(), Attribute::default());
        for side in layout.middles().flat_map(HalfEdge::sides) {
            let ends = super::ends(side).map(|end| mesh.input_vertices()[end]);
            let twin = *by_ends.get(&ends).ok_or(GraphError::NotPlane)?;
            twins[side.id()] = Some(twin);
            is_crossed[twin] = true;
        }

        let area = |window| mesh.triangle(window).map_or(0.0, |corners| ring::area(&corners));
        let mut triangles: Vec<_> =
            mesh.subdivision().bounded_windows().map(|it| (area(it), it)).collect();
        triangles.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut cutting = Self { mesh, frame, twins, is_crossed, nodes: Attribute::default() };
        for (_, largest) in triangles {
            if cutting.nodes[largest].is_none() {
                cutting.grow(largest);
            }
        }
        Ok(cutting)
    }

    /// Makes a tree of the triangles of one face, by the shortest ways to the root. A way counts in
    /// widths of its doors, so lines go round a crowd rather than through it.
    fn grow(&mut self, root: WindowId) {
        let (map, plane) = (self.mesh.map(), self.mesh.subdivision());
        let centre = |triangle| mean(&self.mesh.triangle(triangle).unwrap_or_default());
        // Positive numbers are in the order of their bits.
        let mut doors = BinaryHeap::from([(Reverse(0.0_f64.to_bits()), None, root)]);
        let mut order = Vec::new();
        while let Some((Reverse(way), door, triangle)) = doors.pop() {
            if self.nodes[triangle].is_some() {
                continue;
            }
            self.nodes[triangle] = Some(Node { door, load: 0 });
            order.push(triangle);
            for across in plane.boundary(triangle).map(HalfEdge::mnext) {
                if !self.mesh.is_constrained(across.whole()) && !plane.is_outer(across) {
                    let stride = (centre(across.window()) - centre(triangle)).norm();
                    let way = f64::from_bits(way) + stride / plane.length(across);
                    doors.push((Reverse(way.to_bits()), Some(across.id()), across.window()));
                }
            }
        }
        for &triangle in order.iter().rev() {
            let sides = map.window_half_edge(triangle).into_iter().flat_map(HalfEdge::pane);
            let load = sides.map(|side| self.load(side)).sum();
            if let Some(node) = &mut self.nodes[triangle] {
                node.load = load;
            }
        }
    }

    /// How many lines come into a triangle by one of its sides, on their way to the root.
    fn load(&self, side: HalfEdge<'_>) -> usize {
        match self.nodes[side.mnext().window()] {
            Some(Node { door, load }) if door == Some(side.mnext().id()) => load,
            _ => usize::from(self.is_crossed[side.id()]),
        }
    }

    /// The bends from the middle of a half-edge of the layout to the point of the face on its right.
    fn way_in(&self, side: HalfEdgeId) -> Vec<Point> {
        let Some(twin) = self.twins[side] else { return Vec::new() };
        let map = self.mesh.map();
        // The line is the `lane`-th of those that come in by `entry`, counted from its start.
        let (mut way, mut entry, mut lane) = (Vec::new(), map.at(twin), 0);
        while let Some(Node { door: Some(door), load }) = self.nodes[entry.window()] {
            let door = map.at(door);
            if entry != door.pnext() {
                lane += self.load(door.pnext());
            }
            entry = door.mnext();
            let [from, to] = self.mesh.subdivision().segment(entry);
            way.push(from + (to - from) * ((lane + 1) as f64 / (load + 1) as f64));
        }
        way.push(mean(&self.mesh.triangle(entry.window()).unwrap_or_default()));
        way
    }
}
