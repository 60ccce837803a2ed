//! The subdivision of an arrangement, where the nearest points alone would not make one.

use panework::geometry::{GeometryError, Point, Shape};
use panework::subdivision::{Arrangement, Location, Rule, Subdivision};
use panework::topology::{Attribute, Variant};

use crate::messy::{self, distance, edges_of, for_each_seed};
use crate::samples;

/// Two triangles. A corner of the second is as near to a side of the first as `f64` has it.
fn corner_on_side() -> [Shape; 2] {
    [
        Shape::polygon([[0.0, 0.0], [3.0, 1.0], [0.0, 4.0]]),
        Shape::polygon([[1.2, 0.4], [2.0, -2.0], [4.0, 0.1]]),
    ]
}

/// Returns whether rounding has changed the map.
fn check<I: Variant>(arrangement: &Arrangement<I>, shapes: &[Shape]) -> bool {
    let plane = arrangement.subdivision();
    plane.validate().unwrap();
    let size =
        shapes.iter().flat_map(Shape::positions).fold(0.0, |size, p| p.coords.amax().max(size));
    let few_steps = 4.0 * f64::EPSILON * size + 2e-40;

    for position in shapes.iter().flat_map(Shape::positions) {
        let place = arrangement.locate(position).unwrap();
        assert!(matches!(place, Location::Vertex(it) if plane.point(it) == Ok(position)));
    }
    let ids: Vec<_> = arrangement.shapes().collect();
    for edge in plane.edges() {
        assert!(arrangement.shapes_on(edge.id()).count() > 0);
        for id in arrangement.shapes_on(edge.id()) {
            let is_along =
                |side| edge.segment().iter().all(|&end| distance(end, side) <= few_steps);
            let shape = &shapes[ids.binary_search(&id).unwrap()];
            assert!(samples::segments(shape).into_iter().any(is_along));
        }
    }
    for window in plane.windows().filter(|window| !window.is_unbounded()) {
        assert!(window.area() > 0.0);
        let Some(inside) = messy::well_inside(&window.polygon().unwrap(), 100.0 * few_steps) else {
            continue;
        };
        assert_eq!(arrangement.locate(inside), Ok(Location::Window(window.id())));
        let wanted = ids.iter().zip(shapes).filter(|(_, shape)| samples::covers(shape, inside));
        assert!(arrangement.covering(window.id()).eq(wanted.map(|(id, _)| *id)));
    }

    let again = Arrangement::new(&messy::shapes_of(plane)).unwrap();
    assert_eq!(edges_of(again.subdivision()), edges_of(plane));
    assert!(again.map() == again.exact_map());
    plane.map() != arrangement.exact_map()
}

crate::on_every_variant! {
    #[test]
    fn messy_shapes_round_to_a_subdivision_that_rounds_to_itself() {
        let mut changed = 0;
        for_each_seed(12, |random| {
            for shapes in messy::layers(random).map(|[a, b]| [a, b].concat()) {
                changed += usize::from(check(&Arrangement::<V>::with_variant(&shapes).unwrap(), &shapes));
            }
        });
        assert!(changed > 20, "only {changed} cases have needed any bend");
    }
}

#[test]
fn lines_among_awkward_points_round_to_a_subdivision() {
    for_each_seed(4, |random| {
        for (_, points) in samples::awkward(random.u64(..)) {
            let mut any = || points[random.usize(..points.len())];
            let shapes: Vec<_> = (0..14).map(|_| Shape::line([any(), any()])).collect();
            check(&Arrangement::new(&shapes).unwrap(), &shapes);
        }
    });
}

/// The steps of `f64` shrink without end towards zero, where coordinates are cut off at 1e-40.
#[test]
fn pencils_through_zero_and_through_powers_of_two_round_to_a_subdivision() {
    for_each_seed(10, |random| {
        for (centre, scale) in [(0.0, 1.0), (0.0, 1e-30), (1.0, 1.0), (4.0, 1e-13), (0.3, 1.0)] {
            let mut spoke = || {
                let (x, y, far) = (random.f64() - 0.5, random.f64() - 0.5, 0.1 + random.f64());
                Shape::line(
                    [[x, y], [-far * x, -far * y]].map(|end| end.map(|c| centre + scale * c)),
                )
            };
            let shapes: Vec<_> = (0..9).map(|_| spoke()).collect();
            check(&Arrangement::new(&shapes).unwrap(), &shapes);
        }
    });
}

