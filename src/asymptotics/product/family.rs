//! The factors of an infinite product, and the logarithm of their product near `z = 1`.
//!
//! Let `A(t)` be the sum of `exponent(x) exp(-t degree(x))`, and `D(s)` that of `exponent(x) degree(x)^-s`. The Mellin
//! transform of the sum of `w^j j^(m - 1) A(j t)` is `Gamma(s) D(s) Li(s + 1 - m, w)`. Each of its poles gives a term of
//! the expansion: those of `A`, and for `w = 1` the one at `s = m`.
//!
//! For the exponent `x^j sigma(x, p)` and the degree `x`, `D(s)` is `zeta(s - j) zeta(s - j - p)`, with two simple poles.

use rug::{Integer, Rational};

use crate::function::{EXP, Ring, Value};
use crate::local::{Expansion, Gauge};
use crate::number::{Polynomial, Real};

/// The sum of `exponent(x) kernel(z^degree(x))` over `x = first, first + 1, ...`, where the degree is
/// `factor x^power + offset`. With the power 0 there is only the first term.
#[derive(Debug, Clone)]
pub struct Family {
    pub first: Rational,
    pub factor: Rational,
    pub power: usize,
    pub offset: Rational,
    pub exponent: Polynomial,
    /// With `m`, at least 1, the exponent has the further factor `sigma(x, m)`. Then `first` and `power` are 1.
    pub divisor_power: Option<u32>,
    pub kernel: Kernel,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Kernel {
    /// `y` times this.
    Linear(Rational),
    /// The sum of `weight^j j^(moment - 1) y^j`: for the moment 0, the logarithm of `1/(1 - weight y)`.
    Sum { weight: Rational, moment: u32 },
}

impl Family {
    /// Over the integers from `first` on. `None` unless a shift leaves one power of the index in the degree.
    pub fn new(first: i64, degree: &Polynomial, exponent: &Polynomial, kernel: Kernel) -> Option<Self> {
        let (power, factor) = (degree.degree(), degree.leading());
        let shift = if power == 0 { Rational::new() } else { degree.coefficient(power - 1) / &factor / power };
        let centred = |poly: &Polynomial| poly.compose(&Polynomial::from_rationals(&[-shift.clone(), 1.into()]));
        let (degree, exponent) = (centred(degree), centred(exponent));
        let offset = if power == 0 { Rational::new() } else { degree.coefficient(0) };
        let is_plain = (1..power).all(|k| degree.coefficient(k).is_zero());
        is_plain.then(|| Self { first: shift + first, factor, power, offset, exponent, divisor_power: None, kernel })
    }

    /// Of the factor with this number, from 0.
    pub fn degree(&self, step: usize) -> Rational {
        (0..self.power).fold(self.factor.clone(), |value, _| value * (self.first.clone() + step)) + &self.offset
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        Self { exponent: self.exponent.scale(factor), ..self.clone() }
    }

    /// The same sum at `-z`. Four steps leave the parity of a quadratic degree as it is, and two that of any other.
    pub fn at_minus_z(&self) -> Value<Vec<Self>> {
        if self.divisor_power.is_some() {
            return Err("an exponent with `sigma` is needed at -1");
        }
        let steps = [1, 2, 4].get(self.power).copied().unwrap_or(2);
        let part = |step: usize| {
            let sign = if self.degree(step).numer().is_odd() { -1 } else { 1 };
            let kernel = match &self.kernel {
                Kernel::Linear(weight) => Kernel::Linear(weight.clone() * sign),
                Kernel::Sum { weight, moment } => Kernel::Sum { weight: weight.clone() * sign, moment: *moment },
            };
            let exponent = self.exponent.compose(&Polynomial::from_integers([0, steps]));
            let factor = self.factor.clone() * Integer::from(Integer::u_pow_u(steps as u32, self.power as u32));
            Self { first: (self.first.clone() + step) / steps, factor, exponent, kernel, ..self.clone() }
        };
        Ok((0..steps).map(part).collect())
    }

    /// In `X`, at `z = exp(-X)`.
    pub fn expansion(&self, order: u32, bits: u32) -> Value<Expansion> {
        let plain = self.plain(order, bits)?;
        let (weight, moment) = match &self.kernel {
            Kernel::Linear(weight) => return Ok(plain.scale(weight)),
            Kernel::Sum { weight, moment } => (weight, *moment),
        };
        let pole = Gauge::power(-i64::from(moment));
        let mut terms = Vec::new();
        for (gauge, coefficient) in plain.terms().iter().filter(|(gauge, _)| *weight != 1 || *gauge != pole) {
            let s = Rational::from(&pole.exponent - &gauge.exponent) + 1u32;
            terms.push((gauge.clone(), coefficient * &Real::polylogarithm(&s, weight, bits)));
        }
        if *weight == 1 {
            terms.push((Gauge { log_power: 1, ..pole.clone() }, plain.coefficient(&pole)));
            terms.push((pole, self.at_double_pole(moment, bits)?));
        }
        Ok(Expansion::new(terms, Some(order.into()), bits))
    }

