use std::collections::{BTreeMap, BTreeSet};

use panework::delaunay::Constrained;
use panework::geometry::{GeometryError, Point, Polygon, Shape, Vector};
use panework::subdivision::{Location, Rule, ShapeId};
use panework::topology::{Attribute, Variant, VertexId};

use super::{Bits, Lattice, Session, bits, for_each_case, one_of, sorted, strict_edges};
use crate::delaunay::certify;
use crate::samples::{self, square};

/// What a fresh build would be given.
#[derive(Clone)]
struct Model {
    lattice: Lattice,
    points: Vec<Point>,
    shapes: BTreeMap<ShapeId, Chains>,
    /// `None` while all triangles are kept; else whether it is those in polygons or those enclosed.
    keeps_polygons: Option<bool>,
}

#[derive(Clone)]
struct Chains {
    is_polygon: bool,
    chains: Vec<Vec<Point>>,
}

impl Chains {
    fn of(shape: &Shape) -> Self {
        let rings = shape.polygons().iter().flat_map(Polygon::rings);
        let chains = shape.points().chunks(1).chain(shape.lines()).chain(rings);
        Self { is_polygon: !shape.polygons().is_empty(), chains: chains.map(Vec::from).collect() }
    }

    fn shape(&self) -> Shape {
        let mut chains = self.chains.iter().filter(|chain| !chain.is_empty()).cloned();
        match chains.next() {
            Some(outline) if self.is_polygon => Polygon::new(outline, chains.collect()).into(),
            Some(line) => Shape::line(line),
            None => Shape::default(),
        }
    }
}

impl Model {
    fn chains(&mut self) -> impl Iterator<Item = &mut Vec<Point>> {
        self.shapes.values_mut().flat_map(|it| &mut it.chains).chain([&mut self.points])
    }

    fn has(&self, point: Point) -> bool {
        self.clone().chains().any(|chain| chain.contains(&point))
    }
}

/// Each constrained edge by its points, with the places of its shapes among `ids`.
fn walls<I: Variant>(mesh: &Constrained<I>) -> BTreeMap<Vec<Bits>, Vec<usize>> {
    let ids: Vec<ShapeId> = mesh.shapes().collect();
    let walls = mesh.subdivision().edges().filter(|edge| mesh.is_constrained(edge.id()));
    let place = |id: ShapeId| ids.binary_search(&id).unwrap();
    walls
        .map(|edge| {
            (sorted(edge.segment().map(bits)), sorted(mesh.shapes_on(edge.id()).map(place)))
        })
        .collect()
}

fn check<I: Variant>(mesh: &Constrained<I>, model: &Model) {
    mesh.validate().unwrap();
    certify(mesh, |h| mesh.is_constrained(h.edge().unwrap()));
    assert!(mesh.shapes().eq(model.shapes.keys().copied()));
    let shapes: Vec<Shape> = model.shapes.values().map(Chains::shape).collect();
    for (id, shape) in mesh.shapes().zip(&shapes) {
        let corners = |shape: &Shape| BTreeSet::from_iter(shape.positions().map(bits));
        assert_eq!(corners(&mesh.shape(id).unwrap()), corners(shape));
    }
    crate::constrained::check_segments(mesh, &shapes);
    check_covers(mesh, model);

    let all: Vec<Shape> = shapes.into_iter().chain(model.points.iter().map(Shape::point)).collect();
    let mut fresh = Constrained::new(&all).unwrap();
    match model.keeps_polygons {
        Some(true) => fresh.keep_polygons(),
        Some(false) => fresh.keep_enclosed(&[]).unwrap(),
        None => {}
    }
    for probe in model.lattice.probes() {
        let kept = mesh.locate(probe).unwrap().window().is_some_and(|it| mesh.is_kept(it));
        if model.lattice.is_exact() || model.keeps_polygons != Some(false) {
            assert_eq!(
                kept,
                fresh.locate(probe).unwrap().window().is_some_and(|it| fresh.is_kept(it))
            );
        }
    }
    if model.lattice.is_exact() {
        let (live, built) = (mesh.subdivision(), fresh.subdivision());
        assert_eq!(sorted(live.vertex_points().map(bits)), sorted(built.vertex_points().map(bits)));
        assert_eq!(walls(mesh), walls(&fresh));
        assert_eq!(strict_edges(live), strict_edges(built));
    }
}

