//! Overlays, dissolves, snapping and repair.

use std::collections::BTreeMap;
use std::sync::Mutex;

use panework::geometry::{GeometryError, Point, Polygon, Shape, orientation};
use panework::overlay::{Defect, Fill, Keep, Overlay, Progress, Regions};
use panework::subdivision::Arrangement;

use crate::messy::{self, area_where, distance, edges_of, for_each_seed};
use crate::samples::{self, covers, square};

const KEEPS: [Keep; 4] = [Keep::Intersection, Keep::Union, Keep::Difference, Keep::Xor];

/// What rounding may do to an area among these shapes, and the slabs' own error.
fn slack(shapes: &[Shape]) -> f64 {
    let size =
        shapes.iter().flat_map(Shape::positions).fold(0.0, |size, p| p.coords.amax().max(size));
    let length: f64 = shapes.iter().flat_map(samples::segments).map(|[a, b]| (b - a).norm()).sum();
    8.0 * f64::EPSILON * size * length
}

/// Every polygon is valid, and all together are drawn by the edges of one subdivision.
fn check_valid<K>(regions: &Regions<K>) {
    let plane = regions.subdivision();
    plane.validate().unwrap();
    for region in regions.iter() {
        let polygons = region.polygons();
        for polygon in polygons {
            assert_eq!(Defect::of(polygon), Ok(None));
        }
        let area: f64 = polygons.iter().map(Polygon::area).sum();
        assert!(region.area() > 0.0 && (area - region.area()).abs() <= 1e-12 * area.max(1.0));
        // Its polygons share no edge.
        let alone = Arrangement::new(&[region.shape()]).unwrap();
        assert!(alone.subdivision().edges().all(|edge| alone.shapes_on(edge.id()).count() == 1));
    }
    let shapes: Vec<Shape> = regions.iter().map(|region| region.shape()).collect();
    assert_eq!(edges_of(Arrangement::new(&shapes).unwrap().subdivision()), edges_of(plane));
}

#[test]
fn each_pair_has_the_area_that_slabs_give_it() {
    for_each_seed(3, |random| {
        for [a, b] in messy::layers(random) {
            let (all, keep) = ([&a[..], &b].concat(), KEEPS[random.usize(..4)]);
            let regions = Overlay::new().combine(&a, &b, keep).unwrap();
            check_valid(&regions);

            let places = |layer: &[Shape], p: Point| {
                let covering: Vec<_> =
                    (0..layer.len()).filter(|&i| covers(&layer[i], p)).map(Some).collect();
                if covering.is_empty() { vec![None] } else { covering }
            };
            let is_kept = |[first, second]: [Option<usize>; 2]| match keep {
                Keep::Intersection => first.and(second).is_some(),
                Keep::Union => first.or(second).is_some(),
                Keep::Difference => first.is_some() && second.is_none(),
                _ => first.xor(second).is_some(),
            };
            // One sum with a weight of its own for each pair tells if any has a wrong area.
            let weight = |pair: [Option<usize>; 2]| {
                let [first, second] =
                    pair.map(|place| place.map_or(0.5, |place| place as f64 + 1.0));
                if is_kept(pair) { 1.0 + (first * 17.0 + second * 29.0).sin().abs() } else { 0.0 }
            };
            let wanted = area_where(&all, |p| {
                let (firsts, seconds) = (places(&a, p), places(&b, p));
                firsts.iter().flat_map(|&i| seconds.iter().map(move |&j| weight([i, j]))).sum()
            });
            assert!(regions.iter().all(|region| is_kept(*region.key())));
            let found: f64 = regions.iter().map(|it| weight(*it.key()) * it.area()).sum();
            assert!((found - wanted).abs() <= 8.0 * slack(&all), "{keep:?}: {found} {wanted}");
        }
    });
}

#[test]
fn a_dissolve_has_the_area_of_each_group_and_dissolves_to_itself() {
    for_each_seed(3, |random| {
        for [a, b] in messy::layers(random) {
            let (shapes, groups) = ([a, b].concat(), random.usize(1..4));
            let regions = Overlay::new().dissolve(&shapes, |shape| shape % groups).unwrap();
            check_valid(&regions);
            let areas: BTreeMap<_, _> = regions.iter().map(|it| (*it.key(), it.area())).collect();
            for group in 0..groups {
                let own: Vec<Shape> = shapes.iter().skip(group).step_by(groups).cloned().collect();
                let wanted = area_where(&own, |p| own.iter().any(|shape| covers(shape, p)).into());
                assert!((areas.get(&group).unwrap_or(&0.0) - wanted).abs() <= slack(&shapes));
            }
            let parts: Vec<Shape> = regions.iter().map(|region| region.shape()).collect();
            let again = Overlay::new().dissolve(&parts, |part| part).unwrap();
            assert_eq!(edges_of(again.subdivision()), edges_of(regions.subdivision()));
        }
    });
}

