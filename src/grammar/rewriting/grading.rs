//! From nonterminals whose terms take any number of steps to states that each have one number.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::MoveBudget;
use crate::error::Result;
use crate::grammar::{Grammar, Numbered, Production, State};
use crate::spec::ConstructorId;

/// The moves that a production is charged, so that the limit on them bounds the memory too.
const PRODUCTION: usize = 16;

/// Bit `j` says that some term takes `j` steps.
type Steps = u128;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Alternative {
    pub constructor: Option<ConstructorId>,
    pub size: u32,
    /// Its own.
    pub steps: usize,
    /// Nonterminals, each with how often its steps count.
    pub children: Vec<(usize, usize)>,
}

/// The terms of nonterminal 0 that take so many steps, or with `at_most` also fewer. Its states have no names.
pub fn graded(
    all: &[Vec<(Alternative, usize)>],
    steps: usize,
    at_most: bool,
    effort: &mut MoveBudget,
) -> Result<Grammar> {
    let possible = possible_steps(all, steps, effort)?;
    let wanted = (if at_most { 0 } else { steps }..=steps).filter(|&steps| has(possible[0], steps));
    let mut grader = Grader { possible: &possible, states: Numbered::default() };
    let mut states = Vec::new();
    // The root is a state of its own, unless it has one number of steps.
    let own = usize::from(at_most || !has(possible[0], steps));
    let roots: Vec<_> = wanted.map(|steps| own + grader.states.insert_full((0, steps)).0).collect();
    if own == 1 {
        let inclusion = |root| Production { constructor: None, size: 0, children: vec![root], marks: Vec::new() };
        states.push(State { name: String::new(), productions: roots.into_iter().map(inclusion).collect() });
    }
    while let Some(&(nonterminal, steps)) = grader.states.get_index(states.len() - own) {
        let mut found: IndexMap<_, usize, FxBuildHasher> = IndexMap::default();
        for (alternative, times) in all[nonterminal].iter().filter(|(it, _)| it.steps <= steps) {
            for mut children in grader.shares(&alternative.children, steps - alternative.steps, effort)? {
                children.iter_mut().for_each(|child| *child += own);
                if alternative.constructor.is_none() {
                    children.sort_unstable();
                }
                *found.entry((alternative.constructor, alternative.size, children)).or_default() += times;
            }
        }
        let mut productions = Vec::new();
        for ((constructor, size, children), times) in found {
            effort.spend(times * (PRODUCTION + children.len()))?;
            productions
                .extend(std::iter::repeat_n(Production { constructor, size, children, marks: Vec::new() }, times));
        }
        states.push(State { name: String::new(), productions });
    }
    Ok(Grammar { states, root: 0 })
}

fn has(steps: Steps, number: usize) -> bool {
    steps >> number & 1 == 1
}

/// The sums of a number in `steps` and `times` one in `more`, up to `most`.
fn sums(steps: Steps, more: Steps, times: usize, most: usize) -> Steps {
    let shifted = (0..=most / times).filter(|&number| has(more, number)).map(|number| steps << (number * times));
    shifted.fold(0, |all, next| all | next) & ((2 << most) - 1)
}

fn possible_steps(all: &[Vec<(Alternative, usize)>], most: usize, effort: &mut MoveBudget) -> Result<Vec<Steps>> {
    let (mut possible, mut is_growing) = (vec![0; all.len()], true);
    while std::mem::take(&mut is_growing) {
        for (nonterminal, alternatives) in all.iter().enumerate().rev() {
            effort.spend(1 + alternatives.len() / 4)?;
            for (Alternative { steps, children, .. }, _) in alternatives {
                let add = |sum, &(child, times): &(usize, usize)| sums(sum, possible[child], times, most);
                let found = children.iter().fold(1 << steps, add);
                is_growing |= found & !possible[nonterminal] != 0;
                possible[nonterminal] |= found;
            }
        }
    }
    Ok(possible)
}

struct Grader<'a> {
    possible: &'a [Steps],
    /// Each is a nonterminal and a number of steps.
    states: Numbered<(usize, usize)>,
}

impl Grader<'_> {
    /// The states of the children, for each way to share so many steps among them.
    fn shares(
        &mut self,
        children: &[(usize, usize)],
        steps: usize,
        effort: &mut MoveBudget,
    ) -> Result<Vec<Vec<usize>>> {
        // By child: the steps that the later ones can take together.
        let mut later = vec![1; children.len() + 1];
        for (place, &(child, times)) in children.iter().enumerate().rev() {
            later[place] = sums(later[place + 1], self.possible[child], times, steps);
        }
        let mut shares = Vec::from_iter(has(later[0], steps).then(|| (Vec::new(), steps)));
        for (&(child, times), &later) in children.iter().zip(&later[1..]) {
            effort.spend(shares.len())?;
            for (states, left) in std::mem::take(&mut shares) {
                for own in
                    (0..=left / times).filter(|&own| has(self.possible[child], own) && has(later, left - own * times))
                {
                    let state = self.states.insert_full((child, own)).0;
                    shares.push(([&states[..], &[state]].concat(), left - own * times));
                }
            }
        }
        Ok(shares.into_iter().map(|(states, _)| states).collect())
    }
}
