//! `panework contour`

use std::path::PathBuf;
use std::time::Instant;

use panework::formats::{Figure, Format};
use serde_json::json;

use super::heights::{self, Breaklines, parse_spacing, range_in_words};
use super::options::{self, Common};
use super::{Failure, progress, report};

#[derive(Debug, clap::Args)]
#[command(group = clap::ArgGroup::new("which").required(true))]
#[command(after_help = "Examples:
  panework contour survey.csv --z height --every 5 -o contours.gpkg
  panework contour soundings.shp --levels -20,-10,-5 --bands -o depths.svg")]
pub struct Arguments {
    /// Points with heights, and any lines as breaklines; - for stdin
    #[arg(value_name = "IN")]
    input: PathBuf,

    /// At the multiples of STEP
    #[arg(long, value_name = "STEP", group = "which", value_parser = parse_spacing, allow_negative_numbers = true)]
    every: Option<f64>,

    /// At these heights
    #[arg(long, value_name = "A,B,...", group = "which", value_delimiter = ',', allow_hyphen_values = true, value_parser = parse_level)]
    levels: Vec<f64>,

    /// Write the areas between the levels, rather than the lines
    #[arg(long)]
    bands: bool,

    #[command(flatten)]
    breaklines: Breaklines,

    #[command(flatten)]
    common: Common,
}

fn parse_level(text: &str) -> Result<f64, &'static str> {
    let level = text.trim().parse().ok().filter(|level: &f64| level.is_finite());
    level.ok_or("expected numbers, parted by commas")
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let Arguments { input, every, levels, bands, breaklines, common } = arguments;
    let fitting: Vec<Format> =
        if *bands { options::without_meshes() } else { options::for_shapes() };
    common.prepare(&fitting)?;
    let layer = breaklines.read(common, input)?;

    let start = Instant::now();
    let terrain = heights::terrain(&layer, input)?;
    let too_many = |error| {
        format!("{}: {error}; {}, so take fewer levels", input.display(), range_in_words(&terrain))
    };
    let levels = match every {
        Some(step) => terrain.levels_every(*step).map_err(too_many)?,
        None => levels.clone(),
    };
    progress::stage("tracing contours");
    if *bands {
        let bands = terrain.bands(&levels).map_err(too_many)?;
        let time = start.elapsed();
        common.save(|| Figure::of_bands(&bands).with_system_of(&layer))?;
        let figures =
            json!({"levels": levels.len(), "bands": bands.iter().len(), "area": bands.area()});
        return common.report([(figures, time)]);
    }
    let contours = terrain.contours(&levels).map_err(too_many)?;
    let time = start.elapsed();

    if contours.is_empty() {
        report::warn(format_args!("there are no contours: {}", range_in_words(&terrain)));
    }
    common.save(|| Figure::of_contours(&contours).with_system_of(&layer))?;
    common.report([(json!({"levels": levels.len(), "lines": contours.len()}), time)])
}
