//! Timing, shared by the benchmarks.

use std::hint::black_box;
use std::time::Instant;

/// The seconds that `work` takes, without dropping its result.
pub fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    let result = black_box(work());
    let elapsed = start.elapsed();
    drop(result);
    elapsed.as_secs_f64()
}

/// The median of each contender's measurements. They take turns, so that a slow spell of the
/// machine falls on all of them.
pub fn medians<const N: usize>(rounds: usize, contenders: [&dyn Fn() -> f64; N]) -> [f64; N] {
    let table: Vec<[f64; N]> = (0..rounds).map(|_| contenders.map(|run| run())).collect();
    std::array::from_fn(|i| {
        let mut column: Vec<f64> = table.iter().map(|round| round[i]).collect();
        column.sort_by(f64::total_cmp);
        column[rounds / 2]
    })
}
