//! The checks that every edit of every editable type must pass.

use std::collections::BTreeMap;
use std::fmt::Debug;

use panework::delaunay::{Constrained, Delaunay};
use panework::geometry::GeometryError;
use panework::subdivision::{
    Arrangement, AttributeKey, Changes, Checkpoint, Delta, Edit, Rule, Subdivision,
};
use panework::topology::{Attribute, EdgeId, Id, MapError, Variant, VertexId, WindowId};

use super::{Bits, bits, sorted};

/// What the four types have in common.
pub trait Editable: Clone {
    type V: Variant;
    fn plane(&self) -> &Subdivision<Self::V>;
    fn checkpoint(&mut self) -> Checkpoint;
    fn rollback(&mut self, to: Checkpoint) -> Result<Vec<Edit>, MapError>;
    fn replay(&mut self, edits: &[Edit]) -> Result<(), MapError>;
    fn stop_journal(&mut self);
    fn add_attribute<K: Id>(&mut self, rule: Rule<f64>) -> AttributeKey<K, f64>;
    fn set<K: Id>(&mut self, key: AttributeKey<K, f64>, id: K, value: f64);
}

macro_rules! editable {
    ($($name:ident, |$this:ident| $plane:expr;)*) => {$(
        impl<I: Variant> Editable for $name<I> {
            type V = I;

            fn plane(&self) -> &Subdivision<I> {
                let $this = self;
                $plane
            }

            fn checkpoint(&mut self) -> Checkpoint {
                $name::checkpoint(self)
            }

            fn rollback(&mut self, to: Checkpoint) -> Result<Vec<Edit>, MapError> {
                $name::rollback(self, to)
            }

            fn replay(&mut self, edits: &[Edit]) -> Result<(), MapError> {
                $name::replay(self, edits)
            }

            fn stop_journal(&mut self) {
                $name::stop_journal(self);
            }

            fn add_attribute<K: Id>(&mut self, rule: Rule<f64>) -> AttributeKey<K, f64> {
                $name::add_attribute(self, Attribute::new(0.0), rule)
            }

            fn set<K: Id>(&mut self, key: AttributeKey<K, f64>, id: K, value: f64) {
                self.set_attribute(key, id, value).unwrap();
            }
        }
    )*};
}

editable! {
    Subdivision, |this| this;
    Delaunay, |this| this.subdivision();
    Constrained, |this| this.subdivision();
    Arrangement, |this| this.unrounded();
}

#[derive(Clone, Copy)]
struct Keys {
    vertices: AttributeKey<VertexId, f64>,
    edges: AttributeKey<EdgeId, f64>,
    windows: AttributeKey<WindowId, f64>,
}

/// Every element with its shape and its value.
#[derive(Clone, Debug, Default, PartialEq)]
struct Picture {
    vertices: BTreeMap<VertexId, (Bits, f64)>,
    /// The neighbours of each vertex, and where they are.
    stars: BTreeMap<VertexId, Vec<(VertexId, Bits)>>,
    edges: BTreeMap<EdgeId, ([(VertexId, Bits); 2], f64)>,
    windows: BTreeMap<WindowId, (Vec<[Bits; 2]>, f64)>,
}

/// Applies a report to one table of a picture, and checks that it fits.
fn follow<K: Id, T>(
    table: &mut BTreeMap<K, T>,
    delta: &Delta<K>,
    written: impl Iterator<Item = K>,
    read: impl Fn(K) -> T,
) {
    for split in delta.split() {
        assert!(table.contains_key(&split.from()) && delta.made().contains(&split.part()));
    }
    for id in delta.removed() {
        assert!(table.remove(id).is_some(), "{id} was not there");
    }
    for &id in delta.made() {
        assert!(table.insert(id, read(id)).is_none(), "{id} was there");
    }
    for &id in delta.moved() {
        assert!(table.insert(id, read(id)).is_some(), "{id} was not there");
    }
    for merge in delta.merged() {
        assert!(table.contains_key(&merge.kept()) && delta.removed().contains(&merge.gone()));
    }
    for id in written {
        table.entry(id).and_modify(|entry| *entry = read(id));
    }
}

