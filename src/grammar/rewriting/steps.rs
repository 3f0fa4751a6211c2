//! The terms whose leftmost-outermost reduction takes so many steps.
//!
//! With `R(w)` the series of a demand by its steps, a case of `s` steps gives `w^s` times `R(w^m)` for each input of
//! which `m` copies are reduced. `grading` then takes the powers of `w` apart.

use std::collections::BinaryHeap;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::demands::{Demand, Leftover, Piece};
use super::grading::{self, Alternative};
use super::kinds::EMPTY;
use super::narrowing::Narrowing;
use super::stops::NEVER;
use super::store::{Node, TermId};
use super::{MoveBudget, Strategy, admit_rules};
use crate::error::{Error, Result};
use crate::grammar::{Grammar, Numbered};
use crate::limits;
use crate::spec::{ConstructorId, Reduction, SortId, Spec};

/// Below this effort, its growth with the steps says little.
const TELLING_EFFORT: usize = 200_000;

/// What the grammar is wanted for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    Terms,
    /// Each case of a reduction is one production without a constructor, so only the series are right.
    Series,
}

/// Of terms of a sort. Messages call them `name`.
pub fn grammar(spec: &Spec, sort: SortId, reduction: &Reduction, name: &str, detail: Detail) -> Result<Grammar> {
    admit_rules(spec, sort, &reduction.rules)?;
    let steps = reduction.steps as usize;
    let (limit, use_) = match detail {
        Detail::Series => (limits::NARROWING, "counted"),
        Detail::Terms => (limits::NARROWING / 50, "listed, cut or marked"),
    };
    let too_many = format!("the reductions of {steps} steps fall into too many cases for `{name}` to be {use_}");
    let explore = |budget| {
        let narrowing = Narrowing::new(spec, &reduction.rules, Strategy::Outermost, MoveBudget::new(limit, &too_many))?;
        Cases::explore(narrowing, sort, budget, detail)
    };
    // Fewer steps cost far less, and show early what is out of reach: the effort grows at least like a power of them.
    let (mut probe, mut earlier) = (1, (1.0, 1.0));
    while probe < steps {
        let (here, effort) = (probe as f64, explore(probe)?.effort.spent as f64);
        let degree = (effort / earlier.1).ln() / (here / earlier.0).ln();
        if effort > TELLING_EFFORT as f64 && probe > 1 && effort * (steps as f64 / here).powf(degree) > limit as f64 {
            return Err(Error::Undecided(too_many));
        }
        (probe, earlier) = (probe + 1 + probe / 4, (here, effort));
    }
    let Explored { alternatives, mut effort } = explore(steps)?;
    let mut grammar = grading::graded(&alternatives, steps, reduction.is_upper_bound, &mut effort)?;
    for (number, state) in grammar.states.iter_mut().enumerate() {
        state.name = if number == 0 { name.to_owned() } else { format!("{name}_{number}") };
    }
    Ok(grammar)
}

struct Explored {
    /// By nonterminal, each with how often it occurs. The first nonterminal is the sort's.
    alternatives: Vec<Vec<(Alternative, usize)>>,
    effort: MoveBudget,
}

#[derive(PartialEq, Eq, Hash)]
enum Nonterminal {
    Demand(Demand),
    /// A part of a case below its root.
    Part(ConstructorId, Vec<(usize, usize)>),
}

#[derive(Default)]
struct Cases {
    nonterminals: Numbered<Nonterminal>,
    alternatives: Vec<IndexMap<Alternative, usize, FxBuildHasher>>,
    /// By nonterminal: the most steps that are asked of it.
    budgets: Vec<Option<usize>>,
    /// A case asks no more steps of its inputs than it had, so the largest budget that is waiting is final.
    waiting: BinaryHeap<(usize, usize)>,
}

