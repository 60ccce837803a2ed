//! The canvas widget: a document with its history, a camera, tools, and a worker that paints.

mod exchange;
mod framing;

use std::time::Duration;

use eframe::egui::{self, Response, Role, Sense, Ui, WidgetInfo};

pub(crate) use framing::Fit;

use super::construction::{Control, Moment};
use super::document::{History, LayerId, Outlook, Selection};
use super::render::{Backdrop, Camera, colour, paint_legends, paint_marks, paint_words};
use super::tools::{Copied, Gesture, Snap};
use super::{Construction, Document, Editing, Failure, Panel, Pen, Tone, Tool};
use crate::geometry::{Point, Vector};
use exchange::Exchange;
use framing::Framing;

/// An editable view of a document, for any egui program. `examples/embedded.rs` hosts one.
pub struct Canvas {
    pub(crate) history: History,
    pub(crate) outlook: Outlook,
    pub(crate) selection: Selection,
    pub(crate) copied: Option<Copied>,
    pub(crate) tool: Tool,
    /// A tool of the view, which is in hand instead of that.
    pub(crate) own_tool: Option<String>,
    pub(crate) gesture: Gesture,
    pub(crate) snap: Snap,
    /// `None` while the timeline is closed.
    pub(crate) moment: Option<Moment>,
    /// The button that is being pressed again and again.
    pub(crate) repeating: Option<String>,
    /// `None` until the first fit.
    pub(crate) camera: Option<Camera>,
    pub(crate) pointer: Option<Point>,
    /// The last thing to tell the user.
    pub(crate) notice: Option<Result<String, String>>,
    pub(crate) built: Result<Duration, String>,
    pub(crate) panel: Panel,
    pub(crate) views: Vec<&'static str>,
    pub(crate) exchange: Exchange,
    pub(crate) framing: Framing,
    backdrop: Option<Backdrop>,
    /// What the view has marked under the pointer, and what it says of it.
    hover: Option<(Box<Pen>, Option<String>)>,
}

