//! Exponents and arguments as polynomials in the steps of the indices.

use rug::Rational;

use super::{Growth, IndexSet};
use crate::spec::{Arithmetical, Expression, ExpressionKind, SeriesOperator};
use crate::system::Multivariate;

pub type Steps = Multivariate<usize>;

/// The largest numerator or denominator in an argument or a range, which may wait so long before it changes.
const LARGEST_COEFFICIENT: u32 = 24;
/// The largest exponent that is fixed, but not written as a number.
pub const LARGEST_FIXED: u32 = 8;
const MOST_TERMS: usize = 64;

impl Growth<'_> {
    pub fn polynomial(&self, part: &Expression) -> Option<Steps> {
        let times = |a: Steps, b: &Steps| Some(&a * b).filter(|product| product.len() <= MOST_TERMS);
        match &part.kind {
            ExpressionKind::Number(value) => Some(value.into()),
            ExpressionKind::Operator(SeriesOperator::Index(name), _) => {
                self.indices.iter().rfind(|(index, _)| index == name).map(|(_, value)| value.clone())
            }
            ExpressionKind::Negation(operand) => Some(-&self.polynomial(operand)?),
            ExpressionKind::Sum(terms) => terms.iter().try_fold(0.into(), |sum, it| Some(&sum + &self.polynomial(it)?)),
            ExpressionKind::Product(factors) => {
                factors.iter().try_fold(1.into(), |product, it| times(product, &self.polynomial(it)?))
            }
            ExpressionKind::Quotient(dividend, divisor) => {
                let divisor = as_constant(&self.polynomial(divisor)?).filter(|it| *it != 0)?;
                Some(self.polynomial(dividend)?.scaled(&divisor.recip()))
            }
            ExpressionKind::Power(base, exponent) => {
                let (base, count) = (self.polynomial(base)?, (0..=LARGEST_FIXED).find(|count| exponent == count)?);
                (0..count).try_fold(1.into(), |power, _| times(power, &base))
            }
            _ => None,
        }
    }

    /// The indices like each of which an exponent grows at least. `None` if it may fall without end.
    pub fn rises_with(&self, exponent: &Expression) -> Option<IndexSet> {
        if let Some(polynomial) = self.polynomial(exponent) {
            let alone = polynomial.terms().iter().filter_map(|(monomial, _)| match monomial.factors() {
                [(index, _)] => Some(1 << index),
                _ => None,
            });
            return is_rising(&polynomial).then(|| alone.fold(0, |all, index| all | index));
        }
        let exceeds = |part: &Expression, floor: i32| {
            self.polynomial(part).as_ref().and_then(as_constant).is_some_and(|value| value > floor)
        };
        match &exponent.kind {
            ExpressionKind::Sum(terms) => terms.iter().try_fold(0, |all, term| Some(all | self.rises_with(term)?)),
            ExpressionKind::Product(factors) => match &factors[..] {
                [weight, factor] if exceeds(weight, 0) => self.rises_with(factor),
                _ => None,
            },
            ExpressionKind::Operator(SeriesOperator::Raised, parts) if exceeds(&parts[0], 1) => {
                self.rises_with(&parts[1])
            }
            ExpressionKind::Operator(
                SeriesOperator::Arithmetical(Arithmetical::Factorial | Arithmetical::Fibonacci),
                parts,
            ) => self.rises_with(&parts[0]),
            _ => None,
        }
    }
}

/// But for its sign.
pub fn is_power_of_z(base: &Expression) -> bool {
    match &base.kind {
        ExpressionKind::Z => true,
        ExpressionKind::Negation(inner) | ExpressionKind::Power(inner, _) => is_power_of_z(inner),
        _ => false,
    }
}

pub fn indices_of(polynomial: &Steps) -> IndexSet {
    polynomial.terms().iter().flat_map(|(monomial, _)| monomial.factors()).fold(0, |all, (index, _)| all | 1 << index)
}

pub fn as_constant(polynomial: &Steps) -> Option<Rational> {
    (indices_of(polynomial) == 0).then(|| polynomial.terms().iter().map(|(_, value)| value).sum())
}

pub fn is_linear(polynomial: &Steps) -> bool {
    polynomial.terms().iter().all(|(monomial, _)| matches!(monomial.factors(), [] | [(_, 1)]))
}

pub fn is_small(polynomial: &Steps) -> bool {
    let is_small =
        |value: &Rational| *value.numer().as_abs() <= LARGEST_COEFFICIENT && *value.denom() <= LARGEST_COEFFICIENT;
    polynomial.terms().iter().all(|(_, value)| is_small(value))
}

/// Whether no term in the steps is negative, or in one index the highest is not.
pub fn is_rising(polynomial: &Steps) -> bool {
    let mut varying = polynomial.terms().iter().filter(|(monomial, _)| !monomial.factors().is_empty());
    if indices_of(polynomial).is_power_of_two() {
        return varying.max_by_key(|(monomial, _)| monomial.factors()[0].1).is_some_and(|(_, value)| *value > 0);
    }
    varying.all(|(_, value)| *value > 0)
}

/// Of a line.
pub fn is_falling(line: &Steps) -> bool {
    is_rising(&-line)
}
