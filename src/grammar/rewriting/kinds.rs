//! What the left sides of some rules can tell about a term. Its *kind* is its root constructor, together with the parts
//! of left sides that match it, and follows from the kinds of its arguments.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::MoveBudget;
use crate::error::Result;
use crate::grammar::Numbered;
use crate::spec::{ConstructorId, Pattern, RuleId, SortId, Spec, TermSet};

pub type TestId = usize;
/// A set of kinds, and so of terms.
pub type SetId = usize;
/// A set for each argument of a constructor.
pub type Case = Vec<SetId>;

pub const EMPTY: SetId = 0;

/// A part of a left side.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Test {
    Any,
    Sort(SortId),
    /// With the positions at which it asks something.
    Apply(ConstructorId, Vec<(usize, TestId)>),
}

/// The tests that match are those of the form `Apply`, in increasing order.
type Kind = (ConstructorId, Vec<TestId>);

pub struct Kinds<'a> {
    pub spec: &'a Spec,
    pub tests: Numbered<Test>,
    /// By constructor: the rules that may apply there, in the file's order, each with its left side.
    pub rules: Vec<Vec<(RuleId, TestId)>>,
    /// The kinds that some normal form has.
    pub normal: SetId,
    /// Kinds that only normal forms have.
    pub inert: SetId,
    kinds: Numbered<Kind>,
    sets: Numbered<Vec<usize>>,
    matching: FxHashMap<Test, SetId>,
    parts: FxHashMap<(SetId, SetId), (SetId, SetId)>,
    cases: FxHashMap<(SetId, ConstructorId), Rc<[Case]>>,
}

impl<'a> Kinds<'a> {
    /// The left sides must be linear, and name no class.
    pub fn new(spec: &'a Spec, rules: &[RuleId], effort: &mut MoveBudget) -> Result<Self> {
        let (tests, kinds, matching, parts, cases) = Default::default();
        let (sets, at) = ([Vec::new()].into_iter().collect(), vec![Vec::new(); spec.constructors.len()]);
        let mut this =
            Self { spec, tests, rules: at, normal: EMPTY, inert: EMPTY, kinds, sets, matching, parts, cases };
        for &rule in rules {
            let test = this.test(&spec.rules[rule].left);
            effort.spend(spec.constructors.len())?;
            for constructor in 0..spec.constructors.len() {
                if this.admits(&this.tests[test], constructor) {
                    this.rules[constructor].push((rule, test));
                }
            }
        }
        this.kinds = this.built_from(|_| true, effort)?;
        let is_redex = |kind: &Kind| this.rules[kind.0].iter().any(|(_, test)| this.passes(kind, &this.tests[*test]));
        let normal = this.built_from(|kind| !is_redex(kind), effort)?;
        this.normal = this.set(|_, kind| normal.contains(kind));
        let is_active = this.active_constructors(effort)?;
        this.inert = this.set(|_, kind| !is_active[kind.0]);
        Ok(this)
    }

    fn test(&mut self, pattern: &Pattern) -> TestId {
        let spec = self.spec;
        let test = match pattern {
            Pattern::Any => Test::Any,
            Pattern::Variable(variable) => Test::Sort(spec.variables[*variable].sort),
            Pattern::Member(TermSet::Sort(sort)) => Test::Sort(*sort),
            Pattern::Member(TermSet::Class(_)) => unreachable!("such rules are refused"),
            Pattern::Apply(constructor, arguments) => {
                let mut asked: Vec<_> = arguments.iter().map(|argument| self.test(argument)).enumerate().collect();
                asked.retain(|&(position, test)| match self.tests[test] {
                    Test::Any => false,
                    Test::Sort(sort) => !spec.includes(sort, spec.constructors[*constructor].arguments[position]),
                    Test::Apply(..) => true,
                });
                Test::Apply(*constructor, asked)
            }
        };
        self.tests.insert_full(test).0
    }

    /// Whether a term with this root may pass the test.
    pub fn admits(&self, test: &Test, root: ConstructorId) -> bool {
        match test {
            Test::Any => true,
            Test::Sort(sort) => self.spec.includes(*sort, self.spec.constructors[root].sort),
            Test::Apply(constructor, _) => *constructor == root,
        }
    }

    fn passes(&self, (root, matched): &Kind, test: &Test) -> bool {
        self.admits(test, *root)
            && (!matches!(test, Test::Apply(..)) || matched.iter().any(|&own| self.tests[own] == *test))
    }

    fn tests_at(&self, root: ConstructorId) -> Vec<TestId> {
        (0..self.tests.len()).filter(|&test| matches!(self.tests[test], Test::Apply(own, _) if own == root)).collect()
    }

    /// The tests of a constructor that an argument of this kind does not fail.
    fn surviving(&self, tests: &[TestId], position: usize, argument: &Kind) -> Vec<TestId> {
        let survives = |&test: &TestId| {
            self.asked(test).iter().all(|&(at, part)| at != position || self.passes(argument, &self.tests[part]))
        };
        tests.iter().copied().filter(survives).collect()
    }

    pub fn asked(&self, test: TestId) -> &[(usize, TestId)] {
        if let Test::Apply(_, asked) = &self.tests[test] { asked } else { &[] }
    }

