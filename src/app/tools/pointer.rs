//! Clicks, drags and the wheel.

use eframe::egui::{CursorIcon, PointerButton, Pos2, Response, Ui};

use super::{Drag, Gesture, REACH, Tool};
use crate::app::canvas::vector;
use crate::app::document::{Item, LayerId};
use crate::app::render::worker::Request;
use crate::app::{Canvas, Stroke};
use crate::geometry::Point;

/// Scrolling this many pixels magnifies by e: one notch of a wheel, by about a fifth.
const SCROLL_PER_ZOOM: f32 = 220.0;

impl Canvas {
    pub(super) fn pixel(&self) -> f64 {
        self.camera.map_or(1.0, |camera| camera.pixel())
    }

    /// Whether the app's own tools are at work, rather than the view.
    pub(super) fn has_the_tools(&self) -> bool {
        !self.panel.takes_canvas && self.own_tool.is_none()
    }

    pub(crate) fn interact(&mut self, ui: &Ui, response: &Response) {
        if !ui.ctx().text_edit_focused() && ui.memory(|memory| memory.top_modal_layer().is_none()) {
            self.take_keys(ui);
        }
        let Some(mut camera) = self.camera else { return };
        let offset = |position: Pos2| vector(position - response.rect.center());
        let factor =
            ui.input(|i| i.zoom_delta() * (i.smooth_scroll_delta.y / SCROLL_PER_ZOOM).exp());
        if let Some(position) = response.hover_pos().filter(|_| factor != 1.0) {
            camera.zoom(factor.into(), offset(position));
        }

        // A drag starts some pixels after the press, and is about what was under the press.
        let position = response.interact_pointer_pos().or(response.hover_pos());
        let start = ui
            .input(|i| i.pointer.press_origin())
            .zip(position)
            .filter(|_| response.drag_started());
        let (adds, is_main) =
            (ui.input(|i| i.modifiers.shift), response.dragged_by(PointerButton::Primary));
        if is_main && let Some((press, _)) = start {
            self.start_drag(camera.point_at(offset(press)), adds);
        }
        let may_pan = matches!(self.gesture, Gesture::Pan | Gesture::Chain(_) | Gesture::Ring(_));
        if response.dragged() && (may_pan || !is_main) {
            camera.pan(vector(start.map_or(response.drag_delta(), |(press, now)| now - press)));
            ui.set_cursor_icon(CursorIcon::Grabbing);
        } else if response.hovered() && self.has_the_tools() && self.tool != Tool::Select {
            ui.set_cursor_icon(if self.tool == Tool::Pan {
                CursorIcon::Grab
            } else {
                CursorIcon::Crosshair
            });
        }
        if self.camera.replace(camera) != self.camera {
            self.framing.fitted = None;
        }

        self.pointer = position.map(|position| camera.point_at(offset(position)));
        let Some(place) = self.pointer else { return };
        if let Gesture::Drag(drag) = &mut self.gesture {
            drag.go_to(place, !is_main);
        } else if response.drag_stopped() {
            self.end_drag(place);
        } else if response.dragged() {
            self.go_on_moving(place, false);
        } else if response.clicked() {
            self.click(place, adds, response.double_clicked());
        } else if response.secondary_clicked() {
            self.finish();
        }
    }

    /// What is at a place in the active layer; or if nothing is, in the top layer that has something there.
    pub(super) fn pick(&self, place: Point) -> Option<(LayerId, Item)> {
        let document = self.document();
        let others = document
            .layers()
            .iter()
            .rev()
            .filter(|layer| !layer.look.is_locked && layer.is_at_hand());
        let mut layers = [document.active_layer()]
            .into_iter()
            .chain(others)
            .filter(|layer| !layer.look.is_hidden);
        layers.find_map(|layer| Some((layer.id, layer.pick(place, REACH * self.pixel())?)))
    }

    fn start_drag(&mut self, place: Point, adds: bool) {
        if self.own_tool.is_some() {
            self.gesture = Gesture::Stroke(place);
            return;
        }
        if self.panel.drag_hint.is_some() {
            self.let_go();
            self.gesture = Gesture::Drag(Drag::new(place));
            return;
        }
        let can_hold = self.has_the_tools() && matches!(self.tool, Tool::Select | Tool::Point);
        let picked = if can_hold { self.pick(place) } else { None };
        let held = picked.filter(|&(layer, item)| match item {
            Item::Vertex(_) => true,
            _ if self.tool == Tool::Point => false,
            // Faces may cover the whole canvas, and a box must start somewhere.
            Item::Window(_) => {
                layer == self.document().active_layer().id && self.selection.contains(&item)
            }
            _ => true,
        });
        match held {
            Some((layer, item)) => {
                self.activate(layer);
                if !adds && !self.selection.contains(&item) {
                    self.selection.clear();
                }
                self.selection.insert(item);
                self.start_moving(item, place);
            }
            None if self.tool == Tool::Select && self.has_the_tools() => {
                if !adds {
                    self.selection.clear();
                }
                self.gesture = Gesture::Box(place);
            }
            None if matches!(self.gesture, Gesture::None) => self.gesture = Gesture::Pan,
            None => {}
        }
    }

    fn end_drag(&mut self, place: Point) {
        match self.gesture {
            Gesture::Move(_) => self.go_on_moving(place, true),
            Gesture::Box(start) => self.select_within([start.inf(&place), start.sup(&place)]),
            Gesture::Stroke(from) => self.use_own_tool(from, place),
            Gesture::Pan => {}
            Gesture::None | Gesture::Drag(_) | Gesture::Chain(_) | Gesture::Ring(_) => return,
        }
        self.gesture = Gesture::None;
        self.history.end_gesture();
    }

    pub(super) fn select_within(&mut self, corners: [Point; 2]) {
        let layer = self.history.present().active_layer();
        if !layer.look.is_hidden {
            self.selection.append(&mut layer.within(corners));
        }
    }

    fn use_own_tool(&mut self, from: Point, to: Point) {
        if let Some(tool) = self.own_tool.clone() {
            self.exchange.request(Request::Use(tool, Stroke { from, to, pixel: self.pixel() }));
        }
    }

    fn click(&mut self, place: Point, adds: bool, is_double: bool) {
        match self.tool {
            _ if self.own_tool.is_some() => self.use_own_tool(place, place),
            _ if self.panel.takes_canvas => self.exchange.request(Request::Click(place)),
            Tool::Select => self.select_at(place, adds, is_double),
            Tool::Point => self.place_point(self.snapped(place).aim),
            Tool::Segment => self.extend_chain(self.snapped(place).aim),
            Tool::Polygon | Tool::Hole => self.extend_ring(place),
            Tool::Pan => {}
        }
    }

    /// A double click splits an edge.
    fn select_at(&mut self, place: Point, adds: bool, is_double: bool) {
        let Some((layer, item)) = self.pick(place) else {
            if !adds {
                self.selection.clear();
            }
            return;
        };
        self.activate(layer);
        if is_double && !adds && matches!(item, Item::Edge(_)) && self.selection.contains(&item) {
            return self.place_point(self.snapped(place).aim);
        }
        if !adds {
            self.selection.clear();
        }
        if !self.selection.remove(&item) {
            self.selection.insert(item);
        }
    }
}
