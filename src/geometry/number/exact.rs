//! Exact sums and products of floating-point numbers.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Sub};

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, UBig};
use dashu_ratio::Relaxed;

use super::Number;

/// `mantissa` × 2^`exponent`.
#[derive(Clone, Debug)]
pub struct Exact {
    mantissa: IBig,
    exponent: i32,
}

impl Exact {
    /// The two mantissas over one exponent, and that exponent.
    fn aligned(self, other: Self) -> (IBig, IBig, i32) {
        let exponent = self.exponent.min(other.exponent);
        let shifted = |value: Self| value.mantissa << (value.exponent - exponent) as usize;
        (shifted(self), shifted(other), exponent)
    }
}

impl Add for Exact {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (a, b, exponent) = self.aligned(other);
        Self { mantissa: a + b, exponent }
    }
}

impl Sub for Exact {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        let (a, b, exponent) = self.aligned(other);
        Self { mantissa: a - b, exponent }
    }
}

impl Mul for Exact {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self { mantissa: self.mantissa * other.mantissa, exponent: self.exponent + other.exponent }
    }
}

impl Number for Exact {
    /// `value` is zero or a normal number.
    fn new(value: f64) -> Self {
        const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
        const BIAS: i32 = f64::MAX_EXP - 1;
        if value == 0.0 {
            return Self { mantissa: IBig::ZERO, exponent: 0 };
        }
        let bits = value.abs().to_bits() as i64;
        let whole = (bits & ((1 << FRACTION_BITS) - 1)) | (1 << FRACTION_BITS);
        let odd = whole >> whole.trailing_zeros();
        Self {
            mantissa: IBig::from(if value < 0.0 { -odd } else { odd }),
            exponent: (bits >> FRACTION_BITS) as i32
                - BIAS
                - (FRACTION_BITS - whole.trailing_zeros()) as i32,
        }
    }

    fn sign(&self) -> Option<Ordering> {
        Some(self.mantissa.cmp(&IBig::ZERO))
    }

    fn offset_from(self, base: f64, divisor: Self) -> Option<f64> {
        let (top, bottom, _) = (self + Self::new(base) * divisor.clone()).aligned(divisor);
        let top = if bottom < IBig::ZERO { -top } else { top };
        let bottom: UBig = bottom.unsigned_abs();
        Some(Relaxed::from_parts(top, bottom).to_f64().value())
    }
}
