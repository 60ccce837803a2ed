//! What the UI thread paints: the worker's last picture, and a few marks over it.

use eframe::egui::{self, Align2, Color32, FontId, Painter, Pos2, Rect, TextureHandle, Ui, vec2};

use super::camera::Camera;
use super::page::Page;
use super::pen::{Label, Mark};
use super::theme::Tone;
use crate::formats::picture::legend::{PADDING, ROW, SWATCH};
use crate::formats::picture::{Anchor, LABEL_SIZE, Legend};
use crate::geometry::Vector;

/// Where a label is set in the colour of the paper first.
const HALO: [[f32; 2]; 8] = [
    [-1.0, -1.0],
    [0.0, -1.0],
    [1.0, -1.0],
    [-1.0, 0.0],
    [1.0, 0.0],
    [-1.0, 1.0],
    [0.0, 1.0],
    [1.0, 1.0],
];

pub fn colour(tone: Tone, ui: &Ui) -> Color32 {
    let [red, green, blue] = tone.rgb(ui.visuals().dark_mode);
    Color32::from_rgb(red, green, blue)
}

/// The last picture from the worker.
pub struct Backdrop {
    pub texture: TextureHandle,
    pub page: Page,
    pub labels: Vec<Label>,
    pub legends: Vec<Legend>,
}

impl Backdrop {
    /// The picture may be of an earlier camera. It is stretched to the present one.
    pub fn paint(&self, ui: &Ui, painter: &Painter, canvas: Rect, camera: Camera) {
        let Self { texture, page, labels, .. } = self;
        let shift = camera.offset_of(page.camera.point_at(Vector::zeros()));
        let position = |[x, y]: [f32; 2]| {
            let own = Vector::new(x.into(), y.into()) - page.size / 2.0;
            let offset = shift + own * (page.camera.pixel() / camera.pixel());
            canvas.center() + vec2(offset.x as f32, offset.y as f32)
        };
        let place =
            Rect::from_min_max(position([0.0; 2]), position(page.size.map(|c| c as f32).into()));
        if place.is_finite() {
            painter.image(
                texture.id(),
                place,
                Rect::from_min_max(Pos2::ZERO, Pos2::new(1.0, 1.0)),
                Color32::WHITE,
            );
            paint_words(ui, painter, labels, position);
        }
    }
}

pub fn paint_words(
    ui: &Ui,
    painter: &Painter,
    labels: &[Label],
    position: impl Fn([f32; 2]) -> Pos2,
) {
    let paper = colour(Tone::Paper, ui);
    for Label { at, words, anchor, tone } in labels {
        let (ink, font) = (colour(*tone, ui), FontId::proportional(LABEL_SIZE));
        let galley = painter.layout_no_wrap(words.clone(), font, ink);
        let align =
            if *anchor == Anchor::Start { Align2::LEFT_CENTER } else { Align2::CENTER_CENTER };
        let corner = align.anchor_size(position(*at), galley.size()).min;
        for [x, y] in HALO {
            painter.galley_with_override_text_color(corner + vec2(x, y), galley.clone(), paper);
        }
        // The font is light, and is set twice to stand out from its halo.
        painter.galley(corner, galley.clone(), ink);
        painter.galley(corner, galley, ink);
    }
}

/// Fills are left to the worker, since egui fills only convex shapes.
pub fn paint_marks(
    ui: &Ui,
    painter: &Painter,
    marks: &[(Mark, Tone)],
    position: impl Fn([f32; 2]) -> Pos2,
) {
    for (mark, tone) in marks {
        let colour = colour(*tone, ui);
        match *mark {
            Mark::Line { ends, width, is_dashed: true } => {
                painter.extend(egui::Shape::dashed_line(
                    &ends.map(&position),
                    (width, colour),
                    5.0,
                    4.0,
                ));
            }
            Mark::Line { ends, width, .. } => {
                _ = painter.line_segment(ends.map(&position), (width, colour))
            }
            Mark::Dot(at, radius) => _ = painter.circle_filled(position(at), radius, colour),
            Mark::Circle(at, radius) => {
                _ = painter.circle_stroke(position(at), radius, (1.5, colour))
            }
            Mark::Fill(_) | Mark::Haze(_) | Mark::Group(_) => {}
        }
    }
}

/// Side by side from the lower left corner, as far as they leave most of the canvas free.
pub fn paint_legends(ui: &Ui, painter: &Painter, canvas: Rect, legends: &[Legend]) {
    let (ink, mut left) = (colour(Tone::Ink, ui), canvas.left() + PADDING);
    let words =
        |text: &str| painter.layout_no_wrap(text.into(), FontId::proportional(LABEL_SIZE), ink);
    for legend in legends {
        let (title, entries) = (
            words(&legend.title),
            Vec::from_iter(legend.entries.iter().map(|it| (it.0, words(&it.1)))),
        );
        let width = entries
            .iter()
            .map(|it| SWATCH + PADDING + it.1.size().x)
            .fold(title.size().x, f32::max);
        let size = vec2(width, ROW * (entries.len() + 1) as f32) + vec2(2.0 * PADDING, PADDING);
        let frame = Rect::from_min_size(Pos2::new(left, canvas.bottom() - PADDING - size.y), size);
        if frame.right() > canvas.center().x || frame.top() < canvas.top() {
            return;
        }
        let (paper, rim) =
            (colour(Tone::Paper, ui).gamma_multiply(0.92), (1.0, colour(Tone::Faint, ui)));
        painter.rect(frame, 4.0, paper, rim, egui::StrokeKind::Inside);
        let mut corner = frame.min + vec2(PADDING, PADDING - 2.0);
        painter.galley(corner, title, ink);
        for (fill, galley) in entries {
            corner.y += ROW;
            if let Some(fill) = fill {
                let swatch = Rect::from_min_size(corner + vec2(0.0, 1.0), vec2(SWATCH, SWATCH));
                painter.rect_filled(swatch, 2.0, colour(Tone::Fill(fill), ui));
            }
            painter.galley(corner + vec2(SWATCH + PADDING, 0.0), galley, ink);
        }
        left = frame.right() + PADDING;
    }
}
