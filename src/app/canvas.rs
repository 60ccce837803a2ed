//! The canvas widget: a document with its history, a camera, tools, and a worker that paints.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{Receiver, Sender};
use std::time::{Duration, Instant};

use eframe::egui::{self, Color32, ColorImage, Rect, Response, Role, Sense, Ui, WidgetInfo};

use super::backdrop::{Backdrop, paint_marks};
use super::camera::Camera;
use super::history::History;
use super::pen::Mark;
use super::selection::{Selection, Shown};
use super::snap::Snap;
use super::stored::Outlook;
use super::tools::Gesture;
use super::worker::{self, Order, Page, Reply, Request, Shared};
use super::{Construction, Document, Failure, Panel, Pen, Tone, Tool};
use crate::geometry::{Bounds, Point, Vector};

/// Work that has taken this long is shown as such, and is cancelled when it is outdated.
pub(super) const PATIENCE: Duration = Duration::from_millis(200);

/// An editable view of a document, for any egui program. `examples/embedded.rs` hosts one.
pub struct Canvas {
    pub(super) history: History,
    pub(super) outlook: Outlook,
    pub(super) selection: Selection,
    /// What was copied last, with the weights and attributes that its text lacks.
    pub(super) copied: Option<Document>,
    pub(super) tool: Tool,
    pub(super) gesture: Gesture,
    pub(super) snap: Snap,
    pub(super) layers: Shown,
    pub(super) step: Option<usize>,
    /// The button that is being pressed again and again.
    pub(super) repeating: Option<String>,
    /// `None` while a fit is awaited.
    pub(super) camera: Option<Camera>,
    pub(super) pointer: Option<Point>,
    /// The last thing to tell the user.
    pub(super) notice: Option<Result<String, String>>,
    pub(super) built: Result<Duration, String>,
    pub(super) panel: Panel,
    pub(super) views: Vec<&'static str>,
    pub(super) shared: Arc<Shared>,
    /// What there is to show, and the revision and view that it is for.
    bounds: Option<(Bounds, u64, String)>,
    backdrop: Option<Backdrop>,
    hover: (Vec<(Mark, Tone)>, Option<String>),
    /// Until the first frame starts the worker.
    constructions: Vec<Box<dyn Construction>>,
    channels: Option<(Sender<Request>, Receiver<Reply>)>,
    sent: Option<Order>,
    unanswered: usize,
    /// Since when the worker has been silent, while there is work.
    pub(super) waiting_since: Option<Instant>,
}

pub(super) fn vector(v: egui::Vec2) -> Vector {
    Vector::new(v.x.into(), v.y.into())
}

pub(super) fn colour(tone: Tone, ui: &Ui) -> Color32 {
    let [r, g, b] = tone.rgb(ui.visuals().dark_mode);
    Color32::from_rgb(r, g, b)
}

impl Canvas {
    /// A canvas that shows the first of `constructions` over `document`.
    pub fn new(document: Document, constructions: Vec<Box<dyn Construction>>) -> Self {
        let views: Vec<_> = constructions.iter().map(|construction| construction.name()).collect();
        Self {
            history: History::new(document),
            outlook: Outlook::of(views.first().unwrap_or(&"")),
            selection: Selection::new(),
            copied: None,
            tool: Tool::Select,
            gesture: Gesture::None,
            snap: Snap { grid: false, vertex: true, crossing: true },
            layers: [true; 3],
            step: None,
            repeating: None,
            camera: None,
            pointer: None,
            notice: None,
            built: Ok(Duration::ZERO),
            panel: Panel::default(),
            views,
            shared: Arc::default(),
            bounds: None,
            backdrop: None,
            hover: Default::default(),
            constructions,
            channels: None,
            sent: None,
            unanswered: 0,
            waiting_since: None,
        }
    }

    /// The document as it stands.
    pub fn document(&self) -> &Document {
        self.history.present()
    }

    /// Changes the document, as one step of its history. If `change` fails, nothing is changed.
    pub fn edit<T, E>(
        &mut self,
        change: impl FnOnce(&mut Document) -> Result<T, E>,
    ) -> Result<T, E> {
        let mut next = self.document().clone();
        let result = change(&mut next)?;
        self.repeating = None;
        self.history.end_gesture();
        self.history.advance(next);
        self.history.end_gesture();
        Ok(result)
    }

