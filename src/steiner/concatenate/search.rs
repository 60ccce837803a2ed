//! A direct search, for few trees.
//!
//! What a tree gains only falls as others are taken, so the sum of the present gains bounds what
//! a branch can still achieve.

use smallvec::SmallVec;

use super::{Problem, Solution, join_apart};
use crate::sets::DisjointSets;
use crate::steiner::net::{spanning, total};

type Gains = SmallVec<[(f64, u32); super::FEW_TREES]>;

struct Search<'a> {
    problem: &'a Problem<'a>,
    scratch: DisjointSets,
    taken: SmallVec<[u32; super::FEW_TREES]>,
    best: Solution,
}

pub fn solve(problem: &Problem<'_>) -> Solution {
    let length = total(problem.links.iter().copied());
    let best = Solution { trees: Vec::new(), length, lower_bound: length, is_proved: true };
    let mut search =
        Search { problem, scratch: DisjointSets::new(problem.size), taken: SmallVec::new(), best };
    let all: Gains = (0..problem.trees.len() as u32).map(|tree| (0.0, tree)).collect();
    search.extend(&DisjointSets::new(problem.size), 0.0, length, &all);
    Solution { lower_bound: search.best.length, ..search.best }
}

impl Search<'_> {
    /// `spent` is the length of the taken trees, and `length` that with the links that they need.
    fn extend(&mut self, joined: &DisjointSets, spent: f64, length: f64, open: &[(f64, u32)]) {
        if length < self.best.length {
            self.best.length = length;
            self.best.trees.clear();
            self.best.trees.extend(&self.taken);
        }
        let mut gains = Gains::new();
        for &(_, tree) in open {
            let (members, cost) = self.problem.trees.get(tree);
            self.scratch.clone_from(joined);
            if join_apart(&mut self.scratch, members) {
                let gain = length
                    - (spent
                        + cost
                        + total(spanning(self.problem.links.iter().copied(), &mut self.scratch)));
                if gain > 0.0 {
                    gains.push((gain, tree));
                }
            }
        }
        gains.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        for (i, &(gain, tree)) in gains.iter().enumerate() {
            if length - gains[i..].iter().map(|entry| entry.0).sum::<f64>() >= self.best.length {
                return;
            }
            let ((members, cost), mut joined) = (self.problem.trees.get(tree), joined.clone());
            join_apart(&mut joined, members);
            self.taken.push(tree);
            self.extend(&joined, spent + cost, length - gain, &gains[i + 1..]);
            self.taken.pop();
        }
    }
}
