//! The map itself: its dual, navigation, queries and iterators.

use std::marker::PhantomData;

use ref_cast::{RefCastCustom, ref_cast_custom};

use super::index::Index;
use super::links::Column;
use super::store::Store;
use super::{
    EdgeId, Element, HalfEdge, HalfEdgeId, Labelled, MapError, Primal, Raw, Side, Variant,
};

/// A graph embedded in an orientable pseudomanifold. See the [module](super) for its terms.
///
/// `I` is the index [`Variant`], and `S` the [`Side`] from which the data is read. The
/// variant's page gives the cost of each operator.
///
/// Ids stay valid while their element lives and are not issued again, so a stale id is always
/// an error. What removals leave behind is freed by [`Map::compact`].
#[derive(Clone, Debug, RefCastCustom)]
#[repr(transparent)]
pub struct Map<I: Variant = Labelled, S: Side = Primal> {
    pub(super) store: Store<I>,
    side: PhantomData<S>,
}

impl Map {
    /// The empty map, with the default index. For another, use [`Map::default`].
    pub fn new() -> Self {
        Self::default()
    }
}

impl<I: Variant, S: Side> Default for Map<I, S> {
    fn default() -> Self {
        Self::from_store(Store::default())
    }
}

/// Maps are equal if they have the same ids with the same links, in the same vertices and windows.
impl<I: Variant, J: Variant, S: Side> PartialEq<Map<J, S>> for Map<I, S> {
    fn eq(&self, other: &Map<J, S>) -> bool {
        self.half_edges().map(HalfEdge::record).eq(other.half_edges().map(HalfEdge::record))
    }
}

impl<I: Variant, S: Side> Eq for Map<I, S> {}

/// # The dual
///
/// The dual is the same memory under another type, with the same methods. As in the paper, it
/// is the usual dual seen in a mirror.
impl<I: Variant, S: Side> Map<I, S> {
    pub(super) const O: Column = S::ORIGINS;
    pub(super) const P: Column = S::ORIGINS.other();

    pub(super) fn from_store(store: Store<I>) -> Self {
        Self { store, side: PhantomData }
    }

    #[ref_cast_custom]
    pub(super) fn view(store: &Store<I>) -> &Self;

    #[ref_cast_custom]
    pub(super) fn view_mut(store: &mut Store<I>) -> &mut Self;

    /// The dual, for reading.
    pub fn dual(&self) -> &Map<I, S::Other> {
        Map::view(&self.store)
    }

    /// The dual, for changing. Changes to it are changes to this map.
    pub fn dual_mut(&mut self) -> &mut Map<I, S::Other> {
        Map::view_mut(&mut self.store)
    }

    /// The dual, owned.
    pub fn into_dual(self) -> Map<I, S::Other> {
        Map::from_store(self.store)
    }
}

