//! Building a triangulation on many threads, in the tables that become the map.
//!
//! An [`Arena`] is a run of the map's own link records, and splices them in place. It leaves
//! out what a divide and conquer does not need: mates are allocated side by side, so τ is
//! `h ^ 1`, and windows are labelled once, at the end. Arenas are disjoint slices, so threads
//! share nothing.

use super::id::{ID_LIMIT, NONE};
use super::index::Cycles;
use super::links::{Column, DEAD, Links, Record};
use super::store::Store;
use super::{Map, Variant, panes};
use crate::memory::zeroed;

/// A simple plane graph has fewer than three edges for each vertex.
const HALF_EDGES_PER_VERTEX: usize = 6;

/// The most vertices that [`Tables`] can be made for.
pub const MAX_VERTICES: usize = ID_LIMIT / HALF_EDGES_PER_VERTEX;

/// The most half-edges that a map can have.
pub const MAX_HALF_EDGES: usize = ID_LIMIT;

const ONEXT: usize = Column::O as usize;
const PPREV: usize = Column::P as usize;

/// Room for any simple plane graph on a given number of vertices.
#[derive(Debug)]
pub struct Tables {
    links: Vec<Record>,
    vertices: Vec<u32>,
}

/// The part of the [`Tables`] that belongs to a run of vertices.
#[derive(Debug)]
pub struct Arena<'a> {
    first: u32,
    links: &'a mut [Record],
    vertices: &'a mut [u32],
    /// The edges that are not in use are a list, linked by the `onext` of their even halves. The
    /// last edge of the arena is never needed, and ends it.
    spare: u32,
}

impl Tables {
    pub fn new(vertex_count: usize) -> Self {
        let size = vertex_count * HALF_EDGES_PER_VERTEX;
        Self { links: zeroed(size), vertices: zeroed(size) }
    }

    pub fn arena(&mut self) -> Arena<'_> {
        Arena::new(0, &mut self.links, &mut self.vertices)
    }

    /// The map of a connected graph whose panes are all triangles, but for that of `outer`,
    /// which becomes window 0. Vertices without an edge are dead. `spare` is [`Arena::spare`].
    pub fn into_map<I: Variant>(mut self, mut spare: u32, outer: u32) -> Map<I> {
        let vertex_bound = self.links.len() / HALF_EDGES_PER_VERTEX;
        let mut count = self.links.len();
        while spare != NONE {
            let halves = spare as usize..spare as usize + 2;
            spare = self.links[halves.start][ONEXT];
            count -= 2;
            self.links[halves.clone()].fill(DEAD);
            self.vertices[halves].fill(NONE);
        }
        Map::from_store(Store::assemble(
            Links(self.links),
            count,
            |_| Cycles::one_for_each_class(self.vertices, vertex_bound),
            |links| panes::of_triangles(links, outer),
        ))
    }
}

impl<'a> Arena<'a> {
    fn new(first: u32, links: &'a mut [Record], vertices: &'a mut [u32]) -> Self {
        Self { first, links, vertices, spare: NONE }
    }

    /// Makes an unused arena ready for edges.
    pub fn open(&mut self) {
        for (record, next) in self.links.iter_mut().step_by(2).zip((self.first + 2..).step_by(2)) {
            record[ONEXT] = next;
        }
        self.spare = self.first;
        self.end_spare_with(NONE);
    }

    fn end_spare_with(&mut self, next: u32) {
        self.links[self.links.len() - 2][ONEXT] = next;
    }

    /// The first edge that is not in use.
    pub fn spare(&self) -> u32 {
        self.spare
    }

    /// Lends an unused arena out in two parts, the first for `vertex_count` vertices, to be
    /// opened and built in parallel. What they leave spare comes back to this one.
    pub fn fork<A: Send, B: Send>(
        &mut self,
        vertex_count: usize,
        low: impl FnOnce(&mut Arena<'_>) -> A + Send,
        high: impl FnOnce(&mut Arena<'_>) -> B + Send,
    ) -> (A, B) {
        debug_assert_eq!(self.spare, NONE);
        let middle = vertex_count * HALF_EDGES_PER_VERTEX;
        let (links, vertices) =
            (self.links.split_at_mut(middle), self.vertices.split_at_mut(middle));
        let mut first = Arena::new(self.first, links.0, vertices.0);
        let mut second = Arena::new(self.first + middle as u32, links.1, vertices.1);
        let results = rayon::join(|| low(&mut first), || high(&mut second));
        first.end_spare_with(second.spare);
        self.spare = first.spare;
        results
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
        let h = self.spare;
        self.spare = self.onext(h);
        for (half, vertex) in [(h, from), (mate(h), to)] {
            let slot = self.slot(half);
            self.links[slot] = [half, mate(half)];
            self.vertices[slot] = vertex;
        }
        h
    }

    /// Makes `h` follow the mate of `before` in its origin, and so `before` in its pane.
    #[inline(always)]
    fn link(&mut self, before: u32, h: u32) {
        self.links[self.slot(mate(before))][ONEXT] = h;
        self.links[self.slot(h)][PPREV] = before;
    }

    /// `osplice(h, corner)` and `psplice(h, corner)`, where `h` is alone in its origin: four stores.
    ///
    /// ```text
    ///                                     │ ▲
    ///                             mate(h) │ │ h
    ///                                     ▼ │
    ///   ◀─corner─●◀─before─   ⟶   ◀─corner─●◀─before─
    /// ```
    #[inline(always)]
    pub fn attach(&mut self, h: u32, corner: u32) {
        let before = self.pprev(corner);
        self.link(before, h);
        self.link(mate(h), corner);
    }

    /// As [`Map::insert_edge`].
    #[inline(always)]
    pub fn insert_edge(&mut self, a: u32, b: u32) -> u32 {
        let h = self.add_edge(self.vertex(a), self.vertex(b));
        self.attach(h, a);
        self.attach(mate(h), b);
        h
    }

    /// As [`Map::delete_edge`], where both ends have another edge. Of each splice, the two stores
    /// to the edge itself are left out.
    ///
    /// ```text
    ///   ─pprev(h)─▶●────h───▶●─pnext(h)──────▶        ─pprev(h)─╮   ╭─pnext(h)──────▶
    ///   ◀─onext(h)─●◀─mate(h)─●◀─pprev(mate)──   ⟶    ◀─onext(h)╯   ╰─pprev(mate)────
    /// ```
    #[inline(always)]
    pub fn delete_edge(&mut self, h: u32) {
        self.link(self.pprev(h), self.onext(h));
        self.link(self.pprev(mate(h)), self.pnext(h));
        // Its even half goes to the front of the spare ones.
        self.links[self.slot(h & !1)][ONEXT] = self.spare;
        self.spare = h & !1;
    }
}

/// The other half of an edge in an [`Arena`].
#[inline(always)]
pub fn mate(h: u32) -> u32 {
    h ^ 1
}
