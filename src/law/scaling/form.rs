//! The leading term of a marked series as `z` tends to the radius and the mark to 1 together.
//!
//! With `X = 1 - z/radius` and `y = (u - 1)/X^s`, a critical divisor is about `X^s (1 - c y)`. Products and powers of such
//! terms are again `X^e` times powers of the `1 - c y`, and each power of `u - 1` in them costs a factor `X^-s`.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use rug::Rational;

use crate::local::{Expansion, Gauge};
use crate::system::NodeId;

/// Up to a constant, which may be 0, and to logarithms of `X`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Form {
    pub exponent: Rational,
    /// The `m` of `(1 - c y)^-m` for each critical divisor, where 0 stands for its logarithm. `None` for a sum of
    /// several such products.
    pub powers: Option<BTreeMap<NodeId, Rational>>,
}

impl Form {
    pub fn power(exponent: impl Into<Rational>) -> Self {
        Self { exponent: exponent.into(), powers: Some(BTreeMap::new()) }
    }

    /// A critical divisor itself.
    pub fn critical(cause: NodeId, speed: &Rational) -> Self {
        Self { exponent: speed.clone(), powers: Some([(cause, (-1).into())].into()) }
    }

    fn is_constant(&self) -> bool {
        *self == Self::power(0)
    }

    pub fn is_finite(&self) -> bool {
        self.exponent > 0 || self.is_constant()
    }

    fn is_logarithm(&self) -> bool {
        self.powers.iter().flatten().any(|(_, power)| power.is_zero())
    }

    /// Whether it is a polynomial in `X` and the mark.
    fn is_analytic(&self) -> bool {
        let is_natural = |value: Rational| value.is_integer() && value >= 0;
        let powers = self.powers.as_ref().filter(|_| !self.is_logarithm());
        is_natural(self.exponent.clone())
            && powers.is_some_and(|all| all.values().all(|power| is_natural(-power.clone())))
    }

    fn larger(self, other: Self) -> Self {
        match self.exponent.cmp(&other.exponent) {
            Ordering::Less => self,
            Ordering::Greater => other,
            Ordering::Equal if self == other => self,
            Ordering::Equal => Self { powers: None, ..self },
        }
    }

    fn times(&self, other: &Self) -> Self {
        let powers = match (self.is_constant(), other.is_constant()) {
            (true, _) => other.powers.clone(),
            (_, true) => self.powers.clone(),
            _ if self.is_logarithm() || other.is_logarithm() => None,
            _ => self.powers.clone().zip(other.powers.as_ref()).map(|(mut sum, other)| {
                other.iter().for_each(|(&cause, power)| *sum.entry(cause).or_default() += power);
                sum.retain(|_, power| !power.is_zero());
                sum
            }),
        };
        Self { exponent: Rational::from(&self.exponent + &other.exponent), powers }
    }

    pub fn pow(&self, exponent: &Rational) -> Self {
        let raised = |all: &BTreeMap<NodeId, Rational>| {
            all.iter().map(|(&cause, own)| (cause, own.clone() * exponent)).collect()
        };
        match exponent.is_zero() {
            true => Self::power(0),
            false if *exponent == 1 => self.clone(),
            false => Self {
                exponent: self.exponent.clone() * exponent,
                powers: self.powers.as_ref().filter(|_| !self.is_logarithm()).map(raised),
            },
        }
    }
}

fn larger(a: Option<Form>, b: Option<Form>) -> Option<Form> {
    a.into_iter().chain(b).reduce(Form::larger)
}

/// The leading form of a series, and that of its part which is not analytic, if there can be one.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Scaled {
    pub all: Form,
    pub singular: Option<Form>,
}

impl Scaled {
    /// A leading form that is singular is also the first singular one.
    pub fn new(all: Form, singular: Option<Form>) -> Self {
        Self { singular: if all.is_analytic() { singular } else { Some(all.clone()) }, all }
    }

    pub fn regular() -> Self {
        Self::new(Form::power(0), None)
    }

    /// Of a series that holds no mark. A bare logarithm is not finite, and so is given no form.
    pub fn of(expansion: &Expansion) -> Option<Self> {
        let known = |(gauge, _): &(Gauge, _)| Form::power(&gauge.exponent);
        let rest = expansion.order().map(Form::power);
        let all = match expansion.terms().first() {
            Some((gauge, _)) if gauge.exponent.is_zero() && gauge.log_power > 0 => {
                Form { powers: None, ..Form::power(0) }
            }
            first => first.map(known).or(rest.clone())?,
        };
        Some(Self::new(all, expansion.first_singular().map(known).or(rest)))
    }

    pub fn plus(self, other: Self) -> Self {
        // A constant beside a logarithm is lost in it.
        let all = match (self.all.is_logarithm(), other.all.is_logarithm()) {
            (true, _) if other.all.is_constant() => self.all,
            (_, true) if self.all.is_constant() => other.all,
            _ => self.all.larger(other.all),
        };
        Self { all, singular: larger(self.singular, other.singular) }
    }

    pub fn times(self, other: Self) -> Self {
        let singular = |a: &Self, b: &Self| a.singular.as_ref().map(|singular| singular.times(&b.all));
        Self::new(self.all.times(&other.all), larger(singular(&self, &other), singular(&other, &self)))
    }

    /// Unless the exponent is a natural number, the constant of the leading form must not be 0.
    pub fn pow(self, exponent: &Rational) -> Option<Self> {
        let all = self.all.pow(exponent);
        (all.powers.is_some() || (exponent.is_integer() && *exponent > 0)).then_some(())?;
        let slope = self.all.pow(&(exponent.clone() - 1u32));
        Some(Self::new(all, self.singular.map(|singular| singular.times(&slope))))
    }

    /// Likewise. A further power of `X` in the operand would add `log(X)`, which is as large and holds no mark.
    pub fn log(self, speed: &Rational) -> Option<Self> {
        if self.all.is_constant() {
            return Some(self);
        }
        let powers = self.all.powers.as_ref().filter(|_| !self.all.is_logarithm())?;
        let is_bare = |power: &Rational| -power.clone() * speed == self.all.exponent;
        let lone = Some(powers).filter(|powers| powers.len() == 1 && powers.values().all(is_bare));
        let powers = lone.map(|powers| powers.keys().map(|&cause| (cause, Rational::new())).collect());
        Some(Self::new(Form { exponent: Rational::new(), powers }, None))
    }

    /// An entire function of it.
    pub fn entire(self) -> Option<Self> {
        self.all.is_finite().then(|| Self { all: Form::power(0), ..self })
    }
}
