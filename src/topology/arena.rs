//! Building a triangulation on many threads, in the tables that become the map.
//!
//! An [`Arena`] is a run of the map's own link records, and splices them in place. It leaves
//! out what a divide and conquer does not need: mates are allocated side by side, so τ is
//! `h ^ 1`, and windows are labelled once, at the end. Arenas are disjoint slices, so threads
//! share nothing.

use rayon::prelude::*;

use super::id::{ID_LIMIT, NONE};
use super::index::Cycles;
use super::links::{Column, DEAD, Links, Record};
use super::rebuild::PARALLEL_HALF_EDGES;
use super::store::Store;
use super::{Map, Variant};

/// A simple plane graph has fewer than three edges for each vertex.
const HALF_EDGES_PER_VERTEX: usize = 6;

/// The most vertices that [`Tables`] can be made for.
pub const MAX_VERTICES: usize = ID_LIMIT / HALF_EDGES_PER_VERTEX;

const ONEXT: usize = Column::O as usize;
const PPREV: usize = Column::P as usize;

/// Room for any simple plane graph on a given number of vertices.
#[derive(Debug)]
pub struct Tables {
    links: Vec<Record>,
    vertices: Vec<u32>,
}

/// The edges of an arena that are not in use, each by one of its halves.
pub type Spare = Vec<u32>;

/// The part of the [`Tables`] that belongs to a run of vertices.
#[derive(Debug)]
pub struct Arena<'a> {
    first: u32,
    links: &'a mut [Record],
    vertices: &'a mut [u32],
    /// Half-edges from here on have never been used.
    untouched: u32,
    spare: Spare,
}

impl Tables {
    pub fn new(vertex_count: usize) -> Self {
        let size = vertex_count * HALF_EDGES_PER_VERTEX;
        Self { links: vec![[0; 2]; size], vertices: vec![0; size] }
    }

    pub fn arena(&mut self) -> Arena<'_> {
        Arena::new(0, &mut self.links, &mut self.vertices)
    }

    /// The map of a connected graph whose panes are all triangles, but for that of `outer`,
    /// which becomes window 0. Vertices without an edge are dead.
    pub fn into_map<I: Variant>(mut self, spare: &Spare, outer: u32) -> Map<I> {
        for &h in spare {
            for half in [h as usize, h as usize ^ 1] {
                self.links[half] = DEAD;
                self.vertices[half] = NONE;
            }
        }
        let count = self.links.len() - 2 * spare.len();
        Map::from_store(Store::assemble(
            Links(self.links),
            count,
            |_| origins(self.vertices),
            |links| triangles(links, outer),
        ))
    }
}

/// One origin for each vertex, with the vertex's number.
fn origins(labels: Vec<u32>) -> Cycles {
    let class_bound = labels.len() / HALF_EDGES_PER_VERTEX;
    let mut cycles = vec![[NONE; 2]; class_bound];
    for (h, &vertex) in (0..).zip(&labels) {
        if let Some(cycle) = cycles.get_mut(vertex as usize) {
            *cycle = [h, vertex];
        }
    }
    Cycles { labels, cycles, class_bound }
}

/// Numbers the triangles from 1, in the order of their least half-edges. No pane is searched:
/// each half-edge finds its triangle's least, and that one's rank in a bit set is the label.
fn triangles(links: &Links, outer: u32) -> Cycles {
    const WORD: usize = u64::BITS as usize;
    const WORDS_PER_TASK: usize = PARALLEL_HALF_EDGES / WORD;
    let mut labels = vec![0; links.0.len()];
    let find_least = |(word, labels): (usize, &mut [u32])| {
        let mut bits = 0;
        for (bit, label) in labels.iter_mut().enumerate() {
            let h = (word * WORD + bit) as u32;
            let before = links.step(Column::P, h);
            if before != NONE {
                *label = h.min(before).min(links.step(Column::P, before));
                bits |= u64::from(*label == h) << bit;
            }
        }
        bits
    };
    let words = labels.par_chunks_mut(WORD).enumerate().with_min_len(WORDS_PER_TASK);
    let mut least: Vec<u64> = words.map(find_least).collect();
    for h in links.cycle(Column::P, outer) {
        least[h as usize / WORD] &= !(1 << (h as usize % WORD));
    }

    let mut cycles = Vec::with_capacity(labels.len() / 3 + 1);
    cycles.push([outer, 0]);
    let mut ranks = Vec::with_capacity(least.len());
    for (word, mut bits) in least.iter().copied().enumerate() {
        ranks.push(cycles.len() as u32);
        while bits != 0 {
            cycles.push([(word * WORD) as u32 + bits.trailing_zeros(), cycles.len() as u32]);
            bits &= bits - 1;
        }
    }
    labels.par_chunks_mut(PARALLEL_HALF_EDGES).for_each(|labels| {
        for label in labels {
            let (word, bit) = (*label as usize / WORD, *label as usize % WORD);
            *label = ranks[word] + (least[word] & ((1 << bit) - 1)).count_ones();
        }
    });
    for h in links.cycle(Column::P, outer) {
        labels[h as usize] = 0;
    }
    Cycles { labels, class_bound: cycles.len(), cycles }
}

