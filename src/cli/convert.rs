//! `panework convert`

use std::path::PathBuf;
use std::time::Duration;

use panework::formats::Figure;
use panework::geometry::Shape;
use serde_json::{Value, json};

use super::options::{self, Common, Degrees};
use super::{Failure, polygons};

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  panework convert parcels.zip
  panework convert wells.csv --crs EPSG:25832 --infer-types -o wells.gpkg")]
pub struct Arguments {
    /// Shapes in any format that is read; - for stdin
    #[arg(value_name = "IN")]
    input: PathBuf,

    #[command(flatten)]
    common: Common,
}

pub fn run(Arguments { input, common }: &Arguments) -> Result<(), Failure> {
    common.prepare(&options::for_shapes())?;
    let source = common.source(input)?;
    let name = source.name().to_owned();
    // Nothing is measured here, so it does not matter if the coordinates are degrees.
    common.regard(Degrees::DoNotMatter);
    let mut layer = common.layer(source)?;
    polygons::settle(&mut layer, &name, common.fill, "kept as read; --fill makes valid polygons")?;
    common.save(|| Figure::of_layer(&layer))?;

    let shapes = layer.shapes();
    let total = |count: fn(&Shape) -> usize| shapes.iter().map(count).sum::<usize>();
    let columns = layer.columns().map(|column| (column.name(), column.kind().to_string()));
    let figures = json!({
        "features": total(|shape| shape.positions().take(1).count()),
        "points": total(|shape| shape.points().len()),
        "lines": total(|shape| shape.lines().len()),
        "polygons": total(|shape| shape.polygons().len()),
        "heights": layer.heights().is_some(),
        "crs": layer.system().map(ToString::to_string),
        "columns": columns.collect::<Value>(),
    });
    common.report([(figures, Duration::ZERO)])
}
