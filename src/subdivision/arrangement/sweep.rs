//! Bulk construction: the sweep of Bentley and Ottmann, drawing the map as it goes.
//!
//! Every edge on the sweep line dangles into the unbounded window. At an event, the edges that
//! end there are spliced into one vertex, which closes the windows between them, and new ones
//! are drawn out of it. No half-edge is ever searched for. Components stay in the unbounded
//! window until the end, when each moves to the window above the edge that was below it.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

use rayon::prelude::*;

use super::crowding::Crowding;
use super::segments::{Segment, Segments, Spot};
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

/// Draws `list` into an arrangement that has neither a map nor segments yet.
pub fn build<I: Variant>(
    out: Arrangement<I>,
    list: Vec<Segment>,
    mut crowding: Crowding,
) -> Result<Arrangement<I>, GeometryError> {
    let segments = Segments(&list);
    // Each end with its segment, if that starts there. Adding zero makes the order of -0 that of 0.
    let ends = (0..).zip(&list).flat_map(|(number, segment)| {
        let [a, b] = segment.ends.map(|end| end.map(|c| c + 0.0));
        [(a, (a != b).then_some(number)), (b, None)]
    });
    let mut ends: Vec<(Point, Option<u32>)> = ends.collect();
    ends.par_sort_unstable_by(|a, b| {
        a.0.x.total_cmp(&b.0.x).then_with(|| a.0.y.total_cmp(&b.0.y).then(a.1.cmp(&b.1)))
    });

    let mut sweep = Sweep {
        out,
        segments: &segments,
        status: Status::new(),
        crossings: BinaryHeap::new(),
        starts: Vec::new(),
        onward: Vec::new(),
        fresh: Vec::new(),
    };
    for group in ends.chunk_by(|a, b| a.0 == b.0) {
        let point = Spot::from(group[0].0);
        while let Some(&Reverse(Crossing(spot, _))) = sweep.crossings.peek()
            && segments.compare(spot, point).is_lt()
        {
            crowding.count(segments, sweep.out.map().vertex_count())?;
            sweep.visit(spot, &[])?;
        }
        sweep.visit(point, group)?;
    }
    let Sweep { mut out, starts, .. } = sweep;
    for (corner, below) in starts {
        let window = out.map().window(below)?;
        out.plane.unchecked().move_pane(corner, window)?;
    }
    *out.plane.column_mut(out.segments) = list;
    Ok(out)
}

impl<I: Variant> Sweep<'_, I> {
    fn visit(&mut self, spot: Spot, ends: &[(Point, Option<u32>)]) -> Result<(), MapError> {
        let segments = self.segments;
        while self.crossings.peek().is_some_and(|next| segments.compare(next.0.0, spot).is_eq()) {
            self.crossings.pop();
        }
        let side = |edge: &Active| match edge.ends.map(|end| end.y) {
            [a, b] if spot.rounded.y > a.max(b) => Ordering::Greater,
            [a, b] if spot.rounded.y < a.min(b) => Ordering::Less,
            _ => segments.side(edge.segment, spot),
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
        self.onward.extend(ends.iter().filter_map(|end| end.1));

        let start = match arrived {
            Some([_, highest]) => highest,
            None => self.out.plane.unchecked().add_vertex(None, spot.rounded)?,
        };
        let vertex = self.out.map().vertex(start)?;
        self.out.plane.unchecked().move_vertex(vertex, spot.rounded)?;
        self.out.set_role(vertex, Role { crossing: spot.crossing, ends: ends.len() as u32 });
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
            && cross(lower.ends, upper.ends)
            && self.segments.by_slope(lower.segment, upper.segment).is_gt()
        {
            let spot = self.segments.crossing(lower.segment, upper.segment);
            self.crossings.push(Reverse(Crossing(spot, self.segments)));
        }
    }
}
