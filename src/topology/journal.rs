//! Recording operators, taking them back, and doing them again.
//!
//! The journal keeps each operator twice: as the steps that it took, whose inverses roll it
//! back, and as the call itself, which a replay makes again with all its checks.

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};

use super::id::NONE;
use super::links::Column;
use super::store::{IDS_PER_OPERATOR, Step, Store};
use super::{HalfEdgeId, Map, MapError, Raw, Side, Variant};

/// An operator, named as on the side that it was called on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Addh,
    Osplice,
    Vmerge,
    Vsplit,
    AddVertex,
    RemoveIsolated,
    MovePane,
    InsertEdge,
    DeleteEdge,
    SplitEdge,
    FlipEdge,
    Splice,
    StarTriangle,
    UnstarTriangle,
    Mirror,
}

/// The ids that an operator issued, in order: vertices, windows and half-edges, padded with `NONE`.
pub type Issued = [[u32; IDS_PER_OPERATOR]; 3];

const NOTHING_ISSUED: Issued = [[NONE; IDS_PER_OPERATOR]; 3];

/// One recorded operator. It prints as the call on the primal map, such as `psplice(3, 7)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operation {
    pub(super) kind: Kind,
    /// The column that held the origins, as the caller saw it.
    pub(super) origins: Column,
    pub(super) on_quarter_edges: bool,
    /// Half-edges, but for the window that `AddVertex` and `MovePane` take last.
    pub(super) arguments: [u32; 2],
    issued: Issued,
}

/// A state that [`Map::rollback`] can return to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Checkpoint {
    operations: usize,
    steps: usize,
    stamp: u64,
}

#[derive(Clone, Debug)]
pub struct Journal {
    pub steps: Vec<Step>,
    operations: Vec<Operation>,
    /// The state at the start, and after each operation.
    states: Vec<Checkpoint>,
    issued: Issued,
    /// What the operation that is being replayed issued the first time, and has yet to issue now.
    reserved: Issued,
}

/// Tells every state from all others, of this map or another.
pub(crate) fn stamp() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

impl Journal {
    pub fn new() -> Box<Self> {
        Box::new(Self {
            steps: Vec::new(),
            operations: Vec::new(),
            states: vec![Checkpoint { operations: 0, steps: 0, stamp: stamp() }],
            issued: NOTHING_ISSUED,
            reserved: NOTHING_ISSUED,
        })
    }

    /// The next id from `table`: the one from the first time, in a replay, or else `unused`.
    pub fn issue(&mut self, table: usize, unused: u32) -> u32 {
        let place = self.issued[table].partition_point(|&id| id != NONE);
        let reserved = self.reserved[table][place];
        self.issued[table][place] = if reserved == NONE { unused } else { reserved };
        self.issued[table][place]
    }

    /// Those of the last operation.
    #[cfg(feature = "gui")]
    pub fn last_steps(&self) -> &[Step] {
        &self.steps[self.states.iter().nth_back(1).map_or(self.steps.len(), |state| state.steps)..]
    }

    fn close(&mut self, operation: Operation) {
        let issued = std::mem::replace(&mut self.issued, NOTHING_ISSUED);
        self.operations.push(Operation { issued, ..operation });
        self.states.push(Checkpoint {
            operations: self.operations.len(),
            steps: self.steps.len(),
            stamp: stamp(),
        });
    }
}

impl Operation {
    /// The name of the method of the primal map; those with no twin there start with `dual.`.
    pub fn name(&self) -> &'static str {
        let names = match self.kind {
            Kind::Addh => ["addh"; 2],
            Kind::Osplice => ["osplice", "psplice"],
            Kind::Vmerge => ["vmerge", "wmerge"],
            Kind::Vsplit => ["vsplit", "wsplit"],
            Kind::AddVertex => ["add_vertex", "dual.add_vertex"],
            Kind::RemoveIsolated => ["remove_isolated"; 2],
            Kind::MovePane => ["move_pane", "dual.move_pane"],
            Kind::InsertEdge => ["insert_edge", "split_vertex"],
            Kind::DeleteEdge => ["delete_edge", "contract_edge"],
            Kind::SplitEdge => ["split_edge", "dual.split_edge"],
            Kind::FlipEdge => ["flip_edge", "dual.flip_edge"],
            Kind::Splice => ["splice", "dual.splice"],
            Kind::StarTriangle => ["star_triangle", "dual.star_triangle"],
            Kind::UnstarTriangle => ["unstar_triangle", "dual.unstar_triangle"],
            Kind::Mirror => ["mirror", "dual.mirror"],
        };
        names[self.origins as usize]
    }

    /// The half-edges that it was called with.
    pub fn half_edges(&self) -> impl Iterator<Item = HalfEdgeId> {
        let count = match self.kind {
            Kind::AddVertex => 0,
            Kind::MovePane => 1,
            _ => 2,
        };
        self.arguments.into_iter().take(count).filter(|&h| h != NONE).map(HalfEdgeId)
    }
}

impl fmt::Display for Operation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let arguments: Vec<_> =
            self.arguments.iter().filter(|&&id| id != NONE).map(u32::to_string).collect();
        write!(f, "{}({})", self.name(), arguments.join(", "))
    }
}

impl<I: Variant> Store<I> {
    /// Ends the record of an operator that has succeeded.
    #[inline]
    pub(super) fn record(
        &mut self,
        kind: Kind,
        origins: Column,
        on_quarter_edges: bool,
        given: &[u32],
    ) {
        if let Some(journal) = &mut self.journal {
            let arguments = [0, 1].map(|i| given.get(i).copied().unwrap_or(NONE));
            journal.close(Operation {
                kind,
                origins,
                on_quarter_edges,
                arguments,
                issued: NOTHING_ISSUED,
            });
        }
    }

