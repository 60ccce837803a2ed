//! One cell by itself, from the edges of its site alone.
//!
//! The cell is first written as a ring whose corners may have infinite coordinates, as if it were
//! clipped to an infinite box. Then each side of the real box cuts it (Sutherland and Hodgman, 1974).
//! A side of the ring remembers its bisector, so each crossing is found from the sites themselves.

use smallvec::SmallVec;

use super::Voronoi;
use crate::geometry::power::{Bisector, centre};
use crate::geometry::{Bounds, GeometryError, Point, Polygon, Vector, ring};
use crate::topology::{HalfEdge, Variant, VertexId};

/// A corner of the ring, and the side that leaves it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Corner {
    point: Point,
    /// `None` along a box.
    side: Option<Bisector>,
}

/// Nine cells in ten have no more than eight corners.
type Ring = SmallVec<[Corner; 10]>;

/// The eight kinds of direction, counter-clockwise from the right. Odd ones lead to the corners of
/// the infinite box.
const OCTANTS: [[i8; 2]; 8] =
    [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1]];

fn octant(direction: Vector) -> usize {
    let signs = [direction.x, direction.y].map(|c| i8::from(c > 0.0) - i8::from(c < 0.0));
    OCTANTS.iter().position(|&octant| octant == signs).unwrap_or_default()
}

/// Where a line through `through` ends up in the direction of an octant.
fn at_infinity(octant: usize, through: Point) -> Point {
    let along = |k: usize| match OCTANTS[octant][k] {
        0 => through[k],
        sign => f64::from(sign) * f64::INFINITY,
    };
    Point::new(along(0), along(1))
}

impl<I: Variant> Voronoi<'_, I> {
    /// The cell of one site within a box, at the cost of that cell. `None` if it has no area there.
    ///
    /// Its corners are those that [`Voronoi::clip`] gives, bit for bit, but for a cell that
    /// rounding has folded. That is mended by itself here, so it may then differ from what its
    /// neighbours see by a few steps of `f64`.
    ///
    /// ```
    /// use panework::{delaunay::Delaunay, geometry::Bounds, voronoi::Voronoi};
    ///
    /// let frame = Bounds::new([0.0, 0.0], [8.0, 2.0])?;
    /// let mut delaunay = Delaunay::new([[1.0, 1.0], [5.0, 1.0], [7.0, 1.0]])?;
    /// delaunay.insert([3.0, 1.0])?;
    /// let voronoi = Voronoi::new(&delaunay);
    /// assert_eq!(voronoi.changed_sites().len(), 3);
    /// for site in voronoi.changed_sites() {
    ///     assert_eq!(voronoi.cell(site, frame)?.unwrap().area(), 4.0);
    /// }
    /// # Ok::<(), panework::geometry::GeometryError>(())
    /// ```
    pub fn cell(&self, site: VertexId, bounds: Bounds) -> Result<Option<Polygon>, GeometryError> {
        let spoke = self.mesh.map().vertex_half_edge(site)?;
        let mut corners: Vec<Point> =
            self.clipped(spoke, bounds).iter().map(|it| it.point).collect();
        corners.dedup();
        if corners.len() > 1 && corners.first() == corners.last() {
            corners.pop();
        }
        if !ring::is_simple_ccw(&corners) {
            corners = ring::convex_hull(corners);
        }
        // Which edge of the site comes first depends on the history of the map.
        let first = (0..corners.len()).min_by(|&i, &j| ring::compare(corners[i], corners[j]));
        corners.rotate_left(first.unwrap_or(0));
        Ok((corners.len() >= 3).then(|| Polygon::new(corners, Vec::new())))
    }

    /// The cell of the start of `spoke` within a box. It is empty only if they do not even touch.
    pub(super) fn clipped(&self, spoke: HalfEdge<'_, I>, bounds: Bounds) -> Ring {
        if spoke.is_isolated() {
            return bounds
                .corners()
                .into_iter()
                .map(|point| Corner { point, side: None })
                .collect();
        }
        let (mut ring, [min, right, max, top]) = (self.unclipped(spoke), bounds.corners());
        for side in [[top, min], [right, max], [min, right], [max, top]] {
            ring = cut(ring, side);
        }
        ring
    }

    /// The bisector of a spoke runs from the centre of the triangle on its right to that on its left.
    fn unclipped(&self, spoke: HalfEdge<'_, I>) -> Ring {
        let plane = self.mesh.subdivision();
        let heading = |h: HalfEdge<'_, I>| {
            let [site, neighbour] = plane.segment(h);
            octant(Vector::new(site.y - neighbour.y, neighbour.x - site.x))
        };
        let far_end = |h: HalfEdge<'_, I>, octant| {
            at_infinity(octant, self.bisector(h).crossing(plane.segment(h)))
        };
        let mut ring = Ring::new();
        for h in spoke.origin() {
            let side = Some(self.bisector(h));
            if !plane.is_outer(h) {
                ring.push(Corner { point: centre(self.sites(super::corners(h))), side });
                continue;
            }
            // The last bisector leaves for infinity, and this one comes back from there.
            let (mut octant, back) = (heading(h.oprev()), (heading(h) + 4) % 8);
            ring.push(Corner { point: far_end(h.oprev(), octant), side: None });
            while octant != back {
                octant = (octant + 1) % 8;
                if octant % 2 == 1 {
                    ring.push(Corner { point: at_infinity(octant, Point::origin()), side: None });
                }
            }
            ring.push(Corner { point: far_end(h, back), side });
        }
        ring
    }
}

/// The part of a ring on the left of a level or upright line, or on it.
///
/// Rounding keeps order. So where two rounded corners are strictly on either side, the exact ones
/// are too, and their bisector does cross the line.
fn cut(ring: Ring, line: [Point; 2]) -> Ring {
    let axis = usize::from(line[0].y == line[1].y);
    let keeps_greater = if axis == 0 { line[1].y < line[0].y } else { line[0].x < line[1].x };
    let depth =
        |p: Point| if keeps_greater { p[axis] - line[0][axis] } else { line[0][axis] - p[axis] };
    if ring.iter().all(|corner| depth(corner.point) >= 0.0) {
        return ring;
    }
    let mut kept = Ring::new();
    for (i, &corner) in ring.iter().enumerate() {
        let (here, there) = (depth(corner.point), depth(ring[(i + 1) % ring.len()].point));
        let crossing = || match corner.side {
            Some(bisector) => bisector.crossing(line),
            None => {
                let mut point = corner.point;
                point[axis] = line[0][axis];
                point
            }
        };
        if here >= 0.0 {
            let leaves_at_once = here == 0.0 && there < 0.0;
            kept.push(Corner { side: corner.side.filter(|_| !leaves_at_once), ..corner });
        }
        if here > 0.0 && there < 0.0 {
            kept.push(Corner { point: crossing(), side: None });
        } else if here < 0.0 && there > 0.0 {
            kept.push(Corner { point: crossing(), side: corner.side });
        }
    }
    kept
}
