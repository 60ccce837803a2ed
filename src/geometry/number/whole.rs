//! Coordinates as whole numbers, for geometry that only adds, halves and compares.

use std::ops::{Add, Neg, Sub};

use bnum::cast::As;
use bnum::types::I512;

/// Holds any coordinate of a point or a box: they span 456 bits, from the last of 1e-60 to 1e60.
pub type Long = I512;

/// Every coordinate is a multiple of 16 units. It can be halved twice, and a quarter of what is
/// left still lies strictly between any two results.
const SPARE_BITS: i32 = 4;

/// Room for a sign, and for sums of up to 512 coordinates.
const HEADROOM_BITS: i32 = 10;

pub trait Whole:
    Copy + Ord + Add<Output = Self> + Sub<Output = Self> + Neg<Output = Self> + Send + Sync
{
    const ZERO: Self;
    const ONE: Self;

    /// `value` is a whole number.
    fn of(value: f64) -> Self;

    fn rounded(self) -> f64;

    fn half(self) -> Self;

    #[inline(always)]
    fn distance(self, other: Self) -> Self {
        self.max(other) - self.min(other)
    }
}

impl Whole for i128 {
    const ZERO: Self = 0;
    const ONE: Self = 1;

    #[inline]
    fn of(value: f64) -> Self {
        value as Self
    }

    #[inline]
    fn rounded(self) -> f64 {
        // The processor converts 64 bits by itself.
        i64::try_from(self).map_or_else(|_| self as f64, |short| short as f64)
    }

    #[inline(always)]
    fn half(self) -> Self {
        self >> 1
    }
}

impl Whole for Long {
    const ZERO: Self = bnum::n!(0);
    const ONE: Self = bnum::n!(1);

    fn of(value: f64) -> Self {
        value.as_()
    }

    fn rounded(self) -> f64 {
        self.as_()
    }

    fn half(self) -> Self {
        self >> 1u32
    }
}

/// A unit of which some coordinates are all multiples. It is a power of two, so scaling is exact.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    unit: f64,
    /// A power of two above the magnitude of every coordinate.
    pub ceiling: f64,
}

impl Scale {
    pub fn of(coordinates: impl Iterator<Item = f64>) -> Self {
        const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
        const BIAS: i32 = f64::MAX_EXP - 1;
        let (mut last_bit, mut first_bit) = (i32::MAX, i32::MIN);
        for bits in coordinates.filter(|&c| c != 0.0).map(|c| c.abs().to_bits()) {
            let exponent = (bits >> FRACTION_BITS) as i32 - BIAS;
            let fraction_used = FRACTION_BITS.saturating_sub(bits.trailing_zeros());
            first_bit = first_bit.max(exponent);
            last_bit = last_bit.min(exponent - fraction_used as i32);
        }
        if first_bit < last_bit {
            first_bit = 0;
            last_bit = 0;
        }
        Self { unit: 2f64.powi(last_bit - SPARE_BITS), ceiling: 2f64.powi(first_bit + 1) }
    }

    /// Whether `i128` will do, as it does unless magnitudes differ by some 18 powers of ten.
    pub fn is_short(self) -> bool {
        self.ceiling / self.unit <= 2f64.powi(i128::BITS as i32 - HEADROOM_BITS)
    }

    #[inline]
    pub fn whole<W: Whole>(self, coordinate: f64) -> W {
        W::of(coordinate / self.unit)
    }

    /// Correctly rounded.
    #[inline]
    pub fn coordinate<W: Whole>(self, whole: W) -> f64 {
        whole.rounded() * self.unit
    }
}
