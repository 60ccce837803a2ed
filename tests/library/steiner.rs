use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use panework::geometry::Point;
use panework::steiner::{Role, Solver, Tree, hanan_grid, spanning_tree};
use proptest::prelude::*;

use crate::samples;

pub fn distance(a: Point, b: Point) -> f64 {
    (a - b).abs().sum()
}

/// Dreyfus and Wagner's programme over subsets, on the Hanan grid.
fn optimum(pins: &[Point]) -> f64 {
    let grid: Vec<Point> =
        pins.iter().flat_map(|a| pins.iter().map(|b| Point::new(a.x, b.y))).collect();
    let Some((_, others)) = pins.split_first() else { return 0.0 };
    let mut best = vec![vec![0.0; grid.len()]];
    for set in 1..1usize << others.len() {
        let parts = || (1..set).filter(|part| part & set == *part);
        let joined = |v: usize| match set.is_power_of_two() {
            true => distance(grid[v], others[set.ilog2() as usize]),
            false => {
                parts().map(|part| best[part][v] + best[set ^ part][v]).fold(f64::MAX, f64::min)
            }
        };
        let joined: Vec<f64> = (0..grid.len()).map(joined).collect();
        let reach = |&p: &Point| {
            grid.iter()
                .zip(&joined)
                .map(|(&q, length)| distance(p, q) + length)
                .fold(f64::MAX, f64::min)
        };
        best.push(grid.iter().map(reach).collect());
    }
    best[best.len() - 1][0]
}

/// Prim's algorithm on all pairs.
fn spanning_length(pins: &[Point]) -> f64 {
    let (mut rest, mut length) =
        (pins.iter().map(|&pin| (distance(pin, pins[0]), pin)).collect::<Vec<_>>(), 0.0);
    while let Some(nearest) = (0..rest.len()).min_by(|&a, &b| rest[a].0.total_cmp(&rest[b].0)) {
        let (step, pin) = rest.swap_remove(nearest);
        length += step;
        for other in &mut rest {
            other.0 = other.0.min(distance(pin, other.1));
        }
    }
    length
}

pub fn close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-9 * a.max(b)
}

/// A plane tree of proper wires through all pins, with its vertices rightly named.
pub fn check_drawing(pins: &[Point], solver: Solver<'_>) -> Tree {
    let tree = solver.solve(pins.iter().copied()).unwrap();
    let (plane, map) = (tree.subdivision(), tree.subdivision().map());
    map.validate().unwrap();
    assert_eq!(
        (map.all_panes().count(), map.edges().count()),
        (pins.len().min(1), map.vertex_count().saturating_sub(1))
    );
    let mut terminals = Vec::new();
    for vertex in map.vertices() {
        let around = map
            .vertex_half_edge(vertex)
            .unwrap()
            .origin()
            .map(|h| plane.segment(h))
            .map(|[a, b]| b - a);
        let ways: Vec<_> = around.collect();
        let angles: Vec<_> = ways.iter().map(|way| way.y.atan2(way.x)).collect();
        assert!(
            (0..ways.len()).filter(|&i| angles[i] >= angles[(i + 1) % ways.len()]).count() == 1,
            "out of order"
        );
        match tree.role(vertex).unwrap() {
            Role::Terminal => terminals.push(plane.point(vertex).unwrap()),
            Role::Corner => assert!(ways.len() == 2 && ways[0].dot(&ways[1]) == 0.0),
            Role::SteinerPoint => assert!(ways.len() > 2),
        }
    }
    assert!(
        pins.iter().all(|pin| terminals.contains(pin))
            && terminals.iter().all(|pin| pins.contains(pin))
    );
    let wires: Vec<_> = tree.segments().map(|[a, b]| [a.inf(&b), a.sup(&b)]).collect();
    for (i, &[a, b]) in wires.iter().enumerate() {
        assert!((a.x == b.x) != (a.y == b.y));
        for &[c, d] in &wires[..i] {
            let (low, high) = (a.sup(&c), b.inf(&d));
            assert!(
                low.x > high.x
                    || low.y > high.y
                    || (low == high && [a, b].contains(&low) && [c, d].contains(&low))
            );
        }
    }
    assert!(close(tree.length(), wires.iter().map(|&[a, b]| distance(a, b)).sum()));
    assert!(close(tree.spanning_length(), spanning_length(pins)));
    assert!(tree.lower_bound() <= tree.length());
    tree
}

