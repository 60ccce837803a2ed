use std::collections::BTreeSet;
use std::f64::consts::TAU;

use panework::geometry::{Point, orientation};
use panework::planarity::{Embedder, Graph, GraphError, Insertion, Layout, draw};
use proptest::prelude::*;

type Edges = Vec<[usize; 2]>;

fn graph_of(edges: &[[usize; 2]]) -> Graph {
    let count = edges.as_flattened().iter().max().map_or(0, |last| last + 1);
    Graph::new(count, edges.iter().copied()).unwrap()
}

fn cycle(vertices: std::ops::Range<usize>) -> Edges {
    vertices.clone().zip(vertices.cycle().skip(1)).map(Into::into).collect()
}

fn grid(columns: usize, rows: usize) -> Edges {
    let level = (0..columns * rows).filter(|it| it % columns > 0).map(|it| [it - 1, it]);
    level.chain((columns..columns * rows).map(|it| [it - columns, it])).collect()
}

/// With other numbers for the vertices, and the edges in another order.
fn shuffled(mut edges: Edges, seed: u64) -> Edges {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut numbers = Vec::from_iter(0..graph_of(&edges).vertex_count());
    random.shuffle(&mut numbers);
    random.shuffle(&mut edges);
    edges.into_iter().map(|ends| ends.map(|end| numbers[end])).collect()
}

fn pieces(line: &[Point]) -> Vec<[Point; 2]> {
    line.windows(2).map(|piece| [piece[0], piece[1]]).collect()
}

/// Whether two segments share a point that is not an end of both.
fn clash(first: [Point; 2], second: [Point; 2]) -> bool {
    let is_within = |p: Point, [a, b]: [Point; 2]| {
        p != a && p != b && orientation(a, b, p).is_eq() && a.inf(&b) <= p && p <= a.sup(&b)
    };
    let parts = |[a, b]: [Point; 2], [c, d]: [Point; 2]| {
        orientation(a, b, c) as i8 * orientation(a, b, d) as i8 == -1
    };
    (parts(first, second) && parts(second, first))
        || first.iter().any(|&end| is_within(end, second))
        || second.iter().any(|&end| is_within(end, first))
        || (first.contains(&second[0]) && first.contains(&second[1]))
}

fn lines_clash(first: &[Point], second: &[Point]) -> bool {
    pieces(first).into_iter().any(|one| pieces(second).into_iter().any(|other| clash(one, other)))
}

/// The lines of the edges cross nothing, and leave each vertex in the order of the embedding.
fn check(graph: &Graph, layout: &Layout) -> Vec<Vec<Point>> {
    let lines: Vec<_> = (0..graph.edges().len()).map(|edge| layout.line(edge).unwrap()).collect();
    let mut headings = vec![Vec::new(); graph.vertex_count()];
    for (edge, ([a, b], line)) in graph.edges().zip(&lines).enumerate() {
        assert_eq!([line[0], line[line.len() - 1]], [layout.points()[a], layout.points()[b]]);
        assert!(lines[..edge].iter().all(|other| !lines_clash(line, other)));
        let h = layout.embedding().half_edge(edge).unwrap();
        let h = layout.embedding().map().half_edge(h).unwrap();
        let last = line.len() - 1;
        for (h, way) in [(h, line[1] - line[0]), (h.mnext(), line[last - 1] - line[last])] {
            headings[h.vertex().index()].push((way.y.atan2(way.x), h));
        }
    }
    for around in &mut headings {
        around.sort_by(|a, b| a.0.total_cmp(&b.0));
        assert!(around.iter().zip(around.iter().cycle().skip(1)).all(|(a, b)| a.1.onext() == b.1));
    }
    let summary = layout.embedding().map().summary();
    assert_eq!((summary.vertices, summary.edges), (graph.vertex_count(), lines.len()));
    assert!(matches!(summary.surfaces()[..], [only] if only.genus() == 0));
    lines
}

