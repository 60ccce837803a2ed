//! Cells of a live triangulation.

use std::collections::BTreeMap;

use panework::delaunay::{Delaunay, Regular};
use panework::geometry::{Bounds, GeometryError, Point, Polygon, orientation};
use panework::voronoi::{Cell, Region, Voronoi};

use crate::editing::{Bits, Lattice, bits, for_each_case, one_of, sorted};
use crate::samples::{self, square};
use crate::voronoi::sides;

/// The corners at which a ring turns. The whole diagram has others, where cells outside touch the box.
fn turns(polygon: &Polygon) -> Vec<Bits> {
    let (ring, n) = (polygon.outline(), polygon.outline().len());
    let turning =
        (0..n).filter(|&i| orientation(ring[(i + n - 1) % n], ring[i], ring[(i + 1) % n]).is_ne());
    sorted(turning.map(|i| bits(ring[i])))
}

fn compare(voronoi: Voronoi<'_>, bounds: Bounds, is_exact: bool) {
    let rim =
        1e-14 * bounds.size().sum() * bounds.min().coords.amax().max(bounds.max().coords.amax());
    for cell in voronoi.clip(bounds).unwrap().all() {
        let alone = voronoi.cell(cell.site(), bounds).unwrap();
        assert!((alone.as_ref().map_or(0.0, Polygon::area) - cell.area()).abs() <= rim);
        if is_exact {
            assert_eq!(alone.as_ref().map(turns), cell.polygons().next().as_ref().map(turns));
        }
    }
}

#[test]
fn a_cell_by_itself_is_that_of_the_whole_diagram() -> Result<(), GeometryError> {
    for (name, sites) in (0..6).flat_map(samples::awkward) {
        println!("{name}");
        let (delaunay, around) = (Delaunay::new(&sites)?, Bounds::around(&sites));
        let (a, b) = (sites[0], sites[sites.len() / 2]);
        let is_exact =
            ["uniform", "collinear", "upright line", "grid, twice", "parabola", "one point"]
                .contains(&name);
        for bounds in [Ok(around), Bounds::new(a.inf(&b), a.sup(&b)), Bounds::new(b, around.max())]
            .into_iter()
            .flatten()
        {
            compare(Voronoi::new(&delaunay), bounds, is_exact);
        }
    }
    let weighted = samples::uniform(80, 1).into_iter().zip(samples::uniform(80, 2));
    let regular = Regular::new(weighted.map(|(site, weight)| (site, weight.x / 20.0)))?;
    compare(Voronoi::power(&regular), Bounds::new([0.1, -1.0], [0.9, 0.8])?, true);
    Ok(())
}

#[test]
fn cells_that_are_kept_up_by_the_reports_stay_right() {
    for_each_case(6, |lattice, random| {
        let bounds = Bounds::around(Lattice::points(lattice, 30, random));
        let (mut delaunay, mut kept) = (<Delaunay>::default(), BTreeMap::new());
        delaunay.checkpoint();
        for _ in 0..60 {
            match (random.u8(..6), one_of(delaunay.map().vertices(), random)) {
                (0, Some(site)) => drop(delaunay.remove(site).unwrap()),
                (1, Some(site)) => drop(delaunay.move_vertex(site, lattice.point(random))),
                (2, _) => drop(delaunay.undo()),
                _ => drop(delaunay.insert(lattice.point(random)).unwrap()),
            }
            let voronoi = Voronoi::new(&delaunay);
            let cell = |site| (site, voronoi.cell(site, bounds).unwrap());
            for site in delaunay.changes().vertices().removed() {
                kept.remove(site);
            }
            kept.extend(voronoi.changed_sites().into_iter().map(cell));
            assert_eq!(kept, delaunay.map().vertices().map(cell).collect());
        }
    });
}

#[test]
fn all_cells_tile_the_box_after_edits() -> Result<(), GeometryError> {
    let mut delaunay = Delaunay::new([[1.0, 1.0], [3.0, 1.0], [1.0, 1.0], [7.0, 1.0]])?;
    let [first, second, _, last] = delaunay.input_vertices().try_into().unwrap();
    let inserted = delaunay.insert([5.0, 1.0])?;
    delaunay.remove(second)?;
    let voronoi = Voronoi::new(&delaunay);
    let cells = voronoi.clip(Bounds::new([0.0, 0.0], [8.0, 1.0])?)?;
    assert!(cells.all().map(|cell| (cell.site(), cell.area())).eq([
        (first, 3.0),
        (last, 2.0),
        (inserted, 3.0)
    ]));
    assert_eq!(sorted(voronoi.neighbours(inserted)?), [first, last]);
    assert!(
        voronoi.neighbours(second).is_err()
            && voronoi.cell(second, Bounds::around([[0.0; 2]])).is_err()
    );
    Ok(())
}

#[test]
fn a_small_region_gets_the_cells_that_it_would_get_in_a_large_one() -> Result<(), GeometryError> {
    let grid = (0..4900).map(|i| Point::new(f64::from(i % 70) / 64.0, f64::from(i / 70) / 64.0));
    for sites in [samples::uniform(5000, 3), grid.collect()] {
        let weights = samples::uniform(5000, 4).into_iter().map(|p| p.x * 1e-4);
        let (delaunay, regular) =
            (Delaunay::new(&sites)?, Regular::new(sites.iter().copied().zip(weights))?);
        for voronoi in [Voronoi::new(&delaunay), Voronoi::power(&regular)] {
            for [x, y] in [[0.5, 0.25], [0.1171875, 0.9921875], [-3.0, 0.5]] {
                let small = square(x, y, 0.03125);
                // A second part, far away, makes the region's box hold all sites.
                let large =
                    Region::new(&[small.clone(), square(-9.0, -9.0, 1.0), square(9.0, 9.0, 1.0)])?;
                let near = |polygon: &Polygon| polygon.outline()[0].coords.amax() < 7.0;
                let shapes = |cell: Cell<'_>| {
                    Vec::from_iter(cell.polygons().filter(near).map(|it| turns(&it)))
                };
                let (local, whole) =
                    (voronoi.clip_to(&Region::new(&[small])?)?, voronoi.clip_to(&large)?);
                local.subdivision().validate()?;
                assert!(local.all().map(shapes).eq(whole.all().map(shapes)));
            }
        }
    }
    Ok(())
}

#[test]
fn a_centroid_is_in_its_cell_at_any_scale() -> Result<(), GeometryError> {
    for (name, sites) in (0..6).flat_map(samples::awkward) {
        let around = Bounds::around(&sites);
        let margin = around.size().max() * 1e15;
        let vast = Bounds::new(around.min().map(|c| c - margin), around.max().map(|c| c + margin));
        for bounds in [Ok(around), vast].into_iter().flatten() {
            for cell in Voronoi::new(&Delaunay::new(&sites)?).clip(bounds)?.all() {
                let (Some(polygon), Some(centre)) = (cell.polygons().next(), cell.centroid())
                else {
                    continue;
                };
                let is_on_border = sides(polygon.outline())
                    .into_iter()
                    .any(|side| crate::voronoi::meet(side, [centre; 2]));
                assert!(
                    is_on_border || samples::covers(&polygon.clone().into(), centre),
                    "{name}: {centre} {polygon:?}"
                );
            }
        }
    }
    Ok(())
}
