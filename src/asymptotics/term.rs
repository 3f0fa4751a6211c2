//! A constant times a scale, and perhaps a cosine.

use std::cmp::Ordering;

use rug::ops::Pow;
use rug::{Float, Rational};

use super::scale::Scale;
use crate::local::{Expansion, Gauge};
use crate::number::{Ball, Real};

/// `constant * scale * cos(angle)`. As a moment, the constant 0 says that the moment tends to 0.
#[derive(Debug, Clone)]
pub struct Term {
    pub constant: Real,
    pub scale: Scale,
    /// A finite sum in `X = 1/n`, such as `2n - pi/4`. `None` if the term does not oscillate.
    pub angle: Option<Expansion>,
}

impl Term {
    pub fn new(constant: Real, scale: Scale) -> Self {
        Self { constant, scale, angle: None }
    }

    /// From a term in `X = 1/n`.
    pub fn of((gauge, constant): &(Gauge, Real)) -> Self {
        Self::new(constant.clone(), Scale::polynomial(-gauge.exponent.clone(), gauge.log_power))
    }

    pub fn linear(slope: Real) -> Self {
        Self::new(slope, Scale::polynomial(1, 0))
    }

    /// `radius^-n`
    pub fn geometric(radius: &Real) -> Self {
        let one = Real::rational(1, radius.bits());
        Self::new(one.clone(), Scale { growth: &one / radius, ..Scale::one() })
    }

    pub fn vanishing(bits: u32) -> Self {
        Self::new(Real::rational(0, bits), Scale::one())
    }

    /// Its value at a size above 1, as a float, since it soon leaves the range of doubles.
    pub fn at(&self, size: usize, bits: u32) -> Float {
        let Scale { factorial, tower, growth, stretch, saddles, exponent, irrational, log_power, log_log_power } =
            &self.scale;
        let n = Float::with_val(bits, size);
        let mut logarithm = sum_at(stretch, size, bits);
        if !factorial.is_zero() {
            logarithm += (n.clone() + 1u32).ln_gamma() * factorial;
        }
        // Whole and half powers are the usual ones, and cost far less without a logarithm.
        let whole = if tower.is_zero() { exponent } else { &(tower.clone() * size + exponent) };
        let mut value = match (whole.numer().to_i32(), whole.denom().to_u32()) {
            (Some(power), Some(1)) => raised(n.clone(), power),
            (Some(halves), Some(2)) => raised(n.clone().sqrt(), halves),
            _ => {
                logarithm += n.clone().ln() * whole;
                Float::with_val(bits, 1)
            }
        };
        if let Some(rest) = irrational {
            logarithm += n.clone().ln() * rest.ball().mid();
        }
        if !log_log_power.is_zero() {
            logarithm += n.clone().ln().ln().ln() * log_log_power;
        }
        let mut wave = 1.0;
        for (saddle, power) in saddles {
            let (envelope, share) = saddle.at(size);
            logarithm += envelope * power.to_f64();
            wave *= share.powf(power.to_f64());
        }
        if !log_power.is_zero() {
            logarithm += n.ln().ln() * log_power;
        }
        if *growth.ball().mid() != 1 {
            value *= Float::with_val(bits, growth.ball().mid()).pow(size as u32);
        }
        if self.angle.is_some() {
            value *= self.cosine(size, bits);
        }
        value * logarithm.exp() * self.constant.ball().mid() * wave
    }

    /// Its sign, and the logarithm of its absolute value, at a size beyond the range of [`Self::at`]. `precise` gives each
    /// number at the precision of the size. `None` if it oscillates.
    pub fn logarithm_at(&self, n: &Ball, precise: impl Fn(&Real) -> Real) -> Option<(Ordering, Ball)> {
        let Scale { factorial, tower, growth, stretch, saddles, exponent, irrational, log_power, log_log_power } =
            &self.scale;
        let mut sign = self.constant.sign().filter(|_| self.angle.is_none())?;
        let (log, number) = (n.log(), |value: &Real| precise(value).ball().clone());
        let mut parts = vec![
            number(&self.constant).scale(&(sign as i32).into()).log(),
            Ball::enclosing(Float::with_val(n.bits(), n.mid() + 1u32).ln_gamma_ref(), n.bits()).scale(factorial),
            n * &(&log.scale(tower) + &number(growth).log()),
            log.scale(exponent),
            log.log().scale(log_power),
            log.log().log().scale(log_log_power),
        ];
        parts.extend(irrational.iter().map(|rest| &number(rest) * &log));
        parts.extend(stretch.terms().iter().map(|(gauge, weight)| {
            &(&number(weight) * &n.pow(&gauge.exponent.as_neg())) * &log.pow(&gauge.log_power.into())
        }));
        for (saddle, power) in saddles {
            let (own, logarithm) = saddle.logarithm_at(n).filter(|_| *power == 1)?;
            sign = if own.is_lt() { sign.reverse() } else { sign };
            parts.push(logarithm);
        }
        Some((sign, parts.into_iter().reduce(|sum, part| &sum + &part)?))
    }

