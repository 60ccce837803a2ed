//! Refinement, against measures taken from the triangles themselves.

use std::collections::BTreeMap;

use fastrand::Rng;
use panework::delaunay::{AreaLimits, Constrained, Quality, Refinement};
use panework::geometry::{GeometryError, Point, Polygon, Shape};
use panework::subdivision::Rule;
use panework::topology::{Attribute, Linked, Splay, Variant, VertexId};

use crate::constrained::check_segments;
use crate::messy::{self, for_each_seed};
use crate::samples::{self, square};

fn area(corners: [Point; 3]) -> f64 {
    Polygon::new(corners.into(), Vec::new()).area()
}

fn least_angle([a, b, c]: [Point; 3]) -> f64 {
    let at =
        |p: Point, q: Point, r: Point| (q - p).perp(&(r - p)).abs().atan2((q - p).dot(&(r - p)));
    at(a, b, c).min(at(b, c, a)).min(at(c, a, b)).to_degrees()
}

fn angle(degrees: f64) -> Quality {
    Quality::default().with_min_angle(degrees).unwrap()
}

fn inside(shapes: &[Shape]) -> Constrained {
    let mut mesh = Constrained::new(shapes).unwrap();
    mesh.keep_polygons();
    mesh
}

fn kept_area(mesh: &Constrained) -> f64 {
    mesh.kept_triangles().map(area).sum()
}

/// The least angle between two constrained edges at any vertex, on either side.
fn sharpest_corner(mesh: &Constrained) -> f64 {
    let (plane, mut sharpest) = (mesh.subdivision(), 180f64);
    for vertex in mesh.map().vertices() {
        let spokes = mesh.map().vertex_half_edge(vertex).unwrap().origin();
        let walls = spokes.filter(|h| h.edge().is_some_and(|edge| mesh.is_constrained(edge)));
        let ways: Vec<_> = walls.map(|h| plane.start(h.mnext()) - plane.start(h)).collect();
        for (place, u) in ways.iter().enumerate() {
            for v in &ways[..place] {
                sharpest = sharpest.min(u.perp(v).abs().atan2(u.dot(v)).to_degrees());
            }
        }
    }
    sharpest
}

/// Refines, and checks that the mesh is valid, covers what it did, and is as its report says.
fn refined(mesh: &mut Constrained, shapes: &[Shape], quality: Quality, degrees: f64) -> Refinement {
    let (before, ids) = (kept_area(mesh), mesh.input_vertices().to_vec());
    let report = mesh.refine_within(quality, &AreaLimits::new()).unwrap();
    mesh.validate().unwrap();
    check_segments(mesh, shapes);
    let positions = || shapes.iter().flat_map(Shape::positions);
    assert!(positions().map(Ok).eq(ids.iter().map(|&vertex| mesh.subdivision().point(vertex))));
    let scale = positions().fold(1.0, |scale, point| point.coords.amax().max(scale));
    assert!((kept_area(mesh) - before).abs() < 1e-12 * (scale + before));

    let angles: Vec<f64> = mesh.kept_triangles().map(least_angle).collect();
    let below = |limit: f64| angles.iter().filter(|&&angle| angle < limit).count();
    assert!((below(degrees - 1e-6)..=below(degrees + 1e-6)).contains(&report.below_min_angle()));
    let least = angles.iter().copied().reduce(f64::min);
    assert!((least.unwrap_or(0.0) - report.min_angle().unwrap_or(0.0)).abs() < 1e-6);
    assert_eq!(report.is_complete(), report.worst_miss().is_none());
    if report.is_complete() && report.below_min_angle() > 0 {
        assert!(sharpest_corner(mesh) < degrees + 1e-6, "no corner forces a thin triangle");
    }
    report
}

/// Points at sixteenths of a turn, as sine and cosine give them.
fn on_a_circle(random: &mut Rng) -> Vec<Shape> {
    let mut point =
        || <[f64; 2]>::from((f64::from(random.u8(..=16)) * std::f64::consts::FRAC_PI_8).sin_cos());
    vec![
        Shape::line([point(), point(), point()]),
        Shape::polygon([point(), point(), [0.0; 2], point()]),
    ]
}

