//! Values on vertices, edges, windows or half-edges.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use super::{Id, Renumbering};

/// A value for every element of one kind: a flat table, indexed by id.
///
/// Elements that were never written hold the blank value, so the table needs no notice when the
/// map changes. Ids are not reused, so a new element never inherits a dead one's value. The same
/// table serves the dual.
///
/// ```
/// use panework::topology::{Attribute, Map};
///
/// let mut map = Map::new();
/// let lone = map.addh()?;
/// let ring = map.insert_edge(lone, lone)?;
///
/// let mut colour = Attribute::new("white");
/// colour[map.window(ring)?] = "red";
/// assert_eq!(colour[map.dual().vertex(ring)?], "red");
/// assert_eq!(colour[map.window(map.mnext(ring)?)?], "white");
/// # Ok::<(), panework::topology::MapError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Attribute<K, T> {
    values: Vec<T>,
    blank: T,
    key: PhantomData<K>,
}

impl<K: Id, T> Attribute<K, T> {
    /// A table in which every element holds `blank`.
    pub fn new(blank: T) -> Self {
        Self::from_values(Vec::new(), blank)
    }

    pub(crate) fn from_values(values: Vec<T>, blank: T) -> Self {
        Self { values, blank, key: PhantomData }
    }

    pub(crate) fn values(&self) -> &[T] {
        &self.values
    }

    pub(crate) fn values_mut(&mut self) -> &mut [T] {
        &mut self.values
    }

    pub(crate) fn reserve(&mut self, more: usize) {
        self.values.reserve(more);
    }

    /// Blanks the values from the id with the number `bound` on.
    pub(crate) fn truncate(&mut self, bound: usize) {
        self.values.truncate(bound);
    }

    /// The value of the elements that were never written.
    pub(crate) fn blank(&self) -> &T {
        &self.blank
    }

    /// Whether the table holds a value of its own for `id`.
    pub(crate) fn reaches(&self, id: K) -> bool {
        (id.raw() as usize) < self.values.len()
    }

    /// Follows a [`Map::compact`](super::Map::compact): moves each value to its element's new
    /// id, and drops those of dead elements.
    pub fn renumber(&mut self, renumbering: &Renumbering)
    where
        T: Clone,
    {
        for (old, value) in (0..).zip(std::mem::take(&mut self.values)) {
            if let Some(new) = renumbering.get(K::from_raw(old)) {
                self[new] = value;
            }
        }
    }
}

impl<K: Id, T: Default> Default for Attribute<K, T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<K: Id, T> Index<K> for Attribute<K, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: K) -> &T {
        self.values.get(id.raw() as usize).unwrap_or(&self.blank)
    }
}

impl<K: Id, T: Clone> IndexMut<K> for Attribute<K, T> {
    #[inline]
    fn index_mut(&mut self, id: K) -> &mut T {
        let index = id.raw() as usize;
        if index == self.values.len() {
            self.values.push(self.blank.clone());
        } else if index > self.values.len() {
            self.values.resize(index + 1, self.blank.clone());
        }
        &mut self.values[index]
    }
}
