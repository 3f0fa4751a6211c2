//! Constants of an infinite system, as the limits of those of its truncations.
//!
//! For closed terms they converge geometrically in the level (Bodini, Gittenberger and Gołębiewski). Nothing here proves
//! that of another system. So a result stands only if it is seen to converge at such a rate, and it is then `numeric`.

use std::sync::atomic::{AtomicBool, Ordering};

use rug::Rational;

use super::approximation::Approximation;
use super::counts::Counts;
use super::precision::to_digits;
use crate::asymptotics::{Asymptotics, Behaviour, Check, Delay, Residue};
use crate::error::{Error, Result};
use crate::grammar::functions::Closure;
use crate::number::{Ball, Real, bits_in};
use crate::system::System;
use crate::{model, series};

/// The levels at which the rate is first measured are multiples of this.
const FIRST_LEVEL: usize = 8;
const HIGHEST_LEVEL: usize = 2_000;
/// The highest where each level needs a costly method.
const HIGHEST_COSTLY_LEVEL: usize = 40;
/// However few digits are printed, two levels must agree to so many. Slower rates could pass for geometric on fewer.
const FEWEST_DIGITS: u32 = 18;
/// The bits beyond the printed digits to which two levels must agree, and the further digits that each then needs.
const SPARE_BITS: f64 = 16.0;
const SPARE_DIGITS: u32 = 4;
/// In bits for each level: the least rate that counts as geometric, and the one that is trusted far ahead.
const SLOWEST_RATE: f64 = 0.1;
const BRISK_RATE: f64 = 0.5;
/// A rate that falls below this share of the one before is not geometric.
const SUSTAINED: f64 = 0.6;
/// The limit is compared with the exact counts up to the second size, or the first if that is out of reach. A doubt is
/// looked at again at the third.
const GUARD_SIZES: [usize; 3] = [40, 160, 480];
/// A relative error that needs no excuse.
const CLOSE: f64 = 0.1;

/// What `compute` gives for a system, or for its truncations in the limit if it needs them.
/// `closure` is the one that the counts needed.
pub fn of_system<T: Approximation>(
    system: &System,
    closure: Option<Closure>,
    digits: u32,
    compute: impl Fn(&System, u32) -> Result<T> + Sync,
) -> Result<T> {
    if !model::needs_truncation(system) {
        return to_digits(digits, T::numbers, |bits| compute(system, bits));
    }
    let closure = closure.unwrap_or(Closure::Relaxed);
    in_the_limit(digits, |level, bits| compute(&model::at_level(system, level, closure)?, bits))
}

/// The asymptotics of a system's counts, by the first closure under which they converge if they need one.
pub fn counts(system: &System, terms: usize, digits: u32) -> Result<(Counts, Option<Closure>)> {
    if !model::needs_truncation(system) {
        return Ok((to_digits(digits, Counts::numbers, |bits| Counts::new(system, terms, bits))?, None));
    }
    let is_costly = AtomicBool::new(false);
    let too_deep = format!("with both signs and an infinite sum, the limit is level {HIGHEST_COSTLY_LEVEL}");
    let under = |closure| {
        let at_level = |level, bits| {
            if level > HIGHEST_COSTLY_LEVEL && is_costly.load(Ordering::Relaxed) {
                return Err(Error::undecided(&too_deep));
            }
            let found = Counts::new(&model::at_level(system, level, closure)?, terms, bits)?;
            // The first level is found before any other starts, so the verdict does not depend on the threads.
            is_costly.fetch_or(level == FIRST_LEVEL && found.solution.is_costly(), Ordering::Relaxed);
            Ok(found)
        };
        let behaviour = in_the_limit(digits, |level, bits| algebraic_form(at_level(level, bits)?.behaviour))?;
        let check = against_exact_counts(system, behaviour.asymptotics.as_ref().map_err(Error::undecided)?, terms)?;
        Ok((
            Counts { behaviour, check: Some(check), ..at_level(FIRST_LEVEL, bits_in(2 * FEWEST_DIGITS))? },
            Some(closure),
        ))
    };
    under(Closure::Relaxed).or_else(|first| match first {
        Error::Undecided(ref why) if !why.ends_with(&too_deep) => under(Closure::Tightened).or(Err(first)),
        Error::Undecided(_) | Error::Input(_) => Err(first),
    })
}

/// The constants under an exponential or a cosine are not followed to their limit.
fn algebraic_form(behaviour: Behaviour) -> Result<Behaviour> {
    let residues = &behaviour.asymptotics.as_ref().map_err(Error::undecided)?.residues;
    let is_plain =
        |each: &Residue| each.series.terms.iter().chain([&each.factor]).all(|it| it.whole_log_power().is_some());
    if residues.is_empty() || !residues.iter().all(is_plain) {
        return Err(Error::undecided("its counts do not have the form C g^n n^e"));
    }
    Ok(behaviour)
}

