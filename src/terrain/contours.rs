//! Lines of equal height.

use rayon::prelude::*;

use super::Terrain;
use super::chains::join;
use super::levels::{Levels, Node};
use crate::geometry::{GeometryError, Point};
use crate::topology::HalfEdge;

/// A line along which a terrain has one height.
#[derive(Clone, Debug, PartialEq)]
pub struct Contour {
    level: f64,
    points: Vec<Point>,
}

impl Contour {
    /// The height.
    pub fn level(&self) -> f64 {
        self.level
    }

    /// Its corners: two or more, and no two equal in a row. On a slope, the higher ground is on the left.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// Whether it ends with its first corner.
    pub fn is_closed(&self) -> bool {
        self.points.first() == self.points.last()
    }
}

impl Terrain {
    /// Where the triangles have these heights, from the lowest up.
    ///
    /// All ground at a level is drawn once, but for the inside of a flat part, which gets its outline, and
    /// for a lone peak or pit. A line ends only on the hull, at the end of a level ridge or valley, or
    /// where more than two meet, as at a saddle.
    pub fn contours(&self, levels: &[f64]) -> Result<Vec<Contour>, GeometryError> {
        let levels = Levels::new(self, levels)?;
        let mut segments = vec![Vec::new(); levels.0.len()];
        self.cut_triangles(&levels, &mut segments);
        self.follow_level_edges(&levels, &mut segments);

        let lines_at = |(segments, &level): (Vec<[Node; 2]>, &f64)| {
            let mut lines = Vec::new();
            for path in join(&segments) {
                let mut points: Vec<Point> =
                    path.iter().map(|&node| self.point_of(node, &levels)).collect();
                points.dedup();
                if points.len() >= 2 {
                    lines.push(Contour { level, points });
                }
            }
            lines
        };
        Ok(segments.into_par_iter().zip(&levels.0).flat_map_iter(lines_at).collect())
    }

    /// Adds a segment through each triangle that has corners both above and below a level.
    fn cut_triangles(&self, levels: &Levels, segments: &mut [Vec<[Node; 2]>]) {
        for (_, h) in self.triangulation().triangle_sides() {
            let span = self.span(h);
            for number in levels.above_and_up_to(span).filter(|&number| levels.0[number] < span[1])
            {
                let level = levels.0[number];
                let node = |side: HalfEdge<'_>| {
                    let mut ends = [side.vertex(), side.mnext().vertex()].into_iter();
                    let at_level = ends.find(|&end| self.heights[end] == level);
                    at_level.map_or(Node::Cut(side.whole(), number as u32), Node::Vertex)
                };
                let crossing = self.crossing(h, level);
                segments[number].push([node(crossing.rising), node(crossing.falling)]);
            }
        }
    }

    /// Adds each edge that lies at a level, unless all beside it does too.
    fn follow_level_edges(&self, levels: &Levels, segments: &mut [Vec<[Node; 2]>]) {
        let plane = self.triangulation().subdivision();
        for h in plane.map().edges() {
            let level = self.heights[h.vertex()];
            if level != self.heights[h.mnext().vertex()] {
                continue;
            }
            let Some(number) =
                levels.up_to(level).checked_sub(1).filter(|&it| levels.0[it] == level)
            else {
                continue;
            };
            let beside = |side: HalfEdge<'_>| {
                if plane.is_outer(side) { level } else { self.heights[side.pprev().vertex()] }
            };
            let (right, left) = (beside(h), beside(h.mnext()));
            if right != level || left != level {
                let forwards = if left >= right { h } else { h.mnext() };
                segments[number]
                    .push([forwards, forwards.mnext()].map(|end| Node::Vertex(end.vertex())));
            }
        }
    }
}
