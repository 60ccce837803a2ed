//! What the plane of some cells is a picture of, and how they are measured there.

use super::sphere::measure::{self, Side};
use super::{Cell, Cells};
use crate::geometry::lattice::{Image, Lattice, Tile};
use crate::geometry::sphere::{near_meridian, place};
use crate::geometry::{Point, Vector, centroid};
use crate::topology::{Attribute, HalfEdge, Variant, WindowId};

#[derive(Clone, Debug)]
pub enum Space {
    Plane,
    /// With the longitude of the middle of the picture.
    Sphere {
        meridian: f64,
    },
    /// With the tile of the copy of its site that each window is nearest to.
    Periodic {
        lattice: Lattice,
        tiles: Attribute<WindowId, Tile>,
    },
}

impl Space {
    pub fn tile(&self, window: WindowId) -> Tile {
        match self {
            Self::Periodic { tiles, .. } => tiles[window],
            _ => [0, 0],
        }
    }

    /// The two coordinates on `axis` that are one line, if any are.
    pub fn seam(&self, axis: usize) -> Option<[f64; 2]> {
        match self {
            Self::Sphere { meridian } if axis == 0 => Some(super::sphere::seam(*meridian)),
            Self::Periodic { lattice, .. } if lattice.wraps(axis) => {
                Some([lattice.bounds.min()[axis], lattice.bounds.max()[axis]])
            }
            _ => None,
        }
    }
}

impl<I: Variant> Cells<I> {
    /// The area of all cells together. On the sphere it is in km².
    pub fn area(&self) -> f64 {
        let plane = self.subdivision();
        let outside = plane.map().windows().filter(|&window| self.site_of(window).is_none());
        if self.is_on_sphere() {
            let sides = outside.flat_map(|window| plane.boundary(window));
            return measure::area(sides.map(|h| self.side(h.mnext()))).abs();
        }
        let panes = outside.flat_map(|window| plane.map().panes(window)).flatten();
        panes.map(|h| plane.pane_area(h)).sum::<f64>().abs()
    }

    pub(crate) fn is_on_sphere(&self) -> bool {
        matches!(self.space, Space::Sphere { .. })
    }

    pub(crate) fn is_periodic(&self) -> bool {
        matches!(self.space, Space::Periodic { .. })
    }

    /// The place in the picture of a point that may have been given outside it.
    #[cfg(feature = "formats")]
    pub(crate) fn pictured(&self, point: Point) -> Point {
        match &self.space {
            Space::Plane => point,
            Space::Sphere { meridian } => near_meridian(point, *meridian),
            Space::Periodic { lattice, .. } => lattice.wrapped(point),
        }
    }

    /// That of a line of a border. On the sphere it is in km.
    #[cfg(feature = "formats")]
    pub(crate) fn length_of(&self, line: &[Point]) -> f64 {
        let length = |ends: &[Point]| match self.space {
            Space::Sphere { .. } => measure::distance(ends[0], ends[1]),
            _ => (ends[1] - ends[0]).norm(),
        };
        line.windows(2).map(length).sum()
    }

    fn side(&self, h: HalfEdge<'_, I>) -> Side {
        let is_arc = self.site_of(h.mnext().window()).is_some();
        Side { ends: self.subdivision().segment(h), is_arc }
    }

    fn sides(&self, window: WindowId) -> impl Iterator<Item = Side> {
        self.subdivision().boundary(window).map(|h| self.side(h))
    }
}

impl<I: Variant> Cell<'_, I> {
    /// The area. On the sphere it is the true one, in km² for a radius of
    /// [`EARTH_RADIUS`](crate::geometry::EARTH_RADIUS).
    pub fn area(self) -> f64 {
        let cells = self.cells;
        let area = |window| match cells.space {
            Space::Sphere { .. } => Ok(measure::area(cells.sides(window)).max(0.0)),
            _ => cells.subdivision().area(window),
        };
        self.windows().flat_map(area).fold(0.0, |a, b| a + b)
    }

    /// The centre of mass, unless the cell is empty.
    ///
    /// In the plane it is correctly rounded; if the cell is so thin that rounding would take the centre out
    /// of it, this is the nearest point that stays in. On the sphere it is the place above the centre of mass,
    /// of which the whole sphere has none. On the torus it is that of the cell in one piece, wrapped into the box.
    pub fn centroid(self) -> Option<Point> {
        match &self.cells.space {
            Space::Plane => centroid(&self.polygons().collect::<Vec<_>>()),
            Space::Sphere { meridian } => {
                let sides = || self.windows().flat_map(|window| self.cells.sides(window));
                let is_whole = sides().all(|side| {
                    side.ends[0].y.abs() == 90.0 && (side.ends[0].x - meridian).abs() == 180.0
                });
                let moments =
                    self.windows().map(|window| measure::moment(self.cells.sides(window)));
                (!is_whole).then(|| near_meridian(place(moments.sum()), *meridian))
            }
            Space::Periodic { lattice, tiles } => {
                let plane = self.cells.subdivision();
                let (mut first, mut moment, mut mass) = (None, Vector::zeros(), 0.0);
                for (window, part) in self.windows().filter_map(|it| Some((it, plane.polygon(it)?)))
                {
                    let area = part.area();
                    let image = Image { point: centroid(&[part])?, tile: [0, 0] };
                    let centre = lattice.point(image.seen_from(tiles[window]));
                    moment += (centre - *first.get_or_insert(centre)) * area;
                    mass += area;
                }
                first.filter(|_| mass > 0.0).map(|first| lattice.wrapped(first + moment / mass))
            }
        }
    }
}
