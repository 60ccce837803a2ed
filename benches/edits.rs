//! Live constrained edits against spade, and how the cost of an edit grows with the map.
//!
//! An argument picks one table: `spade` or `growth`.

mod common;

use std::hint::black_box;

use common::{medians, seconds};
use panework::delaunay::{Constrained, Delaunay};
use panework::geometry::{Bounds, Shape};
use panework::subdivision::{Arrangement, Subdivision};
use panework::topology::VertexId;
use panework::voronoi::Voronoi;
use spade::handles::FixedVertexHandle;
use spade::{HierarchyHintGenerator, Point2, Triangulation};

/// Spade with its hierarchy. Its default walks from the last point used, which is far slower here.
type Spade =
    spade::ConstrainedDelaunayTriangulation<Point2<f64>, (), (), (), HierarchyHintGenerator<f64>>;

type Points = Vec<[f64; 2]>;

const POINTS: usize = 1_000_000;
const ROUNDS: usize = 5;

fn uniform(count: usize, seed: u64) -> Points {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..count).map(|_| [random.f64(), random.f64()]).collect()
}

/// The same triangulation in both libraries.
#[derive(Clone)]
struct Pair {
    ours: Constrained,
    theirs: Spade,
}

impl Pair {
    /// The `ends` of segments come first, and uniform points make up the rest.
    fn among_uniform(ends: &[[f64; 2]], segments: usize) -> Self {
        let points = [ends, &uniform(POINTS - ends.len(), 1)].concat();
        Self::new(&points, segments)
    }

    /// The first points, two by two, are the ends of this many constraints.
    fn new(points: &[[f64; 2]], segments: usize) -> Self {
        let segments: Vec<_> = (0..segments).map(|i| [2 * i, 2 * i + 1]).collect();
        let ours = Constrained::from_indexed(points, segments.iter().copied()).unwrap();
        ours.locate(points[0]).unwrap();
        let theirs = Spade::bulk_load_cdt(points.iter().map(|&p| p.into()).collect(), segments);
        Self { ours, theirs: theirs.unwrap() }
    }

    /// Times both on fresh copies, and checks that they end up with the same counts.
    fn race(&self, name: &str, ours: impl Fn(&mut Constrained), theirs: impl Fn(&mut Spade)) {
        let counts = std::cell::Cell::new([0; 2]);
        let on_ours = || {
            let mut copy = self.ours.clone();
            let time = seconds(|| ours(&mut copy));
            let edges = copy.subdivision().edges().filter(|edge| copy.is_constrained(edge.id()));
            counts.set([copy.triangle_count(), edges.count()]);
            time
        };
        let on_theirs = || {
            let mut copy = self.theirs.clone();
            let time = seconds(|| theirs(&mut copy));
            assert_eq!([copy.num_inner_faces(), copy.num_constraints()], counts.get());
            time
        };
        let [ours, theirs] = medians(ROUNDS, [&on_ours, &on_theirs]);
        println!("| {name} | {ours:.4} | {theirs:.4} | {:.2} |", ours / theirs);
    }
}

fn handle(index: usize) -> FixedVertexHandle {
    FixedVertexHandle::from_index(index)
}

/// One segment in each cell of a grid, in random order, so that none cross.
fn apart(columns: usize, rows: usize) -> Points {
    let mut random = fastrand::Rng::with_seed(2);
    let mut cells: Vec<usize> = (0..columns * rows).collect();
    random.shuffle(&mut cells);
    let mut end = |cell: usize, along: f64| {
        let (x, y) = ((cell % columns) as f64 + along, (cell / columns) as f64 + random.f64());
        [x / columns as f64, y / rows as f64]
    };
    cells.into_iter().flat_map(|cell| [end(cell, 0.05), end(cell, 0.95)]).collect()
}

fn insert_constraints(pair: &Pair, name: &str, count: usize, may_cross: bool) {
    let ends: Vec<VertexId> = pair.ours.input_vertices()[..2 * count].to_vec();
    pair.race(
        name,
        |mesh| {
            for ends in ends.chunks(2) {
                mesh.insert_constraint(ends[0], ends[1]).unwrap();
            }
        },
        |mesh| {
            for [from, to] in (0..count).map(|i| [handle(2 * i), handle(2 * i + 1)]) {
                if may_cross {
                    mesh.add_constraint_and_split(from, to, |point| point);
                } else {
                    mesh.add_constraint(from, to);
                }
            }
        },
    );
}

fn remove_constraints(pair: &Pair, name: &str) {
    let shapes: Vec<_> = pair.ours.shapes().collect();
    pair.race(
        name,
        |mesh| {
            for &shape in &shapes {
                mesh.remove_shape(shape).unwrap();
            }
        },
        |mesh| {
            for i in 0..shapes.len() {
                let edge = mesh.get_edge_from_neighbors(handle(2 * i), handle(2 * i + 1)).unwrap();
                mesh.remove_constraint_edge(edge.fix().as_undirected());
            }
        },
    );
}

