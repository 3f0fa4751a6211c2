//! The values of a grammar with collections at a point, which a Boltzmann sampler chooses by.
//!
//! Inside `k` copies, `z` and the weights are raised to the power `k`. These *levels* are solved from the highest that
//! matters down to the first.

use super::functions::ClosedForm;
use super::weighted::Weighted;
use crate::system::{Component, components};
use crate::term::pairs::in_pairs;
use crate::term::rules::{Branch, PartId, Rule, Rules};
use crate::term::sizes::least_sizes;
use crate::term::structure::Kind;
use crate::term::wide::Wide;

/// Levels are dropped once the weight of an element there is below this.
const FAINT: f64 = 1e-25;
/// Rules times levels.
const MOST_VALUES: usize = 4_000_000;
/// Past this many rules in one recursion, tables are cheaper than Newton steps.
const LARGEST_RECURSION: usize = 1_000;
/// Levels in the search for a radius. More are needed only if it is near 1.
const RADIUS_LEVELS: usize = 4_096;
/// The range of `log z` in which a radius is looked for.
const LOG_RANGE: f64 = 40.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Failure {
    Diverges,
    /// Its structures would be larger than any that can be drawn.
    OutOfReach,
}

pub struct Oracle {
    pub rules: Rules<ClosedForm>,
    copied: Vec<PartId>,
    /// The recursions of the first level, and of the others, in the order of their solution.
    pub outer: Vec<Component>,
    inner: Vec<Component>,
    /// Bounds may force copies, whose levels matter however faint they are.
    forced: usize,
    forced_empty: usize,
    has_powersets: bool,
}

pub struct Point {
    log_z: f64,
    weights: Vec<f64>,
    /// By level from 1, and by rule.
    pub values: Vec<Wide>,
    pub rules: usize,
}

impl Point {
    pub fn levels(&self) -> usize {
        self.values.len() / self.rules
    }

    pub fn value(&self, level: usize, rule: PartId) -> Wide {
        self.values.get((level - 1) * self.rules + rule).copied().unwrap_or(Wide::ZERO)
    }

    /// The weight of a branch without its child.
    pub fn weight(&self, level: usize, branch: &Branch) -> Wide {
        let atoms = if branch.size == 0 { 0.0 } else { self.log_z * branch.size as f64 };
        Wide::exp((atoms + branch.log_weight(&self.weights)) * level as f64) * (branch.factor as f64).into()
    }

    /// For a rule of copies: each number of them, with its weight.
    pub fn copies(&self, level: usize, rule: &Rule<ClosedForm>) -> impl Iterator<Item = (usize, Wide)> {
        let Rule::Copies(child, range, weights) = rule else { unreachable!("only copies have levels") };
        let (child, weights, is_endless) = (*child, *weights, *range.end() == usize::MAX);
        (*range.start()..=(self.levels() / level).max(1).min(*range.end())).map(move |copies| {
            let factor = weights.at(copies) as f64 / if is_endless { copies as f64 } else { 1.0 };
            (copies, self.value(level * copies, child) * factor.into())
        })
    }
}

impl Oracle {
    /// `None` if there are too many rules.
    pub fn new(weighted: &Weighted) -> Option<Self> {
        let rules = Rules::new(&in_pairs(&weighted.grammar), &weighted.collections, usize::MAX);
        if rules.rules.len() > MOST_VALUES / 16 {
            return None;
        }
        let same_level = |rule: PartId| match &rules.rules[rule] {
            Rule::Copies(_, copies, _) if *copies.start() > 1 => Vec::new(),
            Rule::Apply(_, child) => vec![*child],
            Rule::Choice(..) | Rule::Pair(..) | Rule::Copies(..) => rules.parts(rule),
        };
        let recursions = |roots: &[PartId]| components(rules.rules.len(), &rules.reachable(roots), same_level);
        let (copied, least) = (rules.copied(), least_sizes(&weighted.grammar));
        let (mut forced, mut forced_empty) = (2_usize, 1_usize);
        for collection in weighted.collections.iter().filter(|it| !it.kind.is_labelled()) {
            forced = forced.saturating_mul(collection.bounds.least.max(1) as usize);
            let empty = collection.bounds.most.filter(|_| least[collection.element] == Some(0));
            forced_empty = forced_empty.saturating_mul(empty.unwrap_or(1).max(1) as usize);
        }
        let outer = recursions(&[rules.root]);
        if outer.iter().any(|recursion| recursion.members.len() > LARGEST_RECURSION) {
            return None;
        }
        let has_powersets = weighted.collections.iter().any(|it| it.kind == Kind::Powerset);
        Some(Self { outer, inner: recursions(&copied), copied, rules, forced, forced_empty, has_powersets })
    }

