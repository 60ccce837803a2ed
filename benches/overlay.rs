//! Overlays against shapely and i_overlay, and their growth. All are timed from polygons to polygons.

mod common;
#[path = "common/python.rs"]
mod python;

use common::{medians, seconds};
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::single::SingleFloatOverlay;
use panework::delaunay::Delaunay;
use panework::geometry::{Bounds, Point, Shape};
use panework::overlay::{Keep, Overlay, Regions};
use panework::voronoi::Voronoi;

const CELLS: usize = 30_000;
const ROUNDS: usize = 5;

/// The Voronoi cells of uniform points in the unit square.
fn cells(count: usize, seed: u64) -> Vec<Shape> {
    let mut random = fastrand::Rng::with_seed(seed);
    let sites = Delaunay::new((0..count).map(|_| [random.f64(), random.f64()])).unwrap();
    let cells = Voronoi::new(&sites).clip(Bounds::new([0.0, 0.0], [1.0, 1.0]).unwrap()).unwrap();
    cells.iter().flat_map(|cell| cell.polygons()).map(Shape::from).collect()
}

/// The same cells with a corner in the middle of each side, as nearly as `f64` has it, so that every
/// border is there in two versions.
fn resurveyed(cells: &[Shape]) -> Vec<Shape> {
    let halved = |corners: &[Point]| {
        let sides = corners.iter().zip(corners.iter().cycle().skip(1));
        Shape::polygon(
            sides.flat_map(|(&a, &b)| [a, a.coords.zip_map(&b.coords, f64::midpoint).into()]),
        )
    };
    cells.iter().map(|cell| halved(cell.polygons()[0].outline())).collect()
}

fn contours(shapes: &[Shape]) -> Vec<Vec<[f64; 2]>> {
    shapes.iter().map(|shape| shape.positions().map(Into::into).collect()).collect()
}

fn intersection(overlay: Overlay<'_>, [a, b]: [&[Shape]; 2]) -> Regions<[Option<usize>; 2]> {
    overlay.combine(a, b, Keep::Intersection).unwrap()
}

/// The seconds that `peer.py` takes for a task, after a check of its area; NaN without shapely.
fn shapely(task: &str, layers: [&[Shape]; 2], area: f64) -> f64 {
    let input = serde_json::json!(layers.map(contours));
    let Some([time, found]) = python::run(&["peer.py", task], &input) else {
        return f64::NAN;
    };
    assert!((found - area).abs() < 1e-9);
    time
}

fn union(name: &str, layers: [&[Shape]; 2]) {
    let (all, [a, b]) = (layers.concat(), layers.map(contours));
    let ours = || Overlay::new().dissolve(&all, |_| ()).unwrap();
    let area = ours().area();
    let [ours, integer, geos] = medians(
        ROUNDS,
        [
            &|| seconds(ours),
            &|| seconds(|| a.overlay(&b, OverlayRule::Union, FillRule::NonZero)),
            &|| shapely("union", layers, area),
        ],
    );
    println!("| union of {name} | {ours:.3} | {geos:.3} | {integer:.3} |");
}

fn main() {
    rayon::ThreadPoolBuilder::new().num_threads(1).build_global().unwrap();
    let (a, b) = (cells(CELLS, 1), cells(CELLS, 2));
    println!("Seconds on one thread\n\n| | Panework | shapely | i_overlay |\n|---|---|---|---|");
    for (name, b) in [("two layers", &b), ("a layer and a second version of it", &resurveyed(&a))] {
        let ours = || seconds(|| intersection(Overlay::new(), [&a, b]));
        let [ours, geos] = medians(ROUNDS, [&ours, &|| shapely("intersection", [&a, b], 1.0)]);
        println!("| intersection of {name} | {ours:.3} | {geos:.3} | |");
    }
    union("all cells", [&a, &b]);
    let third = |cells: &[Shape]| cells.iter().step_by(3).cloned().collect::<Vec<_>>();
    union("every third cell", [&third(&a), &third(&b)]);

    println!("\n| Intersection | 300k cells each | 30k cells each | growth |\n|---|---|---|---|");
    let (large_a, large_b) = (cells(10 * CELLS, 1), cells(10 * CELLS, 2));
    for (name, share) in [("exact", 0.0), ("snapped to a hundredth of a cell", 0.01)] {
        let time = |layers: [&[Shape]; 2]| {
            let overlay =
                Overlay::new().with_snap(share / (layers[0].len() as f64).sqrt()).unwrap();
            seconds(|| intersection(overlay, layers))
        };
        let [large, small] = medians(3, [&|| time([&large_a, &large_b]), &|| time([&a, &b])]);
        println!("| {name} | {large:.3} | {small:.3} | {:.1} |", large / small);
    }
}
