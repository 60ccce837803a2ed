//! The workbench on a map without coordinates, which takes every operator of the kernel.

use std::sync::Arc;

use super::sheet::{MOST_HALF_EDGES, Sheet};
use super::{DUAL, Picks};
use crate::app::views::replay::{describe_primitives, spelled, tones};
use crate::app::{Document, Failure, Input, Panel, Pen, Tone};
use crate::formats::{AnyMap, MapFile, Value};
use crate::geometry::{Bounds, Point, ring};
use crate::topology::{HalfEdgeId, Map, MapError, Operation, Primitive, stamp};

/// Each returns the half-edge to pick next, if it makes one.
type Change = fn(&mut Map, HalfEdgeId, HalfEdgeId) -> Result<Option<HalfEdgeId>, MapError>;

const ADDH: &str = "addh";

const PRIMITIVES: [(&str, Change); 7] = [
    ("delh(a)", |map, a, _| map.delh(a).map(|()| None)),
    ("osplice(a, b)", |map, a, b| map.osplice(a, b).map(|()| None)),
    ("psplice(a, b)", |map, a, b| map.psplice(a, b).map(|()| None)),
    ("vmerge(a, b)", |map, a, b| map.vmerge(a, b).map(|()| None)),
    ("wmerge(a, b)", |map, a, b| map.wmerge(a, b).map(|()| None)),
    ("vsplit(a)", |map, a, _| map.vsplit(a).map(|_| None)),
    ("wsplit(a)", |map, a, _| map.wsplit(a).map(|_| None)),
];

const EULER: [(&str, Change); 6] = [
    ("add vertex", |map, a, _| map.add_vertex(map.window(a)?).map(Some)),
    ("insert edge", |map, a, b| map.insert_edge(a, b).map(Some)),
    ("split edge", |map, a, _| map.split_edge(a).map(Some)),
    ("delete edge", |map, a, _| map.delete_edge(a).map(|()| None)),
    ("contract edge", |map, a, _| map.contract_edge(a).map(|()| None)),
    ("flip edge", |map, a, _| map.flip_edge(a).map(|()| None)),
];

/// How near a click must be to an arrow, on a sheet whose cycles are 3 across.
const REACH: f64 = 0.6;

/// With larger pixels than this, names would be a blur.
const COARSEST_FOR_NAMES: f64 = 0.06;

#[derive(Debug)]
pub struct Bare {
    file: Arc<MapFile>,
    /// As it is shown: perhaps the dual, or an earlier step.
    pub map: Map,
    sheet: Sheet,
    last: Option<Operation>,
    /// Those of the last step, while the timeline is open.
    primitives: Vec<Primitive>,
}

impl Bare {
    pub fn new(file: &Arc<MapFile>, input: &Input<'_>) -> Self {
        let mut map = file.map().ids().clone();
        while map.journal().len() > input.step().unwrap_or(usize::MAX) {
            map.undo();
        }
        let last = map.journal().last().copied();
        let primitives = if input.step().is_some() { map.last_primitives() } else { Vec::new() };
        let map = if input.is_on(DUAL) { map.dual().to_map() } else { map };
        Self { file: file.clone(), sheet: Sheet::of(&map), map, last, primitives }
    }

    pub fn name(&self, h: HalfEdgeId) -> String {
        self.file
            .attribute(h, "name")
            .map_or_else(|| h.index().to_string(), |name| name.text().into())
    }

    pub fn paint(&self, input: &Input<'_>, picks: Picks, pen: &mut Pen) {
        for (frame, side) in &self.sheet.boxes {
            pen.fill(frame, Tone::Tint(1 - side));
        }
        let is_legible = pen.pixel() < COARSEST_FOR_NAMES;
        for (at, text) in self.sheet.captions.iter().filter(|_| is_legible) {
            pen.label(*at, text, Tone::Ink);
        }
        let focus = input.moment.and_then(|moment| self.primitives.get(moment.primitive?));
        let marked = focus.map_or_else(|| picks.toned().collect(), tones);
        for arrow in &self.sheet.arrows {
            let tone = marked.iter().find(|it| it.0 == arrow.h).map(|it| it.1);
            pen.arrow(
                arrow.ends,
                tone.unwrap_or(Tone::Ink),
                if tone.is_some() { 3.5 } else { 1.3 },
            );
            if is_legible {
                pen.label(arrow.label, self.name(arrow.h), tone.unwrap_or(Tone::Ink));
            }
        }
        for &dot in &self.sheet.dots {
            pen.dot(dot, Tone::Ink, 3.5);
        }
    }

