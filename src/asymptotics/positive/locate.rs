//! The search for the least singularity, at rising precision until near-ties come apart.

use std::cell::LazyCell;

use rug::Float;

use super::bracket::{Bracket, bracket};
use super::characteristic::CharacteristicSystem;
use super::condensation::{Condensation, Stage};
use super::convergence::{Convergence, OUT_OF_RANGE};
use super::identities::Identities;
use super::point::{MOST_EXACT_UNKNOWNS, Point};
use super::scalar::{Scalar, plain};
use super::sweep::Evaluator;
use crate::asymptotics::obstacle;
use crate::error::{Error, Result};
use crate::number::Real;

/// Widths of the bracket, in bits, tried after doubles fail.
const LADDER: [u32; 4] = [100, 250, 600, 1400];
const DOUBLE_BITS: u32 = 40;
/// The ladder stops where steps times nodes would pass this.
const LADDER_WORK: usize = 400_000;
/// Enough to recognise the algebraic numbers of small grammars.
const RECOGNITION_BITS: u32 = 1024;
const SPARE_BITS: u32 = 64;
/// The terms of the substituted series with which the singularity is looked for, in turn.
const SUMMED_TERMS: [usize; 3] = [48, 128, 384];

#[derive(Debug, Clone)]
pub struct Singularity {
    pub evaluator: Evaluator,
    pub point: Point,
}

impl Singularity {
    /// `None` if the condensation has no event, so that its series are entire.
    pub fn locate(dag: Condensation, bits: u32) -> Result<Option<Self>> {
        if !dag.has_events() {
            return match &dag.substitutions()[..] {
                [] => Ok(None),
                nodes => Err(Error::Undecided(obstacle::of_substitutions_alone(&dag.system, nodes))),
            };
        }
        let mut evaluator = Evaluator::new(dag);
        let first = evaluator.first_bracket(bits)?.map(|found| found.in_reals(SPARE_BITS));
        let widths = LADDER.into_iter().filter(|&width| width as usize * evaluator.dag.size <= LADDER_WORK);
        // A tail that is only estimated leaves nothing to gain from finer brackets than the digits asked for.
        let finer = widths.filter(|&width| evaluator.sums.length == 0 || 2 * width < bits);
        let brackets = finer.filter_map(|width| bracket(&evaluator, &plain(&Float::new(8), width + SPARE_BITS), width));
        let point = first.into_iter().chain(brackets).find_map(|found| evaluator.settle(&found, bits));
        let point = point.ok_or_else(|| {
            Error::undecided("two singularities are too close to be told apart, and could not be proved equal")
        })?;
        Ok(Some(Self { evaluator, point }))
    }

    pub fn radius(&self) -> &Real {
        &self.point.values.z
    }

    pub fn is_rigorous(&self) -> bool {
        self.evaluator.sums.length == 0
    }
}

impl Evaluator {
    /// Brackets the singularity in doubles, and takes as many terms of the substitutions as `bits` need there.
    pub fn first_bracket(&mut self, bits: u32) -> Result<Option<Bracket<f64>>> {
        let nodes = self.dag.substitutions();
        if nodes.is_empty() {
            return Ok(bracket(self, &0.0, DOUBLE_BITS));
        }
        let (mut convergence, precision) = (Convergence::new(&self.dag)?, bits + 3 * SPARE_BITS);
        let [shortest, .., longest] = SUMMED_TERMS;
        let foreseen = convergence.establish(shortest, longest - shortest, precision)?;
        self.sums = foreseen.ok_or_else(|| Error::undecided(convergence.obstacle()))?;
        let first = bracket(self, &0.0, DOUBLE_BITS).ok_or_else(|| Error::undecided(OUT_OF_RANGE))?;
        if !self.is_event(&first) {
            return Err(Error::Undecided(obstacle::of_singular(&self.dag.system, &self.dag.nodes_of(first.event))));
        }
        for length in SUMMED_TERMS {
            let Some(sums) = convergence.establish(length, 0, precision)? else { continue };
            self.sums = sums;
            while let Some(found) = bracket(self, &0.0, DOUBLE_BITS).filter(|found| self.is_event(found)) {
                let radius = found.below.z.centre();
                let settled = nodes.iter().map(|&node| self.sums.settled_bits(node, &radius)).fold(f64::MAX, f64::min);
                if settled >= f64::from(bits) {
                    return Ok(Some(found));
                }
                let length = self.sums.length as f64 * 1.1 * f64::from(bits) / settled;
                self.sums = convergence.series(length as usize, precision)?;
            }
        }
        Err(Error::Undecided(obstacle::of_singular(&self.dag.system, &nodes)))
    }

    /// Whether an event happens there, and not just a substitution gives out.
    fn is_event(&self, found: &Bracket<f64>) -> bool {
        !matches!(self.dag.stages[found.event], Stage::Substitution(_))
    }

    /// The point of the bracket's event, if every other event is shown regular or critical there.
    fn settle(&self, found: &Bracket<Real>, bits: u32) -> Option<Point> {
        let event = self.event(found.event, &found.below)?;
        // What is lost near another singularity grows with how near it is.
        let working = bits.max(found.bits) + 4 * found.bits.saturating_sub(DOUBLE_BITS) + SPARE_BITS;
        let enclosure = CharacteristicSystem::new(self, event, found.nearest.clone()).solve(found.bits, working)?;
        let point = self.presumed_point(event, &enclosure, &found.below)?;
        let exact = || {
            (self.sums.length == 0).then_some(())?;
            self.exact_point(&point).or_else(|| {
                let is_small = self.nonlinear_unknowns(0..self.dag.stages.len()).len() <= MOST_EXACT_UNKNOWNS / 10;
                let is_algebraic = self.dag.system.is_algebraic(&self.dag.nodes_of(event.stage));
                (working < RECOGNITION_BITS && is_small && is_algebraic).then_some(())?;
                let finer = CharacteristicSystem::new(self, event, enclosure.near.clone())
                    .solve(found.bits, RECOGNITION_BITS)?;
                self.exact_point(&self.presumed_point(event, &finer, &found.below)?)
            })
        };
        exact().or_else(|| self.implies_the_others(event.stage, &point).then(|| point.clone()))
    }

    /// Whether each other event of the point is a factor that must vanish when this one happens.
    fn implies_the_others(&self, stage: usize, point: &Point) -> bool {
        let identities = LazyCell::new(|| Identities::new(&self.dag, stage));
        point.critical.iter().filter(|other| other.stage != stage).all(|other| match self.dag.stages[other.stage] {
            Stage::Factor(node) => identities.as_ref().is_some_and(|identities| identities.vanishes(node)),
            _ => false,
        })
    }
}
