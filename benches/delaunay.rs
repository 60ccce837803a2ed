//! Bulk Delaunay and Voronoi diagrams, against spade, delaunator, CGAL and voronoice.
//!
//! An argument picks one table: `peers`, `cliffs`, `small`, `voronoi` or `weights`.

#[path = "common/cgal.rs"]
mod cgal;
mod common;

use std::f64::consts::TAU;
use std::sync::LazyLock;

use common::{medians, seconds};
use fastrand::Rng;
use panework::delaunay::{Delaunay, Regular};
use panework::geometry::Bounds;
use panework::voronoi::Voronoi;
use rayon::{ThreadPool, ThreadPoolBuilder};
use spade::Triangulation;

const MILLION: usize = 1_000_000;
const ROUNDS: usize = 7;

type Points = Vec<[f64; 2]>;

static POOLS: LazyLock<[ThreadPool; 2]> =
    LazyLock::new(|| [1, 2].map(|n| ThreadPoolBuilder::new().num_threads(n).build().unwrap()));

fn shuffled(count: usize, mut point: impl FnMut(usize, &mut Rng) -> [f64; 2]) -> Points {
    let mut random = Rng::with_seed(1);
    let mut points: Points = (0..count).map(|i| point(i, &mut random)).collect();
    random.shuffle(&mut points);
    points
}

fn uniform(count: usize) -> Points {
    shuffled(count, |_, random| [random.f64(), random.f64()])
}

/// Each cluster is normal, with a deviation of a thousandth of the square.
fn clusters() -> Points {
    let centres = uniform(200);
    shuffled(MILLION, |i, random| {
        let radius = 1e-3 * (-2.0 * (1.0 - random.f64()).ln()).sqrt();
        let ([x, y], (sin, cos)) = (centres[i % centres.len()], (TAU * random.f64()).sin_cos());
        [x + radius * cos, y + radius * sin]
    })
}

fn grid(step: f64) -> Points {
    shuffled(MILLION, |i, _| [i / 1000, i % 1000].map(|k| k as f64 * step))
}

fn triangulate(points: &[[f64; 2]]) -> Delaunay {
    Delaunay::new(points.iter().copied()).unwrap()
}

fn ours(points: &[[f64; 2]], threads: usize) -> f64 {
    POOLS[threads - 1].install(|| seconds(|| triangulate(points)))
}

fn for_delaunator(points: &[[f64; 2]]) -> Vec<delaunator::Point> {
    points.iter().map(|&[x, y]| delaunator::Point { x, y }).collect()
}

fn peers() {
    cgal::prepare();
    println!(
        "| 1M points | spade | delaunator | CGAL | one thread | two threads | times as fast as the fastest peer |"
    );
    println!("|---|---|---|---|---|---|---|");
    for (name, points) in [
        ("uniform", uniform(MILLION)),
        ("200 tight clusters", clusters()),
        ("square grid", grid(1.0)),
    ] {
        let (triangles, converted) =
            (triangulate(&points).triangle_count(), for_delaunator(&points));
        let spade = || {
            let input: Vec<spade::Point2<f64>> = points.iter().map(|&p| p.into()).collect();
            let load =
                || spade::DelaunayTriangulation::<spade::Point2<f64>>::bulk_load(input).unwrap();
            seconds(|| {
                let mesh = load();
                assert_eq!(mesh.num_inner_faces(), triangles);
                mesh
            })
        };
        let delaunator = || seconds(|| delaunator::triangulate(&converted));
        let [a, b, c, one, two] = medians(
            ROUNDS,
            [
                &spade,
                &delaunator,
                &|| cgal::seconds("plane", &points, triangles),
                &|| ours(&points, 1),
                &|| ours(&points, 2),
            ],
        );
        let [first, second] = [one, two].map(|time| a.min(b).min(c) / time);
        println!(
            "| {name} | {a:.3} | {b:.3} | {c:.3} | {one:.3} | {two:.3} | {first:.2}, {second:.2} |"
        );
    }
}

