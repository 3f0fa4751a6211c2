//! From the largest solutions and their constants to real terms on each residue.
//!
//! Growth rates that differ by a root of unity add up to one constant on each residue. Any other complex solution comes
//! with its conjugate, and the two make a cosine.

use std::cmp::Reverse;

use rug::{Integer, Rational};

use super::connection::LONGEST_PERIOD;
use super::formal::Shape;
use super::frobenius::FormalSolution;
use super::value::Scalar;
use crate::algebraic::Disc;
use crate::asymptotics::behaviour::Residue;
use crate::asymptotics::scale::{Scale, Term};
use crate::asymptotics::transseries::Transseries;
use crate::local::{Expansion, Gauge};
use crate::number::{Ball, Coefficient, Real, identify};

/// The least power of the growth that is positive, if the solution is real but for that.
pub fn period(shape: &Shape) -> Option<usize> {
    let is_real = shape.exponent.is_real() && shape.prefactor.stretch.iter().all(|(_, constant)| constant.is_real());
    let is_positive = |power: Scalar| power.is_real() && power.re().sign().is_some_and(|sign| sign.is_gt());
    (1..=LONGEST_PERIOD)
        .take_while(|_| is_real)
        .find(|&order| is_positive(shape.prefactor.growth.disc.power(order).into()))
}

fn as_rational(value: &Real) -> Option<Rational> {
    if value.ball().may_be_zero() {
        return Some(Rational::new());
    }
    let guessed = || identify(std::slice::from_ref(value.ball()), 1)?.pop()?.as_rational().cloned();
    if value.is_exact() { value.as_rational().cloned() } else { guessed() }
}

/// What the phase of a solution adds up, in `X = 1/n`. The first is positive in one of two conjugates.
fn frequencies(Shape { prefactor, exponent, .. }: &Shape) -> Vec<(Gauge, Real)> {
    let (growth, bits) = (&prefactor.growth, exponent.disc.bits());
    let stretch = prefactor.stretch.iter().map(|(power, constant)| (Gauge::power(-power.clone()), constant.im()));
    let turning = (!growth.is_real()).then(|| (Gauge::power(-1), growth.argument()));
    let all = turning.into_iter().chain(stretch).chain([(Gauge::logarithm(), exponent.im())]);
    let is_negative = growth.is_real() && growth.re().sign().is_some_and(|sign| sign.is_lt());
    let all = all.filter(|(_, speed)| !speed.may_be_zero()).map(|(gauge, speed): (_, Ball)| (gauge, speed.into()));
    all.chain(is_negative.then(|| (Gauge::power(-1), Real::pi(bits)))).collect()
}

/// The solutions on a residue, with their weights. Those that are the same function there are joined.
fn weighted<'a>(part: &'a [(FormalSolution, Scalar)], residue: usize) -> Vec<(&'a FormalSolution, Scalar)> {
    let mut joined: Vec<(&FormalSolution, Scalar)> = Vec::new();
    for (solution, constant) in part {
        let growth = &solution.shape.prefactor.growth;
        let weight = match period(&solution.shape) {
            None if frequencies(&solution.shape)[0].1.to_f64() < 0.0 => continue,
            None => {
                joined.push((solution, constant.plus(constant)));
                continue;
            }
            Some(order @ ..=2) => constant.scale(&if residue.is_multiple_of(order) { 1 } else { -1 }.into()),
            Some(_) => constant * &(&growth.disc / &Disc::from(&growth.disc.modulus())).power(residue).into(),
        };
        let numbers = |of: &'a FormalSolution| of.series.iter().flatten().chain([&of.shape.exponent]);
        let is_same = |(other, _): &&mut (&'a FormalSolution, Scalar)| {
            let is_alike = period(&other.shape).is_some() && numbers(other).count() == numbers(solution).count();
            is_alike && numbers(other).zip(numbers(solution)).all(|(a, b)| (a - b).may_be_zero())
        };
        match joined.iter_mut().find(is_same) {
            Some((kept, total)) => {
                *total = &*total + &weight;
                *kept = if growth.exact.is_some() { solution } else { kept };
            }
            None => joined.push((solution, weight)),
        }
    }
    joined.retain(|(_, weight)| !weight.may_be_zero());
    joined
}

