//! The planarity view: a layer's points and segments as a graph, and beside it a drawing of the
//! edges that the online embedder accepts.

mod parts;
mod picture;

use std::sync::atomic::Ordering;

use super::PLANARITY;
use crate::app::{
    Construction, Document, Failure, Input, LayerSlot, Panel, Pen, Stroke, Toggle, Tone,
};
use crate::geometry::{Bounds, Point, Vector};
use crate::planarity::{Decomposition, Embedder, Embedding, Graph, Insertion, Layout, Step, draw};
use picture::{Picture, dash, stroke};

const GRAPH: LayerSlot = LayerSlot::of_edges("Graph");
const PARTIAL: Toggle = Toggle::new("Partial embedding", true);
const NAMES: Toggle = Toggle::new("Names", true);
const DUAL: Toggle = Toggle::new("Dual graph", false);
const PARTS: Toggle = Toggle::new("SPQR trees", false);
const PICK: &str = "Pick the outer face";
const FORGET: &str = "Forget the outer face";

/// So many vertices of a face are named.
const NAMED: usize = 12;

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
    parts: Option<Decomposition>,
    /// The embedder's own, while the timeline shows what it does.
    stepped: Option<Embedding>,
    /// The cycle that the user has picked as the outer face, and whether the drawing has it so.
    outer: Vec<usize>,
    has_outer: bool,
    /// Why the dual is not shown.
    dual_failure: Option<String>,
    picture: Option<Picture>,
    frame: Option<Bounds>,
}

fn name(document: &Document, vertex: usize) -> String {
    document
        .attributes(vertex)
        .into_iter()
        .find(|field| field.0 == "name")
        .map_or_else(|| (vertex + 1).to_string(), |field| field.1)
}

/// The curve that the `picture` has for an edge, or else the straight line between its `places`.
fn course(edge: [usize; 2], places: &[Point], picture: Option<&Picture>) -> Vec<Point> {
    picture.and_then(|it| it.curve(edge)).unwrap_or_else(|| edge.map(|end| places[end]).into())
}

impl Planarity {
    fn layout(&mut self) -> Result<Layout, Failure> {
        let graph = Graph::new(self.graph.point_count(), self.accepted.iter().copied())?;
        let picked =
            if self.outer.is_empty() { None } else { graph.layout_with_outer(&self.outer)? };
        self.has_outer = picked.is_some();
        if let Some(layout) = picked {
            return Ok(layout);
        }
        if let Some(embedding) = &self.stepped
            && let Some(outer) = embedding.outer_window()
        {
            let points: Vec<Point> = draw(embedding.map(), outer)?.vertex_points().collect();
            if let Some(layout) = Layout::at(&graph, &points, &[])? {
                return Ok(layout);
            }
        }
        Ok(graph.layout()?.ok_or("the accepted edges are not planar")?)
    }

    /// Puts a new drawing to the right of the document.
    fn redraw(&mut self, input: &Input<'_>) -> Result<(), Failure> {
        input.report("drawing");
        let before = self.picture.take().map(|it| it.places().0).unwrap_or_default();
        let layout = self.layout()?;
        let dual = input.is_on(DUAL).then(|| layout.dual()).transpose();
        self.dual_failure = dual.as_ref().err().map(ToString::to_string);
        let mut picture =
            Picture::new(layout, &self.accepted, &self.rejected, dual.ok().flatten())?;
        self.frame =
            picture.place(Bounds::around(self.graph.points()), before, self.stepped.is_some());
        self.picture = Some(picture);
        Ok(())
    }

    fn names(&self, vertices: &[usize]) -> String {
        let names = vertices.iter().take(NAMED).map(|&vertex| name(&self.graph, vertex));
        let more = (vertices.len() > NAMED).then(|| format!("and {} more", vertices.len() - NAMED));
        names.chain(more).collect::<Vec<_>>().join(", ")
    }

