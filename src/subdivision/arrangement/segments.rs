//! Exact decisions about segments and their crossings.
//!
//! Points are ordered by x and then y, as if the plane were sheared a little, so an upright
//! segment is just the steepest kind. A crossing carries its correctly rounded coordinates, and
//! rounding keeps order, so only ties need arithmetic.

use std::cmp::Ordering;
use std::ops::Index;

use crate::geometry::number::{NEGLIGIBLE, Number, Pair, staged};
use crate::geometry::{Point, Shape, orientation, ring};
use crate::subdivision::{PolygonId, ShapeId};

#[derive(Clone, Copy, Debug)]
pub struct Segment {
    /// The earlier first.
    pub ends: [Point; 2],
    pub shape: ShapeId,
    polygon: Option<u32>,
}

impl Segment {
    pub fn new(ends: [Point; 2], shape: ShapeId, polygon: Option<u32>) -> Self {
        Self { ends: ring::ordered(ends), shape, polygon }
    }

    /// A part of the same line or ring.
    pub fn with_ends(self, ends: [Point; 2]) -> Self {
        Self::new(ends, self.shape, self.polygon)
    }

    pub fn is_point(&self) -> bool {
        self.ends[0] == self.ends[1]
    }

    pub fn polygon(&self) -> Option<PolygonId> {
        self.polygon.map(|number| PolygonId { shape: self.shape, number })
    }
}

pub fn segments_of(shape: &Shape, id: ShapeId) -> impl Iterator<Item = Segment> {
    shape.chains().flat_map(move |chain| {
        let ends = chain.segments().map(move |ends| ends.map(|i| chain.corners[i]));
        ends.map(move |ends| Segment::new(ends, id, chain.polygon))
    })
}

/// What a row holds once it is taken back.
impl Default for Segment {
    fn default() -> Self {
        Self::new([Point::origin(); 2], ShapeId::NEVER, None)
    }
}

/// An exact point.
#[derive(Clone, Copy, Debug)]
pub struct Spot {
    pub rounded: Point,
    /// The two segments that cross here, the second the steeper; `None` if `rounded` is exact.
    pub crossing: Option<[u32; 2]>,
}

impl From<Point> for Spot {
    fn from(rounded: Point) -> Self {
        Self { rounded, crossing: None }
    }
}

/// The segments by their numbers, those of removed shapes too: a crossing may outlive the two that
/// it is known by.
#[derive(Clone, Copy, Debug)]
pub struct Segments<'a>(pub &'a [Segment]);

impl Index<u32> for Segments<'_> {
    type Output = Segment;

    #[inline]
    fn index(&self, segment: u32) -> &Segment {
        &self.0[segment as usize]
    }
}

/// A point as `base + offset / divisor`, with a positive divisor.
struct Fraction<N> {
    base: Point,
    offset: Pair<N>,
    divisor: N,
}

impl Segments<'_> {
    fn fraction<N: Number>(&self, spot: Spot) -> Fraction<N> {
        let Some([flatter, steeper]) = spot.crossing else {
            return Fraction {
                base: spot.rounded,
                offset: Pair { x: N::new(0.0), y: N::new(0.0) },
                divisor: N::new(1.0),
            };
        };
        let ([a, b], [c, d]) = (self[flatter].ends, self[steeper].ends);
        let (first, second) = (Pair::<N>::between(a, b), Pair::<N>::between(c, d));
        let divisor = first.cross(&second);
        Fraction { base: a, offset: first.scaled(Pair::between(a, c).cross(&second)), divisor }
    }

    /// The order of two segments by slope.
    #[inline]
    pub fn by_slope(&self, first: u32, second: u32) -> Ordering {
        // Neighbours in a layer have their sides twice, and no filter can tell a tie.
        let (a, b) = (self[first].ends, self[second].ends);
        if a == b { Ordering::Equal } else { ring::by_slope(a, b) }
    }

    /// Where the lines of two segments of different slopes meet.
    pub fn crossing(&self, first: u32, second: u32) -> Spot {
        let pair =
            if self.by_slope(first, second).is_lt() { [first, second] } else { [second, first] };
        Spot { rounded: ring::crossing(self[first].ends, self[second].ends), crossing: Some(pair) }
    }

    /// The order of two points.
    #[inline]
    pub fn compare(&self, a: Spot, b: Spot) -> Ordering {
        let along = |axis: usize| match a.rounded[axis].partial_cmp(&b.rounded[axis]) {
            Some(order) if order.is_ne() => order,
            _ => self.break_tie(a, b, axis),
        };
        along(0).then_with(|| along(1))
    }

    fn break_tie(&self, a: Spot, b: Spot, axis: usize) -> Ordering {
        fn formula<N: Number>(
            segments: &Segments<'_>,
            a: Spot,
            b: Spot,
            axis: usize,
        ) -> Option<Ordering> {
            let (a, b) = (segments.fraction::<N>(a), segments.fraction::<N>(b));
            let [from_a, from_b] =
                [a.offset, b.offset].map(|offset| if axis == 0 { offset.x } else { offset.y });
            let apart = N::difference(a.base[axis], b.base[axis]) * a.divisor.clone() + from_a;
            (apart * b.divisor - from_b * a.divisor).sign()
        }
        // On an axis-parallel segment, one coordinate of a crossing needed no rounding.
        let is_level = |&segment: &u32| self[segment].ends[0][axis] == self[segment].ends[1][axis];
        let is_exact = |spot: Spot| spot.crossing.is_none_or(|pair| pair.iter().any(is_level));
        if a.crossing == b.crossing || (is_exact(a) && is_exact(b)) {
            return Ordering::Equal;
        }
        staged!(formula(self, a, b, axis))
    }

    /// `Greater` if `spot` is above the line of the segment, or left of an upright one.
    #[inline]
    pub fn side(&self, segment: u32, spot: Spot) -> Ordering {
        fn formula<N: Number>(
            segments: &Segments<'_>,
            [a, b]: [Point; 2],
            spot: Spot,
        ) -> Option<Ordering> {
            let (Fraction { base, offset, divisor }, along) =
                (segments.fraction::<N>(spot), Pair::<N>::between(a, b));
            (along.cross(&Pair::between(a, base)) * divisor + along.cross(&offset)).sign()
        }
        let ends = self[segment].ends;
        match spot.crossing {
            None => orientation(ends[0], ends[1], spot.rounded),
            Some(pair) if pair.contains(&segment) => Ordering::Equal,
            Some(_) => staged!(formula(self, ends, spot)),
        }
    }
}

/// The side of a line that a spot is on, if its rounded point is far enough off to tell.
#[inline]
pub fn side_by_rounding([a, b]: [Point; 2], rounded: Point) -> Option<Ordering> {
    let (along, way) = (b - a, rounded - a);
    // Rounding has moved each coordinate by half a step, or to zero from next to nothing. The
    // arithmetic here adds under two steps of each product.
    let blur = |k: usize| f64::EPSILON * (rounded[k].abs() + 3.0 * way[k].abs()) + 2.0 * NEGLIGIBLE;
    let value = along.perp(&way);
    (value.abs() > along.x.abs() * blur(1) + along.y.abs() * blur(0)).then(|| value.total_cmp(&0.0))
}
