//! A map on half-edges or on quarter-edges, read in one way.

use crate::formats::error::FormatError;
use crate::topology::{HalfEdge, Map, QuarterMap, Raw, Summary, VertexId, WindowId};

/// A map of either kind.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AnyMap {
    /// On half-edges.
    Oriented(Map),
    /// On quarter-edges.
    Quarter(QuarterMap),
}

impl AnyMap {
    /// The counts, pieces and surfaces.
    pub fn summary(&self) -> Summary {
        match self {
            Self::Oriented(map) => map.summary(),
            Self::Quarter(map) => map.summary(),
        }
    }

    /// The map whose ids name the elements.
    pub(crate) fn ids(&self) -> &Map {
        match self {
            Self::Oriented(map) => map,
            Self::Quarter(map) => map.cover(),
        }
    }

    /// How often [`AnyMap::ids`] has each vertex, edge and window.
    pub(crate) fn sheets(&self) -> u32 {
        match self {
            Self::Oriented(_) => 1,
            Self::Quarter(_) => 2,
        }
    }

    /// The id that names a vertex or a window, given that of any of its sheets.
    pub(crate) fn first_sheet<K: Raw>(&self, id: K) -> K {
        K::from_raw(id.raw() - id.raw() % self.sheets())
    }

    pub(crate) fn vertex(&self, h: HalfEdge<'_>) -> VertexId {
        self.first_sheet(h.vertex())
    }

    pub(crate) fn window(&self, h: HalfEdge<'_>) -> WindowId {
        self.first_sheet(h.window())
    }

    pub(crate) fn vertices(&self) -> impl Iterator<Item = VertexId> {
        self.ids().vertices().step_by(self.sheets() as usize)
    }

    pub(crate) fn windows(&self) -> impl Iterator<Item = WindowId> {
        self.ids().windows().step_by(self.sheets() as usize)
    }

    /// The least half, or quarter, of each edge.
    pub(crate) fn edges(&self) -> impl Iterator<Item = HalfEdge<'_>> {
        self.ids().edges().filter(|h| h.id().raw().is_multiple_of(self.sheets()))
    }

    /// The vertex that `h` leaves, and the one that it reaches.
    pub(crate) fn ends(&self, h: HalfEdge<'_>) -> [VertexId; 2] {
        [self.vertex(h), self.vertex(h.mnext())]
    }

    /// A half-edge of each pane of a window; none, if that is dead.
    pub(crate) fn panes(&self, window: WindowId) -> impl Iterator<Item = HalfEdge<'_>> {
        self.ids().panes(window).into_iter().flatten()
    }

    /// Fails unless each edge has two sides.
    pub(crate) fn require_graph(&self) -> Result<(), FormatError> {
        let is_sound =
            |h: HalfEdge<'_>| h.is_isolated() || (h.mnext() != h && h.mnext().mnext() == h);
        match self.ids().half_edges().find(|&h| !is_sound(h)) {
            Some(h) => Err(FormatError::new(format!(
                "the map is not a graph: {} is not one half of an edge",
                h.id()
            ))),
            None => Ok(()),
        }
    }

    /// A copy on quarter-edges. If it was on half-edges, all numbers are doubled.
    pub(crate) fn to_quarters(&self) -> Result<QuarterMap, FormatError> {
        self.require_graph()?;
        match self {
            Self::Oriented(map) => QuarterMap::from_oriented(map).map_err(FormatError::new),
            Self::Quarter(map) => Ok(map.clone()),
        }
    }
}

impl From<Map> for AnyMap {
    fn from(map: Map) -> Self {
        Self::Oriented(map)
    }
}

impl From<QuarterMap> for AnyMap {
    fn from(map: QuarterMap) -> Self {
        Self::Quarter(map)
    }
}