/// The least angle in degrees, and the longest edge over the shortest.
fn quality(edges: &[[usize; 2]]) -> (f64, f64) {
    let graph = graph_of(edges);
    let layout = graph.layout().unwrap().unwrap();
    check(&graph, &layout);
    let points = layout.points();
    let mut least = TAU;
    for (vertex, here) in points.iter().enumerate() {
        let ways: Vec<_> =
            layout.embedding().rotation(vertex).map(|it| points[it] - here).collect();
        for (place, way) in ways.iter().enumerate() {
            least = ways[..place].iter().map(|other| way.angle(other)).fold(least, f64::min);
        }
    }
    let lengths = edges.iter().map(|&[a, b]| (points[a] - points[b]).norm());
    (least.to_degrees(), lengths.clone().fold(0.0, f64::max) / lengths.fold(f64::MAX, f64::min))
}

#[test]
fn each_kind_of_graph_is_easy_to_read_in_any_order() {
    let mut random = fastrand::Rng::with_seed(1);
    let strip = (1..40).map(|it| [it - 1, it]).chain((2..40).map(|it| [it - 2, it])).collect();
    let triangles = (0..30).flat_map(|it| cycle(3 * it..3 * it + 3)).collect();
    let wheel = (1..13).map(|it| [0, it]).chain(cycle(1..13)).collect();
    let tree = (1..80).map(|it| [random.usize(..it), it]).collect();
    let sun = (12..60).map(|it| [random.usize(..it), it]).chain(cycle(0..12)).collect();
    let leaf = |it: usize| [[it / 2, 2 * it + 1], [it / 2, 2 * it + 2], [2 * it + 1, 2 * it + 2]];
    let cactus = (0..20).flat_map(leaf).collect();
    let cube = [grid(4, 2), vec![[0, 3], [4, 7]]].concat();
    let kinds: [(&str, Edges, f64, f64); 9] = [
        ("ladder", grid(30, 2), 89.9, 1.001),
        ("grid", grid(7, 5), 89.9, 1.001),
        ("strip", strip, 59.9, 1.001),
        ("triangles", triangles, 59.9, 1.001),
        ("wheel", wheel, 29.9, 2.0),
        ("tree", tree, 25.0, 4.0),
        ("cycle with trees", sun, 25.0, 4.0),
        ("cactus", cactus, 25.0, 4.0),
        ("cube", cube, 44.0, 3.5),
    ];
    for (kind, edges, angle, ratio) in kinds {
        for seed in 0..2 {
            let found = quality(&shuffled(edges.clone(), seed));
            assert!(found.0 >= angle && found.1 <= ratio, "{kind}: {found:?}");
        }
    }
}

#[test]
fn a_grid_is_upright_and_lies_on_its_long_side() {
    let layout = graph_of(&shuffled(grid(6, 3), 1)).layout().unwrap().unwrap();
    let found: BTreeSet<_> = layout.points().iter().map(|it| (it.x as i32, -it.y as i32)).collect();
    assert_eq!(found, (0..18).map(|it| (it % 6, it / 6)).collect());
    assert!(layout.points().iter().all(|it| it.x.fract() == 0.0 && it.y.fract() == 0.0));
}

#[test]
fn the_components_of_a_given_embedding_are_drawn_alone() -> Result<(), GraphError> {
    let triangles = Graph::new(32, (0..10).flat_map(|it| cycle(3 * it..3 * it + 3)))?;
    let embedding = triangles.embed()?.unwrap();
    let plane = draw(embedding.map(), embedding.outer_window().unwrap())?;
    plane.validate().unwrap();
    assert!(plane.edges().all(|edge| (edge.length() - 1.0).abs() < 1e-6));
    assert!(plane.vertex_points().all(|point| point.coords.amax() < 10.0));
    Ok(())
}

#[test]
fn rings_nested_too_deeply_for_springs_are_drawn_with_their_curves() {
    let rings = (0..60).map(|ring| [3 * ring, 3 * ring + 2]);
    let edges = [grid(3, 60), rings.collect(), vec![[90, 90], [90, 91], [0, 0]]].concat();
    let graph = graph_of(&edges);
    check(&graph, &graph.layout_with_outer(&[0, 1, 2]).unwrap().unwrap());
}

