use std::fs;
use std::path::PathBuf;

use eframe::egui::{Event, Key, Modifiers};
use serde_json::json;
use tempfile::TempDir;

use super::User;
use crate::app::{App, Document};
use crate::formats::Source;

const PLACES: &str = "\
town,kind,x,y
Ash,port,2,2
Elm & <Co>,inland,7,3
Fir,port,4,8
Oak,spa,16,5
Yew,spa,9,13
";

/// A folder with `places.csv` and `countries.geojson`:
///
/// ```text
///   14 ┌───────────────┐
///      │    Corland    │
///   10 ├───────┬───────┤
///      │ Aland • Bor-  │
///    0 └───────┴─land──┘
///      0      10      22
/// ```
struct Atlas(TempDir);

impl Atlas {
    fn new() -> Self {
        let country = |name: &str, realm: &str, ring: &[[u8; 2]]| {
            let geometry = json!({"type": "Polygon", "coordinates": [ring]});
            json!({"type": "Feature", "properties": {"name": name, "realm": realm}, "geometry": geometry})
        };
        let features = [
            country("Aland", "south", &[[0, 0], [10, 0], [10, 5], [10, 10], [0, 10], [0, 0]]),
            country("Borland", "south", &[[10, 0], [22, 0], [22, 10], [10, 10], [10, 0]]),
            country("Corland", "north", &[[0, 10], [22, 10], [22, 14], [0, 14], [0, 10]]),
        ];
        let atlas = Self(tempfile::tempdir().unwrap());
        let countries = json!({"type": "FeatureCollection", "features": features});
        fs::write(atlas.path("countries.geojson"), countries.to_string()).unwrap();
        fs::write(atlas.path("places.csv"), PLACES).unwrap();
        atlas
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn open(&self, name: &str) -> User {
        User::of(App::opening(Some(self.path(name))))
    }

    fn open_both(&self) -> User {
        let mut user = self.open("places.csv");
        user.press(&["File", "Add a layer…"]);
        user.give_path(&self.path("countries.geojson"));
        user
    }
}

fn names(document: &Document) -> Vec<&str> {
    document.layers().iter().map(|layer| layer.name()).collect()
}

impl User {
    /// The value in a column of the active layer's face at a place.
    fn value_at(&self, place: [f64; 2], column: &str) -> Option<String> {
        let window = self.plane().locate(place).unwrap().window()?;
        let values = self.document().active_layer().values(window);
        values.into_iter().find(|it| it.0 == column).map(|it| it.1.text().into())
    }