impl Cases {
    fn explore(mut narrowing: Narrowing, sort: SortId, budget: usize, detail: Detail) -> Result<Explored> {
        let mut cases = Self::default();
        let task = Some((NEVER, vec![Piece::Hole(narrowing.kinds.normal, 0)]));
        cases.demand(Demand { set: narrowing.kinds.of_sort(sort), task }, budget);
        while let Some((budget, id)) = cases.waiting.pop() {
            let (Nonterminal::Demand(demand), true) = (&cases.nonterminals[id], cases.budgets[id] == Some(budget))
            else {
                continue;
            };
            // Terms that are not reduced have few cases, and show how much of the sort occurs in the class.
            let detail = if demand.task.is_none() { Detail::Terms } else { detail };
            let (input, _) = narrowing.input(demand);
            narrowing.budget = budget;
            narrowing.explore(input, |narrowing, steps| cases.add(narrowing, id, input, steps, detail))?;
        }
        let alternatives = cases.alternatives.into_iter().map(Vec::from_iter).collect();
        Ok(Explored { alternatives, effort: narrowing.effort })
    }

    fn number(&mut self, nonterminal: Nonterminal) -> usize {
        let (id, _) = self.nonterminals.insert_full(nonterminal);
        self.alternatives.resize_with(self.nonterminals.len(), Default::default);
        self.budgets.resize(self.nonterminals.len(), None);
        id
    }

    fn demand(&mut self, demand: Demand, budget: usize) -> usize {
        let id = self.number(Nonterminal::Demand(demand));
        if self.budgets[id] < Some(budget) {
            self.budgets[id] = Some(budget);
            self.waiting.push((budget, id));
        }
        id
    }

    fn add(&mut self, narrowing: &mut Narrowing, id: usize, input: TermId, steps: usize, detail: Detail) -> Result<()> {
        let nodes: Vec<_> = narrowing.preorder(input).map(|(_, node)| node).collect();
        narrowing.effort.spend(nodes.len() / 2)?;
        // An input without a normal form among its terms takes a step.
        let mut least_steps = |node: &Node| match *node {
            Node::Input { set, task: Some(task) } if narrowing.kinds.split(set, narrowing.kinds.normal).0 == EMPTY => {
                task.copies
            }
            Node::Input { .. } | Node::Apply { .. } | Node::Output { .. } | Node::Same(_) => 0,
        };
        let least: Vec<_> = nodes.iter().map(&mut least_steps).collect();
        let Some(spare) = narrowing.budget.checked_sub(steps + least.iter().sum::<usize>()) else { return Ok(()) };
        let mut whole = Alternative { constructor: None, size: 0, steps, children: Vec::new() };
        for (place, node) in nodes.into_iter().enumerate().rev() {
            match node {
                Node::Input { set, task } => {
                    let Leftover { demand, copies } = narrowing.leftover(set, task, |_| 0);
                    let budget = (spare + least[place]).checked_div(copies).unwrap_or(0);
                    whole.children.push((self.demand(demand, budget), copies.max(1)));
                }
                Node::Apply { constructor, .. } => {
                    let size = narrowing.kinds.spec.constructors[constructor].size;
                    if detail == Detail::Series {
                        whole.size = whole.size.checked_add(size).ok_or_else(|| narrowing.effort.refusal())?;
                        continue;
                    }
                    let first = whole.children.len() - narrowing.arity(constructor);
                    let children = Vec::from_iter(whole.children.drain(first..).rev());
                    if place == 0 {
                        whole = Alternative { constructor: Some(constructor), size, steps, children };
                        continue;
                    }
                    let part = self.number(Nonterminal::Part(constructor, children.clone()));
                    self.alternatives[part]
                        .insert(Alternative { constructor: Some(constructor), size, steps: 0, children }, 1);
                    whole.children.push((part, 1));
                }
                Node::Output { .. } | Node::Same(_) => unreachable!("an input holds no output"),
            }
        }
        if detail == Detail::Series {
            whole.children.sort_unstable();
        }
        *self.alternatives[id].entry(whole).or_default() += 1;
        Ok(())
    }
}
