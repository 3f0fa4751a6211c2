//! The radius and the asymptotics of the counts, as they are printed.

use super::findings::{Asymptotics, Check};
use super::precision::Numbers;
use crate::asymptotics::{Behaviour, Solution};
use crate::error::Result;
use crate::system::System;

/// No more precision is spent on doubting a closed form.
const MOST_BITS: f64 = 4096.0;

pub struct Counts {
    pub behaviour: Behaviour,
    pub check: Option<Check>,
    pub solution: Solution,
}

impl Counts {
    pub fn numbers(&self) -> Numbers<'_> {
        let mut numbers = Vec::from_iter(&self.behaviour.radius);
        for residue in self.behaviour.asymptotics.iter().flat_map(|asymptotics| &asymptotics.residues) {
            numbers.push(&residue.factor.scale.growth);
            for term in residue.series.terms.iter().chain([&residue.factor]) {
                numbers.extend(term.inner_constants().chain([&term.constant]));
            }
        }
        (numbers, self.behaviour.is_rigorous)
    }

    pub fn new(system: &System, terms: usize, bits: u32) -> Result<Self> {
        let factored = |behaviour: &Behaviour| behaviour.asymptotics.as_ref()?.factored(terms);
        let find = || Solution::of_series(system, terms, bits);
        let (solution, mut behaviours) = Solution::to_be_guarded(system, &[system.root], find)?;
        if let Some(more) = bits_against_a_false_form(system, &behaviours[0]).filter(|more| *more > bits) {
            return Self::new(system, terms, more);
        }
        let mut printed = factored(&behaviours[0]);
        // Some orders have no term, as where every second one vanishes by symmetry.
        // The factor of a saddle point holds its corrections itself.
        let mut residues = printed.iter().flat_map(|found| &found.residues);
        if residues.any(|residue| residue.series.terms.len() < terms && residue.factor.scale.saddles.is_empty()) {
            behaviours = solution.behaviours(2 * terms)?;
            printed = factored(&behaviours[0]);
        }
        let check = solution.guard_printed(&behaviours, terms, printed.as_ref().ok())?.filter(|_| printed.is_ok());
        let asymptotics = printed.map(Asymptotics::with_shortest_period);
        Ok(Self { behaviour: Behaviour { asymptotics, ..behaviours.swap_remove(0) }, check, solution })
    }
}

/// A part of high degree moves the radius by about that power of it, so a closed form must hold to as many bits.
fn bits_against_a_false_form(system: &System, behaviour: &Behaviour) -> Option<u32> {
    let radius = behaviour.radius.as_ref().filter(|radius| behaviour.is_rigorous && !radius.is_exact())?;
    let bits = system.highest_power(&[system.root]) * radius.to_f64().log2().abs().max(1.0) + 64.0;
    (bits > radius.ball().accuracy() && bits <= MOST_BITS && radius.describe(1, true).exact.is_some())
        .then_some(bits as u32)
}
