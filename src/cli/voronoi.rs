//! `panework voronoi`

use std::path::PathBuf;
use std::time::Instant;

use panework::delaunay::{Delaunay, Periodic, Rectilinear, Regular, Spherical};
use panework::formats::{CellExtras, Figure, Layer, Source};
use panework::geometry::{Bounds, GeometryError};
use panework::voronoi::{Cells, Region, Voronoi};
use serde_json::json;

use super::options::{self, Common, parse_box};
use super::space::{self, Space};
use super::{Failure, Misuse, progress};

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  panework voronoi airports.csv --box -125,24,-66,50 -o cells.svg
  panework voronoi shops.csv --clip city.geojson --weight size -o cells.geojson
  panework voronoi cities.csv --sphere --neighbours -o cells.gpkg
  panework voronoi grains.csv --periodic --box 0,0,1,1 --lloyd 20 -o foam.svg
  panework voronoi pins.csv --metric l1 --edges -o borders.geojson")]
pub struct Arguments {
    /// Sites as a table, GeoJSON, GeoPackage, a shapefile, WKT and more; - for stdin
    #[arg(value_name = "IN")]
    input: PathBuf,

    /// Clip to this box [default: the sites' own, grown by a tenth of its longer side; with --sphere, the world]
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
    space: space::Choice,

    /// Write the edges between the cells, each with the sites on its left and its right
    #[arg(long)]
    edges: bool,

    /// Give each cell its area; with --sphere it has area_km2 in any case
    #[arg(long)]
    area: bool,

    /// Give each cell its number, and the numbers of the cells that it shares a side with
    #[arg(long, alias = "neighbors")]
    neighbours: bool,

    #[command(flatten)]
    common: Common,
}

impl Arguments {
    /// The space, unless the options make no sense together.
    fn checked_space(&self) -> Result<Space, Misuse> {
        if self.space.is_periodic() && self.clip.is_some() {
            return Err(Misuse("--periodic takes --box and not --clip, as only a box repeats"));
        }
        let space = self.space.space(self.bounds)?;
        let cause = if self.weight.is_some() && space != Space::Plane {
            "--weight makes a power diagram, which needs straight-line distances in the plane"
        } else if self.edges && (self.area || self.neighbours) {
            "--area and --neighbours are attributes of cells, and --edges writes none"
        } else {
            return Ok(space);
        };
        Err(Misuse(cause))
    }

    fn cells(&self, sites: &Layer, space: Space, region: &Region) -> Result<Cells, GeometryError> {
        let points = sites.points().iter().copied();
        match (space, sites.weights()) {
            (Space::Sphere, _) => Spherical::new(points)?.clip_to(region),
            (Space::Periodic(bounds, wrap), _) => Periodic::new(points, bounds, wrap)?.cells(),
            (Space::Rectilinear(metric), _) => Rectilinear::new(points, metric)?.clip_to(region),
            (Space::Plane, Some(weights)) => {
                Voronoi::power(&Regular::new(points.zip(weights.iter().copied()))?).clip_to(region)
            }
            (Space::Plane, None) => Voronoi::new(&Delaunay::new(points)?).clip_to(region),
        }
    }
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let Arguments { input, bounds, clip, clip_layer, weight, lloyd, common, .. } = arguments;
    let space = arguments.checked_space()?;
    common.prepare(&if arguments.edges {
        options::for_shapes()
    } else {
        options::without_meshes()
    })?;
    common.regard(space.degrees());
    let mut sites =
        common.layer(weight.iter().fold(common.source(input)?, Source::with_weight_column))?;
    space.admit(&sites, input)?;
    let mut outline = None;
    if let Some(path) = clip {
        let layer =
            common.polygons(clip_layer.iter().fold(common.open(path)?, Source::with_layer))?;
        space.admit(&layer, path)?;
        options::share_system(&mut sites, &layer, [input, path]);
        outline = Some(layer);
    }

    progress::stage("making cells");
    let start = Instant::now();
    let region = match (clip.as_ref().zip(outline), bounds) {
        (Some((path, layer)), _) => {
            Region::new(&layer.shapes()).map_err(|error| format!("{}: {error}", path.display()))?
        }
        (None, Some(bounds)) => Region::of_box(*bounds)?,
        (None, None) if space == Space::Sphere => {
            Region::of_box(Bounds::new([-180.0, -90.0], [180.0, 90.0])?)?
        }
        (None, None) => Region::of_box(Bounds::around(sites.points().iter().copied()))?,
    };
    let mut cells =
        arguments.cells(&sites, space, &region).map_err(|error| match (error, clip) {
            (error @ GeometryError::RegionNotDegrees, Some(path)) => {
                format!("{}: {error}", path.display()).into()
            }
            (error, _) => space::in_file(error, input),
        })?;
    for step in 1..=*lloyd {
        progress::stage(format_args!("moving the sites, step {step} of {lloyd}"));
        cells.relax(sites.points_mut(), &region)?;
        cells = arguments.cells(&sites, space, &region)?;
    }
    let time = start.elapsed();

    if arguments.edges {
        common.save(|| Figure::of_borders(&cells, &sites))?;
    } else {
        let extras =
            CellExtras::new().with_area(arguments.area).with_neighbours(arguments.neighbours);
        common.save(|| Figure::of_cells_with(&cells, &sites, extras))?;
    }
    let figures = json!({
        "sites": cells.iter().len(),
        "empty": cells.iter().filter(|cell| cell.windows().next().is_none()).count(),
        "area": cells.area(),
    });
    common.report([(figures, time)])
}
