//! The components of a simple graph, each as a rooted tree of its blocks and cut vertices.

use smallvec::SmallVec;

use super::Step;
use super::chains::Chains;
use super::paths::Steps;
use super::plan::Plan;
use super::skeletons::{Kind, Skeletons};
use crate::topology::{MapError, VertexId};

/// Fewer dead half-edges than this are never worth a compaction.
const SLACK: usize = 64;

/// The tie of a vertex to a block, by a copy of it in a skeleton. A bridge has no skeleton.
#[derive(Clone, Copy, Debug)]
pub struct Tie {
    pub other: u32,
    pub copy: Option<VertexId>,
}

#[derive(Clone, Copy, Debug)]
pub struct Vertex {
    pub component: u32,
    /// The block above it, unless it is a root.
    pub up: Option<Tie>,
    /// The far end of that block, if it is a bridge. Most are, and a climb then need not visit it.
    pub across: u32,
    pub mark: u64,
}

#[derive(Clone, Copy, Debug)]
pub struct Block {
    /// The vertex above it.
    pub up: Tie,
    /// About the number of its edges. It is 1 for a bridge, and for no other.
    pub size: u32,
    /// The block that it has become part of, or itself.
    pub merged_into: u32,
    pub mark: u64,
}

#[derive(Clone, Debug, Default)]
pub struct Blocks {
    pub vertices: Vec<Vertex>,
    pub neighbours: Vec<SmallVec<[u32; 4]>>,
    pub blocks: Vec<Block>,
    /// The number of vertices in each component.
    pub sizes: Vec<u32>,
    pub skeletons: Skeletons,
    pub searches: u64,
    pub chains: Chains,
    /// What is left for walks that change nothing.
    pub allowance: Steps,
}

impl Blocks {
    pub fn vertex_count(&self) -> usize {
        self.vertices.len()
    }

    /// A measure of the memory in use.
    pub fn footprint(&self) -> usize {
        self.skeletons.map.half_edge_count()
            + self.skeletons.nodes.len()
            + self.blocks.len()
            + self.sizes.len()
    }

    pub fn add_vertex(&mut self) -> u32 {
        self.vertices.push(Vertex {
            component: self.sizes.len() as u32,
            up: None,
            across: 0,
            mark: 0,
        });
        self.sizes.push(1);
        self.neighbours.push(SmallVec::new());
        self.vertices.len() as u32 - 1
    }

    pub fn block_above(&self, vertex: u32) -> Option<u32> {
        let mut block = self.vertices[vertex as usize].up?.other;
        while self.blocks[block as usize].merged_into != block {
            block = self.blocks[block as usize].merged_into;
        }
        Some(block)
    }

    pub fn top_of(&self, block: u32) -> u32 {
        self.blocks[block as usize].up.other
    }

    /// The block that has an edge, and an end that hangs from it. Both do, unless one is its top.
    pub fn block_of(&self, [a, b]: [u32; 2]) -> (u32, u32) {
        match self.block_above(b) {
            Some(block) if self.top_of(block) == a => (block, b),
            _ => (self.block_above(a).expect("the edge is in a block"), a),
        }
    }

    /// The tie between a block and one of its vertices.
    pub fn tie(&mut self, block: u32, vertex: u32) -> &mut Tie {
        let top = &mut self.blocks[block as usize].up;
        match &mut self.vertices[vertex as usize].up {
            Some(tie) if top.other != vertex => tie,
            _ => top,
        }
    }

    pub fn carry_out(&mut self, plan: Plan, ends: [u32; 2]) -> Result<Vec<Step>, MapError> {
        let (mut steps, named) = (Vec::new(), ends.map(|end| end as usize));
        if plan.is_empty() {
            self.join_components(ends);
            steps.push(Step::JoinComponents(named));
        } else {
            self.close_cycle(plan, &mut steps)?;
            steps.push(Step::SameWindow(named));
        }
        self.neighbours[ends[0] as usize].push(ends[1]);
        self.neighbours[ends[1] as usize].push(ends[0]);
        if self.skeletons.map.half_edge_bound()
            > 2 * self.skeletons.map.half_edge_count() + self.vertices.len() + SLACK
        {
            self.compact();
        }
        Ok(steps)
    }

    fn compact(&mut self) {
        let Self { vertices, blocks, skeletons, .. } = self;
        let ties = vertices
            .iter_mut()
            .flat_map(|vertex| &mut vertex.up)
            .chain(blocks.iter_mut().map(|block| &mut block.up));
        let mut copies =
            Vec::from_iter(ties.map(|tie| &mut tie.copy).filter(|copy| copy.is_some()));
        for copy in &mut copies {
            **copy = copy.map(|copy| skeletons.live(copy));
        }
        let renumbering = skeletons.compact();
        for copy in copies {
            *copy = copy.and_then(|copy| renumbering.get(copy));
        }
    }

