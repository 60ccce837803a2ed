//! Whole maps made in one pass from finished links.

use rayon::prelude::*;

use super::id::NONE;
use super::index::{Cycles, Index};
use super::journal::Journal;
use super::links::{Column, DEAD, Links, Record};
use super::store::Store;
use super::{Element, HalfEdgeId, Id, Map, Side, Variant};
use crate::memory::{Stretch, zeroed};

/// Below this many half-edges, handing work to another thread costs more than it saves.
const PARALLEL_HALF_EDGES: usize = 1 << 15;

/// All that a map knows of so many half-edges takes under a megabyte, which fits the second cache.
pub const HALF_EDGES_PER_STRETCH: usize = 1 << 15;

/// The new ids after a [`Map::compact`].
#[derive(Clone, Debug)]
pub struct Renumbering {
    half_edges: Vec<u32>,
    classes: [Vec<u32>; 2],
}

impl Renumbering {
    /// The new id of an element, or `None` if it was dead.
    pub fn get<K: Id>(&self, old: K) -> Option<K> {
        let table = match old.into() {
            // Order is kept, so the least half of an edge stays the least.
            Element::HalfEdge(_) | Element::Edge(_) => &self.half_edges,
            Element::Vertex(_) => &self.classes[Column::O as usize],
            Element::Window(_) => &self.classes[Column::P as usize],
        };
        table.get(old.raw() as usize).filter(|&&new| new != NONE).map(|&new| K::from_raw(new))
    }
}

/// Numbers the live ids below `bound` from zero, in order. The others get `dead`.
pub fn close_gaps<T: From<u32> + Clone>(
    bound: usize,
    dead: T,
    is_live: impl Fn(u32) -> bool,
) -> Vec<T> {
    let mut numbers = vec![dead; bound];
    for (number, id) in (0..).zip((0..bound as u32).filter(|&id| is_live(id))) {
        numbers[id as usize] = T::from(number);
    }
    numbers
}

/// Zeros, with room for some more: a table that is full would be copied by the first operator.
fn blank_table<T: Copy + Default + Send>(length: usize) -> Vec<T> {
    let mut table = zeroed(length + length / 16);
    table.truncate(length);
    table
}

impl Cycles {
    /// For a column in which each class is one cycle. `labels` has `NONE` for dead half-edges.
    pub(super) fn one_for_each_class(labels: Vec<u32>, class_bound: usize) -> Self {
        let mut cycles = vec![[NONE; 2]; class_bound];
        for (h, &class) in (0..).zip(&labels) {
            if let Some(cycle) = cycles.get_mut(class as usize) {
                *cycle = [h, class];
            }
        }
        Self { labels, cycles, class_bound }
    }

    /// Finds the cycles of one column. `class` is asked once for each.
    pub(super) fn trace(links: &Links, column: Column, mut class: impl FnMut(u32) -> u32) -> Self {
        let (mut labels, mut cycles) = (vec![NONE; links.0.len()], Vec::new());
        for h in links.live() {
            if labels[h as usize] == NONE {
                for x in links.cycle(column, h) {
                    labels[x as usize] = cycles.len() as u32;
                }
                cycles.push([h, class(h)]);
            }
        }
        let class_bound = cycles.iter().map(|cycle| cycle[1] as usize + 1).max().unwrap_or(0);
        Self { labels, cycles, class_bound }
    }
}

impl<I: Variant> Store<I> {
    /// Indexes `links`. Each closure gives the cycles of its column.
    pub(super) fn assemble(
        links: Links,
        half_edge_count: usize,
        origins: impl FnOnce(&Links) -> Cycles + Send,
        panes: impl FnOnce(&Links) -> Cycles + Send,
    ) -> Self {
        let vertices = || I::Index::from_cycles(origins(&links), &links, Column::O);
        let windows = || I::Index::from_cycles(panes(&links), &links, Column::P);
        let indexes = if half_edge_count < PARALLEL_HALF_EDGES {
            (vertices(), windows())
        } else {
            rayon::join(vertices, windows)
        };
        Self { links, indexes: indexes.into(), half_edge_count, journal: None }
    }
}

