//! The menu bar.

use eframe::egui::{
    self, Button, Checkbox, Key, KeyboardShortcut, Modifiers, ThemePreference, Ui, ViewportCommand,
};

use super::App;
use super::dialogs::{Picture, Question};
use super::files::{Intent, Request};
use super::gallery::{Generator, SAMPLES};
use super::operations::Recipe;
use super::paths::{Purpose, file_name};
use crate::app::render::worker::{self, Subject};

struct Command {
    name: &'static str,
    modifiers: Modifiers,
    key: Key,
    run: fn(&mut App),
}

const PLAIN: Modifiers = Modifiers::COMMAND;
const SHIFTED: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

/// A shortcut with Shift comes after the same one without, and is tried before it.
const FILE_COMMANDS: [Command; 6] = [
    Command { name: "New", modifiers: PLAIN, key: Key::N, run: |app| app.intend(Intent::New) },
    Command {
        name: "Open…",
        modifiers: PLAIN,
        key: Key::O,
        run: |app| app.ask_for_path(Purpose::Open),
    },
    Command {
        name: "Add a layer…",
        modifiers: SHIFTED,
        key: Key::O,
        run: |app| app.ask_for_path(Purpose::AddLayer),
    },
    Command { name: "Save", modifiers: PLAIN, key: Key::S, run: |app| app.save(None) },
    Command {
        name: "Save as…",
        modifiers: SHIFTED,
        key: Key::S,
        run: |app| app.ask_for_path(Purpose::Save(None)),
    },
    Command {
        name: "Export a picture…",
        modifiers: PLAIN,
        key: Key::E,
        run: |app| app.question = Some(Question::Picture(Picture::of(app.canvas_size))),
    },
];

const DATA_FORMATS: [(&str, &str); 8] = [
    ("GeoJSON…", "geojson"),
    ("GeoPackage…", "gpkg"),
    ("Shapefile…", "shp"),
    ("FlatGeobuf…", "fgb"),
    ("TopoJSON…", "topojson"),
    ("GeoJSON lines…", "geojsonl"),
    ("CSV…", "csv"),
    ("WKT…", "wkt"),
];

/// For the results of some views only.
const RESULT_FORMATS: [(&str, &str); 8] = [
    ("Gmsh mesh…", "msh"),
    ("VTK mesh…", "vtk"),
    ("PLY mesh…", "ply"),
    ("STL mesh…", "stl"),
    ("OBJ mesh…", "obj"),
    ("Triangle's mesh…", "node"),
    ("GeoTIFF grid…", "tif"),
    ("ASCII grid…", "asc"),
];

/// For a layer without coordinates.
const MAP_FORMATS: [(&str, &str); 7] = [
    ("Cycles…", "cycles"),
    ("Polygonal schema…", "schema"),
    ("Reflection system…", "reflections"),
    ("OBJ mesh…", "obj"),
    ("OFF mesh…", "off"),
    ("GraphML…", "graphml"),
    ("DOT…", "dot"),
];

pub const THEMES: [(&str, ThemePreference); 3] = [
    ("Light", ThemePreference::Light),
    ("Dark", ThemePreference::Dark),
    ("As the system", ThemePreference::System),
];

fn item(ui: &mut Ui, is_enabled: bool, name: &str, modifiers: Modifiers, key: Key) -> bool {
    let shortcut = ui.ctx().format_shortcut(&KeyboardShortcut::new(modifiers, key));
    ui.add_enabled(is_enabled, Button::new(name).shortcut_text(shortcut)).clicked()
}

impl App {
    pub(super) fn menus(&mut self, ui: &mut Ui) {
        let is_free = self.job.as_ref().is_none_or(|job| job.can_cancel);
        for Command { modifiers, key, run, .. } in FILE_COMMANDS.into_iter().rev() {
            if is_free && self.question.is_none() && ui.input_mut(|i| i.consume_key(modifiers, key))
            {
                run(self);
            }
        }
        self.shows_help ^= ui.input_mut(|i| i.consume_key(Modifiers::NONE, Key::F1));
        egui::MenuBar::new().ui(ui, |ui| {
            ui.menu_button("File", |ui| ui.add_enabled_ui(is_free, |ui| self.file_menu(ui)));
            ui.menu_button("Edit", |ui| self.edit_menu(ui));
            ui.menu_button("Map", |ui| ui.add_enabled_ui(is_free, |ui| self.map_menu(ui)));
            ui.menu_button("Samples", |ui| ui.add_enabled_ui(is_free, |ui| self.samples_menu(ui)));
            ui.menu_button("Theme", |ui| self.theme_menu(ui));
            ui.menu_button("Help", |ui| {
                self.shows_help |= item(ui, true, "Words and gestures", Modifiers::NONE, Key::F1)
            });
        });
    }

