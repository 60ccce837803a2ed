//! Giving a redrawn map the ids and the attributes of the exact one.
//!
//! What rounding has left alone keeps its id. Of things that have become one, one keeps its id; of
//! the parts of one thing, one does, and the others get ids that the exact map has not issued.
//! Attributes follow by their rules, as if edits had made those splits and merges.

use std::collections::BTreeMap;

use super::Rounded;
use super::redraw::Redrawn;
use crate::geometry::{GeometryError, key};
use crate::subdivision::plane::share;
use crate::subdivision::storage::Event;
use crate::subdivision::survey::Survey;
use crate::subdivision::{Arrangement, Subdivision};
use crate::topology::tables::Table;
use crate::topology::{
    Attribute, EdgeId, Element, HalfEdgeId, Map, Raw, Variant, VertexId, WindowId,
};

struct Relabelling<'a, I: Variant> {
    source: &'a Arrangement<I>,
    redrawn: &'a Redrawn,
    /// The new id for each id of the drawing.
    halves: Attribute<HalfEdgeId, u32>,
    vertices: Attribute<VertexId, u32>,
    windows: Attribute<WindowId, u32>,
    half_edge_bound: u32,
    window_bound: u32,
    events: Vec<Event>,
    /// Edges that have come to lie on others, each after the one that is kept.
    folded: Vec<[EdgeId; 2]>,
    wholes: BTreeMap<WindowId, WindowId>,
}

pub fn relabel<I: Variant>(
    source: &Arrangement<I>,
    redrawn: &Redrawn,
) -> Result<Rounded<I>, GeometryError> {
    let map = source.plane.map();
    let mut work = Relabelling {
        source,
        redrawn,
        halves: Attribute::default(),
        vertices: Attribute::default(),
        windows: Attribute::default(),
        half_edge_bound: map.half_edge_bound() as u32,
        window_bound: map.window_bound() as u32,
        events: Vec::new(),
        folded: Vec::new(),
        wholes: BTreeMap::new(),
    };
    work.name_vertices();
    work.name_edges();
    work.name_windows();
    work.finish()
}

