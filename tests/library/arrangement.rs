use std::collections::{BTreeMap, BTreeSet};

use dashu_ratio::RBig;
use panework::geometry::{GeometryError, Point, Shape};
use panework::subdivision::{Arrangement, Location};
use panework::topology::{HalfEdge, Variant, WindowId};
use proptest::prelude::*;

use crate::samples::{self, square};

type Exact = [RBig; 2];
type Key = [u64; 2];

fn exact(p: Point) -> Exact {
    [p.x, p.y].map(|c| RBig::try_from(c).unwrap())
}

fn key(p: Point) -> Key {
    [p.x, p.y].map(|c| (c + 0.0).to_bits())
}

fn turn(a: &Exact, b: &Exact, c: &Exact) -> RBig {
    (&b[0] - &a[0]) * (&c[1] - &a[1]) - (&b[1] - &a[1]) * (&c[0] - &a[0])
}

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort();
    items
}

/// The vertices and edges by brute force in rational numbers, rounded at the very end.
fn brute_force(shapes: &[Shape]) -> (Vec<Key>, Vec<Vec<Key>>) {
    let segments: Vec<_> =
        shapes.iter().flat_map(samples::segments).map(|ends| sorted(ends.map(exact))).collect();
    let mut vertices: BTreeSet<Exact> =
        shapes.iter().flat_map(Shape::positions).map(exact).collect();
    for (i, s) in segments.iter().enumerate() {
        for t in &segments[..i] {
            let [from, to] = [&s[0], &s[1]].map(|end| turn(&t[0], &t[1], end));
            if &from * &to < RBig::ZERO
                && turn(&s[0], &s[1], &t[0]) * turn(&s[0], &s[1], &t[1]) < RBig::ZERO
            {
                vertices.insert(
                    [0, 1].map(|k| &s[0][k] + (&s[1][k] - &s[0][k]) * &from / (&from - &to)),
                );
            }
        }
    }
    let mut edges = BTreeSet::new();
    for s in &segments {
        let on: Vec<_> = vertices
            .range::<Exact, _>(&s[0]..=&s[1])
            .filter(|v| turn(&s[0], &s[1], v) == RBig::ZERO)
            .collect();
        edges.extend(on.windows(2).map(|pair| [pair[0], pair[1]]));
    }
    let rounded = |v: &Exact| key(Point::new(v[0].to_f64().value(), v[1].to_f64().value()));
    (
        sorted(vertices.iter().map(rounded)),
        sorted(edges.into_iter().map(|ends| sorted(ends.map(rounded)))),
    )
}

fn graph<I: Variant>(arrangement: &Arrangement<I>) -> (Vec<Key>, Vec<Vec<Key>>) {
    let (plane, map) = (arrangement.unrounded(), arrangement.exact_map());
    arrangement.subdivision().validate().unwrap();
    map.validate().unwrap();
    let components = plane.nesting().component_count();
    let euler = map.vertex_count() + plane.bounded_windows().count() - map.edges().count();
    assert_eq!((euler, map.summary().pieces().len()), (components, usize::from(!map.is_empty())));
    let edges = map.edges().map(|h| sorted(plane.segment(h).map(key)));
    (sorted(map.vertices().map(|v| key(plane.point(v).unwrap()))), sorted(edges))
}

/// Every window by its sides, with whether it is the unbounded one, and its depth.
fn windows<I: Variant>(arrangement: &Arrangement<I>) -> Vec<(Vec<[Key; 2]>, bool, usize)> {
    let (plane, nesting) = (arrangement.subdivision(), arrangement.subdivision().nesting());
    sorted(plane.map().windows().map(|window| {
        let sides = plane
            .map()
            .panes(window)
            .unwrap()
            .flat_map(HalfEdge::pane)
            .map(|h| plane.segment(h).map(key));
        (sorted(sides), Some(window) == plane.outer_window(), nesting.depth(window))
    }))
}

/// Every window holds the probes that its polygon does, and is covered by the shapes that they are.
fn check_probes<I: Variant>(arrangement: &Arrangement<I>, shapes: &BTreeMap<usize, Shape>) {
    let plane = arrangement.subdivision();
    let polygons: Vec<(WindowId, Shape)> =
        plane.bounded_windows().map(|w| (w, plane.polygon(w).unwrap().into())).collect();
    for p in samples::uniform(30, 7).into_iter().map(|p| p * 9.0) {
        let holders: Vec<_> = polygons
            .iter()
            .filter(|entry| samples::covers(&entry.1, p))
            .map(|entry| entry.0)
            .collect();
        assert_eq!(Vec::from_iter(arrangement.locate(p).unwrap().window()), holders);
        let covering = holders
            .iter()
            .flat_map(|&window| arrangement.covering(window))
            .map(|shape| shape.index());
        assert!(
            covering.eq(shapes
                .iter()
                .filter(|entry| samples::covers(entry.1, p))
                .map(|entry| *entry.0))
        );
    }
    for p in shapes.values().flat_map(Shape::positions) {
        assert!(
            matches!(arrangement.locate(p), Ok(Location::Vertex(v)) if plane.point(v) == Ok(p))
        );
    }
}

