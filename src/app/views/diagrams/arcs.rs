//! The edges of both diagrams on the sphere, as straight pieces in longitude and latitude.
//!
//! They are only good enough to look at, and take a fraction of the time that true [`Cells`](crate::voronoi::Cells) do.

use rayon::prelude::*;

use super::points;
use crate::app::MapLayer;
use crate::app::render::Edges;
use crate::delaunay::Spherical;
use crate::geometry::Point;
use crate::geometry::sphere::{Direction, direction, is_minor, near_meridian, place};
use crate::topology::{Attribute, HalfEdge, Raw, WindowId};

/// A piece that spans so many degrees of longitude strays by less than a hundredth of its length.
const WIDEST_PIECE: f64 = 2.0;

/// An arc through a pole spans 180 degrees however short it is. It is halved no more often than this.
const MOST_HALVINGS: u32 = 16;

/// The corners of the map of the world that has `meridian` in its middle.
pub fn world(meridian: f64) -> [Point; 4] {
    [[-180.0, -90.0], [180.0, -90.0], [180.0, 90.0], [-180.0, 90.0]]
        .map(|[x, y]| Point::new(meridian + x, y))
}

/// The middle of the map of the world: Greenwich, unless the longitudes run from 0 to 360.
pub fn meridian(layer: &MapLayer) -> f64 {
    if points(layer).any(|site| site.x > 180.0) { 180.0 } else { 0.0 }
}

struct Pieces {
    meridian: f64,
    segments: Vec<[Point; 2]>,
}

impl Pieces {
    /// The shorter arc between two places.
    fn add(&mut self, from: Point, to: Point, halvings: u32) {
        let from = near_meridian(from, self.meridian);
        let to = near_meridian(to, from.x);
        if (to.x - from.x).abs() > WIDEST_PIECE && halvings < MOST_HALVINGS {
            let middle = place(direction(from) + direction(to));
            self.add(from, middle, halvings + 1);
            self.add(middle, to, halvings + 1);
        } else if (to.x - self.meridian).abs() > 180.0 {
            let turn = 360f64.copysign(to.x - self.meridian);
            let seam = self.meridian + turn / 2.0;
            let latitude = from.lerp(&to, (seam - from.x) / (to.x - from.x)).y;
            self.segments.push([from, Point::new(seam, latitude)]);
            self.segments.push([Point::new(seam - turn, latitude), Point::new(to.x - turn, to.y)]);
        } else {
            self.segments.push([from, to]);
        }
    }

    fn add_chain(&mut self, places: &[Point]) {
        for ends in places.windows(2) {
            self.add(ends[0], ends[1], 0);
        }
    }
}

fn ends(mesh: &Spherical, h: HalfEdge<'_>) -> [Point; 2] {
    [h, h.mnext()].map(|end| mesh.point(end.vertex()).unwrap_or_default())
}

/// The sides of the triangles, but for those that close the back of a hemisphere with no sites.
pub fn of_triangles(mesh: &Spherical, meridian: f64) -> Edges {
    let mut pieces = Pieces { meridian, segments: Vec::new() };
    let is_front = |h| mesh.triangle_count() == 0 || is_minor(mesh.corners(h));
    for h in mesh.map().edges().filter(|h| h.sides().any(is_front)) {
        pieces.add_chain(&ends(mesh, h));
    }
    Edges::of_segments(pieces.segments)
}

/// The borders of the cells.
pub fn of_cells(mesh: &Spherical, meridian: f64) -> Edges {
    let mut pieces = Pieces { meridian, segments: Vec::new() };
    let centre = |number: usize| mesh.centre(WindowId::from_raw(number as u32));
    let centres = (0..mesh.map().window_bound()).into_par_iter().map(centre).collect();
    let centres: Attribute<WindowId, _> = Attribute::from_values(centres, None);
    for h in mesh.map().edges() {
        // The pole of the border, which has it on its left.
        let normal = || {
            let [site, neighbour] = ends(mesh, h).map(direction);
            (site - neighbour).normalize()
        };
        match centres[h.window()].zip(centres[h.mnext().window()]) {
            Some((from, to)) if (to - from).amax() < 45.0 => pieces.add_chain(&[from, to]),
            // It may be half a circle, and then its ends do not tell which way it goes.
            Some((from, to)) => {
                let chord = direction(to) - direction(from);
                let middle = if chord.norm() > 1.0 { place(chord.cross(&normal())) } else { from };
                pieces.add_chain(&[from, middle, to]);
            }
            // Two sites have a whole circle between them.
            None => {
                let axis = Direction::ith(normal().iamin(), 1.0);
                let first = normal().cross(&axis).normalize();
                let second = normal().cross(&first);
                pieces.add_chain(&[first, second, -first, -second, first].map(place));
            }
        }
    }
    Edges::of_segments(pieces.segments)
}
