//! A grammar with its collections spelt out by Pólya's cycle indices, for the samplers to choose from.
//!
//! With `A_j` for `j` copies of one element, the collections of `k` components are:
//!
//! | collection                    | rule                                           |
//! | ----------------------------- | ---------------------------------------------- |
//! | labelled sets, cycles         | `A^k / k!` and `A^k / k`                       |
//! | multisets, powersets `Z_k`    | `k Z_k` is the sum of `(+-) A_j Z_(k-j)`       |
//! | unlabelled cycles             | the sum over `j | k` of `phi(j) (A^(k/j))_j / k` |
//!
//! Where `k` has no upper bound the sums are infinite, and each sampler closes them with an [`Operator`] of its own.

use std::ops::RangeInclusive;

use rug::Integer;
use rustc_hash::FxHashMap;

use super::flat::Symbol;
use super::pairs::as_pair;
use super::sizes::least_sizes;
use super::structure::{CLOSE, Collection, Kind};
use crate::grammar::Grammar;
use crate::number::{power, totient};
use crate::system::reachable;

/// The first rules are the states of the grammar.
pub type PartId = usize;

pub enum Rule<O> {
    /// One of the branches. Their sum is divided by the number.
    Choice(Vec<Branch>, Integer),
    Pair(PartId, PartId),
    /// One derivation of the rule, which stands for any of these numbers of copies.
    Copies(PartId, RangeInclusive<usize>, Weights),
    Apply(O, PartId),
}

#[derive(Clone)]
pub struct Branch {
    pub symbol: Option<Symbol>,
    pub size: usize,
    pub child: Option<PartId>,
    pub factor: i64,
    pub marks: Vec<i32>,
}

impl Branch {
    pub fn of(child: Option<PartId>, factor: i64) -> Self {
        Self { symbol: None, size: 0, child, factor, marks: Vec::new() }
    }

    /// The logarithm of the weight of its marks.
    pub fn log_weight(&self, weights: &[f64]) -> f64 {
        self.marks
            .iter()
            .zip(weights)
            .filter(|it| *it.0 != 0)
            .map(|(&times, weight)| f64::from(times) * weight.ln())
            .sum()
    }
}

/// The factor on each number of copies.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Weights {
    One,
    Alternating,
    /// 1 for an odd number, which then stands for a single copy; else 0.
    Odd,
    Totient,
}

impl Weights {
    pub fn of(kind: Kind) -> Self {
        match kind {
            Kind::LabelledSet | Kind::LabelledCycle | Kind::Multiset => Self::One,
            Kind::Powerset => Self::Alternating,
            Kind::UnlabelledCycle => Self::Totient,
        }
    }

    pub fn at(self, copies: usize) -> i64 {
        match self {
            Self::One => 1,
            Self::Alternating => 2 * (copies % 2) as i64 - 1,
            Self::Odd => (copies % 2) as i64,
            Self::Totient => totient(copies as u32).into(),
        }
    }
}

pub trait Operator: Sized {
    /// The collections with at least so many components.
    fn unbounded(rules: &mut Rules<Self>, kind: Kind, element: PartId, least: usize) -> PartId;

    /// The rule that draws powersets, since those that count them subtract.
    fn powersets(rules: &mut Rules<Self>, element: PartId, least: usize, most: Option<usize>) -> PartId;

    /// The rules that it reads, besides its operand.
    fn others(&self) -> Vec<PartId>;
}

pub struct Rules<O> {
    pub rules: Vec<Rule<O>>,
    pub root: PartId,
    pairs: FxHashMap<(PartId, PartId), PartId>,
    copies: FxHashMap<(PartId, usize), PartId>,
}

impl<O: Operator> Rules<O> {
    /// For a grammar in pairs. The rules are right up to `size`, so a bound that is not met before is dropped.
    pub fn new(grammar: &Grammar, collections: &[Collection], size: usize) -> Self {
        let rules = grammar.states.iter().map(|state| match as_pair(state) {
            Some((left, right)) => Rule::Pair(left, right),
            None => {
                let branches = state.productions.iter().map(|it| Branch {
                    symbol: it.constructor.map(|constructor| constructor as Symbol),
                    size: it.size as usize,
                    marks: it.marks.clone(),
                    ..Branch::of(it.children.first().copied(), 1)
                });
                Rule::Choice(branches.collect(), 1.into())
            }
        });
        let (pairs, copies) = Default::default();
        let mut rules = Self { rules: rules.collect(), root: grammar.root, pairs, copies };
        let close = rules.add(Rule::Choice(vec![Branch { symbol: Some(CLOSE), ..Branch::of(None, 1) }], 1.into()));
        let least_sizes = least_sizes(grammar);
        for &Collection { kind, state, symbol, element, bounds, .. } in collections {
            let room = least_sizes[element].map_or(Some(0), |smallest| size.checked_div(smallest));
            let most = bounds.most.map(|most| most as usize).filter(|&most| room.is_none_or(|room| most < room));
            let components = match (kind, bounds.least as usize) {
                (_, least) if room.is_some_and(|room| least > room) => rules.sum([], 1),
                (Kind::Powerset, least) => O::powersets(&mut rules, element, least, most),
                (_, least) => rules.collection(kind, element, least, most),
            };
            let branch = Branch { symbol: Some(symbol), ..Branch::of(Some(rules.pair(components, close)), 1) };
            rules.rules[state] = Rule::Choice(vec![branch], 1.into());
        }
        rules
    }

