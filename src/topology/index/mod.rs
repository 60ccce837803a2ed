//! The seam between the links and the indexes that say what a half-edge belongs to.
//!
//! An index serves one column. It knows *cycles* (origins or panes) and *classes* (vertices or
//! windows), and a map holds two of them.

mod classes;
mod labels;
mod marks;
mod splay;
mod tracked;

use std::fmt::Debug;

use super::links::{Column, Links};
use crate::memory::Stretch;

/// How a [`Map`](super::Map) finds the origin, pane, vertex and window of a half-edge.
///
/// The variant changes what operators cost, never what they do or which ids they issue.
///
/// | | [`Linked`] | [`Labelled`] | [`Splay`] |
/// |---|---|---|---|
/// | `vertex`, `vsame` | 1 | 1 | log *n* |
/// | `vfind` | the origin | 1 | log *n* |
/// | `osplice` | 1 | the shorter of the two origins | log *n* |
/// | `vsplit` | the whole vertex | 1 | log *n* |
/// | `vmerge` | the absorbed vertex | the lesser number of origins | that, and log *n* |
/// | `insert_edge` | the new window, or the shorter pane | the shorter pane | log *n* |
/// | `delete_edge` | the absorbed window | as `wmerge` and `psplice` | as `wmerge` |
/// | `addh`, `add_vertex`, `split_edge`, `flip_edge` | 1 | 1 | log *n* |
///
/// Origins, panes, vertices and windows are measured in half-edges, and duals cost the same.
/// Logarithms are amortized, and so is the growth of tables. Merges by the lesser number of
/// origins come to log *n* each over any sequence of operators. With the journal on, a merge
/// also lists the origins that it absorbs.
pub trait Variant: Indexed + Copy + Debug + Send + Sync + 'static {}

/// Not exported, so it also seals [`Variant`].
pub trait Indexed {
    type Index: Index;
}

/// Every half-edge carries the label of its cycle. Queries take constant time; a splice
/// relabels the shorter of the two cycles that it joins or leaves.
#[derive(Clone, Copy, Debug)]
pub enum Labelled {}

impl Variant for Labelled {}

impl Indexed for Labelled {
    type Index = tracked::Tracked<labels::Labels>;
}

/// Each vertex and window is a linked ring of marked half-edges. Splices take constant time;
/// finding, splitting and merging walk the cycles.
#[derive(Clone, Copy, Debug)]
pub enum Linked {}

impl Variant for Linked {}

impl Indexed for Linked {
    type Index = marks::Marks;
}

/// Each cycle is a splay tree. Splices and queries take amortized logarithmic time. Queries
/// from several threads take turns.
#[derive(Clone, Copy, Debug)]
pub enum Splay {}

impl Variant for Splay {}

impl Indexed for Splay {
    type Index = tracked::Tracked<splay::Trees>;
}

/// A finished column, for building an index in one pass.
#[derive(Debug)]
pub struct Cycles {
    /// The cycle of each half-edge; anything, for a dead one.
    pub labels: Vec<u32>,
    /// `[a half-edge, the class]` of each cycle. The half-edge is `NONE` in an unused slot.
    pub cycles: Vec<[u32; 2]>,
    /// Every class is below this.
    pub class_bound: usize,
}

/// The caller checks all preconditions. A class lives exactly while it has a cycle: it comes to
/// life when it is given one, and dies with its last.
pub trait Index: Clone + Debug + Default + Send + Sync {
    fn from_cycles(cycles: Cycles, links: &Links, column: Column) -> Self;

    /// A hint, which may be ignored.
    fn reserve(&mut self, _cycles: usize, _half_edges: usize) {}

    /// Another hint: see [`Stretch`].
    fn read_ahead(&self, _: Stretch) {}

    fn class_count(&self) -> usize;
    /// The least class id that has never been used.
    fn class_bound(&self) -> usize;
    fn class(&self, h: u32) -> u32;
    /// A half-edge of the class, if it lives.
    fn any(&self, class: u32) -> Option<u32>;
    /// The half-edge that stands for the cycle of `h`.
    fn find(&self, h: u32, links: &Links, column: Column) -> u32;
    fn same_cycle(&self, a: u32, b: u32, links: &Links, column: Column) -> bool;
    /// The half-edge that stands for each cycle of a live class.
    fn cycles(&self, class: u32, links: &Links, column: Column) -> impl Iterator<Item = u32>;

    /// Makes `h`, which is in no class and linked to itself, a cycle of `class`.
    fn enter(&mut self, h: u32, class: u32);
    /// Undoes [`Index::enter`].
    fn leave(&mut self, h: u32);
    /// Notes that `h`, which was in no class, now stands just before `next` in its cycle.
    fn attach(&mut self, h: u32, next: u32);
    /// Undoes [`Index::attach`].
    fn detach(&mut self, h: u32, next: u32);
    /// Splices two different half-edges of one class, in the links too.
    fn splice(&mut self, a: u32, b: u32, links: &mut Links, column: Column);
    /// Moves the cycle of `h` to another class.
    fn transfer(&mut self, h: u32, class: u32, links: &Links, column: Column);
    /// Moves every cycle of `gone` to `kept`.
    fn merge(&mut self, kept: u32, gone: u32, links: &Links, column: Column);
}

/// The entry at `index`, in a table that grows with `filler` to hold it.
#[inline]
pub fn slot<T: Clone>(table: &mut Vec<T>, index: u32, filler: T) -> &mut T {
    let index = index as usize;
    if index == table.len() {
        table.push(filler);
    } else if index > table.len() {
        table.resize(index + 1, filler);
    }
    &mut table[index]
}
