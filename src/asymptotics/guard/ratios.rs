//! Exact coefficients over what an expansion predicts for them.
//!
//! A prediction that oscillates comes close to 0. Its error is therefore taken relative to the amplitude of its first
//! term, and the ratio is 1 plus that error.

use std::cmp::Ordering;

use rug::Rational;

use crate::asymptotics::behaviour::Residue;
use crate::asymptotics::scale::{Scale, Term};

/// Enough for the error of an exact formula to vanish beside the digits that are printed.
const BITS: u32 = 256;

/// Each size with its ratio to the terms within `depth` powers of `n` of the first, which is not 0.
pub fn ratios(exact: &[Rational], residue: &Residue, depth: usize, sizes: &[usize]) -> Vec<(usize, f64)> {
    let oscillates = residue.series.leading().is_none();
    let ratio = |(&size, (value, sum)): (&usize, (f64, f64))| {
        (size, if oscillates { 1.0 + value - sum } else { of_envelope(residue, size, value / sum) })
    };
    sizes.iter().zip(over_first_term(exact, residue, depth, sizes)).map(ratio).collect()
}

/// At each size, the error of all the terms and the modulus of the coefficient, in a unit that does not oscillate.
pub fn errors(exact: &[Rational], residue: &Residue, sizes: &[usize]) -> Vec<(f64, f64)> {
    let error = |(&size, (value, sum)): (&usize, (f64, f64))| {
        let wave = of_envelope(residue, size, 2.0) - 1.0;
        ((value - sum).abs() * wave, value.abs() * wave)
    };
    sizes.iter().zip(over_first_term(exact, residue, u32::MAX as usize, sizes)).map(error).collect()
}

/// At each size, the coefficient and its prediction, over the first term without its cosine.
fn over_first_term(exact: &[Rational], residue: &Residue, depth: usize, sizes: &[usize]) -> Vec<(f64, f64)> {
    let first = &residue.series.terms[0];
    let unit = Term::new((residue.factor.constant.ball() * first.constant.ball()).into(), residue.factor.scale.clone());
    let least = first.scale.powers().times(&Scale::polynomial(-(depth as i64), u32::MAX));
    let terms =
        residue.series.terms.iter().take_while(|term| term.scale.powers().compare(&least) == Some(Ordering::Greater));
    // The powers are taken in doubles, which is much quicker.
    let terms: Vec<_> = terms.map(|term| (term, (term.constant.ball() / first.constant.ball()).to_f64())).collect();
    let pair = |&size: &usize| {
        let (n, mut sum) = (size as f64, 0.0);
        let leading = first.scale.log_of_powers(n);
        for (term, factor) in &terms {
            let cosine = if term.angle.is_some() { term.cosine(size, BITS).to_f64() } else { 1.0 };
            sum += factor * (term.scale.log_of_powers(n) - leading).exp() * cosine;
        }
        let (sign, logarithm) = unit.log_ratio(&exact[size], size);
        (sign * (logarithm - leading).exp(), sum)
    };
    sizes.iter().map(pair).collect()
}

/// Of the first `count` terms at one size.
pub fn relative_error(exact: &[Rational], residue: &Residue, count: usize, size: usize) -> f64 {
    let predicted = residue.at(size, count, BITS);
    let unit = match residue.series.leading() {
        Some(_) => predicted.clone(),
        None => residue.factor.times(&residue.series.terms[0]).at(size, BITS),
    };
    let error = ((predicted - &exact[size]) / unit).to_f64();
    if residue.factor.scale.saddles.is_empty() {
        error.abs()
    } else {
        (of_envelope(residue, size, 1.0 + error) - 1.0).abs()
    }
}

/// The factor of a saddle point may oscillate by itself.
fn of_envelope(residue: &Residue, size: usize, ratio: f64) -> f64 {
    residue.factor.scale.saddles.iter().fold(ratio, |ratio, (saddle, _)| 1.0 + (ratio - 1.0) * saddle.at(size).1.abs())
}