/// Across each edge, just the polygons that run along it come or go; and probes are where they belong.
fn check_covers<I: Variant>(mesh: &Constrained<I>, model: &Model) {
    for edge in mesh.subdivision().edges() {
        let polygons = mesh.shapes_on(edge.id()).filter(|id| model.shapes[id].is_polygon);
        let covers = edge.windows().into_iter().flat_map(|window| mesh.covering(window.id()));
        assert!(
            sorted(polygons.chain(covers)).chunk_by(|a, b| a == b).all(|run| run.len() % 2 == 0)
        );
    }
    for probe in model.lattice.probes() {
        let found =
            mesh.locate(probe).unwrap().window().into_iter().flat_map(|it| mesh.covering(it));
        let wanted = model.shapes.iter().filter(|entry| samples::covers(&entry.1.shape(), probe));
        assert!(found.eq(wanted.map(|entry| *entry.0)));
    }
}

fn edit_at_random<I: Variant>(lattice: Lattice, random: &mut fastrand::Rng) {
    let shapes: Vec<Shape> = (0..random.usize(..4)).map(|_| lattice.shape(random)).collect();
    let mesh = Constrained::<I>::with_variant(&shapes).unwrap();
    let shapes = mesh.shapes().zip(shapes.iter().map(Chains::of)).collect();
    let mut session = Session::new(
        mesh,
        Model { lattice, points: Vec::new(), shapes, keeps_polygons: None },
        check,
    );
    for _ in 0..25 {
        let (p, shape) = (lattice.point(random), lattice.shape(random));
        let mut pick = |wants_given: bool| {
            let vertices = session.it.subdivision().vertices();
            let fitting = vertices.filter(|it| session.model.has(it.point()) == wants_given);
            one_of(fitting.map(|it| (it.id(), it.point())), random)
        };
        let (given, other, crossing) = (pick(true), pick(true), pick(false));
        let old = one_of(session.it.shapes(), random);
        let outcome = match (random.u8(..17), given, other, old) {
            (0 | 1, Some((vertex, at)), ..) => session.edit(
                |it| it.remove(vertex),
                |model, _| {
                    for chain in model.chains() {
                        chain.retain(|&corner| corner != at);
                    }
                },
            ),
            (2..5, Some((vertex, at)), ..) => {
                let is_taken = p != at && session.model.has(p);
                let moved = session.edit(
                    |it| it.move_vertex(vertex, p),
                    |model, ()| {
                        for corner in model.chains().flatten().filter(|corner| **corner == at) {
                            *corner = p;
                        }
                    },
                );
                assert_eq!(moved.is_err(), is_taken);
                Ok(())
            }
            (5, Some((a, from)), Some((b, to)), _) if a != b => session.edit(
                |it| it.insert_constraint(a, b),
                |model, id| _ = model.shapes.insert(id, Chains::of(&Shape::line([from, to]))),
            ),
            (6 | 7, .., Some(id)) => {
                session.edit(|it| it.remove_shape(id), |model, ()| _ = model.shapes.remove(&id))
            }
            (8, .., Some(id)) => {
                let by: Vector = lattice.at(1.0, 0.0) - lattice.at(0.0, 0.0);
                session.edit(
                    |it| it.move_shape(id, by),
                    |model, ()| {
                        for corner in model.shapes.get_mut(&id).unwrap().chains.iter_mut().flatten()
                        {
                            *corner += by;
                        }
                    },
                )
            }
            (9, ..) => {
                if let Some((vertex, _)) = crossing {
                    assert_eq!(
                        session.edit(|it| it.remove(vertex), |_, _| {}),
                        Err(GeometryError::Crossing(vertex))
                    );
                }
                let by_polygons = random.bool();
                let keep = |it: &mut Constrained<I>| {
                    if by_polygons {
                        it.keep_polygons();
                        return Ok(());
                    }
                    it.keep_enclosed(&[])
                };
                session.edit(keep, |model, ()| model.keeps_polygons = Some(by_polygons))
            }
            (10, ..) => {
                match random.u8(..4) {
                    0 => session.compact(|it, _| drop(it.compact())),
                    _ => session.travel(random.usize(..), random.bool()),
                }
                Ok(())
            }
            (11..14, ..) => session.edit(|it| it.insert(p), |model, _| model.points.push(p)),
            _ => session.edit(
                |it| it.insert_shape(&shape),
                |model, id| _ = model.shapes.insert(id, Chains::of(&shape)),
            ),
        };
        outcome.unwrap();
    }
}

