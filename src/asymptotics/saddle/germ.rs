//! A function near an essential singularity, as a finite sum of branches `A exp(h)`.

use rug::Rational;

use super::closed::Branch;
use crate::function::{EXP, Function, LOG, Ring, Value};
use crate::local::{Expansion, Gauge};
use crate::number::try_power;

const MOST_BRANCHES: usize = 64;
const NESTED: &str = "a function is applied to a series that has an essential singularity itself";

/// There is at least one branch, and no two are known to have the same exponent.
#[derive(Debug, Clone)]
pub struct Germ(Vec<Branch>);

impl From<Expansion> for Germ {
    fn from(amplitude: Expansion) -> Self {
        Self(vec![Branch { exponent: amplitude.zero(), amplitude }])
    }
}

impl Germ {
    /// The branches with an exponent, and the one without, if there is one.
    pub fn split(self) -> (Vec<Branch>, Option<Expansion>) {
        let (mut tame, essential): (Vec<_>, _) = self.0.into_iter().partition(|each| each.exponent.terms().is_empty());
        (essential, tame.pop().map(|branch| branch.amplitude))
    }

    fn collect(branches: impl IntoIterator<Item = Branch>) -> Self {
        let mut all: Vec<Branch> = Vec::new();
        for next in branches {
            // Enclosures of one number are the same ball, but their difference is not 0.
            let is_same = |(a, b): (&(Gauge, _), &(Gauge, _))| a.0 == b.0 && are_identical(&a.1, &b.1);
            let has_exponent = |known: &&mut Branch| {
                let (own, others) = (known.exponent.terms(), next.exponent.terms());
                own.len() == others.len() && own.iter().zip(others).all(is_same)
            };
            match all.iter_mut().find(has_exponent) {
                Some(known) => known.amplitude = known.amplitude.add(&next.amplitude),
                None => all.push(next),
            }
        }
        let zero = all[0].amplitude.zero();
        all.retain(|branch| branch.amplitude.valuation().is_some());
        if all.is_empty() { zero.into() } else { Self(all) }
    }

    fn single(&self) -> Value<&Branch> {
        if let [only] = &self.0[..] { Ok(only) } else { Err(NESTED) }
    }

    fn tame(&self) -> Value<&Expansion> {
        self.single().and_then(|only| if only.exponent.terms().is_empty() { Ok(&only.amplitude) } else { Err(NESTED) })
    }

    fn exp(operand: &Expansion) -> Value<Self> {
        let large = operand.terms().iter().filter(|(gauge, _)| *gauge < Gauge::logarithm()).cloned();
        let amplitude = operand.retaining(|gauge| *gauge >= Gauge::logarithm()).apply(EXP)?;
        Ok(Self(vec![Branch { exponent: Expansion::new(large, None, operand.bits()), amplitude }]))
    }
}

fn are_identical(a: &crate::number::Real, b: &crate::number::Real) -> bool {
    (a - b).is_zero() || (a.ball().contains(b.ball()) && b.ball().contains(a.ball()))
}

impl Ring for Germ {
    fn constant(&self, value: &Rational) -> Self {
        self.0[0].amplitude.constant(value).into()
    }

    fn add(&self, other: &Self) -> Self {
        Self::collect(self.0.iter().chain(&other.0).cloned())
    }

    fn mul(&self, other: &Self) -> Self {
        Self::collect(
            itertools::iproduct!(&self.0, &other.0).map(|(a, b)| Branch {
                exponent: a.exponent.add(&b.exponent),
                amplitude: a.amplitude.mul(&b.amplitude),
            }),
        )
    }

    fn scale(&self, factor: &Rational) -> Self {
        self.mul(&self.constant(factor))
    }

    fn div(&self, other: &Self) -> Value<Self> {
        Ok(self.mul(&other.pow(Rational::NEG_ONE)?))
    }

    fn pow(&self, exponent: &Rational) -> Value<Self> {
        if self.0.len() > 1 && exponent.is_integer() && *exponent > 0 {
            let product = |a: &Self, b: &Self| {
                Some(a.mul(b)).filter(|product| product.0.len() <= MOST_BRANCHES).ok_or("a power has too many terms")
            };
            return try_power(self.one(), self, exponent.numer(), product);
        }
        let only = self.single()?;
        Ok(Self(vec![Branch { exponent: only.exponent.scale(exponent), amplitude: only.amplitude.pow(exponent)? }]))
    }

    fn apply(&self, function: Function) -> Value<Self> {
        match (function, function.in_real_exponentials()) {
            (EXP, _) => Self::exp(self.tame()?),
            (LOG, _) => self.single().and_then(|only| Ok(only.exponent.add(&only.amplitude.apply(LOG)?).into())),
            (_, Some(formula)) => formula.at(self, self),
            (_, None) => Ok(self.tame()?.apply(function)?.into()),
        }
    }
}
