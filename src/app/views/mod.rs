//! The built-in constructions.

mod diagrams;
mod dual;
mod planarity;
mod replay;
mod steiner;
mod subdivision;
mod tracked;
mod workbench;

pub use diagrams::constrained_outlook;
pub use replay::Replay;

use super::{Construction, Input, MapLayer};
use crate::formats::picture::{rounded, spelled};

pub const DIAGRAMS: &str = "Delaunay and Voronoi";
pub const SUBDIVISION: &str = "Subdivision";
pub const STEINER: &str = "Steiner tree";
pub const PLANARITY: &str = "Planarity";
pub const WORKBENCH: &str = "Topology workbench";

/// The option that picks no column.
const NOTHING: &str = "nothing";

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

/// A number with five digits, for a person.
pub fn short(value: f64) -> String {
    spelled(rounded(value, 5))
}

pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

fn point_columns(layer: &MapLayer) -> impl Iterator<Item = &str> {
    layer.tables[super::document::Sort::Point].columns.iter().map(|column| column.0.as_str())
}

/// The column of a layer's points that a choice names, if they have it.
fn chosen_column<'a>(input: &Input<'_>, choice: &str, layer: &'a MapLayer) -> Option<&'a str> {
    point_columns(layer).find(|&column| Some(column) == input.choice(choice))
}