#[test]
fn nothing_is_touched_where_nothing_is_close() -> Result<(), GeometryError> {
    let ends = samples::uniform(80, 5);
    let far = ends.chunks(2).map(|pair| Shape::line(pair.iter().map(|p| p.map(|c| c + 20.0))));
    let far: Vec<Shape> = far.collect();
    let alone = Arrangement::new(&far)?;
    assert!(alone.subdivision() == alone.unrounded());

    let both = Arrangement::new(&[&far[..], &corner_on_side()].concat())?;
    assert!(both.map() != both.exact_map());
    for edge in both.unrounded().edges().filter(|edge| edge.segment()[0].x > 10.0) {
        let rounded = both.subdivision().edge(edge.id())?;
        assert_eq!(rounded.segment(), edge.segment());
        assert_eq!(rounded.ends().map(|end| end.id()), edge.ends().map(|end| end.id()));
        assert_eq!(rounded.windows().map(|it| it.id()), edge.windows().map(|it| it.id()));
    }
    Ok(())
}

/// Questions between edits are answered without rounding, where that is known to change nothing.
#[test]
fn edits_keep_the_rounding_up() {
    for_each_seed(8, |random| {
        for [a, b] in messy::layers(random) {
            let (mut arrangement, mut live) = (<Arrangement>::default(), Vec::new());
            arrangement.checkpoint();
            for shape in a.into_iter().take(4).chain(b.into_iter().take(4)) {
                live.push((arrangement.insert(&shape).unwrap(), shape));
                match random.u8(..6) {
                    0 => arrangement.remove(live.remove(random.usize(..live.len())).0).unwrap(),
                    1 => _ = (arrangement.undo(), live.pop()),
                    _ => {}
                }
                let (early, plane) = (arrangement.clone(), arrangement.subdivision());
                for edge in plane.edges() {
                    assert!(
                        early.clone().shapes_on(edge.id()).eq(arrangement.shapes_on(edge.id()))
                    );
                }
                let shapes: Vec<Shape> = live.iter().map(|(_, shape)| shape.clone()).collect();
                assert_eq!(
                    edges_of(plane),
                    edges_of(Arrangement::new(&shapes).unwrap().subdivision())
                );
                check(&early, &shapes);
            }
        }
    });
}

#[test]
fn attributes_follow_what_rounding_splits_and_merges() {
    for_each_seed(6, |random| {
        for [a, b] in messy::layers(random) {
            let mut arrangement = Arrangement::new(&[a, b].concat()).unwrap();
            let (mut areas, mut lengths) = (Attribute::new(0.0), Attribute::new(0.0));
            let exact = arrangement.unrounded();
            for window in exact.bounded_windows() {
                areas[window] = exact.area(window).unwrap();
            }
            for edge in exact.edges() {
                lengths[edge.id()] = edge.length();
            }
            let total: f64 = exact.edges().map(|edge| edge.length()).sum();
            let areas = arrangement.add_attribute(areas, Rule::sum());
            let lengths = arrangement.add_attribute(lengths, Rule::sum());

            let plane = arrangement.subdivision();
            let kept: f64 =
                plane.edges().map(|it| plane.attribute(lengths).unwrap()[it.id()]).sum();
            assert!((kept - total).abs() <= 1e-6 * total);
            for window in plane.bounded_windows() {
                let whole = plane.attribute(areas).unwrap()[window];
                // A part of the unbounded window, which had no value, may have been closed off.
                assert!(whole == 0.0 || (whole - plane.area(window).unwrap()).abs() < 1e-6);
            }
        }
    });
}

#[test]
fn every_element_of_the_subdivision_takes_a_value_and_the_journal_shows()
-> Result<(), GeometryError> {
    let mut arrangement = <Arrangement>::default();
    let start = arrangement.checkpoint();
    for shape in corner_on_side() {
        arrangement.insert(&shape)?;
    }
    assert!(arrangement.map() != arrangement.exact_map());
    assert_eq!(arrangement.subdivision().changes(), arrangement.changes());

    let edges: Vec<_> = arrangement.subdivision().edges().map(|edge| edge.id()).collect();
    let numbers = arrangement.add_attribute(Attribute::new(0), Rule::copy());
    for &edge in &edges {
        arrangement.set_attribute(numbers, edge, edge.index() + 1)?;
    }
    let plane = arrangement.subdivision();
    assert!(edges.iter().all(|&it| plane.attribute(numbers).unwrap()[it] == it.index() + 1));
    assert_eq!(plane.changes_since(start)?, arrangement.changes_since(start)?);

    // A copy is a subdivision like any other, with a history of its own.
    let mut copy: Subdivision = plane.clone();
    assert!(copy.undo().is_none());
    let before = copy.checkpoint();
    copy.draw_chain([Point::new(-1.0, 0.5), Point::new(5.0, 0.5)])?;
    copy.validate()?;
    copy.rollback(before)?;
    assert!(copy == *plane);
    Ok(())
}