    /// The kinds of the terms whose subterms all have an allowed kind.
    fn built_from(&self, is_allowed: impl Fn(&Kind) -> bool, effort: &mut MoveBudget) -> Result<Numbered<Kind>> {
        let (mut kinds, mut known) = (Numbered::<Kind>::default(), usize::MAX);
        while kinds.len() != std::mem::replace(&mut known, kinds.len()) {
            for (root, constructor) in self.spec.constructors.iter().enumerate() {
                let mut prefixes = BTreeSet::from([self.tests_at(root)]);
                effort.spend(1 + self.tests.len() / 8)?;
                for (position, &sort) in constructor.arguments.iter().enumerate() {
                    effort.spend(prefixes.iter().map(|tests| (1 + tests.len()) * kinds.len()).sum())?;
                    let arguments = kinds.iter().filter(|kind| self.admits(&Test::Sort(sort), kind.0));
                    let extended = |kind| prefixes.iter().map(move |tests| self.surviving(tests, position, kind));
                    prefixes = arguments.flat_map(extended).collect();
                }
                kinds.extend(prefixes.into_iter().map(|matched| (root, matched)).filter(&is_allowed));
            }
        }
        Ok(kinds)
    }

    /// By constructor: whether a redex may be at it or below it.
    fn active_constructors(&self, effort: &mut MoveBudget) -> Result<Vec<bool>> {
        let Spec { sorts, constructors, .. } = self.spec;
        let mut is_active: Vec<_> = self.rules.iter().map(|rules| !rules.is_empty()).collect();
        loop {
            effort.spend(constructors.len() + sorts.len())?;
            let active = constructors.iter().zip(&is_active).filter(|(_, is_active)| **is_active);
            let homes: BTreeSet<_> = active.map(|(constructor, _)| constructor.sort).collect();
            let has_active = |&sort: &SortId| sorts[sort].subsorts.iter().any(|home| homes.contains(home));
            let next = constructors.iter().zip(&is_active).map(|(it, own)| *own || it.arguments.iter().any(has_active));
            let next: Vec<_> = next.collect();
            if std::mem::replace(&mut is_active, next) == is_active {
                return Ok(is_active);
            }
        }
    }

    fn set(&mut self, holds: impl Fn(&Self, &Kind) -> bool) -> SetId {
        let members = (0..self.kinds.len()).filter(|&kind| holds(self, &self.kinds[kind])).collect();
        self.sets.insert_full(members).0
    }

    pub fn matching(&mut self, test: TestId) -> SetId {
        match self.matching.get(&self.tests[test]) {
            Some(&known) => known,
            None => self.passing(self.tests[test].clone()),
        }
    }

    pub fn of_sort(&mut self, sort: SortId) -> SetId {
        self.matching.get(&Test::Sort(sort)).copied().unwrap_or_else(|| self.passing(Test::Sort(sort)))
    }

    fn passing(&mut self, test: Test) -> SetId {
        let set = self.set(|this, kind| this.passes(kind, &test));
        self.matching.insert(test, set);
        set
    }

    /// The parts of a set inside and outside another.
    pub fn split(&mut self, set: SetId, other: SetId) -> (SetId, SetId) {
        let Self { parts, sets, .. } = self;
        *parts.entry((set, other)).or_insert_with(|| {
            let (inside, outside) = sets[set].iter().partition(|kind| sets[other].binary_search(kind).is_ok());
            (sets.insert_full(inside).0, sets.insert_full(outside).0)
        })
    }

    /// The root constructors of a set, in increasing order.
    pub fn roots(&self, set: SetId) -> BTreeSet<ConstructorId> {
        self.sets[set].iter().map(|&kind| self.kinds[kind].0).collect()
    }

    /// The terms of a set that have this root, as disjoint cases.
    pub fn cases(&mut self, set: SetId, root: ConstructorId, effort: &mut MoveBudget) -> Result<Rc<[Case]>> {
        if let Some(known) = self.cases.get(&(set, root)) {
            return Ok(known.clone());
        }
        let cases: Rc<[Case]> = self.cases_from(set, (root, self.tests_at(root)), 0, effort)?.into();
        self.cases.insert((set, root), cases.clone());
        Ok(cases)
    }

    /// Of the arguments from `position` on, when those before have left the tests of `prefix`.
    fn cases_from(&mut self, set: SetId, prefix: Kind, position: usize, effort: &mut MoveBudget) -> Result<Vec<Case>> {
        let Some(&sort) = self.spec.constructors[prefix.0].arguments.get(position) else {
            let is_member =
                self.kinds.get_index_of(&prefix).is_some_and(|kind| self.sets[set].binary_search(&kind).is_ok());
            return Ok(Vec::from_iter(is_member.then(Vec::new)));
        };
        let arguments = self.of_sort(sort);
        effort.spend((1 + prefix.1.len()) * self.sets[arguments].len())?;
        let mut by_tests: BTreeMap<Vec<TestId>, Vec<usize>> = BTreeMap::new();
        for &kind in &self.sets[arguments] {
            by_tests.entry(self.surviving(&prefix.1, position, &self.kinds[kind])).or_default().push(kind);
        }
        let mut by_rest: BTreeMap<Vec<Case>, Vec<usize>> = BTreeMap::new();
        for (tests, kinds) in by_tests {
            by_rest.entry(self.cases_from(set, (prefix.0, tests), position + 1, effort)?).or_default().extend(kinds);
        }
        let mut cases = Vec::new();
        for (rests, mut kinds) in by_rest {
            kinds.sort_unstable();
            let first = self.sets.insert_full(kinds).0;
            effort.spend(rests.iter().map(Vec::len).sum())?;
            cases.extend(rests.into_iter().map(|rest| [vec![first], rest].concat()));
        }
        Ok(cases)
    }
}
