//! Upper bounds on non-negative numbers: a double with a wide exponent, so that error terms need no allocation.

use std::ops::{Add, Mul};

use rug::Float;
use rug::float::{exp_max, exp_min};

/// A rounding to nearest loses at most a share `2^-53`, so this factor outweighs 31 of them, its own included.
const UPWARDS: f64 = 1.0 + 1.0 / (1u64 << 48) as f64;

/// `mantissa * 2^exponent`, with the mantissa 0, infinite, or in `[1, 2)`.
#[derive(Debug, Clone, Copy)]
pub struct Magnitude {
    mantissa: f64,
    exponent: i64,
}

impl Magnitude {
    pub const ZERO: Self = Self { mantissa: 0.0, exponent: 0 };
    pub const ONE: Self = Self { mantissa: 1.0, exponent: 0 };
    pub const INFINITE: Self = Self { mantissa: f64::INFINITY, exponent: 0 };

    /// At least `value * 2^exponent`, for a value near 1 that may have been rounded a few times.
    pub fn above(value: f64, exponent: i64) -> Self {
        if value == 0.0 {
            return Self::ZERO;
        }
        let bits = (value * UPWARDS).to_bits();
        let exponent = exponent + (bits >> 52) as i64 - 1023;
        if !value.is_finite() || exponent >= i64::from(exp_max()) - 1 {
            return Self::INFINITE;
        }
        let mantissa = f64::from_bits(bits & ((1 << 52) - 1) | 1.0f64.to_bits());
        Self { mantissa, exponent: exponent.max(exp_min().into()) }
    }

    pub fn power_of_two(exponent: i64) -> Self {
        Self::above(1.0, exponent)
    }

    /// At least `|value|`.
    pub fn of(value: &Float) -> Self {
        match leading_limb(value) {
            Some((limb, exponent)) => Self::above(limb + 1.0, exponent),
            None => Self::above(value.to_f64().abs(), 0),
        }
    }

    /// At least the error of a rounding that gave `value`, underflow included.
    pub fn rounding(value: &Float) -> Self {
        Self::power_of_two(i64::from(value.get_exp().unwrap_or(exp_min())) - i64::from(value.prec()))
    }

    /// At least the absolute value of any number that rounds to `value`.
    pub fn before_rounding(value: &Float) -> Self {
        Self::of(value) + Self::rounding(value)
    }

    /// At least `self / |divisor|`.
    pub fn over(self, divisor: &Float) -> Self {
        let (limb, exponent) = leading_limb(divisor).unwrap_or_else(|| (divisor.to_f64().abs(), 0));
        Self::above(self.mantissa / limb, self.exponent - exponent)
    }

    /// At least `1 / (1 - self)`; infinite unless `self` is below 1.
    pub fn geometric_sum(self) -> Self {
        if !self.is_below_one() {
            return Self::INFINITE;
        }
        Self::above(1.0 / (1.0 - self.mantissa * shrunk(self.exponent)), 0)
    }

    pub fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    pub fn is_finite(self) -> bool {
        self.mantissa.is_finite()
    }

    pub fn is_below_one(self) -> bool {
        self.is_zero() || self.exponent < 0
    }

    pub fn log2(self) -> f64 {
        self.mantissa.log2() + self.exponent as f64
    }

    pub fn to_float(self) -> Float {
        Float::with_val(f64::MANTISSA_DIGITS, self.mantissa) << self.exponent as i32
    }
}

/// `|value|` lies between `limb * 2^exponent` and `(limb + 1) * 2^exponent`, but for the rounding of the limb to a
/// double. `None` for 0 and for what is not finite. This is several times quicker than MPFR's conversion.
fn leading_limb(value: &Float) -> Option<(f64, i64)> {
    let limb = *value.get_significand()?.as_limbs().last()?;
    Some((limb as f64, i64::from(value.get_exp()?) - 8 * size_of_val(&limb) as i64))
}

/// At least `2^exponent`, for an exponent that is not positive.
fn shrunk(exponent: i64) -> f64 {
    f64::from_bits(((exponent.max(-100) + 1023) as u64) << 52)
}

impl Add for Magnitude {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self };
        }
        let (large, small) = if self.exponent >= other.exponent { (self, other) } else { (other, self) };
        Self::above(large.mantissa + small.mantissa * shrunk(small.exponent - large.exponent), large.exponent)
    }
}

impl Mul for Magnitude {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::above(self.mantissa * other.mantissa, self.exponent + other.exponent)
    }
}
