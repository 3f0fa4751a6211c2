//! The germ of a function at a singularity anywhere in the plane: complex coefficients, on a wider scale than that of
//! [`super::Expansion`].
//!
//! `X` is `1 - z/point` for a series, and `1/n` for its coefficients.

mod calculus;
mod functions;
mod gamma;
mod monomial;
mod transfer;

use rug::Rational;

pub use self::functions::TOO_FEW_TERMS;
pub use self::monomial::Monomial;
pub use self::transfer::{Angle, Contribution};
use super::{Expansion, Gauge};
use crate::number::{Coefficient, Complex, Real, Rough, as_whole, combine_like_terms};

/// No coefficient is provably 0, though the enclosure of one may hold 0.
#[derive(Debug, Clone)]
pub struct Germ {
    terms: Vec<(Monomial, Complex)>,
    /// What is left out is at most of this order. `None`: nothing is left out.
    order: Option<Monomial>,
    bits: u32,
}

/// The larger of two errors.
fn coarser(a: Option<Monomial>, b: Option<Monomial>) -> Option<Monomial> {
    a.into_iter().chain(b).min()
}

impl Germ {
    /// Adds up terms that come in any order.
    pub fn new(terms: impl IntoIterator<Item = (Monomial, Complex)>, order: Option<Monomial>, bits: u32) -> Self {
        let is_known = |monomial: &Monomial| order.as_ref().is_none_or(|order| monomial.compare_sizes(order).is_lt());
        let known = terms.into_iter().filter(|(monomial, _)| is_known(monomial));
        let add = |sum: &mut (Monomial, Complex), term: &(Monomial, Complex)| sum.1 = &sum.1 + &term.1;
        let terms = combine_like_terms(known, |a, b| a.0.cmp(&b.0), add, |term| term.1.is_exactly_zero());
        Self { terms, order, bits }
    }

    pub fn term(monomial: Monomial, coefficient: Complex) -> Self {
        let bits = coefficient.bits();
        Self::new([(monomial, coefficient)], None, bits)
    }

    pub fn constant(value: Complex) -> Self {
        Self::term(Monomial::default(), value)
    }

    pub fn sum(parts: impl IntoIterator<Item = Self>, bits: u32) -> Self {
        let (mut terms, mut order) = (Vec::new(), None);
        for part in parts {
            terms.extend(part.terms);
            order = coarser(order, part.order);
        }
        Self::new(terms, order, bits)
    }

    /// Largest first.
    pub fn terms(&self) -> &[(Monomial, Complex)] {
        &self.terms
    }

    pub fn order(&self) -> Option<&Monomial> {
        self.order.as_ref()
    }

    pub fn bits(&self) -> u32 {
        self.bits
    }

    /// The function is at most of this order. `None` for an exact 0.
    pub fn size(&self) -> Option<&Monomial> {
        self.terms.first().map(|(monomial, _)| monomial).or(self.order())
    }

    pub fn coefficient(&self, monomial: &Monomial) -> Complex {
        let found = self.terms.iter().find(|(own, _)| own == monomial);
        found.map_or_else(|| Complex::rational(0, self.bits), |(_, coefficient)| coefficient.clone())
    }

    /// The limit at `X = 0`, if it is known to be finite.
    pub fn limit(&self) -> Option<Complex> {
        let is_bounded =
            |(monomial, _): &(Monomial, Complex)| monomial.tends_to_zero() || *monomial == Monomial::default();
        (self.terms.iter().all(is_bounded) && self.order().is_none_or(Monomial::tends_to_zero))
            .then(|| self.coefficient(&Monomial::default()))
    }

    pub fn truncated(&self, order: Option<Monomial>) -> Self {
        Self::new(self.terms.iter().cloned(), coarser(self.order.clone(), order), self.bits)
    }

    /// Without the terms that are `depth` powers of `X` or more beyond the first.
    pub fn shortened(mut self, depth: usize) -> Self {
        let Some(end) = self.size().map(|size| size.beyond(depth)) else { return self };
        let kept = self.terms.partition_point(|(monomial, _)| monomial.compare_sizes(&end).is_lt());
        if let Some((first_dropped, _)) = self.terms.drain(kept..).next() {
            self.order = Some(first_dropped);
        }
        self
    }