#[test]
fn an_outer_face_is_had_or_refused() -> Result<(), GraphError> {
    let octahedron = (0..6).flat_map(|a| (0..a).map(move |b| [a, b])).filter(|[a, b]| a - b != 3);
    // A leaf, a loop and a path hang on the face, and have to go inside.
    let graph = Graph::new(8, octahedron.chain([[0, 6], [1, 1], [1, 7], [7, 2]]))?;
    let faces = graph.layout_with_outer(&[0, 1, 2, 0])?.unwrap().embedding().faces();
    assert!(matches!(&faces[0][..], [walk] if walk.len() == 3 && walk.iter().all(|&it| it < 3)));
    assert!(graph.layout_with_outer(&[0, 3])?.is_none());
    assert!(graph.layout_with_outer(&[0, 1, 3, 4])?.is_none());
    assert_eq!(graph.layout_with_outer(&[8]).err(), Some(GraphError::NoSuchVertex(8)));
    Ok(())
}

#[test]
fn detours_keep_clear_of_vertices() {
    let layout = graph_of(&grid(9, 9)).layout().unwrap().unwrap();
    let pairs = Vec::from_iter((2..81).map(|far| [0, far]));
    for (ends, line) in pairs.iter().zip(layout.detours(&pairs).unwrap()) {
        assert_eq!([line[0], line[line.len() - 1]], ends.map(|end| layout.points()[end]));
        for vertex in (0..81).filter(|vertex| !ends.contains(vertex)) {
            for [a, b] in pieces(&line) {
                let (away, along) = (layout.points()[vertex] - a, b - a);
                let share = (away.dot(&along) / along.norm_squared()).clamp(0.0, 1.0);
                assert!((away - along * share).norm() > 0.3);
            }
        }
    }
    assert_eq!(layout.detours(&[[0, 81]]), Err(GraphError::NoSuchVertex(81)));
}

#[test]
fn the_empty_graph_has_one_face() -> Result<(), GraphError> {
    let layout = Graph::default().layout()?.unwrap();
    assert_eq!((layout.embedding().faces().len(), layout.dual()?.points().len()), (1, 1));
    Ok(())
}

/// With loops, parallel edges and several components.
fn planar_graphs() -> impl Strategy<Value = Graph> {
    let streams = (1..14_usize).prop_flat_map(|count| {
        (Just(count), prop::collection::vec([0..count, 0..count], 0..3 * count))
    });
    streams.prop_map(|(count, mut edges)| {
        let mut embedder = Embedder::with_vertices(count).unwrap();
        edges.retain(|&[a, b]| embedder.insert(a, b).unwrap() != Insertion::Rejected);
        Graph::new(count, edges).unwrap()
    })
}

proptest! {
    #![proptest_config(crate::seeded(40))]

    #[test]
    fn each_edge_of_the_dual_crosses_its_own_edge_alone(graph in planar_graphs()) {
        let layout = graph.layout()?.unwrap();
        let (lines, dual, faces) = (check(&graph, &layout), layout.dual()?, layout.embedding().faces());
        prop_assert_eq!(dual.points().len(), faces.len());
        for (edge, [a, b]) in graph.edges().enumerate() {
            let (line, sides) = (dual.line(edge).unwrap(), dual.edges()[edge]);
            prop_assert_eq!([line[0], line[line.len() - 1]], sides.map(|face| dual.points()[face]));
            let passes = |walk: &Vec<usize>| (0..walk.len()).any(|i| [walk[i], walk[(i + 1) % walk.len()]] == [a, b]);
            prop_assert!(faces[sides[0]].iter().any(passes));
            for (other, primal) in lines.iter().enumerate() {
                prop_assert_eq!(lines_clash(line, primal), other == edge);
                prop_assert!(other == edge || !lines_clash(line, dual.line(other).unwrap()));
            }
        }
    }

    #[test]
    fn vertices_go_outside_just_if_an_apex_fits(graph in planar_graphs(), picks in prop::collection::vec(0..99_usize, 1..6)) {
        let apex = graph.vertex_count();
        let outer: Vec<usize> = picks.iter().map(|pick| pick % apex).collect();
        let fits = Graph::new(apex + 1, graph.edges().chain(outer.iter().map(|&it| [it, apex])))?.is_planar();
        let layout = graph.layout_with_outer(&outer)?;
        prop_assert_eq!(layout.is_some(), fits);
        if let Some(layout) = layout {
            check(&graph, &layout);
            let outside = layout.embedding().faces()[0].concat();
            prop_assert!(outer.iter().all(|vertex| outside.contains(vertex)));
        }
    }
}
