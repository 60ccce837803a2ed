//! Drawing one segment into the map, and erasing one.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use super::Arrangement;
use super::locate::{Along, Envelope, Part};
use super::segments::Spot;
use crate::geometry::{Point, orientation, ring::are_opposite};
use crate::subdivision::Location;
use crate::topology::{HalfEdge, HalfEdgeId, MapError, Raw, Variant, VertexId};

impl<I: Variant> Arrangement<I> {
    pub(super) fn draw(&mut self, segment: u32) -> Result<(), MapError> {
        let [a, b] = self.segments[segment].ends;
        let mut stops = vec![self.add_end(a)?, self.add_end(b)?];
        if a == b {
            return Ok(());
        }
        let near: Vec<Part> = self
            .finder()
            .locate_with_selection_function(Along([a, b]))
            .map(|item| item.part)
            .collect();
        for part in near {
            match part {
                Part::Vertex(vertex) => {
                    let spot = self.spot(vertex);
                    let [after, before] = [a, b].map(|end| self.segments.compare(spot, end.into()));
                    if are_opposite(after, before) && self.segments.side(segment, spot).is_eq() {
                        stops.push(vertex);
                    }
                }
                Part::Edge(h) => {
                    let [first, last] =
                        self.span(self.map().at(h)).map(|end| self.segments.side(segment, end));
                    let other = self.direction(self.map().at(h)).0;
                    let [c, d] = self.segments[other].ends;
                    if are_opposite(first, last)
                        && are_opposite(orientation(c, d, a), orientation(c, d, b))
                    {
                        stops.push(self.split(h, self.segments.crossing(segment, other))?);
                    }
                }
            }
        }
        stops.sort_by(|&u, &v| self.segments.compare(self.spot(u), self.spot(v)));
        stops.windows(2).try_for_each(|pair| self.join(pair[0], pair[1], segment))
    }

    pub(super) fn erase(&mut self, segment: u32) -> Result<(), MapError> {
        let [start, end] = self.segments[segment].ends;
        let Location::Vertex(mut vertex) = self.place(start) else {
            unreachable!("a live segment starts at a vertex")
        };
        let mut passed = vec![vertex];
        self.ends[vertex] -= 1;
        while self.segments.compare(self.spot(vertex), end.into()).is_lt() {
            let back = self.map().mnext(self.corner(vertex, (segment, false))?.0)?;
            vertex = self.map().vertex(back)?;
            passed.push(vertex);
            self.sources[back.as_edge()].retain(|source| *source != segment);
            if self.sources[back.as_edge()].is_empty() {
                self.unlist(Part::Edge(back));
                self.plane.erase_edge(back)?;
            }
        }
        self.ends[vertex] -= 1;
        passed.into_iter().try_for_each(|vertex| self.drop_if_needless(vertex))
    }

    fn list(&mut self, part: Part) {
        let item = self.item(part);
        self.finder.get_mut().into_iter().for_each(|finder| finder.insert(item));
    }

    fn unlist(&mut self, part: Part) {
        let item = self.item(part);
        self.finder.get_mut().and_then(|finder| finder.remove(&item));
    }

    fn add_end(&mut self, point: Point) -> Result<VertexId, MapError> {
        let vertex = match self.place(point) {
            Location::Vertex(vertex) => vertex,
            Location::Edge(edge) => self.split(Raw::from_raw(edge.raw()), point.into())?,
            place => {
                let lone = self.plane.add_vertex(place.window())?;
                let vertex = self.map().vertex(lone)?;
                self.set_spot(vertex, point.into());
                self.list(Part::Vertex(vertex));
                vertex
            }
        };
        self.ends[vertex] += 1;
        Ok(vertex)
    }

    /// Puts a vertex on the edge whose lesser half is `h`.
    fn split(&mut self, h: HalfEdgeId, spot: Spot) -> Result<VertexId, MapError> {
        self.unlist(Part::Edge(h));
        let onward = self.plane.map.split_edge(h)?;
        let vertex = self.map().vertex(onward)?;
        self.set_spot(vertex, spot);
        self.sources[onward.as_edge()] = self.sources[h.as_edge()].clone();
        for part in [Part::Edge(h), Part::Edge(onward), Part::Vertex(vertex)] {
            self.list(part);
        }
        Ok(vertex)
    }

    /// Undoes [`Arrangement::split`], or removes an isolated vertex, where no segment ends or crosses.
    fn drop_if_needless(&mut self, vertex: VertexId) -> Result<(), MapError> {
        let h = self.map().vertex_half_edge(vertex)?;
        if self.ends[vertex] > 0 || h.origin().nth(2).is_some() {
            return Ok(());
        }
        let (id, lesser) = (h.id(), [h, h.onext()].map(|x| x.id().min(x.mnext().id())));
        self.unlist(Part::Vertex(vertex));
        if self.map().at(id).is_isolated() {
            return self.plane.remove_isolated(id);
        }
        lesser.into_iter().for_each(|h| self.unlist(Part::Edge(h)));
        self.plane.map.contract_edge(id)?;
        self.sources[lesser[0].as_edge()].clear();
        self.list(Part::Edge(lesser[1]));
        Ok(())
    }