    fn file_menu(&mut self, ui: &mut Ui) {
        for Command { name, modifiers, key, run } in FILE_COMMANDS {
            if item(ui, true, name, modifiers, key) {
                run(self);
            }
        }
        for (name, subject) in [
            ("Export the view's result", Subject::Result),
            ("Export the layer", Subject::ActiveLayer),
        ] {
            ui.menu_button(name, |ui| {
                let formats = match subject {
                    Subject::Result => [DATA_FORMATS, RESULT_FORMATS].concat(),
                    _ if self.canvas.document().active_layer().bare.is_some() => MAP_FORMATS.into(),
                    _ => DATA_FORMATS.into(),
                };
                for (name, extension) in formats {
                    if ui.button(name).clicked() {
                        self.ask_for_path(Purpose::Export(subject, extension));
                    }
                }
            });
        }
        ui.separator();
        if ui.add_enabled(self.last_read.is_some(), Button::new("Reopen with options…")).clicked()
        {
            self.question =
                self.last_read.clone().map(|request| Question::Reading(request, String::new()));
        }
        if cfg!(target_os = "linux") {
            ui.checkbox(&mut self.has_system_dialogs, "System file dialogs");
        }
        ui.separator();
        let recent = self.home.as_ref().map(|home| home.recent.clone()).unwrap_or_default();
        ui.weak(if recent.is_empty() { "No recent files" } else { "Recent files" });
        for path in recent {
            if ui.button(file_name(&path)).on_hover_text(path.display().to_string()).clicked() {
                self.intend(Intent::Read(Request::open(path)));
            }
        }
        ui.separator();
        if ui.button("Quit").clicked() {
            self.intend(Intent::Quit);
        }
    }

    fn edit_menu(&mut self, ui: &mut Ui) {
        let canvas = &mut self.canvas;
        let has_selection = !canvas.selection.is_empty();
        if item(ui, canvas.history.can_step(false), "Undo", PLAIN, Key::Z) {
            canvas.undo();
        }
        if item(ui, canvas.history.can_step(true), "Redo", PLAIN, Key::Y) {
            canvas.redo();
        }
        ui.separator();
        for (name, key) in [("Cut", Key::X), ("Copy", Key::C)] {
            if item(ui, has_selection, name, PLAIN, key) {
                canvas.copy(ui, key == Key::X);
            }
        }
        if item(ui, true, "Paste", PLAIN, Key::V) {
            ui.ctx().send_viewport_cmd(ViewportCommand::RequestPaste);
        }
        if item(ui, has_selection, "Delete", Modifiers::NONE, Key::Delete) {
            canvas.delete();
        }
        if item(ui, canvas.can_merge(), "Merge faces", Modifiers::NONE, Key::M) {
            canvas.merge();
        }
        if item(ui, true, "Select all", PLAIN, Key::A) {
            canvas.select_all();
        }
    }

    fn map_menu(&mut self, ui: &mut Ui) {
        let document = self.canvas.document();
        let with_faces = document.layers().iter().filter(|layer| layer.has_faces()).count();
        let overlay = ui.add_enabled(with_faces > 1, Button::new("Overlay…"));
        if overlay.on_disabled_hover_text("It takes two layers with faces.").clicked() {
            self.question = Some(Question::Operation(Recipe::overlay(document)));
        }
        let dissolve = ui.add_enabled(with_faces > 0, Button::new("Dissolve…"));
        if dissolve.on_disabled_hover_text("It takes a layer with faces.").clicked() {
            self.question = Some(Question::Operation(Recipe::dissolve(document)));
        }
        let layer = document.active_layer();
        let (mut is_graph, can_change) =
            (layer.is_graph, !layer.look.is_locked && layer.bare.is_none());
        if ui
            .button("Make a layer of the view")
            .on_hover_text("Its cells, triangles, trees or faces, to edit")
            .clicked()
        {
            self.canvas.exchange.request(worker::Request::Adopt);
        }
        ui.separator();
        let graph =
            ui.add_enabled(can_change, Checkbox::new(&mut is_graph, "The layer is a graph"));
        if graph.on_hover_text("Its segments cross without meeting.").changed() {
            self.canvas.let_go();
            self.canvas.apply(|document| document.active_mut().set_graph(is_graph));
        }
    }

    fn samples_menu(&mut self, ui: &mut Ui) {
        for sample in SAMPLES {
            if ui.button(sample.title).clicked() {
                self.intend(Intent::Sample(sample));
            }
        }
        ui.separator();
        for (generator, name) in Generator::ALL {
            ui.menu_button(name, |ui| {
                for size in [20, 200, 2000, 100_000, 1_000_000] {
                    if ui.button(format!("{size} points")).clicked() {
                        self.intend(Intent::Generate(generator, size));
                    }
                }
            });
        }
    }

    fn theme_menu(&mut self, ui: &mut Ui) {
        for (name, theme) in THEMES {
            if ui.radio(ui.options(|options| options.theme_preference) == theme, name).clicked() {
                ui.ctx().set_theme(theme);
                if let Some(home) = &self.home {
                    home.set_theme(name);
                }
            }
        }
    }
}
