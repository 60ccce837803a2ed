//! Quarter-edges, against the rule for deletion and contraction in a reflection system.

use std::collections::BTreeMap;

use panework::topology::{HalfEdge, HalfEdgeId, MapError, QuarterMap, Side, Variant};
use proptest::prelude::*;

use super::operators;

/// An operator, whether it is applied to the dual, and the choice of its arguments.
pub type Choice = (u8, bool, [usize; 2]);

pub fn choices() -> impl Strategy<Value = Vec<Choice>> {
    prop::collection::vec((0..14u8, any::<bool>(), [0..1000usize, 0..1000usize]), 0..50)
}

fn ids<I: Variant, S: Side>(map: &QuarterMap<I, S>) -> Vec<HalfEdgeId> {
    map.cover().half_edges().map(HalfEdge::id).collect()
}

/// For each quarter-edge of an edge: its flip, and the quarter-edge across its corner.
fn reflections<I: Variant, S: Side>(
    map: &QuarterMap<I, S>,
) -> BTreeMap<HalfEdgeId, [HalfEdgeId; 2]> {
    let of_edges = map.cover().half_edges().filter(|q| !q.is_isolated()).map(HalfEdge::id);
    of_edges.map(|q| (q, [map.flip(q).unwrap(), map.mirror(q).unwrap()])).collect()
}

/// Whether `after` is `before` without the edge of `q`: corners reach across the gap.
fn check_deletion<I: Variant, S: Side>(
    before: &QuarterMap<I, S>,
    q: HalfEdgeId,
    after: &QuarterMap<I, S>,
) {
    let (old, mate) = (reflections(before), before.cover().mnext(q).unwrap());
    let edge = [q, old[&q][0], mate, old[&mate][0]];
    let mut expected = old.clone();
    expected.retain(|q, _| !edge.contains(q));
    for [_, across] in expected.values_mut() {
        while edge.contains(across) {
            *across = old[&old[across][0]][1];
        }
    }
    assert_eq!(reflections(after), expected);
    assert!(expected.keys().all(|&q| before.cover().mnext(q) == after.cover().mnext(q)));
    assert!(before.vertices().eq(after.vertices()));
}

fn apply_here<I: Variant, S: Side>(
    map: &mut QuarterMap<I, S>,
    kind: u8,
    picks: [usize; 2],
) -> Result<(), MapError> {
    let (all, before) = (ids(map), map.clone());
    let Some(&a) = all.get(picks[0] % all.len().max(1)).filter(|_| kind > 0) else {
        return map.addh().map(drop);
    };
    let pick = |fits: &dyn Fn(HalfEdgeId) -> bool| {
        let fitting: Vec<_> = all.iter().copied().filter(|&q| fits(q)).collect();
        fitting[picks[1] % fitting.len()]
    };
    let beside = |q| before.window(q) == before.window(a);
    match kind {
        1 => map.remove_isolated(a),
        2 => map.vmerge(a, pick(&|_| true)),
        3 => map.vsplit(a).map(drop),
        4 | 5 => {
            let b = pick(&|q| beside(q) && before.vertex(q) == before.vertex(a));
            map.splice(a, b)?;
            let mut twice = map.clone();
            twice.splice(a, b)?;
            assert_eq!(twice, before);
            Ok(())
        }
        6 | 7 => map.delete_edge(a).map(|()| check_deletion(&before, a, map)),
        _ => {
            let b = pick(&beside);
            let q = map.insert_edge(a, b)?;
            check_deletion(map, q, &before);
            if ![a, b].iter().any(|&end| before.cover().half_edge(end).unwrap().is_isolated()) {
                let mut undone = map.clone();
                undone.delete_edge(q)?;
                assert_eq!(undone, before);
            }
            let crosscap = before.cover().wfind(before.mirror(a)?) == before.cover().wfind(b);
            let lost =
                before.summary().euler_characteristic() - map.summary().euler_characteristic();
            assert_eq!(lost, i64::from(crosscap));
            assert!(!crosscap || !map.is_orientable());
            Ok(())
        }
    }
}

