//! Forcing segments into a triangulation, by flips (Sloan, 1993).
//!
//! No vertex is added here. Segments that still cross, because crossings were rounded, are
//! settled by bending one through an end of the other. Of the four ends of two crossing segments,
//! one sees the other segment at a right angle or more, so both parts are shorter than the
//! whole. There are finitely many lengths, so this always ends.

use std::collections::VecDeque;

use smallvec::SmallVec;

use super::Triangulation;
use super::edit::Edges;
use crate::geometry::number::{Number, Pair, staged};
use crate::geometry::ring::{are_opposite, distance_to_segment, precedes};
use crate::geometry::{Point, orientation};
use crate::topology::{Attribute, EdgeId, HalfEdge, HalfEdgeId, MapError, Variant, VertexId};

/// Clearing k edges may take k² flips. Before more than this many are cleared, it pays to find out
/// whether the input has too many crossings.
const LONG_COURSE: usize = 2000;

/// Few vertices have more edges than this, unless many segments meet there.
const HUB: usize = 16;

/// The closed chains that a segment is part of.
pub(crate) type Tags = SmallVec<[u32; 2]>;

/// Which edges are fixed, and their tags.
#[derive(Clone, Debug, Default)]
pub struct Constraints {
    places: Attribute<EdgeId, Option<u32>>,
    tags: Vec<Tags>,
}

impl Constraints {
    pub fn get(&self, edge: EdgeId) -> Option<&Tags> {
        self.places[edge].map(|place| &self.tags[place as usize])
    }

    #[inline]
    pub fn has<I: Variant>(&self, h: HalfEdge<'_, I>) -> bool {
        h.edge().is_some_and(|edge| self.places[edge].is_some())
    }

    pub fn add<I: Variant>(&mut self, h: HalfEdge<'_, I>, tags: &[u32]) {
        let place = *self.places[h.id().min(h.mnext().id()).as_edge()].get_or_insert_with(|| {
            self.tags.push(Tags::new());
            self.tags.len() as u32 - 1
        });
        self.tags[place as usize].extend_from_slice(tags);
    }

    fn take<I: Variant>(&mut self, h: HalfEdge<'_, I>) -> Tags {
        let place = h.edge().and_then(|edge| self.places[edge].take());
        place.map(|place| std::mem::take(&mut self.tags[place as usize])).unwrap_or_default()
    }
}

/// What to do about two segments that cross.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Crossings {
    GiveUp,
    Bend,
}

enum Course {
    /// An edge runs along the segment already.
    Along(HalfEdgeId),
    /// The segment crosses free edges, and then reaches a vertex.
    Across(VertexId),
    Blocked(HalfEdgeId),
}

/// Whether the angle at `corner` between the ends of a segment is a right one or more.
fn is_beside(corner: Point, segment: [Point; 2]) -> bool {
    fn formula<N: Number>(corner: Point, [a, b]: [Point; 2]) -> Option<std::cmp::Ordering> {
        Pair::<N>::between(corner, a).dot(&Pair::between(corner, b)).sign()
    }
    staged!(formula(corner, segment)).is_le()
}

impl<I: Variant> Triangulation<I> {
    /// Makes every segment a chain of fixed edges. Returns `None` if it gave up.
    pub(super) fn constrain(
        &mut self,
        mut pending: Vec<([VertexId; 2], Tags)>,
        crossings: Crossings,
    ) -> Result<Option<Constraints>, MapError> {
        let (mut fixed, mut crossed) = (Constraints::default(), VecDeque::new());
        while let Some(([a, b], tags)) = pending.pop() {
            if a == b {
                continue;
            }
            let [a, b] = self.hub_last([a, b])?;
            crossed.clear();
            match self.course(a, b, &fixed, &mut crossed)? {
                Course::Along(h) => {
                    fixed.add(self.map().at(h), &tags);
                    pending.push(([self.map().at(h).mnext().vertex(), b], tags));
                }
                Course::Across(_)
                    if crossings == Crossings::GiveUp && crossed.len() > LONG_COURSE =>
                {
                    return Ok(None);
                }
                Course::Across(reached) => {
                    let (h, doubtful) = self.clear_the_way([a, reached], &mut crossed)?;
                    h.inspect(|&h| fixed.add(self.map().at(h), &tags));
                    self.restore(doubtful, |h| fixed.has(h))?;
                    pending.push(([reached, b], tags));
                }
                Course::Blocked(_) if crossings == Crossings::GiveUp => return Ok(None),
                Course::Blocked(h) => {
                    let edge = self.map().at(h);
                    let [c, d] = [edge.vertex(), edge.mnext().vertex()];
                    let via = self.least_bend([a, b], [c, d]);
                    if via == c || via == d {
                        pending.extend([([a, via], tags.clone()), ([via, b], tags)]);
                    } else {
                        let others = fixed.take(edge);
                        self.restore(Edges::from_slice(&[h]), |h| fixed.has(h))?;
                        pending.extend([
                            ([a, b], tags),
                            ([c, via], others.clone()),
                            ([via, d], others),
                        ]);
                    }
                }
            }
        }
        Ok(Some(fixed))
    }

