//! For overlays: going through all windows, and deleting the edges between those that are alike.

use std::ops::Range;

use super::Arrangement;
use crate::geometry::GeometryError;
use crate::subdivision::survey::Survey;
use crate::subdivision::{PolygonId, Subdivision};
use crate::topology::{Attribute, HalfEdge, MapError, VertexId, WindowId};

/// One who is led through the windows of an arrangement, from the unbounded one.
pub(crate) trait Tourist {
    /// It steps over a segment of a polygon.
    fn cross(&mut self, passage: Passage);

    /// It is in a bounded window for the first time.
    fn arrive(&mut self, window: WindowId);
}

/// A step over one segment.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Passage {
    pub polygon: PolygonId,
    /// Segments are numbered through the shapes, their rings and their sides.
    pub segment: u32,
    /// Whether the step is to the left of the segment, as seen from its earlier end.
    pub is_upwards: bool,
}

/// The way into a window from the one below it.
#[derive(Clone, Debug, Default)]
struct Stair {
    /// Its places among all passages.
    passages: Range<u32>,
    below: Option<WindowId>,
    /// One of the windows whose stairs start in this one.
    above: Option<WindowId>,
    /// The next whose stair starts where this one does.
    beside: Option<WindowId>,
}

impl Arrangement {
    /// Visits each window of an exact map that a sweep has just made. The tour climbs a tree of stairs,
    /// and comes down each again. So the tourist needs to know only what lies round it now, however deep
    /// the polygons nest.
    pub(crate) fn tour(&self, tourist: &mut impl Tourist) {
        let (mut stairs, passages) = self.stairs();
        let Some(mut window) = self.plane.outer_window() else { return };
        let over =
            |stair: &Stair| &passages[stair.passages.start as usize..stair.passages.end as usize];
        loop {
            if let Some(above) = stairs[window].above {
                stairs[window].above = stairs[above].beside;
                for &passage in over(&stairs[above]) {
                    tourist.cross(passage);
                }
                window = above;
                tourist.arrive(window);
            } else if let Some(below) = stairs[window].below {
                for &passage in over(&stairs[window]) {
                    tourist.cross(Passage { is_upwards: false, ..passage });
                }
                window = below;
            } else {
                return;
            }
        }
    }

    /// The stair of a window is the first edge that the sweep drew below it. The window under that edge
    /// was begun earlier, so all stairs lead down to the unbounded one.
    fn stairs(&self) -> (Attribute<WindowId, Stair>, Vec<Passage>) {
        let (plane, segments) = (&self.plane, self.plane.column(self.segments));
        let (mut stairs, mut passages) = (Attribute::<WindowId, Stair>::default(), Vec::new());
        // The lesser half points backwards, so its window is above.
        for h in plane.map().edges() {
            let window = h.window();
            if plane.is_outer(h) || stairs[window].below.is_some() {
                continue;
            }
            let (below, start) = (h.mnext().window(), passages.len() as u32);
            for segment in self.sources.get(plane, h.id().as_edge()) {
                if let Some(polygon) = segments[segment as usize].polygon() {
                    passages.push(Passage { polygon, segment, is_upwards: true });
                }
            }
            let beside = stairs[below].above.replace(window);
            let passages = start..passages.len() as u32;
            stairs[window] = Stair { passages, below: Some(below), above: None, beside };
        }
        (stairs, passages)
    }

    /// Deletes every edge between two windows that `are_alike`, and rounds what is left. Returns that,
    /// and for each of its windows an exact one that it has a part of.
    pub(crate) fn dissolved(
        mut self,
        are_alike: impl Fn(WindowId, WindowId) -> bool,
    ) -> Result<(Subdivision, Attribute<WindowId, Option<WindowId>>), GeometryError> {
        let loosened = delete_between(&mut self.plane, &are_alike)?;
        for vertex in loosened {
            self.straighten(vertex)?;
        }
        let (mut plane, wholes) = self.into_rounded()?;
        // Where rounding has flattened a sliver, the windows on its two sides may be alike.
        delete_between(&mut plane, |a, b| {
            wholes[a].zip(wholes[b]).is_some_and(|(a, b)| are_alike(a, b))
        })?;
        Ok((plane, wholes))
    }

    /// Removes a crossing of which only one straight line is left.
    fn straighten(&mut self, vertex: VertexId) -> Result<(), MapError> {
        let (exact, Ok(h)) = (self.exact(), self.plane.map().vertex_half_edge(vertex)) else {
            return Ok(());
        };
        if !exact.is_given(vertex)
            && h.onext().onext() == h
            && exact.by_slope(exact.heading(h).line, exact.heading(h.onext()).line).is_eq()
        {
            self.drop_if_needless(vertex)?;
        }
        Ok(())
    }
}

/// Deletes the edges between windows that `are_alike`, and the vertices that are left without any.
/// Returns the other ends of those edges.
fn delete_between(
    plane: &mut Subdivision,
    are_alike: impl Fn(WindowId, WindowId) -> bool,
) -> Result<Vec<VertexId>, MapError> {
    let (mut doomed, mut ends) = (Vec::new(), Vec::new());
    for h in plane.map().edges() {
        if are_alike(h.window(), h.mnext().window()) {
            doomed.push(h.id());
            ends.extend([h.vertex(), h.mnext().vertex()]);
        }
    }
    for h in doomed {
        plane.unchecked().delete_edge(h)?;
    }
    let lone: Vec<_> =
        plane.map().half_edges().filter(|h| h.is_isolated()).map(HalfEdge::id).collect();
    for h in lone {
        plane.unchecked().remove_isolated(h)?;
    }
    ends.retain(|&end| plane.map().contains(end));
    Ok(ends)
}
