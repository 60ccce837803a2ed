//! A timeline of real operators.

use crate::app::{Failure, Input, Panel, Pen, Tone};
use crate::geometry::Point;
use crate::subdivision::Subdivision;
use crate::topology::{Attribute, HalfEdge, Map, Operation, VertexId};

/// A journal of more points and segments than this is more than anyone would step through.
const MOST_PARTS: usize = 20_000;

/// Steps a subdivision back and forth through its [journal](crate::topology::Map::journal), for the
/// timeline of a construction.
#[derive(Debug, Default)]
pub struct Replay {
    map: Map,
    /// Where each vertex ends up.
    points: Attribute<VertexId, Point>,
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
                script: plane.map().journal().to_vec(),
                map: plane.map().clone(),
                points: plane.points().clone(),
                revision: Some(document.revision),
            };
        }
        let step = step.min(self.script.len());
        while self.map.journal().len() > step {
            self.map.undo();
        }
        Ok(self.map.replay(&self.script[self.map.journal().len()..step])?)
    }

    /// Offers the timeline.
    pub fn describe(&self, panel: &mut Panel) {
        panel.timeline(
            self.script.len(),
            self.map.journal().last().map_or("the empty map".into(), Operation::to_string),
        );
    }

    /// Draws the map at the present step, and marks the half-edges of its last operator. Returns
    /// `false`, with nothing drawn, if the timeline is closed.
    pub fn paint(&self, pen: &mut Pen) -> bool {
        let map = &self.map;
        let segment = |h: HalfEdge<'_>| [h, h.mnext()].map(|end| self.points[end.vertex()]);
        for h in map.edges() {
            pen.line(segment(h), Tone::Primal, 2.0);
        }
        for vertex in map.vertices() {
            pen.circle(self.points[vertex], 5.5 * pen.pixel(), Tone::Primal);
        }
        let last = map.journal().last().into_iter().flat_map(Operation::half_edges);
        for h in last.flat_map(|h| map.half_edge(h)) {
            pen.arrow(segment(h), Tone::Dual, 3.0);
            pen.dot(segment(h)[0], Tone::Dual, 6.0);
        }
        self.revision.is_some()
    }
}
