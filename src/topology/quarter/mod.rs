//! Maps on surfaces that may have one side only: section 6 of the paper.
//!
//! Quarter-edges with O and P are exactly the half-edges of an orientable map: the double cover
//! of the surface. So a [`QuarterMap`] is a [`Map`] in which everything exists twice, as mirror
//! images, and every operator acts on both. Invariants, besides those of the cover:
//!
//! - The two quarters of a primal half-edge are `2k` and `2k + 1`, so θ is the low bit of an id.
//!   A half-edge then takes four links, and one bit in each: the paper's conjectured record.
//! - The two *sheets* of a vertex or a window are the classes `2k` and `2k + 1`, and mirror
//!   cycles lie on opposite sheets.
//!
//! The code uses the mirror κ = Oθ of a corner rather than θ, because κ is the same in the dual.

mod canonical;
mod gluing;
mod notation;
mod operators;
mod orientation;

pub use gluing::Gluing;
pub use notation::{ReflectionSystem, SchemaSide};

use ref_cast::{RefCastCustom, ref_cast_custom};

use super::links::Column;
use super::store::Store;
use super::{
    Checkpoint, HalfEdgeId, Labelled, Map, MapError, Operation, Primal, Raw, Renumbering, Side,
    Variant, Violation,
};

/// A graph embedded in a pseudomanifold, orientable or not.
///
/// An edge has four *quarter-edges*: a half-edge with one of its two sides chosen as the right.
/// They are the half-edges of [`QuarterMap::cover`], which is where to walk and iterate. An
/// isolated vertex has two.
///
/// Every operator costs what it costs in a [`Map`], twice. A [`Map`] pays nothing for all this.
///
/// ```
/// use panework::topology::QuarterMap;
///
/// // A loop that comes back upside down makes a projective plane.
/// let mut map = QuarterMap::new();
/// let corner = map.addh()?;
/// map.insert_edge(corner, map.mirror(corner)?)?;
/// assert!(!map.is_orientable());
/// assert_eq!(map.summary().euler_characteristic(), 1);
/// # Ok::<(), panework::topology::MapError>(())
/// ```
#[derive(Clone, Debug, RefCastCustom)]
#[repr(transparent)]
pub struct QuarterMap<I: Variant = Labelled, S: Side = Primal> {
    cover: Map<I, S>,
}

impl QuarterMap {
    /// The empty map, with the default index. For another, use [`QuarterMap::default`].
    pub fn new() -> Self {
        Self::default()
    }
}

impl<I: Variant, S: Side> Default for QuarterMap<I, S> {
    fn default() -> Self {
        Self { cover: Map::default() }
    }
}

impl<I: Variant, J: Variant, S: Side> PartialEq<QuarterMap<J, S>> for QuarterMap<I, S> {
    fn eq(&self, other: &QuarterMap<J, S>) -> bool {
        self.cover == other.cover
    }
}

impl<I: Variant, S: Side> Eq for QuarterMap<I, S> {}

/// The sheet that names a vertex or a window.
fn even<K: Raw>(class: K) -> K {
    K::from_raw(class.raw() & !1)
}

impl<I: Variant, S: Side> QuarterMap<I, S> {
    const O: Column = Map::<I, S>::O;
    const P: Column = Map::<I, S>::P;

    #[ref_cast_custom]
    fn view(cover: &Map<I, S>) -> &Self;

    #[ref_cast_custom]
    fn view_mut(cover: &mut Map<I, S>) -> &mut Self;

    /// The orientable double cover, whose half-edges are the quarter-edges. It has every origin,
    /// pane, vertex and window twice, once for each way of turning.
    pub fn cover(&self) -> &Map<I, S> {
        &self.cover
    }

    /// The dual, for reading. Nothing is copied.
    pub fn dual(&self) -> &QuarterMap<I, S::Other> {
        QuarterMap::view(self.cover.dual())
    }

