//! A timeline of real operators.

use crate::app::{Failure, Input, Panel, Pen, Tone};
use crate::subdivision::Subdivision;
use crate::topology::Operation;

/// A journal of more points and segments than this is more than anyone would step through.
const MOST_PARTS: usize = 20_000;

/// Steps a subdivision back and forth through its [journal](crate::topology::Map::journal), for the
/// timeline of a construction.
#[derive(Debug, Default)]
pub struct Replay {
    plane: Subdivision,
    script: Vec<Operation>,
    /// The revision of the document that it is for.
    revision: Option<u64>,
}

impl Replay {
    /// Goes to the timeline's step, if that is open. `record` is called when the document is new:
    /// it makes the subdivision with the journal on.
    pub fn seek(
        &mut self,
        input: &Input<'_>,
        record: impl FnOnce() -> Result<Subdivision, Failure>,
    ) -> Result<(), Failure> {
        let (Some(step), document) = (input.step(), input.document()) else {
            *self = Self::default();
            return Ok(());
        };
        if document.positions().count() + document.segments().len() > MOST_PARTS {
            return Err(
                format!("the timeline takes at most {MOST_PARTS} points and segments").into()
            );
        }
        if self.revision != Some(document.revision) {
            let plane = record()?;
            *self = Self {
                script: plane.map.journal().to_vec(),
                plane,
                revision: Some(document.revision),
            };
        }
        let step = step.min(self.script.len());
        while self.plane.map.journal().len() > step {
            self.plane.map.undo();
        }
        Ok(self.plane.map.replay(&self.script[self.plane.map.journal().len()..step])?)
    }

    /// Offers the timeline.
    pub fn describe(&self, panel: &mut Panel) {
        panel.timeline(
            self.script.len(),
            self.plane.map.journal().last().map_or("the empty map".into(), Operation::to_string),
        );
    }

    /// Draws the map at the present step, and marks the half-edges of its last operator. Returns
    /// `false`, with nothing drawn, if the timeline is closed.
    pub fn paint(&self, pen: &mut Pen) -> bool {
        let (plane, map) = (&self.plane, &self.plane.map);
        map.edges().for_each(|h| pen.line(plane.segment(h), Tone::Primal, 2.0));
        map.all_origins().for_each(|h| pen.circle(plane.start(h), 5.5 * pen.pixel(), Tone::Primal));
        let last = map.journal().last().into_iter().flat_map(Operation::half_edges);
        for h in last.flat_map(|h| map.half_edge(h)) {
            pen.arrow(plane.segment(h), Tone::Dual, 3.0);
            pen.dot(plane.start(h), Tone::Dual, 6.0);
        }
        self.revision.is_some()
    }
}