#[test]
fn a_grid_that_is_laid_over_another_leaves_no_gap() {
    for_each_seed(20, |random| {
        let angle = random.f64();
        let (fine, coarse) = (messy::grid(6, 0.1, angle), messy::grid(2, 0.3, angle));
        for snap in [0.0, 1e-9] {
            let overlay = Overlay::new().with_snap(snap).unwrap();
            let regions = overlay.combine(&fine, &coarse, Keep::Union).unwrap();
            assert!((regions.area() - 0.36).abs() < 1e-14);
            if snap > 0.0 {
                assert_eq!(
                    (regions.iter().len(), regions.subdivision().bounded_windows().count()),
                    (36, 36)
                );
            }
            // The two outlines may enclose slivers, but nothing within the fine grid is left out.
            let parts = regions.iter().filter(|region| region.key()[0].is_some());
            let parts: Vec<Shape> = parts.map(|region| region.shape()).collect();
            let whole = Overlay::new().dissolve(&parts, |_| ()).unwrap();
            assert_eq!(whole.subdivision().bounded_windows().count(), 1);
        }
    });
}

#[test]
fn holes_and_islands_nest_to_any_depth() -> Result<(), GeometryError> {
    let frame = |step: f64| {
        let [outer, inner] =
            [0.0, 1.0].map(|more| square(step + more, step + more, 20.0 - 2.0 * (step + more)));
        let ring = |shape: &Shape| shape.positions().collect();
        Shape::from(Polygon::new(ring(&outer), vec![ring(&inner)]))
    };
    let frames = [frame(0.0), frame(1.0), frame(4.0), frame(8.0)];
    let regions = Overlay::new().dissolve(&frames, |_| ())?;
    let mut polygons: Vec<_> = regions
        .get(0)
        .unwrap()
        .polygons()
        .iter()
        .map(|it| (it.area() as u32, it.holes().len()))
        .collect();
    polygons.sort_unstable();
    assert_eq!(polygons, [(16 - 4, 1), (144 - 100, 1), (400 - 256, 1)]);

    let rest = Overlay::new().combine(&[square(0.0, 0.0, 20.0)], &frames, Keep::Difference)?;
    assert_eq!(
        (rest.iter().len(), rest.get(0).unwrap().polygons().len(), rest.area()),
        (1, 3, 200.0)
    );
    Ok(())
}

#[test]
fn lines_and_empty_layers_cover_nothing() -> Result<(), GeometryError> {
    let (field, road) = ([square(0.0, 0.0, 2.0)], [Shape::line([[-1.0, 1.0], [3.0, 1.5]])]);
    let regions = Overlay::new().combine(&field, &road, Keep::Union)?;
    assert_eq!(regions.subdivision().map().vertex_count(), 4);
    for keep in KEEPS {
        assert_eq!(Overlay::new().with_snap(1.0)?.combine(&[], &[], keep)?.area(), 0.0);
    }
    assert_eq!(Overlay::new().combine(&field, &[], Keep::Intersection)?.iter().len(), 0);
    Ok(())
}

#[test]
fn an_overlap_within_a_layer_counts_for_both_unless_it_is_a_hair() -> Result<(), GeometryError> {
    for (overlap, is_hair) in [(0.25, false), (2f64.powi(-20), false), (2f64.powi(-40), true)] {
        let plots = [square(0.0, 0.0, 1.0), square(1.0 - overlap, 0.0, 1.0)];
        let wanted = [1.0, if is_hair { 1.0 - overlap } else { 1.0 }];

        let cut = Overlay::new().combine(&plots, &[square(-1.0, -1.0, 4.0)], Keep::Intersection)?;
        assert!(cut.iter().map(|region| region.area()).eq(wanted));
        let apart = Overlay::new().dissolve(&plots, |plot| plot)?;
        assert!(apart.iter().map(|region| region.area()).eq(wanted));
        assert_eq!([cut.has_overlaps(), apart.has_overlaps()], [!is_hair; 2]);
    }
    // A shape that is no more than a hair keeps all of itself.
    let speck = [square(0.0, 0.0, 1.0), square(0.5, 0.5, f64::EPSILON)];
    assert_eq!(Overlay::new().dissolve(&speck, |shape| shape)?.iter().len(), 2);
    Ok(())
}

