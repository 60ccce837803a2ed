//! Tables of any type that take part in a subdivision's edits.
//!
//! Users' attributes are such columns, and so is all that an algorithm keeps beside the map: which
//! edges are constraints, which shapes there are. So one journal undoes them all.

use std::any::Any;
use std::fmt::{self, Debug};
use std::marker::PhantomData;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use super::Rule;
use super::changes::Slot;
use super::storage::{Event, Interest, Interests, Storage};
use crate::topology::{Attribute, Element, Renumbering, stamp};

/// Names an attribute of a [`Subdivision`](super::Subdivision), and of the copies made of it since:
/// a value of type `T` for each element with an id of type `K`.
pub struct AttributeKey<K, T>(pub(crate) Key<Attribute<K, T>>);

/// Names a column that is kept in an `S`.
pub(crate) struct Key<S> {
    place: usize,
    stamp: u64,
    storage: PhantomData<fn() -> S>,
}

impl<S> Key<S> {
    pub fn stamp(self) -> u64 {
        self.stamp
    }
}

// Deriving these would ask the same of the values.
impl<S> Clone for Key<S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for Key<S> {}

impl<S> Debug for Key<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "column {}", self.place)
    }
}

impl<K, T> Clone for AttributeKey<K, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K, T> Copy for AttributeKey<K, T> {}

impl<K, T> Debug for AttributeKey<K, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Where writes are noted, if anywhere.
pub(crate) struct Log<'a> {
    pub written: Option<&'a mut Vec<Slot>>,
    pub keeps_values: bool,
}

#[derive(Clone)]
struct Write<T> {
    row: u32,
    before: T,
    after: T,
}

#[derive(Clone)]
struct Column<S: Storage> {
    stamp: u64,
    storage: S,
    rule: Rule<S::Value>,
    interests: Interests,
    /// Those of the open edit, while the journal is on.
    writes: Vec<Write<S::Value>>,
}

impl<S: Storage> Column<S> {
    #[inline]
    fn write(&mut self, row: u32, value: S::Value, log: &mut Log<'_>) {
        let after = log.keeps_values.then(|| value.clone());
        let before = self.storage.replace(row, value);
        if let Some(after) = after {
            self.writes.push(Write { row, before, after });
        }
        if let Some(written) = &mut log.written {
            written.push(Slot { column: self.stamp, row });
        }
    }
}

/// The writes of one edit to one column.
#[derive(Clone, Debug)]
pub(crate) struct Writes {
    column: u64,
    list: Arc<dyn Any + Send + Sync>,
}

/// A [`Column`] of any type.
trait AnyColumn: Any + Send + Sync {
    fn stamp(&self) -> u64;
    fn own_rows(&self) -> usize;
    fn cloned(&self) -> Box<dyn AnyColumn>;
    fn follow(&mut self, event: Event, log: &mut Log<'_>);
    fn take_writes(&mut self) -> Option<Writes>;
    fn undo(&mut self, writes: &Writes);
    fn redo(&mut self, writes: &Writes);
    fn renumber(&mut self, renumbering: &Renumbering);
}

impl Writes {
    fn typed<T: 'static>(&self) -> &[Write<T>] {
        self.list.downcast_ref::<Vec<Write<T>>>().expect("a stamp names one column of one type")
    }
}

impl<S: Storage> AnyColumn for Column<S> {
    fn stamp(&self) -> u64 {
        self.stamp
    }

    fn own_rows(&self) -> usize {
        self.storage.own_rows()
    }

    fn cloned(&self) -> Box<dyn AnyColumn> {
        Box::new(self.clone())
    }

    fn follow(&mut self, event: Event, log: &mut Log<'_>) {
        if !self.interests.meets(event.interests()) {
            return;
        }
        for (row, value) in self.storage.follow(&self.rule, event).into_iter().flatten() {
            self.write(row, value, log);
        }
    }

    fn take_writes(&mut self) -> Option<Writes> {
        let list = std::mem::take(&mut self.writes);
        (!list.is_empty()).then(|| Writes { column: self.stamp, list: Arc::new(list) })
    }

    fn undo(&mut self, writes: &Writes) {
        for write in writes.typed::<S::Value>().iter().rev() {
            self.storage.replace(write.row, write.before.clone());
        }
    }

