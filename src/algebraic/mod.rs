//! Algebraic series: their minimal polynomials, recurrences and singularities, all proved.
//!
//! Each function speaks of a system's root with the marks at 1. It gives up with [`Error::Undecided`] if the system is
//! not algebraic, or after a fixed amount of work.

mod branch;
mod cancellation;
mod curve;
mod dependence;
mod effort;
mod expansions;
mod field;
mod guess;
mod oscillation;
mod polynomials;
mod quasi_powers;
mod recurrence;
#[cfg(test)]
pub mod tests;
mod truncated;

use rug::{Integer, Rational};

use crate::error::{Error, Result};
use crate::series;
use crate::system::System;
pub use branch::{Disc, discs, isolate, likely_roots};
use curve::Curve;
pub use dependence::Dependence;
pub use effort::Effort;
use expansions::{PERIOD_FOR_CORRECTIONS, Request};
pub use expansions::{Section, SingularExpansions};
pub use field::{Element, Embedding, FunctionField};
pub use guess::{fraction as guess_fraction, recurrence as guess_recurrence};
pub use oscillation::Oscillation;
pub use polynomials::with_roots_paired;
pub use recurrence::{Recurrence, past_last_zero};

/// The effort for a question that an analysis asks on its own, and can do without.
const ANALYSIS_EFFORT: f64 = 3e9;

/// The irreducible `P(z, F)` that vanishes at a series: `coefficients[j][i]` multiplies `F^j z^i`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct MinimalPolynomial {
    pub coefficients: Vec<Vec<Integer>>,
}

/// The first term of a series that is not 0.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct FirstTerm {
    pub order: usize,
    pub coefficient: Rational,
}

fn embedded<T>(system: &System, effort: &Effort, question: impl FnOnce(&Embedding) -> Result<T>) -> Result<T> {
    series::check(system)?;
    question(&Embedding::new(&series::without_poles(&system.without_substitutions())?, effort)?)
}

pub fn minimal_polynomial(system: &System) -> Result<MinimalPolynomial> {
    minimal_polynomial_within(system, &Effort::patient())
}

pub fn minimal_polynomial_within(system: &System, effort: &Effort) -> Result<MinimalPolynomial> {
    let polys = embedded(system, effort, |series| series.field.minimal_polynomial(series.root()))?;
    Ok(MinimalPolynomial { coefficients: polys.iter().map(|poly| poly.numerators().to_vec()).collect() })
}

#[cfg(test)]
pub fn recurrence(system: &System) -> Result<Recurrence> {
    recurrence_within(system, &Effort::patient())
}

pub fn recurrence_within(system: &System, effort: &Effort) -> Result<Recurrence> {
    let equation = embedded(system, effort, |series| series.field.differential_equation(series.root()))?;
    Recurrence::of_equation(&equation, system, effort)
}

/// `None` proves that the root is identically 0.
pub fn first_term(system: &System, effort: &Effort) -> Result<Option<FirstTerm>> {
    let term = embedded(system, effort, |series| series.first_term(series.root()))?;
    Ok(term.map(|(order, coefficient)| FirstTerm { order: order.unsigned_abs(), coefficient }))
}

/// Each expansion reaches `terms` powers beyond its first singular term, unless it would then oscillate or need a
/// long period: its order says how far it holds.
pub fn singular_expansions(system: &System, terms: usize, bits: u32) -> Result<SingularExpansions> {
    let effort = Effort::new(ANALYSIS_EFFORT * (1.0 + f64::from(bits) / 4096.0 + terms as f64 / 20.0));
    let request = Request { terms, bits: bits + 32, effort: &effort };
    embedded(system, &effort, |series| {
        request.of_series(&Curve::new(series, series.root().clone())?, PERIOD_FOR_CORRECTIONS)
    })
}

/// True only if it is proved that, for the marks near 1, the dominant singularity and its images under the period move
/// analytically and keep their type, or depart from it too slowly to change the limit law.
pub fn has_quasi_powers(system: &System) -> Result<bool> {
    let plain = crate::normal::regular_at_zero(&system.without_substitutions());
    match plain.and_then(|plain| quasi_powers::holds(&plain, &Effort::new(ANALYSIS_EFFORT))) {
        Err(Error::Undecided(_)) => Ok(false),
        outcome => outcome,
    }
}
