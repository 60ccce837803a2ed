//! The subdivision's state. Only this folder sees its fields: all else changes it through the
//! steps of `Unchecked`, so that the journal, the report, the attributes and the finder miss nothing.

mod attributes;
mod journal;
mod likeness;
mod notes;
mod steps;

use std::sync::OnceLock;

use smallvec::SmallVec;

pub(crate) use journal::Call;
pub use journal::{Checkpoint, Edit};
pub(super) use notes::share;
pub(crate) use steps::Sharing;

use super::Location;
use super::changes::Events;
use super::columns::Columns;
use super::finder::Finder;
use crate::geometry::{Point, ring};
use crate::topology::{
    Attribute, HalfEdge, Labelled, Map, MapError, Renumbering, Variant, VertexId, WindowId, stamp,
};
use journal::Journal;

/// A [`Map`] with a point on every vertex, whose straight edges meet only at their ends.
///
/// One window is unbounded. Every window lies on the right of its half-edges, so the outline of
/// a bounded one runs clockwise. The [module](super) shows how it is edited.
///
/// ```
/// use panework::delaunay::Delaunay;
///
/// let delaunay = Delaunay::new([[0.0, 0.0], [4.0, 0.0], [0.0, 3.0]])?;
/// let plane = delaunay.subdivision();
/// assert_eq!(plane.edges().map(|edge| edge.length()).sum::<f64>(), 12.0);
/// # Ok::<(), panework::geometry::GeometryError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Subdivision<I: Variant = Labelled> {
    map: Map<I>,
    /// A dead vertex keeps its last point.
    points: Attribute<VertexId, Point>,
    outer: Option<WindowId>,
    columns: Columns,
    /// How many rows edits have added to the columns since the last compaction.
    new_rows: usize,
    /// Built by the first search, and kept up by every step from then on.
    finder: OnceLock<Finder>,
    /// What the last edit did, or what the open one has done so far.
    events: Events,
    /// Steps outside an edit are part of a bulk construction, and nothing follows them.
    is_editing: bool,
    /// The first ids that the open edit may issue.
    fresh: notes::Fresh,
    /// Tells this state from every other, but for those of copies.
    stamp: u64,
    journal: Option<Box<Journal>>,
}

impl<I: Variant> Default for Subdivision<I> {
    fn default() -> Self {
        Self::from_parts(Map::default(), Attribute::default(), None)
    }
}

/// Subdivisions are equal if their maps are, with the same points and the same unbounded window.
/// Attributes are not compared.
impl<I: Variant, J: Variant> PartialEq<Subdivision<J>> for Subdivision<I> {
    fn eq(&self, other: &Subdivision<J>) -> bool {
        self.map == other.map
            && self.outer == other.outer
            && self.vertex_points().eq(other.vertex_points())
    }
}

impl Subdivision {
    /// The empty plane, with the default index. For another, use [`Subdivision::default`].
    pub fn new() -> Self {
        Self::default()
    }
}

impl<I: Variant> Subdivision<I> {
    /// For a caller that vouches for the geometry, or is about to make it right.
    pub(crate) fn from_parts(
        map: Map<I>,
        points: Attribute<VertexId, Point>,
        outer: Option<WindowId>,
    ) -> Self {
        Self {
            map,
            points,
            outer,
            columns: Columns::default(),
            new_rows: 0,
            finder: OnceLock::new(),
            events: Events::default(),
            is_editing: false,
            fresh: notes::Fresh::default(),
            stamp: stamp(),
            journal: None,
        }
    }

    /// The topology, for walking.
    pub fn map(&self) -> &Map<I> {
        &self.map
    }

    /// Where `vertex` is.
    pub fn point(&self, vertex: VertexId) -> Result<Point, MapError> {
        self.map.vertex_half_edge(vertex).map(|_| self.points[vertex])
    }

    /// [`Subdivision::point`] without the check.
    #[inline(always)]
    pub(crate) fn points(&self) -> &Attribute<VertexId, Point> {
        &self.points
    }

    /// Where every vertex is, in the order of [`Map::vertices`].
    pub fn vertex_points(&self) -> impl Iterator<Item = Point> {
        self.map.vertices().map(|vertex| self.points[vertex])
    }

    /// Where `h` starts.
    #[inline(always)]
    pub fn start(&self, h: HalfEdge<'_, I>) -> Point {
        self.points[h.vertex()]
    }

    /// Where `h` starts and ends.
    #[inline]
    pub fn segment(&self, h: HalfEdge<'_, I>) -> [Point; 2] {
        [self.start(h), self.start(h.mnext())]
    }

    /// How long `h` is.
    pub fn length(&self, h: HalfEdge<'_, I>) -> f64 {
        let [start, end] = self.segment(h);
        (end - start).norm()
    }

    /// The unbounded window. An empty map has no windows at all.
    #[inline]
    pub fn outer_window(&self) -> Option<WindowId> {
        self.outer
    }

