//! `panework delaunay`

use std::collections::BTreeSet;
use std::f64::consts::PI;
use std::path::PathBuf;
use std::time::Instant;

use panework::delaunay::{Constrained, Delaunay, Periodic, Rectilinear, Spherical, Triangulation};
use panework::formats::{Figure, Layer};
use panework::geometry::{Bounds, EARTH_RADIUS, Metric, Polygon, Wrap};
use panework::topology::{Map, WindowId};
use serde_json::{Value, json};

use super::heights::Breaklines;
use super::mesh::Limits;
use super::options::{Common, parse_box};
use super::space::{self, Space};
use super::{Failure, Misuse, progress, report};

#[derive(Debug, clap::Args)]
#[command(group = clap::ArgGroup::new("edges").args(["constrained", "breaklines"]).multiple(true))]
#[command(after_help = "Examples:
  panework delaunay points.csv -o triangles.geojson
  panework delaunay survey.csv --z height --breaklines ridges.shp -o terrain.ply
  panework delaunay lake.geojson --constrained --inside --min-angle 28 -o mesh.msh
  panework delaunay sightings.csv --alpha 500 -o range.geojson
  panework delaunay stations.csv --sphere -o globe.ply")]
pub struct Arguments {
    /// Geometry as a table, GeoJSON, GeoPackage, a shapefile, WKT, .poly and more; - for stdin
    #[arg(value_name = "IN")]
    input: PathBuf,

    /// Make the input's lines and rings edges of the mesh
    #[arg(long)]
    constrained: bool,

    /// Keep only the triangles inside the polygons, or enclosed by the lines if there are none
    #[arg(long, requires = "edges")]
    inside: bool,

    #[command(flatten)]
    breaklines: Breaklines,

    /// Write the outline of the triangles whose circles have at most this radius
    #[arg(long, value_name = "RADIUS", conflicts_with = "edges", value_parser = parse_radius, allow_negative_numbers = true)]
    alpha: Option<f64>,

    #[command(flatten)]
    space: space::Choice,

    /// The box that repeats, for --periodic
    #[arg(long = "box", value_name = "X0,Y0,X1,Y1", allow_hyphen_values = true, value_parser = parse_box)]
    bounds: Option<Bounds>,

    #[command(flatten)]
    limits: Limits,

    #[command(flatten)]
    common: Common,
}

fn parse_radius(text: &str) -> Result<f64, Failure> {
    let radius = text.parse().map_err(|_| "expected a number, such as 2.5")?;
    <Delaunay>::default().alpha_shape(radius)?;
    Ok(radius)
}

impl Arguments {
    fn has_constraints(&self) -> bool {
        self.constrained || self.breaklines.are_given()
    }

    /// The space, unless the options make no sense together.
    fn checked_space(&self) -> Result<Space, Misuse> {
        let space = self.space.space(self.bounds)?;
        let cause = if self.bounds.is_some() && !self.space.is_periodic() {
            "--box is what --periodic repeats; triangles are not clipped"
        } else if space != Space::Plane && self.has_constraints() {
            "--constrained and --breaklines need the Euclidean plane, where two points have one shortest way between them"
        } else if space != Space::Plane && self.alpha.is_some() {
            "--alpha needs the Euclidean plane, in which its circles are drawn"
        } else {
            return Ok(space);
        };
        Err(Misuse(cause))
    }
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let Arguments { input, breaklines, common, .. } = arguments;
    arguments.limits.check()?;
    let space = arguments.checked_space()?;
    if !arguments.has_constraints() && arguments.alpha.is_none() {
        common.regard(space.degrees());
    }
    common
        .prepare(&Vec::from_iter(Figure::FORMATS.iter().copied().filter(|it| !it.is_raster())))?;
    let source = common.source(input)?;
    let mut layer =
        if arguments.inside { common.polygons(source)? } else { common.layer(source)? };
    breaklines.complete(common, input, &mut layer)?;
    progress::stage("triangulating");
    match space {
        Space::Rectilinear(metric) => return run_rectilinear(common, &layer, metric),
        Space::Sphere => return run_spherical(arguments, &layer),
        Space::Periodic(bounds, wrap) => return run_periodic(common, &layer, bounds, wrap),
        Space::Plane if arguments.has_constraints() => return run_constrained(arguments, &layer),
        Space::Plane => {}
    }

    let start = Instant::now();
    let delaunay = Delaunay::new(layer.points().iter().copied())?;
    let shape = arguments.alpha.map(|radius| delaunay.alpha_shape(radius)).transpose()?;
    let time = start.elapsed();

