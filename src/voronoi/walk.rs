//! Following the drawing of a region from cell to cell, by exact comparisons of bisectors.
//!
//! No Voronoi vertex is constructed, so unbounded cells and collinear sites are no special case.

use std::ops::Range;

use super::{Region, Voronoi};
use crate::delaunay::Triangulation;
use crate::geometry::Point;
use crate::topology::{Attribute, HalfEdge, HalfEdgeId, Variant, VertexId};

/// A place where the drawing passes from one cell to the next.
#[derive(Clone, Copy, Debug)]
pub struct Crossing {
    /// The Delaunay half-edge from the one site to the next.
    pub edge: HalfEdgeId,
    pub segment: [Point; 2],
    pub point: Point,
}

/// An edge of the region, in the direction in which it is drawn.
#[derive(Clone, Debug)]
pub struct Stroke<'a> {
    pub edge: HalfEdge<'a>,
    pub crossings: Range<usize>,
    /// Whether it ends at a vertex that an earlier stroke has reached.
    pub closes: bool,
}

#[derive(Debug)]
pub struct Walk<'a> {
    /// The site in whose cell the first stroke starts.
    pub first_site: VertexId,
    /// Each starts where an earlier one has been, and no cycle is closed before the drawing has
    /// met a Voronoi edge, if it ever does. So no stroke cuts a window that has two panes.
    pub strokes: Vec<Stroke<'a>>,
    pub crossings: Vec<Crossing>,
}

impl<'v, I: Variant> Voronoi<'v, I> {
    /// Follows the drawing from the vertex of `root`, starting the search at the site of `any`.
    pub(super) fn walk<'a>(
        &self,
        region: &'a Region,
        root: HalfEdge<'a>,
        any: HalfEdge<'v, I>,
    ) -> Walk<'a> {
        let outline = region.mesh.subdivision();
        let first = Triangulation::descend(any, outline.start(root), |vertex| self.site(vertex));
        let mut walk =
            Walk { first_site: first.vertex(), strokes: Vec::new(), crossings: Vec::new() };
        let (mut reached, mut left) = (Attribute::new(false), Attribute::new(false));
        let mut stack = vec![(root, first)];
        reached[root.vertex()] = true;
        while let Some((corner, site)) = stack.pop() {
            left[corner.vertex()] = true;
            for edge in corner.origin().filter(|h| h.edge().is_some_and(|edge| region.drawn[edge]))
            {
                let end = edge.mnext().vertex();
                if left[end] {
                    continue;
                }
                let (segment, start, mut site) =
                    (outline.segment(edge), walk.crossings.len(), site);
                while let Some(exit) = self.exit(site, segment) {
                    walk.crossings.push(Crossing {
                        edge: exit.id(),
                        segment,
                        point: self.bisector(exit).crossing(segment),
                    });
                    site = exit.mnext();
                }
                let closes = std::mem::replace(&mut reached[end], true);
                walk.strokes.push(Stroke { edge, crossings: start..walk.crossings.len(), closes });
                if !closes {
                    stack.push((edge.mnext(), site));
                }
            }
        }
        walk.strokes
            .sort_by_key(|stroke| (stroke.closes, stroke.closes && stroke.crossings.is_empty()));
        walk
    }

    /// The Delaunay half-edge whose bisector the segment leaves by, from the cell of the site of
    /// `h`. `None` if the segment ends in that cell.
    fn exit(&self, h: HalfEdge<'v, I>, segment: [Point; 2]) -> Option<HalfEdge<'v, I>> {
        let crossed = h.origin().filter(|&x| self.bisector(x).has_beyond(segment[1]));
        crossed.min_by(|&a, &b| self.bisector(a).order_along_segment(self.bisector(b), segment))
    }
}
