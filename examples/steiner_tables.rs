//! Makes the tables by which nets of four to nine pins are solved. It takes about a minute:
//!
//! ```sh
//! cargo run --release --example steiner_tables -- src/steiner/tables
//! ```
//!
//! A *topology* is a tree whose leaves are the pins, and whose junctions have three wires each. Once the order of
//! the pins on both axes is known, its best drawing crosses each gap between their coordinates a fixed number of
//! times. Those numbers are its *wirelength vector* (Chu and Wong, 2008). For each order, every topology is tried,
//! and those are kept whose vector is the shortest for some widths of the gaps.
//!
//! `src/steiner/tables/mod.rs` describes the files.

use std::collections::BTreeSet;
use std::path::PathBuf;

use rayon::prelude::*;

/// The junctions of a tree that hangs from pin 0, each after the two nodes below it. The pins are the first nodes.
type Topology = Vec<[u8; 2]>;

/// For each gap, four bits: how often it is crossed, less one. That is at most 3, so a sum of two leaves
/// the top bit free.
type Vector = u64;

const TOP_BITS: Vector = 0x8888_8888_8888_8888;

fn is_nowhere_above(a: Vector, b: Vector) -> bool {
    ((b | TOP_BITS) - a) & TOP_BITS == TOP_BITS
}

/// All trees on the pins in a set, as lists of junctions whose numbers start at `first`, each with its top node.
fn trees_on(pins: u16, first: u8) -> Vec<(Topology, u8)> {
    if pins.is_power_of_two() {
        return vec![(Vec::new(), pins.ilog2() as u8)];
    }
    let (lowest, mut trees) = (1 << pins.trailing_zeros(), Vec::new());
    for left in (1..pins).filter(|left| left & pins == *left && left & lowest != 0) {
        let rights = trees_on(pins ^ left, first + left.count_ones() as u8 - 1);
        for (left, left_top) in trees_on(left, first) {
            for (right, right_top) in &rights {
                let junctions = [&left[..], right, &[[left_top, *right_top]]].concat();
                let top = first + junctions.len() as u8 - 1;
                trees.push((junctions, top));
            }
        }
    }
    trees
}

/// How many wires must cross a line that has these pins on one side (Fitch, 1971). The best places for the
/// junctions achieve that at all parallel lines at once.
fn crossings(topology: &Topology, degree: usize, beyond: usize) -> u8 {
    // For each node, a bit for either side on which it can be at no extra cost.
    let mut sides: Vec<u8> = (0..degree).map(|pin| 1 << (beyond >> pin & 1)).collect();
    let mut count = 0;
    for &[a, b] in topology.iter().chain([&[0, 2 * degree as u8 - 3]]) {
        let common = sides[usize::from(a)] & sides[usize::from(b)];
        count += u8::from(common == 0);
        sides.push(if common == 0 { 0b11 } else { common });
    }
    count
}

fn key(ranks: impl Iterator<Item = usize>) -> u32 {
    ranks.take(8).fold(0, |key, rank| key << 4 | rank as u32)
}

/// For each pin in the order of x, its rank in y.
fn all_orders(degree: usize) -> Vec<Vec<usize>> {
    let mut orders = vec![Vec::new()];
    for rank in 0..degree {
        let with_rank =
            |order: &Vec<usize>, place| [&order[..place], &[rank], &order[place..]].concat();
        orders = orders
            .iter()
            .flat_map(|order| (0..=rank).map(move |place| with_rank(order, place)))
            .collect();
    }
    orders.sort();
    orders
}

fn inverse(order: &[usize]) -> Vec<usize> {
    let mut places = Vec::from_iter(0..order.len());
    places.sort_by_key(|&place| order[place]);
    places
}

/// Whether no turn or mirror image of an order has a lesser key.
fn is_canonical(order: &[usize]) -> bool {
    let (own, last) = (key(order.iter().copied()), order.len() - 1);
    [order.to_vec(), inverse(order)].iter().all(|other| {
        let (forwards, backwards) = (other.iter().copied(), other.iter().rev().copied());
        let mirrored =
            [key(forwards.clone().map(|it| last - it)), key(backwards.clone().map(|it| last - it))];
        mirrored.into_iter().chain([key(forwards), key(backwards)]).all(|image| own <= image)
    })
}

