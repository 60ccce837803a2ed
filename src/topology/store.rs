//! The links and their two indexes, and the few unchecked steps that change them together.
//!
//! Every operator is a sequence of these steps. Each is a primitive of the paper, or a run of
//! primitives whose outcome is known, so that no cycle has to be searched for it. Each has an
//! inverse among the others, which is all that the journal needs.

use super::MapError;
use super::id::ID_LIMIT;
use super::index::{Index, Variant, slot};
use super::journal::{Issued, Journal};
use super::links::{Column, DEAD, Links};

/// No recorded operator takes more new ids of one kind than this: the six halves of the spokes
/// that star a triangle.
pub const IDS_PER_OPERATOR: usize = 6;

/// Where half-edges stand in [`Issued`], after the classes of the two columns.
const HALF_EDGES: usize = 2;

/// A step that was taken, with what its inverse needs.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    Created(u32),
    Destroyed(u32),
    Entered(Column, u32),
    Left { column: Column, h: u32, class: u32 },
    Attached(Column, u32),
    Detached { column: Column, h: u32, next: u32 },
    Spliced(Column, u32, u32),
    Transferred { column: Column, h: u32, from: u32 },
}

#[derive(Clone, Debug)]
pub struct Store<I: Variant> {
    pub links: Links,
    pub indexes: [I::Index; 2],
    pub half_edge_count: usize,
    pub journal: Option<Box<Journal>>,
}

impl<I: Variant> Default for Store<I> {
    fn default() -> Self {
        Self {
            links: Links::default(),
            indexes: Default::default(),
            half_edge_count: 0,
            journal: None,
        }
    }
}

impl<I: Variant> Store<I> {
    #[inline]
    pub fn index(&self, column: Column) -> &I::Index {
        &self.indexes[column as usize]
    }

    #[inline(always)]
    pub fn class(&self, column: Column, h: u32) -> u32 {
        self.index(column).class(h)
    }

    #[inline]
    pub fn find(&self, column: Column, h: u32) -> u32 {
        self.index(column).find(h, &self.links, column)
    }

    #[inline]
    pub fn same_cycle(&self, column: Column, a: u32, b: u32) -> bool {
        self.index(column).same_cycle(a, b, &self.links, column)
    }

    pub fn cycles(&self, column: Column, class: u32) -> impl Iterator<Item = u32> {
        self.index(column).cycles(class, &self.links, column)
    }

    /// Whether one more operator is sure to find the ids that it needs.
    #[inline]
    pub fn check_room(&self) -> Result<(), MapError> {
        let [vertices, windows] = self.indexes.each_ref().map(Index::class_bound);
        let used = self.links.0.len().max(vertices).max(windows);
        if used + 2 * IDS_PER_OPERATOR <= ID_LIMIT { Ok(()) } else { Err(MapError::Full) }
    }

    /// Whether none of these ids is in use.
    pub fn are_free(&self, ids: &Issued) -> bool {
        let unused = |column: Column| {
            ids[column as usize].iter().all(|&id| self.index(column).any(id).is_none())
        };
        Column::BOTH.into_iter().all(unused)
            && ids[HALF_EDGES].iter().all(|&h| !self.links.is_live(h))
    }

    #[inline]
    fn issue(&mut self, table: usize, unused: usize) -> u32 {
        self.journal.as_mut().map_or(unused as u32, |journal| journal.issue(table, unused as u32))
    }

    #[inline(always)]
    fn log(&mut self, step: impl FnOnce(&Self) -> Step) {
        if self.journal.is_some() {
            self.write_down(step(self));
        }
    }

    #[cold]
    fn write_down(&mut self, step: Step) {
        if let Some(journal) = &mut self.journal {
            journal.steps.push(step);
        }
    }

    pub fn undo(&mut self, step: Step) {
        match step {
            Step::Created(h) => self.destroy(h),
            Step::Destroyed(h) => self.revive(h),
            Step::Entered(column, h) => self.leave(column, h),
            Step::Left { column, h, class } => self.enter(column, h, class),
            Step::Attached(column, h) => self.detach(column, h),
            Step::Detached { column, h, next } => self.attach(column, h, next),
            Step::Spliced(column, a, b) => self.splice(column, a, b),
            Step::Transferred { column, h, from } => self.transfer(column, h, from),
        }
    }

    /// A new half-edge, linked to itself and in no class yet.
    #[inline]
    pub fn create(&mut self) -> u32 {
        let h = self.issue(HALF_EDGES, self.links.0.len());
        self.log(|_| Step::Created(h));
        self.revive(h);
        h
    }

