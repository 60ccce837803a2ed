use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use eframe::egui::{DroppedFile, Event, Key, Theme, ViewportCommand, ViewportEvent, ViewportId};

use super::{SQUARE, User};
use crate::app::shell::SAMPLES;
use crate::app::{App, Document};
use crate::formats::Source;

impl User {
    fn after_an_edit(app: App) -> Self {
        let mut user = Self::of(app);
        user.enter("new x", "1");
        user.enter("new y", "2");
        user
    }
}

#[test]
fn every_sample_is_saved_and_opened_whole() {
    let (folder, mut user) = (tempfile::tempdir().unwrap(), User::with(&[]));
    for (number, sample) in SAMPLES.iter().enumerate() {
        user.press(&["Samples", sample.title]);
        assert!(user.canvas().built.is_ok(), "{}", sample.title);
        let before = (user.document().clone(), user.canvas().outlook.clone());
        assert_ne!(before.0, Document::default());
        user.command(Key::S);
        user.give_path(&folder.path().join(number.to_string()));
        user.command(Key::N);
        assert_eq!(user.document(), &Document::default());
        user.command(Key::O);
        user.give_path(&folder.path().join(format!("{number}.panework")));
        assert_eq!((user.document(), &user.canvas().outlook), (&before.0, &before.1));
    }
}

#[test]
fn a_bad_file_is_named_and_leaves_the_document_alone() {
    let (folder, mut user) = (tempfile::tempdir().unwrap(), User::with(&SQUARE));
    let before = user.document().clone();
    fs::write(folder.path().join("bad.csv"), "x,y\n1,2\n3,4 km\n").unwrap();
    fs::write(folder.path().join("cut.panework"), "{\"format\":").unwrap();
    for name in ["bad.csv", "cut.panework", "absent.wkt"] {
        user.press(&["File", "Open…"]);
        user.give_path(&folder.path().join(name));
        user.expect(&[name]);
        assert_eq!(user.document(), &before);
    }
}

#[derive(Debug)]
struct Dropped(PathBuf);

impl DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        fs::read(&self.0).map_err(|error| error.to_string())
    }
}

#[test]
fn a_dropped_table_that_is_ambiguous_asks_how_to_be_read() {
    let (folder, mut user) = (tempfile::tempdir().unwrap(), User::with(&SQUARE));
    let path = folder.path().join("wells.csv");
    fs::write(&path, "x,y\n\"1,500\",2\n").unwrap();
    user.0.input_mut().dropped_files.push(Arc::new(Dropped(path)));
    user.wait();
    user.expect(&["How should wells.csv be read?"]);
    user.press(&["Comma", "Read"]);
    assert!(user.document().points().eq([[1.5, 2.0].into()]));
    user.press(&["File", "Reopen with options…", "Point", "Read"]);
    assert!(user.document().points().eq([[1500.0, 2.0].into()]));
}

#[test]
fn exports_hold_the_view() {
    let (folder, mut user) = (tempfile::tempdir().unwrap(), User::with(&SQUARE));
    for format in ["SVG", "PNG", "PDF"] {
        user.press(&["File", "Export a picture…", format, "Export"]);
        user.give_path(&folder.path().join("out"));
    }
    user.press(&["File", "Export the view's result", "GeoJSON…"]);
    user.give_path(&folder.path().join("out"));
    assert!(fs::read(folder.path().join("out.pdf")).unwrap().starts_with(b"%PDF-"));
    assert!(fs::read_to_string(folder.path().join("out.svg")).unwrap().contains("<path"));
    let png = tiny_skia::Pixmap::load_png(folder.path().join("out.png")).unwrap();
    assert!(png.pixels().iter().any(|pixel| *pixel != png.pixels()[0]));
    let cells = Source::open(folder.path().join("out.geojson")).unwrap().layer().unwrap();
    assert_eq!(cells.shapes().len(), 4);
}

