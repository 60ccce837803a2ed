//! Rectilinear Steiner trees on uniform pins: the default against the proved optimum, and its growth.

#[expect(dead_code, reason = "each case runs once, being long")]
mod common;
#[path = "common/heap.rs"]
mod heap;

use common::seconds;
use heap::peak_bytes;
use panework::steiner::Solver;

fn uniform(count: usize, seed: u64) -> Vec<[f64; 2]> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..count).map(|_| [random.f64(), random.f64()]).collect()
}

fn main() {
    const NETS: u64 = 5;
    println!("| Pins | exact, seconds | default, seconds | default's excess |\n|---|---|---|---|");
    for count in [10, 100, 500] {
        let [exact, default] = [true, false].map(|exact| {
            let mut length = 0.0;
            let solve = |seed| {
                Solver::new().with_exact(exact).solve(uniform(count, seed)).unwrap().length()
            };
            (seconds(|| length = (0..NETS).map(solve).sum()) / NETS as f64, length)
        });
        println!(
            "| {count} | {:.5} | {:.5} | {:.3}% |",
            exact.0,
            default.0,
            100.0 * (default.1 / exact.1 - 1.0)
        );
    }

    println!("\n| Pins | default, seconds | growth | peak MB |\n|---|---|---|---|");
    let mut before = None;
    for count in [10_000, 100_000, 1_000_000] {
        let (pins, mut peak) = (uniform(count, 1), 0);
        let time = seconds(|| peak = peak_bytes(|| Solver::new().solve(pins).unwrap()));
        let growth =
            before.replace(time).map_or(String::new(), |before| format!("{:.1}", time / before));
        println!("| {count} | {time:.2} | {growth} | {} |", peak / 1_000_000);
    }
}
