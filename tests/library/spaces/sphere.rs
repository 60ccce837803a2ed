use std::f64::consts::PI;

use fastrand::Rng;
use nalgebra::Vector3;
use panework::delaunay::Spherical;
use panework::geometry::{Bounds, EARTH_RADIUS, GeometryError, Point};
use panework::voronoi::{Cells, Region};

use super::{check_nearest, check_tiling, genus, island, owner, somewhere_in};
use crate::messy::for_each_seed;

const WHOLE: f64 = 4.0 * PI * EARTH_RADIUS * EARTH_RADIUS;

fn unit(place: Point) -> Vector3<f64> {
    let [longitude, latitude] = [place.x, place.y].map(f64::to_radians);
    let round = latitude.cos();
    Vector3::new(round * longitude.cos(), round * longitude.sin(), latitude.sin())
}

fn kilometres(a: Point, b: Point) -> f64 {
    EARTH_RADIUS * unit(a).cross(&unit(b)).norm().atan2(unit(a).dot(&unit(b)))
}

fn frame(min: [f64; 2], max: [f64; 2]) -> Bounds {
    Bounds::new(min, max).unwrap()
}

fn world() -> Bounds {
    frame([-180.0, -90.0], [180.0, 90.0])
}

fn grid(step: u16, shift: f64) -> Vec<Point> {
    let rows = (0..=180).step_by(step.into()).map(|y| f64::from(y - 90) + shift);
    let row =
        |y| (0..=360).step_by(step.into()).map(move |x| Point::new(f64::from(x - 180) + shift, y));
    rows.filter(|&y| y <= 90.0).flat_map(row).collect()
}

pub fn awkward(random: &mut Rng) -> Vec<(&'static str, Vec<Point>)> {
    let (step, count) = ([20, 30, 45, 90][random.usize(..4)], random.u16(3..12));
    let (slope, latitude) = (random.f64() * 4.0 - 2.0, f64::from(random.i8(-89..90)));
    let run = |place: &dyn Fn(f64) -> [f64; 2]| -> Vec<Point> {
        (0..count).map(|i| place(f64::from(i)).into()).collect()
    };
    let turn = 360.0 / f64::from(count);
    let mut spread = |count: usize, bounds: Bounds| -> Vec<Point> {
        (0..count).map(|_| somewhere_in(bounds, random)).collect()
    };
    let coarse = |places: Vec<Point>| {
        places.iter().map(|it| it.map(|c| (c / 45.0).round() * 45.0)).collect()
    };
    let mut cases = vec![
        ("one", spread(1, world())),
        ("two", spread(2, world())),
        ("three", spread(3, world())),
        ("many", spread(60, world())),
        ("two round ones", coarse(spread(2, world()))),
        ("three round ones", coarse(spread(3, world()))),
        ("some round ones", coarse(spread(count.into(), world()))),
        ("the poles", vec![Point::new(0.0, 90.0), Point::new(10.0, -90.0), Point::new(33.0, 90.0)]),
        ("the equator", run(&|i| [i * turn, 0.0])),
        ("a parallel", run(&|i| [i * turn - 180.0, latitude])),
        ("some of a parallel", run(&|i| [i / 10.0, latitude])),
        ("a meridian", run(&|i| [180.0, i * 7.0 - 30.0])),
        ("a grid with its seam and poles", grid(step, 0.0)),
        ("the middles of a grid", grid(step, f64::from(step) / 2.0)),
        ("a town", spread(30, frame([18.0, 69.0], [18.1, 69.05]))),
        ("across the antimeridian", spread(20, frame([177.0, -19.0], [183.0, -16.0]))),
        ("centimetres", spread(12, frame([8.5, 47.3], [8.500_001, 47.300_001]))),
        ("a row of centimetres", run(&|i| [8.5 + i * 2e-7, 47.3 + i * 2e-7 * slope])),
        ("a road", run(&|i| [8.5 + i * 1e-3, 47.3 + i * 1e-3 * slope])),
        ("nanometres", run(&|i| [8.5 + i * 1e-14, 47.3 + (i * 3.0) % 5.0 * 1e-14])),
        ("metres from a pole", spread(12, frame([0.0, -90.0], [360.0, -89.9999]))),
    ];
    for (_, sites) in &mut cases {
        random.shuffle(sites);
    }
    cases
}

