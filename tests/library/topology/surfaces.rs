//! Notations, genus, the canonical form and isomorphism.

use panework::topology::{
    ConversionError, HalfEdge, Map, MapError, QuarterMap, ReflectionSystem, SchemaSide,
};
use proptest::prelude::*;

use super::operators;

/// Capitals run against their edge.
fn schema(words: &str) -> Vec<Vec<SchemaSide<char>>> {
    let side = |c: char| (c.to_ascii_lowercase(), c.is_lowercase());
    words.split(' ').map(|word| word.chars().map(side).collect()).collect()
}

/// Up to twelve edges, each twice, in random order, cut into lists.
fn lists() -> impl Strategy<Value = Vec<Vec<SchemaSide<usize>>>> {
    let shuffled = (1..13usize).prop_flat_map(|edges| {
        Just((0..2 * edges).map(|i| i / 2).collect::<Vec<_>>()).prop_shuffle()
    });
    (shuffled, any::<u32>(), 2..12usize).prop_map(|(names, signs, length)| {
        let sides: Vec<_> =
            names.into_iter().enumerate().map(|(i, name)| (name, signs >> i & 1 == 1)).collect();
        sides.chunks(length).map(<[_]>::to_vec).collect()
    })
}

fn names(lists: &[Vec<SchemaSide<usize>>]) -> Vec<Vec<usize>> {
    lists.iter().map(|list| list.iter().map(|side| side.0).collect()).collect()
}

fn is_bipartite(map: &QuarterMap) -> bool {
    let mut colours = std::collections::HashMap::new();
    let mut stack = vec![(map.cover().half_edges().next().unwrap(), true)];
    while let Some((q, colour)) = stack.pop() {
        match colours.insert(map.vertex(q.id()).unwrap(), colour) {
            Some(earlier) if earlier != colour => return false,
            Some(_) => {}
            None => stack.extend(q.origin().map(|out| (out.mnext(), !colour))),
        }
    }
    true
}

#[test]
fn the_classical_words_give_their_surfaces() {
    for (words, orientable, genus) in [
        ("", true, 0),
        ("aA", true, 0),
        ("abc CBA", true, 0),
        ("abc abc", true, 0),
        ("abAB", true, 1),
        ("abABcdCD", true, 2),
        ("aa", false, 1),
        ("abAb", false, 2),
        ("aabcBC", false, 3),
    ] {
        let map: QuarterMap = QuarterMap::from_schema(&schema(words)).unwrap();
        let surfaces: Vec<_> =
            map.summary().surfaces().iter().map(|s| (s.is_orientable(), s.genus())).collect();
        assert_eq!(surfaces, [(orientable, genus)], "{words}");
    }
}

#[test]
fn spheres_that_touch_are_one_piece_of_two_surfaces() -> Result<(), MapError> {
    let mut map: Map = Map::from_edmonds(["aa".chars(), "bcbc".chars(), "".chars()]).unwrap();
    let [a, b] = [0, 2].map(|i| map.half_edge_at(i).unwrap());
    map.vmerge(a, b)?;
    let summary = map.summary();
    let [touching, apart] = summary.pieces() else { panic!("two pieces") };
    assert_eq!(touching.surfaces().iter().map(|s| s.genus()).collect::<Vec<_>>(), [0, 1]);
    assert_eq!(
        (touching.euler_characteristic(), touching.singular_vertices()),
        (1, &[map.vertex(a)?][..])
    );
    assert_eq!((apart.euler_characteristic(), summary.isolated), (2, 1));
    assert_eq!(map.to_edmonds(), Err(ConversionError::NotCellular(map.vertex(a)?.into())));
    assert_eq!(map.reduce_to_canonical(), Err(MapError::Singular(map.vertex(a)?.into())));
    Ok(())
}

#[test]
fn an_edge_with_three_sides_is_walked_and_reported() {
    let map: Map =
        Map::from_cycles(&[vec![vec![0]], vec![vec![1]], vec![vec![2]]], &[vec![vec![0, 1, 2]]])
            .unwrap();
    assert_eq!(map.edges().map(|h| h.sides().count()).collect::<Vec<_>>(), [3]);
    let summary = map.summary();
    assert_eq!(
        (summary.edges, summary.many_sided_edges, summary.euler_characteristic()),
        (1, 1, 2)
    );
}

#[test]
fn bad_descriptions_are_refused() {
    assert_eq!(<Map>::from_edmonds(["abac".chars()]), Err(ConversionError::Unpaired(1)));
    assert_eq!(
        <Map>::from_rotation_system(&[vec![0, 0]]),
        Err(ConversionError::NotAPermutation(0))
    );
    assert_eq!(
        <Map>::from_rotation_system(&[vec![0, 7]]),
        Err(ConversionError::NotAPermutation(7))
    );
    assert!(<Map>::from_cycles(&[vec![vec![0, 1]]], &[vec![vec![0]]]).is_err());
    let pairs = || vec![1, 0];
    let flat = ReflectionSystem { a: pairs(), b: pairs(), c: pairs() };
    assert_eq!(<QuarterMap>::from_reflections(&flat), Err(ConversionError::BadReflection(0)));
}

