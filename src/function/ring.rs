//! What equations can be evaluated over, and the three such rings that all methods share.

use rug::Rational;

use super::Function;
use crate::local::{Expansion, Gauge};
use crate::number::{Ball, Real};

/// A value, or why there is none.
pub type Value<R> = Result<R, &'static str>;

const INFINITE: &str = "a series is infinite at the singularity";

pub trait Ring: Clone {
    /// A constant of the same precision as `self`.
    fn constant(&self, value: &Rational) -> Self;
    fn add(&self, other: &Self) -> Self;
    fn mul(&self, other: &Self) -> Self;
    fn scale(&self, factor: &Rational) -> Self;
    fn div(&self, other: &Self) -> Value<Self>;
    fn pow(&self, exponent: &Rational) -> Value<Self>;
    fn apply(&self, function: Function) -> Value<Self>;

    fn zero(&self) -> Self {
        self.constant(Rational::ZERO)
    }

    fn one(&self) -> Self {
        self.constant(Rational::ONE)
    }

    fn sub(&self, other: &Self) -> Self {
        self.add(&other.scale(Rational::NEG_ONE))
    }
}

fn finite(value: f64) -> Value<f64> {
    if value.is_finite() { Ok(value) } else { Err(INFINITE) }
}

impl Ring for f64 {
    fn constant(&self, value: &Rational) -> Self {
        if value.is_integer() { value.numer().to_f64() } else { value.to_f64() }
    }

    fn add(&self, other: &Self) -> Self {
        self + other
    }

    fn mul(&self, other: &Self) -> Self {
        self * other
    }

    fn scale(&self, factor: &Rational) -> Self {
        self * self.constant(factor)
    }

    fn sub(&self, other: &Self) -> Self {
        self - other
    }

    fn div(&self, other: &Self) -> Value<Self> {
        finite(self / other)
    }

    fn pow(&self, exponent: &Rational) -> Value<Self> {
        finite(self.powf(self.constant(exponent)))
    }

    fn apply(&self, function: Function) -> Value<Self> {
        finite((function.approximate)(*self))
    }
}

fn bounded(value: Real) -> Value<Real> {
    if value.ball().is_finite() { Ok(value) } else { Err(INFINITE) }
}

impl Ring for Real {
    fn constant(&self, value: &Rational) -> Self {
        if self.is_exact() || *value == 0 {
            Self::rational(value, self.bits())
        } else {
            Ball::from_rational(value, self.bits()).into()
        }
    }

    fn add(&self, other: &Self) -> Self {
        self + other
    }

    fn sub(&self, other: &Self) -> Self {
        self - other
    }

    fn mul(&self, other: &Self) -> Self {
        self * other
    }

    fn scale(&self, factor: &Rational) -> Self {
        if *factor == 1 { self.clone() } else { Self::scale(self, factor) }
    }

    fn div(&self, other: &Self) -> Value<Self> {
        if other.ball().may_be_zero() { Err(INFINITE) } else { bounded(self / other) }
    }

    fn pow(&self, exponent: &Rational) -> Value<Self> {
        match self.is_zero() {
            true if *exponent > 0 => Ok(self.clone()),
            true => Err(INFINITE),
            false if *exponent == 2 => Ok(self * self),
            false => bounded(Self::pow(self, exponent)),
        }
    }

    fn apply(&self, function: Function) -> Value<Self> {
        bounded((function.enclose)(self))
    }
}

impl Ring for Expansion {
    fn constant(&self, value: &Rational) -> Self {
        Self::constant(Real::rational(value, self.bits()))
    }

    fn add(&self, other: &Self) -> Self {
        Self::add(self, other)
    }

    fn sub(&self, other: &Self) -> Self {
        Self::sub(self, other)
    }

    fn mul(&self, other: &Self) -> Self {
        Self::mul(self, other)
    }

    fn scale(&self, factor: &Rational) -> Self {
        if *factor == 1 { self.clone() } else { Self::scale(self, factor) }
    }

    fn div(&self, other: &Self) -> Value<Self> {
        Self::div(self, other)
    }

    fn pow(&self, exponent: &Rational) -> Value<Self> {
        Self::pow(self, exponent)
    }

    fn apply(&self, function: Function) -> Value<Self> {
        function.expand.map_or_else(|| at_regular_point(function, self), |expand| expand(self))
    }
}

/// By Taylor's formula. The coefficients come from integrating the derivative, which gains at least an order each time.
fn at_regular_point(function: Function, operand: &Expansion) -> Value<Expansion> {
    let (centre, rest) = (operand.coefficient(&Gauge::default()), operand.retaining(|term| *term != Gauge::default()));
    let Some(valuation) = rest.valuation() else { return centre.apply(function).map(Expansion::constant) };
    if *valuation <= 0 {
        return Err("the operand of a function is infinite at the singularity");
    }
    let order = rest.order().ok_or("an infinite expansion has no order to stop at")?;
    let (count, bits) = (Rational::from(order / valuation).ceil(), operand.bits());
    let value = Expansion::constant(centre.apply(function)?);
    let line = Expansion::line(centre, Real::rational(1, bits), count.clone() - 1u32);
    let mut taylor = value.truncated(Rational::ONE);
    while taylor.order().is_some_and(|known| *known < count) {
        let slope = function.slope(&line, &taylor)?;
        let integral = slope.terms().iter().map(|(term, coefficient)| {
            let exponent = term.exponent.clone() + 1u32;
            (Gauge::power(&exponent), coefficient.scale(&exponent.recip()))
        });
        taylor = value.add(&Expansion::new(integral, slope.order().map(|known| known.clone() + 1u32), bits));
    }
    let coefficients =
        (0..count.to_f64() as u32).rev().map(|k| Expansion::constant(taylor.coefficient(&Gauge::power(k))));
    Ok(coefficients.fold(operand.zero(), |sum, coefficient| sum.mul(&rest).add(&coefficient)).truncated(order))
}
