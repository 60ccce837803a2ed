//! Making segments chains of edges.
//!
//! Where two segments cross, both are led through a vertex at the exact crossing, rounded. That
//! bends them a little, so they may come to cross others that they would miss. Those are settled
//! without a new vertex, by bending one through an end of the other: of the four ends of two crossing
//! pieces, one sees the other piece at a right angle or more.
//!
//! Why it ends: two segments add one vertex at most, so there are finitely many, and finitely many
//! lengths between them. And a piece is only ever replaced by two that are both shorter.

use std::cmp::Ordering;

use super::Constrained;
use crate::delaunay::cavity::Passage;
use crate::delaunay::edit::Edges;
use crate::geometry::ring::{self, is_beside, precedes};
use crate::geometry::{Point, into_range, orientation, turns_left};
use crate::subdivision::SourceList;
use crate::topology::{HalfEdge, HalfEdgeId, MapError, Variant, VertexId, is_shorter};

/// Before a segment across more edges than this is cleared in bulk, it pays to find out whether the
/// input has too many crossings.
const LONG_COURSE: usize = 2000;

/// Few vertices have more edges than this, unless many segments meet there.
const HUB: usize = 16;

/// A stretch of one or more segments that is yet to be drawn.
#[derive(Clone, Debug)]
pub struct Piece {
    pub ends: [VertexId; 2],
    pub segments: SourceList,
}

impl Piece {
    pub fn through(self, via: VertexId) -> [Self; 2] {
        let [a, b] = self.ends;
        [Self { ends: [a, via], ..self.clone() }, Self { ends: [via, b], ..self }]
    }
}

/// What to do about two pieces that cross.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Crossings {
    GiveUp,
    /// The vertices of all true crossings are there already.
    Bend,
    Split,
}

enum Course {
    /// An edge runs along the piece already.
    Along(HalfEdgeId),
    /// The piece crosses free edges, and then reaches a vertex.
    Across(Passage),
    Blocked(HalfEdgeId),
}

impl<I: Variant> Constrained<I> {
    /// Makes every piece a chain of constrained edges. Returns `false` if it gave up.
    pub(super) fn force(
        &mut self,
        mut pending: Vec<Piece>,
        crossings: Crossings,
    ) -> Result<bool, MapError> {
        let mut crossed = Vec::new();
        while let Some(mut piece) = pending.pop() {
            if piece.ends[0] == piece.ends[1] {
                continue;
            }
            piece.ends = self.hub_last(piece.ends)?;
            let h = match self.course(piece.ends, &mut crossed)? {
                Course::Along(h) => h,
                Course::Across(_)
                    if crossings == Crossings::GiveUp && crossed.len() > LONG_COURSE =>
                {
                    return Ok(false);
                }
                Course::Across(passage) => self.mesh.clear(passage, &crossed)?,
                Course::Blocked(_) if crossings == Crossings::GiveUp => return Ok(false),
                Course::Blocked(wall) => {
                    let via = self.resolve(&piece, wall, crossings, &mut pending)?;
                    if piece.ends.contains(&via) {
                        pending.push(piece);
                    } else {
                        pending.extend(piece.through(via));
                    }
                    continue;
                }
            };
            let half = self.map().at(h);
            let (edge, reached) = (half.whole(), half.mnext().vertex());
            self.sources.add(&mut self.mesh.plane, edge, &piece.segments);
            if reached != piece.ends[1] {
                pending.push(Piece { ends: [reached, piece.ends[1]], ..piece });
            }
            self.snap(h, &mut pending)?;
        }
        Ok(true)
    }

    /// A course is sought round its first end, which at a hub would cost all its edges each time.
    pub(super) fn hub_last(&self, [a, b]: [VertexId; 2]) -> Result<[VertexId; 2], MapError> {
        let from = self.map().vertex_half_edge(a)?;
        if from.origin().nth(HUB).is_none() {
            return Ok([a, b]);
        }
        let to = self.map().vertex_half_edge(b)?;
        Ok(if is_shorter(to.origin(), from.origin()) { [b, a] } else { [a, b] })
    }

    /// Follows the line from `a` towards `b`, up to the first vertex or constrained edge.
    fn course(
        &self,
        [a, b]: [VertexId; 2],
        crossed: &mut Vec<HalfEdgeId>,
    ) -> Result<Course, MapError> {
        let [from, to] = [a, b].map(|vertex| self.plane.points()[vertex]);
        let side = |h: HalfEdge<'_, I>| orientation(from, to, self.plane.start(h));
        // Turn until `h` is along the line, or the first to its left.
        let mut h = self.map().vertex_half_edge(a)?;
        let mut before = side(h.pprev());
        loop {
            let (end, now) = (self.plane.start(h.mnext()), side(h.mnext()));
            if now.is_eq() && precedes(from, end) == precedes(from, to) {
                return Ok(Course::Along(h.id()));
            }
            if before.is_lt() && now.is_gt() {
                break;
            }
            h = h.onext();
            before = now;
        }
        crossed.clear();
        // `edge` crosses from left to right.
        let mut edge = h.pnext();
        while !self.is_wall(edge) {
            crossed.push(edge.id());
            // The flips will need the window. Read here, it comes while the walk waits for its points.
            std::hint::black_box(edge.window());
            let far = edge.mnext().pprev();
            edge = match side(far) {
                Ordering::Equal => {
                    return Ok(Course::Across(Passage { from: h.id(), to: far.id() }));
                }
                Ordering::Greater => far,
                Ordering::Less => edge.onext(),
            };
        }
        Ok(Course::Blocked(edge.id()))
    }

