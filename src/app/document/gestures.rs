//! What the user's gestures do to a layer, in operators.

use std::collections::BTreeSet;

use super::drawn::{Link, united};
use super::editing::Editing;
use super::selection::{Item, Selection};
use super::table::{Record, Rows, Sort};
use crate::app::Failure;
use crate::geometry::{GeometryError, Point, Polygon, Shape, into_range, ring};
use crate::overlay::{Defect, Fill};
use crate::subdivision::Location;
use crate::topology::{EdgeId, Element, HalfEdgeId, VertexId, WindowId};

/// Vertices that cannot slide may jump, in a map small enough to be checked whole within a frame or two.
const MOST_FOR_A_JUMP: usize = 50_000;

/// Where a corner is to be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Aim {
    pub at: Point,
    /// The edge that it is meant to be on. Few points are exactly on a slanting one.
    pub on: Option<EdgeId>,
}

impl From<Point> for Aim {
    fn from(at: Point) -> Self {
        Self { at, on: None }
    }
}

impl Editing<'_> {
    /// The vertex of a corner, which is made if there is none.
    pub(crate) fn corner(&mut self, Aim { at, on }: Aim) -> Result<VertexId, GeometryError> {
        let Some(edge) = on else { return self.vertex_at(at) };
        if let Location::Vertex(vertex) = self.locate(at)? {
            return Ok(vertex);
        }
        // An earlier corner may have split that edge, so the nearest part is taken.
        let distance = |edge: EdgeId| {
            self.edge(edge).map_or(f64::MAX, |it| ring::distance_to_segment(at, it.segment()))
        };
        let near = self.near(at, 0.0).filter_map(|element| match element {
            Element::Edge(edge) => Some(edge),
            _ => None,
        });
        match near.chain([edge]).min_by(|&a, &b| distance(a).total_cmp(&distance(b))) {
            Some(nearest) if self.map().contains(nearest) => self.split_edge(nearest, at),
            _ => self.vertex_at(at),
        }
    }

    /// A point; but on an edge just a vertex, which splits it.
    pub(crate) fn place_point(&mut self, aim: Aim) -> Result<VertexId, GeometryError> {
        let vertex = self.corner(aim)?;
        if aim.on.is_none() && self.rows(vertex).is_empty() {
            self.add_feature(vertex.into(), None)?;
        }
        Ok(vertex)
    }

    /// Edges from corner to corner, which cut the faces that they cross; or in a graph, a link.
    pub(crate) fn draw_segment(&mut self, ends: [Aim; 2]) -> Result<(), GeometryError> {
        if self.is_graph {
            let vertices =
                [self.place_point(ends[0].at.into())?, self.place_point(ends[1].at.into())?];
            self.add_link(vertices, None);
            return Ok(());
        }
        for end in ends {
            self.corner(end)?;
        }
        self.draw_chain(ends.map(|end| end.at)).map(drop)
    }

    fn add_link(&mut self, vertices: [VertexId; 2], record: Record) {
        let ends = vertices.map(|vertex| self.rows(vertex)[0]);
        let row = self.tables_mut()[Sort::Line].admit(record);
        self.links_mut().push(Link { ends, row });
    }

    /// Makes a face of what a ring encloses, or else a hole. Faces that lie wholly within it stay, as islands.
    pub(crate) fn draw_ring(
        &mut self,
        corners: &[Aim],
        is_hole: bool,
    ) -> Result<Selection, Failure> {
        let polygon = Polygon::new(corners.iter().map(|corner| corner.at).collect(), Vec::new());
        if let Some(defect) = Defect::of(&polygon)? {
            return Err(format!("the ring encloses no one area: {defect}").into());
        }
        for &corner in corners {
            self.corner(corner)?;
        }
        let rows = (!is_hole).then(|| self.tables_mut()[Sort::Face].push(None));
        Ok(self.cover(&polygon, rows.into_iter().collect())?)
    }

    /// Draws a valid polygon, and gives `rows` to the windows inside its rings. Returns those.
    fn cover(&mut self, polygon: &Polygon, rows: Rows) -> Result<Selection, GeometryError> {
        let mut rings = Vec::new();
        for (place, corners) in polygon.rings().enumerate() {
            let mut closed = [corners, &corners[..1]].concat();
            // A window is on the right of its half-edges.
            if (ring::area(corners) > 0.0) == (place == 0) {
                closed.reverse();
            }
            rings.push(self.draw_chain(closed)?);
        }
        self.settle()?;
        let rim: Vec<HalfEdgeId> = rings.iter().flat_map(|ring| self.path(ring)).collect();
        let inside: BTreeSet<WindowId> = rim.iter().flat_map(|&h| self.map().window(h)).collect();
        let inside = inside.into_iter().filter(|&window| Some(window) != self.outer_window());
        let inside: Vec<WindowId> = inside.collect();
        for &window in &inside {
            self.set_rows(window.into(), rows.clone())?;
        }
        // The borders that the ring has cut through are no borders within it.
        self.merge_all(&inside)?;
        Ok(inside.into_iter().filter(|&it| self.map().contains(it)).map(Item::from).collect())
    }

    /// The half-edges of a chain that has been drawn. Crossings may have bent it, by next to nothing.
    fn path(&self, corners: &[VertexId]) -> Vec<HalfEdgeId> {
        let mut path = Vec::new();
        for pair in corners.windows(2) {
            let line = [pair[0], pair[1]].map(|vertex| self.points()[vertex]);
            let along = |point: Point| (point - line[0]).dot(&(line[1] - line[0]));
            let mut here = pair[0];
            while here != pair[1] {
                let spokes = self.spokes(here).map(|h| (h, self.segment(h)));
                let onward = spokes.filter(|(_, [from, to])| along(*to) > along(*from));
                let astray = |to: Point| ring::distance_to_segment(to, line);
                let best = onward.min_by(|a, b| astray(a.1[1]).total_cmp(&astray(b.1[1])));
                let Some((h, _)) = best else { break };
                path.push(h.id());
                here = h.mnext().vertex();
            }
        }
        path
    }

    /// Adds the features of a shape, each with the record. Returns what they are on.
    pub(crate) fn add_shape(
        &mut self,
        shape: &Shape,
        record: &Record,
    ) -> Result<Selection, GeometryError> {
        let mut added = Selection::new();
        if !shape.polygons().is_empty() {
            let row = self.tables_mut()[Sort::Face].admit(record.clone());
            for polygon in Fill::EvenOdd.repair(shape)?.polygons() {
                added.extend(self.cover(polygon, united([row]))?);
            }
        }
        for line in shape.lines() {
            if self.is_graph {
                for ends in line.windows(2) {
                    let ends =
                        [self.place_point(ends[0].into())?, self.place_point(ends[1].into())?];
                    self.add_link(ends, record.clone());
                    added.extend(ends.map(Item::from));
                }
                continue;
            }
            let row = self.tables_mut()[Sort::Line].admit(record.clone());
            let corners = self.draw_chain(line)?;
            for h in self.path(&corners) {
                let edge = self.map().at(h).whole();
                self.set_rows(edge.into(), united(self.rows(edge).iter().copied().chain([row])))?;
                added.insert(edge.into());
            }
        }
        for &point in shape.points() {
            let vertex = self.vertex_at(point)?;
            self.add_feature(vertex.into(), record.clone())?;
            added.insert(vertex.into());
        }
        Ok(added)
    }

    /// Moves vertices by `to - from`, with their edges and faces. One that is at `from` lands on `to` exactly.
    pub(crate) fn shift(
        &mut self,
        vertices: &[VertexId],
        from: Point,
        to: Point,
    ) -> Result<(), GeometryError> {
        let (by, mut moves) = (to - from, Vec::new());
        for &vertex in vertices {
            let point = self.point(vertex)?;
            moves.push((vertex, if point == from { to } else { into_range(point + by) }));
        }
        // Those in front go first, and so make room for the others.
        moves.sort_by(|a, b| b.1.coords.dot(&by).total_cmp(&a.1.coords.dot(&by)));
        let start = self.checkpoint();
        let slid = moves.iter().try_for_each(|&(vertex, point)| self.move_vertex(vertex, point));
        let Err(refusal) = slid else { return Ok(()) };
        self.rollback(start)?;
        if self.map().vertex_count() > MOST_FOR_A_JUMP {
            return Err(refusal);
        }
        self.jump(&moves).map_err(|_| refusal)
    }

    /// Makes one face of these. It has the attributes of the largest.
    pub(crate) fn merge_faces(&mut self, windows: &[WindowId]) -> Result<Selection, Failure> {
        let largest = self.largest_face(windows.iter().copied());
        let rows = largest.map(|window| Rows::from_slice(self.rows(window))).unwrap_or_default();
        for &window in windows {
            self.set_rows(window.into(), rows.clone())?;
        }
        self.merge_all(windows)?;
        Ok(windows.iter().copied().filter(|&it| self.map().contains(it)).map(Item::from).collect())
    }

    fn largest_face(&self, windows: impl Iterator<Item = WindowId>) -> Option<WindowId> {
        let faces = windows.filter(|&window| !self.rows(window).is_empty());
        let areas = faces.map(|window| (window, self.area(window).unwrap_or(0.0)));
        areas.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(window, _)| window)
    }

    fn largest_face_beside(&self, window: WindowId) -> Option<WindowId> {
        self.largest_face(self.window(window).ok()?.neighbours().map(|it| it.id()))
    }

    /// Deletes the borders between windows, which are in ascending order.
    fn merge_all(&mut self, windows: &[WindowId]) -> Result<(), GeometryError> {
        let mut borders = Vec::new();
        for &window in windows {
            let is_inner =
                |across: WindowId| across > window && windows.binary_search(&across).is_ok();
            let sides = self.boundary(window).filter(|h| is_inner(h.mnext().window()));
            borders.extend(sides.map(|h| h.whole()));
        }
        borders.retain(|&edge| self.rows(edge).is_empty());
        self.erase(borders)
    }

    /// Deletes edges, and the corners that are left without any.
    fn erase(&mut self, edges: impl IntoIterator<Item = EdgeId>) -> Result<(), GeometryError> {
        for edge in edges {
            let Ok(ends) = self.edge(edge).map(|it| it.ends().map(|end| end.id())) else {
                continue;
            };
            self.delete_edge(edge)?;
            for end in ends {
                if self.spokes(end).next().is_none() && self.rows(end).is_empty() {
                    self.remove_vertex(end)?;
                }
            }
        }
        Ok(())
    }

    /// A face leaves a hole, the faces on the two sides of an edge merge, and a corner leaves a straight side.
    pub(crate) fn delete(&mut self, selection: &Selection) -> Result<(), GeometryError> {
        if self.is_graph {
            let mut places = 0..;
            self.links_mut()
                .retain(|_| !places.next().is_some_and(|it| selection.contains(&Item::Link(it))));
        }
        let (mut vertices, mut doomed, mut faces) = (Vec::new(), BTreeSet::new(), Vec::new());
        for item in selection {
            match *item {
                Item::Vertex(vertex) => vertices.push(vertex),
                Item::Edge(edge) => doomed.extend(self.border_of(edge)?),
                Item::Window(window) => faces.push(window),
                Item::Link(_) => {}
            }
        }
        // To delete a hole is to let the face round it grow over it.
        let (faces, holes): (Vec<_>, Vec<_>) =
            faces.into_iter().partition(|&it| !self.rows(it).is_empty());
        for &window in &faces {
            self.set_rows(window.into(), Rows::new())?;
        }
        for &window in faces.iter().chain(&holes) {
            let host =
                holes.binary_search(&window).ok().and_then(|_| self.largest_face_beside(window));
            let rows = host.map(|host| Rows::from_slice(self.rows(host))).unwrap_or_default();
            let sides = self
                .boundary(window)
                .filter(|h| !h.is_isolated() && self.rows(h.whole()).is_empty());
            let needless = sides.filter(|h| *self.rows(h.mnext().window()) == rows[..]);
            doomed.extend(needless.map(|h| h.whole()));
            self.set_rows(window.into(), rows)?;
        }
        self.erase(doomed)?;
        vertices.retain(|&vertex| self.map().contains(vertex));
        self.remove_points(&vertices)?;
        self.remove_corners(vertices)
    }

    /// The whole border of the two faces that an edge parts; or else that edge alone.
    fn border_of(&self, edge: EdgeId) -> Result<Vec<EdgeId>, GeometryError> {
        let [right, left] = self.edge(edge)?.windows();
        if right == left
            || right.is_unbounded()
            || left.is_unbounded()
            || !self.rows(edge).is_empty()
        {
            return Ok(vec![edge]);
        }
        let sides = self.boundary(right.id()).filter(|h| h.mnext().window() == left.id());
        Ok(sides.map(|h| h.whole()).filter(|&edge| self.rows(edge).is_empty()).collect())
    }

    /// One corner may be in the way of another until it has gone itself, so they are tried in rounds.
    fn remove_corners(&mut self, mut vertices: Vec<VertexId>) -> Result<(), GeometryError> {
        loop {
            let (mut blocked, mut refusal) = (Vec::new(), Ok(()));
            for &vertex in &vertices {
                if let Err(error) = self.remove_corner(vertex) {
                    blocked.push(vertex);
                    refusal = Err(error);
                }
            }
            if blocked.is_empty() || blocked.len() == vertices.len() {
                return refusal;
            }
            vertices = blocked;
        }
    }

    fn remove_corner(&mut self, vertex: VertexId) -> Result<(), GeometryError> {
        if !self.map().contains(vertex) {
            return Ok(());
        }
        let spokes: Vec<_> = self.spokes(vertex).map(|h| (h.whole(), h.mnext().vertex())).collect();
        match spokes[..] {
            [] => self.remove_vertex(vertex).map(drop),
            [(first, before), (second, after)] => {
                self.contract_edge(first, before).or_else(|_| self.contract_edge(second, after))
            }
            _ => self.erase(spokes.iter().map(|spoke| spoke.0)),
        }
    }
}
