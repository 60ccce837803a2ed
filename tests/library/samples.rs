//! One shared set of awkward points.

use std::f64::consts::TAU;

use panework::geometry::Point;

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
