use std::collections::{BTreeMap, BTreeSet};

use panework::geometry::Shape;
use panework::planarity::{
    Decomposition, Embedder, Embedding, Graph, GraphError, Insertion, SkeletonEdge, SkeletonKind,
    Step, Witness, draw, draw_on_grid,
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
    let edges = BTreeSet::from_iter(edges);
    for &[a, b] in witness.edges() {
        assert!(edges.contains(&[a, b]) || edges.contains(&[b, a]));
        assert!(around.entry(a).or_default().insert(b) && around.entry(b).or_default().insert(a));
    }
    for vertex in Vec::from_iter(around.iter().filter(|it| it.1.len() == 2).map(|it| *it.0)) {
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

/// Whether the edges hang together without some vertices.
fn is_connected(edges: &[[usize; 2]], without: &[usize]) -> bool {
    let mut left =
        BTreeSet::from_iter(edges.as_flattened().iter().filter(|it| !without.contains(it)));
    let mut reached = Vec::from_iter(left.pop_first());
    while let Some(vertex) = reached.pop() {
        reached.extend(
            edges.iter().filter(|it| it.contains(vertex)).flatten().filter(|it| left.remove(it)),
        );
    }
    left.is_empty()
}

/// By the definitions, which only one decomposition meets.
fn check_decomposition(parts: &Decomposition, edges: &Edges) {
    let ends_of =
        BTreeMap::from_iter(edges.iter().map(|&(edge, [a, b])| (edge, [a.min(b), a.max(b)])));
    let mut listed = Vec::from_iter(parts.blocks().iter().flat_map(|block| block.edges()));
    listed.sort();
    assert!(listed.into_iter().eq(ends_of.iter().filter(|(_, [a, b])| a != b).map(|it| it.0)));
    // Blocks and their vertices make a forest, so no block could be larger.
    let mut trees: Vec<BTreeSet<usize>> = Vec::new();
    for block in parts.blocks() {
        let mut joined = BTreeSet::from_iter(block.vertices().iter().copied());
        for tree in trees.extract_if(.., |tree| block.vertices().iter().any(|it| tree.contains(it)))
        {
            assert_eq!(block.vertices().iter().filter(|it| tree.contains(it)).count(), 1);
            joined.extend(tree);
        }
        trees.push(joined);

        let own =
            Vec::from_iter(BTreeSet::from_iter(block.edges().iter().map(|edge| ends_of[edge])));
        assert!(block.vertices().iter().all(|&vertex| is_connected(&own, &[vertex])));
        let (mut real, mut virtuals, mut copies) = (Vec::new(), 0, 0);
        for (place, skeleton) in block.skeletons().iter().enumerate() {
            let sides = Vec::from_iter(skeleton.edges().iter().map(|edge| edge.0));
            let vertices = BTreeSet::from_iter(sides.as_flattened().iter().copied());
            let mut pairs =
                vertices.iter().flat_map(|&a| vertices.range(..=a).map(move |&b| [a, b]));
            let is_simple = BTreeSet::from_iter(&sides).len() == sides.len();
            assert!(sides.len() >= 3);
            assert!(match skeleton.kind() {
                SkeletonKind::Bond => vertices.len() == 2,
                SkeletonKind::Cycle => vertices.len() == sides.len(),
                SkeletonKind::Rigid =>
                    vertices.len() >= 4
                        && is_simple
                        && pairs.all(|pair| is_connected(&sides, &pair)),
            });
            copies += vertices.len();
            for &(ends, role) in skeleton.edges() {
                match role {
                    SkeletonEdge::Real(edge) => {
                        real.push((ends_of[&edge] == ends).then_some(ends).unwrap())
                    }
                    SkeletonEdge::Virtual(other) => {
                        let other = &block.skeletons()[other];
                        assert!(other.edges().contains(&(ends, SkeletonEdge::Virtual(place))));
                        assert!(
                            other.kind() != skeleton.kind() || other.kind() == SkeletonKind::Rigid
                        );
                        virtuals += 1;
                    }
                }
            }
        }
        real.sort();
        if own.len() > 1 {
            assert_eq!((real, virtuals), (own, 2 * (block.skeletons().len() - 1)));
            assert_eq!(copies, block.vertices().len() + virtuals);
        }
    }
    let is_cut = |vertex: &usize| {
        parts.blocks().iter().filter(|it| it.vertices().contains(vertex)).count() > 1
    };
    assert!(
        BTreeSet::from_iter(trees.into_iter().flatten().filter(is_cut))
            .iter()
            .eq(parts.cut_vertices())
    );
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

proptest! {
    #![proptest_config(crate::seeded(150))]

    #[test]
    fn the_decomposition_is_canonical_while_a_graph_is_taken_apart((count, stream) in graphs(20), stride in 1..50usize) {
        let mut embedder = Embedder::with_vertices(count)?;
        for &[a, b] in &stream {
            embedder.insert(a, b)?;
        }
        let whole = Graph::new(count, stream.iter().copied())?;
        prop_assert_eq!(whole.decompose()?, whole.is_planar().then(|| embedder.decomposition()));
        for turn in 0.. {
            let edges: Edges = embedder.edges().collect();
            check_decomposition(&embedder.decomposition(), &edges);
            check_embedding(&embedder.embedding()?, count, &edges);
            if edges.is_empty() {
                break;
            }
            embedder.remove(edges[turn * stride % edges.len()].0)?;
            if turn % 3 == 2 {
                let [a, b] = stream[turn * stride % stream.len()];
                embedder.insert(a, b)?;
            }
        }
    }
}

/// Row by row, with a diagonal in some squares.
fn grid(side: usize, random: &mut fastrand::Rng) -> Vec<[usize; 2]> {
    let mut edges = Vec::new();
    for vertex in 0..side * side {
        let (has_right, has_below) = ((vertex + 1) % side != 0, vertex + side < side * side);
        edges.extend(has_right.then_some([vertex, vertex + 1]));
        edges.extend(has_below.then_some([vertex, vertex + side]));
        edges.extend(
            (has_right && has_below && random.bool()).then_some([vertex, vertex + side + 1]),
        );
    }
    edges
}

#[test]
fn witnesses_in_large_graphs_are_true_and_short() {
    const SIDE: usize = 60;
    for seed in 0..12 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (mut edges, count) = (grid(SIDE, &mut random), SIDE * SIDE);
        // The length of a witness that is plain to see.
        let evident = match seed % 3 {
            0 => {
                edges.push([20 * SIDE + 20, 40 * SIDE + 40]);
                40 + 16
            }
            1 => {
                edges.extend(
                    (0..SIDE)
                        .flat_map(|k| [[k, k + count - SIDE], [k * SIDE, k * SIDE + SIDE - 1]]),
                );
                2 * SIDE + 16
            }
            _ => {
                edges = (0..count)
                    .flat_map(|v| [[v, (v + 1) % count], [v, (v + count / 2) % count]])
                    .collect();
                count + 3
            }
        };
        if seed >= 3 {
            random.shuffle(&mut edges);
        }
        let witness = Graph::new(count, edges.iter().copied()).unwrap().witness().unwrap().unwrap();
        check_witness(&witness, &edges);
        assert!(witness.edges().len() <= 2 * evident, "seed {seed}: {}", witness.edges().len());
    }
}

#[test]
fn hubs_and_long_windows_answer_as_the_static_test_does() {
    const RIM: usize = 80;
    for seed in 0..6 {
        // Two hubs on either side of three rings; the second has only some of its spokes.
        let (mut random, hubs) = (fastrand::Rng::with_seed(seed), [3 * RIM, 3 * RIM + 1]);
        let rings = (0..3 * RIM).map(|v| [v, v / RIM * RIM + (v + 1) % RIM]);
        let rungs = (0..2 * RIM).filter(|v| v % 38 == 0).map(|v| [v, v + RIM]);
        let spokes =
            (0..RIM).map(|v| [v, hubs[0]]).chain((0..RIM / 2).map(|v| [2 * RIM + v, hubs[1]]));
        let mut edges = Vec::from_iter(rings.chain(rungs).chain(spokes));
        let mut embedder = Embedder::with_vertices(3 * RIM + 2).unwrap();
        for &[a, b] in &edges {
            embedder.insert(a, b).unwrap();
        }
        for turn in 0..400 {
            let a = if turn % 50 == 0 { hubs[0] } else { random.usize(..3 * RIM) };
            let b = if turn % 8 == 7 { (a + RIM) % (3 * RIM) } else { hubs[random.usize(..2)] };
            edges.push([a, b]);
            let fits = Graph::new(3 * RIM + 2, edges.iter().copied()).unwrap().is_planar();
            assert_eq!(embedder.fits(a, b), Ok(fits));
            if turn % 4 != 3 || embedder.insert(a, b) == Ok(Insertion::Rejected) {
                edges.pop();
            }
            if turn % 100 == 99 {
                let (edge, _) = embedder.edges().nth(random.usize(..edges.len())).unwrap();
                embedder.remove(edge).unwrap();
                edges = embedder.edges().map(|edge| edge.1).collect();
            }
        }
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
    for middle in 4..12 {
        steps.extend([add(0, middle), add(middle, 1)].concat());
    }
    for (a, b) in [(2, 7), (7, 4), (3, 9), (9, 11), (4, 11)] {
        steps.extend(add(a, b));
    }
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
