//! The whole window: the canvas, with bars and panels round it.

use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use eframe::egui::{
    self, Align, Area, CentralPanel, Frame, Id, Label, Layout, Panel, Rect, ScrollArea, Ui,
    ViewportBuilder, ViewportCommand, vec2,
};

use super::files::{Intent, Job, has_system_dialogs};
use super::gallery::SAMPLES;
use super::home::Home;
use super::inspector::Inspector;
use super::question::Question;
use super::reading::Reading;
use super::snap::Grid;
use super::theme::error_colour;
use super::{AppError, Canvas, Construction, Document, built_in};

/// In a narrower window than this, the inspector moves under the views.
const WIDE: f32 = 860.0;

/// How long a playing timeline shows each step, if it has few; and all steps together, if many.
const BEAT: Duration = Duration::from_millis(900);
const SHOW: Duration = Duration::from_secs(30);

/// The desktop app.
#[derive(Debug)]
pub struct App {
    pub(super) canvas: Canvas,
    pub(super) inspector: Inspector,
    pub(super) title: String,
    /// Where "Save" writes.
    pub(super) path: Option<PathBuf>,
    /// The file that the document came from, and how it was read.
    pub(super) opened: Option<(PathBuf, Reading)>,
    pub(super) home: Option<Home>,
    pub(super) question: Option<Question>,
    pub(super) job: Option<Job>,
    /// The revision at which the user agreed to put the document away.
    pub(super) job_began_at: u64,
    pub(super) is_leaving: bool,
    pub(super) has_system_dialogs: bool,
    /// While the timeline plays: when its step was taken.
    playing: Option<Instant>,
    shown_title: String,
}

impl App {
    /// The app on a document, with the built-in views.
    pub fn new(document: Document) -> Self {
        Self {
            canvas: Canvas::new(document, built_in()),
            inspector: Inspector::default(),
            title: "Untitled".into(),
            path: None,
            opened: None,
            home: None,
            question: None,
            job: None,
            job_began_at: 0,
            is_leaving: false,
            has_system_dialogs: has_system_dialogs(),
            playing: None,
            shown_title: String::new(),
        }
    }

    /// The app on any file that Panework reads, or else on a sample.
    pub fn opening(file: Option<PathBuf>) -> Self {
        let mut app = Self::new(Document::default());
        app.proceed(
            file.map_or(Intent::Sample(SAMPLES[0]), |path| Intent::Open(path, Reading::default())),
        );
        app
    }

    /// Adds a view, and shows it.
    #[must_use]
    pub fn with(mut self, construction: impl Construction) -> Self {
        let name = construction.name();
        self.canvas.add(Box::new(construction));
        self.canvas.set_view(name);
        self
    }

    /// The canvas, and through it the document.
    pub fn canvas(&self) -> &Canvas {
        &self.canvas
    }

    /// Opens a window, and returns when it is closed.
    pub fn run(mut self) -> Result<(), AppError> {
        self.settle_in(Home::usual_folder());
        let viewport = ViewportBuilder::default()
            .with_inner_size([1280.0, 800.0])
            .with_min_inner_size([560.0, 400.0]);
        let options = eframe::NativeOptions { viewport, ..Default::default() };
        eframe::run_native("Panework", options, Box::new(|_| Ok(Box::new(self))))
            .map_err(|error| AppError::Window(error.to_string()))
    }

    pub(super) fn settle_in(&mut self, folder: Option<PathBuf>) {
        self.home = folder.and_then(Home::open);
        self.question = self.home.as_ref().and_then(Home::orphan).map(Question::Restore);
    }

