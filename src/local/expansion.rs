//! Truncated sums of `c X^e log(1/X)^k` as `X` tends to 0, and their ring operations.
//!
//! `X` is `1 - z/radius` for a series, and `1/n` for its coefficients.

use std::cmp::Ordering;

use itertools::{EitherOrBoth, Itertools};
use rug::{Assign, Rational};

use crate::number::{Real, combine_like_terms};

/// `X^exponent log(1/X)^log_power`, ordered with the larger function first.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub struct Gauge {
    pub exponent: Rational,
    pub log_power: u32,
}

impl Ord for Gauge {
    fn cmp(&self, other: &Self) -> Ordering {
        self.exponent.cmp(&other.exponent).then(other.log_power.cmp(&self.log_power))
    }
}

impl PartialOrd for Gauge {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Gauge {
    pub fn power(exponent: impl Into<Rational>) -> Self {
        Self { exponent: exponent.into(), log_power: 0 }
    }

    pub fn logarithm() -> Self {
        Self { exponent: Rational::new(), log_power: 1 }
    }

    pub fn times(&self, other: &Self) -> Self {
        Self { exponent: Rational::from(&self.exponent + &other.exponent), log_power: self.log_power + other.log_power }
    }

    /// Whether it is anything but a polynomial in `X`.
    pub fn is_singular(&self) -> bool {
        self.log_power > 0 || self.exponent < 0 || !self.exponent.is_integer()
    }
}

/// No coefficient is provably 0, though the enclosure of one may hold 0.
#[derive(Debug, Clone)]
pub struct Expansion {
    terms: Vec<(Gauge, Real)>,
    /// All that is left out has at least this exponent. `None`: nothing is left out.
    order: Option<Rational>,
    bits: u32,
}

fn least(a: Option<Rational>, b: Option<Rational>) -> Option<Rational> {
    a.into_iter().chain(b).min()
}

fn count_below(terms: &[(Gauge, Real)], order: Option<&Rational>) -> usize {
    terms.iter().rposition(|(gauge, _)| order.is_none_or(|order| gauge.exponent < *order)).map_or(0, |last| last + 1)
}

impl Expansion {
    /// Adds up terms that come in any order. `bits` is the precision of constants made later.
    pub fn new(terms: impl IntoIterator<Item = (Gauge, Real)>, order: Option<Rational>, bits: u32) -> Self {
        let is_known = |gauge: &Gauge| order.as_ref().is_none_or(|order| gauge.exponent < *order);
        let known = terms.into_iter().filter(|(gauge, _)| is_known(gauge));
        let add = |sum: &mut (Gauge, Real), term: &(Gauge, Real)| sum.1 = &sum.1 + &term.1;
        let terms = combine_like_terms(known, |a, b| a.0.cmp(&b.0), add, |term| term.1.is_zero());
        Self { terms, order, bits }
    }

    /// From terms that are in order already, each gauge once.
    fn sorted(terms: impl Iterator<Item = (Gauge, Real)>, order: Option<Rational>, bits: u32) -> Self {
        let mut terms = Vec::from_iter(terms.filter(|(_, coefficient)| !coefficient.is_zero()));
        terms.truncate(count_below(&terms, order.as_ref()));
        Self { terms, order, bits }
    }

    pub fn term(gauge: Gauge, coefficient: Real) -> Self {
        let bits = coefficient.bits();
        Self::new([(gauge, coefficient)], None, bits)
    }

    pub fn constant(value: Real) -> Self {
        Self::term(Gauge::default(), value)
    }

    /// `value + slope X + O(X^order)`
    pub fn line(value: Real, slope: Real, order: impl Into<Rational>) -> Self {
        let bits = value.bits();
        Self::new([(Gauge::default(), value), (Gauge::power(1), slope)], Some(order.into()), bits)
    }

    /// Largest first.
    pub fn terms(&self) -> &[(Gauge, Real)] {
        &self.terms
    }

