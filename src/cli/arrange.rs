//! `panework arrange`

use std::path::PathBuf;
use std::time::Instant;

use panework::formats::Figure;
use panework::subdivision::Arrangement;
use serde_json::json;

use super::Failure;
use super::options::{self, Common};

#[derive(Debug, clap::Args)]
#[command(
    after_help = "Example:\n  panework arrange countries.geojson lakes.geojson -o overlay.geojson"
)]
pub struct Arguments {
    /// Points, lines and polygons as GeoJSON, GeoPackage, a shapefile, WKT, a table and more; - for stdin
    #[arg(value_name = "IN", required = true)]
    inputs: Vec<PathBuf>,

    #[command(flatten)]
    common: Common,
}

pub fn run(Arguments { inputs, common }: &Arguments) -> Result<(), Failure> {
    common.prepare(&options::without_meshes())?;
    let mut layers = inputs
        .iter()
        .map(|input| common.layer(common.source(input)?))
        .collect::<Result<Vec<_>, _>>()?;
    if let Some((first, others)) = layers.split_first_mut() {
        for (other, path) in others.iter().zip(&inputs[1..]) {
            options::share_system(first, other, [&inputs[0], path]);
        }
    }
    let shapes: Vec<_> = layers.iter().flat_map(|layer| layer.shapes().into_owned()).collect();

    let start = Instant::now();
    let arrangement = Arrangement::new(&shapes)?;
    let time = start.elapsed();

    common.save(|| Figure::of_arrangement(&arrangement, &layers).with_input(&layers[0]))?;
    let (plane, map) = (arrangement.subdivision(), arrangement.map());
    let figures = json!({
        "vertices": map.vertex_count(),
        "edges": map.edges().count(),
        "components": plane.nesting().component_count(),
        "faces": plane.bounded_windows().count(),
        "isolated": map.half_edges().filter(|h| h.is_isolated()).count(),
        "area": plane.bounded_area(),
    });
    common.report([(figures, time)])
}
