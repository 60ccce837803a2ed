use std::collections::BTreeSet;

use panework::delaunay::{Constrained, Quality};
use panework::geometry::{GeometryError, Point, Polygon, Shape};
use panework::subdivision::Location;
use panework::topology::{HalfEdge, Variant};
use proptest::prelude::*;

use crate::delaunay::certify;
use crate::samples::{self, square};

/// The mesh is valid, and a chain of constrained edges runs close along every segment.
fn check(mesh: &Constrained, shapes: &[Shape]) {
    let is_fixed = |h: HalfEdge<'_>| h.edge().is_some_and(|edge| mesh.is_constrained(edge));
    certify(mesh, is_fixed);
    let plane = mesh.subdivision();
    let positions = shapes.iter().flat_map(Shape::positions);
    assert!(positions.map(Ok).eq(mesh.input_vertices().iter().map(|&vertex| plane.point(vertex))));
    check_segments(mesh, shapes);
}

pub fn check_segments<I: Variant>(mesh: &Constrained<I>, shapes: &[Shape]) {
    let is_fixed = |h: HalfEdge<'_, I>| h.edge().is_some_and(|edge| mesh.is_constrained(edge));
    let plane = mesh.subdivision();
    for [a, b] in shapes.iter().flat_map(samples::segments) {
        let Ok(Location::Vertex(start)) = mesh.locate(a) else { panic!("{a} is no vertex") };
        let slack = 1e-13 * a.coords.amax().max(b.coords.amax());
        let is_near =
            |h: &HalfEdge<'_, I>| (b - a).normalize().perp(&(plane.start(*h) - a)).abs() <= slack;
        let (mut reached, mut stack) =
            (BTreeSet::from([start]), vec![mesh.map().vertex_half_edge(start).unwrap()]);
        while let Some(h) = stack.pop() {
            let onward = h.origin().filter(|&x| is_fixed(x)).map(HalfEdge::mnext).filter(is_near);
            stack.extend(onward.filter(|x| reached.insert(x.vertex())));
        }
        assert!(reached.iter().any(|&vertex| plane.point(vertex) == Ok(b)), "{a} {b} is missing");
    }
}

fn area(corners: [Point; 3]) -> f64 {
    Polygon::new(corners.into(), Vec::new()).area()
}

proptest! {
    #![proptest_config(crate::seeded(500))]

    #[test]
    fn any_shapes_give_a_valid_mesh(
        shapes in prop::collection::vec(samples::grid_shape(6), 0..8),
        unit in prop::sample::select(vec![1.0, 0.1, 1e-14, f64::EPSILON]),
    ) {
        let shapes: Vec<_> = shapes.iter().map(|shape| samples::mapped(shape, |p| p.map(|c| 1.0 + c * unit))).collect();
        let mut mesh = Constrained::new(&shapes)?;
        check(&mesh, &shapes);
        let back = <Constrained>::from_spade(&mesh.to_spade())?;
        let corners = mesh.map().vertices().map(|vertex| Shape::point(mesh.subdivision().point(vertex).unwrap()));
        check(&back, &corners.collect::<Vec<_>>());
        prop_assert_eq!(back.to_spade().num_constraints(), mesh.to_spade().num_constraints());
        mesh.keep_polygons();
        for p in samples::uniform(20, 1).into_iter().map(|p| p.map(|c| 1.0 + 9.0 * c * unit)).filter(|_| unit >= 0.1) {
            let kept = mesh.locate(p)?.window().is_some_and(|window| mesh.is_kept(window));
            prop_assert_eq!(kept, shapes.iter().any(|shape| samples::covers(shape, p)));
        }
    }
}

#[test]
fn segments_that_all_nearly_meet_or_nearly_overlap() {
    for seed in 0..10 {
        let through = |p: &Point| {
            Shape::line([Point::new(0.3 + p.x, 0.7 + p.y), Point::new(0.3 - p.x, 0.7 - p.y)])
        };
        let along = |p: &Point| Shape::line([p.x, p.y + 1.0].map(|t| [0.1 + t, 0.3 + t * 0.7]));
        for shape in [&through as &dyn Fn(&Point) -> Shape, &along] {
            let shapes: Vec<_> = samples::uniform(25, seed).iter().map(shape).collect();
            check(&Constrained::new(&shapes).unwrap(), &shapes);
        }
    }
}

