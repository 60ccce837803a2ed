//! The pointer on the drawing.

use eframe::egui::{CursorIcon, PointerButton, Pos2, Response, Role, Sense, Ui, Vec2, WidgetInfo};

use super::camera::Camera;
use super::document::Document;
use super::paint::{Painter, Shown};
use crate::geometry::{Bounds, GeometryError, Point, Vector};

/// How near, in pixels, the pointer must be to take hold of a point.
const REACH: f64 = 8.0;

/// Scrolling this many pixels magnifies by e: one notch of a wheel, by about a fifth.
const SCROLL_PER_ZOOM: f32 = 220.0;

/// The most attributes that a tooltip lists.
const TOOLTIP_LINES: usize = 12;

#[derive(Debug, Default)]
pub struct Canvas {
    /// `None` until the canvas knows its size and can fit the document.
    camera: Option<Camera>,
    /// The point that is being dragged, and its offset from the pointer.
    held: Option<(usize, Vector)>,
    pointer: Option<Point>,
}

fn vector(v: Vec2) -> Vector {
    Vector::new(v.x.into(), v.y.into())
}

impl Canvas {
    pub fn fit(&mut self) {
        self.camera = None;
    }

    /// Where the pointer is, with as many decimals as a pixel resolves.
    pub fn pointer_text(&self) -> Option<String> {
        let (p, pixel) = (self.pointer?, self.camera?.pixel());
        Some(match -pixel.log10().floor() {
            decimals @ -9.0..=15.0 => {
                format!("{:.2$}, {:.2$}", p.x, p.y, decimals.max(0.0) as usize)
            }
            _ => format!("{:.5e}, {:.5e}", p.x, p.y),
        })
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        document: &mut Document,
        shown: Shown,
    ) -> Result<(), GeometryError> {
        let (rect, response) = ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Canvas"));
        let mut camera = self.camera.unwrap_or_else(|| {
            Camera::fitting(Bounds::around(document.points().iter().copied()), vector(rect.size()))
        });
        let edited = self.interact(ui, &response, &mut camera, document);
        self.camera = Some(camera);

        let hovered = self.pointer.filter(|_| !response.dragged());
        let hovered = hovered.and_then(|p| document.point_near(p, REACH * camera.pixel()));
        let marked = self.held.map(|(index, _)| index).or(hovered);
        Painter::new(ui, rect, camera).paint(document, shown, marked);
        if response.dragged() {
            ui.set_cursor_icon(CursorIcon::Grabbing);
        } else if let Some(index) = hovered {
            response.on_hover_cursor(CursorIcon::Grab).on_hover_ui_at_pointer(|ui| {
                let point = document.points()[index];
                ui.strong(format!("Point {} at {:?}, {:?}", index + 1, point.x, point.y));
                document.describe(index).take(TOOLTIP_LINES).for_each(|line| _ = ui.label(line));
            });
        }
        edited
    }

    fn interact(
        &mut self,
        ui: &Ui,
        response: &Response,
        camera: &mut Camera,
        document: &mut Document,
    ) -> Result<(), GeometryError> {
        let offset = |position: Pos2| vector(position - response.rect.center());
        if let Some(position) = response.hover_pos() {
            let factor =
                ui.input(|i| i.zoom_delta() * (i.smooth_scroll_delta.y / SCROLL_PER_ZOOM).exp());
            if factor != 1.0 {
                camera.zoom(factor.into(), offset(position));
            }
        }
        let reach = REACH * camera.pixel();
        // A drag starts some pixels after the press, and is about what was under the press.
        let mut moved = vector(response.drag_delta());
        if response.drag_started()
            && let Some((press, now)) =
                ui.input(|i| i.pointer.press_origin()).zip(response.interact_pointer_pos())
        {
            let place = camera.point_at(offset(press));
            let near = document
                .point_near(place, reach)
                .filter(|_| response.dragged_by(PointerButton::Primary));
            self.held = near.map(|index| (index, document.points()[index] - place));
            moved = vector(now - press);
        }
        if !response.dragged() {
            self.held = None;
        } else if self.held.is_none() {
            camera.pan(moved);
        }

        let position = response.interact_pointer_pos().or(response.hover_pos());
        self.pointer = position.map(|position| camera.point_at(offset(position)));
        match (self.pointer, self.held) {
            (Some(p), Some((index, grip))) if p + grip != document.points()[index] => {
                document.move_point(index, p + grip)
            }
            (Some(p), _) if response.clicked() && document.point_near(p, reach).is_none() => {
                document.add_point(p)
            }
            _ => Ok(()),
        }
    }
}