crate::on_every_variant! {
    #[test]
    fn any_edits_equal_a_fresh_build() {
        for_each_case(8, edit_at_random::<V>);
    }

    /// Long enough for the cavities, among points that give them dangling edges and ties.
    #[test]
    fn long_constraints_come_and_go() {
        for_each_case(2, |lattice, random| {
            let height = [1, 2, 4, 30][random.usize(..4)];
            let point = |random: &mut fastrand::Rng| {
                let y = f64::from(random.u8(..height)).powi(2);
                lattice.at(random.u16(..1000).into(), if random.u8(..4) == 0 { -1.0 - y } else { 7.0 + y })
            };
            let cloud: Vec<Shape> = (0..600).map(|_| Shape::point(point(random))).collect();
            let mut mesh = Constrained::<V>::with_variant(&cloud).unwrap();
            let mut ids = Vec::new();
            for _ in 0..6 {
                let mut end = |x: f64| lattice.at(x, random.u8(..7).into());
                let short = [point(&mut fastrand::Rng::with_seed(ids.len() as u64)), end(500.0)];
                for ends in [[end(-3.0), end(1003.0)], short] {
                    ids.push(mesh.insert_shape(&Shape::line(ends)).unwrap());
                    mesh.validate().unwrap();
                }
                mesh.remove_shape(ids.swap_remove(random.usize(..ids.len()))).unwrap();
                mesh.validate().unwrap();
            }
            for id in ids {
                mesh.remove_shape(id).unwrap();
                mesh.validate().unwrap();
            }
            let fresh = Constrained::new(&cloud).unwrap();
            assert_eq!(strict_edges(mesh.subdivision()), strict_edges(fresh.subdivision()));
        });
    }
}

/// Two long rows are the worst case for flips, the more so if one is denser. The journal counts the work.
#[test]
fn a_constraint_across_k_edges_takes_a_few_k_operators_both_ways() -> Result<(), GeometryError> {
    for (bulge, step) in [(0.0, 1), (0.0, 3), (1e-6, 1), (1e-6, 3), (-1e-7, 3)] {
        let row = |sign: f64| {
            (-1000..1000).map(move |i| [f64::from(i), sign * (1.0 + bulge * f64::from(i * i))])
        };
        let ends = [[-1001.0, 0.0], [1001.0, 0.0]];
        let points: Vec<_> =
            ends.into_iter().chain(row(1.0)).chain(row(-1.0).step_by(step)).collect();
        let mut mesh = Constrained::from_indexed(&points, [])?;
        let (a, b, crossed) = (mesh.input_vertices()[0], mesh.input_vertices()[1], points.len());
        mesh.checkpoint();
        let id = mesh.insert_constraint(a, b)?;
        assert!(mesh.vertex(a)?.edge_to(b).is_some() && mesh.validate().is_ok());
        mesh.remove_shape(id)?;
        mesh.validate()?;
        for edit in mesh.subdivision().journal() {
            assert!(
                edit.operations().len() < 6 * crossed,
                "{}: {}",
                edit.name(),
                edit.operations().len()
            );
        }
    }
    Ok(())
}

