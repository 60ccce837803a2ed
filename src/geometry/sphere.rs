//! Longitudes and latitudes, and their stereographic projection.
//!
//! The projection keeps circles, so the Delaunay triangulation of the projected points is that of the
//! sphere. It rounds, which moves a site by up to some ten nanometres on the Earth. From there on all is
//! exact for the sites as they were moved.

use nalgebra::{Matrix3, Vector3};

use super::number::{Number, Pair, staged};
use super::{GeometryError, Point};

/// The mean radius of the Earth in kilometres, as the IUGG has it.
pub const EARTH_RADIUS: f64 = 6371.0088;

/// From the centre of the sphere: x to longitude 0, y to 90° east and z to the north pole.
pub type Direction = Vector3<f64>;

/// Below this squared distance, which is that of their rounding, a site is the centre of the projection.
/// No other is then projected beyond 2e15.
const SAME_PLACE: f64 = 1e-30;

/// Projected coordinates are multiples of this, which is under a picometre. So nothing underflows.
const GRAIN: f64 = 1.0 / (1u128 << 64) as f64;

/// A coordinate of a direction that is a smaller share of it than this has lost digits in plain arithmetic.
const WELL_CONDITIONED: f64 = 0.01;

/// Numbers with no simple ratios, the roots of the primes from 23 to 59, by a tiny share of which the axes of the globe are
/// tilted. No symmetry of the sites then puts a corner exactly on the antimeridian, or a border through a pole.
const TILT: [[f64; 3]; 3] = [
    [4.795_831_523_312_719, 5.385_164_807_134_504, 5.567_764_362_830_022],
    [6.082_762_530_298_219, 6.403_124_237_432_849, 6.557_438_524_302],
    [6.855_654_600_401_044, 7.280_109_889_280_518, 7.681_145_747_868_608],
];

/// Whether it has a longitude from -360 to 360, and a latitude from -90 to 90.
pub fn is_degrees(point: Point) -> bool {
    point.x.abs() <= 360.0 && point.y.abs() <= 90.0
}

pub fn check_degrees(points: &[Point]) -> Result<(), GeometryError> {
    match points.iter().position(|&point| !is_degrees(point)) {
        Some(index) => {
            Err(GeometryError::NotDegrees { x: points[index].x, y: points[index].y, index })
        }
        None => Ok(()),
    }
}

/// The same place, with a longitude from -180 up to 180.
#[inline]
pub fn normalized(mut place: Point) -> Point {
    if place.x.abs() > 180.0
        && let Some(as_typed) = super::decimal::wrapped(place.x, [-180.0, 180.0])
    {
        place.x = as_typed;
    }
    while place.x >= 180.0 {
        place.x -= 360.0;
    }
    while place.x < -180.0 {
        place.x += 360.0;
    }
    place
}

/// The same place, with a longitude within 180 degrees of `meridian`.
#[inline]
pub fn near_meridian(place: Point, meridian: f64) -> Point {
    let turns = ((place.x - meridian) / 360.0).round_ties_even();
    Point::new(place.x - 360.0 * turns, place.y)
}

/// The sine and cosine of some degrees. They are exact at right angles, so each pole is one place.
#[inline]
pub fn sin_cos(degrees: f64) -> (f64, f64) {
    let quarters = (degrees / 90.0 + 0.5f64.copysign(degrees)) as i32;
    let (sin, cos) = (degrees - 90.0 * f64::from(quarters)).to_radians().sin_cos();
    [(sin, cos), (cos, -sin), (-sin, -cos), (-cos, sin)][quarters.rem_euclid(4) as usize]
}

/// Of unit length.
#[inline]
pub fn direction(place: Point) -> Direction {
    let (longitude, latitude) = (sin_cos(normalized(place).x), sin_cos(place.y));
    Direction::new(latitude.1 * longitude.1, latitude.1 * longitude.0, latitude.0)
}

/// The longitude and latitude of a direction of any length.
pub fn place(way: Direction) -> Point {
    Point::new(way.y.atan2(way.x).to_degrees(), way.z.atan2(way.xy().norm()).to_degrees())
}

/// The unit vectors north, east and down at a place, as columns.
pub fn axes(place: Point) -> Matrix3<f64> {
    let (longitude, latitude) = (sin_cos(normalized(place).x), sin_cos(place.y));
    let north = Direction::new(-latitude.0 * longitude.1, -latitude.0 * longitude.0, latitude.1);
    let east = Direction::new(-longitude.0, longitude.1, 0.0);
    Matrix3::from_columns(&[north, east, -direction(place)])
}

/// A site in the plane of a projection, or `None` for its centre, which is at infinity.
pub type Projected = Option<Point>;

/// Projects from the place with these [`axes`]. What is counter-clockwise from outside stays so.
#[inline]
pub fn project(axes: &Matrix3<f64>, place: Point) -> Projected {
    // As an inversion in the centre, which unlike the usual quotient loses nothing near it.
    let away = direction(place) + axes.column(2);
    let square = away.norm_squared();
    let coordinate = |k: usize| {
        let value = 2.0 * away.dot(&axes.column(k)) / square;
        if value.abs() * f64::EPSILON < GRAIN { (value / GRAIN).round() * GRAIN } else { value }
    };
    (square >= SAME_PLACE).then(|| Point::new(coordinate(0), coordinate(1)))
}

