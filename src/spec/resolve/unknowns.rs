//! Gathers the lines that define each series, and finds the unknowns of implicit equations.
//!
//! Those are the names without a meaning, in the order in which they first occur. `y'` is the derivative of `y`, unless
//! it has an equation of its own and `y` either has one too or does not occur.

use indexmap::IndexMap;
use itertools::Itertools;

use super::scope::{Entity, Namespace};
use super::{Resolver, push};
use crate::error::Diagnostic;
use crate::spec::definitions::{EquationId, Subject};
use crate::spec::syntax::{Arithmetic, Equation, File, Form, Name, Shape, Statement};
use crate::spec::vocabulary::{DIVISORS, OPERATOR_WORDS, OperatorWord, is_built_in, is_infinity};

pub struct Definition<'a> {
    file: &'a File,
    pub name: &'a Name,
    /// The marks that follow the variable.
    pub marks: Vec<&'a Name>,
    /// Several only for a family.
    pub lines: Vec<(&'a Equation, &'a Shape)>,
    pub is_implicit: bool,
    /// Each with its order.
    pub first_terms: Vec<(usize, &'a Equation)>,
}

#[derive(Default)]
pub struct Definitions<'a> {
    pub series: Vec<Definition<'a>>,
    first_terms: Vec<&'a Equation>,
    /// Those whose name is not known until all statements have been seen.
    deferred: Vec<EquationId>,
}

/// The name without its last primes, by their number from 0 up.
pub fn unprimed(name: &Name) -> impl Iterator<Item = (usize, &str)> {
    std::iter::successors(Some(name.text.as_str()), |text| text.strip_suffix(['\'', '′']).filter(|_| !name.is_quoted))
        .enumerate()
}

impl<'a> Resolver<'a> {
    pub(super) fn declare_equation(
        &mut self,
        (equation, shape): (&'a Equation, &'a Shape),
        file: &'a File,
        all: &mut Definitions<'a>,
    ) -> Option<Subject> {
        let name = &equation.name;
        match (shape, self.scope.get(Namespace::Series, &name.text)) {
            (Shape::FirstTerm, _) => {
                all.first_terms.push(equation);
                return None;
            }
            (Shape::Members(_), Some(Entity::Equation(id)))
                if matches!(all.series[id].lines[0].1, Shape::Members(_)) =>
            {
                let family = &mut all.series[id];
                family.lines.push((equation, shape));
                family.marks.extend(equation.marks.iter().flatten().skip(family.marks.len()));
                return Some(Subject::Equation(id));
            }
            // A later one is more likely the rest of a line that was broken in two.
            (Shape::Lone, _) if all.series.last().is_some_and(|last| std::ptr::eq(last.file, file)) => {
                let mistake = Diagnostic::at(&equation.right.span, "an expression alone must be the first equation");
                return self
                    .mistakes
                    .fail(mistake.with_help("give its series a name, or end the line before with an operator"));
            }
            _ => {}
        }
        let (marks, is_implicit) = (equation.marks.iter().flatten().collect(), matches!(shape, Shape::Implicit(_)));
        let lines = vec![(equation, shape)];
        let id = push(&mut all.series, Definition { file, name, marks, lines, is_implicit, first_terms: Vec::new() });
        if is_implicit || matches!(shape, Shape::Explicit) && unprimed(name).count() > 1 {
            all.deferred.push(id);
        } else {
            self.scope.declare(name, Entity::Equation(id), file, self.mistakes);
        }
        Some(Subject::Equation(id))
    }

    /// The series that a name with primes is a derivative of, with the order.
    pub(super) fn derived(&self, name: &Name) -> Option<(usize, Entity)> {
        unprimed(name).find_map(|(order, text)| Some((order, self.scope.get(Namespace::Series, text)?)))
    }

    pub(super) fn find_unknowns(&mut self, all: &mut Definitions<'a>) {
        let unknowns = if all.deferred.is_empty() { IndexMap::new() } else { self.undefined(all) };
        for &id in &all.deferred {
            let series = &mut all.series[id];
            let is_lower = |(lowest, _): &(&Name, _)| unprimed(lowest).count() < unprimed(series.name).count();
            let has_equation = |(lowest, _): &(&Name, _)| {
                all.first_terms.iter().all(|it| it.name.text != lowest.text) && is_left_side(series.file, lowest)
            };
            series.is_implicit |= unknowns.get(stem(series.name)).is_some_and(|it| is_lower(it) && !has_equation(it));
            if !series.is_implicit {
                self.scope.declare(series.name, Entity::Equation(id), series.file, self.mistakes);
            }
        }
        all.deferred.retain(|&id| all.series[id].is_implicit);
        let unknowns = Vec::from_iter(
            if all.deferred.is_empty() { None } else { Some(self.undefined(all).into_values()) }.into_iter().flatten(),
        );
        if unknowns.len() != all.deferred.len() {
            self.report_surplus(&unknowns.iter().map(|it| it.0).collect_vec(), all);
        }
        for (&id, (name, marks)) in all.deferred.iter().zip(unknowns) {
            (all.series[id].name, all.series[id].marks) = (name, marks);
            self.scope.declare(name, Entity::Equation(id), all.series[id].file, self.mistakes);
        }
        for &term in &all.first_terms {
            match self.derived(&term.name) {
                Some((order, Entity::Equation(id))) if !matches!(all.series[id].lines[0].1, Shape::Members(_)) => {
                    all.series[id].first_terms.push((order, term));
                }
                _ => self.report_unknown(&term.name, |scope| {
                    let is_equation = |entity| matches!(entity, Entity::Equation(_));
                    scope.unknown(&term.name, Namespace::Series, "series with one equation", is_equation)
                }),
            }
        }
    }

