//! The areas between contours.
//!
//! A vertex at a level counts as above it, so each band's border is a set of rings that never meet, though
//! some of their corners may fall on one point. The overlay then makes valid polygons of them.

use rayon::prelude::*;

use super::Terrain;
use super::chains::join;
use super::levels::{Levels, Node};
use crate::geometry::{GeometryError, Point, Polygon, Shape};
use crate::overlay::{Overlay, Regions};
use crate::topology::HalfEdge;

/// The heights from one level up to, but without, the next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Band {
    lower: f64,
    upper: f64,
}

impl Band {
    /// The level below it, or the least height of the terrain if that is higher.
    pub fn lower(self) -> f64 {
        self.lower
    }

    /// The level above it, or the greatest height of the terrain if that is lower.
    pub fn upper(self) -> f64 {
        self.upper
    }
}

impl Terrain {
    /// The parts of the hull between these heights, below the least and above the greatest, from the lowest
    /// up. They are the windows of one subdivision, in which a hill nests in the band round it.
    pub fn bands(&self, levels: &[f64]) -> Result<Regions<Band>, GeometryError> {
        let levels = Levels::new(self, levels)?;
        let shape_of = |border: Vec<[Node; 2]>| {
            let ring =
                |path: &Vec<Node>| path.iter().map(|&node| self.point_of(node, &levels)).collect();
            let mut rings: Vec<Vec<Point>> = join(&border).iter().map(ring).collect();
            // Filled even-odd, it does not matter which ring is taken for the outline.
            rings.pop().map_or_else(Shape::default, |any| Polygon::new(any, rings).into())
        };
        let shapes: Vec<Shape> = self.borders(&levels).into_par_iter().map(shape_of).collect();
        let [least, greatest] = self.range().unwrap_or_default();
        let band = |number: usize| Band {
            lower: number.checked_sub(1).map_or(least, |below| levels.0[below].max(least)),
            upper: levels.0.get(number).map_or(greatest, |above| above.min(greatest)),
        };
        Ok(Overlay::new().partition(&shapes)?.with_keys(band))
    }

    /// The segments round each band.
    fn borders(&self, levels: &Levels) -> Vec<Vec<[Node; 2]>> {
        let mesh = self.triangulation();
        let cut = |side: HalfEdge<'_>, number: usize| Node::Cut(side.whole(), number as u32);
        let mut borders = vec![Vec::new(); levels.0.len() + 1];
        for (_, h) in mesh.triangle_sides() {
            for number in levels.above_and_up_to(self.span(h)) {
                let crossing = self.crossing(h, levels.0[number]);
                let segment = [cut(crossing.rising, number), cut(crossing.falling, number)];
                borders[number].push(segment);
                borders[number + 1].push(segment);
            }
        }

        let outside = mesh.subdivision().outer_window().filter(|_| mesh.triangle_count() > 0);
        for h in outside.into_iter().flat_map(|outer| mesh.subdivision().boundary(outer)) {
            let mut ends = [h.vertex(), h.mnext().vertex()];
            ends.sort_by(|&a, &b| self.heights[a].total_cmp(&self.heights[b]));
            let passed = levels.above_and_up_to(ends.map(|end| self.heights[end]));
            let mut from = Node::Vertex(ends[0]);
            for number in passed.clone() {
                borders[number].push([from, cut(h, number)]);
                from = cut(h, number);
            }
            borders[passed.end].push([from, Node::Vertex(ends[1])]);
        }
        borders
    }
}
