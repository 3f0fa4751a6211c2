//! A plan up to a size with its coefficients made integers, and proved bounds on those.

use rug::{Integer, Rational};

use super::denominators::Denominators;
use super::engine::{Engine, Schedule};
use super::plan::SeriesPlan;
use super::ring::{Majorants, Semiring};
use crate::error::Result;

/// What the runs of a plan share, on bounds and modulo each prime.
pub struct ClearedPlan<'a> {
    pub plan: &'a SeriesPlan,
    pub terms: usize,
    pub schedule: Schedule,
    pub denominators: Denominators,
    /// By root and size, the power of the common denominator in the multiplier.
    pub powers: Vec<Vec<u64>>,
}

/// By root and size, upper bounds on the binary logarithms of the integers; 0 for one that is known to be 0.
pub struct CoefficientBounds(pub Vec<Vec<f64>>);

impl<'a> ClearedPlan<'a> {
    pub fn new(plan: &'a SeriesPlan, denominators: Denominators, upto: usize) -> Result<Self> {
        let schedule = Schedule::new(&plan.program, &plan.root_slots(), upto)?;
        let powers = denominators.powers(plan, &schedule, upto)?;
        Ok(Self { plan, terms: upto + 1, schedule, denominators, powers })
    }

    pub fn run<R: Semiring>(&self, ring: R) -> Result<Engine<R>> {
        Engine::following(ring, &self.plan.program, &self.schedule)
    }

    pub fn bounds(&self) -> Result<CoefficientBounds> {
        let majorants = self.plan.run(&mut self.run(Majorants)?, self.terms - 1)?;
        let bits = |root: usize, n: usize| {
            let of_multiplier = self.denominators.bits(n, self.powers[root][n]);
            majorants[root][n].bits().map_or(0.0, |bits| (bits as f64 + of_multiplier).max(1.0))
        };
        let of_root = |root: usize| (0..self.terms).map(|n| bits(root, n)).collect();
        Ok(CoefficientBounds((0..majorants.len()).map(of_root).collect()))
    }

    /// The coefficient, or `n!` times it, from its multiple. `None` if that breaks the bound.
    pub fn restore(
        &self,
        bounds: &CoefficientBounds,
        (root, n): (usize, usize),
        multiple: Integer,
        times_factorial: bool,
    ) -> Option<Rational> {
        let is_within = f64::from(multiple.significant_bits()) <= bounds.0[root][n] + 1.0;
        is_within.then(|| self.denominators.undo(multiple, n, self.powers[root][n], times_factorial))
    }
}

impl CoefficientBounds {
    pub fn most_bits(&self) -> f64 {
        self.0.iter().flatten().copied().fold(0.0, f64::max)
    }

    pub fn total_bits(&self) -> f64 {
        self.0.iter().flatten().sum()
    }
}
