//! The first coefficients of a series, put into polynomials exactly.

use rug::Rational;

use super::effort::Effort;
use crate::error::Result;
use crate::number::{Polynomial, dense};

/// The effort of a product, for each word of a factor.
const WORK_PER_WORD: f64 = 1500.0;

/// `known + O(z^length)`
pub struct Truncated {
    known: Polynomial,
    length: usize,
}

impl Truncated {
    pub fn new(coefficients: &[Rational]) -> Self {
        Self { known: Polynomial::from_rationals(coefficients), length: coefficients.len() }
    }

    /// `None` if all the known coefficients are 0.
    pub fn valuation(&self) -> Option<usize> {
        self.known.valuation()
    }

    /// The polynomial is listed by powers of the series.
    pub fn substituted_in(&self, polys: &[Polynomial]) -> Self {
        let step = |sum: Polynomial, poly: &Polynomial| (&(&sum * &self.known) + poly).truncated(self.length);
        Self { known: polys.iter().rev().fold(Polynomial::zero(), step), length: self.length }
    }

    /// The valuation `v` of the polynomial's slope at the series, if more than `2v` coefficients are known. By Hensel's
    /// lemma, if the polynomial vanishes at these, just one of its roots shares all but the last `v` of them.
    pub fn distance_to_other_roots(&self, polys: &[Polynomial]) -> Option<usize> {
        self.substituted_in(&dense::derivative(polys)).valuation().filter(|order| 2 * order < self.length)
    }

    /// The root of the polynomial that starts with these coefficients, by Newton's method. `None` if they are too few to
    /// tell it from the others.
    ///
    /// With `m` coefficients known and a slope of valuation `v`, the polynomial's value has the valuation `m + v`, and a
    /// step leaves an error of valuation `2m - v`.
    pub fn continued(mut self, polys: &[Polynomial], length: usize, effort: &Effort) -> Result<Option<Vec<Rational>>> {
        let Some(loss) = self.distance_to_other_roots(polys) else { return Ok(None) };
        while self.length < length {
            let (known, gain) = (self.length, (self.length - loss).min(length - self.length));
            effort.spend(WORK_PER_WORD * (polys.len() + 2) as f64 * self.known.words())?;
            let slope = self.substituted_in(&dense::derivative(polys)).known.every(loss, 1);
            self.length = known + gain + loss;
            let value = self.substituted_in(polys).known.every(known + loss, 1);
            let step = (&value * &reciprocal(&slope, gain)).truncated(gain).shifted(known);
            self = Self { known: &self.known - &step, length: known + gain };
        }
        Ok(Some((0..length).map(|power| self.known.coefficient(power)).collect()))
    }

    /// The first coefficients of a quotient that is a power series. The divisor has integer coefficients, and its
    /// valuation is lost.
    pub fn over(&self, divisor: &Polynomial, length: usize) -> Vec<Rational> {
        let shift = divisor.valuation().unwrap_or(0);
        let (lowest, tail) = (divisor.coefficient(shift), divisor.terms().skip(1).collect::<Vec<_>>());
        let mut series: Vec<Rational> = Vec::with_capacity(length);
        for order in shift..shift + length {
            let mut value = self.known.coefficient(order);
            for (power, factor) in tail.iter().take_while(|(power, _)| *power <= order) {
                value -= Rational::from(&series[order - power] * *factor);
            }
            series.push(value / &lowest);
        }
        series
    }
}

/// The first terms of the reciprocal of a series that does not start with 0.
fn reciprocal(series: &Polynomial, length: usize) -> Polynomial {
    if length <= 1 {
        return Polynomial::constant(series.coefficient(0).recip());
    }
    let half = reciprocal(series, length.div_ceil(2));
    let rest = &Polynomial::constant(2) - &(&series.truncated(length) * &half).truncated(length);
    (&half * &rest).truncated(length)
}
