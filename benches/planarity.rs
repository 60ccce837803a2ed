//! Embeddings and witnesses against Boyer's suite, and the online embedder against the static test.
//!
//! An argument picks one table: `boyer`, `online`, `refusals` or `removals`.

mod common;
#[path = "common/peer.rs"]
mod peer;

use std::io::Read;
use std::process::Command;

use common::{medians, seconds};
use fastrand::Rng;
use panework::delaunay::Delaunay;
use panework::planarity::{Embedder, Graph, Insertion};
use panework::topology::Attribute;

type Edges = Vec<[usize; 2]>;

/// The triangulation of random points in a triangle. Near points have near numbers, and edges go by their lesser ends.
fn maximal(count: usize) -> Edges {
    let mut random = Rng::with_seed(1);
    let inner = (3..count).map(|_| [random.f64(), random.f64()]);
    let delaunay =
        Delaunay::new([[-9.0, -9.0], [9.0, -9.0], [0.0, 9.0]].into_iter().chain(inner)).unwrap();
    let mut numbers = Attribute::default();
    for (number, vertex) in delaunay.map().vertices().enumerate() {
        numbers[vertex] = number;
    }
    let ends = delaunay.map().edges().map(|h| [numbers[h.vertex()], numbers[h.mnext().vertex()]]);
    let mut edges = Vec::from_iter(ends.map(|[a, b]| [a.min(b), a.max(b)]));
    edges.sort_unstable();
    edges
}

/// Row by row.
fn grid(width: usize, height: usize) -> Edges {
    let level = (0..width * height).filter(|v| (v + 1) % width != 0).map(|v| [v, v + 1]);
    let mut edges = Vec::from_iter(level.chain((0..width * (height - 1)).map(|v| [v, v + width])));
    edges.sort_unstable();
    edges
}

fn vertex_count(edges: &[[usize; 2]]) -> usize {
    edges.as_flattened().iter().max().map_or(0, |last| last + 1)
}

/// With its vertices and its edges in random order.
fn shuffled(edges: &[[usize; 2]]) -> Edges {
    let (mut random, mut names) = (Rng::with_seed(2), Vec::from_iter(0..vertex_count(edges)));
    random.shuffle(&mut names);
    let mut edges = Vec::from_iter(edges.iter().map(|ends| ends.map(|end| names[end])));
    random.shuffle(&mut edges);
    edges
}

fn peak_megabytes() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
    let kibibytes = line.and_then(|line| line.split_whitespace().next()?.parse().ok());
    kibibytes.unwrap_or(f64::NAN) * 1024.0 / 1e6
}

/// Does what `boyer.c` does, so that both start in a fresh process.
fn as_a_peer(wants_witness: bool) {
    let mut bytes = Vec::new();
    std::io::stdin().read_to_end(&mut bytes).unwrap();
    let pair = |bytes: &[[u8; 4]; 2]| bytes.map(|word| u32::from_ne_bytes(word) as usize);
    let mut pairs = bytes.as_chunks().0.as_chunks().0.iter().map(pair);
    let ([vertices, _], before, mut size) = (pairs.next().unwrap(), peak_megabytes(), 0);
    let time = seconds(|| {
        let graph = Graph::new(vertices, pairs).unwrap();
        let embedding = (!wants_witness).then(|| graph.embed().unwrap().unwrap());
        size = match &embedding {
            Some(embedding) => embedding.map().half_edge_count() / 2,
            None => graph.witness().unwrap().unwrap().edges().len(),
        };
        (graph, embedding)
    });
    println!("{size} {time} {}", peak_megabytes() - before);
}

