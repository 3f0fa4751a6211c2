//! The guard: a last check of what the theorems gave against the exact coefficients.
//!
//! Each residue is taken by itself. It passes if its ratios to the expansion tend to 1, or if a reason is found for
//! which they cannot do so yet. Anything else withholds the result.

mod approach;
mod ratios;
mod stall;

use std::cell::LazyCell;

use rug::Rational;

pub use self::approach::Approach;
use self::approach::largest_error;
use self::ratios::{ratios, relative_error};
use self::stall::Stall;
use super::behaviour::{Asymptotics, Behaviour, Residue};
use super::scale::Term;
use super::solution::{Solution, is_complete};
use super::work;
use crate::error::{Error, Result};
use crate::number::Real;
use crate::system::{NodeId, System};
use crate::{series, threads};

const USUAL_SIZE: usize = 200;
const LEAST_SIZE: usize = 24;
/// Only a large system is compared on fewer.
const FEW_SIZES: usize = 2 * LEAST_SIZE;
/// The size is lowered so that its square times the number of nodes stays below this.
const WORK: f64 = 4e6;
/// What is in doubt is compared again with this many more terms, and then up to this many times the size.
const FURTHER_TERMS: usize = 3;
const FURTHER_SIZES: usize = 4;
/// Further counts are taken just to watch the error if they need at most so many products, and the last so far has at
/// most so many bits.
const CHEAP_COUNTS: (f64, f64) = (2e7, 6_000.0);
/// With fewer sizes on a residue there is no trend to see.
const FEWEST_SIZES: usize = 6;
/// A relative error above this is worth a reason, even if it is seen to fall.
const LARGE_ERROR: f64 = 0.1;

/// The printed expansion against the exact coefficient, on the residue where it does worst.
#[derive(Debug, Clone, Copy)]
pub struct Check {
    pub size: usize,
    pub relative_error: f64,
    /// Why the expansion is not expected to be close at this size, if it is not.
    pub delay: Option<Delay>,
    /// Where nothing is delayed, and yet the error of the printed formula is not seen to fall.
    pub stall: Option<Stall>,
}

impl Check {
    pub fn converges_late(&self) -> bool {
        self.delay.is_some() || self.stall.is_some()
    }
}

/// Why the counts converge late.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Delay {
    /// Terms that vanish against the leading one are still large.
    LowerOrder,
    /// Another singularity lies just outside the circle of convergence.
    NearSingularity,
    /// Some part of the series starts, or ends, beyond the sizes that were compared.
    HighPower,
    /// The recurrence holds only from a large size on.
    FirstValues,
}

/// What the exact coefficients say of a behaviour, from best to worst.
#[derive(Debug, Clone, PartialEq)]
enum Verdict {
    Confirmed,
    Delayed(Delay),
    /// The errors fall, for no reason that is known.
    Approaching {
        error: f64,
    },
    Contradicted(String),
}

impl Verdict {
    fn rank(&self) -> u8 {
        match self {
            Self::Confirmed => 0,
            Self::Delayed(_) => 1,
            Self::Approaching { .. } => 2,
            Self::Contradicted(_) => 3,
        }
    }

    fn is_in_doubt(&self) -> bool {
        matches!(self, Self::Approaching { .. } | Self::Contradicted(_))
    }

    /// A large system is compared on so few sizes that falling errors are all that can be asked of it.
    fn needs_a_reason(&self, size: usize) -> bool {
        matches!(self, Self::Contradicted(_)) || (self.is_in_doubt() && size >= USUAL_SIZE)
    }

    fn worst(verdicts: impl IntoIterator<Item = Self>) -> Self {
        verdicts.into_iter().max_by_key(Self::rank).unwrap_or(Self::Confirmed)
    }
}

fn compared_size(system: &System, roots: &[NodeId]) -> usize {
    ((WORK / system.closure(roots).len() as f64).sqrt() as usize).clamp(LEAST_SIZE, USUAL_SIZE)
}

impl Solution {
    /// What `find` gives for these roots, while another core expands them for the guard. Only algebraic series are
    /// surely cheap enough to be expanded in vain.
    pub fn to_be_guarded(
        system: &System,
        roots: &[NodeId],
        find: impl FnOnce() -> Result<(Self, Vec<Behaviour>)>,
    ) -> Result<(Self, Vec<Behaviour>)> {
        let expand = || {
            let size = system.is_algebraic(roots).then(|| compared_size(system, roots))?;
            // A large system is mostly in doubt at first, and takes longer to solve than its further counts do.
            let size = if size < FEW_SIZES { FURTHER_SIZES * size } else { size };
            Some((size, series::affordable_coefficients(system, roots, size).ok()?))
        };
        let (found, expanded) = threads::beside(find, expand);
        let (mut solution, behaviours) = found?;
        solution.expanded = expanded;
        Ok((solution, behaviours))
    }

