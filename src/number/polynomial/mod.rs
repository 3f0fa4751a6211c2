//! Polynomials in one variable over the rationals, stored as integers over one denominator.

mod division;
mod factor;
mod modular;
mod roots;

use rug::{Complete, Integer, Rational};

use super::kronecker::{self, cleared};
use super::{Ball, Coefficient, dense, operators, power};
pub use roots::narrow_root;

/// From this length on, a product is one multiplication of packed integers.
const KRONECKER_LENGTH: usize = 24;

/// In lowest terms, with a positive denominator and no leading zero.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Polynomial {
    numerators: Vec<Integer>,
    denominator: Integer,
}

impl Default for Polynomial {
    fn default() -> Self {
        Self::zero()
    }
}

impl Polynomial {
    fn fraction(mut numerators: Vec<Integer>, mut denominator: Integer) -> Self {
        while numerators.last().is_some_and(Integer::is_zero) {
            numerators.pop();
        }
        let mut common = gcd_of(denominator.clone().abs(), &numerators);
        if denominator < 0 {
            common = -common;
        }
        if common != 1 {
            numerators.iter_mut().chain([&mut denominator]).for_each(|value| value.div_exact_mut(&common));
        }
        Self { numerators, denominator }
    }

    /// From the constant term upwards.
    pub fn from_integers(coefficients: impl IntoIterator<Item = impl Into<Integer>>) -> Self {
        Self::fraction(coefficients.into_iter().map(Into::into).collect(), 1.into())
    }

    /// From the constant term upwards.
    pub fn from_rationals(coefficients: &[Rational]) -> Self {
        let (numerators, denominator) = cleared(coefficients);
        Self::fraction(numerators, denominator)
    }

    pub fn zero() -> Self {
        Self::constant(0)
    }

    pub fn constant(value: impl Into<Rational>) -> Self {
        let (numerator, denominator) = value.into().into_numer_denom();
        Self::fraction(vec![numerator], denominator)
    }

    pub fn variable() -> Self {
        Self::from_integers([0, 1])
    }

    pub fn is_zero(&self) -> bool {
        self.numerators.is_empty()
    }

    /// 0 for every constant.
    pub fn degree(&self) -> usize {
        self.numerators.len().saturating_sub(1)
    }

    pub fn coefficient(&self, power: usize) -> Rational {
        self.numerators.get(power).map_or_else(Rational::new, |value| (value, &self.denominator).into())
    }

    pub fn coefficients(&self) -> Vec<Rational> {
        (0..self.numerators.len()).map(|power| self.coefficient(power)).collect()
    }

    pub fn leading(&self) -> Rational {
        self.coefficient(self.degree())
    }

    /// The coefficients times their common denominator, from the constant term upwards.
    pub fn numerators(&self) -> &[Integer] {
        &self.numerators
    }

    /// The numerators that are not 0, with their powers.
    pub fn terms(&self) -> impl Iterator<Item = (usize, &Integer)> {
        self.numerators.iter().enumerate().filter(|(_, value)| !value.is_zero())
    }

    pub fn valuation(&self) -> Option<usize> {
        self.terms().next().map(|(power, _)| power)
    }

    /// Machine words that the coefficients fill.
    pub fn words(&self) -> f64 {
        self.numerators.len() as f64 * f64::from(self.height() + 8) / 64.0
    }

    /// The bits of the largest integer stored.
    pub fn height(&self) -> u32 {
        self.numerators.iter().chain([&self.denominator]).map(Integer::significant_bits).max().unwrap_or(0)
    }

    /// The positive rational whose quotient has coprime integer coefficients; 0 for the polynomial 0.
    pub fn content(&self) -> Rational {
        (gcd_of(Integer::new(), &self.numerators), &self.denominator).into()
    }

    /// The multiple with coprime integer coefficients, the leading one positive.
    pub fn primitive(&self) -> Self {
        let Some(leading) = self.numerators.last() else { return self.clone() };
        let common = gcd_of(Integer::new(), &self.numerators) * leading.signum_ref().complete();
        Self::from_integers(self.numerators.iter().map(|value| value.div_exact_ref(&common)))
    }

    pub fn scale(&self, factor: &Rational) -> Self {
        let numerators = self.numerators.iter().map(|value| (value * factor.numer()).complete()).collect();
        Self::fraction(numerators, (&self.denominator * factor.denom()).complete())
    }

    pub fn derivative(&self) -> Self {
        let terms = self.numerators.iter().enumerate().skip(1).map(|(power, value)| (value * power).complete());
        Self::fraction(terms.collect(), self.denominator.clone())
    }

    pub fn evaluate(&self, at: &Rational) -> Rational {
        self.numerators.iter().rev().fold(Rational::new(), |sum, value| sum * at + value) / &self.denominator
    }

    /// Holds the values at all points of the ball.
    pub fn enclose(&self, at: &Ball) -> Ball {
        &dense::evaluate(&self.numerator_balls(at.bits()), at) / &at.integer(&self.denominator)
    }

