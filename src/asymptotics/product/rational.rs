//! Rational functions beside and inside an infinite product.

use rug::Rational;

use super::family::{Family, Kernel};
use crate::algebraic::minimal_polynomial;
use crate::number::{Polynomial, RationalFunction};
use crate::system::{NodeId, System};

/// The counts of the objects may depend on their size modulo at most this.
const LONGEST_PERIOD: usize = 120;
const HIGHEST_DEGREE: usize = 600;

/// The series at `radius z`, if it is rational.
pub fn rational_function(system: &System, root: NodeId, radius: &Rational) -> Option<RationalFunction> {
    (system.is_algebraic(&[root]) && system.highest_power(&[root]) <= HIGHEST_DEGREE as f64).then_some(())?;
    let relation = minimal_polynomial(&System { root, ..system.clone() }).ok()?;
    let [constant, linear] = &relation.coefficients[..] else { return None };
    let line = Polynomial::variable().scale(radius);
    let [constant, linear] = [constant, linear].map(|it| Polynomial::from_integers(it).compose(&line));
    Some(RationalFunction::new(&-&constant, &linear))
}

/// The terms of positive degree, if the coefficients are a polynomial in `n` on each residue from some size on.
pub fn families(function: &RationalFunction, kernel: &Kernel) -> Option<Vec<Family>> {
    let (numerator, denominator) = (function.numerator(), function.denominator());
    let poles = denominator.squarefree_part();
    let period = (1..=LONGEST_PERIOD).find(|&period| cycle(period).div_rem(&poles).1.is_zero())?;
    let (mut rest, mut multiplicity) = (denominator.clone(), 0);
    while rest.degree() > 0 {
        (rest, multiplicity) = (rest.div_rem(&rest.gcd(&poles)).0, multiplicity + 1);
    }
    let (head, proper) = numerator.div_rem(denominator);
    let mut values: Vec<Rational> = Vec::new();
    let divisor = denominator.coefficients();
    for n in 0..=period * multiplicity {
        let earlier: Rational = divisor[1..].iter().zip(values.iter().rev()).map(|(a, b)| Rational::from(a * b)).sum();
        values.push((proper.coefficient(n) - earlier) / &divisor[0]);
    }
    let progression = |residue: usize| {
        let exponent = interpolated(values.iter().skip(residue).step_by(period).cloned().collect());
        Family::new(0, &Polynomial::from_integers([residue, period]), &exponent, kernel.clone())
    };
    let single =
        |n: usize| Family::new(0, &Polynomial::constant(n), &Polynomial::constant(head.coefficient(n)), kernel.clone());
    let all = (1..=period).map(progression).chain((1..=head.degree()).map(single)).flatten();
    Some(all.filter(|family| !family.exponent.is_zero()).collect())
}

/// `z^period - 1`
fn cycle(period: usize) -> Polynomial {
    &Polynomial::constant(1).shifted(period) - &Polynomial::constant(1)
}

/// Through these values at 0, 1, ..., by Newton's differences.
fn interpolated(mut values: Vec<Rational>) -> Polynomial {
    let (mut sum, mut binomial) = (Polynomial::zero(), Polynomial::constant(1));
    for k in 0..values.len() as i64 {
        sum = &sum + &binomial.scale(&values[0]);
        binomial = (&binomial * &Polynomial::from_integers([-k, 1])).scale(&(1, k + 1).into());
        values = values.windows(2).map(|pair| Rational::from(&pair[1] - &pair[0])).collect();
    }
    sum
}

/// Whether each root is a root of unity, or lies outside the closed unit disc.
pub fn has_no_root_inside(poly: &Polynomial) -> bool {
    let mut rest = poly.squarefree_part();
    // Euler's function of a number below 30030 is above a fifth of it.
    for order in 1..=5 * rest.degree() {
        if rest.degree() > 0 {
            rest = rest.div_rem(&rest.gcd(&cycle(order))).0;
        }
    }
    // The test of Schur and Cohn.
    while rest.degree() > 0 {
        let (first, last) = (rest.coefficient(0), rest.leading());
        if first.cmp_abs(&last).is_le() {
            return false;
        }
        let reversed = Polynomial::from_rationals(&Vec::from_iter(rest.coefficients().into_iter().rev()));
        rest = (&rest.scale(&first) - &reversed.scale(&last)).primitive();
    }
    !rest.is_zero()
}