    let mut figures = figures(&delaunay);
    let Some(shape) = shape else {
        common.save(|| Figure::of_triangles(&delaunay).with_input(&layer))?;
        return common.report([(figures, time)]);
    };
    if shape.triangles().is_empty() && delaunay.triangle_count() > 0 {
        report::warn("no triangle has so small a circle; take a larger --alpha");
    }
    common.save(|| Figure::of_alpha_shape(&delaunay, &shape).with_input(&layer))?;
    let is_kept = |window: WindowId| shape.triangles().binary_search(&window).is_ok();
    figures["edges"] = kept_edges(&delaunay, is_kept).into();
    figures["triangles"] = shape.triangles().len().into();
    figures["area"] = shape.area().into();
    figures["polygons"] = shape.polygons().len().into();
    figures["holes"] = shape.polygons().iter().map(|it| it.holes().len()).sum::<usize>().into();
    common.report([(figures, time)])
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

fn kept_edges(mesh: &Triangulation, is_kept: impl Fn(WindowId) -> bool) -> usize {
    mesh.map().edges().filter(|h| h.sides().any(|side| is_kept(side.window()))).count()
}

fn run_constrained(arguments: &Arguments, layer: &Layer) -> Result<(), Failure> {
    let Arguments { input, inside, limits, common, .. } = arguments;
    let shapes = layer.shapes();

    let start = Instant::now();
    let mut mesh = Constrained::new(&shapes)?;
    match (inside, shapes.iter().any(|shape| !shape.polygons().is_empty())) {
        (false, _) => {}
        (true, true) => mesh.keep_polygons(),
        (true, false) => mesh.keep_enclosed(layer.holes())?,
    }
    let refinement =
        limits.refine(&mut mesh, layer).map_err(|error| format!("{}: {error}", input.display()))?;
    let time = start.elapsed();

    common.save(|| Figure::of_mesh_in(&mesh, layer))?;
    let mut figures = figures(&mesh);
    let kept = mesh.kept_triangles().count();
    if kept < mesh.triangle_count() {
        let areas =
            mesh.kept_triangles().map(|corners| Polygon::new(corners.to_vec(), Vec::new()).area());
        figures["edges"] = kept_edges(&mesh, |window| mesh.is_kept(window)).into();
        figures["triangles"] = kept.into();
        figures["area"] = areas.fold(0.0, |sum, area| sum + area).into();
    }
    if let Some(refinement) = refinement {
        limits.tell(&refinement, &mut figures);
    }
    common.report([(figures, time)])
}

fn map_figures(map: &Map, triangles: usize, hull: usize, area: f64) -> Value {
    json!({
        "vertices": map.vertex_count(),
        "edges": map.edges().count(),
        "triangles": triangles,
        "hull": hull,
        "area": area,
    })
}

fn run_spherical(
    Arguments { input, common, .. }: &Arguments,
    layer: &Layer,
) -> Result<(), Failure> {
    Space::Sphere.admit(layer, input)?;
    let start = Instant::now();
    let mesh = Spherical::new(layer.points()).map_err(|error| space::in_file(error, input))?;
    let time = start.elapsed();

    if common.output.is_some() {
        let figure = Figure::of_spherical(&mesh, layer)?;
        common.save(|| figure)?;
    }
    let triangles = mesh.triangle_count();
    let area = if triangles == 0 { 0.0 } else { 4.0 * PI * EARTH_RADIUS.powi(2) };
    common.report([(map_figures(mesh.map(), triangles, 0, area), time)])
}

fn run_periodic(common: &Common, layer: &Layer, bounds: Bounds, wrap: Wrap) -> Result<(), Failure> {
    let start = Instant::now();
    let mesh = Periodic::new(layer.points(), bounds, wrap)?;
    let time = start.elapsed();

    common.save(|| Figure::of_periodic(&mesh, layer))?;
    let (map, triangles) = (mesh.map(), mesh.triangle_count());
    if wrap == Wrap::Both && triangles > 0 {
        return common.report([(map_figures(map, triangles, 0, bounds.size().product()), time)]);
    }
    // A cylinder has two rims, and its triangles reach only from one to the other.
    let (mut area, mut rims) = (0.0, BTreeSet::new());
    for window in map.windows() {
        match mesh.triangle(window) {
            Some(corners) => area += Polygon::new(corners.into(), Vec::new()).area(),
            None => rims.extend(map.window_half_edge(window)?.pane().map(|h| h.vertex())),
        }
    }
    common.report([(map_figures(map, triangles, rims.len(), area), time)])
}

fn run_rectilinear(common: &Common, layer: &Layer, metric: Metric) -> Result<(), Failure> {
    let start = Instant::now();
    let graph = Rectilinear::new(layer.points(), metric)?;
    let time = start.elapsed();

    common.save(|| Figure::of_rectilinear(&graph, layer))?;
    let plane = graph.subdivision();
    let area =
        plane.bounded_windows().flat_map(|window| plane.area(window)).fold(0.0, |a, b| a + b);
    let mut rim = BTreeSet::new();
    if let Some(outside) = plane.outer_window() {
        rim.extend(graph.map().window_half_edge(outside)?.pane().map(|h| h.vertex()));
    }
    let triangles = plane.bounded_windows().count();
    common.report([(map_figures(graph.map(), triangles, rim.len(), area), time)])
}
