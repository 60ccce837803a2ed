//! An operator, opened into the primitives that it was made of.

use super::links::Column;
use super::store::{Step, Store};
use super::{HalfEdgeId, Map, Variant};

/// Half-edges in the order of `onext`, or of `pnext`.
pub(crate) type Cycle = Vec<HalfEdgeId>;

/// What a primitive joins or parts: one cycle, or the cycles of one vertex or window.
pub(crate) type Group = Vec<Cycle>;

/// Of the other cycles of a vertex or a window, only so many are told.
const MOST_CYCLES: usize = 8;

/// One call of a primitive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Primitive {
    pub name: &'static str,
    pub arguments: Vec<HalfEdgeId>,
    /// What it does, in a few words.
    pub effect: &'static str,
    /// The groups of its arguments, each once.
    pub before: Vec<Group>,
    pub after: Vec<Group>,
}

impl<I: Variant> Store<I> {
    fn cycles_through(&self, column: Column, arguments: &[u32]) -> Vec<Cycle> {
        let mut cycles: Vec<Cycle> = Vec::new();
        for &h in arguments.iter().filter(|&&h| self.links.is_live(h)) {
            if cycles.iter().any(|cycle| cycle.contains(&HalfEdgeId(h))) {
                continue;
            }
            let mut cycle: Cycle = self.links.cycle(column, h).map(HalfEdgeId).collect();
            // Panes are stored backwards.
            if column == Column::P {
                cycle[1..].reverse();
            }
            cycles.push(cycle);
        }
        cycles
    }

    /// The cycles of the class of `h`, but for its own.
    fn cycles_beside(&self, column: Column, h: u32) -> Vec<Cycle> {
        let members = self.cycles(column, self.class(column, h)).take(MOST_CYCLES);
        let arguments: Vec<u32> = [h].into_iter().chain(members).collect();
        self.cycles_through(column, &arguments).split_off(1)
    }

    /// Takes a step back, and returns the groups before and after it.
    fn undo_grouping(&mut self, step: Step, column: Column, arguments: &[u32]) -> [Vec<Group>; 2] {
        let Step::Transferred { h, .. } = step else {
            let after = self.cycles_through(column, arguments);
            self.undo(step);
            let before = self.cycles_through(column, arguments);
            return [before, after].map(|cycles| cycles.into_iter().map(|it| vec![it]).collect());
        };
        let (own, joined) = (self.cycles_through(column, &[h]), self.cycles_beside(column, h));
        self.undo(step);
        let left = self.cycles_beside(column, h);
        [[&left, &joined], [&joined, &left]].map(|[with, without]| {
            let groups = [[&own[..], with].concat(), without.clone()];
            groups.into_iter().filter(|group| !group.is_empty()).collect()
        })
    }

    /// Takes a step back, and tells what it was. A lone half-edge that comes to a class, or leaves one,
    /// does that as part of being added or deleted.
    fn undo_telling(&mut self, step: Step) -> Option<Primitive> {
        let splice = |column: Column| ["osplice", "psplice"][column as usize];
        let (name, column, arguments) = match step {
            Step::Entered(..) | Step::Left { .. } => {
                self.undo(step);
                return None;
            }
            Step::Created(h) => ("addh", Column::O, vec![h]),
            Step::Destroyed(h) => ("delh", Column::O, vec![h]),
            Step::Attached(column, h) => {
                (splice(column), column, vec![h, self.links.next(column, h)])
            }
            Step::Detached { column, h, next } => (splice(column), column, vec![h, next]),
            Step::Spliced(column, a, b) => (splice(column), column, vec![a, b]),
            Step::Transferred { column, h, .. } => {
                let is_alone = self.cycles(column, self.class(column, h)).nth(1).is_none();
                let names = if is_alone { ["vsplit", "wsplit"] } else { ["vmerge", "wmerge"] };
                (names[column as usize], column, vec![h])
            }
        };
        let [before, after] = self.undo_grouping(step, column, &arguments);
        let effect = match (name, before.len() > after.len()) {
            ("addh", _) => "makes a half-edge, as a cycle by itself",
            ("delh", _) => "deletes a half-edge that is a cycle by itself",
            ("osplice", true) => "joins two origins",
            ("osplice", false) => "parts an origin",
            ("psplice", true) => "joins two panes",
            ("psplice", false) => "parts a pane",
            ("vsplit", _) => "makes this origin a vertex of its own",
            ("wsplit", _) => "makes this pane a window of its own",
            ("vmerge", _) => "adds this origin to another vertex",
            _ => "adds this pane to another window",
        };
        let arguments = arguments.into_iter().map(HalfEdgeId).collect();
        Some(Primitive { name, arguments, effect, before, after })
    }
}

impl Map {
    /// Those of the last operator in the journal, in order. This takes a copy of the map.
    pub(crate) fn last_primitives(&self) -> Vec<Primitive> {
        let mut store = self.store.clone();
        let Some(journal) = store.journal.take() else { return Vec::new() };
        let mut primitives = Vec::new();
        for &step in journal.last_steps().iter().rev() {
            primitives.extend(store.undo_telling(step));
        }
        primitives.reverse();
        primitives
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;
    use crate::delaunay::Delaunay;

    /// The splices alone, done on two plain permutations, must give the map.
    #[test]
    fn the_primitives_of_a_triangulation_rebuild_its_links() {
        let (mut delaunay, mut random) = (<Delaunay>::default(), fastrand::Rng::with_seed(1));
        delaunay.start_journal();
        let points = (0..12).map(|_| [random.f64(), random.f64()]);
        let vertices: Vec<_> = points.map(|point| delaunay.insert(point).unwrap()).collect();
        delaunay.remove(vertices[5]).unwrap();

        let mut map = Map::new();
        map.checkpoint();
        let mut previous = [BTreeMap::new(), BTreeMap::new()];
        for &operation in delaunay.map().journal() {
            map.replay(&[operation]).unwrap();
            for Primitive { name, arguments, before, after, .. } in map.last_primitives() {
                for (table, splice) in previous.iter_mut().zip(["osplice", "psplice"]) {
                    match arguments[..] {
                        [h] if name == "addh" => _ = table.insert(h, h),
                        [h] if name == "delh" => assert_eq!(table.remove(&h), Some(h)),
                        [a, b] if name == splice => {
                            assert_eq!(Some(&table[&a]), before[0][0].last());
                            let (of_a, of_b) = (table[&a], table[&b]);
                            table.extend([(a, of_b), (b, of_a)]);
                            assert_eq!(Some(&table[&a]), after[0][0].last());
                        }
                        _ => {}
                    }
                }
            }
            for h in map.half_edges() {
                let found = previous.each_ref().map(|table| table[&h.id()]);
                assert_eq!(found, [h.oprev().id(), h.pprev().id()]);
            }
        }
    }
}
