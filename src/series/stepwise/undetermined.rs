//! The method of undetermined coefficients, for equations that iteration does not solve.
//!
//! The next few coefficients of the unknowns are variables. Each known coefficient of a residual is then a polynomial
//! equation in them, at whatever order they first show. A value is taken only if those equations leave no other, where
//! the first coefficient of a divisor is taken not to be 0 unless that leads to no solution. A constant term that is
//! not forced is 0 if it can be. Every pass checks the earlier choices again, on numbers.

use std::collections::BTreeMap;

use rug::Rational;

use super::deduction::{Deduction, deduce};
use super::evaluator::{Evaluator, Failure};
use super::steps::{Step, Steps};
use super::terms::{Symbolic, Terms};
use crate::error::Error;
use crate::limits::{COMPOSED_TERMS, UNDETERMINED_TERMS};
use crate::system::{Formal, NodeId, System, UnknownId};

/// The numbers of coefficients of each unknown that are variables at once. More are tried only if fewer give nothing.
const WINDOWS: [usize; 7] = [1, 2, 3, 5, 8, 12, 16];
/// A branch counts as a solution once it has this many further terms.
const TESTED_TERMS: usize = 8;
const MOST_BRANCHES: usize = 64;

/// Values by their order, and by the place of their unknown.
pub type Known = BTreeMap<(usize, usize), Rational>;

#[derive(Debug, Clone)]
pub enum Unsolved {
    Failed(Failure),
    /// The coefficient at this order and place is not determined. It has one of these values, if any are listed.
    Open((usize, usize), Vec<Rational>),
}

/// Equations `residual = 0`, one for each unknown.
pub struct Undetermined {
    steps: Steps,
    residuals: Vec<NodeId>,
    /// The highest power of `z` that the equations write.
    degree: usize,
}

impl Undetermined {
    pub fn new(system: &System, unknowns: &[UnknownId]) -> Self {
        let mut system = system.clone();
        let sides = Vec::from_iter(unknowns.iter().map(|&id| (system.unknowns[id].right, system.unknowns[id].node)));
        let residuals: Vec<_> = sides.into_iter().map(|(right, node)| system.graph.difference(right, node)).collect();
        let degree = (system.highest_power(&residuals) as usize).min(COMPOSED_TERMS);
        Self { steps: Steps::new(&system, unknowns, &residuals), residuals, degree }
    }

    pub fn is_truncated(&self) -> bool {
        self.steps.steps.iter().any(|step| matches!(step, Step::Formal(Formal::Remainder(_), _)))
    }

    /// Adds to `known` until each unknown has so many terms.
    pub fn solve(&self, known: Known, terms: usize) -> Result<Known, Unsolved> {
        let composes = self.steps.steps.iter().any(|step| matches!(step, Step::Compose(..)));
        let limit = if composes { COMPOSED_TERMS } else { UNDETERMINED_TERMS };
        if terms > limit + 1 {
            let message = format!("these equations are solved term by term, and the limit on the size is {limit}");
            return Err(Unsolved::Failed(Failure::Other(Error::input(message))));
        }
        // Iteration from 0 cannot start where it would divide by 0, and so forces nothing.
        let (open, mut evaluator) = (self.first_open(&known), Evaluator::new(&self.steps, false));
        let divides = open.0 == 0 && self.deduction(&mut evaluator, &known, 1, 4).is_ok() && evaluator.has_assumed;
        let from_zero = divides.then(|| known.clone().into_iter().chain([(open, Rational::new())]).collect());
        // The terms after the last that is wanted confirm it.
        let extended = |known: Known| self.extended(known, terms + 2, &mut MOST_BRANCHES.clone());
        from_zero.and_then(|known| extended(known).ok()).map_or_else(|| extended(known), Ok)
    }

    /// The place of an unknown whose constant term leads to a solution at several values, and those values.
    pub fn starts(&self) -> Option<(usize, Vec<Rational>)> {
        let mut evaluator = Evaluator::new(&self.steps, false);
        let (place, mut roots) = match self.deduction(&mut evaluator, &Known::new(), 1, 1).ok()? {
            Deduction::Roots(place, roots) if roots.len() > 1 => (place, roots),
            Deduction::Values(values) if evaluator.has_assumed => values
                .into_iter()
                .find(|(_, value)| *value != 0)
                .map(|(place, value)| (place, vec![0.into(), value]))?,
            _ => return None,
        };
        roots.retain(|root| match self.solve([((0, place), root.clone())].into(), TESTED_TERMS) {
            Err(Unsolved::Open(_, values)) => !values.is_empty(),
            outcome => outcome.is_ok(),
        });
        (roots.len() > 1).then_some((place, roots))
    }

    /// For each residual, how many orders later than the coefficients at `order` it first depends on them, and how.
    /// `None` unless that is linearly, and on no later ones.
    pub fn jacobian(&self, known: &Known, order: usize) -> Option<Vec<(usize, Vec<Rational>)>> {
        let (count, mut evaluator) = (self.residuals.len(), Evaluator::new(&self.steps, false));
        let earlier = known.range(..(order, 0)).map(|(key, value)| (*key, value.clone())).collect();
        evaluator.run(&self.unknowns(&earlier, order + 4), order + self.degree + 8).ok()?;
        let row = |&residual: &NodeId| {
            let (first, coefficient) = evaluator.value(residual).iter().next()?;
            let mut row = vec![Rational::new(); count];
            for (monomial, weight) in coefficient.terms() {
                match *monomial.factors() {
                    [] => {}
                    [(variable, 1)] if variable / count == order => row[variable % count] = weight.clone(),
                    _ => return None,
                }
            }
            Some((usize::try_from(first).ok()?.checked_sub(order)?, row))
        };
        self.residuals.iter().map(row).collect()
    }

