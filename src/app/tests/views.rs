use std::sync::atomic::Ordering;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use eframe::egui::{Event, Key};
use egui_kittest::kittest::Queryable;

use super::{SQUARE, User};
use crate::app::{App, Construction, Document, Failure, Input, Panel, Pen, Toggle};

#[test]
fn cells_are_clipped_and_lloyd_moves_the_sites_in_one_step() {
    let mut user = User::with(&[[1.0, 2.0], [3.0, 2.0]]);
    user.event(Event::Paste("POLYGON ((0 0, 8 0, 8 4, 0 4, 0 0))".into()));
    user.press(&["Clip to polygons", "One step of Lloyd"]);
    user.expect(&["Area of the cells: 32.0"]);
    user.expect_point(1, [5.0, 2.0]);

    user.0.get_by_label("Run Lloyd").click();
    user.wait_until(|app| app.canvas.document().point(1).unwrap().x > 5.99);
    user.press(&["Run Lloyd"]);
    user.expect_point(0, [2.0, 2.0]);
    user.command(Key::Z);
    user.expect_point(1, [5.0, 2.0]);
}

#[test]
fn constraints_follow_a_dragged_point_and_polygons_stay() {
    let mut user = User::with(&SQUARE);
    user.key(Key::S);
    user.click(&[SQUARE[0], SQUARE[2]]);
    user.event(Event::Paste("POLYGON ((8 3, 7 1, 10 0, 8 3))".into()));
    user.press(&["Constrain by segments", "Select"]);
    user.expect(&["Vertices: 6"]);
    // The segment now runs through the polygon, and crosses two of its sides.
    user.drag(SQUARE[2], [12.0, 2.5]);
    user.expect(&["Vertices: 8"]);
    user.command(Key::Z);
    user.expect(&["Vertices: 6"]);
}

#[test]
fn a_weight_hides_a_site() {
    let mut user = User::with(&[&SQUARE[..], &[[5.0, 4.0]]].concat());
    user.press(&["Use weights"]);
    user.expect(&["Triangles: 4"]);
    user.click(&[[5.0, 4.0]]);
    user.enter("weight", "-1000");
    assert_eq!(user.document().weights().last(), Some(-1000.0));
    user.expect(&["Triangles: 2"]);
}

#[test]
fn the_subdivision_shows_nesting_and_the_panes_under_the_pointer() {
    let mut user = User::with(&[[1.0, 1.0]]);
    let rings = "POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0), (3 3, 3 6, 6 6, 3 3))";
    user.event(Event::Paste(rings.into()));
    user.press(&["Subdivision", "Dual", "Fit (F)"]);
    user.expect(&["Isolated: 1", "Bounded windows: 2", "Components: 3"]);
    user.event(Event::PointerMoved(user.position([7.0, 2.0])));
    user.expect(&["3 panes\narea 76.5"]);
}

#[test]
fn the_steiner_tree_of_a_cross_is_proved() {
    let mut user = User::with(&[[0.0, 5.0], [10.0, 5.0], [5.0, 0.0], [5.0, 10.0]]);
    user.press(&["Steiner tree", "Prove optimal", "Hanan grid", "Spanning tree"]);
    user.expect(&["Length: 20.0", "Spanning length: 30.0", "Saving: 33.33%", "Optimal: proved"]);
}

#[test]
fn the_last_edge_of_k5_is_refused_with_its_witness() {
    let pentagon = [[0.0, 0.0], [6.0, 0.0], [8.0, 5.0], [3.0, 8.0], [-2.0, 5.0]];
    let mut user = User::with(&pentagon);
    user.press(&["Planarity"]);
    user.key(Key::S);
    user.click(&[0, 1, 2, 3, 4, 0, 2, 4, 1, 3].map(|corner| pentagon[corner]));
    user.expect(&["Planar: yes", "Accepted edges: 9"]);
    user.click(&pentagon[..1]);
    assert_eq!(user.document().segments().len(), 10);
    user.expect(&["Planar: no", "10 edges"]);
    user.press(&["Timeline", "Forward", "Forward"]);
    user.expect(&["Accepted edges: 2", "2: (", "2–3: joins two components"]);
}

#[test]
fn the_workbench_changes_the_map_and_undo_takes_it_back() {
    let mut user = User::with(&[]);
    user.press(&["Topology workbench", "addh", "add vertex", "insert edge"]);
    user.expect(&["Edges: 1", "Characteristic: 2", "Genus: 0"]);
    let edge = user.document().clone();
    user.press(&["mnext", "split edge"]);
    assert_eq!(user.document().map.map().ids().vertex_count(), 3);
    user.press(&["Show the dual"]);
    user.expect(&["Windows: 3 of 3 panes"]);
    user.command(Key::Z);
    assert_eq!(user.document(), &edge);

    user.press(&["Samples", "Figure 5: an octahedron on a torus", "Discard"]);
    user.expect(&["Genus: 1", "Characteristic: 0"]);
}