fn edit_vertices(pair: &Pair, constraints: usize) {
    const EDITS: usize = 100_000;
    let others = uniform(EDITS, 3);
    pair.race(
        "insert 100k points",
        |mesh| {
            for &point in &others {
                mesh.insert(point).unwrap();
            }
        },
        |mesh| {
            for &point in &others {
                mesh.insert(point.into()).unwrap();
            }
        },
    );

    // Spade moves its last vertex into a freed slot. Doing that to our list picks the same points.
    let (mut random, mut vertices) =
        (fastrand::Rng::with_seed(4), pair.ours.input_vertices().to_vec());
    let picks: Vec<usize> =
        (0..EDITS).map(|done| random.usize(2 * constraints..POINTS - done)).collect();
    let doomed: Vec<_> = picks.iter().map(|&i| vertices.swap_remove(i)).collect();
    pair.race(
        "remove 100k points",
        |mesh| {
            for &vertex in &doomed {
                mesh.remove(vertex).unwrap();
            }
        },
        |mesh| {
            for &i in &picks {
                mesh.remove(handle(i));
            }
        },
    );

    // Spade has no move, so it removes the end, and inserts it and its constraint again.
    let nudged = |x: f64, y: f64| [x, y + 1e-9];
    let ends: Vec<VertexId> =
        pair.ours.input_vertices()[..2 * constraints].iter().step_by(2).copied().collect();
    let anchors: Vec<_> =
        (0..constraints).map(|i| pair.theirs.vertex(handle(2 * i + 1)).position()).collect();
    pair.race(
        "move an end of each of 40k constraints",
        |mesh| {
            for &end in &ends {
                let point = mesh.subdivision().point(end).unwrap();
                mesh.move_vertex(end, nudged(point.x, point.y)).unwrap();
            }
        },
        |mesh| {
            for i in 0..anchors.len() {
                let anchor = handle(2 * i + 1);
                let edge = mesh.get_edge_from_neighbors(handle(2 * i), anchor).unwrap();
                mesh.remove_constraint_edge(edge.fix().as_undirected());
                let point = mesh.remove(handle(2 * i));
                let end = mesh.insert_with_hint(nudged(point.x, point.y).into(), anchor).unwrap();
                mesh.add_constraint(end, anchor);
            }
        },
    );
}

fn against_spade() {
    println!("| Seconds, among 1M points | Panework | spade | ratio |\n|---|---|---|---|");
    for (name, ends) in [
        ("40k constraints across about 10 edges", apart(200, 200)),
        ("4k across about 100", apart(20, 200)),
        ("200 across about 2,000", apart(1, 200)),
    ] {
        let count = ends.len() / 2;
        insert_constraints(&Pair::among_uniform(&ends, 0), &format!("insert {name}"), count, false);
        let pair = Pair::among_uniform(&ends, count);
        remove_constraints(&pair, "remove them");
        if count == 40_000 {
            edit_vertices(&pair, count);
        }
    }
    let steps = uniform(40_000, 5).into_iter().zip(uniform(40_000, 6));
    let crossing: Points =
        steps.flat_map(|(p, d)| [p, [0, 1].map(|k| p[k] + (d[k] - 0.5) / 50.0)]).collect();
    insert_constraints(
        &Pair::among_uniform(&crossing, 0),
        "insert 40k constraints that cross",
        40_000,
        true,
    );

    let row = |sign: f64| {
        (-2000..2000).map(move |i| [f64::from(i), sign * (1.0 + 1e-7 * f64::from(i * i))])
    };
    for (name, step) in [("two rows of 4,000 points", 1), ("rows of 4,000 and 1,334", 3)] {
        let ends = [[-2001.0, 0.0], [2001.0, 0.0]];
        let rows: Points =
            ends.into_iter().chain(row(1.0)).chain(row(-1.0).step_by(step)).collect();
        insert_constraints(&Pair::new(&rows, 0), &format!("insert one between {name}"), 1, false);
        remove_constraints(&Pair::new(&rows, 1), "remove it");
    }
}

const EDITS: usize = 2000;

