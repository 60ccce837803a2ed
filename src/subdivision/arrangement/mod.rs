//! The subdivision that points, segments and polygons make of the plane.
//!
//! Invariants:
//!
//! - The vertices are the ends of the live segments and the points where two of them cross, and
//!   no others. A lone point is a segment with equal ends.
//! - A crossing is known by two of its segments, and all decisions about it are exact.
//! - The lesser half of every edge points *backwards*: to the left, or straight down.

mod crowding;
mod edit;
mod locate;
mod segments;
mod status;
mod sweep;

use std::ops::Range;
use std::sync::OnceLock;

use smallvec::SmallVec;

use super::nesting::Cover;
use super::{Location, Subdivision};
use crate::geometry::{GeometryError, Point, Shape, check_point};
use crate::topology::{Attribute, EdgeId, HalfEdge, Labelled, Map, Variant, VertexId, WindowId};
use locate::Finder;
use segments::{Segment, Segments, Spot};

/// A shape in an [`Arrangement`]. Shapes are numbered from 0 in the order in which they came.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ShapeId(u32);

impl ShapeId {
    /// The shape's number.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The segments that run along an edge.
type Sources = SmallVec<[u32; 4]>;

/// An editable subdivision of the plane by any shapes. Crossings, overlaps and T-junctions are
/// resolved exactly; only the coordinates that it reports are rounded.
///
/// ```
/// use panework::geometry::Shape;
/// use panework::subdivision::{Arrangement, Location};
///
/// let square = |x: f64| Shape::polygon([[x, x], [x + 2.0, x], [x + 2.0, x + 2.0], [x, x + 2.0]]);
/// let mut overlay = Arrangement::new(&[square(0.0)])?;
/// let second = overlay.insert(&square(1.0))?;
///
/// let Location::Window(both) = overlay.locate([1.5, 1.5])? else { panic!() };
/// assert_eq!(overlay.covering(both).count(), 2);
/// assert_eq!(overlay.subdivision().area(both)?, 1.0);
///
/// overlay.remove(second)?;
/// assert_eq!(overlay.map().vertex_count(), 4);
/// # Ok::<(), panework::geometry::GeometryError>(())
/// ```
///
/// Edits and point location use an R-tree, which the first of them builds. They are quick where
/// few bounding boxes overlap, and linear at worst.
#[derive(Clone, Debug)]
pub struct Arrangement<I: Variant = Labelled> {
    plane: Subdivision<I>,
    segments: Segments,
    /// The segments of each shape, until it is removed.
    shapes: Vec<Option<Range<u32>>>,
    crossings: Attribute<VertexId, Option<[u32; 2]>>,
    /// How many ends of live segments are at each vertex.
    ends: Attribute<VertexId, u32>,
    sources: Attribute<EdgeId, Sources>,
    finder: OnceLock<Finder>,
    /// The polygons over each window, as a shape and a number within it. Every edit drops it.
    covers: OnceLock<Attribute<WindowId, Cover<(ShapeId, u32)>>>,
}

impl<I: Variant> Default for Arrangement<I> {
    fn default() -> Self {
        Self {
            plane: Subdivision::default(),
            segments: Segments::default(),
            shapes: Vec::new(),
            crossings: Attribute::default(),
            ends: Attribute::default(),
            sources: Attribute::default(),
            finder: OnceLock::new(),
            covers: OnceLock::new(),
        }
    }
}

impl Arrangement {
    /// The arrangement of `shapes`, by one sweep: O((n + k) log n) for n segments with k crossings.
    pub fn new(shapes: &[Shape]) -> Result<Self, GeometryError> {
        Self::with_variant(shapes)
    }

    /// The arrangement of bare segments, which [`Arrangement::segments_on`] knows by their places.
    pub(crate) fn of_segments(
        ends: impl Iterator<Item = [Point; 2]>,
    ) -> Result<Self, GeometryError> {
        let segments = Segments(ends.map(|ends| Segment::new(ends, ShapeId(0), None)).collect());
        sweep::build(Self { segments, ..Self::default() })
    }
}

impl<I: Variant> Arrangement<I> {
    /// [`Arrangement::new`] with any index variant.
    pub fn with_variant(shapes: &[Shape]) -> Result<Self, GeometryError> {
        let mut this = Self::default();
        shapes.iter().try_for_each(|shape| this.register(shape).map(drop))?;
        sweep::build(this)
    }

