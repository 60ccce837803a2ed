//! The toolbar and the status line round the canvas.

use std::path::Path;

use eframe::egui::{Align, CentralPanel, Key, Layout, Modifiers, Panel, RichText, Ui};

use super::canvas::Canvas;
use super::document::Document;
use super::paint::{self, Shown};
use crate::formats::Source;

#[derive(Debug)]
pub struct Window {
    pub document: Document,
    pub shown: Shown,
    canvas: Canvas,
    /// The last failure, until it is dismissed.
    message: Option<String>,
}

impl Window {
    pub fn new(document: Document) -> Self {
        Self {
            document,
            shown: Shown { delaunay: true, voronoi: true },
            canvas: Canvas::default(),
            message: None,
        }
    }

    /// A file that cannot be read leaves the document alone.
    pub fn open(&mut self, path: &Path) {
        match Document::open(path) {
            Ok(document) => *self = Self { shown: self.shown, ..Self::new(document) },
            Err(error) => self.message = Some(error.to_string()),
        }
    }

    pub fn show(&mut self, ui: &mut Ui) {
        if let Some(path) =
            ui.input(|i| i.raw.dropped_files.first().map(|file| file.path().to_owned()))
        {
            self.open(&path);
        }
        Panel::top("toolbar").show(ui, |ui| {
            ui.add_space(3.0);
            ui.horizontal(|ui| self.toolbar(ui));
            self.message_line(ui);
            ui.add_space(2.0);
        });
        Panel::bottom("status").show(ui, |ui| ui.horizontal(|ui| self.status_line(ui)));
        CentralPanel::no_frame().show(ui, |ui| {
            if let Err(error) = self.canvas.show(ui, &mut self.document, self.shown) {
                self.message = Some(error.to_string());
            }
        });
    }

    fn toolbar(&mut self, ui: &mut Ui) {
        let pressed = |ui: &Ui, modifiers, key| ui.input_mut(|i| i.consume_key(modifiers, key));
        let open = ui.button("Open…").on_hover_text("Ctrl+O, or drop a file on the window");
        if open.clicked() || pressed(ui, Modifiers::COMMAND, Key::O) {
            let extensions: Vec<_> =
                Source::LAYER_FORMATS.iter().flat_map(|format| format.extensions()).collect();
            let dialog = rfd::FileDialog::new()
                .add_filter("Points", &extensions)
                .add_filter("All files", &["*"]);
            dialog.pick_file().inspect(|path| self.open(path));
        }
        if ui.button("Fit").on_hover_text("Show all points (F)").clicked()
            || pressed(ui, Modifiers::NONE, Key::F)
        {
            self.canvas.fit();
        }
        ui.separator();
        let toggles = [
            (&mut self.shown.delaunay, "Delaunay", Key::D),
            (&mut self.shown.voronoi, "Voronoi", Key::V),
        ];
        for ((shown, name, key), colour) in toggles.into_iter().zip(paint::colours(ui)) {
            *shown ^= pressed(ui, Modifiers::NONE, key);
            ui.checkbox(shown, RichText::new(name).color(colour))
                .on_hover_text(format!("Show or hide ({})", key.name()));
        }
        ui.separator();
        let hint = RichText::new(
            "Click to add a point · drag a point to move it · drag to pan · scroll to zoom",
        );
        ui.add(eframe::egui::Label::new(hint).truncate());
    }

    fn message_line(&mut self, ui: &mut Ui) {
        let Some(message) = self.message.clone() else { return };
        ui.horizontal_wrapped(|ui| {
            if ui.button("Dismiss").clicked() {
                self.message = None;
            }
            ui.colored_label(ui.visuals().error_fg_color, message);
        });
    }

    fn status_line(&self, ui: &mut Ui) {
        let diagrams = self.document.diagrams();
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.monospace(self.canvas.pointer_text().unwrap_or_default());
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                let status = format!(
                    "{} · {} points · {} triangles · {:.1} ms",
                    self.document.name(),
                    self.document.points().len(),
                    diagrams.delaunay.triangle_count(),
                    diagrams.build_time.as_secs_f64() * 1e3,
                );
                ui.add(eframe::egui::Label::new(status).truncate());
            });
        });
    }
}

impl eframe::App for Window {
    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }
}
