use std::collections::BTreeMap;

use panework::geometry::{GeometryError, Point, Shape};
use panework::subdivision::{Arrangement, Location, ShapeId};
use panework::topology::Variant;

use super::{Lattice, Session, bits, for_each_case, one_of, sorted};
use crate::samples::{self, square};

#[derive(Clone)]
struct Model {
    lattice: Lattice,
    shapes: BTreeMap<ShapeId, Shape>,
}

/// Every window by its sides, with the places of the shapes that cover it and that are on them.
fn windows<I: Variant>(arrangement: &Arrangement<I>) -> impl Ord + std::fmt::Debug + use<I> {
    let (plane, ids) = (arrangement.subdivision(), Vec::from_iter(arrangement.shapes()));
    let place = |id: ShapeId| ids.binary_search(&id).unwrap();
    sorted(plane.map().windows().map(|window| {
        let sides = plane.map().panes(window).unwrap().flat_map(|pane| pane.pane()).map(|h| {
            let shapes = h.edge().into_iter().flat_map(|edge| arrangement.shapes_on(edge));
            (plane.segment(h).map(bits), sorted(shapes.map(place)))
        });
        (sorted(sides), Vec::from_iter(arrangement.covering(window).map(place)))
    }))
}

fn check<I: Variant>(arrangement: &Arrangement<I>, model: &Model) {
    assert!(arrangement.shapes().eq(model.shapes.keys().copied()));
    let fresh =
        Arrangement::<I>::with_variant(&Vec::from_iter(model.shapes.values().cloned())).unwrap();
    assert_eq!(windows(arrangement), windows(&fresh));
    for (probe, p) in
        model.lattice.probes().into_iter().zip(arrangement.subdivision().vertex_points())
    {
        let above = Point::new(p.x, probe.y);
        let Some(window) = arrangement.locate(above).ok().and_then(Location::window) else {
            continue;
        };
        let wanted = model.shapes.iter().filter(|entry| samples::covers(entry.1, above));
        assert!(arrangement.covering(window).eq(wanted.map(|entry| *entry.0)));
    }
    arrangement.subdivision().validate().unwrap();
}

fn edit_at_random<I: Variant>(lattice: Lattice, random: &mut fastrand::Rng) {
    let shapes: Vec<Shape> = (0..random.usize(..3)).map(|_| lattice.shape(random)).collect();
    let arrangement = Arrangement::<I>::with_variant(&shapes).unwrap();
    let model = Model { lattice, shapes: arrangement.shapes().zip(shapes).collect() };
    let mut session = Session::new(arrangement, model, check);
    for _ in 0..16 {
        let shape = lattice.shape(random);
        match (random.u8(..9), one_of(session.it.shapes(), random)) {
            (0..3, Some(id)) => {
                session.edit(|it| it.remove(id), |model, ()| _ = model.shapes.remove(&id)).unwrap();
                assert_eq!(
                    session.edit(|it| it.remove(id), |_, ()| {}),
                    Err(GeometryError::NoSuchShape)
                );
            }
            (3, _) => session.compact(|it, _| drop(it.compact())),
            (4, _) => session.travel(random.usize(..), random.bool()),
            _ => session
                .edit(
                    |it| it.insert(&shape),
                    |model, id| _ = model.shapes.insert(id, shape.clone()),
                )
                .unwrap(),
        }
    }
}

crate::on_every_variant! {
    #[test]
    fn any_edits_equal_a_fresh_build() {
        for_each_case(6, edit_at_random::<V>);
    }
}

#[test]
fn only_its_own_arrangement_and_later_clones_accept_an_id() -> Result<(), GeometryError> {
    let shape = square(0.0, 0.0, 1.0);
    let (mut ours, mut theirs) = (<Arrangement>::default(), <Arrangement>::default());
    let (id, foreign) = (ours.insert(&shape)?, theirs.insert(&shape)?);
    assert_eq!(ours.remove(foreign), Err(GeometryError::NoSuchShape));
    let built = Arrangement::new(std::slice::from_ref(&shape))?;
    assert_eq!(ours.remove(built.shapes().next().unwrap()), Err(GeometryError::NoSuchShape));

    let mut clone = ours.clone();
    let later = clone.insert(&shape)?;
    assert_eq!(ours.insert(&shape)?.index(), later.index());
    assert_eq!(ours.remove(later), Err(GeometryError::NoSuchShape));
    clone.remove(id)
}

#[test]
fn ids_stay_small_when_garbage_prompts_compaction() -> Result<(), GeometryError> {
    let mut arrangement = Arrangement::new(&[square(0.0, 0.0, 2.0)])?;
    for _ in 0..500 {
        let id = arrangement.insert(&square(1.0, 1.0, 2.0))?;
        arrangement.remove(id)?;
        if arrangement.subdivision().garbage() > 0.9 {
            let _ = arrangement.compact();
        }
    }
    let id = arrangement.insert(&square(1.0, 1.0, 2.0))?;
    assert_eq!(id.index(), 501);
    assert!(arrangement.map().half_edges().all(|h| h.id().index() < 200));
    Ok(())
}
