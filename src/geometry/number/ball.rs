//! Floating-point values with a running bound on their error.
//!
//! Overflow makes a bound infinite or NaN, which decides nothing. Underflow cannot happen: the
//! formulas have degree five at most, in differences of at least 1e-56 (1e-76 and degree three,
//! for a box).

use std::cmp::Ordering;
use std::ops::{Add, Mul, Sub};

use super::Number;

/// Twice the unit roundoff.
const ROUNDOFF: f64 = f64::EPSILON;

/// Covers the rounding of the error bounds themselves, for formulas of any practical length.
const SLACK: f64 = 1.0 + 1e-9;

/// One `f64`, and how far the true value may be from it.
#[derive(Clone, Copy, Debug)]
pub struct Ball {
    value: f64,
    error: f64,
}

/// The sum of two `f64`s, about 32 digits, and how far the true value may be from it.
#[derive(Clone, Copy, Debug)]
pub struct Wide {
    high: f64,
    low: Ball,
}

/// The rounded sum, and exactly what rounding lost (Knuth).
#[inline(always)]
pub fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let from_b = sum - a;
    (sum, (a - (sum - from_b)) + (b - from_b))
}

/// The rounded product, and exactly what rounding lost (Dekker). A fused multiply-add would be
/// a library call on the default x86-64 target.
#[inline(always)]
pub fn two_product(a: f64, b: f64) -> (f64, f64) {
    let halves = |value: f64| {
        let lifted = value * f64::from((1 << 27) + 1);
        let high = lifted - (lifted - value);
        (high, value - high)
    };
    let (product, (a1, a0), (b1, b0)) = (a * b, halves(a), halves(b));
    (product, a0 * b0 - (product - a1 * b1 - a0 * b1 - a1 * b0))
}

impl Ball {
    #[inline(always)]
    pub fn around(value: f64, error: f64) -> Self {
        Self { value, error }
    }

    #[inline(always)]
    fn rounded(value: f64, inherited: f64) -> Self {
        Self { value, error: inherited + value.abs() * (ROUNDOFF / 2.0) }
    }

    #[inline(always)]
    fn divide(self, divisor: Self) -> Option<Self> {
        let least = divisor.value.abs() - divisor.error * SLACK;
        let value = self.value / divisor.value;
        (least > 0.0)
            .then(|| Self::rounded(value, (self.error + value.abs() * divisor.error) / least))
    }

    /// The rounding of `base + self`, if it is the same throughout the ball.
    #[inline(always)]
    pub fn added_to(self, base: f64) -> Option<f64> {
        let reach = self.error * SLACK + self.value.abs() * ROUNDOFF;
        let (low, high) = (base + (self.value - reach), base + (self.value + reach));
        (low == high && low.is_finite()).then_some(low)
    }
}

impl Add for Ball {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::rounded(self.value + other.value, self.error + other.error)
    }
}

impl Sub for Ball {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self::rounded(self.value - other.value, self.error + other.error)
    }
}

impl Mul for Ball {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let inherited =
            self.error * (other.value.abs() + other.error) + self.value.abs() * other.error;
        Self::rounded(self.value * other.value, inherited)
    }
}

impl Number for Ball {
    #[inline(always)]
    fn new(value: f64) -> Self {
        Self { value, error: 0.0 }
    }

    #[inline(always)]
    fn sign(&self) -> Option<Ordering> {
        let decided = self.value.abs() > self.error * SLACK || self.error == 0.0;
        self.value.partial_cmp(&0.0).filter(|_| decided)
    }

    #[inline(always)]
    fn offset_from(self, base: f64, divisor: Self) -> Option<f64> {
        self.divide(divisor)?.added_to(base)
    }
}

impl Wide {
    /// `high + lost + low`, with the first part as large as it can be.
    #[inline(always)]
    fn normalized((high, lost): (f64, f64), low: Ball) -> Self {
        let low = low + Ball::new(lost);
        let (high, value) = two_sum(high, low.value);
        Self { high, low: Ball { value, error: low.error } }
    }

    #[inline(always)]
    fn narrow(self) -> Ball {
        Ball::new(self.high) + self.low
    }
}

impl Add for Wide {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::normalized(two_sum(self.high, other.high), self.low + other.low)
    }
}

impl Sub for Wide {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self::normalized(two_sum(self.high, -other.high), self.low - other.low)
    }
}

impl Mul for Wide {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let low = self.low * other.narrow() + Ball::new(self.high) * other.low;
        Self::normalized(two_product(self.high, other.high), low)
    }
}

impl Number for Wide {
    #[inline(always)]
    fn new(value: f64) -> Self {
        Self { high: value, low: Ball::new(0.0) }
    }

    #[inline(always)]
    fn difference(a: f64, b: f64) -> Self {
        let (high, lost) = two_sum(a, -b);
        Self { high, low: Ball::new(lost) }
    }

    #[inline(always)]
    fn sign(&self) -> Option<Ordering> {
        self.narrow().sign()
    }

    #[inline(always)]
    fn offset_from(self, base: f64, divisor: Self) -> Option<f64> {
        let guess = self.high / divisor.high;
        let rest = (self - Self::new(guess) * divisor).narrow().divide(divisor.narrow())?;
        let (sum, lost) = two_sum(base, guess);
        // Without any error, the one rounding that is left is right even for a tie.
        if rest.error == 0.0 && sum.is_finite() {
            return Some(sum);
        }
        (rest + Ball::new(lost)).added_to(sum)
    }
}
