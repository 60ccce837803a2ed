use std::collections::BTreeSet;

use panework::delaunay::Delaunay;
use panework::geometry::{GeometryError, Point, in_circle, orientation};
use proptest::prelude::*;
use spade::Triangulation;

use crate::samples;

type Spade = spade::DelaunayTriangulation<spade::Point2<f64>>;

fn spade_of(points: &[Point]) -> Spade {
    Spade::bulk_load(points.iter().map(|p| spade::Point2::new(p.x, p.y)).collect()).unwrap()
}

/// Checks the certificate: a sphere of counter-clockwise triangles in a convex hull, with every
/// edge locally Delaunay. Then compares what spade must agree on, ties or not.
fn check(points: &[Point]) -> Delaunay {
    let delaunay = Delaunay::new(points.iter().copied()).unwrap();
    let (map, plane) = (delaunay.map(), delaunay.subdivision());
    map.validate().unwrap();
    assert_eq!(delaunay.input_vertices().len(), points.len());
    for (&point, &vertex) in points.iter().zip(delaunay.input_vertices()) {
        assert_eq!(plane.point(vertex), Ok(point));
    }
    for h in map.half_edges() {
        let [a, b, c] = [h, h.pnext(), h.pnext().pnext()].map(|x| plane.start(x));
        if Some(h.window()) == plane.outer_window() {
            assert!(orientation(a, b, c).is_ge(), "the hull is not convex");
            continue;
        }
        assert_eq!(h.pane().count(), 3);
        assert!(orientation(a, c, b).is_gt());
        if Some(h.mnext().window()) != plane.outer_window() {
            assert!(in_circle(a, c, b, plane.start(h.mnext().pprev())).is_le());
        }
    }
    let spade = spade_of(points);
    assert_eq!(map.vertex_count(), spade.num_vertices());
    assert_eq!(delaunay.edge_count(), spade.num_undirected_edges());
    assert_eq!(delaunay.triangle_count(), spade.num_inner_faces());
    let flat = spade.all_vertices_on_line();
    let hull = if flat { spade.num_vertices() } else { spade.convex_hull_size() };
    assert_eq!(delaunay.hull().collect::<BTreeSet<_>>().len(), hull);
    assert_eq!(delaunay.hull().count(), hull);
    delaunay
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
    let grid = (0..20_000).map(|i| Point::new(f64::from(i % 101), f64::from(i % 149)));
    let points: Vec<_> = grid.chain([Point::new(-900.0, 3.0); 5000]).collect();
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