    /// For structures up to a size.
    pub fn at(&self, log_z: f64, weights: &[f64], size: usize) -> Result<Point, Failure> {
        // More copies than that of anything but the empty structure are too large, unless they cancel.
        let enough = if self.has_powersets { usize::MAX } else { size.max(1) };
        self.within(log_z, weights, enough, MOST_VALUES / self.rules.rules.len(), None)
    }

    /// Infinite if the series has no singularity that its growth could be read from.
    pub fn radius(&self, weights: &[f64]) -> f64 {
        let (mut low, mut high, mut failure) = (-LOG_RANGE, LOG_RANGE, Failure::OutOfReach);
        let (most_levels, mut below) = (RADIUS_LEVELS.min(MOST_VALUES / self.rules.rules.len()), None);
        while high - low > 1e-13 * low.abs().max(1.0) && (failure == Failure::Diverges || high - low > 1e-3) {
            let middle = (low + high) / 2.0;
            match self.within(middle, weights, usize::MAX, most_levels, below.as_ref()) {
                Ok(point) => (low, below) = (middle, Some(point)),
                Err(why) => (high, failure) = (middle, why),
            }
        }
        if failure == Failure::Diverges { low.exp() } else { f64::INFINITY }
    }

    /// The least value of `log F(z)/size - log z`, which is convex in `log z`, by a golden-section search.
    pub fn rate_at(&self, size: usize, weights: &[f64]) -> f64 {
        const GOLDEN: f64 = 0.618_033_988_749_895;
        let rate = |log_z: f64| match self.at(log_z, weights, size) {
            Ok(point) => point.value(1, self.rules.root).ln() / size.max(1) as f64 - log_z,
            Err(_) => f64::INFINITY,
        };
        // `best` is the best point so far, and the next one goes between it and `far`.
        let (mut near, mut far) = (-LOG_RANGE, LOG_RANGE);
        let mut best = far + GOLDEN * (near - far);
        let mut least = rate(best);
        while (far - near).abs() > 1e-9 {
            let next = near + GOLDEN * (far - near);
            let value = rate(next);
            if value < least || (value.is_infinite() && next < best) {
                (near, best, least) = (best, next, value);
            } else {
                (near, far) = (next, near);
            }
        }
        least
    }

    /// Newton's method starts from the values at a smaller `z`, if there are any.
    fn within(
        &self,
        log_z: f64,
        weights: &[f64],
        enough: usize,
        most_levels: usize,
        below: Option<&Point>,
    ) -> Result<Point, Failure> {
        let levels = match below {
            Some(below) if log_z - below.log_z < 1e-3 * log_z.abs() => below.levels(),
            _ => self.levels(log_z, weights, enough.min(most_levels + 1))?,
        };
        if levels > most_levels {
            return Err(Failure::OutOfReach);
        }
        let (rules, mut values) = (self.rules.rules.len(), below.map_or(Vec::new(), |below| below.values.clone()));
        values.resize(levels * rules, Wide::ZERO);
        let mut point = Point { log_z, weights: weights.to_vec(), values, rules };
        (2..=levels).rev().try_for_each(|level| self.solve(&mut point, level, &self.inner))?;
        self.solve(&mut point, 1, &self.outer).map(|()| point)
    }

    /// How many matter, if that is fewer than `enough`.
    fn levels(&self, log_z: f64, weights: &[f64], enough: usize) -> Result<usize, Failure> {
        let alone = |log_z: f64, level: usize| {
            let weights = weights.iter().map(|weight| weight.powi(level as i32).clamp(1e-300, 1e300)).collect();
            let rules = self.rules.rules.len();
            let mut point = Point { log_z: log_z * level as f64, weights, values: vec![Wide::ZERO; rules], rules };
            self.solve(&mut point, 1, &self.inner).map(|()| point)
        };
        if self.copied.is_empty() {
            return Ok(1);
        }
        let mut levels = 2;
        while levels < enough {
            let (all, empty) = (alone(log_z, levels)?, alone(f64::NEG_INFINITY, levels)?);
            let is_faint = |&rule: &PartId| (all.value(1, rule) + -empty.value(1, rule)).to_f64().abs() < FAINT;
            if self.copied.iter().all(is_faint) {
                break;
            }
            levels += levels / 2;
        }
        Ok(levels.saturating_add(self.forced).min(enough).saturating_mul(self.forced_empty))
    }
}
