//! What the app asks in a dialog.

use std::path::PathBuf;

use eframe::egui::{self, DragValue, Key, Ui};

use super::App;
use super::files::{Intent, Request};
use super::home::{Home, Origin};
use super::operations::Recipe;
use super::paths::{PathForm, Purpose, file_name};
use crate::app::Document;
use crate::app::panels::error_colour;
use crate::app::render::worker::Subject;

/// The sides that a picture may have, in pixels.
const SIDES: std::ops::RangeInclusive<u32> = 16..=16_000;

#[derive(Debug)]
pub enum Question {
    Unsaved(Intent),
    /// The copy that a crash has left.
    Restore(PathBuf, Origin),
    Path(PathForm),
    /// With what went wrong, if anything did.
    Reading(Request, String),
    Picture(Picture),
    Operation(Recipe),
}

/// How the picture is to be exported.
#[derive(Clone, Copy, Debug)]
pub struct Picture {
    extension: &'static str,
    size: [u32; 2],
    /// That of the canvas, while the picture keeps its proportions.
    canvas: [f32; 2],
    keeps_proportions: bool,
}

impl Picture {
    /// At twice the size of the canvas.
    pub fn of(canvas: [f32; 2]) -> Self {
        let size = canvas.map(|side| ((2.0 * side) as u32).clamp(*SIDES.start(), *SIDES.end()));
        Self { extension: "svg", size, canvas, keeps_proportions: true }
    }

    fn show(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            for (name, extension) in [("SVG", "svg"), ("PNG", "png"), ("PDF", "pdf")] {
                ui.radio_value(&mut self.extension, extension, name);
            }
        });
        ui.horizontal(|ui| {
            for (side, name) in ["Width", "Height"].into_iter().enumerate() {
                let label = ui.label(name);
                let value = DragValue::new(&mut self.size[side]).range(SIDES).suffix(" px");
                if ui.add(value).labelled_by(label.id).changed() && self.keeps_proportions {
                    let other = self.size[side] as f32 * self.canvas[1 - side] / self.canvas[side];
                    self.size[1 - side] =
                        (other.round() as u32).clamp(*SIDES.start(), *SIDES.end());
                }
            }
        });
        ui.checkbox(&mut self.keeps_proportions, "Keep the proportions of the canvas");
        ui.weak("It shows what the canvas shows, on white, with labels and legends.");
    }
}

impl App {
    pub(super) fn show_question(&mut self, ui: &Ui) {
        let Some(mut question) = self.question.take() else { return };
        let modal = egui::Modal::new(egui::Id::unique("question")).show(ui.ctx(), |ui| {
            ui.set_width(420.0);
            let is_listing = egui::Popup::is_any_open(ui.ctx());
            let answers = question.ask(ui, &self.title, self.canvas.document());
            // In the dialog of a picture, Enter ends the typing of a number.
            let takes_enter = !is_listing && !matches!(question, Question::Picture(_));
            let mut answer = (takes_enter && ui.input(|i| i.key_pressed(Key::Enter))).then_some(0);
            ui.add_space(8.0);
            ui.horizontal(|ui| {
                for (place, name) in answers.iter().enumerate() {
                    if ui.button(*name).clicked() {
                        answer = Some(place);
                    }
                }
            });
            answer
        });
        match (modal.inner, question) {
            (None, question) if !modal.should_close() => self.question = Some(question),
            (Some(0), Question::Unsaved(intent)) => self.save(Some(intent)),
            (Some(1), Question::Unsaved(intent)) => self.proceed(intent),
            (Some(0), Question::Restore(copy, origin)) => {
                self.intend(Intent::Restore(copy, origin))
            }
            (Some(1), Question::Restore(copy, _)) => Home::discard(&copy),
            (Some(0), Question::Reading(request, _)) => self.intend(Intent::Read(request)),
            (Some(0), Question::Path(form)) => self.take_path_form(form),
            (Some(0), Question::Picture(picture)) => {
                self.ask_for_path(Purpose::Export(
                    Subject::Picture(picture.size),
                    picture.extension,
                ));
            }
            (Some(0), Question::Operation(recipe)) => self.start_operation(recipe),
            _ => {}
        }
    }
}

impl Question {
    /// Shows the question, and returns its answers. Enter gives the first.
    fn ask(&mut self, ui: &mut Ui, title: &str, document: &Document) -> &'static [&'static str] {
        match self {
            Self::Unsaved(_) => {
                ui.heading("Save your changes?");
                ui.label(format!("{title} has changes that are not saved."));
                &["Save first", "Discard", "Cancel"]
            }
            Self::Restore(_, origin) => {
                ui.heading("Restore unsaved work?");
                ui.label(format!(
                    "Panework ended unexpectedly, and kept a copy of your work on {}.",
                    origin.title
                ));
                &["Restore", "Discard", "Later"]
            }
            Self::Reading(request, trouble) => {
                ui.heading(format!("How should {} be read?", file_name(&request.path)));
                if !trouble.is_empty() {
                    ui.colored_label(error_colour(ui), trouble.as_str());
                }
                request.reading.show(ui);
                &["Read", "Cancel"]
            }
            Self::Path(form) => form.show(ui),
            Self::Picture(picture) => {
                ui.heading("Export a picture");
                picture.show(ui);
                &["Export", "Cancel"]
            }
            Self::Operation(recipe) => {
                recipe.show(ui, document);
                &["Make the layer", "Cancel"]
            }
        }
    }
}