    #[inline]
    fn revive(&mut self, h: u32) {
        *slot(&mut self.links.0, h, DEAD) = [h, h];
        self.half_edge_count += 1;
    }

    /// Undoes [`Store::create`], but for the id, which stays used.
    #[inline]
    pub fn destroy(&mut self, h: u32) {
        self.log(|_| Step::Destroyed(h));
        self.links.0[h as usize] = DEAD;
        self.half_edge_count -= 1;
    }

    /// Makes the classless `h` a cycle of `class`.
    pub fn enter(&mut self, column: Column, h: u32, class: u32) {
        self.log(|_| Step::Entered(column, h));
        self.indexes[column as usize].enter(h, class);
    }

    /// Makes the classless `h` a new class.
    pub fn enter_alone(&mut self, column: Column, h: u32) {
        let class = self.issue(column as usize, self.index(column).class_bound());
        self.enter(column, h, class);
    }

    /// Takes `h`, a cycle by itself, out of its class.
    pub fn leave(&mut self, column: Column, h: u32) {
        self.log(|store| Step::Left { column, h, class: store.class(column, h) });
        self.indexes[column as usize].leave(h);
    }

    /// Puts the classless `h` just before `next`: a merge, then a splice that is known to join.
    #[inline(always)]
    pub fn attach(&mut self, column: Column, h: u32, next: u32) {
        self.put_between(column, self.links.prev(column, next), h, next);
    }

    /// Takes `h` out of a longer cycle: a splice that is known to part, then a split.
    #[inline(always)]
    pub fn detach(&mut self, column: Column, h: u32) {
        self.take_between(column, self.links.prev(column, h), h, self.links.next(column, h));
    }

    /// [`Store::attach`] for a caller that knows both neighbours.
    #[inline(always)]
    pub fn put_between(&mut self, column: Column, prev: u32, h: u32, next: u32) {
        self.log(|_| Step::Attached(column, h));
        self.links.link(column, prev, h);
        self.links.link(column, h, next);
        self.indexes[column as usize].attach(h, next);
    }

    /// [`Store::detach`] for a caller that knows both neighbours.
    #[inline(always)]
    pub fn take_between(&mut self, column: Column, prev: u32, h: u32, next: u32) {
        self.log(|_| Step::Detached { column, h, next });
        self.links.link(column, prev, next);
        self.links.link(column, h, h);
        self.indexes[column as usize].detach(h, next);
    }

    pub fn splice(&mut self, column: Column, a: u32, b: u32) {
        if a != b {
            self.log(|_| Step::Spliced(column, a, b));
            self.indexes[column as usize].splice(a, b, &mut self.links, column);
        }
    }

    /// Moves the cycle of `h` to another class.
    pub fn transfer(&mut self, column: Column, h: u32, class: u32) {
        self.log(|store| Step::Transferred { column, h, from: store.class(column, h) });
        self.indexes[column as usize].transfer(h, class, &self.links, column);
    }

    /// Moves the cycle of `h` to a new class, and returns that.
    pub fn split(&mut self, column: Column, h: u32) -> u32 {
        let class = self.issue(column as usize, self.index(column).class_bound());
        self.transfer(column, h, class);
        class
    }

    /// Lets the class of `kept` absorb that of `gone`, if they differ.
    pub fn merge(&mut self, column: Column, kept: u32, gone: u32) {
        let (kept, gone) = (self.class(column, kept), self.class(column, gone));
        if kept == gone {
            return;
        }
        let index = &mut self.indexes[column as usize];
        if let Some(journal) = &mut self.journal {
            let moved = index.cycles(gone, &self.links, column);
            journal.steps.extend(moved.map(|h| Step::Transferred { column, h, from: gone }));
        }
        index.merge(kept, gone, &self.links, column);
    }

    /// Puts the new `h` in a corner as its own mate, which changes no other mate.
    pub fn attach_at_corner(&mut self, h: u32, corner: u32) {
        for column in Column::BOTH {
            self.attach(column, h, corner);
        }
    }

    /// Undoes [`Store::attach_at_corner`] and destroys `h`.
    pub fn discard(&mut self, h: u32) {
        for column in Column::BOTH {
            self.detach(column, h);
        }
        self.destroy(h);
    }

    /// Takes the isolated `h` out of its vertex and its window, and destroys it.
    pub fn discard_isolated(&mut self, h: u32) {
        for column in Column::BOTH {
            self.leave(column, h);
        }
        self.destroy(h);
    }
}
