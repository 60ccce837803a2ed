//! The built-in constructions.

mod cycles;
mod diagrams;
mod overlays;
mod planarity;
mod replay;
mod steiner;
mod subdivision;
mod workbench;

pub use replay::Replay;

use super::Construction;

pub const DIAGRAMS: &str = "Delaunay and Voronoi";
pub const SUBDIVISION: &str = "Subdivision";
pub const STEINER: &str = "Steiner tree";
pub const PLANARITY: &str = "Planarity";
pub const WORKBENCH: &str = "Topology workbench";

/// The app's own views: Delaunay and Voronoi, subdivision, Steiner tree, planarity and topology.
pub fn built_in() -> Vec<Box<dyn Construction>> {
    vec![
        Box::<diagrams::Diagrams>::default(),
        Box::<subdivision::Windows>::default(),
        Box::<steiner::Wires>::default(),
        Box::<planarity::Planarity>::default(),
        Box::<workbench::Workbench>::default(),
    ]
}

/// A number with about six digits, for a person.
fn short(value: f64) -> String {
    format!("{value:.5e}")
        .parse::<f64>()
        .map_or_else(|_| value.to_string(), |value| format!("{value:?}"))
}