    /// The dual, for changing.
    pub fn dual_mut(&mut self) -> &mut QuarterMap<I, S::Other> {
        QuarterMap::view_mut(self.cover.dual_mut())
    }

    /// Tutte's θ: the same half-edge, with left and right exchanged. In the dual it is his φ.
    pub fn flip(&self, q: HalfEdgeId) -> Result<HalfEdgeId, MapError> {
        self.cover.oprev(self.mirror(q)?)
    }

    /// The same corner, turning the other way: `onext(flip(q))`.
    pub fn mirror(&self, q: HalfEdgeId) -> Result<HalfEdgeId, MapError> {
        Ok(HalfEdgeId(self.across(self.cover.half_edge(q)?.h)))
    }

    fn across(&self, q: u32) -> u32 {
        self.cover.store.links.step(Column::O, q ^ 1)
    }

    /// The vertex that `q` leaves, named by the first of its two in the cover.
    pub fn vertex(&self, q: HalfEdgeId) -> Result<S::Vertex, MapError> {
        self.cover.vertex(q).map(even)
    }

    /// The window on the right of `q`, named by the first of its two in the cover.
    pub fn window(&self, q: HalfEdgeId) -> Result<S::Window, MapError> {
        self.dual().vertex(q)
    }

    /// All vertices.
    pub fn vertices(&self) -> impl Iterator<Item = S::Vertex> {
        self.cover.vertices().step_by(2)
    }

    /// All windows.
    pub fn windows(&self) -> impl Iterator<Item = S::Window> {
        self.dual().vertices()
    }

    /// Checks the cover, and Tutte's axioms: θ reverses O, commutes with τ and differs from it,
    /// and no origin or pane is its own mirror image.
    pub fn validate(&self) -> Result<(), Violation> {
        self.cover.validate()?;
        let store = &self.cover.store;
        let cover = Map::<I>::view(store);
        if let Some(q) = store.links.live().find(|&q| !store.links.is_live(q ^ 1)) {
            return Err(Violation::BrokenFlip(HalfEdgeId(q)));
        }
        for q in cover.half_edges() {
            let flipped = cover.at(HalfEdgeId(q.h ^ 1));
            if flipped.onext().h != q.oprev().h ^ 1
                || flipped.mnext().h != q.mnext().h ^ 1
                || q.mnext() == flipped
            {
                return Err(Violation::BrokenFlip(q.id()));
            }
            if Column::BOTH
                .iter()
                .any(|&c| store.class(c, self.across(q.h)) != store.class(c, q.h) ^ 1)
            {
                return Err(Violation::BrokenMirror(q.id()));
            }
        }
        Ok(())
    }

    /// As [`Map::checkpoint`]. [`Map::journal`] of the cover lists the operations.
    pub fn checkpoint(&mut self) -> Checkpoint {
        self.cover.checkpoint()
    }

    /// As [`Map::rollback`].
    pub fn rollback(&mut self, to: Checkpoint) -> Result<Vec<Operation>, MapError> {
        self.cover.rollback(to)
    }

    /// As [`Map::undo`].
    pub fn undo(&mut self) -> Option<Operation> {
        self.cover.undo()
    }

    /// As [`Map::compact`]. Quarter-edges and sheets die in pairs, so they stay paired.
    #[must_use = "ids from before a compaction are wrong until they are renumbered"]
    pub fn compact(&mut self) -> Renumbering {
        self.cover.compact()
    }

    /// As [`Map::replay`].
    pub fn replay(&mut self, operations: &[Operation]) -> Result<(), MapError> {
        self.cover.store.replay(operations, true, |store: &mut Store<I>, operation| {
            let primal = QuarterMap::<I>::view_mut(Map::view_mut(store));
            match operation.origins {
                Column::O => primal.apply(operation),
                Column::P => primal.dual_mut().apply(operation),
            }
        })
    }

    /// As [`Map::stop_journal`].
    pub fn stop_journal(&mut self) {
        self.cover.stop_journal();
    }
}
