//! The first terms of a Laurent series, with polynomials for coefficients.

use rug::Rational;

use crate::number::Monoid;
use crate::system::{Monomial, Multivariate};

/// A coefficient that is a polynomial. Its variables are the marks, or else the coefficients that are not determined yet.
pub type Symbolic = Multivariate<usize>;

/// Exponents are kept within this, so that sums of two cannot overflow.
const FAR: i64 = 1 << 40;

/// The coefficients before `start` are 0, and those after the listed ones are not known. The first listed one is not 0.
#[derive(Debug, Clone)]
pub struct Terms {
    pub start: i64,
    pub coefficients: Vec<Symbolic>,
}

impl Default for Terms {
    /// Nothing is known.
    fn default() -> Self {
        Self::of_order(-FAR)
    }
}

pub fn as_number(coefficient: &Symbolic) -> Option<&Rational> {
    match coefficient.terms() {
        [] => Some(Rational::ZERO),
        [(monomial, value)] if monomial.factors().is_empty() => Some(value),
        _ => None,
    }
}

/// The sum of `weight a b`.
pub fn dot<'a>(terms: impl Iterator<Item = (Option<Rational>, &'a Symbolic, &'a Symbolic)>) -> Symbolic {
    let (mut number, mut others) = (Rational::new(), rustc_hash::FxHashMap::<Monomial<usize>, Rational>::default());
    for (weight, a, b) in terms {
        for ((left, x), (right, y)) in a.terms().iter().flat_map(|x| b.terms().iter().map(move |y| (x, y))) {
            let product = weight.iter().fold(Rational::from(x * y), |product, weight| product * weight);
            if left.factors().is_empty() && right.factors().is_empty() {
                number += product;
            } else {
                *others.entry(left.times(right)).or_default() += product;
            }
        }
    }
    others.into_iter().chain([(Monomial::default(), number)]).collect()
}

impl Terms {
    /// `O(z^start)`
    pub fn of_order(start: i64) -> Self {
        Self { start: start.clamp(-FAR, FAR), coefficients: Vec::new() }
    }

    /// From `z^0` on.
    pub fn listing(coefficients: impl IntoIterator<Item = Symbolic>) -> Self {
        let mut terms = Self::of_order(0);
        coefficients.into_iter().for_each(|coefficient| terms.push(coefficient));
        terms
    }

    /// The first exponent whose coefficient is not known.
    pub fn end(&self) -> i64 {
        self.start + self.coefficients.len() as i64
    }

    /// `None` before the start.
    pub fn get(&self, n: i64) -> Option<&Symbolic> {
        usize::try_from(n - self.start).ok().map(|place| &self.coefficients[place])
    }

    pub fn at(&self, n: i64) -> Symbolic {
        self.get(n).cloned().unwrap_or_default()
    }

    /// Those that are not 0.
    pub fn iter(&self) -> impl Iterator<Item = (i64, &Symbolic)> + Clone {
        (self.start..).zip(&self.coefficients).filter(|(_, coefficient)| !coefficient.is_zero())
    }

    pub fn push(&mut self, coefficient: Symbolic) {
        if self.coefficients.is_empty() && coefficient.is_zero() {
            self.start += 1;
        } else {
            self.coefficients.push(coefficient);
        }
    }

    /// Forgets all from the first coefficient that holds a variable.
    pub fn keep_numbers(&mut self) {
        self.coefficients.truncate(self.coefficients.iter().take_while(|it| as_number(it).is_some()).count());
    }

    /// The terms from `z^first` on.
    pub fn from(&self, first: i64) -> Self {
        let mut rest = Self::of_order(self.start.max(first));
        (rest.start..self.end()).for_each(|n| rest.push(self.at(n)));
        rest
    }
}

/// With each variable for which `value` gives one replaced by it. `None` if a negative power then has no meaning.
pub fn substituted<'a>(whole: &Symbolic, value: impl Fn(usize) -> Option<&'a Symbolic>) -> Option<Symbolic> {
    let mut powers = rustc_hash::FxHashMap::<usize, Vec<Symbolic>>::default();
    let term = |(monomial, weight): &(Monomial<usize>, Rational)| {
        let kept = monomial.factors().iter().copied().filter(|&(variable, _)| value(variable).is_none()).collect();
        let mut product = Symbolic::monomial(kept, weight.clone());
        for &(variable, exponent) in monomial.factors() {
            let Some(base) = value(variable) else { continue };
            let known = powers.entry(variable).or_insert_with(|| vec![1.into()]);
            while known.len() <= exponent.unsigned_abs() as usize {
                known.push(&known[known.len() - 1] * base);
            }
            let power = &known[exponent.unsigned_abs() as usize];
            product = if exponent > 0 { &product * power } else { &product * &inverse(power)? };
        }
        Some(product)
    };
    whole.terms().iter().map(term).collect::<Option<Vec<_>>>().map(Symbolic::sum)
}

/// Only a monomial has one.
pub fn inverse(coefficient: &Symbolic) -> Option<Symbolic> {
    let [(monomial, value)] = coefficient.terms() else { return None };
    Some(Symbolic::monomial(monomial.power(-1), value.clone().recip()))
}