    /// Adds a shape. Vertices, edges and windows that it does not divide keep their ids.
    pub fn insert(&mut self, shape: &Shape) -> Result<ShapeId, GeometryError> {
        let (id, mut segments) = self.register(shape)?;
        self.covers.take();
        segments.try_for_each(|segment| self.draw(segment))?;
        Ok(id)
    }

    /// Takes a shape out, and with it the vertices and edges that no other shape needs.
    pub fn remove(&mut self, shape: ShapeId) -> Result<(), GeometryError> {
        let segments = self.shapes.get_mut(shape.index()).and_then(Option::take);
        let mut segments = segments.ok_or(GeometryError::NoSuchShape)?;
        self.covers.take();
        Ok(segments.try_for_each(|segment| self.erase(segment))?)
    }

    /// Records the operators of all later edits in the [journal](Map::journal) of the map.
    pub fn start_journal(&mut self) {
        self.plane.map.checkpoint();
    }

    /// The map with its rounded points.
    pub fn subdivision(&self) -> &Subdivision<I> {
        &self.plane
    }

    /// The topology.
    pub fn map(&self) -> &Map<I> {
        &self.plane.map
    }

    /// The vertex, edge or window that holds `point`, exactly.
    pub fn locate(&self, point: impl Into<Point>) -> Result<Location, GeometryError> {
        let point = point.into();
        check_point(point).map(|()| self.place(point))
    }

    /// The shapes whose polygons cover `window`, in order. The first call after an edit takes
    /// linear time.
    pub fn covering(&self, window: WindowId) -> impl Iterator<Item = ShapeId> {
        let polygons = |edge| self.sources[edge].iter().filter_map(|&s| self.segments[s].polygon());
        let covers = self.covers.get_or_init(|| self.plane.covers(polygons));
        let mut last = None;
        covers[window]
            .iter()
            .map(|polygon| polygon.0)
            .filter(move |&shape| last.replace(shape) != Some(shape))
    }

    /// The shape of each segment that runs along `edge`.
    pub fn shapes_on(&self, edge: EdgeId) -> impl Iterator<Item = ShapeId> {
        self.segments_on(edge).map(|segment| self.segments.0[segment].shape)
    }

    pub(crate) fn segments_on(&self, edge: EdgeId) -> impl Iterator<Item = usize> {
        self.sources[edge].iter().map(|&segment| segment as usize)
    }

    /// Enters a shape in the tables, but not yet in the map.
    fn register(&mut self, shape: &Shape) -> Result<(ShapeId, Range<u32>), GeometryError> {
        shape.positions().try_for_each(check_point)?;
        let (id, start) = (ShapeId(self.shapes.len() as u32), self.segments.0.len() as u32);
        for chain in shape.chains() {
            let ends = chain.segments().map(|ends| ends.map(|i| chain.corners[i]));
            self.segments.0.extend(ends.map(|ends| Segment::new(ends, id, chain.polygon)));
        }
        let segments = start..self.segments.0.len() as u32;
        self.shapes.push(Some(segments.clone()));
        Ok((id, segments))
    }

    fn spot(&self, vertex: VertexId) -> Spot {
        Spot { rounded: self.plane.points[vertex], crossing: self.crossings[vertex] }
    }

    fn set_spot(&mut self, vertex: VertexId, spot: Spot) {
        self.plane.points[vertex] = spot.rounded;
        self.crossings[vertex] = spot.crossing;
    }

    /// A segment along the edge of `h`, and whether `h` points backwards.
    fn direction(&self, h: HalfEdge<'_, I>) -> (u32, bool) {
        let lesser = h.id().min(h.mnext().id());
        (self.sources[lesser.as_edge()][0], lesser == h.id())
    }

    /// The ends of the edge of `h`, the earlier first.
    fn span(&self, h: HalfEdge<'_, I>) -> [Spot; 2] {
        let ends = if h.id() < h.mnext().id() { [h.mnext(), h] } else { [h, h.mnext()] };
        ends.map(|end| self.spot(end.vertex()))
    }
}