#[test]
fn messy_input_refines_within_a_bound_to_valid_meshes_with_honest_reports() {
    for_each_seed(250, |random| {
        let [tenths, on_sides, turned, twice_turned, utm, _] =
            messy::layers(random).map(|it| it.concat());
        let lattice = messy::grid(4, 1.0, random.f64());
        let points = lattice.iter().flat_map(Shape::positions).map(Shape::point).collect();
        let can_be_met = [tenths, on_sides, turned, points, lattice].map(|shapes| (shapes, true));
        // In these, vertices can lie within a hundred steps of `f64` of each other.
        let crowded = [twice_turned, on_a_circle(random), utm].map(|shapes| (shapes, false));
        for (shapes, is_sure) in can_be_met.into_iter().chain(crowded) {
            let mut mesh = Constrained::new(&shapes).unwrap();
            if random.u8(..3) > 0 {
                mesh.keep_polygons();
            }
            let degrees = [0.0, 20.0, 25.0, 30.0, 34.0][random.usize(..5)];
            let max_area = 1e-6f64.max(kept_area(&mesh) / f64::from(random.u8(1..40)));
            let quality =
                angle(degrees).with_max_area(max_area).unwrap().with_smoothing(random.u32(..2));
            let report = refined(&mut mesh, &shapes, quality, degrees);
            assert!(mesh.kept_triangles().all(|corners| area(corners) <= max_area));
            assert!(mesh.triangle_count() < 40_000, "{}", mesh.triangle_count());
            assert!(report.is_complete() || !is_sure, "{report:?}");
        }
    });
}

#[test]
fn points_a_few_steps_of_f64_apart_are_left_as_they_are() {
    for_each_seed(100, |random| {
        let mut near = || [(); 2].map(|()| 1.0 + f64::from(random.u8(..40)) * f64::EPSILON);
        let shapes = [
            Shape::polygon([near(), near(), near(), near()]),
            Shape::line([near(), [3.0, 2.0], near()]),
        ];
        let mut mesh = Constrained::new(&shapes).unwrap();
        refined(&mut mesh, &shapes, angle(30.0).with_max_area(1e-18).unwrap(), 30.0);
        assert!(mesh.kept_triangles().count() < 2000 + 5 * (kept_area(&mesh) / 1e-18) as usize);
    });
}

#[test]
fn the_greatest_angle_is_met_among_scattered_points() {
    let shapes: Vec<Shape> = samples::uniform(300, 1)
        .into_iter()
        .map(Shape::point)
        .chain([square(-0.1, -0.1, 1.2)])
        .collect();
    let report = refined(&mut inside(&shapes), &shapes, angle(38.0), 38.0);
    assert!(report.is_complete() && report.min_angle() >= Some(38.0));
    assert_eq!(Quality::default().with_min_angle(38.1), Err(GeometryError::BadQuality));
}

#[test]
fn a_corner_on_a_side_leaves_no_sliver() {
    let shapes = [[1.2, 3.5], [2.4, 5.0], [2.8, 5.5], [7.0, 6.0]].map(Shape::point);
    let report = refined(&mut Constrained::new(&shapes).unwrap(), &shapes, angle(20.0), 20.0);
    assert!(report.is_complete() && report.min_angle() > Some(15.0));
}

#[test]
fn only_kept_regions_get_vertices() {
    let shapes = [square(0.0, 0.0, 1.0), square(1.0, 0.0, 1.0), square(100.0, 100.0, 1.0)];
    let mut mesh = inside(&shapes);
    refined(&mut mesh, &shapes, angle(0.0).with_max_area(0.01).unwrap(), 0.0);
    assert!(
        mesh.subdivision()
            .vertex_points()
            .all(|p| (p.x <= 2.0 && p.y <= 1.0) || p.coords.min() >= 100.0)
    );
    assert!((300..470).contains(&mesh.kept_triangles().count()));
}

