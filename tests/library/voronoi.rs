use std::collections::HashSet;

use panework::delaunay::Delaunay;
use panework::geometry::{Bounds, Point, orientation};
use panework::topology::Variant;
use panework::voronoi::{Cells, Edge, Voronoi};
use proptest::prelude::*;

use crate::samples;

pub fn sides(ring: &[Point]) -> Vec<[Point; 2]> {
    (0..ring.len()).map(|i| [ring[i], ring[(i + 1) % ring.len()]]).collect()
}

pub fn meet([a, b]: [Point; 2], [c, d]: [Point; 2]) -> bool {
    let boxes = a.inf(&b) <= c.sup(&d) && c.inf(&d) <= a.sup(&b);
    let straddles = |p, q, r, s| orientation(p, q, r) as i8 * orientation(p, q, s) as i8 <= 0;
    boxes && straddles(a, b, c, d) && straddles(c, d, a, b)
}

fn check(sites: &[Point], bounds: Bounds) -> Cells {
    check_with(sites, bounds)
}

/// By brute force: the cells are simple, tile the box with shared borders, and are nearest.
fn check_with<I: Variant>(sites: &[Point], bounds: Bounds) -> Cells<I> {
    let cells =
        Voronoi::new(&Delaunay::with_variant(sites.iter().copied()).unwrap()).clip(bounds).unwrap();
    cells.subdivision().map().validate().unwrap();
    assert_eq!(cells.iter().len(), sites.len());
    let reach = sites.iter().chain(&bounds.corners()).map(|p| p.coords.amax()).fold(0.0, f64::max);
    let (mut borders, mut seen, mut area) = (HashSet::new(), HashSet::new(), 0.0);
    let key = |side: [Point; 2]| side.map(|p| [p.x.to_bits(), p.y.to_bits()]);
    let mut all_sides = Vec::new();
    for (site, cell) in sites.iter().zip(cells.iter()).filter(|(_, cell)| seen.insert(cell.site()))
    {
        area += cell.area();
        for polygon in cell.polygons() {
            let (ring, sides) = (polygon.outline(), sides(polygon.outline()));
            let n = ring.len();
            let least = (0..n).min_by(|&i, &j| {
                (ring[i].x, ring[i].y).partial_cmp(&(ring[j].x, ring[j].y)).unwrap()
            });
            let i = least.unwrap();
            assert!(orientation(ring[(i + n - 1) % n], ring[i], ring[(i + 1) % n]).is_gt());
            for (i, &side) in sides.iter().enumerate() {
                assert!(borders.insert(key(side)), "two cells have the side {side:?}");
                let others = (i + 2..n).filter(|j| (j + 1) % n != i);
                assert!(
                    !others.into_iter().any(|j| meet(side, sides[j])),
                    "{ring:?} is not simple"
                );
                let nearest = sites.iter().map(|s| (side[0] - s).norm()).fold(f64::MAX, f64::min);
                assert!(
                    (side[0] - site).norm() - nearest <= 1e-14 * reach,
                    "{side:?} is not {site}'s"
                );
            }
            all_sides.extend(sides);
        }
    }
    for [a, b] in all_sides {
        let on = |corner: Point| (0..2).any(|k| a[k] == corner[k] && b[k] == corner[k]);
        assert!(on(bounds.min()) || on(bounds.max()) || borders.contains(&key([b, a])));
    }
    assert!((area / bounds.size().product() - 1.0).abs() < 1e-12);
    cells
}

#[test]
fn awkward_sites_in_boxes_around_and_through_them() {
    for seed in 0..20 {
        for (name, sites) in samples::awkward(seed) {
            println!("{name}, seed {seed}");
            let around = Bounds::around(sites.iter().copied());
            check(&sites, around);
            let (a, b) = (sites[0], sites[sites.len() / 2]);
            let margin = around.size().max() * 1e6;
            let boxes = [
                Bounds::new(a.inf(&b), a.sup(&b)),
                Bounds::new(b, around.max()),
                Bounds::new([around.min().x, b.y], [around.max().x, (b.y + 1e-40).next_up()]),
                Bounds::new(around.min().map(|c| c - margin), around.max().map(|c| c + margin)),
            ];
            for bounds in boxes.into_iter().flatten() {
                check(&sites, bounds);
            }
        }
    }
}

