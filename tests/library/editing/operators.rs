//! Each operator of a subdivision on a case that can be checked by eye.

use panework::geometry::GeometryError::{self, Blocked, Invalid};
use panework::subdivision::{Flaw, Location, Subdivision};
use panework::topology::{EdgeId, Map, VertexId, WindowId};

pub fn ring(plane: &mut Subdivision, corners: &[[f64; 2]]) -> Vec<VertexId> {
    plane.draw_chain(corners.iter().chain(&corners[..1])).unwrap()
}

pub fn square(plane: &mut Subdivision, [x, y]: [f64; 2], side: f64) -> Vec<VertexId> {
    ring(plane, &[[x, y], [x + side, y], [x + side, y + side], [x, y + side]])
}

pub fn window_at(plane: &Subdivision, point: [f64; 2]) -> WindowId {
    plane.locate(point).unwrap().window().unwrap()
}

pub fn edge_at(plane: &Subdivision, point: [f64; 2]) -> EdgeId {
    let Ok(Location::Edge(edge)) = plane.locate(point) else { panic!("no edge at {point:?}") };
    edge
}

#[test]
fn a_cut_takes_each_island_to_its_side_and_deleting_it_is_the_inverse() -> Result<(), GeometryError>
{
    let mut plane = Subdivision::new();
    let corners = square(&mut plane, [0.0, 0.0], 10.0);
    square(&mut plane, [6.0, 1.0], 2.0);
    let well = plane.add_vertex([2.0, 8.0])?;
    let before = plane.clone();

    let diagonal = plane.insert_edge(corners[0], corners[2])?;
    let (below, above) = (window_at(&plane, [5.0, 1.0]), window_at(&plane, [1.0, 5.0]));
    assert_eq!([plane.area(below)?, plane.area(above)?], [46.0, 50.0]);
    assert!(plane.vertex(well)?.windows().map(|it| it.id()).eq([above]));
    assert_eq!(plane.edge(diagonal)?.ends()[0].id(), corners[0]);
    assert_eq!(plane.insert_edge(corners[2], corners[0]), Err(Blocked(diagonal.into())));
    assert_eq!(plane.insert_edge(corners[1], corners[3]), Err(Blocked(well.into())));
    assert_eq!(plane.insert_edge(well, well), Err(GeometryError::Loop(well)));
    assert_eq!(plane.add_vertex([5.0, 5.0]), Err(Blocked(diagonal.into())));
    assert_eq!(plane.add_vertex([2.0, 8.0]), Err(GeometryError::Occupied(well)));

    plane.delete_edge(diagonal)?;
    assert_eq!(plane, before);
    Ok(())
}

#[test]
fn splits_stars_and_flips_have_their_inverses() -> Result<(), GeometryError> {
    let mut plane = Subdivision::new();
    let corners = square(&mut plane, [0.0, 0.0], 4.0);
    let (before, inside) = (plane.clone(), window_at(&plane, [1.0, 1.0]));

    let centre = plane.star_window(inside, [1.0, 2.0])?;
    assert_eq!((plane.vertex(centre)?.degree(), plane.bounded_windows().count()), (4, 4));
    assert_eq!(plane.unstar_window(corners[0]), Err(GeometryError::NotACentre(corners[0])));
    assert_eq!(plane.unstar_window(centre), Ok(inside));
    assert_eq!(plane.star_window(inside, [4.0, 2.0]), Err(GeometryError::NotStarShaped(inside)));
    assert_eq!(plane, before);

    let side = edge_at(&plane, [2.0, 0.0]);
    let bend = plane.split_edge(side, [2.0, -1.0])?;
    assert_eq!(plane.area(inside)?, 18.0);
    let [onward] = plane.changes().edges().made().try_into().unwrap();
    assert_eq!(
        plane.contract_edge(onward, corners[3]),
        Err(GeometryError::NotAnEnd(corners[3], onward))
    );
    plane.contract_edge(onward, corners[1])?;
    assert!(plane == before && !plane.map().contains(bend));

    let diagonal = plane.insert_edge(corners[0], corners[2])?;
    plane.flip_edge(diagonal)?;
    assert_eq!(edge_at(&plane, [3.0, 1.0]), diagonal);
    assert_eq!(plane.flip_edge(side), Err(GeometryError::NotADiagonal(side)));
    plane.add_vertex([1.0, 1.0])?;
    assert_eq!(plane.flip_edge(diagonal), Err(GeometryError::NotADiagonal(diagonal)));
    Ok(())
}