/// To `depth` powers of `n`, with `growth` for the modulus that all solutions share. `None` if they cancel.
pub fn on_residue(part: &[(FormalSolution, Scalar)], growth: &Real, residue: usize, depth: usize) -> Option<Residue> {
    let solutions = weighted(part, residue);
    let rank =
        |(solution, _): &&(&FormalSolution, Scalar)| (solution.shape.exponent.re().to_f64(), solution.shape.log_power);
    let (first, weight) =
        solutions.iter().max_by(|a, b| rank(a).partial_cmp(&rank(b)).unwrap_or(std::cmp::Ordering::Equal))?;
    let (bits, top) = (growth.bits(), first.shape.exponent.re());
    // With the constant of the first solution in the factor, its corrections stay exact.
    let is_plain = period(&first.shape).is_some() && first.shape.prefactor.growth.is_real();
    let unit = if is_plain { weight.re() } else { Real::rational(1, bits) };
    let (mut terms, mut reach) = (Vec::<Term>::new(), Rational::from(depth));
    for (solution, weight) in &solutions {
        let distance = &top - &solution.shape.exponent.re();
        let Some(distance) = as_rational(&distance) else {
            reach = reach.min(((64.0 * distance.to_f64()).ceil() as i64, 64).into());
            continue;
        };
        let (ramification, oscillates) = (solution.shape.prefactor.ramification(), period(&solution.shape).is_none());
        for (log, series) in (0u32..).zip(&solution.series) {
            for (step, value) in series.iter().enumerate().filter(|(_, value)| !value.may_be_zero()) {
                let value = value.scale(&(1, Integer::from(Integer::factorial(log))).into());
                let (product, exponent) = (&value * weight, -(Rational::from((step, ramification)) + &distance));
                let (constant, angle) = match oscillates {
                    true => cosine(&solution.shape, &product, &unit),
                    false if is_plain && std::ptr::eq(*solution, *first) => (value.re(), None),
                    false => (&product.re() / &unit, None),
                };
                let scale = Scale::polynomial(exponent, log);
                match terms.iter_mut().find(|it| it.angle.is_none() && angle.is_none() && key(&it.scale) == key(&scale))
                {
                    Some(term) => term.constant = &term.constant + &constant,
                    None => terms.push(Term { constant, scale, angle }),
                }
            }
        }
    }
    terms.retain(|term| !term.constant.ball().may_be_zero() && -term.scale.exponent.clone() < reach);
    terms.sort_by_key(|term| (Reverse(key(&term.scale)), term.angle.is_some()));
    if terms.is_empty() {
        return None;
    }
    let onset = Term::onset(&terms);
    let mut series = Transseries { terms, error: Some(Scale::polynomial(-reach, u32::MAX)), bits };
    let prefactor = &first.shape.prefactor;
    let stretch = prefactor.stretch.iter().map(|(power, constant)| (Gauge::power(-power.clone()), constant.re()));
    let stretch = Expansion::new(stretch.filter(|(_, constant)| !constant.ball().may_be_zero()), None, bits);
    let mut irrational = None;
    match as_rational(&top) {
        Some(top) => {
            series.terms.iter_mut().map(|it| &mut it.scale).chain(&mut series.error).for_each(|it| it.exponent += &top)
        }
        None => irrational = Some(top),
    }
    let scale =
        Scale { factorial: prefactor.factorial.clone(), growth: growth.clone(), stretch, irrational, ..Scale::one() };
    Some(Residue { residue, factor: Term::new(unit, scale), series, onset, gap: 1.0 })
}

fn key(scale: &Scale) -> (Rational, Rational) {
    (scale.exponent.clone(), scale.log_power.clone())
}

/// The amplitude over the unit, and the angle, of the real part of a term of a complex solution.
fn cosine(shape: &Shape, coefficient: &Scalar, unit: &Real) -> (Real, Option<Expansion>) {
    let (size, phase) = match coefficient.is_real() {
        true => (coefficient.re(), None),
        false => (coefficient.disc.modulus().into(), Some((Gauge::default(), coefficient.argument().into()))),
    };
    (&size / unit, Some(Expansion::new(frequencies(shape).into_iter().chain(phase), None, unit.bits())))
}
