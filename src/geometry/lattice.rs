//! A box whose opposite sides are one, and exact geometry among the copies of its points.
//!
//! A point plus a period is no `f64`, nor is the period itself. So a copy is kept as its point and
//! its tile, and the formulas do the sum.

use std::cmp::Ordering;

use super::number::{Number, Pair, staged};
use super::power::{self, Site};
use super::{Bounds, GeometryError, Point, check_point, inside_circle, into_range, orientation};

/// Which sides of a box are one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wrap {
    /// Both pairs: a torus.
    Both,
    /// The left and the right: a cylinder.
    X,
    /// The bottom and the top: a cylinder.
    Y,
}

/// A cylinder is built as a torus with this period along its axis. An empty circle through three of its
/// sites has a radius under w²/δ, for a width w of at most 2e40 and a rise δ of at least 1e-56. So
/// none reaches the next copy.
const ENDLESS: f64 = 1e150;

/// How many periods, in x and in y.
pub type Tile = [i32; 2];

pub fn sum(a: Tile, b: Tile) -> Tile {
    [a[0] + b[0], a[1] + b[1]]
}

pub fn difference(a: Tile, b: Tile) -> Tile {
    [a[0] - b[0], a[1] - b[1]]
}

/// The copy of a point in some tile.
#[derive(Clone, Copy, Debug)]
pub struct Image {
    pub point: Point,
    pub tile: Tile,
}

