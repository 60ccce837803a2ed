//! The splay variant: each cycle is a self-adjusting tree (Sleator and Tarjan, 1985).
//!
//! In order, a tree lists its cycle from an arbitrary half-edge on. Its root holds the cycle's
//! number in place of a parent. Nothing here recurses deeper than the logarithm of a cycle.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::slot;
use super::tracked::Tracker;
use crate::topology::id::NONE;
use crate::topology::links::{Column, Links};

/// Set in the `parent` of a root, whose other bits are the cycle.
const ROOT: u32 = 1 << 31;
const LEFT: usize = 0;
const RIGHT: usize = 1;

#[derive(Clone, Copy, Debug)]
struct Node {
    parent: u32,
    children: [u32; 2],
}

const LEAF: Node = Node { parent: NONE, children: [NONE; 2] };

#[derive(Clone, Debug, Default)]
struct Forest(Vec<Node>);

/// A query reshapes a tree, so it takes a lock; that keeps the map shareable between threads.
#[derive(Debug, Default)]
pub struct Trees(Mutex<Forest>);

impl Trees {
    fn lock(&self) -> MutexGuard<'_, Forest> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn forest(&mut self) -> &mut Forest {
        self.0.get_mut().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Clone for Trees {
    fn clone(&self) -> Self {
        Self(Mutex::new(self.lock().clone()))
    }
}

impl Forest {
    fn node(&mut self, h: u32) -> &mut Node {
        &mut self.0[h as usize]
    }

    fn adopt(&mut self, parent: u32, side: usize, child: u32) {
        self.node(parent).children[side] = child;
        if child != NONE {
            self.node(child).parent = parent;
        }
    }

    fn take(&mut self, parent: u32, side: usize) -> u32 {
        std::mem::replace(&mut self.node(parent).children[side], NONE)
    }

    /// The parent of `h` and the side that `h` is on, unless it is a root.
    fn above(&self, h: u32) -> Option<(u32, usize)> {
        let parent = self.0[h as usize].parent;
        (parent & ROOT == 0)
            .then(|| (parent, usize::from(self.0[parent as usize].children[RIGHT] == h)))
    }

    fn rotate(&mut self, h: u32, parent: u32, side: usize) {
        match self.above(parent) {
            Some((grandparent, side)) => self.adopt(grandparent, side, h),
            None => self.node(h).parent = self.node(parent).parent,
        }
        let inner = self.node(h).children[1 - side];
        self.adopt(parent, side, inner);
        self.adopt(h, 1 - side, parent);
    }

    /// Makes `h` the root, and returns its cycle.
    fn splay(&mut self, h: u32) -> u32 {
        while let Some((parent, side)) = self.above(h) {
            match self.above(parent) {
                None => self.rotate(h, parent, side),
                Some((grandparent, upper)) if upper == side => {
                    self.rotate(parent, grandparent, upper);
                    self.rotate(h, parent, side);
                }
                Some((grandparent, upper)) => {
                    self.rotate(h, parent, side);
                    self.rotate(h, grandparent, upper);
                }
            }
        }
        self.node(h).parent & !ROOT
    }

    /// Makes one tree, numbered `cycle`, of two in order. Either may be `NONE`.
    fn concatenate(&mut self, first: u32, second: u32, cycle: u32) {
        let mut last = if first == NONE { second } else { first };
        self.node(last).parent = cycle | ROOT;
        if first != NONE && second != NONE {
            while self.node(last).children[RIGHT] != NONE {
                last = self.node(last).children[RIGHT];
            }
            self.splay(last);
            self.adopt(last, RIGHT, second);
        }
    }

    /// Makes `h` the root and the first of its cycle, and returns that.
    fn start_at(&mut self, h: u32) -> u32 {
        let cycle = self.splay(h);
        let before = self.take(h, LEFT);
        self.concatenate(h, before, cycle);
        self.splay(h)
    }

    fn balanced(&mut self, order: &[u32]) -> u32 {
        let Some(&root) = order.get(order.len() / 2) else { return NONE };
        for (side, part) in
            [(LEFT, &order[..order.len() / 2]), (RIGHT, &order[order.len() / 2 + 1..])]
        {
            let child = self.balanced(part);
            self.adopt(root, side, child);
        }
        root
    }
}

impl Tracker for Trees {
    fn new(labels: Vec<u32>, cycles: &[[u32; 2]], links: &Links, column: Column) -> Self {
        let (mut forest, mut order) = (Forest(vec![LEAF; labels.len()]), Vec::new());
        for (cycle, &[h, _]) in (0..).zip(cycles).filter(|(_, cycle)| cycle[0] != NONE) {
            order.clear();
            order.extend(links.cycle(column, h));
            if column == Column::P {
                order.reverse();
            }
            let root = forest.balanced(&order);
            forest.node(root).parent = cycle | ROOT;
        }
        Self(Mutex::new(forest))
    }

    fn cycle(&self, h: u32) -> u32 {
        self.lock().splay(h)
    }

    fn enter(&mut self, h: u32, cycle: u32) {
        *slot(&mut self.forest().0, h, LEAF) = Node { parent: cycle | ROOT, ..LEAF };
    }

    fn attach(&mut self, h: u32, next: u32) {
        self.enter(h, 0);
        let forest = self.forest();
        forest.splay(next);
        let before = forest.take(next, LEFT);
        forest.adopt(h, LEFT, before);
        forest.adopt(next, LEFT, h);
    }

    fn detach(&mut self, h: u32) {
        let forest = self.forest();
        let cycle = forest.splay(h);
        let [before, after] = forest.node(h).children;
        forest.concatenate(before, after, cycle);
    }

    fn join(&mut self, a: u32, b: u32, _: &Links, _: Column) -> u32 {
        let forest = self.forest();
        let (kept, gone) = (forest.start_at(a), forest.start_at(b));
        forest.concatenate(a, b, kept);
        gone
    }

    fn part(&mut self, a: u32, b: u32, fresh: u32, _: &Links, _: Column) -> [u32; 2] {
        let forest = self.forest();
        let cycle = forest.start_at(a);
        forest.splay(b);
        let before = forest.take(b, LEFT);
        forest.node(before).parent = cycle | ROOT;
        forest.node(b).parent = fresh | ROOT;
        [a, b]
    }
}
