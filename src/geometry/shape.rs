//! Input geometry of any kind.

use geo_traits::{
    GeometryCollectionTrait, GeometryTrait, GeometryType, LineStringTrait, LineTrait,
    MultiLineStringTrait, MultiPointTrait, MultiPolygonTrait, PointTrait, PolygonTrait, RectTrait,
    TriangleTrait,
};

use super::{IntoPoint, Point, Polygon, point_from_geo};

/// Any number of points, lines and polygons that belong together, as one feature of a file does.
///
/// They may cross and overlap at will. A polygon covers what its rings enclose an odd number of
/// times, and a shape covers what any of its polygons does.
///
/// ```
/// use panework::geometry::Shape;
///
/// let mut shape = Shape::line([[0.0, 0.0], [1.0, 1.0]]);
/// shape.extend([Shape::point([2.0, 0.0])]);
/// assert_eq!(shape.positions().count(), 3);
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Shape {
    points: Vec<Point>,
    lines: Vec<Vec<Point>>,
    polygons: Vec<Polygon>,
}

impl Shape {
    /// One point.
    pub fn point<Via>(point: impl IntoPoint<Via>) -> Self {
        Self { points: vec![point.into_point()], ..Self::default() }
    }

    /// A segment, or a chain of them.
    pub fn line<Via>(corners: impl IntoIterator<Item: IntoPoint<Via>>) -> Self {
        Self {
            lines: vec![corners.into_iter().map(IntoPoint::into_point).collect()],
            ..Self::default()
        }
    }

    /// A polygon without holes. For one with holes, convert a [`Polygon`].
    pub fn polygon<Via>(corners: impl IntoIterator<Item: IntoPoint<Via>>) -> Self {
        Polygon::new(corners.into_iter().map(IntoPoint::into_point).collect(), Vec::new()).into()
    }

    /// Any geometry of the `geo-traits` crate, such as those of `geo`, `wkt` or `wkb`.
    pub fn from_geo(geometry: &impl GeometryTrait<T = f64>) -> Self {
        let mut shape = Self::default();
        shape.add_geo(geometry);
        shape
    }

    pub(crate) fn of_parts(
        points: Vec<Point>,
        lines: Vec<Vec<Point>>,
        polygons: Vec<Polygon>,
    ) -> Self {
        Self { points, lines, polygons }
    }

    /// The lone points.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The corners of each line.
    pub fn lines(&self) -> impl ExactSizeIterator<Item = &[Point]> {
        self.lines.iter().map(Vec::as_slice)
    }

    /// The polygons.
    pub fn polygons(&self) -> &[Polygon] {
        &self.polygons
    }

    /// Every position: the points, then the corners of the lines, then those of the polygons.
    pub fn positions(&self) -> impl Iterator<Item = Point> {
        self.chains().flat_map(|chain| chain.corners).copied()
    }

    pub(crate) fn chains(&self) -> impl Iterator<Item = Chain<'_>> {
        let open = self
            .points
            .chunks(1)
            .chain(self.lines())
            .map(|corners| Chain { corners, polygon: None });
        let closed = (0..).zip(&self.polygons).flat_map(|(number, polygon)| {
            polygon.rings().map(move |corners| Chain { corners, polygon: Some(number) })
        });
        open.chain(closed)
    }

    fn add_geo(&mut self, geometry: &impl GeometryTrait<T = f64>) {
        match geometry.as_type() {
            GeometryType::Point(point) => self.points.extend(point.coord().map(point_from_geo)),
            GeometryType::MultiPoint(many) => {
                self.points.extend(many.points().filter_map(|p| p.coord().map(point_from_geo)))
            }
            GeometryType::Line(line) => self.lines.push(line.coords().map(point_from_geo).to_vec()),
            GeometryType::LineString(line) => self.lines.push(positions(line)),
            GeometryType::MultiLineString(many) => {
                self.lines.extend(many.line_strings().map(|line| positions(&line)))
            }
            GeometryType::Polygon(one) => self.polygons.extend(polygon(one)),
            GeometryType::MultiPolygon(many) => {
                self.polygons.extend(many.polygons().filter_map(|one| polygon(&one)))
            }
            GeometryType::Triangle(triangle) => {
                self.extend([Self::polygon(triangle.coords().map(point_from_geo))])
            }
            GeometryType::Rect(rect) => {
                let (min, max) = (point_from_geo(rect.min()), point_from_geo(rect.max()));
                self.extend([Self::polygon([
                    min,
                    [max.x, min.y].into(),
                    max,
                    [min.x, max.y].into(),
                ])]);
            }
            GeometryType::GeometryCollection(many) => {
                for one in many.geometries() {
                    self.add_geo(&one);
                }
            }
        }
    }
}

fn positions(line: &impl LineStringTrait<T = f64>) -> Vec<Point> {
    line.coords().map(point_from_geo).collect()
}

fn polygon(polygon: &impl PolygonTrait<T = f64>) -> Option<Polygon> {
    Some(Polygon::new(
        positions(&polygon.exterior()?),
        polygon.interiors().map(|ring| positions(&ring)).collect(),
    ))
}

impl From<Polygon> for Shape {
    fn from(polygon: Polygon) -> Self {
        Self { polygons: vec![polygon], ..Self::default() }
    }
}

/// Takes in the parts of other shapes.
impl Extend<Shape> for Shape {
    fn extend<T: IntoIterator<Item = Self>>(&mut self, shapes: T) {
        for shape in shapes {
            self.points.extend(shape.points);
            self.lines.extend(shape.lines);
            self.polygons.extend(shape.polygons);
        }
    }
}

/// A point, a line or a ring.
#[derive(Clone, Copy, Debug)]
pub struct Chain<'a> {
    pub corners: &'a [Point],
    /// Which polygon of its shape a ring belongs to.
    pub polygon: Option<u32>,
}

impl Chain<'_> {
    /// The ends of each segment, as places among the corners. A lone corner is both ends of one.
    pub fn segments(self) -> impl Iterator<Item = [usize; 2]> {
        let n = self.corners.len();
        let count = if self.polygon.is_some() || n <= 1 { n } else { n - 1 };
        (0..count).map(move |i| [i, (i + 1) % n])
    }
}
