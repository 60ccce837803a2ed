//! Bulk construction: the sweep of Bentley and Ottmann, drawing the map as it goes.
//!
//! Every edge on the sweep line dangles into the unbounded window. At an event, the edges that
//! end there are spliced into one vertex, which closes the windows between them, and new ones
//! are drawn out of it. No half-edge is ever searched for. Components stay in the unbounded
//! window until the end, when each moves to the window above the edge that was below it.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

use super::ends::{End, sorted_ends};
use super::segments::{Segment, Segments, Spot, side_by_rounding};
use super::{Arrangement, Role};
use crate::geometry::{GeometryError, Point, ring::cross};
use crate::subdivision::status::Status;
use crate::topology::{HalfEdgeId, MapError, Variant};

/// An edge on the sweep line.
#[derive(Clone, Copy, Debug)]
struct Active {
    /// Of the segments along it, the one that reaches furthest.
    segment: u32,
    /// The ends of that one. They are here to keep the search in the cache.
    ends: [Point; 2],
    /// The half that leaves the dangling end.
    back: HalfEdgeId,
}

struct Crossing<'a>(Spot, &'a Segments<'a>);

impl Ord for Crossing<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.1.compare(self.0, other.0)
    }
}

impl PartialOrd for Crossing<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Crossing<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Crossing<'_> {}

struct Sweep<'a, I: Variant> {
    out: Arrangement<I>,
    segments: &'a Segments<'a>,
    status: Status<Active>,
    crossings: BinaryHeap<Reverse<Crossing<'a>>>,
    /// For each vertex with no edge to its left: a corner of it, and the edge below it.
    starts: Vec<(HalfEdgeId, HalfEdgeId)>,
    /// The segments that go on from the present event.
    onward: Vec<u32>,
    fresh: Vec<Active>,
}

/// A crossing that is about to become a vertex.
pub struct Found<'a> {
    pub point: Point,
    pub segments: Segments<'a>,
    /// How many there are so far.
    pub vertices: usize,
}

/// The events between two reports of progress: about a hundredth of a second's worth.
const EVENTS_PER_REPORT: usize = 1 << 14;

