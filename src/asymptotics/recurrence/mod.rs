//! Counts that satisfy a linear recurrence with polynomial weights, by the theorem of Birkhoff and Trjitzinsky.
//!
//! A recurrence of order `r` has `r` independent formal solutions
//! `n!^k g^n exp(c n^b + ...) n^e (series in n^(-1/p) and log(n))`, and each is the asymptotic expansion of a true
//! solution. The only hypothesis is the recurrence, which [`crate::holonomic`] proves. The solutions are exact. Which of
//! them the counts contain, and with what constants, is found numerically, so the result is not rigorous unless
//! [`closed`] has the constants.

mod closed;
mod connection;
mod formal;
mod frobenius;
mod residues;
mod value;

use self::connection::{Connection, LONGEST_PERIOD, Part, compare};
use self::formal::{Operator, Rate};
use self::frobenius::FormalSolution;
use self::value::Scalar;
use super::behaviour::{Asymptotics, Behaviour, Residue};
use super::method::{Method, Problem, Started};
use super::solution::{Solution, is_complete};
use crate::algebraic::{Disc, Effort, Recurrence, with_roots_paired};
use crate::error::{Error, Result};
use crate::holonomic;
use crate::number::{Polynomial, Real, lcm};
use crate::system::System;

/// The effort for finding a recurrence, and for solving it at a low precision.
const EFFORTS: [f64; 2] = [1e9, 2e9];
/// In a larger number field, exact corrections cost much and tell little.
const EXACT_DEGREE: usize = 8;

/// The counts of each root.
struct Recurrences {
    roots: Vec<Solved>,
    /// The most first values that one of them needs.
    first_values: usize,
    is_labelled: bool,
    bits: u32,
}

enum Solved {
    /// By the methods for its rational series.
    Rational(Box<Solution>),
    Ending,
    Connected {
        weights: Vec<Polynomial>,
        connection: Connection,
        is_exact: bool,
    },
}

pub fn start(Problem { system, roots, bits, .. }: &Problem) -> Started {
    let (mut solved, mut first_values) = (Vec::new(), 0);
    for &root in roots {
        let system = System { root, ..system.clone() };
        let recurrence = match holonomic::recurrence(&system, &Effort::new(EFFORTS[0])) {
            Err(Error::Undecided(_)) => return Ok(None),
            recurrence => recurrence?,
        };
        first_values = recurrence.initial.len().max(first_values);
        solved.push(solve(&recurrence, !system.is_algebraic(&[root]), *bits)?);
    }
    Ok(Some(Box::new(Recurrences { roots: solved, first_values, is_labelled: system.labelled, bits: *bits })))
}

/// The behaviour of the coefficients, given a recurrence of the counts that may be only a guess.
pub fn behaviour(recurrence: &Recurrence, is_labelled: bool, depth: usize, bits: u32) -> Result<Behaviour> {
    let roots = vec![solve(recurrence, true, bits)?];
    Ok(Recurrences { roots, first_values: recurrence.initial.len(), is_labelled, bits }
        .behaviours(depth)?
        .swap_remove(0))
}

fn effort_at(bits: u32) -> Effort {
    Effort::new(EFFORTS[1] * (1.0 + f64::from(bits) / 200.0))
}

/// `is_new` says that the methods for rational series have not seen these counts.
fn solve(recurrence: &Recurrence, is_new: bool, bits: u32) -> Result<Solved> {
    let order = recurrence.coefficients.len() - 1;
    if recurrence.initial.iter().rev().take(order).all(|count| count.is_zero()) {
        return Ok(Solved::Ending);
    }
    if let Some(series) = closed::rational_series(recurrence).filter(|_| is_new)
        && let Ok((solution, behaviours)) = Solution::of_series(&series, 1, bits)
        && is_complete(&behaviours)
    {
        return Ok(Solved::Rational(Box::new(solution)));
    }
    let weights: Vec<Polynomial> = recurrence.weights().iter().rev().map(|it| it.translated(order as i64)).collect();
    let mut connection = Connection::new(recurrence, &Operator { weights: &weights, effort: &effort_at(bits) }, bits)?;
    let exact = closed::hypergeometric_constant(recurrence, bits);
    if let Some((_, constant)) = connection.parts[0].first_mut() {
        constant.exact.clone_from(&exact);
    }
    Ok(Solved::Connected { weights, connection, is_exact: exact.is_some() })
}

