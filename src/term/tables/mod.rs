//! The recursive method: tables of the counts of each rule, from which a derivation is drawn a choice at a time.
//!
//! The same code runs on integers, where it is exactly uniform, and on wide doubles, where it is far faster. Labelled
//! counts are kept as coefficients times a common denominator, so that their products need no binomials.

mod draw;
mod pointing;
mod powersets;
mod prepare;
mod tail;
mod weight;

use std::borrow::Cow;
use std::ops::ControlFlow;

use rug::Integer;
pub use weight::Weight;

use self::pointing::Pointing;
use super::rules::{Branch, PartId, Rule, Rules};
use super::structure::Collection;
use crate::grammar::Grammar;
use crate::number::divisors;
use crate::spec::least_sizes;
use crate::system::components;

/// The counts of a rule at sizes past its table.
type Beyond<W> = Box<dyn Fn(PartId, usize) -> W + Send>;

pub struct Tables<W: Weight> {
    rules: Rules<Pointing>,
    /// The rules in use, each after those whose count of the same size it needs.
    order: Vec<PartId>,
    /// By rule: the size of its smallest derivation, or a little less.
    least: Vec<Option<usize>>,
    /// The largest size that will be asked for.
    size: usize,
    /// What stands for 1.
    unit: W,
    /// Of the marks.
    weights: Vec<f64>,
    /// Level `k` has each weight to the power `k + 1`, as inside that many copies. Without weights there is one.
    levels: Vec<Level<W>>,
    has_copies: bool,
    beyond: Option<Beyond<W>>,
    /// Roughly the time spent, in tiles.
    work: f64,
}

struct Level<W: Weight> {
    rows: Vec<Row<W>>,
    /// The sizes that are known.
    length: usize,
}

struct Row<W: Weight> {
    counts: Vec<W>,
    /// All counts from here on are 0, so far.
    end: usize,
    /// For a pair: the part of each later count that is known.
    ahead: Vec<W>,
    tiles: W::Tiles,
}

/// One way for a rule to go on.
#[derive(Clone, Copy)]
enum Step<'a> {
    Branch(&'a Branch),
    /// The size of the left half.
    Split(usize),
    Copies(usize),
}

impl<W: Weight> Tables<W> {
    /// Empty tables, for a grammar in pairs.
    fn new(grammar: &Grammar, collections: &[Collection], weights: &[f64], size: usize) -> Self {
        let rules = Rules::<Pointing>::new(grammar, collections, size);
        let used = rules.reachable(&[rules.root]);
        let mut productions = Vec::new();
        for &id in &used {
            match &rules.rules[id] {
                Rule::Choice(branches, _) => {
                    productions.extend(branches.iter().map(|it| (id, it.size as u32, Vec::from_iter(it.child))));
                }
                Rule::Pair(..) | Rule::Copies(..) => productions.push((id, 0, rules.parts(id))),
                Rule::Apply(_, child) => productions.push((id, 0, vec![*child])),
            }
        }
        let least = least_sizes(rules.rules.len(), productions.iter().map(|(id, size, it)| (*id, *size, &it[..])));
        let same_size = |id: PartId| match &rules.rules[id] {
            Rule::Choice(branches, _) => branches.iter().filter(|it| it.size == 0).filter_map(|it| it.child).collect(),
            &Rule::Pair(a, b) => [(a, b), (b, a)].iter().filter(|it| least[it.1] == Some(0)).map(|it| it.0).collect(),
            Rule::Copies(child, copies, _) if *copies.start() > 1 && least[*child] != Some(0) => Vec::new(),
            Rule::Copies(child, ..) | Rule::Apply(_, child) => vec![*child],
        };
        let order = components(rules.rules.len(), &used, same_size).into_iter().flat_map(|it| it.members).collect();
        let is_labelled = collections.iter().any(|collection| collection.kind.is_labelled());
        let unit = if is_labelled { W::labelled_unit(size) } else { W::small(1) };
        let (has_copies, weights) = (!rules.copied().is_empty(), weights.to_vec());
        Self { rules, order, least, size, unit, weights, levels: Vec::new(), has_copies, beyond: None, work: 0.0 }
    }

    /// The level inside so many copies.
    fn inner(&self, level: usize, copies: usize) -> usize {
        if self.weights.is_empty() { 0 } else { (level + 1) * copies - 1 }
    }