/// The topologies that are the shortest for some gaps. `counts` has, for each set of pins, the crossings of each
/// topology, and `across` the half of its vector that is for x.
fn useful(order: &[usize], counts: &[Vec<u8>], across: &[Vector]) -> Vec<usize> {
    let (mut vectors, pins) = (across.to_vec(), inverse(order));
    // The first and the last gap are always crossed once.
    for below in 2..order.len() - 1 {
        let set: usize = pins[..below].iter().map(|pin| 1 << pin).sum();
        for (vector, &count) in vectors.iter_mut().zip(&counts[set]) {
            *vector = *vector << 4 | Vector::from(count - 1);
        }
    }
    let mut kept: Vec<(Vector, usize)> = Vec::new();
    for (topology, vector) in vectors.into_iter().enumerate() {
        match kept.iter().position(|it| is_nowhere_above(it.0, vector)) {
            // What has beaten this one is likely to beat the next.
            Some(place) => kept.swap(0, place),
            None => {
                kept.retain(|it| !is_nowhere_above(vector, it.0));
                kept.push((vector, topology));
            }
        }
    }
    // Nor is one of use that is nowhere below the mean of two others.
    kept.sort_unstable();
    for place in (0..kept.len()).rev() {
        let own = kept.remove(place);
        let is_beaten =
            |a: &(Vector, usize)| kept.iter().any(|b| is_nowhere_above(a.0 + b.0, 2 * own.0));
        if !kept.iter().any(is_beaten) {
            kept.insert(place, own);
        }
    }
    kept.into_iter().map(|(_, topology)| topology).collect()
}

fn table(degree: usize) -> Vec<u8> {
    let trees = trees_on((1 << degree) - 2, degree as u8);
    let topologies = Vec::from_iter(trees.into_iter().map(|(junctions, _)| junctions));
    let of_set = |set: usize| topologies.iter().map(|it| crossings(it, degree, set)).collect();
    let counts: Vec<Vec<u8>> = (0..1usize << degree).into_par_iter().map(of_set).collect();
    let in_x = |topology: usize| {
        let gaps = (2..degree - 1).map(|left| counts[(1 << left) - 1][topology]);
        gaps.fold(0, |vector, count| vector << 4 | Vector::from(count - 1))
    };
    let across = Vec::from_iter((0..topologies.len()).map(in_x));

    let mut orders = all_orders(degree);
    while orders.pop_if(|order| !is_canonical(order)).is_some() {}
    let list_of = |order: &Vec<usize>| {
        if is_canonical(order) { useful(order, &counts, &across) } else { Vec::new() }
    };
    let lists: Vec<_> = orders.par_iter().map(list_of).collect();
    let used = Vec::from_iter(BTreeSet::from_iter(lists.iter().flatten().copied()));

    let mut bytes = Vec::new();
    bytes.extend([orders.len(), used.len()].map(|count| (count as u32).to_le_bytes()).concat());
    for &topology in &used {
        bytes.extend(topologies[topology].iter().map(|[a, b]| a << 4 | b));
        bytes.resize(bytes.len().next_multiple_of(8), 0);
    }
    let mut start = 0u32;
    for list in &lists {
        bytes.extend(start.to_le_bytes());
        start += list.len() as u32;
    }
    bytes.extend(start.to_le_bytes());
    for topology in lists.iter().flatten() {
        let number = u16::try_from(used.partition_point(|it| it < topology));
        bytes.extend(number.expect("fewer than 65,536 topologies are of use").to_le_bytes());
    }
    bytes
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = PathBuf::from(std::env::args_os().nth(1).ok_or("name the folder to write to")?);
    for degree in 4..=9 {
        std::fs::write(folder.join(format!("degree-{degree}.bin")), table(degree))?;
    }
    Ok(())
}

#[test]
fn the_small_tables_are_those_that_this_makes() {
    for degree in 4..=7 {
        let path = format!("{}/src/steiner/tables/degree-{degree}.bin", env!("CARGO_MANIFEST_DIR"));
        assert!(std::fs::read(path).unwrap() == table(degree), "degree {degree}");
    }
}
