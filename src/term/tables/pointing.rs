//! Collections of any number of components, by pointing at an atom (Nijenhuis and Wilf; Flajolet, Zimmermann and Van
//! Cutsem).
//!
//! With `P = z A'` for the pointed elements, a pointed set is `P` and a set, and a pointed cycle is `P` and a sequence.
//! Without labels, a pointed multiset is some copies of `P` and a multiset, and a pointed cycle is `j` copies of a
//! pointed labelled one, in `phi(j)` ways.

use crate::term::rules::{Branch, Operator, PartId, Rule, Rules, Weights};
use crate::term::structure::Kind;

pub enum Pointing {
    /// Multiplies each count by its size.
    Point,
    /// Divides by it, and has nothing of size 0.
    Unpoint,
    Powersets(Powersets),
}

pub struct Powersets {
    pub element: PartId,
    /// Those with the bounds lowered by 0, 1, ... If there is an upper bound, that is all; else the last repeats.
    pub lowered: Vec<PartId>,
    pub least: usize,
    pub most: Option<usize>,
}

impl Operator for Pointing {
    fn unbounded(rules: &mut Rules<Self>, kind: Kind, element: PartId, least: usize) -> PartId {
        match kind {
            Kind::LabelledSet | Kind::Multiset | Kind::Powerset => sets(rules, kind, element, least)[least],
            Kind::LabelledCycle | Kind::UnlabelledCycle => cycles(rules, kind, element, least),
        }
    }

    fn powersets(rules: &mut Rules<Self>, element: PartId, least: usize, most: Option<usize>) -> PartId {
        let lowered: Vec<_> = match most {
            None => sets(rules, Kind::Powerset, element, least).into_iter().rev().collect(),
            Some(most) => {
                let by_count = rules.by_count(Kind::Powerset, element, 0..=most);
                let within = |by| by_count[least.saturating_sub(by)..=most - by].iter().map(|&rule| (rule, 1));
                (0..=most).map(|by| rules.sum(within(by), 1)).collect()
            }
        };
        let all = lowered[0];
        rules.add(Rule::Apply(Self::Powersets(Powersets { element, lowered, least, most }), all))
    }

    fn others(&self) -> Vec<PartId> {
        match self {
            Self::Point | Self::Unpoint => Vec::new(),
            Self::Powersets(powersets) => powersets.lowered.iter().copied().chain([powersets.element]).collect(),
        }
    }
}

/// The sets with at least 0, 1, ..., `least` components.
fn sets(rules: &mut Rules<Pointing>, kind: Kind, element: PartId, least: usize) -> Vec<PartId> {
    let (pointed, weights) = (rules.add(Rule::Apply(Pointing::Point, element)), Weights::of(kind));
    let mut sets = vec![rules.sum([], 1)];
    for count in 1..=least.max(1) {
        let mut terms = Vec::new();
        if kind.is_labelled() {
            terms.push((rules.pair(pointed, sets[count - 1]), 1));
        } else {
            for j in 1..count {
                let copies = rules.copies(pointed, j);
                terms.push((rules.pair(copies, sets[count - j]), weights.at(j)));
            }
            let enough = rules.add(Rule::Copies(pointed, count..=usize::MAX, weights));
            terms.push((rules.pair(enough, sets[0]), 1));
        }
        let sum = rules.sum(terms, 1);
        sets.push(rules.add(Rule::Apply(Pointing::Unpoint, sum)));
    }
    rules.rules[sets[0]] = Rule::Choice(vec![Branch::of(None, 1), Branch::of(Some(sets[1]), 1)], 1.into());
    sets.truncate(least + 1);
    sets
}

fn cycles(rules: &mut Rules<Pointing>, kind: Kind, element: PartId, least: usize) -> PartId {
    let (pointed, sequences) = (rules.add(Rule::Apply(Pointing::Point, element)), rules.sum([], 1));
    let longer = rules.pair(element, sequences);
    rules.rules[sequences] = Rule::Choice(vec![Branch::of(None, 1), Branch::of(Some(longer), 1)], 1.into());
    let any = rules.pair(pointed, sequences);
    let at_least = |rules: &mut Rules<Pointing>, count: usize| {
        let more = rules.power(element, count - 1);
        rules.pair(any, more)
    };
    let mut terms = Vec::new();
    if kind.is_labelled() {
        terms.push((at_least(rules, least), 1));
    } else {
        for j in 1..least {
            let run = at_least(rules, least.div_ceil(j));
            terms.push((rules.copies(run, j), Weights::Totient.at(j)));
        }
        terms.push((rules.add(Rule::Copies(any, least..=usize::MAX, Weights::Totient)), 1));
    }
    let sum = rules.sum(terms, 1);
    rules.add(Rule::Apply(Pointing::Unpoint, sum))
}
