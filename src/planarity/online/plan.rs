//! The blocks between two vertices, and whether an edge can pass them.
//!
//! The way is walked, since an edge that is accepted makes it short for good. A refusal does not. So walks that change
//! nothing have an allowance, and once that is used up, [`Chains`](super::chains::Chains) answer first.

use smallvec::SmallVec;

use super::blocks::{Blocks, Tie, Vertex};
use super::chains::Tree;
use super::paths::{Halt, Path, Port, Steps};
use crate::topology::VertexId;

/// Each question adds so many steps to the allowance. A question to the chains takes about as long.
const STEPS_PER_QUESTION: usize = 24;

/// The part of a new edge's way that lies in one block.
#[derive(Clone, Debug)]
pub struct Leg {
    pub block: u32,
    pub ends: [u32; 2],
    /// About the number of edges in the block.
    pub size: u32,
    /// `None` along a bridge.
    pub path: Option<Path>,
}

/// The blocks between the ends of a new edge; none, if it joins two components.
pub type Plan = SmallVec<[Leg; 2]>;

impl Blocks {
    pub fn fits(&mut self, ends: [u32; 2]) -> bool {
        let mut steps = Steps(self.allowance.0 + STEPS_PER_QUESTION);
        let outcome = self.walk(ends, &mut steps);
        self.allowance = steps;
        match outcome {
            Ok(_) => true,
            Err(Halt::Barred(_)) => false,
            Err(Halt::TooFar) => self.admits(ends),
        }
    }

    /// The way for an edge that is then added, if it fits.
    pub fn plan(&mut self, ends: [u32; 2]) -> Option<Plan> {
        self.allowance.0 += STEPS_PER_QUESTION;
        let mut steps = self.allowance;
        let halt = match self.walk(ends, &mut steps) {
            Ok(plan) => return Some(plan),
            Err(halt) => halt,
        };
        self.allowance = steps;
        if matches!(halt, Halt::TooFar) && self.admits(ends) {
            self.walk(ends, &mut Steps::unlimited()).ok()
        } else {
            None
        }
    }

    /// The ports of a rigid skeleton that bars an edge.
    pub fn obstacle(&mut self, ends: [u32; 2]) -> Option<[Port; 2]> {
        match self.walk(ends, &mut Steps::unlimited()) {
            Err(Halt::Barred(ports)) => Some(ports),
            _ => None,
        }
    }

    fn walk(&mut self, ends: [u32; 2], steps: &mut Steps) -> Result<Plan, Halt> {
        if self.vertices[ends[0] as usize].component != self.vertices[ends[1] as usize].component {
            return Ok(Plan::new());
        }
        let mut legs = self.legs(ends, steps)?;
        // An obstacle is most likely in the largest block, so that is asked first.
        let largest = (0..legs.len()).max_by_key(|&place| legs[place].size).unwrap_or(0);
        for place in (largest..legs.len()).chain(0..largest) {
            let leg = &mut legs[place];
            if leg.size > 1
                && let Some(tops) = self.highest_copies(leg.block, leg.ends)
            {
                leg.path = Some(self.skeletons.path(tops, steps)?);
            }
        }
        Ok(legs)
    }

