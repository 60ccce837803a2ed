//! The labelled variant: a cycle number on every half-edge.

use super::slot;
use super::tracked::Tracker;
use crate::memory::Stretch;
use crate::topology::id::NONE;
use crate::topology::links::{Column, Links, is_shorter};

#[derive(Clone, Debug, Default)]
pub struct Labels(Vec<u32>);

impl Labels {
    fn relabel(&mut self, h: u32, cycle: u32, links: &Links, column: Column) {
        for x in links.cycle(column, h) {
            self.0[x as usize] = cycle;
        }
    }
}

/// `a` and `b`, the one on the longer cycle first.
fn longer_first(a: u32, b: u32, links: &Links, column: Column) -> [u32; 2] {
    if is_shorter(links.cycle(column, a), links.cycle(column, b)) { [b, a] } else { [a, b] }
}

impl Tracker for Labels {
    fn new(labels: Vec<u32>, _: &[[u32; 2]], _: &Links, _: Column) -> Self {
        Self(labels)
    }

    fn reserve(&mut self, half_edges: usize) {
        self.0.reserve(half_edges);
    }

    fn read_ahead(&self, stretch: Stretch) {
        stretch.read_ahead(&self.0);
    }

    #[inline]
    fn cycle(&self, h: u32) -> u32 {
        self.0[h as usize]
    }

    #[inline]
    fn enter(&mut self, h: u32, cycle: u32) {
        *slot(&mut self.0, h, NONE) = cycle;
    }

    #[inline]
    fn attach(&mut self, h: u32, next: u32) {
        self.enter(h, self.cycle(next));
    }

    #[inline]
    fn detach(&mut self, _: u32) {}

    fn join(&mut self, a: u32, b: u32, links: &Links, column: Column) -> u32 {
        let [long, short] = longer_first(a, b, links, column);
        let gone = self.cycle(short);
        self.relabel(short, self.cycle(long), links, column);
        gone
    }

    fn part(&mut self, a: u32, b: u32, fresh: u32, links: &Links, column: Column) -> [u32; 2] {
        let [long, short] = longer_first(a, b, links, column);
        self.relabel(short, fresh, links, column);
        [long, short]
    }
}