#[test]
fn a_vertex_slides_until_something_is_in_the_way() -> Result<(), GeometryError> {
    let mut plane = Subdivision::new();
    let corners = ring(&mut plane, &[[0.0, 0.0], [8.0, 0.0], [4.0, 8.0]]);
    let well = plane.add_vertex([4.0, 2.0])?;
    plane.move_vertex(corners[2], [4.0, 3.0])?;
    assert_eq!(plane.move_vertex(corners[2], [7.0, 1.0]), Err(Blocked(well.into())));

    plane.move_vertex(well, [9.0, 9.0])?;
    assert!(plane.vertex(well)?.is_on_hull());
    // The same map with the triangle turned over would have its inside outside.
    let base = edge_at(&plane, [4.0, 0.0]);
    assert_eq!(plane.move_vertex(corners[2], [4.0, -3.0]), Err(Blocked(base.into())));
    Ok(plane.validate()?)
}

#[test]
fn contracting_an_inner_edge_squeezes_out_two_triangles() -> Result<(), GeometryError> {
    let mut plane = Subdivision::new();
    let corners = square(&mut plane, [0.0, 0.0], 4.0);
    let centre = plane.star_window(window_at(&plane, [1.0, 1.0]), [2.0, 2.0])?;
    plane.contract_edge(edge_at(&plane, [1.0, 1.0]), corners[0])?;
    let changes = plane.changes();
    assert_eq!(
        changes.vertices().merged().iter().map(|it| [it.gone(), it.kept()]).collect::<Vec<_>>(),
        [[centre, corners[0]]]
    );
    assert_eq!(
        [
            changes.edges().removed().len(),
            changes.edges().merged().len(),
            changes.windows().merged().len()
        ],
        [3, 3, 2]
    );
    assert!(plane.bounded_windows().map(|it| plane.area(it)).eq([Ok(8.0), Ok(8.0)]));
    Ok(plane.validate()?)
}

#[test]
fn merging_dissolves_the_whole_border() -> Result<(), GeometryError> {
    let mut plane = Subdivision::new();
    square(&mut plane, [0.0, 0.0], 4.0);
    plane.draw_chain([[2.0, 0.0], [1.0, 1.0], [3.0, 3.0], [2.0, 4.0]])?;
    square(&mut plane, [9.0, 9.0], 1.0);
    let [west, east, far] = [[0.5, 2.0], [3.5, 2.0], [9.5, 9.5]].map(|p| window_at(&plane, p));
    assert!(
        plane.window(west)?.neighbours().any(|it| it.id() == east)
            && plane.window(west)?.is_on_hull()
    );
    assert_eq!(plane.merge_windows(west, far), Err(GeometryError::NotNeighbours(west, far)));
    assert_eq!(plane.merge_windows(east, west), Ok(east));
    assert_eq!((plane.area(east)?, plane.window(east)?.vertices().count()), (16.0, 6));

    let outer = plane.outer_window().unwrap();
    assert_eq!(plane.merge_windows(far, outer), Ok(outer));
    assert_eq!(plane.map().vertex_count(), 6);
    Ok(())
}

#[test]
fn a_map_is_drawn_only_if_the_points_fit_it() {
    let k4: Map = Map::from_edmonds(["adc", "bea", "cfb", "def"].map(str::chars)).unwrap();
    let draw = |last: [f64; 2]| {
        Subdivision::from_map(k4.clone(), |v| [[0.0, 0.0], [4.0, 0.0], [0.0, 4.0], last][v.index()])
    };
    assert_eq!(draw([1.0, 1.0]).unwrap().bounded_windows().count(), 3);
    assert!(matches!(draw([0.0, 4.0]), Err(Invalid(Flaw::Meeting(..)))));
    assert!(matches!(draw([f64::NAN, 4.0]), Err(Invalid(Flaw::OutOfRange(_)))));
    assert!(matches!(draw([4.0, 4.0]), Err(Invalid(_))));

    // Two triangles side by side, whose insides are one window.
    let mut plane = Subdivision::new();
    ring(&mut plane, &[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]]);
    ring(&mut plane, &[[5.0, 0.0], [6.0, 0.0], [5.0, 1.0]]);
    let mut map = plane.map().clone();
    let sides: Vec<_> =
        plane.bounded_windows().map(|it| map.window_half_edge(it).unwrap().id()).collect();
    map.wmerge(sides[0], sides[1]).unwrap();
    let tube = Subdivision::from_map(map, |vertex| plane.point(vertex).unwrap());
    assert!(matches!(tube, Err(Invalid(Flaw::WindowCount { found: 2, needed: 3, .. }))));
}