fn check_places(cells: &Cells, sites: &[Point], bounds: Bounds, random: &mut Rng) {
    let probes = (0..100).map(|_| somewhere_in(bounds, random));
    check_nearest(cells, sites, probes, kilometres, 0.2);
}

#[test]
fn awkward_sites_get_the_places_nearest_to_them() {
    for_each_seed(2, |random| {
        for (name, sites) in awkward(random) {
            println!("{name}");
            let globe = Spherical::new(&sites).unwrap();
            let count = globe.map().vertex_count();
            if count >= 3 {
                assert_eq!((genus(globe.map()), globe.triangle_count()), (0, 2 * count - 4));
            }
            let cells = globe.cells().unwrap();
            check_tiling(&cells, 360.0 * 180.0);
            assert!((cells.area() / WHOLE - 1.0).abs() < 1e-12);
            check_places(&cells, &sites, world(), random);
            for cell in cells.all().filter(|_| name != "nanometres") {
                let site = globe.point(cell.site()).unwrap();
                assert!(owner(&cells, site).is_none_or(|owner| owner == cell.site()), "{site}");
            }
        }
    });
}

#[test]
fn borders_stay_near_their_great_circles() {
    for_each_seed(3, |random| {
        let reach = [90.0, 1.0, 0.01][random.usize(..3)];
        let bounds = frame([0.0, 90.0 - 2.0 * reach], [4.0 * reach, 90.0]);
        let globe = Spherical::new((0..40).map(|_| somewhere_in(bounds, random))).unwrap();
        for cell in globe.cells().unwrap().all() {
            for border in cell.borders() {
                let [a, b] = [cell.site(), border.neighbour()].map(|it| globe.point(it).unwrap());
                let (apart, middle) = (unit(a) - unit(b), (unit(a) + unit(b)).normalize());
                let normal = (apart - middle * apart.dot(&middle)).normalize();
                let pieces = Vec::from_iter(border.lines().flat_map(|line| line.windows(2)));
                let length: f64 = pieces.iter().map(|ends| kilometres(ends[0], ends[1])).sum();
                for ends in pieces {
                    for share in [0.0, 0.25, 0.5, 0.75] {
                        let stray = normal.dot(&unit(ends[0].lerp(&ends[1], share))) * EARTH_RADIUS;
                        // Plain arithmetic gives the normal of close sites to a centimetre at best.
                        assert!(
                            stray.abs() <= (length / 1000.0).min(0.1) + 1e-5,
                            "{stray} km off {length} km at {ends:?}"
                        );
                    }
                }
            }
        }
    });
}

#[test]
fn areas_are_those_of_the_true_cells() {
    let random = &mut Rng::with_seed(1);
    for (bounds, precision) in [(world(), 1e-10), (frame([8.5, 47.3], [8.500_01, 47.300_01]), 1e-3)]
    {
        let globe = Spherical::new((0..50).map(|_| somewhere_in(bounds, random))).unwrap();
        for cell in globe.cells().unwrap().all() {
            let (site, spoke) = (cell.site(), globe.map().vertex_half_edge(cell.site()).unwrap());
            let apex = unit(globe.point(site).unwrap());
            let excess = |h: panework::topology::HalfEdge<'_>| {
                let [a, b] = [h, h.onext()].map(|it| unit(globe.centre(it.window()).unwrap()));
                let volume = apex.dot(&(a - apex).cross(&(b - apex)));
                2.0 * volume.atan2(1.0 + apex.dot(&a) + apex.dot(&b) + a.dot(&b))
            };
            let area = spoke.origin().map(excess).sum::<f64>() * EARTH_RADIUS * EARTH_RADIUS;
            // This formula fails for a cell that comes near the antipode of its site.
            if bounds == world() || area < 1.0 {
                assert!((cell.area() / area - 1.0).abs() < precision, "{} {area}", cell.area());
            }
        }
    }
}