/// Each level was guarded on its own counts. But a part of the class that is finite at every level leaves no trace in
/// their constants, though it may outgrow the rest. So the limit must also close in on the counts of the class itself.
fn against_exact_counts(system: &System, asymptotics: &Asymptotics, terms: usize) -> Result<Check> {
    let exact = |size: usize| series::coefficients(system, &[system.root], size).ok()?.pop();
    let judge = |exact: Vec<Rational>| {
        let last = exact.len() - 1;
        // The logarithm of the count over the leading term, without its sign.
        let distance = |size: usize| match asymptotics.at_size(size).and_then(Residue::leading) {
            Some(leading) => leading.log_ratio(&exact[size], size).1.abs(),
            None if exact[size] == 0 => 0.0,
            None => f64::INFINITY,
        };
        let [early, late] = [last / 2, last].map(|end| (3 * end / 4..=end).map(distance).fold(0.0, f64::max));
        let error = |size: usize| {
            let predicted = asymptotics.at_size(size)?.at(size, terms, 64);
            Some((size, ((predicted.clone() - &exact[size]) / predicted).abs().to_f64()))
        };
        let errors = (last.saturating_sub(asymptotics.period) + 1..=last).filter_map(error);
        let (size, relative_error) = errors.max_by(|a, b| a.1.total_cmp(&b.1))?;
        let delay = (relative_error > CLOSE).then_some(Delay::LowerOrder);
        (late < early.max(CLOSE)).then_some(Check { size, relative_error, delay, stall: None })
    };
    let [least, usual, most] = GUARD_SIZES;
    let check = match exact(usual) {
        Some(counts) => judge(counts).or_else(|| judge(exact(most)?)),
        None => exact(least).and_then(judge),
    };
    check.ok_or_else(|| not_converging("the exact counts do not close in on their limit"))
}

fn not_converging(why: &str) -> Error {
    Error::undecided(format!("the system is infinite, and its truncations are not seen to converge: {why}"))
}

/// `at_level` takes a level and the working precision.
pub fn in_the_limit<T: Approximation>(digits: u32, at_level: impl Fn(usize, u32) -> Result<T> + Sync) -> Result<T> {
    let digits = digits.max(FEWEST_DIGITS);
    let needed = f64::from(bits_in(digits)) + SPARE_BITS;
    let at = |level: usize| match to_digits(digits + SPARE_DIGITS, T::numbers, |bits| at_level(level, bits)) {
        Err(Error::Undecided(why)) if why != model::ENDLESS => Err(Error::undecided(format!(
            "the system is infinite, and its truncation at level {level} is undecided: {why}"
        ))),
        found => found,
    };
    let (mut level, mut gap, mut known) = (FIRST_LEVEL, FIRST_LEVEL, Some(at(FIRST_LEVEL)?));
    // The last level whose error is known, with its right bits, and the rate at which those grew.
    let (mut measured, mut rate): (Option<(usize, f64)>, f64) = (None, 0.0);
    loop {
        let (earlier, later) = rayon::join(|| known.take().map_or_else(|| at(level), Ok), || at(level + gap));
        let (mut earlier, mut later) = (earlier?, later?);
        let right = agreement(&mut earlier, &mut later);
        if right >= needed {
            // The later one is closer to the limit than to the earlier one, as the error falls 16-fold over the gap.
            for (own, other) in later.constants().into_iter().zip(earlier.constants()).filter(|(own, _)| !own.is_zero())
            {
                *own = own.ball().clone().widened(&(own.ball() - other.ball()).magnitude()).into();
            }
            later.set_numeric();
            return Ok(later);
        }
        let Some((before, then)) = measured.replace((level, right)) else {
            (level, known) = (level + gap, Some(later));
            continue;
        };
        let (expected, last) = (SUSTAINED * rate, level + gap);
        rate = (right - then) / (level - before) as f64;
        if rate < expected.max(SLOWEST_RATE) {
            let digits = (right.max(0.0) * std::f64::consts::LOG10_2) as u32;
            return Err(not_converging(&format!("levels {level} and {last} agree to only {digits} digits")));
        }
        let enough = level + ((needed - right) / rate).ceil() as usize + 1;
        if enough > HIGHEST_LEVEL {
            return Err(not_converging(&format!("{digits} digits would take a level above {HIGHEST_LEVEL}")));
        }
        gap = ((4.0 / rate).ceil() as usize).next_multiple_of(4);
        level = enough.clamp(last, if rate < BRISK_RATE { 2 * last } else { 8 * last });
        known = (level == last).then_some(later);
    }
}

/// The leading bits that all the constants have in common. Negative if the forms differ.
fn agreement<T: Approximation>(a: &mut T, b: &mut T) -> f64 {
    let is_alike = a.form() == b.form();
    let (a, b) = (a.constants(), b.constants());
    let bits = |(a, b): (&&mut Real, &&mut Real)| match (a.is_zero(), b.is_zero()) {
        (true, true) => f64::INFINITY,
        _ => Ball::point(b.ball().mid().clone()).widened(&(a.ball() - b.ball()).magnitude()).accuracy().max(-8.0),
    };
    if is_alike && a.len() == b.len() { a.iter().zip(&b).map(bits).fold(f64::INFINITY, f64::min) } else { -8.0 }
}
