//! A formula at one size that is so large that its value is held by its logarithm.

use std::cmp::Ordering;

use rug::{Float, Rational};

use super::Varying;
use crate::function::Function;
use crate::number::{Ball, Real};

/// A float holds `exp(x)` for `|x|` up to this.
const LARGEST_LOGARITHM: u32 = 1 << 20;

#[derive(Debug, Clone)]
pub struct Sample {
    /// `Equal` only for an exact 0.
    pub sign: Ordering,
    /// Of the absolute value. It is the whole line if the sign is not known.
    pub logarithm: Ball,
    /// The slope and the offset, if the function is a line with rational ones.
    line: Option<(Rational, Rational)>,
}

impl Sample {
    pub fn size(size: &Ball) -> Self {
        Self { line: Some((1.into(), 0.into())), ..Self::of(size) }
    }

    fn of(value: &Ball) -> Self {
        let sign = value.sign().unwrap_or(Ordering::Greater);
        Self::new(sign, value.scale(&(sign as i32).into()).log())
    }

    fn new(sign: Ordering, logarithm: Ball) -> Self {
        Self { sign, logarithm, line: None }
    }

    /// `None` if it is too large for a float.
    fn value(&self) -> Option<Ball> {
        let bits = self.logarithm.bits();
        match self.sign {
            Ordering::Equal => Some(Ball::enclosing(0, bits)),
            _ if !self.logarithm.is_finite() || self.logarithm.upper() > LARGEST_LOGARITHM => None,
            _ if -self.logarithm.upper() > LARGEST_LOGARITHM => {
                Some(Ball::around(Float::new(bits), &(Float::with_val(8, 1) >> LARGEST_LOGARITHM)))
            }
            sign => Some(self.logarithm.exp().scale(&(sign as i32).into())),
        }
    }

    /// The product of the signs.
    fn sign_with(&self, other: &Self) -> Ordering {
        (self.sign as i32 * other.sign as i32).cmp(&0)
    }
}

impl Varying for Sample {
    fn constant(value: Real) -> Self {
        Self { line: value.as_rational().map(|offset| (0.into(), offset.clone())), ..Self::of(value.ball()) }
    }

    fn as_line(&self) -> Option<(Rational, Rational)> {
        self.line.clone()
    }

    /// The larger one times `1 + x`, where `x` is the smaller one over it.
    fn plus(&self, other: &Self) -> Option<Self> {
        let line = self.as_line().zip(other.as_line()).map(|(a, b)| (a.0 + b.0, a.1 + b.1));
        if self.sign.is_eq() || other.sign.is_eq() {
            return Some(Self { line, ..if self.sign.is_eq() { other } else { self }.clone() });
        }
        let (large, small) = if self.logarithm.mid() >= other.logarithm.mid() { (self, other) } else { (other, self) };
        let share = Self::new(large.sign_with(small), &small.logarithm - &large.logarithm).value()?;
        Some(Self { line, ..large.times(&Self::of(&(&share + &Ball::enclosing(1, share.bits()))))? })
    }

    fn times(&self, other: &Self) -> Option<Self> {
        let lines = self.as_line().zip(other.as_line()).filter(|(a, b)| a.0 == 0 || b.0 == 0);
        let line = lines.map(|(a, b)| (a.0 * &b.1 + b.0 * &a.1, a.1 * b.1));
        Some(Self { line, ..Self::new(self.sign_with(other), &self.logarithm + &other.logarithm) })
    }

    fn pow(&self, exponent: &Rational) -> Option<Self> {
        let sign = match self.sign {
            Ordering::Greater => Ordering::Greater,
            Ordering::Less if exponent.is_integer() => if exponent.numer().is_even() { 1 } else { -1 }.cmp(&0),
            _ => return None,
        };
        Some(Self::new(sign, self.logarithm.scale(exponent)))
    }

    fn exponential(&self, base: &Real) -> Option<Self> {
        Some(Self::new(Ordering::Greater, &self.value()? * &base.ball().log()))
    }

    fn log(&self) -> Option<Self> {
        self.sign.is_gt().then(|| Self::of(&self.logarithm))
    }

    /// From 2 on, the slope of `log(Gamma(x))` lies between 0 and `log(x)`.
    fn gamma(&self) -> Option<Self> {
        let x = self.value().filter(|x| x.lower() >= 2)?;
        let error = x.radius() * self.logarithm.magnitude() * 2u32;
        Some(Self::new(Ordering::Greater, Ball::enclosing(x.mid().ln_gamma_ref(), x.bits()).widened(&error)))
    }

    /// A few sizes say nothing of what oscillates, so a circular function may have only a small angle.
    fn apply(&self, function: Function) -> Option<Self> {
        let operand = self.value().filter(|operand| !function.is_circular || operand.magnitude() < 1)?;
        Some(Self::of((function.enclose)(&operand.into()).ball()))
    }
}