    fn redo(&mut self, writes: &Writes) {
        for write in writes.typed::<S::Value>() {
            self.storage.replace(write.row, write.after.clone());
        }
    }

    fn renumber(&mut self, renumbering: &Renumbering) {
        self.storage.renumber(renumbering);
    }
}

#[derive(Default)]
pub(crate) struct Columns {
    list: Vec<Box<dyn AnyColumn>>,
    /// Those of all columns together.
    interests: Interests,
}

// Values are only ever replaced whole, so a panic leaves none of them half changed.
impl UnwindSafe for Columns {}
impl RefUnwindSafe for Columns {}
impl UnwindSafe for Writes {}
impl RefUnwindSafe for Writes {}

impl Clone for Columns {
    fn clone(&self) -> Self {
        Self { list: self.list.iter().map(|column| column.cloned()).collect(), ..*self }
    }
}

impl Debug for Columns {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} columns", self.list.len())
    }
}

impl Columns {
    pub fn add<S: Storage>(
        &mut self,
        storage: S,
        rule: Rule<S::Value>,
        interests: Interests,
    ) -> Key<S> {
        self.interests = self.interests.and(interests);
        let key = Key { place: self.list.len(), stamp: stamp(), storage: PhantomData };
        self.list.push(Box::new(Column {
            stamp: key.stamp,
            storage,
            rule,
            interests,
            writes: Vec::new(),
        }));
        key
    }

    /// Takes a copy of the newest column of `other`, which had the same columns before that.
    pub fn copy_last(&mut self, other: &Self) {
        self.list.extend(other.list.last().map(|column| column.cloned()));
        self.interests = other.interests;
    }

    #[inline]
    pub fn get<S: Storage>(&self, key: Key<S>) -> Option<&S> {
        let column: &dyn Any = self.list.get(key.place)?.as_ref();
        let column = column.downcast_ref::<Column<S>>()?;
        (column.stamp == key.stamp).then_some(&column.storage)
    }

    #[inline]
    fn own<S: Storage>(&mut self, key: Key<S>) -> &mut Column<S> {
        let column: &mut dyn Any = self.list[key.place].as_mut();
        column.downcast_mut().expect("the key is of this subdivision")
    }

    #[inline]
    pub fn write<S: Storage>(&mut self, key: Key<S>, row: u32, value: S::Value, mut log: Log<'_>) {
        self.own(key).write(row, value, &mut log);
    }

    pub fn storage_mut<S: Storage>(&mut self, key: Key<S>) -> &mut S {
        &mut self.own(key).storage
    }

    #[inline(always)]
    pub fn follows(&self, event: Event) -> bool {
        self.interests.meets(event.interests())
    }

    /// Whether any rule for elements of this kind looks at shares.
    #[inline(always)]
    pub fn weighs(&self, element: Element) -> bool {
        self.interests.meets(Interests::of(Interest::Shares, element))
    }

    pub fn follow(&mut self, event: Event, mut log: Log<'_>) {
        for column in &mut self.list {
            column.follow(event, &mut log);
        }
    }

    #[cfg(feature = "gui")]
    pub fn count(&self) -> usize {
        self.list.len()
    }

    pub fn own_rows(&self) -> usize {
        self.list.iter().map(|column| column.own_rows()).sum()
    }

    pub fn take_writes(&mut self) -> Vec<Writes> {
        self.list.iter_mut().filter_map(|column| column.take_writes()).collect()
    }

    pub fn can_take(&self, writes: &Writes) -> bool {
        self.list.iter().any(|column| column.stamp() == writes.column)
    }

    pub fn undo(&mut self, writes: &Writes) {
        if let Some(column) = self.list.iter_mut().find(|column| column.stamp() == writes.column) {
            column.undo(writes);
        }
    }

    pub fn redo(&mut self, writes: &Writes) {
        if let Some(column) = self.list.iter_mut().find(|column| column.stamp() == writes.column) {
            column.redo(writes);
        }
    }

    pub fn renumber(&mut self, renumbering: &Renumbering) {
        for column in &mut self.list {
            column.renumber(renumbering);
        }
    }
}
