//! Cells on the sphere, on the torus and in other metrics, against brute force.

mod metric;
mod sphere;
mod torus;

use std::collections::BTreeSet;

use fastrand::Rng;
use panework::delaunay::Delaunay;
use panework::geometry::{Bounds, Point, Polygon, Shape, Vector};
use panework::topology::{Map, VertexId};
use panework::voronoi::{Cells, Voronoi};

fn somewhere_in(bounds: Bounds, random: &mut Rng) -> Point {
    bounds.min() + bounds.size().map(|side| side * random.f64())
}

/// The site whose cell holds a point, unless that is on a border.
fn owner(cells: &Cells, point: Point) -> Option<VertexId> {
    cells.site_of(cells.subdivision().locate(point).ok()?.window()?)
}

/// The cells are a valid subdivision, their polygons cover `area` of the plane, and neighbours know each other.
fn check_tiling(cells: &Cells, area: f64) {
    cells.subdivision().validate().unwrap();
    let polygons = Vec::from_iter(cells.all().flat_map(|cell| cell.polygons()));
    let covered: f64 = polygons.iter().map(Polygon::area).sum();
    assert!((covered - area).abs() <= 1e-9 * area, "{covered} is not {area}");
    let total: f64 = cells.all().map(|cell| cell.area()).sum();
    assert!((total - cells.area()).abs() <= 1e-9 * total, "{total} is not {}", cells.area());

    let mut pairs = BTreeSet::new();
    for cell in cells.all() {
        for border in cell.borders() {
            assert!(border.lines().all(|line| line.windows(2).all(|ends| ends[0] != ends[1])));
            pairs.insert((cell.site(), border.neighbour(), border.offset()));
        }
    }
    assert!(pairs.iter().all(|&(a, b, [i, j])| pairs.contains(&(b, a, [-i, -j]))));
}

/// No site is nearer to a probe than its owner, by more than `slack`.
fn check_nearest(
    cells: &Cells,
    sites: &[Point],
    probes: impl Iterator<Item = Point>,
    distance: impl Fn(Point, Point) -> f64,
    slack: f64,
) {
    for probe in probes {
        let Some(site) = owner(cells, probe) else { continue };
        let row = cells.iter().position(|cell| cell.site() == site).unwrap();
        let least = sites.iter().map(|&it| distance(probe, it)).fold(f64::INFINITY, f64::min);
        let excess = distance(probe, sites[row]) - least;
        assert!(excess <= slack, "{probe} is {excess} too far from {}", sites[row]);
    }
}

fn genus(map: &Map) -> usize {
    map.validate().unwrap();
    (2 + map.edges().count() - map.vertex_count() - map.window_count()) / 2
}

/// A concave region with a hole, within a box, and its area.
fn island(bounds: Bounds) -> (Shape, f64) {
    let ring = |shares: &[[f64; 2]]| {
        shares
            .iter()
            .map(|&it| bounds.min() + bounds.size().component_mul(&Vector::from(it)))
            .collect()
    };
    let outline = ring(&[[0.1, 0.1], [0.9, 0.1], [0.5, 0.5], [0.9, 0.9], [0.1, 0.8]]);
    let polygon = Polygon::new(outline, vec![ring(&[[0.2, 0.3], [0.4, 0.5], [0.2, 0.6]])]);
    let area = polygon.area();
    (polygon.into(), area)
}

#[test]
fn cells_of_a_grid_in_the_plane_have_four_neighbours() {
    let grid = (0..9).map(|i| [f64::from(i % 3) / 10.0, f64::from(i / 3) / 10.0]);
    let bounds = Bounds::new([-1.0, -1.0], [1.0, 1.0]).unwrap();
    let cells = Voronoi::new(&Delaunay::new(grid).unwrap()).clip(bounds).unwrap();
    check_tiling(&cells, 4.0);
    assert!(cells.iter().map(|cell| cell.borders().len()).eq([2, 3, 2, 3, 4, 3, 2, 3, 2]));
    let corner = cells.get(0).unwrap().borders();
    let right = corner.iter().find(|it| it.neighbour() == cells.get(1).unwrap().site()).unwrap();
    assert!(right.lines().eq([&[Point::new(0.05, -1.0), Point::new(0.05, 0.05)]]));
}
