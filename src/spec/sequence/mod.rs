//! Counts that are defined by a recurrence or by a formula in `n`.

mod values;

use std::collections::BTreeMap;

use rug::{Integer, Rational};

use super::claims::Formula;
use crate::error::{Diagnostic, Error, Result};
use crate::system;

pub use self::values::{Failure, Values};

#[derive(Debug, Clone)]
pub struct Sequence {
    pub name: String,
    /// The left side less the right. At each `n` it gives the count of size `n + lead`, in which it is linear.
    pub equation: Formula,
    pub lead: i64,
    /// The least `n` for which it is stated, if one is.
    pub least: Option<usize>,
    /// These take precedence over the equation.
    pub first_values: BTreeMap<usize, Rational>,
    pub is_labelled: bool,
    /// False only if the first counts are known to show their growth.
    pub may_turn_late: bool,
    /// The index by which the first terms have shown, if it stands for a sum.
    pub onset: usize,
}

impl Sequence {
    /// The definition that a given series has, if it is of this kind.
    pub fn of(given: &system::Given) -> Option<&Self> {
        (given.sequence() as &dyn std::any::Any).downcast_ref()
    }

    /// The equation holds for all `n` from here on.
    pub fn holds_from(&self) -> i64 {
        let past_values = self.first_values.last_key_value().map_or(0, |(size, _)| size + 1);
        (past_values as i64 - self.lead).max(self.least.unwrap_or(0) as i64)
    }

    /// Those of the sizes below `length`.
    pub fn counts(&self, length: usize) -> Result<Vec<Rational>> {
        self.evaluate(length).map_err(|(failure, size)| self.explain(failure, size))
    }

    /// Likewise, for a length that the user did not choose, so that passing a limit is no fault of the input.
    pub fn first_counts(&self, length: usize) -> Result<Vec<Rational>> {
        self.evaluate(length).map_err(|(failure, size)| match failure {
            Failure::TooLarge(_) => {
                Error::undecided(format!("the recurrence needs {length} first values, which cost too much"))
            }
            failure => self.explain(failure, size),
        })
    }

    fn evaluate(&self, length: usize) -> Result<Vec<Rational>, (Failure, usize)> {
        let stated_from = self.least.map_or(0, |least| (least as i64 + self.lead).max(0) as usize);
        let first = self.first_values.keys().next().copied().unwrap_or(stated_from);
        let (mut counts, mut values) = (vec![Rational::new(); first.min(length)], Values::new(first));
        for size in first..length {
            counts.push(match self.first_values.get(&size) {
                Some(value) => value.clone(),
                None if size < stated_from => return Err((Failure::Missing, size)),
                None => values.solve(&self.equation, size as i64 - self.lead, &counts).map_err(|it| (it, size))?,
            });
        }
        Ok(counts)
    }

    fn explain(&self, failure: Failure, size: usize) -> Error {
        let (name, n, whole) = (&self.name, size as i64 - self.lead, &self.equation.span);
        let give = format!("give it as `{name}({size}) = ...`");
        let at = |part, what: &str| Diagnostic::at(&part, format!("at n = {n}, `{}` {what}", part.text()));
        Error::from(match failure {
            Failure::Missing => Diagnostic::at(
                whole,
                format!("the recurrence needs more first values: `{name}({size})` does not follow"),
            )
            .with_help(give),
            Failure::Undetermined => {
                Diagnostic::at(whole, format!("at n = {n}, the coefficient of `{name}({size})` is 0")).with_help(give)
            }
            Failure::Undefined(part) => {
                at(part, "has no value").with_help(format!("`{name}({size})` needs it, so {give}"))
            }
            Failure::OutOfDomain(part, why) => at(part, &format!("cannot be used: {why}"))
                .with_help(format!("{give}, or start later, as with `for n >= 1`")),
            Failure::Irrational(part) => {
                at(part, "is not rational").with_help("counts are computed in rationals: scale such a factor away")
            }
            Failure::NotLinear(part) => at(part, &format!("is not linear in `{name}({size})`, which it must give")),
            Failure::Later(part) => at(part, &format!("comes after `{name}({size})`, which it is to give")),
            Failure::TooLarge(part) => at(part, "is past the limit on the work and the length of a formula's values"),
        })
    }
}

impl system::Sequence for Sequence {
    fn coefficients(&self, upto: usize) -> Result<Vec<Rational>> {
        let (mut counts, mut factorial) = (self.counts(upto + 1)?, Integer::from(1));
        for (size, count) in counts.iter_mut().enumerate().skip(1).filter(|_| self.is_labelled) {
            factorial *= size;
            *count /= &factorial;
        }
        Ok(counts)
    }

    fn onset(&self) -> usize {
        self.onset
    }

    fn may_turn_late(&self) -> bool {
        self.may_turn_late
    }

    fn products(&self, n: f64) -> Option<f64> {
        Some(n * n)
    }

    fn what(&self) -> &str {
        "a series that is defined by its coefficients"
    }
}
