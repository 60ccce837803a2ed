//! Power diagrams, cells in any region, and Lloyd's relaxation.

use std::collections::HashSet;

use panework::delaunay::{Constrained, Delaunay, Regular};
use panework::geometry::{Bounds, GeometryError, Point, Polygon, Shape};
use panework::voronoi::{Cells, Region, Voronoi};
use proptest::prelude::*;

use crate::delaunay::certify;
use crate::samples::{self, square};
use crate::voronoi::{meet, sides};

/// By brute force: rings are simple, no two cells share a side, the area is the region's, and
/// every corner and every probe is in the cell of a nearest site.
fn check(sites: &[(Point, f64)], shapes: &[Shape]) -> Option<Cells> {
    let region = Region::new(shapes).ok()?;
    let regular = Regular::new(sites.iter().copied()).unwrap();
    certify(&regular, |_| true);
    let cells = Voronoi::power(&regular).clip_to(&region).unwrap();
    cells.subdivision().map().validate().unwrap();

    let bounds = Bounds::around(
        shapes.iter().flat_map(Shape::positions).chain(sites.iter().map(|site| site.0)),
    );
    let (size, reach) =
        (bounds.size().max(), bounds.min().coords.amax().max(bounds.max().coords.amax()));
    let distance = |p: Point, site: &(Point, f64)| (p - site.0).norm_squared() - site.1;
    let is_nearest = |p, site| {
        sites.iter().all(|other| distance(p, site) <= distance(p, other) + 1e-13 * size * reach)
    };
    let (mut borders, mut seen, mut area, mut pieces) =
        (HashSet::new(), HashSet::new(), 0.0, Vec::new());
    for (site, cell) in sites.iter().zip(cells.iter()).filter(|(_, cell)| seen.insert(cell.site()))
    {
        area += cell.area();
        for polygon in cell.polygons() {
            for sides in polygon.rings().map(sides) {
                for (i, &side) in sides.iter().enumerate() {
                    assert!(
                        side[0] != side[1]
                            && borders.insert(side.map(|p| [p.x.to_bits(), p.y.to_bits()]))
                    );
                    let mut others = (i + 2..sides.len()).filter(|j| (j + 1) % sides.len() != i);
                    assert!(!others.any(|j| meet(side, sides[j])), "{polygon:?} is not simple");
                    assert!(is_nearest(side[0], site), "{side:?} is not of {site:?}");
                }
            }
            pieces.push((site, Shape::from(polygon)));
        }
    }
    let mut mesh = Constrained::new(shapes).unwrap();
    mesh.keep_polygons();
    let expected: f64 =
        mesh.kept_triangles().map(|t| Polygon::new(t.into(), Vec::new()).area()).sum();
    assert!((area - expected).abs().max((cells.area() - expected).abs()) <= 1e-13 * size * reach);
    for p in samples::uniform(20, 5).into_iter().filter(|_| size > 1e-6 * reach) {
        let p = bounds.min() + bounds.size().component_mul(&p.coords);
        let holders: Vec<_> = pieces.iter().filter(|piece| samples::covers(&piece.1, p)).collect();
        assert_eq!(
            holders.len(),
            usize::from(shapes.iter().any(|shape| samples::covers(shape, p)))
        );
        assert!(holders.iter().all(|piece| is_nearest(p, piece.0)));
    }
    Some(cells)
}

proptest! {
    #![proptest_config(crate::seeded(1500))]

    #[test]
    fn sites_weights_and_polygons_on_a_small_grid(
        sites in prop::collection::vec(([0..7u8, 0..7u8], -4..9i8), 1..25),
        shapes in prop::collection::vec(samples::grid_shape(7), 1..4),
        unit in prop::sample::select(vec![1.0, 1.0, 0.1, 4.0 * f64::EPSILON]),
        (weighted, height) in (any::<bool>(), prop::sample::select(vec![1, 2, 7, 7])),
    ) {
        let place = |p: Point| p.map(|c| 1.0 + c * unit);
        let site = |([x, y], w): ([u8; 2], i8)| (place(Point::new(x.into(), (y % height).into())), f64::from(w * i8::from(weighted)) * unit * unit);
        let shapes: Vec<_> = shapes.iter().map(|shape| samples::mapped(shape, place)).collect();
        check(&sites.into_iter().map(site).collect::<Vec<_>>(), &shapes);
    }
}

#[test]
fn awkward_sites_with_weights_in_a_slanting_region_with_a_hole() {
    for (name, points) in (0..4).flat_map(samples::awkward) {
        println!("{name}");
        let bounds = Bounds::around(points.iter().copied());
        let at = |corners: &[[f64; 2]]| {
            corners
                .iter()
                .map(|&p| bounds.min() + bounds.size().component_mul(&Point::from(p).coords))
                .collect()
        };
        let region = Polygon::new(
            at(&[[0.2, 0.1], [0.9, 0.2], [0.6, 0.5], [0.8, 0.9], [0.1, 0.8]]),
            vec![at(&[[0.3, 0.3], [0.5, 0.5], [0.3, 0.6]])],
        );
        for scale in [0.0, (bounds.size().max().powi(2) / 50.0).clamp(1e-76, 1e79)] {
            let weights = samples::uniform(points.len(), 9).into_iter().map(|p| p.x * scale);
            check(
                &points.iter().copied().zip(weights).collect::<Vec<_>>(),
                &[region.clone().into()],
            );
        }
    }
}