    /// Whether the unbounded window is on the right of `h`.
    #[inline]
    pub(crate) fn is_outer(&self, h: HalfEdge<'_, I>) -> bool {
        Some(h.window()) == self.outer
    }

    pub(crate) fn location_of(&self, window: WindowId) -> Location {
        if Some(window) == self.outer { Location::Outside } else { Location::Window(window) }
    }

    /// All windows but the unbounded one.
    pub fn bounded_windows(&self) -> impl Iterator<Item = WindowId> {
        self.map.windows().filter(|&window| Some(window) != self.outer)
    }

    /// Every half-edge with `window` on its right; none, for a dead id.
    pub(crate) fn boundary(&self, window: WindowId) -> impl Iterator<Item = HalfEdge<'_, I>> {
        self.map.panes(window).into_iter().flatten().flat_map(HalfEdge::pane_reversed)
    }

    /// Every half-edge that leaves `vertex` along an edge, counter-clockwise; none, for a dead id.
    pub(crate) fn spokes(&self, vertex: VertexId) -> impl Iterator<Item = HalfEdge<'_, I>> {
        let first = self.map.vertex_half_edge(vertex).ok().filter(|h| !h.is_isolated());
        first.into_iter().flat_map(HalfEdge::origin)
    }

    /// The corners of the pane of `h`, with its window on their left: counter-clockwise round
    /// an outline, and clockwise round a hole.
    pub fn ring<'a>(&'a self, h: HalfEdge<'a, I>) -> impl Iterator<Item = Point> {
        h.pane_reversed().map(|x| self.start(x))
    }

    /// The area of `window` without its holes; infinite for the unbounded one.
    pub fn area(&self, window: WindowId) -> Result<f64, MapError> {
        let panes = self.map.panes(window)?;
        if Some(window) == self.outer {
            return Ok(f64::INFINITY);
        }
        // One sum for all panes, so that a thin rim round a hole keeps its area.
        let sides = panes.flat_map(HalfEdge::pane_reversed).map(|h| self.segment(h));
        let sides: SmallVec<[_; 16]> = sides.map(|[start, end]| (end, start)).collect();
        Ok(ring::area_within(|| sides.iter().copied()))
    }

    /// Positive for an outline, and negative for a hole.
    pub(crate) fn pane_area(&self, h: HalfEdge<'_, I>) -> f64 {
        ring::area(&self.ring(h).collect::<Vec<_>>())
    }

    /// The area of all bounded windows together.
    pub fn bounded_area(&self) -> f64 {
        let panes = self.outer.into_iter().flat_map(|outer| self.map.panes(outer)).flatten();
        panes.map(|h| self.pane_area(h)).sum::<f64>().abs()
    }

    /// Makes room for the open edit to put so many vertices into triangles.
    pub(crate) fn reserve_for_triangles(&mut self, vertices: usize) {
        self.map.reserve(2 * vertices, 6 * vertices);
        self.points.reserve(vertices);
        self.events.vertices.reserve(vertices);
        self.events.edges.reserve(3 * vertices);
        self.events.windows.reserve(2 * vertices);
        self.events.written.reserve(vertices);
    }

    pub(super) fn finder(&self) -> &Finder {
        self.finder.get_or_init(|| Finder::of(self))
    }

    #[cfg(feature = "gui")]
    pub(crate) fn is_prepared_for_searches(&self) -> bool {
        self.finder.get().is_some()
    }

    /// About what share of the memory a compaction would free, from 0 to 1: ids are not issued
    /// twice, so each dead one holds a few bytes until then. Compacting whenever this passes a half
    /// keeps the memory in proportion to what lives, at a constant cost for each edit.
    pub fn garbage(&self) -> f64 {
        let map = &self.map;
        let live = map.half_edge_count() + map.vertex_count() + map.window_count();
        let issued = map.half_edge_bound() + map.vertex_bound() + map.window_bound();
        // A shape that lies along others adds rows and no ids. Whether those still live is not known
        // here, so they count as dead once they outnumber the map.
        let surplus = self.new_rows.saturating_sub(live);
        let old_rows = self.columns.own_rows() - self.new_rows;
        (issued - live + surplus) as f64 / (issued + old_rows + surplus).max(1) as f64
    }

    /// Frees what removals left behind, as [`Map::compact`] does. Points and attributes follow by
    /// themselves. The journal starts anew.
    #[must_use = "ids from before a compaction are wrong until they are renumbered"]
    pub fn compact(&mut self) -> Renumbering {
        let renumbering = self.map.compact();
        self.points.renumber(&renumbering);
        self.outer = self.outer.and_then(|outer| renumbering.get(outer));
        self.columns.renumber(&renumbering);
        self.new_rows = 0;
        self.finder = OnceLock::new();
        self.events = Events::default();
        self.stamp = stamp();
        self.drop_lent_journal();
        if self.journal.take().is_some() {
            self.checkpoint();
        }
        renumbering
    }
}
