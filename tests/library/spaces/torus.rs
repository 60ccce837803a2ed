use std::f64::consts::TAU;

use fastrand::Rng;
use panework::delaunay::Periodic;
use panework::geometry::{Bounds, Point, Polygon, Vector, Wrap};
use panework::voronoi::Region;

use super::{check_nearest, check_tiling, genus, somewhere_in};
use crate::messy::for_each_seed;
use crate::samples;

const WRAPS: [(Wrap, [bool; 2]); 3] =
    [(Wrap::Both, [true, true]), (Wrap::X, [true, false]), (Wrap::Y, [false, true])];

fn check(sites: &[Point], bounds: Bounds, random: &mut Rng) {
    let (size, scale) = (bounds.size(), bounds.min().coords.amax().max(bounds.max().coords.amax()));
    for (wrap, wraps) in WRAPS {
        println!("{wrap:?}");
        let mesh = Periodic::new(sites, bounds, wrap).unwrap();
        assert_eq!(genus(mesh.map()), usize::from(wrap == Wrap::Both));
        let triangles = Vec::from_iter(mesh.map().windows().filter_map(|it| mesh.triangle(it)));
        assert_eq!(triangles.len(), mesh.triangle_count());
        if wrap == Wrap::Both {
            assert_eq!(triangles.len(), 2 * mesh.map().vertex_count());
            let areas = triangles.iter().map(|&it| Polygon::new(it.into(), Vec::new()).area());
            assert!((areas.sum::<f64>() - size.product()).abs() <= 1e-12 * scale * size.max());
        }

        let cells = mesh.cells().unwrap();
        check_tiling(&cells, size.product());
        let distance = |a: Point, b: Point| {
            let turns =
                Vector::from_fn(|k, _| ((a[k] - b[k]) / size[k]).round() * f64::from(wraps[k]));
            (a - b - turns.component_mul(&size)).norm()
        };
        let probes = (0..100).map(|_| somewhere_in(bounds, random));
        check_nearest(&cells, sites, probes, distance, 1e-13 * scale);

        // Each border is midway between its site and the copy that its offset names.
        for cell in cells.all() {
            let site = mesh.point(cell.site()).unwrap();
            for border in cell.borders() {
                let shift = Vector::from(border.offset().map(f64::from)).component_mul(&size);
                let apart = (mesh.point(border.neighbour()).unwrap() + shift - site).norm();
                for &corner in border.lines().flatten() {
                    assert!(apart <= 2.0 * distance(corner, site) + 1e-13 * scale);
                }
            }
        }
    }
}

#[test]
fn awkward_sites_get_the_places_nearest_to_them() {
    for_each_seed(3, |random| {
        for (name, sites) in samples::awkward(random.u64(..)) {
            println!("{name}");
            let around = Bounds::around(&sites);
            if Periodic::new(&sites, around, Wrap::Both).is_ok() {
                check(&sites, around, random);
            } else {
                assert!(["huge", "tiny"].contains(&name));
            }
        }
    });
}

#[test]
fn sites_on_a_small_grid_are_wrapped_and_tie() {
    for_each_seed(150, |random| {
        let (unit, side) = ([1.0, 0.1, 0.5][random.usize(..3)], random.i8(1..7));
        let count = random.usize(1..=2 * side as usize);
        let mut whole = |reach: i8| f64::from(random.i8(-reach..=side + reach)) * unit;
        let sites: Vec<Point> = (0..count).map(|_| Point::new(whole(2), whole(2))).collect();
        let min = Point::new(whole(0), whole(0)) / 2.0;
        let max = min + Vector::new(whole(0), whole(0)).add_scalar(unit);
        check(&sites, Bounds::new(min, max).unwrap(), random);
    });
}

/// These would take a quadratic number of flips, so they are inserted one by one.
#[test]
fn sites_on_a_curve_get_the_places_nearest_to_them() {
    let on = |curve: &dyn Fn(f64) -> [f64; 2]| {
        Vec::from_iter((0..400).map(|i| Point::from(curve(f64::from(i) / 400.0))))
    };
    let circle = on(&|t| [0.5 + 0.3 * (t * TAU).cos(), 0.5 + 0.3 * (t * TAU).sin()]);
    let steps = on(&|t| [(t * 400.0).round() / 512.0, (t * 200.0).floor() / 512.0]);
    for sites in [circle, on(&|t| [t, t * t]), on(&|t| [t, t]), steps] {
        check(&sites, Bounds::new([0.0, 0.0], [1.0, 1.0]).unwrap(), &mut Rng::with_seed(1));
    }
}

#[test]
fn one_site_is_its_own_neighbour_four_times() {
    let bounds = Bounds::new([0.0, 0.0], [8.0, 5.0]).unwrap();
    for site in [[1.0, 1.0], [4.0, 2.5], [0.0, 0.0], [-1e6, 1e30]] {
        let torus = Periodic::new([site], bounds, Wrap::Both).unwrap();
        assert_eq!((torus.map().edges().count(), torus.triangle_count()), (3, 2));
        let cells = torus.cells().unwrap();
        let cell = cells.get(0).unwrap();
        assert_eq!((cell.area(), cell.polygons().count()), (40.0, 1));
        assert!(cell.borders().iter().map(|it| it.offset()).eq([[-1, 0], [0, -1], [0, 1], [1, 0]]));
    }
}

#[test]
fn relaxing_spreads_sites_evenly_across_the_seam() {
    let bounds = Bounds::new([0.0, 0.0], [4.0, 1.0]).unwrap();
    let mut sites = [Point::new(0.1, 0.5), Point::new(0.2, 0.5), Point::new(0.3, 0.5)];
    for _ in 0..60 {
        let cells = Periodic::new(sites, bounds, Wrap::X).unwrap().cells().unwrap();
        cells.relax(&mut sites, &Region::of_box(bounds).unwrap()).unwrap();
    }
    let wanted = [0.2 - 4.0 / 3.0 + 4.0, 0.2, 0.2 + 4.0 / 3.0];
    assert!(sites.iter().zip(wanted).all(|(site, x)| (site.x - x).abs() < 1e-9), "{sites:?}");
}
