//! The whole window: the canvas, with bars and panels round it.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::time::Duration;

use eframe::egui::{CentralPanel, Panel, ScrollArea, Ui, ViewportBuilder, ViewportCommand, Window};

use super::dialogs::Question;
use super::files::{Intent, Job, Request};
use super::gallery::SAMPLES;
use super::home::Home;
use super::menus::THEMES;
use super::paths::{Purpose, has_system_dialogs};
use crate::app::panels::{self, AttributeTable, Inspector, LayerCommand, LayerList, Timeline};
use crate::app::{AppError, Canvas, Construction, Document, built_in};

/// In a narrower window than this, the two side panels are tabs of one.
const WIDE: f32 = 900.0;

/// The desktop app.
#[derive(Debug)]
pub struct App {
    pub(crate) canvas: Canvas,
    pub(crate) title: String,
    /// Where "Save" writes.
    pub(super) path: Option<PathBuf>,
    /// The files that the document was read from.
    pub(super) sources: Vec<PathBuf>,
    pub(super) last_read: Option<Request>,
    /// Files that wait for their turn.
    pub(super) dropped: VecDeque<PathBuf>,
    pub(super) home: Option<Home>,
    pub(super) question: Option<Question>,
    pub(crate) job: Option<Job>,
    pub(crate) is_leaving: bool,
    pub(crate) has_system_dialogs: bool,
    pub(super) shows_help: bool,
    pub(super) canvas_size: [f32; 2],
    shows_table: bool,
    /// In a narrow window, rather than the layers.
    shows_view: bool,
    layers: LayerList,
    inspector: Inspector,
    table: AttributeTable,
    timeline: Timeline,
    /// `None` until the first frame.
    shown_title: Option<String>,
}

impl App {
    /// The app on a document, with the built-in views.
    pub fn new(document: Document) -> Self {
        Self {
            canvas: Canvas::new(document, built_in()),
            title: "Untitled".into(),
            path: None,
            sources: Vec::new(),
            last_read: None,
            dropped: VecDeque::new(),
            home: None,
            question: None,
            job: None,
            is_leaving: false,
            has_system_dialogs: has_system_dialogs(),
            shows_help: false,
            canvas_size: [800.0, 600.0],
            shows_table: false,
            shows_view: true,
            layers: LayerList::default(),
            inspector: Inspector::default(),
            table: AttributeTable::default(),
            timeline: Timeline::default(),
            shown_title: None,
        }
    }

    /// The app on any file that Panework reads, or else on a sample.
    pub fn opening(file: Option<PathBuf>) -> Self {
        let mut app = Self::new(Document::default());
        app.proceed(
            file.map_or(Intent::Sample(SAMPLES[0]), |path| Intent::Read(Request::open(path))),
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
        let create: eframe::AppCreator<'_> = Box::new(|creation| {
            panels::dress(&creation.egui_ctx);
            Ok(Box::new(self))
        });
        eframe::run_native("Panework", options, create)
            .map_err(|error| AppError::Window(error.to_string()))
    }

    pub(crate) fn settle_in(&mut self, folder: Option<PathBuf>) {
        self.home = folder.and_then(Home::open);
        self.question = self
            .home
            .as_ref()
            .and_then(Home::orphan)
            .map(|(copy, origin)| Question::Restore(copy, origin));
    }

    /// Draws one frame into `ui`.
    pub fn show(&mut self, ui: &mut Ui) {
        if self.shown_title.is_none() {
            let kept = self.home.as_ref().and_then(Home::theme);
            if let Some(&(_, theme)) = THEMES.iter().find(|theme| Some(theme.0) == kept.as_deref())
            {
                ui.ctx().set_theme(theme);
            }
        }
        self.finish_job();
        self.take_dropped_files(ui);
        self.surroundings(ui);
        let canvas = CentralPanel::no_frame().show(ui, |ui| self.canvas.show(ui)).inner.rect;
        self.canvas_size = canvas.size().into();
        self.notice(ui, canvas);
        let help =
            Window::new("Words and gestures").default_size([540.0, 620.0]).default_pos(canvas.min);
        help.collapsible(false)
            .vscroll(true)
            .open(&mut self.shows_help)
            .show(ui.ctx(), panels::help);
        self.show_question(ui);
        self.guard_work(ui);

        let mark = if self.canvas.history.is_unsaved() { " •" } else { "" };
        let title = format!("{}{mark} – Panework", self.title);
        if self.shown_title.replace(title.clone()) != self.shown_title {
            ui.ctx().send_viewport_cmd(ViewportCommand::Title(title));
        }
        if self.job.is_some() || !self.dropped.is_empty() {
            ui.ctx().request_repaint_after(Duration::from_millis(30));
        }
    }

    /// The document is on the left, and the view on the right.
    fn surroundings(&mut self, ui: &mut Ui) {
        Panel::top("bars").show(ui, |ui| {
            self.menus(ui);
            ui.horizontal_wrapped(|ui| {
                panels::toolbar(ui, &mut self.canvas, &mut self.shows_table)
            });
            ui.add_space(3.0);
        });
        Panel::bottom("status").show(ui, |ui| ui.horizontal(|ui| self.status_line(ui)));

        let is_wide = ui.available_width() >= WIDE;
        let scrolled = |name: &str| ScrollArea::vertical().id_salt(name).auto_shrink(false);
        Panel::left("document").default_size(240.0).size_range(200.0..=420.0).show(ui, |ui| {
            if !is_wide {
                ui.horizontal(|ui| {
                    ui.selectable_value(&mut self.shows_view, false, "Document");
                    ui.selectable_value(&mut self.shows_view, true, "Construction");
                });
            }
            if is_wide || !self.shows_view {
                scrolled("document").show(ui, |ui| self.document_panel(ui));
            } else {
                scrolled("view").show(ui, |ui| panels::view(ui, &mut self.canvas));
            }
        });
        if is_wide {
            let panel = Panel::right("view").default_size(250.0).size_range(200.0..=480.0);
            panel.show(ui, |ui| scrolled("view").show(ui, |ui| panels::view(ui, &mut self.canvas)));
        }
        if self.shows_table {
            let most = (ui.available_height() * 0.7).max(90.0);
            let panel =
                Panel::bottom("table").resizable(true).default_size(200.0).size_range(90.0..=most);
            panel.show(ui, |ui| self.table.show(ui, &mut self.canvas));
        }
        if self.canvas.panel.timeline.is_some() {
            Panel::bottom("timeline").show(ui, |ui| self.timeline.show(ui, &mut self.canvas));
        }
    }

    fn document_panel(&mut self, ui: &mut Ui) {
        if self.layers.show(ui, &mut self.canvas) == Some(LayerCommand::AddFile)
            && self.job.is_none()
        {
            self.ask_for_path(Purpose::AddLayer);
        }
        self.inspector.show(ui, &mut self.canvas);
    }
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }
}
