//! The list of the shapes that an arrangement or a constrained triangulation was given.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;

use super::{Changes, Key, Subdivision};
use crate::geometry::GeometryError;
use crate::topology::{Variant, stamp};

/// A shape in an [`Arrangement`](super::Arrangement) or a [`Constrained`](crate::delaunay::Constrained)
/// triangulation. Shapes are numbered from 0 in the order in which they came, and keep their ids
/// through compaction.
///
/// Ids compare by their numbers alone. But each knows who issued it, and only that one, or a clone
/// made since, accepts it.
#[derive(Clone, Copy)]
pub struct ShapeId {
    number: u32,
    issue: u32,
}

impl ShapeId {
    /// For segments that belong to no shape.
    pub(crate) const NEVER: Self = Self { number: u32::MAX, issue: 0 };

    /// The shape's number.
    pub fn index(self) -> usize {
        self.number as usize
    }
}

impl PartialEq for ShapeId {
    fn eq(&self, other: &Self) -> bool {
        self.number == other.number
    }
}

impl Eq for ShapeId {}

impl Ord for ShapeId {
    fn cmp(&self, other: &Self) -> Ordering {
        self.number.cmp(&other.number)
    }
}

impl PartialOrd for ShapeId {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for ShapeId {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.number.hash(state);
    }
}

impl fmt::Debug for ShapeId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ShapeId").field(&self.number).finish()
    }
}

/// A live shape, and its rows in its keeper's table of segments or corners.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub id: ShapeId,
    pub rows: Range<u32>,
}

#[derive(Clone, Debug)]
pub(crate) struct Shapes {
    entries: Key<BTreeMap<u32, Entry>>,
    /// Like the ids of a map, a number that was taken back stays used.
    issued: u32,
}

impl Shapes {
    /// The list of shapes that have these runs of rows.
    pub fn new<I: Variant>(
        plane: &mut Subdivision<I>,
        runs: impl IntoIterator<Item = Range<u32>>,
    ) -> Self {
        let issue = stamp() as u32;
        let entry = |(number, rows)| (number, Entry { id: ShapeId { number, issue }, rows });
        let entries: BTreeMap<u32, Entry> = (0..).zip(runs).map(entry).collect();
        Self { issued: entries.len() as u32, entries: plane.add_column(entries) }
    }

    /// An id for a shape that is about to be entered.
    pub fn issue<I: Variant>(&mut self, plane: &Subdivision<I>) -> Result<ShapeId, GeometryError> {
        // A replay may have brought shapes that a clone has issued.
        let last = plane.column(self.entries).keys().next_back();
        let number = last.map_or(0, |last| last + 1).max(self.issued);
        self.issued = number.checked_add(1).ok_or(GeometryError::TooLarge)?;
        Ok(ShapeId { number, issue: stamp() as u32 })
    }

    pub fn enter<I: Variant>(&self, plane: &mut Subdivision<I>, id: ShapeId, rows: Range<u32>) {
        plane.write(self.entries, id.number, Some(Entry { id, rows }));
    }

    pub fn strike<I: Variant>(&self, plane: &mut Subdivision<I>, id: ShapeId) {
        plane.write(self.entries, id.number, None);
    }

    pub fn rows<I: Variant>(
        &self,
        plane: &Subdivision<I>,
        id: ShapeId,
    ) -> Result<Range<u32>, GeometryError> {
        match plane.column(self.entries).get(&id.number) {
            Some(entry) if entry.id.issue == id.issue => Ok(entry.rows.clone()),
            _ => Err(GeometryError::NoSuchShape),
        }
    }

    /// The live shapes, in order.
    pub fn entries<'a, I: Variant>(
        &self,
        plane: &'a Subdivision<I>,
    ) -> impl Iterator<Item = &'a Entry> + use<'a, I> {
        plane.column(self.entries).values()
    }

    /// For a compaction.
    pub fn entries_mut<'a, I: Variant>(
        &self,
        plane: &'a mut Subdivision<I>,
    ) -> impl Iterator<Item = &'a mut Entry> + use<'a, I> {
        plane.column_mut(self.entries).values_mut()
    }

    /// The live shapes among those that `changes` enter or strike.
    pub fn changed<I: Variant>(&self, plane: &Subdivision<I>, changes: &Changes) -> Vec<Entry> {
        let entries = plane.column(self.entries);
        changes.rows(self.entries).filter_map(|number| entries.get(&number)).cloned().collect()
    }
}