    /// Draws one frame into `ui`.
    pub fn show(&mut self, ui: &mut Ui) {
        self.finish_job();
        if let Some(path) =
            ui.input(|i| i.raw.dropped_files.first().map(|file| file.path().to_owned()))
        {
            self.intend(Intent::Open(path, Reading::default()));
        }
        Panel::top("bars").show(ui, |ui| {
            self.menus(ui);
            ui.horizontal_wrapped(|ui| self.toolbar(ui));
            ui.add_space(3.0);
        });
        Panel::bottom("status").show(ui, |ui| ui.horizontal(|ui| self.status_line(ui)));
        let is_wide = ui.available_width() >= WIDE;
        Panel::left("views").default_size(220.0).size_range(170.0..=420.0).show(ui, |ui| {
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                self.sidebar(ui);
                if !is_wide {
                    self.inspect(ui);
                }
            })
        });
        if is_wide {
            Panel::right("inspector")
                .default_size(230.0)
                .size_range(170.0..=480.0)
                .show(ui, |ui| {
                    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| self.inspect(ui))
                });
        }
        if self.canvas.panel.timeline.is_some() {
            Panel::bottom("timeline").show(ui, |ui| ui.horizontal(|ui| self.timeline(ui)));
        }
        let canvas = CentralPanel::no_frame().show(ui, |ui| self.canvas.show(ui)).inner.rect;
        self.notice(ui, canvas);
        self.show_question(ui);
        self.guard_work(ui);

        let title = format!(
            "{}{} – Panework",
            self.title,
            if self.canvas.history.is_unsaved() { " •" } else { "" }
        );
        if std::mem::replace(&mut self.shown_title, title.clone()) != title {
            ui.ctx().send_viewport_cmd(ViewportCommand::Title(title));
        }
        if self.job.is_some() {
            ui.ctx().request_repaint_after(Duration::from_millis(30));
        }
    }

    /// It floats over the canvas, so that nothing moves from under the pointer.
    fn notice(&mut self, ui: &Ui, canvas: Rect) {
        let Some(notice) = self.canvas.notice.clone() else { return };
        let border = if notice.is_ok() {
            ui.visuals().window_stroke
        } else {
            (2.0, error_colour(ui)).into()
        };
        let (Ok(text) | Err(text)) = notice;
        Area::new(Id::unique("notice")).fixed_pos(canvas.min + vec2(8.0, 8.0)).show(
            ui.ctx(),
            |ui| {
                Frame::popup(ui.style()).stroke(border).show(ui, |ui| {
                    ui.set_max_width(canvas.width() - 32.0);
                    ui.horizontal_wrapped(|ui| {
                        self.canvas.notice.take_if(|_| ui.button("Dismiss").clicked());
                        ui.strong(text);
                    })
                })
            },
        );
    }

    fn timeline(&mut self, ui: &mut Ui) {
        let (steps, caption) = self.canvas.panel.timeline.clone().unwrap_or_default();
        let mut is_open = self.canvas.step.is_some();
        ui.checkbox(&mut is_open, "Timeline")
            .on_hover_text("Step through the operators that make this view");
        let Some(mut step) = self.canvas.step.or(Some(0)).filter(|_| is_open) else {
            return (self.canvas.step, self.playing) = (None, None);
        };
        if ui.add_enabled(step > 0, egui::Button::new("Back")).clicked() {
            (step, self.playing) = (step - 1, None);
        }
        if ui.button(if self.playing.is_some() { "Pause" } else { "Play" }).clicked() {
            (step, self.playing) =
                (if step < steps { step } else { 0 }, self.playing.xor(Some(Instant::now())));
        }
        if ui.add_enabled(step < steps, egui::Button::new("Forward")).clicked() {
            (step, self.playing) = (step + 1, None);
        }
        if let Some(since) = self.playing {
            let beat = BEAT.min(SHOW / steps.max(1) as u32);
            if since.elapsed() >= beat && !self.canvas.is_busy() {
                (step, self.playing) = (step + 1, (step + 1 < steps).then(Instant::now));
            }
            ui.ctx().request_repaint_after(beat.saturating_sub(since.elapsed()));
        }
        ui.spacing_mut().slider_width = (ui.available_width() / 3.0).max(40.0);
        ui.add(egui::Slider::new(&mut step, 0..=steps).text("step"));
        ui.add(Label::new(egui::RichText::new(caption).strong()).truncate());
        self.canvas.step = Some(step.min(steps));
    }

    fn status_line(&mut self, ui: &mut Ui) {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if let Some((place, camera)) = self.canvas.pointer.zip(self.canvas.camera) {
                let place = Grid::below_pixel(camera.pixel()).round(place);
                ui.monospace(format!("{:?}, {:?}", place.x, place.y));
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| self.state_of_work(ui));
        });
    }

    fn state_of_work(&mut self, ui: &mut Ui) {
        let canvas = &self.canvas;
        let text = if let Some(job) = &self.job {
            let label = job.label.clone();
            ui.spinner();
            self.job.take_if(|job| job.can_cancel && ui.button("Cancel").clicked());
            label
        } else if canvas.is_slow() {
            ui.spinner();
            if ui.button("Cancel").clicked() {
                canvas.shared.cancel.store(true, Ordering::Relaxed);
            }
            format!(
                "Working… {}",
                canvas.shared.progress.lock().map(|text| text.clone()).unwrap_or_default()
            )
        } else {
            let (document, time) = (
                canvas.document(),
                canvas.built.as_ref().map_or(0.0, |time| time.as_secs_f64() * 1e3),
            );
            let hint = if canvas.panel.takes_canvas {
                "Click a half-edge to pick it. Drag to pan."
            } else {
                canvas.tool.about().2
            };
            let counts = [
                (document.point_count(), "point"),
                (document.segments().len(), "segment"),
                (document.polygons().len(), "polygon"),
            ];
            let counts = counts.map(|(count, noun)| {
                format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
            });
            format!("{} · built in {time:.1} ms   |   {hint}", counts.join(" · "))
        };
        ui.add(Label::new(text).truncate());
    }
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }
}
