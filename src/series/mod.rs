//! Exact coefficients of the nodes of a system.
//!
//! `plan` compiles the equations to a `program` of a few online operations, and refuses those that define no series.
//! The `engine` runs a program in any `ring`: on rationals, on bounds, or modulo a prime.

mod arithmetic;
mod bounds;
mod cost;
mod denominators;
mod distribution;
mod engine;
mod expansion;
mod form;
mod laurent;
mod memory;
mod multimodular;
mod plan;
mod poles;
mod program;
mod ring;
mod sharing;
pub mod stepwise;
#[cfg(test)]
mod tests;
mod truncations;
mod tuning;

use rug::Rational;

pub use self::cost::{admit_cycle_indices, admit_rescalings, affordable_coefficients, longest_constant, paid_size};
pub use self::engine::TRUNCATED;
pub use self::expansion::{Counts, Taker};
pub use self::memory::{admit, fits};
use self::plan::SeriesPlan;
pub use self::plan::onset;
pub use self::poles::without_poles;
pub use self::truncations::{Truncations, admit_truncation};
use self::tuning::Tuning;
use crate::error::{Error, Result};
use crate::system::{Formal, MarkId, Node, NodeId, System};

/// Told, from any thread, the share of the work that is done.
pub type Progress<'a> = &'a (dyn Fn(f64) + Sync);

struct Request<'a> {
    from: usize,
    upto: usize,
    /// Whether coefficient `n` is wanted times `n!`.
    times_factorial: bool,
    progress: Progress<'a>,
    tuning: Tuning,
}

impl<'a> Request<'a> {
    fn new(upto: usize, times_factorial: bool, progress: Progress<'a>) -> Self {
        Self { from: 0, upto, times_factorial, progress, tuning: Tuning::FASTEST }
    }
}

/// Refuses equations that do not determine power series with rational coefficients, in about linear time.
pub fn check(system: &System) -> Result<()> {
    let roots: Vec<NodeId> = system.unknowns.iter().map(|unknown| unknown.node).chain([system.root]).collect();
    SeriesPlan::new(system, &roots, None).map(drop)
}

/// The coefficients of `z^0..=z^upto` in each root, with the marks at 1.
///
/// Time is quasi-linear in the size of the result, except where one series is substituted into another. Fails as
/// [`check`] does, or at once if the table would be past the limit on memory.
pub fn coefficients(system: &System, roots: &[NodeId], upto: usize) -> Result<Vec<Vec<Rational>>> {
    expansion::expand(&SeriesPlan::new(system, roots, None)?, &Request::new(upto, false, &|_| ()))
}

/// A coefficient by increasing powers of a mark.
pub type ByMark = Vec<(i64, Rational)>;

/// Like [`coefficients`], with one mark kept. It suits only the first few.
pub fn polynomials(system: &System, roots: &[NodeId], mark: MarkId, upto: usize) -> Result<Vec<Vec<ByMark>>> {
    let rows = SeriesPlan::new(system, roots, Some(mark))?.run(&mut engine::Engine::new(ring::Laurents), upto)?;
    Ok(rows.iter().map(|row| row.iter().map(|coefficient| coefficient.terms().to_vec()).collect()).collect())
}

/// The counts of sizes `0..=upto`: the coefficients of the system's root, times `n!` if it is labelled.
pub fn counts(system: &System, upto: usize) -> Result<Vec<Rational>> {
    let plan = SeriesPlan::for_counts(system, upto)?;
    Ok(expansion::expand(&plan, &Request::new(upto, system.labelled, &|_| ()))?.remove(0))
}

/// The same counts for printing, of the sizes `from..=upto`. `take` gets runs of them, each with its first size, and
/// says at which size it stopped.
pub fn stream(system: &System, from: usize, upto: usize, progress: Progress, take: &mut Taker) -> Result<()> {
    let request = Request { from, ..Request::new(upto, system.labelled, progress) };
    expansion::stream(&SeriesPlan::for_counts(system, upto)?, &request, take)
}

/// Roughly the nanoseconds that [`counts`] takes on two cores, if the counts fill so many bytes. `None` if it would
/// need too much memory.
pub fn effort(system: &System, upto: usize, bytes: f64) -> Result<Option<f64>> {
    Ok(expansion::effort(&SeriesPlan::for_counts(system, upto)?, upto, bytes))
}

/// The values of a mark at one size, in increasing order, each with its count if that is not 0.
pub fn distribution(system: &System, mark: MarkId, size: usize) -> Result<Vec<(u64, Rational)>> {
    let negative = |_| Error::undecided(format!("`{}` has a negative power at size {size}", system.marks[mark]));
    let counts = signed_distribution(system, mark, size, &|_| ())?.into_iter();
    counts.map(|(value, count)| Ok((value.try_into().map_err(negative)?, count))).collect()
}

/// Likewise, where values may be negative.
pub fn signed_distribution(system: &System, mark: MarkId, size: usize, progress: Progress) -> Result<ByMark> {
    let polynomial = if let Node::Formal(Formal::Given(given), _) = &system.graph[system.root] {
        let factorial = rug::Integer::from(rug::Integer::factorial(if system.labelled { size as u32 } else { 0 }));
        given.sequence().polynomial(mark, size)?.scaled(&factorial.into())
    } else {
        let plan = SeriesPlan::new(system, &[system.root], Some(mark))?.factored();
        distribution::polynomial(&plan, &Request::new(size, system.labelled, progress))?
    };
    Ok(polynomial.terms().to_vec())
}
