//! Choosing the full trees that make the shortest whole: a minimum spanning tree in a hypergraph.
//!
//! The problem falls apart into blocks at its cut vertices. A block with few trees is searched
//! directly, and a larger one by branch and cut.

mod branch;
mod clusters;
mod factor;
mod search;
mod separate;
mod simplex;
mod sweep;

use super::branches::{parents_of, top_down};
use super::budget::Budget;
use super::net::{Link, spanning, total};
use crate::sets::DisjointSets;

/// Up to this many trees in a block, the direct search is quicker than a linear program.
const FEW_TREES: usize = 14;

/// Sets of vertices, each with the length of the tree that joins them.
#[derive(Clone, Debug, Default)]
pub struct Candidates {
    /// Where each set ends in `members`, and its length.
    trees: Vec<(u32, f64)>,
    members: Vec<u32>,
}

impl Candidates {
    pub fn len(&self) -> usize {
        self.trees.len()
    }

    pub fn push(&mut self, members: impl IntoIterator<Item = u32>, length: f64) {
        self.members.extend(members);
        self.trees.push((self.members.len() as u32, length));
    }

    #[inline]
    pub fn get(&self, tree: u32) -> (&[u32], f64) {
        let start = tree.checked_sub(1).map_or(0, |before| self.trees[before as usize].0);
        let (end, length) = self.trees[tree as usize];
        (&self.members[start as usize..end as usize], length)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&[u32], f64)> {
        (0..self.len() as u32).map(|tree| self.get(tree))
    }
}

/// A solution is a set of `trees` without a cycle; the shortest of `links` complete it.
#[derive(Clone, Copy, Debug)]
pub struct Problem<'a> {
    /// The number of vertices.
    pub size: usize,
    /// A spanning tree, shortest link first.
    pub links: &'a [Link],
    pub trees: &'a Candidates,
}

#[derive(Clone, Debug)]
pub struct Solution {
    pub trees: Vec<u32>,
    pub length: f64,
    pub lower_bound: f64,
    pub is_proved: bool,
}

/// Is told the best length and the lower bound.
pub type Report<'a> = &'a mut dyn FnMut(f64, f64);

#[derive(Debug, Default)]
struct Block {
    links: Vec<Link>,
    trees: Vec<u32>,
}

/// Joins `members` if no two are joined yet.
fn join_apart(joined: &mut DisjointSets, members: &[u32]) -> bool {
    let apart = (1..members.len())
        .all(|i| members[..i].iter().all(|&other| joined.find(other) != joined.find(members[i])));
    if apart {
        for &member in &members[1..] {
            joined.unite(members[0], member);
        }
    }
    apart
}

