//! Rooted trees, bounded paths and obstacles.

use fastrand::Rng;
use panework::geometry::{GeometryError, Point, Polygon, Shape};
use panework::steiner::{Branches, Obstacles, Solver, Tree};

use crate::messy::for_each_seed;
use crate::steiner::{check_drawing, close, distance};

/// Whole numbers below `side`, times `unit`, so that many are equal or in line.
fn scattered(count: usize, side: u32, unit: f64, random: &mut Rng) -> Vec<Point> {
    let mut coordinate = || f64::from(random.u32(..side)) * unit;
    (0..count).map(|_| Point::new(coordinate(), coordinate())).collect()
}

/// The pins come first, all nodes lead to the first, and the lengths are those of the wires.
fn check_branches(pins: &[Point], tree: &Branches) {
    let nodes = tree.nodes();
    assert!(nodes[..tree.pin_count()].iter().map(|node| node.point()).eq(pins.iter().copied()));
    let wire = |node: usize| distance(nodes[node].point(), nodes[nodes[node].parent()].point());
    assert!(close((0..nodes.len()).map(wire).sum(), tree.length()));
    for start in 0..nodes.len() {
        let path = Vec::from_iter(
            std::iter::successors(Some(start), |&it| Some(nodes[it].parent())).take(nodes.len()),
        );
        assert_eq!(path.last(), Some(&0));
        if start < pins.len() {
            assert!(close(path.into_iter().map(wire).sum(), tree.path_lengths()[start]));
        } else {
            assert!(nodes.iter().any(|node| node.parent() == start));
        }
    }
}

#[test]
fn the_tables_agree_with_the_general_solver() {
    for_each_seed(1500, |random| {
        let (side, unit) = ([3, 6, 1000][random.usize(..3)], [1.0, 0.1][random.usize(..2)]);
        let pins = scattered(random.usize(..10), side, unit, random);
        let [quick, general] =
            [true, false].map(|tables| Solver::new().with_tables(tables).branches(&pins).unwrap());
        check_branches(&pins, &quick);
        check_branches(&pins, &general);
        assert!(quick.is_optimal() && close(quick.length(), general.length()), "{pins:?}");
    });
}

#[test]
fn fast_trees_are_proper_and_nearly_shortest() {
    let mut excesses = Vec::new();
    for_each_seed(12, |random| {
        let (count, side) =
            ([10, 15, 40, 400][random.usize(..4)], [6, 30, 100_000][random.usize(..3)]);
        let (pins, solver) = (scattered(count, side, 0.1, random), Solver::new().with_fast(true));
        let (tree, best) = (solver.branches(&pins).unwrap(), Solver::new().solve(&pins).unwrap());
        check_branches(&pins, &tree);
        assert!(tree.lower_bound() <= best.length() + 1e-9);
        assert!(tree.length() <= best.spanning_length() + 1e-9);
        excesses.push(tree.length() / best.length() - 1.0);
        assert!(check_drawing(&pins, solver).length() <= tree.length() + 1e-9);
        assert_eq!(solver.branches_of_all(&[pins])[0], Ok(tree));
    });
    assert!(excesses.iter().sum::<f64>() < 0.012 * excesses.len() as f64, "{excesses:?}");
}

#[test]
fn no_path_is_longer_than_the_stretch_allows() {
    for_each_seed(100, |random| {
        let (count, side) =
            ([3, 8, 20, 150][random.usize(..4)], [4, 12, 100_000][random.usize(..3)]);
        let (pins, stretch) =
            (scattered(count, side, 0.1, random), [1.0, 1.05, 1.3, 2.0][random.usize(..4)]);
        let solver = Solver::new().with_fast(count > 20).with_stretch(stretch);
        let shortest = Solver::new().with_fast(count > 20).solve(&pins).unwrap().length();
        for tree in [solver.branches(&pins).unwrap(), check_drawing(&pins, solver).branches()] {
            check_branches(&pins, &tree);
            for (&pin, path) in pins.iter().zip(tree.path_lengths()) {
                assert!(path <= stretch * distance(pin, pins[0]) + 1e-9, "{stretch} {pins:?}");
            }
            assert!(tree.length() <= 1.6 * shortest, "{stretch} {pins:?}");
        }
    });
    assert_eq!(
        Solver::new().with_stretch(0.9).branches([[0.0, 0.0]]),
        Err(GeometryError::BadStretch)
    );
}

