//! Where to start a walk: a quadtree over a sample of the vertices.

use crate::geometry::{Bounds, Point};
use crate::topology::{Raw, VertexId};

/// One vertex in this many is kept. A walk from the nearest is then a few triangles long.
const SAMPLE: usize = 4;

/// Deeper than this, a new vertex replaces the old one: the cells are below the spacing of `f64`s.
const MAX_DEPTH: usize = 64;

const EMPTY: u32 = u32::MAX;
/// Set in a slot that holds a node rather than a vertex.
const NODE: u32 = 1 << 31;

#[derive(Clone, Copy, Debug)]
struct Square {
    centre: Point,
    half: f64,
}

impl Square {
    #[inline]
    fn quadrant(self, p: Point) -> usize {
        usize::from(p.x >= self.centre.x) | usize::from(p.y >= self.centre.y) << 1
    }

    #[inline]
    fn part(self, quadrant: usize) -> Self {
        let half = self.half / 2.0;
        let shift = |bit: usize| [-half, half][quadrant >> bit & 1];
        Self { centre: Point::new(self.centre.x + shift(0), self.centre.y + shift(1)), half }
    }

    fn holds(self, p: Point) -> bool {
        (p - self.centre).amax() <= self.half
    }
}

/// A hint only has to be near. Every vertex in the tree is live, and no node but the root is empty.
#[derive(Clone, Debug)]
pub struct Hints {
    square: Square,
    /// The root is first.
    nodes: Vec<[u32; 4]>,
    spare: Vec<u32>,
}

impl Hints {
    pub fn new(vertices: &[VertexId], point: impl Fn(VertexId) -> Point) -> Self {
        let bounds = Bounds::around(vertices.iter().map(|&vertex| point(vertex)));
        let square = Square {
            centre: nalgebra::center(&bounds.min(), &bounds.max()),
            half: bounds.size().max(),
        };
        let mut hints = Self { square, nodes: vec![[EMPTY; 4]], spare: Vec::new() };
        for &vertex in vertices {
            hints.add(vertex, &point);
        }
        hints
    }

    #[inline]
    pub fn near(&self, p: Point) -> Option<VertexId> {
        let (mut node, mut square) = (0, self.square);
        loop {
            let (slots, wanted) = (self.nodes[node], square.quadrant(p));
            let quadrant = (0..4).map(|i| wanted ^ i).find(|&quadrant| slots[quadrant] != EMPTY)?;
            if slots[quadrant] & NODE == 0 {
                return Some(VertexId::from_raw(slots[quadrant]));
            }
            node = (slots[quadrant] & !NODE) as usize;
            square = square.part(quadrant);
        }
    }

    /// Whether a point is so far out that the tree had better be built anew. The new one is at
    /// least twice as wide, so that cannot happen often.
    pub fn is_outgrown_by(&self, p: Point) -> bool {
        !Square { half: 2.0 * self.square.half, ..self.square }.holds(p)
    }

    pub fn add(&mut self, vertex: VertexId, point: impl Fn(VertexId) -> Point) {
        if !vertex.index().is_multiple_of(SAMPLE) {
            return;
        }
        let (p, mut node, mut square) = (point(vertex), 0, self.square);
        for depth in 1.. {
            let quadrant = square.quadrant(p);
            let slot = self.nodes[node][quadrant];
            square = square.part(quadrant);
            if slot == EMPTY || (slot & NODE == 0 && depth >= MAX_DEPTH) {
                self.nodes[node][quadrant] = vertex.raw();
                return;
            }
            if slot & NODE == 0 {
                let mut slots = [EMPTY; 4];
                slots[square.quadrant(point(VertexId::from_raw(slot)))] = slot;
                self.nodes[node][quadrant] = self.allocate(slots) | NODE;
            }
            node = (self.nodes[node][quadrant] & !NODE) as usize;
        }
    }

    fn allocate(&mut self, slots: [u32; 4]) -> u32 {
        let Some(node) = self.spare.pop() else {
            self.nodes.push(slots);
            return self.nodes.len() as u32 - 1;
        };
        self.nodes[node as usize] = slots;
        node
    }

    pub fn remove(&mut self, vertex: VertexId, p: Point) {
        if vertex.index().is_multiple_of(SAMPLE) {
            self.remove_below(0, self.square, vertex.raw(), p);
        }
    }

    fn remove_below(&mut self, node: usize, square: Square, vertex: u32, p: Point) {
        let quadrant = square.quadrant(p);
        let slot = self.nodes[node][quadrant];
        if slot == vertex {
            self.nodes[node][quadrant] = EMPTY;
        } else if slot != EMPTY && slot & NODE != 0 {
            let child = slot & !NODE;
            self.remove_below(child as usize, square.part(quadrant), vertex, p);
            if self.nodes[child as usize] == [EMPTY; 4] {
                self.nodes[node][quadrant] = EMPTY;
                self.spare.push(child);
            }
        }
    }
}
