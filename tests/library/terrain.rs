//! Interpolation, contours and alpha shapes, against brute force.

use std::collections::BTreeSet;

use fastrand::Rng;
use panework::delaunay::Delaunay;
use panework::geometry::{Bounds, GeometryError, Point, Polygon, Shape};
use panework::overlay::Defect;
use panework::subdivision::Location;
use panework::terrain::{Method, Terrain};

use crate::messy::{self, for_each_seed};
use crate::samples;

const METHODS: [Method; 3] = [Method::Nearest, Method::Linear, Method::Natural];

/// Scattered points, a lattice, a turned one, and tenths in UTM.
fn sites(random: &mut Rng) -> [Vec<Point>; 4] {
    let corners = |angle| messy::grid(5, 1.0, angle).iter().flat_map(Shape::positions).collect();
    let tenth = |random: &mut Rng, origin: f64| origin + f64::from(random.u8(..40)) / 10.0;
    let in_utm =
        (0..40).map(|_| Point::new(tenth(random, 512_000.0), tenth(random, 5_403_000.0))).collect();
    [samples::uniform(40, random.u64(..)), corners(0.0), corners(random.f64()), in_utm]
}

fn terrain_of(points: &[Point], height: impl FnMut(&Point) -> f64) -> Terrain {
    Terrain::new(points.iter().copied(), &Vec::from_iter(points.iter().map(height))).unwrap()
}

/// The part of a convex ring that is nearer to `site` than to `other`.
fn nearer(ring: &[Point], site: Point, other: Point) -> Vec<Point> {
    let excess = |p: Point| (p - site).norm_squared() - (p - other).norm_squared();
    let mut kept = Vec::new();
    for (&a, &b) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        if excess(a) <= 0.0 {
            kept.push(a);
        }
        if (excess(a) < 0.0) != (excess(b) < 0.0) {
            kept.push(a + (b - a) * (excess(a) / (excess(a) - excess(b))));
        }
    }
    kept
}

#[test]
fn natural_neighbours_weigh_as_much_as_the_areas_that_they_lose() {
    for_each_seed(10, |random| {
        let frame = [[-0.5, -0.5], [1.5, -0.5], [1.5, 1.5], [-0.5, 1.5]].map(Point::from);
        let points = [samples::uniform(30, random.u64(..)), frame.into()].concat();
        let height = |p: &Point| (7.0 * p.x).sin() + p.y * p.y;
        let terrain = terrain_of(&points, height);
        for probe in samples::uniform(10, random.u64(..)) {
            let world = frame.map(|corner| corner * 50.0).to_vec();
            let cell = points.iter().fold(world, |ring, &other| nearer(&ring, probe, other));
            let lost = |&site: &Point| {
                let others = points.iter().filter(|&&other| other != site);
                let ring = others.fold(cell.clone(), |ring, &other| nearer(&ring, site, other));
                Polygon::new(ring, Vec::new()).area()
            };
            let weighted: f64 = points.iter().map(|site| lost(site) * height(site)).sum();
            let right = weighted / points.iter().map(lost).sum::<f64>();
            assert!((terrain.height(probe, Method::Natural).unwrap() - right).abs() < 1e-9);
        }
    });
}

#[test]
fn every_method_is_exact_at_the_sites_and_sound_on_edges_and_the_hull() {
    for_each_seed(30, |random| {
        for points in sites(random) {
            let plane = |p: &Point| 3.0 * (p.x - points[0].x) - 2.0 * (p.y - points[0].y);
            let terrain = terrain_of(&points, plane);
            let mesh = terrain.triangulation();
            let mut probes = Vec::new();
            for [a, b] in mesh.subdivision().edges().map(|edge| edge.segment()) {
                probes.extend([0.5, 0.1, 1e-9, 1e-15].map(|share| a + (b - a) * share));
            }
            for method in METHODS {
                assert!(
                    points.iter().all(|site| terrain.height(site, method) == Some(plane(site)))
                );
                for (probe, found) in probes.iter().zip(terrain.heights(&probes, method)) {
                    let is_outside = mesh.locate(probe).unwrap() == Location::Outside;
                    assert_eq!(found.is_none(), is_outside);
                    let Some(found) = found else { continue };
                    let least =
                        points.iter().map(|site| (site - probe).norm()).fold(f64::MAX, f64::min);
                    let is_nearest = |site: &Point| {
                        (site - probe).norm() <= least * (1.0 + 1e-9) && plane(site) == found
                    };
                    match method {
                        Method::Nearest => assert!(points.iter().any(is_nearest)),
                        _ => assert!((found - plane(probe)).abs() < 1e-8, "{method:?} {probe}"),
                    }
                }
            }
        }
    });
}

