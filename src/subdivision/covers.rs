//! Which polygons cover each window, kept up through edits.
//!
//! The table follows from the map and its sources, so it is not in the journal. It is made by the
//! first question. If keeping it up has cost more since the last question than making it would, it
//! is dropped: so edits cost nothing for long if nobody asks.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::changes::Fate;
use super::nesting::Cover;
use super::survey::Survey;
use super::{ShapeId, Subdivision};
use crate::topology::{Attribute, EdgeId, HalfEdge, Map, Raw, Variant, WindowId};

/// One polygon of a shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct PolygonId {
    pub shape: ShapeId,
    pub number: u32,
}

#[derive(Debug, Default)]
pub(crate) struct Covers {
    table: OnceLock<Attribute<WindowId, Cover<PolygonId>>>,
    /// The half-edges that were visited since the last question.
    upkeep: AtomicUsize,
}

impl Clone for Covers {
    fn clone(&self) -> Self {
        Self { table: self.table.clone(), upkeep: self.upkeep.load(Relaxed).into() }
    }
}

/// Gives each window that the last edit split off the value of the whole, and blanks the dead.
pub(crate) fn inherit<I: Variant, T: Clone>(
    plane: &Subdivision<I>,
    table: &mut Attribute<WindowId, T>,
) {
    for &fate in plane.window_events() {
        match fate {
            Fate::Split { whole, part } => table[part] = table[whole].clone(),
            Fate::Removed(part) | Fate::Merged { part, .. } => table[part] = table.blank().clone(),
            Fate::Made(_) | Fate::Moved(_) => {}
        }
    }
}

impl Covers {
    /// The shapes that cover `window`, in order. `polygons` gives those whose rings run along an edge.
    pub fn shapes<'a, I: Variant, P: IntoIterator<Item = PolygonId>, F: Fn(EdgeId) -> P>(
        &'a self,
        plane: &Subdivision<I>,
        window: WindowId,
        polygons: F,
    ) -> impl Iterator<Item = ShapeId> + use<'a, I, P, F> {
        let mut last = None;
        let shapes = self.cover(plane, window, polygons).iter().map(|polygon| polygon.shape);
        shapes.filter(move |&shape| last.replace(shape) != Some(shape))
    }

    /// The polygons that cover `window`.
    #[inline]
    pub fn cover<I: Variant, P: IntoIterator<Item = PolygonId>>(
        &self,
        plane: &Subdivision<I>,
        window: WindowId,
        polygons: impl Fn(EdgeId) -> P,
    ) -> &Cover<PolygonId> {
        // Threads that only ask should not write to one line of the cache.
        if self.upkeep.load(Relaxed) > 0 {
            self.upkeep.store(0, Relaxed);
        }
        &self.table.get_or_init(|| plane.covers(polygons))[window]
    }

    /// For a caller that knows the cover of each window.
    pub fn of<'a, I: Variant>(
        map: &Map<I>,
        cover: impl Fn(WindowId) -> &'a Cover<PolygonId>,
    ) -> Self {
        let nothing = Cover::new_sync();
        let windows = (0..map.window_bound() as u32).map(WindowId::from_raw);
        let covers = windows.map(|it| if map.contains(it) { cover(it) } else { &nothing }.clone());
        Self { table: Attribute::from_values(covers.collect(), nothing).into(), ..Self::default() }
    }

    /// Whether there is a table to keep up.
    pub fn is_kept_up(&self) -> bool {
        self.table.get().is_some()
    }

    /// Follows the splits and merges of the last edit, as if no polygon had changed.
    pub fn inherit<I: Variant>(&mut self, plane: &Subdivision<I>) {
        if let Some(table) = self.table.get_mut() {
            inherit(plane, table);
        }
    }

    /// Puts a polygon on, or takes it off, all that closed chains of `edges` enclose an odd number
    /// of times. An edge that stands twice does not count.
    ///
    /// Of the edges that are left, the first from the left has an enclosed area just above it.
    /// That area is flooded, and the edges round it are struck, which leaves closed chains again.
    pub fn toggle<I: Variant>(
        &mut self,
        survey: &impl Survey<I>,
        polygon: PolygonId,
        edges: Vec<EdgeId>,
    ) {
        let Some(table) = self.table.get_mut() else { return };
        let (plane, map) = (survey.plane(), survey.plane().map());
        let mut walls = BTreeSet::new();
        for edge in edges {
            if !walls.remove(&edge) {
                walls.insert(edge);
            }
        }
        let mut floors: Vec<HalfEdge<'_, I>> =
            walls.iter().map(|edge| survey.backwards(map.at(edge.half()))).collect();
        floors.sort_by(|&g, &h| {
            let by_start = survey.compare(survey.span(g)[0], survey.span(h)[0]);
            by_start.then_with(|| survey.by_slope(survey.heading(g).line, survey.heading(h).line))
        });

        let (mut reached, upkeep) = (BTreeSet::new(), self.upkeep.get_mut());
        for floor in floors {
            // Its edge is struck if either side has been flooded.
            if floor.sides().any(|side| reached.contains(&side.window())) {
                continue;
            }
            let mut stack = vec![floor.window()];
            reached.insert(floor.window());
            while let Some(window) = stack.pop() {
                if !table[window].remove_mut(&polygon) {
                    table[window].insert_mut(polygon);
                }
                for h in plane.boundary(window) {
                    *upkeep += 1;
                    let across = h.mnext().window();
                    if across != window && !walls.contains(&h.whole()) && reached.insert(across) {
                        stack.push(across);
                    }
                }
            }
        }
        // One edit may take a polygon off the whole map and put it back.
        if *upkeep > 2 * map.half_edge_count() {
            *self = Self::default();
        }
    }

    /// Makes the table right again, given all edges at which it may be wrong: where the covers on
    /// the two sides do not differ by just the polygons that run along it. Those edges go round
    /// the windows that are wrong, since the unbounded one never is.
    pub fn mend<I: Variant, P: IntoIterator<Item = PolygonId>>(
        &mut self,
        plane: &Subdivision<I>,
        suspects: impl Iterator<Item = EdgeId>,
        polygons: impl Fn(EdgeId) -> P,
    ) {
        let Some(table) = self.table.get() else { return };
        let mut faults: BTreeMap<PolygonId, Vec<EdgeId>> = BTreeMap::new();
        let mut mentions = Vec::new();
        for edge in suspects.collect::<BTreeSet<_>>() {
            let h = plane.map().at(edge.half());
            let (right, left) = (&table[h.window()], &table[h.mnext().window()]);
            mentions.clear();
            mentions.extend(polygons(edge));
            if !right.ptr_eq(left) {
                mentions.extend(right.iter().chain(left));
            }
            mentions.sort_unstable();
            for odd in mentions.chunk_by(PartialEq::eq).filter(|run| run.len() % 2 == 1) {
                faults.entry(odd[0]).or_default().push(edge);
            }
        }
        for (polygon, edges) in faults {
            self.toggle(plane, polygon, edges);
        }
    }
}
