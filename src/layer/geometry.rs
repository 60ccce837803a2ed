//! A shape with heights: as readers put one together, and as writers take one apart.

use smallvec::SmallVec;

use crate::geometry::{Point, Polygon, Shape, ring};

#[derive(Clone, Copy, Debug)]
pub struct Position {
    pub point: Point,
    /// NaN where there is none.
    pub height: f64,
}

impl From<Point> for Position {
    fn from(point: Point) -> Self {
        Self { point, height: f64::NAN }
    }
}

/// A geometry while it is being read. A ring may or may not repeat its first position.
#[derive(Clone, Debug, Default)]
pub struct Parts {
    pub points: Vec<Position>,
    pub lines: Vec<Vec<Position>>,
    /// The outline of each comes first.
    pub polygons: Vec<Vec<Vec<Position>>>,
}

#[derive(Clone, Debug, Default)]
pub struct Geometry {
    pub shape: Shape,
    /// One for each of the shape's positions, or none at all.
    pub heights: Vec<f64>,
}

impl From<Shape> for Geometry {
    fn from(shape: Shape) -> Self {
        Self { shape, heights: Vec::new() }
    }
}

impl From<Vec<Polygon>> for Geometry {
    fn from(polygons: Vec<Polygon>) -> Self {
        Shape::of_parts(Vec::new(), Vec::new(), polygons).into()
    }
}

/// Empty lines and rings are dropped.
impl From<Parts> for Geometry {
    fn from(parts: Parts) -> Self {
        let flat = |path: &Vec<Position>| path.iter().map(|p| p.point).collect::<Vec<_>>();
        let mut heights: Vec<f64> = parts.points.iter().map(|p| p.height).collect();
        heights.extend(parts.lines.iter().flatten().map(|p| p.height));
        let lines = parts.lines.iter().filter(|line| !line.is_empty()).map(flat).collect();

        let mut polygons = Vec::new();
        for mut rings in parts.polygons {
            rings.retain(|ring| !ring.is_empty());
            let Some((outline, holes)) = rings.split_first() else { continue };
            let polygon = Polygon::new(flat(outline), holes.iter().map(flat).collect());
            for (given, kept) in rings.iter().zip(polygon.rings()) {
                heights.extend(given[..kept.len()].iter().map(|p| p.height));
            }
            polygons.push(polygon);
        }
        if heights.iter().all(|height| height.is_nan()) {
            heights = Vec::new();
        }
        Self { shape: Shape::of_parts(flat(&parts.points), lines, polygons), heights }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Point,
    Line,
    Polygon,
}

impl Class {
    pub const ALL: [Self; 3] = [Self::Point, Self::Line, Self::Polygon];
}

/// A point, a line or a ring.
#[derive(Clone, Copy, Debug)]
pub struct Path<'a> {
    pub points: &'a [Point],
    heights: &'a [f64],
    is_ring: bool,
}

impl<'a> Path<'a> {
    /// As files list them: a ring ends with its first position.
    pub fn positions(
        self,
    ) -> impl DoubleEndedIterator<Item = Position> + ExactSizeIterator + Clone + 'a {
        let count = self.points.len();
        (0..count + usize::from(self.is_ring && count > 0)).map(move |place| {
            let place = if place == count { 0 } else { place };
            let height = self.heights.get(place).copied().unwrap_or(f64::NAN);
            Position { point: self.points[place], height }
        })
    }
}

/// One point, line or polygon. Only a polygon has several paths.
#[derive(Clone, Debug)]
pub struct Part<'a> {
    pub class: Class,
    pub paths: SmallVec<[Path<'a>; 1]>,
}

impl Part<'_> {
    pub fn positions(&self) -> impl Iterator<Item = Position> + Clone {
        self.paths.iter().flat_map(|path| path.positions())
    }
}

impl Geometry {
    /// They have heights only if all positions do.
    pub fn parts(&self) -> SmallVec<[Part<'_>; 1]> {
        let mut parts = SmallVec::new();
        let mut heights = if self.has_heights() { &self.heights[..] } else { &[] };
        let mut path = |points, is_ring| {
            let own = heights.split_off(..<[Point]>::len(points)).unwrap_or_default();
            Path { points, heights: own, is_ring }
        };
        for point in self.shape.points().chunks(1) {
            parts.push(Part { class: Class::Point, paths: [path(point, false)].into() });
        }
        for line in self.shape.lines() {
            parts.push(Part { class: Class::Line, paths: [path(line, false)].into() });
        }
        for polygon in self.shape.polygons() {
            let paths = polygon.rings().map(|ring| path(ring, true)).collect();
            parts.push(Part { class: Class::Polygon, paths });
        }
        parts
    }

    /// The class of all parts, if there are any and they have the same.
    pub fn class(&self) -> Option<Class> {
        match Class::ALL.map(|class| self.count(class) > 0) {
            [true, false, false] => Some(Class::Point),
            [false, true, false] => Some(Class::Line),
            [false, false, true] => Some(Class::Polygon),
            _ => None,
        }
    }

    /// The number of parts of a class.
    pub fn count(&self, class: Class) -> usize {
        match class {
            Class::Point => self.shape.points().len(),
            Class::Line => self.shape.lines().len(),
            Class::Polygon => self.shape.polygons().len(),
        }
    }

    pub fn is_empty(&self) -> bool {
        Class::ALL.iter().all(|&class| self.count(class) == 0)
    }

    /// Whether every position has a height.
    pub fn has_heights(&self) -> bool {
        !self.heights.is_empty() && !self.heights.iter().any(|height| height.is_nan())
    }

    /// With outlines that run counter-clockwise and holes that run clockwise, as those of results do.
    pub fn oriented(self) -> Self {
        let is_wrong = |place: usize, points: &[Point]| (ring::area(points) < 0.0) == (place == 0);
        let is_right = |polygon: &Polygon| {
            !polygon.rings().enumerate().any(|(place, points)| is_wrong(place, points))
        };
        if self.shape.polygons().iter().all(is_right) {
            return self;
        }
        let mut parts = Parts::default();
        for part in self.parts() {
            match part.class {
                Class::Point => parts.points.extend(part.positions()),
                Class::Line => parts.lines.push(part.positions().collect()),
                Class::Polygon => {
                    let mut rings = Vec::new();
                    for (place, path) in part.paths.iter().enumerate() {
                        let mut ring: Vec<_> = path.positions().collect();
                        if is_wrong(place, path.points) {
                            ring.reverse();
                        }
                        rings.push(ring);
                    }
                    parts.polygons.push(rings);
                }
            }
        }
        parts.into()
    }
}
