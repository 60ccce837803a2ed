//! A timeline of real operators, and of the primitives that each is made of.

use crate::app::construction::Splice;
use crate::app::document::{LayerId, Outlook};
use crate::app::{Failure, Input, Panel, Pen, Tone};
use crate::geometry::{Point, Vector};
use crate::subdivision::Subdivision;
use crate::topology::{Attribute, Group, HalfEdgeId, Map, Operation, Primitive, VertexId};

/// A journal of more points and edges than this is more than anyone would step through.
const MOST_PARTS: usize = 20_000;

/// Among more half-edges than this, only those that matter to the step are named.
const MOST_NAMED: usize = 120;

/// A longer cycle is cut short.
const LONGEST_CYCLE: usize = 24;

/// Steps a subdivision back and forth through its [journal](crate::topology::Map::journal), for the
/// timeline of a construction.
#[derive(Debug, Default)]
pub struct Replay {
    map: Map,
    /// The map before the last step, for the half-edges that this has deleted.
    earlier: Map,
    /// Where each vertex ends up.
    points: Attribute<VertexId, Point>,
    script: Vec<Operation>,
    /// Those of the last step, and the one that is being looked at.
    primitives: Vec<Primitive>,
    focus: Option<usize>,
    /// The revision of the document that it is for, its active layer and its settings.
    made_for: Option<(u64, LayerId, Outlook)>,
}

impl Replay {
    /// Goes to the timeline's step, if that is open. `record` is called when the document is new:
    /// it makes the subdivision with the journal on.
    pub fn seek(
        &mut self,
        input: &Input<'_>,
        record: impl FnOnce() -> Result<Subdivision, Failure>,
    ) -> Result<(), Failure> {
        let size = || Ok(input.document().active_layer().subdivision()?.map().vertex_count());
        self.seek_among(input, size, record)
    }

    /// As [`Replay::seek`], for a construction from `size` points and edges.
    pub(super) fn seek_among(
        &mut self,
        input: &Input<'_>,
        size: impl FnOnce() -> Result<usize, Failure>,
        record: impl FnOnce() -> Result<Subdivision, Failure>,
    ) -> Result<(), Failure> {
        let (Some(moment), document) = (input.moment, input.document()) else {
            *self = Self::default();
            return Ok(());
        };
        if size()? > MOST_PARTS {
            return Err(format!("the timeline takes at most {MOST_PARTS} points and edges").into());
        }
        let made_for = Some((document.revision, document.active_layer().id, input.outlook.clone()));
        if self.made_for != made_for {
            let plane = record()?;
            let (script, map) = (plane.map().journal().to_vec(), plane.map().clone());
            *self =
                Self { script, map, points: plane.points().clone(), made_for, ..Self::default() };
        }
        let step = moment.step.min(self.script.len());
        while self.map.journal().len() > step {
            self.map.undo();
        }
        self.map.replay(&self.script[self.map.journal().len()..step])?;
        self.earlier = self.map.clone();
        self.earlier.undo();
        self.primitives = self.map.last_primitives();
        self.focus = moment.primitive;
        Ok(())
    }

    /// Offers the timeline.
    pub fn describe(&self, panel: &mut Panel) {
        let start = if self.map.is_empty() { "the empty map" } else { "the map as it came" };
        panel.timeline(
            self.script.len(),
            self.map.journal().last().map_or(start.into(), Operation::to_string),
        );
        describe_primitives(&self.primitives, panel, |h| h.index().to_string());
    }

    fn segment(&self, h: HalfEdgeId) -> Option<[Point; 2]> {
        let h = self.map.half_edge(h).or(self.earlier.half_edge(h)).ok()?;
        Some([h, h.mnext()].map(|end| self.points[end.vertex()]))
    }

