//! `panework voronoi`

use std::path::PathBuf;
use std::time::Instant;

use panework::delaunay::{Delaunay, Regular};
use panework::formats::{Figure, Layer, Source};
use panework::geometry::{Bounds, GeometryError};
use panework::voronoi::{Cells, Region, Voronoi};
use serde_json::json;

use super::options::{self, Common, parse_box};
use super::{Failure, progress};

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  panework voronoi airports.csv --box -125,24,-66,50 -o cells.svg
  panework voronoi shops.csv --clip city.geojson --weight size -o cells.geojson")]
pub struct Arguments {
    /// Sites as a table, GeoJSON, GeoPackage, a shapefile, WKT and more; - for stdin
    #[arg(value_name = "IN")]
    input: PathBuf,

    /// Clip to this box [default: the sites' own, grown by a tenth of its longer side]
    #[arg(long = "box", value_name = "X0,Y0,X1,Y1", allow_hyphen_values = true, value_parser = parse_box)]
    bounds: Option<Bounds>,

    /// Clip to the polygons of this file
    #[arg(long, value_name = "FILE", conflicts_with = "bounds")]
    clip: Option<PathBuf>,

    /// The layer of that file, if it has several
    #[arg(long, value_name = "NAME", requires = "clip")]
    clip_layer: Option<String>,

    /// Make a power diagram, in which distance is |p - site|² - weight
    #[arg(long, value_name = "COL")]
    weight: Option<String>,

    /// First move each site to the centroid of its cell, this many times
    #[arg(long, value_name = "STEPS", default_value_t = 0, hide_default_value = true)]
    lloyd: u32,

    #[command(flatten)]
    common: Common,
}

fn cells_of(sites: &Layer, region: &Region) -> Result<Cells, GeometryError> {
    let points = sites.points().iter().copied();
    match sites.weights() {
        Some(weights) => {
            Voronoi::power(&Regular::new(points.zip(weights.iter().copied()))?).clip_to(region)
        }
        None => Voronoi::new(&Delaunay::new(points)?).clip_to(region),
    }
}

pub fn run(
    Arguments { input, bounds, clip, clip_layer, weight, lloyd, common }: &Arguments,
) -> Result<(), Failure> {
    common.prepare(&options::without_meshes())?;
    let mut sites =
        common.layer(weight.iter().fold(common.source(input)?, Source::with_weight_column))?;
    let mut outline = None;
    if let Some(path) = clip {
        let layer =
            common.polygons(clip_layer.iter().fold(common.open(path)?, Source::with_layer))?;
        options::share_system(&mut sites, &layer, [input, path]);
        outline = Some(layer);
    }

    progress::stage("making cells");
    let start = Instant::now();
    let region = match clip.as_ref().zip(outline) {
        Some((path, layer)) => {
            Region::new(&layer.shapes()).map_err(|error| format!("{}: {error}", path.display()))?
        }
        None => Region::of_box(
            bounds.unwrap_or_else(|| Bounds::around(sites.points().iter().copied())),
        )?,
    };
    let mut cells = cells_of(&sites, &region)?;
    for step in 1..=*lloyd {
        progress::stage(format_args!("moving the sites, step {step} of {lloyd}"));
        cells.relax(sites.points_mut(), &region)?;
        cells = cells_of(&sites, &region)?;
    }
    let time = start.elapsed();

    common.save(|| Figure::of_cells(&cells, &sites))?;
    let figures = json!({
        "sites": cells.iter().len(),
        "empty": cells.iter().filter(|cell| cell.windows().next().is_none()).count(),
        "area": cells.area(),
    });
    common.report([(figures, time)])
}
