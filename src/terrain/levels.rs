//! The heights at which a terrain is cut, and where it is.

use std::ops::Range;

use super::Terrain;
use super::grid::check_spacing;
use crate::geometry::{GeometryError, Point, into_range};
use crate::topology::{EdgeId, HalfEdge, VertexId};

/// A step that gives more levels than this is taken for a mistake.
const MOST_LEVELS: f64 = 1e5;

/// So are levels that cut triangles more often than this, which would take several GB.
const MOST_CUTS: usize = 50_000_000;

/// `count` times `step` as a person would write it: three times 0.1 is 0.3.
pub fn multiple(count: f64, step: f64) -> f64 {
    let product = count * step + 0.0;
    // Every decimal of 15 digits survives the way through `f64`.
    format!("{product:.14e}").parse().unwrap_or(product)
}

/// Heights in ascending order, each once.
pub struct Levels(pub Vec<f64>);

impl Levels {
    /// Fails if one is not a number, or if they cut `terrain` too often.
    pub fn new(terrain: &Terrain, given: &[f64]) -> Result<Self, GeometryError> {
        if let Some(index) = given.iter().position(|level| !level.is_finite()) {
            return Err(GeometryError::BadHeight { value: given[index], index });
        }
        let mut list: Vec<f64> = given.iter().map(|level| level + 0.0).collect();
        list.sort_by(f64::total_cmp);
        list.dedup();
        let levels = Self(list);
        let triangles = terrain.triangulation().triangle_sides();
        let cuts: usize =
            triangles.map(|(_, h)| levels.above_and_up_to(terrain.span(h)).len()).sum();
        if cuts > MOST_CUTS { Err(GeometryError::TooLarge) } else { Ok(levels) }
    }

    /// How many are at `height` or below it. That is also the number of the band that it is in.
    #[inline]
    pub fn up_to(&self, height: f64) -> usize {
        self.0.partition_point(|&level| level <= height)
    }

    /// The numbers of those above `low`, and not above `high`.
    #[inline]
    pub fn above_and_up_to(&self, [low, high]: [f64; 2]) -> Range<usize> {
        self.up_to(low)..self.up_to(high)
    }
}

/// Where a contour or the border of a band has a corner.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Node {
    Vertex(VertexId),
    /// Where the level with this number meets an edge.
    Cut(EdgeId, u32),
}

/// The two sides of a triangle that a level cuts, where a corner at the level counts as above it. A path
/// from the first to the second has the higher ground on its left.
pub struct Crossing<'a> {
    pub rising: HalfEdge<'a>,
    pub falling: HalfEdge<'a>,
}

impl Terrain {
    /// The multiples of `step` from the least height to the greatest.
    pub fn levels_every(&self, step: f64) -> Result<Vec<f64>, GeometryError> {
        check_spacing(step)?;
        let Some([least, greatest]) = self.range() else { return Ok(Vec::new()) };
        let (first, last) = ((least / step).floor(), (greatest / step).ceil());
        if !(0.0..=MOST_LEVELS).contains(&(last - first)) {
            return Err(GeometryError::TooLarge);
        }
        let mut levels: Vec<f64> =
            (0..=(last - first) as u32).map(|k| multiple(first + f64::from(k), step)).collect();
        levels.retain(|level| (least..=greatest).contains(level));
        levels.dedup();
        Ok(levels)
    }

    /// The least and the greatest height of the triangle on the right of `h`.
    #[inline]
    pub(super) fn span(&self, h: HalfEdge<'_>) -> [f64; 2] {
        let [a, b, c] = [h, h.pprev(), h.pprev().pprev()].map(|side| self.heights[side.vertex()]);
        [a.min(b).min(c), a.max(b).max(c)]
    }

    /// For a level above the lowest corner of the triangle on the right of `h`, and not above the highest.
    #[inline]
    pub(super) fn crossing<'a>(&self, h: HalfEdge<'a>, level: f64) -> Crossing<'a> {
        let mut crossing = Crossing { rising: h, falling: h };
        for after in [h, h.pprev(), h.pprev().pprev()] {
            let side = after.pprev();
            match [side, after].map(|corner| self.heights[corner.vertex()] >= level) {
                [false, true] => crossing.rising = side,
                [true, false] => crossing.falling = side,
                _ => {}
            }
        }
        crossing
    }

    pub(super) fn point_of(&self, node: Node, levels: &Levels) -> Point {
        let plane = self.triangulation().subdivision();
        let (edge, level) = match node {
            Node::Vertex(vertex) => return plane.points()[vertex],
            Node::Cut(edge, number) => (plane.map().at(edge.half()), levels.0[number as usize]),
        };
        // It is measured from the end that is nearer in height, so that an end at the level is exact.
        let gap = |h: HalfEdge<'_>| (level - self.heights[h.vertex()]).abs();
        let from = if gap(edge) <= gap(edge.mnext()) { edge } else { edge.mnext() };
        let [start, end] = plane.segment(from);
        into_range(start + (end - start) * (gap(from) / (gap(edge) + gap(edge.mnext()))))
    }
}
