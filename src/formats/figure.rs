//! Results in the plane, on their way to a file.

use std::fmt;
use std::iter;
use std::path::Path;

use super::{Format, FormatError, Layer, Value, atomic, geojson, svg};
use crate::delaunay::Delaunay;
use crate::geometry::{Bounds, Point, Polygon};
use crate::subdivision::Subdivision;
use crate::topology::Variant;
use crate::voronoi::Cells;

pub(super) enum Shape {
    Point(Point),
    Line(Vec<Point>),
    Polygons(Vec<Polygon>),
}

pub(super) struct Feature<'a> {
    pub shape: Shape,
    /// As JSON.
    pub id: Option<&'a str>,
    pub properties: Vec<(&'a str, Value<'a>)>,
}

impl From<Shape> for Feature<'_> {
    fn from(shape: Shape) -> Self {
        Self { shape, id: None, properties: Vec::new() }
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
}

fn vertex_points<I: Variant>(plane: &Subdivision<I>) -> impl Iterator<Item = Point> {
    plane.map().vertices().flat_map(|vertex| plane.point(vertex))
}

impl<'a> Figure<'a> {
    const FORMATS: &'static [Format] = &[Format::GeoJson, Format::Svg];

    /// One counter-clockwise polygon for each triangle.
    pub fn of_triangles<I: Variant>(delaunay: &'a Delaunay<I>) -> Self {
        let plane = delaunay.subdivision();
        let triangles = delaunay
            .triangles()
            .map(|t| Shape::Polygons(vec![Polygon::new(t.to_vec(), Vec::new())]));
        let path = iter::once(delaunay).filter(|delaunay| delaunay.triangle_count() == 0);
        let path = path
            .map(|delaunay| Shape::Line(delaunay.hull().flat_map(|v| plane.point(v)).collect()));
        Self {
            features: Box::new(triangles.map(Feature::from)),
            guides: Box::new(path.chain(vertex_points(plane).map(Shape::Point)).map(Feature::from)),
            view: Bounds::around(vertex_points(plane)),
            crowd: plane.map().vertex_count(),
        }
    }

    /// One feature for each point of `sites`, from which the cells were made, with its attributes.
    pub fn of_cells<I: Variant>(cells: &'a Cells<I>, sites: &'a Layer) -> Self {
        let features = cells.iter().enumerate().map(|(i, cell)| Feature {
            shape: Shape::Polygons(cell.polygons().collect()),
            id: sites.id(i),
            properties: sites.attributes(i).collect(),
        });
        let corners = || vertex_points(cells.subdivision());
        let tight = corners().map(|p| (p, p)).reduce(|a, b| (a.0.inf(&b.0), a.1.sup(&b.1)));
        let view = tight.and_then(|(min, max)| Bounds::new(min, max).ok());
        Self {
            features: Box::new(features),
            guides: Box::new(sites.points().iter().map(|&site| Shape::Point(site).into())),
            view: view.unwrap_or_else(|| Bounds::around(corners())),
            crowd: cells.subdivision().map().window_count(),
        }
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
            _ => geojson::write(out, self.features),
        })
    }
}

impl fmt::Debug for Figure<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Figure").field("view", &self.view).finish_non_exhaustive()
    }
}