    /// The marks on the vertices at `places`. Edges follow the curves of the `picture`, if there is one.
    fn paint_graph(
        &self,
        input: &Input<'_>,
        places: &[Point],
        picture: Option<&Picture>,
        pen: &mut Pen,
    ) {
        let course = |edge: &[usize; 2]| course(*edge, places, picture);
        let is_refused = |&[a, b]: &[usize; 2]| {
            self.rejected.contains(&[a, b]) || self.rejected.contains(&[b, a])
        };
        for edge in self.witness.iter().filter(|edge| !is_refused(edge)) {
            stroke(&course(edge), Tone::Dual, 3.0, pen);
        }
        for &vertex in &self.branches {
            pen.dot(places[vertex], Tone::Dual, 7.0);
        }
        for edge in &self.rejected {
            let line = course(edge);
            stroke(&line, Tone::Paper, 2.5, pen);
            dash(&line, Tone::Warning, 2.0, pen);
        }
        if let Some((edge, Insertion::Added { steps, .. })) =
            self.last.as_ref().filter(|_| input.step().is_some())
        {
            stroke(&course(edge), Tone::Accent, 3.5, pen);
            for step in steps {
                if let Step::Flip { vertices, .. } = step {
                    for &vertex in vertices {
                        pen.dot(places[vertex], Tone::Accent, 8.0);
                    }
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
        self.accepted.clear();
        self.rejected.clear();
        self.last = None;
        self.witness.clear();
        self.branches.clear();
        // The numbers of vertices keep their meaning only while the graph grows.
        if document.point_count() < self.graph.point_count()
            || !document.segments().starts_with(self.graph.segments())
        {
            self.outer.clear();
        }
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

        self.parts = input.is_on(PARTS).then(|| embedder.decomposition());
        self.stepped = input.step().map(|_| embedder.embedding()).transpose()?;
        self.redraw(input)
    }

    fn use_tool(
        &mut self,
        input: &Input<'_>,
        _: &str,
        stroke: Stroke,
    ) -> Result<Option<Document>, Failure> {
        let outline = self.picture.as_ref().and_then(|it| Some(it.outline(it.face_at(stroke.to)?)));
        self.outer = outline.ok_or("click inside a face of the drawing on the right")?;
        self.redraw(input)?;
        Ok(None)
    }

    fn act(&mut self, input: &Input<'_>, _: &str) -> Result<Option<Document>, Failure> {
        self.outer.clear();
        self.redraw(input)?;
        Ok(None)
    }

    fn hover(&self, _: &Input<'_>, place: Point, pen: &mut Pen) -> Option<String> {
        let picture = self.picture.as_ref().filter(|it| !it.places().1)?;
        let face = picture.face_at(place)?;
        picture.trace(face, pen);
        Some(format!("the face within {}", self.names(&picture.outline(face))))
    }

    fn paint(&self, input: &Input<'_>, pen: &mut Pen) {
        let Some(picture) = &self.picture else { return };
        let (places, is_moving) = picture.places();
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
        if !is_moving && let Some(parts) = self.parts.as_ref() {
            parts::paint(parts, &places, |edge| course(edge, &places, Some(picture)), pen);
        }
        picture.paint_edges(&places, is_moving, pen);
        self.paint_graph(input, &own, None, pen);
        self.paint_graph(input, &places, Some(picture).filter(|_| !is_moving), pen);
        if !is_moving {
            // Orange is the witness's, if there is one.
            let tone = if self.witness.is_empty() { Tone::Dual } else { Tone::Accent };
            picture.paint_dual(tone, radius, pen);
        }
        for &place in &places {
            pen.dot(place, Tone::Ink, radius);
        }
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
        panel.toggle(DUAL);
        panel.toggle(PARTS);
        panel.tool(PICK, "Click a face of the drawing on the right, to turn it outwards.");
        if !self.outer.is_empty() {
            panel.buttons(&[FORGET]);
        }
        panel.heading("Figures");
        panel.fact("Planar", if self.rejected.is_empty() { "yes" } else { "no" });
        panel.fact("Accepted edges", self.accepted.len());
        panel.fact("Refused edges (dashed)", self.rejected.len());
        if let Some(picture) = &self.picture {
            panel.fact("Faces", picture.face_count());
        }
        if !self.outer.is_empty() {
            let remark = if self.has_outer { "" } else { " (no embedding has it)" };
            panel.fact("Outer face", format!("{}{remark}", self.names(&self.outer)));
        }
        if let Some(failure) = &self.dual_failure {
            panel.fact("No dual", failure);
        }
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
        if let Some(parts) = &self.parts {
            parts::describe(parts, panel);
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
        if let Some(frame) = self.frame {
            panel.fit_to(frame);
        }
        panel.timeline(document.segments().len(), self.caption(document));
    }
}