/// Prints the microseconds of one of `EDITS` edits, on what `make` gives for each size. A first
/// round is not timed, so that searches have their trees and tables their room.
fn grow<T>(name: &str, make: impl Fn(usize) -> T, edit: impl Fn(&mut T, [f64; 2], f64)) {
    let contender = |size: usize| {
        let state = std::cell::RefCell::new((make(size), 10));
        let spacing = 1.0 / (size as f64).sqrt();
        let edit = &edit;
        move || {
            let (it, seed) = &mut *state.borrow_mut();
            *seed += 1;
            let points = uniform(EDITS, *seed);
            seconds(|| {
                for point in points {
                    edit(it, point, spacing);
                }
            })
        }
    };
    let (small, large) = (contender(10_000), contender(POINTS));
    medians(1, [&small, &large]);
    let [small, large] = medians(9, [&small, &large]).map(|time| 1e6 * time / EDITS as f64);
    println!("| {name} | {small:.1} | {large:.1} | {:.2} |", large / small);
}

fn square([x, y]: [f64; 2], side: f64) -> [[f64; 2]; 5] {
    [[x, y], [x + side, y], [x + side, y + side], [x, y + side], [x, y]]
}

/// Squares that overlap a little, with about this many vertices.
fn squares(vertices: usize) -> Vec<Shape> {
    let side = 1.2 / (vertices as f64).sqrt();
    uniform(vertices / 6, 1)
        .into_iter()
        .map(|corner| Shape::polygon(square(corner, side)))
        .collect()
}

fn growth() {
    let frame = Bounds::new([0.0, 0.0], [1.0, 1.0]).unwrap();
    let sites = |count| Delaunay::new(uniform(count, 1)).unwrap();
    let changed_cells = |delaunay: &Delaunay| {
        let voronoi = Voronoi::new(delaunay);
        for site in voronoi.changed_sites() {
            black_box(voronoi.cell(site, frame).unwrap());
        }
    };
    println!("| Microseconds | among 10k | among 1M | ratio |\n|---|---|---|---|");
    grow(
        "insert a site and remove it, each with its changed cells",
        sites,
        |delaunay, point, _| {
            let site = delaunay.insert(point).unwrap();
            changed_cells(delaunay);
            delaunay.remove(site).unwrap();
            changed_cells(delaunay);
        },
    );
    grow("move a site, with its changed cells", sites, |delaunay, point, spacing| {
        let inputs = delaunay.input_vertices();
        let site = inputs[(point[0] * inputs.len() as f64) as usize];
        let here = delaunay.subdivision().point(site).unwrap();
        delaunay.move_vertex(site, [here.x + (point[1] - 0.5) * spacing, here.y]).unwrap();
        changed_cells(delaunay);
    });
    grow("insert a site, undo, redo and undo", sites, |delaunay, point, _| {
        let start = delaunay.checkpoint();
        delaunay.insert(point).unwrap();
        let undone = delaunay.rollback(start).unwrap();
        delaunay.replay(&undone).unwrap();
        delaunay.undo();
    });
    let plane =
        |count| -> Subdivision { Arrangement::new(&squares(count)).unwrap().subdivision().clone() };
    grow("draw a square into a subdivision, and undo", plane, |plane, point, spacing| {
        let start = plane.checkpoint();
        plane.draw_chain(square(point, 2.0 * spacing)).unwrap();
        plane.rollback(start).unwrap();
    });
    let arrangement = |count| Arrangement::new(&squares(count)).unwrap();
    grow("a square into an arrangement, `covering`, and out", arrangement, |it, point, spacing| {
        let shape = it.insert(&Shape::polygon(square(point, 2.0 * spacing))).unwrap();
        let inside = it.locate(point.map(|c| c + spacing)).unwrap().window();
        assert!(inside.is_some_and(|window| it.covering(window).any(|other| other == shape)));
        it.remove(shape).unwrap();
    });
    let mesh = |count| Constrained::new(&squares(count)).unwrap();
    grow("the same in a constrained triangulation", mesh, |it, point, spacing| {
        let shape = it.insert_shape(&Shape::polygon(square(point, 2.0 * spacing))).unwrap();
        let inside = it.locate([point[0] + spacing, point[1] + 0.7 * spacing]).unwrap().window();
        assert!(inside.is_some_and(|window| it.covering(window).any(|other| other == shape)));
        it.remove_shape(shape).unwrap();
    });

    let delaunay = sites(POINTS);
    let clip = |bounds| seconds(|| Voronoi::new(&delaunay).clip(bounds).unwrap());
    let tiny = Bounds::new([0.5, 0.5], [0.503, 0.503]).unwrap();
    let [tiny, all] = medians(ROUNDS, [&|| clip(tiny), &|| clip(frame)]).map(|time| 1e3 * time);
    println!("\nClipping 1M cells takes {all:.0} ms, and {tiny:.1} ms to a box of about ten.");
}

fn main() {
    rayon::ThreadPoolBuilder::new().num_threads(1).build_global().unwrap();
    let wanted = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    for (name, table) in [("spade", against_spade as fn()), ("growth", growth)] {
        if wanted.as_ref().is_none_or(|wanted| wanted == name) {
            table();
            println!();
        }
    }
}
