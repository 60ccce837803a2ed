use std::panic::{RefUnwindSafe, UnwindSafe};

use panework::delaunay::{Constrained, Delaunay};
use panework::geometry::{GeometryError, Shape};
use panework::subdivision::{Arrangement, Edit, Subdivision};
use panework::topology::MapError::{ForeignOperation, StaleCheckpoint};

#[test]
fn the_journal_refuses_what_does_not_fit() -> Result<(), GeometryError> {
    let mut plane = Subdivision::new();
    let start = plane.checkpoint();
    let (a, b) = (plane.add_vertex([0.0, 0.0])?, plane.add_vertex([1.0, 0.0])?);
    plane.move_vertex(b, [1.0, 0.0])?;
    let later = plane.checkpoint();
    plane.insert_edge(a, b)?;
    let script = plane.journal().to_vec();
    assert!(script.iter().map(Edit::name).eq(["add_vertex", "add_vertex", "insert_edge"]));
    assert_eq!(script[2].operations()[0].to_string(), "insert_edge(0, 1)");
    assert_eq!(plane.changes_since(start)?.vertices().made(), [a, b]);
    assert_eq!(plane.replay(&script), Err(ForeignOperation));

    assert_eq!(plane.undo().map(|edit| edit.changes()), Some(script[2].changes()));
    plane.rollback(start)?;
    assert_eq!(plane.rollback(later).err(), Some(StaleCheckpoint));
    assert_eq!(Subdivision::new().rollback(start).err(), Some(StaleCheckpoint));
    assert_eq!(plane.replay(&script[1..]), Err(ForeignOperation));
    plane.replay(&script)?;
    assert_eq!(plane.rollback(later)?.len(), 1);

    assert!(plane.add_vertex([5.0, 5.0])? > b);
    assert_eq!(plane.replay(&script[2..]), Err(ForeignOperation));
    let _ = plane.compact();
    assert_eq!(plane.rollback(later).err(), Some(StaleCheckpoint));
    Ok(())
}

#[test]
fn a_clone_takes_the_edits_of_its_original() -> Result<(), GeometryError> {
    let mut mesh = Constrained::new(&[Shape::line([[0.0, 0.0], [3.0, 1.0]])])?;
    let mut clone = mesh.clone();
    mesh.checkpoint();
    let id = mesh.insert_shape(&Shape::polygon([[1.0, -1.0], [2.0, 2.0], [1.0, 2.0]]))?;
    clone.replay(mesh.subdivision().journal())?;
    assert_eq!(clone.subdivision(), mesh.subdivision());
    assert_eq!(clone.insert_shape(&Shape::point([9.0, 9.0]))?.index(), 2);
    clone.remove_shape(id)?;
    assert_eq!(clone.map().vertex_count(), 3);
    Ok(())
}

#[test]
fn a_triangulation_refuses_edits_that_were_made_on_its_bare_subdivision()
-> Result<(), GeometryError> {
    let mut delaunay = Delaunay::new([[0.0, 0.0], [4.0, 0.0], [0.0, 4.0]])?;
    let mut plane = delaunay.subdivision().clone();
    plane.checkpoint();
    plane.add_vertex([1.0, 1.0])?;
    assert_eq!(delaunay.replay(plane.journal()), Err(ForeignOperation));
    assert_eq!(delaunay.map().vertex_count(), 3);
    Ok(())
}

#[test]
fn all_of_it_can_cross_threads_and_panics() {
    fn is_plain_data<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
    is_plain_data::<(Subdivision, Delaunay, Constrained, Arrangement, Edit)>();
}