    /// A course is sought round its first end, which at a hub would cost all its edges each time.
    fn hub_last(&self, [a, b]: [VertexId; 2]) -> Result<[VertexId; 2], MapError> {
        let [from, to] = [self.map().vertex_half_edge(a)?, self.map().vertex_half_edge(b)?];
        let outnumbers = || from.origin().nth(from.origin().zip(to.origin()).count()).is_some();
        Ok(if from.origin().nth(HUB).is_some() && outnumbers() { [b, a] } else { [a, b] })
    }

    /// The end of one of two crossing segments through which the other is to be bent.
    fn least_bend(&self, [a, b]: [VertexId; 2], [c, d]: [VertexId; 2]) -> VertexId {
        let point = |vertex: VertexId| self.plane.points[vertex];
        let options = [(a, [c, d]), (b, [c, d]), (c, [a, b]), (d, [a, b])]
            .map(|(via, other)| (via, other.map(point)));
        let shortening = options.into_iter().filter(|&(via, other)| is_beside(point(via), other));
        let costs = shortening.map(|(via, other)| (via, distance_to_segment(point(via), other)));
        costs
            .min_by(|x, y| x.1.total_cmp(&y.1))
            .expect("a convex quadrilateral has an angle that is not acute")
            .0
    }

    /// Follows the segment from `a` towards `b`, up to the first vertex or fixed edge.
    fn course(
        &self,
        a: VertexId,
        b: VertexId,
        fixed: &Constraints,
        crossed: &mut VecDeque<HalfEdgeId>,
    ) -> Result<Course, MapError> {
        let [from, to] = [a, b].map(|vertex| self.plane.points[vertex]);
        let side = |h: HalfEdge<'_, I>| orientation(from, to, self.plane.start(h));
        // Turn until `h` is along the segment, or the first to its left.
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
            (h, before) = (h.onext(), now);
        }
        // `edge` crosses from left to right.
        let mut edge = h.pnext();
        while !fixed.has(edge) {
            crossed.push_back(edge.id());
            let far = edge.mnext().pprev();
            edge = match side(far) {
                std::cmp::Ordering::Equal => return Ok(Course::Across(far.vertex())),
                std::cmp::Ordering::Greater => far,
                std::cmp::Ordering::Less => edge.onext(),
            };
        }
        Ok(Course::Blocked(edge.id()))
    }

    /// Flips the `crossed` edges until none crosses. Returns the one that has become the segment,
    /// and the others.
    fn clear_the_way(
        &mut self,
        ends: [VertexId; 2],
        crossed: &mut VecDeque<HalfEdgeId>,
    ) -> Result<(Option<HalfEdgeId>, Edges), MapError> {
        let [from, to] = ends.map(|vertex| self.plane.points[vertex]);
        let (mut segment, mut others) = (None, Edges::new());
        while let Some(h) = crossed.pop_front() {
            let [a, b, right, left] = self.quadrilateral(self.map().at(h));
            if !are_opposite(orientation(right, left, a), orientation(right, left, b)) {
                crossed.push_back(h);
                continue;
            }
            self.plane.map.flip_edge(h)?;
            match [right, left].map(|end| orientation(from, to, end)) {
                [x, y] if are_opposite(x, y) => crossed.push_back(h),
                [x, y] if x == y && x.is_eq() => segment = Some(h),
                _ => others.push(h),
            }
        }
        Ok((segment, others))
    }
}
