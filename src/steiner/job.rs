//! The way from the pins of one net to its drawn tree.

use std::collections::HashMap;
use std::time::Instant;

use super::budget::Watch;
use super::choose::{Chooser, Chosen, SMALL_NET};
use super::concatenate::Candidates;
use super::full::{Allowance, FullTrees};
use super::net::{Net, plain_bound, settled, total};
use super::obstacles::{Effort, Routing};
use super::{Branches, Obstacles, Progress, Solver, Tree, bound, draw, fast, shallow};
use crate::geometry::{Bounds, GeometryError, Point};

pub struct Job<'a> {
    solver: &'a Solver<'a>,
    /// The pins as they were given.
    rows: &'a [Point],
    net: Net,
    watch: Watch<'a>,
    spanning_length: f64,
    /// One that needs no search.
    plain_bound: f64,
}

impl<'a> Job<'a> {
    pub fn new(solver: &'a Solver<'a>, rows: &'a [Point]) -> Result<Self, GeometryError> {
        let deadline = solver.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        let (watch, net) = (Watch { deadline, cancel: solver.cancel }, Net::new(rows.to_vec())?);
        let spanning_length = total(net.links.iter().copied());
        Ok(Self {
            plain_bound: plain_bound(&net.pins, spanning_length),
            solver,
            rows,
            net,
            watch,
            spanning_length,
        })
    }

    /// `start` is a tree in the free plane, if the tables or the fast method have given one.
    pub fn solve(&self, start: Option<Branches>) -> Result<Tree, GeometryError> {
        let Some(obstacles) = self.solver.obstacles else { return self.in_the_free_plane(start) };
        for (index, &pin) in self.rows.iter().enumerate() {
            if let Some(obstacle) = obstacles.around(pin) {
                return Err(GeometryError::InObstacle { index, x: pin.x, y: pin.y, obstacle });
            }
        }
        let is_clear =
            Bounds::extremes(self.rows.iter().copied()).is_none_or(|it| obstacles.leave_free(it));
        if !is_clear && !self.solver.close_bound && self.net.pins.len() > SMALL_NET {
            return self.among(obstacles, 0.0);
        }
        // Most small nets never meet an obstacle, or need only bend the other way.
        let free = self.in_the_free_plane(start)?;
        let mut wires = Vec::new();
        for [from, to] in free.branches_with_corners().without_corners().wires() {
            let Some(bend) = obstacles.bend_between([from, to]) else {
                return self.among(obstacles, free.lower_bound);
            };
            wires.extend([[from, bend], [bend, to]]);
        }
        self.drawn(wires, free.lower_bound)
    }

    fn drawn(&self, wires: Vec<[Point; 2]>, lower_bound: f64) -> Result<Tree, GeometryError> {
        let root = self.solver.stretch.and(self.rows.first().copied());
        let tree = draw::tree(&self.net, wires, root, self.solver.journal)?;
        Ok(Tree {
            spanning_length: self.spanning_length,
            lower_bound: settled(lower_bound.max(self.plain_bound), tree.length),
            rows: self.rows.to_vec(),
            keeps_corners: self.solver.obstacles.is_some(),
            ..tree
        })
    }

    fn drawn_branches(&self, tree: &Branches) -> Result<Tree, GeometryError> {
        self.drawn(tree.wires().flat_map(draw::bent).collect(), tree.lower_bound)
    }

    fn report(&self, length: f64, lower_bound: f64) {
        if let Some(report) = self.solver.progress {
            report(Progress { length, lower_bound: lower_bound.max(self.plain_bound) });
        }
    }

    fn chooser<'r>(&'r self, is_exact: bool, report: &'r dyn Fn(f64, f64)) -> Chooser<'r> {
        Chooser { is_exact, wants_bound: self.solver.close_bound, watch: self.watch, report }
    }

    fn in_the_free_plane(&self, start: Option<Branches>) -> Result<Tree, GeometryError> {
        let tree = match start {
            Some(tree) if self.solver.close_bound && !tree.is_optimal() => {
                let full = FullTrees::generate(&self.net, Allowance::AMPLE, self.watch);
                let bound = if full.complete {
                    bound::by_parts(&self.net, &full.candidates, self.watch)
                } else {
                    0.0
                };
                self.drawn_branches(&tree.bounded_by(bound))?
            }
            Some(tree) => self.drawn_branches(&tree)?,
            None => self.at_least_fast(self.by_full_trees()?)?,
        };
        let Some(stretch) = self.solver.stretch else { return Ok(tree) };
        let short = tree.branches_with_corners().without_corners();
        if shallow::is_shallow(&short, stretch) {
            Ok(tree)
        } else {
            self.drawn_branches(&shallow::solve(&short, stretch))
        }
    }