#[test]
fn nothing_bears_across_a_breakline() -> Result<(), GeometryError> {
    let points = [[0.0, 0.0], [0.0, 4.0], [1.9, 2.0], [4.0, 0.0], [4.0, 4.0]].map(Shape::point);
    let shapes = [&points[..], &[Shape::line([[2.0, 0.0], [2.0, 4.0]])]].concat();
    let terrain = Terrain::with_breaklines(&shapes, &[0.0, 0.0, 99.0, 5.0, 5.0, 5.0, 5.0])?;
    for method in METHODS {
        assert_eq!(terrain.height([2.1, 2.0], method), Some(5.0));
    }
    assert_eq!(terrain.height([2.0, 2.0], Method::Natural), Some(5.0));

    let crossed = [Shape::line([[0.0, 0.0], [4.0, 4.0]]), Shape::line([[0.0, 2.0], [4.0, -2.0]])];
    let terrain = Terrain::with_breaklines(&crossed, &[0.0, 8.0, 10.0, 10.0])?;
    assert_eq!(terrain.height([1.0, 1.0], Method::Linear), Some(6.0));
    Ok(())
}

#[test]
fn the_first_of_equal_points_counts_and_bad_heights_are_refused() {
    let points = [[0.0, 0.0], [1.0, 0.0], [0.0, 0.0], [0.0, 1.0], [1.0, 0.0]];
    let terrain = Terrain::new(points, &[1.0, 2.0, 7.0, 3.0, 2.0]).unwrap();
    assert_eq!(
        (terrain.height([0.0, 0.0], Method::Linear), terrain.clashes()),
        (Some(1.0), &[2][..])
    );
    let refusal = |heights: &[f64]| Terrain::new(points, heights).unwrap_err();
    assert!(matches!(refusal(&[1.0; 4]), GeometryError::HeightCount { points: 5, .. }));
    assert!(matches!(
        refusal(&[0.0, f64::NAN, 0.0, 0.0, 0.0]),
        GeometryError::BadHeight { index: 1, .. }
    ));
    assert_eq!(terrain.levels_every(0.0), Err(GeometryError::BadSpacing));
    assert_eq!(terrain.levels_every(1e-9), Err(GeometryError::TooLarge));
    assert_eq!(terrain.levels_every(0.7), Ok(vec![1.4, 2.1, 2.8]));
}

#[test]
fn a_grid_has_the_heights_of_its_centres() -> Result<(), GeometryError> {
    for points in sites(&mut Rng::with_seed(1)) {
        let terrain = terrain_of(&points, |p| (3.0 * p.x).sin() + (2.0 * p.y).cos());
        for method in METHODS {
            let grid = terrain.grid(0.2, method)?;
            assert!(points.iter().all(|&point| grid.lower_left() <= point));
            for (place, height) in grid.heights().iter().enumerate() {
                let centre = grid.centre(place % grid.columns(), place / grid.columns());
                assert_eq!(Some(*height).filter(|it| !it.is_nan()), terrain.height(centre, method));
            }
        }
        let grid =
            terrain.grid_within(Bounds::new([0.0, 0.0], [2.1, 0.7])?, 0.3, Method::Linear)?;
        assert_eq!((grid.columns(), grid.rows()), (7, 3));
    }
    Ok(())
}

/// The corners of each triangle, with their heights.
fn facets(terrain: &Terrain) -> impl Iterator<Item = [(Point, f64); 3]> {
    let raised = |corner: Point| (corner, terrain.height(corner, Method::Linear).unwrap());
    terrain.triangulation().triangles().map(move |corners| corners.map(raised))
}

/// The part of a facet that is at `level` or above.
fn above(facet: [(Point, f64); 3], level: f64) -> Vec<Point> {
    let mut ring = Vec::new();
    for place in 0..3 {
        let [(a, low), (b, high)] = [facet[place], facet[(place + 1) % 3]];
        if low >= level {
            ring.push(a);
        }
        if (low - level) * (high - level) < 0.0 {
            ring.push(a + (b - a) * ((level - low) / (high - low)));
        }
    }
    ring
}

