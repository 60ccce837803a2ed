//! Tests of the library through its public API. They are one program, so it is linked once.

mod delaunay;
mod samples;
mod topology;
mod voronoi;

use proptest::test_runner::{Config, RngSeed};

/// Property tests are seeded, so a failure repeats.
fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
