//! Icons, as lines on a square of side 16. They are sharp at any scale, and need no font.

use eframe::egui::{Pos2, Response, Role, Sense, Shape, Ui, WidgetInfo, vec2};

#[derive(Clone, Copy, Debug)]
pub struct Icon {
    /// Each is the x and the y of one corner after another.
    lines: &'static [&'static [f32]],
    /// The x, the y and the radius of each.
    dots: &'static [[f32; 3]],
}

const fn lines(lines: &'static [&'static [f32]]) -> Icon {
    Icon { lines, dots: &[] }
}

const PENTAGON: &[f32] = &[8., 1., 15., 6., 12.5, 14.5, 3.5, 14.5, 1., 6., 8., 1.];
const EYE: &[f32] =
    &[1., 8., 4., 4.8, 8., 3.6, 12., 4.8, 15., 8., 12., 11.2, 8., 12.4, 4., 11.2, 1., 8.];
const LOCK: &[f32] = &[3., 7.5, 13., 7.5, 13., 14., 3., 14., 3., 7.5];

pub const SELECT: Icon =
    lines(&[&[3.5, 1., 3.5, 13., 6.5, 10.2, 8.8, 15., 10.8, 14., 8.6, 9.4, 12.8, 9.2, 3.5, 1.]]);
pub const POINT: Icon =
    Icon { lines: &[&[12.5, 1., 12.5, 7.], &[9.5, 4., 15.5, 4.]], dots: &[[6., 10., 3.]] };
pub const SEGMENT: Icon =
    Icon { lines: &[&[3., 13., 13., 3.]], dots: &[[3., 13., 2.2], [13., 3., 2.2]] };
pub const POLYGON: Icon = lines(&[PENTAGON]);
pub const HOLE: Icon = lines(&[PENTAGON, &[8., 5.5, 11., 8.5, 8., 11.5, 5., 8.5, 8., 5.5]]);
pub const PAN: Icon = lines(&[
    &[8., 1., 8., 15.],
    &[1., 8., 15., 8.],
    &[6., 3., 8., 1., 10., 3.],
    &[6., 13., 8., 15., 10., 13.],
    &[3., 6., 1., 8., 3., 10.],
    &[13., 6., 15., 8., 13., 10.],
]);
pub const FIT: Icon = Icon {
    lines: &[
        &[2., 6., 2., 2., 6., 2.],
        &[10., 2., 14., 2., 14., 6.],
        &[14., 10., 14., 14., 10., 14.],
        &[6., 14., 2., 14., 2., 10.],
    ],
    dots: &[[8., 8., 1.8]],
};
pub const UNDO: Icon = lines(&[
    &[5.5, 2.5, 2., 6., 5.5, 9.5],
    &[2., 6., 10., 6., 12.7, 7., 14., 9.5, 12.7, 12., 10., 13., 7., 13.],
]);
pub const REDO: Icon = lines(&[
    &[10.5, 2.5, 14., 6., 10.5, 9.5],
    &[14., 6., 6., 6., 3.3, 7., 2., 9.5, 3.3, 12., 6., 13., 9., 13.],
]);
pub const MERGE: Icon = lines(&[
    &[1., 3., 15., 3., 15., 13., 1., 13., 1., 3.],
    &[8., 3., 8., 5.],
    &[8., 7., 8., 9.],
    &[8., 11., 8., 13.],
]);
pub const BIN: Icon = lines(&[
    &[2., 4., 14., 4.],
    &[6., 4., 6., 1.5, 10., 1.5, 10., 4.],
    &[3.5, 4., 4.5, 14.5, 11.5, 14.5, 12.5, 4.],
]);
pub const GRID: Icon =
    lines(&[&[5., 1., 5., 15.], &[11., 1., 11., 15.], &[1., 5., 15., 5.], &[1., 11., 15., 11.]]);
pub const VERTEX: Icon = Icon { lines: &[&[2., 14., 7., 4., 15., 11.]], dots: &[[7., 4., 2.6]] };
pub const EDGE: Icon = Icon { lines: &[&[1., 12., 15., 4.]], dots: &[[8., 8., 2.6]] };
pub const CROSSING: Icon =
    Icon { lines: &[&[2., 2., 14., 14.], &[2., 14., 14., 2.]], dots: &[[8., 8., 2.6]] };
