//! An infinite sum or product in one direction, and how many of its terms a size needs.

use super::bounds::Number;
use super::indices::Indices;
use super::tails::{Heads, Tail};
use crate::error::{Diagnostic, Error, Result};
use crate::limits;
use crate::number::Polynomial;
use crate::spec::{Expression, Operation};

#[derive(Debug, Clone)]
pub struct Ray {
    pub operation: Operation,
    pub term: Expression,
    pub index: String,
    pub first: i64,
    /// 1 or -1.
    pub step: i64,
    /// The values of the indices around it.
    pub outer: Vec<(String, i64)>,
}

impl Ray {
    pub fn skipping(&self, count: usize) -> Self {
        Self { first: self.first + self.step * count as i64, ..self.clone() }
    }

    /// The indices at so many steps from the first term.
    pub fn at(&self, outer: &Indices, steps: usize) -> Result<Indices> {
        outer.with(&self.index, self.first + self.step * steps as i64, &self.term.span)
    }

    /// Evaluates over bounds, with this for the index.
    pub fn tail<'a>(&'a self, index: Polynomial, heads: &'a Heads) -> Tail<'a> {
        let outer = self.outer.iter().map(|(name, value)| (name.as_str(), Number::of(*value)));
        Tail { indices: outer.chain([(self.index.as_str(), Number::Exactly(index))]).collect(), heads }
    }

    /// A number of first terms after which all others together change nothing below `z^order`.
    pub fn length(&self, order: usize, heads: &Heads) -> Option<usize> {
        let suffices = |count: usize| {
            let index = Polynomial::from_integers([self.first + self.step * count as i64, self.step]);
            let bound = self.tail(index, heads).bound(&self.term);
            bound.is_some_and(|bound| bound.order(self.operation) >= order as i64)
        };
        let mut tried =
            std::iter::successors(Some(1), |count| Some(2 * count).filter(|&it| it <= limits::INDEX_VALUES));
        let (mut low, mut high) = (0, tried.find(|&count| suffices(count))?);
        while low < high {
            let middle = (low + high) / 2;
            (low, high) = if suffices(middle) { (low, middle) } else { (middle + 1, high) };
        }
        Some(high)
    }

    pub fn divergence(&self) -> Error {
        let (what, help) = match self.operation {
            Operation::Sum => (
                "sum",
                "each power of the variable must occur in finitely many terms; a sum that converges only at numbers has no exact coefficients",
            ),
            Operation::Product => ("product", "the factors must be 1 up to ever higher powers of the variable"),
        };
        let message = format!("this {what} is not seen to converge as a formal series");
        Diagnostic::at(&self.term.span, message).with_help(help).into()
    }
}
