use eframe::egui::{Event, Key};
use egui_kittest::kittest::Queryable;

use super::{SQUARE, User};
use crate::app::App;

#[test]
fn cells_are_clipped_and_lloyd_moves_the_sites_in_one_step() {
    let mut user = User::with(&[[1.0, 2.0], [3.0, 2.0]]);
    user.paste("POLYGON ((0 0, 8 0, 8 4, 0 4, 0 0))");
    user.press(&["Clip to polygons", "One step of Lloyd"]);
    user.expect(&["Area of the cells: 32"]);
    user.expect_point(1, [5.0, 2.0]);

    user.0.get_by_label("Run Lloyd").click();
    user.wait_until(|app| app.canvas.document().point(1).unwrap().x > 5.99);
    user.press(&["Run Lloyd"]);
    user.expect_point(0, [2.0, 2.0]);
    user.command(Key::Z);
    user.expect_point(1, [5.0, 2.0]);
}

#[test]
fn constraints_follow_a_dragged_point() {
    let mut user = User::with(&[&SQUARE[..], &[[7.0, 4.0]]].concat());
    user.key(Key::S);
    user.click(&[SQUARE[0], SQUARE[2]]);
    user.press(&["Constrain by segments", "Select (V)"]);
    user.expect(&["Vertices: 5", "Triangles: 4"]);
    user.drag([7.0, 4.0], [10.4, 4.0]);
    user.expect(&["Triangles: 3"]);
    user.command(Key::Z);
    user.expect(&["Triangles: 4"]);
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
    user.paste(rings);
    user.press(&["Subdivision", "Dual", "Fit (F)"]);
    user.expect(&["Isolated vertices: 1", "Bounded windows: 2", "Components: 3"]);
    user.event(Event::PointerMoved(user.position([7.0, 2.0])));
    user.expect(&["3 panes\narea 76.5"]);
}

#[test]
fn the_steiner_tree_of_a_cross_is_proved() {
    let mut user = User::with(&[[0.0, 5.0], [10.0, 5.0], [5.0, 0.0], [5.0, 10.0]]);
    user.press(&["Steiner tree", "Prove optimal", "Hanan grid", "Spanning tree"]);
    user.expect(&["Length: 20", "Spanning length: 30", "Saving: 33.33%", "Optimal: proved"]);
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
    user.expect(&["Planar: no", "K5, drawn with 10 edges"]);
    user.press(&["Timeline", "Forward", "Forward"]);
    user.expect(&["Accepted edges: 2", "2: (", "2–3: joins two components"]);
}

#[test]
fn the_petersen_graph_is_refused_as_k33() {
    let mut user = User::with(&[]);
    user.press(&["Samples", "Petersen graph"]);
    user.expect(&["Planar: no", "K3,3"]);
    let (canvas, frame) =
        (user.0.get_by_label("Canvas").rect(), user.canvas().panel.bounds.unwrap());
    assert!(
        canvas.contains(user.position(frame.min())) && canvas.contains(user.position(frame.max()))
    );
}

#[test]
fn a_click_turns_a_face_outwards() {
    let corners = [[0.0, 0.0], [8.0, 0.0], [8.0, 8.0], [0.0, 8.0]];
    let mut user = User::with(&corners);
    user.press(&["Planarity"]);
    user.key(Key::S);
    user.click(&[0, 1, 2, 3, 0, 2].map(|corner| corners[corner]));
    user.press(&["SPQR trees"]);
    user.expect(&["Blocks: 1", "Rigid skeletons: 0", "Cycles: 2", "Bonds: 1"]);
    user.press(&["Pick the outer face"]);
    user.expect(&["Faces: 3"]);
    // The two triangles fill the middle of the square on the right, and this is off their common side.
    let frame = user.canvas().panel.bounds.unwrap();
    let side = frame.size().y;
    user.click(&[[frame.max().x - 0.3 * side, frame.min().y + 0.55 * side]]);
    user.expect(&["Outer face: ", "Faces: 3"]);
    user.press(&["Dual graph", "Forget the outer face"]);
    assert!(user.0.query_by_label("Forget the outer face").is_none());
}

#[test]
fn the_workbench_walks_and_changes_the_map_that_is_open() {
    let mut user = User::with(&[]);
    user.paste("POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (4 6, 4 8, 6 8, 4 6))");
    let before = user.document().clone();
    user.press(&["Topology workbench"]);
    user.click(&[[8.0, 0.0]]);
    user.expect(&["Half-edges: 14", "of 1 origin", "of 2 panes"]);
    user.press(&["mnext"]);
    user.expect(&["of 1 pane"]);
    user.press(&["split edge", "Show the dual"]);
    user.expect(&["Half-edges: 16"]);
    assert!(user.plane().vertex_points().any(|point| point == [5.0, 0.0].into()));
    user.command(Key::Z);
    assert_eq!(user.document(), &before);
}

#[test]
fn the_workbench_applies_primitives_to_a_map_without_coordinates() {
    let mut user = User::with(&[]);
    user.press(&[
        "Topology workbench",
        "Copy without coordinates",
        "addh",
        "add vertex",
        "insert edge",
    ]);
    user.expect(&["Edges: 1", "Characteristic: 2", "Genus: 0"]);
    let edge = user.document().clone();
    user.press(&["mnext", "split edge", "Show the dual"]);
    user.expect(&["Windows: 3 of 3 panes"]);
    user.command(Key::Z);
    assert_eq!(user.document(), &edge);

    user.press(&["Samples", "Figure 5: an octahedron on a torus", "Discard"]);
    user.expect(&["Genus: 1", "Characteristic: 0"]);
}