pub const TABLE: Icon = lines(&[
    &[1., 2., 15., 2., 15., 14., 1., 14., 1., 2.],
    &[1., 6., 15., 6.],
    &[1., 10., 15., 10.],
    &[6., 2., 6., 14.],
]);
pub const SHOWN: Icon = Icon { lines: &[EYE], dots: &[[8., 8., 2.2]] };
pub const HIDDEN: Icon = lines(&[EYE, &[2., 14., 14., 2.]]);
pub const LOCKED: Icon = Icon {
    lines: &[LOCK, &[5., 7.5, 5., 4., 6.5, 2., 9.5, 2., 11., 4., 11., 7.5]],
    dots: &[[8., 10.8, 1.5]],
};
pub const UNLOCKED: Icon =
    lines(&[LOCK, &[10., 7.5, 10., 3., 11.5, 1., 14., 1., 15.5, 3., 15.5, 5.]]);
pub const PLUS: Icon = lines(&[&[8., 2., 8., 14.], &[2., 8., 14., 8.]]);
pub const FOLDER: Icon = lines(&[&[1., 3., 6., 3., 7.5, 5., 15., 5., 15., 13.5, 1., 13.5, 1., 3.]]);
pub const UP: Icon = lines(&[&[3., 10.5, 8., 5.5, 13., 10.5]]);
pub const DOWN: Icon = lines(&[&[3., 5.5, 8., 10.5, 13., 5.5]]);
pub const BACK: Icon = lines(&[&[10.5, 3., 5.5, 8., 10.5, 13.]]);
pub const FORWARD: Icon = lines(&[&[5.5, 3., 10.5, 8., 5.5, 13.]]);
pub const PLAY: Icon = lines(&[&[4., 2.5, 13., 8., 4., 13.5, 4., 2.5]]);
pub const PAUSE: Icon = lines(&[&[5., 3., 5., 13.], &[11., 3., 11., 13.]]);

/// A square button whose name is its tooltip.
#[derive(Clone, Copy, Debug)]
pub struct IconButton<'a> {
    icon: Icon,
    name: &'a str,
    side: f32,
    is_on: bool,
    is_enabled: bool,
}

impl Icon {
    pub fn button(self, name: &str) -> IconButton<'_> {
        IconButton { icon: self, name, side: 28.0, is_on: false, is_enabled: true }
    }
}

impl IconButton<'_> {
    pub fn small(self) -> Self {
        Self { side: 22.0, ..self }
    }

    pub fn on(self, is_on: bool) -> Self {
        Self { is_on, ..self }
    }

    pub fn enabled(self, is_enabled: bool) -> Self {
        Self { is_enabled, ..self }
    }

    pub fn show(self, ui: &mut Ui) -> Response {
        ui.add_enabled(self.is_enabled, |ui: &mut Ui| self.paint(ui))
            .on_hover_text(self.name)
            .on_disabled_hover_text(self.name)
    }

    fn paint(self, ui: &mut Ui) -> Response {
        let (rect, response) = ui.allocate_exact_size(vec2(self.side, self.side), Sense::click());
        response.widget_info(|| {
            WidgetInfo::selected(Role::Button, ui.is_enabled(), self.is_on, self.name)
        });
        let (look, painter) = (ui.style().interact_selectable(&response, self.is_on), ui.painter());
        if self.is_on || response.hovered() || response.has_focus() {
            painter.rect_filled(rect, look.corner_radius, look.weak_bg_fill);
        }
        let (scale, ink) = (self.side / 26.0, look.fg_stroke.color);
        let place = |x: f32, y: f32| rect.center() + vec2(x - 8.0, y - 8.0) * scale;
        for line in self.icon.lines {
            let corners: Vec<Pos2> =
                line.chunks_exact(2).map(|corner| place(corner[0], corner[1])).collect();
            painter.add(match corners.split_last() {
                Some((last, others)) if others.first() == Some(last) => {
                    Shape::closed_line(others.into(), (1.3, ink))
                }
                _ => Shape::line(corners, (1.3, ink)),
            });
        }
        for &[x, y, radius] in self.icon.dots {
            painter.circle_filled(place(x, y), radius * scale, ink);
        }
        response
    }
}
