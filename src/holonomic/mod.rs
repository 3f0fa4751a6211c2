//! Linear recurrences with polynomial coefficients, for all that is D-finite by construction. Each is proved.
//!
//! A function here gives up with [`Error::Undecided`] if it sees no such construction, or after a fixed amount of work.

mod differential;
mod expansion;
mod formulas;
mod jets;
mod residues;
mod shifts;
mod telescoping;
mod term;
#[cfg(test)]
mod tests;

use crate::algebraic::{self, Effort, Recurrence};
use crate::error::{Error, Result};
use crate::number::{Polynomial, RationalFunction};
use crate::series;
use crate::spec::{Formula, Sequence};
use crate::system::{Formal, Given, Node, System};
use formulas::{Formulas, Linear};
use shifts::{Shifts, Vector, combined};

/// A power of `z` in the equations gives the differential equation dense coefficients of that degree.
const HIGHEST_POWER: f64 = 2_000.0;

/// Of the fractions that are looked for behind a recurrence.
const FRACTION_DEGREE: usize = 64;

fn unknown() -> Error {
    Error::undecided(
        "gfa knows no linear recurrence for these counts: they are not built from algebraic series, linear \
         differential equations and hypergeometric sums",
    )
}

/// Of the counts of a system's root, with the marks at 1.
pub fn recurrence(system: &System, effort: &Effort) -> Result<Recurrence> {
    let plain = system.without_substitutions();
    if plain.is_algebraic(&[plain.root]) {
        return algebraic::recurrence_within(system, effort);
    }
    series::check(system)?;
    let found = match as_given(system).and_then(Sequence::of).filter(|it| it.is_labelled == system.labelled) {
        Some(sequence) => match of_sequence(sequence, effort) {
            Err(error @ Error::Undecided(_)) => residues::recurrence(sequence, effort).map_err(|_| error)?,
            found => found?,
        },
        None if plain.highest_power(&[plain.root]) > HIGHEST_POWER => {
            return Err(Error::undecided("the equations hold too high a power of z to look for a recurrence"));
        }
        None => Recurrence::of_equation(&differential::differential_equation(&plain, effort)?, system, effort)?,
    };
    match shorter(&found, effort) {
        Err(Error::Undecided(_)) => Ok(found),
        shorter => Ok(shorter?.unwrap_or(found)),
    }
}

/// The root, if it is another name for a sequence.
fn as_given(system: &System) -> Option<&Given> {
    let names = std::iter::successors(Some(system.root), |&node| match system.graph[node] {
        Node::Unknown(unknown) => Some(system.unknowns[unknown].right),
        _ => None,
    });
    match &system.graph[names.take(system.unknowns.len() + 1).last()?] {
        Node::Formal(Formal::Given(given), _) => Some(given),
        _ => None,
    }
}

fn of_sequence(sequence: &Sequence, effort: &Effort) -> Result<Recurrence> {
    let mut formulas = Formulas::new(effort);
    let Linear { offset, weights, rest } = formulas.linear(&sequence.equation)?;
    if weights.is_empty() {
        return Err(unknown());
    }
    let shifts = &mut formulas.shifts;
    shifts.require_from(sequence.holds_from());
    let counts = shifts.solution(&weights, &rest.iter().map(|weight| -weight).collect())?;
    let (weights, from) = shifts.annihilator(&counts)?.looking_back(offset);
    Recurrence::new(weights, from, effort, |length| sequence.first_counts(length))
}

/// A size below which it is enough to check that a formula, which is linear in some counts, is 0 from `first` on.
/// `counts` gives their recurrence, and is asked only if the formula has a form that can be proved.
pub fn induction_start(
    formula: &Formula,
    first: usize,
    counts: impl FnOnce() -> Result<Recurrence>,
    effort: &Effort,
) -> Result<usize> {
    let mut formulas = Formulas::new(effort);
    let linear = formulas.linear(formula)?;
    formulas.shifts.require_from((first as i64).max(formulas.farthest_back));
    vanishes_after(&mut formulas.shifts, linear, &counts()?)
}

fn vanishes_after(shifts: &mut Shifts, linear: Linear, recurrence: &Recurrence) -> Result<usize> {
    let (mut sum, mut counts) = (linear.rest, shifts.counts(recurrence, linear.offset)?);
    for weight in &linear.weights {
        sum = combined(&sum, weight, &counts);
        counts = shifts.shifted(&counts)?;
    }
    shifts.annihilator(&sum)?.induction_start(shifts.effort)
}

/// A recurrence of lower order, guessed from the first counts and proved by induction. Closure gives needless factors,
/// and with them solutions that the counts do not contain.
fn shorter(known: &Recurrence, effort: &Effort) -> Result<Option<Recurrence>> {
    let (order, start) = (known.coefficients.len() - 1, known.initial.len());
    let degree = known.coefficients.iter().map(Vec::len).max().unwrap_or(0);
    if order < 2 {
        return Ok(None);
    }
    let counts = known.counts(start + (2 * order * (degree + 2)).clamp(40, 400), effort)?;
    let Some(weights) = algebraic::guess_recurrence(&counts, start, order - 1, effort)? else { return Ok(None) };
    proved(known, weights, start, effort)
}

/// The recurrence of the denominator, if the counts are those of a fraction of low degree.
pub fn with_constant_coefficients(known: &Recurrence, effort: &Effort) -> Result<Option<Recurrence>> {
    let start = known.initial.len();
    let counts = known.counts(start + 2 * FRACTION_DEGREE + 16, effort)?;
    let Some([above, below]) = algebraic::guess_fraction(&counts[start..], effort)? else { return Ok(None) };
    let weights = below.coefficients().into_iter().map(Polynomial::constant).collect();
    proved(known, weights, start + below.degree().max(above.degree() + 1), effort)
}

/// The recurrence with these weights, if the known one shows by induction that it holds from a size on.
fn proved(known: &Recurrence, weights: Vec<Polynomial>, start: usize, effort: &Effort) -> Result<Option<Recurrence>> {
    let offset = 1 - weights.len() as i64;
    let forwards = weights.iter().rev().cloned().map(RationalFunction::from).collect();
    let mut shifts = Shifts::new(effort);
    shifts.require_from(start as i64);
    let end = vanishes_after(&mut shifts, Linear { offset, weights: forwards, rest: Vector::new() }, known)?;
    let counts = known.counts(end, effort)?;
    let holds = |n: usize| Recurrence::residual(&weights, &counts[..=n]).is_zero();
    if !(start..end).all(holds) {
        return Ok(None);
    }
    Recurrence::new(weights, start, effort, |length| known.counts(length, effort)).map(Some)
}
