use std::collections::BTreeMap;

use panework::delaunay::Delaunay;
use panework::geometry::Point;
use panework::subdivision::Location;
use panework::topology::{Variant, VertexId};

use super::{Lattice, Session, for_each_case, one_of, strict_edges};
use crate::delaunay::certify;

type Model = BTreeMap<VertexId, Point>;

fn check<I: Variant>(delaunay: &Delaunay<I>, model: &Model) {
    delaunay.validate().unwrap();
    certify(delaunay, |_| false);
    assert_eq!(delaunay.map().vertex_count(), model.len());
    for (&vertex, point) in model {
        assert_eq!(delaunay.locate(point), Ok(Location::Vertex(vertex)));
    }
    let fresh = Delaunay::new(model.values()).unwrap();
    assert_eq!(strict_edges(delaunay.subdivision()), strict_edges(fresh.subdivision()));
}

fn edit_at_random<I: Variant>(lattice: Lattice, random: &mut fastrand::Rng) {
    let points = lattice.points(random.usize(..30), random);
    let delaunay = Delaunay::<I>::with_variant(&points).unwrap();
    let model: Model = delaunay.input_vertices().iter().copied().zip(points).collect();
    let mut session = Session::new(delaunay, model, check);
    for _ in 0..30 {
        let p = lattice.point(random);
        match (random.u8(..10), one_of(session.model.keys().copied(), random)) {
            (0..3, Some(vertex)) => {
                session.edit(|it| it.remove(vertex), |model, _| _ = model.remove(&vertex)).unwrap();
                session.edit(|it| it.remove(vertex), |_, _| {}).unwrap_err();
            }
            (3..6, Some(vertex)) => {
                let is_taken = session.model.iter().any(|(&other, &q)| other != vertex && q == p);
                let moved = session
                    .edit(|it| it.move_vertex(vertex, p), |model, ()| _ = model.insert(vertex, p));
                assert_eq!(moved.is_err(), is_taken);
            }
            (6, _) if random.u8(..4) == 0 => session.compact(|it, model| {
                let new = it.compact();
                *model = model.iter().map(|(&vertex, &p)| (new.get(vertex).unwrap(), p)).collect();
            }),
            (6, _) => session.travel(random.usize(..), random.bool()),
            _ => session
                .edit(|it| it.insert(p), |model, vertex| _ = model.insert(vertex, p))
                .unwrap(),
        }
    }
}

crate::on_every_variant! {
    #[test]
    fn any_edits_equal_a_fresh_build() {
        for_each_case(6, edit_at_random::<V>);
    }

    /// A grid is full of ties, which a removal could break either way.
    #[test]
    fn neither_recording_nor_an_earlier_rollback_changes_a_removal() {
        let grid = (0..64).map(|i| [f64::from(i % 8), f64::from(i / 8)]);
        let start = Delaunay::<V>::with_variant(grid).unwrap();
        let mut recorded = start.clone();
        let checkpoint = recorded.checkpoint();
        for &vertex in start.input_vertices() {
            let mut plain = start.clone();
            plain.remove(vertex).unwrap();
            recorded.remove(vertex).unwrap();
            assert!(plain.subdivision() == recorded.subdivision());
            recorded.rollback(checkpoint).unwrap();
        }
    }
}