#[test]
fn snapping_keeps_its_guarantee() {
    for_each_seed(6, |random| {
        for [a, b] in messy::layers(random) {
            let mut shapes = [a, b].concat();
            let corners: Vec<Point> = shapes.iter().flat_map(Shape::positions).collect();
            let mut any = || corners[random.usize(..corners.len())];
            shapes.extend([Shape::line([any(), any()]), Shape::point(any())]);
            // Round distances tie with those between round coordinates.
            let snap = [1e-12, 0.01, 0.05, 0.1, 0.2, 0.5, 1.0][random.usize(..7)];
            let overlay = Overlay::new().with_snap(snap).unwrap();
            let snapped = overlay.arrange(&shapes).unwrap();
            let plane = snapped.subdivision();
            plane.validate().unwrap();

            let before = Arrangement::new(&shapes).unwrap();
            let old: Vec<Point> = before.subdivision().vertex_points().collect();
            let new: Vec<Point> = plane.vertex_points().collect();
            for (place, &point) in new.iter().enumerate() {
                assert!(old.contains(&point), "a vertex was made");
                assert!(new[..place].iter().all(|other| (other - point).norm() > 0.999 * snap));
                for edge in plane.edges().filter(|edge| !edge.segment().contains(&point)) {
                    assert!(distance(point, edge.segment()) > 0.7 * snap);
                }
            }
            let shapes = messy::shapes_of(plane);
            assert_eq!(edges_of(overlay.arrange(&shapes).unwrap().subdivision()), edges_of(plane));
        }
    });
}

#[test]
fn snapped_overlays_are_valid_and_keep_their_areas_nearly() {
    for_each_seed(4, |random| {
        for [a, b] in messy::layers(random) {
            let (snap, keep) = ([1e-6, 0.003, 0.1][random.usize(..3)], KEEPS[random.usize(..4)]);
            let regions = Overlay::new().with_snap(snap).unwrap().combine(&a, &b, keep).unwrap();
            check_valid(&regions);
            for shape in a {
                let length: f64 =
                    samples::segments(&shape).iter().map(|[a, b]| (b - a).norm()).sum();
                let area = |overlay: Overlay<'_>| {
                    overlay
                        .dissolve(&[std::slice::from_ref(&shape), &b[..]].concat(), |place| {
                            place == 0
                        })
                        .unwrap()
                        .iter()
                        .filter(|region| *region.key())
                        .map(|region| region.area())
                        .sum::<f64>()
                };
                let change = area(Overlay::new().with_snap(snap).unwrap()) - area(Overlay::new());
                assert!(change.abs() <= snap * length);
            }
        }
    });
}

#[test]
fn the_second_version_of_a_border_moves_onto_the_first() -> Result<(), GeometryError> {
    let border = |count: u32, noise: f64| {
        let point = move |i: u32| {
            let x = 10.0 * f64::from(i) / f64::from(count);
            Point::new(x, (x / 2.0).sin() + noise * f64::from(i * 7 % 5))
        };
        (0..=count).map(point).collect::<Vec<_>>()
    };
    let closed = |border: Vec<Point>, y: f64| {
        Shape::polygon(border.into_iter().chain([Point::new(10.0, y), Point::new(0.0, y)]))
    };
    let (north, south) = ([closed(border(40, 0.0), 5.0)], [closed(border(33, 0.002), -5.0)]);
    assert!(Overlay::new().combine(&north, &south, Keep::Intersection)?.area() > 0.0);

    let regions = Overlay::new().with_snap(0.02)?.combine(&north, &south, Keep::Union)?;
    let keys: Vec<_> = regions.iter().map(|region| *region.key()).collect();
    assert_eq!(keys, [[Some(0), None], [None, Some(0)]]);
    assert_eq!(regions.subdivision().bounded_windows().count(), 2);
    let kept: Vec<Point> = regions.subdivision().vertex_points().collect();
    assert!(north[0].positions().all(|corner| kept.contains(&corner)));
    Ok(())
}

