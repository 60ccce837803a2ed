//! Three arithmetics for one formula: quick, precise and exact.
//!
//! A formula is written once, generic over [`Number`]. The first two arithmetics carry a bound
//! on their error and answer `None` when it is too wide to decide; [`staged!`] then tries the
//! next.

mod ball;
mod exact;
mod whole;

use std::cmp::Ordering;
use std::ops::{Add, Mul, Sub};

pub use ball::{Ball, Wide, two_product, two_sum};
pub use exact::Exact;
pub use whole::{Long, Scale, Whole};

/// Constructed coordinates of less magnitude become zero, which keeps the orientation test on
/// them clear of underflow. It is 1e44 times finer than any difference of input coordinates.
pub const NEGLIGIBLE: f64 = 1e-100;

pub trait Number: Clone + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {
    fn new(value: f64) -> Self;

    fn sign(&self) -> Option<Ordering>;

    /// `base + self / divisor`, correctly rounded. The divisor is not zero.
    fn offset_from(self, base: f64, divisor: Self) -> Option<f64>;

    #[inline(always)]
    fn difference(a: f64, b: f64) -> Self {
        Self::new(a) - Self::new(b)
    }
}

/// Evaluates `formula::<N>(arguments)`, which returns an `Option`, in ever costlier arithmetic
/// until it has an answer.
macro_rules! staged {
    ($formula:ident($($argument:expr),* $(,)?)) => {
        $formula::<$crate::geometry::number::Ball>($($argument),*)
            .or_else(|| $formula::<$crate::geometry::number::Wide>($($argument),*))
            .or_else(|| $formula::<$crate::geometry::number::Exact>($($argument),*))
            .expect("exact arithmetic always decides")
    };
}
pub(crate) use staged;

/// A vector with coordinates in one of the arithmetics.
#[derive(Clone, Debug)]
pub struct Pair<N> {
    pub x: N,
    pub y: N,
}

impl<N: Number> Pair<N> {
    #[inline(always)]
    pub fn between(from: super::Point, to: super::Point) -> Self {
        Self { x: N::difference(to.x, from.x), y: N::difference(to.y, from.y) }
    }

    #[inline(always)]
    pub fn dot(&self, other: &Self) -> N {
        self.x.clone() * other.x.clone() + self.y.clone() * other.y.clone()
    }

    #[inline(always)]
    pub fn cross(&self, other: &Self) -> N {
        self.x.clone() * other.y.clone() - self.y.clone() * other.x.clone()
    }

    #[inline(always)]
    pub fn scaled(self, factor: N) -> Self {
        Self { x: self.x * factor.clone(), y: self.y * factor }
    }

    /// `base + self / divisor`, correctly rounded.
    #[inline(always)]
    pub fn offset_from(self, base: super::Point, divisor: N) -> Option<super::Point> {
        let x = self.x.offset_from(base.x, divisor.clone())?;
        let y = self.y.offset_from(base.y, divisor)?;
        Some([x, y].map(|c| if c.abs() < NEGLIGIBLE { 0.0 } else { c }).into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn terms<N: Number>(v: [f64; 8]) -> (N, N) {
        let d = |i: usize| N::difference(v[i], v[i + 1]);
        (d(0) * d(2) * d(1) - d(4) * d(6) * d(1), d(0) * d(3) + d(5) * d(6))
    }

    fn agrees<N: Number>(v: [f64; 8]) -> bool {
        let ((top, bottom), (exact_top, exact_bottom)) = (terms::<N>(v), terms::<Exact>(v));
        assert!(top.sign().is_none_or(|sign| Some(sign) == exact_top.sign()), "{v:?}");
        if exact_bottom.sign() == Some(Ordering::Equal) {
            return false;
        }
        let rounded = top.offset_from(v[0], bottom);
        assert!(rounded.is_none() || rounded == exact_top.offset_from(v[0], exact_bottom), "{v:?}");
        rounded.is_some()
    }

    #[test]
    fn an_answer_from_a_cheap_stage_is_the_exact_one() {
        let mut random = fastrand::Rng::with_seed(2);
        let mut decided = [0; 2];
        for round in 0..30_000 {
            let scale = [1e-40, 1.0, 1e40][round % 3];
            let v = [(); 8].map(|()| match round / 3 % 3 {
                0 => random.f64() * scale,
                1 => (1000.0 + random.f64()) * scale,
                _ => f64::from(random.i8(-4..5)) * 0.1 * scale,
            });
            decided[0] += usize::from(agrees::<Ball>(v));
            decided[1] += usize::from(agrees::<Wide>(v));
        }
        assert!(decided[0] > 5000 && decided[1] > 20_000, "{decided:?}");
    }

    #[test]
    fn exact_quotients_round_to_nearest_even() {
        let quotient = |base, a, b| Exact::new(a).offset_from(base, Exact::new(b));
        assert_eq!(quotient(0.0, 1.0, -3.0), Some(-1.0 / 3.0));
        assert_eq!(quotient(1.0, f64::EPSILON, 2.0), Some(1.0));
        assert_eq!(quotient(1.0, 3.0 * f64::EPSILON, 2.0), Some(1.0 + 2.0 * f64::EPSILON));
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..5000 {
            let (a, b) = (random.f64() - 0.5, (random.f64() - 0.5) * 1e-20);
            assert_eq!(quotient(0.0, a, b), Some(a / b));
        }
    }
}
