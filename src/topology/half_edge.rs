//! Borrowed handles, for walking.

use std::fmt;

use super::{EdgeId, HalfEdgeId, Labelled, Map, Primal, Raw, Side, Variant};

/// A live half-edge of a borrowed [`Map`]. Nothing can die under it, so walking cannot fail.
///
/// ```
/// # let mut map = panework::topology::Map::new();
/// # let lone = map.addh()?;
/// # let id = map.insert_edge(lone, lone)?;
/// let h = map.half_edge(id)?;
/// assert_eq!(h.mnext().onext(), h.pnext());
/// let neighbours: Vec<_> = h.origin().map(|out| out.mnext().vertex()).collect();
/// # assert_eq!(neighbours.len(), 2);
/// # Ok::<(), panework::topology::MapError>(())
/// ```
#[derive(Clone, Copy)]
pub struct HalfEdge<'a, I: Variant = Labelled, S: Side = Primal> {
    pub(super) map: &'a Map<I, S>,
    pub(super) h: u32,
}

impl<'a, I: Variant, S: Side> HalfEdge<'a, I, S> {
    /// The id, which outlives the borrow.
    #[inline]
    pub fn id(self) -> HalfEdgeId {
        HalfEdgeId(self.h)
    }

    /// The same half-edge in the dual.
    #[inline]
    pub fn dual(self) -> HalfEdge<'a, I, S::Other> {
        HalfEdge { map: self.map.dual(), h: self.h }
    }

    /// The next half-edge counter-clockwise round the origin.
    #[inline]
    pub fn onext(self) -> Self {
        Self { h: self.map.store.links.next(S::ORIGINS, self.h), ..self }
    }

    /// The next half-edge clockwise round the origin.
    #[inline]
    pub fn oprev(self) -> Self {
        Self { h: self.map.store.links.prev(S::ORIGINS, self.h), ..self }
    }

    /// The next half-edge along the pane.
    #[inline]
    pub fn pnext(self) -> Self {
        self.dual().onext().dual()
    }

    /// The previous half-edge along the pane.
    #[inline]
    pub fn pprev(self) -> Self {
        self.dual().oprev().dual()
    }

    /// The other half of the edge, or the same half-edge at an isolated vertex.
    #[inline]
    pub fn mnext(self) -> Self {
        self.onext().pprev()
    }

    /// The vertex that this half-edge leaves.
    #[inline(always)]
    pub fn vertex(self) -> S::Vertex {
        Raw::from_raw(self.map.store.class(S::ORIGINS, self.h))
    }

    /// The window on the right.
    #[inline]
    pub fn window(self) -> S::Window {
        self.dual().vertex()
    }

    /// The edge, unless this half-edge is its own mate.
    #[inline]
    pub fn edge(self) -> Option<EdgeId> {
        self.sides().skip(1).map(|side| EdgeId(side.h.min(self.h))).min()
    }

    /// [`HalfEdge::edge`] for what is known to be half of an edge.
    #[inline]
    pub(crate) fn whole(self) -> EdgeId {
        EdgeId(self.h.min(self.mnext().h))
    }

    /// Whether this half-edge is an origin and a pane by itself: an isolated vertex, or a blank
    /// cone of a pinched one.
    #[inline]
    pub fn is_isolated(self) -> bool {
        self.map.store.links.0[self.h as usize] == [self.h; 2]
    }

    /// The half-edges of the origin, counter-clockwise from this one.
    #[inline]
    pub fn origin(self) -> impl Iterator<Item = Self> {
        self.orbit(Self::onext)
    }

    /// The half-edges of the pane, in order from this one.
    #[inline]
    pub fn pane(self) -> impl Iterator<Item = Self> {
        self.orbit(Self::pnext)
    }

    /// The half-edges of the pane, backwards from this one.
    #[inline]
    pub fn pane_reversed(self) -> impl Iterator<Item = Self> {
        self.orbit(Self::pprev)
    }

    /// The half-edges of the edge, from this one. Only the primitives can make more than two.
    #[inline]
    pub fn sides(self) -> impl Iterator<Item = Self> {
        self.orbit(Self::mnext)
    }

    #[inline]
    fn orbit(self, step: impl Fn(Self) -> Self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), move |&h| Some(step(h)).filter(|&next| next != self))
    }

    /// All that the map says about this half-edge.
    pub(super) fn record(self) -> (u32, [u32; 2], S::Vertex, S::Window) {
        (self.h, self.map.store.links.0[self.h as usize], self.vertex(), self.window())
    }
}

impl<I: Variant, S: Side> PartialEq for HalfEdge<'_, I, S> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.h == other.h && std::ptr::eq(self.map, other.map)
    }
}

impl<I: Variant, S: Side> Eq for HalfEdge<'_, I, S> {}

impl<I: Variant, S: Side> fmt::Debug for HalfEdge<'_, I, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.id(), f)
    }
}
