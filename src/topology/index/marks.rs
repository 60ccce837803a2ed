//! The linked variant: each class is a ring of marked half-edges.
//!
//! The paper marks exactly one half-edge of each cycle, which a splice can keep up only by
//! searching: it does not know whether it joins or parts, nor where the marks are. Here a cycle
//! has *at least* one mark. A splice marks both of its arguments, which covers either outcome,
//! and the spare marks go when the cycle is next walked to change its class.
//!
//! Each half-edge also carries its class, so that a splice can check its precondition, and find
//! the ring, without a search.

use std::collections::HashSet;
use std::iter::successors;

use super::{Cycles, Index, slot};
use crate::topology::id::NONE;
use crate::topology::links::{Column, Links};

#[derive(Clone, Copy, Debug)]
struct Entry {
    class: u32,
    /// The neighbours in the ring of marks, or `NONE` on an unmarked half-edge.
    next: u32,
    prev: u32,
}

const UNMARKED: Entry = Entry { class: NONE, next: NONE, prev: NONE };

#[derive(Clone, Debug, Default)]
pub struct Marks {
    entries: Vec<Entry>,
    /// By class: one of its marks, or `NONE` if it is dead.
    heads: Vec<u32>,
    count: usize,
}

impl Marks {
    fn entry(&mut self, h: u32) -> &mut Entry {
        &mut self.entries[h as usize]
    }

    fn mark(&mut self, h: u32) {
        let Entry { class, next, .. } = *self.entry(h);
        if next != NONE {
            return;
        }
        let head = slot(&mut self.heads, class, NONE);
        if *head == NONE {
            *head = h;
            self.count += 1;
            *self.entry(h) = Entry { class, next: h, prev: h };
        } else {
            let next = *head;
            let prev = std::mem::replace(&mut self.entry(next).prev, h);
            self.entry(prev).next = h;
            *self.entry(h) = Entry { class, next, prev };
        }
    }

    fn unmark(&mut self, h: u32) {
        let Entry { class, next, prev } = *self.entry(h);
        if next == NONE {
            return;
        }
        self.entry(prev).next = next;
        self.entry(next).prev = prev;
        *self.entry(h) = Entry { class, ..UNMARKED };
        self.heads[class as usize] = if next == h { NONE } else { next };
        self.count -= usize::from(next == h);
    }
}

impl Index for Marks {
    fn from_cycles(parts: Cycles, _: &Links, _: Column) -> Self {
        let class = |label: &u32| parts.cycles.get(*label as usize).map_or(NONE, |cycle| cycle[1]);
        let entries =
            parts.labels.iter().map(|label| Entry { class: class(label), ..UNMARKED }).collect();
        let mut this = Self { entries, heads: vec![NONE; parts.class_bound], count: 0 };
        for cycle in parts.cycles.iter().filter(|cycle| cycle[0] != NONE) {
            this.mark(cycle[0]);
        }
        this
    }

    fn class_count(&self) -> usize {
        self.count
    }

    fn class_bound(&self) -> usize {
        self.heads.len()
    }

    #[inline]
    fn class(&self, h: u32) -> u32 {
        self.entries[h as usize].class
    }

    fn any(&self, class: u32) -> Option<u32> {
        self.heads.get(class as usize).copied().filter(|&head| head != NONE)
    }

    fn find(&self, h: u32, links: &Links, column: Column) -> u32 {
        links.cycle(column, h).fold(h, u32::min)
    }

    /// Walks from both in step, until one meets the other or comes round.
    fn same_cycle(&self, a: u32, b: u32, links: &Links, column: Column) -> bool {
        links.cycle(column, a).zip(links.cycle(column, b)).any(|(x, y)| x == b || y == a)
    }

    fn cycles(&self, class: u32, links: &Links, column: Column) -> impl Iterator<Item = u32> {
        let head = self.any(class);
        let ring = successors(head, move |&h| {
            Some(self.entries[h as usize].next).filter(|&h| Some(h) != head)
        });
        let mut passed = HashSet::new();
        ring.filter_map(move |mark| {
            if passed.contains(&mark) {
                return None;
            }
            let others = links.cycle(column, mark).skip(1);
            passed.extend(others.filter(|&h| self.entries[h as usize].next != NONE));
            Some(self.find(mark, links, column))
        })
    }

    fn enter(&mut self, h: u32, class: u32) {
        *slot(&mut self.entries, h, UNMARKED) = Entry { class, ..UNMARKED };
        self.mark(h);
    }

    fn leave(&mut self, h: u32) {
        self.unmark(h);
    }

    fn attach(&mut self, h: u32, next: u32) {
        let class = self.class(next);
        *slot(&mut self.entries, h, UNMARKED) = Entry { class, ..UNMARKED };
    }

    fn detach(&mut self, h: u32, next: u32) {
        if self.entry(h).next != NONE {
            self.mark(next);
            self.unmark(h);
        }
    }

    fn splice(&mut self, a: u32, b: u32, links: &mut Links, column: Column) {
        links.splice(column, a, b);
        self.mark(a);
        self.mark(b);
    }

    fn transfer(&mut self, h: u32, class: u32, links: &Links, column: Column) {
        for x in links.cycle(column, h) {
            self.unmark(x);
            self.entry(x).class = class;
        }
        self.mark(h);
    }

    fn merge(&mut self, kept: u32, gone: u32, links: &Links, column: Column) {
        while let Some(h) = self.any(gone) {
            self.transfer(h, kept, links, column);
        }
    }
}
