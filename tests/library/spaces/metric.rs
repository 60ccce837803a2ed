use std::collections::BTreeSet;

use panework::delaunay::Rectilinear;
use panework::geometry::{Bounds, Metric, Point, Shape};
use panework::overlay::{Keep, Overlay};
use panework::voronoi::Region;

use super::{check_nearest, check_tiling, island, owner, somewhere_in};
use crate::messy::for_each_seed;
use crate::samples;

const METRICS: [Metric; 2] = [Metric::L1, Metric::LInfinity];

fn distance(metric: Metric, a: Point, b: Point) -> f64 {
    if metric == Metric::L1 { (a - b).abs().sum() } else { (a - b).amax() }
}

fn check_graph(graph: &Rectilinear) {
    let plane = graph.subdivision();
    plane.validate().unwrap();
    assert_eq!(plane.nesting().component_count(), 1);
    let sides = |window| plane.map().window_half_edge(window).unwrap().pane().count();
    assert!(plane.bounded_windows().all(|window| sides(window) == 3));
}

#[test]
fn awkward_sites_get_the_places_nearest_to_them() {
    for_each_seed(3, |random| {
        for (name, sites) in samples::awkward(random.u64(..)) {
            for metric in METRICS {
                println!("{name}, {metric:?}");
                let (graph, all) =
                    (Rectilinear::new(&sites, metric).unwrap(), Bounds::around(&sites));
                check_graph(&graph);
                let half = Bounds::new(all.min(), sites[0]).unwrap();
                for bounds in [all, half] {
                    let cells = graph.clip(bounds).unwrap();
                    check_tiling(&cells, bounds.size().product());
                    let slack = 1e-13 * all.max().coords.amax().max(all.min().coords.amax());
                    let probes = (0..100).map(|_| somewhere_in(bounds, random));
                    check_nearest(&cells, &sites, probes, |a, b| distance(metric, a, b), slack);
                }
            }
        }
    });
}

/// Sites on a small grid tie in every way that there is. Borders then run along quarters and their diagonals, so the
/// probes meet every piece of every cell.
#[test]
fn ties_go_to_the_site_that_is_nearer_in_a_straight_line() {
    for_each_seed(60, |random| {
        let side = random.i8(2..9);
        let count = random.usize(1..3 * side as usize);
        let mut whole = |reach: i8| f64::from(random.i8(-reach..side + reach));
        let sites: Vec<Point> = (0..count).map(|_| Point::new(whole(0), whole(0))).collect();
        let corners = [(); 2].map(|()| Point::new(whole(3), whole(3)));
        let [min, max] = [corners[0].inf(&corners[1]), corners[0].sup(&corners[1])];
        let bounds = Bounds::new(min, max.map(|c| c + 1.0)).unwrap();
        for metric in METRICS {
            let graph = Rectilinear::new(&sites, metric).unwrap();
            check_graph(&graph);
            let cells = graph.clip(bounds).unwrap();
            check_tiling(&cells, bounds.size().product());
            let halves = bounds.size().map(|side| 2 * side as u32);
            for (i, j) in (0..halves.x).flat_map(|i| (0..halves.y).map(move |j| (i, j))) {
                for [x, y] in [[4.0, 1.0], [7.0, 4.0], [4.0, 7.0], [1.0, 4.0]] {
                    let way =
                        [(i, x), (j, y)].map(|(half, part)| f64::from(half) / 2.0 + part / 16.0);
                    let probe = Point::new(min.x + way[0], min.y + way[1]);
                    let key = |site: Point| (distance(metric, probe, site), (probe - site).norm());
                    let site = graph.subdivision().point(owner(&cells, probe).unwrap()).unwrap();
                    assert!(sites.iter().all(|&it| key(site) <= key(it)), "{probe} {sites:?}");
                }
            }

            let ends = |h: panework::topology::HalfEdge<'_>| (h.vertex(), h.mnext().vertex());
            let edges = BTreeSet::from_iter(graph.map().half_edges().map(ends));
            for cell in cells.all() {
                assert!(
                    cell.borders().iter().all(|it| edges.contains(&(cell.site(), it.neighbour())))
                );
            }
        }
    });
}

#[test]
fn sites_in_tenths_are_clipped_to_any_region() {
    for_each_seed(30, |random| {
        let mut tenths = || f64::from(random.u8(..12)) / 10.0;
        let sites: Vec<Point> = (0..25).map(|_| Point::new(tenths(), tenths())).collect();
        let bounds = Bounds::new([-0.3, 0.1], [1.7, 1.1]).unwrap();
        let (shape, area) = island(bounds);
        let regions = [(Region::new(&[shape]), area), (Region::of_box(bounds), 2.0)];
        for (region, area) in regions {
            for metric in METRICS {
                let graph = Rectilinear::new(&sites, metric).unwrap();
                let cells = graph.clip_to(region.as_ref().unwrap()).unwrap();
                check_tiling(&cells, area);
                let probes = (0..200).map(|_| somewhere_in(bounds, random));
                check_nearest(&cells, &sites, probes, |a, b| distance(metric, a, b), 1e-13);
            }
        }
    });
}

/// With so many sites most cells are clear of the boundary, and do not go through an overlay of their own.
#[test]
fn many_cells_in_a_region_are_those_of_an_overlay() {
    for_each_seed(2, |random| {
        let steps = [30.0, 1e9][random.usize(..2)];
        let mut coordinate = || (random.f64() * steps).round() / steps;
        let sites: Vec<Point> = (0..700).map(|_| Point::new(coordinate(), coordinate())).collect();
        let bounds = Bounds::new([0.0, 0.0], [1.0, 1.0]).unwrap();
        let (shape, area) = island(bounds);
        let islet = Shape::polygon([[0.75, 0.4], [1.0, 0.4], [1.0, 0.6], [0.75, 0.6]]);
        let shapes = [shape, islet];
        for metric in METRICS {
            let graph = Rectilinear::new(&sites, metric).unwrap();
            let cells = graph.clip_to(&Region::new(&shapes).unwrap()).unwrap();
            check_tiling(&cells, area + 0.05);

            let boxed = graph.clip(bounds).unwrap();
            let whole =
                Vec::from_iter(boxed.all().flat_map(|cell| cell.polygons()).map(Shape::from));
            assert_eq!(whole.len(), cells.all().len());
            let mut areas = vec![0.0; whole.len()];
            for part in Overlay::new().combine(&whole, &shapes, Keep::Intersection).unwrap().iter()
            {
                areas[part.key()[0].unwrap()] += part.area();
            }
            for (cell, area) in cells.all().zip(areas) {
                assert!((cell.area() - area).abs() < 1e-14, "{} is not {area}", cell.area());
            }
        }
    });
}

#[test]
fn the_cells_of_a_grid_are_its_rectangles() {
    let sites = (0..12).map(|i| [f64::from(i % 4), f64::from(i / 4) * 3.0]);
    let bounds = Bounds::new([-0.5, -1.5], [3.5, 7.5]).unwrap();
    for metric in METRICS {
        let cells = Rectilinear::new(sites.clone(), metric).unwrap().clip(bounds).unwrap();
        for cell in cells.iter() {
            let polygons = Vec::from_iter(cell.polygons());
            assert_eq!((cell.area(), polygons.len(), polygons[0].outline().len()), (3.0, 1, 4));
        }
    }
}

#[test]
fn no_sites_have_no_cells() {
    let graph = Rectilinear::new(Vec::<Point>::new(), Metric::L1).unwrap();
    assert_eq!(graph.clip(Bounds::around([[0.0, 0.0]])).unwrap().all().len(), 0);
}
