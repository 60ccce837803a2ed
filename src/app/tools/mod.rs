//! What the pointer and the keys do on the canvas.

mod clipboard;
mod drag;
mod drawing;
mod keys;
mod marks;
mod moving;
mod pointer;
mod snap;

use eframe::egui::Key;

pub(crate) use clipboard::Copied;
pub(crate) use snap::{Grid, Snap};

use super::document::Aim;
use crate::geometry::Point;
use drag::Drag;
use moving::Move;

/// How near, in pixels, the pointer must be to take hold of something.
const REACH: f64 = 8.0;

/// What a click or a drag with the main button does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tool {
    /// Picks, boxes and drags.
    Select,
    /// Adds points, and splits edges.
    Point,
    /// Adds a chain of segments, which cut the faces that they cross.
    Segment,
    /// Adds a face.
    Polygon,
    /// Moves the view.
    Pan,
    /// Cuts a hole into the faces.
    Hole,
}

#[derive(Debug)]
pub(crate) struct About {
    pub name: &'static str,
    pub key: Key,
    pub hint: &'static str,
}

impl Tool {
    pub(crate) const ALL: [Self; 6] =
        [Self::Select, Self::Point, Self::Segment, Self::Polygon, Self::Hole, Self::Pan];

    pub(crate) fn about(self) -> About {
        let (name, key, hint) = match self {
            Self::Select => (
                "Select",
                Key::V,
                "Click or drag a box to select, Shift to add. Drag to move. Right-drag pans.",
            ),
            Self::Point => ("Point", Key::P, "Click to add a point, or on an edge to split it."),
            Self::Segment => (
                "Segment",
                Key::S,
                "Click one end, then the next; across a face, that cuts it. Esc ends the chain.",
            ),
            Self::Polygon => (
                "Polygon",
                Key::G,
                "Click the corners of a face or an island. Enter, or the first corner, closes it.",
            ),
            Self::Hole => (
                "Hole",
                Key::O,
                "Click the corners of a hole. Enter, or the first corner, closes it.",
            ),
            Self::Pan => ("Pan", Key::H, "Drag to pan, and scroll to zoom."),
        };
        About { name, key, hint }
    }
}

/// What is in hand.
#[derive(Debug)]
pub(crate) enum Gesture {
    None,
    Pan,
    /// From where it began.
    Box(Point),
    /// A drag with a tool of the view, from where it began.
    Stroke(Point),
    Move(Move),
    Drag(Drag),
    /// The corners so far. Each segment between them is a step of the history already.
    Chain(Vec<Aim>),
    /// The corners so far. Nothing is changed until the ring is closed.
    Ring(Vec<Aim>),
}

impl Gesture {
    /// Whether it edits as it goes, and all of that is one step of the history.
    pub(crate) fn is_one_step(&self) -> bool {
        matches!(self, Self::Move(_) | Self::Drag(_))
    }
}
