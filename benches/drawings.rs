//! How long a layout takes, and how easy it is to read.

use std::time::Instant;

use fastrand::Rng;
use panework::delaunay::Delaunay;
use panework::planarity::{Graph, Layout};

type Edges = Vec<[usize; 2]>;

/// Makes a graph of about so many vertices.
type Kind = fn(usize, &mut Rng) -> Edges;

fn grid(columns: usize, rows: usize) -> Edges {
    let level = (0..columns * rows).filter(|it| it % columns > 0).map(|it| [it - 1, it]);
    level.chain((columns..columns * rows).map(|it| [it - columns, it])).collect()
}

fn tree(count: usize, random: &mut Rng) -> Edges {
    (1..count).map(|it| [random.usize(..it), it]).collect()
}

/// Squares, each hung on an earlier vertex.
fn cactus(count: usize, random: &mut Rng) -> Edges {
    let square = |first: usize| {
        let root = random.usize(..first);
        [[root, first], [first, first + 1], [first + 1, first + 2], [first + 2, root]]
    };
    (1..count - 2).step_by(3).flat_map(square).collect()
}

fn delaunay(count: usize, random: &mut Rng) -> Edges {
    let delaunay = Delaunay::new((0..count).map(|_| [random.f64(), random.f64()])).unwrap();
    delaunay.map().edges().map(|h| [h, h.mnext()].map(|end| end.vertex().index())).collect()
}

fn nested_triangles(count: usize, _: &mut Rng) -> Edges {
    let closing = (0..count / 3).map(|ring| [3 * ring, 3 * ring + 2]);
    grid(3, count / 3).into_iter().chain(closing).collect()
}

fn least_angle(layout: &Layout) -> f64 {
    let (points, mut least) = (layout.points(), f64::INFINITY);
    for h in layout.embedding().map().half_edges().filter(|&h| h.onext() != h) {
        let here = points[h.vertex().index()];
        let [one, next] = [h, h.onext()].map(|it| points[it.mnext().vertex().index()] - here);
        least = least.min(one.angle(&next));
    }
    least.to_degrees()
}

fn main() {
    let kinds: [(&str, Kind); 6] = [
        ("ladder", |count, _| grid(count / 2, 2)),
        ("grid", |count, _| grid(count.isqrt(), count.isqrt())),
        ("random tree", tree),
        ("cactus", cactus),
        ("Delaunay", delaunay),
        ("nested triangles", nested_triangles),
    ];
    println!("| | vertices | seconds | least angle | longest edge to shortest |");
    println!("|---|---|---|---|---|");
    for (name, make) in kinds {
        for count in [400, 4000, 40_000] {
            let mut random = Rng::with_seed(1);
            let mut edges = make(count, &mut random);
            random.shuffle(&mut edges);
            let count = edges.as_flattened().iter().max().unwrap() + 1;
            let graph = Graph::new(count, edges).unwrap();

            let start = Instant::now();
            let layout = graph.layout().unwrap().unwrap();
            let seconds = start.elapsed().as_secs_f64();

            let length = |[a, b]: [usize; 2]| (layout.points()[a] - layout.points()[b]).norm();
            let longest = graph.edges().map(length).fold(0.0, f64::max);
            let ratio = longest / graph.edges().map(length).fold(f64::INFINITY, f64::min);
            let angle = least_angle(&layout);
            println!("| {name} | {count} | {seconds:.2} | {angle:.1}° | {ratio:.1} |");
        }
    }
}
