//! The app, driven by input events as a user would.

mod editing;
mod files;
mod layers;
mod meshes;
mod plugins;
mod sessions;
mod spaces;
mod views;

use std::path::Path;
use std::time::{Duration, Instant};

use eframe::egui::{Event, Key, Modifiers, OutputCommand, PointerButton, Pos2, Role, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::{App, Canvas, Document};
use crate::geometry::Point;
use crate::subdivision::Subdivision;

const SQUARE: [[f64; 2]; 4] = [[0.0, 0.0], [10.0, 0.0], [10.0, 10.0], [0.0, 10.0]];

/// Work that takes this long has hung.
const DEADLINE: Duration = Duration::from_secs(120);

struct User(Harness<'static, App>);

impl User {
    fn of(mut app: App) -> Self {
        app.has_system_dialogs = false;
        let builder = Harness::builder().with_size(vec2(1400.0, 1000.0));
        let mut user = Self(builder.build_ui_state(|ui, app: &mut App| app.show(ui), app));
        user.wait();
        user
    }

    fn with(points: &[[f64; 2]]) -> Self {
        Self::of(App::new(Document::of_points(points.iter().copied()).unwrap()))
    }

    fn canvas(&self) -> &Canvas {
        self.0.state().canvas()
    }

    fn document(&self) -> &Document {
        self.canvas().document()
    }

    /// That of the active layer.
    fn plane(&self) -> &Subdivision {
        self.document().active_layer().subdivision().unwrap()
    }

    /// Those of the active layer's faces, to the nearest whole number, from the least up.
    fn areas(&self) -> Vec<f64> {
        let mut areas: Vec<f64> =
            self.document().polygons().iter().map(|it| it.area().round()).collect();
        areas.sort_by(f64::total_cmp);
        areas
    }

    fn wait_until(&mut self, is_done: impl Fn(&App) -> bool) {
        let (start, mut quiet_frames) = (Instant::now(), 0);
        while quiet_frames < 3 {
            assert!(start.elapsed() < DEADLINE, "the app does not come to rest");
            self.0.step();
            quiet_frames = if is_done(self.0.state()) { quiet_frames + 1 } else { 0 };
            std::thread::sleep(Duration::from_millis(1));
        }
    }

    fn wait(&mut self) {
        self.wait_until(|app| !app.canvas.is_busy() && app.job.is_none());
    }

    fn event(&mut self, event: Event) {
        self.0.event(event);
        self.wait();
    }

    /// Clicks each widget in turn. A menu item's label goes on with its shortcut.
    fn press(&mut self, labels: &[&str]) {
        for label in labels {
            let exact = self.0.query_all_by_label(label).last();
            let start = format!("{label} ");
            exact
                .unwrap_or_else(|| self.0.get_all_by_label_contains(&start).last().unwrap())
                .click();
            self.wait();
        }
    }

    fn key(&mut self, key: Key) {
        self.0.key_press(key);
        self.wait();
    }

    fn command(&mut self, key: Key) {
        self.0.key_press_modifiers(Modifiers::COMMAND, key);
        self.wait();
    }

    /// Replaces the text of a field, and presses Enter.
    fn enter(&mut self, field: &str, text: &str) {
        self.0.get_by_role_and_label(Role::TextInput, field).click();
        self.wait();
        self.command(Key::A);
        self.event(Event::Text(text.into()));
        self.key(Key::Enter);
    }

    /// Picks an option from the list of this name.
    fn choose(&mut self, list: &str, option: &str) {
        self.0.get_by_role_and_label(Role::ComboBox, list).click();
        self.wait();
        self.0.get_all_by_role_and_label(Role::Button, option).last().unwrap().click();
        self.wait();
    }

    fn give_path(&mut self, path: &Path) {
        self.enter("Path of the file", path.to_str().unwrap());
    }

    /// The text that a cut or a copy puts on the clipboard.
    fn copied_by(&mut self, event: Event) -> String {
        self.0.event(event);
        self.0.step();
        match &self.0.output().platform_output.commands[..] {
            [OutputCommand::CopyText(text)] => text.clone(),
            _ => panic!("nothing was copied"),
        }
    }

    fn paste(&mut self, text: &str) {
        self.event(Event::Paste(text.into()));
    }

    fn position(&self, point: impl Into<Point>) -> Pos2 {
        let offset = self.canvas().camera.unwrap().offset_of(point.into());
        self.0.get_by_label("Canvas").rect().center() + vec2(offset.x as f32, offset.y as f32)
    }

    fn button(&self, pos: Pos2, pressed: bool) {
        let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
        self.0.event(Event::PointerMoved(pos));
        self.0.event(Event::PointerButton { pos, button, pressed, modifiers });
    }

    fn click(&mut self, points: &[[f64; 2]]) {
        for &point in points {
            self.button(self.position(point), true);
            self.button(self.position(point), false);
            self.wait();
        }
    }

    fn drag(&mut self, from: [f64; 2], to: [f64; 2]) {
        let (from, to) = (self.position(from), self.position(to));
        self.button(from, true);
        for share in [0.3, 0.6, 1.0] {
            self.event(Event::PointerMoved(from.lerp(to, share)));
        }
        self.button(to, false);
        self.wait();
    }

    fn sees(&self, text: &str) -> bool {
        self.0.query_all_by_label_contains(text).next().is_some()
    }

    #[track_caller]
    fn expect(&self, texts: &[&str]) {
        for text in texts {
            let canvas = self.canvas();
            assert!(self.sees(text), "no {text:?} in {:?} or {:?}", canvas.panel, canvas.notice);
        }
    }

    #[track_caller]
    fn expect_point(&self, index: usize, near: [f64; 2]) {
        let point = self.document().point(index).unwrap();
        assert!((point - Point::from(near)).norm() < 0.05, "{point} is not near {near:?}");
    }
}