impl<'a> Arena<'a> {
    fn new(first: u32, links: &'a mut [Record], vertices: &'a mut [u32]) -> Self {
        Self { first, links, vertices, untouched: first, spare: Spare::new() }
    }

    fn end(&self) -> u32 {
        self.first + self.links.len() as u32
    }

    /// Lends an unused arena out in two parts, the first for `vertex_count` vertices, to be
    /// built in parallel. What they leave spare comes back to this one.
    pub fn fork<A: Send, B: Send>(
        &mut self,
        vertex_count: usize,
        low: impl FnOnce(&mut Arena<'_>) -> A + Send,
        high: impl FnOnce(&mut Arena<'_>) -> B + Send,
    ) -> (A, B) {
        debug_assert_eq!(self.untouched, self.first);
        self.untouched = self.end();
        let middle = vertex_count * HALF_EDGES_PER_VERTEX;
        let (links, vertices) =
            (self.links.split_at_mut(middle), self.vertices.split_at_mut(middle));
        let mut first = Arena::new(self.first, links.0, vertices.0);
        let mut second = Arena::new(self.first + middle as u32, links.1, vertices.1);
        let results = rayon::join(|| low(&mut first), || high(&mut second));
        self.spare = first.into_spare();
        self.spare.append(&mut second.into_spare());
        results
    }

    pub fn into_spare(mut self) -> Spare {
        self.spare.extend((self.untouched..self.end()).step_by(2));
        self.spare
    }

    #[inline(always)]
    fn slot(&self, h: u32) -> usize {
        h.wrapping_sub(self.first) as usize
    }

    #[inline(always)]
    pub fn vertex(&self, h: u32) -> u32 {
        self.vertices[self.slot(h)]
    }

    #[inline(always)]
    pub fn onext(&self, h: u32) -> u32 {
        self.links[self.slot(h)][ONEXT]
    }

    #[inline(always)]
    pub fn pprev(&self, h: u32) -> u32 {
        self.links[self.slot(h)][PPREV]
    }

    #[inline(always)]
    pub fn oprev(&self, h: u32) -> u32 {
        mate(self.pprev(h))
    }

    #[inline(always)]
    pub fn pnext(&self, h: u32) -> u32 {
        self.onext(mate(h))
    }

    /// A new edge between two vertices, linked to nothing else.
    #[inline(always)]
    pub fn add_edge(&mut self, from: u32, to: u32) -> u32 {
        let h = self.spare.pop().unwrap_or_else(|| {
            self.untouched += 2;
            self.untouched - 2
        });
        for (half, vertex) in [(h, from), (mate(h), to)] {
            let slot = self.slot(half);
            self.links[slot] = [half, mate(half)];
            self.vertices[slot] = vertex;
        }
        h
    }

    /// `osplice(a, b)` and `psplice(a, b)`: four stores.
    #[inline(always)]
    pub fn splice(&mut self, a: u32, b: u32) {
        let (before_a, before_b) = (self.pprev(a), self.pprev(b));
        for (before, h) in [(before_a, b), (before_b, a)] {
            self.links[self.slot(mate(before))][ONEXT] = h;
            self.links[self.slot(h)][PPREV] = before;
        }
    }

    /// As [`Map::insert_edge`].
    #[inline(always)]
    pub fn insert_edge(&mut self, a: u32, b: u32) -> u32 {
        let h = self.add_edge(self.vertex(a), self.vertex(b));
        self.splice(h, a);
        self.splice(mate(h), b);
        h
    }

    /// As [`Map::delete_edge`], where both ends have another edge.
    #[inline(always)]
    pub fn delete_edge(&mut self, h: u32) {
        self.splice(h, self.onext(h));
        self.splice(mate(h), self.pnext(h));
        self.spare.push(h);
    }
}

/// The other half of an edge in an [`Arena`].
#[inline(always)]
pub fn mate(h: u32) -> u32 {
    h ^ 1
}