fn lake_with_island() -> [Shape; 2] {
    let [shore, lake] =
        [square(0.0, 0.0, 10.0), square(1.0, 1.0, 3.0)].map(|shape| shape.positions().collect());
    [Polygon::new(shore, vec![lake]).into(), square(2.0, 2.0, 1.0)]
}

#[test]
fn a_hole_within_a_cell_is_a_pane_of_its_window() {
    let cells =
        check(&[(Point::new(2.0, 5.0), 0.0), (Point::new(8.0, 5.0), 0.0)], &lake_with_island())
            .unwrap();
    let (plane, west) = (cells.subdivision(), cells.get(0).unwrap());
    let mut parts: Vec<_> = west
        .windows()
        .map(|w| (plane.map().panes(w).unwrap().count(), plane.area(w).unwrap()))
        .collect();
    parts.sort_by_key(|part| part.0);
    assert_eq!(parts, [(1, 1.0), (2, 41.0)]);
    assert_eq!(
        plane.bounded_windows().filter(|&window| cells.site_of(window).is_none()).count(),
        1
    );
}

#[test]
fn a_light_site_is_hidden_and_a_bad_weight_refused() {
    let sites = [
        ([0.0, 0.0], 9.0),
        ([2.0, 0.0], 9.0),
        ([0.0, 2.0], 9.0),
        ([0.5, 0.5], 0.0),
        ([0.0, 0.0], 8.0),
        ([0.0, 0.0], 9.0),
    ];
    let regular = Regular::new(sites).unwrap();
    assert_eq!(
        regular.input_vertices().map(|v| v.is_some()).collect::<Vec<_>>(),
        [true, true, true, false, false, true]
    );
    assert!(Regular::new(sites.into_iter().take(0)).unwrap().map().is_empty());
    assert_eq!(Regular::new([([0.0, 0.0], 1e81)]).err(), Some(GeometryError::BadWeight(1e81)));
    assert_eq!(
        Region::new(&[Shape::line([[0.0, 0.0], [1.0, 1.0]])]).err(),
        Some(GeometryError::EmptyRegion)
    );
}

#[test]
fn relaxation_evens_out_the_cells_and_stays_inside() -> Result<(), GeometryError> {
    let region = Region::new(&lake_with_island())?;
    for count in [1, 40] {
        let mut sites: Vec<_> =
            samples::uniform(count, 2).into_iter().map(|p| p.map(|c| 5.0 + 2.0 * c)).collect();
        let mut largest = Vec::new();
        for _ in 0..40 {
            let cells = Voronoi::new(&Delaunay::new(sites.iter().copied())?).clip_to(&region)?;
            largest.push(cells.iter().map(|cell| cell.area()).fold(0.0, f64::max));
            cells.relax(&mut sites, &region)?;
            assert!(sites.iter().all(|&site| region.contains(site) == Ok(true)));
        }
        assert!(largest[39] < 1.7 * 92.0 / count as f64, "{largest:?}");
    }
    let [frame, hole] =
        [square(0.0, 0.0, 10.0), square(1.0, 2.0, 7.0)].map(|shape| shape.positions().collect());
    let (region, mut site) =
        (Region::new(&[Polygon::new(frame, vec![hole]).into()])?, [Point::new(0.5, 0.5)]);
    Voronoi::new(&Delaunay::new(site)?).clip_to(&region)?.relax(&mut site, &region)?;
    assert!(
        site[0].x == 8.0 || site[0].y == 2.0,
        "the centroid is in the hole, so the site stops at its edge"
    );
    Ok(())
}

#[test]
fn the_cells_follow_edits() -> Result<(), GeometryError> {
    let mut delaunay = Delaunay::new([[1.0, 1.0], [9.0, 1.0], [5.0, 9.0]])?;
    let new = delaunay.insert([3.0, 1.0])?;
    delaunay.remove(delaunay.input_vertices()[2])?;
    let cells = Voronoi::new(&delaunay).clip(Bounds::new([0.0, 0.0], [10.0, 1.0])?)?;
    assert_eq!(
        cells.iter().chain([cells.of_site(new)]).map(|cell| cell.area()).collect::<Vec<_>>(),
        [2.0, 4.0, 0.0, 4.0]
    );
    Ok(())
}

#[test]
fn on_a_lattice_a_site_is_hidden_exactly_if_its_cell_has_no_area() {
    for seed in 0..40 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (width, heaviest) = (random.u8(1..7), random.u8(1..9));
        let mut site = |at: u8| {
            (Point::from([at % width, at / width].map(f64::from)), f64::from(random.u8(..heaviest)))
        };
        let sites = Vec::from_iter((0..36).map(&mut site));
        // The box has every vertex of the diagram.
        let cells = check(&sites, &[square(-1e3, -1e3, 2e3)]).unwrap();
        let regular = Regular::new(sites).unwrap();
        for (vertex, cell) in regular.input_vertices().zip(cells.iter()) {
            assert_eq!(vertex.is_some(), cell.area() > 0.0, "seed {seed}");
        }
    }
}
