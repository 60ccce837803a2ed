//! The subdivision that points, segments and polygons make of the plane.
//!
//! Invariants:
//!
//! - The vertices are the ends of the live segments and the points where two of them cross, and
//!   no others. A lone point is a segment with equal ends.
//! - A crossing is known by two of its segments, and all decisions about it are exact.
//! - The lesser half of every edge points *backwards*: to the left, or straight down.

mod compact;
mod crowding;
mod edit;
mod exact;
mod segments;
mod sweep;

use super::shapes::Entry;
use super::survey::Survey;
use super::{
    Call, Changes, Covers, Key, Location, ShapeId, Shapes, Sources, Subdivision,
    journal_and_attributes,
};
use crate::geometry::{GeometryError, IntoPoint, Point, Shape, check_point};
use crate::topology::{Attribute, EdgeId, Labelled, Map, Raw, Variant, VertexId, WindowId};
use crowding::Crowding;
use segments::Segment;

/// Why a vertex is there.
#[derive(Clone, Copy, Debug, Default)]
struct Role {
    /// The two segments that it is the crossing of, unless its point is exact.
    crossing: Option<[u32; 2]>,
    /// How many ends of live segments are at it.
    ends: u32,
}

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
///
/// Ids are not issued twice, so edits leave some memory behind. [`Arrangement::compact`] frees all
/// of it, and [`Subdivision::garbage`] tells when that is worth while.
#[derive(Clone, Debug)]
pub struct Arrangement<I: Variant = Labelled> {
    plane: Subdivision<I>,
    segments: Key<Vec<Segment>>,
    shapes: Shapes,
    roles: Key<Attribute<VertexId, Role>>,
    sources: Sources,
    covers: Covers,
}

impl<I: Variant> Default for Arrangement<I> {
    fn default() -> Self {
        Self::expecting([])
    }
}

impl Arrangement {
    /// The arrangement of `shapes`, by one sweep: O((n + k) log n) for n segments with k crossings.
    pub fn new(shapes: &[Shape]) -> Result<Self, GeometryError> {
        Self::with_variant(shapes)
    }

    /// The arrangement of bare segments, which [`Arrangement::segments_on`] knows by their places.
    /// It is refused unless there will be memory for `later_bytes` more for each crossing.
    pub(crate) fn of_segments(
        ends: impl Iterator<Item = [Point; 2]>,
        later_bytes: usize,
    ) -> Result<Self, GeometryError> {
        let segments = ends.map(|ends| Segment::new(ends, ShapeId::NEVER, None));
        sweep::build(Self::default(), segments.collect(), Crowding::new(later_bytes))
    }
}

impl<I: Variant> Arrangement<I> {
    /// [`Arrangement::new`] with any index variant.
    pub fn with_variant(shapes: &[Shape]) -> Result<Self, GeometryError> {
        let (mut runs, mut count) = (Vec::with_capacity(shapes.len()), 0);
        for shape in shapes {
            shape.positions().try_for_each(check_point)?;
            let start = count;
            count += segments_of(shape, ShapeId::NEVER).count() as u32;
            runs.push(start..count);
        }
        let this = Self::expecting(runs);
        let mut segments = Vec::with_capacity(count as usize);
        for (shape, id) in shapes.iter().zip(this.shapes()) {
            segments.extend(segments_of(shape, id));
        }
        sweep::build(this, segments, Crowding::new(0))
    }

    /// No map yet, but a list of shapes with these runs of segments.
    fn expecting(runs: impl IntoIterator<Item = std::ops::Range<u32>>) -> Self {
        let mut plane = Subdivision::default();
        Self {
            segments: plane.add_column(Vec::new()),
            shapes: Shapes::new(&mut plane, runs),
            roles: plane.add_column(Attribute::default()),
            sources: Sources::new(&mut plane),
            covers: Covers::default(),
            plane,
        }
    }

    /// Adds a shape. Vertices, edges and windows that it does not divide keep their ids.
    pub fn insert(&mut self, shape: &Shape) -> Result<ShapeId, GeometryError> {
        self.edit("insert", |this| {
            shape.positions().try_for_each(check_point)?;
            let id = this.shapes.issue(&this.plane)?;
            let start = this.plane.column(this.segments).len() as u32;
            for segment in segments_of(shape, id) {
                let number = this.plane.push(this.segments, segment);
                this.draw(number)?;
            }
            let rows = start..this.plane.column(this.segments).len() as u32;
            this.shapes.enter(&mut this.plane, id, rows.clone());
            this.covers.inherit(&this.plane);
            this.toggle_cover(&Entry { id, rows });
            Ok(id)
        })
    }

