//! The peak of the heap during a bulk triangulation, with the result and any copy of the points;
//! and while a shape comes and goes in an arrangement.

#[path = "common/heap.rs"]
mod heap;

use heap::peak_bytes;
use panework::delaunay::Delaunay;
use panework::geometry::Shape;
use panework::subdivision::Arrangement;
use spade::{DelaunayTriangulation, Point2, Triangulation};

fn square(x: f64, y: f64, side: f64) -> Shape {
    Shape::polygon([[x, y], [x + side, y], [x + side, y + side], [x, y + side]])
}

/// The square crosses 16 edges of 25 others.
fn churn() {
    let others: Vec<_> = (0..25).map(|i| square(f64::from(i % 5), f64::from(i / 5), 0.8)).collect();
    println!("| Peak MB, as a square comes and goes | 4,000 times | 40,000 times |\n|---|---|---|");
    for (name, limit) in [("never compacted", 1.0), ("compacted when half is garbage", 0.5)] {
        let [few, many] = [4000, 40_000].map(|count| {
            let bytes = peak_bytes(|| {
                let mut arrangement = Arrangement::new(&others).unwrap();
                for _ in 0..count {
                    let shape = arrangement.insert(&square(1.4, 1.4, 2.0)).unwrap();
                    arrangement.remove(shape).unwrap();
                    if arrangement.subdivision().garbage() > limit {
                        let _ = arrangement.compact();
                    }
                }
            });
            bytes as f64 / 1e6
        });
        println!("| {name} | {few:.2} | {many:.2} |");
    }
}

fn main() {
    triangulations();
    println!();
    churn();
}

fn triangulations() {
    let mut random = fastrand::Rng::with_seed(1);
    println!("| Peak bytes a point | spade | delaunator | Panework |\n|---|---|---|---|");
    for count in [1_000_000, 10_000_000] {
        let points: Vec<_> =
            (0..count).map(|_| delaunator::Point { x: random.f64(), y: random.f64() }).collect();
        let pairs = || points.iter().map(|p| [p.x, p.y]);
        let [spade, delaunator, ours] = [
            peak_bytes(|| {
                DelaunayTriangulation::<Point2<f64>>::bulk_load(pairs().map(Point2::from).collect())
            }),
            peak_bytes(|| delaunator::triangulate(&points)),
            peak_bytes(|| Delaunay::new(pairs())),
        ]
        .map(|bytes| bytes / count);
        println!("| {count} points | {spade} | {delaunator} | {ours} |");
    }
}
