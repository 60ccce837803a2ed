//! What the app asks in a dialog.

use std::path::PathBuf;

use eframe::egui::{self, Key, Ui};

use super::App;
use super::files::{Intent, Purpose, file_name};
use super::home::Home;
use super::reading::Reading;
use super::theme::error_colour;

#[derive(Debug)]
pub enum Question {
    Unsaved(Intent),
    Restore(PathBuf),
    Path(Purpose, String),
    /// With what went wrong, if anything did.
    Reading(PathBuf, Reading, String),
}

impl App {
    pub(super) fn show_question(&mut self, ui: &Ui) {
        let Some(mut question) = self.question.take() else { return };
        let modal = egui::Modal::new(egui::Id::unique("question")).show(ui.ctx(), |ui| {
            ui.set_width(380.0);
            let answers = question.ask(ui, &self.title);
            ui.add_space(8.0);
            let clicked = ui
                .horizontal(|ui| {
                    answers.iter().map(|&answer| ui.button(answer).clicked()).collect::<Vec<_>>()
                })
                .inner;
            let entered = ui.input(|i| i.key_pressed(Key::Enter)).then_some(0);
            clicked.iter().position(|&clicked| clicked).or(entered)
        });
        match (modal.inner, question) {
            (None, question) if !modal.should_close() => self.question = Some(question),
            (Some(0), Question::Unsaved(intent)) => self.save(Some(intent)),
            (Some(1), Question::Unsaved(intent)) => self.proceed(intent),
            (Some(0), Question::Restore(copy)) => self.intend(Intent::Restore(copy)),
            (Some(1), Question::Restore(copy)) => Home::discard(&copy),
            (Some(0), Question::Reading(path, reading, _)) => {
                self.intend(Intent::Open(path, reading))
            }
            (Some(0), Question::Path(purpose, text)) => self.use_path(purpose, text.trim().into()),
            _ => {}
        }
    }
}

impl Question {
    /// Shows the question, and returns its answers. Enter gives the first.
    fn ask(&mut self, ui: &mut Ui, title: &str) -> &'static [&'static str] {
        match self {
            Self::Unsaved(_) => {
                ui.heading("Save your changes?");
                ui.label(format!("{title} has changes that are not saved."));
                &["Save first", "Discard", "Cancel"]
            }
            Self::Restore(_) => {
                ui.heading("Restore unsaved work?");
                ui.label(
                    "Panework ended unexpectedly, and kept a copy of what you were working on.",
                );
                &["Restore", "Discard", "Later"]
            }
            Self::Reading(path, reading, trouble) => {
                ui.heading(format!("How should {} be read?", file_name(path)));
                if !trouble.is_empty() {
                    ui.colored_label(error_colour(ui), trouble.as_str());
                }
                reading.show(ui);
                &["Read", "Cancel"]
            }
            Self::Path(purpose, text) => {
                let label = ui.heading("Path of the file");
                ui.add(egui::TextEdit::singleline(text).desired_width(f32::INFINITY))
                    .labelled_by(label.id)
                    .request_focus();
                match purpose {
                    Purpose::Open => &["OK", "Cancel"],
                    _ if purpose.completed(text.trim().into()).exists() => {
                        &["Replace the existing file", "Cancel"]
                    }
                    _ => &["OK", "Cancel"],
                }
            }
        }
    }
}