#[test]
fn a_grid_gives_squares_and_cells_outside_the_box_are_empty() {
    let sites: Vec<_> = (0..25).map(|i| Point::new(f64::from(i % 5), f64::from(i / 5))).collect();
    let cells = check(&sites, Bounds::new([0.5, 0.5], [3.5, 3.5]).unwrap());
    for (site, cell) in sites.iter().zip(cells.iter()) {
        let corners: Vec<_> = cell.polygons().map(|polygon| polygon.outline().len()).collect();
        let inside = site.iter().all(|c| (1.0..=3.0).contains(c));
        assert_eq!((cell.area(), corners), if inside { (1.0, vec![4]) } else { (0.0, vec![]) });
    }
}

#[test]
fn no_sites_give_no_cells() {
    let delaunay = Delaunay::new([[0.0; 2]; 0]).unwrap();
    assert_eq!(
        Voronoi::new(&delaunay).clip(Bounds::around(None::<Point>)).unwrap().iter().len(),
        0
    );
}

#[test]
fn every_point_of_an_edge_is_nearest_to_its_two_sites() {
    let line = (0..5).map(|i| Point::new(f64::from(i), f64::from(2 * i))).collect();
    for (sites, lines) in [(samples::uniform(60, 4), 0), (line, 4)] {
        let delaunay = Delaunay::new(sites.iter().copied()).unwrap();
        let mut unbounded = [0, 0];
        for (pair, edge) in Voronoi::new(&delaunay).edges() {
            let probes = match edge {
                Edge::Segment(ends) => ends,
                Edge::Ray { start, direction } => {
                    unbounded[0] += 1;
                    [start, start + direction * 100.0]
                }
                Edge::Line { through, direction } => {
                    unbounded[1] += 1;
                    [through - direction, through + direction]
                }
            };
            for (probe, site) in probes.iter().flat_map(|p| pair.map(|site| (p, site))) {
                let nearest = sites.iter().map(|s| (probe - s).norm()).fold(f64::MAX, f64::min);
                assert!(
                    (probe - delaunay.subdivision().point(site).unwrap()).norm() - nearest < 1e-12
                );
            }
        }
        assert_eq!(unbounded, [if lines == 0 { delaunay.hull().count() } else { 0 }, lines]);
    }
}

proptest! {
    #![proptest_config(crate::seeded(1500))]

    /// With `unit` at one step of `f64`, nearly every corner is rounded.
    #[test]
    fn sites_and_box_on_a_small_grid(
        sites in prop::collection::vec([0..9u8, 0..9u8], 1..25),
        min in [0..6u8, 0..6u8],
        size in [1..9u8, 1..9u8],
        unit in prop::sample::select(vec![1.0, 0.1, f64::EPSILON, 3.0 * f64::EPSILON]),
    ) {
        let at = |p: [u8; 2]| Point::from(p.map(|c| 1.0 + f64::from(c) * unit));
        let bounds = Bounds::new(at(min), at([min[0] + size[0], min[1] + size[1]])).unwrap();
        check(&sites.into_iter().map(at).collect::<Vec<_>>(), bounds);
    }
}

crate::on_every_variant! {
    #[test]
    fn the_variant_changes_no_result() {
        for (name, sites) in samples::awkward(1) {
            let bounds = Bounds::around(sites.iter().copied());
            let delaunay = Delaunay::<V>::with_variant(sites.iter().copied()).unwrap();
            delaunay.map().validate().unwrap();
            assert!(*delaunay.map() == *Delaunay::new(sites.iter().copied()).unwrap().map(), "{name}");
            check_with::<V>(&sites, bounds);
        }
    }
}
