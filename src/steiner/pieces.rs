//! Near-optimal trees for large nets: exact solutions of overlapping pieces.
//!
//! A solution is a set of full trees; spanning-tree links complete it. The net is halved again
//! and again, and each half, with a margin round it, gets a problem of its own that is exact given the rest: the chosen
//! trees that reach outside it are contracted, and every outside link that a choice inside could
//! save is stood in for by a link of its length. Such links can be far away, so a second half must
//! see what the first has done. Only large halves, which share few of them, are solved at once.
//! Each pass cuts the net at other places. Without the margins, three passes leave ten times the excess.

use super::bottleneck::Bottleneck;
use super::budget::{Budget, Watch};
use super::concatenate::{Candidates, Problem};
use super::net::{Link, Net, spanning};
use crate::geometry::{Bounds, Point};
use crate::sets::DisjointSets;
use crate::topology::close_gaps;

/// The most pins in a piece. Time for each pin grows with it, and the excess length falls.
const PIECE: usize = 64;

/// The steps that one piece may take: some ten times the usual need.
const STEPS_PER_PIECE: u64 = 1500;

/// Where each pass cuts a piece, as a share of its pins.
const PASSES: [f64; 3] = [0.5, 0.36, 0.6];

/// Only nets of up to this many pins get the last pass.
const THOROUGH_PINS: usize = 5000;

/// The halves of a piece with more pins than this are solved in parallel.
const PARALLEL_PINS: usize = 3000;

/// A core of so few pins is not halved again, however many surround it.
const LEAST_CORE: usize = 16;

/// A margin has at most so many pins, and one more for each of its core. So pieces shrink with their cores,
/// whatever the trees are like.
const MARGIN: usize = 48;

const OUTSIDE: u32 = u32::MAX;

/// A problem on some of the pins, numbered from 0. Links of no length stand for contraction.
#[derive(Debug)]
struct Piece {
    pins: Vec<Point>,
    links: Vec<Link>,
    trees: Candidates,
    is_chosen: Vec<bool>,
}

/// The chosen trees. `report` is told the length after each pass.
pub fn solve(
    net: &Net,
    trees: &Candidates,
    watch: Watch<'_>,
    mut report: impl FnMut(f64),
) -> Vec<u32> {
    let problem = Problem { size: net.pins.len(), links: &net.links, trees };
    let mut whole = Piece {
        pins: net.pins.clone(),
        links: net.links.clone(),
        trees: trees.clone(),
        is_chosen: vec![false; trees.len()],
    };
    let mut best = problem.complete([]);
    for &share in &PASSES[..if net.pins.len() <= THOROUGH_PINS { 3 } else { 2 }] {
        whole.improve(Vec::from_iter(0..net.pins.len() as u32), share, watch);
        // Halves that were solved at once may have closed a cycle between them.
        let next = problem.complete(whole.chosen());
        whole.choose(&next.0);
        best = if next.1 < best.1 { next } else { best };
        report(best.1);
    }
    best.0
}

impl Piece {
    fn chosen(&self) -> impl Iterator<Item = u32> {
        (0..).zip(&self.is_chosen).filter(|entry| *entry.1).map(|entry| entry.0)
    }

    fn choose(&mut self, trees: &[u32]) {
        self.is_chosen.fill(false);
        for &tree in trees {
            self.is_chosen[tree as usize] = true;
        }
    }

    /// Solves anew all round the pins of `core`.
    fn improve(&mut self, mut core: Vec<u32>, share: f64, watch: Watch<'_>) {
        if watch.is_up() {
            return;
        }
        if self.pins.len() <= PIECE || core.len() <= LEAST_CORE {
            return self.solve(watch);
        }
        let [min, max] =
            Bounds::extremes(core.iter().map(|&pin| self.pins[pin as usize])).unwrap_or_default();
        let (axis, middle) = ((max - min).imax(), (core.len() as f64 * share) as usize);
        core.select_nth_unstable_by(middle, |&a, &b| {
            self.pins[a as usize][axis].total_cmp(&self.pins[b as usize][axis]).then(a.cmp(&b))
        });
        let halves = <[_; 2]>::from(core.split_at(middle));

        if core.len() <= PARALLEL_PINS {
            for half in halves {
                self.adopt(self.improved(half, self.surroundings(half), share, watch));
            }
            return;
        }
        // Halves that are solved at once must not overlap, so the seam between them comes after.
        let [mut low, mut high] = halves.map(|half| self.surroundings(half));
        // It is a thin strip, but for pins in two facing rows, where it would be all of them again.
        let is_in_both = |&pin: &u32| low[pin as usize] && high[pin as usize];
        let seam: Vec<u32> = core.iter().copied().filter(is_in_both).take(core.len() / 4).collect();
        for &pin in halves[0] {
            high[pin as usize] = false;
        }
        for &pin in halves[1] {
            low[pin as usize] = false;
        }
        let (low, high) = rayon::join(
            || self.improved(halves[0], low, share, watch),
            || self.improved(halves[1], high, share, watch),
        );
        self.adopt(low);
        self.adopt(high);
        self.adopt(self.improved(&seam, self.surroundings(&seam), share, watch));
    }