    /// The smaller component is relabelled, and hung from the other.
    fn join_components(&mut self, ends: [u32; 2]) {
        let component = |vertex: u32| self.vertices[vertex as usize].component as usize;
        let [small, large] = if self.sizes[component(ends[0])] <= self.sizes[component(ends[1])] {
            ends
        } else {
            [ends[1], ends[0]]
        };
        let (gone, kept) = (component(small), component(large));
        self.sizes[kept] += self.sizes[gone];
        let mut stack = vec![small];
        while let Some(vertex) = stack.pop() {
            if std::mem::replace(&mut self.vertices[vertex as usize].component, kept as u32)
                != kept as u32
            {
                stack.extend(&self.neighbours[vertex as usize]);
            }
        }
        // On the way up to its root, each block changes places with the vertex below it.
        let bridge = self.add_block(Tie { other: large, copy: None }, 1);
        let (mut vertex, mut tie) = (small, Tie { other: bridge, copy: None });
        loop {
            let block = self.block_above(vertex);
            let Some((block, old)) = block.zip(self.tie_up(vertex, tie)) else { return };
            let top = self.blocks[block as usize].up;
            self.blocks[block as usize].up = Tie { other: vertex, ..old };
            self.chains.forget(top.other);
            vertex = top.other;
            tie = Tie { other: block, ..top };
        }
    }

    /// Hangs a vertex from a block, and returns its former tie.
    pub fn tie_up(&mut self, vertex: u32, tie: Tie) -> Option<Tie> {
        self.vertices[vertex as usize].across = self.blocks[tie.other as usize].up.other;
        self.vertices[vertex as usize].up.replace(tie)
    }

    pub fn add_block(&mut self, up: Tie, size: u32) -> u32 {
        let block = self.blocks.len() as u32;
        self.blocks.push(Block { up, size, merged_into: block, mark: 0 });
        block
    }

    /// Within one block, the new edge goes into its skeletons. Otherwise it closes a cycle whose
    /// other edges are the bridges on the way, and virtual edges that go into the other blocks.
    fn close_cycle(&mut self, mut legs: Plan, steps: &mut Vec<Step>) -> Result<(), MapError> {
        for leg in &legs {
            self.chains.forget(self.top_of(leg.block));
        }
        if let [leg] = &mut legs[..]
            && let Some(path) = leg.path.take()
        {
            self.blocks[leg.block as usize].size += 1;
            return self.skeletons.add_edge(path, steps).map(drop);
        }
        let stops: Vec<u32> =
            legs.iter().map(|leg| leg.ends[0]).chain(legs.last().map(|leg| leg.ends[1])).collect();
        let sides = self.skeletons.add_cycle(Kind::Cycle, &stops)?;
        let largest = legs.iter().max_by_key(|leg| leg.size).map_or(0, |leg| leg.block);
        // The way climbs and then descends; its highest block is where it stops climbing.
        let turn = legs
            .iter()
            .take_while(|leg| self.blocks[leg.block as usize].up.other == leg.ends[1])
            .count();
        let mut top = self.blocks[legs[turn.min(legs.len() - 1)].block as usize].up;
        let size = legs.iter().map(|leg| leg.size).sum::<u32>() + 1;
        for (leg, &side) in legs.into_iter().zip(&sides) {
            self.blocks[leg.block as usize].merged_into = largest;
            let Some(path) = leg.path else { continue };
            let edge = self.skeletons.add_edge(path, steps)?;
            self.skeletons.pair(side, edge);
            self.skeletons.hang(if leg.block == largest { side } else { edge });
        }
        for (&vertex, &side) in stops.iter().zip(&sides) {
            let copy = Some(self.skeletons.map.vertex(side)?);
            match &mut self.vertices[vertex as usize].up {
                Some(tie) if vertex != top.other => tie.copy = tie.copy.or(copy),
                _ => top.copy = top.copy.or(copy),
            }
        }
        self.blocks[largest as usize] = Block { up: top, size, ..self.blocks[largest as usize] };
        steps.push(Step::JoinBlocks(
            stops[1..stops.len() - 1].iter().map(|&stop| stop as usize).collect(),
        ));
        Ok(())
    }

    /// Passes on the neighbours of each vertex in each of its blocks, counter-clockwise.
    pub fn for_each_origin(&self, mut visit: impl FnMut(u32, &[u32])) {
        let (mut neighbours, mut is_done) = (Vec::new(), vec![false; self.blocks.len()]);
        for vertex in 0..self.vertices.len() as u32 {
            let Some((block, tie)) =
                self.block_above(vertex).zip(self.vertices[vertex as usize].up)
            else {
                continue;
            };
            let top = self.blocks[block as usize].up;
            let is_first = !std::mem::replace(&mut is_done[block as usize], true);
            for (end, copy, other) in [(vertex, tie.copy, top.other), (top.other, top.copy, vertex)]
                .into_iter()
                .take(1 + usize::from(is_first))
            {
                neighbours.clear();
                match copy {
                    Some(copy) => self.skeletons.rotation(copy, &mut neighbours),
                    None => neighbours.push(other),
                }
                visit(end, &neighbours);
            }
        }
    }
}
