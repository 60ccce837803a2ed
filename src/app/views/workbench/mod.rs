//! The topology workbench: the half-edges of the active layer, and the kernel's operators by hand.

mod bare;
mod changes;
mod drawn;
mod operators;
mod sheet;

use super::dual::DualDrawing;
use super::replay::spelled;
use super::{Replay, WORKBENCH, counted};
use crate::app::{
    Construction, Document, Failure, Input, MapLayer, Panel, Pen, Stroke, Toggle, Tone,
};
use crate::formats::MapFile;
use crate::geometry::Point;
use crate::topology::{HalfEdge, HalfEdgeId, Map, MapError};
use bare::{Bare, FLIP, MIRROR};

const DUAL: Toggle = Toggle::new("Show the dual", false);
const PICK: &str = "Pick a half-edge";
const COPY: &str = "Copy without coordinates";
const SURFACE: &str = "Surface of the drawing";

type Walk = fn(&Map, HalfEdgeId) -> Result<HalfEdgeId, MapError>;

const WALKS: [(&str, Walk); 5] = [
    ("onext", Map::onext),
    ("oprev", Map::oprev),
    ("pnext", Map::pnext),
    ("pprev", Map::pprev),
    ("mnext", Map::mnext),
];

/// The half-edge that was picked last, and the one before.
#[derive(Clone, Copy, Debug, Default)]
struct Picks {
    a: Option<HalfEdgeId>,
    b: Option<HalfEdgeId>,
}

impl Picks {
    fn pick(&mut self, h: HalfEdgeId) {
        *self = Self { a: Some(h), b: self.a };
    }

    fn a(self) -> Result<HalfEdgeId, &'static str> {
        self.a.ok_or("click a half-edge first")
    }

    /// With only one picked, that is both.
    fn b(self) -> Result<HalfEdgeId, &'static str> {
        self.b.map_or_else(|| self.a(), Ok)
    }

    fn renumbered(self, new: impl Fn(HalfEdgeId) -> HalfEdgeId) -> Self {
        Self { a: self.a.map(&new), b: self.b.map(&new) }
    }

    fn toned(self) -> impl Iterator<Item = (HalfEdgeId, Tone)> {
        [(self.a, Tone::Accent), (self.b, Tone::Warning)]
            .into_iter()
            .filter_map(|(h, tone)| Some((h?, tone)))
    }
}

#[derive(Debug, Default)]
pub struct Workbench {
    picks: Picks,
    /// The layer that those are of.
    birth: u64,
    /// For a layer that does not lie in the plane.
    bare: Option<Bare>,
    dual: Option<DualDrawing>,
    replay: Replay,
}

impl Workbench {
    fn map<'a>(&'a self, input: &Input<'a>) -> Result<&'a Map, Failure> {
        match &self.bare {
            Some(bare) => Ok(&bare.map),
            None => Ok(input.document().active_layer().subdivision()?.map()),
        }
    }

    fn describe_picks(&self, map: &Map, panel: &mut Panel) {
        let name = |h: HalfEdgeId| {
            self.bare.as_ref().map_or_else(|| h.index().to_string(), |bare| bare.name(h))
        };
        panel.heading("Picked");
        panel.fact("a (green)", self.picks.a.map_or("click a half-edge".into(), name));
        panel.fact("b (purple)", self.picks.b.map_or("the one before a".into(), name));
        let Some(a) = self.picks.a.and_then(|a| map.half_edge(a).ok()) else { return };
        let origins =
            counted(map.origins(a.vertex()).map_or(0, Iterator::count), "origin", "origins");
        let panes = counted(map.panes(a.window()).map_or(0, Iterator::count), "pane", "panes");
        panel.fact("Its origin", spelled(a.origin().map(HalfEdge::id), name));
        panel.fact("Its pane", spelled(a.pane().map(HalfEdge::id), name));
        let (vertex, window) = match &self.bare {
            Some(bare) => (bare.file.map().vertex(a), bare.file.map().window(a)),
            None => (a.vertex(), a.window()),
        };
        panel.fact("Its vertex", format!("{vertex}, of {origins}"));
        panel.fact("Its window", format!("{window}, of {panes}"));
    }
}

