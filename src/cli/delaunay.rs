//! `panework delaunay`

use std::path::PathBuf;
use std::time::Instant;

use panework::delaunay::Delaunay;
use panework::formats::Figure;
use serde_json::json;

use super::options::Common;
use super::{Failure, report};

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  panework delaunay points.csv -o triangles.geojson")]
pub struct Arguments {
    /// Points as CSV, JSON pairs, GeoJSON or .node; - for stdin
    #[arg(value_name = "IN")]
    input: PathBuf,

    #[command(flatten)]
    common: Common,
}

pub fn run(Arguments { input, common }: &Arguments) -> Result<(), Failure> {
    common.prepare(Figure::check_path)?;
    let layer = common.layer(input)?;

    let start = Instant::now();
    let delaunay = Delaunay::new(layer.points().iter().copied())?;
    let time = start.elapsed();

    common.save(|| Figure::of_triangles(&delaunay))?;
    let figures = json!({
        "vertices": delaunay.map().vertex_count(),
        "edges": delaunay.edge_count(),
        "triangles": delaunay.triangle_count(),
        "hull": delaunay.hull().count(),
        "area": delaunay.subdivision().bounded_area(),
    });
    report::print(figures, time, common.json)
}