    /// Takes a shape out, and with it the vertices and edges that no other shape needs. Refuses
    /// the id of a removed shape, or of one in another arrangement.
    pub fn remove(&mut self, shape: ShapeId) -> Result<(), GeometryError> {
        self.edit("remove", |this| {
            let rows = this.shapes.rows(&this.plane, shape)?;
            this.toggle_cover(&Entry { id: shape, rows: rows.clone() });
            this.shapes.strike(&mut this.plane, shape);
            for segment in rows {
                this.erase(segment)?;
            }
            this.covers.inherit(&this.plane);
            Ok(())
        })
    }

    /// Starts the journal, as [`Arrangement::checkpoint`] does. The [journal](Map::journal) of the
    /// map then has the operators of all later edits.
    pub fn start_journal(&mut self) {
        self.checkpoint();
    }

    /// The map with its rounded points.
    pub fn subdivision(&self) -> &Subdivision<I> {
        &self.plane
    }

    /// The topology.
    pub fn map(&self) -> &Map<I> {
        self.plane.map()
    }

    /// The vertex, edge or window that holds `point`, exactly.
    pub fn locate<Via>(&self, point: impl IntoPoint<Via>) -> Result<Location, GeometryError> {
        let point = point.into_point();
        check_point(point).map(|()| self.exact().place(point))
    }

    /// The live shapes, in order.
    pub fn shapes(&self) -> impl Iterator<Item = ShapeId> {
        self.shapes.entries(&self.plane).map(|entry| entry.id)
    }

    /// The shapes whose polygons cover `window`, in order. The first call takes linear time. Edits
    /// then keep the answers up, at the cost of the windows that their polygons cover.
    pub fn covering(&self, window: WindowId) -> impl Iterator<Item = ShapeId> {
        let segments = self.plane.column(self.segments);
        let polygons = move |edge| self.segments_on(edge).filter_map(|s| segments[s].polygon());
        self.covers.shapes(&self.plane, window, polygons)
    }

    /// The shape of each segment that runs along `edge`.
    pub fn shapes_on(&self, edge: EdgeId) -> impl Iterator<Item = ShapeId> {
        let segments = self.plane.column(self.segments);
        self.segments_on(edge).map(|segment| segments[segment].shape)
    }

    pub(crate) fn segments_on(&self, edge: EdgeId) -> impl Iterator<Item = usize> + use<I> {
        self.sources.get(&self.plane, edge).into_iter().map(|segment| segment as usize)
    }

    fn role(&self, vertex: VertexId) -> Role {
        self.plane.column(self.roles)[vertex]
    }

    fn set_role(&mut self, vertex: VertexId, role: Role) {
        self.plane.write(self.roles, vertex.raw(), role);
    }

    fn edit<T>(
        &mut self,
        name: &'static str,
        change: impl FnOnce(&mut Self) -> Result<T, GeometryError>,
    ) -> Result<T, GeometryError> {
        self.plane.open_edit();
        let outcome = change(self);
        self.plane.close_edit(Call::of_keeper(name));
        outcome
    }

    /// Puts the polygons of a shape that is in the map on their windows, or takes them off.
    fn toggle_cover(&mut self, entry: &Entry) {
        if !self.covers.is_kept_up() {
            return;
        }
        let mut covers = std::mem::take(&mut self.covers);
        let exact = self.exact();
        let numbers: Vec<u32> = entry.rows.clone().collect();
        let polygon = |&segment: &u32| exact.segments[segment].polygon();
        for ring in numbers.chunk_by(|a, b| polygon(a) == polygon(b)) {
            if let Some(polygon) = polygon(&ring[0]) {
                let edges = ring.iter().flat_map(|&segment| exact.course(segment).edges);
                covers.toggle(&exact, polygon, edges.collect());
            }
        }
        self.covers = covers;
    }

    fn plane_mut(&mut self) -> &mut Subdivision<I> {
        &mut self.plane
    }

    fn before_travel(&mut self, changes: &Changes) {
        for leaving in self.shapes.changed(&self.plane, changes) {
            self.toggle_cover(&leaving);
        }
    }

    fn after_travel(&mut self, changes: &Changes) {
        self.covers.inherit(&self.plane);
        for arrived in self.shapes.changed(&self.plane, changes) {
            self.toggle_cover(&arrived);
        }
    }
}

journal_and_attributes!(Arrangement);

fn segments_of(shape: &Shape, id: ShapeId) -> impl Iterator<Item = Segment> {
    shape.chains().flat_map(move |chain| {
        let ends = chain.segments().map(move |ends| ends.map(|i| chain.corners[i]));
        ends.map(move |ends| Segment::new(ends, id, chain.polygon))
    })
}