    /// Checks the first `terms` terms of the roots' behaviours, or their radius if they have no expansion.
    /// A contradiction is `Undecided`, and then nothing about these roots may be printed.
    pub fn guard(&self, behaviours: &[Behaviour], terms: usize) -> Result<Option<Check>> {
        self.guard_printed(behaviours, terms, None)
    }

    /// Likewise, with a look at the error of what is printed for the first root.
    pub fn guard_printed(
        &self,
        behaviours: &[Behaviour],
        terms: usize,
        printed: Option<&Asymptotics>,
    ) -> Result<Option<Check>> {
        let size = compared_size(&self.problem.system, &self.problem.roots);
        let exact = self.coefficients(size)?;
        let longer = LazyCell::new(|| self.coefficients(FURTHER_SIZES * size));
        let mut verdict = self.verdict(behaviours, &exact, terms);
        // In a large system, further counts cost far less than further terms.
        if verdict.is_in_doubt()
            && size < FEW_SIZES
            && longer.as_ref().is_ok_and(|longer| self.verdict(behaviours, longer, terms) == Verdict::Confirmed)
        {
            verdict = Verdict::Confirmed;
        }
        if verdict.is_in_doubt() {
            let deeper = self.behaviours(terms + FURTHER_TERMS).ok().filter(|found| is_complete(found));
            let deeper = deeper.as_deref().unwrap_or(behaviours);
            verdict = self.verdict(deeper, &exact, terms + FURTHER_TERMS);
            if verdict.needs_a_reason(size)
                && let Ok(longer) = &*longer
            {
                verdict = self.verdict(deeper, longer, terms + FURTHER_TERMS);
            }
        }
        // A part that starts late excuses the first counts, but not those well beyond it.
        if matches!(verdict, Verdict::Delayed(Delay::HighPower | Delay::LowerOrder))
            && self.holds_high_power(size)
            && !self.holds_high_power(FURTHER_SIZES * size)
            && let Ok(longer) = &*longer
            && let contradiction @ Verdict::Contradicted(_) = self.verdict(behaviours, longer, terms)
        {
            verdict = contradiction;
        }
        let worst = worst_error(behaviours, &exact, terms);
        let cause = if self.holds_high_power(size) { Delay::HighPower } else { Delay::LowerOrder };
        let delay = match verdict {
            Verdict::Contradicted(why) => {
                return Err(Error::undecided(format!("what was found is withheld, since {why}")));
            }
            Verdict::Delayed(Delay::LowerOrder) => Some(cause),
            Verdict::Delayed(delay) => Some(delay),
            Verdict::Approaching { error } if error > LARGE_ERROR => Some(cause),
            _ => worst.filter(|check| check.relative_error > LARGE_ERROR).map(|_| cause),
        };
        let is_written = 2.0 * self.problem.system.highest_power(&self.problem.roots) > size as f64;
        let delay =
            delay.map(|delay| if delay == Delay::HighPower && !is_written { Delay::FirstValues } else { delay });
        let further = || {
            let is_cheap = work::is_known(&self.problem.system)
                && work::products(&self.problem.system, (FURTHER_SIZES * size) as f64) <= CHEAP_COUNTS.0
                && work::longest_bits(&exact[0]) <= CHEAP_COUNTS.1;
            is_cheap.then(|| longer.as_ref().ok().map(|longer| &longer[0][..]))?
        };
        let watched = printed.filter(|_| delay.is_none() && exact[0].len() > USUAL_SIZE);
        let stall = watched.and_then(|printed| stall::find(printed, &exact[0], further));
        Ok(worst.map(|check| Check { delay, stall, ..check }))
    }

    fn holds_high_power(&self, size: usize) -> bool {
        let written = self.problem.system.highest_power(&self.problem.roots);
        2.0 * written.max(self.method.irregular_until() as f64) > size as f64
    }

    fn verdict(&self, behaviours: &[Behaviour], exact: &[Vec<Rational>], terms: usize) -> Verdict {
        let last = exact[0].len() - 1;
        let (mut of_expansions, mut others) = (Vec::new(), Vec::new());
        for (behaviour, exact) in behaviours.iter().zip(exact) {
            let Ok(found) = &behaviour.asymptotics else {
                others.extend(behaviour.radius.iter().map(|radius| of_radius(radius, exact)));
                continue;
            };
            for residue in predicted(found, exact) {
                let verdict = of_residue(residue, found.period, exact, terms);
                // Terms of lower order cannot explain an error that grows exponentially.
                if verdict == Verdict::Delayed(Delay::LowerOrder) {
                    of_expansions.extend(behaviour.radius.iter().map(|radius| of_radius(radius, exact)));
                }
                of_expansions.push(verdict);
            }
            others.push(of_zeros(found, exact));
        }
        let mut verdict = Verdict::worst(of_expansions);
        if verdict.needs_a_reason(last) && self.method.has_near_singularity(last) {
            verdict = Verdict::Delayed(Delay::NearSingularity);
        }
        verdict = Verdict::worst(others.into_iter().chain([verdict]));
        if verdict.is_in_doubt() && self.holds_high_power(last) {
            verdict = Verdict::Delayed(Delay::HighPower);
        }
        verdict
    }
}

