//! Counts as decimal text, by whichever of the series, its fraction, its product and its recurrence is fastest.

mod cyclotomic;
mod decimal;
mod euler;
mod growth;
mod printing;
mod rational;
mod sparse;
mod splitting;
mod stepping;
#[cfg(test)]
mod tests;
mod theta;

use std::ops::{ControlFlow, Range, RangeInclusive};

use rug::{Integer, Rational};

use crate::algebraic::{Effort, Recurrence};
use crate::error::{Error, Result};
use crate::holonomic;
use crate::limits::COUNT_BYTES;
use crate::series::{self, Counts, Progress, admit, fits};
use crate::system::{Formal, Node, System};
use growth::Growth;
use printing::print;
use rational::Fraction;
use splitting::LeapPlan;
use stepping::Stepper;
use theta::ThetaQuotient;

/// The counts up to this size foretell the length of later ones.
const SAMPLED_SIZE: usize = 128;
/// Up to this size, no recurrence is looked for.
const SERIES_SIZE: usize = 4 * SAMPLED_SIZE;
/// Where the series takes more effort than this, one count is first looked for as that of a fraction.
const QUICK_EFFORT: f64 = 1e6;
/// The search for a recurrence may take this share of the time that the series would.
const SEARCH_SHARE: f64 = 0.5;
/// The effort for a recurrence where the series is out of reach, so that a refusal comes soon.
const LAST_RESORT_EFFORT: f64 = 1e9;
/// Stepping needs no memory to speak of, but is no way to a size that it would take hours to reach.
const STEPPING_EFFORT: f64 = 1e13;
/// The memory for computing and printing a factorial, as a multiple of its own.
const FACTORIAL_FACTOR: f64 = 8.0;

type Sink<'a> = &'a mut dyn FnMut(usize, &str) -> ControlFlow<()>;

enum Algorithm {
    Series,
    Recurrence(Stepper, Growth),
    Product(ThetaQuotient),
    /// The one count that is asked for.
    Known(Rational),
}

/// Hands `sink` each size with its count (an integer or a fraction, in decimal), in order, until it breaks.
/// `progress` hears the share of the work that is done, from 0 to 1.
pub fn stream(system: &System, sizes: RangeInclusive<usize>, progress: Progress, sink: Sink) -> Result<()> {
    let (first, last) = sizes.into_inner();
    let way =
        if last > SERIES_SIZE && first <= last { choose(system, first, last, progress)? } else { Algorithm::Series };
    // Whether the sink broke makes no difference any more.
    let _ = match way {
        Algorithm::Known(count) => print(first, std::iter::once(count), sink),
        Algorithm::Recurrence(mut stepper, growth) => {
            reach(&mut stepper, &growth, first, progress)?;
            by_recurrence(stepper, first..=last, &reporter(&growth, last, progress), sink)
        }
        Algorithm::Product(product) => print(first, product.counts(first, progress)?, sink),
        Algorithm::Series => {
            return series::stream(system, first.min(last.saturating_add(1)), last, progress, &mut |first, counts| {
                match counts {
                    Counts::Exact(counts) => print(first, counts, sink),
                    Counts::Decimal(counts) => print(first, counts, sink),
                }
            });
        }
    };
    Ok(())
}

/// The counts from size 0, for a caller that will hold so many `copies` of them in memory.
pub fn collected(system: &System, last: usize, copies: usize, progress: Progress) -> Result<Vec<String>> {
    let (mut counts, mut bytes) = (Vec::new(), 0.0);
    stream(system, 0..=last, progress, &mut |_, count| {
        bytes += (copies * (count.len() + size_of::<String>())) as f64;
        if !fits(bytes) {
            return ControlFlow::Break(());
        }
        counts.push(count.to_owned());
        ControlFlow::Continue(())
    })?;
    if counts.len() <= last {
        let message = format!("holding the counts to size {last} is past the limit of {} MB", COUNT_BYTES >> 20);
        return Err(Error::input(format!("{message}; `gfa count` prints them one by one")));
    }
    Ok(counts)
}

/// The counts of a recurrence on some runs of sizes, which come in order and after the initial ones.
pub fn runs(recurrence: &Recurrence, runs: &[Range<usize>], effort: &Effort) -> Result<Vec<Vec<Rational>>> {
    let mut stepper = Stepper::new(recurrence.clone());
    let run = |sizes: &Range<usize>| {
        while stepper.next < sizes.start {
            let bits = stepper.window.iter().chain([&stepper.denominator]).map(Integer::significant_bits);
            effort.spend(64.0 * bits.map(|bits| 200.0 + f64::from(bits) / 32.0).sum::<f64>())?;
            stepper.skip_to(sizes.start.min(stepper.next + 64), |_| ());
        }
        Ok(sizes.clone().map(|size| stepper.count(size)).collect())
    };
    runs.iter().map(run).collect()
}

