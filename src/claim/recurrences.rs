//! Claims that the counts satisfy a recurrence.
//!
//! If gfa knows one for them, the difference of the claim's two sides satisfies one too, and induction leaves only its
//! first values to check.

use super::formula::Stated;
use super::sequences::{Window, abridged};
use super::{Basis, Right, Truth};
use crate::algebraic::Effort;
use crate::error::{Error, Result};
use crate::holonomic;
use crate::spec::{Failure, Formula, Sizes, Values};
use crate::system::System;

/// The sizes compared before a proof is looked for, and where none is found.
const CHECKED_TERMS: [usize; 2] = [24, 100];
/// The largest size to which counts are compared because a proof or the equations point there.
const FARTHEST_SIZE: usize = 3_000;
const EFFORT: f64 = 3e9;

/// A size below which it is enough to see that the difference is 0, from the size `first` on.
pub fn induction_start(system: &System, difference: &Formula, first: usize) -> Option<usize> {
    let effort = Effort::new(EFFORT);
    holonomic::induction_start(difference, first, || holonomic::recurrence(system, &effort), &effort).ok()
}

/// `difference` is the left side less the right. Sizes at which it reads a count of negative size are passed over.
pub fn verify(system: &System, indexed: usize, difference: &Formula, sizes: Sizes) -> Result<Truth> {
    let first_terms = |terms: usize| sizes.first + terms * sizes.step;
    if let Err(refuted) = check(system, difference, sizes, first_terms(CHECKED_TERMS[0]))? {
        return Ok(refuted);
    }
    // The induction runs over all sizes, so on a residue it proves only what also holds off it.
    if let Some(start) =
        induction_start(system, difference, sizes.first).filter(|start| *start <= sizes.first + FARTHEST_SIZE)
    {
        match check(system, difference, Sizes { step: 1, ..sizes }, start)? {
            Ok(_) => return Ok(Truth::True { basis: Basis::Proved, notes: Vec::new() }),
            Err(refuted) if sizes.step == 1 => return Ok(refuted),
            _ => {}
        }
    }
    let stated = Stated::new(difference);
    let turn = super::onset::of(system, indexed)?.max(stated.turning_size());
    if turn > FARTHEST_SIZE / 2 {
        let size = super::onset::described(turn, "n = ");
        return Err(Error::undecided(format!(
            "no proof was found, and the sides may part at {size}, which is out of reach"
        )));
    }
    // Any other integer in the claim may be a size at which it changes course.
    let turn = turn.max(stated.largest_integer(FARTHEST_SIZE / 4));
    Ok(match check(system, difference, sizes, first_terms(CHECKED_TERMS[1]).max(2 * turn + CHECKED_TERMS[0]))? {
        Ok(0) => return Err(Error::undecided("at every size that was tried, it reads a count of negative size")),
        Ok(terms) => Truth::True { basis: Basis::Terms(terms), notes: Vec::new() },
        Err(refuted) => refuted,
    })
}

/// How many sizes below `end` were compared, or the verdict at the first that differs.
fn check(system: &System, difference: &Formula, sizes: Sizes, end: usize) -> Result<Result<usize, Truth>> {
    let (mut counts, mut values, mut terms) = (Window::of_counts(system, 0..=end)?.values, Values::new(0), 0);
    for n in (sizes.first..end).step_by(sizes.step) {
        let note = loop {
            match values.at(difference, n as i64, &counts) {
                Ok(value) if value.is_zero() => terms += 1,
                Ok(value) => break Some(format!("the left side less the right is {} there", abridged(&value))),
                Err(Failure::Missing) => {}
                Err(Failure::Undefined(part)) => break Some(format!("`{}` has no value there", part.text())),
                Err(Failure::Later(_) | Failure::NotLinear(_)) if counts.len() < end + FARTHEST_SIZE => {
                    counts = Window::of_counts(system, 0..=counts.len() * 3 / 2)?.values;
                    continue;
                }
                Err(_) => {
                    return Err(Error::undecided(format!(
                        "at n = {n}, its sides are not rational, or too large to evaluate"
                    )));
                }
            }
            break None;
        };
        if let Some(note) = note {
            let right = Right::Text(format!("{} at n = {n}", abridged(&counts[n])));
            return Ok(Err(Truth::refuted(Basis::Proved, right, [note])));
        }
    }
    Ok(Ok(terms))
}