#[test]
fn closing_asks_about_unsaved_work_and_a_failed_save_keeps_it() {
    let folder = tempfile::tempdir().unwrap();
    let mut user = User::after_an_edit(App::new(Document::default()));
    let root = user.0.input_mut().viewports.entry(ViewportId::ROOT).or_default();
    root.events.push(ViewportEvent::Close);
    user.0.step();
    let commands = &user.0.output().viewport_output[&ViewportId::ROOT].commands;
    assert!(commands.contains(&ViewportCommand::CancelClose));
    user.wait();
    user.press(&["Save first"]);
    user.give_path(&folder.path().join("absent/work"));
    assert!(!user.0.state().is_leaving && user.canvas().history.is_unsaved());

    user.press(&["Samples", "Sunflower", "Cancel"]);
    assert_eq!(user.document().point_count(), 1);
    user.press(&["File", "Quit", "Save first"]);
    user.give_path(&folder.path().join("work"));
    assert!(user.0.state().is_leaving);
    let reopened = User::of(App::opening(Some(folder.path().join("work.panework"))));
    assert_eq!(reopened.document(), user.document());
}

#[test]
fn unsaved_work_survives_a_crash_and_saved_work_is_among_the_recent_files() {
    let folder = tempfile::tempdir().unwrap();
    let start = || {
        let mut app = App::new(Document::default());
        app.settle_in(Some(folder.path().into()));
        app
    };
    let mut first = User::after_an_edit(start());
    let is_copy = |entry: fs::DirEntry| entry.file_name().to_string_lossy().ends_with(".panework");
    first.wait_until(|_| fs::read_dir(folder.path()).unwrap().flatten().any(is_copy));
    assert!(!User::of(start()).sees("Restore"), "the work of a live run is left alone");
    let work = first.document().clone();
    drop(first);

    let mut second = User::of(start());
    second.press(&["Restore"]);
    assert_eq!(second.document(), &work);
    second.command(Key::S);
    second.give_path(&folder.path().join("kept"));
    drop(second);

    let mut third = User::of(start());
    assert!(!third.sees("Restore"));
    third.press(&["File", "kept.panework"]);
    assert_eq!(third.document(), &work);
}

#[test]
fn a_pasted_point_keeps_its_attributes_and_is_exported_with_its_new_place() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("t.csv"), "name,x,y\nwell,1,2\n").unwrap();
    let mut user = User::of(App::opening(Some(folder.path().join("t.csv"))));
    user.command(Key::A);
    let text = user.copied_by(Event::Copy);
    user.paste(&text);
    user.press(&["File", "Export the view's result", "CSV…"]);
    user.give_path(&folder.path().join("out"));
    let (table, copy) = (
        fs::read_to_string(folder.path().join("out.csv")).unwrap(),
        user.document().point(1).unwrap(),
    );
    assert!(table.ends_with(&format!(",well,1,2,{:?},{:?}\n", copy.x, copy.y)), "{table}");
    assert!(!user.sees("Area of the cells"), "an export leaves the view as it was");
}

/// A document in version 1 as it is documented. This text must open in every release.
const VERSION_1: &str = r#"{"quarter_edges":false,"onext":[0],"pnext":[0],"vertices":[[0]],"windows":[[0]],"positions":[],"attributes":{},"document":{"points":[[1.0,1.0,0.5,"{\"name\":\"007\"}"],[3.0,1.5,0.0,null]],"segments":[[0,1]],"polygons":[[[[0.0,0.0],[9.0,0.0],[0.0,9.0]],[[1.0,3.0],[1.0,4.0],[2.0,3.0]]]],"crs":"{\"type\":\"name\"}","outlook":{"view":"Delaunay and Voronoi","settings":{"Delaunay and Voronoi/Clip to polygons":"true"}}}}"#;