    /// A search that is stopped early may have little more than the spanning tree.
    fn at_least_fast(&self, tree: Tree) -> Result<Tree, GeometryError> {
        if tree.is_optimal() || !self.watch.is_up() {
            return Ok(tree);
        }
        Ok(better(tree, self.drawn_branches(&fast::solve(self.rows)?)?))
    }

    /// The exact solver goes on from the default one's tree, so that it is never worse if it is stopped.
    fn by_full_trees(&self) -> Result<Tree, GeometryError> {
        let (net, report) = (&self.net, |length, bound| self.report(length, bound));
        if net.pins.len() <= 2 {
            return self.drawn(draw::wires_of(net, &FullTrees::default(), &[]), 0.0);
        }
        let full = FullTrees::generate(net, Allowance::USUAL, self.watch);
        let is_last = self.solver.exact && full.complete;
        let chosen =
            self.chooser(is_last, &report).choose(net, &full.candidates, full.complete, None);
        let first = self.drawn(draw::wires_of(net, &full, &chosen.trees), chosen.lower_bound)?;
        if full.complete || first.is_optimal() || !(self.solver.exact || self.solver.close_bound) {
            return Ok(first);
        }

        let allowance = if self.solver.exact { Allowance::UNLIMITED } else { Allowance::AMPLE };
        let all = FullTrees::generate(net, allowance, self.watch);
        if !all.complete {
            return Ok(first);
        }
        let start = among_others(&chosen.trees, &full.candidates, &all.candidates);
        let Chosen { trees, lower_bound } = self.chooser(self.solver.exact, &report).choose(
            net,
            &all.candidates,
            all.complete,
            Some(start),
        );
        Ok(better(first, self.drawn(draw::wires_of(net, &all, &trees), lower_bound)?))
    }

    /// `known` is a lower bound.
    fn among(&self, obstacles: &Obstacles, known: f64) -> Result<Tree, GeometryError> {
        let Self { solver, rows, net, watch, .. } = self;
        let routing = Routing { obstacles, net, rows, stretch: solver.stretch, watch: *watch };
        let route = |effort: Effort, shortest: f64| {
            let report =
                |length: f64, bound: f64| self.report(length.min(shortest), bound.max(known));
            let routed = routing.wires(effort, self.chooser(effort == Effort::Exact, &report))?;
            routed.map(|it| self.drawn(it.wires, it.lower_bound.max(known))).transpose()
        };
        let efforts: &[Effort] = match (solver.exact, solver.fast) {
            (true, _) => &[Effort::Fast, Effort::Usual, Effort::Exact],
            (false, true) => &[Effort::Fast],
            // A search that is stopped has little more than the spanning tree, so a quick one goes first.
            (false, false) if watch.deadline.is_some() => &[Effort::Fast, Effort::Usual],
            (false, false) => &[Effort::Usual],
        };
        let mut best = route(efforts[0], f64::INFINITY)?.ok_or(GeometryError::TooLarge)?;
        for &effort in &efforts[1..] {
            if !best.is_optimal()
                && !watch.is_up()
                && let Some(next) = route(effort, best.length)?
            {
                best = better(best, next);
            }
        }
        Ok(best)
    }
}

/// The shorter, with the higher bound.
fn better(first: Tree, second: Tree) -> Tree {
    let bound = first.lower_bound.max(second.lower_bound);
    let tree = if second.length < first.length { second } else { first };
    Tree { lower_bound: settled(bound, tree.length), ..tree }
}

/// The trees of another list that have the same pins as some of one.
fn among_others(trees: &[u32], own: &Candidates, others: &Candidates) -> Vec<u32> {
    let sorted = |pins: &[u32]| {
        let mut pins = pins.to_vec();
        pins.sort_unstable();
        pins
    };
    let numbers: HashMap<_, _> = others.iter().map(|(pins, _)| sorted(pins)).zip(0..).collect();
    trees.iter().filter_map(|&tree| numbers.get(&sorted(own.get(tree).0)).copied()).collect()
}
