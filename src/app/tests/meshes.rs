use std::fs;

use eframe::egui::Key;

use super::{SQUARE, User};
use crate::app::App;

impl User {
    /// Sets a slider of the view that is shown.
    fn slide(&mut self, name: &str, value: f64) {
        self.0.state_mut().canvas.outlook.set(name, value);
        self.wait();
    }
}

#[test]
fn the_mesh_follows_its_sliders_and_its_shapes() {
    let (folder, mut user) = (tempfile::tempdir().unwrap(), User::with(&[]));
    user.paste("POLYGON ((0 0, 8 0, 8 1, 0 1, 0 0))");
    user.press(&["Mesh", "Fit (F)"]);
    user.expect(&["Triangles: 12", "Thinnest: 45°", "Missing the limits: 0", "Histogram"]);
    user.slide("Least angle", 0.0);
    user.expect(&["Triangles: 2"]);
    user.slide("Greatest area", 3.0);
    assert!(!user.sees("Triangles: 2"));
    user.slide("Greatest area", 100.0);
    user.slide("Least angle", 30.0);
    user.press(&["Leave the boundary unsplit"]);
    user.expect(&["Triangles: 2", "Missing the limits: 2"]);
    user.drag([8.0, 1.0], [8.0, 7.0]);
    user.expect(&["Missing the limits: 1"]);

    user.press(&["File", "Export the view's result", "PLY mesh…"]);
    user.give_path(&folder.path().join("out"));
    assert!(
        fs::read_to_string(folder.path().join("out.ply")).unwrap().contains("element face 2\n")
    );
}

#[test]
fn heights_become_contours_and_a_drawn_edge_is_a_breakline() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("saddle.csv"), "x,y,h\n0,4,10\n10,4,10\n5,2,0\n5,6,0\n").unwrap();
    let mut user = User::of(App::opening(Some(folder.path().join("saddle.csv"))));
    user.press(&["Terrain"]);
    user.slide("Most levels", 2.0);
    user.expect(&["Range: 0 to 10", "Step: 5", "Lines: 3"]);

    user.key(Key::S);
    user.click(&[[0.0, 4.0], [10.0, 4.0]]);
    user.choose("Breaklines", "saddle");
    user.choose("Between", "natural neighbours");
    user.choose("Result", "triangles");
    user.press(&["File", "Export the view's result", "OBJ mesh…"]);
    user.give_path(&folder.path().join("out"));
    let obj = fs::read_to_string(folder.path().join("out.obj")).unwrap();
    let ridge = Vec::from_iter(
        (1..).zip(obj.lines().filter(|it| it.starts_with('v'))).filter(|it| it.1.ends_with(" 10")),
    );
    let has_ridge =
        |face: &str| ridge.iter().all(|(number, _)| face.contains(&format!(" {number}")));
    assert!(
        ridge.len() == 2 && obj.lines().filter(|it| it.starts_with('f')).all(has_ridge),
        "{obj}"
    );

    user.choose("Result", "grid");
    user.press(&["File", "Export the view's result", "ASCII grid…"]);
    user.give_path(&folder.path().join("out"));
    assert!(fs::read_to_string(folder.path().join("out.asc")).unwrap().starts_with("ncols "));
}

#[test]
fn the_radius_of_an_alpha_shape_leaves_out_a_far_point() {
    let mut user = User::with(&[&SQUARE[..], &[[90.0, 4.0]]].concat());
    user.press(&["Alpha shape"]);
    user.slide("Radius", 7.5);
    user.expect(&["Polygons: 1", "Area: 100"]);
    user.slide("Radius", 1.0);
    user.expect(&["Polygons: 0"]);
}
