//! The table of methods, and the search through it and through the normal forms of a system.

use std::any::Any;

use rug::Rational;

use super::behaviour::Behaviour;
use super::joint::Joint;
use super::method::{Method, Problem, Started};
use super::{continuation, elimination, obstacle, positive, product, recurrence, saddle, separable};
use crate::error::{Error, Result};
use crate::normal::{self, NormalForm};
use crate::series;
use crate::system::{NodeId, System};

/// In the order in which they are tried. Positivity scales to large systems, and elimination needs no signs.
const METHODS: &[(Start, Role)] = &[
    (positive::start, Role::Regular),
    (elimination::start, Role::Regular),
    (positive::start_with_long_period, Role::LastResort),
    (saddle::entire::start, Role::Regular),
    (saddle::essential::start, Role::Regular),
    (product::start, Role::Substituting),
    (product::exponential::start, Role::Regular),
    (continuation::start, Role::Substituting),
    (saddle::essential::start_by_continuation, Role::Regular),
    (elimination::start_with_all_oscillations, Role::LastResort),
    (recurrence::start, Role::Regular),
    (separable::start, Role::Regular),
    (continuation::start_with_sums, Role::Unopposed),
];

/// A closed form is sought for the radius of a system of at most this size.
const CLOSED_FORM_NODES: usize = 40;

type Start = fn(&Problem) -> Started;

#[derive(PartialEq, Eq)]
enum Role {
    Regular,
    /// Likewise, and it starts only where it can deal with the substitutions, which are then not to blame if it fails.
    Substituting,
    /// It is tried only once the radius is known, and counts only if it finds everything.
    LastResort,
    /// It estimates what others bound, so it is not tried once one of them has found a reason to doubt the series.
    Unopposed,
}

/// A problem, with the method that answered it.
pub struct Solution {
    pub problem: Problem,
    pub(super) method: Box<dyn Method>,
    /// The series that was asked about, if the problem is another form of it.
    written: Option<System>,
    is_negated: bool,
    /// A size, with what [`Self::coefficients`] gives for it.
    pub(super) expanded: Option<(usize, Vec<Vec<Rational>>)>,
}

/// The forms in which to analyse a system, the most promising first. They hold no substitution that can be avoided.
pub fn forms(system: &System) -> Result<Vec<NormalForm>> {
    series::admit_cycle_indices(system)?;
    let system = system.without_substitutions();
    let written = NormalForm { system: normal::regular_at_zero(&system)?, is_negated: false };
    Ok(match normal::form(&system, positive::shows_signs) {
        None => vec![written],
        Some((form, true)) if positive::shows_signs(&written.system) => vec![form, written],
        Some((_, false)) if positive::shows_signs(&written.system) => vec![written],
        Some((form, _)) => vec![form],
    })
}

impl Solution {
    pub(super) fn new(problem: Problem, method: Box<dyn Method>) -> Self {
        Self { problem, method, written: None, is_negated: false, expanded: None }
    }

    /// The behaviour of a system's root, from the first of its forms that gives asymptotics, or else a radius.
    pub fn of_series(system: &System, depth: usize, bits: u32) -> Result<(Self, Vec<Behaviour>)> {
        let (mut radius_only, mut failure) = (None, None);
        for NormalForm { system: form, is_negated } in forms(system)? {
            let root = form.root;
            match Self::find(form, &[root], &[], depth, bits) {
                Ok(found) => {
                    let (solution, behaviours) = Self::with_closed_form(found, depth);
                    let solution = Self { written: Some(system.clone()), is_negated, ..solution };
                    let behaviours = solution.as_written(behaviours);
                    if is_complete(&behaviours) {
                        return Ok((solution, behaviours));
                    }
                    radius_only.get_or_insert((solution, behaviours));
                }
                Err(error) => failure = failure.or(Some(error)),
            }
        }
        radius_only.ok_or_else(|| failure.expect("a system has a form"))
    }

