//! The functions that a claim may apply to the size, on expansions as the size grows.

use std::cmp::Ordering;

use rug::Rational;

use crate::asymptotics::{Scale, Term, Transseries};
use crate::local::{Expansion, Gauge};
use crate::number::{Real, as_whole};

/// The powers of `n` and `log(n)`, if there is nothing else.
fn as_gauge(scale: &Scale) -> Option<Gauge> {
    let log_power = as_whole::<u32>(&scale.log_power)?;
    let is_plain = scale.compare(&Scale::polynomial(&scale.exponent, log_power)) == Some(Ordering::Equal);
    is_plain.then(|| Gauge { exponent: -scale.exponent.clone(), log_power })
}

fn log_log() -> Scale {
    Scale { log_log_power: 1.into(), ..Scale::one() }
}

/// `n^exponent log(n)^log_power`
fn gauge(exponent: i32, log_power: u32) -> Gauge {
    Gauge { exponent: (-exponent).into(), log_power }
}

/// Each operation keeps `order` powers of a small quantity, and gives `None` outside the scale.
impl Transseries {
    pub(super) fn number(&self, value: impl Into<Rational>) -> Self {
        Self::of(Term::new(Real::rational(value, self.bits), Scale::one()))
    }

    fn only_error(&self, error: Option<Scale>) -> Self {
        Self { terms: Vec::new(), error, bits: self.bits }
    }

    /// With enough terms for the cancellations in differences such as `binomial(2n, n) - binomial(2n, n + 1)`.
    /// `None` unless they are finite.
    fn shortened(mut self, order: u32) -> Option<Self> {
        let most = 3 * order as usize - 1;
        if let Some(next) = self.terms.drain(most.min(self.terms.len())..).next() {
            self.error = Some(next.scale);
        }
        let is_finite = |term: &Term| term.scale.growth.ball().is_finite() && term.constant.ball().is_finite();
        self.terms.iter().all(is_finite).then_some(self)
    }

    /// Whether the function is exactly a sum of several terms.
    pub fn has_written_corrections(&self) -> bool {
        self.terms.len() > 1 && self.error.is_none()
    }

    /// The leading term, and the small `x` such that the function is that term times `1 + x`.
    fn factored(&self, order: u32) -> Option<(&Scale, &Real, Self)> {
        let Term { constant, scale, .. } = self.leading()?;
        let rest = Self { terms: self.terms[1..].to_vec(), ..self.clone() };
        let inverse = Self::of(Term::new(constant.pow(Rational::NEG_ONE), scale.pow(Rational::NEG_ONE)));
        Some((scale, constant, rest.times(&inverse, order)?))
    }

    /// A power series in this small function; `ratio(k)` is the coefficient of `x^k` over that of `x^(k-1)`.
    fn series(&self, order: u32, ratio: impl Fn(u32) -> Rational) -> Option<Self> {
        let rest = self.only_error(self.order().map(|small| small.pow(&order.into())));
        let one = self.number(1).plus(&rest, order)?;
        let step = |sum: Self, k| one.plus(&self.times(&sum, order)?.times(&self.number(ratio(k)), order)?, order);
        (1..order).rev().try_fold(one.clone(), step)
    }

    /// The terms that do not tend to 0, and the rest, which must.
    fn parted(&self) -> Option<(&[Term], Self)> {
        let trends: Vec<Ordering> = self.terms.iter().map(|term| term.scale.trend()).collect::<Option<_>>()?;
        let (large, small) = self.terms.split_at(trends.partition_point(|trend| trend.is_ge()));
        let small = Self { terms: small.to_vec(), ..self.clone() };
        small.order().map_or(Some(Ordering::Less), Scale::trend)?.is_lt().then_some((large, small))
    }

    /// What grows, as a sum in `X = 1/n`; the constant; and what tends to 0.
    pub(super) fn split(&self) -> Option<(Expansion, Real, Self)> {
        let (large, small) = self.parted()?;
        let large = large.iter().map(|term| Some((as_gauge(&term.scale)?, term.constant.clone())));
        let large = Expansion::new(large.collect::<Option<Vec<_>>>()?, None, self.bits);
        Some((large.retaining(|own| *own != gauge(0, 0)), large.coefficient(&gauge(0, 0)), small))
    }

    /// Of a small function.
    pub(super) fn cos_sin(&self, order: u32) -> Option<[Self; 2]> {
        let square = self.times(self, order)?;
        let series = |odd: u32| square.series(order, |k| -Rational::from((1, (2 * k + odd) * (2 * k + odd - 1))));
        Some([series(0)?, self.times(&series(1)?, order)?])
    }