#[test]
fn the_workbench_twists_a_map_and_undoes_that() {
    let mut user = User::with(&[]);
    user.press(&["Topology workbench", "Copy without coordinates", "addh"]);
    let sphere = user.document().clone();
    user.press(&["insert twisted edge"]);
    user.expect(&["Shape: projective plane", "Orientable: no"]);
    user.press(&["split edge", "Show the dual", "flip", "split edge", "Show the dual"]);
    user.expect(&["Shape: projective plane", "Edges: 3", "Vertices: 2", "Windows: 2"]);
    user.press(&["reduce to one polygon"]);
    user.choose("Notation", "polygonal schema");
    user.expect(&["Shape: projective plane", "Edges: 1", "a a"]);
    for _ in 0..4 {
        user.command(Key::Z);
    }
    assert_eq!(user.document(), &sphere);
}

#[test]
fn the_workbench_keeps_the_boundary_in_what_it_derives_and_exports() {
    let (folder, mut user) = (tempfile::tempdir().unwrap(), User::with(&[]));
    user.press(&["Samples", "Möbius band", "Band decomposition"]);
    user.expect(&["Shape: Möbius band", "Vertices: 24", "Edges: 36"]);
    user.press(&["Canonical form", "File", "Export the layer", "Polygonal schema…"]);
    user.give_path(&folder.path().join("band.schema"));
    let word = std::fs::read_to_string(folder.path().join("band.schema")).unwrap();
    assert_eq!(word, "c1 c1 t1 r1 t1'\n");
}

#[test]
fn a_graph_drawn_with_a_crossing_lies_on_a_torus() {
    let mut document = crate::app::Document::of_points(SQUARE).unwrap();
    document.active_mut().set_graph(true);
    for ends in [[0, 1], [1, 2], [2, 3], [3, 0], [0, 2], [1, 3]] {
        document.add_segment(ends).unwrap();
    }
    let mut user = User::of(App::new(document));
    user.press(&["Topology workbench", "Surface of the drawing"]);
    user.expect(&["Shape: torus", "Edges: 6"]);
}

#[test]
fn a_pin_is_dragged_in_one_net_among_many() {
    let folder = tempfile::tempdir().unwrap();
    let mut table = String::from("net,x,y\n");
    for net in 0..8 {
        for [x, y] in [[0, 0], [6, 1], [3, 4]] {
            table += &format!("n{net},{},{}\n", x + 4 * net, y + 3 * (net % 2));
        }
    }
    std::fs::write(folder.path().join("board.csv"), table).unwrap();
    let mut user = User::of(App::opening(Some(folder.path().join("board.csv"))));
    user.press(&["Steiner tree", "Snap to a grid"]);
    // Three pins take half the perimeter of their box.
    user.expect(&["Nets: 8 of 8", "Length: 80", "proved for each net"]);
    user.choose("Net", "n2");
    user.expect(&["Nets: 1 of 8", "Terminals: 3", "Length: 10"]);
    user.drag([11.0, 4.0], [12.0, 10.0]);
    user.expect(&["Length: 16"]);
    user.choose("Net", "all nets");
    user.expect(&["Length: 86"]);
}

#[test]
fn the_splices_of_a_five_point_triangulation_are_stepped_through() {
    let mut user = User::with(&[&SQUARE[..], &[[5.0, 4.0]]].concat());
    user.press(&["Timeline"]);
    let (steps, mut calls) = (user.canvas().panel.timeline.as_ref().unwrap().0, Vec::new());
    loop {
        user.press(&["Next splice"]);
        let (moment, splices) = (user.canvas().moment.unwrap(), &user.canvas().panel.splices);
        let splice = &splices[moment.primitive.unwrap()];
        assert_ne!(splice.before, splice.after, "{splice:?}");
        for cycle in splice.before.iter().chain(&splice.after) {
            user.expect(&[cycle]);
        }
        calls.push(splice.call.clone());
        if (moment.step, moment.primitive) == (steps, Some(splices.len() - 1)) {
            break;
        }
    }
    // Eight edges are sixteen half-edges, and each was added.
    let count = |name: &str| calls.iter().filter(|call| call.starts_with(name)).count();
    assert_eq!(count("addh") - count("delh"), 16, "{calls:?}");
}

#[test]
fn the_help_page_explains_the_four_words() {
    let mut user = User::with(&[]);
    user.key(Key::F1);
    user.expect(&["Origin", "Pane", "Vertex", "Window"]);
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
    user.press(&["Samples", "Clusters", "200 points"]);
    assert_eq!(user.document().point_count(), 200);
}

#[test]
fn a_tree_follows_its_driver_its_stretch_and_a_dragged_obstacle() {
    let mut user = User::with(&[[0.0, 0.0], [0.0, 4.0], [4.0, 4.0], [5.0, 0.0]]);
    user.press(&["Steiner tree", "Bound the paths"]);
    user.0.state_mut().canvas.outlook.set("Stretch", 1.0);
    user.wait();
    user.expect(&["Longest path: 8"]);
    user.press(&["Pick the driver"]);
    user.click(&[[0.0, 4.0]]);
    user.expect(&["Longest path: 9"]);
    user.command(Key::Z);
    user.expect(&["Longest path: 8"]);

    let mut user = User::with(&[[0.0, 0.0], [6.0, 0.0]]);
    user.paste("POLYGON ((2 -2, 4 -2, 4 1, 2 1, 2 -2))");
    user.press(&["Steiner tree", "Avoid polygons", "Fit (F)"]);
    user.expect(&["Length: 8", "Optimal: proved"]);
    user.click(&[[3.0, -1.0]]);
    user.drag([3.0, -1.0], [3.0, -2.3]);
    user.expect(&["Length: 6"]);
}
