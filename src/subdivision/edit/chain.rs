//! Drawing a chain across whatever is there.
//!
//! A crossing is rounded, so both edges are bent a little to get there. Nearly always nothing is
//! that close. But edges that were meant to overlap, in decimal coordinates, run within a step of
//! `f64` of each other, and a crossing has no room between them. Then each is *pulled* onto the same
//! vertex, and the sliver between them closes. Every step leaves a valid subdivision.

use crate::geometry::{GeometryError, IntoPoint, Point, check_points, into_range, ring};
use crate::subdivision::finder::Part;
use crate::subdivision::survey::Survey;
use crate::subdivision::{Location, Subdivision};
use crate::topology::{EdgeId, HalfEdge, HalfEdgeId, MapError, Variant, VertexId};

/// A segment may take this many steps for each thing that it passes, and for a few more. A plain
/// crossing takes one. Pulling shortens edges, and so ends; but it also makes new vertices, so
/// only this limit proves it.
const STEPS_PER_OBSTACLE: usize = 64;
const SPARE_OBSTACLES: usize = 4;

/// One segment of the chain, while it is drawn.
struct Stroke<'a, I: Variant> {
    plane: &'a mut Subdivision<I>,
    segment: [Point; 2],
    steps_left: usize,
}

impl<I: Variant> Subdivision<I> {
    /// Draws straight lines from point to point, and returns the vertex of each. A chain that
    /// ends where it began is a ring.
    ///
    /// It uses the vertices and edges that it runs into, and splits the edges that it crosses.
    /// Each crossing is the exact one, correctly rounded, so both edges may be bent by a few steps
    /// of `f64`; edges that are as close as that become one there. In the rare case that no room
    /// can be made, the whole chain is refused as [`GeometryError::Crowded`].
    pub fn draw_chain<Via>(
        &mut self,
        points: impl IntoIterator<Item: IntoPoint<Via>>,
    ) -> Result<Vec<VertexId>, GeometryError> {
        let points: Vec<Point> = points.into_iter().map(IntoPoint::into_point).collect();
        self.tentative_edit("draw_chain", |plane| {
            check_points(&points)?;
            let mut corners = Vec::with_capacity(points.len());
            for &point in &points {
                let vertex = plane.vertex_at(point)?;
                if let Some(&last) = corners.last() {
                    Stroke::draw(plane, [last, vertex])?;
                }
                corners.push(vertex);
            }
            Ok(corners)
        })
    }

    /// The vertex at `point`, which is made if there is none.
    fn vertex_at(&mut self, point: Point) -> Result<VertexId, MapError> {
        let h = match self.place(point) {
            Location::Vertex(vertex) => return Ok(vertex),
            Location::Edge(edge) => self.unchecked().split_edge(edge.half(), point)?,
            place => self.unchecked().add_vertex(place.window(), point)?,
        };
        self.map().vertex(h)
    }

    /// The half-edge from one vertex to another, if they are joined.
    fn link(&self, from: VertexId, to: VertexId) -> Option<HalfEdge<'_, I>> {
        self.spokes(from).find(|h| h.mnext().vertex() == to)
    }

    /// Replaces the edge of `h` by two through `via`, across a triangle with nothing in it. Either
    /// may be there already.
    ///
    /// ```text
    ///      ● via              ●
    ///                ⟶      ╱   ╲
    ///  ●─────h────▶●       ●     ●
    /// ```
    fn reroute(&mut self, h: HalfEdgeId, via: VertexId) -> Result<(), MapError> {
        let ends = [self.map().vertex(h)?, self.map().at(h).mnext().vertex()];
        let lengths = ends.map(|end| (self.points()[end] - self.points()[via]).norm());
        // The first part takes its share of the attributes, and the second all the rest.
        let shares = [lengths[0] / (lengths[0] + lengths[1]), 1.0];
        let mut heir = None;
        for (end, share) in ends.into_iter().zip(shares) {
            match self.link(end, via) {
                Some(old) => heir = Some(old.id()),
                None => {
                    let new = self.join(end, via)?;
                    self.unchecked().bequeath(h, new, share);
                }
            }
        }
        let half = self.map().at(h);
        let is_on_right = self.is_triangle(half) && half.pprev().vertex() == via;
        let inside = if is_on_right { h } else { half.mnext().id() };
        match heir {
            Some(heir) => self.unchecked().fold_edge(inside, heir),
            None => self.unchecked().delete_edge(inside),
        }
    }
}

impl<'a, I: Variant> Stroke<'a, I> {
    fn draw(plane: &'a mut Subdivision<I>, ends: [VertexId; 2]) -> Result<(), GeometryError> {
        let segment = ends.map(|end| plane.points()[end]);
        let steps_left = STEPS_PER_OBSTACLE * (SPARE_OBSTACLES + plane.obstacles(segment).count());
        let mut stroke = Self { plane, segment, steps_left };
        let mut pending = vec![ends];
        while let Some([a, b]) = pending.pop() {
            if a == b || stroke.plane.link(a, b).is_some() {
                continue;
            }
            let via = match stroke.middle_obstacle([a, b]) {
                None => {
                    stroke.plane.join(a, b)?;
                    continue;
                }
                Some(Part::Vertex(vertex)) => vertex,
                Some(Part::Edge(edge)) => stroke.meet([a, b], edge)?,
            };
            pending.extend([[via, b], [a, via]]);
        }
        Ok(())
    }