#[test]
fn a_grid_has_round_corners_and_neighbours_across_the_antimeridian() {
    let globe = Spherical::new(grid(30, 15.0)).unwrap();
    assert_eq!(globe.map().vertex_count(), 72);
    for cell in globe.cells().unwrap().all() {
        let is_polar = globe.point(cell.site()).unwrap().y.abs() == 75.0;
        assert_eq!(cell.borders().len(), if is_polar { 3 } else { 4 });
        let polygons = Vec::from_iter(cell.polygons());
        let longitudes = Vec::from_iter(polygons[0].outline().iter().map(|corner| corner.x));
        let [west, east] = [f64::min, f64::max].map(|pick| longitudes.iter().copied().reduce(pick));
        assert_eq!(
            (polygons.len(), west.unwrap() % 30.0, east.unwrap() - west.unwrap()),
            (1, 0.0, 30.0)
        );
    }
}

#[test]
fn regions_may_reach_over_the_antimeridian() {
    for_each_seed(1, |random| {
        for (name, sites) in awkward(random) {
            println!("{name}");
            let globe = Spherical::new(&sites).unwrap();
            for bounds in [frame([0.0, -90.0], [360.0, 90.0]), frame([170.1, -30.0], [200.0, 45.0])]
            {
                let cells = globe.clip_to(&Region::of_box(bounds).unwrap()).unwrap();
                check_tiling(&cells, bounds.size().product());
                let [low, high] = [bounds.min().y, bounds.max().y].map(|y| y.to_radians().sin());
                let share = bounds.size().x / 360.0 * (high - low) / 2.0;
                assert!((cells.area() / WHOLE - share).abs() < 1e-12);
                check_places(&cells, &sites, bounds, random);
            }
            let (shape, area) = island(world());
            let cells = globe.clip_to(&Region::new(&[shape]).unwrap()).unwrap();
            check_tiling(&cells, area);
            check_places(&cells, &sites, world(), random);
        }
    });
}

#[test]
fn four_relaxed_sites_make_a_tetrahedron() {
    let mut sites = [[170.0, 10.0], [-175.0, 12.0], [178.0, 30.0], [179.0, -20.0]].map(Point::from);
    for _ in 0..60 {
        let cells = Spherical::new(sites).unwrap().cells().unwrap();
        cells.relax(&mut sites, &Region::of_box(world()).unwrap()).unwrap();
    }
    for (i, j) in [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)] {
        assert!((unit(sites[i]).dot(&unit(sites[j])) + 1.0 / 3.0).abs() < 1e-3, "{sites:?}");
    }
    let alone = Spherical::new([[1.0, 2.0]]).unwrap().cells().unwrap();
    assert_eq!(alone.get(0).unwrap().centroid(), None);
}

#[test]
fn what_is_not_in_degrees_is_refused() {
    for bad in [[361.0, 0.0], [0.0, -90.1], [f64::NAN, 0.0]] {
        let refusal = Spherical::new([[0.0, 0.0], bad]);
        assert!(matches!(refusal, Err(GeometryError::NotDegrees { index: 1, .. })));
    }
    let globe = Spherical::new([[0.0, 0.0]]).unwrap();
    for bounds in [frame([-200.0, 0.0], [200.0, 1.0]), frame([0.0, 0.0], [1.0, 91.0])] {
        let refusal = globe.clip_to(&Region::of_box(bounds).unwrap());
        assert!(matches!(refusal, Err(GeometryError::RegionNotDegrees)));
    }
    assert_eq!(Spherical::new(Vec::<Point>::new()).unwrap().cells().unwrap().all().len(), 0);
}
