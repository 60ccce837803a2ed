use std::collections::{BTreeMap, BTreeSet};

use panework::geometry::Shape;
use panework::planarity::{
    Embedder, Embedding, Graph, GraphError, Insertion, Step, Witness, draw, draw_on_grid,
};
use panework::subdivision::{Arrangement, Subdivision};
use panework::topology::{HalfEdge, Map};
use proptest::prelude::*;

type Edges = Vec<(usize, [usize; 2])>;

/// The map is this graph, on spheres.
fn check_embedding(embedding: &Embedding, count: usize, edges: &Edges) {
    let (map, summary) = (embedding.map(), embedding.map().summary());
    map.validate().unwrap();
    assert_eq!((summary.vertices, summary.edges), (count, edges.len()));
    assert!(summary.surfaces().iter().all(|surface| surface.genus() == 0));
    for &(edge, ends) in edges {
        let h = map.half_edge(embedding.half_edge(edge).unwrap()).unwrap();
        assert_eq!(
            [Some(h.vertex()), Some(h.mnext().vertex())],
            ends.map(|end| embedding.vertex(end))
        );
    }
    if embedding.outer_window().is_some() {
        assert_eq!((summary.origins, summary.surfaces().len()), (count, 1));
    }
}

/// With its vertices of degree two smoothed away, the witness is K5 or K3,3.
fn check_witness(witness: &Witness, edges: &[[usize; 2]]) {
    let mut around = BTreeMap::<usize, BTreeSet<usize>>::new();
    for &[a, b] in witness.edges() {
        assert!(edges.contains(&[a, b]) || edges.contains(&[b, a]));
        assert!(around.entry(a).or_default().insert(b) && around.entry(b).or_default().insert(a));
    }
    while let Some(vertex) = around.iter().find(|entry| entry.1.len() == 2).map(|entry| *entry.0) {
        let ends = Vec::from_iter(around.remove(&vertex).unwrap());
        for (end, other) in [(ends[0], ends[1]), (ends[1], ends[0])] {
            assert!(
                around
                    .get_mut(&end)
                    .is_some_and(|others| others.remove(&vertex) && others.insert(other))
            );
        }
    }
    let degrees: Vec<_> = around.values().map(BTreeSet::len).collect();
    assert!(
        degrees == [4; 5]
            || (degrees == [3; 6] && around.values().collect::<BTreeSet<_>>().len() == 2)
    );
    assert!(around.keys().eq(witness.branch_vertices()));
}

/// The exact arrangement of the drawing has no new vertex or edge, and nests as the map does.
fn check_drawing(plane: &Subdivision) {
    let map = plane.map();
    let shapes: Vec<_> = map.half_edges().map(|h| Shape::line(plane.segment(h))).collect();
    let exact = Arrangement::new(&shapes).unwrap();
    let windows = |plane: &Subdivision| -> BTreeSet<_> {
        let sides = |window| plane.map().panes(window).unwrap().flat_map(HalfEdge::pane);
        let key = |h| plane.segment(h).map(|p| [p.x + 0.0, p.y + 0.0].map(f64::to_bits));
        plane
            .map()
            .windows()
            .map(|w| (Some(w) == plane.outer_window(), sides(w).map(key).collect::<BTreeSet<_>>()))
            .collect()
    };
    assert_eq!(exact.map().vertex_count(), map.vertex_count());
    assert_eq!(windows(exact.subdivision()), windows(plane));
}

fn graphs(most: usize) -> impl Strategy<Value = (usize, Vec<[usize; 2]>)> {
    // Short edges make long chains of skeletons before the graph fills up.
    (1..most, 2..most).prop_flat_map(|(count, reach)| {
        let edge = (0..count, 0..reach, any::<bool>()).prop_map(move |(a, step, turned)| {
            if turned { [(a + step) % count, a] } else { [a, (a + step) % count] }
        });
        (Just(count), prop::collection::vec(edge, 0..4 * count))
    })
}

proptest! {
    #![proptest_config(crate::seeded(600))]

    #[test]
    fn the_static_test_always_has_a_certificate((count, edges) in graphs(30)) {
        let graph = Graph::new(count, edges.iter().copied())?;
        match (graph.is_planar(), graph.embed()?, graph.witness()?) {
            (true, Some(embedding), None) => check_embedding(&embedding, count, &edges.into_iter().enumerate().collect()),
            (false, None, Some(witness)) => check_witness(&witness, &edges),
            other => prop_assert!(false, "{other:?}"),
        }
    }

    #[test]
    fn online_answers_equal_static_ones_through_removals((count, stream) in graphs(32), rhythm in 3..40usize) {
        let mut embedder = Embedder::with_vertices(count)?;
        for (turn, [a, b]) in stream.into_iter().enumerate() {
            let before: Edges = embedder.edges().collect();
            let all: Vec<_> = before.iter().map(|edge| edge.1).chain([[a, b]]).collect();
            let (fits, map) = (Graph::new(count, all.iter().copied())?.is_planar(), embedder.embedding()?.into_map());
            prop_assert_eq!(embedder.fits(a, b)?, fits);
            prop_assert_eq!(embedder.insert(a, b)? != Insertion::Rejected, fits);
            if !fits {
                check_witness(&embedder.witness(a, b)?.unwrap(), &all);
                prop_assert_eq!(embedder.embedding()?.into_map(), map);
            }
            if turn % rhythm == 0 && let Some(&(edge, ends)) = before.get((a * 7 + b) % before.len().max(1)) {
                prop_assert_eq!(embedder.remove(edge), Ok(ends));
                prop_assert_eq!(embedder.remove(edge), Err(GraphError::NoSuchEdge(edge)));
            }
            for embedding in [embedder.embedding()?, embedder.partial_embedding()?] {
                check_embedding(&embedding, count, &embedder.edges().collect());
            }
        }
    }
}

