//! The components of a simple graph, each as a rooted tree of its blocks and cut vertices.

use smallvec::SmallVec;

use super::Step;
use super::paths::{Path, Port};
use super::skeletons::{Kind, Skeletons};
use crate::topology::{MapError, VertexId};

/// Fewer dead half-edges than this are never worth a compaction.
const SLACK: usize = 64;

/// The tie of a vertex to a block, by a copy of it in a skeleton. A bridge has no skeleton.
#[derive(Clone, Copy, Debug)]
struct Tie {
    other: u32,
    copy: Option<VertexId>,
}

#[derive(Clone, Copy, Debug)]
struct Vertex {
    component: u32,
    /// The block above it, unless it is a root.
    up: Option<Tie>,
    /// The far end of that block, if it is a bridge. Most are, and a climb then need not visit it.
    across: u32,
    mark: u64,
}

#[derive(Clone, Copy, Debug)]
struct Block {
    /// The vertex above it.
    up: Tie,
    /// The number of its edges.
    size: u32,
    /// The block that it has become part of, or itself.
    merged_into: u32,
    mark: u64,
}

/// The part of a new edge's way that lies in one block.
#[derive(Clone, Debug)]
pub struct Leg {
    block: u32,
    ends: [u32; 2],
    /// The number of edges in the block.
    size: u32,
    /// `None` along a bridge.
    path: Option<Path>,
}

/// The blocks between the ends of a new edge; none, if it joins two components.
pub type Plan = SmallVec<[Leg; 2]>;

#[derive(Clone, Debug, Default)]
pub struct Blocks {
    vertices: Vec<Vertex>,
    pub neighbours: Vec<SmallVec<[u32; 4]>>,
    blocks: Vec<Block>,
    /// The number of vertices in each component.
    sizes: Vec<u32>,
    pub skeletons: Skeletons,
    searches: u64,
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

    fn block_above(&self, vertex: u32) -> Option<u32> {
        let mut block = self.vertices[vertex as usize].up?.other;
        while self.blocks[block as usize].merged_into != block {
            block = self.blocks[block as usize].merged_into;
        }
        Some(block)
    }

    /// The tie between a block and one of its vertices.
    fn tie(&mut self, block: u32, vertex: u32) -> &mut Tie {
        let top = &mut self.blocks[block as usize].up;
        match &mut self.vertices[vertex as usize].up {
            Some(tie) if top.other != vertex => tie,
            _ => top,
        }
    }

    /// The blocks between two vertices of one component, each with the two vertices where the way
    /// enters and leaves it. Both ends climb in turn.
    fn legs(&mut self, ends: [u32; 2]) -> Plan {
        self.searches += 2;
        let (marks, mut heads) = ([self.searches, self.searches + 1], ends);
        let mut climbs = [Plan::new(), Plan::new()];
        for side in (0..2).cycle() {
            let vertex = heads[side];
            if std::mem::replace(&mut self.vertices[vertex as usize].mark, marks[side])
                == marks[1 - side]
            {
                let below = climbs[1 - side].iter().take_while(|leg| leg.ends[0] != vertex).count();
                climbs[1 - side].truncate(below);
                break;
            }
            if let Vertex { up: Some(Tie { other: block, copy: None }), across, .. } =
                self.vertices[vertex as usize]
            {
                heads[side] = across;
                climbs[side].push(Leg { block, ends: [vertex, across], size: 1, path: None });
                continue;
            }
            let Some(block) = self.block_above(vertex) else { continue };
            self.vertices[vertex as usize].up.iter_mut().for_each(|tie| tie.other = block);
            if std::mem::replace(&mut self.blocks[block as usize].mark, marks[side])
                == marks[1 - side]
            {
                let below = climbs[1 - side].iter().take_while(|leg| leg.block != block).count();
                climbs[1 - side].truncate(below + 1);
                climbs[1 - side][below].ends[1] = vertex;
                break;
            }
            let Block { up, size, .. } = self.blocks[block as usize];
            heads[side] = up.other;
            climbs[side].push(Leg { block, ends: [vertex, up.other], size, path: None });
        }
        let [mut legs, down] = climbs;
        legs.extend(
            down.into_iter().rev().map(|leg| Leg { ends: [leg.ends[1], leg.ends[0]], ..leg }),
        );
        legs
    }

    /// The way for a new edge, or the ports of a rigid skeleton that bars it.
    pub fn plan(&mut self, ends: [u32; 2]) -> Result<Plan, [Port; 2]> {
        if self.vertices[ends[0] as usize].component != self.vertices[ends[1] as usize].component {
            return Ok(Plan::new());
        }
        let mut legs = self.legs(ends);
        // An obstacle is most likely in the largest block, so that is asked first.
        let largest = (0..legs.len()).max_by_key(|&place| legs[place].size).unwrap_or(0);
        for place in (largest..legs.len()).chain(0..largest) {
            let leg = &mut legs[place];
            if leg.size == 1 {
                continue;
            }
            let [Some(a), Some(b)] = leg.ends.map(|end| self.highest_copy(leg.block, end)) else {
                continue;
            };
            leg.path = Some(self.skeletons.path([a, b])?);
        }
        Ok(legs)
    }