#[test]
fn isomorphism_tells_mirror_images_and_groupings_apart() -> Result<(), MapError> {
    // A hub with arms of one, two and three edges.
    let arms = |hub: &'static str| {
        <Map>::from_edmonds([hub, "a", "bc", "c", "de", "ef", "f"].map(str::chars)).unwrap()
    };
    let (left, right) = (arms("abd"), arms("adb"));
    assert!(left.isomorphism(&arms("bda"))?.is_some() && left.isomorphism(&right)?.is_none());
    let quarters = |map: &Map| <QuarterMap>::from_oriented(map).unwrap();
    assert!(quarters(&left).isomorphism(&quarters(&right))?.is_some());

    let pinched = |other: usize| {
        let mut map = left.clone();
        map.vmerge(map.half_edge_at(0).unwrap(), map.half_edge_at(other).unwrap()).map(|()| map)
    };
    assert!(pinched(1)?.isomorphism(&pinched(3)?)?.is_none());
    assert_eq!(left.isomorphism(&Map::new()).err(), Some(MapError::NotConnected));
    Ok(())
}

crate::on_every_variant! {
    proptest! {
        #![proptest_config(crate::seeded(200))]

        #[test]
        fn rotation_systems_go_both_ways_and_relabelling_is_an_isomorphism(lists in lists()) {
            let mut names = names(&lists);
            let map = Map::<V>::from_edmonds(&names)?;
            prop_assert_eq!(&Map::<V>::from_rotation_system(&map.to_rotation_system()?)?, &map);
            prop_assume!(map.summary().pieces().len() == 1);
            prop_assert!(map.isomorphism(&Map::<V>::from_edmonds(map.to_edmonds()?)?)?.is_some());

            names.reverse();
            for list in &mut names {
list.rotate_left(1);
}
            let other = Map::<V>::from_edmonds(&names)?;
            let images = map.isomorphism(&other)?.unwrap();
            for h in map.half_edges() {
                let image = other.half_edge(images[h.id()].unwrap())?;
                prop_assert_eq!(images[h.onext().id()], Some(image.onext().id()));
                prop_assert_eq!(images[h.mnext().id()], Some(image.mnext().id()));
            }
        }

        #[test]
        fn schemata_and_reflections_go_both_ways_and_bands_show_orientability(lists in lists()) {
            let map = QuarterMap::<V>::from_schema(&lists)?;
            prop_assume!(map.summary().pieces().len() == 1);
            let system = map.to_reflections()?;
            prop_assert_eq!(&QuarterMap::<V>::from_reflections(&system)?.to_reflections()?, &system);
            prop_assert!(map.isomorphism(&QuarterMap::<V>::from_schema(&map.to_schema()?)?)?.is_some());
            let exchanged = ReflectionSystem { a: system.c, b: system.b, c: system.a };
            prop_assert!(map.dual().isomorphism(&QuarterMap::<V>::from_reflections(&exchanged)?)?.is_some());

            let (band, summary) = (map.band_decomposition()?, map.summary());
            let counts = band.summary();
            let windows = summary.vertices + summary.edges + summary.windows;
            prop_assert_eq!((counts.vertices, counts.edges, counts.windows), (4 * summary.edges, 6 * summary.edges, windows));
            prop_assert_eq!(is_bipartite(&band.to_map()), map.is_orientable());
            prop_assert!(band.isomorphism(&map.dual().band_decomposition()?)?.is_some());
        }

        #[test]
        fn reduction_on_quarter_edges_reaches_the_canonical_word(lists in lists(), has_island in any::<bool>()) {
            let mut map = QuarterMap::<V>::from_schema(&lists)?;
            if has_island {
                let (shore, lone) = (map.cover().half_edge_at(0).unwrap(), map.addh()?);
                map.wmerge(shore, lone)?;
            }
            let (before, summary, start) = (map.clone(), map.summary(), map.checkpoint());
            let Ok(starts) = map.reduce_to_canonical() else {
                prop_assert!(map == before && summary.pieces().len() != 1);
                return Ok(());
            };
            map.validate()?;
            let genus = summary.surfaces()[0].genus();
            prop_assert_eq!(starts.len(), genus);
            let mut word = Vec::new();
            for (k, &q) in starts.iter().enumerate() {
                let pane: Vec<_> = map.cover().half_edge(q)?.pane().map(HalfEdge::id).collect();
                if summary.is_orientable() {
                    word.extend([(2 * k, true), (2 * k + 1, true), (2 * k, false), (2 * k + 1, false)]);
                    prop_assert_eq!(pane[2], map.cover().mnext(q)?);
                } else {
                    word.extend([(k, true), (k, true)]);
                    prop_assert_eq!(pane[1], map.flip(q)?);
                }
            }
            prop_assert!(map.isomorphism(&QuarterMap::<V>::from_schema(&[word])?)?.is_some());
            map.rollback(start)?;
            prop_assert!(map == before);
        }

        #[test]
        fn reduction_reaches_the_canonical_map_of_the_same_genus(lists in lists(), extra in operators::euler_operators()) {
            let mut map = Map::<V>::from_edmonds(names(&lists))?;
            for operator in extra.iter().take(3) {
operator.check(&mut map);
}
            let (before, summary) = (map.clone(), map.summary());
            let Ok(handles) = map.reduce_to_canonical() else {
                prop_assert!(map == before && (summary.pieces().len() != 1 || summary.origins > summary.vertices));
                return Ok(());
            };
            prop_assert_eq!(handles.len(), summary.surfaces()[0].genus());
            prop_assert_eq!((map.vertex_count(), map.window_count()), (1, 1));
            for &[a, b] in &handles {
                let word: Vec<_> = map.half_edge(a)?.pane().take(4).map(HalfEdge::id).collect();
                prop_assert_eq!(word, [a, b, map.mnext(a)?, map.mnext(b)?]);
            }
            let edmonds = (0..handles.len()).flat_map(|i| [2 * i, 2 * i + 1, 2 * i, 2 * i + 1]);
            prop_assert!(map.isomorphism(&Map::<V>::from_edmonds([edmonds])?)?.is_some());
        }
    }
}
