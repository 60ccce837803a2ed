//! The three index variants on one giant window, which is split and merged in the middle.

mod common;
#[path = "common/heap.rs"]
mod heap;

use std::cell::RefCell;
use std::hint::black_box;

use common::{medians, seconds};
use heap::peak_bytes;
use panework::topology::{HalfEdge, HalfEdgeId, Labelled, Linked, Map, MapError, Splay, Variant};

const SIZES: [usize; 3] = [10_000, 100_000, 1_000_000];
const ROUNDS: usize = 5;

/// Each measurement repeats its operation for about this long.
const BUDGET_SECONDS: f64 = 0.1;

type Operation<I> = fn(&mut Map<I>, HalfEdgeId, HalfEdgeId) -> Result<(), MapError>;

/// A path, whose one window has all its half-edges in one pane; and those, in order.
fn path<I: Variant>(half_edges: usize) -> (Map<I>, Vec<HalfEdgeId>) {
    let edges = half_edges / 2;
    let rotation = |v: usize| (2 * v).saturating_sub(1)..(2 * v + 1).min(2 * edges);
    let map =
        Map::from_rotation_system(&(0..=edges).map(|v| rotation(v).collect()).collect::<Vec<_>>())
            .unwrap();
    let pane = map.half_edges().next().unwrap().pane().map(HalfEdge::id).collect();
    (map, pane)
}

/// Nanoseconds for `operation` at opposite corners, picked from the first `places` pairs.
fn time<I: Variant>(half_edges: usize, places: usize, operation: Operation<I>) -> f64 {
    let (map, pane) = path::<I>(half_edges);
    let state = RefCell::new((map, fastrand::Rng::with_seed(1)));
    let run = |repeats: usize| {
        let (map, random) = &mut *state.borrow_mut();
        let work = || {
            for _ in 0..repeats {
                let i = random.usize(..places.min(half_edges / 2));
                operation(map, pane[i], pane[i + half_edges / 2]).unwrap();
            }
        };
        seconds(work) / repeats as f64
    };
    let repeats = (BUDGET_SECONDS / run(20)) as usize + 1;
    medians(ROUNDS, [&|| run(repeats)])[0] * 1e9
}

fn report<I: Variant>(name: &str) {
    let operations: [(&str, f64, Operation<I>); 3] = [
        ("psplice", 2.0, |map, a, b| map.psplice(a, b).and(map.psplice(a, b))),
        ("wfind", 2.0, |map, a, b| black_box(map.wfind(a).and(map.wfind(b))).map(drop)),
        ("psplice, wsplit, wmerge, psplice", 4.0, |map, a, b| {
            map.psplice(a, b)?;
            map.wsplit(b)?;
            map.wmerge(a, b)?;
            map.psplice(a, b)
        }),
    ];
    let map = path::<I>(SIZES[2]).0;
    let bytes = peak_bytes(|| map.clone()) / (SIZES[2] / 2);
    for (label, count, operation) in operations {
        let [one, any] = [1, usize::MAX].map(|places| {
            let [small, medium, large] = SIZES.map(|size| time(size, places, operation) / count);
            format!("{small:.0}, {medium:.0}, {large:.0} | {:.1}", large / small)
        });
        println!("| {name} | {bytes} | {label} | {one} | {any} |");
    }
}

fn main() {
    println!("Nanoseconds for each operator, at 10⁴, 10⁵ and 10⁶ half-edges; median of {ROUNDS}\n");
    println!(
        "| Variant | bytes an edge | operators | at one place | growth | at random places | growth |\n|---|---|---|---|---|---|---|"
    );
    report::<Linked>("linked");
    report::<Labelled>("labelled");
    report::<Splay>("splay");
}
