//! From the rotations of a simple graph to a kernel map of the whole one.

use std::collections::HashMap;

use super::GraphError;
use crate::sets::DisjointSets;
use crate::topology::tables::{DEAD, Record};
use crate::topology::{HalfEdge, HalfEdgeId, Map, Raw, VertexId, WindowId};

/// A graph as a kernel map, in which vertex k has the id with index k.
#[derive(Clone, Debug)]
pub struct Embedding {
    map: Map,
    /// Half-edges from here on are isolated vertices.
    darts: usize,
    outer: Option<WindowId>,
}

impl Embedding {
    /// For a map in which edge k has the half-edges 2k and 2k + 1, all below `darts`.
    pub(super) fn of_map(map: Map, darts: usize, outer: Option<WindowId>) -> Self {
        Self { map, darts, outer }
    }

    /// The map.
    pub fn map(&self) -> &Map {
        &self.map
    }

    /// The map, for changing.
    pub fn into_map(self) -> Map {
        self.map
    }

    /// The id of a vertex of the graph.
    pub fn vertex(&self, vertex: usize) -> Option<VertexId> {
        (vertex < self.map.vertex_count()).then(|| VertexId::from_raw(vertex as u32))
    }

    /// The half of an edge of the graph that leaves its first end.
    pub fn half_edge(&self, edge: usize) -> Option<HalfEdgeId> {
        self.map.half_edge_at(edge.checked_mul(2).filter(|&dart| dart < self.darts)?)
    }

    /// The window that all components lie in, beside one another. A partial embedding has none.
    pub fn outer_window(&self) -> Option<WindowId> {
        self.outer
    }

    /// The neighbours of a vertex, counter-clockwise, origin by origin.
    pub fn rotation(&self, vertex: usize) -> impl Iterator<Item = usize> {
        let origins =
            self.vertex(vertex).into_iter().flat_map(|vertex| self.map.origins(vertex)).flatten();
        origins
            .flat_map(HalfEdge::origin)
            .filter(|h| !h.is_isolated())
            .map(|h| h.mnext().vertex().index())
    }
}

/// The origins of a graph, as they are put together. Edge k has the darts 2k, from its first end, and 2k + 1.
#[derive(Debug)]
pub struct Rotations {
    /// By dart, as a map has them: the next round its origin, and the one before it in its pane.
    links: Vec<Record>,
    /// A dart of each vertex, or `NONE`.
    firsts: Vec<u32>,
    /// Whether a vertex gets one origin, or one for each of its blocks and loops.
    is_complete: bool,
    /// Whether some darts may be unlinked.
    has_gaps: bool,
    /// Empty lists whose memory the map may have.
    pub spare: [Vec<u32>; 2],
}

const NONE: u32 = u32::MAX;

/// The ends of an edge that is no more.
pub const REMOVED: [u32; 2] = [NONE; 2];

impl Rotations {
    pub fn new(vertices: usize, edges: usize, is_complete: bool) -> Self {
        Self { is_complete, has_gaps: true, ..Self::within(vec![DEAD; 2 * edges], vertices) }
    }

    /// In a table with any contents. Every dart must then be linked, unless it is cleared first.
    pub fn within(links: Vec<Record>, vertices: usize) -> Self {
        Self {
            links,
            firsts: vec![NONE; vertices],
            is_complete: true,
            has_gaps: false,
            spare: Default::default(),
        }
    }

    pub fn clear(&mut self) {
        self.links.fill(DEAD);
        self.has_gaps = true;
    }

    /// Makes `next` follow `dart`, counter-clockwise.
    #[inline(always)]
    pub fn link(&mut self, dart: u32, next: u32) {
        self.links[dart as usize][0] = next;
        self.links[next as usize][1] = dart ^ 1;
    }

    fn before(&self, dart: u32) -> u32 {
        self.links[dart as usize][1] ^ 1
    }

    /// Puts some darts that are linked already just before `next`.
    fn insert(&mut self, [first, last]: [u32; 2], next: u32) {
        self.link(self.before(next), first);
        self.link(last, next);
    }

    /// Makes an origin of some darts that are linked already, or adds them to the one that the vertex has.
    #[inline(always)]
    pub fn close(&mut self, vertex: u32, [first, last]: [u32; 2]) {
        let known = self.firsts[vertex as usize];
        if known != NONE && self.is_complete {
            self.insert([first, last], known);
        } else {
            self.link(last, first);
            self.firsts[vertex as usize] = first;
        }
    }

