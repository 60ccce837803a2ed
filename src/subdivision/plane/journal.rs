//! Recording edits, taking them back, and doing them again.
//!
//! Links, points and columns do not depend on one another, so each is restored by itself: the
//! links by the map's own journal, and the rest from the values that were overwritten. No
//! algorithm runs again, and no rule.

use super::Subdivision;
use super::notes::Fresh;
use crate::geometry::{GeometryError, Point};
use crate::subdivision::Changes;
use crate::subdivision::changes::{Events, Fate};
use crate::subdivision::columns::Writes;
use crate::topology::{self, MapError, Operation, Variant, VertexId, WindowId, stamp};

/// A state that [`Subdivision::rollback`] can return to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Checkpoint {
    edits: usize,
    stamp: u64,
}

/// The method that made an edit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Call {
    name: &'static str,
    /// Whether it is an operator of the subdivision itself, which knows nothing of the invariants
    /// of a triangulation or an arrangement that it may have been copied from.
    is_free_form: bool,
}

impl Call {
    /// A call that keeps the invariants of whatever keeps the subdivision.
    pub fn of_keeper(name: &'static str) -> Self {
        Self { name, is_free_form: false }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct PointWrite {
    pub vertex: VertexId,
    /// `None` for a new vertex.
    pub before: Option<Point>,
    pub after: Point,
}

/// What there is of a state besides its tables.
#[derive(Clone, Copy, Debug)]
struct State {
    stamp: u64,
    outer: Option<WindowId>,
}

/// One recorded call, with all that it did to links, points and attributes.
#[derive(Clone, Debug)]
pub struct Edit {
    call: Call,
    before: State,
    after: State,
    operations: Vec<Operation>,
    points: Vec<PointWrite>,
    writes: Vec<Writes>,
    events: Events,
}

impl Edit {
    /// The name of the method that was called.
    pub fn name(&self) -> &'static str {
        self.call.name
    }

    /// The operators of the map that it was made of.
    pub fn operations(&self) -> &[Operation] {
        &self.operations
    }

    /// What it changed.
    pub fn changes(&self) -> Changes {
        self.events.net()
    }

    pub(crate) fn is_free_form(&self) -> bool {
        self.call.is_free_form
    }

    /// The events of all these, one after the other.
    pub(crate) fn events_of(edits: &[Self]) -> Events {
        let mut events = Events::default();
        for edit in edits {
            events.append(&edit.events);
        }
        events
    }
}

#[derive(Clone, Debug)]
pub(super) struct Journal {
    edits: Vec<Edit>,
    /// The state of the map's own journal at the start, and after each edit.
    links: Vec<topology::Checkpoint>,
    start: State,
    /// Those of the open edit.
    pub points: Vec<PointWrite>,
    /// How many operations the map's journal had before the open edit.
    operations: usize,
    /// Whether these are the edits of another subdivision, which can only be read.
    is_lent: bool,
}

impl Journal {
    /// Makes `copy` tell of the same edits, given that it has told of the earlier ones.
    pub fn lend_to(&self, copy: &mut Option<Box<Self>>) {
        let copy = copy.get_or_insert_with(|| {
            let (edits, links, points) = (Vec::new(), Vec::new(), Vec::new());
            Box::new(Self { edits, links, points, is_lent: true, ..*self })
        });
        copy.edits.extend_from_slice(&self.edits[copy.edits.len()..]);
    }

    fn state_after(&self, edits: usize) -> Option<State> {
        match edits.checked_sub(1) {
            Some(last) => self.edits.get(last).map(|edit| edit.after),
            None => Some(self.start),
        }
    }
}

/// # The journal
///
/// It is off until the first [`Subdivision::checkpoint`]. Recording never changes what an edit
/// does, and undoing or redoing one costs what it cost. A call that changes nothing is not recorded.
impl<I: Variant> Subdivision<I> {
    /// What the last edit, rollback or replay changed; nothing, if it was refused. This needs no
    /// journal.
    pub fn changes(&self) -> Changes {
        self.events.net()
    }

