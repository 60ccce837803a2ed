use panework::geometry::{GeometryError, Point, Shape, orientation};
use panework::subdivision::{Arrangement, Location, Subdivision};
use panework::topology::Variant;

use super::{Lattice, Session, bits, for_each_case, one_of, sorted};
use crate::samples;

/// Every window by its sides, which tells that the islands are in the right ones.
fn windows<I: Variant>(plane: &Subdivision<I>) -> Vec<Vec<[super::Bits; 2]>> {
    sorted(plane.map().windows().map(|window| {
        let sides = plane.map().panes(window).unwrap().flat_map(|pane| pane.pane());
        sorted(sides.map(|h| plane.segment(h).map(bits)))
    }))
}

/// The exact arrangement of a valid subdivision's own vertices and edges is that subdivision.
fn check<I: Variant>(plane: &Subdivision<I>, lattice: &Lattice) {
    plane.validate().unwrap();
    let lines = plane.edges().map(|edge| Shape::line(edge.segment()));
    let shapes: Vec<_> = lines.chain(plane.vertex_points().map(Shape::point)).collect();
    assert_eq!(windows(plane), windows(Arrangement::new(&shapes).unwrap().subdivision()));
    for vertex in plane.vertices() {
        assert_eq!(plane.locate(vertex.point()), Ok(Location::Vertex(vertex.id())));
    }
    // Exactly above a vertex, the search may stop there.
    let above = lattice
        .probes()
        .into_iter()
        .zip(plane.vertex_points())
        .map(|(probe, p)| Point::new(p.x, probe.y));
    for probe in lattice.probes().into_iter().chain(above) {
        if !matches!(plane.locate(probe), Ok(Location::Window(_) | Location::Outside)) {
            continue;
        }
        let holds = |&window: &_| samples::covers(&plane.polygon(window).unwrap().into(), probe);
        assert_eq!(plane.locate(probe).unwrap().window(), plane.bounded_windows().find(holds));
    }
}

fn edit_at_random<I: Variant>(lattice: Lattice, random: &mut fastrand::Rng) {
    let mut session = Session::new(Subdivision::<I>::default(), lattice, check);
    for _ in 0..40 {
        let (plane, p) = (&session.it, lattice.point(random));
        let chain = lattice.points(random.usize(1..5), random);
        let vertices = [(); 2].map(|()| one_of(plane.map().vertices(), random));
        let edge = one_of(plane.edges(), random).map(|edge| {
            let [a, b] = edge.segment();
            (
                edge.id(),
                a + (b - a) / 2.0,
                edge.ends()[random.usize(..2)].id(),
                edge.windows().map(|it| it.id()),
            )
        });
        let near = lattice.at(6.0 * random.f64(), 6.0 * random.f64());
        let mut edit = |edit: &dyn Fn(&mut Subdivision<I>) -> Result<(), GeometryError>| {
            // Most calls are refused, which the session checks as well.
            let _ = session.edit(edit, |_, ()| {});
        };
        match (random.u8(..20), vertices, edge) {
            (0 | 1, ..) => edit(&|it| it.add_vertex(p).map(drop)),
            (2 | 3, [Some(a), Some(b)], _) => edit(&|it| it.insert_edge(a, b).map(drop)),
            (4, [Some(a), _], _) => edit(&|it| it.remove_vertex(a).map(drop)),
            (5, [Some(a), _], _) => edit(&|it| it.move_vertex(a, p)),
            (6, [Some(a), _], _) => edit(&|it| it.move_vertex(a, it.point(a)? + (near - p) / 9.0)),
            (7, [Some(a), _], _) => edit(&|it| it.unstar_window(a).map(drop)),
            (8, _, Some((edge, ..))) => edit(&|it| it.delete_edge(edge)),
            (9, _, Some((edge, middle, ..))) => edit(&|it| it.split_edge(edge, middle).map(drop)),
            (10, _, Some((edge, ..))) => edit(&|it| it.split_edge(edge, p).map(drop)),
            (11 | 12, _, Some((edge, _, end, _))) => edit(&|it| it.contract_edge(edge, end)),
            (13, _, Some((edge, ..))) => edit(&|it| it.flip_edge(edge)),
            (14, _, Some((.., [a, b]))) => edit(&|it| it.merge_windows(a, b).map(drop)),
            (15, ..) => {
                if let Some(window) = session.it.locate(near).unwrap().window() {
                    let _ = session.edit(|it| it.star_window(window, near), |_, _| {});
                }
            }
            (16, ..) if random.u8(..4) == 0 => session.compact(|it, _| drop(it.compact())),
            (16, ..) => session.travel(random.usize(..), random.u8(..4) > 0),
            _ => edit(&|it| it.draw_chain(&chain).map(drop)),
        }
    }
}