    fn get(&self, level: usize, rule: PartId, size: usize) -> Cow<'_, W> {
        match (self.levels.get(level).and_then(|it| it.rows[rule].counts.get(size)), &self.beyond) {
            (Some(count), _) => Cow::Borrowed(count),
            (None, Some(beyond)) if level == 0 => Cow::Owned(beyond(rule, size)),
            (None, _) => Cow::Owned(W::small(0)),
        }
    }

    /// Whether the class has a structure of this size.
    pub fn has(&self, size: usize) -> bool {
        self.get(0, self.rules.root, size).sign().is_gt()
    }

    fn grow(&mut self, level: usize, upto: usize) {
        while self.levels.len() <= level {
            let row = |_| Row { counts: Vec::new(), end: 0, ahead: Vec::new(), tiles: W::Tiles::default() };
            self.levels.push(Level { rows: self.rules.rules.iter().map(row).collect(), length: 0 });
        }
        let has_levels = !self.weights.is_empty() && self.has_copies;
        for size in self.levels[level].length..=upto {
            crate::threads::checkpoint();
            for copies in divisors(if has_levels { size } else { 0 }).skip(1) {
                self.grow(self.inner(level, copies), size / copies);
            }
            self.order.iter().for_each(|&rule| self.levels[level].rows[rule].counts.push(W::small(0)));
            for index in 0..self.order.len() {
                let rule = self.order[index];
                let count = match self.rules.rules[rule] {
                    Rule::Pair(left, right) => self.product(level, rule, left, right, size),
                    Rule::Choice(..) | Rule::Copies(..) | Rule::Apply(..) => self.total(level, rule, size),
                };
                let row = &mut self.levels[level].rows[rule];
                row.end = if count.sign().is_eq() { row.end } else { size + 1 };
                row.counts[size] = count;
            }
            self.levels[level].length = size + 1;
        }
    }

    fn product(&mut self, level: usize, pair: PartId, left: PartId, right: PartId, size: usize) -> W {
        let rows = &mut self.levels[level].rows;
        let (mut ahead, mut tiles) = (std::mem::take(&mut rows[pair].ahead), std::mem::take(&mut rows[pair].tiles));
        let (a, b) = (&rows[left], &rows[right]);
        if size.is_multiple_of(W::EDGE) && size > W::EDGE && a.end.min(b.end) > W::EDGE {
            let added = W::add_tiles(&a.counts[..size], &b.counts[..size], self.size, &mut tiles, &mut ahead);
            self.work += (added + W::EDGE / 8) as f64;
        }
        let mut sum = ahead.get_mut(size).map_or(W::small(0), |known| std::mem::replace(known, W::small(0)));
        for (from, to) in [(0, W::EDGE), (W::EDGE.max((size + 1).saturating_sub(W::EDGE)), size + 1)] {
            let (from, to) = (from.max(size + 1 - b.end), to.min(a.end));
            if from < to {
                sum.add(&W::convolve(&a.counts[from..to], &b.counts[size + 1 - to..=size - from]));
            }
        }
        (rows[pair].ahead, rows[pair].tiles) = (ahead, tiles);
        sum.over(&self.unit)
    }

    /// A count, from those of the rule's parts.
    fn total(&self, level: usize, rule: PartId, size: usize) -> W {
        match &self.rules.rules[rule] {
            Rule::Apply(Pointing::Point, child) => self.get(level, *child, size).times(&W::small(size as i64)),
            Rule::Apply(Pointing::Unpoint, child) => {
                self.get(level, *child, size).into_owned().over(&W::small(size.max(1) as i64))
            }
            Rule::Apply(Pointing::Powersets(_), child) => self.get(level, *child, size).into_owned(),
            Rule::Choice(..) | Rule::Pair(..) | Rule::Copies(..) => {
                let mut sum = W::small(0);
                _ = self.steps(level, rule, size, |weight, _| {
                    sum.add(weight);
                    ControlFlow::Continue(())
                });
                sum.over(&self.divisor(rule))
            }
        }
    }

    /// The weights of a rule's steps add up to its count times this.
    fn divisor(&self, rule: PartId) -> Cow<'_, W> {
        match &self.rules.rules[rule] {
            Rule::Choice(_, divisor) => Cow::Owned(W::of(divisor)),
            Rule::Pair(..) => Cow::Borrowed(&self.unit),
            Rule::Copies(..) | Rule::Apply(..) => Cow::Owned(W::small(1)),
        }
    }

    /// Each step with its weight. A pair is split from both ends, so that a search costs only the smaller half.
    fn steps<'a>(
        &'a self,
        level: usize,
        rule: PartId,
        size: usize,
        mut each: impl FnMut(&W, Step<'a>) -> ControlFlow<Step<'a>>,
    ) -> ControlFlow<Step<'a>> {
        match &self.rules.rules[rule] {
            Rule::Choice(branches, _) => branches.iter().filter(|it| it.size <= size).try_for_each(|branch| {
                let mut weight = match branch.child {
                    Some(child) => self.get(level, child, size - branch.size),
                    None if branch.size == size => Cow::Borrowed(&self.unit),
                    None => return ControlFlow::Continue(()),
                };
                if branch.factor != 1 || !self.weights.is_empty() {
                    let marks = branch.log_weight(&self.weights) * (level + 1) as f64;
                    weight = Cow::Owned(weight.times(&W::small(branch.factor)).times_exp(marks));
                }
                each(&weight, Step::Branch(branch))
            }),
            &Rule::Pair(left, right) => (0..=size).try_for_each(|turn| {
                let part = if turn % 2 == 0 { turn / 2 } else { size - turn / 2 };
                each(&self.get(level, left, part).times(&self.get(level, right, size - part)), Step::Split(part))
            }),
            Rule::Copies(child, range, weights) => {
                let mut step = |copies: usize| match self.get(self.inner(level, copies), *child, size / copies) {
                    count if count.sign().is_eq() || !size.is_multiple_of(copies) => ControlFlow::Continue(()),
                    count => each(&count.times(&W::small(weights.at(copies))), Step::Copies(copies)),
                };
                if range.start() == range.end() {
                    return step(*range.start());
                }
                divisors(size).filter(|copies| range.contains(copies)).try_for_each(step)
            }
            Rule::Apply(..) => ControlFlow::Continue(()),
        }
    }
}

impl Tables<Integer> {
    /// The number of a state's unlabelled structures of a size.
    pub fn count(&self, state: PartId, size: usize) -> Integer {
        self.get(0, state, size).into_owned()
    }

    /// The coefficient of the class's series.
    pub fn coefficient(&self, size: usize) -> rug::Rational {
        (self.count(self.rules.root, size), self.unit.clone()).into()
    }
}
