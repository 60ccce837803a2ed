//! Alpha shapes: the outline of a set of points, as a disc of some radius would trace it.

use std::cmp::Ordering;

use super::Delaunay;
use crate::geometry::number::{Exact, Number, Pair, staged};
use crate::geometry::{GeometryError, MAX_COORDINATE, MIN_COORDINATE, Point, Polygon, ring};
use crate::topology::{Variant, WindowId};

/// The Delaunay triangles whose circles are no larger than some radius, and their union.
///
/// ```
/// use panework::delaunay::Delaunay;
///
/// let grid = (0..16).map(|i| [f64::from(i % 4), f64::from(i / 4)]).chain([[9.0, 9.0]]);
/// let shape = Delaunay::new(grid)?.alpha_shape(0.75)?;
/// assert_eq!((shape.polygons().len(), shape.area()), (1, 9.0));
/// # Ok::<(), panework::geometry::GeometryError>(())
/// ```
#[derive(Clone, Debug)]
pub struct AlphaShape {
    triangles: Vec<WindowId>,
    polygons: Vec<Polygon>,
}

impl AlphaShape {
    /// Its triangles, in ascending order.
    pub fn triangles(&self) -> &[WindowId] {
        &self.triangles
    }

    /// Its outlines with their holes. They are valid by the rules of the OGC, and touch each other only at
    /// points. Points and edges that are in none of its triangles are left out.
    pub fn polygons(&self) -> &[Polygon] {
        &self.polygons
    }

    /// Its area, correctly rounded.
    pub fn area(&self) -> f64 {
        ring::area_within(|| self.polygons.iter().flat_map(Polygon::rings).flat_map(ring::sides))
    }
}

/// Whether the circle through three points has at most this radius. Its own is the product of the sides
/// over four times the area.
fn fits(corners: [Point; 3], radius: f64) -> bool {
    fn formula<N: Number>([a, b, c]: [Point; 3], radius: f64) -> Option<Ordering> {
        let [u, v, w] = [(a, b), (b, c), (c, a)].map(|(from, to)| Pair::<N>::between(from, to));
        let limit = u.cross(&v) * N::new(2.0 * radius);
        (u.dot(&u) * v.dot(&v) * w.dot(&w) - limit.clone() * limit).sign()
    }
    // The quick arithmetics would underflow in the sixth power of a side this short.
    if ring::sides(&corners).any(|(from, to)| (to - from).amax() < 1e-44) {
        return formula::<Exact>(corners, radius).is_some_and(Ordering::is_le);
    }
    staged!(formula(corners, radius)).is_le()
}

impl<I: Variant> Delaunay<I> {
    /// The alpha shape for a `radius` from 1e-40 to 1e40. The comparison with it is exact.
    pub fn alpha_shape(&self, radius: f64) -> Result<AlphaShape, GeometryError> {
        if !(MIN_COORDINATE..=MAX_COORDINATE).contains(&radius) {
            return Err(GeometryError::BadRadius);
        }
        let is_inside =
            |&window: &WindowId| self.triangle(window).is_some_and(|it| fits(it, radius));
        let triangles: Vec<WindowId> = self.map().windows().filter(is_inside).collect();
        Ok(AlphaShape { polygons: self.plane.polygons_of(&triangles), triangles })
    }
}
