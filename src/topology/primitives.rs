//! The paper's modification operators.

use super::journal::Kind;
use super::links::Column;
use super::{HalfEdgeId, Map, MapError, Raw, Side, Variant};

/// # Primitives
///
/// One splice alone changes the mates, and usually leaves edges with more than two sides. Such
/// a state is not a graph, but every primitive, query and walk is right in it.
/// `osplice(a, b)` and `psplice(a, b)` together leave the mates as they were.
///
/// [`Variant`] gives the costs.
impl<I: Variant, S: Side> Map<I, S> {
    /// Adds an isolated vertex on a sphere of its own: one half-edge, in a new vertex and a new
    /// window.
    pub fn addh(&mut self) -> Result<HalfEdgeId, MapError> {
        self.store.check_room()?;
        let h = self.store.create();
        for column in Column::BOTH {
            self.store.enter_alone(column, h);
        }
        self.record(Kind::Addh, &[]);
        Ok(HalfEdgeId(h))
    }

    /// Undoes [`Map::addh`]. `h` must be alone in its vertex and in its window.
    pub fn delh(&mut self, h: HalfEdgeId) -> Result<(), MapError> {
        let half = self.half_edge(h)?;
        if !half.is_isolated()
            || self.is_pinched(half.vertex())
            || self.dual().is_pinched(half.window())
        {
            return Err(MapError::NotAlone(h));
        }
        self.remove_isolated(h)
    }

    /// Joins the origins of `a` and `b` if they differ, and parts them if they are one.
    /// Both must be in one vertex, and they stay in it. The operator is its own inverse.
    ///
    /// ```text
    /// (a … x) (b … y)   ⟷   (a … x b … y)
    /// ```
    pub fn osplice(&mut self, a: HalfEdgeId, b: HalfEdgeId) -> Result<(), MapError> {
        self.require_one_vertex(a, b)?;
        self.store.splice(Self::O, a.0, b.0);
        self.record(Kind::Osplice, &[a.0, b.0]);
        Ok(())
    }

    /// [`Map::osplice`] for two panes of one window.
    pub fn psplice(&mut self, a: HalfEdgeId, b: HalfEdgeId) -> Result<(), MapError> {
        self.dual_mut().osplice(a, b)
    }

    /// Moves all origins of the vertex of `b`, which dies, into the vertex of `a`. The two
    /// vertices must differ.
    pub fn vmerge(&mut self, a: HalfEdgeId, b: HalfEdgeId) -> Result<(), MapError> {
        if self.vsame(a, b)? {
            return Err(MapError::Together(a, b, self.at(a).vertex().into()));
        }
        self.store.merge(Self::O, a.0, b.0);
        self.record(Kind::Vmerge, &[a.0, b.0]);
        Ok(())
    }

    /// [`Map::vmerge`] for two windows.
    pub fn wmerge(&mut self, a: HalfEdgeId, b: HalfEdgeId) -> Result<(), MapError> {
        self.dual_mut().vmerge(a, b)
    }

    /// Moves the origin of `h` into a new vertex, and returns that. The old vertex must have
    /// another origin.
    pub fn vsplit(&mut self, h: HalfEdgeId) -> Result<S::Vertex, MapError> {
        let vertex = self.vertex(h)?;
        if !self.is_pinched(vertex) {
            return Err(MapError::OnlyCycle(h, vertex.into()));
        }
        self.store.check_room()?;
        let new = self.store.split(Self::O, h.0);
        self.record(Kind::Vsplit, &[h.0]);
        Ok(Raw::from_raw(new))
    }

    /// [`Map::vsplit`] for a pane of a window.
    pub fn wsplit(&mut self, h: HalfEdgeId) -> Result<S::Window, MapError> {
        self.dual_mut().vsplit(h)
    }

    pub(super) fn require_one_vertex(&self, a: HalfEdgeId, b: HalfEdgeId) -> Result<(), MapError> {
        if self.vsame(a, b)? {
            Ok(())
        } else {
            Err(MapError::Apart(a, b, self.at(b).vertex().into()))
        }
    }
}
