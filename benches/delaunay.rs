//! Bulk Delaunay triangulation of a million uniform points, against spade and delaunator.

mod common;

use common::{medians, peak_bytes, seconds};
use panework::delaunay::Delaunay;
use spade::Triangulation;

const POINTS: usize = 1_000_000;
const ROUNDS: usize = 7;

fn main() {
    let mut random = fastrand::Rng::with_seed(1);
    let points: Vec<[f64; 2]> = (0..POINTS).map(|_| [random.f64(), random.f64()]).collect();
    let for_spade: Vec<spade::Point2<f64>> = points.iter().map(|&p| p.into()).collect();
    let for_delaunator: Vec<_> = points.iter().map(|&[x, y]| delaunator::Point { x, y }).collect();

    let pools = [1, 2].map(|n| rayon::ThreadPoolBuilder::new().num_threads(n).build().unwrap());
    let ours = |pool: usize| pools[pool].install(|| Delaunay::new(points.iter().copied()).unwrap());
    let spade =
        |input| spade::DelaunayTriangulation::<spade::Point2<f64>>::bulk_load(input).unwrap();
    let delaunator = || delaunator::triangulate(&for_delaunator);

    let triangles = ours(1).triangle_count();
    assert_eq!(triangles, spade(for_spade.clone()).num_inner_faces());
    assert_eq!(triangles, delaunator().len());

    let time_spade = || {
        let input = for_spade.clone();
        seconds(|| spade(input))
    };
    let times = medians(
        ROUNDS,
        [&time_spade, &|| seconds(delaunator), &|| seconds(|| ours(0)), &|| seconds(|| ours(1))],
    );
    let peaks = [
        peak_bytes(|| spade(for_spade.clone())),
        peak_bytes(delaunator),
        peak_bytes(|| ours(0)),
        peak_bytes(|| ours(1)),
    ];

    println!("Delaunay, {POINTS} uniform points, median of {ROUNDS}\n");
    println!(
        "| | seconds | times as fast as the faster peer | peak bytes a point |\n|---|---|---|---|"
    );
    let names = ["spade", "delaunator", "Panework, 1 thread", "Panework, 2 threads"];
    for ((name, time), peak) in names.into_iter().zip(times).zip(peaks) {
        let ratio = times[0].min(times[1]) / time;
        println!("| {name} | {time:.3} | {ratio:.2} | {} |", peak / POINTS);
    }
}