    pub fn order(&self) -> Option<&Rational> {
        self.order.as_ref()
    }

    pub fn bits(&self) -> u32 {
        self.bits
    }

    pub fn coefficient(&self, gauge: &Gauge) -> Real {
        match self.terms.binary_search_by(|(other, _)| other.cmp(gauge)) {
            Ok(found) => self.terms[found].1.clone(),
            Err(_) => Real::rational(0, self.bits),
        }
    }

    pub fn first_singular(&self) -> Option<&(Gauge, Real)> {
        self.terms.iter().find(|(gauge, _)| gauge.is_singular())
    }

    /// A lower bound on all exponents; `None` for an exact 0.
    pub fn valuation(&self) -> Option<&Rational> {
        self.terms.first().map(|(gauge, _)| &gauge.exponent).or(self.order())
    }

    pub fn truncated(&self, order: &Rational) -> Self {
        Self::sorted(self.terms.iter().cloned(), least(self.order.clone(), Some(order.clone())), self.bits)
    }

    /// Drops the terms that a theorem says are 0.
    pub fn retaining(&self, keep: impl Fn(&Gauge) -> bool) -> Self {
        let terms = self.terms.iter().filter(|(gauge, _)| keep(gauge)).cloned().collect();
        Self { terms, order: self.order.clone(), bits: self.bits }
    }

    pub fn map(&self, change: impl Fn(&Real) -> Real) -> Self {
        let terms = self.terms.iter().map(|(gauge, coefficient)| (gauge.clone(), change(coefficient)));
        Self::sorted(terms, self.order.clone(), self.bits)
    }

    pub fn scale(&self, factor: &Rational) -> Self {
        self.map(|coefficient| coefficient.scale(factor))
    }

    pub fn add(&self, other: &Self) -> Self {
        self.merged(other, |a, b| a + b, Real::clone)
    }

    pub fn sub(&self, other: &Self) -> Self {
        self.merged(other, |a, b| a - b, |b| -b)
    }

    /// `both` gives the coefficient of a gauge that both have, and `theirs` of one that only `other` has.
    fn merged(&self, other: &Self, both: impl Fn(&Real, &Real) -> Real, theirs: impl Fn(&Real) -> Real) -> Self {
        let order = self.order().into_iter().chain(other.order()).min();
        let [left, right] = [self, other].map(|each| &each.terms[..count_below(&each.terms, order)]);
        let terms = left.iter().merge_join_by(right, |a, b| a.0.cmp(&b.0)).map(|pair| match pair {
            EitherOrBoth::Both((gauge, a), (_, b)) => (gauge.clone(), both(a, b)),
            EitherOrBoth::Left(term) => term.clone(),
            EitherOrBoth::Right((gauge, b)) => (gauge.clone(), theirs(b)),
        });
        Self::sorted(terms, order.cloned(), self.bits.max(other.bits))
    }

    pub fn mul(&self, other: &Self) -> Self {
        let error = |a: &Self, b: &Self| Some(Rational::from(a.order()? + b.valuation()?));
        let order = least(error(self, other), error(other, self));
        let (mut terms, mut gauge) = (Vec::<(Gauge, Real)>::new(), Gauge::default());
        for (left, a) in &self.terms {
            for (right, b) in &other.terms {
                gauge.exponent.assign(&left.exponent + &right.exponent);
                gauge.log_power = left.log_power + right.log_power;
                if order.as_ref().is_some_and(|order| gauge.exponent >= *order) {
                    break;
                }
                match terms.binary_search_by(|(known, _)| known.cmp(&gauge)) {
                    Ok(place) => terms[place].1 = &terms[place].1 + &(a * b),
                    Err(place) => terms.insert(place, (gauge.clone(), a * b)),
                }
            }
        }
        Self::sorted(terms.into_iter(), order, self.bits.max(other.bits))
    }
}