#[test]
fn a_document_of_version_1_opens_whole_and_is_saved_to_its_path() {
    let folder = tempfile::tempdir().unwrap();
    let (path, sum) = (folder.path().join("a.panework"), crc32fast::hash(VERSION_1.as_bytes()));
    let text = format!("panework 1\n{VERSION_1}\ncrc32 {sum:08x}\n");
    fs::write(&path, &text).unwrap();
    let mut user = User::of(App::opening(Some(path.clone())));
    assert_eq!(user.document().attributes(0), [("name".into(), "007".into())]);
    user.expect(&["Area of the cells: 40"]);
    fs::remove_file(&path).unwrap();
    user.command(Key::S);
    assert!(fs::read_to_string(&path).unwrap().starts_with("panework 2\n"));

    let reopened = User::of(App::opening(Some(path)));
    let document = reopened.document();
    assert_eq!((document, &reopened.canvas().outlook), (user.document(), &user.canvas().outlook));
    assert!(document.weights().eq([0.5, 0.0]));
    assert_eq!((document.segments(), document.polygons()[0].area()), (&[[0, 1]][..], 40.0));
}

#[test]
fn the_system_types_and_heights_of_a_layer_reach_an_export() {
    let folder = tempfile::tempdir().unwrap();
    let farm = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/farm.gpkg.gz");
    let mut user = User::of(App::opening(Some(farm.into())));
    user.expect(&["ETRS89 / UTM zone 32N (EPSG:25832)"]);
    user.press(&["File", "Export the view's result", "FlatGeobuf…"]);
    user.give_path(&folder.path().join("out"));

    let cells = Source::open(folder.path().join("out.fgb")).unwrap().layer().unwrap();
    assert_eq!(cells.system().unwrap().epsg(), Some(25832));
    let columns: Vec<_> = cells.columns().map(|c| format!("{} {}", c.name(), c.kind())).collect();
    assert_eq!(
        columns[..6],
        ["code text", "depth real", "pumps integer", "dry boolean", "dug date", "z real"]
    );
}

#[test]
fn an_export_does_not_replace_the_opened_file() {
    let folder = tempfile::tempdir().unwrap();
    let (path, table) = (folder.path().join("wells.csv"), "x,y\n1,2\n3,4\n");
    fs::write(&path, table).unwrap();
    let mut user = User::of(App::opening(Some(path.clone())));
    user.press(&["File", "Export the view's result", "CSV…"]);
    user.give_path(&path);
    user.expect(&["export under another name"]);
    assert_eq!(fs::read_to_string(path).unwrap(), table);
}

#[test]
fn a_poly_file_keeps_its_hole() {
    let folder = tempfile::tempdir().unwrap();
    let points = "8 2 0 0\n1 0 0\n2 9 0\n3 9 9\n4 0 9\n5 3 3\n6 6 3\n7 6 6\n8 3 6\n";
    let segments = "8 0\n1 1 2\n2 2 3\n3 3 4\n4 4 1\n5 5 6\n6 6 7\n7 7 8\n8 8 5\n";
    fs::write(folder.path().join("plate.poly"), format!("{points}{segments}1\n1 4 5\n")).unwrap();
    let user = User::of(App::opening(Some(folder.path().join("plate.poly"))));
    assert_eq!(user.areas(), [72.0]);
    user.expect(&["Triangles: 8"]);
}

#[test]
fn a_restart_keeps_the_theme_and_the_file_of_unsaved_work() {
    let folder = tempfile::tempdir().unwrap();
    let (home, path) = (folder.path().join("home"), folder.path().join("survey.panework"));
    let start = || {
        let mut app = App::new(Document::default());
        app.settle_in(Some(home.clone()));
        User::of(app)
    };
    let mut first = start();
    first.press(&["Theme", "Light"]);
    first.key(Key::Escape);
    first.command(Key::S);
    first.give_path(&path);
    first.paste("POINT (1 2)");
    let is_copy = |entry: fs::DirEntry| entry.file_name().to_string_lossy().ends_with(".panework");
    first.wait_until(|_| fs::read_dir(&home).unwrap().flatten().any(is_copy));
    drop(first);

    let mut second = start();
    assert_eq!(second.0.ctx.theme(), Theme::Light);
    second.press(&["Restore"]);
    assert_eq!(second.0.state().title, "survey.panework");
    second.command(Key::S);
    assert_eq!(Source::open(path).unwrap().layer().unwrap().points(), [[1.0, 2.0].into()]);
}