/// Draws `list` into an arrangement that has neither a map nor segments yet. `admit` may refuse each
/// crossing, and `progress` is told what share of the segments' ends has been passed.
pub fn build<I: Variant>(
    out: Arrangement<I>,
    list: Vec<Segment>,
    admit: &mut dyn FnMut(Found<'_>) -> Result<(), GeometryError>,
    progress: &dyn Fn(f64),
) -> Result<Arrangement<I>, GeometryError> {
    let segments = Segments(&list);
    let ends = sorted_ends(&list);

    let mut sweep = Sweep {
        out,
        segments: &segments,
        status: Status::new(),
        crossings: BinaryHeap::new(),
        starts: Vec::new(),
        onward: Vec::new(),
        fresh: Vec::new(),
    };
    let (mut passed, mut events) = (0, 0);
    let mut count_event = |passed: usize| {
        if events % EVENTS_PER_REPORT == 0 {
            progress(passed as f64 / ends.len() as f64);
        }
        events += 1;
    };
    for group in ends.chunk_by(|a, b| a.point == b.point) {
        let point = Spot::from(group[0].point);
        while let Some(&Reverse(Crossing(spot, _))) = sweep.crossings.peek()
            && segments.compare(spot, point).is_lt()
        {
            let vertices = sweep.out.exact_map().vertex_count();
            admit(Found { point: spot.rounded, segments, vertices })?;
            count_event(passed);
            sweep.visit(spot, &[])?;
        }
        count_event(passed);
        sweep.visit(point, group)?;
        passed += group.len();
    }
    let Sweep { mut out, starts, .. } = sweep;
    for (corner, below) in starts {
        let window = out.exact_map().window(below)?;
        out.plane.unchecked().move_pane(corner, window)?;
    }
    *out.plane.column_mut(out.segments) = list;
    Ok(out)
}

impl<I: Variant> Sweep<'_, I> {
    fn visit(&mut self, spot: Spot, ends: &[End]) -> Result<(), MapError> {
        let segments = self.segments;
        while self.crossings.peek().is_some_and(|next| segments.compare(next.0.0, spot).is_eq()) {
            self.crossings.pop();
        }
        let side = |edge: &Active| {
            side_by_rounding(edge.ends, spot.rounded)
                .unwrap_or_else(|| segments.side(edge.segment, spot))
        };
        let gap = self.status.find(|edge| side(edge).is_gt());

        // The lowest and the highest of the edges that end here.
        let mut arrived: Option<[HalfEdgeId; 2]> = None;
        self.onward.clear();
        while let Some(Active { back, .. }) = self.status.take_after(gap, |edge| side(edge).is_eq())
        {
            let goes_on = |&segment: &u32| {
                spot.crossing.is_some() || segments[segment].ends[1] != spot.rounded
            };
            let sources = self.out.sources.get(&self.out.plane, back.as_edge());
            self.onward.extend(sources.into_iter().filter(goes_on));
            let lowest = arrived.map_or(back, |[lowest, _]| lowest);
            self.out.plane.unchecked().splice(lowest, back)?;
            arrived = Some([lowest, back]);
        }
        self.onward.extend(ends.iter().filter_map(End::starting));

        let start = match arrived {
            Some([_, highest]) => highest,
            None => self.out.plane.unchecked().add_vertex(None, spot.rounded)?,
        };
        let vertex = self.out.exact_map().vertex(start)?;
        self.out.plane.unchecked().move_vertex(vertex, spot.rounded)?;
        self.out.set_role(
            vertex,
            Role { crossing: spot.crossing, ends: ends.iter().map(|end| end.count).sum() },
        );
        let corner = self.draw_onward(start)?;

        let (below, above) = (self.status.before(gap).copied(), self.status.after(gap).copied());
        self.starts.extend(below.filter(|_| arrived.is_none()).map(|below| (corner, below.back)));
        let (lowest, highest) = (self.fresh.first().copied(), self.fresh.last().copied());
        self.look_ahead(below, lowest.or(above));
        self.look_ahead(highest, above);
        self.status.fill(gap, self.fresh.drain(..));
        Ok(())
    }

    /// Draws a dangling edge out of `corner` for each onward direction, from the lowest up.
    /// Returns that corner, or what has replaced it if it was an isolated vertex.
    fn draw_onward(&mut self, mut corner: HalfEdgeId) -> Result<HalfEdgeId, MapError> {
        let (segments, plane) = (self.segments, &mut self.out.plane);
        self.onward.sort_unstable_by(|&a, &b| segments.by_slope(a, b).then(a.cmp(&b)));
        for bundle in self.onward.chunk_by(|&a, &b| segments.by_slope(a, b).is_eq()) {
            // The dangling end gets its point when the line reaches it.
            let back = plane.unchecked().sprout(corner, Point::origin())?;
            if !plane.map().contains(corner) {
                corner = plane.map().mnext(back)?;
            }
            let reach = |segment: u32| Spot::from(segments[segment].ends[1]);
            let furthest =
                |a, b| std::cmp::max_by(a, b, |&a, &b| segments.compare(reach(a), reach(b)));
            let segment = bundle[1..].iter().copied().fold(bundle[0], furthest);
            self.out.sources.set(plane, back.as_edge(), bundle);
            self.fresh.push(Active { segment, ends: segments[segment].ends, back });
        }
        Ok(corner)
    }

    /// Notes the crossing of two new neighbours, if it is still to come.
    fn look_ahead(&mut self, lower: Option<Active>, upper: Option<Active>) {
        if let Some((lower, upper)) = lower.zip(upper)
            && lower.ends[0].y.max(lower.ends[1].y) > upper.ends[0].y.min(upper.ends[1].y)
            && cross(lower.ends, upper.ends)
            && self.segments.by_slope(lower.segment, upper.segment).is_gt()
        {
            let spot = self.segments.crossing(lower.segment, upper.segment);
            self.crossings.push(Reverse(Crossing(spot, self.segments)));
        }
    }
}