#[test]
fn timelines_step_through_operators_both_ways() {
    let mut user = User::with(&SQUARE);
    for view in ["Delaunay and Voronoi", "Subdivision", "Steiner tree"] {
        user.press(&[view, "Timeline"]);
        user.expect(&["the empty map"]);
        user.press(&["Forward"]);
        user.expect(&["addh"]);
        user.press(&["Back"]);
        user.expect(&["the empty map"]);
    }
}

#[test]
fn a_generator_makes_a_document() {
    let mut user = User::with(&[]);
    user.press(&["Generate", "Clusters", "200 points"]);
    assert_eq!(user.document().point_count(), 200);
}

/// Works until it is cancelled, if its toggle is on.
struct Plugin;

const ENDLESS: Toggle = Toggle::new("Endless", false);

impl Construction for Plugin {
    fn name(&self) -> &'static str {
        "Plugin"
    }

    fn build(&mut self, input: &Input<'_>) -> Result<(), Failure> {
        while input.is_on(ENDLESS) && !input.cancel_flag().load(Ordering::Relaxed) {
            input.report("half way");
            std::thread::sleep(Duration::from_millis(2));
        }
        if input.is_on(ENDLESS) { Err("given up".into()) } else { Ok(()) }
    }

    fn paint(&self, _: &Input<'_>, _: &mut Pen) {}

    fn describe(&self, input: &Input<'_>, panel: &mut Panel) {
        panel.toggle(ENDLESS);
        panel.fact("Seen", input.document().point_count());
    }
}

#[test]
fn long_work_of_a_plugin_shows_progress_and_is_cancelled() {
    let mut user = User::of(App::new(Document::of_points(SQUARE).unwrap()).with(Plugin));
    user.expect(&["Seen: 4"]);
    user.0.get_by_label("Endless").click();
    user.wait_until(|app| app.canvas.is_slow());
    user.expect(&["half way"]);
    user.press(&["Cancel"]);
    user.expect(&["given up"]);
}

/// Moves the first point one to the right with each press, once the test lets it.
struct Stepper {
    permits: Receiver<()>,
}

impl Construction for Stepper {
    fn name(&self) -> &'static str {
        "Stepper"
    }

    fn build(&mut self, _: &Input<'_>) -> Result<(), Failure> {
        Ok(())
    }

    fn paint(&self, _: &Input<'_>, _: &mut Pen) {}

    fn describe(&self, _: &Input<'_>, panel: &mut Panel) {
        panel.repeating_button("Walk");
    }

    fn act(&mut self, input: &Input<'_>, _: &str) -> Result<Option<Document>, Failure> {
        let mut document = input.document().clone();
        let x = document.point(0).unwrap().x;
        input.report(format!("leaving {x}"));
        self.permits.recv()?;
        document.move_point(0, [x + 1.0, 0.0])?;
        Ok(Some(document))
    }
}

#[test]
fn a_press_that_lands_after_its_run_has_stopped_is_dropped() {
    let (permit, permits) = channel();
    let mut user =
        User::of(App::new(Document::of_points(SQUARE).unwrap()).with(Stepper { permits }));
    permit.send(()).unwrap();
    permit.send(()).unwrap();
    user.0.get_by_label("Walk").click();
    user.wait_until(|app| *app.canvas.shared.progress.lock().unwrap() == "leaving 2");
    user.0.get_by_label("Walk").click();
    user.wait_until(|app| app.canvas.repeating.is_none());

    permit.send(()).unwrap();
    user.wait();
    user.expect_point(0, [2.0, 0.0]);
    user.command(Key::Z);
    user.expect_point(0, [0.0, 0.0]);
}

#[test]
fn polygons_are_snapped_overlaid_and_dissolved_in_steps_of_the_history() {
    let mut user = User::with(&[]);
    let plots = "POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0))\nPOLYGON ((4.003 0, 8 0, 8 4, 4 4, 4.003 0))";
    user.event(Event::Paste(plots.into()));
    user.press(&["Subdivision"]);
    user.event(Event::Paste("POLYGON ((2 1, 6 1, 6 3, 2 3, 2 1))".into()));
    let areas =
        |user: &User| Vec::from_iter(user.document().polygons().iter().map(|it| it.area().round()));

    user.press(&["Intersection"]);
    assert_eq!(areas(&user), [4.0, 4.0]);
    user.command(Key::Z);
    user.press(&["Difference"]);
    assert_eq!(areas(&user), [12.0, 12.0]);
    user.command(Key::Z);
    user.press(&["Dissolve all"]);
    assert_eq!(areas(&user), [32.0]);
    user.expect(&["Bounded windows: 2"]);

    user.0.get_by_value("off").click();
    user.wait();
    user.press(&["0.01"]);
    user.expect(&["Bounded windows: 1"]);
}

#[test]
fn an_invalid_polygon_is_counted_and_repaired() {
    let mut user = User::with(&[]);
    user.event(Event::Paste("POLYGON ((0 0, 4 4, 4 0, 0 4, 0 0))".into()));
    user.press(&["Subdivision"]);
    user.expect(&["Invalid polygons: 1"]);
    user.press(&["Fill nonzero"]);
    assert_eq!(user.document().polygons().len(), 2);
}
