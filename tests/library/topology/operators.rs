//! Random operators, applied to the kernel and checked against the model.

use std::collections::BTreeSet;

use panework::topology::{HalfEdge, HalfEdgeId, Map, Side, Variant};
use proptest::prelude::*;

use super::model::{Class, Model, O, P};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Addh,
    Delh,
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
}

/// An operator, whether it is applied to the dual, and the choice of its arguments.
#[derive(Clone, Copy, Debug)]
pub struct Operator {
    pub kind: Kind,
    pub dual: bool,
    pub picks: [usize; 2],
}

pub fn primitives() -> impl Strategy<Value = Vec<Operator>> {
    use Kind::*;
    sequences(vec![Addh, Addh, Delh, Osplice, Osplice, Osplice, Vmerge, Vmerge, Vsplit])
}

/// Operators that keep a graph a graph. Merges and splits make pinches and handles.
pub fn euler_operators() -> impl Strategy<Value = Vec<Operator>> {
    use Kind::*;
    let rare = [Addh, Delh, Vmerge, Vsplit, AddVertex, RemoveIsolated, MovePane, SplitEdge];
    sequences([&rare[..], &[InsertEdge; 4], &[DeleteEdge, FlipEdge, Splice].repeat(2)].concat())
}

fn sequences(kinds: Vec<Kind>) -> impl Strategy<Value = Vec<Operator>> {
    let operator = (prop::sample::select(kinds), any::<bool>(), [0..1000usize, 0..1000usize]);
    prop::collection::vec(
        operator.prop_map(|(kind, dual, picks)| Operator { kind, dual, picks }),
        0..60,
    )
}

/// The map that a sequence of operators makes of the empty one.
pub fn build<I: Variant>(operators: &[Operator]) -> Map<I> {
    let mut map = Map::default();
    for operator in operators {
        operator.check(&mut map);
    }
    map
}

impl Operator {
    /// Applies the operator, and checks the outcome against the model's.
    pub fn check<I: Variant, S: Side>(self, map: &mut Map<I, S>) {
        if self.dual { self.check_here(map.dual_mut()) } else { self.check_here(map) }
    }

    /// Arguments that meet the precondition three times in four.
    fn arguments(self, model: &Model) -> Option<[HalfEdgeId; 2]> {
        let all: Vec<_> = model.next[O].keys().copied().collect();
        let a = *all.get(self.picks[0] % all.len().max(1))?;
        let partners: Vec<_> = match self.kind {
            _ if self.picks[0].is_multiple_of(4) => all,
            Kind::Osplice => model.members(O, a).into_iter().collect(),
            Kind::InsertEdge => model.members(P, a).into_iter().collect(),
            _ => all,
        };
        Some([a, partners[self.picks[1] % partners.len()]])
    }

    fn check_here<I: Variant, S: Side>(self, map: &mut Map<I, S>) {
        let before = Model::of(map);
        let mut model = before.clone();
        let arguments = self.arguments(&model).filter(|_| self.kind != Kind::Addh);
        let Some([a, b]) = arguments else {
            model.add(map.addh().unwrap(), [Class::New, Class::New]);
            return agree(map, model, &before);
        };
        let is_edge = |h| before.mate(h) != h;
        let halves = |map: &Map<I, S>, h| [h, map.mnext(h).unwrap()];
        let (allowed, outcome) = match self.kind {
            Kind::Addh => unreachable!(),
            Kind::Delh => (
                [O, P].iter().all(|&s| model.members(s, a).len() == 1),
                map.delh(a).map(|()| model.forget(a)),
            ),
            Kind::Osplice => {
                (model.same(O, a, b), map.osplice(a, b).map(|()| model.splice(O, a, b)))
            }
            Kind::Vmerge => (!model.same(O, a, b), map.vmerge(a, b).map(|()| model.merge(O, a, b))),
            Kind::Vsplit => (
                model.cycle(O, a).len() < model.members(O, a).len(),
                map.vsplit(a).map(|new| model.relabel(O, a, Class::Known(new.to_string()))),
            ),
            Kind::AddVertex => {
                let classes = [Class::New, model.class[P][&a].clone()];
                (true, map.add_vertex(map.window(a).unwrap()).map(|h| model.add(h, classes)))
            }
            Kind::RemoveIsolated => {
                (model.is_isolated(a), map.remove_isolated(a).map(|()| model.forget(a)))
            }
            Kind::MovePane => {
                let class = model.class[P][&b].clone();
                (
                    true,
                    map.move_pane(a, map.window(b).unwrap()).map(|()| model.relabel(P, a, class)),
                )
            }
            Kind::InsertEdge => (
                model.same(P, a, b),
                map.insert_edge(a, b).map(|h| model.insert_edge(a, b, halves(map, h))),
            ),
            Kind::DeleteEdge => {
                let outcome = map.delete_edge(a);
                let all = map.half_edges().map(HalfEdge::id);
                let fresh: Vec<_> = all.filter(|h| !before.next[O].contains_key(h)).collect();
                (is_edge(a), outcome.map(|()| model.delete_edge(a, &fresh)))
            }
            Kind::SplitEdge => {
                (is_edge(a), map.split_edge(a).map(|h| model.split_edge(a, halves(map, h))))
            }
            Kind::FlipEdge => {
                assert_eq!(map.can_flip(a), model.can_flip(a));
                (model.can_flip(a), map.flip_edge(a).map(|()| model.flip_edge(a)))
            }
            Kind::Splice => {
                (is_edge(a) && is_edge(b), map.splice(a, b).map(|()| model.exchange(a, b)))
            }
        };
        assert_eq!(outcome.is_ok(), allowed, "{self:?}: {outcome:?}");
        agree(map, model, &before);
    }
}

/// The map is the model, and answers every question as the model does.
fn agree<I: Variant, S: Side>(map: &Map<I, S>, mut model: Model, before: &Model) {
    let actual = Model::of(map);
    for side in [O, P] {
        let new = model.class[side].iter().find(|(_, class)| **class == Class::New);
        if let Some(name) = new.map(|(h, _)| actual.class[side][h].clone()) {
            assert!(
                !before.class[side].values().any(|class| *class == name),
                "{name:?} is not new"
            );
            for c in model.class[side].values_mut().filter(|c| **c == Class::New) {
                *c = name.clone();
            }
        }
    }
    assert_eq!(actual, model);
    assert_eq!(map.validate_structure(), Ok(()));
    assert_eq!(map.validate().is_ok(), model.is_graph());
    answers(map, &model);
    answers(map.dual(), &model.dual());
}

fn answers<I: Variant, S: Side>(map: &Map<I, S>, model: &Model) {
    assert_eq!(map.vertex_count(), model.class[O].values().collect::<BTreeSet<_>>().len());
    let first = model.next[O].keys().next().copied();
    for &h in model.next[O].keys() {
        assert_eq!(map.oprev(h), Ok(model.prev(O, h)));
        assert_eq!(map.mnext(h), Ok(model.mate(h)));
        assert_eq!(map.vsame(h, first.unwrap()), Ok(model.same(O, h, first.unwrap())));
        assert!(model.cycle(O, h).contains(&map.vfind(h).unwrap()));
        assert_eq!(map.vfind(h), map.vfind(model.next[O][&h]));
    }
    for vertex in map.vertices() {
        let listed: Vec<_> =
            map.origins(vertex).unwrap().flat_map(HalfEdge::origin).map(HalfEdge::id).collect();
        let members = model.members(O, listed[0]);
        assert_eq!((listed.len(), listed.into_iter().collect()), (members.len(), members));
    }
}
