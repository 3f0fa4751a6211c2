//! Infinite products of binomials, and sums whose terms have at most one, as in theta and Lambert series.
//!
//! A power of `1 + w z^d`, or its logarithm, has only `n/d` terms up to `z^n`, so all of them take `n log n` steps.

mod binomials;

use rug::Rational;

use super::indices::Indices;
use super::ray::Ray;
use super::tails::Heads;
use crate::error::Result;
use crate::number::combine_like_terms;
use crate::spec::{Expression, ExpressionKind, Operation, SeriesOperator};
use crate::system::{Binomials, Sequence};

/// `weight z^shift`, times `(1 + w z^d)^e` for each `[w, d, e]`.
#[derive(Default)]
struct Factored {
    weight: Rational,
    shift: Rational,
    binomials: Vec<[Rational; 3]>,
}

impl Factored {
    fn number(weight: impl Into<Rational>) -> Self {
        Self { weight: weight.into(), ..Self::default() }
    }

    fn of(expression: &Expression, indices: &Indices) -> Result<Option<Self>> {
        use ExpressionKind as Kind;
        let raised = |base: &Expression, exponent: &Rational| -> Result<Option<Self>> {
            let Some(Self { weight, shift, binomials }) = Self::of(base, indices)? else { return Ok(None) };
            let binomials = binomials.into_iter().map(|[w, d, e]| [w, d, e * exponent]).collect();
            let weight = indices.power(&weight, exponent, &expression.span)?;
            Ok(weight.map(|weight| Self { weight, shift: shift * exponent, binomials }))
        };
        let each =
            |parts: &[Expression]| parts.iter().map(|it| Self::of(it, indices)).collect::<Result<Option<Vec<_>>>>();
        Ok(match &expression.kind {
            Kind::Z => Some(Self { shift: 1.into(), ..Self::number(1) }),
            Kind::Negation(operand) => Self::of(operand, indices)?.map(|it| it.times(Self::number(-1))),
            Kind::Product(factors) => {
                each(factors)?.map(|factors| factors.into_iter().fold(Self::number(1), Self::times))
            }
            Kind::Quotient(a, b) => Self::of(a, indices)?.zip(raised(b, Rational::NEG_ONE)?).map(|(a, b)| a.times(b)),
            Kind::Power(base, exponent) => raised(base, exponent)?,
            Kind::Operator(SeriesOperator::Raised, parts) => match indices.number(&parts[1])? {
                Some(exponent) => raised(&parts[0], &exponent)?,
                None => None,
            },
            Kind::Sum(terms) => each(terms)?.and_then(Self::sum),
            _ => indices.number(expression)?.map(Self::number),
        })
    }

    fn times(mut self, other: Self) -> Self {
        self.binomials.extend(other.binomials);
        Self { weight: self.weight * other.weight, shift: self.shift + other.shift, ..self }
    }

    fn sum(terms: Vec<Self>) -> Option<Self> {
        let count =
            terms.iter().filter(|term| term.shift != 0).count() + usize::from(terms.iter().any(|it| it.shift == 0));
        (count <= 2 && terms.iter().all(|term| term.binomials.is_empty())).then_some(())?;
        let terms =
            combine_like_terms(terms, |a, b| a.shift.cmp(&b.shift), |a, b| a.weight += &b.weight, |it| it.weight == 0);
        let mut terms = terms.into_iter();
        let mut first = terms.next().unwrap_or_default();
        first.binomials.extend(terms.next().map(|it| [it.weight / &first.weight, it.shift - &first.shift, 1.into()]));
        Some(first)
    }
}

/// The sum, or the logarithm of the product. No term of the sum has a constant term, and each factor starts with 1.
pub struct Sieve {
    ray: Ray,
    product: Option<Vec<Binomials>>,
}

impl Sieve {
    /// `None` unless the terms have the right shape.
    pub fn new(ray: &Ray) -> Result<Option<Self>> {
        // A coefficient that is 0 at one index may hide a binomial.
        for steps in 0..8 {
            match Factored::of(&ray.term, &ray.at(&Indices::new(&ray.outer), steps)?) {
                Ok(Some(term)) if ray.operation == Operation::Product || term.binomials.len() <= 1 => {}
                _ => return Ok(None),
            }
        }
        Ok(Some(Self { ray: ray.clone(), product: binomials::describe(ray) }))
    }
}

impl Sequence for Sieve {
    fn onset(&self) -> usize {
        super::onset::of_ray(&self.ray, super::onset::CLAIMED_TERMS)
    }

    fn may_turn_late(&self) -> bool {
        super::late_turns::may_turn_late(&self.ray)
    }

    fn coefficients(&self, upto: usize) -> Result<Vec<Rational>> {
        let (ray, outer) = (&self.ray, Indices::new(&self.ray.outer));
        let (mut sums, mut bytes) = (vec![Rational::new(); upto + 1], 0.0);
        for steps in 0..ray.length(upto + 1, &Heads::default()).ok_or_else(|| ray.divergence())? {
            let indices = ray.at(&outer, steps)?;
            let no_series = || indices.error(&ray.term.span, "this is not a power series with rational coefficients");
            let natural = |power: &Rational| {
                let is_natural = power.is_integer() && *power >= 0;
                is_natural.then(|| power.numer().to_usize().unwrap_or(usize::MAX)).ok_or_else(no_series)
            };
            let is_sum = ray.operation == Operation::Sum;
            let term = Factored::of(&ray.term, &indices)?.filter(|term| !is_sum || term.binomials.len() <= 1);
            let Factored { weight, shift, binomials } = term.ok_or_else(no_series)?;
            let start = if weight == 0 { usize::MAX } else { natural(&shift)? };
            let mut add = |n: usize, value: &Rational| {
                let size = |value: &Rational| {
                    f64::from(value.numer().significant_bits() + value.denom().significant_bits()) / 8.0
                };
                bytes -= size(&sums[n]);
                sums[n] += value;
                bytes += size(&sums[n]);
                crate::series::admit(bytes, upto)
            };
            if is_sum && start <= upto {
                add(start, &weight)?;
            }
            for [w, d, e] in binomials {
                // The coefficients of `(1 + w t)^e`, or `j` times those of its logarithm.
                let mut value = if is_sum { weight.clone() } else { -e.clone() };
                for (j, n) in (start..=upto).step_by(natural(&d)?).enumerate().skip(1) {
                    crate::threads::checkpoint();
                    value *= if is_sum { Rational::from(&e - (j - 1)) * &w / j } else { -w.clone() };
                    add(n, &if is_sum { value.clone() } else { Rational::from(&value / j) })?;
                }
            }
        }
        Ok(sums)
    }

    fn what(&self) -> &str {
        if self.ray.operation == Operation::Sum { "an infinite sum" } else { "an infinite product" }
    }

    fn products(&self, n: f64) -> Option<f64> {
        Some(n * n)
    }

    fn product(&self) -> Option<&[Binomials]> {
        self.product.as_deref()
    }
}