#[test]
fn contours_and_bands_are_right_where_levels_pass_vertices_and_flat_ground() {
    for_each_seed(40, |random| {
        for points in sites(random) {
            let terrain = terrain_of(&points, |_| f64::from(random.u8(..4)));
            let levels = [0.0, 1.0, 1.5, 2.0, 3.0];
            let slack = 1e-12 * (1.0 + points[0].coords.amax());

            // In the slivers on the hull of a turned lattice, two sides can round to the same cut.
            let is_sliver =
                |corners: [Point; 3]| Polygon::new(corners.into(), vec![]).area() < slack;
            let has_slivers = terrain.triangulation().triangles().any(is_sliver);
            let (contours, mut drawn) = (terrain.contours(&levels).unwrap(), BTreeSet::new());
            for contour in &contours {
                assert!(contour.points().len() >= 2);
                for ends in contour.points().windows(2) {
                    assert_ne!(ends[0], ends[1]);
                    let bits =
                        BTreeSet::from_iter(ends.iter().map(|p| [p.x.to_bits(), p.y.to_bits()]));
                    assert!(drawn.insert((contour.level().to_bits(), bits)) || has_slivers);
                }
            }
            let at_half = contours.iter().filter(|contour| contour.level() == 1.5);
            let length: f64 = at_half
                .flat_map(|it| it.points().windows(2))
                .map(|it| (it[1] - it[0]).norm())
                .sum();
            let cut = |facet: [(Point, f64); 3]| {
                let sides = (0..3).map(|place| [facet[place], facet[(place + 1) % 3]]);
                let cut_sides = sides.filter(|[from, to]| (from.1 < 1.5) != (to.1 < 1.5));
                let cuts = Vec::from_iter(
                    cut_sides
                        .map(|[(a, low), (b, high)]| a + (b - a) * ((1.5 - low) / (high - low))),
                );
                if let [a, b] = cuts[..] { (b - a).norm() } else { 0.0 }
            };
            assert!((length - facets(&terrain).map(cut).sum::<f64>()).abs() < 100.0 * slack);

            let bands = terrain.bands(&levels).unwrap();
            bands.subdivision().validate().unwrap();
            assert!(!bands.has_overlaps());
            assert!(bands.iter().flat_map(|it| it.polygons()).all(|it| Defect::of(it) == Ok(None)));
            for level in levels {
                let found: f64 =
                    bands.iter().filter(|it| it.key().lower() >= level).map(|it| it.area()).sum();
                let right: f64 =
                    facets(&terrain).map(|it| Polygon::new(above(it, level), vec![]).area()).sum();
                assert!((found - right).abs() < 100.0 * slack, "{level}: {found} {right}");
            }
        }
    });
}

#[test]
fn a_ridge_a_saddle_a_plateau_and_a_peak_at_the_level() {
    let lattice =
        Vec::from_iter((0..25).map(|i| Point::new(f64::from(i % 5 - 2), f64::from(i / 5 - 2))));
    let lines = |height: fn(&Point) -> f64| {
        let contours = terrain_of(&lattice, height).contours(&[0.0]).unwrap();
        Vec::from_iter(contours.iter().map(|it| (it.points().len(), it.is_closed())))
    };
    assert_eq!(lines(|p| -p.x.abs()), [(5, false)]);
    assert_eq!(lines(|p| p.x.abs()), [(5, false)]);
    assert_eq!(lines(|p| -p.coords.norm()), []);
    assert!(matches!(lines(|p| (1.0 - p.coords.amax()).min(0.0))[..], [(9, true)]));
    assert_eq!(lines(|_| 0.0), []);

    let cross = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]];
    let saddle =
        Terrain::new(cross, &[0.0, 1.0, -1.0, 1.0, -1.0]).unwrap().contours(&[0.0]).unwrap();
    assert!(saddle.len() == 4 && saddle.iter().all(|it| it.points().contains(&Point::origin())));

    let hill = terrain_of(&lattice, |p| -p.coords.norm());
    let ring = hill.contours(&[-1.5]).unwrap()[0].points().to_vec();
    assert!(ring.windows(2).map(|it| it[0].coords.perp(&it[1].coords)).sum::<f64>() > 0.0);
    let bands = hill.bands(&[-1.5, -0.5]).unwrap();
    let nesting = bands.subdivision().nesting();
    assert!(bands.iter().map(|band| nesting.depth(band.windows()[0])).eq(1..=3));
}

#[test]
fn an_alpha_shape_is_the_union_of_the_triangles_with_small_circles() {
    for_each_seed(30, |random| {
        for points in sites(random) {
            let mesh = Delaunay::new(points.iter().copied()).unwrap();
            let radius =
                Bounds::around(points.iter().copied()).size().max() * (0.05 + 0.1 * random.f64());
            let area = |corners: [Point; 3]| Polygon::new(corners.into(), Vec::new()).area();
            let is_small = |&[a, b, c]: &[Point; 3]| {
                (b - a).norm() * (c - b).norm() * (a - c).norm() <= 4.0 * radius * area([a, b, c])
            };
            let shape = mesh.alpha_shape(radius).unwrap();
            assert_eq!(shape.triangles().len(), mesh.triangles().filter(is_small).count());
            assert!(
                (shape.area() - mesh.triangles().filter(is_small).map(area).sum::<f64>()).abs()
                    < 1e-9
            );
            assert!(shape.polygons().iter().all(|polygon| Defect::of(polygon) == Ok(None)));
        }
    });

    // The circles of the 3 by 4 rectangles have just this radius.
    let frame = (0..25).filter(|&i| i != 12).map(|i| [f64::from(i % 5 * 3), f64::from(i / 5 * 4)]);
    let mesh = Delaunay::new(frame).unwrap();
    assert_eq!(mesh.alpha_shape(2.5).unwrap().polygons()[0].holes().len(), 1);
    assert!(mesh.alpha_shape(2.5f64.next_down()).unwrap().polygons().is_empty());
    assert_eq!(mesh.alpha_shape(0.0).err(), Some(GeometryError::BadRadius));
}