    /// Continuation solves for a transcendental radius, where the positive method only recognises the simplest ones.
    fn with_closed_form((solution, behaviours): (Self, Vec<Behaviour>), depth: usize) -> (Self, Vec<Behaviour>) {
        let Problem { system, roots, .. } = &solution.problem;
        let is_open = solution.method::<positive::DominantSingularities>().is_some()
            && behaviours[0].is_rigorous
            && is_complete(&behaviours)
            && system.closure(roots).len() <= CLOSED_FORM_NODES
            && !system.is_algebraic(roots);
        let closed = behaviours[0].radius.as_ref().filter(|radius| is_open && !radius.is_exact()).and_then(|radius| {
            let method = continuation::start(&solution.problem).ok()??;
            let found = method.behaviours(depth).ok()?;
            found[0]
                .radius
                .as_ref()
                .is_some_and(|own| own.is_exact() && own.ball().overlaps(radius.ball()))
                .then_some((method, found))
        });
        match closed {
            Some((method, found)) => (Self::new(solution.problem, method), found),
            None => (solution, behaviours),
        }
    }

    /// From the first method that gives the asymptotics of all roots, or else from the last that gives a radius.
    pub fn find(
        system: System,
        roots: &[NodeId],
        companions: &[NodeId],
        depth: usize,
        bits: u32,
    ) -> Result<(Self, Vec<Behaviour>)> {
        debug_assert!(!system.has_vanishing_radicand(roots));
        let problem = Problem { system, roots: roots.to_vec(), companions: companions.to_vec(), bits };
        let mut radius_only = None;
        // These two are the weakest reasons: any other method's says more.
        let mut reason = positive::SIGNS.to_owned();
        for (start, role) in METHODS {
            let is_unopposed = reason == positive::SIGNS || reason.starts_with(obstacle::UNLOCATED);
            if *role == Role::LastResort && radius_only.is_none() || *role == Role::Unopposed && !is_unopposed {
                continue;
            }
            let knows_better = *role == Role::Substituting && obstacle::blames_a_substitution(&reason);
            let Some(started) = start(&problem).transpose() else { continue };
            match started.and_then(|method| Ok((method.behaviours(depth)?, method))) {
                Ok((found, method)) if is_complete(&found) => return Ok((Self::new(problem, method), found)),
                Ok(found) if matches!(role, Role::Regular | Role::Substituting) => radius_only = Some(found),
                Err(Error::Undecided(why)) if is_unopposed || knows_better => reason = why,
                Ok(_) | Err(Error::Undecided(_)) => {}
                Err(error) => return Err(error),
            }
        }
        if reason.starts_with(obstacle::UNLOCATED) {
            reason = obstacle::of_formal_operation(&problem.system, roots).unwrap_or(reason);
        }
        let (found, method) = radius_only.ok_or(Error::Undecided(reason))?;
        Ok((Self::new(problem, method), found))
    }

    /// The same behaviours to another depth.
    pub fn behaviours(&self, depth: usize) -> Result<Vec<Behaviour>> {
        Ok(self.as_written(self.method.behaviours(depth)?))
    }

    fn as_written(&self, mut behaviours: Vec<Behaviour>) -> Vec<Behaviour> {
        if self.is_negated {
            for asymptotics in behaviours.iter_mut().flat_map(|behaviour| &mut behaviour.asymptotics) {
                *asymptotics = asymptotics.at_minus_z();
            }
        }
        behaviours
    }

    /// Sets the behaviours that this solution gave against the first of them.
    pub fn joint(&self, behaviours: &[Behaviour]) -> Result<Joint> {
        Joint::new(behaviours, self.method.shares_growth()).map_err(Error::Undecided)
    }

    /// The exact coefficients of the roots.
    pub fn coefficients(&self, upto: usize) -> Result<Vec<Vec<Rational>>> {
        if let Some((_, table)) = self.expanded.as_ref().filter(|(size, _)| *size >= upto) {
            return Ok(table.iter().map(|series| series.iter().take(upto + 1).cloned().collect()).collect());
        }
        match &self.written {
            Some(written) => series::affordable_coefficients(written, &[written.root], upto),
            None => series::affordable_coefficients(&self.problem.system, &self.problem.roots, upto),
        }
    }

    pub fn method_name(&self) -> &'static str {
        self.method.name()
    }

    pub fn is_costly(&self) -> bool {
        self.method.is_costly()
    }

    /// The method, if it is this one. A limit law may rest on what only one method knows.
    pub fn method<M: Method>(&self) -> Option<&M> {
        (self.method.as_ref() as &dyn Any).downcast_ref()
    }
}

pub fn is_complete(behaviours: &[Behaviour]) -> bool {
    behaviours.iter().all(|behaviour| behaviour.asymptotics.is_ok())
}
