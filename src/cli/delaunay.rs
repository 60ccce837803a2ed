//! `panework delaunay`

use std::path::PathBuf;
use std::time::Instant;

use panework::delaunay::{Constrained, Delaunay, Quality, Triangulation};
use panework::formats::{Figure, Layer};
use panework::geometry::Polygon;
use serde_json::{Value, json};

use super::options::Common;
use super::{Failure, progress, report};

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  panework delaunay points.csv -o triangles.geojson
  panework delaunay lake.geojson --constrained --inside --min-angle 28 -o mesh.svg")]
pub struct Arguments {
    /// Geometry as a table, GeoJSON, GeoPackage, a shapefile, WKT, .poly and more; - for stdin
    #[arg(value_name = "IN")]
    input: PathBuf,

    /// Make the input's lines and rings edges of the mesh
    #[arg(long)]
    constrained: bool,

    /// Keep only the triangles inside the polygons, or enclosed by the lines if there are none
    #[arg(long, requires = "constrained")]
    inside: bool,

    /// Add vertices until no angle is below DEG, from 0 to 38
    #[arg(long, value_name = "DEG", requires = "constrained", value_parser = parse_angle)]
    min_angle: Option<f64>,

    /// Add vertices until no triangle is larger than A
    #[arg(long, value_name = "A", requires = "constrained", value_parser = parse_area)]
    max_area: Option<f64>,

    #[command(flatten)]
    common: Common,
}

fn parse_angle(text: &str) -> Result<f64, Failure> {
    let degrees = text.parse()?;
    Ok(Quality::default().with_min_angle(degrees).map(|_| degrees)?)
}

fn parse_area(text: &str) -> Result<f64, Failure> {
    let area = text.parse()?;
    Ok(Quality::default().with_max_area(area).map(|_| area)?)
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let common = &arguments.common;
    common.prepare(Figure::FORMATS)?;
    let source = common.source(&arguments.input)?;
    let layer = if arguments.inside { common.polygons(source)? } else { common.layer(source)? };
    progress::stage("triangulating");
    if arguments.constrained {
        return run_constrained(arguments, &layer);
    }

    let start = Instant::now();
    let delaunay = Delaunay::new(layer.points().iter().copied())?;
    let time = start.elapsed();

    common.save(|| Figure::of_triangles(&delaunay).with_input(&layer))?;
    common.report([(figures(&delaunay), time)])
}

fn figures(mesh: &Triangulation) -> Value {
    json!({
        "vertices": mesh.map().vertex_count(),
        "edges": mesh.edge_count(),
        "triangles": mesh.triangle_count(),
        "hull": mesh.hull().count(),
        "area": mesh.subdivision().bounded_area(),
    })
}

fn run_constrained(arguments: &Arguments, layer: &Layer) -> Result<(), Failure> {
    let Arguments { inside, min_angle, max_area, ref common, .. } = *arguments;
    let shapes = layer.shapes();

    let start = Instant::now();
    let mut mesh = Constrained::new(&shapes)?;
    match (inside, shapes.iter().any(|shape| !shape.polygons().is_empty())) {
        (false, _) => {}
        (true, true) => mesh.keep_polygons(),
        (true, false) => mesh.keep_enclosed(layer.holes())?,
    }
    let quality = min_angle.into_iter().try_fold(Quality::default(), Quality::with_min_angle)?;
    let quality = max_area.into_iter().try_fold(quality, Quality::with_max_area)?;
    progress::stage("refining");
    let refined = min_angle.or(max_area).map(|_| mesh.refine(quality)).transpose();
    let refined = refined
        .map_err(|error| format!("{}: cannot refine: {error}", arguments.input.display()))?;
    let time = start.elapsed();

    common.save(|| Figure::of_mesh(&mesh).with_input(layer))?;
    let mut figures = figures(&mesh);
    let kept = mesh.kept_triangles().count();
    if kept < mesh.triangle_count() {
        let areas =
            mesh.kept_triangles().map(|corners| Polygon::new(corners.to_vec(), Vec::new()).area());
        figures["edges"] = mesh
            .map()
            .edges()
            .filter(|h| h.sides().any(|side| mesh.is_kept(side.window())))
            .count()
            .into();
        figures["triangles"] = kept.into();
        figures["area"] = areas.fold(0.0, |sum, area| sum + area).into();
    }
    if let Some(complete) = refined {
        figures["refinement_complete"] = complete.into();
        if !complete {
            report::warn(
                "some triangles miss the limits; the input has edges that nearly coincide, or needs a smaller --min-angle",
            );
        }
    }
    common.report([(figures, time)])
}
