use std::collections::BTreeSet;

use panework::delaunay::{Delaunay, Triangulation};
use panework::geometry::{GeometryError, Point, in_circle, orientation};
use panework::subdivision::Location;
use panework::topology::{HalfEdge, Variant};
use proptest::prelude::*;
use spade::Triangulation as _;

use crate::samples;

type Spade = spade::DelaunayTriangulation<spade::Point2<f64>>;

fn spade_of(points: &[Point]) -> Spade {
    Spade::bulk_load(points.iter().map(|p| spade::Point2::new(p.x, p.y)).collect()).unwrap()
}

/// The certificate: counter-clockwise triangles in a convex hull, with every edge that is not
/// `exempt` locally Delaunay.
pub fn certify<I: Variant>(mesh: &Triangulation<I>, exempt: impl Fn(HalfEdge<'_, I>) -> bool) {
    let (map, plane) = (mesh.map(), mesh.subdivision());
    map.validate().unwrap();
    assert_eq!(map.all_panes().count(), map.window_count());
    assert_eq!(plane.outer_window().is_some_and(|outer| map.contains(outer)), !map.is_empty());
    for h in map.half_edges() {
        let [a, b, c] = [h, h.pnext(), h.pnext().pnext()].map(|x| plane.start(x));
        if Some(h.window()) == plane.outer_window() {
            assert!(orientation(a, b, c).is_ge(), "the hull is not convex");
            continue;
        }
        assert_eq!(h.pane().count(), 3);
        assert!(orientation(a, c, b).is_gt());
        if Some(h.mnext().window()) != plane.outer_window() && !exempt(h) {
            assert!(in_circle(a, c, b, plane.start(h.mnext().pprev())).is_le());
        }
    }
}

fn check(points: &[Point]) -> Delaunay {
    let delaunay = Delaunay::new(points.iter().copied()).unwrap();
    assert_eq!(delaunay.input_vertices().len(), points.len());
    for (&point, &vertex) in points.iter().zip(delaunay.input_vertices()) {
        assert_eq!(delaunay.subdivision().point(vertex), Ok(point));
    }
    compare(&delaunay, points);
    delaunay
}

/// Certifies, and compares all that a fresh build by spade must agree on, ties or not.
fn compare<I: Variant>(delaunay: &Delaunay<I>, points: &[Point]) {
    certify(delaunay, |_| false);
    let map = delaunay.map();
    let spade = spade_of(points);
    assert_eq!(map.vertex_count(), spade.num_vertices());
    assert_eq!(delaunay.edge_count(), spade.num_undirected_edges());
    assert_eq!(delaunay.triangle_count(), spade.num_inner_faces());
    let flat = spade.all_vertices_on_line();
    let hull = if flat { spade.num_vertices() } else { spade.convex_hull_size() };
    assert_eq!(delaunay.hull().collect::<BTreeSet<_>>().len(), hull);
    assert_eq!(delaunay.hull().count(), hull);
}

#[test]
fn no_points_give_the_empty_map() {
    assert!(check(&[]).map().is_empty());
}

#[test]
fn awkward_points() {
    for (name, points) in (0..10).flat_map(samples::awkward) {
        println!("{name}");
        check(&points);
    }
}

#[test]
fn the_edges_are_those_of_spade() {
    let points = samples::uniform(20_000, 1);
    let key = |mut ends: [[u64; 2]; 2]| {
        ends.sort_unstable();
        ends
    };
    let delaunay = check(&points);
    let ours = delaunay.map().edges().map(|h| delaunay.subdivision().segment(h));
    let ours: BTreeSet<_> = ours.map(|e| key(e.map(|p| [p.x, p.y].map(f64::to_bits)))).collect();
    let spade = spade_of(&points);
    let theirs = spade.undirected_edges().map(|e| e.positions());
    assert!(ours == theirs.map(|e| key(e.map(|p| [p.x, p.y].map(f64::to_bits)))).collect());
}

#[test]
fn large_degenerate_input_is_the_same_on_any_number_of_threads() {
    let grid = (0..40_000).map(|i| Point::new(f64::from(i % 101), f64::from(i % 149)));
    let points: Vec<_> = grid.chain(std::iter::repeat_n(Point::new(-900.0, 3.0), 20_000)).collect();
    let [one, five] = [1, 5].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| check(&points))
    });
    assert!(one.map() == five.map());
    assert_eq!(one.input_vertices(), five.input_vertices());
}

#[test]
fn negative_zero_is_zero() {
    assert_eq!(check(&[Point::new(0.0, 1.0), Point::new(-0.0, 1.0)]).map().vertex_count(), 1);
}

#[test]
fn a_coordinate_out_of_range_is_refused_by_position() {
    for bad in [f64::NAN, f64::INFINITY, 2e40, -1e-41] {
        let error = Delaunay::new([[0.0, 0.0], [1.0, bad]]).unwrap_err();
        assert!(matches!(error, GeometryError::OutOfRange { index: Some(1), .. }), "{error}");
    }
}

