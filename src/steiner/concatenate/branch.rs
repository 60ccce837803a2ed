//! Branch and cut, after Warme, *Spanning Trees in Hypergraphs with Applications to Steiner Trees*
//! (1998). The linear program is nearly always whole at the root, so the search is depth first.

use super::clusters::Clusters;
use super::separate::{Separator, VIOLATION};
use super::simplex::{Outcome, Program, Row};
use super::sweep::Sweep;
use super::{Candidates, Problem, Report, Solution};
use crate::steiner::budget::Budget;
use crate::steiner::net::total;
use crate::steiner::rectangles::scramble;

/// A solution this close to the bound, as a share of its length, is optimal.
const GAP: f64 = 2e-10;

/// Costs are raised by up to this, to break the ties that grids are full of. Bounds are always
/// taken with the true costs.
const NUDGE: f64 = 1e-6;

/// Rows leave the program after so many slack rounds, and the pool after so many more.
const PATIENCE: u32 = 2;
const POOL_PATIENCE: u32 = 40;

/// A block that has taken so many steps gets a sweep of this width, and after each further fourfold as many steps, one
/// that is eight times as wide. The two methods then take like times.
const FIRST_SWEEP: (u64, usize) = (1200, 256);

/// That takes some hundred megabytes.
const WIDEST_SWEEP: usize = 1 << 17;

const WHOLE: f64 = 1e-6;

struct Tree<'a, 'b> {
    problem: &'a Problem<'a>,
    /// The trees and then the links, in units of the mean link.
    costs: Vec<f64>,
    unit: f64,
    /// A length of which that of every solution is a multiple, or 0.
    grain: f64,
    /// The last bound at the root, and by how much each edge raises it.
    root: (f64, Vec<f64>),
    program: Program,
    separator: Separator<'a>,
    pool: Vec<Row>,
    rounds: u64,
    best: Solution,
    budget: &'a mut Budget<'b>,
    report: Report<'a>,
}

/// `start` is a solution with its length.
pub fn solve(
    problem: &Problem<'_>,
    start: (Vec<u32>, f64),
    budget: &mut Budget<'_>,
    report: Report<'_>,
) -> Solution {
    let mut edges = problem.trees.clone();
    for link in problem.links {
        edges.push(link.ends, link.length);
    }
    let unit = total(problem.links.iter().copied()) / problem.links.len() as f64;
    let costs: Vec<f64> = edges.iter().map(|edge| edge.1 / unit).collect();
    let clusters = Clusters::new(problem.size, problem.links);
    let mut separator = Separator::new(problem.size, &edges, clusters);
    let mut tree = Tree {
        problem,
        program: Program::new(costs.len(), separator.first_rows()),
        costs,
        unit,
        grain: grain_of(&edges),
        root: (0.0, vec![0.0; edges.len()]),
        separator,
        pool: Vec::new(),
        rounds: 0,
        best: Solution { trees: start.0, length: start.1, lower_bound: 0.0, is_proved: false },
        budget,
        report,
    };

    // The fixed variables, each with whether its other value is still to be tried.
    let mut path: Vec<(usize, bool)> = Vec::new();
    let (allowed, (mut sweep_after, mut width)) = (tree.budget.left(), FIRST_SWEEP);
    while !tree.budget.is_spent() {
        let branching = tree.explore(path.is_empty());
        let is_open = branching.is_some() || !path.is_empty() || tree.budget.is_spent();
        if is_open && allowed - tree.budget.left() >= sweep_after && width <= WIDEST_SWEEP {
            tree.sweep(&edges, width);
            sweep_after *= 4;
            width *= 8;
        }
        if tree.best.is_proved || tree.gap_above(tree.root.0) <= 0.0 {
            tree.best.is_proved = true;
            break;
        }
        if let Some(variable) = branching {
            tree.program.set_bounds(variable, [1.0; 2]);
            path.push((variable, true));
            continue;
        }
        while let Some((variable, _)) = path.pop_if(|step| !step.1) {
            tree.program.set_bounds(variable, [0.0, 1.0]);
        }
        let Some((variable, open)) = path.last_mut() else {
            tree.best.is_proved = !tree.budget.is_spent();
            break;
        };
        tree.program.set_bounds(*variable, [0.0; 2]);
        *open = false;
    }
    Solution {
        lower_bound: if tree.best.is_proved { tree.best.length } else { tree.best.lower_bound },
        ..tree.best
    }
}

