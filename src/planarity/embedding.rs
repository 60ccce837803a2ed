//! From the rotations of a simple graph to a kernel map of the whole one.

use std::collections::HashMap;

use super::GraphError;
use crate::sets::DisjointSets;
use crate::topology::tables::Table;
use crate::topology::{HalfEdge, HalfEdgeId, Map, MapError, Raw, VertexId, WindowId};

/// A graph as a kernel map, in which vertex k has the id with index k.
#[derive(Clone, Debug)]
pub struct Embedding {
    map: Map,
    /// Half-edges from here on are isolated vertices.
    darts: usize,
    outer: Option<WindowId>,
}

impl Embedding {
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

/// The origins of a simple graph: one of each set of parallel edges, and no loops. Edge k has the
/// darts 2k, from its first end, and 2k + 1.
#[derive(Debug)]
pub struct Rotations {
    pub onext: Vec<Option<u32>>,
    /// For each vertex, a dart of each origin.
    pub origins: Vec<Vec<u32>>,
}

impl Rotations {
    pub fn new(vertices: usize, edges: usize) -> Self {
        Self { onext: vec![None; 2 * edges], origins: vec![Vec::new(); vertices] }
    }

    pub fn add_origin(&mut self, vertex: u32, darts: &[u32]) {
        for (&dart, &next) in darts.iter().zip(darts.iter().cycle().skip(1)) {
            self.onext[dart as usize] = Some(next);
        }
        self.origins[vertex as usize].extend(darts.first());
    }

    /// Adds the loops and parallel edges. To `complete` it, the origins of each vertex are joined,
    /// and all components put in one window; otherwise each block stays on a sphere of its own.
    pub fn into_embedding(
        mut self,
        edges: impl Iterator<Item = Option<[u32; 2]>> + Clone,
        complete: bool,
    ) -> Result<Embedding, GraphError> {
        let live = || {
            (0..)
                .step_by(2)
                .zip(edges.clone())
                .filter_map(|(dart, ends): (u32, _)| Some((dart, ends?)))
        };
        let parallels = self.add_loops_and_parallels(live);
        let (darts, blocks) = (self.onext.len(), self.several_origins());
        let mut embedding = Embedding { map: self.into_map(&parallels)?, darts, outer: None };
        for parallel in &parallels {
            parallel.lay_beside_its_twin(&mut embedding.map)?;
        }
        if complete {
            for [first, other] in blocks {
                embedding.map.splice(first, other)?;
            }
            let mut components = DisjointSets::new(embedding.map.vertex_count());
            for (_, [a, b]) in live() {
                components.unite(a, b);
            }
            embedding.gather_components(&mut components)?;
        }
        Ok(embedding)
    }

    /// Makes each loop an origin of its own, and returns the parallel edges.
    fn add_loops_and_parallels<E: Iterator<Item = (u32, [u32; 2])>>(
        &mut self,
        live: impl Fn() -> E,
    ) -> Vec<Parallel> {
        let missing: Vec<_> = live().filter(|edge| self.onext[edge.0 as usize].is_none()).collect();
        if missing.is_empty() {
            return Vec::new();
        }
        let present = live().filter(|edge| self.onext[edge.0 as usize].is_some());
        let darts: HashMap<[u32; 2], u32> =
            present.flat_map(|(dart, [a, b])| [([a, b], dart), ([b, a], dart ^ 1)]).collect();
        let mut parallels = Vec::new();
        for (dart, ends) in missing {
            match darts.get(&ends) {
                Some(&twin) => parallels.push(Parallel { dart, twin, ends }),
                None => self.add_origin(ends[0], &[dart, dart ^ 1]),
            }
        }
        parallels
    }

    /// The first origin of each vertex, paired with each of its others.
    fn several_origins(&self) -> Vec<[HalfEdgeId; 2]> {
        let mut pairs = Vec::new();
        for origins in &self.origins {
            for &other in origins.iter().skip(1).rev() {
                pairs.push([origins[0], other].map(HalfEdgeId::from_raw));
            }
        }
        pairs
    }

    /// The map in which each block, each loop and each parallel edge has a sphere of its own.
    fn into_map(mut self, parallels: &[Parallel]) -> Result<Map, GraphError> {
        for &Parallel { dart, ends, .. } in parallels {
            self.add_origin(ends[0], &[dart]);
            self.add_origin(ends[1], &[dart ^ 1]);
        }
        let Self { mut onext, mut origins } = self;
        let darts = onext.len();
        for isolated in origins.iter_mut().filter(|origins| origins.is_empty()) {
            isolated.push(onext.len() as u32);
            onext.push(Some(onext.len() as u32));
        }
        let pnext: Vec<_> =
            (0..onext.len()).map(|h| onext[if h < darts { h ^ 1 } else { h }]).collect();
        let starts = (0..onext.len() as u32).filter(|&h| onext[h as usize].is_some());
        let panes = Table::cellular(pnext, starts);
        Ok(Map::from_tables(&[Table { next: onext, classes: origins }, panes])?)
    }
}

/// An edge with the same ends as one that the rotations have.
#[derive(Clone, Copy, Debug)]
struct Parallel {
    dart: u32,
    /// The dart of the other edge that runs the same way.
    twin: u32,
    ends: [u32; 2],
}

impl Parallel {
    /// The first splice hangs the edge into the window left of its twin, and the second closes a
    /// window between the two.
    ///
    /// ```text
    ///    ╭──dart──╮
    ///   ●───twin──▶●
    /// ```
    fn lay_beside_its_twin(self, map: &mut Map) -> Result<(), MapError> {
        let [dart, twin] = [self.dart, self.twin].map(HalfEdgeId::from_raw);
        map.splice(twin, dart)?;
        map.splice(map.oprev(map.mnext(twin)?)?, map.mnext(dart)?)
    }
}

impl Embedding {
    /// Each component turns its longest pane outwards.
    fn gather_components(&mut self, components: &mut DisjointSets) -> Result<(), GraphError> {
        let mut longest = vec![None; self.map.vertex_count()];
        for pane in self.map.all_panes() {
            let best = &mut longest[components.find(pane.vertex().raw()) as usize];
            *best = (*best).max(Some((pane.pane_reversed().count(), pane.id())));
        }
        let mut panes = longest.into_iter().flatten().map(|best| best.1);
        if let Some(first) = panes.next() {
            panes.try_for_each(|pane| self.map.wmerge(first, pane))?;
            self.outer = Some(self.map.window(first)?);
        }
        Ok(())
    }
}