    /// Takes back the last step.
    pub fn undo(&mut self) {
        self.travel(false);
    }

    /// Does again what was taken back.
    pub fn redo(&mut self) {
        self.travel(true);
    }

    fn travel(&mut self, forward: bool) {
        self.let_go();
        self.history.step(forward);
    }

    /// Takes up a tool.
    pub fn set_tool(&mut self, tool: Tool) {
        (self.tool, self.gesture) = (tool, Gesture::None);
    }

    /// Shows the construction of this name, if there is one.
    pub fn set_view(&mut self, name: &str) {
        if self.outlook.view != name && self.views.contains(&name) {
            self.let_go();
            // A view with bounds of its own is somewhere else than the document.
            self.camera.take_if(|_| self.panel.bounds.is_some());
            (self.outlook.view, self.step, self.panel) = (name.into(), None, Panel::default());
        }
    }

    /// Brings everything into view.
    pub fn fit(&mut self) {
        self.camera = None;
    }

    /// Whether the picture is still catching up.
    pub fn is_busy(&self) -> bool {
        self.unanswered > 0 || self.camera.is_none()
    }

    pub(super) fn add(&mut self, construction: Box<dyn Construction>) {
        self.views.push(construction.name());
        self.constructions.push(construction);
    }

    /// Drops the selection, and whatever is in hand.
    pub(super) fn let_go(&mut self) {
        (self.selection, self.gesture, self.repeating) = (Selection::new(), Gesture::None, None);
        self.history.end_gesture();
    }

    /// Starts or stops pressing a button again and again. All of a run is one step of history.
    pub(super) fn toggle_repeating(&mut self, button: String) {
        if self.repeating.as_ref() == Some(&button) {
            self.repeating = None;
            self.history.end_gesture();
        } else {
            self.let_go();
            self.repeating = Some(button);
        }
    }

    /// Starts over with another document.
    pub(super) fn load(&mut self, document: Document, outlook: Outlook) {
        self.let_go();
        let view = if self.views.contains(&outlook.view.as_str()) {
            outlook.view
        } else {
            self.outlook.view.clone()
        };
        (self.history, self.outlook) = (History::new(document), Outlook { view, ..outlook });
        (self.step, self.camera, self.notice, self.layers) = (None, None, None, [true; 3]);
    }

    /// [`Canvas::edit`], with a failure shown to the user.
    pub(super) fn attempt<T, E: Into<Failure>>(
        &mut self,
        change: impl FnOnce(&mut Document) -> Result<T, E>,
    ) -> Option<T> {
        self.edit(change).map_err(|error| self.notice = Some(Err(error.into().to_string()))).ok()
    }

    pub(super) fn shown(&self) -> Shown {
        if self.panel.takes_canvas { [false; 3] } else { self.layers }
    }

    pub(super) fn request(&mut self, request: Request) {
        if self.channels.as_ref().is_some_and(|channels| channels.0.send(request).is_ok()) {
            self.unanswered += 1;
            self.waiting_since.get_or_insert_with(Instant::now);
        }
    }

    pub(super) fn is_slow(&self) -> bool {
        self.waiting_since.is_some_and(|since| since.elapsed() > PATIENCE)
    }

    /// Fills the rest of `ui`.
    pub fn show(&mut self, ui: &mut Ui) -> Response {
        let (rect, response) = ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Canvas"));
        if self.channels.is_none() {
            let context = ui.ctx().clone();
            let constructions = std::mem::take(&mut self.constructions);
            self.channels =
                Some(worker::spawn(constructions, Arc::clone(&self.shared), move || {
                    context.request_repaint()
                }));
        }
        // A new panel may change the size of the canvas, so a fit waits for the frame after it.
        if let Some((bounds, revision, view)) = &self.bounds
            && self.camera.is_none()
            && (*revision, view) == (self.document().revision, &self.outlook.view)
        {
            self.camera = Some(Camera::fitting(*bounds, vector(rect.size())));
        }
        self.take_replies(ui);
        self.interact(ui, &response);
        self.send_order(ui, rect);

        let painter = ui.painter_at(rect);
        painter.rect_filled(rect, 0.0, colour(Tone::Paper, ui));
        let Some(camera) = self.camera else { return response };
        self.backdrop.iter().for_each(|backdrop| backdrop.paint(ui, &painter, camera));
        let mut pen = Pen::new(camera, vector(rect.size()));
        self.paint_gesture(&mut pen);
        let hover = self.hover.0.iter().filter(|_| self.pointer.is_some() && !response.dragged());
        paint_marks(ui, &painter, hover.chain(&pen.marks), |[x, y]| rect.min + egui::vec2(x, y));
        match self.hover.1.as_ref().filter(|_| self.tool == Tool::Select && !response.dragged()) {
            Some(text) => response.on_hover_text_at_pointer(text),
            None => response,
        }
    }

