//! Narrowing: reduces all terms of a set at once, as one term with holes, and splits into cases only where the course of
//! the reduction depends on a hole. The cases are disjoint, so each term ends in at most one.
//!
//! This file holds the search through the cases, and `strategy` the reduction itself.

use super::kinds::{EMPTY, Kinds, SetId};
use super::stops::{Debt, StopId, Stops};
use super::store::{Node, Snapshot, Store, Task, TermId};
use super::{MoveBudget, Strategy};
use crate::error::Result;
use crate::spec::{ConstructorId, RuleId, Spec};

/// A reduction under way.
#[derive(Debug, Clone, Copy)]
pub struct Run {
    /// The subterm at which the strategy is.
    pub term: TermId,
    pub place: Place,
    pub copies: usize,
    /// What the normal form must be.
    pub output: TermId,
}

#[derive(Debug, Clone, Copy)]
pub struct Place {
    /// An index into [`Narrowing::frames`].
    pub parent: Option<usize>,
    /// The strategy goes back to the parent when the subterm passes one of its tests. Without a parent, it must not.
    pub stop: StopId,
    /// The normal forms that could stand here and pass none of them.
    pub escaping: SetId,
    /// Whether the case is that of the subterms which do pass one, sooner or later.
    pub must_stop: bool,
    pub debt: Debt,
}

/// An application, into one argument of which the strategy has gone.
#[derive(Debug, Clone, Copy)]
pub struct Frame {
    pub constructor: ConstructorId,
    pub first: usize,
    pub position: usize,
    pub place: Place,
}

#[derive(Debug, Clone, Copy)]
pub enum Goal {
    Run(Run),
    /// An output, as far as it has been looked into, is this normal form.
    Equal(TermId, TermId),
    /// A normal form is in this set.
    Within(TermId, SetId),
}

/// One case. The last goal is worked on first.
#[derive(Debug, Clone, Default)]
pub struct Branch {
    pub goals: Vec<Goal>,
    pub steps: usize,
}

/// What sets a case apart from its siblings.
#[derive(Debug, Clone)]
pub enum Assumption {
    /// A hole is in this part of its set.
    Narrow(TermId, SetId),
    /// A hole is this constructor on arguments of these sets.
    Expand(TermId, ConstructorId, Vec<SetId>),
    /// The same for the hole at which the strategy is, which comes to pass a test of its stop.
    Stopping(TermId, ConstructorId, Vec<SetId>),
    /// The hole at which the strategy is comes to its normal form without passing one.
    Undisturbed(TermId),
    /// These replace the last goal.
    Instead(Vec<Goal>),
}

/// How the work on a goal ends.
pub enum Progress {
    Continue,
    /// With none, the branch has no term.
    Split(Vec<Assumption>),
}

pub const DEAD_END: Progress = Progress::Split(Vec::new());

pub struct Narrowing<'a> {
    pub kinds: Kinds<'a>,
    pub stops: Stops,
    pub store: Store,
    pub frames: Vec<Frame>,
    pub strategy: Strategy,
    pub effort: MoveBudget,
    /// The most steps of a case.
    pub budget: usize,
}

impl<'a> Narrowing<'a> {
    pub fn new(spec: &'a Spec, rules: &[RuleId], strategy: Strategy, mut effort: MoveBudget) -> Result<Self> {
        let kinds = Kinds::new(spec, rules, &mut effort)?;
        let (stops, store) = (Stops::new(&kinds), Store::default());
        Ok(Self { kinds, stops, store, frames: Vec::new(), strategy, effort, budget: 0 })
    }

    /// Splits an input by its root, works off its task, and hands over each case with its steps. Clears the store.
    pub fn explore(&mut self, input: TermId, mut visit: impl FnMut(&mut Self, usize) -> Result<()>) -> Result<()> {
        let mut pending: Vec<(Snapshot, usize, Branch, Assumption)> = Vec::new();
        let (mut branch, mut cases) = (Branch::default(), self.expansions(input, None, Assumption::Expand)?);
        loop {
            let (snapshot, frames) = (self.store.snapshot(), self.frames.len());
            pending.extend(cases.into_iter().rev().map(|case| (snapshot, frames, branch.clone(), case)));
            let Some((snapshot, frames, next, case)) = pending.pop() else { break };
            self.store.restore(snapshot);
            self.frames.truncate(frames);
            branch = next;
            self.assume(&mut branch, case);
            cases = match self.advance(&mut branch)? {
                Some(cases) => cases,
                None => visit(self, branch.steps).map(|()| Vec::new())?,
            };
        }
        self.store.restore(Snapshot::default());
        self.frames.clear();
        Ok(())
    }

    /// Works until the branch splits, or with `None` until all its goals are met.
    fn advance(&mut self, branch: &mut Branch) -> Result<Option<Vec<Assumption>>> {
        while let Some(&goal) = branch.goals.last() {
            self.effort.spend(1)?;
            let progress = match goal {
                Goal::Run(run) => self.reduce(branch, run)?,
                Goal::Equal(output, term) => self.equate(branch, output, term)?,
                Goal::Within(term, set) => self.confine(branch, term, set)?,
            };
            if let Progress::Split(cases) = progress {
                return Ok(Some(cases));
            }
        }
        Ok(None)
    }