pub(crate) fn vector(v: egui::Vec2) -> Vector {
    Vector::new(v.x.into(), v.y.into())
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
            own_tool: None,
            gesture: Gesture::None,
            snap: Snap { grid: false, vertex: true, edge: true, crossing: true },
            moment: None,
            repeating: None,
            camera: None,
            pointer: None,
            notice: None,
            built: Ok(Duration::ZERO),
            panel: Panel::default(),
            views,
            exchange: Exchange::new(constructions),
            framing: Framing::default(),
            backdrop: None,
            hover: None,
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
        self.advance(next);
        self.history.end_gesture();
        Ok(result)
    }

    /// Ids that are selected or in hand mean nothing in another map.
    fn advance(&mut self, next: Document) {
        if next.active_layer().revision != self.document().active_layer().revision {
            self.selection.clear();
            if matches!(self.gesture, Gesture::Move(_)) {
                self.gesture = Gesture::None;
            }
        }
        self.history.advance(next);
    }

    /// Takes back the last step, or the last corner of what is being drawn.
    pub fn undo(&mut self) {
        if !self.take_back_gesture() {
            self.let_go();
            self.notice = None;
            self.history.step(false);
        }
    }

    /// Does again what was taken back.
    pub fn redo(&mut self) {
        if self.history.can_step(true) {
            self.let_go();
            self.notice = None;
            self.history.step(true);
        }
    }

    /// Takes up a tool.
    pub fn set_tool(&mut self, tool: Tool) {
        self.tool = tool;
        self.own_tool = None;
        self.gesture = Gesture::None;
    }

    /// Shows the construction of this name, if there is one.
    pub fn set_view(&mut self, name: &str) {
        if self.outlook.view != name && self.views.contains(&name) {
            self.let_go();
            self.outlook.view = name.into();
            self.forget_view();
        }
    }

    fn forget_view(&mut self) {
        self.moment = None;
        self.own_tool = None;
        self.panel = Panel::default();
    }

    /// Brings everything into view.
    pub fn fit(&mut self) {
        self.framing.wanted = Some(Fit::All);
    }

    /// Whether the picture is still catching up.
    pub fn is_busy(&self) -> bool {
        self.exchange.is_busy() || self.framing.wanted.is_some()
    }

    pub(crate) fn add(&mut self, construction: Box<dyn Construction>) {
        self.views.push(construction.name());
        self.exchange.constructions.push(construction);
    }

    /// Drops the selection, and whatever is in hand.
    pub(crate) fn let_go(&mut self) {
        self.selection = Selection::new();
        self.gesture = Gesture::None;
        self.repeating = None;
        self.history.end_gesture();
    }

    pub(crate) fn activate(&mut self, layer: LayerId) {
        if layer != self.document().active_layer().id {
            self.let_go();
            self.history.activate(layer);
        }
    }

    /// Starts or stops pressing a button again and again. All of a run is one step of history.
    pub(crate) fn toggle_repeating(&mut self, button: String) {
        if self.repeating.as_ref() == Some(&button) {
            self.repeating = None;
            self.history.end_gesture();
        } else {
            self.let_go();
            self.repeating = Some(button);
        }
    }

    /// Starts over with another document.
    pub(crate) fn load(&mut self, document: Document, mut outlook: Outlook) {
        self.let_go();
        if !self.views.contains(&outlook.view.as_str()) {
            outlook.view = self.outlook.view.clone();
        }
        self.history = History::new(document);
        self.outlook = outlook;
        self.camera = None;
        self.backdrop = None;
        self.notice = None;
        self.framing = Framing::default();
        self.forget_view();
    }

    /// [`Canvas::edit`], with a failure shown to the user.
    pub(crate) fn attempt<T>(
        &mut self,
        change: impl FnOnce(&mut Document) -> Result<T, Failure>,
    ) -> Option<T> {
        let outcome = self.edit(change);
        self.notice = outcome.as_ref().err().map(|error| Err(error.to_string()));
        outcome.ok()
    }

    /// A change that cannot fail, as one step.
    pub(crate) fn apply(&mut self, change: impl FnOnce(&mut Document)) {
        self.attempt(|document| {
            change(document);
            Ok(())
        });
    }

    /// One transaction on the active layer, which returns what is to be selected. Returns whether it was made.
    pub(crate) fn transact(
        &mut self,
        change: impl FnOnce(&mut Editing<'_>) -> Result<Selection, Failure>,
    ) -> bool {
        let Some(selection) = self.attempt(|document| document.edit_active(change)) else {
            return false;
        };
        self.selection = selection;
        true
    }

    /// How the tool in hand is used.
    pub(crate) fn hint(&self) -> &str {
        let own = self.panel.controls.iter().find_map(|control| match control {
            Control::Tool(name, hint) if Some(name) == self.own_tool.as_ref() => {
                Some(hint.as_str())
            }
            _ => None,
        });
        if self.panel.takes_canvas {
            self.panel.drag_hint.as_deref().unwrap_or("Click to pick. Drag to pan.")
        } else {
            own.unwrap_or(self.tool.about().hint)
        }
    }

    /// Fills the rest of `ui`.
    pub fn show(&mut self, ui: &mut Ui) -> Response {
        let (rect, response) = ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Canvas"));
        let size = vector(rect.size());
        self.take_replies(ui);
        self.frame(size);
        self.interact(ui, &response);
        self.send_order(ui, size);

        let painter = ui.painter_at(rect);
        painter.rect_filled(rect, 0.0, colour(Tone::Paper, ui));
        let Some(camera) = self.camera else { return response };
        if let Some(backdrop) = &self.backdrop {
            backdrop.paint(ui, &painter, rect, camera);
        }
        let mut pen = Pen::new(camera, size);
        self.paint_gesture(&mut pen);
        let is_pointing = self.pointer.is_some() && !response.dragged();
        let hover = self.hover.as_ref().filter(|_| is_pointing);
        let position = |[x, y]: [f32; 2]| rect.min + egui::vec2(x, y);
        for pen in hover.map(|hover| &*hover.0).into_iter().chain([&pen]) {
            paint_marks(ui, &painter, &pen.marks, position);
            paint_words(ui, &painter, &pen.labels, position);
        }
        if let Some(backdrop) = &self.backdrop {
            paint_legends(ui, &painter, rect, &backdrop.legends);
        }
        match hover.and_then(|hover| hover.1.as_ref()).filter(|_| self.tool == Tool::Select) {
            Some(text) => response.on_hover_text_at_pointer(text),
            None => response,
        }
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
