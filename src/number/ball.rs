//! Real numbers as a midpoint and a radius. The result of an operation holds its value at all points of the operands.
//!
//! Operations are total: where the value may be undefined, the result is the whole line.
//!
//! In the bounds below, the operands are `m + d` and `n + e`, with midpoints `m`, `n` and `|d| <= r`, `|e| <= s`.

use std::cmp::Ordering;

use rug::float::{Constant, Round};
use rug::ops::AssignRound;
use rug::{Float, Integer, Rational};

use super::{Coefficient, Magnitude, as_whole, operators, power};

/// The precision of the floats that only bound something.
const BOUND_BITS: u32 = 64;

#[derive(Debug, Clone)]
pub struct Ball {
    mid: Float,
    radius: Magnitude,
}

impl Ball {
    /// Rounds a value that MPFR computes correctly, and adds the rounding error to what `error` makes of the midpoint.
    fn rounded<T>(bits: u32, value: T, error: impl FnOnce(&Float) -> Magnitude) -> Self
    where
        Float: AssignRound<T, Round = Round, Ordering = Ordering>,
    {
        crate::threads::checkpoint();
        let (mid, direction) = Float::with_val_round(bits, value, Round::Nearest);
        let rounding = if direction.is_eq() { Magnitude::ZERO } else { Magnitude::rounding(&mid) };
        let radius = error(&mid) + rounding;
        if mid.is_finite() && radius.is_finite() { Self { mid, radius } } else { Self::whole_line(bits) }
    }

    /// Encloses anything that MPFR rounds correctly: an integer, a constant, a function of floats.
    pub fn enclosing<T>(value: T, bits: u32) -> Self
    where
        Float: AssignRound<T, Round = Round, Ordering = Ordering>,
    {
        Self::rounded(bits, value, |_| Magnitude::ZERO)
    }

    pub fn whole_line(bits: u32) -> Self {
        Self { mid: Float::new(bits), radius: Magnitude::INFINITE }
    }

    pub fn from_rational(value: &Rational, bits: u32) -> Self {
        if value.is_integer() { Self::enclosing(value.numer(), bits) } else { Self::enclosing(value, bits) }
    }

    pub fn point(mid: Float) -> Self {
        if mid.is_finite() { Self { mid, radius: Magnitude::ZERO } } else { Self::whole_line(mid.prec()) }
    }

    pub fn around(mid: Float, radius: &Float) -> Self {
        Self::point(mid).widened(radius)
    }

    /// A ball that holds both, and all between them.
    pub fn between(low: &Self, high: &Self, bits: u32) -> Self {
        let half_width = (high - low).scale(&(1, 2).into());
        (low + &half_width).widened(&half_width.magnitude()).with_bits(bits)
    }

    pub fn pi(bits: u32) -> Self {
        Self::enclosing(Constant::Pi, bits)
    }

    /// The same midpoint, with `|error|` added to the radius.
    pub fn widened(self, error: &Float) -> Self {
        let radius = self.radius + Magnitude::of(error);
        if radius.is_finite() { Self { radius, ..self } } else { Self::whole_line(self.bits()) }
    }

    /// The same enclosure, with the midpoint at another precision.
    pub fn with_bits(&self, bits: u32) -> Self {
        Self::rounded(bits, &self.mid, |_| self.radius)
    }

    pub fn mid(&self) -> &Float {
        &self.mid
    }

    pub fn radius(&self) -> Float {
        self.radius.to_float()
    }

    pub fn lower(&self) -> Float {
        Float::with_val_round(self.bits(), &self.mid - &self.radius(), Round::Down).0
    }

    pub fn upper(&self) -> Float {
        Float::with_val_round(self.bits(), &self.mid + &self.radius(), Round::Up).0
    }

    /// An upper bound of the absolute value.
    pub fn magnitude(&self) -> Float {
        (Magnitude::of(&self.mid) + self.radius).to_float()
    }

    pub fn bits(&self) -> u32 {
        self.mid.prec()
    }

    /// How many leading bits are known: none if the ball holds 0 and more, infinitely many for a point.
    pub fn accuracy(&self) -> f64 {
        if self.radius.is_zero() { f64::INFINITY } else { (-self.radius.over(&self.mid).log2()).max(0.0) }
    }

    /// The midpoint, or NaN for the whole line.
    pub fn to_f64(&self) -> f64 {
        if self.is_finite() { self.mid.to_f64() } else { f64::NAN }
    }

    pub fn is_finite(&self) -> bool {
        self.radius.is_finite()
    }

    /// The sign that all points share.
    pub fn sign(&self) -> Option<Ordering> {
        self.mid.cmp0().filter(|_| self.radius.is_zero() || self.radius.over(&self.mid).is_below_one())
    }

