//! Putting drawings on a sheet: upright, at one scale, and side by side.

use std::f64::consts::FRAC_PI_2;

use nalgebra::Rotation2;

use crate::geometry::{Bounds, Point, Vector, ring};

/// Coordinates are multiples of this, 2⁻³⁰. So those of a grid come out whole, and a drawing can be
/// shifted by millions without rounding.
const GRAIN: f64 = 1.0 / (1 << 30) as f64;

/// Between components, where vertices are about 1 apart. It has room for a loop from either side.
const GAP: f64 = 1.5;

/// The width over the height that a sheet of many components aims at.
const ASPECT: f64 = 1.4;

/// Edges look like a grid if the mean of their directions, taken four times, is this long.
const GRID_LIKE: f64 = 0.6;

/// So many of the longest sides of the hull are tried as the base.
const BASES: usize = 32;

fn size(points: impl IntoIterator<Item = Point>) -> Vector {
    let [min, max] = Bounds::extremes(points).unwrap_or_default();
    max - min
}

/// The directions that might be made level.
fn bases(points: &[Point], edges: &[[usize; 2]], hull: &[Point]) -> Vec<f64> {
    let heading = |way: Vector| way.y.atan2(way.x);
    let mut fourfold = Vector::zeros();
    for &[a, b] in edges {
        let (sin, cos) = (4.0 * heading(points[b] - points[a])).sin_cos();
        fourfold += Vector::new(cos, sin);
    }
    if fourfold.norm() > GRID_LIKE * edges.len() as f64 {
        let level = heading(fourfold) / 4.0;
        return vec![level, level + FRAC_PI_2];
    }
    let mut sides: Vec<Vector> = ring::sides(hull).map(|(from, to)| to - from).collect();
    sides.sort_by(|a, b| b.norm().total_cmp(&a.norm()));
    sides.into_iter().take(BASES).map(heading).collect()
}

/// The drawing turned so that it is low, or that its edges are level and upright; with `unit` as
/// its 1, and its box starting at the origin. That rounds its points.
pub fn upright(points: &[Point], edges: &[[usize; 2]], unit: f64) -> Vec<Point> {
    let hull = ring::convex_hull(points.to_vec());
    let height = |turn: &Rotation2<f64>| size(hull.iter().map(|corner| turn * corner)).y;
    let turns = bases(points, edges, &hull).into_iter().map(|base| Rotation2::new(-base));
    let turn = turns.min_by(|a, b| height(a).total_cmp(&height(b))).unwrap_or_default();
    let turned: Vec<Point> = points.iter().map(|point| turn * point).collect();
    let [min, _] = Bounds::extremes(turned.iter().copied()).unwrap_or_default();
    let on_grain = |c: f64| (c / unit / GRAIN).round() * GRAIN;
    turned.into_iter().map(|point| (point - min).map(on_grain).into()).collect()
}

/// Shifts the drawings into rows, the tallest first, from the top down.
pub fn pack(drawings: &mut [Vec<Point>]) {
    // Heights that differ only by rounding count as one, so like components keep their order.
    let room =
        |points: &Vec<Point>| size(points.iter().copied()).map(|c| (c * 8.0).round() / 8.0 + GAP);
    let rooms: Vec<Vector> = drawings.iter().map(room).collect();
    let area: f64 = rooms.iter().map(Vector::product).sum();
    let width = rooms.iter().map(|room| room.x).fold((area * ASPECT).sqrt(), f64::max);
    let mut order: Vec<usize> = (0..drawings.len()).collect();
    order.sort_by(|&a, &b| rooms[b].y.total_cmp(&rooms[a].y));

    let (mut left, mut top, mut bottom) = (0.0, 0.0, 0.0_f64);
    for number in order {
        // A row may run over by half a component, or two large ones would never share one.
        if left + rooms[number].x / 2.0 > width {
            left = 0.0;
            top = bottom;
        }
        let [min, max] = Bounds::extremes(drawings[number].iter().copied()).unwrap_or_default();
        let shift = Vector::new(left - min.x, top - max.y);
        for point in &mut drawings[number] {
            *point += shift;
        }
        left += rooms[number].x;
        bottom = bottom.min(top - rooms[number].y);
    }
}
