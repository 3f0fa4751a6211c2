//! Discs on which the substituted series converge, from their own equations and not from their first terms.
//!
//! Each such series `A` is given a radius `R` and a bound `M`. They stand if the equations of `A` are regular at `R`
//! and give it a norm below `M`, while each substitution in them reads its own series so far inside that series' disc
//! that Cauchy's inequality makes the tail negligible. By induction on the degree, the partial sums of `A` at `R` then
//! stay below `M`. Radii start high and are lowered until all stand together.

use std::collections::BTreeSet;

use super::condensation::Condensation;
use super::norms::norm;
use super::scalar::Scalar;
use super::substitutions::{Majorant, Substitutions, log2};
use super::sweep::Evaluator;
use crate::asymptotics::obstacle::NO_DISC;
use crate::error::{Error, Result};
use crate::series;
use crate::system::{Node, NodeId, System};

/// The binary logarithms of the radii that are tried.
const LOG_RADII: (f64, f64) = (-1000.0, 20.0);
/// A radius is found to within this, and then lowered by it so as to stay clear of the singularity.
const LOG_MARGIN: f64 = 1.0 / 64.0;
const ROUNDS: usize = 24;
/// The latest onset past which a series is summed.
const LATEST_ONSET: usize = 1_000;

pub const OUT_OF_RANGE: &str = "the equations could not be solved in doubles at any z, as their substitutions need";

/// The substitutions that a dag reaches, with the equations of the series that they read.
pub struct Convergence {
    nodes: Vec<NodeId>,
    operands: Vec<NodeId>,
    evaluator: Evaluator,
}

impl Convergence {
    pub fn new(dag: &Condensation) -> Result<Self> {
        let system = &dag.system;
        let mut nodes = system.closure(&dag.substitutions());
        nodes.retain(|&node| system.graph[node].is_substitution());
        let operands =
            Vec::from_iter(BTreeSet::from_iter(nodes.iter().flat_map(|&node| system.graph[node].operands())));
        let dag = Condensation::new(system.clone(), &operands).map_err(|error| match error {
            Error::Undecided(why) => Error::undecided(format!("the radius of a substituted series is unknown: {why}")),
            other => other,
        })?;
        Ok(Self { nodes, operands, evaluator: Evaluator::new(dag) })
    }

    /// Why no radii stand. Dilations and Polya sums read their series further in, so only a composition can be to blame.
    pub fn obstacle(&self) -> &'static str {
        let composes = self.nodes.iter().any(|&node| matches!(self.system().graph[node], Node::Compose(..)));
        if composes { NO_DISC } else { OUT_OF_RANGE }
    }

    fn system(&self) -> &System {
        &self.evaluator.dag.system
    }

    /// The series to this length, with the majorants that were last established.
    pub fn series(&self, length: usize, bits: u32) -> Result<Substitutions> {
        let mut series = Substitutions::new(self.system(), &self.nodes, length, bits)?;
        series.majorants.clone_from(&self.evaluator.sums.majorants);
        Ok(series)
    }

    /// The series to at least this length, with their majorants. `None` if no radii stand.
    /// Nothing is established unless `foreseen` is 0; see [`Substitutions::foreseen`].
    pub fn establish(&mut self, length: usize, foreseen: usize, bits: u32) -> Result<Option<Substitutions>> {
        if self.evaluator.sums.length < length {
            self.evaluator.sums = self.series(length, bits)?;
            let onset = self.onset()?;
            if 2 * onset > length {
                self.evaluator.sums = self.series(length + onset, bits)?;
            }
        }
        self.evaluator.sums.foreseen = foreseen;
        let sources = self.highest_radii();
        let unproved = |&(node, log_radius)| (node, Majorant { log_radius, log_bound: f64::MIN_EXP.into() });
        self.evaluator.sums.majorants = sources.iter().map(unproved).collect();
        for _ in 0..ROUNDS {
            let mut all_stand = true;
            for &(node, _) in &sources {
                let Some(majorant) = self.majorant(node) else { return Ok(None) };
                all_stand &= self.evaluator.sums.majorants.insert(node, majorant) == Some(majorant);
            }
            if all_stand {
                return Ok(Some(self.evaluator.sums.clone()));
            }
        }
        Ok(None)
    }

    /// The onset of the series that show no term yet.
    fn onset(&self) -> Result<usize> {
        let mut hidden = self.operands.clone();
        hidden.retain(|&node| !self.evaluator.sums.shows_a_term(node));
        Ok(series::onset(self.system(), &hidden)?.min(LATEST_ONSET))
    }

    /// The nodes that need a majorant, each with the logarithm of the largest radius that is of any use.
    fn highest_radii(&self) -> Vec<(NodeId, f64)> {
        let mut sources = Vec::new();
        for &node in &self.nodes {
            match self.system().graph[node] {
                Node::Polya { operand, .. } => sources.push((operand, 0.0)),
                Node::Compose(outer, _) => sources.extend([(outer, LOG_RADII.1), (node, LOG_RADII.1)]),
                ref dilation => sources.push((dilation.operands()[0], LOG_RADII.1)),
            }
        }
        sources.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        sources.dedup_by_key(|source| source.0);
        sources
    }

    /// On the node's present disc if that stands, and else on a smaller one.
    fn majorant(&self, node: NodeId) -> Option<Majorant> {
        let majorants = &self.evaluator.sums.majorants;
        // `A(g)` has the bound of `A` wherever `g` stays within the disc of `A`.
        let (solved, outer) = match self.system().graph[node] {
            Node::Compose(outer, inner) => (inner, Some(majorants[&outer])),
            _ => (node, None),
        };
        let stages = self.evaluator.dag.stages_for(&[solved]);
        let log_norm = |log_radius: f64| {
            let norm = norm(&self.evaluator, solved, &stages, log_radius.exp2())?.magnitude();
            // The singularity is looked for in doubles, where a larger series would be of no use.
            (norm <= f64::MAX).then(|| log2(&norm).max(f64::MIN_EXP.into()))
        };
        let terms = (self.evaluator.sums.length + self.evaluator.sums.foreseen) as f64;
        let on_disc = |log_radius: f64| {
            let here = log_norm(log_radius)?;
            let log_bound = match outer {
                Some(outer) => (here <= outer.log_radius).then_some(outer.log_bound)?,
                // Where the norm grows faster than `R^terms`, a smaller disc bounds the tail better.
                None if here > terms / 8.0 && here - log_norm(log_radius - LOG_MARGIN)? > terms * LOG_MARGIN => {
                    return None;
                }
                // Whole numbers let the rounds come to rest, though each bound feeds the others through the tails.
                None => here.ceil() + 1.0,
            };
            Some(Majorant { log_radius, log_bound })
        };
        let present = majorants[&node].log_radius;
        on_disc(present).or_else(|| on_disc(last_below(present, |point| on_disc(point).is_some())? - LOG_MARGIN))
    }
}

/// Nearly the last point at which a condition holds that fails from `high` on.
fn last_below(mut high: f64, holds: impl Fn(f64) -> bool) -> Option<f64> {
    // The search starts at a common radius: near 0, cancellation can keep Newton's iteration in doubles from settling.
    let (mut low, mut stride) = (f64::min(high - 1.0, -2.0), 0.5);
    while !holds(low) {
        (low > LOG_RADII.0).then_some(())?;
        (high, low, stride) = (low, LOG_RADII.0.max(low - stride), 2.0 * stride);
    }
    while high - low > LOG_MARGIN {
        let middle = (low + high) / 2.0;
        *(if holds(middle) { &mut low } else { &mut high }) = middle;
    }
    Some(low)
}
