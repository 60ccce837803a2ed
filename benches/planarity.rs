//! The static test against rustworkx-core, and the online embedder against a static test per edge.

mod common;

use common::{medians, seconds};
use panework::delaunay::Delaunay;
use panework::planarity::{Embedder, Graph, Insertion};
use panework::topology::Attribute;
use rustworkx_core::petgraph::graph::UnGraph;

/// A maximal planar graph in random order: the triangulation of random points in a triangle.
fn maximal(count: usize, random: &mut fastrand::Rng) -> Vec<[usize; 2]> {
    let inner = (3..count).map(|_| [random.f64(), random.f64()]);
    let delaunay =
        Delaunay::new([[-9.0, -9.0], [9.0, -9.0], [0.0, 9.0]].into_iter().chain(inner)).unwrap();
    let mut numbers = Attribute::default();
    delaunay
        .input_vertices()
        .iter()
        .enumerate()
        .for_each(|(number, &vertex)| numbers[vertex] = number);
    let mut edges: Vec<_> = delaunay
        .map()
        .edges()
        .map(|h| [numbers[h.vertex()], numbers[h.mnext().vertex()]])
        .collect();
    random.shuffle(&mut edges);
    edges
}

fn with_strays(count: usize, random: &mut fastrand::Rng) -> Vec<[usize; 2]> {
    let mut edges = maximal(count, random);
    edges.extend((0..edges.len() / 10).map(|_| [random.usize(..count), random.usize(..count)]));
    random.shuffle(&mut edges);
    edges
}

/// Whether each edge was accepted.
fn online(count: usize, edges: &[[usize; 2]]) -> Vec<bool> {
    let mut embedder = Embedder::with_vertices(count).unwrap();
    edges.iter().map(|&[a, b]| embedder.insert(a, b).unwrap() != Insertion::Rejected).collect()
}

fn main() {
    const VERTICES: usize = 1_000_000;
    const SAMPLE: usize = 100;
    let mut random = fastrand::Rng::with_seed(1);
    let edges = maximal(VERTICES, &mut random);
    let ours = Graph::new(VERTICES, edges.iter().copied()).unwrap();
    let theirs = UnGraph::<(), ()>::from_edges(edges.iter().map(|&[a, b]| (a as u32, b as u32)));
    let embed = || seconds(|| ours.embed().unwrap().unwrap());
    let [ours, theirs] =
        medians(3, [&embed, &|| seconds(|| assert!(rustworkx_core::planar::is_planar(&theirs)))]);
    println!("| | seconds | compared with | seconds | ratio |\n|---|---|---|---|---|");
    println!(
        "| test and embed, 1M vertices | {ours:.2} | rustworkx-core's test | {theirs:.2} | {:.1} times as fast |",
        theirs / ours
    );

    let [small, large] = [10_000, 100_000].map(|count| (count, with_strays(count, &mut random)));
    let time = |(count, edges): &(usize, Vec<[usize; 2]>)| seconds(|| online(*count, edges));
    let mean_of_ten = || (0..10).map(|_| time(&small)).sum::<f64>() / 10.0;
    let [fast, slow] = medians(9, [&mean_of_ten, &|| time(&large)]);
    let (accepted, (count, edges)) = (online(small.0, &small.1), small);
    let retest = |place: usize| {
        let earlier =
            edges[..place].iter().zip(&accepted).filter(|entry| *entry.1).map(|entry| *entry.0);
        let graph = Graph::new(count, earlier.chain([edges[place]])).unwrap();
        seconds(|| assert_eq!(graph.is_planar(), accepted[place]))
    };
    let baseline = (0..edges.len()).step_by(SAMPLE).map(retest).sum::<f64>() * SAMPLE as f64;
    println!(
        "| online, 10k vertices | {fast:.3} | our static test for each edge | {baseline:.1} | {:.0} times as fast |",
        baseline / fast
    );
    println!(
        "| online, 100k vertices | {slow:.3} | online, 10k vertices | {fast:.3} | {:.1} times as long |",
        slow / fast
    );
}
