//! What an edit did: first as the events of its steps, and then as their net effect.

use std::collections::HashMap;

use super::AttributeKey;
use super::columns::Key;
use crate::topology::{EdgeId, Id, Raw, VertexId, WindowId};

/// What one step did to one element.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Fate<K> {
    Made(K),
    Removed(K),
    Moved(K),
    /// `part` was made out of `whole`.
    Split {
        whole: K,
        part: K,
    },
    /// `part` was removed into `whole`.
    Merged {
        whole: K,
        part: K,
    },
}

impl<K: Copy> Fate<K> {
    fn inverse(self) -> Self {
        match self {
            Self::Made(id) => Self::Removed(id),
            Self::Removed(id) => Self::Made(id),
            Self::Moved(id) => Self::Moved(id),
            Self::Split { whole, part } => Self::Merged { whole, part },
            Self::Merged { whole, part } => Self::Split { whole, part },
        }
    }

    fn subject(self) -> K {
        match self {
            Self::Made(id) | Self::Removed(id) | Self::Moved(id) => id,
            Self::Split { part, .. } | Self::Merged { part, .. } => part,
        }
    }

    fn is_birth(self) -> bool {
        matches!(self, Self::Made(_) | Self::Split { .. })
    }

    fn is_death(self) -> bool {
        self.inverse().is_birth()
    }
}

/// One value of a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Slot {
    pub column: u64,
    pub row: u32,
}

/// The events of some steps, in order. Noting one costs a push; they are netted only on request.
#[derive(Clone, Debug, Default)]
pub(crate) struct Events {
    pub vertices: Vec<Fate<VertexId>>,
    pub edges: Vec<Fate<EdgeId>>,
    pub windows: Vec<Fate<WindowId>>,
    /// The ends of the edges that were made, removed or moved, both before and after.
    pub ends: Vec<VertexId>,
    pub written: Vec<Slot>,
}

impl Events {
    pub fn clear(&mut self) {
        self.vertices.clear();
        self.edges.clear();
        self.windows.clear();
        self.ends.clear();
        self.written.clear();
    }

    pub fn is_empty(&self) -> bool {
        self.vertices.is_empty() && self.edges.is_empty() && self.written.is_empty()
    }

    pub fn append(&mut self, later: &Self) {
        self.vertices.extend(&later.vertices);
        self.edges.extend(&later.edges);
        self.windows.extend(&later.windows);
        self.ends.extend(&later.ends);
        self.written.extend(&later.written);
    }

    /// The events of taking the same steps back.
    pub fn inverse(self) -> Self {
        fn backwards<K: Copy>(fates: Vec<Fate<K>>) -> Vec<Fate<K>> {
            fates.into_iter().rev().map(Fate::inverse).collect()
        }
        Self {
            vertices: backwards(self.vertices),
            edges: backwards(self.edges),
            windows: backwards(self.windows),
            ..self
        }
    }

    pub fn net(&self) -> Changes {
        let vertices = Delta::of(&self.vertices);
        let mut dead: Vec<_> = self
            .vertices
            .iter()
            .filter(|fate| fate.is_death())
            .map(|fate| fate.subject())
            .collect();
        dead.sort_unstable();
        let mut touched = [&self.ends[..], &vertices.made, &vertices.moved].concat();
        touched.retain(|vertex| dead.binary_search(vertex).is_err());
        Changes {
            vertices,
            edges: Delta::of(&self.edges),
            windows: Delta::of(&self.windows),
            touched: sorted_set(touched),
            written: sorted_set(self.written.clone()),
        }
    }
}

fn sorted_set<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items.dedup();
    items
}

/// The net effect of an edit, of several, or of taking them back. What came and went in between is
/// left out.
///
/// Whoever keeps a copy, an index or a picture drops what was removed, reads what was made or moved
/// anew, and is then up to date.
///
/// ```
/// use panework::delaunay::Delaunay;
///
/// let mut delaunay = Delaunay::new([[0.0, 0.0], [4.0, 0.0], [0.0, 4.0]])?;
/// let vertex = delaunay.insert([1.0, 1.0])?;
/// let changes = delaunay.changes();
/// assert_eq!(changes.vertices().made(), [vertex]);
/// assert_eq!((changes.edges().made().len(), changes.windows().split().len()), (3, 2));
/// # Ok::<(), panework::geometry::GeometryError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Changes {
    vertices: Delta<VertexId>,
    edges: Delta<EdgeId>,
    windows: Delta<WindowId>,
    touched: Vec<VertexId>,
    written: Vec<Slot>,
}

impl Changes {
    /// A vertex has moved if its point has.
    pub fn vertices(&self) -> &Delta<VertexId> {
        &self.vertices
    }

    /// An edge has moved if it has other ends, or one of them has moved. It has not if it only has
    /// another window beside it.
    pub fn edges(&self) -> &Delta<EdgeId> {
        &self.edges
    }