fn check(pins: &[Point], solver: Solver<'_>) -> Tree {
    let tree = check_drawing(pins, solver);
    assert!(tree.length() <= tree.spanning_length() * (1.0 + 1e-12));
    tree
}

proptest! {
    #![proptest_config(crate::seeded(600))]

    #[test]
    fn small_nets_agree_with_dreyfus_wagner(
        pins in prop::collection::vec([any::<u16>(), any::<u16>()], 0..10),
        grid in prop::sample::select(vec![3, 5, 8, 20, 60_000]),
        unit in prop::sample::select(vec![1.0, 0.1]),
    ) {
        let pins: Vec<Point> = pins.iter().map(|pin| pin.map(|c| f64::from(c % grid) * unit).into()).collect();
        let tree = check(&pins, Solver::new().with_exact(true));
        prop_assert!(tree.is_optimal() && close(tree.length(), optimum(&pins)), "{} {}", tree.length(), optimum(&pins));
        prop_assert!(close(check(&pins, Solver::new()).length(), tree.length()));
        prop_assert!(close(check(&pins, Solver::new().with_tables(false)).length(), tree.length()));
    }
}

/// Turned or mirrored, a net has other combs, blocks and rows, and the same optimum.
#[test]
fn the_proved_length_does_not_depend_on_the_direction() {
    for (seed, grid) in (0..24).zip([12.0, 30.0, 1e6].into_iter().cycle()) {
        let pins: Vec<_> =
            samples::uniform(60, seed).iter().map(|p| p.map(|c| (c * grid).floor())).collect();
        let turns: [fn(&Point) -> Point; 3] =
            [|p| *p, |p| Point::new(-p.x, -p.y), |p| Point::new(p.y, -p.x)];
        let trees = turns.map(|turn| {
            check(&pins.iter().map(turn).collect::<Vec<_>>(), Solver::new().with_exact(true))
        });
        assert!(
            trees.iter().all(|tree| tree.is_optimal() && tree.length() == trees[0].length()),
            "seed {seed}"
        );
    }
}

#[test]
fn awkward_nets_give_proper_trees() {
    for (name, pins) in samples::awkward(3) {
        println!("{name}");
        check(&pins, Solver::new());
    }
}

#[test]
fn a_large_net_is_near_its_optimum_on_any_number_of_threads() {
    for grid in [40.0, 1e6] {
        let pins: Vec<_> =
            samples::uniform(420, 1).iter().map(|p| p.map(|c| (c * grid).floor())).collect();
        let [one, three] = [1, 3].map(|threads| {
            rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap()
                .install(|| check(&pins, Solver::new()))
        });
        assert!(one.segments().eq(three.segments()));
        let exact = check(&pins, Solver::new().with_exact(true));
        assert!(exact.is_optimal() && (1.0..1.002).contains(&(one.length() / exact.length())));
    }
}

#[test]
fn a_stopped_solver_returns_a_tree_and_a_true_bound() {
    let pins = samples::uniform(200, 2);
    let best = check(&pins, Solver::new().with_exact(true)).length();
    let (flag, reports) = (AtomicBool::new(false), Mutex::new(Vec::new()));
    let stop_when_close = |progress: panework::steiner::Progress| {
        reports.lock().unwrap().push(progress);
        flag.fetch_or(progress.lower_bound > 0.9 * best, Ordering::Relaxed);
    };
    let cancelled = check(
        &pins,
        Solver::new().with_exact(true).with_cancel_flag(&flag).with_progress(&stop_when_close),
    );
    let timed_out = check(&pins, Solver::new().with_exact(true).with_time_limit(Duration::ZERO));
    assert!(cancelled.lower_bound() > 0.9 * best);
    for tree in [cancelled, timed_out] {
        assert!(!tree.is_optimal() && tree.lower_bound() < best && best <= tree.length());
    }
    assert!(
        reports
            .lock()
            .unwrap()
            .iter()
            .all(|progress| progress.lower_bound <= best && best <= progress.length + 1e-9)
    );
}