struct Reader<'a, I: Variant>(&'a Subdivision<I>, Keys);

impl<I: Variant> Reader<'_, I> {
    fn vertex(&self, id: VertexId) -> (Bits, f64) {
        (bits(self.0.point(id).unwrap()), self.0.attribute(self.1.vertices).unwrap()[id])
    }

    fn star(&self, id: VertexId) -> Vec<(VertexId, Bits)> {
        sorted(self.0.vertex(id).unwrap().neighbours().map(|it| (it.id(), bits(it.point()))))
    }

    fn edge(&self, id: EdgeId) -> ([(VertexId, Bits); 2], f64) {
        let ends = self.0.edge(id).unwrap().ends().map(|end| (end.id(), bits(end.point())));
        (ends, self.0.attribute(self.1.edges).unwrap()[id])
    }

    fn window(&self, id: WindowId) -> (Vec<[Bits; 2]>, f64) {
        let sides = self.0.map().panes(id).unwrap().flat_map(|pane| pane.pane());
        let sides = sorted(sides.map(|h| self.0.segment(h).map(bits)));
        (sides, self.0.attribute(self.1.windows).unwrap()[id])
    }

    fn picture(&self) -> Picture {
        Picture {
            vertices: self.0.vertices().map(|it| (it.id(), self.vertex(it.id()))).collect(),
            stars: self.0.vertices().map(|it| (it.id(), self.star(it.id()))).collect(),
            edges: self.0.edges().map(|it| (it.id(), self.edge(it.id()))).collect(),
            windows: self.0.windows().map(|it| (it.id(), self.window(it.id()))).collect(),
        }
    }

    /// Reads only what the report names.
    fn update(&self, copy: &mut Picture, changes: &Changes) {
        let keys = self.1;
        follow(&mut copy.vertices, changes.vertices(), changes.written(keys.vertices), |id| {
            self.vertex(id)
        });
        follow(&mut copy.edges, changes.edges(), changes.written(keys.edges), |id| self.edge(id));
        follow(&mut copy.windows, changes.windows(), changes.written(keys.windows), |id| {
            self.window(id)
        });
        for id in changes.vertices().removed() {
            copy.stars.remove(id);
        }
        for &id in changes.touched_vertices() {
            copy.stars.insert(id, self.star(id));
        }
    }
}

/// A state that the session has been in, with the test's own model of it.
struct Mark<T: Editable, M> {
    checkpoint: Checkpoint,
    plane: Subdivision<T::V>,
    picture: Picture,
    model: M,
}

/// Makes each edit twice: with the journal on, and on a twin that never records.
pub struct Session<T: Editable, M> {
    pub it: T,
    pub model: M,
    twin: T,
    keys: Keys,
    /// Kept up by the reports alone.
    copy: Picture,
    marks: Vec<Mark<T, M>>,
    /// The type's own validator, and its comparison with the model.
    check: fn(&T, &M),
}

impl<T: Editable, M: Clone> Session<T, M> {
    pub fn new(mut it: T, model: M, check: fn(&T, &M)) -> Self {
        let keys = Keys {
            vertices: it.add_attribute(Rule::mean()),
            edges: it.add_attribute(Rule::sum()),
            windows: it.add_attribute(Rule::sum()),
        };
        let (copy, twin) = (Reader(it.plane(), keys).picture(), it.clone());
        let mut this = Self { it, model, twin, keys, copy, marks: Vec::new(), check };
        this.mark();
        this
    }