    pub fn add_origin(&mut self, vertex: u32, darts: &[u32]) {
        for pair in darts.windows(2) {
            self.link(pair[0], pair[1]);
        }
        if let (Some(&first), Some(&last)) = (darts.first(), darts.last()) {
            self.close(vertex, [first, last]);
        }
    }

    /// Adds the loops and parallel edges that are missing. If it is complete, all components are put in one window;
    /// otherwise each block stays on a sphere of its own.
    pub fn into_embedding(mut self, edges: &[[u32; 2]]) -> Result<Embedding, GraphError> {
        if self.has_gaps {
            self.add_loops_and_parallels(edges);
        }
        let Self { mut links, mut firsts, is_complete, spare: [mut vertices, spare], .. } = self;
        let darts = links.len();
        vertices.extend_from_slice(edges.as_flattened());
        for (vertex, first) in (0..).zip(&mut firsts).filter(|entry| *entry.1 == NONE) {
            *first = links.len() as u32;
            links.push([*first; 2]);
            vertices.push(vertex);
        }
        let (map, lengths) = Map::from_links(links, vertices, is_complete.then_some(firsts), spare);
        let mut embedding = Embedding { map, darts, outer: None };
        if is_complete {
            embedding.gather_components(edges, &lengths)?;
        }
        Ok(embedding)
    }

    /// A parallel edge goes beside the one that the rotations have, with an empty window between the two.
    ///
    /// ```text
    ///    ╭──dart──╮
    ///   ●───twin──▶●
    /// ```
    fn add_loops_and_parallels(&mut self, edges: &[[u32; 2]]) {
        let live = || (0..).step_by(2).zip(edges).filter(|&(_, &ends): &(u32, _)| ends != REMOVED);
        let missing = Vec::from_iter(live().filter(|&(dart, _)| self.links[dart as usize] == DEAD));
        if missing.is_empty() {
            return;
        }
        // Most edges are at no vertex that misses one, and need not be looked up.
        let (mut twins, mut misses_one) = (HashMap::new(), vec![false; self.firsts.len()]);
        for &end in missing.iter().flat_map(|edge| edge.1) {
            misses_one[end as usize] = true;
        }
        for (dart, &[a, b]) in live() {
            if misses_one[a as usize] && misses_one[b as usize] && self.links[dart as usize] != DEAD
            {
                twins.insert([a, b], dart);
                twins.insert([b, a], dart ^ 1);
            }
        }
        for (dart, ends) in missing {
            if let Some(&twin) = twins.get(ends) {
                self.insert([dart; 2], self.links[twin as usize][0]);
                self.insert([dart ^ 1; 2], twin ^ 1);
            } else {
                self.add_origin(ends[0], &[dart, dart ^ 1]);
            }
        }
    }
}

impl Embedding {
    /// Each component turns its longest pane outwards. So far each pane is a window, and has one of these `lengths`.
    fn gather_components(&mut self, edges: &[[u32; 2]], lengths: &[u32]) -> Result<(), GraphError> {
        let (map, windows) = (&mut self.map, (0..lengths.len() as u32).map(WindowId::from_raw));
        let live = || edges.iter().filter(|&&ends| ends != REMOVED);
        // By Euler's formula, each component has two more vertices and panes than edges.
        if map.vertex_count() + lengths.len() == live().count() + 2 {
            self.outer = windows.max_by_key(|window| lengths[window.index()]);
            return Ok(());
        }
        let mut components = DisjointSets::new(map.vertex_count());
        for &[a, b] in live() {
            components.unite(a, b);
        }
        let mut longest = vec![None; map.vertex_count()];
        for window in windows {
            let pane = map.window_half_edge(window)?;
            let best = &mut longest[components.find(pane.vertex().raw()) as usize];
            *best = (*best).max(Some((lengths[window.index()], pane.id())));
        }
        let mut panes = longest.into_iter().flatten().map(|(_, pane)| pane);
        if let Some(first) = panes.next() {
            for pane in panes {
                map.wmerge(first, pane)?;
            }
            self.outer = Some(map.window(first)?);
        }
        Ok(())
    }
}