#[test]
fn a_slit_is_reported_and_spoils_nothing_else() {
    let strip = Shape::polygon([[0.0, 0.0], [5000.0, 0.0], [5000.0, 1.0], [0.0, 1.0]]);
    let house = Shape::polygon([[0.0, 10.0], [10.0, 10.0], [10.0, 13.0], [0.0, 13.0]]);
    let roof = Shape::polygon([[1.0, 12.999_999], [9.0, 12.999_999], [5.0, 15.0]]);
    let shapes = [strip, house, roof];
    let mut mesh = inside(&shapes);
    let report = refined(&mut mesh, &shapes, angle(25.0), 25.0);
    assert!((report.worst_miss().unwrap().y - 13.0).abs() < 1e-5);
    for corners in mesh.kept_triangles().filter(|&corners| least_angle(corners) < 25.0) {
        assert!(corners.iter().all(|corner| (corner.y - 13.0).abs() < 1e-5), "{corners:?}");
    }
    assert!(mesh.triangle_count() < 20_000);
}

#[test]
fn a_sharp_corner_is_no_failure_and_refining_again_adds_nothing() {
    let shapes = [
        Shape::polygon([[0.0, 0.0], [9.0, 0.1], [7.0, 0.3], [8.0, 5.0]]),
        square(-9.0, -9.0, 20.0),
    ];
    let mut mesh = inside(&shapes);
    let report = refined(&mut mesh, &shapes, angle(33.0), 33.0);
    assert!(report.is_complete() && report.below_min_angle() > 0);
    assert_eq!(mesh.refine_within(angle(33.0), &AreaLimits::new()), Ok(report));
    assert!(mesh.changes().is_empty());
}

#[test]
fn areas_are_limited_by_shape_by_region_and_by_function() -> Result<(), GeometryError> {
    let mut mesh = inside(&[square(0.0, 0.0, 4.0), square(4.0, 0.0, 4.0), square(8.0, 0.0, 4.0)]);
    let finer_above = |p: Point| if p.x > 8.0 { 1.0 / (1.0 + 10.0 * p.y) } else { f64::NAN };
    let limits = AreaLimits::new()
        .with_shape(mesh.shapes().next().unwrap(), 0.05)?
        .with_region([6.0, 2.0], 1.0)?
        .with_function(&finer_above);
    assert!(mesh.refine_within(angle(25.0), &limits)?.is_complete());
    let mut largest = [0f64; 3];
    for [a, b, c] in mesh.kept_triangles() {
        let centroid = a + ((b - a) + (c - a)) / 3.0;
        let part = (centroid.x / 4.0) as usize;
        let limit = [0.05, 1.0, finer_above(centroid)][part];
        largest[part] = largest[part].max(area([a, b, c]) / limit);
    }
    assert!(largest.iter().all(|share| (0.5..=1.0 + 1e-12).contains(share)), "{largest:?}");

    let before = mesh.subdivision().clone();
    let absurd = AreaLimits::new().with_region([6.0, 2.0], 1e-9)?;
    assert_eq!(mesh.refine_within(angle(25.0), &absurd), Err(GeometryError::TooLarge));
    assert_eq!(*mesh.subdivision(), before);
    Ok(())
}

#[test]
fn an_unsplit_boundary_keeps_its_edges_and_the_area_is_met_all_the_same() {
    let shapes = [square(0.0, 0.0, 4.0), square(4.0, 0.0, 4.0)];
    let mut mesh = inside(&shapes);
    let quality = angle(28.0).with_max_area(0.3).unwrap().with_unsplit_boundary(true);
    assert!(!refined(&mut mesh, &shapes, quality, 28.0).is_complete());
    assert_eq!(mesh.hull().count(), 6);
    assert!(mesh.kept_triangles().all(|corners| area(corners) <= 0.3));
    assert!(mesh.subdivision().vertex_points().filter(|p| p.x == 4.0).count() > 2);
}