impl Method for Recurrences {
    fn name(&self) -> &'static str {
        "linear recurrence"
    }

    fn irregular_until(&self) -> usize {
        self.first_values
    }

    fn behaviours(&self, depth: usize) -> Result<Vec<Behaviour>> {
        let behaviour = |solved: &Solved| {
            let (mut asymptotics, is_rigorous) = match solved {
                Solved::Rational(solution) => {
                    let found = solution.behaviours(depth)?.swap_remove(0);
                    (found.asymptotics.map_err(Error::Undecided)?, found.is_rigorous)
                }
                Solved::Ending => (Asymptotics { period: 1, residues: Vec::new() }, true),
                Solved::Connected { weights, connection, is_exact } => {
                    let operator = Operator { weights, effort: &effort_at(self.bits) };
                    (asymptotics(&operator, connection, depth, self.bits)?, *is_exact)
                }
            };
            asymptotics.residues.iter_mut().for_each(|it| it.factor.scale.factorial -= u32::from(self.is_labelled));
            Ok(Behaviour { radius: radius(&asymptotics), asymptotics: Ok(asymptotics), is_rigorous })
        };
        self.roots.iter().map(behaviour).collect()
    }
}

/// By the formula of Cauchy and Hadamard.
fn radius(asymptotics: &Asymptotics) -> Option<Real> {
    let of_residue = |Residue { factor, .. }: &Residue| match factor.scale.factorial.cmp0() {
        std::cmp::Ordering::Less => None,
        std::cmp::Ordering::Equal => Some(factor.scale.growth.pow(rug::Rational::NEG_ONE)),
        std::cmp::Ordering::Greater => Some(Real::rational(0, factor.constant.bits())),
    };
    asymptotics.residues.iter().filter_map(of_residue).min_by(|a, b| a.ball().mid().total_cmp(b.ball().mid()))
}

fn asymptotics(operator: &Operator, connection: &Connection, depth: usize, bits: u32) -> Result<Asymptotics> {
    let (step, (far, counts)) = (connection.parts.len(), &connection.far);
    let orders = connection
        .parts
        .iter()
        .flatten()
        .filter_map(|(index, _)| residues::period(&connection.solutions[*index].0.shape));
    let period = orders.fold(step, lcm);
    let cancelled = || Error::undecided("the largest solutions of the counts' recurrence cancel on some residue");
    if period > counts.len().max(LONGEST_PERIOD) {
        return Err(Error::undecided(format!("the counts have a period above {LONGEST_PERIOD}")));
    }
    let mut found = Vec::new();
    for (start, part) in connection.parts.iter().enumerate().filter(|(_, part)| !part.is_empty()) {
        let rates = part.iter().map(|(index, _)| &connection.rates[connection.solutions[*index].1[0]]);
        let mut growth = modulus(rates.collect(), operator.effort, bits)?;
        let solutions = exactly(operator, connection, part, depth, bits)?;
        // That a larger solution is absent is known only from digits.
        let is_larger =
            |other: &FormalSolution| compare(&other.shape.prefactor, &solutions[0].0.shape.prefactor).is_gt();
        if connection.solutions.iter().any(|(other, _)| is_larger(other)) {
            growth = growth.inexact();
        }
        let gap = connection.gap(&solutions[0].0.shape.prefactor);
        for residue in (start..period).step_by(step) {
            match residues::on_residue(&solutions, &growth, residue, depth) {
                Some(terms) => found.push(Residue { gap, ..terms }),
                None if (*far..).zip(counts).all(|(size, count)| size % period != residue || count.is_zero()) => {}
                None => return Err(cancelled()),
            }
        }
    }
    found.sort_by_key(|each| each.residue);
    Ok(Asymptotics { period, residues: found })
}

fn real_root(rate: &Rate, bits: u32) -> Option<Real> {
    let is_real = Scalar::from(rate.root.clone()).is_real();
    is_real.then(|| Real::algebraic(&rate.polynomial, &rate.root.real_part()).with_bits(bits))
}

/// Of roots that all have the same one.
fn modulus(rates: Vec<&Rate>, effort: &Effort, bits: u32) -> Result<Real> {
    if let Some(root) = rates.iter().find_map(|rate| real_root(rate, bits)) {
        return Ok(if root.sign().is_some_and(|sign| sign.is_lt()) { -&root } else { root });
    }
    let (Rate { polynomial, root, .. }, half) = (rates[0], (1, 2).into());
    let square = (root * &Disc::conjugate(root)).real_part();
    if polynomial.degree() > EXACT_DEGREE {
        return Ok(square.pow(&half).into());
    }
    Ok(Real::algebraic(&with_roots_paired(polynomial, effort)?, &square).with_bits(bits).pow(&half))
}

/// The solutions of a part once more, to this depth, and in exact numbers if their growth is real.
fn exactly(
    operator: &Operator,
    connection: &Connection,
    part: &Part,
    depth: usize,
    bits: u32,
) -> Result<Vec<(FormalSolution, Scalar)>> {
    let again = |(index, constant): &(usize, Scalar)| {
        let [rate, place] = connection.solutions[*index].1;
        let rate = &connection.rates[rate];
        let exact = real_root(rate, bits).filter(|_| rate.polynomial.degree() <= EXACT_DEGREE);
        let shape = operator.shapes(rate, exact)?.swap_remove(place);
        Ok((FormalSolution::new(operator, shape, depth.max(1))?, constant.clone()))
    };
    part.iter().map(again).collect()
}
