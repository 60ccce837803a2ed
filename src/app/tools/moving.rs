//! Dragging what is selected.

use super::snap::Snapped;
use super::{Gesture, REACH};
use crate::app::Canvas;
use crate::app::document::Item;
use crate::geometry::{Point, Vector};
use crate::topology::VertexId;

/// More vertices than this take longer than a frame to move, so they go when they are let go.
const MOST_LIVE: usize = 1500;

#[derive(Debug)]
pub struct Move {
    vertices: Vec<VertexId>,
    /// Where the vertex that leads is now.
    pub(super) at: Point,
    /// From the pointer to where that vertex is wanted.
    grip: Vector,
    /// Where it was last wanted.
    pub(super) wanted: Snapped,
    /// Why it is not there.
    pub refusal: Option<String>,
}

impl Canvas {
    /// The vertex of `item` that is nearest to the pointer leads, and is the one that snaps.
    pub(super) fn start_moving(&mut self, item: Item, place: Point) {
        self.repeating = None;
        self.history.end_gesture();
        let layer = self.history.present().active_layer();
        let Ok(plane) = layer.subdivision() else { return };
        let corners = layer.vertices_of([item]).into_iter().map(|vertex| plane.points()[vertex]);
        let at = corners
            .min_by(|a, b| (a - place).norm().total_cmp(&(b - place).norm()))
            .unwrap_or(place);
        let vertices = layer.vertices_of(self.selection.iter().copied());
        self.gesture = Gesture::Move(Move {
            vertices,
            at,
            grip: at - place,
            wanted: at.into(),
            refusal: None,
        });
    }

    /// Each step goes on from the last, so the picture follows by local changes. One that is refused leaves
    /// everything where it last could be.
    pub(super) fn go_on_moving(&mut self, place: Point, is_over: bool) {
        let pixel = self.pixel();
        let Gesture::Move(held) = &mut self.gesture else { return };
        // Two vertices of one layer cannot be at one place, so only the other layers attract.
        let wanted =
            self.snap.apply(self.history.present(), place + held.grip, pixel, REACH * pixel, false);
        let (to, is_live) = (wanted.aim.at, held.vertices.len() <= MOST_LIVE);
        let is_due = if is_live { to != held.wanted.aim.at } else { is_over };
        held.wanted = wanted;
        if is_due {
            let mut next = self.history.present().clone();
            let outcome = next.edit_active(|map| Ok(map.shift(&held.vertices, held.at, to)?));
            held.refusal = outcome.err().map(|error| error.to_string());
            if held.refusal.is_none() {
                held.at = to;
                self.history.advance(next);
            }
        }
        if is_over {
            self.notice = held
                .refusal
                .as_ref()
                .map(|refusal| Err(format!("It can go no further: {refusal}")));
        }
    }
}