    /// The cases of a hole with this root, or with any.
    pub fn expansions(
        &mut self,
        hole: TermId,
        root: Option<ConstructorId>,
        case: fn(TermId, ConstructorId, Vec<SetId>) -> Assumption,
    ) -> Result<Vec<Assumption>> {
        let (set, is_output) = match self.store.get(hole).1 {
            Node::Input { set, .. } => (set, false),
            Node::Output { set, .. } => (set, true),
            Node::Apply { .. } | Node::Same(_) => unreachable!("only a hole is expanded"),
        };
        let mut cases = Vec::new();
        for root in root.map_or_else(|| self.kinds.roots(set), |root| [root].into()) {
            for mut sets in self.kinds.cases(set, root, &mut self.effort)?.iter().cloned() {
                if is_output {
                    sets.iter_mut().for_each(|set| *set = self.kinds.split(*set, self.kinds.normal).0);
                }
                cases.extend((!sets.contains(&EMPTY)).then(|| case(hole, root, sets)));
            }
        }
        self.effort.spend(cases.len())?;
        Ok(cases)
    }

    fn assume(&mut self, branch: &mut Branch, case: Assumption) {
        match case {
            Assumption::Narrow(hole, set) => self.store.narrow(hole, set),
            Assumption::Expand(hole, root, sets) => self.expand(branch, hole, root, &sets),
            Assumption::Stopping(hole, root, sets) => {
                let run = running(branch);
                run.place = self.stopping(run.place);
                self.expand(branch, hole, root, &sets);
            }
            Assumption::Undisturbed(hole) => self.hand_over(running(branch), hole),
            Assumption::Instead(goals) => drop(branch.goals.splice(branch.goals.len() - 1.., goals)),
        }
    }

    /// A task that was left to the hole is taken up on what it now is.
    fn expand(&mut self, branch: &mut Branch, hole: TermId, root: ConstructorId, sets: &[SetId]) {
        let (_, node) = self.store.get(hole);
        let is_output = matches!(node, Node::Output { .. });
        let part = |&set: &SetId| match is_output {
            true => Node::Output { set, given: self.kinds.normal },
            false => Node::Input { set, task: None },
        };
        let arguments: Vec<_> = sets.iter().map(part).map(|node| self.store.add(node)).collect();
        let application = self.store.application(root, &arguments, is_output);
        self.store.overwrite(hole, application);
        if let Node::Input { task: Some(Task { stop, copies, output }), .. } = node {
            let escaping = self.stops.escaping(stop);
            let place = Place { parent: None, stop, escaping, must_stop: false, debt: Debt::default() };
            branch.goals.push(Goal::Run(Run { term: hole, place, copies, output }));
        }
    }

    fn equate(&mut self, branch: &mut Branch, output: TermId, term: TermId) -> Result<Progress> {
        match (self.store.get(output), self.store.get(term)) {
            ((output, Node::Output { set, given }), _) => {
                self.store.overwrite(output, Node::Same(term));
                branch.goals.pop();
                branch.goals.extend((set != given).then_some(Goal::Within(term, set)));
            }
            (
                (_, Node::Apply { constructor, first, .. }),
                (_, Node::Apply { constructor: other, first: second, .. }),
            ) => {
                if constructor != other {
                    return Ok(DEAD_END);
                }
                branch.goals.pop();
                let pair = |at| Goal::Equal(self.store.argument(first, at), self.store.argument(second, at));
                branch.goals.extend((0..self.arity(constructor)).map(pair));
            }
            ((_, Node::Apply { constructor, .. }), (hole, _)) => {
                return Ok(Progress::Split(self.expansions(hole, Some(constructor), Assumption::Expand)?));
            }
            ((_, Node::Input { .. } | Node::Same(_)), _) => {
                unreachable!("an output is equated once, and holds no input")
            }
        }
        Ok(Progress::Continue)
    }

    fn confine(&mut self, branch: &mut Branch, term: TermId, set: SetId) -> Result<Progress> {
        match self.store.get(term) {
            (_, Node::Apply { constructor, first, .. }) => {
                let goals = |sets: &Vec<SetId>| {
                    let within = |(at, &set): (usize, &SetId)| Goal::Within(self.store.argument(first, at), set);
                    Assumption::Instead(sets.iter().enumerate().map(within).collect())
                };
                let cases = self.kinds.cases(set, constructor, &mut self.effort)?;
                Ok(Progress::Split(cases.iter().map(goals).collect()))
            }
            (hole, Node::Input { set: own, .. } | Node::Output { set: own, .. }) => {
                let (inside, _) = self.kinds.split(own, set);
                self.store.narrow(hole, inside);
                branch.goals.pop();
                Ok(if inside == EMPTY { DEAD_END } else { Progress::Continue })
            }
            (_, Node::Same(_)) => unreachable!("`get` follows it"),
        }
    }

    pub fn arity(&self, constructor: ConstructorId) -> usize {
        self.kinds.spec.constructors[constructor].arguments.len()
    }
}

pub fn running(branch: &mut Branch) -> &mut Run {
    let Some(Goal::Run(run)) = branch.goals.last_mut() else { unreachable!("the last goal is a reduction") };
    run
}
