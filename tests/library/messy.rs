//! Polygons as people have them, and plain ways to measure them.

use std::collections::BTreeSet;

use fastrand::Rng;
use panework::geometry::{Point, Polygon, Shape, Vector};
use panework::subdivision::Subdivision;
use panework::topology::Variant;

use crate::samples;

/// Runs a case for each of some seeds; `PANEWORK_SEEDS` asks for more.
pub fn for_each_seed(count: u64, mut case: impl FnMut(&mut Rng)) {
    let count = std::env::var("PANEWORK_SEEDS").map_or(count, |text| text.parse().unwrap());
    for seed in 0..count {
        println!("seed {seed}");
        case(&mut Rng::with_seed(seed));
    }
}

/// Pairs of layers that nearly meet in many places.
pub fn layers(random: &mut Rng) -> [[Vec<Shape>; 2]; 6] {
    let angle = random.f64();
    let in_utm = |shapes: Vec<Shape>| {
        let centimetres = |c: f64, origin: f64| ((origin + c / 10.0) * 100.0).round() / 100.0;
        let moved =
            |p: Point| Point::new(centimetres(p.x, 512_345.0), centimetres(p.y, 5_403_210.0));
        shapes.iter().map(|shape| samples::mapped(shape, moved)).collect()
    };
    [
        [in_tenths(random), in_tenths(random)],
        corners_on_sides(random),
        [grid(4, 1.0, angle), grid(3, 1.5, angle)],
        [grid(3, 1.0, angle), grid(3, 1.0, angle + 3e-16)],
        [in_utm(in_tenths(random)), in_utm(in_tenths(random))],
        corners_on_sides(random).map(in_utm),
    ]
}

/// Rings that may cross themselves and each other, some with a hole.
fn in_tenths(random: &mut Rng) -> Vec<Shape> {
    let ring = |random: &mut Rng| {
        let corners = 0..random.usize(3..6);
        corners.map(|_| [(); 2].map(|()| f64::from(random.u8(..9)) / 10.0).into()).collect()
    };
    let polygon = |_| {
        let holes = if random.u8(..4) == 0 { vec![ring(random)] } else { Vec::new() };
        Polygon::new(ring(random), holes).into()
    };
    (0..4).map(polygon).collect()
}

/// Triangles, each with a corner on a side of the one before, dealt to the layers in turn.
fn corners_on_sides(random: &mut Rng) -> [Vec<Shape>; 2] {
    let spot = |random: &mut Rng| Point::from([(); 2].map(|()| f64::from(random.u8(..12))));
    let (mut layers, mut corners) = ([Vec::new(), Vec::new()], [(); 3].map(|()| spot(random)));
    for turn in 0..7 {
        layers[turn % 2].push(Shape::polygon(corners));
        let on_side = corners[1] + (corners[2] - corners[1]) * f64::from(random.u8(1..10)) / 10.0;
        corners = [on_side.map(|c| (c * 10.0).round() / 10.0), spot(random), spot(random)];
    }
    layers
}

/// `count` by `count` squares, turned about a point beside them.
pub fn grid(count: u8, side: f64, angle: f64) -> Vec<Shape> {
    let (sin, cos) = angle.sin_cos();
    let turned = |p: Point| Point::new(cos * p.x - sin * p.y + 0.1, sin * p.x + cos * p.y + 0.2);
    let mut squares = Vec::new();
    for x in 0..count {
        for y in 0..count {
            let square = samples::square(side * f64::from(x), side * f64::from(y), side);
            squares.push(samples::mapped(&square, turned));
        }
    }
    squares
}

pub fn distance(point: Point, [a, b]: [Point; 2]) -> f64 {
    let along = b - a;
    let share = ((point - a).dot(&along) / along.norm_squared()).clamp(0.0, 1.0);
    (point - a - along * share).norm()
}

/// A point of the polygon that is further than `margin` from its rings, if one is found beside a side.
pub fn well_inside(polygon: &Polygon, margin: f64) -> Option<Point> {
    let shape = Shape::from(polygon.clone());
    let sides = samples::segments(&shape);
    let beside = |&[a, b]: &[Point; 2]| {
        let left = Vector::new(a.y - b.y, b.x - a.x).normalize();
        a + (b - a) * 0.43 + left * 3.0 * margin
    };
    let is_in_range = |p: &Point| panework::geometry::check_point(*p).is_ok();
    let is_clear = |p: &Point| sides.iter().all(|&side| distance(*p, side) > margin);
    sides
        .iter()
        .map(beside)
        .filter(is_in_range)
        .filter(is_clear)
        .find(|&p| samples::covers(&shape, p))
}

/// Each edge and each isolated vertex, by the bits of its ends.
pub fn edges_of<I: Variant>(plane: &Subdivision<I>) -> BTreeSet<[[u64; 2]; 2]> {
    let bits = |p: Point| [p.x, p.y].map(|c| (c + 0.0).to_bits());
    plane.map().half_edges().map(|h| plane.segment(h).map(bits)).collect()
}

pub fn shapes_of<I: Variant>(plane: &Subdivision<I>) -> Vec<Shape> {
    let edges = plane.edges().map(|edge| Shape::line(edge.segment()));
    edges.chain(plane.vertex_points().map(Shape::point)).collect()
}

/// The area of all points for which `counts` holds, by upright slabs between all corners and crossings.
/// Within a slab, the sides cut out trapezia, each of which counts wholly or not at all.
pub fn area_where(shapes: &[Shape], counts: impl Fn(Point) -> f64) -> f64 {
    // The sums are taken near the origin, where they lose little.
    let Some(base) = shapes.iter().flat_map(Shape::positions).next() else { return 0.0 };
    let sides = shapes.iter().flat_map(samples::segments).map(|ends| ends.map(|end| end - base));
    let sides: Vec<[Vector; 2]> = sides.collect();
    let mut cuts: Vec<f64> = sides.iter().flatten().map(|end| end.x).collect();
    for &[a, b] in &sides {
        for &[c, d] in &sides {
            let share = (c - a).perp(&(d - c)) / (b - a).perp(&(d - c));
            if (0.0..=1.0).contains(&share) {
                cuts.push(a.x + share * (b.x - a.x));
            }
        }
    }
    cuts.sort_by(f64::total_cmp);
    cuts.dedup();
    let mut area = 0.0;
    for slab in cuts.windows(2) {
        let x = slab[0].midpoint(slab[1]);
        let over = sides.iter().filter(|[a, b]| (a.x < x) != (b.x < x));
        let mut heights: Vec<f64> =
            over.map(|[a, b]| a.y + (b.y - a.y) * (x - a.x) / (b.x - a.x)).collect();
        heights.sort_by(f64::total_cmp);
        for gap in heights.windows(2) {
            let middle = base + Vector::new(x, gap[0].midpoint(gap[1]));
            area += counts(middle) * (slab[1] - slab[0]) * (gap[1] - gap[0]);
        }
    }
    area
}
