//! `panework voronoi`

use std::path::PathBuf;
use std::time::Instant;

use panework::delaunay::Delaunay;
use panework::formats::Figure;
use panework::geometry::Bounds;
use panework::voronoi::Voronoi;
use serde_json::json;

use super::options::Common;
use super::{Failure, report};

#[derive(Debug, clap::Args)]
#[command(
    after_help = "Example:\n  panework voronoi airports.csv --box -125,24,-66,50 -o cells.svg"
)]
pub struct Arguments {
    /// Sites as CSV, JSON pairs, GeoJSON or .node; - for stdin
    #[arg(value_name = "IN")]
    input: PathBuf,

    /// Clip to this box [default: the sites' own, grown by a tenth of its longer side]
    #[arg(long = "box", value_name = "X0,Y0,X1,Y1", allow_hyphen_values = true, value_parser = parse_box)]
    bounds: Option<Bounds>,

    #[command(flatten)]
    common: Common,
}

fn parse_box(text: &str) -> Result<Bounds, Failure> {
    let numbers: Result<Vec<f64>, _> = text.split(',').map(|word| word.trim().parse()).collect();
    match numbers.as_deref() {
        Ok(&[x0, y0, x1, y1]) => Ok(Bounds::new([x0, y0], [x1, y1])?),
        _ => Err("expected four numbers, parted by commas".into()),
    }
}

pub fn run(Arguments { input, bounds, common }: &Arguments) -> Result<(), Failure> {
    common.prepare(Figure::check_path)?;
    let layer = common.layer(input)?;
    let sites = || layer.points().iter().copied();

    let start = Instant::now();
    let delaunay = Delaunay::new(sites())?;
    let cells = Voronoi::new(&delaunay).clip(bounds.unwrap_or_else(|| Bounds::around(sites())))?;
    let time = start.elapsed();

    common.save(|| Figure::of_cells(&cells, &layer))?;
    let figures = json!({
        "sites": cells.iter().len(),
        "empty": cells.iter().filter(|cell| cell.windows().next().is_none()).count(),
        "area": cells.subdivision().bounded_area(),
    });
    report::print(figures, time, common.json)
}
