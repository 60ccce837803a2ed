//! The blocks and SPQR trees that the embedder keeps, written out for reading.

use std::collections::BTreeSet;

use super::skeletons::Kind;
use super::{Embedder, Insertion, ordered};
use crate::planarity::{Graph, GraphError};
use crate::topology::HalfEdgeId;

/// A planar graph as its blocks, and each block as its SPQR tree. Those show all its embeddings: at a cut vertex the
/// blocks can be in any order, so can the edges of a bond, and a rigid skeleton can be turned over.
///
/// ```
/// use panework::planarity::{Graph, SkeletonKind};
///
/// // A square with one diagonal, and a tail.
/// let graph = Graph::new(5, [[0, 1], [1, 2], [2, 3], [3, 0], [0, 2], [3, 4]])?;
/// let parts = graph.decompose()?.expect("it is planar");
/// assert_eq!(parts.cut_vertices(), [3]);
/// let [square, tail] = parts.blocks() else { panic!("there are two") };
/// assert_eq!((tail.vertices(), tail.edges()), (&[3, 4][..], &[5][..]));
/// let cycles = square.skeletons().iter().filter(|it| it.kind() == SkeletonKind::Cycle);
/// assert_eq!((square.skeletons().len(), cycles.count()), (3, 2));
/// # Ok::<(), panework::planarity::GraphError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decomposition {
    blocks: Vec<Block>,
    cut_vertices: Vec<usize>,
}

impl Decomposition {
    /// In the order of their first edges. Loops and isolated vertices are in none.
    pub fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    /// Those that are in several blocks, in order. With the blocks they make a tree for each component.
    pub fn cut_vertices(&self) -> &[usize] {
        &self.cut_vertices
    }
}

/// A largest part that no one vertex cuts in two.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    vertices: Vec<usize>,
    edges: Vec<usize>,
    skeletons: Vec<Skeleton>,
}

impl Block {
    /// In order.
    pub fn vertices(&self) -> &[usize] {
        &self.vertices
    }

    /// Their numbers, in order.
    pub fn edges(&self) -> &[usize] {
        &self.edges
    }

    /// The nodes of its SPQR tree, each after the one above it. Of parallel edges only the first counts there, so a block of
    /// two vertices has none.
    pub fn skeletons(&self) -> &[Skeleton] {
        &self.skeletons
    }
}

/// A node of an SPQR tree: the block, with all that lies beyond each of some pairs of vertices as one edge.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Skeleton {
    kind: Kind,
    edges: Vec<([usize; 2], SkeletonEdge)>,
}

impl Skeleton {
    /// What shape it has.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The ends of each edge, the lesser first, and what it stands for.
    pub fn edges(&self) -> &[([usize; 2], SkeletonEdge)] {
        &self.edges
    }
}

/// What an edge of a [`Skeleton`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum SkeletonEdge {
    /// The edge of the graph with this number.
    Real(usize),
    /// All that lies beyond its ends, beginning with the skeleton at this place in the block's list.
    Virtual(usize),
}

impl Graph {
    /// Its blocks and their SPQR trees, if it is planar. Near-linear time.
    pub fn decompose(&self) -> Result<Option<Decomposition>, GraphError> {
        let mut embedder = Embedder::with_vertices(self.vertex_count())?;
        for [a, b] in self.edges() {
            if embedder.insert(a, b)? == Insertion::Rejected {
                return Ok(None);
            }
        }
        Ok(Some(embedder.decomposition()))
    }
}

impl Embedder {
    /// The present blocks and their SPQR trees. Near-linear time.
    pub fn decomposition(&self) -> Decomposition {
        let skeletons = &self.blocks.skeletons;
        let mut sides = vec![Vec::new(); skeletons.nodes.len()];
        for h in skeletons.map.edges() {
            sides[skeletons.node_of(h.vertex())].push(h.id());
        }
        let (mut blocks, mut places) = (Vec::new(), vec![None; self.blocks.blocks.len()]);
        let mut numbers = vec![None; sides.len()];
        for (edge, ends) in self.edges().filter(|(_, [a, b])| a != b) {
            let own = self.blocks.block_of(ends.map(|end| end as u32)).0 as usize;
            let place = *places[own].get_or_insert(blocks.len());
            if place == blocks.len() {
                let copy = self.blocks.blocks[own].up.copy;
                let root = copy.map(|copy| skeletons.node_of(skeletons.live(copy)));
                let skeletons = root.map(|root| self.tree_from(root, &sides, &mut numbers));
                blocks.push(Block {
                    vertices: Vec::new(),
                    edges: Vec::new(),
                    skeletons: skeletons.unwrap_or_default(),
                });
            }
            blocks[place].edges.push(edge);
            blocks[place].vertices.extend(ends);
        }
        let (mut is_seen, mut cut_vertices) = (vec![false; self.vertex_count()], BTreeSet::new());
        for block in &mut blocks {
            block.vertices.sort_unstable();
            block.vertices.dedup();
            for &vertex in &block.vertices {
                if std::mem::replace(&mut is_seen[vertex], true) {
                    cut_vertices.insert(vertex);
                }
            }
        }
        Decomposition { blocks, cut_vertices: cut_vertices.into_iter().collect() }
    }

    /// Breadth first. `sides` has a half of each edge of each node, and `numbers` gets the node's place.
    fn tree_from(
        &self,
        root: usize,
        sides: &[Vec<HalfEdgeId>],
        numbers: &mut [Option<usize>],
    ) -> Vec<Skeleton> {
        let (skeletons, mut order, mut tree) = (&self.blocks.skeletons, vec![root], Vec::new());
        numbers[root] = Some(0);
        while let Some(&node) = order.get(tree.len()) {
            let mut edges = Vec::with_capacity(sides[node].len());
            for &h in &sides[node] {
                let ends = ordered(skeletons.poles(h));
                let role = match skeletons.twins[h].map(|twin| skeletons.node_at(twin)) {
                    None => SkeletonEdge::Real(self.bundles[&ends][0] as usize),
                    Some(beyond) => {
                        let place = *numbers[beyond].get_or_insert(order.len());
                        if place == order.len() {
                            order.push(beyond);
                        }
                        SkeletonEdge::Virtual(place)
                    }
                };
                edges.push((ends.map(|end| end as usize), role));
            }
            edges.sort_unstable();
            tree.push(Skeleton { kind: skeletons.nodes[node].kind, edges });
        }
        tree
    }
}
