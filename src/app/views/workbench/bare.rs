//! The workbench on a map without coordinates, which takes every operator of the kernel.

use std::collections::HashMap;
use std::sync::Arc;

use super::changes::{BANDS, BOUNDARY, CANONICAL, ORIENT};
use super::operators::Operator;
use super::sheet::{Fill, MOST_HALF_EDGES, Sheet};
use super::{DUAL, Picks};
use crate::app::views::counted;
use crate::app::views::replay::{describe_primitives, spelled, tones};
use crate::app::{Failure, Input, Panel, Pen, Tone};
use crate::formats::{AnyMap, Census, Format, MapFile, NAME};
use crate::geometry::{Bounds, Point, ring};
use crate::topology::{HalfEdgeId, Map, Operation, Primitive};

/// The walks that only quarter-edges have.
pub const FLIP: &str = "flip";
pub const MIRROR: &str = "mirror";

const NOTATION: &str = "Notation";
const NOTATIONS: [&str; 3] = ["cycles", "polygonal schema", "reflection system"];

/// How near a click must be to an arrow, on a sheet whose cycles are 3 across.
const REACH: f64 = 0.6;

/// With larger pixels than this, names would be a blur.
const COARSEST_FOR_NAMES: f64 = 0.06;

#[derive(Debug)]
pub struct Bare {
    /// As the layer has it.
    pub file: Arc<MapFile>,
    /// At the step of the timeline.
    present: Arc<MapFile>,
    /// That as it is shown, which may be the dual. Of quarter-edges it is the double cover.
    pub map: Map,
    sheet: Sheet,
    pub census: Census,
    /// Those of half-edges that have died, and come back on the timeline.
    former_names: HashMap<HalfEdgeId, String>,
    notation: String,
    last: Option<Operation>,
    /// Those of the last step, while the timeline is open.
    primitives: Vec<Primitive>,
}

/// The file after so many steps of its journal.
fn rewound(file: &Arc<MapFile>, steps: Option<usize>) -> Arc<MapFile> {
    let Some(steps) = steps else { return file.clone() };
    let mut map = file.map().clone();
    while map.ids().journal().len() > steps {
        match &mut map {
            AnyMap::Oriented(map) => map.undo(),
            AnyMap::Quarter(map) => map.undo(),
        };
    }
    file.with_map(map).into()
}

impl Bare {
    /// `before` is of an earlier state of the same layer.
    pub fn new(file: &Arc<MapFile>, input: &Input<'_>, before: Option<Self>) -> Self {
        let present = rewound(file, input.step());
        let ids = present.map().ids();
        let last = ids.journal().last().copied();
        let primitives = if input.step().is_some() { ids.last_primitives() } else { Vec::new() };
        // The dual of a file shuffles the ids of quarter-edges, and that of the cover does not.
        let (map, shown) = if input.is_on(DUAL) {
            (ids.dual().to_map(), Arc::new(present.dual()))
        } else {
            (ids.clone(), present.clone())
        };
        let (sheet, census) = (Sheet::of(&map, &shown), shown.census());
        // Between half-edges and quarter-edges all ids change.
        let before = before.filter(|it| it.file.map().sheets() == file.map().sheets());
        let mut bare = Self {
            former_names: before.map(Self::into_names).unwrap_or_default(),
            file: file.clone(),
            present,
            map,
            sheet,
            census,
            notation: String::new(),
            last,
            primitives,
        };
        bare.notation = bare.written(&shown, input.choice(NOTATION));
        bare
    }

    fn written(&self, shown: &MapFile, notation: Option<&str>) -> String {
        let listed = |classes: Vec<Vec<Vec<HalfEdgeId>>>| {
            let class = |cycles: Vec<_>| {
                cycles.into_iter().map(|it| spelled(it, |h| self.name(h))).collect::<String>()
            };
            classes.into_iter().map(class).collect::<Vec<_>>().join(", ")
        };
        let text = |format| shown.notation(format).unwrap_or_else(|it| format!("None: {it}."));
        let [_, schema, reflections] = NOTATIONS.map(Some);
        match self.map.half_edge_count() {
            0 => "There is no half-edge yet: press addh.".into(),
            count if count > MOST_HALF_EDGES => format!(
                "Only {MOST_HALF_EDGES} of {count} are drawn. To see it all, export the layer."
            ),
            _ if notation == schema => text(Format::Schema),
            _ if notation == reflections => text(Format::Reflections),
            _ => format!(
                "V = {}\n\nW = {}",
                listed(self.map.to_cycles()),
                listed(self.map.dual().to_cycles())
            ),
        }
    }

