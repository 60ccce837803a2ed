//! The planarity view: a layer's points and segments as a graph, and beside it the embedding
//! that the online embedder has made of them.

use std::sync::atomic::Ordering;
use std::time::Instant;

use nalgebra::Rotation2;

use super::PLANARITY;
use crate::app::{Construction, Document, Failure, Input, LayerSlot, Panel, Pen, Toggle, Tone};
use crate::geometry::{Bounds, Point, Vector};
use crate::planarity::{Embedder, Insertion, Step, draw};

const GRAPH: LayerSlot = LayerSlot::of_edges("Graph");
const PARTIAL: Toggle = Toggle::new("Partial embedding", true);
const NAMES: Toggle = Toggle::new("Names", true);

/// How long the drawing takes to move to a new embedding.
const MOTION_SECONDS: f64 = 0.6;

/// Above this many vertices, names and the lists of origins would be a blur.
const FEW: usize = 150;

#[derive(Debug, Default)]
pub struct Planarity {
    /// The layer alone, for its lists.
    graph: Document,
    accepted: Vec<[usize; 2]>,
    rejected: Vec<[usize; 2]>,
    /// The last edge, and what it did.
    last: Option<([usize; 2], Insertion)>,
    /// Of the last edge that was refused; while stepping, only if that was the last edge.
    witness: Vec<[usize; 2]>,
    /// The vertices where the paths of that meet.
    branches: Vec<usize>,
    /// The cut vertices, with the neighbours in each of their origins.
    cuts: Vec<(usize, Vec<Vec<usize>>)>,
    /// The drawing moves from the first places to the second.
    places: [Vec<Point>; 2],
    moved_at: Option<Instant>,
    frame: Option<Bounds>,
}

fn name(document: &Document, vertex: usize) -> String {
    document
        .attributes(vertex)
        .into_iter()
        .find(|field| field.0 == "name")
        .map_or_else(|| (vertex + 1).to_string(), |field| field.1)
}

impl Planarity {
    fn present_places(&self) -> (Vec<Point>, bool) {
        let share = self
            .moved_at
            .map_or(1.0, |start| (start.elapsed().as_secs_f64() / MOTION_SECONDS).min(1.0));
        let eased = share * share * (3.0 - 2.0 * share);
        let [from, to] = &self.places;
        (
            to.iter()
                .enumerate()
                .map(|(i, to)| from.get(i).map_or(*to, |from| from + (to - from) * eased))
                .collect(),
            share < 1.0,
        )
    }

    /// Puts a drawing to the right of the document, turned to move as little as it can.
    fn move_to(&mut self, mut drawing: Vec<Point>, document: &Document) {
        let (own, before) = (Bounds::around(document.points()), self.present_places().0);
        let side = own.size().max();
        let centre =
            nalgebra::center(&own.min(), &own.max()) + Vector::x() * (own.size().x + side) / 2.0;
        let mean = drawing.iter().map(|p| p.coords).sum::<Vector>() / drawing.len().max(1) as f64;
        let turn = drawing
            .iter()
            .zip(&before)
            .map(|(new, old)| (new.coords - mean, old - centre))
            .map(|(a, b)| Vector::new(a.dot(&b), a.perp(&b)))
            .sum::<Vector>();
        for point in &mut drawing {
            *point = Rotation2::new(turn.y.atan2(turn.x)) * (*point - mean);
        }
        let bounds = Bounds::around(drawing.iter().copied());
        let middle = nalgebra::center(&bounds.min(), &bounds.max());
        for point in &mut drawing {
            *point = centre + (*point - middle) * (side / bounds.size().max());
        }
        self.frame = Bounds::new(
            own.min().inf(&centre.map(|c| c - side / 2.0)),
            own.max().sup(&centre.map(|c| c + side / 2.0)),
        )
        .ok();
        self.moved_at = (before.len() == drawing.len()).then(Instant::now);
        self.places = [before, drawing];
    }

    fn paint_graph(&self, input: &Input<'_>, places: &[Point], pen: &mut Pen) {
        let ends = |edge: &[usize; 2]| edge.map(|end| places[end]);
        let is_refused = |&[a, b]: &[usize; 2]| {
            self.rejected.contains(&[a, b]) || self.rejected.contains(&[b, a])
        };
        for edge in self.witness.iter().filter(|edge| !is_refused(edge)) {
            pen.line(ends(edge), Tone::Dual, 3.0);
        }
        for &vertex in &self.branches {
            pen.dot(places[vertex], Tone::Dual, 7.0);
        }
        for edge in &self.rejected {
            pen.line(ends(edge), Tone::Paper, 2.5);
            pen.dashes(ends(edge), Tone::Warning, 2.0);
        }
        if let Some((edge, Insertion::Added { steps, .. })) =
            self.last.as_ref().filter(|_| input.step().is_some())
        {
            pen.line(ends(edge), Tone::Accent, 3.5);
            for step in steps {
                if let Step::Flip { vertices, .. } = step {
                    vertices.iter().for_each(|&vertex| pen.dot(places[vertex], Tone::Accent, 8.0));
                }
            }
        }
        if !input.is_on(NAMES) || places.len() > FEW {
            return;
        }
        for (vertex, &place) in places.iter().enumerate() {
            pen.label(
                place + Vector::new(10.0, 10.0) * pen.pixel(),
                name(&self.graph, vertex),
                Tone::Ink,
            );
        }
    }

