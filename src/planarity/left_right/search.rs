//! The depth-first search, on stacks of its own.

use super::sides::{Contradiction, Returns, Sides};
use super::{Arc, NONE, Palm};
use crate::memory::recycled;
use crate::planarity::adjacency::{Adjacency, Spoke};

/// A node that the search is in. Its height is its place on the stack.
#[derive(Clone, Copy, Debug)]
struct Frame {
    /// That of the tree arc to it.
    dart: u32,
    /// Where its own part of each other stack starts.
    unvisited: u32,
    backs: u32,
    children: u32,
}

/// A tree arc to a finished node.
#[derive(Clone, Copy, Debug)]
struct Child {
    arc: Arc,
    returns: Returns,
}

/// A stack that takes an item on a condition, without a branch to mispredict.
struct Sieve<T> {
    items: Vec<T>,
    len: usize,
}

impl<T: Copy> Sieve<T> {
    #[inline(always)]
    fn push_if(&mut self, is_wanted: bool, item: T) {
        self.items[self.len] = item;
        self.len += usize::from(is_wanted);
    }
}

pub struct Search<'a> {
    adjacency: &'a Adjacency,
    /// By vertex.
    heights: Vec<u32>,
    frames: Vec<Frame>,
    /// The neighbours that were unvisited when their node was entered.
    unvisited: Sieve<Spoke>,
    /// Back arcs: the height in the upper half, and the dart in the lower.
    backs: Sieve<u64>,
    children: Vec<Child>,
    pub sides: Sides,
}

impl<'a> Search<'a> {
    pub fn new(adjacency: &'a Adjacency) -> Self {
        let (vertices, edges) = (adjacency.vertex_count(), adjacency.edge_count());
        Self {
            adjacency,
            heights: vec![NONE; vertices],
            // Its memory goes on to serve for frames that are twice as large.
            frames: Vec::with_capacity(2 * vertices),
            // Zeroed memory costs nothing until it is written.
            unvisited: Sieve { items: vec![[0; 2]; edges + 1], len: 0 },
            backs: Sieve { items: vec![0; edges + 1], len: 0 },
            children: Vec::new(),
            sides: Sides::new(vertices, edges),
        }
    }

    pub fn run(&mut self) -> Result<(), Contradiction> {
        for root in 0..self.heights.len() as u32 {
            if self.heights[root as usize] == NONE {
                self.enter([root, NONE]);
            }
            while let Some(&frame) = self.frames.last() {
                if self.unvisited.len == frame.unvisited as usize {
                    self.leave(frame)?;
                    continue;
                }
                self.unvisited.len -= 1;
                let spoke = self.unvisited.items[self.unvisited.len];
                if self.heights[spoke[0] as usize] == NONE {
                    self.enter(spoke);
                }
            }
        }
        Ok(())
    }

    /// The result, and an empty list with memory to spare.
    pub fn finish(self) -> (Palm, Vec<u32>) {
        (self.sides.palm, recycled(self.frames))
    }

    /// The darts from the root to where the search has stopped.
    pub fn way_down(&self) -> impl Iterator<Item = u32> {
        self.frames.iter().skip(1).map(|frame| frame.dart)
    }

    /// Every neighbour that has been visited by now is on its way from the root, so all its back arcs are known at once.
    #[inline]
    fn enter(&mut self, [vertex, dart]: Spoke) {
        let height = self.frames.len() as u32;
        self.heights[vertex as usize] = height;
        self.frames.push(Frame {
            dart,
            unvisited: self.unvisited.len as u32,
            backs: self.backs.len as u32,
            children: self.children.len() as u32,
        });
        for &[other, dart] in self.adjacency.around(vertex).iter().rev() {
            let theirs = self.heights[other as usize];
            self.unvisited.push_if(theirs == NONE, [other, dart]);
            let is_below_parent = theirs < height.saturating_sub(1);
            self.backs.push_if(is_below_parent, u64::from(theirs) << 32 | u64::from(dart));
        }
    }

    #[inline]
    fn leave(&mut self, frame: Frame) -> Result<(), Contradiction> {
        let height = self.frames.len() as u32 - 1;
        let backs = &mut self.backs.items[frame.backs as usize..self.backs.len];
        let children = &mut self.children[frame.children as usize..];
        backs.sort_unstable();
        // Of two that return equally low, one that also returns higher must lie inside the other.
        children.sort_unstable_by_key(|child| (child.returns.low, child.returns.next_low < height));

        let (mut all, mut children, mut last) = (Returns::none(height), &children[..], NONE);
        for &back in &*backs {
            let (low, dart) = ((back >> 32) as u32, back as u32);
            while let [child, later @ ..] = children
                && child.returns.low < low
            {
                self.sides.add_tree_arc(child.arc, child.returns, height, &mut all)?;
                children = later;
            }
            let is_parallel = low == last;
            if !is_parallel {
                self.sides.add_back_arc(dart, low, &mut all)?;
            }
            last = low;
        }
        for child in children {
            self.sides.add_tree_arc(child.arc, child.returns, height, &mut all)?;
        }

        self.frames.pop();
        self.backs.len = frame.backs as usize;
        self.children.truncate(frame.children as usize);
        let node = self.sides.finish_node();
        if height == 0 {
            self.sides.palm.roots.push(node);
            return Ok(());
        }
        let reference = self.sides.drop_arcs_into(height - 1, &mut all);
        let arc =
            Arc { dart: frame.dart, target: node, reference, flipped: false, is_in_tree: true };
        self.children.push(Child { arc, returns: all });
        Ok(())
    }
}
