//! What polynomial equations in undetermined coefficients say about them.

use std::collections::BTreeMap;

use rug::Rational;

use super::terms::{Symbolic, as_number, substituted};
use crate::number::Polynomial;
use crate::system::Monomial;

/// A variable is eliminated only by an expression of at most this many terms.
const LONGEST_EXPRESSION: usize = 20;
const HIGHEST_DEGREE: i64 = 200;

pub enum Deduction {
    Contradiction,
    /// Each follows from the equations. There may be none.
    Values(Vec<(usize, Rational)>),
    /// All the rational values that a variable can have.
    Roots(usize, Vec<Rational>),
}

/// By elimination, in the order given, of the last variable of each equation that is linear in it.
pub fn deduce(equations: impl Iterator<Item = Symbolic>) -> Deduction {
    let (mut solved, mut others) = (BTreeMap::<usize, Symbolic>::new(), Vec::new());
    for equation in equations {
        // What was divided by has come out as 0, so the later equations have to be set up anew.
        let Some(equation) = substituted(&equation, |variable| solved.get(&variable)) else { break };
        match as_number(&equation) {
            Some(value) if *value == 0 => continue,
            // The values so far may be those that a divisor's first coefficient was taken not to have.
            Some(_) if solved.values().any(|value| as_number(value).is_some()) => break,
            Some(_) => return Deduction::Contradiction,
            None => {}
        }
        let divisors: Monomial<usize> = equation.content().factors().iter().copied().filter(|it| it.1 < 0).collect();
        let equation = equation.times_term(&divisors.power(-1), Rational::ONE);
        let Some((variable, value)) = solved_for_last(&equation) else {
            others.push(equation);
            continue;
        };
        let updated = |(&other, known): (&usize, &Symbolic)| {
            Some((other, substituted(known, |each| (each == variable).then_some(&value))?))
        };
        solved = solved.iter().filter_map(updated).chain([(variable, value.clone())]).collect();
    }
    let values: Vec<_> = solved.iter().filter_map(|(&it, value)| Some((it, as_number(value)?.clone()))).collect();
    let reduced = others.iter().filter_map(|equation| substituted(equation, |variable| solved.get(&variable)));
    let roots = || reduced.filter_map(|equation| rational_roots(&equation)).min_by_key(|(variable, _)| *variable);
    match values.is_empty().then(roots).flatten() {
        Some((variable, roots)) => Deduction::Roots(variable, roots),
        None => Deduction::Values(values),
    }
}

fn solved_for_last(equation: &Symbolic) -> Option<(usize, Symbolic)> {
    // Monomials are in the lexicographic order, so those with the last variable come last.
    let ((monomial, weight), rest) = equation.terms().split_last()?;
    let [(variable, 1)] = *monomial.factors() else { return None };
    let value = Symbolic::from_iter(rest.iter().cloned()).scaled(&-weight.clone().recip());
    (value.len() <= LONGEST_EXPRESSION).then_some((variable, value))
}

/// `None` unless the equation has one variable.
fn rational_roots(equation: &Symbolic) -> Option<(usize, Vec<Rational>)> {
    let [(variable, degree @ ..=HIGHEST_DEGREE)] = *equation.terms().last()?.0.factors() else { return None };
    let mut coefficients = vec![Rational::new(); degree as usize + 1];
    for (monomial, weight) in equation.terms() {
        monomial.without(&variable).factors().is_empty().then_some(())?;
        coefficients[monomial.exponent(&variable) as usize] = weight.clone();
    }
    let factors = Polynomial::from_rationals(&coefficients).squarefree_part().factors()?;
    let linear = factors.iter().filter(|factor| factor.degree() == 1);
    let mut roots: Vec<_> = linear.map(|factor| -factor.coefficient(0) / factor.coefficient(1)).collect();
    roots.sort();
    Some((variable, roots))
}