    /// 1 if the term does not oscillate.
    pub fn cosine(&self, size: usize, bits: u32) -> Float {
        self.angle.as_ref().map_or_else(|| Float::with_val(bits, 1), |angle| sum_at(angle, size, bits).cos())
    }

    /// The sign, and the logarithm of the absolute value, of `value` over the term at this size.
    pub fn log_ratio(&self, value: &Rational, size: usize) -> (f64, f64) {
        // The power of the growth loses as many bits as the size has, and a double must be left.
        let (mantissa, exponent) = (self.at(size, 96).recip() * value).to_f64_exp();
        (mantissa.signum(), mantissa.abs().ln() + f64::from(exponent) * std::f64::consts::LN_2)
    }

    /// Times the constant and the scale of `other`, without its cosine.
    pub fn times(&self, other: &Self) -> Self {
        let constant = &self.constant * &other.constant;
        Self { constant, scale: self.scale.times(&other.scale), angle: self.angle.clone() }
    }

    /// Likewise, over them.
    pub fn over(&self, other: &Self) -> Self {
        let scale = self.scale.times(&other.scale.pow(Rational::NEG_ONE));
        Self { constant: &self.constant / &other.constant, scale, angle: self.angle.clone() }
    }

    /// The numbers under the exponential and the cosine, and in the exponent.
    pub fn inner_constants(&self) -> impl Iterator<Item = &Real> {
        let sums = self.angle.iter().chain([&self.scale.stretch]);
        sums.flat_map(Expansion::terms).map(|(_, constant)| constant).chain(&self.scale.irrational)
    }

    /// The whole number `k`, if the term is `constant * growth^n * n^exponent * log(n)^k`.
    pub fn whole_log_power(&self) -> Option<i32> {
        let Scale { factorial, tower, saddles, log_power, log_log_power, .. } = &self.scale;
        let is_plain = [factorial, tower, log_log_power].iter().all(|power| power.is_zero())
            && saddles.is_empty()
            && self.inner_constants().next().is_none();
        log_power.numer().to_i32().filter(|_| is_plain && log_power.is_integer())
    }

    /// `Less` if it tends to 0, `Equal` if it is constant, and otherwise `Greater`.
    pub fn trend(&self) -> Ordering {
        match self.scale.trend() {
            _ if self.constant.is_zero() => Ordering::Less,
            Some(trend) if trend.is_lt() || self.angle.is_none() => trend,
            _ => Ordering::Greater,
        }
    }

    pub fn limit(self) -> Option<Real> {
        match self.trend() {
            Ordering::Less => Some(Real::rational(0, self.constant.bits())),
            Ordering::Equal => Some(self.constant),
            Ordering::Greater => None,
        }
    }

    pub fn has_scale(&self, scale: &Scale) -> bool {
        !self.constant.is_zero() && self.angle.is_none() && self.scale.compare(scale) == Some(Ordering::Equal)
    }

    /// The size from which the first of some terms outweighs each later one with a lower power of `n`.
    pub fn onset(terms: &[Self]) -> f64 {
        let crossing = |later: &Self| {
            let distance = Rational::from(&terms[0].scale.exponent - &later.scale.exponent).to_f64();
            let ratio = (later.constant.ball() / terms[0].constant.ball()).to_f64().abs();
            (distance > 0.0).then(|| ratio.powf(distance.recip()))
        };
        terms.iter().filter_map(crossing).fold(0.0, f64::max)
    }

    /// Whether it is provably the same.
    pub fn equals(&self, other: &Self) -> bool {
        let same_angle = match (&self.angle, &other.angle) {
            (Some(own), Some(others)) => own.sub(others).terms().is_empty(),
            (own, others) => own.is_none() && others.is_none(),
        };
        let same_scale = self.scale.compare(&other.scale) == Some(Ordering::Equal);
        same_angle && same_scale && (&self.constant - &other.constant).is_zero()
    }

    /// One term whose enclosure holds both, if they may be the same.
    pub fn merged(self, other: &Self) -> Option<Self> {
        if self.equals(other) {
            return Some(self);
        }
        let (own, ball) = (self.constant.ball(), other.constant.ball());
        let may_be_equal = self.has_scale(&other.scale) && own.overlaps(ball);
        // Balls of radii r and s that overlap have centres at most r + s apart, so r + 2s reaches all of the other.
        let hull = Ball::around(own.mid().clone(), &(own.radius() + Float::with_val(64, ball.radius() * 3u32)));
        may_be_equal.then(|| Self { constant: hull.into(), ..self })
    }
}

/// MPFR takes much longer over a negative power than over a reciprocal.
fn raised(base: Float, exponent: i32) -> Float {
    let power = base.pow(exponent.unsigned_abs());
    if exponent < 0 { power.recip() } else { power }
}

fn sum_at(sum: &Expansion, size: usize, bits: u32) -> Float {
    sum.terms().iter().fold(Float::new(bits), |total, term| total + Term::of(term).at(size, bits))
}