/// The residues that occur among the exact coefficients and have a first term. A moment's series may have none. It is
/// then said to be negligible, which its callers check.
fn predicted<'a>(found: &'a Asymptotics, exact: &[Rational]) -> impl Iterator<Item = &'a Residue> {
    let within = found.residues.iter().take_while(|each| each.residue < exact.len());
    within.filter(|each| each.series.terms.first().is_some_and(|first| first.constant.sign().is_some()))
}

fn sizes_of(residue: &Residue, period: usize, exact: &[Rational]) -> Vec<usize> {
    (residue.residue..exact.len()).step_by(period).filter(|&n| n > 1).collect()
}

fn worst_error(behaviours: &[Behaviour], exact: &[Vec<Rational>], terms: usize) -> Option<Check> {
    let mut checks = Vec::new();
    for (behaviour, exact) in behaviours.iter().zip(exact) {
        let Ok(found) = &behaviour.asymptotics else { continue };
        for residue in predicted(found, exact) {
            let Some(&size) = sizes_of(residue, found.period, exact).last() else { continue };
            let relative_error = relative_error(exact, residue, terms, size).min(f64::MAX);
            checks.push(Check { size, relative_error, delay: None, stall: None });
        }
    }
    checks.into_iter().max_by(|a, b| a.relative_error.total_cmp(&b.relative_error))
}

fn of_residue(found: &Residue, period: usize, exact: &[Rational], terms: usize) -> Verdict {
    let (last, sizes) = (exact.len() - 1, sizes_of(found, period, exact));
    let ratios = ratios(exact, found, terms, &sizes);
    let error = largest_error(&ratios[3 * ratios.len() / 4..]).unwrap_or(0.0);
    let residue = match period {
        1 => String::new(),
        period => format!(" on the residue {} mod {period}", found.residue),
    };
    match Approach::of(&ratios) {
        Approach::One => Verdict::Confirmed,
        _ if (last as f64) * found.gap < 20.0 => Verdict::Delayed(Delay::NearSingularity),
        _ if (last as f64) < 10.0 * found.onset => Verdict::Delayed(Delay::LowerOrder),
        Approach::Elsewhere(limit) => {
            Verdict::Contradicted(format!("the exact counts{residue} tend to {limit:.4} times the expansion"))
        }
        Approach::Falling => Verdict::Approaching { error },
        Approach::Unclear if sizes.len() < FEWEST_SIZES => Verdict::Approaching { error },
        Approach::Unclear if error.is_infinite() => Verdict::Contradicted(format!(
            "the exact counts{residue} are still nowhere near the expansion at size {last}"
        )),
        Approach::Unclear => Verdict::Contradicted(format!(
            "the exact counts{residue} are off the expansion by {error:.2e} of its value near size {last}, and do not close in"
        )),
    }
}

/// The residues that are left out are said to have no counts from some size on.
fn of_zeros(found: &Asymptotics, exact: &[Rational]) -> Verdict {
    match (3 * exact.len() / 4..exact.len()).find(|&n| !exact[n].is_zero() && found.at_size(n).is_none()) {
        Some(size) => Verdict::Contradicted(format!("the count at size {size} should be 0, and is not")),
        None => Verdict::Confirmed,
    }
}

/// Times `radius^n`, the counts must neither grow nor fall exponentially (Cauchy and Hadamard).
fn of_radius(radius: &Real, exact: &[Rational]) -> Verdict {
    let (last, growth) = (exact.len() - 1, Term::geometric(&radius.inexact()));
    let logarithm = |size: usize| growth.log_ratio(&exact[size], size).1;
    let envelope = |end: usize| (end - last / 8..=end).map(logarithm).fold(f64::NEG_INFINITY, f64::max);
    let slope = |from: usize, to: usize| (envelope(to) - envelope(from)) / (to - from) as f64;
    let (early, late) = (slope(last / 4, last / 2), slope(last / 2, last));
    // The slope of a subexponential factor such as `exp(n^(5/6))` shrinks by a tenth when the size doubles.
    if late.abs() > 0.01 && late / early > 0.97 && early.is_finite() {
        let factor = late.exp();
        return Verdict::Contradicted(format!("the exact counts grow {factor:.3} times as fast as the radius allows"));
    }
    Verdict::Confirmed
}