    /// Marks the pins of `core`, and all that share a tree of three with one. Larger trees would
    /// make the margin wider for no measured gain.
    fn surroundings(&self, core: &[u32]) -> Vec<bool> {
        let mut is_core = vec![false; self.pins.len()];
        for &pin in core {
            is_core[pin as usize] = true;
        }
        let is_near = |(pins, _): &(&[u32], f64)| {
            pins.len() == 3 && pins.iter().any(|&pin| is_core[pin as usize])
        };
        let reaches_out =
            |(pins, _): &(&[u32], f64)| pins.iter().any(|&pin| !is_core[pin as usize]);
        let mut trees = Vec::from_iter(self.trees.iter().filter(is_near).filter(reaches_out));
        trees.sort_by(|a, b| a.1.total_cmp(&b.1));
        let (mut is_marked, mut room) = (is_core, MARGIN + core.len());
        for &pin in trees.into_iter().flat_map(|tree| tree.0) {
            if room > 0 && !is_marked[pin as usize] {
                is_marked[pin as usize] = true;
                room -= 1;
            }
        }
        is_marked
    }

    /// The new choice for each tree among the marked pins.
    fn improved(
        &self,
        core: &[u32],
        marked: Vec<bool>,
        share: f64,
        watch: Watch<'_>,
    ) -> Vec<(u32, bool)> {
        let numbers = close_gaps(marked.len(), OUTSIDE, |pin| marked[pin as usize]);
        let (mut part, names) = self.restricted(&numbers);
        part.improve(core.iter().map(|&pin| numbers[pin as usize]).collect(), share, watch);
        names.into_iter().zip(part.is_chosen).collect()
    }

    fn adopt(&mut self, choices: Vec<(u32, bool)>) {
        for (tree, is_chosen) in choices {
            self.is_chosen[tree as usize] = is_chosen;
        }
    }

    /// The problem on the pins that have a new number, and which trees it has.
    fn restricted(&self, numbers: &[u32]) -> (Self, Vec<u32>) {
        let number = |pin: u32| numbers[pin as usize];
        let is_inside = |members: &[u32]| members.iter().all(|&pin| number(pin) != OUTSIDE);

        let (mut trees, mut names, mut contracted) =
            (Candidates::default(), Vec::new(), Vec::new());
        for (tree, (members, length)) in (0..).zip(self.trees.iter()) {
            if is_inside(members) {
                trees.push(members.iter().copied().map(number), length);
                names.push(tree);
            } else if self.is_chosen[tree as usize] {
                contracted.extend(
                    members.windows(2).map(|pair| Link { ends: [pair[0], pair[1]], length: 0.0 }),
                );
            }
        }
        // Real links come first and win ties: they join near pins, which the solver likes far better.
        let all = || contracted.iter().chain(&self.links).copied();
        let mut links: Vec<Link> = all().filter(|link| is_inside(&link.ends)).collect();
        let (mut last, mut widest) = (None, 0.0);
        for (pin, gap) in Bottleneck::line(self.pins.len(), all()) {
            if number(pin) != OUTSIDE {
                links.extend(
                    last.replace(pin).map(|last| Link { ends: [last, pin], length: widest }),
                );
                widest = 0.0;
            }
            widest = gap.max(widest);
        }
        links.sort_by(|a, b| a.length.total_cmp(&b.length));
        let links = links.into_iter().map(|link| Link { ends: link.ends.map(number), ..link });
        let pins: Vec<Point> = (0..)
            .zip(&self.pins)
            .filter(|entry| number(entry.0) != OUTSIDE)
            .map(|entry| *entry.1)
            .collect();
        let part = Self {
            links: spanning(links, &mut DisjointSets::new(pins.len())).collect(),
            pins,
            trees,
            is_chosen: names.iter().map(|&tree| self.is_chosen[tree as usize]).collect(),
        };
        (part, names)
    }

    fn solve(&mut self, watch: Watch<'_>) {
        let (contracted, links) =
            self.links.split_at(self.links.partition_point(|link| link.length == 0.0));
        let (mut joined, mut vertices, mut size) =
            (DisjointSets::new(self.pins.len()), vec![OUTSIDE; self.pins.len()], 0);
        for link in contracted {
            joined.unite(link.ends[0], link.ends[1]);
        }
        for pin in 0..self.pins.len() {
            let leader = joined.find(pin as u32) as usize;
            if vertices[leader] == OUTSIDE {
                vertices[leader] = size;
                size += 1;
            }
            vertices[pin] = vertices[leader];
        }
        let vertex = |pin: u32| vertices[pin as usize];
        let links: Vec<Link> =
            links.iter().map(|link| Link { ends: link.ends.map(vertex), ..*link }).collect();

        let bottleneck = Bottleneck::new(self.pins.len(), self.links.iter().copied());
        let (mut trees, mut names) = (Candidates::default(), Vec::new());
        for (tree, (pins, length)) in (0..).zip(self.trees.iter()) {
            let is_apart =
                |i: usize| pins[..i].iter().all(|&other| vertex(other) != vertex(pins[i]));
            if (1..pins.len()).all(is_apart) && length < bottleneck.saved_by(pins) {
                trees.push(pins.iter().copied().map(vertex), length);
                names.push(tree);
            }
        }
        let start: Vec<u32> = (0..)
            .zip(&names)
            .filter(|entry| self.is_chosen[*entry.1 as usize])
            .map(|entry| entry.0)
            .collect();
        let problem = Problem { size: size as usize, links: &links, trees: &trees };
        let solution =
            problem.solve(&start, &mut Budget::new(watch, STEPS_PER_PIECE), &mut |_, _| ());
        self.choose(&solution.trees.iter().map(|&tree| names[tree as usize]).collect::<Vec<_>>());
    }
}