    /// `update` brings the model up to date if the edit was not refused.
    pub fn edit<R: Debug + PartialEq>(
        &mut self,
        edit: impl Fn(&mut T) -> Result<R, GeometryError>,
        update: impl FnOnce(&mut M, R),
    ) -> Result<(), GeometryError> {
        let before = self.it.plane().clone();
        let outcome = edit(&mut self.it);
        assert_eq!(outcome, edit(&mut self.twin), "recording has changed the outcome");
        assert!(self.it.plane() == self.twin.plane(), "recording has changed the map");
        assert_eq!(self.it.plane().changes(), self.twin.plane().changes());
        if outcome.is_err() {
            assert!(*self.it.plane() == before && self.it.plane().changes().is_empty());
            assert_eq!(self.it.plane().journal().len(), before.journal().len());
        }
        let outcome = outcome.map(|result| update(&mut self.model, result));
        self.follow();
        self.give_values();
        self.mark();
        outcome
    }

    /// Rolls back to an earlier state, and may then replay it all.
    pub fn travel(&mut self, pick: usize, comes_back: bool) {
        let place = pick % self.marks.len();
        let undone = self.it.rollback(self.marks[place].checkpoint).unwrap();
        self.arrive(place);
        if comes_back {
            self.it.replay(&undone).unwrap();
            self.arrive(self.marks.len() - 1);
        } else {
            self.marks.truncate(place + 1);
        }
        self.renew_twin();
    }

    /// Compacts, and starts anew from there.
    pub fn compact(&mut self, compact: impl Fn(&mut T, &mut M)) {
        let values = |copy: &Picture| {
            let vertices = copy.vertices.values().map(|it| it.1);
            let edges = copy.edges.values().map(|it| it.1);
            Vec::from_iter(vertices.chain(edges).chain(copy.windows.values().map(|it| it.1)))
        };
        let before = values(&self.copy);
        compact(&mut self.it, &mut self.model);
        assert_eq!(self.it.plane().garbage(), 0.0);
        self.copy = Reader(self.it.plane(), self.keys).picture();
        assert_eq!(values(&self.copy), before);
        (self.check)(&self.it, &self.model);
        self.marks.clear();
        self.mark();
        self.renew_twin();
    }

    /// Only a clone accepts the ids of all shapes.
    fn renew_twin(&mut self) {
        self.twin = self.it.clone();
        self.twin.stop_journal();
    }

    fn arrive(&mut self, place: usize) {
        self.model = self.marks[place].model.clone();
        self.follow();
        assert!(*self.it.plane() == self.marks[place].plane);
        assert_eq!(self.copy, self.marks[place].picture);
    }

    fn follow(&mut self) {
        let plane = self.it.plane();
        plane.map().validate().unwrap();
        let reader = Reader(plane, self.keys);
        reader.update(&mut self.copy, &plane.changes());
        assert_eq!(self.copy, reader.picture());
        (self.check)(&self.it, &self.model);
    }

    /// Gives the elements that are still blank a value, so that later edits have something to carry.
    fn give_values(&mut self) {
        let start = self.it.checkpoint();
        let copy = self.copy.clone();
        for (&id, _) in copy.vertices.iter().filter(|entry| entry.1.1 == 0.0) {
            self.it.set(self.keys.vertices, id, 1.0 + id.index() as f64);
        }
        for (&id, _) in copy.edges.iter().filter(|entry| entry.1.1 == 0.0) {
            self.it.set(self.keys.edges, id, 1.0 + id.index() as f64);
        }
        for (&id, _) in copy.windows.iter().filter(|entry| entry.1.1 == 0.0) {
            self.it.set(self.keys.windows, id, 1.0 + id.index() as f64);
        }
        let changes = self.it.plane().changes_since(start).unwrap();
        Reader(self.it.plane(), self.keys).update(&mut self.copy, &changes);
        self.renew_twin();
    }

    fn mark(&mut self) {
        let checkpoint = self.it.checkpoint();
        let mut plane = self.it.plane().clone();
        plane.stop_journal();
        self.marks.push(Mark {
            checkpoint,
            plane,
            picture: self.copy.clone(),
            model: self.model.clone(),
        });
    }
}
