//! Points, chains and rings.

use super::snap::Snapped;
use super::{Gesture, REACH, Snap, Tool};
use crate::app::Canvas;
use crate::app::document::{Aim, Selection};
use crate::app::views::PLANARITY;
use crate::geometry::Point;

impl Canvas {
    pub(super) fn snapped(&self, place: Point) -> Snapped {
        // A chain has to share its ends, and a double click to split its edge, whatever is switched off.
        let vertex = self.snap.vertex || self.tool == Tool::Segment;
        let edge = self.snap.edge || self.tool == Tool::Select;
        Snap { vertex, edge, ..self.snap }.apply(
            self.document(),
            place,
            self.pixel(),
            REACH * self.pixel(),
            true,
        )
    }

    pub(crate) fn place_point(&mut self, aim: Aim) {
        self.transact(|map| Ok(Selection::from([map.place_point(aim)?.into()])));
    }

    pub(super) fn extend_chain(&mut self, aim: Aim) {
        let Gesture::Chain(mut corners) = std::mem::replace(&mut self.gesture, Gesture::None)
        else {
            self.gesture = Gesture::Chain(vec![aim]);
            return;
        };
        let Some(&last) = corners.last().filter(|last| last.at != aim.at) else { return };
        // Whether a graph is planar is only a question if its edges may cross.
        let is_for_a_graph =
            self.outlook.view == PLANARITY && !self.document().active_layer().has_faces();
        let before = self.document().revision;
        let drawn = self.attempt(|document| {
            if is_for_a_graph && !document.active_layer().is_graph {
                document.active_mut().set_graph(true);
            }
            document.edit_active(|map| Ok(map.draw_segment([last, aim])?))
        });
        if drawn.is_some() {
            // Along an edge that is there already, no step is made, and none must be taken back.
            if self.document().revision == before {
                corners.clear();
            }
            corners.push(aim);
        }
        self.gesture = Gesture::Chain(corners);
    }

    pub(super) fn extend_ring(&mut self, place: Point) {
        let (aim, reach) = (self.snapped(place).aim, REACH * self.pixel());
        let Gesture::Ring(corners) = &mut self.gesture else {
            self.gesture = Gesture::Ring(vec![aim]);
            return;
        };
        let is_near = |corner: &Aim| (corner.at - place).norm() <= reach;
        if !corners.first().is_some_and(is_near) && !corners.last().is_some_and(is_near) {
            corners.push(aim);
        } else if corners.len() >= 3 {
            self.finish();
        }
    }

    /// Ends a chain, or closes a ring. One that is refused stays in hand, to be mended.
    pub(super) fn finish(&mut self) {
        match std::mem::replace(&mut self.gesture, Gesture::None) {
            Gesture::Ring(corners) if corners.len() >= 3 => {
                let is_hole = self.tool == Tool::Hole;
                if !self.transact(|map| map.draw_ring(&corners, is_hole)) {
                    self.gesture = Gesture::Ring(corners);
                }
            }
            Gesture::Ring(_) | Gesture::Chain(_) => {}
            other => self.gesture = other,
        }
    }

    /// Takes back the last corner, or the drag in hand. Returns whether there was one.
    pub(crate) fn take_back_gesture(&mut self) -> bool {
        let is_chain = matches!(self.gesture, Gesture::Chain(_));
        match &mut self.gesture {
            Gesture::Chain(corners) | Gesture::Ring(corners) => {
                corners.pop();
                if corners.is_empty() {
                    self.gesture = Gesture::None;
                } else if is_chain {
                    self.selection.clear();
                    self.history.step(false);
                }
            }
            Gesture::Move(_) | Gesture::Drag(_) => {
                self.history.abandon_gesture();
                self.gesture = Gesture::None;
            }
            _ => return false,
        }
        true
    }
}