fn boyer() {
    let Some(program) = peer::built("cc", "boyer.c", &["-lplanarity"]) else {
        return println!("Boyer's suite is left out: it needs libplanarity-dev.");
    };
    // The size of the result, the seconds and the megabytes: ours, and then theirs.
    let compare = |task: &str, edges: &Edges| {
        let header = [vertex_count(edges), edges.len()];
        let words = header.iter().chain(edges.as_flattened());
        let bytes = Vec::from_iter(words.flat_map(|&word| (word as u32).to_ne_bytes()));
        let run = |is_ours: bool, figure: usize| {
            let mut command = Command::new(if is_ours {
                std::env::current_exe().unwrap()
            } else {
                program.clone()
            });
            command.arg(task).env("RAYON_NUM_THREADS", "1");
            peer::answer(&mut command, &bytes)[figure].parse::<f64>().unwrap()
        };
        let times = medians(5, [&|| run(true, 1), &|| run(false, 1)]);
        [(true, times[0]), (false, times[1])].map(|(who, time)| (run(who, 0), time, run(who, 2)))
    };
    let both_orders = |(name, edges): (&str, Edges)| {
        let other = shuffled(&edges);
        [(name.to_owned(), edges), (format!("{name}, shuffled"), other)]
    };
    const SIDE: usize = 707;
    const COUNT: usize = 500_000;

    println!(
        "| Embedding | seconds | Boyer's | times as fast | MB | Boyer's |\n|---|---|---|---|---|---|"
    );
    let planar = [("grid", grid(SIDE, SIDE)), ("maximal", maximal(COUNT))];
    for (name, edges) in planar.clone().into_iter().flat_map(both_orders) {
        let [(size, ours, bytes), (their_size, theirs, their_bytes)] =
            compare("as-embedder", &edges);
        assert_eq!(size, their_size);
        println!(
            "| {name} | {ours:.3} | {theirs:.3} | {:.2} | {bytes:.0} | {their_bytes:.0} |",
            theirs / ours
        );
    }

    println!(
        "\n| Witness | seconds | Boyer's | times as long | edges | Boyer's |\n|---|---|---|---|---|---|"
    );
    let [(_, mut grid), (_, mut maximal)] = planar;
    let torus =
        (0..SIDE).flat_map(|k| [[k, k + SIDE * (SIDE - 1)], [k * SIDE, k * SIDE + SIDE - 1]]);
    let torus = Vec::from_iter(grid.iter().copied().chain(torus));
    grid.push([200 * SIDE + 200, 500 * SIDE + 500]);
    // Boyer's suite has no room for more edges than a planar graph has.
    maximal[0] = [COUNT / 3, 2 * COUNT / 3];
    let moebius =
        (0..COUNT).map(|v| [v, (v + 1) % COUNT]).chain((0..COUNT / 2).map(|v| [v, v + COUNT / 2]));
    let others = [
        ("grid with a stray edge", grid),
        ("maximal with a stray edge", maximal),
        ("grid on a torus", torus),
        ("Möbius ladder", moebius.collect()),
    ];
    for (name, edges) in others.into_iter().flat_map(both_orders) {
        let [(size, ours, _), (their_size, theirs, _)] = compare("as-witness", &edges);
        println!(
            "| {name} | {ours:.3} | {theirs:.3} | {:.2} | {size} | {their_size} |",
            ours / theirs
        );
    }
}

/// Whether each edge was accepted.
fn offered(embedder: &mut Embedder, edges: &[[usize; 2]]) -> Vec<bool> {
    edges.iter().map(|&[a, b]| embedder.insert(a, b).unwrap() != Insertion::Rejected).collect()
}

fn offered_anew(edges: &[[usize; 2]]) -> Vec<bool> {
    offered(&mut Embedder::with_vertices(vertex_count(edges)).unwrap(), edges)
}

/// The seconds for a stream of edges at 10k vertices, and at 100k.
fn growth(stream: impl Fn(usize) -> Edges) -> [f64; 2] {
    let [small, large] = [10_000, 100_000].map(stream);
    let mean_of_ten = || (0..10).map(|_| seconds(|| offered_anew(&small))).sum::<f64>() / 10.0;
    medians(5, [&mean_of_ten, &|| seconds(|| offered_anew(&large))])
}

fn with_strays(count: usize) -> Edges {
    let (mut edges, mut random) = (maximal(count), Rng::with_seed(3));
    edges.extend((0..edges.len() / 10).map(|_| [random.usize(..count), random.usize(..count)]));
    shuffled(&edges)
}

fn online() {
    const SAMPLE: usize = 100;
    let edges = with_strays(10_000);
    let (accepted, time) =
        (offered_anew(&edges), medians(9, [&|| seconds(|| offered_anew(&edges))])[0]);
    let retest = |place: usize| {
        let earlier = edges[..place].iter().zip(&accepted).filter(|it| *it.1).map(|it| *it.0);
        let graph = Graph::new(10_000, earlier.chain([edges[place]])).unwrap();
        seconds(|| assert_eq!(graph.is_planar(), accepted[place]))
    };
    let baseline = (0..edges.len()).step_by(SAMPLE).map(retest).sum::<f64>() * SAMPLE as f64;
    println!(
        "| 10k vertices | online, seconds | a static test for each edge | times as fast |\n|---|---|---|---|"
    );
    println!("| maximal, with strays | {time:.3} | {baseline:.1} | {:.0} |", baseline / time);
}

