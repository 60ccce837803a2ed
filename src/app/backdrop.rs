//! What the UI thread paints: the worker's last picture, and a few marks over it.

use eframe::egui::{self, Align2, Color32, FontId, Painter, Pos2, Rect, TextureHandle, Ui};

use super::Tone;
use super::camera::Camera;
use super::canvas::colour;
use super::pen::Mark;
use super::worker::Page;
use crate::geometry::Vector;

/// The last picture from the worker.
pub struct Backdrop {
    pub texture: TextureHandle,
    pub page: Page,
    pub labels: Vec<(Mark, Tone)>,
}

impl Backdrop {
    /// The picture may be of an earlier camera. It is stretched to the present one.
    pub fn paint(&self, ui: &Ui, painter: &Painter, camera: Camera) {
        let Self { texture, page, labels } = self;
        let centre = painter.clip_rect().center();
        let shift = camera.offset_of(page.camera.point_at(Vector::zeros()));
        let position = |[x, y]: [f32; 2]| {
            let offset = shift
                + (Vector::new(x.into(), y.into()) - page.size / 2.0)
                    * (page.camera.pixel() / camera.pixel());
            centre + egui::vec2(offset.x as f32, offset.y as f32)
        };
        let whole = Rect::from_min_max(Pos2::ZERO, Pos2::new(1.0, 1.0));
        let place = Rect::from_min_max(
            position([0.0; 2]),
            position([page.size.x as f32, page.size.y as f32]),
        );
        if place.is_finite() {
            painter.image(texture.id(), place, whole, Color32::WHITE);
            paint_marks(ui, painter, labels.iter(), position);
        }
    }
}

/// Fills are left to the worker, since egui fills only convex shapes.
pub fn paint_marks<'a>(
    ui: &Ui,
    painter: &Painter,
    marks: impl Iterator<Item = &'a (Mark, Tone)>,
    position: impl Fn([f32; 2]) -> Pos2,
) {
    for (mark, tone) in marks {
        let colour = colour(*tone, ui);
        match mark {
            Mark::Line { ends, width, is_dashed: true } => painter
                .extend(egui::Shape::dashed_line(&ends.map(&position), (*width, colour), 5.0, 4.0)),
            Mark::Line { ends, width, .. } => {
                _ = painter.line_segment(ends.map(&position), (*width, colour))
            }
            Mark::Dot(at, radius) => _ = painter.circle_filled(position(*at), *radius, colour),
            Mark::Circle(at, radius) => {
                _ = painter.circle_stroke(position(*at), *radius, (1.5, colour))
            }
            Mark::Label(at, text) => {
                _ = painter.text(
                    position(*at),
                    Align2::CENTER_CENTER,
                    text,
                    FontId::proportional(12.0),
                    colour,
                )
            }
            Mark::Fill(_) => {}
        }
    }
}