    /// The order of two directions, counter-clockwise from just right of straight down.
    fn by_angle(&self, a: (u32, bool), b: (u32, bool)) -> Ordering {
        a.1.cmp(&b.1).then_with(|| self.segments.by_slope(a.0, b.0))
    }

    /// The corner of `vertex` that a direction leads into, and whether its half-edge runs that way.
    fn corner(
        &self,
        vertex: VertexId,
        direction: (u32, bool),
    ) -> Result<(HalfEdgeId, bool), MapError> {
        let any = self.map().vertex_half_edge(vertex)?;
        let around = any.origin().filter(|h| !h.is_isolated());
        let around = around.map(|h| (h, self.by_angle(self.direction(h), direction)));
        let first = around.min_by(|a, b| {
            a.1.is_lt()
                .cmp(&b.1.is_lt())
                .then_with(|| self.by_angle(self.direction(a.0), self.direction(b.0)))
        });
        Ok(first.map_or((any.id(), false), |(h, order)| (h.id(), order.is_eq())))
    }

    /// Runs `segment` from a vertex to a later one, with nothing between them.
    fn join(&mut self, first: VertexId, last: VertexId, segment: u32) -> Result<(), MapError> {
        let (corner, exists) = self.corner(last, (segment, true))?;
        if exists {
            self.sources[corner.as_edge()].push(segment);
            return Ok(());
        }
        let h = self.plane.map.insert_edge(corner, self.corner(first, (segment, false))?.0)?;
        self.sources[h.as_edge()].push(segment);
        if self.map().window(h)? != self.map().at(h).mnext().window() {
            self.share_out_panes(h)?;
        }
        self.list(Part::Edge(h));
        Ok(())
    }

    /// After the new edge of `h` has cut a window in two: makes the new window a side that the
    /// cut pane encloses, and gives it the other panes that lie there.
    fn share_out_panes(&mut self, h: HalfEdgeId) -> Result<(), MapError> {
        let (right, left) = (self.map().at(h), self.map().at(h).mnext());
        let old = left.window();
        let shorter = right.pane().zip(left.pane()).count();
        let [short, long] =
            if right.pane().nth(shorter).is_none() { [right, left] } else { [left, right] };
        let outline = if self.is_outline(short) { short.id() } else { long.id() };
        if outline != h {
            self.plane.map.move_pane(h, old)?;
            self.plane.map.wsplit(outline)?;
        }

        let outline = self.map().at(outline);
        let (new, rest) = (outline.window(), self.map().wfind(outline.mnext().id())?);
        let mut inside = self.panes_near(outline)?;
        inside.retain(|&pane| {
            pane != rest && self.encloses(outline, self.spot(self.map().at(pane).vertex()))
        });
        inside.into_iter().try_for_each(|pane| self.plane.map.move_pane(pane, new))
    }

    /// Panes of the window across `outline`, among them all that it encloses: every pane, or
    /// those with a vertex in its box, whichever are fewer.
    fn panes_near(&self, outline: HalfEdge<'_, I>) -> Result<BTreeSet<HalfEdgeId>, MapError> {
        let (map, window) = (self.map(), outline.mnext().window());
        let corners: Vec<[f64; 2]> = self.plane.ring(outline).map(Into::into).collect();
        let boxed = || self.finder().locate_in_envelope(Envelope::from_points(&corners));
        let fewer = map.panes(window)?.zip(boxed()).count();
        if map.panes(window)?.nth(fewer).is_none() {
            return Ok(map.panes(window)?.map(HalfEdge::id).collect());
        }
        let vertices = boxed().filter_map(|item| match item.part {
            Part::Vertex(vertex) => map.vertex_half_edge(vertex).ok(),
            Part::Edge(_) => None,
        });
        vertices
            .flat_map(HalfEdge::origin)
            .filter(|h| h.window() == window)
            .map(|h| map.wfind(h.id()))
            .collect()
    }

    /// Whether a pane goes round its window. If so, every corner at its first vertex is convex.
    fn is_outline(&self, pane: HalfEdge<'_, I>) -> bool {
        let order =
            |a: &VertexId, b: &VertexId| self.segments.compare(self.spot(*a), self.spot(*b));
        let first = pane.pane_reversed().map(HalfEdge::vertex).min_by(order);
        let mut corners = pane.pane_reversed().filter(|h| Some(h.vertex()) == first);
        corners.all(|h| self.by_angle(self.direction(h.oprev()), self.direction(h)).is_lt())
    }

    /// Whether a point that is not on a pane has an odd number of its edges below it.
    fn encloses(&self, pane: HalfEdge<'_, I>, spot: Spot) -> bool {
        pane.pane_reversed()
            .filter(|&h| self.side_within_span(h, spot) == Some(Ordering::Greater))
            .count()
            % 2
            == 1
    }
}
