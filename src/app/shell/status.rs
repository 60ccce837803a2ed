//! The status line, and the notice over the canvas.

use eframe::egui::{Align, Area, Frame, Id, Label, Layout, Rect, RichText, Ui, vec2};

use super::App;
use crate::app::panels::error_colour;
use crate::app::tools::{Gesture, Grid};
use crate::app::views::counted;

impl App {
    /// It floats over the canvas, so that nothing moves from under the pointer.
    pub(super) fn notice(&mut self, ui: &Ui, canvas: Rect) {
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
                        if ui.button("Dismiss").clicked() {
                            self.canvas.notice = None;
                        }
                        ui.strong(text);
                    })
                })
            },
        );
    }

    pub(super) fn status_line(&mut self, ui: &mut Ui) {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            // A view that takes the canvas has coordinates of its own there.
            let pointer = self.canvas.pointer.filter(|_| !self.canvas.panel.takes_canvas);
            if let Some((place, camera)) = pointer.zip(self.canvas.camera) {
                let place = Grid::below_pixel(camera.pixel()).round(place);
                ui.monospace(format!("{:?}, {:?}", place.x, place.y));
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| self.state_of_work(ui));
        });
    }

    fn state_of_work(&mut self, ui: &mut Ui) {
        let canvas = &self.canvas;
        let text: RichText = if let Some(job) = &self.job {
            let label = job.label.clone();
            ui.spinner();
            if job.can_cancel && ui.button("Cancel").clicked() {
                self.job = None;
            }
            label.into()
        } else if canvas.exchange.is_slow() {
            ui.spinner();
            if ui.button("Cancel").clicked() {
                canvas.exchange.cancel();
            }
            format!(
                "Working… {}",
                canvas.exchange.shared.progress.lock().map(|text| text.clone()).unwrap_or_default()
            )
            .into()
        } else if let Gesture::Move(held) = &canvas.gesture
            && let Some(refusal) = &held.refusal
        {
            RichText::new(format!("It cannot go there: {refusal}")).color(error_colour(ui))
        } else {
            let layer = canvas.document().active_layer();
            if let Some((plane, drawn)) = layer
                .made()
                .filter(|_| layer.bare.is_none())
                .and_then(|it| Some((it, layer.drawn().ok()?)))
            {
                let counts = [
                    counted(plane.map().vertex_count(), "vertex", "vertices"),
                    counted(drawn.edge_count + drawn.links.len(), "edge", "edges"),
                    counted(plane.map().window_count(), "window", "windows"),
                ];
                ui.label(counts.join(" · "))
                    .on_hover_text("Of the active layer. The outside is a window too.");
                ui.separator();
            }
            RichText::new(canvas.hint()).weak()
        };
        ui.add(Label::new(text).truncate());
    }
}