    /// Marks the present state, and starts the journal if it is off.
    pub fn checkpoint(&mut self) -> Checkpoint {
        self.drop_lent_journal();
        if self.journal.is_none() {
            self.journal = Some(Box::new(Journal {
                edits: Vec::new(),
                links: vec![self.map.checkpoint()],
                start: self.state(),
                points: Vec::new(),
                operations: 0,
                is_lent: false,
            }));
        }
        Checkpoint { edits: self.journal().len(), stamp: self.stamp }
    }

    /// The edits since the journal was started, oldest first.
    pub fn journal(&self) -> &[Edit] {
        self.journal.as_ref().map_or(&[], |journal| &journal.edits)
    }

    /// The net effect of all edits since a checkpoint.
    pub fn changes_since(&self, checkpoint: Checkpoint) -> Result<Changes, MapError> {
        Ok(Edit::events_of(self.edits_since(checkpoint)?).net())
    }

    /// Takes back every edit since `to`, and returns them, oldest first.
    ///
    /// Every id, link, point and attribute is then as it was. The ids that those edits issued stay
    /// used, so only a replay brings them back. Later checkpoints are stale until it does.
    pub fn rollback(&mut self, to: Checkpoint) -> Result<Vec<Edit>, MapError> {
        self.events.clear();
        self.drop_lent_journal();
        let events = Edit::events_of(self.edits_since(to)?).inverse();
        self.travel(events, |this| {
            let journal = this.journal.as_mut().ok_or(MapError::StaleCheckpoint)?;
            this.map.rollback(journal.links[to.edits])?;
            journal.links.truncate(to.edits + 1);
            let undone = journal.edits.split_off(to.edits);
            for edit in undone.iter().rev() {
                this.undo_values(edit);
            }
            Ok(undone)
        })
    }

    /// Takes back the last edit in the journal, if there is one.
    pub fn undo(&mut self) -> Option<Edit> {
        self.events.clear();
        self.rollback(self.before_last_edit()?).ok()?.pop()
    }

    /// Applies recorded edits again. They issue the ids that they issued the first time.
    ///
    /// The subdivision must be in the state that they started from: the one that was rolled back,
    /// or a clone of it. Otherwise none is applied.
    pub fn replay(&mut self, edits: &[Edit]) -> Result<(), MapError> {
        self.events.clear();
        self.drop_lent_journal();
        self.check_replay(edits)?;
        self.travel(Edit::events_of(edits), |this| {
            for edit in edits {
                this.map.replay(&edit.operations)?;
                this.redo_values(edit);
                if let Some(journal) = &mut this.journal {
                    journal.edits.push(edit.clone());
                    journal.links.push(this.map.checkpoint());
                }
            }
            Ok(())
        })
    }

    /// Turns the journal off and frees it. Checkpoints of earlier states become stale.
    pub fn stop_journal(&mut self) {
        self.journal = None;
        self.map.stop_journal();
    }

    pub(crate) fn edits_since(&self, checkpoint: Checkpoint) -> Result<&[Edit], MapError> {
        let state = self.journal.as_ref().and_then(|journal| journal.state_after(checkpoint.edits));
        match state {
            Some(state) if state.stamp == checkpoint.stamp => {
                Ok(&self.journal()[checkpoint.edits..])
            }
            _ => Err(MapError::StaleCheckpoint),
        }
    }

    pub(crate) fn before_last_edit(&self) -> Option<Checkpoint> {
        let (last, earlier) = self.journal().split_last()?;
        Some(Checkpoint { edits: earlier.len(), stamp: last.before.stamp })
    }

    pub(crate) fn check_replay(&self, edits: &[Edit]) -> Result<(), MapError> {
        let mut stamp = self.stamp;
        for edit in edits {
            let has_columns = edit.writes.iter().all(|writes| self.columns.can_take(writes));
            if edit.before.stamp != stamp || !has_columns {
                return Err(MapError::ForeignOperation);
            }
            stamp = edit.after.stamp;
        }
        Ok(())
    }

