//! The size of the innermost normal form, as the mark of a grammar.
//!
//! A nonterminal asks for terms whose normal form has some shape, and says how often each hole of that shape counts:
//! not at all if a rule above will drop it. A production is a constructor whose arguments are in normal form, with the
//! steps that follow at its root, and marks the constructors that these build where they count.
//!
//! This closes unless a rule goes on for as long as its argument lasts, the shapes grow ever deeper, or a hole counts
//! ever more often.

use rustc_hash::FxHashMap;

use super::demands::{Demand, Piece};
use super::narrowing::Narrowing;
use super::stops::NEVER;
use super::store::{Node, TermId};
use super::{MoveBudget, Strategy, admit_rules};
use crate::error::{Error, Result};
use crate::grammar::{Grammar, Numbered, Production, State, tidy};
use crate::limits;
use crate::spec::{RuleId, SortId, Spec, subpatterns};

/// The steps that one constructor may set off, the nodes of a shape beyond those of all left sides, and how often a hole may count.
const STEPS: usize = 200;
const SHAPE: usize = 60;
const TIMES: usize = 1_000;
const STATES: usize = 2_000;

/// Of all terms of a sort, with one mark.
pub fn grammar(spec: &Spec, sort: SortId, rules: &[RuleId]) -> Result<Grammar> {
    admit_rules(spec, sort, rules)?;
    let effort = MoveBudget::new(limits::NARROWING / 50, not_closing("its cases are too many").reason());
    let mut narrowing = Narrowing::new(spec, rules, Strategy::Innermost, effort)?;
    narrowing.budget = STEPS;
    let task = Some((NEVER, vec![Piece::Hole(narrowing.kinds.normal, 1)]));
    let mut demands: Numbered<Demand> = [Demand { set: narrowing.kinds.of_sort(sort), task }].into_iter().collect();
    let deepest = SHAPE + rules.iter().map(|&rule| subpatterns(&spec.rules[rule].left).count()).sum::<usize>();
    let mut states = Vec::new();
    while let Some(demand) = demands.get_index(states.len()) {
        if demand.task.as_ref().is_some_and(|(_, shape)| shape.len() > deepest) || demands.len() > STATES {
            return Err(not_closing("it depends on ever deeper parts of the normal forms of subterms"));
        }
        let (input, holes) = narrowing.input(demand);
        let mut productions = Vec::new();
        narrowing.explore(input, |narrowing, _| {
            productions.push(production(narrowing, input, &holes, &mut demands)?);
            Ok(())
        })?;
        states.push(State { name: spec.sorts[sort].name.clone(), productions });
    }
    tidy::drop_empty_productions(&mut states);
    Ok(Grammar { states, root: 0 })
}

fn production(
    narrowing: &mut Narrowing,
    input: TermId,
    holes: &[(TermId, usize)],
    demands: &mut Numbered<Demand>,
) -> Result<Production> {
    let constructors = &narrowing.kinds.spec.constructors;
    let (mut mark, mut counted) = (0, FxHashMap::default());
    for &(hole, times) in holes.iter().filter(|(_, times)| *times > 0) {
        // Copies share their nodes, so the tree may be far larger than the store.
        for (visited, (term, node)) in narrowing.preorder(hole).enumerate() {
            match node {
                _ if visited > SHAPE * TIMES => return Err(not_closing(COPIED)),
                Node::Apply { constructor, .. } => mark += times * constructors[constructor].size as usize,
                Node::Output { .. } | Node::Input { .. } | Node::Same(_) => *counted.entry(term).or_default() += times,
            }
        }
    }
    let mark = i32::try_from(mark).ok().filter(|_| counted.values().all(|&times: &usize| times <= TIMES));
    let marks = vec![mark.ok_or_else(|| not_closing(COPIED))?];
    let (_, Node::Apply { constructor, first, .. }) = narrowing.store.get(input) else {
        unreachable!("it was expanded")
    };
    let mut children = Vec::new();
    for position in 0..narrowing.arity(constructor) {
        let (_, Node::Input { set, task }) = narrowing.store.get(narrowing.store.argument(first, position)) else {
            unreachable!("the innermost strategy leaves each argument to its task")
        };
        let demand = narrowing.leftover(set, task, |hole| counted.get(&hole).copied().unwrap_or(0)).demand;
        children.push(demands.insert_full(demand).0);
    }
    Ok(Production { constructor: Some(constructor), size: constructors[constructor].size, children, marks })
}

const COPIED: &str = "the rules copy subterms ever more often";

fn not_closing(why: &str) -> Error {
    Error::undecided(format!("the equations of `size after` do not close: {why}"))
}

impl Narrowing<'_> {
    pub fn endless(&self, rule: RuleId) -> Error {
        let name = &self.kinds.spec.rules[rule].name;
        not_closing(&format!("above normal forms, rules such as `{name}` can go on for more than {STEPS} steps"))
    }
}