#[test]
fn a_distance_out_of_range_is_refused() {
    for distance in [-1.0, f64::NAN, f64::INFINITY, 1e-50] {
        assert_eq!(Overlay::new().with_snap(distance).err(), Some(GeometryError::BadDistance));
    }
}

#[test]
fn progress_rises_within_each_stage() -> Result<(), GeometryError> {
    let reports = Mutex::new(Vec::new());
    let note = |progress: Progress| reports.lock().unwrap().push((progress.stage, progress.share));
    let cells = messy::grid(200, 1.0, 0.0);
    Overlay::new().with_progress(&note).dissolve(&cells, |_| ())?;
    let reports = reports.into_inner().unwrap();
    let shares: Vec<f64> = reports.iter().filter_map(|report| report.1).collect();
    assert!(shares.len() > 2 && shares.is_sorted() && shares[shares.len() - 1] <= 1.0);
    Ok(())
}

fn winding(ring: &[Point], p: Point) -> i32 {
    let turn = |[a, b]: [Point; 2]| match (a.y > p.y, b.y > p.y, orientation(a, b, p).is_gt()) {
        (false, true, true) => 1,
        (true, false, false) => -1,
        _ => 0,
    };
    crate::voronoi::sides(ring).into_iter().map(turn).sum()
}

#[test]
fn a_repair_is_valid_and_covers_what_its_rule_says() {
    for_each_seed(40, |random| {
        let [[shapes, _], ..] = messy::layers(random);
        for shape in shapes {
            let (polygon, alone) = (&shape.polygons()[0], std::slice::from_ref(&shape));
            let is_wound = |p| {
                winding(polygon.outline(), p) != 0
                    && polygon.holes().all(|hole| winding(hole, p) == 0)
            };
            let by_parity = area_where(alone, |p| covers(&shape, p).into());
            let by_winding = area_where(alone, |p| is_wound(p).into());
            for (fill, wanted) in [(Fill::EvenOdd, by_parity), (Fill::NonZero, by_winding)] {
                let repaired = fill.repair(&shape).unwrap();
                assert!(repaired.polygons().iter().all(|polygon| Defect::of(polygon) == Ok(None)));
                let area: f64 = repaired.polygons().iter().map(Polygon::area).sum();
                assert!((area - wanted).abs() < 1e-12, "{fill:?} of {shape:?}");
            }
        }
    });
}

#[test]
fn each_kind_of_defect_is_named_and_touching_is_none() {
    let defect = |rings: &[&[[u8; 2]]]| {
        let mut rings =
            rings.iter().map(|ring| ring.iter().map(|p| p.map(f64::from).into()).collect());
        let polygon = Polygon::new(rings.next().unwrap(), rings.collect());
        Defect::of(&polygon).unwrap().map_or(String::new(), |defect| defect.to_string())
    };
    let frame: &[[u8; 2]] = &[[0, 0], [9, 0], [9, 9], [0, 9]];
    let (large, small): (&[[u8; 2]], &[[u8; 2]]) =
        (&[[1, 1], [8, 1], [1, 8]], &[[2, 2], [3, 2], [2, 3]]);
    assert_eq!(defect(&[frame, large]), "");
    assert_eq!(defect(&[frame, &[[0, 0], [2, 1], [1, 2]]]), "", "a hole touches the outline");
    assert_eq!(
        defect(&[&[[0, 0], [4, 0], [3, 2], [5, 2], [4, 0], [9, 0], [4, 9]]]),
        "",
        "a bay is closed"
    );
    assert_eq!(defect(&[&[[0, 0], [0, 0], [0, 3], [3, 0]]]), "", "a corner is repeated");
    assert!(defect(&[&frame.repeat(2)]).contains("runs along itself"));
    assert!(defect(&[&[[0, 0], [1, 1], [2, 2]]]).contains("no area"));
    assert!(
        defect(&[&[[0, 0], [1, 1], [2, 2], [2, 0], [1, 1], [0, 2]]]).contains("loops over itself")
    );
    assert!(defect(&[frame, large, small]).contains("holes overlap"));
    assert!(defect(&[small, frame]).contains("hole is outside"));
    assert!(defect(&[frame, large, &[[2, 2], [8, 8], [7, 8]]]).contains("crosses itself"));
}