    /// By stem, the spelling with the fewest primes of each name without a meaning, and the marks that it is given.
    fn undefined(&self, all: &Definitions<'a>) -> IndexMap<&'a str, (&'a Name, Vec<&'a Name>)> {
        let mut uses = Vec::new();
        for &(equation, shape) in all.series.iter().flat_map(|series| &series.lines) {
            let mut indices = Vec::new();
            match shape {
                Shape::Implicit(left) => names(left, &mut indices, &mut uses),
                Shape::Members(members) => indices.extend(members.index.iter().map(|(name, _)| name.as_str())),
                _ => uses.push((&equation.name, equation.marks.iter().flatten().collect())),
            }
            names(&equation.right, &mut indices, &mut uses);
        }
        let started = all.first_terms.iter().map(|term| (&term.name, Vec::new()));
        let started = started.filter(|(name, _)| uses.iter().any(|(other, _)| stem(other) == stem(name))).collect_vec();
        let mut found = IndexMap::<_, (&Name, Vec<&Name>)>::new();
        for (name, marks) in uses.into_iter().chain(started) {
            if self.derived(name).is_none() && !self.scope.is_excused(&name.text) {
                let (lowest, known) = found.entry(stem(name)).or_insert((name, Vec::new()));
                *lowest = std::cmp::min_by_key(*lowest, name, |name| unprimed(name).count());
                let is_mark =
                    |mark: &&Name| matches!(self.scope.get(Namespace::Series, &mark.text), Some(Entity::Mark(_)));
                if marks.len() > known.len() && marks.iter().all(is_mark) {
                    *known = marks;
                }
            }
        }
        found
    }

    fn report_surplus(&mut self, unknowns: &[&'a Name], all: &Definitions<'a>) {
        let equations = all.deferred.len();
        if let Some(&id) = all.deferred.get(unknowns.len()) {
            let mistake = Diagnostic::at(&all.series[id].name.span, "this equation has no unknown of its own");
            if self.mistakes.is_empty() {
                self.mistakes.add(mistake.with_help("each equation needs a name that nothing else defines"));
            }
            return;
        }
        // A typo occurs least.
        let occurrences = |name: &&&Name| name.span.source.text.matches(stem(name)).count();
        let suspect = unknowns.iter().take(100).rev().min_by_key(occurrences).expect("there are more than equations");
        let listed = crate::error::listed(unknowns, 12);
        let plural = if equations == 1 { "equation" } else { "equations" };
        let message =
            format!("there are {} unknowns, {listed}, but only {equations} {plural} for them", unknowns.len());
        let built_in: Vec<&str> = crate::spec::vocabulary::built_in().collect();
        let others = unknowns.iter().map(|name| name.text.as_str()).filter(|name| *name != suspect.text);
        let mistake = Diagnostic::at(&suspect.span, message).with_nearest(&suspect.text, others.chain(built_in));
        let help = format!(
            "a number needs `const {0} = ...`, and a parameter `mark {0}`; a left side such as `A(x)` names the variable",
            suspect.text
        );
        self.mistakes.add(mistake.or_help(help));
        unknowns.iter().for_each(|name| self.scope.excuse(stem(name)));
    }
}

fn stem(name: &Name) -> &str {
    unprimed(name).last().map_or("", |(_, text)| text)
}

/// Whether a name with primes has an equation of its own, as `T'` may beside `T''`.
fn is_left_side(file: &File, name: &Name) -> bool {
    let defines = |statement: &Statement| matches!(statement, Statement::Equation(it) if it.name.text == name.text);
    unprimed(name).count() > 1 && file.statements.iter().any(defines)
}

/// Adds the names that may be series, each with the names that follow its first argument.
fn names<'a>(written: &'a Arithmetic, indices: &mut Vec<&'a str>, found: &mut Vec<(&'a Name, Vec<&'a Name>)>) {
    let as_name = |argument: &'a Arithmetic| if let Form::Name(name) = &argument.form { Some(name) } else { None };
    let (depth, mut operands) = (indices.len(), written.form.operands());
    match &written.form {
        Form::Name(name) if !name.is("z") && !indices.contains(&name.text.as_str()) => found.push((name, Vec::new())),
        Form::Power(parts) if parts[0].form.is_word("e") => operands = &parts[1..],
        Form::Call(call) => {
            let word = call.name.word().unwrap_or_default();
            let is_series = matches!(OPERATOR_WORDS.find(word), Some(OperatorWord::Arithmetical(_)))
                && operands.iter().any(super::equations::mentions_z);
            if let Some((index, ends)) = call.iteration() {
                let finite = ends.into_iter().filter(|end| {
                    !is_infinity(end.span.text().trim_start_matches('-'))
                        && !end.form.is_word("∞")
                        && !end.form.is_word(DIVISORS)
                });
                finite.for_each(|end| names(end, indices, found));
                indices.push(&index.text);
                operands = &operands[..1];
            } else if is_series || !is_built_in(word.trim_end_matches('_')) {
                found.push((&call.name, operands.iter().skip(1).map_while(as_name).collect()));
            }
        }
        _ => {}
    }
    operands.iter().for_each(|operand| names(operand, indices, found));
    indices.truncate(depth);
}
