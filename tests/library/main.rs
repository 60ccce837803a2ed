//! Tests of the library through its public API. They are one program, so it is linked once.

mod arrangement;
mod cells;
mod constrained;
mod delaunay;
mod drawings;
mod editing;
mod interop;
mod meshes;
mod messy;
mod overlay;
mod planarity;
mod regions;
mod rounding;
mod routing;
mod samples;
mod spaces;
mod steiner;
mod terrain;
mod topology;
mod voronoi;

use proptest::test_runner::{Config, RngSeed};

/// Declares the tests in the block once for each index variant, which they know as `V`.
macro_rules! on_every_variant {
    ($($tests:tt)*) => {
        mod linked {
            use super::*;
            type V = panework::topology::Linked;
            $($tests)*
        }
        mod labelled {
            use super::*;
            type V = panework::topology::Labelled;
            $($tests)*
        }
        mod splay {
            use super::*;
            type V = panework::topology::Splay;
            $($tests)*
        }
    };
}
use on_every_variant;

/// Property tests are seeded, so a failure repeats.
fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