impl Construction for Workbench {
    fn name(&self) -> &'static str {
        WORKBENCH
    }

    fn build(&mut self, input: &Input<'_>) -> Result<(), Failure> {
        let layer = input.document().active_layer();
        let is_same = self.birth == layer.birth;
        let before = self.bare.take().filter(|_| is_same);
        self.bare = layer.bare.as_ref().map(|file| Bare::new(file, input, before));
        self.dual = None;
        let map = self.map(input)?;
        let [a, b] =
            [self.picks.a, self.picks.b].map(|h| h.filter(|&h| is_same && map.contains(h)));
        self.picks = Picks { a, b };
        self.birth = layer.birth;
        if self.bare.is_some() {
            return Ok(());
        }
        let plane = layer.subdivision()?;
        self.dual = input.is_on(DUAL).then(|| DualDrawing::of(plane)).transpose()?;
        self.replay.seek(input, || Ok(plane.clone()))
    }

    fn paint(&self, input: &Input<'_>, pen: &mut Pen) {
        if let Some(bare) = &self.bare {
            return bare.paint(input, self.picks, pen);
        }
        let Ok(plane) = input.document().active_layer().subdivision() else { return };
        if !self.replay.paint(pen) {
            drawn::paint(plane, self.picks, pen);
            if let Some(dual) = &self.dual {
                dual.paint(pen);
            }
        }
    }

    fn describe(&self, input: &Input<'_>, panel: &mut Panel) {
        let Ok(map) = self.map(input) else { return };
        if self.bare.is_none() {
            panel.tool(PICK, "Click an edge near the end that the half-edge is to leave.");
            panel.first_tool = Some(PICK);
        }
        if let Some(bare) = &self.bare {
            panel.fact("Shape", bare.census.shape());
        }
        panel.toggle(DUAL);
        panel.heading("Walk a");
        let mut walks = WALKS.map(|walk| walk.0).to_vec();
        if self.bare.as_ref().is_some_and(Bare::has_quarter_edges) {
            walks.extend([FLIP, MIRROR]);
        }
        panel.buttons(&walks);
        match &self.bare {
            Some(bare) => bare.describe_controls(panel),
            None => {
                panel.heading("Operators, at a");
                panel.buttons(&drawn::OPERATORS.map(|operator| operator.0));
                panel.heading("For primitives and surfaces, which leave the plane");
                let is_graph = input.document().active_layer().is_graph;
                panel.buttons(&[if is_graph { SURFACE } else { COPY }]);
                self.replay.describe(panel);
            }
        }
        self.describe_picks(map, panel);
        if let Some(bare) = &self.bare {
            return bare.describe_figures(panel);
        }
        panel.heading("Figures");
        panel.fact("Half-edges", map.half_edge_count());
        panel.fact("Vertices", map.vertex_count());
        panel.fact("Windows", map.window_count());
        if input.document().active_layer().is_graph {
            panel.fact("A graph", "its edges may cross, so they are no part of this map");
        }
    }

    fn click(&mut self, place: Point) {
        if let Some(h) = self.bare.as_ref().and_then(|bare| bare.half_edge_at(place)) {
            self.picks.pick(h);
        }
    }

    fn use_tool(
        &mut self,
        input: &Input<'_>,
        _: &str,
        stroke: Stroke,
    ) -> Result<Option<Document>, Failure> {
        if let Some(h) = drawn::half_edge_at(input.document().active_layer(), stroke) {
            self.picks.pick(h);
        }
        Ok(None)
    }

    fn act(&mut self, input: &Input<'_>, button: &str) -> Result<Option<Document>, Failure> {
        if let Some((_, walk)) = WALKS.iter().find(|walk| walk.0 == button) {
            self.picks.a = Some(walk(self.map(input)?, self.picks.a()?)?);
            return Ok(None);
        }
        if let Some(bare) = &self.bare {
            if [FLIP, MIRROR].contains(&button) {
                self.picks.a = Some(bare.turned(self.picks.a()?, button)?);
                return Ok(None);
            }
            return changes::act(&bare.file, input, button, &mut self.picks).map(Some);
        }
        let (layer, mut document) = (input.document().active_layer(), input.document().clone());
        if button == SURFACE {
            let name = format!("Surface of {}", layer.name);
            document.add(MapLayer::of_bare(&name, layer.surface_of_drawing()?));
            return Ok(Some(document));
        }
        let Some((_, change)) = drawn::OPERATORS.iter().find(|operator| operator.0 == button)
        else {
            let mut map = self.map(input)?.clone();
            map.stop_journal();
            document.add(MapLayer::of_bare(&format!("Map of {}", layer.name), MapFile::new(map)));
            return Ok(Some(document));
        };
        let a = self.picks.a()?;
        if let Some(h) =
            document.edit_layer(layer.id, |map| change(map, a, self.picks.b.unwrap_or(a)))?
        {
            self.picks.pick(h);
        }
        Ok(Some(document))
    }
}
