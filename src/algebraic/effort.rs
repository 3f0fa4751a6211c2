//! A budget of work, counted and not timed, so that the same input always gives up at the same point.

use std::cell::Cell;

use crate::error::{Error, Result};

/// One unit is roughly a nanosecond of an optimised build.
#[derive(Debug)]
pub struct Effort(Cell<f64>);

impl Effort {
    pub fn new(units: f64) -> Self {
        Self(Cell::new(units))
    }

    /// For a result that the user asked for, and that nothing else can give.
    pub fn patient() -> Self {
        Self::new(1e10)
    }

    pub fn spend(&self, units: f64) -> Result<()> {
        self.0.set(self.0.get() - units);
        self.admit(0.0)
    }

    /// Refuses work before it starts, if what is left will not pay for it.
    pub fn admit(&self, units: f64) -> Result<()> {
        crate::threads::checkpoint();
        if self.0.get() < units {
            return Err(Error::undecided("the algebraic equation of the series is too large to work with"));
        }
        Ok(())
    }

    /// Pays for the first coefficients of so many nodes.
    pub fn spend_on_series(&self, nodes: usize, length: usize) -> Result<()> {
        self.spend(2.0 * nodes as f64 * length as f64 * (length as f64 + 500.0))
    }

    /// Pays for a product, and a common divisor, of polynomials that fill so many words.
    pub fn spend_on_words(&self, words: f64) -> Result<()> {
        self.spend(words * (1000.0 + 10.0 * words.sqrt()))
    }
}