crate::on_every_variant! {
    #[test]
    fn any_operators_keep_it_valid() {
        for_each_case(8, edit_at_random::<V>);
    }
}

/// Whether edges lead from one end of a segment to the other, all within a few steps of `f64` of it.
fn follows(plane: &Subdivision, [a, b]: [Point; 2]) -> bool {
    let slack = 16.0 * f64::EPSILON * a.coords.amax().max(b.coords.amax());
    let is_near = |p: Point| {
        orientation(a, b, p).is_eq() || (b - a).normalize().perp(&(p - a)).abs() <= slack
    };
    let Ok(Location::Vertex(start)) = plane.locate(a) else { return false };
    let (mut reached, mut stack) = (vec![start], vec![plane.vertex(start).unwrap()]);
    while let Some(vertex) = stack.pop() {
        for next in vertex.neighbours().filter(|next| is_near(next.point())) {
            if !reached.contains(&next.id()) {
                reached.push(next.id());
                stack.push(next);
            }
        }
    }
    reached.iter().any(|&vertex| plane.point(vertex) == Ok(b))
}

#[test]
fn typed_chains_are_never_refused_and_stay_where_they_were_drawn() {
    for_each_case(40, |lattice, random| {
        let (mut plane, chain) = (Subdivision::new(), lattice.points(25, random));
        for segment in chain.windows(2) {
            match plane.draw_chain(segment) {
                Err(GeometryError::Crowded { .. }) if matches!(lattice, Lattice::Ulps) => return,
                outcome => outcome.unwrap(),
            };
            plane.validate().unwrap();
        }
        for segment in chain.windows(2) {
            assert!(follows(&plane, [segment[0], segment[1]]), "{segment:?}");
        }
    });
}

#[test]
fn a_chain_in_general_position_is_its_arrangement() {
    for seed in 0..10 {
        let (mut plane, chain) = (Subdivision::new(), samples::uniform(30, seed));
        plane.draw_chain(&chain).unwrap();
        let exact = Arrangement::new(&[Shape::line(&chain)]).unwrap();
        let counts = |plane: &Subdivision| {
            [plane.vertices().count(), plane.edges().count(), plane.windows().count()]
        };
        assert_eq!(counts(&plane), counts(exact.subdivision()));
        assert!((plane.bounded_area() - exact.subdivision().bounded_area()).abs() < 1e-14);
    }
}

/// The validator against the arrangement, on maps with one vertex put somewhere else.
#[test]
fn the_validator_accepts_just_the_drawings_that_are_right() {
    let (mut accepted, mut refused) = (0, 0);
    for seed in 0..400 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let mut plane = Subdivision::new();
        for length in [1, 2, 4] {
            let ring = Lattice::Whole.points(length, random);
            plane.draw_chain(ring.iter().chain(&ring[..1])).unwrap();
        }
        let (moved, to) = (one_of(plane.map().vertices(), random), Lattice::Whole.point(random));
        let point = |vertex| if Some(vertex) == moved { to } else { plane.point(vertex).unwrap() };

        let map = plane.map();
        let segment =
            |h: panework::topology::HalfEdge<'_>| [h, h.mnext()].map(|end| point(end.vertex()));
        let lines = map.edges().map(|h| Shape::line(segment(h)));
        let shapes: Vec<_> = lines.chain(map.vertices().map(|v| Shape::point(point(v)))).collect();
        let claimed = sorted(map.windows().map(|window| {
            sorted(
                map.panes(window)
                    .unwrap()
                    .flat_map(|pane| pane.pane())
                    .map(|h| segment(h).map(bits)),
            )
        }));
        let exact = Arrangement::new(&shapes).unwrap();
        let turns = |h: panework::topology::HalfEdge<'_>| {
            [segment(h), segment(h.onext())].map(|it| it.map(bits))
        };
        let exact_turns = exact
            .map()
            .half_edges()
            .map(|h| [h, h.onext()].map(|x| exact.subdivision().segment(x).map(bits)));
        let is_right = claimed == windows(exact.subdivision())
            && sorted(map.half_edges().map(turns)) == sorted(exact_turns);

        assert_eq!(Subdivision::from_map(map.clone(), point).is_ok(), is_right, "seed {seed}");
        *(if is_right { &mut accepted } else { &mut refused }) += 1;
    }
    assert!(accepted > 40 && refused > 40, "{accepted} and {refused}");
}