    fn take_replies(&mut self, ui: &Ui) {
        let replies: Vec<Reply> =
            self.channels.iter().flat_map(|channels| channels.1.try_iter()).collect();
        for reply in replies {
            match reply {
                Reply::Described { revision, view, panel, bounds } if view == self.outlook.view => {
                    self.camera.take_if(|_| {
                        panel.bounds.is_some()
                            && self.bounds.as_ref().is_some_and(|known| known.2 != view)
                    });
                    (self.panel, self.bounds) = (panel, Some((bounds, revision, view)));
                    ui.ctx().request_repaint();
                }
                Reply::Built(outcome) => self.built = outcome,
                Reply::Painted { page, size, rgba, labels } => {
                    let image = ColorImage::from_rgba_premultiplied(size, &rgba);
                    let texture =
                        ui.ctx().load_texture("canvas", image, egui::TextureOptions::LINEAR);
                    self.backdrop = Some(Backdrop { texture, page, labels });
                }
                Reply::Hovered(marks, text) => self.hover = (marks, text),
                // The run has stopped, and its step of history is closed. A press that was still
                // with the worker would become a step of its own.
                Reply::Edited { is_repeat: true, .. } if self.repeating.is_none() => {}
                Reply::Edited { from, document, .. } if from == self.document().revision => {
                    self.selection.clear();
                    self.history.advance(document);
                }
                Reply::Told(notice) => {
                    (self.repeating, self.notice) =
                        (self.repeating.take().filter(|_| notice.is_ok()), Some(notice))
                }
                Reply::Done(count) => {
                    self.unanswered -= count;
                    if self.repeating.is_none() && matches!(self.gesture, Gesture::None) {
                        self.history.end_gesture();
                    }
                    self.waiting_since = (self.unanswered > 0).then(Instant::now);
                }
                Reply::Described { .. } | Reply::Edited { .. } => {}
            }
        }
    }

    fn send_order(&mut self, ui: &Ui, rect: Rect) {
        let (size, scale, dark) =
            (vector(rect.size()), ui.pixels_per_point(), ui.visuals().dark_mode);
        let page = self.camera.map(|camera| Page {
            camera,
            size,
            scale,
            dark,
            shown: self.shown(),
            grid: self.snap.grid,
        });
        let pointer = self.pointer.filter(|_| matches!(self.gesture, Gesture::None));
        let order = Order {
            document: self.document().clone(),
            outlook: self.outlook.clone(),
            step: self.step,
            page,
            pointer,
        };
        let is_outdated = self.sent.as_ref().is_none_or(|sent| !order.builds_the_same_as(sent));
        let repeat = self.repeating.clone().filter(|_| self.unanswered == 0);
        if is_outdated && self.is_slow() {
            self.shared.cancel.store(true, Ordering::Relaxed);
        }
        if is_outdated
            || self.sent.as_ref().is_some_and(|sent| (sent.page, sent.pointer) != (page, pointer))
        {
            self.sent = Some(order.clone());
            self.request(Request::Show(order));
        }
        if let Some(button) = repeat {
            self.request(Request::Repeat(button));
        }
        if self.unanswered > 0 {
            ui.ctx().request_repaint_after(PATIENCE);
        }
    }
}

impl Drop for Canvas {
    fn drop(&mut self) {
        self.shared.cancel.store(true, Ordering::Relaxed);
    }
}

impl std::fmt::Debug for Canvas {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Canvas")
            .field("view", &self.outlook.view)
            .field("tool", &self.tool)
            .finish_non_exhaustive()
    }
}
