//! `panework dissolve`

use std::collections::HashSet;
use std::path::PathBuf;
use std::time::Instant;

use panework::formats::Figure;

use super::options::{self, Common};
use super::polygons::{self, Tolerance};
use super::{Failure, report};

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  panework dissolve counties.shp --by state -o states.gpkg
  panework dissolve parcels.geojson --snap 0.05 -o outline.geojson")]
pub struct Arguments {
    /// Polygons as GeoJSON, GeoPackage, a shapefile, WKT and more; - for stdin
    #[arg(value_name = "IN")]
    input: PathBuf,

    /// Make one feature for each value of this column; may be given again [default: one of all]
    #[arg(long, value_name = "COL")]
    by: Vec<String>,

    #[command(flatten)]
    tolerance: Tolerance,

    #[command(flatten)]
    common: Common,
}

pub fn run(Arguments { input, by, tolerance, common }: &Arguments) -> Result<(), Failure> {
    common.prepare(&options::without_meshes())?;
    let layer = common.polygons(common.source(input)?)?;
    polygons::require(&layer, input)?;
    let by: Vec<&str> = by.iter().map(String::as_str).collect();
    let groups =
        layer.shape_groups(&by).map_err(|error| format!("{}: {error}", input.display()))?;

    let start = Instant::now();
    let regions = tolerance.overlay()?.dissolve(&layer.shapes(), |shape| groups[shape])?;
    let time = start.elapsed();

    let kept: HashSet<usize> = regions.iter().map(|region| *region.key()).collect();
    polygons::tell_of_lost(
        &layer,
        input,
        (0..groups.len()).filter(|&it| !kept.contains(&groups[it])),
    );
    if regions.has_overlaps() {
        report::warn(
            "features with different values overlap, so those of the result do too, and `area` counts each",
        );
    }
    tolerance.suggest(&regions);
    if common.output.is_some() {
        let figure = Figure::of_dissolved(&regions, &layer, &by)?;
        common.save(|| figure)?;
    }
    common.report([(polygons::figures(&regions), time)])
}
