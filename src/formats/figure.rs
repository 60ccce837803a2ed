//! Results in the plane, on their way to a file.

use std::borrow::Cow;
use std::fmt;
use std::iter;
use std::path::Path;

use serde_json::json;

use super::{Format, FormatError, GraphDrawing, Layer, Value, atomic, geojson, svg};
use crate::delaunay::{Constrained, Triangulation};
use crate::geometry::{Bounds, Point, Polygon};
use crate::steiner::Tree;
use crate::subdivision::{Arrangement, Subdivision};
use crate::topology::{Attribute, Variant};
use crate::voronoi::Cells;

pub(super) enum Geometry {
    Point(Point),
    Line(Vec<Point>),
    Polygons(Vec<Polygon>),
}

pub(super) struct Feature<'a> {
    pub geometry: Geometry,
    /// As JSON.
    pub id: Option<&'a str>,
    /// What a picture writes at a point, and how it marks a line.
    pub label: Option<Cow<'a, str>>,
    pub is_stressed: bool,
    pub is_dashed: bool,
    /// From the input.
    given: Vec<(&'a str, Value<'a>)>,
    /// From the computation, as JSON. They replace given ones of the same name.
    found: Vec<(&'static str, String)>,
}

impl Feature<'_> {
    pub fn properties(&self) -> impl Iterator<Item = (&str, Value<'_>)> {
        let given = self
            .given
            .iter()
            .copied()
            .filter(|given| self.found.iter().all(|found| found.0 != given.0));
        given.chain(self.found.iter().map(|(name, json)| (*name, Value::Json(json))))
    }

    pub fn with<const N: usize>(self, found: [(&'static str, serde_json::Value); N]) -> Self {
        Self { found: found.map(|(name, value)| (name, value.to_string())).into(), ..self }
    }
}

impl From<Geometry> for Feature<'_> {
    fn from(geometry: Geometry) -> Self {
        Self {
            geometry,
            id: None,
            label: None,
            is_stressed: false,
            is_dashed: false,
            given: Vec::new(),
            found: Vec::new(),
        }
    }
}

type Features<'a> = Box<dyn Iterator<Item = Feature<'a>> + 'a>;

/// A result as a stream of shapes with attributes. Each is made only as it is written.
pub struct Figure<'a> {
    features: Features<'a>,
    /// Drawn in pictures, but no part of the data.
    guides: Features<'a>,
    /// What a picture shows.
    view: Bounds,
    /// About how many shapes there are, which sets the size of dots and strokes.
    crowd: usize,
    crs: Option<&'a str>,
}

fn vertex_points<I: Variant>(plane: &Subdivision<I>) -> impl Iterator<Item = Point> {
    plane.map().vertices().flat_map(|vertex| plane.point(vertex))
}

fn triangle<'a>(corners: [Point; 3]) -> Feature<'a> {
    Geometry::Polygons(vec![Polygon::new(corners.into(), Vec::new())]).into()
}

impl<'a> Figure<'a> {
    const FORMATS: &'static [Format] = &[Format::GeoJson, Format::Svg];

    /// One counter-clockwise polygon for each triangle.
    pub fn of_triangles<I: Variant>(mesh: &'a Triangulation<I>) -> Self {
        let plane = mesh.subdivision();
        let path = iter::once(mesh).filter(|mesh| mesh.triangle_count() == 0);
        let path =
            path.map(|mesh| Geometry::Line(mesh.hull().flat_map(|v| plane.point(v)).collect()));
        let guides = path.chain(vertex_points(plane).map(Geometry::Point));
        Self::of_plane(plane, mesh.triangles().map(triangle), guides)
    }

    /// One counter-clockwise polygon for each kept triangle.
    pub fn of_mesh<I: Variant>(mesh: &'a Constrained<I>) -> Self {
        let plane = mesh.subdivision();
        let fixed =
            mesh.map().edges().filter(|h| h.edge().is_some_and(|edge| mesh.is_constrained(edge)));
        Self::of_plane(
            plane,
            mesh.kept_triangles().map(triangle),
            fixed.map(|h| Geometry::Line(plane.segment(h).into())),
        )
    }

    /// A polygon for each bounded window, a line for each edge that bounds none, and a point for
    /// each isolated vertex. The arrangement is of the shapes of `layers`, one after another.
    pub fn of_arrangement<I: Variant>(arrangement: &'a Arrangement<I>, layers: &[Layer]) -> Self {
        let (plane, mut numbers) = (arrangement.subdivision(), Attribute::new(None::<usize>));
        (1..)
            .zip(plane.bounded_windows())
            .for_each(|(number, window)| numbers[window] = Some(number));
        let origins = (1..)
            .zip(layers)
            .flat_map(|(input, layer)| (1..=layer.shape_count()).map(move |i| (input, i)));
        let (origins, nesting): (Vec<(usize, usize)>, _) = (origins.collect(), plane.nesting());
        let faces = plane.bounded_windows().map(move |window| {
            let covering =
                arrangement.covering(window).filter_map(|shape| origins.get(shape.index()));
            Feature::from(Geometry::Polygons(Vec::from_iter(plane.polygon(window)))).with([
                ("face", json!(numbers[window])),
                ("parent", json!(nesting.parent(window).and_then(|parent| numbers[parent]))),
                ("area", json!(plane.area(window).ok())),
                (
                    "covered_by",
                    covering
                        .map(|(input, feature)| json!({"input": input, "feature": feature}))
                        .collect(),
                ),
            ])
        });
        let loose = plane.map().edges().filter(|h| h.window() == h.mnext().window());
        let lone = plane
            .map()
            .half_edges()
            .filter(|h| h.is_isolated())
            .map(|h| Geometry::Point(plane.start(h)));
        let others = loose.map(|h| Geometry::Line(plane.segment(h).into())).chain(lone);
        Self::of_plane(plane, faces.chain(others.map(Feature::from)), iter::empty())
    }

