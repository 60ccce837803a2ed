//! The selection and the gesture in hand, as they are drawn over the picture.

use super::snap::Snapped;
use super::{Gesture, Tool};
use crate::app::document::Item;
use crate::app::{Canvas, MapLayer, Pen, Tone};
use crate::geometry::{Point, Vector, ring};

/// More of a selection than so many dots and sides is not marked, to keep a frame quick.
const MOST_MARKED: usize = 12_000;

/// Returns how many dots and sides that took, of at most `room`.
fn mark(layer: &MapLayer, item: Item, room: usize, pen: &mut Pen) -> usize {
    let Some(plane) = layer.made().filter(|_| layer.has(item)) else { return 1 };
    match item {
        Item::Vertex(vertex) => pen.dot(plane.points()[vertex], Tone::Accent, 5.0),
        Item::Edge(_) | Item::Link(_) => {
            pen.line(layer.ends_of(item).unwrap_or_default(), Tone::Accent, 3.5)
        }
        Item::Window(window) => {
            let mut count = 1;
            for h in plane.boundary(window).filter(|h| !h.is_isolated()).take(room) {
                pen.line(plane.segment(h), Tone::Accent, 2.5);
                count += 1;
            }
            return count;
        }
    }
    1
}

/// A ring where the corner will be, with what it has snapped to.
fn mark_aim(snapped: &Snapped, pen: &mut Pen) {
    pen.circle(snapped.aim.at, 7.0 * pen.pixel(), Tone::Accent);
    if let Some(target) = &snapped.target {
        pen.label(snapped.aim.at + Vector::y() * 20.0 * pen.pixel(), target, Tone::Accent);
    }
}

impl Canvas {
    pub(crate) fn paint_gesture(&self, pen: &mut Pen) {
        let (layer, mut room) = (self.document().active_layer(), MOST_MARKED);
        for &item in &self.selection {
            room = room.saturating_sub(mark(layer, item, room, pen));
            if room == 0 {
                break;
            }
        }

        let is_drawing = self.has_the_tools() && !matches!(self.tool, Tool::Select | Tool::Pan);
        let is_aiming = is_drawing && !matches!(self.gesture, Gesture::Move(_) | Gesture::Pan);
        let aim = self
            .pointer
            .filter(|_| is_aiming && layer.is_at_hand())
            .map(|place| self.snapped(place));
        if let Some(aim) = &aim {
            mark_aim(aim, pen);
        }
        let next = aim.map(|it| it.aim.at);
        let outline: Vec<Point> = match (&self.gesture, self.pointer) {
            (&Gesture::Box(a), Some(b)) => vec![a, Point::new(a.x, b.y), b, Point::new(b.x, a.y)],
            (&Gesture::Stroke(from), Some(to)) => vec![from, to],
            (Gesture::Chain(corners), _) => {
                corners.last().map(|it| it.at).into_iter().chain(next).collect()
            }
            (Gesture::Ring(corners), _) => corners.iter().map(|it| it.at).chain(next).collect(),
            (Gesture::Move(held), _) => {
                if held.wanted.target.is_some() {
                    mark_aim(&held.wanted, pen);
                }
                let tone = if held.refusal.is_some() { Tone::Warning } else { Tone::Accent };
                return pen.dashes([held.at, held.wanted.aim.at], tone, 1.5);
            }
            _ => Vec::new(),
        };
        let count = if outline.len() == 2 { 1 } else { outline.len() };
        for side in ring::sides(&outline).take(count) {
            pen.dashes(side.into(), Tone::Accent, 1.5);
        }
    }
}