    /// A window has moved if its panes have changed in any way.
    pub fn windows(&self) -> &Delta<WindowId> {
        &self.windows
    }

    /// The live vertices that were made or moved, or at which an edge came, went or moved, in order.
    /// In a Delaunay triangulation, no other site's Voronoi cell has changed.
    pub fn touched_vertices(&self) -> &[VertexId] {
        &self.touched
    }

    /// The elements whose value of an attribute was set, by hand or by its rule, in order. That
    /// includes removed ones, whose value is blank again.
    pub fn written<K: Id, T>(&self, key: AttributeKey<K, T>) -> impl Iterator<Item = K> {
        self.rows(key.0).map(Raw::from_raw)
    }

    pub(crate) fn rows<S>(&self, key: Key<S>) -> impl Iterator<Item = u32> {
        self.written.iter().filter(move |slot| slot.column == key.stamp()).map(|slot| slot.row)
    }

    /// Whether nothing has changed.
    pub fn is_empty(&self) -> bool {
        let (vertices, edges) = (self.vertices.all().next(), self.edges.all().next());
        vertices.is_none()
            && edges.is_none()
            && self.windows.all().next().is_none()
            && self.written.is_empty()
    }
}

/// The [`Changes`] to the elements of one kind. Every list is in the order of the ids.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Delta<K> {
    made: Vec<K>,
    removed: Vec<K>,
    moved: Vec<K>,
    split: Vec<Split<K>>,
    merged: Vec<Merge<K>>,
}

/// A new element that was part of an old one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Split<K> {
    from: K,
    part: K,
}

impl<K: Copy> Split<K> {
    /// The element that was there before.
    pub fn from(self) -> K {
        self.from
    }

    /// The one that was made.
    pub fn part(self) -> K {
        self.part
    }
}

/// A removed element that is now part of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Merge<K> {
    gone: K,
    kept: K,
}

impl<K: Copy> Merge<K> {
    /// The element that was removed.
    pub fn gone(self) -> K {
        self.gone
    }

    /// The one that has absorbed it.
    pub fn kept(self) -> K {
        self.kept
    }
}

impl<K: Id> Delta<K> {
    /// The elements that are new, those that were split off too.
    pub fn made(&self) -> &[K] {
        &self.made
    }

    /// The elements that are gone, those that were merged too.
    pub fn removed(&self) -> &[K] {
        &self.removed
    }

    /// The elements that are still there, in another place or shape. One that was changed and
    /// changed back is among them.
    pub fn moved(&self) -> &[K] {
        &self.moved
    }

    /// Where new elements come from, for those that were split off.
    pub fn split(&self) -> &[Split<K>] {
        &self.split
    }

    /// Where removed elements have gone, for those that were merged.
    pub fn merged(&self) -> &[Merge<K>] {
        &self.merged
    }

    /// All that were made, removed or moved.
    pub(crate) fn all(&self) -> impl Iterator<Item = K> {
        self.made.iter().chain(&self.removed).chain(&self.moved).copied()
    }

    fn of(fates: &[Fate<K>]) -> Self {
        let (mut made, mut removed, mut moved) = (Vec::new(), Vec::new(), Vec::new());
        let mut by_element = fates.to_vec();
        by_element.sort_unstable_by_key(|fate| fate.subject());
        // Time runs one way here, so no id dies and is then born.
        for life in by_element.chunk_by(|a, b| a.subject() == b.subject()) {
            let is_new = life.iter().any(|fate| fate.is_birth());
            let is_gone = life.iter().any(|fate| fate.is_death());
            match (is_new, is_gone) {
                (true, false) => made.push(life[0].subject()),
                (false, true) => removed.push(life[0].subject()),
                (false, false) => moved.push(life[0].subject()),
                (true, true) => {}
            }
        }
        // A merge is a split with time running backwards.
        let split = ancestors(fates.iter().copied(), &made);
        let merged = ancestors(fates.iter().rev().map(|fate| fate.inverse()), &removed);
        let merged = merged.iter().map(|split| Merge { gone: split.part, kept: split.from });
        Self { merged: merged.collect(), made, removed, moved, split }
    }
}

/// For each of `parts` that has one: the element from before all `fates` that it descends from.
fn ancestors<K: Id>(fates: impl Iterator<Item = Fate<K>>, parts: &[K]) -> Vec<Split<K>> {
    if parts.is_empty() {
        return Vec::new();
    }
    let mut roots: HashMap<K, Option<K>> = HashMap::new();
    for fate in fates {
        match fate {
            Fate::Made(id) => _ = roots.insert(id, None),
            Fate::Split { whole, part } => {
                let root = roots.get(&whole).copied().unwrap_or(Some(whole));
                roots.insert(part, root);
            }
            _ => {}
        }
    }
    parts.iter().filter_map(|&part| Some(Split { from: roots[&part]?, part })).collect()
}
