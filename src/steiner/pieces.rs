//! Near-optimal trees for large nets: exact solutions of overlapping pieces.
//!
//! A solution is a set of full trees; spanning-tree links complete it. A piece is a box of pins.
//! Its problem is exact given the rest: outside trees are contracted, and every outside link that
//! a choice inside could save is stood in for by a link of its length. Pieces are solved a quarter
//! at a time, in parallel, and each pass cuts the net at other places.

use rayon::prelude::*;

use super::bottleneck::Bottleneck;
use super::budget::{Budget, Watch};
use super::concatenate::{Candidates, Problem};
use super::net::{Link, Net, spanning};
use crate::geometry::Bounds;
use crate::sets::DisjointSets;

/// The most pins in a piece. Time for each pin grows with it, and the excess length falls.
pub const PIECE: usize = 120;

/// The steps that one piece may take: some ten times the usual need.
pub const STEPS_PER_PIECE: u64 = 2500;

/// Where each pass cuts a box, as a share of its pins.
const PASSES: [f64; 3] = [0.5, 0.36, 0.6];

/// Pieces solved together are every so many, so that they seldom touch.
const ROUNDS_PER_PASS: usize = 4;

#[derive(Debug, Default)]
struct Piece {
    pins: Vec<u32>,
    /// Those that lie wholly inside.
    trees: Vec<u32>,
    links: Vec<Link>,
}

/// The chosen trees. `report` is told the length after each round.
pub fn solve(
    net: &Net,
    trees: &Candidates,
    watch: Watch<'_>,
    mut report: impl FnMut(f64),
) -> Vec<u32> {
    let whole = Problem { size: net.pins.len(), links: &net.links, trees };
    let (mut best, mut length) = whole.complete([]);
    for share in PASSES {
        let pieces = partition(net, trees, share);
        for round in (0..ROUNDS_PER_PASS).take_while(|_| !watch.is_up()) {
            let active: Vec<&Piece> = pieces.iter().skip(round).step_by(ROUNDS_PER_PASS).collect();
            let (mut is_free, mut is_chosen) = (vec![false; trees.len()], vec![false; trees.len()]);
            active
                .iter()
                .flat_map(|piece| &piece.trees)
                .for_each(|&tree| is_free[tree as usize] = true);
            best.iter().for_each(|&tree| is_chosen[tree as usize] = true);
            let fixed = || best.iter().copied().filter(|&tree| !is_free[tree as usize]);
            let contracted = fixed()
                .flat_map(|tree| trees.get(tree).0.windows(2))
                .map(|ends| Link { ends: [ends[0], ends[1]], length: 0.0 });
            let rest = Bottleneck::new(net.pins.len(), contracted.chain(net.links.iter().copied()));

            let chosen: Vec<u32> = active
                .par_iter()
                .flat_map_iter(|piece| piece.solve(trees, &rest, &is_chosen, watch))
                .collect();
            // Pieces may have counted on the same far link, so the round is judged as a whole.
            let (next, next_length) = whole.complete(fixed().chain(chosen));
            if next_length < length {
                (best, length) = (next, next_length);
            }
            report(length);
        }
    }
    best
}

fn partition(net: &Net, trees: &Candidates, share: f64) -> Vec<Piece> {
    let (mut order, mut pieces) = (Vec::from_iter(0..net.pins.len() as u32), Vec::new());
    let (mut stack, mut homes) = (vec![&mut order[..]], vec![0; net.pins.len()]);
    while let Some(pins) = stack.pop() {
        if pins.len() <= PIECE {
            pins.iter().for_each(|&pin| homes[pin as usize] = pieces.len());
            pieces.push(Piece { pins: pins.to_vec(), ..Piece::default() });
            continue;
        }
        let [min, max] =
            Bounds::extremes(pins.iter().map(|&pin| net.pins[pin as usize])).unwrap_or_default();
        let (axis, middle) = ((max - min).imax(), (pins.len() as f64 * share) as usize);
        pins.select_nth_unstable_by(middle, |&a, &b| {
            net.pins[a as usize][axis].total_cmp(&net.pins[b as usize][axis]).then(a.cmp(&b))
        });
        stack.extend(<[_; 2]>::from(pins.split_at_mut(middle)));
    }
    let home = |pins: &[u32]| {
        Some(homes[pins[0] as usize])
            .filter(|&home| pins.iter().all(|&pin| homes[pin as usize] == home))
    };
    for (tree, (pins, _)) in (0..).zip(trees.iter()) {
        home(pins).into_iter().for_each(|home| pieces[home].trees.push(tree));
    }
    for link in &net.links {
        home(&link.ends).into_iter().for_each(|home| pieces[home].links.push(*link));
    }
    pieces
}

impl Piece {
    fn solve(
        &self,
        trees: &Candidates,
        rest: &Bottleneck,
        is_chosen: &[bool],
        watch: Watch<'_>,
    ) -> Vec<u32> {
        let mut pins = self.pins.clone();
        pins.sort_unstable_by_key(|&pin| rest.place(pin));
        // Pins that outside trees join are one vertex.
        let (mut vertices, mut stand_ins) = (vec![0], Vec::new());
        for pair in pins.windows(2) {
            let (length, last) = (rest.between(pair[0], pair[1]), stand_ins.len() as u32);
            stand_ins.extend((length > 0.0).then_some(Link { ends: [last, last + 1], length }));
            vertices.push(stand_ins.len() as u32);
        }
        let vertex =
            |pin: u32| vertices[pins.partition_point(|&other| rest.place(other) < rest.place(pin))];
        let size = stand_ins.len() + 1;
        // Real links win ties: they join near pins, which the solver likes far better.
        let mut links: Vec<Link> = self
            .links
            .iter()
            .map(|link| Link { ends: link.ends.map(vertex), ..*link })
            .chain(stand_ins)
            .collect();
        links.sort_by(|a, b| a.length.total_cmp(&b.length));
        let links: Vec<Link> = spanning(links, &mut DisjointSets::new(size)).collect();

        let (mut local, mut names) = (Candidates::default(), Vec::new());
        for &tree in &self.trees {
            let (ends, length) = trees.get(tree);
            let is_apart =
                |i: usize| ends[..i].iter().all(|&other| rest.between(ends[i], other) > 0.0);
            if length < rest.saved_by(ends) && (1..ends.len()).all(is_apart) {
                local.push(ends.iter().map(|&pin| vertex(pin)), length);
                names.push(tree);
            }
        }
        let start: Vec<u32> = (0..)
            .zip(&names)
            .filter(|entry| is_chosen[*entry.1 as usize])
            .map(|entry| entry.0)
            .collect();
        let problem = Problem { size, links: &links, trees: &local };
        let solution =
            problem.solve(&start, &mut Budget::new(watch, STEPS_PER_PIECE), &mut |_, _| ());
        solution.trees.into_iter().map(|tree| names[tree as usize]).collect()
    }
}