    fn checkpoint(&mut self) -> Checkpoint {
        let states = &self.journal.get_or_insert_with(Journal::new).states;
        states[states.len() - 1]
    }

    fn rollback(&mut self, to: Checkpoint) -> Result<Vec<Operation>, MapError> {
        let journal =
            self.journal.take_if(|journal| journal.states.get(to.operations) == Some(&to));
        let mut journal = journal.ok_or(MapError::StaleCheckpoint)?;
        for step in journal.steps.drain(to.steps..).rev() {
            self.undo(step);
        }
        journal.states.truncate(to.operations + 1);
        let undone = journal.operations.split_off(to.operations);
        self.journal = Some(journal);
        Ok(undone)
    }

    fn reserve(&mut self, ids: Issued) {
        if let Some(journal) = &mut self.journal {
            journal.reserved = ids;
        }
    }

    /// Calls `apply` for each operation, with the ids that it issued set aside for it.
    pub(super) fn replay(
        &mut self,
        operations: &[Operation],
        on_quarter_edges: bool,
        apply: impl Fn(&mut Self, &Operation) -> Result<(), MapError>,
    ) -> Result<(), MapError> {
        let was_off = self.journal.is_none();
        let start = self.checkpoint();
        let outcome = operations.iter().try_for_each(|operation| {
            if operation.on_quarter_edges != on_quarter_edges || !self.are_free(&operation.issued) {
                return Err(MapError::ForeignOperation);
            }
            self.reserve(operation.issued);
            apply(self, operation)
        });
        self.reserve(NOTHING_ISSUED);
        if outcome.is_err() {
            self.rollback(start)?;
        }
        if was_off {
            self.journal = None;
        }
        outcome
    }
}

/// # The journal
///
/// It is off until the first [`Map::checkpoint`], and then costs one test of a pointer for each
/// step.
///
/// ```
/// # use panework::topology::Map;
/// let mut map = Map::new();
/// let lone = map.addh()?;
/// let (before, start) = (map.clone(), map.checkpoint());
/// let ring = map.insert_edge(lone, lone)?;
///
/// let undone = map.rollback(start)?;
/// assert_eq!(map, before);
/// assert_eq!(undone[0].to_string(), "insert_edge(0, 0)");
/// map.replay(&undone)?;
/// assert!(map.half_edge(ring).is_ok());
/// # Ok::<(), panework::topology::MapError>(())
/// ```
impl<I: Variant, S: Side> Map<I, S> {
    /// Marks the present state, and starts the journal if it is off.
    pub fn checkpoint(&mut self) -> Checkpoint {
        self.store.checkpoint()
    }

    /// The operations since the journal was started, oldest first.
    pub fn journal(&self) -> &[Operation] {
        self.store.journal.as_ref().map_or(&[], |journal| &journal.operations)
    }

    /// Takes back every operation since `to`, and returns them, oldest first.
    ///
    /// The map is then equal to what it was, id for id. The ids that those operations issued stay
    /// used, so only a replay brings them back. Later checkpoints become stale.
    pub fn rollback(&mut self, to: Checkpoint) -> Result<Vec<Operation>, MapError> {
        self.store.rollback(to)
    }

    /// Takes back the last operation in the journal, if there is one.
    pub fn undo(&mut self) -> Option<Operation> {
        let before = *self.store.journal.as_ref()?.states.iter().nth_back(1)?;
        self.rollback(before).ok()?.pop()
    }

    /// Applies recorded operations again. They issue the ids that they issued the first time.
    ///
    /// The map may be the one that was rolled back, or an equal one of any variant. If an
    /// operation is refused, none is applied.
    pub fn replay(&mut self, operations: &[Operation]) -> Result<(), MapError> {
        self.store.replay(operations, false, |store, operation| match operation.origins {
            Column::O => Map::<I>::view_mut(store).apply(operation),
            Column::P => Map::<I>::view_mut(store).dual_mut().apply(operation),
        })
    }

    /// Turns the journal off and frees it. All checkpoints become stale.
    pub fn stop_journal(&mut self) {
        self.store.journal = None;
    }

    #[inline]
    pub(super) fn record(&mut self, kind: Kind, arguments: &[u32]) {
        self.store.record(kind, Self::O, false, arguments);
    }

    fn apply(&mut self, operation: &Operation) -> Result<(), MapError> {
        let [a, b] = operation.arguments.map(HalfEdgeId);
        match operation.kind {
            Kind::Addh => self.addh().map(drop),
            Kind::Osplice => self.osplice(a, b),
            Kind::Vmerge => self.vmerge(a, b),
            Kind::Vsplit => self.vsplit(a).map(drop),
            Kind::AddVertex => self.add_vertex(Raw::from_raw(a.0)).map(drop),
            Kind::RemoveIsolated => self.remove_isolated(a),
            Kind::MovePane => self.move_pane(a, Raw::from_raw(b.0)),
            Kind::InsertEdge => self.insert_edge(a, b).map(drop),
            Kind::DeleteEdge => self.delete_edge(a),
            Kind::SplitEdge => self.split_edge(a).map(drop),
            Kind::FlipEdge => self.flip_edge(a),
            Kind::Splice => self.splice(a, b),
            Kind::StarTriangle => self.star_triangle(a).map(drop),
            Kind::UnstarTriangle => self.unstar_triangle(a),
            Kind::Mirror => self.mirror(a).map(drop),
        }
    }
}
