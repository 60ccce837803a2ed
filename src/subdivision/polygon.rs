//! From the panes of a window to the rings of a polygon.

use std::collections::HashMap;

use smallvec::SmallVec;

use super::Subdivision;
use crate::geometry::{Point, Polygon, ring};
use crate::topology::{HalfEdge, Variant, VertexId, WindowId};

/// Up to this length, comparing all corners of a pane is quicker than hashing them.
const SHORT_PANE: usize = 32;

impl<I: Variant> Subdivision<I> {
    /// The shape of a bounded window. `None` for the unbounded one, or a dead id.
    ///
    /// Isolated vertices, and edges with the window on both sides, are left out. No ring passes a
    /// vertex twice: a pane that does is parted there, so a hole may touch the outline.
    pub fn polygon(&self, window: WindowId) -> Option<Polygon> {
        let mut rings =
            if Some(window) == self.outer_window() { Vec::new() } else { self.rings(window) };
        if rings.len() > 1 {
            let areas = rings.iter().map(|points| ring::area(points)).enumerate();
            let (outline, _) = areas.max_by(|a, b| a.1.total_cmp(&b.1))?;
            rings.swap(0, outline);
        }
        let mut rings = rings.into_iter();
        Some(Polygon::new(rings.next()?, rings.collect()))
    }

    /// The loops of three vertices or more in the panes of `window`.
    pub(crate) fn rings(&self, window: WindowId) -> Vec<Vec<Point>> {
        let mut rings = Vec::new();
        let mut close = |corners: &[VertexId]| {
            rings.extend(
                (corners.len() >= 3).then(|| corners.iter().map(|&v| self.points()[v]).collect()),
            );
        };
        for pane in self.map().panes(window).into_iter().flatten() {
            let corners: SmallVec<[VertexId; SHORT_PANE]> =
                pane.pane_reversed().map(HalfEdge::vertex).collect();
            if corners.len() <= SHORT_PANE
                && (1..corners.len()).all(|i| !corners[..i].contains(&corners[i]))
            {
                close(&corners);
                continue;
            }
            let (mut open, mut places) = (Vec::new(), HashMap::new());
            for vertex in corners {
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
        rings
    }
}