#[test]
fn smoothing_widens_the_angles() {
    let shapes =
        [Shape::polygon([[0.0, 0.0], [9.0, 1.0], [8.0, 8.0], [4.0, 4.1], [4.0, 4.2], [0.0, 9.0]])];
    let mean_after = |rounds: u32| {
        let mut mesh = inside(&shapes);
        let quality = angle(20.0).with_max_area(0.2).unwrap().with_smoothing(rounds);
        assert!(refined(&mut mesh, &shapes, quality, 20.0).is_complete());
        mesh.kept_triangles().map(least_angle).sum::<f64>() / mesh.kept_triangles().count() as f64
    };
    assert!(mean_after(5) > mean_after(0) + 0.3);
}

#[test]
fn a_refinement_is_one_edit_that_is_reported_undone_and_edited_on() {
    for_each_seed(40, |random| {
        let shapes = messy::layers(random)[random.usize(..3)].concat();
        let mut mesh = inside(&shapes);
        let (start, coarse, area) =
            (mesh.checkpoint(), mesh.subdivision().clone(), kept_area(&mesh));
        let edges = |mesh: &Constrained| {
            BTreeMap::from_iter(mesh.subdivision().edges().map(|it| (it.id(), it.segment())))
        };
        let mut copy = edges(&mesh);
        mesh.refine(angle(30.0)).unwrap();

        let (changes, now) = (mesh.changes(), edges(&mesh));
        copy.retain(|edge, _| !changes.edges().removed().contains(edge));
        copy.extend(
            changes
                .edges()
                .made()
                .iter()
                .chain(changes.edges().moved())
                .map(|edge| (*edge, now[edge])),
        );
        assert_eq!(copy, now);

        let fine = mesh.subdivision().clone();
        let edits = mesh.rollback(start).unwrap();
        assert!(*mesh.subdivision() == coarse && edits.len() <= 1 && kept_area(&mesh) == area);
        mesh.replay(&edits).unwrap();
        assert!(*mesh.subdivision() == fine && (kept_area(&mesh) - area).abs() < 1e-11);

        let first = mesh.shapes().next().unwrap();
        mesh.remove_shape(first).unwrap();
        mesh.validate().unwrap();
        assert!((kept_area(&mesh) - kept_area(&inside(&shapes[1..]))).abs() < 1e-11);
    });
}

#[test]
fn attributes_of_added_vertices_lie_on_the_old_triangles() {
    let shapes = [square(0.0, 0.0, 4.0), Shape::point([2.0, 2.0])];
    let pyramid = |p: Point| 2.0 - (p.x - 2.0).abs().max((p.y - 2.0).abs()) + p.x;
    let (mut mesh, mut heights) = (inside(&shapes), Attribute::<VertexId, f64>::new(f64::NAN));
    for vertex in mesh.subdivision().vertices() {
        heights[vertex.id()] = pyramid(vertex.point());
    }
    let key = mesh.add_attribute(heights, Rule::mean());
    mesh.refine(angle(33.0).with_max_area(0.05).unwrap().with_smoothing(2)).unwrap();
    let heights = mesh.subdivision().attribute(key).unwrap();
    for vertex in mesh.subdivision().vertices() {
        assert!((heights[vertex.id()] - pyramid(vertex.point())).abs() < 1e-12);
    }
}

#[test]
fn every_variant_gives_the_same_mesh() {
    fn points<I: Variant>(shapes: &[Shape]) -> Vec<Point> {
        let mut mesh = Constrained::<I>::with_variant(shapes).unwrap();
        mesh.refine(angle(32.0).with_max_area(0.5).unwrap().with_smoothing(1)).unwrap();
        mesh.subdivision().vertex_points().collect()
    }
    for_each_seed(5, |random| {
        let shapes = messy::layers(random)[1].concat();
        assert_eq!(points::<Linked>(&shapes), points::<Splay>(&shapes));
    });
}