/// The greatest common divisor of the lengths, if they are whole numbers that are summed exactly.
fn grain_of(edges: &Candidates) -> f64 {
    let mut grain = 0.0;
    for (_, mut length) in edges.iter() {
        if length.fract() != 0.0 || length > 1e9 {
            return 0.0;
        }
        while length > 0.0 {
            let rest = grain % length;
            grain = length;
            length = rest;
        }
    }
    grain
}

impl Tree<'_, '_> {
    /// How far above a bound a solution can be, and still be better than the best.
    fn gap_above(&self, bound: f64) -> f64 {
        let rounding = GAP * self.best.length;
        (self.best.length - rounding.max(self.grain - rounding)) / self.unit - bound
    }

    fn sweep(&mut self, edges: &Candidates, width: usize) {
        let (size, usual) = (self.problem.size, self.best.length / (self.problem.size - 1) as f64);
        let (penalties, gap) = (&self.root.1, self.gap_above(self.root.0));
        let outcome =
            Sweep { size, edges, penalties, gap, usual, watch: self.budget.watch }.run(width);
        self.consider(
            outcome
                .edges
                .into_iter()
                .filter(|&edge| (edge as usize) < self.problem.trees.len())
                .collect(),
        );
        self.best.is_proved = outcome.is_exhaustive;
    }

    fn nudge_costs(&mut self, size: f64) {
        for (variable, cost) in self.costs.iter().enumerate() {
            self.program.set_cost(
                variable,
                cost + size * (scramble(variable as u64) as f64 / u64::MAX as f64),
            );
        }
    }

    /// Adds rows until the present bounds are settled. Returns a variable to branch on if not.
    fn explore(&mut self, is_root: bool) -> Option<usize> {
        self.nudge_costs(NUDGE);
        let (mut is_nudged, mut highest) = (true, f64::MIN);
        loop {
            let outcome = self.program.solve(self.budget);
            if outcome == Outcome::Infeasible {
                return None;
            }
            let (x, (bound, reduced)) = (self.program.values(), self.program.bound(&self.costs));
            self.round_off(&x);
            if is_root && bound > self.root.0 {
                self.root = (bound, reduced.iter().map(|cost| cost.max(0.0)).collect());
                self.best.lower_bound =
                    self.best.lower_bound.max(bound * self.unit).min(self.best.length);
            }
            (self.report)(self.best.length, self.best.lower_bound);
            let gap = self.gap_above(bound);
            if gap <= 0.0 || outcome == Outcome::Stopped || !self.budget.spend_much() {
                return None;
            }
            for (variable, _) in
                reduced.iter().enumerate().filter(|entry| is_root && *entry.1 > gap)
            {
                self.program.set_bounds(variable, [0.0; 2]);
            }

            let mut rows: Vec<Row> =
                self.pool.extract_if(.., |row| row.violation(&x) > VIOLATION).collect();
            self.rounds += 1;
            if rows.is_empty() {
                rows = self.separator.violated(&x, self.rounds, self.budget.watch);
            }
            if rows.is_empty() {
                if !is_nudged || gap > 4.0 * NUDGE * self.problem.size as f64 {
                    return self.branching_variable(&x);
                }
                self.nudge_costs(0.0);
                is_nudged = false;
            }
            // Dropping rows only while the bound rises keeps the loop from going round in circles.
            if bound > highest + 1e-9 {
                highest = bound;
                for row in &mut self.pool {
                    row.idle += 1;
                }
                self.pool.retain(|row| row.idle < POOL_PATIENCE);
                self.program.retire_rows(PATIENCE, &mut self.pool);
            }
            for row in rows {
                self.program.add_row(row);
            }
        }
    }

    /// Takes the trees greedily, by their shares.
    fn round_off(&mut self, x: &[f64]) {
        let mut trees: Vec<u32> =
            (0..self.problem.trees.len() as u32).filter(|&tree| x[tree as usize] > 0.3).collect();
        trees.sort_by(|&a, &b| x[b as usize].total_cmp(&x[a as usize]));
        self.consider(trees);
    }

    fn consider(&mut self, trees: Vec<u32>) {
        let (trees, length) = self.problem.complete(trees);
        if length < self.best.length {
            self.best.trees = trees;
            self.best.length = length;
        }
    }

    /// The free tree that is nearest to a half, with large ones preferred. If all trees are
    /// fixed, the links complete them in one way, which has been seen.
    fn branching_variable(&self, x: &[f64]) -> Option<usize> {
        let free =
            (0..self.problem.trees.len()).filter(|&tree| self.program.bounds(tree) == [0.0, 1.0]);
        let doubt = |tree: usize| (x[tree].min(1.0 - x[tree]) + WHOLE * x[tree]) * self.costs[tree];
        free.max_by(|&a, &b| doubt(a).total_cmp(&doubt(b)))
    }
}
