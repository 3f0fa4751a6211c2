//! Algebraic series with any signs, by the Newton-Puiseux theorem on their minimal polynomial.
//!
//! An algebraic series has finitely many singularities and continues past all else, as the transfer theorem asks.
//! [`crate::algebraic`] proves the polynomial, and which branch of it the series follows.

use super::behaviour::{Asymptotics, Behaviour, Residue};
use super::circle::Circle;
use super::method::{Method, Problem, Started};
use crate::algebraic::{Oscillation, Section, SingularExpansions, singular_expansions};
use crate::error::Result;
use crate::local::Contribution;
use crate::number::{MARGIN_BITS, Real, simple_rational};
use crate::system::System;

/// A system for each root.
struct Elimination {
    systems: Vec<System>,
    bits: u32,
    leaves_quadratic_points: bool,
}

/// Leaves an oscillation between quadratic singularities to continuation, which finds its constants exactly.
pub fn start(problem: &Problem) -> Started {
    Ok(Elimination::of(problem, true))
}

/// Takes on what [`start`] left.
pub fn start_with_all_oscillations(problem: &Problem) -> Started {
    Ok(Elimination::of(problem, false))
}

impl Elimination {
    fn of(Problem { system, roots, bits, .. }: &Problem, leaves_quadratic_points: bool) -> Option<Box<dyn Method>> {
        let systems = || roots.iter().map(|&root| System { root, ..system.clone() }).collect();
        system
            .is_algebraic(roots)
            .then(|| Box::new(Self { systems: systems(), bits: *bits, leaves_quadratic_points }) as _)
    }

    fn takes(&self, oscillation: &Oscillation, radius: &Real) -> bool {
        let has_rational_real_part = |each: &Contribution| {
            let cosine = each.angle.radians(self.bits).ball().cos_sin().0;
            each.angle.is_real() || simple_rational(&(&cosine * radius.ball()), 2 * MARGIN_BITS).is_some()
        };
        !self.leaves_quadratic_points || !oscillation.contributions.iter().all(has_rational_real_part)
    }
}

fn with_cosines(oscillation: &Oscillation, radius: &Real, depth: usize, gap: f64) -> Result<Asymptotics, String> {
    let circle = Circle::new(radius.clone(), &oscillation.contributions, [oscillation.step; 2], depth);
    // Where cosines cancel, continuation goes on to the next singularities.
    let residue = |residue| match circle.on_residue(residue)? {
        (found, is_assumed) if found.series.terms.is_empty() || is_assumed && circle.joins_cosines() => {
            Err("the dominant singularities cancel on a residue".to_owned())
        }
        (found, _) => Ok(Residue { gap, ..found }),
    };
    let residues = (oscillation.offset..circle.period).step_by(oscillation.step).map(residue);
    Ok(Asymptotics { period: circle.period, residues: residues.collect::<Result<_, String>>()? })
}

impl Method for Elimination {
    fn behaviours(&self, depth: usize) -> Result<Vec<Behaviour>> {
        let mut behaviours = Vec::new();
        for system in &self.systems {
            let SingularExpansions { radius, period, sections, gap, oscillation } =
                singular_expansions(system, depth, self.bits)?;
            let residue = |Section { residue, radius, expansion }: &Section| Residue {
                gap,
                ..Residue::by_transfer(*residue, radius, expansion, depth)
            };
            let asymptotics = match oscillation.as_ref().zip(radius.as_ref()) {
                Some((found, radius)) if self.takes(found, radius) => with_cosines(found, radius, depth, gap),
                _ => sections.map(|found| Asymptotics { period, residues: found.iter().map(residue).collect() }),
            };
            let is_last = asymptotics.is_err();
            behaviours.push(Behaviour { radius, asymptotics, is_rigorous: true });
            // Without this expansion the others are of no use, and each costs as much again.
            if is_last {
                break;
            }
        }
        Ok(behaviours)
    }
}
