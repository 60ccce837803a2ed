//! The workbench on a layer in the plane, which takes the operators that keep it drawn.

use super::Picks;
use crate::app::document::Item;
use crate::app::views::replay::paint_half_edge;
use crate::app::{Editing, Failure, MapLayer, Pen, Stroke, Tone};
use crate::geometry::into_range;
use crate::subdivision::Subdivision;
use crate::topology::{EdgeId, HalfEdge, HalfEdgeId};

/// How near, in pixels, a click must be to an edge.
const REACH: f64 = 14.0;

/// Of a longer pane, only so many half-edges after the one that is picked are named.
const MOST_NAMED: usize = 40;

/// Each is given a and b, and returns the half-edge to pick next, if it makes one.
type Change = fn(&mut Editing<'_>, HalfEdgeId, HalfEdgeId) -> Result<Option<HalfEdgeId>, Failure>;

fn edge_of(map: &Editing<'_>, h: HalfEdgeId) -> Result<EdgeId, Failure> {
    Ok(map.map().half_edge(h)?.edge().ok_or("a is an isolated vertex, and has no edge")?)
}

pub const OPERATORS: [(&str, Change); 6] = [
    ("insert edge", |map, a, b| {
        let (from, to) = (map.map().vertex(a)?, map.map().vertex(b)?);
        let edge = map.insert_edge(from, to)?;
        Ok(map.map().edge_half_edge(edge)?.sides().find(|h| h.vertex() == from).map(HalfEdge::id))
    }),
    ("split edge", |map, a, _| {
        let (edge, [from, to]) = (edge_of(map, a)?, map.segment(map.map().half_edge(a)?));
        map.split_edge(edge, into_range(nalgebra::center(&from, &to)))?;
        Ok(None)
    }),
    ("delete edge", |map, a, _| {
        let edge = edge_of(map, a)?;
        Ok(map.delete_edge(edge).map(|()| None)?)
    }),
    ("contract edge", |map, a, _| {
        let (edge, kept) = (edge_of(map, a)?, map.map().half_edge(a)?.mnext().vertex());
        Ok(map.contract_edge(edge, kept).map(|()| None)?)
    }),
    ("flip edge", |map, a, _| {
        let edge = edge_of(map, a)?;
        Ok(map.flip_edge(edge).map(|()| None)?)
    }),
    ("remove vertex", |map, a, _| {
        let vertex = map.map().vertex(a)?;
        Ok(map.remove_vertex(vertex).map(|_| None)?)
    }),
];

/// The half of the nearest edge that leaves the nearer end; or that of an isolated vertex.
pub fn half_edge_at(layer: &MapLayer, stroke: Stroke) -> Option<HalfEdgeId> {
    let (plane, reach) = (layer.subdivision().ok()?, REACH * stroke.pixel);
    let vertex = layer
        .vertex_near(stroke.to, reach)
        .and_then(|(vertex, _)| plane.map().vertex_half_edge(vertex).ok());
    let of_edge = || {
        let (Item::Edge(edge), _) = layer.stroke_near(stroke.to, reach)? else { return None };
        let distance = |h: &HalfEdge<'_>| (plane.start(*h) - stroke.to).norm();
        plane
            .map()
            .edge_half_edge(edge)
            .ok()?
            .sides()
            .min_by(|g, h| distance(g).total_cmp(&distance(h)))
    };
    vertex.filter(|h| h.is_isolated()).or_else(of_edge).map(HalfEdge::id)
}

/// The window of a, with its pane in blue and the others dashed; its origin in orange, and its vertex.
pub fn paint(plane: &Subdivision, picks: Picks, pen: &mut Pen) {
    let Some(a) = picks.a.and_then(|a| plane.map().half_edge(a).ok()) else { return };
    if let Some(polygon) = plane.polygon(a.window()) {
        pen.fill(&polygon, Tone::Fill([205, 228, 245]));
    }
    for h in plane.boundary(a.window()) {
        if h.is_isolated() {
            pen.dot(plane.start(h), Tone::Primal, 5.0)
        } else {
            pen.dashes(plane.segment(h), Tone::Primal, 2.0)
        }
    }
    for h in a.pane() {
        pen.line(plane.segment(h), Tone::Primal, 2.2);
    }
    pen.dot(plane.start(a), Tone::Dual, 7.0);

    let origin = a.origin().take(MOST_NAMED).map(|h| (h.id(), Tone::Dual));
    let pane = a.pane().take(MOST_NAMED).map(|h| (h.id(), Tone::Primal));
    let mut named = Vec::new();
    for (h, tone) in picks.toned().chain(origin).chain(pane) {
        if !named.contains(&h) {
            named.push(h);
            paint_half_edge(pen, h, plane.segment(plane.map().at(h)), Some(tone));
        }
    }
}
