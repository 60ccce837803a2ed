//! The sphere against CGAL, and the torus and the L1 metric against the plane, on one thread.
//!
//! An argument picks one table: `sphere`, `torus` or `metric`.

#[path = "common/cgal.rs"]
mod cgal;
mod common;

use std::f64::consts::TAU;

use common::{medians, seconds};
use fastrand::Rng;
use panework::delaunay::{Delaunay, Periodic, Rectilinear, Spherical};
use panework::geometry::{Bounds, Metric, Shape, Wrap};
use panework::voronoi::{Region, Voronoi};

const MILLION: usize = 1_000_000;
const ROUNDS: usize = 5;

type Points = Vec<[f64; 2]>;

fn shuffled(count: usize, point: impl Fn(f64, &mut Rng) -> [f64; 2]) -> Points {
    let mut random = Rng::with_seed(1);
    let mut points: Points = (0..count).map(|i| point(i as f64, &mut random)).collect();
    random.shuffle(&mut points);
    points
}

/// In the unit square.
fn patterns() -> [(&'static str, Points); 3] {
    let on_circle = |turns: f64| <[f64; 2]>::from((TAU * turns).sin_cos()).map(|c| 0.5 + 0.4 * c);
    [
        ("uniform", shuffled(MILLION, |_, random| [random.f64(), random.f64()])),
        ("grid of thousandths", shuffled(MILLION, |i, _| [i % 1e3 / 1e3, (i / 1e3).floor() / 1e3])),
        ("circle", shuffled(MILLION, |i, _| on_circle(i / 1e6))),
    ]
}

fn unit_square() -> Bounds {
    Bounds::new([0.0, 0.0], [1.0, 1.0]).unwrap()
}

fn sphere() {
    cgal::prepare();
    println!("| 1M sites on the sphere | CGAL | Panework | times as fast | with cells |");
    println!("|---|---|---|---|---|");
    let evenly = |_, random: &mut Rng| {
        [360.0 * random.f64() - 180.0, (2.0 * random.f64() - 1.0).asin().to_degrees()]
    };
    let grid = |i: f64, _: &mut Rng| [i % 1440.0 / 4.0, (i / 1440.0).floor() / 4.0 - 86.875];
    for (name, points) in [
        ("uniform", shuffled(MILLION, evenly)),
        ("grid of quarter degrees", shuffled(MILLION, grid)),
    ] {
        let build = || Spherical::new(&points).unwrap();
        let triangles = build().triangle_count();
        let [peer, ours, cells] = medians(
            ROUNDS,
            [&|| cgal::seconds("sphere", &points, triangles), &|| seconds(build), &|| {
                seconds(|| build().cells().unwrap())
            }],
        );
        println!("| {name} | {peer:.3} | {ours:.3} | {:.2} | {cells:.3} |", peer / ours);
    }
}

fn torus() {
    cgal::prepare();
    println!("| 1M sites on the torus | plane | torus | times the plane's | with cells | CGAL |");
    println!("|---|---|---|---|---|---|");
    for (name, points) in patterns() {
        let build = || Periodic::new(&points, unit_square(), Wrap::Both).unwrap();
        let [plane, torus, cells] = medians(
            ROUNDS,
            [&|| seconds(|| Delaunay::new(&points).unwrap()), &|| seconds(build), &|| {
                seconds(|| build().cells().unwrap())
            }],
        );
        // CGAL's time grows nearly as the square there: 4,000 sites take it seconds.
        let peer = match name {
            "circle" => String::new(),
            _ => format!("{:.3}", cgal::seconds("torus", &points, 2 * MILLION)),
        };
        println!(
            "| {name} | {plane:.3} | {torus:.3} | {:.2} | {cells:.3} | {peer} |",
            torus / plane
        );
    }
}

fn metric() {
    println!("| Cells of 1M sites | Euclidean | L1 | L∞ | times the Euclidean |");
    println!("|---|---|---|---|---|");
    let row = |name: &str, points: &Points, region: &Region| {
        let cells = |metric| Rectilinear::new(points, metric).unwrap().clip_to(region).unwrap();
        let [round, l1, linf] = medians(
            ROUNDS,
            [
                &|| seconds(|| Voronoi::new(&Delaunay::new(points).unwrap()).clip_to(region)),
                &|| seconds(|| cells(Metric::L1)),
                &|| seconds(|| cells(Metric::LInfinity)),
            ],
        );
        let [first, second] = [l1 / round, linf / round];
        println!("| {name} | {round:.3} | {l1:.3} | {linf:.3} | {first:.2}, {second:.2} |");
    };
    let patterns = patterns();
    for (name, points) in &patterns {
        row(name, points, &Region::of_box(unit_square()).unwrap());
    }
    let triangle = Region::new(&[Shape::polygon([[0.0, 0.1], [1.0, 0.0], [0.6, 1.0]])]).unwrap();
    row("uniform, in a triangle", &patterns[0].1, &triangle);
}

fn main() {
    rayon::ThreadPoolBuilder::new().num_threads(1).build_global().unwrap();
    let wanted = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    for (name, table) in [("sphere", sphere as fn()), ("torus", torus), ("metric", metric)] {
        if wanted.as_ref().is_none_or(|wanted| wanted == name) {
            table();
            println!();
        }
    }
}
