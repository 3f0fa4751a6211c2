//! Exact arithmetic in `Q(z)[y] / P(z, y)`, and the series of a system as elements of such a field.

mod embedding;
mod generator;
mod linear;

use rug::{Integer, Rational};

use super::dependence::Dependence;
use super::effort::Effort;
use super::polynomials::{make_primitive, pseudo_remainder, words};
use crate::error::{Error, Result};
use crate::number::{Coefficient, Polynomial, dense, try_power};

pub use embedding::Embedding;

pub struct FunctionField<'a> {
    /// Irreducible, by powers of `y`.
    pub modulus: Vec<Polynomial>,
    pub effort: &'a Effort,
}

/// In lowest terms, so that equal elements look alike.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Element {
    /// By powers of `y`, below the field's degree, with no trailing zero.
    pub numerator: Vec<Polynomial>,
    pub denominator: Polynomial,
}

impl Element {
    pub fn constant(value: &Rational) -> Self {
        let numerator = if value.is_zero() { Vec::new() } else { vec![Polynomial::constant(value.numer())] };
        Self { numerator, denominator: Polynomial::constant(value.denom()) }
    }

    pub fn integer(value: i32) -> Self {
        Self::constant(&value.into())
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_empty()
    }

    pub fn negated(self) -> Self {
        Self { numerator: self.numerator.into_iter().map(|poly| -&poly).collect(), ..self }
    }

    fn words(&self) -> f64 {
        1.0 + words(&self.numerator) + self.denominator.words()
    }
}

impl<'a> FunctionField<'a> {
    pub fn of_rational_functions(effort: &'a Effort) -> Self {
        Self { modulus: vec![Polynomial::zero(), Polynomial::constant(1)], effort }
    }

    pub fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    /// The numerator may have any degree in `y`.
    pub fn fraction(&self, numerator: Vec<Polynomial>, denominator: &Polynomial) -> Result<Element> {
        self.effort.spend_on_words(2.0 + words(&numerator) + denominator.words())?;
        let excess = numerator.len().saturating_sub(self.degree());
        let mut polys = pseudo_remainder(numerator, &self.modulus);
        polys.push(denominator * &self.modulus[self.degree()].power(excess));
        make_primitive(&mut polys);
        let denominator = polys.pop().unwrap_or_default();
        Ok(Element { numerator: polys, denominator })
    }

    pub fn polynomial(&self, by_powers_of_y: Vec<Polynomial>) -> Result<Element> {
        self.fraction(by_powers_of_y, &Polynomial::constant(1))
    }

    pub fn generator(&self) -> Result<Element> {
        self.polynomial(vec![Polynomial::zero(), Polynomial::constant(1)])
    }

    pub fn sum(&self, a: &Element, b: &Element) -> Result<Element> {
        if a.is_zero() || b.is_zero() {
            return Ok(if a.is_zero() { b } else { a }.clone());
        }
        self.combination([(a, Rational::ONE), (b, Rational::ONE)])
    }

    /// A weighted sum. It is reduced only once, since that takes the longest.
    pub fn combination<'e>(&self, terms: impl IntoIterator<Item = (&'e Element, &'e Rational)>) -> Result<Element> {
        let (mut numerator, mut denominator) = (Vec::new(), Polynomial::constant(1));
        for (index, (term, weight)) in terms.into_iter().filter(|(term, _)| !term.is_zero()).enumerate() {
            if index > 1 {
                self.effort.spend_on_words(term.words() + words(&numerator) + denominator.words())?;
            }
            let common = denominator.gcd(&term.denominator);
            let (left, right) = (term.denominator.over(&common), denominator.over(&common).scale(weight));
            let scaled: Vec<Polynomial> = term.numerator.iter().map(|poly| poly * &right).collect();
            numerator = dense::multiply_add(&numerator, std::slice::from_ref(&left), &scaled);
            denominator = &denominator * &left;
        }
        self.fraction(numerator, &denominator)
    }

    pub fn product(&self, a: &Element, b: &Element) -> Result<Element> {
        if a.is_zero() || b.is_zero() {
            return Ok(Element::integer(0));
        }
        self.effort.spend_on_words(a.words() + b.words())?;
        self.fraction(dense::multiply_add(&a.numerator, &b.numerator, &[]), &(&a.denominator * &b.denominator))
    }

    /// `sum + a b`
    pub fn add_product(&self, sum: &Element, a: &Element, b: &Element) -> Result<Element> {
        self.sum(sum, &self.product(a, b)?)
    }

    pub fn inverse(&self, element: &Element) -> Result<Element> {
        if element.numerator.len() == 1 {
            return self.fraction(vec![element.denominator.clone()], &element.numerator[0]);
        }
        let generator = self.generator()?;
        let mut relation = self.first_relation(element.clone(), |count, last| {
            if count < self.degree() { self.product(last, &generator) } else { Ok(Element::integer(-1)) }
        })?;
        match relation.pop() {
            Some(denominator) if relation.len() == self.degree() => self.fraction(relation, &denominator),
            _ => Err(Error::undecided("a divisor is identically 0")),
        }
    }

    pub fn power(&self, base: &Element, exponent: &Integer) -> Result<Element> {
        let power = try_power(Element::integer(1), base, exponent, |a, b| self.product(a, b))?;
        if exponent.is_negative() { self.inverse(&power) } else { Ok(power) }
    }

    /// By powers of the element.
    pub fn minimal_polynomial(&self, element: &Element) -> Result<Vec<Polynomial>> {
        self.first_relation(Element::integer(1), |_, last| self.product(last, element))
    }

    /// The coefficients of `1, F, F', F'', ...` in the linear differential equation of least order for `F`.
    /// One exists, since all the derivatives lie in the field (Abel's theorem).
    pub fn differential_equation(&self, element: &Element) -> Result<Vec<Polynomial>> {
        let velocity = self.velocity()?;
        self.first_relation(Element::integer(1), |count, last| {
            if count == 1 { Ok(element.clone()) } else { self.derivative(last, &velocity) }
        })
    }

    /// The derivative of `y`.
    pub fn velocity(&self) -> Result<Element> {
        let slope = self.inverse(&self.polynomial(dense::derivative(&self.modulus))?)?;
        Ok(self
            .product(&self.polynomial(self.modulus.iter().map(Polynomial::derivative).collect())?, &slope)?
            .negated())
    }

    pub fn derivative(&self, Element { numerator, denominator }: &Element, velocity: &Element) -> Result<Element> {
        let change = denominator.derivative();
        let quotient_rule = |poly: &Polynomial| &(&poly.derivative() * denominator) - &(poly * &change);
        let direct = self.fraction(numerator.iter().map(quotient_rule).collect(), &denominator.power(2))?;
        self.add_product(&direct, &self.fraction(dense::derivative(numerator), denominator)?, velocity)
    }

    /// The primitive relation over `Q(z)` among the fewest first elements of a sequence. `next` is given the number of
    /// elements so far and the last of them.
    fn first_relation(
        &self,
        first: Element,
        next: impl Fn(usize, &Element) -> Result<Element>,
    ) -> Result<Vec<Polynomial>> {
        let (mut dependence, mut element, mut count) = (Dependence::default(), first, 0);
        loop {
            if let Some(relation) = dependence.take(&element.numerator, &element.denominator, self.effort)? {
                return Ok(relation);
            }
            count += 1;
            element = next(count, &element)?;
        }
    }
}
