//! Grammars for what rules do to terms: the classes of those that normalise in so many steps, and the size after rules.
//!
//! Both come from `narrowing`, which runs a `strategy` on the terms with holes of a `store`. A hole ranges over a set
//! of `kinds`. What a finished case asks of a hole is one of the `demands`, which are the nonterminals.

mod demands;
mod grading;
mod kinds;
mod narrowing;
mod sizes;
mod steps;
mod stops;
mod store;
mod strategy;

use std::collections::BTreeSet;

use self::steps::Detail;
use super::product::intersection;
use super::{Grammar, constructors_of, meet, reached_sorts};
use crate::error::{Error, Result};
use crate::spec::{
    Class, Condition, ParameterId, Pattern, Quantity, Rule, RuleId, SortId, Spec, Subject, TermSet, classes_in,
    repeated_variable, variables_in,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Strategy {
    Outermost,
    Innermost,
}

/// What the rules have to say of some terms and their marks. The other builders take each `normalising` to hold of all
/// terms, and each `size after` to be 0.
#[derive(Clone)]
pub struct Cuts<'a> {
    spec: &'a Spec,
    terms: TermSet,
    /// Each `size after`, as its rules, its mark and its weight.
    sizes: Vec<(&'a [RuleId], usize, i32)>,
}

impl<'a> Cuts<'a> {
    pub fn new(spec: &'a Spec, terms: TermSet, marked: &[ParameterId]) -> Self {
        let mut sizes = Vec::new();
        for (mark, &parameter) in marked.iter().enumerate() {
            for measure in spec.parameters[parameter].measures() {
                if let Quantity::SizeAfter(rules) = &measure.quantity {
                    sizes.push((&rules[..], mark, measure.weight));
                }
            }
        }
        Self { spec, terms, sizes }
    }

    pub fn is_empty(&self) -> bool {
        self.sizes.is_empty() && self.spec.reductions(self.terms).next().is_none()
    }

    /// Cuts the grammar of all the other conditions and measures with one for each use of the rules.
    pub fn apply(&self, mut grammar: Grammar) -> Result<Grammar> {
        let (spec, sort) = (self.spec, self.spec.sort_of(self.terms));
        let name = spec.name_of(Subject::Terms(self.terms));
        for (class, reduction) in spec.reductions(self.terms) {
            let own = steps::grammar(spec, sort, reduction, &class.name, Detail::Terms)?;
            grammar = intersection(&grammar, &own, &[], name)?;
        }
        for &(rules, mark, weight) in &self.sizes {
            grammar = intersection(&grammar, &sizes::grammar(spec, sort, rules)?, &[(mark, weight)], name)?;
        }
        Ok(grammar)
    }
}

/// For the terms of a sort that normalise in so many steps, far fewer equations with the same series.
pub fn series(spec: &Spec, terms: TermSet) -> Option<Result<Grammar>> {
    let TermSet::Class(class) = terms else { return None };
    let Class { name, within: TermSet::Sort(sort), condition: Condition::Normalising(reduction), .. } =
        &spec.classes[class]
    else {
        return None;
    };
    Some(steps::grammar(spec, *sort, reduction, name, Detail::Series))
}

/// Narrowing needs rules that look only a bounded way down, and that keep terms well sorted.
fn admit_rules(spec: &Spec, sort: SortId, rules: &[RuleId]) -> Result<()> {
    let sort_of = |pattern: &Pattern| match *pattern {
        Pattern::Any => None,
        Pattern::Variable(variable) => Some(spec.variables[variable].sort),
        Pattern::Member(terms) => Some(spec.sort_of(terms)),
        Pattern::Apply(root, _) => Some(spec.constructors[root].sort),
    };
    let roots: Vec<_> = rules.iter().filter_map(|&rule| sort_of(&spec.rules[rule].right)).chain([sort]).collect();
    let reached = reached_sorts(spec, &roots);
    let places =
        reached.iter().flat_map(|&sort| constructors_of(spec, sort)).flat_map(|it| &spec.constructors[it].arguments);
    let places: BTreeSet<SortId> = places.copied().collect();
    for Rule { name, left, right, .. } in rules.iter().map(|&rule| &spec.rules[rule]) {
        let is_left_behind = |&&place: &&SortId| {
            let may_apply = match left {
                Pattern::Apply(root, _) => spec.includes(place, spec.constructors[*root].sort),
                other => sort_of(other).is_none_or(|sort| !meet(spec, &[sort], &[place]).is_empty()),
            };
            may_apply && sort_of(right).is_some_and(|sort| !spec.includes(place, sort))
        };
        let why = if let Some(variable) = repeated_variable(left) {
            format!(
                "is not left-linear: it repeats `{}`, and no grammar can compare subterms",
                spec.variables[variable].name
            )
        } else if classes_in(left).next().is_some() {
            "names a class in its left side, so a step at any depth below may make it apply".to_owned()
        } else if let Some(free) = variables_in(right).find(|free| variables_in(left).all(|bound| bound != *free)) {
            format!("cannot be applied: its left side lacks the variable `{}`", spec.variables[free].name)
        } else if let Some(&place) = places.iter().find(is_left_behind) {
            format!("may give a term of another sort where `{}` is needed", spec.sorts[place].name)
        } else {
            continue;
        };
        return Err(Error::undecided(format!("the rule `{name}` {why}")));
    }
    Ok(())
}

/// Gives up on narrowing once it has made so many moves.
struct MoveBudget {
    spent: usize,
    limit: usize,
    why: String,
}

impl MoveBudget {
    fn new(limit: usize, why: &str) -> Self {
        Self { spent: 0, limit, why: why.to_owned() }
    }

    fn spend(&mut self, moves: usize) -> Result<()> {
        crate::threads::checkpoint();
        self.spent += moves;
        if self.spent > self.limit { Err(self.refusal()) } else { Ok(()) }
    }

    fn refusal(&self) -> Error {
        Error::undecided(&self.why)
    }
}