impl Problem<'_> {
    /// Takes each of `wanted` that closes no cycle. Returns those, and the length of the whole.
    pub fn complete(&self, wanted: impl IntoIterator<Item = u32>) -> (Vec<u32>, f64) {
        let mut joined = DisjointSets::new(self.size);
        let trees: Vec<u32> = wanted
            .into_iter()
            .filter(|&tree| join_apart(&mut joined, self.trees.get(tree).0))
            .collect();
        let length = trees.iter().map(|&tree| self.trees.get(tree).1).sum::<f64>();
        (trees, length + total(spanning(self.links.iter().copied(), &mut joined)))
    }

    /// The best solution found within the budget. It is no longer than `start`.
    pub fn solve(&self, start: &[u32], budget: &mut Budget<'_>, report: Report<'_>) -> Solution {
        if self.trees.len() <= FEW_TREES {
            return search::solve(self);
        }
        let (length, mut in_start) =
            (self.complete(start.iter().copied()).1, vec![false; self.trees.len()]);
        for &tree in start {
            in_start[tree as usize] = true;
        }
        let mut blocks = self.blocks();
        blocks.sort_by_key(|block| block.trees.len());
        // Links outside all blocks are in every solution.
        let lower_bound = total(self.links.iter().copied())
            - total(blocks.iter().flat_map(|block| block.links.iter().copied()));
        let mut whole = Solution { trees: Vec::new(), length, lower_bound, is_proved: true };
        let mut numbers = vec![0; self.size];
        for block in &blocks {
            let mut vertices: Vec<u32> = block.links.iter().flat_map(|link| link.ends).collect();
            vertices.sort_unstable();
            vertices.dedup();
            for (number, &vertex) in (0..).zip(&vertices) {
                numbers[vertex as usize] = number;
            }
            let renumbered = |vertex: u32| numbers[vertex as usize];
            let links: Vec<Link> = block
                .links
                .iter()
                .map(|link| Link { ends: link.ends.map(renumbered), ..*link })
                .collect();
            let mut trees = Candidates::default();
            for (members, length) in block.trees.iter().map(|&tree| self.trees.get(tree)) {
                trees.push(members.iter().copied().map(renumbered), length);
            }

            let part = Problem { size: vertices.len(), links: &links, trees: &trees };
            let start = part.complete(
                (0..)
                    .zip(&block.trees)
                    .filter(|entry| in_start[*entry.1 as usize])
                    .map(|entry| entry.0),
            );
            let (others, others_bound) = (whole.length - start.1, whole.lower_bound);
            let solution = if trees.len() <= FEW_TREES {
                search::solve(&part)
            } else if budget.is_spent() {
                Solution { trees: start.0, length: start.1, lower_bound: 0.0, is_proved: false }
            } else {
                branch::solve(&part, start, budget, &mut |length, bound| {
                    report(others + length, others_bound + bound)
                })
            };
            whole.trees.extend(solution.trees.iter().map(|&tree| block.trees[tree as usize]));
            whole.length = others + solution.length;
            whole.lower_bound = others_bound + solution.lower_bound;
            whole.is_proved &= solution.is_proved;
        }
        whole
    }

    /// The links that a tree spans are in its block. Each link is known by its end further from vertex 0.
    fn blocks(&self) -> Vec<Block> {
        let parents = parents_of(self.size, self.links.iter().map(|link| link.ends));
        let mut depths = vec![0u32; self.size];
        for &vertex in &top_down(self.size, |vertex| parents[vertex] as usize)[1..] {
            depths[vertex as usize] = depths[parents[vertex as usize] as usize] + 1;
        }

        // `tops` has the highest vertex of each block, so that a climb passes a block in one step.
        let (mut joined, mut tops, mut homes) =
            (DisjointSets::new(self.size), parents.clone(), Vec::with_capacity(self.trees.len()));
        let mut passed = Vec::new();
        for (members, _) in self.trees.iter() {
            passed.clear();
            for pair in members.windows(2) {
                let (mut a, mut b) = (pair[0], pair[1]);
                while a != b {
                    if depths[a as usize] < depths[b as usize] {
                        std::mem::swap(&mut a, &mut b);
                    }
                    passed.push(a);
                    let block = joined.find(a);
                    a = if b != 0 && joined.find(b) == block { b } else { tops[block as usize] };
                }
            }
            let top = passed
                .iter()
                .map(|&link| tops[joined.find(link) as usize])
                .min_by_key(|&top| depths[top as usize]);
            for &link in &passed {
                joined.unite(passed[0], link);
            }
            tops[joined.find(passed[0]) as usize] = top.unwrap_or(0);
            homes.push(passed[0]);
        }
        let mut blocks: Vec<Block> =
            std::iter::repeat_with(Block::default).take(self.size).collect();
        for (tree, link) in (0..).zip(homes) {
            blocks[joined.find(link) as usize].trees.push(tree);
        }
        for link in self.links {
            let lower = link.ends
                [usize::from(depths[link.ends[1] as usize] > depths[link.ends[0] as usize])];
            let block = &mut blocks[joined.find(lower) as usize];
            if !block.trees.is_empty() {
                block.links.push(*link);
            }
        }
        blocks.retain(|block| !block.trees.is_empty());
        blocks
    }
}