/// Something that hangs on pole 0 of an octahedron, and whose vertices then ask in vain for the opposite pole.
fn behind_a_wall(hanging: Edges, ties: &[[usize; 2]], is_shuffled: bool) -> Edges {
    let octahedron = (0..6).flat_map(|a| (0..a).map(move |b| [a, b])).filter(|[a, b]| a - b != 3);
    let mut askers = Vec::from_iter(6..6 + vertex_count(&hanging));
    if is_shuffled {
        Rng::with_seed(4).shuffle(&mut askers);
    }
    let hanging = hanging.into_iter().map(|ends| ends.map(|end| end + 6));
    let asked = askers.into_iter().map(|vertex| [3, vertex]);
    octahedron.chain(ties.iter().copied()).chain(hanging).chain(asked).collect()
}

fn tail(count: usize, is_shuffled: bool) -> Edges {
    behind_a_wall(grid(1, count), &[[0, 6]], is_shuffled)
}

fn ladder(count: usize, is_shuffled: bool) -> Edges {
    behind_a_wall(grid(2, count / 2), &[[0, 6], [1, 7]], is_shuffled)
}

/// A wheel inside a second ring, each vertex of which asks in vain for the hub.
fn walled_hub(count: usize) -> Edges {
    let rim = count / 2;
    let spokes = (1..=rim).map(|v| [0, v]);
    let rings = [1, rim + 1]
        .into_iter()
        .flat_map(|first| (0..rim).map(move |i| [first + i, first + (i + 1) % rim]));
    let rungs = (1..=rim).map(|v| [v, v + rim]);
    spokes.chain(rings).chain(rungs).chain((1..=rim).map(|v| [0, v + rim])).collect()
}

fn refusals() {
    println!("| Online, seconds | 10k vertices | 100k | times as long |\n|---|---|---|---|");
    let streams = [
        ("maximal, with strays", with_strays as fn(usize) -> Edges),
        ("refusals along a tail", |count| tail(count, false)),
        ("the same in random order", |count| tail(count, true)),
        ("refusals along a ladder", |count| ladder(count, false)),
        ("the same in random order", |count| ladder(count, true)),
        ("refusals at a walled-in hub", walled_hub),
    ];
    for (name, stream) in streams {
        let [small, large] = growth(stream);
        println!("| {name} | {small:.4} | {large:.3} | {:.1} |", large / small);
    }
}

fn removals() {
    const COUNT: usize = 100_000;
    println!(
        "| Removing an edge, 100k vertices | mean, ms | worst | static embedding | worst over that |\n|---|---|---|---|---|"
    );
    let wheel = (1..COUNT).flat_map(|v| [[v, v % (COUNT - 1) + 1], [0, v]]);
    let graphs = [
        ("maximal", maximal(COUNT)),
        ("grid", grid(316, 316)),
        ("ladder", grid(2, COUNT / 2)),
        ("wheel", wheel.collect()),
    ];
    for (name, edges) in graphs {
        let graph = Graph::new(vertex_count(&edges), edges.iter().copied()).unwrap();
        let mut embedder = Embedder::with_vertices(graph.vertex_count()).unwrap();
        offered(&mut embedder, &edges);
        let mut times = Vec::new();
        // Each is put back, so all are taken from the whole graph.
        for edge in (0..edges.len()).step_by(edges.len() / 50 + 1) {
            times.push(1e3 * seconds(|| embedder.remove(edge).unwrap()));
            offered(&mut embedder, &edges[edge..=edge]);
        }
        let mean = times.iter().sum::<f64>() / times.len() as f64;
        let worst = times.into_iter().fold(0.0, f64::max);
        let whole = 1e3 * medians(5, [&|| seconds(|| graph.embed())])[0];
        println!("| {name} | {mean:.3} | {worst:.3} | {whole:.1} | {:.4} |", worst / whole);
    }
}

fn main() {
    let wanted = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    if let Some(task @ ("as-embedder" | "as-witness")) = wanted.as_deref() {
        return as_a_peer(task == "as-witness");
    }
    let tables = [
        ("boyer", boyer as fn()),
        ("online", online),
        ("refusals", refusals),
        ("removals", removals),
    ];
    for (name, table) in tables {
        if wanted.as_ref().is_none_or(|wanted| wanted == name) {
            table();
            println!();
        }
    }
}
