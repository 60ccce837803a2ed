//! From the panes of a window to the rings of a polygon.

use std::collections::{HashMap, HashSet};

use smallvec::SmallVec;

use super::Subdivision;
use crate::geometry::{Point, Polygon, ring};
use crate::topology::{HalfEdge, Variant, VertexId, WindowId};

/// Up to this length, comparing all corners of a pane is quicker than hashing them.
const SHORT_PANE: usize = 32;

type Corners = SmallVec<[VertexId; SHORT_PANE]>;

impl<I: Variant> Subdivision<I> {
    /// The shape of a bounded window. `None` for the unbounded one, or a dead id.
    ///
    /// Isolated vertices, and edges with the window on both sides, are left out. No ring passes a
    /// vertex twice: a pane that does is parted there, so a hole may touch the outline.
    pub fn polygon(&self, window: WindowId) -> Option<Polygon> {
        if Some(window) == self.outer_window() { None } else { polygon_of(self.rings(window)) }
    }

    /// The loops of three vertices or more in the panes of `window`.
    pub(crate) fn rings(&self, window: WindowId) -> Vec<Vec<Point>> {
        let mut rings = Vec::new();
        for pane in self.map().panes(window).into_iter().flatten() {
            let corners: Corners = pane.pane_reversed().map(HalfEdge::vertex).collect();
            self.add_loops(&corners, &mut rings);
        }
        rings
    }

    /// The polygons that some bounded windows would be without the edges between them. The windows
    /// are in ascending order.
    pub(crate) fn polygons_of(&self, windows: &[WindowId]) -> Vec<Polygon> {
        let place_across = |h: HalfEdge<'_, I>| windows.binary_search(&h.mnext().window()).ok();
        let (mut is_reached, mut traced) = (vec![false; windows.len()], HashSet::new());
        let mut polygons = Vec::new();
        for first in 0..windows.len() {
            if std::mem::replace(&mut is_reached[first], true) {
                continue;
            }
            let (mut stack, mut rings) = (vec![first], Vec::new());
            while let Some(place) = stack.pop() {
                for mut h in self.boundary(windows[place]) {
                    if let Some(neighbour) = place_across(h) {
                        if !std::mem::replace(&mut is_reached[neighbour], true) {
                            stack.push(neighbour);
                        }
                        continue;
                    }
                    let mut corners = Corners::new();
                    while traced.insert(h.id()) {
                        corners.push(h.vertex());
                        h = h.pprev();
                        // Where the pane comes by an inner edge, the walk goes on beyond that.
                        while place_across(h).is_some() {
                            h = h.mnext().pprev();
                        }
                    }
                    self.add_loops(&corners, &mut rings);
                }
            }
            polygons.extend(polygon_of(rings));
        }
        polygons
    }

    /// Parts a closed walk where it passes a vertex twice, and adds the loops of three or more.
    fn add_loops(&self, corners: &[VertexId], rings: &mut Vec<Vec<Point>>) {
        let mut close = |corners: &[VertexId]| {
            if corners.len() >= 3 {
                rings.push(corners.iter().map(|&vertex| self.points()[vertex]).collect());
            }
        };
        if corners.len() <= SHORT_PANE
            && (1..corners.len()).all(|i| !corners[..i].contains(&corners[i]))
        {
            return close(corners);
        }
        let (mut open, mut places) = (Vec::new(), HashMap::new());
        for &vertex in corners {
            match places.get(&vertex).filter(|&&place| open.get(place) == Some(&vertex)) {
                Some(&place) => {
                    close(&open[place..]);
                    open.truncate(place + 1);
                }
                None => {
                    places.insert(vertex, open.len());
                    open.push(vertex);
                }
            }
        }
        close(&open);
    }
}

/// Of the rings round one connected area, only the outline runs counter-clockwise.
fn polygon_of(mut rings: Vec<Vec<Point>>) -> Option<Polygon> {
    if rings.len() > 1 {
        let areas = rings.iter().map(|points| ring::area(points)).enumerate();
        let (outline, _) = areas.max_by(|a, b| a.1.total_cmp(&b.1))?;
        rings.swap(0, outline);
    }
    let mut rings = rings.into_iter();
    Some(Polygon::new(rings.next()?, rings.collect()))
}
