//! From the sides of the arcs to the order of the edges at each vertex.
//!
//! Round a node come the arc from its parent, its left arcs from the innermost, and its right arcs from the outermost.
//! A back arc comes in beside the tree arc that leads to its start. One walk of the tree in that order meets them all.

use super::{NONE, Palm};
use crate::memory::recycled;
use crate::planarity::embedding::Rotations;

/// A node that the walk is in. Its height is its place on the stack.
#[derive(Clone, Copy, Debug)]
struct Frame {
    node: u32,
    /// How many of its arcs have been looked at: all backwards for the left ones, and then all forwards.
    seen: u32,
    /// The ends of its rotation so far.
    first: u32,
    last: u32,
    /// The present tree arc, with those that have come in beside it, as two lists that grow at their starts:
    /// `left … dart` and `right … right_end`.
    left: u32,
    right: u32,
    right_end: u32,
}

impl Frame {
    /// `back` is the dart to its parent, if it has one.
    fn new(node: u32, back: u32) -> Self {
        Self { node, seen: 0, first: back, last: back, left: NONE, right: NONE, right_end: NONE }
    }

    /// Adds some darts that are linked already.
    #[inline(always)]
    fn append(&mut self, [first, last]: [u32; 2], rotations: &mut Rotations) {
        if self.last == NONE {
            self.first = first;
        } else {
            rotations.link(self.last, first);
        }
        self.last = last;
    }

    #[inline(always)]
    fn take_in(&mut self, dart: u32, is_left: bool, rotations: &mut Rotations) {
        let start = if is_left { &mut self.left } else { &mut self.right };
        match std::mem::replace(start, dart) {
            NONE => self.right_end = dart,
            next => rotations.link(dart, next),
        }
    }
}

impl Palm {
    /// Makes every side absolute.
    fn settle_sides(&mut self) {
        let mut chain = Vec::new();
        for first in 0..self.arcs.len() {
            let mut arc = first;
            while self.arcs[arc].reference != NONE {
                chain.push(arc);
                arc = std::mem::replace(&mut self.arcs[arc].reference, NONE) as usize;
            }
            while let Some(next) = chain.pop() {
                self.arcs[next].flipped ^= self.arcs[arc].flipped;
                arc = next;
            }
        }
    }

    #[inline(always)]
    fn next_arc(&self, frame: &mut Frame) -> Option<super::Arc> {
        let own = self.arcs_of(frame.node);
        let count = own.end - own.start;
        while frame.seen < 2 * count {
            let wants_left = frame.seen < count;
            let place = if wants_left { count - 1 - frame.seen } else { frame.seen - count };
            frame.seen += 1;
            let arc = self.arcs[(own.start + place) as usize];
            if arc.flipped == wants_left {
                return Some(arc);
            }
        }
        None
    }

    pub(super) fn embed(
        mut self,
        edges: &[[u32; 2]],
        mut rotations: Rotations,
        scratch: Vec<u32>,
    ) -> Rotations {
        self.settle_sides();
        if self.arcs.len() < edges.len() {
            rotations.clear();
        }
        let mut frames: Vec<Frame> = recycled(scratch);
        for &root in &self.roots {
            let mut frame = Frame::new(root, NONE);
            loop {
                match self.next_arc(&mut frame) {
                    Some(arc) if arc.is_in_tree => {
                        frames.push(Frame { left: arc.dart, right: NONE, ..frame });
                        frame = Frame::new(arc.target, arc.dart ^ 1);
                    }
                    Some(arc) => {
                        frame.append([arc.dart; 2], &mut rotations);
                        let below = &mut frames[arc.target as usize];
                        below.take_in(arc.dart ^ 1, arc.flipped, &mut rotations);
                    }
                    None => {
                        if frame.first != NONE {
                            let vertex = edges.as_flattened()[frame.first as usize];
                            rotations.close(vertex, [frame.first, frame.last]);
                        }
                        let Some(parent) = frames.pop() else { break };
                        let dart = frame.first ^ 1;
                        frame = parent;
                        frame.append([frame.left, dart], &mut rotations);
                        if frame.right != NONE {
                            frame.append([frame.right, frame.right_end], &mut rotations);
                        }
                    }
                }
            }
        }
        rotations.spare = [recycled(self.arcs), recycled(frames)];
        rotations
    }
}