/// A direction that projected sites define, on the axes of the projection.
#[derive(Clone, Copy, Debug)]
pub enum Construct {
    Site(Projected),
    /// The centre of the circle that has these corners counter-clockwise.
    Centre([Projected; 3]),
    /// The normal of the great circle between two sites, on the side of the first.
    Bisector([Projected; 2]),
    /// The normal of the great circle from one site to another, on its left.
    Join([Projected; 2]),
}

type Triple<N> = [N; 3];

fn cross<N: Number>(a: &Triple<N>, b: &Triple<N>) -> Triple<N> {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i].clone() * b[j].clone() - a[j].clone() * b[i].clone())
}

/// A site on the unit sphere, as a vector over a positive divisor.
#[inline(always)]
fn lifted<N: Number>(site: Projected) -> (Triple<N>, N) {
    let Some(point) = site else { return ([0.0, 0.0, -1.0].map(N::new), N::new(1.0)) };
    let square = N::new(point.x) * N::new(point.x) + N::new(point.y) * N::new(point.y);
    let [x, y] = [point.x, point.y].map(|c| N::new(2.0 * c));
    ([x, y, N::new(1.0) - square.clone()], N::new(1.0) + square)
}

/// The plane of the circle through three counter-clockwise corners: its normal towards their inside,
/// and the product of that with each of them.
#[inline(always)]
fn plane<N: Number>(corners: [Projected; 3]) -> (Triple<N>, N) {
    let (a, b, c) = match corners {
        [Some(a), Some(b), c] | [c, Some(a), Some(b)] | [Some(b), c, Some(a)] => (a, b, c),
        _ => unreachable!("only one site is at infinity"),
    };
    // The circle is where bend |p - a|² = pull · (p - a). Through infinity it is a line.
    let u = Pair::<N>::between(a, b);
    let (bend, pull) = match c {
        Some(c) => {
            let v = Pair::<N>::between(a, c);
            let (bend, uu, vv) = (u.cross(&v), u.dot(&u), v.dot(&v));
            (bend, super::power::to_centre((u, uu), (v, vv)).0)
        }
        None => (N::new(0.0), Pair { x: N::new(0.0) - u.y, y: u.x }),
    };
    let a = Pair { x: N::new(a.x), y: N::new(a.y) };
    let constant = bend.clone() * a.dot(&a) + pull.dot(&a);
    let twice = a.scaled(bend.clone() + bend.clone());
    ([pull.x + twice.x, pull.y + twice.y, bend.clone() - constant.clone()], bend + constant)
}

/// Whether the circle that has three corners counter-clockwise holds less than half the sphere.
pub fn is_minor(corners: [Projected; 3]) -> bool {
    fn formula<N: Number>(corners: [Projected; 3]) -> Option<std::cmp::Ordering> {
        plane::<N>(corners).1.sign()
    }
    staged!(formula(corners)).is_gt()
}

impl Construct {
    #[inline(always)]
    fn vector<N: Number>(self) -> Triple<N> {
        match self {
            Self::Site(site) => lifted(site).0,
            Self::Centre(corners) => plane(corners).0,
            Self::Bisector(sites) => {
                let [(a, under_a), (b, under_b)] = sites.map(lifted::<N>);
                [0, 1, 2].map(|k| a[k].clone() * under_b.clone() - b[k].clone() * under_a.clone())
            }
            Self::Join([from, to]) => cross(&lifted(from).0, &lifted(to).0),
        }
    }
}

fn rounded<N: Number>([x, y, z]: Triple<N>) -> Option<Direction> {
    let value = |number: N| number.offset_from(0.0, N::new(1.0));
    Some(Direction::new(value(x)?, value(y)?, value(z)?))
}

/// The way back from a projection to the globe.
///
/// Each coordinate of a result has the exact sign, and nearly all its digits however small it is. So results
/// agree on which side of a pole or of the antimeridian things lie, even where those pass through them.
#[derive(Clone, Copy, Debug)]
pub struct Chart(Matrix3<f64>);

impl Chart {
    /// For the projection from `centre`.
    pub fn new(centre: Point) -> Self {
        Self(axes(centre))
    }

    /// Of unit length.
    pub fn direction(&self, construct: Construct) -> Direction {
        fn on_own_axes<N: Number>(construct: Construct) -> Option<Direction> {
            rounded(construct.vector::<N>())
        }
        fn on_the_globe<N: Number>(axes: &Matrix3<f64>, construct: Construct) -> Option<Direction> {
            let entry = |i: usize, j: usize| N::new(axes[(i, j)]) + N::new(TILT[i][j] * 1e-19);
            let mut rows = [0, 1, 2].map(|i| [0, 1, 2].map(|j| entry(i, j)));
            // The axes are square to each other only to rounding, and normals go by the cofactors.
            if matches!(construct, Construct::Bisector(_) | Construct::Join(_)) {
                rows = [(1, 2), (2, 0), (0, 1)].map(|(i, j)| cross(&rows[i], &rows[j]));
            }
            let [x, y, z] = construct.vector::<N>();
            rounded(rows.map(|[a, b, c]| a * x.clone() + b * y.clone() + c * z.clone()))
        }
        let quick = (self.0 * staged!(on_own_axes(construct))).normalize();
        if quick.amin() >= WELL_CONDITIONED {
            return quick;
        }
        staged!(on_the_globe(&self.0, construct)).normalize()
    }
}