fn cliffs() {
    let (plain, few) = (uniform(MILLION), uniform(1000));
    let mut sorted = plain.clone();
    sorted.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let line = |slope: f64| {
        shuffled(
            MILLION,
            move |i, _| if i == 0 { [5e5, -1e3] } else { [i as f64, slope * i as f64] },
        )
    };
    println!("| Time over that of 1M uniform points | one thread | two threads |\n|---|---|---|");
    for (name, points) in [
        ("on a circle", shuffled(MILLION, |i, _| (TAU * i as f64 / 1e6).sin_cos().into())),
        ("on a level line, but for one", line(0.0)),
        ("on a slanting line, but for one", line(2.0)),
        ("on a line up to rounding, but for one", line(0.3)),
        ("on a parabola", plain.iter().map(|p| 2.0 * p[0] - 1.0).map(|x| [x, x * x]).collect()),
        ("sorted", sorted),
        ("1,000 points, repeated", shuffled(MILLION, |i, _| few[i % few.len()])),
        ("on a grid of tenths", grid(0.1)),
        ("10M uniform", uniform(10 * MILLION)),
    ] {
        let [one, two] = [1, 2].map(|threads| {
            // Both sides take about as long, so slow spells of the machine fall on them alike.
            let runs = points.len() / MILLION;
            let base = || (0..runs).map(|_| ours(&plain, threads)).sum::<f64>() / runs as f64;
            let [time, base] = medians(5, [&|| ours(&points, threads), &base]);
            time / base
        });
        println!("| {name} | {one:.2} | {two:.2} |");
    }
}

/// Every set is different, or the processor would learn the branches by heart.
fn small() {
    let points = uniform(200_000);
    let converted = for_delaunator(&points);
    println!("| Microseconds | delaunator | Panework | times as fast |\n|---|---|---|---|");
    for size in [100, 1000] {
        let theirs = || {
            seconds(|| {
                converted.chunks(size).map(|set| delaunator::triangulate(set).len()).sum::<usize>()
            })
        };
        let ours = || {
            seconds(|| {
                points.chunks(size).map(|set| triangulate(set).triangle_count()).sum::<usize>()
            })
        };
        let [theirs, ours] =
            medians(ROUNDS, [&theirs, &ours]).map(|time| 1e6 * time / (points.len() / size) as f64);
        println!("| {size} points | {theirs:.1} | {ours:.1} | {:.2} |", theirs / ours);
    }
}

fn voronoi() {
    let bounds = Bounds::new([0.0, 0.0], [1.0, 1.0]).unwrap();
    println!(
        "| Cells of 1M sites in a box | voronoice | one thread | two threads | times as fast | times the triangulation |"
    );
    println!("|---|---|---|---|---|---|");
    for (name, points) in [("uniform", uniform(MILLION)), ("grid of thousandths", grid(0.001))] {
        let theirs = || {
            let sites = points.iter().map(|&[x, y]| voronoice::Point { x, y }).collect();
            let frame = voronoice::BoundingBox::new(voronoice::Point { x: 0.5, y: 0.5 }, 1.0, 1.0);
            let builder =
                voronoice::VoronoiBuilder::default().set_sites(sites).set_bounding_box(frame);
            seconds(|| builder.build().unwrap())
        };
        let cells = || Voronoi::new(&triangulate(&points)).clip(bounds).unwrap();
        let with_cells = |threads: usize| POOLS[threads - 1].install(|| seconds(cells));
        let [theirs, one, two, bare_one, bare_two] = medians(
            ROUNDS,
            [&theirs, &|| with_cells(1), &|| with_cells(2), &|| ours(&points, 1), &|| {
                ours(&points, 2)
            }],
        );
        println!(
            "| {name} | {theirs:.3} | {one:.3} | {two:.3} | {:.2}, {:.2} | {:.2}, {:.2} |",
            theirs / one,
            theirs / two,
            one / bare_one,
            two / bare_two
        );
    }
}

fn weights() {
    println!(
        "| 1M sites, one thread | plain | weighted | times as long | hidden |\n|---|---|---|---|---|"
    );
    // Neighbours are about a thousandth apart.
    for (name, points, radius) in [
        ("uniform, slight weights", uniform(MILLION), 1e-4),
        ("uniform, radii like their distances", uniform(MILLION), 1e-3),
        ("grid of thousandths, slight weights", grid(0.001), 1e-4),
    ] {
        let mut random = fastrand::Rng::with_seed(3);
        let sites = Vec::from_iter(points.iter().map(|&it| (it, (radius * random.f64()).powi(2))));
        let build = || Regular::new(sites.iter().copied()).unwrap();
        let [plain, weighted] = POOLS[0]
            .install(|| medians(5, [&|| seconds(|| triangulate(&points)), &|| seconds(build)]));
        let hidden = 100 * (MILLION - build().map().vertex_count()) / MILLION;
        println!("| {name} | {plain:.3} | {weighted:.3} | {:.2} | {hidden}% |", weighted / plain);
    }
}

fn main() {
    let wanted = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    for (name, table) in [
        ("peers", peers as fn()),
        ("cliffs", cliffs),
        ("small", small),
        ("voronoi", voronoi),
        ("weights", weights),
    ] {
        if wanted.as_ref().is_none_or(|wanted| wanted == name) {
            table();
            println!();
        }
    }
}
