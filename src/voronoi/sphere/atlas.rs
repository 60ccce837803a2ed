//! A map on the sphere, laid out in the rectangle of longitudes and latitudes.

use rayon::prelude::*;
use smallvec::{SmallVec, smallvec};

use super::arcs::{self, Chain, STEP, tidy};
use super::order;
use crate::geometry::sphere::{self, Direction};
use crate::geometry::{Bounds, GeometryError, Point};
use crate::topology::{Attribute, HalfEdgeId, Labelled, VertexId};
use crate::voronoi::repair::Tiling;
use crate::voronoi::sketch::{Blur, Sketch, Wall};

/// At most half a great circle.
#[derive(Clone, Copy, Debug)]
pub struct Arc {
    /// The half-edge of the triangulation that it comes from.
    pub edge: HalfEdgeId,
    pub ends: [u32; 2],
    /// Of the cells on its left and its right.
    pub names: [u32; 2],
}

/// An arc, or what of it is on one side of the antimeridian, turned to run east.
#[derive(Clone, Debug)]
pub struct Stretch {
    pub arc: u32,
    pub chain: Chain,
    /// Its junctions; `None` on the antimeridian.
    ends: [Option<u32>; 2],
    /// Of the cells to its north and its south.
    pub names: [u32; 2],
}

pub struct Atlas<F> {
    /// Unit vectors, with longitudes counted from `meridian`. None is on the plane of that.
    pub junctions: Vec<Direction>,
    pub arcs: Vec<Arc>,
    /// Gives the normal on the left of an arc, which most short ones do not need.
    pub normal: F,
    /// The true longitude and latitude of a point in each convex cell. The names of other cells are past its end.
    pub eyes: Attribute<VertexId, Point>,
    /// The longitude of the middle of the rectangle.
    pub meridian: f64,
}

pub fn world(meridian: f64) -> Result<Bounds, GeometryError> {
    let [west, east] = super::seam(meridian);
    Bounds::new([west, -90.0], [east, 90.0])
}

impl<F: Fn(&Arc) -> Direction + Sync> Atlas<F> {
    /// `background` is as for [`Sketch::finish`].
    pub fn draw(mut self, background: u32) -> Result<Tiling<Labelled>, GeometryError> {
        let places: Vec<Point> =
            self.junctions.par_iter().map(|&way| sphere::place(way).map(tidy)).collect();
        let numbers = (0..self.arcs.len() as u32).into_par_iter();
        let mut stretches: Vec<Stretch> =
            numbers.flat_map_iter(|arc| self.stretches(arc, &places)).collect();
        for eye in self.eyes.values_mut() {
            *eye = sphere::normalized(Point::new(eye.x - self.meridian, eye.y)).map(tidy);
        }
        let normal = |arc: u32| (self.normal)(&self.arcs[arc as usize]);
        order::uncross(&mut stretches, self.eyes.values(), normal);

        let meridian = self.meridian;
        let shifted = |point: Point| match meridian {
            0.0 => point,
            _ => Point::new(tidy(point.x + meridian), point.y),
        };
        for eye in self.eyes.values_mut() {
            *eye = shifted(*eye);
        }
        let mut sketch = Sketch::new(world(meridian)?, places.into_iter().map(shifted).collect());
        for Stretch { chain, ends, names, .. } in stretches {
            let mut end = |is_upper: bool, point: Point| {
                let junction = ends[usize::from(is_upper)];
                junction.unwrap_or_else(|| sketch.gate(Wall { axis: 0, is_upper }, point.y))
            };
            let (mut last, east) = (end(false, chain[0]), end(true, chain[chain.len() - 1]));
            for &point in &chain[1..chain.len() - 1] {
                let next = sketch.vertex(shifted(point));
                sketch.border([last, next], names);
                last = next;
            }
            sketch.border([last, east], names);
        }
        sketch.finish(background, &self.eyes, Blur::Within(STEP))
    }

    fn stretches(&self, number: u32, places: &[Point]) -> SmallVec<[Stretch; 2]> {
        let mut arc = self.arcs[number as usize];
        let ways = arc.ends.map(|end| self.junctions[end as usize]);
        let known_normal = std::cell::LazyCell::new(|| (self.normal)(&self.arcs[number as usize]));
        // An arc from one side of the plane of the meridian to the other crosses that in front or behind.
        let is_cut =
            (ways[0].y > 0.0) != (ways[1].y > 0.0) && (known_normal.z > 0.0) == (ways[0].y > 0.0);
        let [from, to] = arc.ends.map(|end| places[end as usize].x);
        if if is_cut { known_normal.z <= 0.0 } else { to < from } {
            arc.ends.reverse();
            arc.names.reverse();
        }

        let tolerance = arcs::tolerance(ways);
        let stretch = |west: Point, east: Point, ends| {
            let mut chain = smallvec![west];
            if arcs::is_near(west, east, tolerance) {
                chain.push(east);
            } else {
                arcs::extend(&mut chain, east, *known_normal, tolerance);
            }
            Stretch { arc: number, chain, ends, names: arc.names }
        };
        let ([west, east], ends) = (arc.ends.map(|end| places[end as usize]), arc.ends.map(Some));
        if !is_cut {
            return smallvec![stretch(west, east, ends)];
        }
        let exit = arcs::at_longitude(*known_normal, 180.0);
        let entry = Point::new(-180.0, exit.y);
        smallvec![stretch(west, exit, [ends[0], None]), stretch(entry, east, [None, ends[1]])]
    }
}