    /// `A(X)`: the integral of the terms, and their Taylor series summed by Hurwitz's function.
    fn plain(&self, order: u32, bits: u32) -> Value<Expansion> {
        let number = |value: Rational| Real::rational(value, bits);
        let decay = |rate: &Rational, order: Rational| {
            Expansion::line(number(0.into()), number(-rate.clone()), order).apply(EXP)
        };
        if self.power == 0 {
            return Ok(decay(&self.factor, order.into())?.scale(&self.exponent.evaluate(&self.first)));
        }
        let mut terms = Vec::new();
        for (j, mut weight) in self.exponent.coefficients().into_iter().enumerate() {
            let s = Rational::from((j + 1, self.power));
            let divisor = &Real::reciprocal_gamma_taylor(&s, 1, bits)[0] * &number(self.factor.clone()).pow(&s);
            let pole = &number(weight.clone() / self.power) / &divisor;
            terms.push((Gauge::power(-s.clone()), &pole * &self.second_zeta(s.clone() - j, bits)));
            if let Some(power) = self.divisor_power {
                let rising: Rational = (0..power).map(|step| (s.clone() + step) / &self.factor).product();
                terms.push((Gauge::power(-s - power), &pole * &Real::zeta(power + 1, bits).scale(&rising)));
            }
            for l in 0..order as usize {
                let sum = Real::hurwitz(&-Rational::from(j + l * self.power), &self.first, bits);
                let sum = &sum * &self.second_zeta(-Rational::from(j + l), bits);
                terms.push((Gauge::power(l), sum.scale(&weight)));
                weight *= -self.factor.clone() / (l + 1);
            }
        }
        let sum = Expansion::new(terms, Some(order.into()), bits);
        Ok(if self.offset.is_zero() {
            sum
        } else {
            sum.mul(&decay(&self.offset, Rational::from(order + 1 + self.exponent.degree() as u32))?)
        })
    }

    /// What `sigma` adds to the Dirichlet series `zeta(s)`.
    fn second_zeta(&self, s: Rational, bits: u32) -> Real {
        self.divisor_power
            .map_or_else(|| Real::rational(1, bits), |power| Real::hurwitz(&(s - power), Rational::ONE, bits))
    }

    /// The residue of `Gamma(s) D(s) zeta(s + 1 - m)` at `s = m`.
    fn at_double_pole(&self, moment: u32, bits: u32) -> Value<Real> {
        let number = |value: Rational| Real::rational(value, bits);
        let (scale, zero) = (number(self.factor.clone()), number(0.into()));
        let terms = self.exponent.coefficients().into_iter().zip(0u32..).filter(|(weight, _)| !weight.is_zero());
        if moment > 0 {
            let sum = match self.power {
                0 => number(self.exponent.evaluate(&self.first)),
                1 => terms.fold(zero, |sum, (weight, j)| {
                    let mut value = Real::hurwitz(&(Rational::from(moment) - j), &self.first, bits);
                    if j + 1 == moment {
                        // At the pole, Euler's constant and the digamma function add up to a harmonic number.
                        value = &(&value - &scale.log()) + &number((1..moment).map(|k| Rational::from((1, k))).sum());
                    }
                    &sum + &value.scale(&weight)
                }),
                _ => return Err("a moment of a product over a sparse set is needed"),
            };
            return Ok((&sum / &scale.pow(&moment.into())).scale(&Integer::from(Integer::factorial(moment - 1)).into()));
        }
        // It is `D'(0)`.
        if self.power == 0 {
            return Ok(scale.log().scale(&-self.exponent.evaluate(&self.first)));
        }
        let shifts = match self.offset.is_zero() {
            true => vec![Rational::new(); self.power],
            false => {
                let root = number(-self.offset.clone() / &self.factor).pow(&(1, 2).into()).as_rational().cloned();
                let root = root.filter(|_| self.power == 2 && self.exponent.degree() == 0);
                root.map(|root| vec![-root.clone(), root]).ok_or("the sizes of its parts have no rational factors")?
            }
        };
        if shifts.iter().any(|shift| self.first.clone() + shift <= 0) {
            return Err("the sizes of its parts do not rise from the start");
        }
        Ok(terms.fold(zero, |sum, (weight, j)| {
            let start = -&(&scale.log() * &Real::hurwitz(&-Rational::from(j), &self.first, bits));
            let slopes = shifts.iter().map(|shift| Real::hurwitz_slope(j, &(self.first.clone() + shift), bits));
            let mut slope =
                &slopes.fold(start, |sum, slope| &sum + &slope) * &self.second_zeta(-Rational::from(j), bits);
            if let Some(power) = self.divisor_power {
                let value = Real::hurwitz(&-Rational::from(j), Rational::ONE, bits);
                slope = &slope + &(&value * &Real::hurwitz_slope(j + power, Rational::ONE, bits));
            }
            &sum + &slope.scale(&weight)
        }))
    }
}
