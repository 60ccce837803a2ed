//! The built-in constructions.

mod alpha;
mod diagrams;
mod dual;
mod mesh;
mod planarity;
mod replay;
mod steiner;
mod subdivision;
mod terrain;
mod tiles;
mod tracked;
mod workbench;

pub use diagrams::constrained_outlook;
pub use replay::Replay;

use super::document::Sort;
use super::{Construction, Input, MapLayer};
use crate::formats::picture::{rounded, spelled};

pub const DIAGRAMS: &str = "Delaunay and Voronoi";
pub const SUBDIVISION: &str = "Subdivision";
pub const MESH: &str = "Mesh";
pub const TERRAIN: &str = "Terrain";
pub const ALPHA: &str = "Alpha shape";
pub const STEINER: &str = "Steiner tree";
pub const PLANARITY: &str = "Planarity";
pub const WORKBENCH: &str = "Topology workbench";

/// The option that picks no column.
const NOTHING: &str = "nothing";

/// A column that is empty in so many rows counts as having no numbers.
const ROWS_TRIED: usize = 1000;

/// The app's own views: Delaunay and Voronoi, subdivision, Steiner tree, planarity, topology, mesh,
/// terrain and alpha shape.
pub fn built_in() -> Vec<Box<dyn Construction>> {
    vec![
        Box::<diagrams::Diagrams>::default(),
        Box::<subdivision::Windows>::default(),
        Box::<steiner::Wires>::default(),
        Box::<planarity::Planarity>::default(),
        Box::<workbench::Workbench>::default(),
        Box::<mesh::Meshes>::default(),
        Box::<terrain::Heights>::default(),
        Box::<alpha::Outlines>::default(),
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
    layer.tables[Sort::Point].columns.iter().map(|column| column.0.as_str())
}

/// The columns in which the first value that a feature of this sort has is a number. Those of a table may
/// be text until they are read.
fn numeric_columns(layer: &MapLayer, sort: Sort) -> impl Iterator<Item = &str> {
    let table = &layer.tables[sort];
    let is_numeric = move |column: &&str| {
        let rows = (0..table.len() as u32).take(ROWS_TRIED);
        let mut texts = rows.filter_map(|row| table.text(row, column));
        texts
            .find(|text| !text.trim().is_empty())
            .is_some_and(|text| text.trim().parse::<f64>().is_ok())
    };
    table.columns.iter().map(|column| column.0.as_str()).filter(is_numeric)
}

/// The column of a layer's points that a choice names, if they have it.
fn chosen_column<'a>(input: &Input<'_>, choice: &str, layer: &'a MapLayer) -> Option<&'a str> {
    point_columns(layer).find(|&column| Some(column) == input.choice(choice))
}