const SIDE: usize = 13;

/// Obstacles on a grid, each with the squares that it covers.
struct Field {
    unit: f64,
    shapes: Vec<Shape>,
    covers: Vec<Vec<[usize; 2]>>,
}

impl Field {
    /// Rectangles, some with a corner or a hole cut out. They touch and overlap often.
    fn new(random: &mut Rng) -> Self {
        let mut field =
            Self { unit: [1.0, 0.1][random.usize(..2)], shapes: Vec::new(), covers: Vec::new() };
        for _ in 0..random.usize(1..12) {
            let [x0, y0] = [(); 2].map(|()| random.usize(..SIDE - 2));
            let [x1, y1] = [x0, y0].map(|low| random.usize(low + 1..SIDE.min(low + 7)));
            let ring = |corners: &[[usize; 2]]| corners.iter().map(|&it| field.point(it)).collect();
            let rectangle =
                |[x0, y0, x1, y1]: [usize; 4]| ring(&[[x0, y0], [x1, y0], [x1, y1], [x0, y1]]);
            let (polygon, cut) = match random.usize(..4) {
                0 if x1 - x0 > 2 && y1 - y0 > 2 => {
                    let hole = [x0 + 1, y0 + 1, x1 - 1, y1 - 1];
                    (Polygon::new(rectangle([x0, y0, x1, y1]), vec![rectangle(hole)]), hole)
                }
                1 if x1 - x0 > 1 && y1 - y0 > 1 => {
                    let [x, y] = [x0 + 1, y0 + 1];
                    let outline = ring(&[[x0, y0], [x1, y0], [x1, y], [x, y], [x, y1], [x0, y1]]);
                    (Polygon::new(outline, Vec::new()), [x, y, x1, y1])
                }
                _ => (Polygon::new(rectangle([x0, y0, x1, y1]), Vec::new()), [0; 4]),
            };
            let squares = (x0..x1).flat_map(|x| (y0..y1).map(move |y| [x, y]));
            let is_cut =
                |[x, y]: &[usize; 2]| (cut[0]..cut[2]).contains(x) && (cut[1]..cut[3]).contains(y);
            field.covers.push(squares.filter(|it| !is_cut(it)).collect());
            field.shapes.push(polygon.into());
        }
        field
    }

    fn point(&self, at: [usize; 2]) -> Point {
        at.map(|c| c as f64 * self.unit).into()
    }

    fn node(&self, point: Point) -> [usize; 2] {
        [point.x, point.y].map(|c| (c / self.unit).round() as usize)
    }

    /// Whether the edge from a node along an axis has one obstacle on both sides.
    fn blocks(&self, at: [usize; 2], axis: usize) -> bool {
        let mut beside = at;
        beside[1 - axis] = at[1 - axis].wrapping_sub(1);
        self.covers.iter().any(|cover| cover.contains(&at) && cover.contains(&beside))
    }

    /// Dreyfus and Wagner's programme. For each set of pins and each node, the shortest tree of both.
    fn trees(&self, pins: &[Point]) -> Vec<Vec<f64>> {
        let nodes = (0..SIDE).flat_map(|x| (0..SIDE).map(move |y| [x, y]));
        let edges = nodes
            .flat_map(|at| [(at, 0), (at, 1)])
            .filter(|&(at, axis)| at[axis] + 1 < SIDE && !self.blocks(at, axis));
        let edges = Vec::from_iter(
            edges.map(|([x, y], axis)| [x * SIDE + y, x * SIDE + y + [SIDE, 1][axis]]),
        );
        let mut best = vec![Vec::new()];
        for set in 1..1usize << pins.len() {
            let mut own = vec![f64::INFINITY; SIDE * SIDE];
            if set.is_power_of_two() {
                let [x, y] = self.node(pins[set.ilog2() as usize]);
                own[x * SIDE + y] = 0.0;
            }
            for part in (1..set).filter(|part| part & set == *part) {
                for (node, length) in own.iter_mut().enumerate() {
                    *length = length.min(best[part][node] + best[set ^ part][node]);
                }
            }
            let mut earlier = Vec::new();
            while earlier != own {
                earlier.clone_from(&own);
                for &[a, b] in edges.iter().chain(edges.iter().rev()) {
                    own[a] = own[a].min(own[b] + 1.0);
                    own[b] = own[b].min(own[a] + 1.0);
                }
            }
            best.push(own);
        }
        best
    }