    /// The blocks between two vertices of one component, each with the two vertices where the way
    /// enters and leaves it. Both ends climb in turn, until one comes to where the other has been.
    fn legs(&mut self, ends: [u32; 2], steps: &mut Steps) -> Result<Plan, Halt> {
        self.searches += 2;
        let (marks, mut heads) = ([self.searches, self.searches + 1], ends);
        let mut climbs = [Plan::new(), Plan::new()];
        for side in (0..2).cycle() {
            steps.take()?;
            let (vertex, own, others) = (heads[side], marks[side], marks[1 - side]);
            if std::mem::replace(&mut self.vertices[vertex as usize].mark, own) == others {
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
            self.tie(block, vertex).other = block;
            if std::mem::replace(&mut self.blocks[block as usize].mark, own) == others {
                let below = climbs[1 - side].iter().take_while(|leg| leg.block != block).count();
                climbs[1 - side].truncate(below + 1);
                climbs[1 - side][below].ends[1] = vertex;
                break;
            }
            let (top, size) = (self.top_of(block), self.blocks[block as usize].size);
            heads[side] = top;
            climbs[side].push(Leg { block, ends: [vertex, top], size, path: None });
        }
        let [mut legs, down] = climbs;
        let turned = |leg: Leg| Leg { ends: [leg.ends[1], leg.ends[0]], ..leg };
        legs.extend(down.into_iter().rev().map(turned));
        Ok(legs)
    }

    /// `None` for a bridge.
    pub fn highest_copies(&mut self, block: u32, ends: [u32; 2]) -> Option<[VertexId; 2]> {
        let mut highest = |vertex: u32| {
            let copy = self.tie(block, vertex).copy?;
            let highest = self.skeletons.highest(copy);
            self.tie(block, vertex).copy = Some(highest);
            Some(highest)
        };
        Some([highest(ends[0])?, highest(ends[1])?])
    }

    /// Whether an edge fits between two vertices of one component, without walking its way.
    fn admits(&mut self, ends: [u32; 2]) -> bool {
        let mut chains = std::mem::take(&mut self.chains);
        let meeting = chains.meet(self, ends);
        self.chains = chains;
        if meeting.is_barred_below() {
            return false;
        }
        match meeting.arms.map(|arm| arm.map(|arm| arm.top)) {
            [Some(a), Some(b)] if self.block_above(a) == self.block_above(b) => !self.bars(b, a),
            children => children.into_iter().flatten().all(|child| !self.bars(meeting.node, child)),
        }
    }
}

/// The vertices, each below the top of the block above it.
impl Tree for Blocks {
    fn node_count(&self) -> usize {
        self.vertices.len()
    }

    fn parent(&mut self, vertex: u32) -> Option<u32> {
        self.block_above(vertex).map(|block| self.top_of(block))
    }

    /// `vertex` may be any other of the block above `child`.
    fn bars(&mut self, vertex: u32, child: u32) -> bool {
        let block = self.block_above(child);
        let tops = block.and_then(|block| self.highest_copies(block, [child, vertex]));
        tops.is_some_and(|tops| !self.skeletons.admits(tops))
    }
}

#[cfg(test)]
mod tests {
    use crate::planarity::{Embedder, Insertion};

    #[test]
    fn the_chains_answer_as_a_walk_does() {
        let mut answers = [0; 2];
        for seed in 0..60 {
            let mut random = fastrand::Rng::with_seed(seed);
            let (count, reach) = (random.u32(8..70), random.u32(2..8));
            let mut embedder = Embedder::with_vertices(count as usize).unwrap();
            let mut edges = Vec::new();
            for _ in 0..5 * count {
                let a = random.u32(..count);
                let b = (a + random.u32(1..=reach)) % count;
                if let Ok(Insertion::Added { edge, .. }) = embedder.insert(a as usize, b as usize) {
                    edges.push(edge);
                }
                if random.u32(..5) == 0 && !edges.is_empty() {
                    embedder.remove(edges.swap_remove(random.usize(..edges.len()))).unwrap();
                }
                for _ in 0..3 {
                    let (blocks, ends) =
                        (&mut embedder.blocks, [(); 2].map(|()| random.u32(..count)));
                    let [first, second] = ends.map(|end| blocks.vertices[end as usize].component);
                    if first == second && ends[0] != ends[1] {
                        let fits = blocks.obstacle(ends).is_none();
                        assert_eq!(blocks.admits(ends), fits, "seed {seed}");
                        answers[usize::from(fits)] += 1;
                    }
                }
            }
        }
        assert!(answers.iter().all(|&count| count > 1000), "{answers:?}");
    }
}