    pub fn describe_controls(&self, panel: &mut Panel) {
        panel.take_canvas();
        let corners =
            self.sheet.boxes.iter().flat_map(|frame| frame.0.outline()).chain(&self.sheet.dots);
        panel.fit_to(Bounds::around(corners.copied()));
        panel.heading("Primitives");
        panel.buttons(&[&[ADDH][..], &PRIMITIVES.map(|it| it.0)].concat());
        panel.heading("Euler operators, at a");
        panel.buttons(&EULER.map(|it| it.0));
        let caption = self.last.map_or("the map as it came".into(), |last| last.to_string());
        panel.timeline(self.file.map().ids().journal().len(), caption);
        describe_primitives(&self.primitives, panel, |h| self.name(h));
    }

    pub fn describe_figures(&self, panel: &mut Panel) {
        let summary = self.map.summary();
        panel.heading("Figures");
        panel.fact("Vertices", format!("{} of {} origins", summary.vertices, summary.origins));
        panel.fact("Edges", summary.edges);
        panel.fact("Windows", format!("{} of {} panes", summary.windows, summary.panes));
        panel.fact("Characteristic", summary.euler_characteristic());
        let genera: Vec<_> =
            summary.surfaces().iter().take(20).map(|it| it.genus().to_string()).collect();
        panel.fact(
            if summary.origins == summary.vertices { "Genus" } else { "Genus, unpinched" },
            genera.join(", "),
        );
        panel.fact(
            "A graph",
            self.map
                .validate()
                .map_or_else(|violation| format!("no; {violation}"), |()| "yes".into()),
        );
        if matches!(self.file.map(), AnyMap::Quarter(_)) {
            panel.fact("Not orientable", "this is its double cover, which cannot be changed here");
        }
        let listed = |classes: Vec<Vec<Vec<HalfEdgeId>>>| {
            let class = |cycles: Vec<_>| {
                cycles.into_iter().map(|it| spelled(it, |h| self.name(h))).collect::<String>()
            };
            classes.into_iter().map(class).collect::<Vec<_>>().join(", ")
        };
        panel.heading("Cycles");
        panel.text(match self.map.half_edge_count() {
            0 => "There is no half-edge yet: press addh.".into(),
            count if count > MOST_HALF_EDGES => {
                format!("Only {MOST_HALF_EDGES} of {count} half-edges are drawn.")
            }
            _ => format!(
                "V = {}\n\nW = {}",
                listed(self.map.to_cycles()),
                listed(self.map.dual().to_cycles())
            ),
        });
    }

    pub fn half_edge_at(&self, place: Point) -> Option<HalfEdgeId> {
        let arrows = self.sheet.arrows.iter();
        let distances = arrows.map(|it| {
            (it.h, ring::distance_to_segment(place, it.ends).min((it.label - place).norm()))
        });
        distances.filter(|it| it.1 < REACH).min_by(|a, b| a.1.total_cmp(&b.1)).map(|it| it.0)
    }

    pub fn act(
        &self,
        input: &Input<'_>,
        button: &str,
        picks: &mut Picks,
    ) -> Result<Document, Failure> {
        let is_free = input.step().is_none() && !input.document().active_layer().look.is_locked;
        let (AnyMap::Oriented(original), true) = (self.file.map(), is_free) else {
            return Err(
                "only an orientable map can be changed, unlocked and with the timeline closed"
                    .into(),
            );
        };
        // The dual is changed as a copy, so its steps are not on the timeline.
        let mut map = if input.is_on(DUAL) { original.dual().to_map() } else { original.clone() };
        map.checkpoint();
        let made = match PRIMITIVES.iter().chain(&EULER).find(|change| change.0 == button) {
            Some((_, change)) => {
                change(&mut map, picks.a()?, picks.b.map_or_else(|| picks.a(), Ok)?)?
            }
            None => Some(map.addh()?),
        };
        if let Some(h) = made {
            picks.pick(h);
        }
        let mut file =
            self.file.with_map(if input.is_on(DUAL) { map.dual().to_map() } else { map });
        // In a map with names, a bare number could be taken for one of them.
        if file.attribute_names().any(|name| name == "name") {
            for h in Vec::from_iter(file.map().ids().half_edges().map(|h| h.id())) {
                if file.attribute(h, "name").is_none() {
                    file.set_attribute(h, "name", Value::Text(&format!("n{}", h.index())))?;
                }
            }
        }
        let mut document = input.document().clone();
        let layer = document.active_mut();
        (layer.bare, layer.revision) = (Some(file.into()), stamp());
        Ok(document)
    }
}