    /// The first coefficient that is not known.
    fn first_open(&self, known: &Known) -> (usize, usize) {
        let keys = (0..).flat_map(|order| (0..self.residuals.len()).map(move |place| (order, place)));
        keys.into_iter().find(|key| !known.contains_key(key)).unwrap_or_default()
    }

    fn unknowns(&self, known: &Known, end: usize) -> Vec<Terms> {
        let count = self.residuals.len();
        let coefficient = |order: usize, place: usize| match known.get(&(order, place)) {
            Some(value) => Some(value.into()),
            None => (order < end).then(|| Symbolic::variable(order * count + place)),
        };
        (0..count).map(|place| Terms::listing((0..).map_while(|order| coefficient(order, place)))).collect()
    }

    fn deduction(
        &self,
        evaluator: &mut Evaluator,
        known: &Known,
        end: usize,
        spare: usize,
    ) -> Result<Deduction, Failure> {
        evaluator.run(&self.unknowns(known, end), end + spare)?;
        let mut equations: Vec<_> = self.residuals.iter().flat_map(|&it| evaluator.value(it).iter()).collect();
        equations.sort_by_key(|(order, _)| *order);
        Ok(deduce(evaluator.conditions.iter().chain(equations.into_iter().map(|(_, equation)| equation)).cloned()))
    }

    fn extended(&self, mut known: Known, terms: usize, branches: &mut usize) -> Result<Known, Unsolved> {
        let (count, mut evaluator) = (self.residuals.len(), Evaluator::new(&self.steps, false));
        // The last state in which a coefficient was taken not to be 0.
        let (mut before_assumption, mut level) = (None, 0);
        let failure = loop {
            let open = self.first_open(&known);
            let Some(&window) = WINDOWS.get(level) else { break Unsolved::Open(open, Vec::new()) };
            // So many later coefficients enter linearly, and come at little more cost than one.
            let window = window.max((open.0 / 3).min(12).min(terms.saturating_sub(open.0)));
            let spare = if level < 2 { 4 } else { self.degree + level * (open.0 + 2) / 2 };
            let deduction = self.deduction(&mut evaluator, &known, open.0 + window, spare);
            before_assumption = before_assumption.or_else(|| evaluator.has_assumed.then(|| known.clone()));
            match deduction {
                Err(failure) => break Unsolved::Failed(failure),
                Ok(Deduction::Contradiction) => break Unsolved::Failed(Failure::Contradiction),
                // A divisor has been 0 all along.
                Ok(_) if open.0 >= terms && evaluator.has_assumed => break Unsolved::Failed(Failure::Contradiction),
                Ok(_) if open.0 >= terms => return Ok(known),
                Ok(Deduction::Values(values)) => {
                    let values =
                        values.into_iter().map(|(variable, value)| ((variable / count, variable % count), value));
                    known.extend(values);
                    level = if self.first_open(&known) == open { level + 1 } else { 0 };
                }
                Ok(Deduction::Roots(variable, roots)) => {
                    match self.branch(&known, (variable / count, variable % count), roots, branches) {
                        Ok(chosen) => known = chosen,
                        Err(failure) => break failure,
                    }
                }
            }
        };
        let (mut known, key) = match (&failure, before_assumption) {
            (Unsolved::Open(key @ (0, _), values), _) if values.is_empty() => (known, *key),
            (Unsolved::Failed(Failure::Contradiction | Failure::Irrational), Some(earlier)) => {
                let key = self.first_open(&earlier);
                (earlier, key)
            }
            _ => return Err(failure),
        };
        *branches = branches.checked_sub(1).ok_or_else(|| failure.clone())?;
        known.insert(key, Rational::new());
        match self.extended(known, terms, branches) {
            Err(Unsolved::Failed(Failure::Contradiction | Failure::Irrational)) => Err(failure),
            outcome => outcome,
        }
    }

    /// The one value of a coefficient that leads to a solution.
    fn branch(
        &self,
        known: &Known,
        key: (usize, usize),
        roots: Vec<Rational>,
        branches: &mut usize,
    ) -> Result<Known, Unsolved> {
        let mut failure = if roots.is_empty() { Failure::Irrational } else { Failure::Contradiction };
        let mut alive = Vec::new();
        for root in &roots {
            *branches = branches.checked_sub(1).ok_or_else(|| Unsolved::Open(key, roots.clone()))?;
            let chosen = known.clone().into_iter().chain([(key, root.clone())]).collect();
            match self.extended(chosen, key.0 + TESTED_TERMS, branches) {
                Err(Unsolved::Failed(Failure::Contradiction)) => {}
                Err(Unsolved::Failed(other)) => failure = other,
                outcome if key.0 == 0 && *root == 0 => return outcome,
                outcome => alive.push((root.clone(), outcome)),
            }
        }
        match alive.len() {
            0 => Err(Unsolved::Failed(failure)),
            1 => alive.remove(0).1,
            _ => Err(Unsolved::Open(key, alive.into_iter().map(|(root, _)| root).collect())),
        }
    }
}
