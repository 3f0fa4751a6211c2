//! From a specification to a system of equations.

mod bounds;
mod clusters;
mod coefficients;
mod constructions;
mod copies;
mod dependencies;
mod endless;
mod fixed_point;
mod growth;
mod indices;
mod infinite;
mod iterated;
mod late_turns;
mod levels;
mod listing;
mod onset;
mod operators;
mod ray;
mod sieve;
mod solving;
mod substitution;
mod tails;
mod terms;
#[cfg(test)]
mod tests;
mod translation;
mod weights;

pub use clusters::Clusters;
pub use endless::ENDLESS;
pub use infinite::{at_level, needs_truncation};
pub use listing::{Listing, equations, new_name};
pub use onset::indexed_onset;
pub use terms::from_grammar;

use crate::error::{Error, Result};
use crate::grammar;
use crate::spec::{Expression, ExpressionKind, Measure, ParameterId, Pattern, Quantity, SortId, Spec, Subject};
use crate::system::System;
use dependencies::Dependencies;
use translation::{Extent, Source};

/// The well-founded equations that count `subject`, without marks.
pub fn counting(spec: &Spec, subject: Subject) -> Result<System> {
    marked(spec, subject, &[])
}

/// The well-founded equations of `subject`, in which mark `i` stands for `parameters[i]` and all others are 1.
pub fn marked(spec: &Spec, subject: Subject, parameters: &[ParameterId]) -> Result<System> {
    let Subject::Terms(terms) = subject else {
        require_marks(spec, parameters)?;
        return of_source(&Source::new(spec, &series_of(spec, subject), parameters));
    };
    let marks = parameters.iter().map(|&parameter| spec.parameters[parameter].name.clone()).collect();
    Ok(System { labelled: spec.labelled, marks, ..infinite::of_terms(spec, terms, parameters)? })
}

/// Like [`counting`], for a caller that expands the root at once, which finds the faults of all that it reaches.
pub fn counting_now(spec: &Spec, subject: Subject) -> Result<System> {
    let (Subject::Equation(_), root) = (subject, series_of(spec, subject)) else { return counting(spec, subject) };
    let source = Source::new(spec, &root, &[]);
    let is_whole = |system: &System| {
        let reached = system.closure(&[system.root]);
        system.unknowns.iter().all(|unknown| reached.binary_search(&unknown.node).is_ok())
    };
    match source.translate(Extent::Whole) {
        Ok(it) if it.is_combinatorial && it.conditions.is_empty() && is_whole(&it.system) => Ok(it.system),
        translation => endless::system_of(&source, translation),
    }
}

fn of_source(source: &Source) -> Result<System> {
    endless::system_of(source, source.translate(Extent::Whole))
}

/// The system whose root is `expression`, with every mark at 1.
pub fn of_expression(spec: &Spec, expression: &Expression) -> Result<System> {
    of_source(&Source::new(spec, expression, &[]))
}

/// What a reader should know of how the equations were read: that they have another solution.
pub fn remark(spec: &Spec, subject: Subject) -> Option<String> {
    let (Subject::Equation(_), root) = (subject, series_of(spec, subject)) else { return None };
    solving::other_solution(Source::new(spec, &root, &[]).translate(Extent::Whole).ok()?)
}

/// The marks on which an equation depends, or the measures that can apply to a subterm of a sort or class.
pub fn parameters_of(spec: &Spec, subject: Subject) -> Vec<ParameterId> {
    let Subject::Terms(terms) = subject else {
        return Dependencies::new(spec, &series_of(spec, subject)).marks(subject).to_vec();
    };
    let reached = grammar::reached_sorts(spec, &[spec.sort_of(terms)]);
    let overlaps = |sort: SortId| spec.sorts[sort].subsorts.iter().any(|home| reached.contains(home));
    let applies = |measure: &Measure| match measure.counted() {
        None | Some(Pattern::Any) => true,
        Some(&Pattern::Apply(constructor, _)) => reached.contains(&spec.constructors[constructor].sort),
        Some(&Pattern::Variable(variable)) => overlaps(spec.variables[variable].sort),
        Some(&Pattern::Member(terms)) => overlaps(spec.sort_of(terms)),
    };
    let is_total = |measure: &Measure| match measure.quantity {
        Quantity::Function(function) => spec.is_defined_on(function, spec.sort_of(terms)),
        Quantity::Size | Quantity::Count(_) | Quantity::SizeAfter(_) => true,
    };
    let has_meaning = |measures: &[Measure]| measures.iter().any(applies) && measures.iter().all(is_total);
    (0..spec.parameters.len()).filter(|&id| has_meaning(spec.parameters[id].measures())).collect()
}

fn series_of(spec: &Spec, subject: Subject) -> Expression {
    let span = match subject {
        Subject::Equation(equation) => &spec.equations[equation].span,
        Subject::Terms(terms) => &spec.sorts[spec.sort_of(terms)].span,
    };
    Expression { span: span.clone(), kind: ExpressionKind::Series { subject, z: None, marks: Vec::new() } }
}

fn require_marks(spec: &Spec, parameters: &[ParameterId]) -> Result<()> {
    let mut parameters = parameters.iter().map(|&parameter| &spec.parameters[parameter]);
    parameters.find(|parameter| !parameter.is_mark()).map_or(Ok(()), |measure| {
        let message =
            format!("`{}` is measured on terms, so it needs a sort or a class, not an equation", measure.name);
        Err(Error::at(&measure.span, message))
    })
}
