//! The centre of three sites by a guess and one correction, which nearly always settles its rounding.
//!
//! A plain formula is off by several units in the last place of the way from a site to the centre, and that leaves
//! the rounding of one centre in three in doubt. But the centre solves two linear equations, so it is enough to know
//! well by how much a guess misses those. That takes four exact products.
//!
//! Below, u is the unit roundoff, half of `EPSILON`. What underflow loses is far below the bounds, which are at
//! least u² times the square of a difference of coordinates.

use super::number::{Ball, NEGLIGIBLE, Number, two_product, two_sum};
use super::power::Site;
use super::{Point, Vector};

/// In units of [`Miss::size`] times the other side, over the area and times the flatness: 7u from the misses and
/// their products, 4u from the area and 2u from the division. Doubling that covers all terms of higher order.
const CORRECTION_ERROR: f64 = 16.0 * f64::EPSILON;

/// Up to this flatness, the rounded area is right to a part in two thousand.
const MAX_FLATNESS: f64 = 1e12;

/// The centre, correctly rounded, unless that stays in doubt.
#[inline(always)]
pub fn centre([a, b, c]: [Site; 3]) -> Option<Point> {
    let (to_b, to_c) = (b.point - a.point, c.point - a.point);
    let (plus, minus) = (to_b.x * to_c.y, to_b.y * to_c.x);
    let scale = 0.5 / (plus - minus);
    // The way whose products with the two sides are half of these.
    let solve = |for_b: f64, for_c: f64| {
        Vector::new(to_c.y * for_b - to_b.y * for_c, to_b.x * for_c - to_c.x * for_b) * scale
    };
    let lift = |to: Vector, site: Site| to.x * to.x + to.y * to.y - (site.weight - a.weight);
    let guess = solve(lift(to_b, b), lift(to_c, c));

    let (of_b, of_c) = (Miss::new(a, b, guess), Miss::new(a, c, guess));
    let correction = solve(of_b.value, of_c.value);
    let flatness = 2.0 * (plus.abs() + minus.abs()) * scale.abs();
    let sizes = to_c.abs() * of_b.size + to_b.abs() * of_c.size;
    let errors = sizes.yx() * (CORRECTION_ERROR * flatness * scale.abs());

    let rounded = |k: usize| {
        let (sum, lost) = two_sum(a.point[k], guess[k]);
        let rest = Ball::around(correction[k], errors[k]) + Ball::new(lost);
        rest.added_to(sum).filter(|coordinate| coordinate.abs() >= NEGLIGIBLE)
    };
    let centre = Point::new(rounded(0)?, rounded(1)?);
    (flatness < MAX_FLATNESS).then_some(centre)
}

/// How much further a guess is from one site than from another, by the sites' own measure of distance.
struct Miss {
    value: f64,
    /// It is at least the magnitude of the value, which is off by at most 4u times this.
    size: f64,
}

impl Miss {
    /// With the `side` from `origin` to `site`, and `guess` taken from `origin` too, that is
    /// side · (side − 2 guess), less the difference of the weights.
    #[inline(always)]
    fn new(origin: Site, site: Site, guess: Vector) -> Self {
        let (mut products, mut tails, mut magnitudes) = ([0.0; 2], [0.0; 2], [0.0; 2]);
        for k in 0..2 {
            let (side, side_lost) = two_sum(site.point[k], -origin.point[k]);
            let (rest, rest_lost) = two_sum(side, -2.0 * guess[k]);
            let (product, product_lost) = two_product(side, rest);
            products[k] = product;
            // This is within 13u² times the magnitude of all that the product lacks.
            tails[k] = product_lost + side * (rest_lost + side_lost) + side_lost * rest;
            magnitudes[k] = side.abs() * (rest.abs() + side.abs());
        }
        let (excess, excess_lost) = two_sum(site.weight, -origin.weight);
        let (sum, sum_lost) = two_sum(products[0], products[1]);
        let value = (sum - excess) + ((tails[0] + tails[1]) + (sum_lost - excess_lost));
        // The sums bring 2u times the value, and raise the 13u² to 29u². That is allowed 64u².
        let magnitude = magnitudes[0] + magnitudes[1] + excess.abs();
        Self { value, size: value.abs() + 8.0 * f64::EPSILON * magnitude }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::number::Exact;
    use crate::geometry::orientation;
    use crate::geometry::power::centre_in;

    #[test]
    fn an_answer_is_the_exact_one_and_is_rarely_withheld() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut answered = [0; 5];
        for round in 0..30_000 {
            let (shape, scale) = (round % 5, [1e-30, 1.0, 1e35][round % 3]);
            let flatness = 0.1f64.powi(random.i32(0..17));
            let sites = [(); 3].map(|()| {
                let (x, y) = (random.f64(), random.f64());
                let point = match shape {
                    0 => Point::new(x - 0.3, y.powi(3)),
                    1 => Point::new(500.0 + x, 7.0 + y),
                    2 => Point::new(x, 0.7 * x + flatness * y),
                    3 => Point::new((x * 9.0).round() * 0.1, (y * 9.0).round() * 0.1),
                    _ => Point::new((7.0 * x).cos() + flatness, (7.0 * x).sin()),
                };
                let weight = if round % 2 == 0 { 0.0 } else { random.f64() * scale * scale };
                Site { point: point * scale, weight }
            });
            if orientation(sites[0].point, sites[1].point, sites[2].point).is_ne()
                && let Some(answer) = centre(sites)
            {
                assert_eq!(Some(answer), centre_in::<Exact>(sites), "{sites:?}");
                answered[shape] += 1;
            }
        }
        assert!(answered[0] > 5990 && answered[1] > 5990, "{answered:?}");
        assert!(answered.iter().all(|&count| count > 1000), "{answered:?}");
    }
}
