//! Refinement against Triangle, and natural neighbours against spade, on one thread.

mod common;
#[path = "common/python.rs"]
mod python;

use std::cell::Cell;
use std::f64::consts::TAU;

use common::{medians, seconds};
use panework::delaunay::{Constrained, Quality};
use panework::geometry::{Point, Shape};
use panework::terrain::{Method, Terrain};
use serde_json::json;
use spade::{DelaunayTriangulation, HasPosition, HierarchyHintGenerator, Point2, Triangulation};

const ROUNDS: usize = 7;

/// Rings that do not meet, and points within them.
struct Drawing {
    rings: Vec<Vec<Point>>,
    points: Vec<Point>,
}

fn uniform(count: usize, seed: u64) -> Vec<Point> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..count).map(|_| Point::new(random.f64(), random.f64())).collect()
}

fn square(points: Vec<Point>) -> Drawing {
    let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(Point::from);
    Drawing { rings: vec![corners.into()], points }
}

/// 25 islands with rough coasts and unevenly long sides, in a square of side 5.
fn islands(corners: usize) -> Drawing {
    let mut random = fastrand::Rng::with_seed(1);
    let island = |number: u8| {
        let phases: Vec<f64> = (0..corners / 2).map(|_| TAU * random.f64()).collect();
        let corner = |place: usize| {
            let turn = TAU * (place as f64 + 0.9 * random.f64()) / corners as f64;
            let waves = (2..)
                .map(f64::from)
                .zip(&phases)
                .map(|(k, phase)| (k * turn + phase).sin() / k.powf(1.3));
            let radius = 0.3 + 0.15 * waves.sum::<f64>().tanh();
            Point::new(
                f64::from(number % 5) + radius * turn.cos(),
                f64::from(number / 5) + radius * turn.sin(),
            )
        };
        (0..corners).map(corner).collect()
    };
    Drawing { rings: (0..25).map(island).collect(), points: Vec::new() }
}

impl Drawing {
    fn for_triangle(&self) -> serde_json::Value {
        let (mut vertices, mut segments) = (Vec::new(), Vec::new());
        for ring in &self.rings {
            let start = vertices.len();
            segments.extend((0..ring.len()).map(|i| [start + i, start + (i + 1) % ring.len()]));
            vertices.extend(ring.iter().map(|p| [p.x, p.y]));
        }
        vertices.extend(self.points.iter().map(|p| [p.x, p.y]));
        json!({"vertices": vertices, "segments": segments})
    }
}

/// Each is timed from the drawing to a list of triangles, as the best of some runs.
fn refinement(name: &str, drawing: &Drawing, degrees: f64, max_area: Option<f64>, runs: usize) {
    let rings = drawing.rings.iter().map(Shape::polygon);
    let shapes: Vec<Shape> = rings.chain(drawing.points.iter().map(Shape::point)).collect();
    let (mut quality, mut switches) =
        (Quality::default().with_min_angle(degrees).unwrap(), format!("pq{degrees}"));
    if let Some(area) = max_area {
        quality = quality.with_max_area(area).unwrap();
        switches += &format!("a{area}");
    }
    let (own_count, peer_count, input) =
        (Cell::new(0), Cell::new(f64::NAN), drawing.for_triangle());
    let once = || {
        let mut mesh = Constrained::new(&shapes).unwrap();
        mesh.keep_polygons();
        assert!(mesh.refine(quality).unwrap());
        let kept = mesh.map().windows().filter(|&window| mesh.is_kept(window));
        let sides = kept.map(|window| mesh.map().window_half_edge(window).unwrap());
        let list: Vec<_> =
            sides.map(|h| [h.vertex(), h.pprev().vertex(), h.pprev().pprev().vertex()]).collect();
        own_count.set(list.len());
        (mesh, list)
    };
    let own = || (0..runs).map(|_| seconds(once)).fold(f64::INFINITY, f64::min);
    let peer = || {
        let answer = python::run(&["triangle_peer.py", &switches, &runs.to_string()], &input);
        let [time, count] = answer.unwrap_or([f64::NAN; 2]);
        peer_count.set(count);
        time
    };
    let [own, peer] = medians(ROUNDS, [&own, &peer]);
    let (count, limit) = (own_count.get(), if max_area.is_some() { " and an area" } else { "" });
    let (speed, share) = (peer / own, count as f64 / peer_count.get());
    println!(
        "| {name}, {degrees}°{limit} | {own:.4} | {peer:.4} | {speed:.2} | {count} | {share:.2} |"
    );
}

struct Site(Point2<f64>, f64);

impl HasPosition for Site {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        self.0
    }
}

/// Spade has its hierarchy for scattered places, and for a grid starts where it has last ended.
fn natural_neighbours(count: usize) {
    let height = |p: &Point| (9.0 * p.x).sin() * (7.0 * p.y).cos();
    let (points, scattered) = (uniform(count, 1), uniform(1_000_000, 2));
    let terrain = Terrain::new(&points, &Vec::from_iter(points.iter().map(height))).unwrap();
    let sites = || points.iter().map(|p| Site(Point2::new(p.x, p.y), height(p))).collect();
    let walking = DelaunayTriangulation::<Site>::bulk_load(sites()).unwrap();
    let layered =
        DelaunayTriangulation::<Site, (), (), (), HierarchyHintGenerator<f64>>::bulk_load(sites())
            .unwrap();

    let own = || terrain.heights(&scattered, Method::Natural);
    let peer = || {
        let weights = layered.natural_neighbor();
        Vec::from_iter(
            scattered.iter().map(|p| weights.interpolate(|it| it.data().1, Point2::new(p.x, p.y))),
        )
    };
    assert!(
        own().iter().zip(peer()).all(|(a, b)| (a.unwrap_or(9.0) - b.unwrap_or(9.0)).abs() < 1e-6)
    );
    let [own, peer] = medians(ROUNDS, [&|| seconds(own), &|| seconds(peer)]);
    println!("| scattered, among {count} sites | {own:.3} | {peer:.3} | {:.2} |", peer / own);

    let own = || terrain.grid(0.001, Method::Natural).unwrap();
    let (grid, weights) = (own(), walking.natural_neighbor());
    let peer = || {
        let centres =
            (0..grid.heights().len()).map(|i| grid.centre(i % grid.columns(), i / grid.columns()));
        Vec::from_iter(
            centres.map(|p| weights.interpolate(|it| it.data().1, Point2::new(p.x, p.y))),
        )
    };
    let [own, peer] = medians(ROUNDS, [&|| seconds(own), &|| seconds(peer)]);
    println!("| on a grid, among {count} sites | {own:.3} | {peer:.3} | {:.2} |", peer / own);
}

fn main() {
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().unwrap();
    println!(
        "| Seconds | Panework | Triangle | times as fast | triangles | of Triangle's |\n|---|---|---|---|---|---|"
    );
    let (small, large, scattered) = (islands(200), islands(4000), square(uniform(100_000, 1)));
    for degrees in [20.0, 30.0, 33.0] {
        refinement("coasts of 5k corners", &small, degrees, None, 10);
    }
    refinement("coasts of 5k corners", &small, 25.0, Some(1e-5), 1);
    for degrees in [20.0, 30.0] {
        refinement("coasts of 100k corners", &large, degrees, None, 2);
        refinement("100k points", &scattered, degrees, None, 2);
    }
    refinement("a square", &square(Vec::new()), 30.0, Some(1e-6), 1);

    println!("\n| Seconds for 1M heights | Panework | spade | times as fast |\n|---|---|---|---|");
    natural_neighbours(10_000);
    natural_neighbours(1_000_000);
}
