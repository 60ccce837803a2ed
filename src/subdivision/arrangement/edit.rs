//! Drawing one segment into the map, and erasing one.

use super::segments::Spot;
use super::{Arrangement, Role};
use crate::geometry::{Point, orientation, ring::are_opposite};
use crate::subdivision::Location;
use crate::subdivision::finder::Part;
use crate::subdivision::survey::{Heading, Survey};
use crate::topology::{EdgeId, MapError, Variant, VertexId};

/// Where a new segment meets what is there.
#[derive(Clone, Copy)]
enum Stop {
    At(VertexId),
    Across(EdgeId, Spot),
}

impl<I: Variant> Arrangement<I> {
    pub(super) fn draw(&mut self, segment: u32) -> Result<(), MapError> {
        let [a, b] = self.exact().segments[segment].ends;
        let (mut last, end) = (self.add_end(a)?, self.add_end(b)?);
        if a == b {
            return Ok(());
        }
        for stop in self.stops(segment).into_iter().chain([Stop::At(end)]) {
            let vertex = match stop {
                Stop::At(vertex) => vertex,
                Stop::Across(edge, spot) => self.split(edge, spot)?,
            };
            self.join(last, vertex, segment)?;
            last = vertex;
        }
        Ok(())
    }

    pub(super) fn erase(&mut self, segment: u32) -> Result<(), MapError> {
        let course = self.exact().course(segment);
        for edge in course.edges {
            if !self.sources.remove(&mut self.plane, edge, segment) {
                self.plane.unchecked().delete_edge(edge.half())?;
            }
        }
        for end in [course.vertices[0], course.vertices[course.vertices.len() - 1]] {
            let role = self.role(end);
            self.set_role(end, Role { ends: role.ends - 1, ..role });
        }
        for vertex in course.vertices {
            self.drop_if_needless(vertex)?;
        }
        Ok(())
    }

    /// The stops between the ends of a segment, in order.
    fn stops(&self, segment: u32) -> Vec<Stop> {
        let exact = self.exact();
        let [a, b] = exact.segments[segment].ends;
        let mut stops = Vec::new();
        for part in self.plane.finder().along([a, b]) {
            match part {
                Part::Vertex(vertex) => {
                    let spot = exact.spot(vertex);
                    let [after, before] = [a, b].map(|end| exact.compare(spot, end.into()));
                    if are_opposite(after, before) && exact.side(segment, spot).is_eq() {
                        stops.push((spot, Stop::At(vertex)));
                    }
                }
                Part::Edge(edge) => {
                    let h = self.exact_map().at(edge.half());
                    let [first, last] = exact.span(h).map(|end| exact.side(segment, end));
                    let other = exact.heading(h).line;
                    let [c, d] = exact.segments[other].ends;
                    if are_opposite(first, last)
                        && are_opposite(orientation(c, d, a), orientation(c, d, b))
                    {
                        let spot = exact.segments.crossing(segment, other);
                        stops.push((spot, Stop::Across(edge, spot)));
                    }
                }
            }
        }
        stops.sort_by(|first, second| exact.compare(first.0, second.0));
        stops.into_iter().map(|(_, stop)| stop).collect()
    }

    fn add_end(&mut self, point: Point) -> Result<VertexId, MapError> {
        let vertex = match self.exact().place(point) {
            Location::Vertex(vertex) => vertex,
            Location::Edge(edge) => self.split(edge, point.into())?,
            place => {
                let lone = self.plane.unchecked().add_vertex(place.window(), point)?;
                self.exact_map().vertex(lone)?
            }
        };
        let role = self.role(vertex);
        self.set_role(vertex, Role { ends: role.ends + 1, ..role });
        Ok(vertex)
    }

    /// Splitting the lesser half keeps both lesser halves pointing backwards.
    fn split(&mut self, edge: EdgeId, spot: Spot) -> Result<VertexId, MapError> {
        let onward = self.plane.unchecked().split_edge(edge.half(), spot.rounded)?;
        let vertex = self.exact_map().vertex(onward)?;
        self.set_role(vertex, Role { crossing: spot.crossing, ends: 0 });
        Ok(vertex)
    }

    /// Undoes [`Arrangement::split`], or removes an isolated vertex, where no segment ends or crosses.
    pub(super) fn drop_if_needless(&mut self, vertex: VertexId) -> Result<(), MapError> {
        let h = self.exact_map().vertex_half_edge(vertex)?;
        if self.role(vertex).ends > 0 || h.origin().nth(2).is_some() {
            return Ok(());
        }
        // The older edge survives.
        let younger = h.id().max(h.onext().id());
        if h.is_isolated() {
            return self.plane.unchecked().remove_isolated(younger);
        }
        let edge = self.exact_map().at(younger).whole();
        self.sources.set(&mut self.plane, edge, &[]);
        self.plane.unchecked().contract_edge(younger)
    }

    /// Runs `segment` from a vertex to a later one, with nothing between them.
    fn join(&mut self, first: VertexId, last: VertexId, segment: u32) -> Result<(), MapError> {
        let back = self.exact().corner(last, Heading { line: segment, is_backwards: true })?;
        if back.is_along {
            self.sources.add(&mut self.plane, back.h.as_edge(), &[segment]);
            return Ok(());
        }
        let onward = self.exact().corner(first, Heading { line: segment, is_backwards: false })?;
        let h = self.plane.unchecked().lay_edge(back.h, onward.h)?;
        self.sources.add(&mut self.plane, h.as_edge(), &[segment]);
        if let Some(sharing) = self.exact().sharing(h)? {
            self.plane.unchecked().share_out(h, sharing)?;
        }
        Ok(())
    }
}