    pub fn name(&self, h: HalfEdgeId) -> String {
        let present = self.file.attribute(h, NAME).map(|name| name.text().into());
        present
            .or_else(|| self.former_names.get(&h).cloned())
            .unwrap_or_else(|| h.index().to_string())
    }

    /// The names of all that it has drawn.
    fn into_names(mut self) -> HashMap<HalfEdgeId, String> {
        for arrow in &self.sheet.arrows {
            if let Some(name) = self.file.attribute(arrow.h, NAME) {
                self.former_names.insert(arrow.h, name.text().into());
            }
        }
        self.former_names
    }

    pub fn has_quarter_edges(&self) -> bool {
        matches!(self.file.map(), AnyMap::Quarter(_))
    }

    /// Where [`FLIP`] or [`MIRROR`] leads from `q`. The mirror is the same in the dual.
    pub fn turned(&self, q: HalfEdgeId, button: &str) -> Result<HalfEdgeId, Failure> {
        let AnyMap::Quarter(map) = self.present.map() else {
            return Err("only a quarter-edge can be turned over".into());
        };
        let mirror = map.mirror(q)?;
        Ok(if button == MIRROR { mirror } else { self.map.oprev(mirror)? })
    }

    pub fn paint(&self, input: &Input<'_>, picks: Picks, pen: &mut Pen) {
        for (frame, fill) in &self.sheet.boxes {
            match fill {
                Fill::Vertex => pen.fill(frame, Tone::Tint(1)),
                Fill::Window => pen.fill(frame, Tone::Tint(0)),
                Fill::Hole => pen.outline(frame, Tone::Faint, 1.5),
            }
        }
        let is_legible = pen.pixel() < COARSEST_FOR_NAMES;
        if is_legible {
            for (at, text) in &self.sheet.captions {
                pen.label(*at, text, Tone::Ink);
            }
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
        panel.buttons(&Operator::labels(self.file.map(), true));
        panel.heading("Euler operators, at a");
        panel.buttons(&Operator::labels(self.file.map(), false));
        panel.heading("Surface");
        if self.has_quarter_edges() && self.census.summary().is_orientable() {
            panel.buttons(&[BOUNDARY, ORIENT]);
        } else {
            panel.buttons(&[BOUNDARY]);
        }
        panel.buttons(&[BANDS, CANONICAL]);
        let caption = self.last.map_or("the map as it came".into(), |last| last.to_string());
        panel.timeline(self.file.map().ids().journal().len(), caption);
        describe_primitives(&self.primitives, panel, |h| self.name(h));
    }

    pub fn describe_figures(&self, panel: &mut Panel) {
        let summary = self.census.summary();
        panel.heading("Figures");
        panel.fact("Vertices", format!("{} of {} origins", summary.vertices, summary.origins));
        panel.fact("Edges", summary.edges);
        panel.fact("Windows", format!("{} of {} panes", summary.windows, summary.panes));
        if self.census.faces() < summary.windows {
            let loops = counted(self.census.boundary_loops(), "loop", "loops");
            panel.fact("Faces", format!("{}, and {loops} of boundary", self.census.faces()));
        }
        for (name, count) in [
            ("Punctures", self.census.punctures()),
            ("Non-manifold edges", self.census.non_manifold_edges().len()),
        ] {
            if count > 0 {
                panel.fact(name, count);
            }
        }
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
        panel.fact("Orientable", if summary.is_orientable() { "yes" } else { "no" });
        if self.has_quarter_edges() {
            panel.fact("On quarter-edges", "each vertex and window is shown from both sides");
        }
        panel.choice(NOTATION, NOTATIONS);
        panel.text(&self.notation);
    }

    pub fn half_edge_at(&self, place: Point) -> Option<HalfEdgeId> {
        let arrows = self.sheet.arrows.iter();
        let distances = arrows.map(|it| {
            (it.h, ring::distance_to_segment(place, it.ends).min((it.label - place).norm()))
        });
        distances.filter(|it| it.1 < REACH).min_by(|a, b| a.1.total_cmp(&b.1)).map(|it| it.0)
    }
}