    fn highest_copy(&mut self, block: u32, vertex: u32) -> Option<VertexId> {
        let copy = self.tie(block, vertex).copy?;
        let highest = Some(self.skeletons.highest(copy));
        self.tie(block, vertex).copy = highest;
        highest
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
        let mut copies: Vec<_> =
            ties.map(|tie| &mut tie.copy).filter(|copy| copy.is_some()).collect();
        copies.iter_mut().for_each(|copy| **copy = copy.map(|copy| skeletons.live(copy)));
        let renumbering = skeletons.compact();
        copies.into_iter().for_each(|copy| *copy = copy.and_then(|copy| renumbering.get(copy)));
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
        let (mut vertex, mut tie) = (small, self.add_bridge_below(large));
        loop {
            let block = self.block_above(vertex);
            let Some((block, old)) = block.zip(self.tie_up(vertex, tie)) else { return };
            let top = std::mem::replace(
                &mut self.blocks[block as usize].up,
                Tie { other: vertex, ..old },
            );
            (vertex, tie) = (top.other, Tie { other: block, ..top });
        }
    }

    /// Hangs a vertex from a block, and returns its former tie.
    fn tie_up(&mut self, vertex: u32, tie: Tie) -> Option<Tie> {
        self.vertices[vertex as usize].across = self.blocks[tie.other as usize].up.other;
        self.vertices[vertex as usize].up.replace(tie)
    }

    fn add_bridge_below(&mut self, vertex: u32) -> Tie {
        let block = self.blocks.len() as u32;
        self.blocks.push(Block {
            up: Tie { other: vertex, copy: None },
            size: 1,
            merged_into: block,
            mark: 0,
        });
        Tie { other: block, copy: None }
    }

    /// Within one block, the new edge goes into its skeletons. Otherwise it closes a cycle whose
    /// other edges are the bridges on the way, and virtual edges that go into the other blocks.
    fn close_cycle(&mut self, mut legs: Plan, steps: &mut Vec<Step>) -> Result<(), MapError> {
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

    pub fn remove(&mut self, ends: [u32; 2]) -> Result<(), MapError> {
        let block = self.legs(ends)[0].block;
        let top = self.blocks[block as usize].up;
        for (vertex, other) in [(ends[0], ends[1]), (ends[1], ends[0])] {
            self.neighbours[vertex as usize].retain(|neighbour| *neighbour != other);
        }
        if top.copy.is_none() {
            self.vertices[ends[usize::from(ends[0] == top.other)] as usize].up = None;
            self.part_component(ends);
            return Ok(());
        }
        // The rest of the block is still connected: a tree of bridges, and then the other edges.
        let first_new = self.blocks.len() as u32;
        let (mut reached, mut others) = (vec![top.other], Vec::new());
        for next in 0.. {
            let Some(&vertex) = reached.get(next) else { break };
            for place in 0..self.neighbours[vertex as usize].len() {
                let neighbour = self.neighbours[vertex as usize][place];
                let is_below = |a: u32, b: u32| {
                    self.block_above(a)
                        .is_some_and(|block| self.blocks[block as usize].up.other == b)
                };
                match self.block_above(neighbour) {
                    Some(above) if above == block => {
                        let bridge = self.add_bridge_below(vertex);
                        self.tie_up(neighbour, bridge);
                        reached.push(neighbour);
                    }
                    Some(above)
                        if above >= first_new
                            && !is_below(neighbour, vertex)
                            && !is_below(vertex, neighbour) =>
                    {
                        others.push(super::ordered([vertex, neighbour]));
                    }
                    _ => {}
                }
            }
        }
        others.sort_unstable();
        others.dedup();
        others.into_iter().try_for_each(|ends| {
            let plan = self.replan(ends);
            self.close_cycle(plan, &mut Vec::new())
        })
    }

    fn replan(&mut self, ends: [u32; 2]) -> Plan {
        self.plan(ends).expect("part of a planar graph is planar")
    }

    /// Searches from both ends of a deleted bridge in turn, and relabels the side that ends first.
    fn part_component(&mut self, ends: [u32; 2]) {
        self.searches += 2;
        let mut sides = ends.map(|end| vec![end]);
        ends.into_iter().for_each(|end| self.vertices[end as usize].mark = self.searches);
        for (next, side) in (0..).flat_map(|next| [(next, 0), (next, 1)]) {
            let Some(&vertex) = sides[side].get(next) else {
                self.sizes[self.vertices[ends[0] as usize].component as usize] -= next as u32;
                sides[side].iter().for_each(|&vertex| {
                    self.vertices[vertex as usize].component = self.sizes.len() as u32
                });
                return self.sizes.push(next as u32);
            };
            for &neighbour in &self.neighbours[vertex as usize] {
                if std::mem::replace(&mut self.vertices[neighbour as usize].mark, self.searches)
                    != self.searches
                {
                    sides[side].push(neighbour);
                }
            }
        }
    }

    /// The same graph, without what removals have left behind.
    pub fn rebuilt(&self) -> Result<Self, MapError> {
        let mut fresh = Self::default();
        self.vertices.iter().for_each(|_| _ = fresh.add_vertex());
        for (vertex, old) in (0..).zip(&self.neighbours) {
            for &other in old.iter().filter(|&&other| other < vertex) {
                let plan = fresh.replan([vertex, other]);
                fresh.carry_out(plan, [vertex, other])?;
            }
        }
        Ok(fresh)
    }
}