impl<I: Variant, S: Side> Map<I, S> {
    /// Frees what removals left behind, by numbering the live elements of each kind from zero,
    /// in their old order. Linear time.
    ///
    /// This is the one operation that changes ids. Pass the result to
    /// [`Attribute::renumber`](super::Attribute::renumber) for each table that you keep.
    /// The journal starts anew.
    #[must_use = "ids from before a compaction are wrong until they are renumbered"]
    pub fn compact(&mut self) -> Renumbering {
        let old = &self.store;
        let half_edges = close_gaps(old.links.0.len(), NONE, |h| old.links.is_live(h));
        let classes = Column::BOTH.map(|column| {
            let index = old.index(column);
            close_gaps(index.class_bound(), NONE, |class| index.any(class).is_some())
        });
        let was: Vec<u32> = old.links.live().collect();
        let records = was.iter().map(|&h| old.links.0[h as usize].map(|x| half_edges[x as usize]));
        let cycles = |links: &Links, column: Column| {
            let new = &classes[column as usize];
            Cycles::trace(links, column, |h| new[old.class(column, was[h as usize]) as usize])
        };
        let journal = old.journal.is_some().then(Journal::new);
        self.store = Store::assemble(
            Links(records.collect()),
            was.len(),
            |links| cycles(links, Column::O),
            |links| cycles(links, Column::P),
        );
        self.store.journal = journal;
        Renumbering { half_edges, classes }
    }
}

impl<I: Variant> Map<I> {
    /// The map in which half-edges `h` and `h ^ 1` are mates, with the `onext` and the vertex of each.
    /// Every vertex is one origin, or dead; every pane gets a window.
    pub(crate) fn of_rotation(onext: &[u32], vertices: Vec<u32>, vertex_bound: usize) -> Self {
        let mut links = vec![[0; 2]; onext.len()];
        for (h, &next) in (0..).zip(onext) {
            links[h as usize][Column::O as usize] = next;
            links[next as usize][Column::P as usize] = h ^ 1;
        }
        let mut windows = 0..;
        Self::from_store(Store::assemble(
            Links(links),
            onext.len(),
            |_| Cycles::one_for_each_class(vertices, vertex_bound),
            |links| Cycles::trace(links, Column::P, |_| windows.next().unwrap_or(NONE)),
        ))
    }

    /// Brings a stretch of the map's tables into the cache.
    pub(crate) fn read_ahead(&self, stretch: Stretch) {
        stretch.read_ahead(&self.store.links.0);
        for index in &self.store.indexes {
            index.read_ahead(stretch);
        }
    }

    /// A copy of the dual of a connected plane graph, turned to face the same way as the graph itself.
    ///
    /// Every element keeps its number, and no new vertex gets that of a dead window.
    /// Half-edge `h` crosses the old `h` from its left to its
    /// right, so the window on its right is the old vertex of `h`.
    pub(crate) fn upright_dual(&self) -> Self {
        let bound = self.store.links.0.len();
        let mut links: Vec<Record> = blank_table(bound);
        let mut vertices: Vec<u32> = blank_table(bound);
        let mut windows: Vec<u32> = blank_table(bound);
        let tasks = (
            links.par_chunks_mut(HALF_EDGES_PER_STRETCH),
            vertices.par_chunks_mut(HALF_EDGES_PER_STRETCH),
            windows.par_chunks_mut(HALF_EDGES_PER_STRETCH),
        );
        tasks.into_par_iter().enumerate().for_each(|(task, (links, vertices, windows))| {
            self.read_ahead(Stretch {
                number: task,
                count: bound.div_ceil(HALF_EDGES_PER_STRETCH),
            });
            for place in 0..links.len() {
                let id = (task * HALF_EDGES_PER_STRETCH + place) as u32;
                if self.store.links.is_live(id) {
                    let h = self.at(HalfEdgeId(id));
                    let mate = h.mnext();
                    // In a graph that is `mate.oprev()`, without a loop round the edge.
                    links[place] = [mate.pprev().mnext().h, h.onext().h];
                    vertices[place] = mate.window().0;
                    windows[place] = h.vertex().0;
                } else {
                    links[place] = DEAD;
                    vertices[place] = NONE;
                    windows[place] = NONE;
                }
            }
        });
        Self::from_store(Store::assemble(
            Links(links),
            self.half_edge_count(),
            |_| Cycles::one_for_each_class(vertices, self.window_bound()),
            |_| Cycles::one_for_each_class(windows, self.vertex_bound()),
        ))
    }
}
