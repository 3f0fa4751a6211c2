//! Quotients, remainders and common divisors of polynomials.

use rug::{Integer, Rational};

use super::{KRONECKER_LENGTH, Polynomial};
use crate::number::Coefficient;
use crate::number::kronecker::{pack, unpack, words_for_product};

impl Polynomial {
    /// The quotient and remainder by a divisor other than 0.
    pub fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        self.long_division(divisor, true).expect("fractions are allowed")
    }

    /// `None` as soon as the quotient of the numerators needs a fraction that is not allowed.
    fn long_division(&self, divisor: &Self, allows_fractions: bool) -> Option<(Self, Self)> {
        let (leading, lower) = divisor.numerators.split_last().expect("the divisor is not 0");
        let (mut rest, mut denominator) = (self.numerators.clone(), self.denominator.clone());
        let terms: Vec<(usize, &Integer)> = lower.iter().enumerate().filter(|(_, value)| !value.is_zero()).collect();
        let mut quotient = Vec::new();
        while rest.len() > lower.len() {
            crate::threads::checkpoint();
            let top = rest.pop().unwrap_or_default();
            let (top, missing) = match top.is_divisible(leading) {
                true => (top.div_exact(leading), Integer::from(1)),
                false => allows_fractions.then(|| Rational::from((top, leading)).into_numer_denom())?,
            };
            if missing != 1 {
                rest.iter_mut().chain(&mut quotient).chain([&mut denominator]).for_each(|value| *value *= &missing);
            }
            if !top.is_zero() {
                let start = rest.len() - lower.len();
                terms.iter().for_each(|&(power, factor)| rest[start + power] -= &top * factor);
            }
            quotient.push(top * &divisor.denominator);
        }
        quotient.reverse();
        Some((Self::fraction(quotient, denominator.clone()), Self::fraction(rest, denominator)))
    }

    /// The quotient, if the division leaves no remainder.
    pub fn exact_quotient(&self, divisor: &Self) -> Option<Self> {
        // By Gauss's lemma the quotient by a primitive divisor has integer coefficients.
        let primitive = divisor.primitive();
        let scale = || primitive.leading() / divisor.leading();
        if divisor.degree().min(self.degree().saturating_sub(divisor.degree())) < KRONECKER_LENGTH {
            let (quotient, _) = self.long_division(&primitive, false).filter(|(_, remainder)| remainder.is_zero())?;
            return Some(if primitive == *divisor { quotient } else { quotient.scale(&scale()) });
        }
        // At a large enough point, the values either show those or leave a remainder.
        let mut words = self.height().max(primitive.height()) as usize / 64 + 2;
        loop {
            crate::threads::checkpoint();
            let (value, remainder) = pack(&self.numerators, words).div_rem(pack(&primitive.numerators, words));
            remainder.is_zero().then_some(())?;
            let quotient = Self::from_integers(unpack(&value, words));
            if words_for_product(&quotient.numerators, &primitive.numerators) <= words {
                return Some(quotient.scale(&(scale() / &self.denominator)));
            }
            words *= 2;
        }
    }

    /// The primitive greatest common divisor; 0 only if both are 0.
    ///
    /// It is read off the digits of the integer gcd of two values. At a point above twice the coefficients, a
    /// reading that divides both is the gcd (Char, Geddes and Gonnet), and a large enough point gives one.
    pub fn gcd(&self, other: &Self) -> Self {
        let (a, b) = (self.primitive(), other.primitive());
        if a.is_zero() || b.is_zero() {
            return if a.is_zero() { b } else { a };
        }
        if let (Some(first), Some(second)) = (a.valuation(), b.valuation())
            && (first == a.degree() || second == b.degree())
        {
            return Self::constant(1).shifted(first.min(second));
        }
        let mut words = (a.height().max(b.height()) as usize + 16).div_ceil(64);
        loop {
            let common = pack(&a.numerators, words).gcd(&pack(&b.numerators, words));
            let candidate = Self::from_integers(unpack(&common, words)).primitive();
            if candidate.degree() == 0 || [&a, &b].iter().all(|each| each.exact_quotient(&candidate).is_some()) {
                return candidate;
            }
            words *= 2;
        }
    }

    /// The primitive polynomial with the same roots, each simple.
    pub fn squarefree_part(&self) -> Self {
        if self.degree() == 0 { self.primitive() } else { self.over(&self.gcd(&self.derivative())).primitive() }
    }

    /// The inverse modulo a polynomial, if the two are coprime, by the extended Euclidean algorithm.
    pub fn inverse_modulo(&self, modulus: &Self) -> Option<Self> {
        let (mut previous, mut current) = ((modulus.clone(), Self::zero()), (self.clone(), Self::constant(1)));
        while !current.0.is_zero() {
            let unit = if current.0.degree() == 0 { current.0.leading() } else { current.0.content() }.recip();
            current = (current.0.scale(&unit), current.1.scale(&unit));
            if current.0.degree() == 0 {
                return Some(current.1);
            }
            let (quotient, remainder) = previous.0.div_rem(&current.0);
            let cofactor = &previous.1 - &(&quotient * &current.1);
            previous = std::mem::replace(&mut current, (remainder, cofactor));
        }
        None
    }
}