    /// Draws the map at the present step with its half-edges named, and marks those of its last operator, or the
    /// cycles of one of its splices. Returns `false`, with nothing drawn, if the timeline is closed.
    pub fn paint(&self, pen: &mut Pen) -> bool {
        if self.made_for.is_none() {
            return false;
        }
        pen.hides_edges = true;
        for ends in self.map.edges().filter_map(|h| self.segment(h.id())) {
            pen.line(ends, Tone::Primal, 1.6);
        }
        for vertex in self.map.vertices() {
            pen.circle(self.points[vertex], 5.5 * pen.pixel(), Tone::Primal);
        }
        let focus = self.focus.and_then(|place| self.primitives.get(place));
        let mut marked: Vec<(HalfEdgeId, Tone)> = focus.map(tones).unwrap_or_default();
        if focus.is_none() {
            let arguments = self.map.journal().last().into_iter().flat_map(Operation::half_edges);
            marked.extend(arguments.map(|h| (h, Tone::Dual)));
        }
        if self.map.half_edge_count() <= MOST_NAMED {
            for h in self.map.half_edges().filter(|h| marked.iter().all(|it| it.0 != h.id())) {
                paint_half_edge(pen, h.id(), self.segment(h.id()).unwrap_or_default(), None);
            }
        }
        for (h, tone) in marked {
            if let Some(ends) = self.segment(h) {
                paint_half_edge(pen, h, ends, Some(tone));
            }
        }
        true
    }
}

/// The half-edges of a primitive's cycles: in two tones as they are apart, whether that is before it or after.
pub(super) fn tones(primitive: &Primitive) -> Vec<(HalfEdgeId, Tone)> {
    let Primitive { before, after, .. } = primitive;
    let apart = if before.len() > after.len() { before } else { after };
    let toned = apart.iter().zip([Tone::Dual, Tone::Accent]);
    toned
        .flat_map(|(group, tone)| group.iter().flatten().take(MOST_NAMED).map(move |&h| (h, tone)))
        .collect()
}

/// As an arrow from its start, on the side of its window, with its number. It is heavy if it has a tone.
pub(super) fn paint_half_edge(
    pen: &mut Pen,
    h: HalfEdgeId,
    [from, to]: [Point; 2],
    tone: Option<Tone>,
) {
    let (pixel, ink) = (pen.pixel(), tone.unwrap_or(Tone::Ink));
    let Some(along) = (to - from).try_normalize(0.0) else {
        if let Some(tone) = tone {
            pen.dot(from, tone, 7.0);
        }
        return pen.label(from + Vector::new(13.0, 11.0) * pixel, h.index(), ink);
    };
    let right = Vector::new(along.y, -along.x) * pixel;
    let [start, end] = [0.14, 0.46].map(|share| from + (to - from) * share + right * 5.0);
    pen.arrow([start, end], ink, if tone.is_some() { 2.6 } else { 0.8 });
    if (to - from).norm() > 30.0 * pixel {
        pen.label(start + (end - start) * 0.6 + right * 11.0, h.index(), ink);
    }
}

/// As the paper writes it.
pub(super) fn spelled(
    cycle: impl IntoIterator<Item = HalfEdgeId>,
    name: impl Fn(HalfEdgeId) -> String,
) -> String {
    let mut cycle = cycle.into_iter();
    let mut names: Vec<String> = cycle.by_ref().take(LONGEST_CYCLE).map(name).collect();
    names.extend(cycle.next().map(|_| "…".into()));
    format!("({})", names.join(" "))
}

pub(super) fn describe_primitives(
    primitives: &[Primitive],
    panel: &mut Panel,
    name: impl Fn(HalfEdgeId) -> String,
) {
    let one =
        |group: &Group| group.iter().map(|cycle| spelled(cycle.iter().copied(), &name)).collect();
    let all = |groups: &[Group]| groups.iter().map(one).collect();
    panel.has_splices = true;
    for primitive in primitives {
        let arguments: Vec<String> = primitive.arguments.iter().map(|&h| name(h)).collect();
        panel.splices.push(Splice {
            call: format!("{}({})", primitive.name, arguments.join(", ")),
            effect: primitive.effect,
            before: all(&primitive.before),
            after: all(&primitive.after),
        });
    }
}
