//! Drawing a document. Lines are clipped in `f64` before egui sees them.

use eframe::egui::{self, Color32, Pos2, Rect, Stroke, Ui, vec2};

use super::camera::Camera;
use super::document::Document;
use crate::geometry::{Point, Vector};
use crate::voronoi::Edge;

/// The side, in pixels, of the squares that hold one dot or one short line each. It bounds the
/// shapes in a frame by the size of the canvas rather than of the document.
const GRAIN: f64 = 2.0;

/// A line within this many pixels each way counts as short.
const SHORT: f64 = 4.0 * GRAIN;

/// Okabe-Ito blue, sky blue, vermilion and orange, for a light and for a dark ground.
const DELAUNAY: [Color32; 2] = [Color32::from_rgb(0, 114, 178), Color32::from_rgb(86, 180, 233)];
const VORONOI: [Color32; 2] = [Color32::from_rgb(213, 94, 0), Color32::from_rgb(230, 159, 0)];

#[derive(Clone, Copy, Debug)]
pub struct Shown {
    pub delaunay: bool,
    pub voronoi: bool,
}

/// The colours of the Delaunay and the Voronoi diagram.
pub fn colours(ui: &Ui) -> [Color32; 2] {
    [DELAUNAY, VORONOI].map(|pair| pair[usize::from(ui.visuals().dark_mode)])
}

pub struct Painter<'a> {
    ui: &'a Ui,
    painter: egui::Painter,
    rect: Rect,
    camera: Camera,
    /// Half the canvas, and a margin for dots at its rim.
    half: Vector,
    taken: Vec<bool>,
}

impl<'a> Painter<'a> {
    pub fn new(ui: &'a Ui, rect: Rect, camera: Camera) -> Self {
        let half = Vector::new(rect.width().into(), rect.height().into())
            .map(|side: f64| side / 2.0 + SHORT);
        let squares = half.map(Self::squares).product();
        Self { ui, painter: ui.painter_at(rect), rect, camera, half, taken: vec![false; squares] }
    }

    fn squares(half: f64) -> usize {
        (2.0 * half / GRAIN) as usize + 1
    }

    pub fn paint(mut self, document: &Document, shown: Shown, marked: Option<usize>) {
        let (diagrams, [delaunay, voronoi]) = (document.diagrams(), colours(self.ui));
        self.painter.rect_filled(self.rect, 0.0, self.ui.visuals().extreme_bg_color);
        if shown.delaunay {
            let (plane, stroke) =
                (diagrams.delaunay.subdivision(), Stroke::new(1.0, delaunay.gamma_multiply(0.6)));
            plane.map().edges().for_each(|h| self.edge(Edge::Segment(plane.segment(h)), stroke));
            self.taken.fill(false);
        }
        if shown.voronoi {
            diagrams.voronoi.iter().for_each(|&edge| self.edge(edge, Stroke::new(1.25, voronoi)));
            self.taken.fill(false);
        }
        self.dots(document.points(), marked);
    }

    fn dots(&mut self, points: &[Point], marked: Option<usize>) {
        let (camera, ink) = (self.camera, self.ui.visuals().strong_text_color());
        let visible: Vec<_> =
            points.iter().map(|&p| camera.offset_of(p)).filter(|&o| self.claim(o)).collect();
        let radius = (60.0 / (visible.len() as f32).sqrt()).clamp(1.0, 3.5);
        for offset in visible {
            self.painter.circle_filled(self.position(offset), radius, ink);
        }
        if let Some(index) = marked {
            self.painter.circle_stroke(
                self.position(camera.offset_of(points[index])),
                7.0,
                (1.5, ink),
            );
        }
    }

    fn edge(&mut self, edge: Edge, stroke: Stroke) {
        let flipped = |direction: Vector| Vector::new(direction.x, -direction.y).normalize();
        let (start, along, mut span) = match edge {
            Edge::Segment(ends) => {
                let [a, b] = ends.map(|p| self.camera.offset_of(p));
                // From the nearer end: the other may be too far away to measure pixels from.
                if a.amax() <= b.amax() { (a, b - a, [0.0, 1.0]) } else { (b, a - b, [0.0, 1.0]) }
            }
            Edge::Ray { start, direction } => {
                (self.camera.offset_of(start), flipped(direction), [0.0, f64::MAX])
            }
            Edge::Line { through, direction } => {
                (self.camera.offset_of(through), flipped(direction), [f64::MIN, f64::MAX])
            }
        };
        for k in 0..2 {
            let [a, b] = [-self.half[k], self.half[k]].map(|rim| (rim - start[k]) / along[k]);
            span = [span[0].max(a.min(b)), span[1].min(a.max(b))];
        }
        let [from, to] = span.map(|t| start + along * t);
        if span[0] < span[1] && ((to - from).amax() > SHORT || self.claim((from + to) / 2.0)) {
            self.painter.line_segment([self.position(from), self.position(to)], stroke);
        }
    }

    /// Whether `offset` is on the canvas, in a square that was still free.
    fn claim(&mut self, offset: Vector) -> bool {
        offset.abs() <= self.half && {
            let square = (offset + self.half).map(|c| (c / GRAIN) as usize);
            !std::mem::replace(
                &mut self.taken[square.y * Self::squares(self.half.x) + square.x],
                true,
            )
        }
    }

    fn position(&self, offset: Vector) -> Pos2 {
        self.rect.center() + vec2(offset.x as f32, offset.y as f32)
    }
}