#[test]
fn a_polygon_keeps_its_triangles_when_its_corners_move_and_go() -> Result<(), GeometryError> {
    let mut mesh = Constrained::new(&[square(0.0, 0.0, 4.0), square(4.0, 0.0, 4.0)])?;
    let [left, right] = <[ShapeId; 2]>::try_from(Vec::from_iter(mesh.shapes())).unwrap();
    let area = |mesh: &Constrained, id| -> f64 {
        let windows = mesh.subdivision().windows();
        windows
            .filter(|it| mesh.covering(it.id()).any(|other| other == id))
            .map(|it| it.area())
            .sum()
    };
    let vertex_at = |mesh: &Constrained, p: [f64; 2]| -> VertexId {
        let Ok(Location::Vertex(vertex)) = mesh.locate(p) else { panic!("no vertex at {p:?}") };
        vertex
    };
    assert_eq!([area(&mesh, left), area(&mesh, right)], [16.0, 16.0]);
    let shared = vertex_at(&mesh, [4.0, 4.0]);
    mesh.move_vertex(shared, [6.0, 4.0])?;
    assert_eq!([area(&mesh, left), area(&mesh, right)], [20.0, 12.0]);
    mesh.remove(shared)?;
    assert_eq!([area(&mesh, left), area(&mesh, right)], [8.0, 8.0]);
    assert_eq!(mesh.shape(left)?, Shape::polygon([[0.0, 0.0], [4.0, 0.0], [0.0, 4.0]]));
    Ok(())
}

#[test]
fn a_constraint_that_is_crossed_and_uncrossed_gets_its_value_back() -> Result<(), GeometryError> {
    for seed in 0..20 {
        let cloud = samples::uniform(200, seed).into_iter().map(Shape::point);
        let road = Shape::line([[-0.1, 0.3], [1.1, 0.6]]);
        let mut mesh = Constrained::new(&Vec::from_iter([road].into_iter().chain(cloud)))?;
        let cost = mesh.add_attribute(Attribute::new(0.0), Rule::sum());
        let ends = [mesh.input_vertices()[0], mesh.input_vertices()[1]];
        let edge =
            |mesh: &Constrained| mesh.vertex(ends[0]).unwrap().edge_to(ends[1]).unwrap().id();
        mesh.set_attribute(cost, edge(&mesh), 100.0)?;
        let zigzag =
            mesh.insert_shape(&Shape::line([[0.1, 0.1], [0.4, 0.9], [0.7, 0.1], [0.9, 0.9]]))?;
        mesh.remove_shape(zigzag)?;
        assert!((mesh.subdivision().attribute(cost)?[edge(&mesh)] - 100.0_f64).abs() < 1e-12);
    }
    Ok(())
}

#[test]
fn a_hole_on_a_constraint_counts_as_just_right_of_it_and_below() -> Result<(), GeometryError> {
    for (hole, kept) in [
        ([4.0, 6.0], 96.0),
        ([5.0, 6.0], 96.0),
        ([4.0, 5.0], 96.0),
        ([4.0, 4.0], 4.0),
        ([6.0, 5.0], 4.0),
    ] {
        let mut mesh = Constrained::new(&[square(0.0, 0.0, 10.0), square(4.0, 4.0, 2.0)])?;
        mesh.keep_enclosed(&[hole.into()])?;
        mesh.checkpoint();
        for ends in samples::uniform(20, 1).chunks(2) {
            let windows = mesh.subdivision().windows().filter(|it| mesh.is_kept(it.id()));
            assert_eq!(windows.map(|it| it.area()).sum::<f64>(), kept, "{hole:?}");
            mesh.insert_shape(&Shape::line([ends[0] * 10.0, ends[1] * 10.0]))?;
            mesh.undo();
        }
    }
    Ok(())
}

#[test]
fn constraints_that_come_and_go_along_one_edge_count_as_garbage() -> Result<(), GeometryError> {
    let mut mesh = Constrained::new(&[square(0.0, 0.0, 1.0)])?;
    for _ in 0..50 {
        let id = mesh.insert_constraint(mesh.input_vertices()[0], mesh.input_vertices()[1])?;
        mesh.remove_shape(id)?;
    }
    assert!(mesh.subdivision().garbage() > 0.5);
    let _ = mesh.compact();
    assert_eq!(mesh.subdivision().garbage(), 0.0);
    Ok(())
}
