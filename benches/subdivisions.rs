//! Edits and constraints against spade, the growth of arrangements, and clipping to a coastline.

mod common;

use std::f64::consts::TAU;
use std::hint::black_box;

use common::{medians, seconds};
use panework::delaunay::{Constrained, Delaunay};
use panework::geometry::{Bounds, Shape};
use panework::subdivision::Arrangement;
use panework::voronoi::{Region, Voronoi};
use spade::{HierarchyHintGenerator, Point2, Triangulation};

/// Spade with its hierarchy. Its default walks from the last point used, which is far slower here.
type Spade = spade::DelaunayTriangulation<Point2<f64>, (), (), (), HierarchyHintGenerator<f64>>;

const POINTS: usize = 1_000_000;
const EDITS: usize = 200_000;
const ROUNDS: usize = 5;

fn uniform(count: usize, seed: u64) -> Vec<[f64; 2]> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..count).map(|_| [random.f64(), random.f64()]).collect()
}

fn row(name: &str, [ours, theirs]: [f64; 2]) {
    println!("| {name} | {ours:.3} | {theirs:.3} | {:.2} |", ours / theirs);
}

/// The optimizer cannot tell that the results go unused.
fn for_all<T: Copy, R>(items: &[T], mut work: impl FnMut(T) -> R) {
    for &item in items {
        black_box(work(item));
    }
}

fn edits() {
    let (points, others) = (uniform(POINTS, 1), uniform(EDITS, 2));
    let ours = Delaunay::new(points.iter().copied()).unwrap();
    let theirs = Spade::bulk_load(points.iter().map(|&p| p.into()).collect()).unwrap();
    ours.locate(others[0]).unwrap();
    let on_ours = |work: &dyn Fn(&mut Delaunay)| {
        let mut copy = ours.clone();
        seconds(|| work(&mut copy))
    };
    let on_theirs = |work: &dyn Fn(&mut Spade)| {
        let mut copy = theirs.clone();
        seconds(|| work(&mut copy))
    };
    let compare = |name, a: &dyn Fn(&mut Delaunay), b: &dyn Fn(&mut Spade)| {
        row(name, medians(ROUNDS, [&|| on_ours(a), &|| on_theirs(b)]));
    };
    compare("locate 200k among 1M", &|mesh| for_all(&others, |p| mesh.locate(p)), &|mesh| {
        for_all(&others, |p| mesh.locate(p.into()))
    });
    compare(
        "insert 200k into 1M",
        &|mesh| for_all(&others, |p| mesh.insert(p).unwrap()),
        &|mesh| for_all(&others, |p| mesh.insert(p.into()).unwrap()),
    );
    // Spade moves its last vertex into a freed slot. Doing that to our list picks the same points.
    let (mut random, mut vertices) = (fastrand::Rng::with_seed(7), ours.input_vertices().to_vec());
    let picks: Vec<usize> = (0..EDITS).map(|done| random.usize(..POINTS - done)).collect();
    let doomed: Vec<_> = picks.iter().map(|&i| vertices.swap_remove(i)).collect();
    compare(
        "remove 200k of 1M",
        &|mesh| for_all(&doomed, |vertex| mesh.remove(vertex).unwrap()),
        &|mesh| for_all(&picks, |i| mesh.remove(spade::handles::FixedVertexHandle::from_index(i))),
    );
    let grow_ours = || {
        let mut mesh = <Delaunay>::default();
        seconds(|| for_all(&points, |p| mesh.insert(p).unwrap()))
    };
    let grow_theirs = || {
        let mut mesh = Spade::new();
        seconds(|| for_all(&points, |p| mesh.insert(p.into()).unwrap()))
    };
    row("insert 1M into nothing", medians(3, [&grow_ours, &grow_theirs]));
}