proptest! {
    #![proptest_config(crate::seeded(1000))]

    #[test]
    fn points_of_a_small_grid(points in prop::collection::vec([0..6u8, 0..6u8], 0..40)) {
        check(&points.iter().map(|p| p.map(f64::from).into()).collect::<Vec<_>>());
    }
}

#[test]
fn awkward_points_come_and_go_one_at_a_time() {
    for (name, mut points) in (0..3).flat_map(samples::awkward) {
        println!("{name}");
        fastrand::Rng::with_seed(1).shuffle(&mut points);
        let mut delaunay = <Delaunay>::default();
        let mut vertices: Vec<_> =
            points.iter().map(|&point| delaunay.insert(point).unwrap()).collect();
        compare(&delaunay, &points);
        vertices.sort_unstable();
        vertices.dedup();
        for vertex in vertices {
            delaunay.remove(vertex).unwrap();
            certify(&delaunay, |_| false);
        }
        assert!(delaunay.map().is_empty());
    }
}

#[test]
fn spade_and_back() {
    for (name, points) in samples::awkward(2) {
        let ours = check(&points);
        let back = <Delaunay>::from_spade(&ours.to_spade()).unwrap();
        compare(&back, &points);
        let in_order = |mesh: &Delaunay| -> Vec<_> {
            mesh.map().vertices().map(|v| mesh.subdivision().point(v)).collect()
        };
        assert_eq!(in_order(&back), in_order(&ours), "{name}");
    }
}

fn check_queries<I: Variant>(delaunay: &Delaunay<I>, points: &[Point], p: Point) {
    let (map, plane) = (delaunay.map(), delaunay.subdivision());
    let nearest =
        delaunay.nearest(p).unwrap().map(|vertex| (plane.point(vertex).unwrap() - p).norm());
    assert_eq!(nearest, points.iter().map(|q| (q - p).norm()).reduce(f64::min));
    let sides = |[a, b, c]: [Point; 3]| [(a, b), (b, c), (c, a)].map(|(u, v)| orientation(u, v, p));
    let is_on = |[a, b]: [Point; 2]| orientation(a, b, p).is_eq() && (a - p).dot(&(b - p)) < 0.0;
    match delaunay.locate(p).unwrap() {
        Location::Vertex(vertex) => assert_eq!(plane.point(vertex), Ok(p)),
        Location::Edge(edge) => assert!(is_on(plane.segment(map.edge_half_edge(edge).unwrap()))),
        Location::Window(window) => {
            assert!(sides(delaunay.triangle(window).unwrap()).iter().all(|side| side.is_gt()))
        }
        Location::Outside => {
            assert!(
                delaunay.triangles().all(|corners| sides(corners).iter().any(|side| side.is_lt()))
            );
            assert!(!points.contains(&p) && !map.edges().any(|h| is_on(plane.segment(h))));
        }
    }
}

crate::on_every_variant! {
    proptest! {
        #![proptest_config(crate::seeded(300))]

        #[test]
        fn any_edits_equal_a_fresh_build_and_keep_ids(
            edits in prop::collection::vec((0..9u8, [0..6u8, 0..6u8], 0..99usize), 0..50),
            height in prop::sample::select(vec![1, 2, 6]),
        ) {
            let (mut delaunay, mut known) = (Delaunay::<V>::default(), Vec::new());
            for (kind, [x, y], pick) in edits {
                let p = Point::new(x.into(), (y % height).into());
                let at = known.iter().position(|&(_, q)| q == p);
                match (kind, pick.checked_rem(known.len())) {
                    (0 | 1, Some(i)) => {
                        let (vertex, point) = known.swap_remove(i);
                        prop_assert_eq!(delaunay.remove(vertex), Ok(point));
                        prop_assert!(delaunay.remove(vertex).is_err());
                    }
                    (2 | 3, Some(i)) => match at.filter(|&other| other != i) {
                        Some(other) => {
                            let refusal = Err(GeometryError::Occupied(known[other].0));
                            prop_assert_eq!(delaunay.move_vertex(known[i].0, p), refusal);
                        }
                        None => known[i].1 = delaunay.move_vertex(known[i].0, p).map(|()| p)?,
                    },
                    (4, _) if pick < 20 => {
                        let renumbering = delaunay.compact();
                        for entry in &mut known {
entry.0 = renumbering.get(entry.0).unwrap();
}
                    }
                    _ => {
                        let vertex = delaunay.insert(p)?;
                        known.extend(at.is_none().then_some((vertex, p)));
                    }
                }
                prop_assert!(known.iter().all(|&(v, point)| delaunay.subdivision().point(v) == Ok(point)));
                let points: Vec<_> = known.iter().map(|entry| entry.1).collect();
                compare(&delaunay, &points);
                check_queries(&delaunay, &points, Point::new((pick % 11) as f64, (pick / 11) as f64) / 2.0);
            }
        }
    }
}