    fn caption(&self, document: &Document) -> String {
        let pair = |[a, b]: [usize; 2]| format!("{}–{}", name(document, a), name(document, b));
        let word = |step: &Step| match step {
            Step::JoinComponents(_) => "joins two components".into(),
            Step::JoinBlocks(_) => "joins blocks".into(),
            Step::Reorder(poles) => format!("reorders at {}", pair(*poles)),
            Step::Flip { poles, .. } => format!("flips about {}", pair(*poles)),
            Step::SameWindow(_) => "crosses one window".into(),
        };
        match &self.last {
            Some((edge, Insertion::Added { steps, .. })) => format!(
                "{}: {}",
                pair(*edge),
                steps.iter().map(word).collect::<Vec<_>>().join(", ")
            ),
            Some((edge, Insertion::Rejected)) => format!("{} is refused", pair(*edge)),
            None => "no edges yet".into(),
        }
    }
}

impl Construction for Planarity {
    fn name(&self) -> &'static str {
        PLANARITY
    }

    fn build(&mut self, input: &Input<'_>) -> Result<(), Failure> {
        let document = &Document::of_layers(vec![input.taken(GRAPH).clone()]);
        let mut embedder = Embedder::with_vertices(document.point_count())?;
        (self.accepted, self.rejected, self.last, self.witness, self.branches) = Default::default();
        self.graph = document.clone();
        for &edge in document.segments().iter().take(input.step().unwrap_or(usize::MAX)) {
            if input.cancel_flag().load(Ordering::Relaxed) {
                return Err("cancelled".into());
            }
            let outcome = embedder.insert(edge[0], edge[1])?;
            if outcome == Insertion::Rejected { &mut self.rejected } else { &mut self.accepted }
                .push(edge);
            self.last = Some((edge, outcome));
        }
        if let Some(&[a, b]) = self.rejected.last().filter(|_| {
            input.step().is_none() || matches!(self.last, Some((_, Insertion::Rejected)))
        }) && let Some(witness) = embedder.witness(a, b)?
        {
            self.witness.extend(witness.edges());
            self.branches.extend(witness.branch_vertices());
        }
        let partial = embedder.partial_embedding()?.into_map();
        let origins = |vertex| {
            partial
                .origins(vertex)
                .into_iter()
                .flatten()
                .map(|h| h.origin().map(|h| h.mnext().vertex().index()).collect())
                .collect()
        };
        self.cuts =
            partial.pinched_vertices().map(|vertex| (vertex.index(), origins(vertex))).collect();

        input.report("drawing");
        let embedding = embedder.embedding()?;
        let plane = embedding
            .outer_window()
            .map(|outer| draw(embedding.map(), outer))
            .transpose()?
            .unwrap_or_default();
        self.move_to(
            plane.map().vertices().flat_map(|vertex| plane.point(vertex)).collect(),
            document,
        );
        Ok(())
    }

    fn paint(&self, input: &Input<'_>, pen: &mut Pen) {
        let (places, is_moving) = self.present_places();
        let (own, radius) =
            (Vec::from_iter(self.graph.points()), pen.dot_size(places.iter().copied()));
        if is_moving {
            pen.animate();
        }
        // Edges whose turn has not come are rubbed out of the document's side.
        for edge in &self.graph.segments()[self.accepted.len() + self.rejected.len()..] {
            pen.line(edge.map(|end| own[end]), Tone::Paper, 2.5);
            pen.line(edge.map(|end| own[end]), Tone::Faint, 2.0);
        }
        self.accepted
            .iter()
            .for_each(|edge| pen.line(edge.map(|end| places[end]), Tone::Primal, 1.5));
        self.paint_graph(input, &own, pen);
        self.paint_graph(input, &places, pen);
        places.iter().for_each(|&place| pen.dot(place, Tone::Ink, radius));
        if !input.is_on(PARTIAL) {
            return;
        }
        for (vertex, origins) in &self.cuts {
            for ring in 0..origins.len().min(6) {
                pen.circle(
                    places[*vertex],
                    f64::from(radius) * (2.0 + ring as f64) * pen.pixel(),
                    Tone::Accent,
                );
            }
        }
    }

    fn describe(&self, input: &Input<'_>, panel: &mut Panel) {
        let document = &self.graph;
        panel.layer(GRAPH);
        panel.toggle(PARTIAL);
        panel.toggle(NAMES);
        panel.heading("Figures");
        panel.fact("Planar", if self.rejected.is_empty() { "yes" } else { "no" });
        panel.fact("Accepted edges", self.accepted.len());
        panel.fact("Refused edges (dashed)", self.rejected.len());
        if !self.witness.is_empty() {
            let kind = if self.branches.len() == 5 { "K5" } else { "K3,3" };
            let edges = self.witness.len();
            panel.fact("Kuratowski subgraph (orange)", format!("{kind}, drawn with {edges} edges"));
            let names: Vec<_> = self.branches.iter().map(|&it| name(document, it)).collect();
            panel.fact("Its vertices", names.join(", "));
        }
        if document.segments().is_empty() {
            panel.fact("No edges", "draw some with the Segment tool");
        }
        if input.is_on(PARTIAL) && !self.cuts.is_empty() && document.point_count() <= FEW {
            let origin = |others: &Vec<usize>| {
                format!(
                    "({})",
                    others.iter().map(|&other| name(document, other)).collect::<Vec<_>>().join(" ")
                )
            };
            let lines = self.cuts.iter().map(|(vertex, origins)| {
                format!(
                    "{}: {}",
                    name(document, *vertex),
                    origins.iter().map(origin).collect::<String>()
                )
            });
            panel.heading("Origins at cut vertices (rings)");
            panel.text(lines.collect::<Vec<_>>().join("\n"));
        }
        self.frame.iter().for_each(|&frame| panel.fit_to(frame));
        panel.timeline(document.segments().len(), self.caption(document));
    }
}
