//! Rejection within a budget.

use rand::RngExt;

use crate::term::sample::Random;

/// A source of randomness, and the steps that a sampler may still spend on rejections.
pub struct Trials<'a> {
    pub rng: &'a mut Random,
    pub steps_left: u64,
}

impl Trials<'_> {
    pub(super) fn spend(&mut self, steps: u64) {
        crate::threads::checkpoint();
        self.steps_left = self.steps_left.saturating_sub(steps);
    }

    /// Repeats a trial until it succeeds, or gives up. Trials are independent, so giving up biases nothing.
    pub fn retry<T>(&mut self, mut trial: impl FnMut(&mut Self) -> Option<T>) -> Option<T> {
        while self.steps_left > 0 {
            self.spend(1);
            if let Some(success) = trial(self) {
                return Some(success);
            }
        }
        None
    }

    /// Succeeds with the probability whose logarithm is given.
    pub fn accept(&mut self, log_probability: f64) -> Option<()> {
        (self.rng.random::<f64>() < log_probability.exp()).then_some(())
    }
}
