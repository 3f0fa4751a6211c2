//! Asymptotics that are fitted to exact counts, where no theorem applies. Nothing here is proved.
//!
//! A linear recurrence that explains far more counts than it has unknowns is solved as if it were known. Otherwise the
//! logarithms of the counts on each residue are interpolated by an expansion, which must predict later counts.

mod fit;
mod formula;

use rug::Rational;

use self::fit::Point;
use self::formula::{Fitted, SMALL_DOUBT};
use super::behaviour::Asymptotics;
use super::recurrence;
use super::work::{longest_bits, products};
use crate::algebraic::{self, Effort, Recurrence};
use crate::error::{Error, Result};
use crate::number::bits_in;
use crate::series;
use crate::system::System;

/// More counts are taken until the fit is sharp or they cost too much.
const SIZES: [usize; 6] = [48, 80, 120, 180, 280, 440];
const PERIODS: [usize; 8] = [1, 2, 3, 4, 5, 6, 8, 12];
/// The estimated nanoseconds that one run of counts may take.
const WORK: f64 = 2e9;
const GUESSED_ORDER: usize = 10;

/// A formula for the coefficients with up to `terms` terms, factored. Its enclosures hold only the stable digits.
pub fn extrapolate(system: &System, terms: usize, digits: u32) -> Result<Asymptotics> {
    let (mut counts, mut best) = (Vec::new(), None);
    for size in SIZES {
        if size > SIZES[1] && work(system, &counts, size) > WORK {
            break;
        }
        counts = match series::counts(system, size) {
            Err(_) if !counts.is_empty() => break,
            longer => longer?,
        };
        // What is written to start late does not show in the first counts.
        if size == SIZES[0] || 4.0 * system.highest_power(&[system.root]).min(100.0) > size as f64 {
            continue;
        }
        if let Ok(found) = by_recurrence(system, &counts, terms, digits) {
            return Ok(found);
        }
        best = interpolated(&counts, terms).or(best);
        if best.as_ref().is_some_and(|(doubt, _)| *doubt < SMALL_DOUBT) {
            break;
        }
    }
    let why = || {
        Error::undecided(format!(
            "no formula that was fitted to the counts up to size {} predicts later ones",
            counts.len() - 1
        ))
    };
    let (_, mut found) = best.ok_or_else(why)?;
    found.residues.iter_mut().for_each(|each| each.factor.scale.factorial -= u32::from(system.labelled));
    Ok(found)
}

/// Of counting to a size, from the length of the counts so far.
fn work(system: &System, counts: &[Rational], size: usize) -> f64 {
    let longest = |upto: usize| longest_bits(&counts[..upto]);
    let (whole, n) = (longest(counts.len()), size as f64);
    let words = whole / 64.0 * (n / counts.len() as f64).powf((whole / longest(counts.len() / 2)).log2());
    // Labelled counts are found as fractions.
    products(system, n) * (40.0 + 10.0 * words + words.powf(1.7)) * if system.labelled { 3.0 } else { 1.0 }
}

fn by_recurrence(system: &System, counts: &[Rational], terms: usize, digits: u32) -> Result<Asymptotics> {
    let (effort, start) = (Effort::new(WORK / 4.0), (counts.len() / 8).max(GUESSED_ORDER));
    let weights = algebraic::guess_recurrence(counts, start, GUESSED_ORDER, &effort)?;
    let no_guess = || Error::undecided("no recurrence was found");
    let known = |length: usize| counts.get(..length).map(<[Rational]>::to_vec).ok_or_else(no_guess);
    let guess = Recurrence::new(weights.ok_or_else(no_guess)?, start, &effort, known)?;
    // A leading weight that vanishes at each irregular count excuses them all, and predicts nothing.
    if 2 * guess.initial.len() > counts.len() || guess.counts(counts.len(), &effort)? != counts {
        return Err(no_guess());
    }
    let found = recurrence::behaviour(&guess, system.labelled, 2 * terms, bits_in(digits) + 40)?.asymptotics;
    let found = found.and_then(|found| found.factored(terms)).map_err(Error::Undecided)?;
    // Counts that are 0 for a while may well set in again.
    if found.residues.is_empty() { Err(no_guess()) } else { Ok(found.with_shortest_period()) }
}

/// With its doubt. A multiple of a period is tried too, since a smaller term may alternate.
fn interpolated(counts: &[Rational], terms: usize) -> Option<(f64, Asymptotics)> {
    let mut best: Option<(f64, Asymptotics)> = None;
    for period in
        PERIODS.into_iter().filter(|&period| (0..period).all(|start| is_smooth(counts, start, period))).take(2)
    {
        let to_beat = best.as_ref().map_or(f64::INFINITY, |(doubt, _)| doubt / 100.0);
        if to_beat > SMALL_DOUBT {
            best = with_period(counts, period, terms).filter(|(doubt, _)| *doubt < to_beat).or(best);
        }
    }
    best
}

/// The sizes of a residue, without the first few, which no expansion describes.
fn tail(counts: &[Rational], residue: usize, period: usize) -> impl DoubleEndedIterator<Item = (usize, &Rational)> {
    counts.iter().enumerate().skip(counts.len() / 5).filter(move |(size, _)| size % period == residue)
}

/// Whether the last counts on a residue have one sign, and their logarithms small differences.
fn is_smooth(counts: &[Rational], residue: usize, period: usize) -> bool {
    let last: Vec<(usize, &Rational)> = tail(counts, residue, period).rev().take(10).collect();
    let mut logs: Vec<f64> =
        last.iter().map(|(_, count)| rug::Float::with_val(53, *count).abs().ln().to_f64()).collect();
    for _ in 0..4 {
        logs = logs.windows(2).map(|pair| pair[1] - pair[0]).collect();
    }
    let has_one_sign = last.len() == 10 && last.iter().all(|(_, count)| count.cmp0() == last[0].1.cmp0());
    has_one_sign && (last[0].1.is_zero() || logs.iter().all(|difference| difference.abs() < 0.01))
}

fn with_period(counts: &[Rational], period: usize, terms: usize) -> Option<(f64, Asymptotics)> {
    let (mut doubt, mut residues) = (0.0, Vec::new());
    for residue in 0..period {
        let Some(last) = tail(counts, residue, period).rfind(|(_, count)| !count.is_zero()) else { continue };
        let run: Vec<_> =
            tail(counts, residue, period).rev().take_while(|(_, count)| count.cmp0() == last.1.cmp0()).collect();
        let formula = Fitted::new(&Vec::from_iter(run.iter().rev().map(|(size, count)| Point::new(*size, count))))?;
        residues.push(formula.residue(residue, terms, last)?);
        doubt = formula.doubt.max(doubt);
    }
    (!residues.is_empty()).then_some((doubt, Asymptotics { period, residues }))
}
