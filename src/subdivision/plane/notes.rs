//! What follows a step within an edit: its events, the attributes' rules, and the finder.

use super::Subdivision;
use super::journal::PointWrite;
use crate::geometry::Point;
use crate::subdivision::changes::{Events, Fate};
use crate::subdivision::finder::Part;
use crate::subdivision::storage::Event;
use crate::topology::{EdgeId, HalfEdgeId, Id, Map, Variant, VertexId, WindowId};

/// The ids that have a list of events.
pub(super) trait Reported: Id {
    fn fates(events: &mut Events) -> &mut Vec<Fate<Self>>;
}

impl Reported for VertexId {
    fn fates(events: &mut Events) -> &mut Vec<Fate<Self>> {
        &mut events.vertices
    }
}

impl Reported for EdgeId {
    fn fates(events: &mut Events) -> &mut Vec<Fate<Self>> {
        &mut events.edges
    }
}

impl Reported for WindowId {
    fn fates(events: &mut Events) -> &mut Vec<Fate<Self>> {
        &mut events.windows
    }
}

/// Ids are issued in order, so those from these numbers on were made by the open edit. That they also
/// moved is no news, and in a long edit it would be most of the events.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Fresh {
    vertices: usize,
    half_edges: usize,
    windows: usize,
}

impl Fresh {
    #[inline]
    pub fn of<I: Variant>(map: &Map<I>) -> Self {
        Self {
            vertices: map.vertex_bound(),
            half_edges: map.half_edge_bound(),
            windows: map.window_bound(),
        }
    }
}

/// What share of both weights is that of `part`. In the middle of an edit they may be anything.
pub fn share(part: f64, rest: f64) -> f64 {
    let share = part.abs() / (part.abs() + rest.abs());
    if share.is_nan() { 0.5 } else { share }
}

impl<I: Variant> Subdivision<I> {
    #[inline(always)]
    pub(super) fn note<K: Reported>(&mut self, fate: Fate<K>) {
        K::fates(&mut self.events).push(fate);
    }

    /// An edge with these ends comes or goes.
    #[inline(always)]
    pub(super) fn note_ends(&mut self, ends: [VertexId; 2]) {
        for end in ends {
            if end.index() < self.fresh.vertices {
                self.events.ends.push(end);
            }
        }
    }

    #[inline(always)]
    fn note_moved_window(&mut self, window: WindowId) {
        if window.index() < self.fresh.windows {
            self.note(Fate::Moved(window));
        }
    }

    #[inline]
    pub(super) fn note_removed<K: Reported>(&mut self, id: K) {
        self.note(Fate::Removed(id));
        self.apply_rules(Event::Removed(id.into()));
    }

    #[inline]
    pub(super) fn note_split<K: Reported>(&mut self, whole: K, part: K, share: f64) {
        self.note(Fate::Split { whole, part });
        self.apply_rules(Event::Split { whole: whole.into(), part: part.into(), share });
    }

    #[inline]
    pub(super) fn note_merged<K: Reported>(&mut self, whole: K, part: K, share: f64) {
        self.note(Fate::Merged { whole, part });
        self.apply_rules(Event::Merging { whole: whole.into(), part: part.into(), share });
        self.apply_rules(Event::Removed(part.into()));
    }

    /// After the edge of `h` was drawn at `corners`, which have died if they were isolated.
    #[inline]
    pub(super) fn note_new_edge<const N: usize>(
        &mut self,
        h: HalfEdgeId,
        corners: [HalfEdgeId; N],
    ) {
        let half = self.map.at(h);
        let (edge, left) = (half.whole(), half.mnext().window());
        self.note_ends([half.vertex(), half.mnext().vertex()]);
        self.note(Fate::Made(edge));
        self.note_moved_window(left);
        self.list(Part::Edge(edge));
        for corner in corners {
            if !self.map.contains(corner) {
                self.apply_rules(Event::Removed(corner.into()));
            }
        }
    }

    /// After an edge was drawn: the window on the right of `h` is new, if it is not also on its left.
    pub(super) fn note_cut(&mut self, h: HalfEdgeId) {
        let (part, whole) = (self.map.at(h).window(), self.map.at(h).mnext().window());
        if part != whole {
            let share = self.window_share(part, &[whole]);
            self.note_split(whole, part, share);
        }
    }

    /// Before the edge of `h` goes, into that of `heir` if there is one.
    #[inline]
    pub(super) fn note_old_edge(&mut self, h: HalfEdgeId, heir: Option<HalfEdgeId>) {
        let half = self.map.at(h);
        let (edge, mate) = (half.whole(), half.mnext().id());
        let heir = heir.map(|heir| self.map.at(heir));
        let merge = heir.map(|heir| (heir.whole(), share(self.length(half), self.length(heir))));
        self.note_ends([half.vertex(), half.mnext().vertex()]);
        self.unlist(Part::Edge(edge));
        match merge {
            Some((whole, share)) => self.note_merged(whole, edge, share),
            None => self.note_removed(edge),
        }
        self.apply_rules(Event::Removed(h.into()));
        self.apply_rules(Event::Removed(mate.into()));
    }

    /// Before the edge of `h` moves. The caller lists it again afterwards.
    #[inline(always)]
    pub(super) fn note_moving_edge(&mut self, h: HalfEdgeId) {
        let (half, mate) = (self.map.at(h), self.map.at(h).mnext());
        let edge = h.min(mate.id()).as_edge();
        let (ends, windows) = ([half.vertex(), mate.vertex()], [half.window(), mate.window()]);
        self.note_ends(ends);
        for window in windows {
            self.note_moved_window(window);
        }
        if edge.index() < self.fresh.half_edges {
            self.note(Fate::Moved(edge));
        }
        self.unlist(Part::Edge(edge));
    }

    #[inline]
    pub(super) fn place_new(&mut self, vertex: VertexId, point: Point) {
        if self.is_editing {
            self.note(Fate::Made(vertex));
            self.write_point(PointWrite { vertex, before: None, after: point });
        } else {
            self.points[vertex] = point;
        }
    }

    #[inline]
    pub(super) fn write_point(&mut self, write: PointWrite) {
        self.points[write.vertex] = write.after;
        if let Some(journal) = &mut self.journal {
            journal.points.push(write);
        }
        self.list(Part::Vertex(write.vertex));
    }

    /// The three spokes from `spoke` on, and their windows.
    #[inline]
    pub(super) fn star(&self, spoke: HalfEdgeId) -> ([HalfEdgeId; 3], [WindowId; 3]) {
        let first = self.map.at(spoke);
        let spokes = [first, first.onext(), first.onext().onext()];
        let [a, b, c] = spokes;
        ([a.id(), b.id(), c.id()], [a.window(), b.window(), c.window()])
    }

    /// The share of `part` in its area and that of `rest`, if any rule wants to know.
    #[inline]
    pub(super) fn window_share(&self, part: WindowId, rest: &[WindowId]) -> f64 {
        if !self.columns.weighs(part.into()) {
            return 0.5;
        }
        let area = |&window: &WindowId| self.area(window).map_or(0.0, f64::abs);
        share(area(&part), rest.iter().map(area).sum())
    }

    #[inline(always)]
    pub(super) fn list(&mut self, part: Part) {
        if let Some(finder) = self.finder.get_mut() {
            finder.list(part.located(&self.map, &self.points));
        }
    }

    #[inline(always)]
    pub(super) fn unlist(&mut self, part: Part) {
        if let Some(finder) = self.finder.get_mut() {
            finder.unlist(part.located(&self.map, &self.points));
        }
    }
}