    fn check(&self, pins: &[Point], solver: Solver<'_>) -> Tree {
        let tree = check_drawing(pins, solver);
        let branches = tree.branches();
        check_branches(pins, &branches);
        let wires =
            branches.nodes().iter().map(|it| [it.point(), branches.nodes()[it.parent()].point()]);
        for [a, b] in tree.segments().chain(wires) {
            let (mut at, end, axis) =
                (self.node(a.inf(&b)), self.node(a.sup(&b)), usize::from(a.x == b.x));
            assert_eq!(at[1 - axis], end[1 - axis]);
            while at != end {
                assert!(!self.blocks(at, axis), "{a} {b}");
                at[axis] += 1;
            }
        }
        tree
    }
}

#[test]
fn trees_among_obstacles_agree_with_dreyfus_wagner() {
    for_each_seed(250, |random| {
        let field = Field::new(random);
        let obstacles = Obstacles::new(&field.shapes).unwrap();
        let solver = Solver::new().with_obstacles(&obstacles);
        let mut pins = scattered(10, SIDE as u32, field.unit, random);
        pins.retain(|&pin| solver.solve([pin]).is_ok() || random.usize(..20) == 0);
        pins.truncate(7);
        let Some(&root) = pins.first() else { return };
        let (best, place) =
            (field.trees(&pins), |pin| field.node(pin)[0] * SIDE + field.node(pin)[1]);
        let optimum = best[best.len() - 1][place(root)] * field.unit;
        match solver.solve(&pins) {
            Err(GeometryError::InObstacle { index, obstacle, .. }) => {
                let [x, y] = field.node(pins[index]);
                return assert!(
                    [[x, y], [x - 1, y], [x, y - 1], [x - 1, y - 1]]
                        .iter()
                        .all(|it| field.covers[obstacle].contains(it))
                );
            }
            Err(GeometryError::WalledIn { .. }) => return assert!(optimum.is_infinite()),
            other => assert!(other.is_ok() && optimum.is_finite()),
        }
        let exact = field.check(&pins, solver.with_exact(true));
        assert!(
            exact.is_optimal() && close(exact.length(), optimum),
            "{} is not {optimum}",
            exact.length()
        );
        for tree in [solver, solver.with_fast(true)].map(|solver| field.check(&pins, solver)) {
            assert!(tree.lower_bound() <= optimum + 1e-9 && tree.length() <= 1.15 * optimum + 1e-9);
        }
        let stretch = [1.0, 1.2][random.usize(..2)];
        let paths = field.check(&pins, solver.with_stretch(stretch)).branches().path_lengths();
        for (&pin, path) in pins.iter().zip(paths) {
            assert!(path <= stretch * best[1][place(pin)] * field.unit + 1e-9);
        }
        obstacles.with_trees([&exact]).unwrap().subdivision().validate().unwrap();
    });
}

/// One obstacle in the midst of the pins, too small to be in the way, sends them through the graph.
#[test]
fn larger_nets_in_a_graph_are_as_short_as_in_the_free_plane() {
    for_each_seed(2, |random| {
        let pins = scattered(125, [40, 5000][random.usize(..2)], 1.0, random);
        let speck = Obstacles::new(&[Shape::polygon([
            [20.2, 20.2],
            [20.4, 20.2],
            [20.4, 20.4],
            [20.2, 20.4],
        ])])
        .unwrap();
        let pins = [pins, vec![Point::new(0.0, 0.0)]].concat();
        let free = Solver::new().with_exact(true).solve(&pins).unwrap();
        let tree = check_drawing(&pins, Solver::new().with_obstacles(&speck));
        assert!(
            (1.0..1.005).contains(&(tree.length() / free.length()))
                && tree.lower_bound() <= free.length()
        );
    });
}

#[test]
fn a_slanting_obstacle_is_refused() {
    let shapes = [Shape::default(), Shape::polygon([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]])];
    assert!(matches!(
        Obstacles::new(&shapes),
        Err(GeometryError::SlantingObstacle { index: 1, .. })
    ));
}
