//! The links and their two indexes, and the few unchecked steps that change them together.
//!
//! Every operator is a sequence of these steps. Each is a primitive of the paper, or a run of
//! primitives whose outcome is known, so that no cycle has to be searched for it.

use super::MapError;
use super::id::ID_LIMIT;
use super::index::{Index, Variant};
use super::links::{Column, DEAD, Links};

/// No operator takes more new ids of one kind than this.
const IDS_PER_OPERATOR: usize = 2;

#[derive(Clone, Debug)]
pub struct Store<I: Variant> {
    pub links: Links,
    pub indexes: [I::Index; 2],
    pub half_edge_count: usize,
}

impl<I: Variant> Default for Store<I> {
    fn default() -> Self {
        Self { links: Links::default(), indexes: Default::default(), half_edge_count: 0 }
    }
}

impl<I: Variant> Store<I> {
    #[inline]
    pub fn index(&self, column: Column) -> &I::Index {
        &self.indexes[column as usize]
    }

    #[inline]
    pub fn class(&self, column: Column, h: u32) -> u32 {
        self.index(column).class(h)
    }

    #[inline]
    pub fn find(&self, column: Column, h: u32) -> u32 {
        self.index(column).find(h, &self.links, column)
    }

    pub fn same_cycle(&self, column: Column, a: u32, b: u32) -> bool {
        self.find(column, a) == self.find(column, b)
    }

    pub fn cycles(&self, column: Column, class: u32) -> impl Iterator<Item = u32> {
        self.index(column).cycles(class, &self.links, column)
    }

    pub fn fresh_class(&self, column: Column) -> u32 {
        self.index(column).class_bound() as u32
    }

    /// Whether one more operator is sure to find the ids that it needs.
    #[inline]
    pub fn check_room(&self) -> Result<(), MapError> {
        let [vertices, windows] = self.indexes.each_ref().map(Index::class_bound);
        let used = self.links.0.len().max(vertices).max(windows);
        if used + IDS_PER_OPERATOR <= ID_LIMIT { Ok(()) } else { Err(MapError::Full) }
    }

    /// A new half-edge, linked to itself and in no class yet.
    #[inline]
    pub fn create(&mut self) -> u32 {
        let h = self.links.0.len() as u32;
        self.links.0.push([h, h]);
        self.half_edge_count += 1;
        h
    }

    /// Undoes [`Store::create`], but for the id, which stays used.
    #[inline]
    pub fn destroy(&mut self, h: u32) {
        self.links.0[h as usize] = DEAD;
        self.half_edge_count -= 1;
    }

    /// Makes the classless `h` a cycle of `class`.
    pub fn enter(&mut self, column: Column, h: u32, class: u32) {
        self.indexes[column as usize].enter(h, class);
    }

    /// Takes `h`, a cycle by itself, out of its class.
    pub fn leave(&mut self, column: Column, h: u32) {
        self.indexes[column as usize].leave(h);
    }

    /// Puts the classless `h` just before `next`: a merge, then a splice that is known to join.
    #[inline]
    pub fn attach(&mut self, column: Column, h: u32, next: u32) {
        self.links.splice(column, h, next);
        self.indexes[column as usize].attach(h, next);
    }

    /// Takes `h` out of a longer cycle: a splice that is known to part, then a split.
    #[inline]
    pub fn detach(&mut self, column: Column, h: u32) {
        let next = self.links.next(column, h);
        self.links.splice(column, h, next);
        self.indexes[column as usize].detach(h, next);
    }

    pub fn splice(&mut self, column: Column, a: u32, b: u32) {
        if a != b {
            self.indexes[column as usize].splice(a, b, &mut self.links, column);
        }
    }

    /// Moves the cycle of `h` to another class.
    pub fn transfer(&mut self, column: Column, h: u32, class: u32) {
        self.indexes[column as usize].transfer(h, class, &self.links, column);
    }

    /// Moves the cycle of `h` to a new class, and returns that.
    pub fn split(&mut self, column: Column, h: u32) -> u32 {
        let class = self.fresh_class(column);
        self.transfer(column, h, class);
        class
    }

    /// Lets the class of `kept` absorb that of `gone`, if they differ.
    pub fn merge(&mut self, column: Column, kept: u32, gone: u32) {
        let (kept, gone) = (self.class(column, kept), self.class(column, gone));
        if kept != gone {
            self.indexes[column as usize].merge(kept, gone, &self.links, column);
        }
    }
}
