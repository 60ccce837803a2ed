//! The topology workbench: the kernel's operators, by hand.

use std::sync::Arc;

use super::WORKBENCH;
use super::cycles::{MOST_HALF_EDGES, Sheet};
use crate::app::{Construction, Document, Failure, Input, Panel, Pen, Toggle, Tone};
use crate::formats::{AnyMap, Value};
use crate::geometry::{Bounds, Point, ring};
use crate::topology::{HalfEdgeId, Map, MapError, Operation};

const DUAL: Toggle = Toggle::new("Show the dual", false);

type Walk = fn(&Map, HalfEdgeId) -> Result<HalfEdgeId, MapError>;
type Change = fn(&mut Map, HalfEdgeId, HalfEdgeId) -> Result<Option<HalfEdgeId>, MapError>;

const WALKS: [(&str, Walk); 5] = [
    ("onext", Map::onext),
    ("oprev", Map::oprev),
    ("pnext", Map::pnext),
    ("pprev", Map::pprev),
    ("mnext", Map::mnext),
];

/// Each returns the half-edge to pick next, if it makes one.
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

#[derive(Debug, Default)]
pub struct Workbench {
    /// As it is shown: perhaps the dual, or an earlier step.
    map: Map,
    sheet: Sheet,
    /// a, the last picked, and b, the one before.
    picked: [Option<HalfEdgeId>; 2],
    last: Option<Operation>,
}

fn name(document: &Document, h: HalfEdgeId) -> String {
    document
        .map
        .attribute(h, "name")
        .map_or_else(|| h.index().to_string(), |name| name.text().into())
}

