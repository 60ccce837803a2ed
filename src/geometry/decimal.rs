//! Wrapping numbers as they were typed.
//!
//! In binary, 1.1 less 1 is not 0.1, and 232.2 less 360 is not -127.8. Two rows for one place would be two sites.

/// Any two decimals of so many digits are different numbers in `f64`.
const DIGITS: i32 = f64::DIGITS as i32;

/// No greater power of ten is exact in `f64`.
const MOST_DECIMALS: usize = 22;

/// `value`, moved by whole periods to lie from `min` up to `max`. `None` unless all three are short decimals.
pub fn wrapped(value: f64, [min, max]: [f64; 2]) -> Option<f64> {
    let greatest = value.abs().max(min.abs()).max(max.abs());
    let powers = std::iter::successors(Some(1.0), |power| Some(power * 10.0));
    let fits = |power: &f64| greatest * power < 10f64.powi(DIGITS);
    let scale = powers.take(MOST_DECIMALS + 1).take_while(fits).last()?;
    // A quotient of exact numbers is correctly rounded, as a decimal is when it is read.
    let whole = |number: f64| Some((number * scale).round()).filter(|it| it / scale == number);
    let (value, min, max) = (whole(value)?, whole(min)?, whole(max)?);
    Some((min + (value - min).rem_euclid(max - min)) / scale + 0.0)
}