    /// Picks the vertex at which a piece is to meet the constrained edge that it crosses, and sees
    /// to it that the edge's segments get there.
    fn resolve(
        &mut self,
        piece: &Piece,
        wall: HalfEdgeId,
        crossings: Crossings,
        pending: &mut Vec<Piece>,
    ) -> Result<VertexId, MapError> {
        self.may_be_bent = true;
        let half = self.map().at(wall);
        let ends = [half.vertex(), half.mnext().vertex()];
        let [own, other] = [piece.ends, ends].map(|ends| ends.map(|end| self.plane.points()[end]));
        let suits = |&point: &Point| {
            [own, other].into_iter().all(|line| line.contains(&point) || is_beside(point, line))
        };
        let crossing = match crossings {
            Crossings::Split => self.crossings_of(&piece.segments, half).find(suits),
            _ => None,
        };
        let Some(point) = crossing else {
            let via = [piece.ends, ends].as_flattened()[ring::least_bend(own, other)];
            if !ends.contains(&via) {
                pending.extend(self.lift(wall)?.through(via));
            }
            return Ok(via);
        };
        if let Some(end) = other.iter().position(|&end| end == point) {
            return Ok(ends[end]);
        }
        if self.has_room(half, point) {
            // The edge is bent in place, so its attributes follow as in any split.
            let (via, mut doubtful) = self.mesh.split(wall, point)?;
            doubtful.extend(self.plane.spokes(via).map(HalfEdge::id));
            self.mesh.restore(doubtful)?;
            self.mesh.add_hint(via);
            self.snap_round(via, pending)?;
            return Ok(via);
        }
        let lifted = self.lift(wall)?;
        let place = self.place(point, Some(self.map().vertex_half_edge(ends[0])?));
        let via = self.mesh.vertex_at(point, place)?;
        self.snap_round(via, pending)?;
        pending.extend(lifted.through(via));
        Ok(via)
    }

    /// Where any of `segments` crosses any on the edge of `h`, as they were given.
    fn crossings_of(&self, segments: &[u32], h: HalfEdge<'_, I>) -> impl Iterator<Item = Point> {
        let others = self.sources.get(&self.plane, h.whole());
        let pairs =
            others.into_iter().flat_map(|other| segments.iter().map(move |&own| [own, other]));
        pairs.filter_map(|pair| self.crossing(pair))
    }

    pub(super) fn crossing(&self, segments: [u32; 2]) -> Option<Point> {
        let [first, second] = segments.map(|segment| self.line(segment));
        ring::cross(first, second).then(|| into_range(ring::crossing(first, second)))
    }

    /// Whether `point` sees all four sides of the two triangles at `h` from within.
    fn has_room(&self, h: HalfEdge<'_, I>, point: Point) -> bool {
        let [a, b, right, left] = self.quadrilateral(h);
        let sides = [(a, right), (right, b), (b, left), (left, a)];
        h.sides().all(|side| !self.plane.is_outer(side))
            && sides.into_iter().all(|(from, to)| turns_left(from, to, point))
    }

    /// Takes all segments off an edge, which may then go.
    pub(super) fn lift(&mut self, h: HalfEdgeId) -> Result<Piece, MapError> {
        let half = self.map().at(h);
        let (edge, ends) = (half.whole(), [half.vertex(), half.mnext().vertex()]);
        let segments = self.sources.get(&self.plane, edge);
        self.sources.set(&mut self.mesh.plane, edge, &[]);
        self.mesh.release(h)?;
        Ok(Piece { ends, segments })
    }

    /// A bent edge can miss a vertex that is exactly on one of its segments. That vertex is then so
    /// near that it is the far corner of a triangle at the edge, and the edge is led through it.
    pub(super) fn snap(&mut self, h: HalfEdgeId, pending: &mut Vec<Piece>) -> Result<(), MapError> {
        if !self.may_be_bent {
            return Ok(());
        }
        let half = self.map().at(h);
        let segments = self.sources.get(&self.plane, half.whole());
        let is_missed = |apex: &HalfEdge<'_, I>| {
            let point = self.plane.start(*apex);
            segments.iter().any(|&segment| ring::is_within(point, self.line(segment)))
                && is_beside(point, self.plane.segment(half))
        };
        // On the hull, the vertices before and after the edge stand in for the far corner.
        let apexes =
            [half.pprev(), half.mnext().pprev(), half.pnext().mnext(), half.onext().mnext()];
        let missed = apexes.into_iter().find(is_missed).map(HalfEdge::vertex);
        if let Some(via) = missed {
            pending.extend(self.lift(h)?.through(via));
        }
        Ok(())
    }

    /// [`Constrained::snap`] for the constrained edges that a new or moved vertex is next to.
    pub(super) fn snap_round(
        &mut self,
        vertex: VertexId,
        pending: &mut Vec<Piece>,
    ) -> Result<(), MapError> {
        if !self.may_be_bent {
            return Ok(());
        }
        let rim = self.plane.spokes(vertex).map(HalfEdge::pnext);
        let mut walls: Edges = rim.filter(|&h| self.is_wall(h)).map(|h| h.whole().half()).collect();
        walls.sort_unstable();
        walls.dedup();
        for wall in walls {
            self.snap(wall, pending)?;
        }
        Ok(())
    }
}