    pub(super) fn exp(&self, order: u32) -> Option<Self> {
        let (mut scale, mut coefficient) = (Scale::one(), Real::rational(1, self.bits));
        let (large, small) = self.parted()?;
        for term in large {
            let weight = &term.constant;
            if term.has_scale(&log_log()) {
                scale.log_power.clone_from(weight.as_rational()?);
                continue;
            }
            match (as_gauge(&term.scale)?, weight.as_rational()) {
                (own, power) if own == gauge(1, 1) => scale.tower.clone_from(power?),
                (own, _) if own == gauge(1, 0) => scale.growth = weight.exp(),
                (own, Some(power)) if own == gauge(0, 1) => scale.exponent.clone_from(power),
                (own, None) if own == gauge(0, 1) => scale.irrational = Some(weight.clone()),
                (own, _) if own == gauge(0, 0) => coefficient = weight.exp(),
                _ if term.scale.exponent >= 1 => return None,
                (own, _) => scale.stretch = scale.stretch.add(&Expansion::term(own, weight.clone())),
            }
        }
        Self::of(Term::new(coefficient, scale)).times(&small.series(order, |k| (1, k).into())?, order)
    }

    pub(super) fn as_line(&self) -> Option<(Rational, Rational)> {
        let mut line = (Rational::new(), Rational::new());
        for term in &self.terms {
            match as_gauge(&term.scale)? {
                own if own == gauge(1, 0) => line.0.clone_from(term.constant.as_rational()?),
                own if own == gauge(0, 0) => line.1.clone_from(term.constant.as_rational()?),
                _ => return None,
            }
        }
        self.error.is_none().then_some(line)
    }

    pub(super) fn plus(&self, other: &Self, order: u32) -> Option<Self> {
        self.add(other)?.shortened(order)
    }

    pub(super) fn times(&self, other: &Self, order: u32) -> Option<Self> {
        self.mul(other)?.shortened(order)
    }

    pub(super) fn times_number(&self, factor: &Real) -> Self {
        let scaled = |term: &Term| Term { constant: &term.constant * factor, ..term.clone() };
        if factor.is_zero() {
            self.number(0)
        } else {
            Self { terms: self.terms.iter().map(scaled).collect(), ..self.clone() }
        }
    }

    pub(super) fn pow(&self, exponent: &Rational, order: u32) -> Option<Self> {
        if self.is_zero() {
            return (*exponent > 0).then(|| self.clone());
        }
        let (scale, coefficient, small) = self.factored(order)?;
        let series = small.series(order, |k| (exponent.clone() + 1u32 - k) / k)?;
        Self::of(Term::new(coefficient.pow(exponent), scale.pow(exponent))).times(&series, order)
    }

    pub(super) fn exponential(&self, base: &Real, order: u32) -> Option<Self> {
        match self.as_line() {
            Some((slope, offset)) => {
                let scale = Scale { growth: base.pow(&slope), ..Scale::one() };
                Self::of(Term::new(base.pow(&offset), scale)).shortened(order)
            }
            None => self.times_number(&base.log()).shortened(order)?.exp(order),
        }
    }

    pub(super) fn log(&self, order: u32) -> Option<Self> {
        let (scale, coefficient, small) = self.factored(order).filter(|(scale, ..)| scale.log_log_power.is_zero())?;
        let number = |value: &Rational| Real::rational(value, self.bits);
        let parts = [
            (gauge(1, 1), number(&scale.tower)),
            (gauge(1, 0), scale.growth.log()),
            (gauge(0, 1), scale.irrational_exponent().unwrap_or_else(|| number(&scale.exponent))),
            (gauge(0, 0), coefficient.log()),
        ];
        let terms = parts.iter().chain(scale.stretch.terms()).map(Term::of);
        let terms = terms.chain([Term::new(number(&scale.log_power), log_log())]).collect();
        let series = small.times(&small.series(order, |k| -Rational::from((k, k + 1)))?, order)?;
        Self::collect(terms, Vec::new(), self.bits)?.plus(&series, order)
    }

    /// Stirling's series, for an argument that grows.
    pub(super) fn gamma(&self, order: u32) -> Option<Self> {
        let Term { constant, scale, .. } = self.leading()?;
        (scale.trend()?.is_gt() && constant.sign()?.is_gt()).then_some(())?;
        let main = self.plus(&self.number((-1, 2)), order)?.times(&self.log(order)?, order)?;
        let mut sum = main.plus(&self.clone().scaled(Rational::NEG_ONE), order)?;
        sum = sum.plus(&self.only_error(Some(scale.pow(&-Rational::from(order)))), order)?;
        for (k, number) in (0u32..).zip(crate::number::bernoulli(order as usize + 1, Rational::ZERO)).skip(2).step_by(2)
        {
            sum = sum.plus(&self.pow(&(1 - Rational::from(k)), order)?.scaled(&(number / (k * (k - 1)))), order)?;
        }
        Some(sum.exp(order)?.times_number(&Real::pi(self.bits).scale(&2.into()).pow(&(1, 2).into())))
    }
}