impl<'a, I: Variant> Relabelling<'a, I> {
    fn drawing(&self) -> &'a Subdivision {
        &self.redrawn.drawing.plane
    }

    fn merge(&mut self, whole: impl Into<Element>, part: impl Into<Element> + Copy) {
        self.events.push(Event::Merging { whole: whole.into(), part: part.into(), share: 0.5 });
        self.events.push(Event::Removed(part.into()));
    }

    fn issue_half_edge(&mut self) -> u32 {
        self.half_edge_bound += 1;
        self.half_edge_bound - 1
    }

    fn name_vertices(&mut self) {
        let (exact, drawing) = (self.source.exact(), self.drawing());
        let survivors = Redrawn::survivors(&exact);
        for vertex in exact.plane().map().vertices() {
            let survivor = survivors[&key(exact.rounded_point(vertex))];
            if survivor != vertex {
                self.merge(survivor, vertex);
            }
        }
        for h in drawing.map().all_origins() {
            let survivor = survivors[&key(drawing.start(h))];
            self.vertices[h.vertex()] = survivor.raw();
            if h.is_isolated() {
                // Both ends of a segment keep their places, so this was isolated before.
                let lone = exact.plane().map().vertex_half_edge(survivor);
                self.halves[h.id()] = lone.expect("a survivor lives").id().raw();
            }
        }
    }

    fn name_edges(&mut self) {
        let (pieces, drawing) = (&self.redrawn.pieces, self.drawing());
        // For each piece: the half that runs with it, which is the lesser, and the other.
        let mut names: Vec<[HalfEdgeId; 2]> = Vec::with_capacity(pieces.len());
        for path in pieces.chunk_by(|a, b| a.edge == b.edge) {
            let h = self.source.plane.map().at(path[0].edge.half());
            names.push([h.id(), h.mnext().id()]);
            let length = |place: usize| (path[place].ends[1] - path[place].ends[0]).norm();
            let mut rest: f64 = (0..path.len()).map(length).sum();
            for place in 1..path.len() {
                let halves = [(); 2].map(|()| HalfEdgeId::from_raw(self.issue_half_edge()));
                rest -= length(place);
                self.events.push(Event::Split {
                    whole: path[0].edge.into(),
                    part: halves[0].as_edge().into(),
                    share: share(length(place), rest),
                });
                names.push(halves);
            }
        }
        for h in drawing.map().edges() {
            let bundle = || self.redrawn.drawing.segments_on(h.whole());
            let kept = bundle().min_by_key(|&piece| names[piece]).expect("an edge has a piece");
            let along = if drawing.start(h) == pieces[kept].ends[0] { h } else { h.mnext() };
            self.halves[along.id()] = names[kept][0].raw();
            self.halves[along.mnext().id()] = names[kept][1].raw();
            for piece in bundle().filter(|&piece| piece != kept) {
                let [whole, part] = [kept, piece].map(|piece| names[piece][0].as_edge());
                self.merge(whole, part);
                self.folded.push([whole, self.redrawn.pieces[piece].edge]);
            }
        }
    }

    /// The largest part of a window keeps its id.
    fn name_windows(&mut self) {
        let drawing = self.drawing();
        let whole_of = |window| self.redrawn.wholes[window].expect("every window was reached");
        let mut windows: Vec<(WindowId, WindowId)> =
            drawing.map().windows().map(|window| (whole_of(window), window)).collect();
        windows.sort_unstable();
        for parts in windows.chunk_by(|a, b| a.0 == b.0) {
            if let [(whole, only)] = *parts {
                self.windows[only] = whole.raw();
                continue;
            }
            let whole = parts[0].0;
            let sized = |&(_, part): &(_, WindowId)| (drawing.area(part).unwrap_or(0.0), part);
            let mut parts: Vec<(f64, WindowId)> = parts.iter().map(sized).collect();
            parts.sort_by(|a, b| b.0.total_cmp(&a.0));
            self.windows[parts[0].1] = whole.raw();
            let mut rest: f64 = parts.iter().map(|part| part.0).sum();
            for &(area, part) in &parts[1..] {
                let id = WindowId::from_raw(self.window_bound);
                self.window_bound += 1;
                self.windows[part] = id.raw();
                self.wholes.insert(id, whole);
                rest -= area;
                let share = share(area, rest);
                self.events.push(Event::Split { whole: whole.into(), part: id.into(), share });
            }
        }
    }

    fn map(&self) -> Result<Map<I>, GeometryError> {
        let drawn = self.drawing().map();
        let table = |classes: usize| Table {
            next: vec![None; self.half_edge_bound as usize],
            classes: vec![Vec::new(); classes],
        };
        let mut origins = table(self.source.plane.map().vertex_bound());
        let mut panes = table(self.window_bound as usize);
        for h in drawn.half_edges() {
            let own = self.halves[h.id()] as usize;
            origins.next[own] = Some(self.halves[h.onext().id()]);
            panes.next[own] = Some(self.halves[h.pnext().id()]);
        }
        for h in drawn.all_origins() {
            origins.classes[self.vertices[h.vertex()] as usize].push(self.halves[h.id()]);
        }
        for h in drawn.all_panes() {
            panes.classes[self.windows[h.window()] as usize].push(self.halves[h.id()]);
        }
        // The tables are those of a map with other numbers, so only their size can be refused.
        Map::from_tables(&[origins, panes]).map_err(|_| GeometryError::TooLarge)
    }

    fn finish(self) -> Result<Rounded<I>, GeometryError> {
        let (exact, sources) = (self.source.exact(), self.source.sources);
        let mut points = exact.plane().points().clone();
        for vertex in exact.plane().map().vertices() {
            points[vertex] = exact.rounded_point(vertex);
        }
        let mut plane = exact.plane().likeness(self.map()?, points, &self.events);
        for [kept, edge] in self.folded {
            sources.add(&mut plane, kept, &sources.get(exact.plane(), edge));
        }
        Ok(Rounded { plane, wholes: self.wholes })
    }
}
