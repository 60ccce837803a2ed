//! Points from whatever a caller has them in.

use geo_traits::CoordTrait;

use super::Point;

/// What can be given for a [`Point`]: an array or a tuple of two `f64`s, a reference to one of
/// those or to a point, and anything that is `Into<Point>`. With the `geo-types` feature, that
/// crate's `Coord` and `Point` too. For other types of `geo-traits` there is [`point_from_geo`].
///
/// ```
/// use panework::delaunay::Delaunay;
///
/// let wells = vec![(0.0, 0.0), (4.0, 0.0), (0.0, 3.0)];
/// let mut delaunay = Delaunay::new(&wells)?;
/// delaunay.insert([1.0, 1.0])?;
/// # Ok::<(), panework::geometry::GeometryError>(())
/// ```
///
/// The compiler infers `Via`. It is there because Rust would otherwise refuse a trait for both
/// tuples and all that is `Into<Point>`, in case nalgebra should one day convert tuples.
pub trait IntoPoint<Via> {
    /// The point.
    fn into_point(self) -> Point;
}

/// For types that are `Into<Point>`.
#[derive(Debug)]
pub enum ViaInto {}

/// For the types that are named here.
#[derive(Debug)]
pub enum ViaParts {}

impl<T: Into<Point>> IntoPoint<ViaInto> for T {
    #[inline]
    fn into_point(self) -> Point {
        self.into()
    }
}

macro_rules! via_parts {
    ($($type:ty, |$value:ident| $point:expr;)*) => {$(
        impl IntoPoint<ViaParts> for $type {
            #[inline]
            fn into_point(self) -> Point {
                let $value = self;
                $point
            }
        }
    )*};
}

via_parts! {
    (f64, f64), |pair| Point::new(pair.0, pair.1);
    &(f64, f64), |pair| Point::new(pair.0, pair.1);
    &[f64; 2], |pair| Point::from(*pair);
    &Point, |point| *point;
}

#[cfg(feature = "geo-types")]
via_parts! {
    geo_types::Coord, |coord| Point::new(coord.x, coord.y);
    &geo_types::Coord, |coord| Point::new(coord.x, coord.y);
    geo_types::Point, |point| Point::new(point.x(), point.y());
    &geo_types::Point, |point| Point::new(point.x(), point.y());
}

/// Any coordinate of the `geo-traits` crate, such as those of `geo`, `wkt` or `wkb`.
pub fn point_from_geo(coord: impl CoordTrait<T = f64>) -> Point {
    Point::new(coord.x(), coord.y())
}