    fn numerator_balls(&self, bits: u32) -> Vec<Ball> {
        self.numerators.iter().map(|value| Ball::enclosing(value, bits)).collect()
    }

    /// `self(inner)`
    pub fn compose(&self, inner: &Self) -> Self {
        self.coefficients().into_iter().rev().fold(Self::zero(), |sum, value| &(&sum * inner) + &Self::constant(value))
    }

    /// `self(x^step)`
    pub fn inflate(&self, step: usize) -> Self {
        let mut numerators = vec![Integer::new(); self.degree() * step + 1];
        numerators.iter_mut().step_by(step).zip(&self.numerators).for_each(|(slot, value)| slot.clone_from(value));
        Self::fraction(numerators, self.denominator.clone())
    }

    /// Times `x^power`.
    pub fn shifted(&self, power: usize) -> Self {
        self.with_numerators(std::iter::repeat_n(&Integer::ZERO, power).chain(&self.numerators))
    }

    /// Modulo `x^length`.
    pub fn truncated(&self, length: usize) -> Self {
        self.with_numerators(self.numerators.iter().take(length))
    }

    /// The coefficients of `x^start`, `x^(start + step)`, and so on.
    pub fn every(&self, start: usize, step: usize) -> Self {
        self.with_numerators(self.numerators.iter().skip(start).step_by(step))
    }

    fn with_numerators<'a>(&self, numerators: impl Iterator<Item = &'a Integer>) -> Self {
        Self::fraction(numerators.cloned().collect(), self.denominator.clone())
    }

    pub fn without_zero_root(&self) -> Self {
        self.every(self.valuation().unwrap_or(0), 1)
    }

    pub fn power(&self, exponent: usize) -> Self {
        power(Self::constant(1), self, &exponent.into(), Self::times)
    }

    /// The sums of the powers `0..count` of the roots, by Newton's identities.
    pub fn power_sums(&self, count: usize) -> Vec<Rational> {
        let monic: Vec<Rational> = self.scale(&self.leading().recip()).coefficients().into_iter().rev().collect();
        let mut sums = vec![Rational::from(self.degree())];
        for k in 1..count {
            let known: Rational = (1..k.min(monic.len())).map(|i| (&monic[i] * &sums[k - i]).complete()).sum();
            sums.push(-(known + monic.get(k).cloned().unwrap_or_default() * k));
        }
        sums
    }

    /// The monic polynomial of degree `sums.len() - 1` whose roots have these sums of powers, by Newton's identities.
    pub fn from_power_sums(sums: &[Rational]) -> Self {
        let mut monic = vec![Rational::from(1)];
        for k in 1..sums.len() {
            let known: Rational = (0..k).map(|i| (&monic[i] * &sums[k - i]).complete()).sum();
            monic.push(-known / k);
        }
        monic.reverse();
        Self::from_rationals(&monic)
    }
}

fn gcd_of(start: Integer, values: &[Integer]) -> Integer {
    values.iter().fold(start, |common, value| if common == 1 { common } else { common.gcd(value) })
}

impl Coefficient for Polynomial {
    fn integer(&self, value: &Integer) -> Self {
        Self::constant(value)
    }

    fn is_exactly_zero(&self) -> bool {
        self.is_zero()
    }

    fn plus(&self, other: &Self) -> Self {
        let denominator = self.denominator.lcm_ref(&other.denominator).complete();
        let mut sums = vec![Integer::new(); self.numerators.len().max(other.numerators.len())];
        for each in [self, other] {
            let factor = denominator.div_exact_ref(&each.denominator).complete();
            sums.iter_mut().zip(&each.numerators).for_each(|(sum, value)| *sum += value * &factor);
        }
        Self::fraction(sums, denominator)
    }

    fn times(&self, other: &Self) -> Self {
        let shorter = self.numerators.len().min(other.numerators.len());
        let (low, high) = (self.height().min(other.height()), self.height().max(other.height()));
        let sums = if shorter >= KRONECKER_LENGTH && high <= 4 * low + 128 {
            kronecker::product(&self.numerators, &other.numerators).collect()
        } else {
            let mut sums = vec![Integer::new(); self.degree() + other.degree() + 1];
            for (shift, factor) in self.terms() {
                sums[shift..].iter_mut().zip(&other.numerators).for_each(|(sum, value)| *sum += value * factor);
            }
            sums
        };
        Self::fraction(sums, (&self.denominator * &other.denominator).complete())
    }

    fn over(&self, divisor: &Self) -> Self {
        if divisor.degree() == 0 {
            return self.scale(&divisor.leading().recip());
        }
        self.exact_quotient(divisor).expect("the divisor is known to divide")
    }

    fn negated(&self) -> Self {
        let numerators = self.numerators.iter().map(|value| (-value).complete()).collect();
        Self { numerators, denominator: self.denominator.clone() }
    }
}

operators!(Polynomial);
