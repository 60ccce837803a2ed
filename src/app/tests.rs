//! The window, driven by input events.

use eframe::egui::{Event, Key, Modifiers, PointerButton, Pos2, vec2};
use egui_kittest::{Harness, kittest::Queryable};

use super::{Document, Window};
use crate::formats::Source;
use crate::geometry::Point;

type App = Harness<'static, Window>;

/// Five points, the last in the middle of the canvas, whose position is returned too.
fn start() -> (App, Pos2) {
    let layer =
        Source::from_reader("five.json", &b"[[0,0],[8,0],[0,8],[8,8],[4,4]]"[..]).unwrap().layer();
    let window = Window::new(Document::new("five".into(), layer.unwrap()).unwrap());
    let app = Harness::new_ui_state(|ui, window: &mut Window| window.show(ui), window);
    let middle = app.get_by_label("Canvas").rect().center();
    (app, middle)
}

fn gesture(app: &mut App, from: Pos2, to: Pos2) {
    let button = |pos, pressed| Event::PointerButton {
        pos,
        button: PointerButton::Primary,
        pressed,
        modifiers: Modifiers::NONE,
    };
    for event in
        [Event::PointerMoved(from), button(from, true), Event::PointerMoved(to), button(to, false)]
    {
        app.event(event);
        app.step();
    }
}

#[test]
fn a_click_adds_a_point_but_not_on_another() {
    let (mut app, middle) = start();
    for place in [middle, middle + vec2(60.0, 0.0)] {
        gesture(&mut app, place, place);
    }
    let document = &app.state().document;
    assert!(matches!(document.points()[5..], [p] if p.x > 4.0 && p.y == 4.0));
    assert_eq!(document.diagrams().delaunay.triangle_count(), 6);
}

#[test]
fn dragging_moves_a_point_and_elsewhere_pans() {
    let (mut app, middle) = start();
    gesture(&mut app, middle + vec2(50.0, 0.0), middle + vec2(150.0, 0.0));
    assert_eq!(app.state().document.points()[4..], [Point::new(4.0, 4.0)]);

    gesture(&mut app, middle + vec2(100.0, 0.0), middle + vec2(100.0, -50.0));
    assert!(matches!(app.state().document.points()[4..], [p] if p.x == 4.0 && p.y > 4.5));
}

#[test]
fn zooming_keeps_the_place_under_the_pointer() {
    let (mut app, middle) = start();
    let place = middle + vec2(20.0, 0.0);
    gesture(&mut app, place, place);
    app.event(Event::Zoom(4.0));
    app.step();
    gesture(&mut app, place + vec2(20.0, 0.0), place + vec2(20.0, 0.0));
    let [centre, first, second] = app.state().document.points()[4..] else {
        panic!("two points were added")
    };
    assert!(((first.x - centre.x) / (second.x - first.x) - 4.0).abs() < 1e-6);
}

#[test]
fn diagrams_toggle_by_box_and_by_key() {
    let (mut app, _) = start();
    app.get_by_label("Voronoi").click();
    app.key_press(Key::D);
    app.run_steps(4);
    assert!(!app.state().shown.voronoi && !app.state().shown.delaunay);
}

#[test]
fn a_bad_file_gives_a_message_and_a_good_one_replaces_the_document() {
    let (mut app, _) = start();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("points.csv");
    for (text, count) in [("x,y\n1,north\n", 5), ("x,y\n1,2\n", 1)] {
        std::fs::write(&path, text).unwrap();
        app.state_mut().open(&path);
        app.step();
        assert_eq!(app.query_by_label_contains("line 2").is_some(), count == 5);
        assert_eq!(app.state().document.points().len(), count);
    }
}

#[test]
fn the_sample_opens() {
    assert_eq!(Document::sample().unwrap().points().len(), 300);
}
