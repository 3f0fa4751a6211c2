//! At one point, rules with collections are a branching process with finitely many states, like any grammar.
//!
//! A rule becomes a state at each level, and a set becomes a choice among the numbers of components that matter.

use super::functions::{ClosedForm, NEGLIGIBLE, exp_terms, log_terms};
use super::oracle::Point;
use super::process::Process;
use crate::grammar::{Numbered, Production, StateId};
use crate::term::pairs::transparent;
use crate::term::rules::{PartId, Rule, Rules, Weights};
use crate::term::structure::CLOSE;
use crate::term::wide::Wide;

/// The most numbers of components of a cycle that are listed one by one.
const LONGEST_TABLE: usize = 2_000;
/// `1/k` is the integral of `exp(s - k e^s)`. By Poisson's summation formula, the trapezoid rule with this step is off
/// by a share of about `2 |Gamma(1 + 2 pi i/step)|`, which is 2e-16.
const QUADRATURE_STEP: f64 = 0.25;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    /// A rule at a level.
    Rule(usize, PartId),
    /// Two terms of a state.
    Square(StateId),
    /// Terms of a state, for as long as a coin says so. The bits are those of the logarithm of its probability.
    Run(StateId, u64),
    Close,
}

struct Expander<'a> {
    rules: &'a Rules<ClosedForm>,
    point: &'a Point,
    keys: Numbered<Key>,
}

/// The root is state 0. `None` if a powerset has bounds.
pub fn expand(rules: &Rules<ClosedForm>, point: &Point) -> Option<Process> {
    let mut expander = Expander { rules, point, keys: Numbered::from_iter([Key::Rule(1, rules.root)]) };
    let mut process = Process::default();
    let mut next = 0;
    while let Some(&key) = expander.keys.get_index(next) {
        crate::threads::checkpoint();
        let choices = match key {
            Key::Rule(level, rule) => expander.choices(level, rule)?,
            Key::Square(state) => vec![(1.0, transparent(vec![state, state]))],
            Key::Run(state, bits) => {
                let log_more = f64::from_bits(bits);
                vec![(-log_more.exp_m1(), transparent(Vec::new())), (log_more.exp(), transparent(vec![state, next]))]
            }
            Key::Close => vec![(1.0, Production { constructor: Some(CLOSE as usize), ..transparent(Vec::new()) })],
        };
        process.add_state(choices.iter().map(|(share, production)| (*share, production)));
        next += 1;
    }
    Some(process)
}

impl Expander<'_> {
    fn state(&mut self, key: Key) -> StateId {
        self.keys.insert_full(key).0
    }

    /// So many terms of a state, by the binary digits of their number.
    fn times(&mut self, mut state: StateId, mut count: usize) -> Vec<StateId> {
        let mut children = Vec::new();
        while count > 4 {
            children.extend((count % 2 == 1).then_some(state));
            (state, count) = (self.state(Key::Square(state)), count / 2);
        }
        children.extend(std::iter::repeat_n(state, count));
        children
    }

    fn choices(&mut self, level: usize, rule: PartId) -> Option<Vec<(f64, Production)>> {
        let (point, total) = (self.point, self.point.value(level, rule));
        let share =
            |weight: Wide| Some((weight / total).to_f64()).filter(|&share| total.mantissa > 0.0 && share > NEGLIGIBLE);
        let mut choices = Vec::new();
        match &self.rules.rules[rule] {
            Rule::Choice(branches, divisor) => {
                for branch in branches {
                    let below = branch.child.map_or(Wide::ONE, |child| point.value(level, child));
                    let Some(share) = share(point.weight(level, branch) * below / divisor.into()) else { continue };
                    let children = Vec::from_iter(branch.child.map(|child| self.state(Key::Rule(level, child))));
                    let size = (branch.size * level).try_into().unwrap_or(u32::MAX);
                    let constructor = branch.symbol.map(|symbol| symbol as usize);
                    choices.push((share, Production { constructor, size, ..transparent(children) }));
                }
            }
            &Rule::Pair(left, right) => {
                choices.push((1.0, transparent([left, right].map(|half| self.state(Key::Rule(level, half))).into())));
            }
            copies @ &Rule::Copies(child, _, weights) => {
                for (copies, share) in point.copies(level, copies).filter_map(|(k, weight)| Some((k, share(weight)?))) {
                    let mut run = transparent(vec![self.state(Key::Rule(level * copies, child))]);
                    if copies > 1 && weights != Weights::Odd {
                        run.constructor = Some(CLOSE as usize + copies);
                        run.children.push(self.state(Key::Close));
                    }
                    choices.push((share, run));
                }
            }
            &Rule::Apply(ClosedForm::Exp(least), child) => {
                let (state, y) = (self.state(Key::Rule(level, child)), point.value(level, child).to_f64());
                choices.extend(exp_terms(y, least).map(|(count, term)| (term, transparent(self.times(state, count)))));
            }
            &Rule::Apply(ClosedForm::Log(least), child) => {
                let state = self.state(Key::Rule(level, child));
                choices = self.cycle(state, point.value(level, child).to_f64(), least);
            }
            &Rule::Apply(ClosedForm::Powersets(drawn), _) => {
                choices.push((1.0, transparent(vec![self.state(Key::Rule(level, drawn?))])));
            }
        }
        Some(choices)
    }

    /// A long logarithmic law is drawn as a mixture of geometric ones.
    fn cycle(&mut self, state: StateId, y: f64, least: usize) -> Vec<(f64, Production)> {
        if log_terms(y, least).nth(LONGEST_TABLE).is_none() {
            return log_terms(y, least).map(|(count, term)| (term, transparent(self.times(state, count)))).collect();
        }
        let first = self.times(state, least);
        let rates = std::iter::successors(Some(64.0), |rate| Some(rate * (-QUADRATURE_STEP).exp()));
        let geometric = |rate: f64| {
            let log_more = y.ln() - rate;
            let children = first.iter().copied().chain([self.state(Key::Run(state, log_more.to_bits()))]);
            (rate * (-rate * least as f64).exp() / -log_more.exp_m1(), transparent(children.collect()))
        };
        rates.take_while(|&rate| rate > 1e-18 * (1.0 - y).min(1.0 / least as f64)).map(geometric).collect()
    }
}