/// # Navigation and queries
///
/// All are right in every state, and fail only on a dead id. Navigation takes constant time in
/// a graph, and at most *k* steps at an edge that the primitives have given *k* sides.
impl<I: Variant, S: Side> Map<I, S> {
    /// A handle on `h`, for walking on from it without further checks.
    #[inline]
    pub fn half_edge(&self, h: HalfEdgeId) -> Result<HalfEdge<'_, I, S>, MapError> {
        if self.store.links.is_live(h.0) { Ok(self.at(h)) } else { Err(MapError::Dead(h.into())) }
    }

    /// A handle on a half-edge that is known to live.
    #[inline]
    pub(crate) fn at(&self, h: HalfEdgeId) -> HalfEdge<'_, I, S> {
        debug_assert!(self.store.links.is_live(h.0), "{h} is dead");
        HalfEdge { map: self, h: h.0 }
    }

    /// The next half-edge counter-clockwise round the origin of `h`.
    pub fn onext(&self, h: HalfEdgeId) -> Result<HalfEdgeId, MapError> {
        Ok(self.half_edge(h)?.onext().id())
    }

    /// The next half-edge clockwise round the origin of `h`.
    pub fn oprev(&self, h: HalfEdgeId) -> Result<HalfEdgeId, MapError> {
        Ok(self.half_edge(h)?.oprev().id())
    }

    /// The half-edge after `h` along its pane.
    pub fn pnext(&self, h: HalfEdgeId) -> Result<HalfEdgeId, MapError> {
        self.dual().onext(h)
    }

    /// The half-edge before `h` along its pane.
    pub fn pprev(&self, h: HalfEdgeId) -> Result<HalfEdgeId, MapError> {
        self.dual().oprev(h)
    }

    /// The mate of `h`: the other half of its edge, or `h` itself at an isolated vertex.
    pub fn mnext(&self, h: HalfEdgeId) -> Result<HalfEdgeId, MapError> {
        Ok(self.half_edge(h)?.mnext().id())
    }

    /// The vertex that `h` leaves.
    pub fn vertex(&self, h: HalfEdgeId) -> Result<S::Vertex, MapError> {
        Ok(self.half_edge(h)?.vertex())
    }

    /// The window on the right of `h`.
    pub fn window(&self, h: HalfEdgeId) -> Result<S::Window, MapError> {
        self.dual().vertex(h)
    }

    /// The half-edge that stands for the origin of `h`: the same for all of that origin, until
    /// the map next changes.
    pub fn vfind(&self, h: HalfEdgeId) -> Result<HalfEdgeId, MapError> {
        Ok(HalfEdgeId(self.store.find(Self::O, self.half_edge(h)?.h)))
    }

    /// The half-edge that stands for the pane of `h`, as in [`Map::vfind`].
    pub fn wfind(&self, h: HalfEdgeId) -> Result<HalfEdgeId, MapError> {
        self.dual().vfind(h)
    }

    /// Whether `a` and `b` are in one vertex.
    pub fn vsame(&self, a: HalfEdgeId, b: HalfEdgeId) -> Result<bool, MapError> {
        Ok(self.vertex(a)? == self.vertex(b)?)
    }

    /// Whether `a` and `b` are in one window.
    pub fn wsame(&self, a: HalfEdgeId, b: HalfEdgeId) -> Result<bool, MapError> {
        self.dual().vsame(a, b)
    }

    /// A half-edge that leaves `vertex`.
    #[inline]
    pub fn vertex_half_edge(&self, vertex: S::Vertex) -> Result<HalfEdge<'_, I, S>, MapError> {
        let h = self.store.index(Self::O).any(vertex.raw());
        h.map(|h| HalfEdge { map: self, h }).ok_or(MapError::Dead(vertex.into()))
    }

    /// A half-edge with `window` on its right.
    #[inline]
    pub fn window_half_edge(&self, window: S::Window) -> Result<HalfEdge<'_, I, S>, MapError> {
        self.dual().vertex_half_edge(window).map(HalfEdge::dual)
    }

    /// The lesser half of `edge`.
    pub fn edge_half_edge(&self, edge: EdgeId) -> Result<HalfEdge<'_, I, S>, MapError> {
        let h = self.half_edge(HalfEdgeId(edge.0)).ok();
        h.filter(|h| h.edge() == Some(edge)).ok_or(MapError::Dead(edge.into()))
    }
}