    pub fn collection(&mut self, kind: Kind, element: PartId, least: usize, most: Option<usize>) -> PartId {
        let Some(most) = most else { return O::unbounded(self, kind, element, least) };
        let by_count = self.by_count(kind, element, least..=most);
        self.sum(by_count.into_iter().map(|rule| (rule, 1)), 1)
    }

    /// The collections with each of these numbers of components.
    pub fn by_count(&mut self, kind: Kind, element: PartId, counts: RangeInclusive<usize>) -> Vec<PartId> {
        let weights = Weights::of(kind);
        let mut sets = vec![self.power(element, 0)];
        let mut with = |count: usize| match kind {
            Kind::LabelledSet => {
                let ordered = self.power(element, count);
                self.sum([(ordered, 1)], Integer::factorial(count as u32))
            }
            Kind::LabelledCycle | Kind::UnlabelledCycle => {
                let most_copies = if kind.is_labelled() { 1 } else { count };
                let rotations = (1..=most_copies).filter(|&copies| count.is_multiple_of(copies)).map(|copies| {
                    let run = self.power(element, count / copies);
                    (self.copies(run, copies), weights.at(copies))
                });
                let rotations: Vec<_> = rotations.collect();
                self.sum(rotations, count)
            }
            Kind::Multiset | Kind::Powerset => {
                for k in sets.len()..=count {
                    let terms = (1..=k).map(|j| {
                        let copies = self.copies(element, j);
                        (self.pair(copies, sets[k - j]), weights.at(j))
                    });
                    let terms: Vec<_> = terms.collect();
                    sets.push(self.sum(terms, k));
                }
                sets[count]
            }
        };
        counts.map(&mut with).collect()
    }

    pub fn add(&mut self, rule: Rule<O>) -> PartId {
        crate::threads::checkpoint();
        self.rules.push(rule);
        self.rules.len() - 1
    }

    pub fn sum(&mut self, terms: impl IntoIterator<Item = (PartId, i64)>, divisor: impl Into<Integer>) -> PartId {
        let branches = terms.into_iter().map(|(rule, factor)| Branch::of(Some(rule), factor));
        self.add(Rule::Choice(branches.collect(), divisor.into()))
    }

    pub fn pair(&mut self, left: PartId, right: PartId) -> PartId {
        let known = self.pairs.get(&(left, right)).copied();
        let pair = known.unwrap_or_else(|| self.add(Rule::Pair(left, right)));
        *self.pairs.entry((left, right)).or_insert(pair)
    }

    pub fn copies(&mut self, rule: PartId, copies: usize) -> PartId {
        let known = if copies == 1 { Some(rule) } else { self.copies.get(&(rule, copies)).copied() };
        let repeated = known.unwrap_or_else(|| self.add(Rule::Copies(rule, copies..=copies, Weights::One)));
        *self.copies.entry((rule, copies)).or_insert(repeated)
    }

    pub fn power(&mut self, rule: PartId, exponent: usize) -> PartId {
        if exponent == 0 {
            return self.add(Rule::Choice(vec![Branch::of(None, 1)], 1.into()));
        }
        // The order of the pairs fixes what a seed draws.
        power(rule, &rule, &exponent.into(), |&so_far, &factor| self.pair(factor, so_far))
    }

    /// All that a rule reads.
    pub fn parts(&self, rule: PartId) -> Vec<PartId> {
        match &self.rules[rule] {
            Rule::Choice(branches, _) => branches.iter().filter_map(|branch| branch.child).collect(),
            Rule::Pair(left, right) => vec![*left, *right],
            Rule::Copies(child, ..) => vec![*child],
            Rule::Apply(operator, child) => operator.others().into_iter().chain([*child]).collect(),
        }
    }

    pub fn reachable(&self, roots: &[PartId]) -> Vec<PartId> {
        reachable(self.rules.len(), roots, |rule| self.parts(rule))
    }

    /// The rules in use of which copies are taken.
    pub fn copied(&self) -> Vec<PartId> {
        let copied = |rule| if let Rule::Copies(child, ..) = self.rules[rule] { Some(child) } else { None };
        self.reachable(&[self.root]).into_iter().filter_map(copied).collect()
    }
}