proptest! {
    #![proptest_config(crate::seeded(60))]

    #[test]
    fn drawings_have_no_crossings((count, edges) in graphs(25), side in 0..99usize) {
        let mut embedder = Embedder::with_vertices(count)?;
        edges.into_iter().try_for_each(|[a, b]| embedder.insert(a, b).map(drop))?;
        let map = embedder.embedding()?.into_map();
        let outer = map.windows().nth(side % map.window_count()).unwrap();
        let grid = draw_on_grid(&map, outer)?;
        prop_assert!(map.vertices().all(|v| grid.point(v).unwrap().iter().all(|c| c.fract() == 0.0 && c.abs() <= 8.0 * (count + 3) as f64)));
        check_drawing(&grid);
        check_drawing(&draw(&map, outer)?);
    }
}

#[test]
fn components_are_drawn_inside_their_windows_and_other_surfaces_refused() {
    let nest = [0.0, 1.0, 2.0].map(|inset| crate::samples::square(inset, inset, 9.0 - 2.0 * inset));
    let arrangement = Arrangement::new(
        &[&nest[..], &[Shape::point([4.0, 4.0]), Shape::point([0.5, 0.5])]].concat(),
    )
    .unwrap();
    check_drawing(
        &draw(arrangement.map(), arrangement.subdivision().outer_window().unwrap()).unwrap(),
    );
    let torus = <Map>::from_edmonds(["abab".chars()]).unwrap();
    assert_eq!(draw(&torus, torus.windows().next().unwrap()).err(), Some(GraphError::NotPlane));
}

#[test]
fn insertions_report_their_steps() -> Result<(), GraphError> {
    let mut embedder = Embedder::with_vertices(12)?;
    let mut add = |a, b| match embedder.insert(a, b) {
        Ok(Insertion::Added { steps, .. }) => steps,
        other => panic!("{other:?}"),
    };
    assert_eq!(
        [add(0, 2), add(2, 1), add(1, 3)],
        [[0, 2], [2, 1], [1, 3]].map(|ends| [Step::JoinComponents(ends)])
    );
    assert_eq!(add(3, 0), [Step::JoinBlocks(vec![1, 2]), Step::SameWindow([3, 0])]);
    // Paths of two edges between 0 and 1: of any three, two do not lie side by side.
    let mut steps = Vec::new();
    (4..12).for_each(|middle| steps.extend([add(0, middle), add(middle, 1)].concat()));
    [(2, 7), (7, 4), (3, 9), (9, 11), (4, 11)]
        .into_iter()
        .for_each(|(a, b)| steps.extend(add(a, b)));
    assert!(steps.iter().any(|step| matches!(step, Step::Reorder([0, 1] | [1, 0]))));
    assert!(steps.iter().any(|step| matches!(step, Step::Flip { poles: [0, 1] | [1, 0], .. })));

    let mut bow_tie = Embedder::with_vertices(5)?;
    [(0, 1), (1, 2), (2, 0), (0, 3), (3, 4), (4, 0)]
        .into_iter()
        .try_for_each(|(a, b)| bow_tie.insert(a, b).map(drop))?;
    assert_eq!(
        bow_tie
            .partial_embedding()?
            .map()
            .pinched_vertices()
            .map(|v| v.index())
            .collect::<Vec<_>>(),
        [0]
    );
    assert_eq!(bow_tie.insert(0, 5), Err(GraphError::NoSuchVertex(5)));
    Ok(())
}

#[test]
fn many_removals_and_hubs() -> Result<(), GraphError> {
    let mut wheel = Embedder::with_vertices(200)?;
    (1..200).try_for_each(|rim| wheel.insert(rim, rim % 199 + 1).map(drop))?;
    for rim in (1..200).map(|i| i * 77 % 199 + 1) {
        let Insertion::Added { edge, .. } = wheel.insert(0, rim)? else { panic!("a spoke fits") };
        wheel.remove(edge)?;
        wheel.insert(rim, 0)?;
    }
    check_embedding(&wheel.embedding()?, 200, &wheel.edges().collect());
    assert!(wheel.edges().count() == 398 && wheel.fits(3, 100)?);
    Ok(())
}

#[test]
fn a_long_ladder_needs_no_deep_stack() {
    const RUNGS: usize = 20_000;
    let work = || {
        let ladder = (0..2 * RUNGS - 2)
            .map(|v| [v, v + 2])
            .chain((0..RUNGS).map(|rung| [2 * rung, 2 * rung + 1]));
        let embedding = Graph::new(2 * RUNGS, ladder.clone()).unwrap().embed().unwrap().unwrap();
        draw_on_grid(embedding.map(), embedding.outer_window().unwrap()).unwrap();
        let twisted =
            Graph::new(2 * RUNGS, ladder.chain([[0, 2 * RUNGS - 1], [1, 2 * RUNGS - 2]])).unwrap();
        twisted.witness().unwrap().unwrap().branch_vertices().len()
    };
    assert_eq!(
        std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap(),
        6
    );
}

#[cfg(feature = "petgraph")]
#[test]
fn a_petgraph_graph_keeps_its_indexes() {
    let graph = petgraph::graph::DiGraph::<(), ()>::from_edges([(0, 2), (2, 2)]);
    assert_eq!(Graph::from_petgraph(&graph), Graph::new(3, [[0, 2], [2, 2]]));
}