    pub fn may_be_zero(&self) -> bool {
        self.sign().is_none_or(Ordering::is_eq)
    }

    /// True only if every point of `other` lies in this ball.
    pub fn contains(&self, other: &Self) -> bool {
        let distance = Float::with_val_round(BOUND_BITS, &self.mid - &other.mid, Round::AwayZero).0.abs();
        Float::with_val_round(BOUND_BITS, &distance + &other.radius(), Round::Up).0 <= self.radius()
    }

    /// False only if the balls share no point.
    pub fn overlaps(&self, other: &Self) -> bool {
        let distance = Float::with_val_round(BOUND_BITS, &self.mid - &other.mid, Round::Zero).0.abs();
        distance <= (self.radius + other.radius).to_float()
    }

    pub fn scale(&self, factor: &Rational) -> Self {
        match as_whole::<i32>(factor) {
            Some(1) => self.clone(),
            Some(-1) => self.negated(),
            _ => self * &Self::from_rational(factor, self.bits()),
        }
    }

    /// A fractional power needs a positive base, or exactly 0.
    pub fn pow(&self, exponent: &Rational) -> Self {
        if exponent.is_integer() {
            return self.integer_power(exponent.numer());
        }
        match (self.sign(), exponent.denom().to_u8()) {
            (Some(Ordering::Equal), _) if *exponent > 0 => self.clone(),
            (Some(Ordering::Greater), Some(index)) => {
                // The root of `1 + d/m` lies between 1 and `1 + d/m`, so the relative error is at most `r/m`.
                let error = |root: &Float| Magnitude::before_rounding(root) * self.slack();
                Self::rounded(self.bits(), self.mid.root_ref(index.into()), error).integer_power(exponent.numer())
            }
            _ => self.log().scale(exponent).exp(),
        }
    }

    fn integer_power(&self, exponent: &Integer) -> Self {
        if !self.is_finite() {
            return self.clone();
        }
        let one = Self::enclosing(1, self.bits());
        let power = power(one.clone(), self, exponent, |a, b| a * b);
        if *exponent < 0 { &one / &power } else { power }
    }

    /// The error is at most `exp(m) (exp(r) - 1)`, and `exp(r) - 1 <= r + (e - 2) r^2` for `r <= 1`.
    pub fn exp(&self) -> Self {
        let growth = match self.radius.is_below_one() {
            true => self.radius * (Magnitude::ONE + self.radius),
            false => Magnitude::of(&Float::with_val_round(BOUND_BITS, self.radius().exp_ref(), Round::Up).0),
        };
        Self::rounded(self.bits(), self.mid.exp_ref(), |value| Magnitude::before_rounding(value) * growth)
    }

    /// By the mean value theorem the error is at most `r / (m - r)`. A negative `m` gives NaN, and so the whole line.
    pub fn log(&self) -> Self {
        Self::rounded(self.bits(), self.mid.ln_ref(), |_| self.slack())
    }

    /// At least `r / (|m| - r)`; infinite if the ball holds 0.
    fn slack(&self) -> Magnitude {
        let relative = self.radius.over(&self.mid);
        relative * relative.geometric_sum()
    }
}

impl Coefficient for Ball {
    fn integer(&self, value: &Integer) -> Self {
        Self::enclosing(value, self.bits())
    }

    fn is_exactly_zero(&self) -> bool {
        self.mid.is_zero() && self.radius.is_zero()
    }

    fn plus(&self, other: &Self) -> Self {
        Self::rounded(self.bits().max(other.bits()), &self.mid + &other.mid, |_| self.radius + other.radius)
    }

    fn minus(&self, other: &Self) -> Self {
        Self::rounded(self.bits().max(other.bits()), &self.mid - &other.mid, |_| self.radius + other.radius)
    }

    /// The error is `m e + (n + e) d`, at most `|m| s + (|n| + s) r`.
    fn times(&self, other: &Self) -> Self {
        let error = Magnitude::of(&self.mid) * other.radius + (Magnitude::of(&other.mid) + other.radius) * self.radius;
        Self::rounded(self.bits().max(other.bits()), &self.mid * &other.mid, |_| error)
    }

    /// With `q = m/n`, the error is `(d - q e) / (n + e)`, at most `(r/|n| + |q| s/|n|) / (1 - s/|n|)`.
    fn over(&self, divisor: &Self) -> Self {
        let relative = divisor.radius.over(&divisor.mid);
        Self::rounded(self.bits().max(divisor.bits()), &self.mid / &divisor.mid, |quotient| {
            (self.radius.over(&divisor.mid) + Magnitude::before_rounding(quotient) * relative)
                * relative.geometric_sum()
        })
    }

    fn negated(&self) -> Self {
        Self { mid: -self.mid.clone(), radius: self.radius }
    }
}

operators!(Ball);
