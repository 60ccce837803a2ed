//! Weighted sites and the lines between them. With equal weights, those are the usual bisectors.
//!
//! Ties are broken as if the query were moved by (ε, ε²): a segment then never meets a point
//! where three cells meet, and never starts or ends on a bisector.

use std::cmp::Ordering;

use super::Point;
use super::number::{Exact, Number, Pair, staged};

/// The distance of `p` from a site is |p − point|² − weight.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    pub point: Point,
    pub weight: f64,
}

impl From<Point> for Site {
    fn from(point: Point) -> Self {
        Self { point, weight: 0.0 }
    }
}

impl Site {
    /// Where `self` is from `origin`, and how high it is lifted above it.
    #[inline(always)]
    fn seen_from<N: Number>(self, origin: Self) -> (Pair<N>, N) {
        let offset = Pair::<N>::between(origin.point, self.point);
        let square = offset.dot(&offset);
        let equal = self.weight == origin.weight;
        (offset, if equal { square } else { square - N::difference(self.weight, origin.weight) })
    }
}

/// The way from a site to its centre with two others, as a vector over a divisor. Each of those is given
/// by where it is from the first, and how high it is lifted above it.
#[inline(always)]
pub fn to_centre<N: Number>((u, uu): (Pair<N>, N), (v, vv): (Pair<N>, N)) -> (Pair<N>, N) {
    let area = u.cross(&v);
    let way = Pair { x: v.y * uu.clone() - u.y * vv.clone(), y: u.x * vv - v.x * uu };
    (way, area.clone() + area)
}

/// The point at one distance from three sites that are not on a line, correctly rounded. So the
/// result depends on the exact point alone: cocircular triangles get the same centre bit for bit.
#[inline(always)]
pub fn centre(sites: [Site; 3]) -> Point {
    // Half of a grid's square has its centre on a tie between two numbers, which is slow to settle.
    let (a, b, c) = (sites[0].point, sites[1].point, sites[2].point);
    let shares = |k: usize| (a[k] == b[k]) | (b[k] == c[k]) | (c[k] == a[k]);
    if shares(0) & shares(1) && sites.iter().all(|site| site.weight == sites[0].weight) {
        return nalgebra::center(&a.inf(&b).inf(&c), &a.sup(&b).sup(&c));
    }
    super::newton::centre(sites).unwrap_or_else(|| doubtful_centre(sites))
}

#[cold]
#[inline(never)]
fn doubtful_centre(sites: [Site; 3]) -> Point {
    staged!(centre_in(sites))
}

/// [`centre`] in one arithmetic.
pub(super) fn centre_in<N: Number>([a, b, c]: [Site; 3]) -> Option<Point> {
    let (way, divisor) = to_centre::<N>(b.seen_from(a), c.seen_from(a));
    way.offset_from(a.point, divisor)
}

/// Above the 12u that a lift, a cross product, their product and two sums can bring, where u is half of `EPSILON`.
const POWER_ERROR: f64 = 8.0 * f64::EPSILON;

/// `Greater` if `other` is nearer to the centre of three counter-clockwise sites than they are.
#[inline(always)]
pub fn power_test(sites: [Site; 3], other: Site) -> Ordering {
    let offsets = [0, 1, 2].map(|k| sites[k].point - other.point);
    let (mut value, mut size) = (0.0, 0.0);
    for [own, next, last] in [[0, 1, 2], [1, 2, 0], [2, 0, 1]] {
        let square = offsets[own].x * offsets[own].x + offsets[own].y * offsets[own].y;
        let excess = sites[own].weight - other.weight;
        let (plus, minus) = (offsets[next].x * offsets[last].y, offsets[next].y * offsets[last].x);
        value += (square - excess) * (plus - minus);
        size += (square + excess.abs()) * (plus.abs() + minus.abs());
    }
    if value.abs() > POWER_ERROR * size {
        if value > 0.0 { Ordering::Greater } else { Ordering::Less }
    } else {
        exact_power_test(sites, other)
    }
}

#[cold]
#[inline(never)]
fn exact_power_test(sites: [Site; 3], other: Site) -> Ordering {
    fn formula<N: Number>(sites: [Site; 3], other: Site) -> Option<Ordering> {
        let [(a, aa), (b, bb), (c, cc)] = sites.map(|site| site.seen_from::<N>(other));
        (aa * b.cross(&c) + bb * c.cross(&a) + cc * a.cross(&b)).sign()
    }
    if sites.iter().all(|site| site.weight == other.weight) {
        return super::in_circle(sites[0].point, sites[1].point, sites[2].point, other.point);
    }
    staged!(formula(sites, other))
}

/// The line between a site and a neighbour.
#[derive(Clone, Copy, Debug)]
pub struct Bisector(pub [Site; 2]);

impl Bisector {
    fn normal<N: Number>(self) -> Pair<N> {
        Pair::between(self.0[0].point, self.0[1].point)
    }