    /// A line for each edge of each tree, with the tree's number from 1 as `instance`, and its
    /// name, if any, as `group`.
    pub fn of_trees(trees: Vec<(&'a Tree, Option<&'a str>)>) -> Self {
        let view =
            Bounds::around(trees.iter().flat_map(|tree| vertex_points(tree.0.subdivision())));
        let crowd = trees.iter().map(|tree| tree.0.terminal_count()).sum::<usize>() / 8;
        let pins = trees
            .clone()
            .into_iter()
            .flat_map(|(tree, _)| vertex_points(tree.subdivision()).take(tree.terminal_count()));
        let wires = (1..).zip(trees).flat_map(|(instance, (tree, name)): (usize, _)| {
            tree.segments().map(move |ends| {
                let given = Vec::from_iter(name.map(|name| ("group", Value::Text(name))));
                Feature { given, ..Geometry::Line(ends.into()).into() }
                    .with([("instance", instance.into())])
            })
        });
        Self {
            features: Box::new(wires),
            guides: Box::new(pins.map(|pin| Geometry::Point(pin).into())),
            view,
            crowd,
            crs: None,
        }
    }

    /// A line for each edge, with `source`, `target`, `rejected` and `witness`, and a point for
    /// each vertex, with `name`. Several graphs are laid out in rows, and told apart by `instance`.
    pub fn of_graphs(drawings: &'a [GraphDrawing<'a>]) -> Self {
        let placed = drawings.iter().zip(GraphDrawing::shifts(drawings));
        let view = Bounds::around(
            placed
                .clone()
                .flat_map(|(drawing, shift)| drawing.extremes().map(|corner| corner + shift)),
        );
        let features = (1..)
            .zip(placed)
            .flat_map(|(instance, (drawing, shift))| drawing.features(instance, shift));
        // Vertices are about 1 apart, and their dots should be half of that across.
        let crowd = (view.size().max() / 2.0).powi(2) as usize;
        Self {
            features: Box::new(features),
            guides: Box::new(iter::empty()),
            view,
            crowd,
            crs: None,
        }
    }

    fn of_plane<I: Variant>(
        plane: &Subdivision<I>,
        features: impl Iterator<Item = Feature<'a>> + 'a,
        guides: impl Iterator<Item = Geometry> + 'a,
    ) -> Self {
        Self {
            features: Box::new(features),
            guides: Box::new(guides.map(Feature::from)),
            view: Bounds::around(vertex_points(plane)),
            crowd: plane.map().window_count(),
            crs: None,
        }
    }

    /// Carries over the coordinate reference system that a GeoJSON file declared.
    #[must_use]
    pub fn with_crs_of(self, layer: &'a Layer) -> Self {
        self.with_crs(layer.crs.as_deref())
    }

    pub(crate) fn with_crs(self, crs: Option<&'a str>) -> Self {
        Self { crs, ..self }
    }

    /// One feature for each point of `sites`, from which the cells were made, with its attributes.
    pub fn of_cells<I: Variant>(cells: &'a Cells<I>, sites: &'a Layer) -> Self {
        let features = cells.iter().zip(sites.points()).enumerate().map(|(i, (cell, site))| {
            let geometry = Geometry::Polygons(cell.polygons().collect());
            let feature = Feature {
                id: sites.id(i),
                given: sites.attributes(i).collect(),
                ..geometry.into()
            };
            if sites.has_moved {
                feature.with([("site_x", site.x.into()), ("site_y", site.y.into())])
            } else {
                feature
            }
        });
        let tight = Bounds::extremes(vertex_points(cells.subdivision()));
        let figure = Self::of_plane(
            cells.subdivision(),
            features,
            sites.points().iter().copied().map(Geometry::Point),
        );
        let view = tight.and_then(|[min, max]| Bounds::new(min, max).ok());
        Self { view: view.unwrap_or(figure.view), ..figure.with_crs_of(sites) }
    }

    /// Fails if [`Figure::save`] would refuse the extension of `path`: a check to make before
    /// long work.
    pub fn check_path(path: &Path) -> Result<(), FormatError> {
        Format::for_output(path, Self::FORMATS).map(drop)
    }

    /// Writes GeoJSON or SVG, by the extension. If that fails, an existing file stays as it was.
    pub fn save(self, path: impl AsRef<Path>) -> Result<(), FormatError> {
        let format = Format::for_output(path.as_ref(), Self::FORMATS)?;
        atomic::write(path.as_ref(), |out| match format {
            Format::Svg => svg::write(out, self.view, self.crowd, self.features.chain(self.guides)),
            _ => geojson::write(out, self.crs, self.features),
        })
    }
}

impl fmt::Debug for Figure<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Figure").field("view", &self.view).finish_non_exhaustive()
    }
}