fn apply<I: Variant>(map: &mut QuarterMap<I>, (kind, dual, picks): Choice) {
    let before = map.clone();
    let outcome =
        if dual { apply_here(map.dual_mut(), kind, picks) } else { apply_here(map, kind, picks) };
    assert!(outcome.is_ok() || *map == before);
    assert_eq!(map.validate(), Ok(()));
}

pub fn build<I: Variant>(choices: &[Choice]) -> QuarterMap<I> {
    let mut map = QuarterMap::default();
    for &choice in choices {
        apply(&mut map, choice);
    }
    map
}

crate::on_every_variant! {
    proptest! {
        #![proptest_config(crate::seeded(100))]

        #[test]
        fn operators_keep_the_axioms_and_roll_back(choices in choices()) {
            let (mut map, mut states) = (QuarterMap::<V>::default(), Vec::new());
            for &choice in &choices {
                states.push((map.checkpoint(), map.clone()));
                apply(&mut map, choice);
            }
            let (end, script) = (map.clone(), map.cover().journal().to_vec());
            for (checkpoint, state) in states.iter().rev() {
                map.rollback(*checkpoint)?;
                prop_assert_eq!(&map, state);
            }
            map.replay(&script)?;
            prop_assert_eq!(&map, &end);
            let _ = map.compact();
            prop_assert_eq!(map.validate(), Ok(()));
        }

        #[test]
        fn the_dual_lies_on_the_same_surfaces_and_its_dual_is_the_map(choices in choices()) {
            let map = build::<V>(&choices);
            let dual = map.dual().to_map::<V>();
            let (ours, theirs) = (map.summary(), dual.summary());
            prop_assert_eq!((ours.vertices, ours.origins, ours.edges), (theirs.windows, theirs.panes, theirs.edges));
            prop_assert_eq!(ours.pieces().len(), theirs.pieces().len());
            if ours.vertices == ours.origins && ours.windows == ours.panes {
                prop_assert_eq!(ours.surfaces(), theirs.surfaces());
            }
            prop_assert_eq!(dual.dual().to_map::<V>(), map);
        }

        #[test]
        fn an_orientable_map_comes_back_from_its_quarter_edges(operators in operators::euler_operators()) {
            let map = operators::build::<V>(&operators);
            let quarters = QuarterMap::<V>::from_oriented(&map)?;
            let genera = |summary: panework::topology::Summary| -> Vec<_> {
                summary.surfaces().iter().map(|surface| (surface.genus(), surface.is_orientable())).collect()
            };
            prop_assert_eq!(genera(quarters.summary()), genera(map.summary()));
            prop_assert_eq!(quarters.to_oriented(), Some(map));
        }

        #[cfg(feature = "formats")]
        #[test]
        fn saving_and_loading_is_the_identity(choices in choices()) {
            use panework::formats::{MapFile, Value};
            let map = build::<V>(&choices);
            let mut file = MapFile::new(map.to_map());
            for q in ids(&map) {
                file.set_attribute(q, "name", Value::Text(&q.to_string()))?;
            }
            prop_assert_eq!(&super::super::reloaded(&file, "map.panework"), &file);
            prop_assert_eq!(&file.dual().dual(), &file);
        }
    }
}

#[test]
fn a_handle_is_twisted_if_its_panes_turn_opposite_ways() -> Result<(), MapError> {
    for twisted in [false, true] {
        let mut map = QuarterMap::new();
        let lone = map.addh()?;
        let ring = map.insert_edge(lone, lone)?;
        let outside = map.cover().mnext(ring)?;
        map.wmerge(ring, if twisted { map.mirror(outside)? } else { outside })?;
        let surface = map.summary().surfaces()[0];
        assert_eq!(
            (surface.is_orientable(), surface.genus()),
            if twisted { (false, 2) } else { (true, 1) }
        );
        assert_eq!(map.to_oriented().is_none(), twisted);
    }
    Ok(())
}
