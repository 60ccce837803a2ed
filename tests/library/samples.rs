//! One shared set of awkward points.

use std::f64::consts::TAU;

use panework::geometry::{Point, Polygon, Shape};
use proptest::prelude::*;

pub fn uniform(count: usize, seed: u64) -> Vec<Point> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..count).map(|_| Point::new(random.f64(), random.f64())).collect()
}

/// `value` moved by a few steps of `f64`.
fn nudged(value: f64, steps: i64) -> f64 {
    if value == 0.0 { 0.0 } else { f64::from_bits(value.to_bits().wrapping_add_signed(steps)) }
}

pub fn awkward(seed: u64) -> Vec<(&'static str, Vec<Point>)> {
    let mut random = fastrand::Rng::with_seed(seed);
    let n = random.u32(3..12);
    let run = |count: u32, f: &dyn Fn(f64) -> [f64; 2]| -> Vec<Point> {
        (0..count).map(|i| f(f64::from(i)).into()).collect()
    };
    let side = f64::from(n);
    let grid = |f: &dyn Fn(f64, f64) -> [f64; 2]| run(n * n, &|i| f((i / side).floor(), i % side));
    let scattered = uniform(4 * n as usize, seed);
    let moved = |f: &dyn Fn(Point) -> Point| scattered.iter().copied().map(f).collect();
    let circle = run(9 * n, &|i| (i * TAU / (9.0 * side)).sin_cos().into());
    let mut blurred = |points: &[Point], copies: usize, reach: i64| -> Vec<Point> {
        let repeated = points.iter().flat_map(|&p| std::iter::repeat_n(p, copies));
        repeated.map(|p| p.map(|c| nudged(c, random.i64(-reach..=reach)))).collect()
    };
    vec![
        ("one point", scattered[..1].to_vec()),
        ("two points", scattered[..2].to_vec()),
        ("one point, many times", vec![scattered[0]; 9]),
        ("collinear", run(n, &|i| [i, 2.0 * i])),
        ("upright line", run(n, &|i| [0.5, i])),
        ("nearly collinear", run(5 * n, &|i| [0.1 * i, 0.3 * i])),
        ("line and a point", [run(n, &|i| [i, 0.0]), vec![Point::new(1.5, 1.0)]].concat()),
        ("parabola", run(4 * n, &|i| [i, i * i])),
        (
            "powers of ten",
            run(70, &|i| [10f64.powf(i - 35.0), 10f64.powf((i * side) % 70.0 - 35.0)]),
        ),
        ("grid, twice", grid(&|x, y| [x, y]).repeat(2)),
        ("decimal grid", grid(&|x, y| [0.1 * x, 0.1 * y])),
        ("turned grid", grid(&|x, y| [0.6 * x - 0.8 * y, 0.8 * x + 0.6 * y])),
        ("circle and centre", [circle.clone(), vec![Point::origin()]].concat()),
        ("blurred circle", blurred(&circle, 2, 2)),
        ("circle", circle),
        ("UTM offset", moved(&|p| Point::new(512_000.0 + p.x, 5_403_000.0 + p.y))),
        ("tiny", moved(&|p| p.map(|c| (c + 1.0) * 1e-40))),
        ("huge", moved(&|p| p * 1e40)),
        ("clumps of neighbouring numbers", blurred(&scattered[..5], 9, 3)),
        ("one clump", blurred(&scattered[..1], 30, 4)),
        ("blurred grid", blurred(&grid(&|x, y| [x + 1.0, y + 1.0]), 3, 1)),
        ("blurred line", blurred(&run(n, &|i| [i + 1.0, 7.0]), 4, 2)),
        ("uniform", scattered),
    ]
}

/// A point, a line, or a polygon with or without a hole, with corners on a grid of `size`.
/// Nothing keeps them from crossing, touching or repeating.
pub fn grid_shape(size: u8) -> impl Strategy<Value = Shape> {
    let chain = move || {
        prop::collection::vec([0..size, 0..size].prop_map(|p| Point::from(p.map(f64::from))), 1..5)
    };
    prop_oneof![
        3 => chain().prop_map(Shape::line),
        3 => chain().prop_map(Shape::polygon),
        1 => (chain(), chain()).prop_map(|(outline, hole)| Polygon::new(outline, vec![hole]).into()),
        2 => ([0..size, 0..size], 1..size).prop_map(|([x, y], side)| square(x.into(), y.into(), side.into())),
    ]
}

pub fn square(x: f64, y: f64, side: f64) -> Shape {
    Shape::polygon([[x, y], [x + side, y], [x + side, y + side], [x, y + side]])
}

pub fn segments(shape: &Shape) -> Vec<[Point; 2]> {
    let open = shape.lines().flat_map(|line| line.windows(2)).map(|ends| [ends[0], ends[1]]);
    let closed = shape.polygons().iter().flat_map(Polygon::rings).flat_map(crate::voronoi::sides);
    open.chain(closed).filter(|[a, b]| a != b).collect()
}

/// The same shape with every position changed.
pub fn mapped(shape: &Shape, f: impl Fn(Point) -> Point) -> Shape {
    let (all, mut result) =
        (|chain: &[Point]| chain.iter().copied().map(&f).collect::<Vec<_>>(), Shape::default());
    result.extend(shape.lines().map(|line| Shape::line(all(line))));
    result.extend(
        shape
            .polygons()
            .iter()
            .map(|p| Polygon::new(all(p.outline()), p.holes().map(all).collect()).into()),
    );
    result
}

/// By the crossing number. Not for points on a ring.
pub fn covers(shape: &Shape, p: Point) -> bool {
    shape.polygons().iter().any(|polygon| {
        let crosses = |&[a, b]: &[Point; 2]| {
            (a.y > p.y) != (b.y > p.y)
                && panework::geometry::orientation(a, b, p).is_gt() == (b.y > a.y)
        };
        polygon.rings().flat_map(crate::voronoi::sides).filter(crosses).count() % 2 == 1
    })
}