    /// A copy of a likeness starts a history of its own.
    #[inline]
    pub(super) fn drop_lent_journal(&mut self) {
        self.journal.take_if(|journal| journal.is_lent);
    }

    fn state(&self) -> State {
        State { stamp: self.stamp, outer: self.outer }
    }

    /// Goes to another state by `go`, which has these events, and takes the finder along.
    fn travel<T>(
        &mut self,
        events: Events,
        go: impl FnOnce(&mut Self) -> Result<T, MapError>,
    ) -> Result<T, MapError> {
        let mut following = self.finder.take().map(|finder| (finder, events.net()));
        if let Some((finder, changes)) = &mut following {
            finder.unlist_changed(self, changes);
        }
        let outcome = go(self)?;
        if let Some((mut finder, changes)) = following {
            finder.list_changed(self, &changes);
            self.finder = finder.into();
        }
        self.events = events;
        Ok(outcome)
    }

    fn undo_values(&mut self, edit: &Edit) {
        for write in edit.points.iter().rev() {
            if let Some(before) = write.before {
                self.points[write.vertex] = before;
            }
        }
        for writes in &edit.writes {
            self.columns.undo(writes);
        }
        State { stamp: self.stamp, outer: self.outer } = edit.before;
    }

    fn redo_values(&mut self, edit: &Edit) {
        for write in &edit.points {
            self.points[write.vertex] = write.after;
        }
        for writes in &edit.writes {
            self.columns.redo(writes);
        }
        State { stamp: self.stamp, outer: self.outer } = edit.after;
    }
}

/// Where an edit begins and ends.
impl<I: Variant> Subdivision<I> {
    #[inline]
    pub(crate) fn open_edit(&mut self) {
        self.events.clear();
        self.is_editing = true;
        self.fresh = Fresh::of(&self.map);
        self.drop_lent_journal();
        if let Some(journal) = &mut self.journal {
            journal.operations = self.map.journal().len();
        }
    }

    #[inline]
    pub(crate) fn close_edit(&mut self, call: Call) {
        self.is_editing = false;
        if !self.events.is_empty() {
            self.stamp = stamp();
            if self.journal.is_some() {
                self.record(call);
            }
        }
    }

    /// What the last edit did to the windows, step by step.
    pub(in crate::subdivision) fn window_events(&self) -> &[Fate<WindowId>] {
        &self.events.windows
    }

    /// Empties the report, for a refusal.
    pub(crate) fn report_nothing(&mut self) {
        self.events.clear();
    }

    fn record(&mut self, call: Call) {
        let after = self.state();
        let Some(journal) = &mut self.journal else { return };
        journal.edits.push(Edit {
            call,
            before: journal.edits.last().map_or(journal.start, |edit| edit.after),
            after,
            operations: self.map.journal()[journal.operations..].to_vec(),
            points: std::mem::take(&mut journal.points),
            writes: self.columns.take_writes(),
            events: self.events.clone(),
        });
        journal.links.push(self.map.checkpoint());
    }

    /// One of the subdivision's own operators, which makes all its checks before its first step.
    pub(in crate::subdivision) fn edit<T>(
        &mut self,
        name: &'static str,
        change: impl FnOnce(&mut Self) -> Result<T, GeometryError>,
    ) -> Result<T, GeometryError> {
        self.open_edit();
        let outcome = change(self);
        self.close_edit(Call { name, is_free_form: true });
        outcome
    }

    /// An operator that may have to give up half way, and is then taken back.
    pub(in crate::subdivision) fn tentative_edit<T>(
        &mut self,
        name: &'static str,
        change: impl FnOnce(&mut Self) -> Result<T, GeometryError>,
    ) -> Result<T, GeometryError> {
        self.drop_lent_journal();
        let was_recording = self.journal.is_some();
        let start = self.checkpoint();
        let outcome = self.edit(name, change);
        if outcome.is_err() {
            self.rollback(start)?;
            self.report_nothing();
        }
        if !was_recording {
            self.stop_journal();
        }
        outcome
    }
}