fn choose(system: &System, first: usize, last: usize, progress: Progress) -> Result<Algorithm> {
    if let Node::Formal(Formal::Given(given), _) = &system.graph[system.root] {
        given.sequence().admit(last)?;
    }
    let growth = Growth::new(series::counts(system, SAMPLED_SIZE)?.into_iter(), system.labelled);
    growth.admit(first, last)?;
    let series_bytes = growth.bytes(0, last);
    if fits(1.5 * series_bytes + 100.0 * last as f64)
        && let Some(product) = euler::exponents(system, last).and_then(ThetaQuotient::new)
    {
        return Ok(Algorithm::Product(product));
    }
    let series_effort = series::effort(system, last, series_bytes)?;
    let search_effort = series_effort.map_or(LAST_RESORT_EFFORT, |effort| (SEARCH_SHARE * effort).min(1e10));
    let search = |system: &System| match holonomic::recurrence(system, &Effort::new(search_effort)) {
        Err(Error::Undecided(_)) => Ok(None),
        found => found.map(Some),
    };
    let is_far = series_effort.is_none_or(|effort| effort > QUICK_EFFORT);
    // If the fraction needs too much memory, stepping may still get there.
    let coefficient = |fraction: Option<Fraction>| fraction?.coefficient(last, progress).ok();
    if first == last {
        let effort = series_effort.map_or_else(Effort::patient, Effort::new);
        let mut fraction = is_far.then(|| Fraction::of_expression(system, &effort)).flatten();
        if fraction.is_none() && system.labelled {
            let unlabelled = System { labelled: false, ..system.clone() };
            fraction = search(&unlabelled)?.as_ref().and_then(Fraction::of_recurrence);
        }
        if let Some(found) = coefficient(fraction) {
            return Ok(Algorithm::Known(if system.labelled { times_factorial(found, last)? } else { found }));
        }
    }
    let Some(recurrence) = search(system)? else { return admit(series_bytes, last).map(|()| Algorithm::Series) };
    // The shortest recurrence of a rational series, such as that of `n^3`, need not have constant coefficients.
    let constant = || holonomic::with_constant_coefficients(&recurrence, &Effort::new(search_effort)).ok()?;
    if first == last
        && let Some(count) = coefficient(
            Fraction::of_recurrence(&recurrence).or_else(|| Fraction::of_recurrence(&is_far.then(constant)??)),
        )
    {
        return Ok(Algorithm::Known(count));
    }
    let stepper = Stepper::new(recurrence);
    // Counts that set in late show their growth only past the initial ones.
    let mut probe = stepper.clone();
    let probed = (0..=last.min(2 * SAMPLED_SIZE + 4 * stepper.next)).map(|size| probe.count(size));
    let growth = Growth::new(probed, system.labelled);
    growth.admit(first, last)?;
    let is_quicker = series_effort.is_none_or(|effort| stepper.effort(&growth, last) < effort);
    Ok(if is_quicker { Algorithm::Recurrence(stepper, growth) } else { Algorithm::Series })
}

fn times_factorial(coefficient: Rational, size: usize) -> Result<Rational> {
    if coefficient.is_zero() {
        return Ok(coefficient);
    }
    admit(FACTORIAL_FACTOR * size as f64 * (size as f64).log2() / 8.0, size)?;
    // A size that is admitted has far fewer than 32 bits.
    Ok(coefficient * Integer::from(Integer::factorial(size as u32)))
}

/// Takes the stepper to a size, by steps or by a leap.
fn reach(stepper: &mut Stepper, growth: &Growth, size: usize, progress: Progress) -> Result<()> {
    let stepping = stepper.effort(growth, size);
    let LeapPlan { stride, effort: leaping, bytes } = LeapPlan::new(stepper, growth, size);
    if stepping > STEPPING_EFFORT || (leaping < stepping && fits(bytes)) {
        admit(bytes, size)?;
        splitting::leap(stepper, size, stride, progress);
    }
    stepper.skip_to(size, reporter(growth, size, progress));
    Ok(())
}

/// Hears each size that is stepped to on the way to `last`.
fn reporter(growth: &Growth, last: usize, progress: Progress) -> impl Fn(usize) + Sync {
    let total = growth.bytes(0, last);
    move |size| {
        if size.is_multiple_of(64) {
            progress(growth.bytes(0, size) / total);
        }
    }
}

/// Prints the initial counts, then steps in decimal as far as that goes, then in binary.
fn by_recurrence(
    mut stepper: Stepper,
    sizes: RangeInclusive<usize>,
    report: &(dyn Fn(usize) + Sync),
    sink: Sink,
) -> ControlFlow<(), usize> {
    let (first, end) = (*sizes.start(), sizes.end() + 1);
    let watched = |sizes: Range<usize>| sizes.inspect(|size| report(*size));
    let mut next = print(first, (first..end.min(stepper.next)).map(|size| stepper.count(size)), sink)?;
    // Setting out in decimal converts the whole window.
    if end - next > stepper.window.len() {
        next = print(next, watched(next..end).zip(decimal::counts(&stepper)).map(|(_, count)| count), sink)?;
    }
    if next < end {
        stepper.skip_to(next, |_| ());
    }
    print(next, watched(next..end).map(|size| stepper.count(size)), sink)
}
