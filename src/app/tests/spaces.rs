use std::fs;

use eframe::egui::{Event, Key};

use super::{SQUARE, User};
use crate::app::App;

const GLOBE_RADIUS: f64 = 180.0 / std::f64::consts::PI;

/// Their middle, which the globe first turns to, is the first.
const PORTS: &str = "name,lon,lat\nA,0,0\nB,30,20\nC,-30,20\nD,30,-20\nE,-30,-20\n";

fn with_ports() -> (tempfile::TempDir, User) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("ports.csv"), PORTS).unwrap();
    let user = User::of(App::opening(Some(folder.path().join("ports.csv"))));
    (folder, user)
}

#[test]
fn degrees_open_on_the_sphere_and_export_true_areas() {
    let (folder, mut user) = with_ports();
    user.expect(&["Triangles: 6", "on the sphere"]);
    user.choose("Result", "cells, areas, neighbours");
    user.press(&["File", "Export the view's result", "CSV…"]);
    user.give_path(&folder.path().join("cells"));
    let table = fs::read_to_string(folder.path().join("cells.csv")).unwrap();
    assert!(table.contains("area_km2") && table.contains("[2,3,4,5]"), "{table}");

    user.choose("Space", "plane");
    user.expect(&["Triangles: 4", "On the hull: 4"]);
}

#[test]
fn the_globe_turns_and_a_dragged_site_is_one_step() {
    let (_folder, mut user) = with_ports();
    let start = user.document().clone();
    user.choose("Colour by", "area");
    user.press(&["As a globe"]);
    user.drag([0.0, 0.0], [GLOBE_RADIUS / 2.0, 0.0]);
    user.expect_point(0, [30.0, 0.0]);
    user.command(Key::Z);
    assert_eq!(user.document(), &start);

    // A quarter of the way west, the first site is on the rim, and the middle is at longitude -90.
    user.drag([-45.0, 45.0], [45.0, 45.0]);
    assert_eq!(user.document(), &start);
    user.drag([GLOBE_RADIUS * 0.5 * 20f64.to_radians().cos() * 3f64.sqrt(), 19.596], [0.0, 0.0]);
    user.expect_point(2, [-90.0, 0.0]);
}

#[test]
fn escape_takes_back_a_drag_on_the_globe() {
    let (_folder, mut user) = with_ports();
    let start = user.document().clone();
    user.press(&["As a globe"]);
    user.button(user.position([0.0, 0.0]), true);
    user.event(Event::PointerMoved(user.position([0.0, 10.0])));
    assert_ne!(user.document(), &start);
    user.key(Key::Escape);
    user.button(user.position([0.0, 10.0]), false);
    user.wait();
    assert_eq!(user.document(), &start);
}

#[test]
fn a_torus_keeps_its_box_while_sites_move_and_takes_that_of_a_polygon() {
    let mut user = User::with(&SQUARE);
    user.choose("Space", "torus");
    user.expect(&["Triangles: 8", "Box: 20 by 20", "Area of the cells: 400"]);
    user.drag([10.0, 10.0], [18.0, 12.0]);
    user.press(&["One step of Lloyd"]);
    user.expect(&["Box: 20 by 20"]);
    user.paste("POLYGON ((-6 -6, 24 -6, 24 19, -6 19, -6 -6))");
    user.expect(&["Box: 30 by 25"]);
    user.choose("Space", "cylinder, periodic in x");
    user.expect(&["Area of the cells: 750"]);
}

#[test]
fn rectilinear_cells_are_clipped_and_lie_under_a_tree() {
    let mut user = User::with(&[[1.0, 1.0], [5.0, 3.0]]);
    user.paste("POLYGON ((0 0, 6 0, 6 4, 0 0))");
    user.choose("Space", "plane, L1");
    user.press(&["Clip to polygons"]);
    user.expect(&["Edges: 1", "Area of the cells: 12"]);
    user.press(&["Steiner tree", "L1 cells of the pins"]);
    assert!(user.canvas().built.is_ok());
    user.expect(&["Length: 6"]);
}