/// A jagged polygon in each cell of a grid.
fn islands(count: usize, corners: usize) -> Vec<Vec<[f64; 2]>> {
    let (mut random, side) = (fastrand::Rng::with_seed(3), count.isqrt() + 1);
    let mut corner = |island: usize, i: usize| {
        let (radius, (sin, cos)) =
            (0.1 + 0.39 * random.f64(), (TAU * i as f64 / corners as f64).sin_cos());
        [(island % side) as f64 + radius * cos, (island / side) as f64 + radius * sin]
    };
    (0..count).map(|island| (0..corners).map(|i| corner(island, i)).collect()).collect()
}

fn constrained() {
    const CORNERS: usize = 20;
    let points = islands(POINTS / CORNERS, CORNERS).concat();
    let segments: Vec<_> = (0..POINTS).map(|i| [i, i - i % CORNERS + (i + 1) % CORNERS]).collect();
    let ours = || {
        seconds(|| {
            Constrained::from_indexed(points.iter().copied(), segments.iter().copied()).unwrap()
        })
    };
    let theirs = || {
        let input = (points.iter().map(|&p| p.into()).collect(), segments.clone());
        seconds(|| {
            spade::ConstrainedDelaunayTriangulation::<Point2<f64>>::bulk_load_cdt(input.0, input.1)
                .unwrap()
        })
    };
    row("load 1M points and 1M constraints", medians(ROUNDS, [&ours, &theirs]));
}

fn arrangements() {
    let segments = |count: usize| {
        let length = 2.0 / (count as f64).sqrt();
        let ends = uniform(count, 4).into_iter().zip(uniform(count, 5));
        ends.map(|(p, d)| Shape::line([p, [0, 1].map(|k| p[k] + (d[k] - 0.5) * length)])).collect()
    };
    let lake = |count: usize| {
        let shore = Shape::polygon([[-9.0, -9.0], [1e4, -9.0], [-9.0, 1e4]]);
        islands(count, 6).into_iter().map(Shape::polygon).chain([shore]).collect()
    };
    let rings = |count: usize| {
        let ring = |radius: usize| {
            (0..6).map(move |i| <[f64; 2]>::from(f64::from(i).sin_cos()).map(|c| c * radius as f64))
        };
        (1..=count).map(|radius| Shape::polygon(ring(radius))).collect()
    };
    let grow = |name, count: usize, shapes: &dyn Fn(usize) -> Vec<Shape>| {
        let [large, small] = [shapes(10 * count), shapes(count)];
        let time = |shapes| seconds(|| Arrangement::new(shapes).unwrap());
        row(name, medians(ROUNDS, [&|| time(&large), &|| time(&small)]));
    };
    grow("1M and 100k short segments", 100_000, &segments);
    grow("100k and 10k islands in one window", 10_000, &lake);
    grow("100k and 10k concentric rings", 10_000, &rings);
}

fn clipping() {
    let delaunay = Delaunay::new(uniform(100_000, 6)).unwrap();
    let coast = [Shape::polygon((0..10_000).map(|i| {
        let angle = TAU * f64::from(i) / 1e4;
        let radius = 0.38
            + (1..11)
                .map(|k| (f64::from(1 << k) * angle + f64::from(k)).sin() / f64::from(25 * k))
                .sum::<f64>();
        [0.5 + radius * angle.cos(), 0.5 + radius * angle.sin()]
    }))];
    let voronoi = Voronoi::new(&delaunay);
    let to_coast = || seconds(|| voronoi.clip_to(&Region::new(&coast).unwrap()).unwrap());
    let to_box = || seconds(|| voronoi.clip(Bounds::new([0.0, 0.0], [1.0, 1.0]).unwrap()).unwrap());
    row("100k cells, a coast of 10k vertices", medians(3 * ROUNDS, [&to_coast, &to_box]));
}

fn main() {
    rayon::ThreadPoolBuilder::new().num_threads(1).build_global().unwrap();
    println!("Seconds on one thread\n\n| | Panework | spade | ratio |\n|---|---|---|---|");
    edits();
    constrained();
    println!("\n| Arrangement | large | small | growth |\n|---|---|---|---|");
    arrangements();
    println!("\n| Clipping | to the coast | to a box | ratio |\n|---|---|---|---|");
    clipping();
}