impl Image {
    /// The same copy, when tiles are counted from `origin`.
    pub fn seen_from(self, origin: Tile) -> Self {
        Self { tile: difference(self.tile, origin), ..self }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Lattice {
    pub bounds: Bounds,
    /// The axis along which nothing repeats, on a cylinder.
    pub open_axis: Option<usize>,
}

fn on_axis<N>(pair: Pair<N>, axis: usize) -> N {
    if axis == 0 { pair.x } else { pair.y }
}

fn are_in_one_tile(images: &[Image]) -> bool {
    images.iter().all(|image| image.tile == images[0].tile)
}

impl Lattice {
    pub fn new(bounds: Bounds, wrap: Wrap) -> Result<Self, GeometryError> {
        check_point(bounds.min())?;
        check_point(bounds.max())?;
        let open_axis = match wrap {
            Wrap::Both => None,
            Wrap::X => Some(1),
            Wrap::Y => Some(0),
        };
        Ok(Self { bounds, open_axis })
    }

    pub fn wraps(self, axis: usize) -> bool {
        self.open_axis != Some(axis)
    }

    /// `start` plus some periods.
    #[inline(always)]
    fn shifted<N: Number>(self, start: N, axis: usize, periods: f64) -> N {
        if periods == 0.0 {
            return start;
        }
        let period = match self.wraps(axis) {
            true => N::difference(self.bounds.max()[axis], self.bounds.min()[axis]),
            false => N::new(ENDLESS),
        };
        start + period * N::new(periods)
    }

    #[inline(always)]
    fn between<N: Number>(self, from: Image, to: Image) -> Pair<N> {
        let (plain, [i, j]) = (Pair::between(from.point, to.point), difference(to.tile, from.tile));
        Pair { x: self.shifted(plain.x, 0, i.into()), y: self.shifted(plain.y, 1, j.into()) }
    }

    /// A coordinate plus some periods, correctly rounded.
    fn moved(self, coordinate: f64, axis: usize, periods: f64) -> f64 {
        fn formula<N: Number>(this: Lattice, start: f64, axis: usize, periods: f64) -> Option<f64> {
            this.shifted(N::new(0.0), axis, periods).offset_from(start, N::new(1.0))
        }
        if periods == 0.0 { coordinate } else { staged!(formula(self, coordinate, axis, periods)) }
    }

    /// Where a copy is, correctly rounded.
    pub fn point(self, image: Image) -> Point {
        [0, 1].map(|k| self.moved(image.point[k], k, image.tile[k].into())).into()
    }

    /// The copy of a point that is in the box, or on its lower sides.
    #[inline]
    pub fn wrapped(self, mut point: Point) -> Point {
        let (min, max) = (self.bounds.min(), self.bounds.max());
        for k in (0..2).filter(|&k| self.wraps(k)) {
            if !(min[k]..max[k]).contains(&point[k])
                && let Some(as_typed) = super::decimal::wrapped(point[k], [min[k], max[k]])
            {
                point[k] = as_typed;
            }
            // The quotient is rounded, so it may take another step.
            while !(min[k]..=max[k]).contains(&point[k]) {
                let periods = ((point[k] - min[k]) / (max[k] - min[k])).floor();
                point[k] = self.moved(point[k], k, -periods);
                point = into_range(point);
            }
            if point[k] == max[k] {
                point[k] = min[k];
            }
        }
        point
    }

    pub fn orientation(self, corners: [Image; 3]) -> Ordering {
        fn formula<N: Number>(this: Lattice, [a, b, c]: [Image; 3]) -> Option<Ordering> {
            this.between::<N>(a, b).cross(&this.between(a, c)).sign()
        }
        if are_in_one_tile(&corners) {
            return orientation(corners[0].point, corners[1].point, corners[2].point);
        }
        staged!(formula(self, corners))
    }

    /// Whether `other` is inside the circle through three counter-clockwise corners.
    pub fn encloses(self, corners: [Image; 3], other: Image) -> bool {
        fn formula<N: Number>(
            this: Lattice,
            corners: [Image; 3],
            other: Image,
        ) -> Option<Ordering> {
            let [a, b, c] = corners.map(|corner| this.between::<N>(other, corner));
            (a.dot(&a) * b.cross(&c) + b.dot(&b) * c.cross(&a) + c.dot(&c) * a.cross(&b)).sign()
        }
        let [a, b, c] = corners;
        if are_in_one_tile(&[a, b, c, other]) {
            return inside_circle(a.point, b.point, c.point, other.point);
        }
        staged!(formula(self, corners, other)).is_gt()
    }

    /// From the point of the first of some sites to their centre, as a vector over a positive divisor.
    /// They are three counter-clockwise corners, or the two ends of an edge.
    #[inline(always)]
    fn to_centre<N: Number>(self, sites: &[Image]) -> (Pair<N>, N) {
        let u = self.between::<N>(sites[0], sites[1]);
        let (way, divisor) = match sites.get(2) {
            Some(&third) => {
                let v = self.between::<N>(sites[0], third);
                let (uu, vv) = (u.dot(&u), v.dot(&v));
                power::to_centre((u, uu), (v, vv))
            }
            None => (u, N::new(2.0)),
        };
        let shift = self.between::<N>(Image { tile: [0, 0], ..sites[0] }, sites[0]);
        let shift = shift.scaled(divisor.clone());
        (Pair { x: way.x + shift.x, y: way.y + shift.y }, divisor)
    }

    /// The centre of a triangle, correctly rounded.
    pub fn centre(self, corners: [Image; 3]) -> Point {
        fn formula<N: Number>(this: Lattice, corners: [Image; 3]) -> Option<Point> {
            let (way, divisor) = this.to_centre::<N>(&corners);
            way.offset_from(corners[0].point, divisor)
        }
        if corners.iter().all(|corner| corner.tile == [0, 0]) {
            return power::centre(corners.map(|corner| Site::from(corner.point)));
        }
        staged!(formula(self, corners))
    }

    /// On each axis, whether the centre of a triangle or an edge is before the box (-1), in it, or past it
    /// (1). What lies on a side counts as past that side, as if the box were moved by (-ε, -ε²).
    pub fn tile_of_centre(self, sites: &[Image]) -> Tile {
        fn formula<N: Number>(this: Lattice, sites: &[Image], k: usize, line: f64) -> Option<bool> {
            let (way, divisor) = this.to_centre::<N>(sites);
            let lead = N::difference(sites[0].point[k], line) * divisor + on_axis(way, k);
            Some(lead.sign()?.is_ge())
        }
        let is_past = |k: usize, corner: Point| staged!(formula(self, sites, k, corner[k]));
        [0, 1].map(|k| {
            i32::from(is_past(k, self.bounds.min())) + i32::from(is_past(k, self.bounds.max())) - 1
        })
    }

    /// Whether a corner of the box, moved likewise, is nearer to the first of two sites.
    pub fn is_nearer_to_first(self, sites: [Image; 2], corner: Point) -> bool {
        fn formula<N: Number>(this: Lattice, [a, b]: [Image; 2], corner: Image) -> Option<bool> {
            let normal = this.between::<N>(a, b);
            let excess =
                normal.dot(&this.between(corner, a)) + normal.dot(&this.between(corner, b));
            for term in [excess, normal.x, normal.y] {
                if term.sign()?.is_ne() {
                    return Some(term.sign()?.is_gt());
                }
            }
            Some(false)
        }
        staged!(formula(self, sites, Image { point: corner, tile: [0, 0] }))
    }

    /// The other coordinate of the place where the bisector of two sites has `line` on `axis`, correctly
    /// rounded.
    pub fn crossing(self, sites: [Image; 2], axis: usize, line: f64) -> f64 {
        fn formula<N: Number>(
            this: Lattice,
            [a, b]: [Image; 2],
            foot: Image,
            k: usize,
        ) -> Option<f64> {
            let normal = this.between::<N>(a, b);
            let excess = normal.dot(&this.between(foot, a)) + normal.dot(&this.between(foot, b));
            let rate = on_axis(normal, k);
            excess.offset_from(foot.point[k], rate.clone() + rate)
        }
        let mut foot = Image { point: sites[0].point, tile: [0, 0] };
        foot.point[axis] = line;
        staged!(formula(self, sites, foot, 1 - axis))
    }
}
