//! `panework interpolate`

use std::path::{Path, PathBuf};
use std::time::Instant;

use panework::formats::{Figure, Format, Layer};
use panework::geometry::{Bounds, Point, Shape};
use serde_json::json;

use super::heights::{self, Breaklines, parse_spacing};
use super::options::{self, Common, parse_box, share_system};
use super::{Failure, Misuse, progress};

#[derive(Debug, clap::Args)]
#[command(group = clap::ArgGroup::new("where").required(true))]
#[command(after_help = "Examples:
  panework interpolate survey.csv --z height --grid 2.5 --method natural -o terrain.tif
  panework interpolate gauges.gpkg --z rain --at farms.csv -o rain.csv")]
pub struct Arguments {
    /// Points with heights, and any lines as breaklines; - for stdin
    #[arg(value_name = "IN")]
    input: PathBuf,

    /// At the features of this file
    #[arg(long, value_name = "FILE", group = "where")]
    at: Option<PathBuf>,

    /// At the centres of square cells of this size
    #[arg(long, value_name = "CELL", group = "where", value_parser = parse_spacing, allow_negative_numbers = true)]
    grid: Option<f64>,

    /// What the grid covers [default: the points, with its lines at multiples of CELL]
    #[arg(long = "box", value_name = "X0,Y0,X1,Y1", conflicts_with = "at", allow_hyphen_values = true, value_parser = parse_box)]
    bounds: Option<Bounds>,

    /// How heights between the points are found
    #[arg(long, value_name = "METHOD", default_value = "linear")]
    method: Method,

    #[command(flatten)]
    breaklines: Breaklines,

    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Method {
    /// In the plane of each triangle
    Linear,
    /// From the natural neighbours, as Sibson weighs them; smooth
    #[value(alias = "sibson")]
    Natural,
    /// That of the nearest point
    Nearest,
}

impl From<Method> for panework::terrain::Method {
    fn from(method: Method) -> Self {
        match method {
            Method::Linear => Self::Linear,
            Method::Natural => Self::Natural,
            Method::Nearest => Self::Nearest,
        }
    }
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let Arguments { input, at, grid, breaklines, common, .. } = arguments;
    if input == "-" && at.as_ref().is_some_and(|path| path == "-") {
        return Err(Misuse("only one of the two files can be stdin").into());
    }
    let rasters = [Format::GeoTiff, Format::AsciiGrid].into_iter().filter(|_| grid.is_some());
    common.prepare(&Vec::from_iter(rasters.chain(options::for_shapes())))?;
    let layer = breaklines.read(common, input)?;
    match (at, grid) {
        (Some(path), _) => at_places(arguments, &layer, path),
        (None, Some(cell)) => on_grid(arguments, &layer, *cell),
        (None, None) => Err(Misuse("give --at or --grid").into()),
    }
}

fn at_places(arguments: &Arguments, layer: &Layer, path: &Path) -> Result<(), Failure> {
    let Arguments { input, method, common, .. } = arguments;
    let mut places = common.second_layer(path)?;
    share_system(&mut places, layer, [path, input]);
    let points: Vec<Point> = places.shapes().iter().flat_map(Shape::positions).collect();

    let start = Instant::now();
    let terrain = heights::terrain(layer, input)?;
    progress::stage("interpolating");
    let heights = terrain.heights(&points, (*method).into());
    let time = start.elapsed();

    common.save(|| Figure::of_heights(&places, &heights))?;
    let outside = heights.iter().filter(|height| height.is_none()).count();
    common.report([(json!({"points": points.len(), "outside": outside}), time)])
}

fn on_grid(arguments: &Arguments, layer: &Layer, cell: f64) -> Result<(), Failure> {
    let Arguments { input, bounds, method, common, .. } = arguments;
    let start = Instant::now();
    let terrain = heights::terrain(layer, input)?;
    progress::stage("interpolating");
    let grid = match bounds {
        Some(bounds) => terrain.grid_within(*bounds, cell, (*method).into()),
        None => terrain.grid(cell, (*method).into()),
    };
    let grid = grid.map_err(|error| {
        format!("{}: {error}; take a larger --grid than {cell}", input.display())
    })?;
    let time = start.elapsed();

    common.save(|| Figure::of_grid(&grid).with_system_of(layer))?;
    let figures = json!({
        "points": grid.heights().len(),
        "outside": grid.heights().iter().filter(|height| height.is_nan()).count(),
        "columns": grid.columns(),
        "rows": grid.rows(),
    });
    common.report([(figures, time)])
}
