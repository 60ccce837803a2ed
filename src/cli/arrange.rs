//! `panework arrange`

use std::path::PathBuf;
use std::time::Instant;

use panework::formats::{Extras, Figure, Layer};
use panework::subdivision::Arrangement;
use serde_json::json;

use super::options::{self, Common};
use super::polygons::{self, Tolerance};
use super::{Failure, progress};

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  panework arrange countries.geojson lakes.geojson --attributes -o faces.geojson
  panework arrange fences.dxf --snap 0.05 --lines -o fields.gpkg")]
pub struct Arguments {
    /// Points, lines and polygons as GeoJSON, GeoPackage, a shapefile, WKT, a table and more; - for stdin
    #[arg(value_name = "IN", required = true)]
    inputs: Vec<PathBuf>,

    #[command(flatten)]
    tolerance: Tolerance,

    /// Give each face the attributes of the first feature of each input that covers it
    #[arg(long)]
    attributes: bool,

    /// Write all edges of the input's lines as lines, also those that bound a face
    #[arg(long)]
    lines: bool,

    #[command(flatten)]
    common: Common,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let Arguments { inputs, tolerance, attributes, lines, common } = arguments;
    common.prepare(&options::without_meshes())?;
    let mut layers = inputs
        .iter()
        .map(|input| common.polygons(common.source(input)?))
        .collect::<Result<Vec<_>, _>>()?;
    if let Some((first, others)) = layers.split_first_mut() {
        for (other, path) in others.iter().zip(&inputs[1..]) {
            options::share_system(first, other, [&inputs[0], path]);
        }
    }
    let shapes: Vec<_> = layers.iter().flat_map(|layer| layer.shapes().into_owned()).collect();

    let start = Instant::now();
    let arrangement = tolerance.overlay()?.arrange(&shapes)?;
    progress::stage("rounding");
    let plane = arrangement.subdivision();
    let time = start.elapsed();

    if tolerance.is_on() {
        tell_of_lost(&arrangement, &layers, inputs);
    }
    let extras = Extras::new().with_attributes(*attributes).with_lines(*lines);
    common.save(|| {
        Figure::of_arrangement_with(&arrangement, &layers, extras).with_input(&layers[0])
    })?;
    let map = arrangement.exact_map();
    let (vertices, edges) = (map.vertex_count(), map.edges().count());
    let faces = map.window_count().saturating_sub(1);
    let figures = json!({
        "vertices": vertices,
        "edges": edges,
        // By Euler's formula.
        "components": vertices + faces - edges,
        "faces": faces,
        "isolated": map.half_edges().filter(|h| h.is_isolated()).count(),
        "area": plane.bounded_area(),
    });
    common.report([(figures, time)])
}

/// Names the features whose polygons snapping has left no edge of.
fn tell_of_lost(arrangement: &Arrangement, layers: &[Layer], paths: &[PathBuf]) {
    let mut is_drawn = vec![false; arrangement.shapes().count()];
    for edge in arrangement.subdivision().edges() {
        for shape in arrangement.shapes_on(edge.id()) {
            is_drawn[shape.index()] = true;
        }
    }
    let mut rest = &is_drawn[..];
    for (layer, path) in layers.iter().zip(paths) {
        let (own, later) = rest.split_at(layer.shapes().len());
        polygons::tell_of_lost(layer, path, (0..own.len()).filter(|&shape| !own[shape]));
        rest = later;
    }
}
