//! The peak of the heap during a bulk triangulation, with the result and any copy of the points.

#[path = "common/heap.rs"]
mod heap;

use heap::peak_bytes;
use panework::delaunay::Delaunay;
use spade::{DelaunayTriangulation, Point2, Triangulation};

fn main() {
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
