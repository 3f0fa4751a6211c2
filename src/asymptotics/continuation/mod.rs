//! Singularities anywhere in the plane, for closed forms and implicit equations with any signs, by analytic continuation.
//!
//! The transfer theorem of Flajolet and Odlyzko asks that the series be analytic on a disc larger than its radius, but
//! for slits at finitely many points of the circle, and that it have an expansion at each. `sweep` proves the first by
//! covering the disc with smaller ones, `event` encloses the points, `germs` gives the expansions, and `site` proves
//! that nothing else is singular close by.
//!
//! Where a step has no proof, no number is given as exact and all are `numeric`: where a coefficient is only seen to
//! vanish, two moduli are only seen to agree, or a series is summed from its coefficients.

mod disc;
mod enclosure;
mod event;
mod exact;
mod germs;
mod implicit;
mod level;
mod lowering;
mod model;
pub mod nearest;
mod parity;
mod plan;
mod point;
mod program;
mod quadrature;
mod residues;
mod site;
mod sweep;
mod symmetry;
mod table;
#[cfg(test)]
mod tests;

use std::cell::RefCell;

use self::plan::Plan;
use self::sweep::Sweep;
use self::symmetry::Symmetry;
use super::behaviour::{Asymptotics, Behaviour};
use super::method::{Method, Problem, Started};
use crate::error::{Error, Result};
use crate::function::Value;
use crate::number::Real;
use crate::system::{NodeId, System};

/// A larger system is not of this method's kind.
const MOST_NODES: usize = 1_000;
/// Against the cancellation in germs.
const SPARE_BITS: u32 = 64;

struct Continuation {
    system: System,
    root: NodeId,
    plan: Plan,
    sweep: RefCell<Sweep>,
    symmetry: Symmetry,
}

/// For a program that sums no series.
pub fn start(problem: &Problem) -> Started {
    started(problem, false)
}

/// For one that does.
pub fn start_with_sums(problem: &Problem) -> Started {
    started(problem, true)
}

fn started(Problem { system, roots, bits, .. }: &Problem, sums: bool) -> Started {
    let plan = (system.closure(roots).len() <= MOST_NODES).then(|| Plan::new(system, roots).ok()).flatten();
    let Some(plan) = plan.filter(|plan| plan.sums() == sums && !plan.critical_slots().is_empty()) else {
        return Ok(None);
    };
    let mut sweep = Sweep::new(&plan, bits + SPARE_BITS).map_err(Error::undecided)?;
    if sweep.pass_next(&plan, 0.0, f64::INFINITY).map_err(Error::undecided)?.is_none() {
        return Ok(None);
    }
    let symmetry = Symmetry::of(system, roots);
    Ok(Some(Box::new(Continuation {
        system: system.clone(),
        root: roots[0],
        plan,
        sweep: RefCell::new(sweep),
        symmetry,
    })))
}

impl Method for Continuation {
    fn behaviours(&self, depth: usize) -> Result<Vec<Behaviour>> {
        let level = self.level(None).map_err(Error::undecided)?;
        let found = (0..self.plan.roots.len()).map(|root| self.asymptotics(&level, root, depth));
        let found = found.collect::<Value<Vec<_>>>().map_err(Error::undecided)?;
        let farthest =
            found.iter().flat_map(|(each, _)| &each.residues).map(|each| each.factor.scale.growth.to_f64().recip());
        let is_rigorous = self.sweep.borrow().is_proved_within(&self.plan, farthest.fold(0.0, f64::max))
            && found.iter().all(|(_, is_assumed)| !is_assumed);
        let behaviour = |(asymptotics, _): (Asymptotics, bool)| {
            let behaviour = Behaviour { radius: Some(level.radius.clone()), asymptotics: Ok(asymptotics), is_rigorous };
            if is_rigorous { behaviour } else { behaviour.map_numbers(Real::inexact) }
        };
        Ok(found.into_iter().map(behaviour).collect())
    }

    fn shares_growth(&self) -> bool {
        true
    }

    fn is_costly(&self) -> bool {
        self.plan.sums()
    }

    /// One whose share has not fallen to `exp(-12)` at this size.
    fn has_near_singularity(&self, size: usize) -> bool {
        let Ok(radius) = self.level(None).map(|level| level.radius.to_f64()) else { return false };
        let limit = radius * (12.0 / size as f64).exp();
        let next = self.sweep.borrow_mut().pass_next(&self.plan, radius * (1.0 + 1e-14), limit);
        next.is_ok_and(|next| next.is_some_and(|next| next <= limit))
    }
}