#[test]
fn the_spanning_tree_and_the_hanan_grid() {
    for grid in [25.0, 1e9] {
        let pins: Vec<_> =
            samples::uniform(700, 3).iter().map(|p| p.map(|c| (c * grid).floor())).collect();
        let length: f64 =
            spanning_tree(pins.iter().copied()).unwrap().iter().map(|&[a, b]| distance(a, b)).sum();
        assert_eq!(length, spanning_length(&pins));
    }
    let grid = hanan_grid([[0.0, 0.0], [1.0, 5.0], [3.0, 2.0], [3.0, 5.0]]).unwrap();
    assert_eq!(
        (grid.map().vertex_count(), grid.map().edges().count(), grid.map().window_count()),
        (9, 12, 5)
    );
}

#[test]
fn facing_rows_and_diagonals_are_solved_piece_by_piece() {
    let row =
        |i: u32, side: f64| Point::new(100.0 * f64::from(i) + 50.0 * side, 140.0 * 1501.0 * side);
    let diagonal =
        |i: u32, side: f64| Point::new(2500.0 * side + f64::from(i), 2500.0 * side - f64::from(i));
    let rows = Vec::from_iter((0..1501).flat_map(|i| [row(i, 0.0), row(i, 1.0)]));
    let diagonals = Vec::from_iter((0..500).flat_map(|i| [diagonal(i, 0.0), diagonal(i, 1.0)]));
    assert_eq!(Solver::new().solve(rows).unwrap().length(), 510_140.0);
    assert!(Solver::new().solve(diagonals).unwrap().length() < 6996.0);
}

#[test]
fn lattices_are_proved_by_default() {
    let slanting = (0..49).map(|i| [3 * (i / 7) - i % 7, i / 7 + 3 * (i % 7)]);
    let staggered = (0..64).map(|i| [4560 * (i / 8) + 2280 * (i % 2), 2800 * (i % 8)]);
    for (pins, optimum) in
        [(Vec::from_iter(slanting), 152.0), (Vec::from_iter(staggered), 215_120.0)]
    {
        let pins = Vec::from_iter(pins.into_iter().map(|pin: [i32; 2]| pin.map(f64::from).into()));
        let tree = check(&pins, Solver::new());
        assert_eq!((tree.length(), tree.is_optimal()), (optimum, true));
    }
}

#[test]
fn clustered_pins_are_proved_alike_in_two_directions() {
    let centres = samples::uniform(5, 2);
    let offsets = samples::uniform(300, 3).into_iter().enumerate();
    let pins = Vec::from_iter(offsets.map(|(i, offset)| centres[i % 5] + 0.04 * offset.coords));
    let turned = Vec::from_iter(pins.iter().map(|pin| Point::new(-pin.y, pin.x)));
    let [first, second] = [pins, turned].map(|pins| check(&pins, Solver::new().with_exact(true)));
    assert!(first.is_optimal() && second.is_optimal());
    assert!((first.length() / second.length() - 1.0).abs() < 1e-9);
}

#[test]
fn the_close_bound_is_true_and_close() {
    let pins = samples::uniform(420, 1);
    let best = Solver::new().with_exact(true).solve(&pins).unwrap().length();
    for fast in [false, true] {
        let tree = Solver::new().with_fast(fast).with_close_bound(true).branches(&pins).unwrap();
        assert!((0.97 * best..=best).contains(&tree.lower_bound()));
    }
}