crate::on_every_variant! {
    proptest! {
        #![proptest_config(crate::seeded(120))]

        /// At a tenth of the size, lines that met on the grid only nearly do.
        #[test]
        fn the_sweep_equals_rational_brute_force(
            shapes in prop::collection::vec(samples::grid_shape(6), 0..7),
            scale in prop::sample::select(vec![1.0, 1.0, 0.1, 1e-39, 1e39]),
        ) {
            let shapes: Vec<_> = shapes.iter().map(|shape| samples::mapped(shape, |p| p * scale)).collect();
            let arrangement = Arrangement::<V>::with_variant(&shapes)?;
            prop_assert_eq!(graph(&arrangement), brute_force(&shapes));
            check_probes(&arrangement, &shapes.into_iter().enumerate().collect());
        }

        #[test]
        fn any_edits_equal_a_fresh_build(
            edits in prop::collection::vec((samples::grid_shape(8), 0..30usize), 0..14),
            scale in prop::sample::select(vec![1.0, 0.7]),
        ) {
            let (mut arrangement, mut ids, mut shapes) = (Arrangement::<V>::default(), Vec::new(), BTreeMap::new());
            for (shape, pick) in edits {
                if pick < 10 && !ids.is_empty() {
                    let id = ids.swap_remove(pick % ids.len());
                    arrangement.remove(id)?;
                    shapes.remove(&id.index());
                    prop_assert_eq!(arrangement.remove(id), Err(GeometryError::NoSuchShape));
                } else {
                    let shape = samples::mapped(&shape, |p| p * scale);
                    ids.push(arrangement.insert(&shape)?);
                    shapes.insert(ids[ids.len() - 1].index(), shape);
                }
                let fresh = Arrangement::new(&shapes.values().cloned().collect::<Vec<_>>())?;
                prop_assert_eq!(graph(&arrangement), graph(&fresh));
                prop_assert_eq!(windows(&arrangement), windows(&fresh));
                check_probes(&arrangement, &shapes);
            }
        }
    }
}

#[test]
fn islands_nest_at_any_depth_and_follow_a_cut() -> Result<(), GeometryError> {
    let rings = [
        square(0.0, 0.0, 20.0),
        square(1.0, 1.0, 8.0),
        square(2.0, 2.0, 2.0),
        square(12.0, 1.0, 3.0),
    ];
    let mut arrangement = Arrangement::new(&[&rings[..], &[Shape::point([3.0, 3.0])]].concat())?;
    let window =
        |arrangement: &Arrangement, p: [f64; 2]| arrangement.locate(p).unwrap().window().unwrap();
    let [sea, island, lake, other] =
        [[0.5, 0.5], [1.5, 1.5], [2.5, 2.5], [13.0, 2.0]].map(|p| window(&arrangement, p));
    let (plane, nesting) = (arrangement.subdivision(), arrangement.subdivision().nesting());
    assert_eq!(sorted(nesting.children(sea)), sorted(&[island, other]));
    assert_eq!(
        (nesting.parent(lake), nesting.depth(lake), nesting.component_count()),
        (Some(island), 3, 5)
    );
    assert_eq!(
        (plane.area(sea)?, plane.polygon(sea).unwrap().holes().len()),
        (400.0 - 64.0 - 9.0, 2)
    );
    assert!(
        matches!(arrangement.locate([5.0, 1.0])?, Location::Edge(e) if arrangement.shapes_on(e).all(|s| s.index() == 1))
    );

    let cut = arrangement.insert(&Shape::line([[10.0, -1.0], [10.0, 21.0]]))?;
    let nesting = arrangement.subdivision().nesting();
    assert_eq!(nesting.parent(island), Some(window(&arrangement, [0.5, 0.5])));
    assert_eq!(nesting.parent(other), Some(window(&arrangement, [19.0, 0.5])));
    arrangement.remove(cut)?;
    assert_eq!(arrangement.map().panes(window(&arrangement, [0.5, 0.5]))?.count(), 3);
    Ok(())
}

#[test]
fn a_crowded_sweep_line_equals_edits() -> Result<(), GeometryError> {
    let ends = samples::uniform(1500, 3);
    let long =
        ends.iter().map(|p| Shape::line([[p.x * 0.3, p.y], [1.0 - p.x * 0.3, p.y + p.x * 0.002]]));
    let shapes: Vec<_> =
        long.chain([square(0.4, -1.0, 3.0), Shape::line([[0.0, 0.0], [1.0, 1.0]])]).collect();
    let mut edited = <Arrangement>::default();
    shapes.iter().try_for_each(|shape| edited.insert(shape).map(drop))?;
    assert!(windows(&edited) == windows(&Arrangement::new(&shapes)?));
    Ok(())
}