    /// Drops the terms that are known to be 0 for another reason.
    pub fn retaining(&self, keep: impl Fn(&Monomial) -> bool) -> Self {
        let terms = self.terms.iter().filter(|(monomial, _)| keep(monomial)).cloned().collect();
        Self { terms, order: self.order.clone(), bits: self.bits }
    }

    /// Drops the first terms for as long as their enclosures hold 0, and says whether there were any.
    ///
    /// That is an assumption. It is refused where an enclosure is too wide to make it plausible.
    pub fn assume_first_terms_vanish(&mut self) -> Result<bool, &'static str> {
        let doubtful = self.terms.iter().take_while(|(_, coefficient)| coefficient.may_be_zero()).count();
        let unit = self.terms.get(doubtful).map(|(_, coefficient)| coefficient.magnitude());
        let is_tiny = |(_, coefficient): &(Monomial, Complex)| {
            let scaled = coefficient.magnitude() << (self.bits / 2);
            coefficient.is_finite() && unit.as_ref().map_or(scaled < 1, |unit| scaled < *unit)
        };
        if !self.terms[..doubtful].iter().all(is_tiny) {
            return Err("a coefficient at the singularity is not known well enough to be told from 0");
        }
        self.terms.drain(..doubtful);
        Ok(doubtful > 0)
    }

    /// The polynomial of its terms.
    pub fn without_error(self) -> Self {
        Self { order: None, ..self }
    }

    pub fn map(&self, change: impl Fn(&Complex) -> Complex) -> Self {
        let terms = self.terms.iter().map(|(monomial, coefficient)| (monomial.clone(), change(coefficient)));
        Self {
            terms: terms.filter(|term| !term.1.is_exactly_zero()).collect(),
            order: self.order.clone(),
            bits: self.bits,
        }
    }

    pub fn scale(&self, factor: &Rational) -> Self {
        self.map(|coefficient| coefficient.scale(factor))
    }

    pub fn add(&self, other: &Self) -> Self {
        Self::sum([self.clone(), other.clone()], self.bits)
    }

    pub fn mul(&self, other: &Self) -> Self {
        let error = |a: &Self, b: &Self| Some(a.order()?.times(b.size()?));
        let order = coarser(error(self, other), error(other, self));
        let mut terms = Vec::new();
        for (left, a) in &self.terms {
            for (right, b) in &other.terms {
                let monomial = left.times(right);
                if order.as_ref().is_some_and(|order| monomial.compare_sizes(order).is_ge()) {
                    break;
                }
                terms.push((monomial, a * b));
            }
        }
        Self::new(terms, order, self.bits)
    }

    /// The sum of the terms at a small `X`, in doubles.
    pub fn rough_at(&self, x: Rough) -> Rough {
        self.terms.iter().map(|(monomial, coefficient)| coefficient.rough() * monomial.log_at(x).exp()).sum()
    }
}

impl From<&Expansion> for Germ {
    fn from(expansion: &Expansion) -> Self {
        let term = |(gauge, value): &(Gauge, Real)| {
            (Monomial { log_power: gauge.log_power.into(), ..Monomial::power(&gauge.exponent) }, value.clone().into())
        };
        let order = expansion.order().map(|order| Monomial::power(order).beyond(0));
        Self::new(expansion.terms().iter().map(term), order, expansion.bits())
    }
}

impl Germ {
    /// The real parts, for a germ that is known to be real. `None` if it lies outside the narrower scale.
    pub fn to_expansion(&self) -> Option<Expansion> {
        let term = |(monomial, value): &(Monomial, Complex)| {
            let log_power = as_whole::<u32>(&monomial.log_power)?;
            let is_plain = monomial.irrational.is_none() && monomial.log_log_power == 0;
            is_plain.then(|| (Gauge { exponent: monomial.exponent.clone(), log_power }, value.re.clone()))
        };
        self.order().is_none_or(|order| order.irrational.is_none()).then_some(())?;
        let terms = self.terms.iter().map(term).collect::<Option<Vec<_>>>()?;
        Some(Expansion::new(terms, self.order().map(|order| order.exponent.clone()), self.bits))
    }
}