    fn shift_click(&mut self, place: [f64; 2]) {
        self.event(Event::ModifiersChanged(Modifiers::SHIFT));
        self.click(&[place]);
        self.event(Event::ModifiersChanged(Modifiers::NONE));
    }
}

#[test]
fn cells_of_places_are_clipped_to_one_country_coloured_labelled_and_exported() {
    let atlas = Atlas::new();
    let mut user = atlas.open_both();
    assert_eq!(names(user.document()), ["places", "countries"]);
    user.press(&["Triangles", "Clip to polygons"]);
    user.expect(&["Area of the cells: 308"]);
    user.choose("Face", "Aland");
    user.expect(&["Area of the cells: 100"]);
    user.choose("Colour by", "kind");
    user.choose("Label with", "town");

    user.press(&["File", "Export a picture…", "Export"]);
    user.give_path(&atlas.path("figure"));
    let svg = fs::read_to_string(atlas.path("figure.svg")).unwrap();
    for text in ["Ash", "Elm &amp; &lt;Co&gt;", "Fir", "kind", "port", "inland"] {
        assert!(svg.contains(&format!(">{text}<")), "no {text} in {svg}");
    }
    assert!(!svg.contains(">Oak<"), "its cell does not reach Aland");
    for group in ["places", "countries", "Delaunay and Voronoi"] {
        assert!(svg.contains(&format!("label=\"{group}\"")), "no {group} in {svg}");
    }

    user.press(&["Map", "Make a layer of the view"]);
    assert_eq!(user.value_at([1.0, 9.0], "town").as_deref(), Some("Fir"));
    assert_eq!(user.value_at([15.0, 5.0], "town"), None);
}

#[test]
fn a_border_is_moved_countries_merge_and_a_lake_gets_an_island() {
    let atlas = Atlas::new();
    let mut user = atlas.open("countries.geojson");
    let start = user.document().clone();
    user.press(&["Snap to a grid"]);
    user.drag([10.0, 5.0], [8.0, 5.0]);
    assert_eq!(user.areas(), [88.0, 90.0, 130.0]);

    user.click(&[[3.0, 5.0]]);
    user.shift_click([16.0, 5.0]);
    user.key(Key::M);
    assert_eq!(user.areas(), [88.0, 220.0]);
    assert_eq!(user.value_at([3.0, 5.0], "name").as_deref(), Some("Borland"));

    user.key(Key::O);
    user.click(&[[4.0, 2.0], [14.0, 2.0], [14.0, 8.0], [4.0, 8.0], [4.0, 2.0]]);
    user.key(Key::G);
    user.click(&[[7.0, 4.0], [11.0, 4.0], [7.0, 6.0], [7.0, 4.0]]);
    user.enter("name", "Holm");
    assert_eq!(user.areas(), [4.0, 88.0, 160.0]);
    user.expect(&["Components: 3"]);
    let end = user.document().clone();

    for _ in 0..5 {
        user.command(Key::Z);
    }
    assert_eq!(user.document(), &start);
    assert!(user.plane() == start.active_layer().subdivision().unwrap());
    for _ in 0..5 {
        user.command(Key::Y);
    }
    user.command(Key::S);
    user.give_path(&atlas.path("work"));

    let reopened = atlas.open("work.panework");
    assert_eq!(reopened.document(), &end);
    assert!(reopened.plane().map() == user.plane().map());
    assert_eq!(reopened.value_at([8.0, 4.5], "name").as_deref(), Some("Holm"));
    let file = Source::open(atlas.path("work.panework")).unwrap().map_file().unwrap();
    assert_eq!(file.map().ids().vertex_count(), user.plane().map().vertex_count());
}

#[test]
fn layers_are_renamed_hidden_locked_reordered_and_removed() {
    let atlas = Atlas::new();
    let mut user = atlas.open_both();
    user.enter("Layer name", "borders");
    user.press(&["Lower the layer"]);
    assert_eq!(names(user.document()), ["borders", "places"]);

    let areas = user.areas();
    user.press(&["Lock borders"]);
    user.drag([10.0, 5.0], [8.0, 5.0]);
    user.expect(&["is locked"]);
    user.press(&["Unlock borders", "Hide borders"]);
    user.drag([10.0, 5.0], [8.0, 5.0]);
    assert_eq!(user.areas(), areas);

    user.press(&["Remove the layer"]);
    assert_eq!(names(user.document()), ["places"]);
    user.command(Key::Z);
    assert_eq!(names(user.document()), ["borders", "places"]);
}

#[test]
fn layers_are_dissolved_and_overlaid_from_the_menu() {
    let atlas = Atlas::new();
    let mut user = atlas.open("countries.geojson");
    user.press(&["Map", "Dissolve…"]);
    user.choose("By", "realm");
    user.press(&["Make the layer"]);
    assert_eq!(user.areas(), [88.0, 220.0]);

    user.press(&["Add an empty layer"]);
    user.paste("POLYGON ((2 8, 6 8, 6 11, 2 11, 2 8))");
    user.press(&["Map", "Overlay…", "Intersection", "Make the layer"]);
    assert_eq!(user.areas(), [4.0, 8.0]);
    assert_eq!(user.value_at([3.0, 9.0], "realm").as_deref(), Some("south"));
    assert_eq!(user.document().layers().len(), 4);
}

#[test]
fn the_table_and_the_canvas_share_their_selection() {
    let atlas = Atlas::new();
    let mut user = atlas.open("countries.geojson");
    user.press(&["Attribute table"]);
    user.expect(&["3 listed, 0 selected"]);
    user.press(&["Corland"]);
    user.expect(&["Area: 88", "3 listed, 1 selected"]);
    user.shift_click([3.0, 5.0]);
    user.expect(&["3 listed, 2 selected"]);
    user.enter("Find", "south");
    user.expect(&["2 listed"]);
}

#[test]
fn colours_stay_put_when_a_face_is_deleted() {
    let atlas = Atlas::new();
    let mut user = atlas.open("countries.geojson");
    user.choose("Colours", "by name");
    let colour_of_corland = |user: &mut User, name: &str| {
        user.press(&["File", "Export a picture…", "PNG", "Export"]);
        user.give_path(&atlas.path(name));
        let png = tiny_skia::Pixmap::load_png(atlas.path(name)).unwrap();
        let offset = user.canvas().camera.unwrap().offset_of([18.0, 12.0].into()) * 2.0;
        let [x, y] =
            [offset.x + f64::from(png.width() / 2), offset.y + f64::from(png.height() / 2)];
        png.pixel(x as u32, y as u32).unwrap()
    };
    let before = colour_of_corland(&mut user, "before.png");
    assert_ne!([before.red(), before.green(), before.blue()], [255; 3]);
    user.click(&[[3.0, 5.0]]);
    user.key(Key::Delete);
    assert_eq!(user.areas(), [88.0, 120.0]);
    assert_eq!(colour_of_corland(&mut user, "after.png"), before);
}
