use eframe::egui::{Event, Key};

use super::{SQUARE, User};
use crate::geometry::Point;

#[test]
fn a_point_is_added_dragged_and_deleted_in_one_step_each() {
    let mut user = User::with(&SQUARE);
    let mut states = vec![user.document().clone()];
    user.key(Key::P);
    user.click(&[[3.0, 4.0]]);
    user.expect_point(4, [3.0, 4.0]);
    states.push(user.document().clone());
    user.drag([3.0, 4.0], [7.0, 6.0]);
    user.expect_point(4, [7.0, 6.0]);
    user.expect(&["Triangles: 4"]);
    states.push(user.document().clone());
    user.key(Key::Delete);
    assert_eq!(user.document(), &states[0]);

    for state in states.iter().rev() {
        user.command(Key::Z);
        assert_eq!(user.document(), state);
    }
    user.press(&["Edit", "Redo"]);
    assert_eq!(user.document(), &states[1]);
}

#[test]
fn segments_share_their_ends_and_go_with_them() {
    let mut user = User::with(&SQUARE);
    user.press(&["Segment (S)"]);
    user.click(&[[0.02, 0.0], [10.0, 9.98], [2.0, 8.0]]);
    user.key(Key::Escape);
    user.expect(&["5 vertices · 2 edges"]);
    user.key(Key::V);
    user.click(&[[0.0, 0.0]]);
    user.key(Key::Delete);
    user.expect(&["4 vertices · 1 edge "]);
    user.click(&[[6.0, 9.0]]);
    user.key(Key::Delete);
    user.expect(&["3 vertices · 0 edges"]);
}

#[test]
fn a_polygon_is_drawn_reshaped_and_deleted() {
    let mut user = User::with(&SQUARE);
    user.key(Key::G);
    user.click(&[[2.0, 2.0], [8.0, 2.0], [2.0, 6.0], [2.0, 2.0]]);
    assert_eq!(user.areas(), [12.0]);
    user.key(Key::V);
    user.drag([2.0, 6.0], [2.0, 8.0]);
    assert_eq!(user.areas(), [18.0]);
    user.click(&[[3.0, 3.0]]);
    user.expect(&["Face 1"]);
    user.press(&["Edit", "Delete"]);
    user.expect(&["4 vertices · 0 edges"]);
}

#[test]
fn an_edge_is_split_and_dragged_and_a_face_is_cut_and_joined_again() {
    let mut user = User::with(&[]);
    user.paste("POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))");
    user.key(Key::P);
    user.click(&[[10.02, 3.0]]);
    user.expect(&["5 vertices · 5 edges · 2 windows"]);

    user.key(Key::S);
    user.click(&[[4.0, -0.3], [4.0, 10.3]]);
    user.key(Key::Escape);
    assert_eq!(user.areas(), [40.0, 60.0]);
    user.key(Key::V);
    user.click(&[[4.0, 10.0]]);
    user.expect(&["Crossing", "Edges: 4"]);

    user.drag([0.0, 5.0], [1.0, 5.0]);
    assert_eq!(user.areas(), [30.0, 60.0]);
    user.click(&[[4.0, 5.0]]);
    user.key(Key::Delete);
    assert_eq!(user.areas(), [90.0]);
    user.plane().validate().unwrap();
}

#[test]
fn undo_while_drawing_takes_back_one_corner_and_no_edit() {
    let mut user = User::with(&SQUARE);
    user.key(Key::P);
    user.click(&[[9.0, 5.0]]);
    user.key(Key::G);
    user.click(&[[2.0, 2.0], [6.0, 2.0], [8.0, 8.0]]);
    user.command(Key::Z);
    user.click(&[[2.0, 6.0]]);
    user.key(Key::Enter);
    assert_eq!(user.areas(), [8.0]);
    user.expect_point(4, [9.0, 5.0]);
}

#[test]
fn a_dragged_point_is_not_stacked_on_another() {
    let mut user = User::with(&SQUARE);
    user.drag(SQUARE[0], [9.97, 9.97]);
    user.expect(&["Vertices: 4", "4 vertices"]);
}

#[test]
fn a_paste_keeps_its_coordinates_where_its_first_vertex_exists() {
    let mut user = User::with(&SQUARE);
    user.paste("LINESTRING (0 0, 3.1 4.7)");
    assert_eq!(user.document().point(4), Some(Point::new(3.1, 4.7)));
    user.expect(&["5 vertices · 1 edge "]);
}

#[test]
fn a_boxed_selection_moves_together_and_is_cut_and_pasted() {
    let mut user = User::with(&[[0.0, 0.0], [10.0, 10.0], [3.0, 3.0], [4.0, 5.0]]);
    user.drag([2.0, 2.0], [5.0, 6.0]);
    user.expect(&["2 items are selected"]);
    user.drag([3.0, 3.0], [5.0, 3.0]);
    user.expect_point(3, [6.0, 5.0]);

    let before = user.document().clone();
    let text = user.copied_by(Event::Cut);
    assert_eq!(user.document().point_count(), 2);
    user.paste(&text);
    assert_eq!(user.document(), &before);

    user.paste("POLYGON ((1 1, 2 1, 2 2, 1 1))");
    assert_eq!(user.document().polygons()[0].area(), 0.5);
}

#[test]
fn typed_coordinates_are_exact_and_bad_ones_change_nothing() {
    let mut user = User::with(&SQUARE);
    user.click(&[[10.0, 10.0]]);
    user.enter("x", "500000.1");
    assert_eq!(user.document().point(2), Some(Point::new(500000.1, 10.0)));
    let before = user.document().clone();
    user.enter("y", "north");
    user.expect(&["north", "Dismiss"]);
    assert_eq!(user.document(), &before);

    user.key(Key::Escape);
    user.enter("new x", "0.1");
    user.enter("new y", "-2e3");
    assert_eq!(user.document().point(4), Some(Point::new(0.1, -2000.0)));
}

#[test]
fn new_points_snap_to_crossings_and_to_the_grid() {
    let mut user = User::with(&SQUARE);
    user.paste("LINESTRING (1 1, 4 4)");
    user.press(&["Add an empty layer"]);
    user.paste("LINESTRING (1 4, 4 1)");
    user.press(&["Add an empty layer"]);
    user.key(Key::P);
    user.click(&[[2.54, 2.46]]);
    assert_eq!(user.document().points().last(), Some(Point::new(2.5, 2.5)));
    user.press(&["Snap to a grid"]);
    user.click(&[[7.03, 5.96]]);
    assert_eq!(user.document().points().last(), Some(Point::new(7.0, 6.0)));
}

#[test]
fn zoom_keeps_its_place_at_a_utm_offset_and_fit_undoes_a_pan() {
    let corners = SQUARE.map(|[x, y]| [x + 500_000.0, y + 5_000_000.0]);
    let mut user = User::with(&corners);
    let home = user.position(corners[2]);
    user.event(Event::PointerMoved(home));
    user.event(Event::Zoom(1000.0));
    assert!(user.position(corners[2]).distance(home) < 0.5);
    let a_millimetre_on = user.position([corners[2][0] + 0.001, corners[2][1]]);
    assert!(a_millimetre_on.distance(home) > 30.0);

    user.key(Key::F);
    user.key(Key::H);
    user.drag(corners[2], corners[0]);
    assert!(user.position(corners[2]).distance(home) > 300.0);
    user.key(Key::F);
    assert_eq!(user.position(corners[2]), home);
    assert!(user.document().points().eq(corners.map(Point::from)));
}