#[test]
fn hole_seeds_empty_what_is_round_them() -> Result<(), GeometryError> {
    let corners = [square(0.0, 0.0, 9.0), square(1.0, 1.0, 2.0), square(5.0, 5.0, 3.0)]
        .map(|s| s.positions().collect::<Vec<_>>());
    let mut mesh =
        Constrained::from_indexed(corners.concat(), (0..12).map(|i| [i, i / 4 * 4 + (i + 1) % 4]))?;
    mesh.keep_enclosed(&[Point::new(2.0, 2.0), Point::new(-5.0, 0.0)])?;
    assert_eq!(mesh.kept_triangles().map(area).sum::<f64>(), 77.0);
    assert_eq!(
        Constrained::from_indexed([[0.0, 0.0]], [[0, 1]]).err(),
        Some(GeometryError::NoSuchPoint(1))
    );
    Ok(())
}

#[test]
fn refinement_meets_its_limits_and_keeps_the_holes() -> Result<(), GeometryError> {
    let outline = [[0.0, 0.0], [9.0, 1.0], [8.0, 8.0], [4.0, 7.0], [0.0, 9.0]].map(Point::from);
    let holed = Shape::from(Polygon::new(
        outline.into(),
        vec![square(2.0, 2.0, 0.5).positions().collect()],
    ));
    for (shapes, inside) in [
        (vec![holed.clone()], true),
        (vec![holed.clone(), square(4.0, 3.0, 2.0)], true),
        (vec![holed], false),
    ] {
        let mut mesh = Constrained::new(&shapes)?;
        if inside {
            mesh.keep_polygons();
        }
        let before: f64 = mesh.kept_triangles().map(area).sum();
        let limit = if inside { 28.0 } else { 0.0 };
        assert!(mesh.refine(Quality::default().with_min_angle(limit)?.with_max_area(0.2)?)?);
        check(&mesh, &shapes);
        assert!((mesh.kept_triangles().map(area).sum::<f64>() - before).abs() < 1e-9);
        for [a, b, c] in mesh.kept_triangles() {
            let least = [(a, b, c), (b, c, a), (c, a, b)]
                .map(|(p, q, r)| (q - p).angle(&(r - p)).to_degrees());
            assert!(area([a, b, c]) <= 0.2 && least.iter().all(|&angle| angle >= limit - 1e-6));
        }
    }
    Ok(())
}

#[test]
fn the_area_limit_holds_at_sharp_corners_and_slivers_without_running_away()
-> Result<(), GeometryError> {
    let crossed = Shape::polygon([[4.0, 3.0], [5.0, 4.0], [0.0, 4.0], [0.0, 6.0]]);
    let sliver = Shape::polygon([[0.4, 0.3], [0.4, 0.2], [0.2, 0.4], [0.3, 0.3]]);
    for (shape, limit, inside) in [(crossed, 0.2, true), (sliver, 0.001, false)] {
        let mut mesh = Constrained::new(&[shape])?;
        if inside {
            mesh.keep_polygons();
        }
        assert!(mesh.refine(Quality::default().with_max_area(limit)?)?);
        assert!(
            mesh.kept_triangles().all(|corners| area(corners) <= limit)
                && mesh.triangle_count() < 200
        );
    }
    Ok(())
}

#[test]
fn every_spoke_of_a_hub_is_an_edge() {
    let rim = (1..=200)
        .map(|i| <[f64; 2]>::from(f64::from(i).sin_cos()).map(|c| c * f64::from(1 + i % 3)));
    let spokes = (1..=200).map(|i| if i % 2 == 0 { [0, i] } else { [i, 0] });
    let mesh = Constrained::from_indexed([[0.0; 2]].into_iter().chain(rim), spokes).unwrap();
    let hub = mesh.map().vertex_half_edge(mesh.input_vertices()[0]).unwrap();
    assert_eq!(hub.origin().filter(|h| mesh.is_constrained(h.edge().unwrap())).count(), 200);
}
