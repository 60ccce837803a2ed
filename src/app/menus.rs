//! The menu bar and the toolbar.

use eframe::egui::{
    self, Button, Key, KeyboardShortcut, Modifiers, ThemePreference, Ui, ViewportCommand,
};

use super::files::{Intent, Purpose};
use super::gallery::{Generator, SAMPLES};
use super::question::Question;
use super::reading::Reading;
use super::{App, Tool};

type Command = (&'static str, Modifiers, Key, fn(&mut App));

/// A shortcut with Shift must be tried before the same one without.
const FILE_COMMANDS: [Command; 4] = [
    ("New", Modifiers::COMMAND, Key::N, |app| app.intend(Intent::New)),
    ("Open…", Modifiers::COMMAND, Key::O, |app| app.ask_for_path(Purpose::Open)),
    ("Save", Modifiers::COMMAND, Key::S, |app| app.save(None)),
    ("Save as…", Modifiers::COMMAND.plus(Modifiers::SHIFT), Key::S, |app| {
        app.ask_for_path(Purpose::Save(None))
    }),
];

fn item(ui: &mut Ui, is_enabled: bool, name: &str, modifiers: Modifiers, key: Key) -> bool {
    let shortcut = ui.ctx().format_shortcut(&KeyboardShortcut::new(modifiers, key));
    ui.add_enabled(is_enabled, Button::new(name).shortcut_text(shortcut)).clicked()
}

impl App {
    pub(super) fn menus(&mut self, ui: &mut Ui) {
        let is_free = self.question.is_none() && self.job.as_ref().is_none_or(|job| job.can_cancel);
        for (_, modifiers, key, run) in FILE_COMMANDS.into_iter().rev() {
            if is_free && ui.input_mut(|i| i.consume_key(modifiers, key)) {
                run(self);
            }
        }
        egui::MenuBar::new().ui(ui, |ui| {
            ui.menu_button("File", |ui| self.file_menu(ui));
            ui.menu_button("Edit", |ui| self.edit_menu(ui));
            ui.menu_button("Samples", |ui| {
                SAMPLES
                    .into_iter()
                    .filter(|sample| ui.button(sample.title).clicked())
                    .for_each(|sample| self.intend(Intent::Sample(sample)));
            });
            ui.menu_button("Generate", |ui| {
                for (generator, name) in Generator::ALL {
                    ui.menu_button(name, |ui| {
                        let sizes = [20, 200, 2000, 100_000, 1_000_000].into_iter();
                        sizes
                            .filter(|size| ui.button(format!("{size} points")).clicked())
                            .for_each(|size| self.intend(Intent::Generate(generator, size)));
                    });
                }
            });
            ui.menu_button("Theme", |ui| {
                let themes = [
                    ("Light", ThemePreference::Light),
                    ("Dark", ThemePreference::Dark),
                    ("As the system", ThemePreference::System),
                ];
                for (name, theme) in themes {
                    if ui
                        .radio(ui.options(|options| options.theme_preference) == theme, name)
                        .clicked()
                    {
                        ui.ctx().set_theme(theme);
                    }
                }
            });
        });
    }

    fn file_menu(&mut self, ui: &mut Ui) {
        for (name, modifiers, key, run) in FILE_COMMANDS {
            if item(ui, true, name, modifiers, key) {
                run(self);
            }
        }
        if ui.add_enabled(self.opened.is_some(), Button::new("Reopen with options…")).clicked() {
            let opened = self.opened.clone();
            self.question =
                opened.map(|(path, reading)| Question::Reading(path, reading, String::new()));
        }
        ui.separator();
        for (name, extension) in [
            ("Export SVG…", "svg"),
            ("Export PNG…", "png"),
            ("Export GeoJSON…", "geojson"),
            ("Export GeoPackage…", "gpkg"),
            ("Export shapefile…", "shp"),
            ("Export FlatGeobuf…", "fgb"),
            ("Export TopoJSON…", "topojson"),
            ("Export GeoJSON lines…", "geojsonl"),
            ("Export CSV…", "csv"),
            ("Export WKT…", "wkt"),
        ] {
            if ui.button(name).clicked() {
                self.ask_for_path(Purpose::Export(extension));
            }
        }
        ui.separator();
        let recent = self.home.as_ref().map(|home| home.recent.clone()).unwrap_or_default();
        ui.weak(if recent.is_empty() { "No recent files" } else { "Recent files" });
        for path in recent {
            if ui
                .button(path.file_name().unwrap_or_default().display().to_string())
                .on_hover_text(path.display().to_string())
                .clicked()
            {
                self.intend(Intent::Open(path, Reading::default()));
            }
        }
        ui.separator();
        if ui.button("Quit").clicked() {
            self.intend(Intent::Quit);
        }
    }

    fn edit_menu(&mut self, ui: &mut Ui) {
        let (canvas, command) = (&mut self.canvas, Modifiers::COMMAND);
        let has_selection = !canvas.selection.is_empty();
        if item(ui, canvas.history.can_step(false), "Undo", command, Key::Z) {
            canvas.undo();
        }
        if item(ui, canvas.history.can_step(true), "Redo", command, Key::Y) {
            canvas.redo();
        }
        ui.separator();
        for (name, key) in [("Cut", Key::X), ("Copy", Key::C)] {
            if item(ui, has_selection, name, command, key) {
                canvas.copy(ui, key == Key::X);
            }
        }
        if item(ui, true, "Paste", command, Key::V) {
            ui.ctx().send_viewport_cmd(ViewportCommand::RequestPaste);
        }
        if item(ui, has_selection, "Delete", Modifiers::NONE, Key::Delete) {
            canvas.delete();
        }
        if item(ui, true, "Select all", command, Key::A) {
            canvas.select_all();
        }
    }

    pub(super) fn toolbar(&mut self, ui: &mut Ui) {
        let canvas = &mut self.canvas;
        let can_edit = !canvas.panel.takes_canvas;
        for tool in Tool::ALL {
            let (name, key, hint) = tool.about();
            let button =
                Button::selectable(canvas.tool == tool, format!("{name} ({})", key.name()));
            if ui.add_enabled(can_edit, button).on_hover_text(hint).clicked() {
                canvas.set_tool(tool);
            }
        }
        if ui.button("Fit (F)").on_hover_text("Bring everything into view").clicked() {
            canvas.fit();
        }
        ui.separator();
        ui.weak("Snap to");
        for (is_on, name) in [
            (&mut canvas.snap.grid, "grid"),
            (&mut canvas.snap.vertex, "vertex"),
            (&mut canvas.snap.crossing, "crossing"),
        ] {
            ui.add_enabled(can_edit, egui::Checkbox::new(is_on, name));
        }
    }
}
