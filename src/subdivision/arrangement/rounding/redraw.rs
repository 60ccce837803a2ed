//! Drawing the paths of all edges as a new map.
//!
//! The paths are cut into straight pieces, which meet only at their ends or lie on one another. A
//! sweep then finds the order round each vertex, and what lies in which window.

use std::collections::HashMap;

use super::path::Detour;
use crate::geometry::{GeometryError, Point, key};
use crate::subdivision::Arrangement;
use crate::subdivision::arrangement::exact::Exact;
use crate::subdivision::survey::Survey;
use crate::topology::{Attribute, EdgeId, HalfEdge, Raw, Variant, VertexId, WindowId};

/// A straight part of the path of an exact edge.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub edge: EdgeId,
    /// Along the edge's lesser half.
    pub ends: [Point; 2],
}

#[derive(Debug)]
pub struct Redrawn {
    /// Its first segments are the pieces. It has no crossings.
    pub drawing: Arrangement,
    /// Those of one edge stand together, in order.
    pub pieces: Vec<Piece>,
    /// The exact window that each window is, or is a part of.
    pub wholes: Attribute<WindowId, Option<WindowId>>,
}

impl Redrawn {
    pub fn new<I: Variant>(
        exact: &Exact<'_, I>,
        detours: &[Detour],
    ) -> Result<Self, GeometryError> {
        let map = exact.plane().map();
        let (mut pieces, mut lone) = (Vec::new(), Vec::new());
        let mut detours = detours.iter().peekable();
        for h in map.edges() {
            let edge = h.id().as_edge();
            let detour = detours.next_if(|detour| detour.edge == edge);
            let [mut start, last] = [h, h.mnext()].map(|half| exact.rounded_point(half.vertex()));
            if start == last {
                lone.push([start; 2]);
                continue;
            }
            for &end in detour.iter().flat_map(|detour| &detour.bends).chain([&last]) {
                pieces.push(Piece { edge, ends: [start, end] });
                start = end;
            }
        }
        for h in map.half_edges().filter(|h| h.is_isolated()) {
            lone.push([exact.rounded_point(h.vertex()); 2]);
        }
        let drawing =
            Arrangement::of_segments(pieces.iter().map(|piece| piece.ends).chain(lone), 0)?;
        let mut redrawn = Self { drawing, pieces, wholes: Attribute::default() };
        redrawn.wholes = redrawn.find_wholes(exact);
        Ok(redrawn)
    }

    /// The exact vertex that stands for all at each rounded point: an input position, or the oldest.
    pub fn survivors<I: Variant>(exact: &Exact<'_, I>) -> HashMap<[u64; 2], VertexId> {
        let mut survivors = HashMap::new();
        for vertex in exact.plane().map().vertices() {
            let survivor = survivors.entry(key(exact.rounded_point(vertex))).or_insert(vertex);
            if exact.is_given(vertex) {
                *survivor = vertex;
            }
        }
        survivors
    }

    /// The exact edges on one edge lie side by side, with flattened windows between them:
    ///
    /// ```text
    ///     a  │ b │ c │  d     ⟶     a │ d
    /// ```
    ///
    /// Among the sides of those edges, `b` and `c` stand twice. So the exclusive or of all their
    /// numbers leads from `a` to `d`, and a walk from the unbounded window names every other.
    fn find_wholes<I: Variant>(
        &self,
        exact: &Exact<'_, I>,
    ) -> Attribute<WindowId, Option<WindowId>> {
        let (plane, mut wholes) = (&self.drawing.plane, Attribute::default());
        let mut stack = Vec::from_iter(plane.outer_window().zip(exact.plane().outer_window()));
        for &(outer, whole) in &stack {
            wholes[outer] = Some(whole);
        }
        while let Some((window, whole)) = stack.pop() {
            for h in plane.boundary(window) {
                let across = h.mnext().window();
                if wholes[across].is_some() {
                    continue;
                }
                let mut number = whole.raw();
                for piece in self.drawing.segments_on(h.whole()) {
                    let sides = exact.plane().map().at(self.pieces[piece].edge.half()).sides();
                    for side in sides.map(HalfEdge::window) {
                        number ^= side.raw();
                    }
                }
                wholes[across] = Some(WindowId::from_raw(number));
                stack.push((across, WindowId::from_raw(number)));
            }
        }
        wholes
    }
}