    /// The distance of `p` from the site, less that from the neighbour.
    fn excess<N: Number>(self, p: Point) -> N {
        let ([site, neighbour], normal) = (self.0, self.normal::<N>());
        normal.dot(&Pair::between(site.point, p))
            + normal.dot(&Pair::between(neighbour.point, p))
            + N::difference(neighbour.weight, site.weight)
    }

    /// Half the growth of the excess along the segment.
    fn rate<N: Number>(self, [from, to]: [Point; 2]) -> N {
        self.normal::<N>().dot(&Pair::between(from, to))
    }

    /// Whether `p` is on the neighbour's side.
    pub fn has_beyond(self, p: Point) -> bool {
        fn formula<N: Number>(bisector: Bisector, p: Point) -> Option<Ordering> {
            bisector.excess::<N>(p).sign()
        }
        let sign = staged!(formula(self, p));
        sign.is_gt() || (sign.is_eq() && super::ring::precedes(self.0[0].point, self.0[1].point))
    }

    /// The order in which a segment meets this bisector and another, both of which it crosses outwards.
    pub fn order_along_segment(self, other: Self, segment: [Point; 2]) -> Ordering {
        fn formula<N: Number>(a: Bisector, b: Bisector, segment: [Point; 2]) -> Option<Ordering> {
            let (rate_a, rate_b) = (a.rate::<N>(segment), b.rate::<N>(segment));
            let lead = |of_a: N, of_b: N| (of_b * rate_a.clone() - of_a * rate_b.clone()).sign();
            let order = lead(a.excess(segment[0]), b.excess(segment[0]))?;
            if order.is_ne() {
                return Some(order);
            }
            let (u, v) = (a.normal::<N>(), b.normal::<N>());
            Some(lead(u.x, v.x)?.then(lead(u.y, v.y)?))
        }
        staged!(formula(self, other, segment))
    }

    /// Where the line of a segment crosses, correctly rounded.
    pub fn crossing(self, segment: [Point; 2]) -> Point {
        fn formula<N: Number>(bisector: Bisector, segment: [Point; 2]) -> Option<Point> {
            let ([from, to], rate) = (segment, bisector.rate::<N>(segment));
            Pair::<N>::between(to, from)
                .scaled(bisector.excess(from))
                .offset_from(from, rate.clone() + rate)
        }
        staged!(formula(self, segment))
    }

    /// The order of two segments' crossings along the bisector, walked with the site on the right.
    /// Each segment comes with its rounded crossing, which nearly always decides.
    pub fn order_of_crossings(self, a: ([Point; 2], Point), b: ([Point; 2], Point)) -> Ordering {
        let normal = self.0[1].point - self.0[0].point;
        let lead = normal.y.signum() * (a.1.x - b.1.x) - normal.x.signum() * (a.1.y - b.1.y);
        if lead != 0.0 {
            return lead.total_cmp(&0.0);
        }
        // How far along each crossing is, and how fast that grows with ε and ε², each times its rate.
        let [(rate_a, terms_a), (rate_b, terms_b)] = [a.0, b.0].map(|segment| {
            let (normal, rate) = (self.normal::<Exact>(), self.rate::<Exact>(segment));
            let along = Pair::<Exact>::between(segment[0], segment[1]);
            let start = Pair::between(Point::origin(), segment[0]).cross(&normal);
            let place = start * (rate.clone() + rate.clone())
                - along.cross(&normal) * self.excess(segment[0]);
            (rate, [place, along.y, Exact::new(0.0) - along.x])
        });
        let rates = rate_a.clone() * rate_b.clone();
        let lead = |(a, b): (Exact, Exact)| {
            ((a * rate_b.clone() - b * rate_a.clone()) * rates.clone()).sign()
        };
        terms_a
            .into_iter()
            .zip(terms_b)
            .filter_map(lead)
            .find(|order| order.is_ne())
            .unwrap_or(Ordering::Equal)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_filter_never_overrules_the_exact_power_test() {
        let mut random = fastrand::Rng::with_seed(1);
        for scale in [1e-38, 1.0, 1e38] {
            for _ in 0..3000 {
                // But for rounding, all are equally far from the origin.
                let [a, b, c, d] = [(); 4].map(|()| {
                    let point = Point::new(1.0 + random.f64(), 1.0 + random.f64()) * scale;
                    Site { point, weight: point.coords.norm_squared() - scale * scale }
                });
                assert_eq!(power_test([a, b, c], d), exact_power_test([a, b, c], d));
            }
        }
    }

    #[test]
    fn cocircular_triangles_have_one_centre() {
        let [a, b, c, d] = [[20.1, 18.7], [26.5, 18.7], [26.5, 23.8], [20.1, 23.8]]
            .map(|p| Site::from(Point::from(p)));
        for sites in [[a, b, c], [b, c, d], [d, c, a], [b, a, d]] {
            assert_eq!(centre(sites), Point::new((20.1 + 26.5) / 2.0, (18.7 + 23.8) / 2.0));
        }
    }
}
