//! A series that has no finite system, and is given by one for each size.

use rug::Rational;

use super::laurent::Laurent;
use super::plan::SeriesPlan;
use super::program::Operation;
use super::{Request, TRUNCATED, distribution, expansion};
use crate::error::{Error, Result};
use crate::system::{MarkId, Sequence, System};

pub struct Truncations<F> {
    /// The kind of series, with its article.
    pub what: &'static str,
    /// A system whose root is right up to the size given. Its marks are those of the system that holds the series.
    pub system: F,
    pub onset: usize,
    pub may_turn_late: bool,
}

impl<F: Fn(usize) -> Result<System> + Send + Sync + 'static> Sequence for Truncations<F> {
    fn coefficients(&self, upto: usize) -> Result<Vec<Rational>> {
        let system = (self.system)(upto)?;
        let plan = SeriesPlan::new(&system, &[system.root], None)?.factored();
        Ok(expansion::expand(&plan, &Request::new(upto, false, &|_| ()))?.remove(0))
    }

    fn what(&self) -> &str {
        self.what
    }

    fn onset(&self) -> usize {
        self.onset
    }

    fn may_turn_late(&self) -> bool {
        self.may_turn_late
    }

    fn polynomials(&self, mark: MarkId, upto: usize) -> Result<Vec<Laurent>> {
        let system = (self.system)(upto)?;
        let rows = super::polynomials(&system, &[system.root], mark, upto)?.remove(0);
        Ok(rows.into_iter().map(Laurent::from_iter).collect())
    }

    fn polynomial(&self, mark: MarkId, size: usize) -> Result<Laurent> {
        let system = (self.system)(size)?;
        distribution::polynomial(
            &SeriesPlan::new(&system, &[system.root], Some(mark))?.factored(),
            &Request::new(size, false, &|_| ()),
        )
    }
}

/// Fails with [`TRUNCATED`] if a coefficient of the root up to a size reads a remainder, with any one mark kept.
pub fn admit_truncation(system: &System, upto: usize) -> Result<()> {
    let marked = (0..system.marks.len()).filter_map(|mark| SeriesPlan::new(system, &[system.root], Some(mark)).ok());
    for SeriesPlan { program, roots, .. } in [SeriesPlan::new(system, &[system.root], None)?].into_iter().chain(marked)
    {
        let mut lengths = program.operations.iter().zip(program.lengths(&[roots[0].1], upto));
        if lengths.any(|(operation, length)| length > 0 && matches!(operation, Operation::Remainder(_))) {
            return Err(Error::undecided(TRUNCATED));
        }
    }
    Ok(())
}
