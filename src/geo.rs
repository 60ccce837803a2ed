//! Results as the types of the `geo-types` crate.

use geo_types::{Coord, Geometry, GeometryCollection, LineString, MultiLineString, MultiPolygon};

use crate::delaunay::{Constrained, Delaunay, Triangulation};
use crate::geometry::{Bounds, Point, Polygon, Shape};
use crate::steiner::Tree;
use crate::subdivision::{Edge, Subdivision, Vertex};
use crate::topology::Variant;
use crate::voronoi::Cell;

fn coord(point: Point) -> Coord {
    Coord { x: point.x, y: point.y }
}

fn line_string(points: &[Point]) -> LineString {
    points.iter().copied().map(coord).collect()
}

fn triangles(corners: impl Iterator<Item = [Point; 3]>) -> MultiPolygon {
    corners.map(|corners| geo_types::Polygon::new(line_string(&corners), Vec::new())).collect()
}

impl From<&Polygon> for geo_types::Polygon {
    fn from(polygon: &Polygon) -> Self {
        Self::new(line_string(polygon.outline()), polygon.holes().map(line_string).collect())
    }
}

impl From<Polygon> for geo_types::Polygon {
    fn from(polygon: Polygon) -> Self {
        Self::from(&polygon)
    }
}

/// The points, then the lines, then the polygons.
impl From<&Shape> for GeometryCollection {
    fn from(shape: &Shape) -> Self {
        let points = shape.points().iter().map(|&point| Geometry::Point(coord(point).into()));
        let lines = shape.lines().map(|line| Geometry::LineString(line_string(line)));
        let polygons = shape.polygons().iter().map(|polygon| Geometry::Polygon(polygon.into()));
        points.chain(lines).chain(polygons).collect()
    }
}

impl From<Bounds> for geo_types::Rect {
    fn from(bounds: Bounds) -> Self {
        Self::new(coord(bounds.min()), coord(bounds.max()))
    }
}

impl<I: Variant> From<Vertex<'_, I>> for geo_types::Point {
    fn from(vertex: Vertex<'_, I>) -> Self {
        coord(vertex.point()).into()
    }
}

impl<I: Variant> From<Edge<'_, I>> for geo_types::Line {
    fn from(edge: Edge<'_, I>) -> Self {
        let [start, end] = edge.segment().map(coord);
        Self::new(start, end)
    }
}

/// The bounded windows.
impl<I: Variant> From<&Subdivision<I>> for MultiPolygon {
    fn from(plane: &Subdivision<I>) -> Self {
        plane.bounded_windows().filter_map(|window| plane.polygon(window)).collect()
    }
}

/// The edges.
impl<I: Variant> From<&Subdivision<I>> for MultiLineString {
    fn from(plane: &Subdivision<I>) -> Self {
        plane.edges().map(|edge| line_string(&edge.segment())).collect()
    }
}

/// The triangles.
impl<I: Variant> From<&Triangulation<I>> for MultiPolygon {
    fn from(mesh: &Triangulation<I>) -> Self {
        triangles(mesh.triangles())
    }
}

/// The triangles.
impl<I: Variant> From<&Delaunay<I>> for MultiPolygon {
    fn from(mesh: &Delaunay<I>) -> Self {
        triangles(mesh.triangles())
    }
}

/// The kept triangles.
impl<I: Variant> From<&Constrained<I>> for MultiPolygon {
    fn from(mesh: &Constrained<I>) -> Self {
        triangles(mesh.kept_triangles())
    }
}

impl<I: Variant> From<Cell<'_, I>> for MultiPolygon {
    fn from(cell: Cell<'_, I>) -> Self {
        cell.polygons().collect()
    }
}

/// The wires.
impl From<&Tree> for MultiLineString {
    fn from(tree: &Tree) -> Self {
        tree.subdivision().into()
    }
}
