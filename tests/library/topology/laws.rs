//! What holds for every map, on every variant.

use panework::topology::{Attribute, HalfEdge, Labelled, Map, MapError};
use proptest::prelude::*;

use super::operators::{Operator, build, euler_operators, primitives};

fn any_operators() -> impl Strategy<Value = Vec<Operator>> {
    prop_oneof![primitives(), euler_operators()]
}

crate::on_every_variant! {
    proptest! {
        #![proptest_config(crate::seeded(100))]

        #[test]
        fn primitives_follow_the_model(operators in primitives()) {
            prop_assert_eq!(build::<V>(&operators), build::<Labelled>(&operators));
        }

        #[test]
        fn euler_operators_follow_the_model_and_keep_a_graph(operators in euler_operators()) {
            let mut map = Map::<V>::default();
            for operator in operators {
                operator.check(&mut map);
                prop_assert_eq!(map.validate(), Ok(()));
            }
        }

        #[test]
        fn the_dual_of_the_dual_is_the_map(operators in any_operators()) {
            let map = build::<V>(&operators);
            prop_assert_eq!(map.dual().dual(), &map);
            prop_assert_eq!(map.dual().to_map::<V>().dual().to_map::<V>(), map);
        }

        /// The copy is the dual in its own right, with its links stored the other way round.
        #[test]
        fn every_operator_commutes_with_duality(operators in any_operators()) {
            let (mut map, mut copy) = (Map::<V>::default(), Map::<V>::default());
            for operator in operators {
                operator.check(&mut map);
                Operator { dual: !operator.dual, ..operator }.check(&mut copy);
                prop_assert_eq!(&map.dual().to_map::<V>(), &copy);
            }
        }

        #[test]
        fn a_splice_undoes_itself(operators in any_operators()) {
            let before = build::<V>(&operators);
            let ids: Vec<_> = before.half_edges().map(HalfEdge::id).collect();
            let mut map = before.clone();
            for (&a, &b) in ids.iter().flat_map(|a| ids.iter().map(move |b| (a, b))) {
                for splice in [Map::osplice, Map::psplice] {
                    prop_assert_eq!(splice(&mut map, a, b), splice(&mut map, a, b));
                    prop_assert_eq!(&map, &before);
                }
            }
            prop_assert_eq!(map.validate_structure(), Ok(()));
        }

        #[test]
        fn rollback_restores_every_state_and_replay_repeats_them(operators in any_operators()) {
            let (mut map, mut states) = (Map::<V>::default(), Vec::new());
            for operator in &operators {
                states.push((map.checkpoint(), map.clone()));
                operator.check(&mut map);
            }
            let (end, script) = (map.clone(), map.journal().to_vec());
            for (checkpoint, state) in states.iter().rev().step_by(3).chain(states.first()) {
                map.rollback(*checkpoint)?;
                prop_assert_eq!(&map, state);
                prop_assert_eq!(map.validate_structure(), Ok(()));
            }
            let mut fresh = Map::new();
            fresh.replay(&script)?;
            map.replay(&script)?;
            prop_assert!(map == end && fresh == end && fresh.journal().is_empty());
            prop_assert_eq!(map.journal(), &script[..]);
        }

        #[test]
        fn compaction_keeps_the_map_and_its_attributes(operators in any_operators()) {
            let mut map = build::<V>(&operators);
            let (old, mut names) = (map.clone(), Attribute::default());
            for h in old.edges() {
names[h.edge().unwrap()] = h.edge();
}

            let new = map.compact();
            names.renumber(&new);
            prop_assert_eq!(map.validate_structure(), Ok(()));
            prop_assert!(map.half_edges().map(|h| h.id().index()).eq(0..old.half_edge_count()));
            for was in old.half_edges() {
                let h = map.half_edge(new.get(was.id()).unwrap())?;
                prop_assert_eq!(new.get(was.onext().id()), Some(h.onext().id()));
                prop_assert_eq!(new.get(was.pnext().id()), Some(h.pnext().id()));
                prop_assert_eq!(new.get(was.vertex()), Some(h.vertex()));
                prop_assert_eq!(new.get(was.window()), Some(h.window()));
                prop_assert_eq!(h.edge().and_then(|edge| names[edge]), was.edge());
            }
        }

        #[cfg(feature = "formats")]
        #[test]
        fn saving_and_loading_is_the_identity(operators in any_operators(), text in any::<String>(), x in any::<f64>()) {
            use panework::formats::{MapFile, Value};
            let map = build::<V>(&operators);
            let mut file = MapFile::new(map.to_map());
            for h in map.half_edges() {
                file.set_position(h.vertex(), [x, h.id().index() as f64 / 3.0, 0.0])?;
                file.set_attribute(h.window(), &text, Value::Json("[1.10,\n null]"))?;
                file.set_attribute(h.id(), "name", Value::Text(&text))?;
                h.edge().into_iter().try_for_each(|edge| file.set_attribute(edge, "", Value::Text("7")))?;
            }
            prop_assert_eq!(&super::super::reloaded(&file, "map.panework"), &file);
            prop_assert_eq!(&file.dual().dual(), &file);
            prop_assert!(matches!(file.map(), panework::formats::AnyMap::Oriented(copy) if *copy == map));

            let plain = super::super::reloaded(&file, "map.cycles").map().summary();
            let summary = map.summary();
            prop_assert_eq!((plain.origins, plain.windows, plain.edges), (summary.origins, summary.windows, summary.edges));
            prop_assert_eq!(plain.euler_characteristic(), summary.euler_characteristic());
        }
    }

    #[test]
    fn a_long_pane_needs_no_deep_stack() {
        let work = || -> Result<_, MapError> {
            let mut map = Map::<V>::default();
            let lone = map.addh()?;
            let first = map.insert_edge(lone, lone)?;
            let last = (0..100_000).try_fold(first, |h, _| map.split_edge(h))?;
            let checkpoint = map.checkpoint();
            map.insert_edge(first, last)?;
            map.rollback(checkpoint)?;
            map.validate()?;
            Ok((map.to_map::<V>().summary().euler_characteristic(), map.reduce_to_canonical()?.len()))
        };
        let thread = std::thread::Builder::new().stack_size(128 << 10).spawn(work);
        assert_eq!(thread.unwrap().join().unwrap(), Ok((2, 0)));
    }
}

#[test]
fn the_journal_refuses_what_does_not_fit_and_changes_nothing() -> Result<(), MapError> {
    let mut map = Map::new();
    let lone = map.addh()?;
    let start = map.checkpoint();
    let island = map.add_vertex(map.window(lone)?)?;
    let later = map.checkpoint();
    let bridge = map.insert_edge(lone, island)?;
    map.contract_edge(bridge)?;
    let script = map.journal().to_vec();
    assert_eq!(
        script.iter().map(ToString::to_string).collect::<Vec<_>>(),
        ["add_vertex(0)", "insert_edge(0, 1)", "contract_edge(2)"]
    );
    assert_eq!(map.undo(), Some(script[2]));
    assert_eq!(map.replay(&script), Err(MapError::ForeignOperation));

    map.rollback(start)?;
    let other = map.insert_edge(lone, lone)?;
    assert!(other > bridge, "ids are not issued again");
    assert_eq!(map.rollback(later), Err(MapError::StaleCheckpoint));
    assert_eq!(Map::new().rollback(start), Err(MapError::StaleCheckpoint));
    let before = map.clone();
    assert_eq!(map.replay(&script), Err(MapError::Dead(lone.into())));
    assert_eq!(map, before);
    Ok(())
}
