//! What the user is working on.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::chunks::Chunks;
use crate::formats::MapFile;
use crate::geometry::{GeometryError, Point, Polygon, Shape, check_point, check_weight};
use crate::topology::Map;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Site {
    pub at: Point,
    pub weight: f64,
    /// A JSON object, as text.
    pub attributes: Option<Arc<str>>,
}

/// Points, segments between them, polygons, and a map for the topology workbench.
///
/// A copy is cheap, whatever the size. Every coordinate is in range.
#[derive(Clone, Debug)]
pub struct Document {
    pub(super) sites: Chunks<Site>,
    pub(super) segments: Arc<Vec<[usize; 2]>>,
    pub(super) polygons: Arc<Vec<Polygon>>,
    pub(super) map: Arc<MapFile>,
    /// The GeoJSON `crs` of the file that it came from.
    pub(super) crs: Option<Arc<str>>,
    /// Differs between any two states.
    pub(super) revision: u64,
}

impl Default for Document {
    fn default() -> Self {
        let map = Arc::new(MapFile::new(Map::new()));
        Self {
            sites: Chunks::default(),
            segments: Arc::default(),
            polygons: Arc::default(),
            map,
            crs: None,
            revision: 0,
        }
    }
}

impl PartialEq for Document {
    fn eq(&self, other: &Self) -> bool {
        self.sites == other.sites && self.has_the_shapes_of(other) && self.crs == other.crs
    }
}

impl Document {
    /// A document of points alone.
    pub fn of_points(points: impl IntoIterator<Item: Into<Point>>) -> Result<Self, GeometryError> {
        let mut document = Self::default();
        points.into_iter().try_for_each(|point| document.add_point(point).map(drop))?;
        Ok(document)
    }

    /// The points, in order.
    pub fn points(&self) -> impl Iterator<Item = Point> + Clone {
        self.sites.iter().map(|site| site.at)
    }

    /// The number of points.
    pub fn point_count(&self) -> usize {
        self.sites.len()
    }

    /// The point at `index`.
    pub fn point(&self, index: usize) -> Option<Point> {
        self.sites.get(index).map(|site| site.at)
    }

    /// The weight of each point.
    pub fn weights(&self) -> impl Iterator<Item = f64> {
        self.sites.iter().map(|site| site.weight)
    }

    /// The names and values that came with a point.
    pub fn attributes(&self, index: usize) -> Vec<(String, String)> {
        let text = self.sites.get(index).and_then(|site| site.attributes.as_deref());
        text.map(crate::formats::attribute_texts).unwrap_or_default()
    }

    /// The segments, by the indexes of their ends, in the order in which they were added.
    pub fn segments(&self) -> &[[usize; 2]] {
        &self.segments
    }

    /// The polygons. Their corners are not among the points.
    pub fn polygons(&self) -> &[Polygon] {
        &self.polygons
    }

    /// Adds a point, and returns its index.
    pub fn add_point(&mut self, point: impl Into<Point>) -> Result<usize, GeometryError> {
        let at = point.into();
        check_point(at)?;
        self.touch().sites.push(Site { at, weight: 0.0, attributes: None });
        Ok(self.point_count() - 1)
    }

    /// Moves a point, with the segments that end at it.
    pub fn move_point(&mut self, index: usize, to: impl Into<Point>) -> Result<(), GeometryError> {
        let to = to.into();
        check_point(to)?;
        self.site_mut(index).map(|site| site.at = to)
    }

    /// Sets the weight of a point.
    pub fn set_weight(&mut self, index: usize, weight: f64) -> Result<(), GeometryError> {
        check_weight(weight)?;
        self.site_mut(index).map(|site| site.weight = weight)
    }

    /// Adds a segment between two points.
    pub fn add_segment(&mut self, ends: [usize; 2]) -> Result<(), GeometryError> {
        ends.into_iter()
            .try_for_each(|end| self.point(end).map(drop).ok_or(GeometryError::NoSuchPoint(end)))?;
        Arc::make_mut(&mut self.touch().segments).push(ends);
        Ok(())
    }

    /// Adds a polygon.
    pub fn add_polygon(&mut self, polygon: Polygon) -> Result<(), GeometryError> {
        polygon.rings().flatten().copied().try_for_each(check_point)?;
        Arc::make_mut(&mut self.touch().polygons).push(polygon);
        Ok(())
    }

    /// Everything as shapes: each polygon, then each segment, then each point.
    pub fn shapes(&self) -> Vec<Shape> {
        let (polygons, segments) =
            (self.polygons.iter().cloned().map(Shape::from), self.segment_ends().map(Shape::line));
        polygons.chain(segments).chain(self.points().map(Shape::point)).collect()
    }

    #[inline]
    pub(super) fn ends(&self, [a, b]: [usize; 2]) -> [Point; 2] {
        [self.point(a).unwrap_or_default(), self.point(b).unwrap_or_default()]
    }

    pub(super) fn segment_ends(&self) -> impl Iterator<Item = [Point; 2]> {
        self.segments.iter().map(|&segment| self.ends(segment))
    }

    /// The points, and the corners of the polygons.
    pub(super) fn positions(&self) -> impl Iterator<Item = Point> {
        self.points().chain(self.polygons.iter().flat_map(Polygon::rings).flatten().copied())
    }

    pub(super) fn site_mut(&mut self, index: usize) -> Result<&mut Site, GeometryError> {
        self.touch().sites.get_mut(index).ok_or(GeometryError::NoSuchPoint(index))
    }

    /// To be called before every change.
    pub(super) fn touch(&mut self) -> &mut Self {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        self.revision = NEXT.fetch_add(1, Ordering::Relaxed);
        self
    }

    fn has_the_shapes_of(&self, other: &Self) -> bool {
        let same_map = Arc::ptr_eq(&self.map, &other.map) || self.map == other.map;
        self.segments == other.segments && self.polygons == other.polygons && same_map
    }

    /// The points that have moved since `before`, if that is all and they are at most `most`.
    pub(super) fn moves_since(&self, before: &Self, most: usize) -> Option<Vec<usize>> {
        let moved: Vec<usize> = self.sites.differences(&before.sites).take(most + 1).collect();
        let only_moved = |&index: &usize| {
            self.sites
                .get(index)
                .zip(before.sites.get(index))
                .is_some_and(|(a, b)| Site { at: b.at, ..a.clone() } == *b)
        };
        let is_all = self.point_count() == before.point_count() && self.has_the_shapes_of(before);
        (is_all && moved.len() <= most && moved.iter().all(only_moved)).then_some(moved)
    }
}
