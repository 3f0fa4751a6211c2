//! Doubles with an exponent that does not overflow. The counts at size 10^6 have a million digits.

use std::f64::consts::LN_2;
use std::ops::{Add, Div, Mul, Neg};

use rug::Integer;
use rug::integer::MiniInteger;

use crate::number::power;

/// `mantissa 2^exponent`, where the mantissa is 0, or at least 1 and below 2 in absolute value.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Wide {
    pub mantissa: f64,
    pub exponent: i64,
}

/// `2^exponent`, or 0 below the range of doubles.
#[inline]
pub fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent.clamp(-1023, 1024) + 1023) as u64) << 52)
}

impl Wide {
    /// Its exponent is below that of any product of other numbers.
    pub const ZERO: Self = Self { mantissa: 0.0, exponent: i64::MIN / 4 };
    pub const ONE: Self = Self { mantissa: 1.0, exponent: 0 };

    /// `value 2^exponent`. A value that is not normal counts as 0.
    #[inline]
    pub fn new(value: f64, exponent: i64) -> Self {
        const FIELD: u64 = 0x7ff << 52;
        let (bits, own) = (value.to_bits(), ((value.to_bits() & FIELD) >> 52) as i64);
        if own == 0 {
            return Self::ZERO;
        }
        Self { mantissa: f64::from_bits(bits & !FIELD | 1023 << 52), exponent: exponent + own - 1023 }
    }

    pub fn exp2(logarithm: f64) -> Self {
        let whole = logarithm.floor();
        if whole < -1e15 { Self::ZERO } else { Self::new((logarithm - whole).exp2(), whole as i64) }
    }

    pub fn exp(logarithm: f64) -> Self {
        if logarithm.abs() < 700.0 { logarithm.exp().into() } else { Self::exp2(logarithm / LN_2) }
    }

    pub fn pow(self, exponent: usize) -> Self {
        power(Self::ONE, &self, &MiniInteger::from(exponent).borrow(), |&a, &b| a * b)
    }

    pub fn ln(self) -> f64 {
        if self.exponent.abs() < 1000 { self.to_f64().ln() } else { self.mantissa.ln() + self.exponent as f64 * LN_2 }
    }

    pub fn to_f64(self) -> f64 {
        self.mantissa * power_of_two(self.exponent)
    }

    /// Whether the two differ by at most this share of the first.
    pub fn is_near(self, other: Self, tolerance: f64) -> bool {
        self == other || (self.mantissa != 0.0 && ((other / self).to_f64() - 1.0).abs() <= tolerance)
    }
}

impl From<f64> for Wide {
    fn from(value: f64) -> Self {
        Self::new(value, 0)
    }
}

impl From<&Integer> for Wide {
    fn from(value: &Integer) -> Self {
        let (mantissa, exponent) = value.to_f64_exp();
        Self::new(mantissa, exponent.into())
    }
}

impl Add for Wide {
    type Output = Self;

    #[inline]
    #[expect(clippy::suspicious_arithmetic_impl, reason = "the mantissas are aligned first")]
    fn add(self, other: Self) -> Self {
        let top = self.exponent.max(other.exponent);
        let aligned = |it: Self| it.mantissa * power_of_two(it.exponent - top);
        Self::new(aligned(self) + aligned(other), top)
    }
}

impl Neg for Wide {
    type Output = Self;

    fn neg(self) -> Self {
        Self { mantissa: -self.mantissa, ..self }
    }
}

impl Mul for Wide {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::new(self.mantissa * other.mantissa, self.exponent + other.exponent)
    }
}

impl Div for Wide {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        Self::new(self.mantissa / other.mantissa, self.exponent - other.exponent)
    }
}

impl std::iter::Sum for Wide {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}