/// # Iterators and counts
impl<I: Variant, S: Side> Map<I, S> {
    /// All half-edges, in the order of their ids.
    pub fn half_edges(&self) -> impl Iterator<Item = HalfEdge<'_, I, S>> {
        self.store.links.live().map(|h| HalfEdge { map: self, h })
    }

    /// The lesser half of every edge. Isolated vertices are not edges.
    pub fn edges(&self) -> impl Iterator<Item = HalfEdge<'_, I, S>> {
        self.half_edges().filter(|h| h.edge() == Some(EdgeId(h.h)))
    }

    /// All vertices, in the order of their ids.
    pub fn vertices(&self) -> impl Iterator<Item = S::Vertex> {
        let index = self.store.index(Self::O);
        (0..index.class_bound() as u32).filter(|&v| index.any(v).is_some()).map(Raw::from_raw)
    }

    /// All windows, in the order of their ids.
    pub fn windows(&self) -> impl Iterator<Item = S::Window> {
        self.dual().vertices()
    }

    /// One half-edge of each origin of `vertex`. [`HalfEdge::origin`] gives the rest.
    pub fn origins(
        &self,
        vertex: S::Vertex,
    ) -> Result<impl Iterator<Item = HalfEdge<'_, I, S>>, MapError> {
        self.vertex_half_edge(vertex)?;
        Ok(self.store.cycles(Self::O, vertex.raw()).map(|h| HalfEdge { map: self, h }))
    }

    /// One half-edge of each pane of `window`. [`HalfEdge::pane`] gives the rest.
    pub fn panes(
        &self,
        window: S::Window,
    ) -> Result<impl Iterator<Item = HalfEdge<'_, I, S>>, MapError> {
        Ok(self.dual().origins(window)?.map(HalfEdge::dual))
    }

    /// One half-edge of each origin of the map, vertex by vertex.
    pub fn all_origins(&self) -> impl Iterator<Item = HalfEdge<'_, I, S>> {
        self.vertices().flat_map(|vertex| self.origins(vertex)).flatten()
    }

    /// One half-edge of each pane of the map, window by window.
    pub fn all_panes(&self) -> impl Iterator<Item = HalfEdge<'_, I, S>> {
        self.dual().all_origins().map(HalfEdge::dual)
    }

    /// The vertices with more than one origin. For windows with holes, ask the dual.
    pub fn pinched_vertices(&self) -> impl Iterator<Item = S::Vertex> {
        self.vertices().filter(|&vertex| self.is_pinched(vertex))
    }

    pub(super) fn is_pinched(&self, vertex: S::Vertex) -> bool {
        self.store.cycles(Self::O, vertex.raw()).nth(1).is_some()
    }

    /// Whether an id is that of a live element.
    pub fn contains(&self, element: impl Into<Element>) -> bool {
        match element.into() {
            Element::HalfEdge(h) => self.half_edge(h).is_ok(),
            Element::Edge(edge) => self.edge_half_edge(edge).is_ok(),
            Element::Vertex(vertex) => self.store.index(Column::O).any(vertex.0).is_some(),
            Element::Window(window) => self.store.index(Column::P).any(window.0).is_some(),
        }
    }

    /// Whether the map has no half-edges, and so nothing else.
    pub fn is_empty(&self) -> bool {
        self.half_edge_count() == 0
    }

    /// The number of half-edges, those of isolated vertices too. Constant time.
    pub fn half_edge_count(&self) -> usize {
        self.store.half_edge_count
    }

    /// The number of vertices. Constant time.
    pub fn vertex_count(&self) -> usize {
        self.store.index(Self::O).class_count()
    }

    /// The number of windows. Constant time.
    pub fn window_count(&self) -> usize {
        self.dual().vertex_count()
    }

    /// Makes room for this many more vertices and half-edges, where a map is small and made often.
    pub(crate) fn reserve(&mut self, vertices: usize, half_edges: usize) {
        self.store.links.0.reserve(half_edges);
        for index in &mut self.store.indexes {
            index.reserve(vertices, half_edges);
        }
    }

    /// Every half-edge's number is below this.
    pub(crate) fn half_edge_bound(&self) -> usize {
        self.store.links.0.len()
    }

    /// Every vertex's number is below this.
    pub(crate) fn vertex_bound(&self) -> usize {
        self.store.index(Self::O).class_bound()
    }

    /// Every window's number is below this.
    pub(crate) fn window_bound(&self) -> usize {
        self.dual().vertex_bound()
    }
}