fn names(changes: &[(&'static str, Change)]) -> Vec<&'static str> {
    changes.iter().map(|change| change.0).collect()
}

impl Workbench {
    fn pick(&mut self, h: HalfEdgeId) {
        self.picked = [Some(h), self.picked[0]];
    }

    fn cycles(&self, document: &Document, cycles: Vec<Vec<Vec<HalfEdgeId>>>) -> String {
        let cycle = |cycle: Vec<HalfEdgeId>| {
            format!(
                "({})",
                cycle.into_iter().map(|h| name(document, h)).collect::<Vec<_>>().join(" ")
            )
        };
        cycles
            .into_iter()
            .map(|class| class.into_iter().map(cycle).collect::<String>())
            .collect::<Vec<_>>()
            .join(", ")
    }
}

impl Construction for Workbench {
    fn name(&self) -> &'static str {
        WORKBENCH
    }

    fn build(&mut self, input: &Input<'_>) -> Result<(), Failure> {
        let mut map = input.document().map.map().ids().clone();
        while map.journal().len() > input.step().unwrap_or(usize::MAX) {
            map.undo();
        }
        self.last = map.journal().last().copied();
        self.map = if input.is_on(DUAL) { map.dual().to_map() } else { map };
        self.picked = self.picked.map(|picked| picked.filter(|&h| self.map.contains(h)));
        self.sheet = Sheet::of(&self.map);
        Ok(())
    }

    fn paint(&self, input: &Input<'_>, pen: &mut Pen) {
        self.sheet.boxes.iter().for_each(|(frame, side)| pen.fill(frame, Tone::Tint(1 - side)));
        let is_legible = pen.pixel() < 0.06;
        self.sheet
            .captions
            .iter()
            .filter(|_| is_legible)
            .for_each(|(at, text)| pen.label(*at, text, Tone::Ink));
        for arrow in &self.sheet.arrows {
            let role = self.picked.iter().position(|&picked| picked == Some(arrow.h));
            let tone = role.map_or(Tone::Ink, |role| [Tone::Accent, Tone::Warning][role]);
            pen.arrow(arrow.ends, tone, if role.is_some() { 3.5 } else { 1.3 });
            if is_legible {
                pen.label(arrow.label, name(input.document(), arrow.h), tone);
            }
        }
        self.sheet.dots.iter().for_each(|&dot| pen.dot(dot, Tone::Ink, 3.5));
    }

    fn describe(&self, input: &Input<'_>, panel: &mut Panel) {
        let (document, summary) = (input.document(), self.map.summary());
        panel.take_canvas();
        let corners =
            self.sheet.boxes.iter().flat_map(|frame| frame.0.outline()).chain(&self.sheet.dots);
        panel.fit_to(Bounds::around(corners.copied()));
        panel.heading("Show");
        panel.toggle(DUAL);
        panel.heading("Walk a");
        panel.buttons(&WALKS.map(|walk| walk.0));
        panel.heading("Primitives");
        panel.buttons(&[&["addh"][..], &names(&PRIMITIVES)].concat());
        panel.heading("Euler operators, at a");
        panel.buttons(&names(&EULER));
        panel.heading("Picked");
        for (letter, picked) in ["a (green)", "b (purple)"].into_iter().zip(self.picked) {
            panel.fact(letter, picked.map_or("click a half-edge".into(), |h| name(document, h)));
        }
        panel.heading("Figures");
        panel.fact("Vertices", format!("{} of {} origins", summary.vertices, summary.origins));
        panel.fact("Edges", summary.edges);
        panel.fact("Windows", format!("{} of {} panes", summary.windows, summary.panes));
        panel.fact("Characteristic", summary.euler_characteristic());
        panel.fact(
            if summary.origins == summary.vertices { "Genus" } else { "Genus, unpinched" },
            summary
                .surfaces()
                .iter()
                .take(20)
                .map(|surface| surface.genus().to_string())
                .collect::<Vec<_>>()
                .join(", "),
        );
        panel.fact(
            "A graph",
            self.map
                .validate()
                .map_or_else(|violation| format!("no; {violation}"), |()| "yes".into()),
        );
        if matches!(document.map.map(), AnyMap::Quarter(_)) {
            panel.fact("Not orientable", "this is its double cover, which cannot be changed here");
        }
        panel.heading("Cycles");
        panel.text(match self.map.half_edge_count() {
            0 => "The map is empty: press addh, or open a figure from Samples.".into(),
            count if count > MOST_HALF_EDGES => {
                format!("Only {MOST_HALF_EDGES} of {count} half-edges are drawn.")
            }
            _ => format!(
                "V = {}\n\nW = {}",
                self.cycles(document, self.map.to_cycles()),
                self.cycles(document, self.map.dual().to_cycles())
            ),
        });
        panel.timeline(
            document.map.map().ids().journal().len(),
            self.last.map_or("the map as it came".into(), |last| last.to_string()),
        );
    }

    fn click(&mut self, place: Point) {
        let distances = self.sheet.arrows.iter().map(|arrow| {
            (
                arrow.h,
                ring::distance_to_segment(place, arrow.ends).min((arrow.label - place).norm()),
            )
        });
        distances
            .filter(|entry| entry.1 < 0.6)
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .inspect(|entry| self.pick(entry.0));
    }

    fn act(&mut self, input: &Input<'_>, button: &str) -> Result<Option<Document>, Failure> {
        let a = self.picked[0].ok_or("click a half-edge first");
        if let Some((_, walk)) = WALKS.iter().find(|walk| walk.0 == button) {
            self.picked[0] = Some(walk(&self.map, a?)?);
            return Ok(None);
        }
        let mut document = input.document().clone();
        let (AnyMap::Oriented(original), None) = (document.map.map(), input.step()) else {
            return Err("only an orientable map can be changed, with the timeline closed".into());
        };
        // The dual is changed as a copy, so its steps are not on the timeline.
        let mut map = if input.is_on(DUAL) { original.dual().to_map() } else { original.clone() };
        map.checkpoint();
        let made = match PRIMITIVES.iter().chain(&EULER).find(|change| change.0 == button) {
            Some((_, change)) => change(&mut map, a?, self.picked[1].unwrap_or(a?))?,
            None => Some(map.addh()?),
        };
        made.inspect(|&h| self.pick(h));
        let mut file =
            document.map.with_map(if input.is_on(DUAL) { map.dual().to_map() } else { map });
        // In a map with names, a bare number could be taken for one of them.
        let unnamed = file
            .map()
            .ids()
            .half_edges()
            .map(|h| h.id())
            .filter(|&h| file.attribute(h, "name").is_none());
        for h in unnamed
            .filter(|_| file.attribute_names().any(|name| name == "name"))
            .collect::<Vec<_>>()
        {
            file.set_attribute(h, "name", Value::Text(&format!("n{}", h.index())))?;
        }
        document.touch().map = Arc::new(file);
        Ok(Some(document))
    }
}
