//! An index that always knows its cycles, given some way to get from a half-edge to its cycle.

use std::fmt::Debug;

use super::classes::Classes;
use super::{Cycles, Index};
use crate::memory::Stretch;
use crate::topology::links::{Column, Links};

/// Keeps the cycle number of every half-edge through splices.
pub trait Tracker: Clone + Debug + Default + Send + Sync {
    fn new(labels: Vec<u32>, cycles: &[[u32; 2]], links: &Links, column: Column) -> Self;
    fn reserve(&mut self, _half_edges: usize) {}
    fn read_ahead(&self, _: Stretch) {}
    fn cycle(&self, h: u32) -> u32;
    fn enter(&mut self, h: u32, cycle: u32);
    fn attach(&mut self, h: u32, next: u32);
    fn detach(&mut self, h: u32);
    /// Called before the links join two cycles. Returns the number that falls out of use.
    fn join(&mut self, a: u32, b: u32, links: &Links, column: Column) -> u32;
    /// Called after the links have parted one cycle. Gives one part the number `fresh`, and
    /// returns `[a, b]` in the order: kept its number, got the fresh one.
    fn part(&mut self, a: u32, b: u32, fresh: u32, links: &Links, column: Column) -> [u32; 2];
}

#[derive(Clone, Debug, Default)]
pub struct Tracked<T> {
    tracker: T,
    classes: Classes,
}

impl<T: Tracker> Index for Tracked<T> {
    fn from_cycles(parts: Cycles, links: &Links, column: Column) -> Self {
        Self {
            tracker: T::new(parts.labels, &parts.cycles, links, column),
            classes: Classes::new(parts.cycles, parts.class_bound),
        }
    }

    fn reserve(&mut self, cycles: usize, half_edges: usize) {
        self.classes.reserve(cycles);
        self.tracker.reserve(half_edges);
    }

    fn read_ahead(&self, stretch: Stretch) {
        self.classes.read_ahead(stretch);
        self.tracker.read_ahead(stretch);
    }

    fn class_count(&self) -> usize {
        self.classes.count()
    }

    fn class_bound(&self) -> usize {
        self.classes.bound()
    }

    #[inline(always)]
    fn class(&self, h: u32) -> u32 {
        self.classes.class(self.tracker.cycle(h))
    }

    #[inline(always)]
    fn any(&self, class: u32) -> Option<u32> {
        self.classes.members(class).first().map(|&cycle| self.classes.half_edge(cycle))
    }

    #[inline(always)]
    fn find(&self, h: u32, _: &Links, _: Column) -> u32 {
        self.classes.half_edge(self.tracker.cycle(h))
    }

    #[inline(always)]
    fn same_cycle(&self, a: u32, b: u32, _: &Links, _: Column) -> bool {
        self.tracker.cycle(a) == self.tracker.cycle(b)
    }

    fn cycles(&self, class: u32, _: &Links, _: Column) -> impl Iterator<Item = u32> {
        self.classes.members(class).iter().map(|&cycle| self.classes.half_edge(cycle))
    }

    fn enter(&mut self, h: u32, class: u32) {
        self.tracker.enter(h, self.classes.add_cycle(h, class));
    }

    fn leave(&mut self, h: u32) {
        self.classes.remove_cycle(self.tracker.cycle(h));
    }

    #[inline(always)]
    fn attach(&mut self, h: u32, next: u32) {
        self.tracker.attach(h, next);
    }

    #[inline(always)]
    fn detach(&mut self, h: u32, next: u32) {
        self.classes.set_half_edge(self.tracker.cycle(h), next);
        self.tracker.detach(h);
    }

    fn splice(&mut self, a: u32, b: u32, links: &mut Links, column: Column) {
        let cycle = self.tracker.cycle(a);
        if cycle == self.tracker.cycle(b) {
            links.splice(column, a, b);
            let fresh = self.classes.add_cycle(a, self.classes.class(cycle));
            let [kept, moved] = self.tracker.part(a, b, fresh, links, column);
            self.classes.set_half_edge(cycle, kept);
            self.classes.set_half_edge(fresh, moved);
        } else {
            self.classes.remove_cycle(self.tracker.join(a, b, links, column));
            links.splice(column, a, b);
        }
    }

    fn transfer(&mut self, h: u32, class: u32, _: &Links, _: Column) {
        self.classes.transfer(self.tracker.cycle(h), class);
    }

    fn merge(&mut self, kept: u32, gone: u32, _: &Links, _: Column) {
        self.classes.merge(kept, gone);
    }
}