    fn point(&self, vertex: VertexId) -> Point {
        self.plane.points()[vertex]
    }

    fn ends(&self, edge: EdgeId) -> [VertexId; 2] {
        let h = self.plane.map().at(edge.half());
        [h.vertex(), h.mnext().vertex()]
    }

    /// Taking the one in the middle halves the rest, so k obstacles cost k log k. Vertices come
    /// first: once a crossing has bent the piece, it would miss them.
    fn middle_obstacle(&self, piece: [VertexId; 2]) -> Option<Part> {
        let piece = piece.map(|end| self.point(end));
        let mut obstacles: Vec<Part> = self.plane.obstacles(piece).collect();
        if obstacles.iter().any(|part| matches!(part, Part::Vertex(_))) {
            obstacles.retain(|part| matches!(part, Part::Vertex(_)));
        }
        let place = |part: Part| match part {
            Part::Vertex(vertex) => self.point(vertex),
            Part::Edge(edge) => ring::crossing(piece, self.ends(edge).map(|end| self.point(end))),
        };
        let mut placed: Vec<_> = obstacles.into_iter().map(|part| (place(part), part)).collect();
        placed.sort_unstable_by(|a, b| ring::compare(a.0, b.0).then(a.1.cmp(&b.1)));
        placed.get(placed.len() / 2).map(|middle| middle.1)
    }

    fn take_a_step(&mut self, near: Point) -> Result<(), GeometryError> {
        self.steps_left = self.steps_left.checked_sub(1).ok_or(crowded(near))?;
        Ok(())
    }

    /// Makes a piece of the stroke and an edge that it crosses meet at a vertex, and returns that.
    fn meet(&mut self, piece: [VertexId; 2], edge: EdgeId) -> Result<VertexId, GeometryError> {
        let ends = self.ends(edge);
        let [own, other] = [piece, ends].map(|ends| ends.map(|end| self.point(end)));
        self.take_a_step(own[0])?;
        // The piece may be bent already, so the crossing is that of the segment itself.
        let line = if ring::cross(self.segment, other) { self.segment } else { own };
        let crossing = into_range(ring::crossing(line, other));
        let nearest = [piece, ends].as_flattened()[ring::least_bend(own, other)];
        let bent = if piece.contains(&nearest) { other } else { own };
        let fits = ring::is_beside(crossing, own) && ring::is_beside(crossing, other);
        let via = if !fits || is_as_good_as_on(self.point(nearest), bent) {
            nearest
        } else if self.plane.check_bend(self.plane.map().at(edge.half()), crossing).is_ok() {
            let onward = self.plane.unchecked().split_edge(edge.half(), crossing)?;
            return Ok(self.plane.map().vertex(onward)?);
        } else {
            self.plane.vertex_at(crossing)?
        };
        self.pull(ends, via)?;
        Ok(via)
    }

    /// Bends the edge between `ends` through `via`, or through something that is in the way. In
    /// that case the piece may still cross a part of it, and comes back for that.
    fn pull(&mut self, mut ends: [VertexId; 2], mut via: VertexId) -> Result<(), GeometryError> {
        loop {
            let Some(h) = self.plane.link(ends[0], ends[1]).map(HalfEdge::id) else {
                return Ok(());
            };
            if ends.contains(&via) {
                return Ok(());
            }
            let [a, b, apex] = [ends[0], ends[1], via].map(|vertex| self.point(vertex));
            self.take_a_step(apex)?;
            if !ring::is_beside(apex, [a, b]) {
                return Err(crowded(apex));
            }
            let inside = self.plane.vertices_in([a, b, apex]);
            if let Some(nearer) = inside.filter(|v| !ends.contains(v) && *v != via).min() {
                via = nearer;
                continue;
            }
            let between = self.plane.obstacles([a, apex]).chain(self.plane.obstacles([apex, b]));
            match between.min() {
                // That edge is nearer to `via`, and has to get there first.
                Some(Part::Edge(edge)) => ends = self.ends(edge),
                _ => return Ok(self.plane.reroute(h, via)?),
            }
        }
    }
}

/// Whether bending a segment through `point` moves it no further than rounding its own ends may
/// have. An old vertex then serves as well as a new one, which would only leave a sliver; and
/// between lines that nearly overlap, each new one would call for the next.
fn is_as_good_as_on(point: Point, segment: [Point; 2]) -> bool {
    let step = f64::EPSILON * segment[0].coords.amax().max(segment[1].coords.amax());
    ring::distance_to_segment(point, segment) <= 2.0 * step
}

fn crowded(near: Point) -> GeometryError {
    GeometryError::Crowded { x: near.x, y: near.y }
}
