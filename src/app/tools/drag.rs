//! A drag that the view follows as it goes.

use super::Gesture;
use crate::app::render::worker::Request;
use crate::app::{Canvas, Stroke};
use crate::geometry::Point;

#[derive(Debug)]
pub(crate) struct Drag {
    from: Point,
    to: Point,
    /// The last place that the view has been told of.
    sent: Option<Point>,
    /// Whether the button has been let go. The drag lasts until the view has answered for all of it.
    is_over: bool,
}

impl Drag {
    pub(super) fn new(from: Point) -> Self {
        Self { from, to: from, sent: None, is_over: false }
    }

    pub(super) fn go_to(&mut self, place: Point, is_last: bool) {
        if !self.is_over {
            self.to = place;
            self.is_over = is_last;
        }
    }
}

impl Canvas {
    /// To be called when the worker has answered all, so that each edit is made to the last one's result.
    pub(crate) fn send_drag(&mut self) {
        let pixel = self.pixel();
        let Gesture::Drag(drag) = &mut self.gesture else { return };
        let before = drag.sent.replace(drag.to);
        if before != drag.sent {
            let stroke = Stroke { from: drag.from, to: drag.to, pixel };
            self.exchange.request(Request::Drag { stroke, is_new: before.is_none() });
        } else if drag.is_over {
            self.gesture = Gesture::None;
            self.history.end_gesture();
        }
    }
}
