//! Claims that a generating function has a closed form.

use rug::Rational;

use super::sequences::{SAMPLE, SHIFT, Window, abridged};
use super::{Basis, Right, Truth};
use crate::algebraic::{self, Effort, FirstTerm};
use crate::error::{Error, Result};
use crate::spec::{Expression, ExpressionKind, Spec, Subject};
use crate::system::{Node, System};
use crate::{model, series};

/// The coefficients compared where no proof is found, if no part of the claim starts late.
const CHECKED_TERMS: usize = 100;
/// The latest onset past which coefficients are compared for want of a proof.
const MOST_TERMS: usize = 6_000;

/// The efforts for a proof, before and after the coefficients are compared.
const EFFORTS: [f64; 2] = [1e8, 3e9];
/// The highest order of a pole at 0 that is recognised as one.
const POLE_ORDER: usize = 64;

/// How a series compares with 0.
enum Difference {
    None(Basis),
    First(FirstTerm),
}

pub fn verify(spec: &Spec, subject: Subject, stated: &Expression) -> Result<Truth> {
    let node = |kind| Expression { span: stated.span.clone(), kind };
    let right = node(ExpressionKind::Series { subject, z: None, marks: Vec::new() });
    let difference = ExpressionKind::Sum(vec![right.clone(), node(ExpressionKind::Negation(Box::new(stated.clone())))]);
    let system = match model::of_expression(spec, &node(difference)) {
        Err(refusal @ Error::Input(_)) => return with_pole(spec, stated).ok_or(refusal),
        system => system?,
    };
    let indexed = model::indexed_onset(spec, subject, Some(stated));
    let FirstTerm { order, coefficient } = match compare_with_zero(&system, indexed)? {
        Difference::None(basis) => return Ok(Truth::True { basis, notes: Vec::new() }),
        Difference::First(term) => term,
    };
    let first_terms = |expression: &Expression, upto: usize| -> Result<Vec<Rational>> {
        let system = model::of_expression(spec, expression)?;
        Ok(series::coefficients(&system, &[system.root], upto)?.swap_remove(0))
    };
    if order >= SAMPLE {
        let right = Right::Text(format!("a series that first differs at z^{order}"));
        let notes = vec![format!("the stated coefficient there is off by {}", abridged(&-coefficient))];
        return Ok(Truth::refuted(Basis::Proved, right, notes));
    }
    let window = Window { first: 0, values: first_terms(&right, SAMPLE + SHIFT)? };
    let sample: Vec<(usize, Rational)> = first_terms(stated, SAMPLE)?.into_iter().enumerate().collect();
    let clause = format!("the stated coefficient there is {}", abridged(&sample[order].1));
    let right = Right::Text(format!("the coefficient {} at z^{order}", abridged(&window.values[order])));
    Ok(Truth::refuted(Basis::Proved, right, [clause].into_iter().chain(window.explain(&sample, false))))
}

fn compare_with_zero(system: &System, indexed: usize) -> Result<Difference> {
    if let Some(term) = search(system, SAMPLE)? {
        return Ok(Difference::First(term));
    }
    let plain = system.without_substitutions();
    let plain = if plain.is_algebraic(&[plain.root]) { plain } else { unfolded(system).without_substitutions() };
    let prove = |effort: f64| match algebraic::first_term(&plain, &Effort::new(effort)) {
        Err(Error::Undecided(_)) => Ok(None),
        found => found.map(|term| Some(term.map_or(Difference::None(Basis::Proved), Difference::First))),
    };
    if let Some(difference) = prove(EFFORTS[0])? {
        return Ok(difference);
    }
    let onset = super::onset::of(system, indexed)?;
    // Where the first term of a part cancels, its second comes by twice the onset.
    let lengths = [onset, 2 * onset].map(|last| (last + CHECKED_TERMS / 2).next_multiple_of(CHECKED_TERMS / 2));
    let is_in_reach = lengths[0] <= MOST_TERMS;
    // The first terms of a sum may be in reach, although the onset of the whole is not.
    let nearer = if indexed < MOST_TERMS { indexed + 1 } else { 0 };
    let mut terms = 0;
    for length in lengths.map(|length| CHECKED_TERMS.max(if is_in_reach { length } else { nearer })) {
        if length > std::mem::replace(&mut terms, length)
            && let Some(term) = search(system, length)?
        {
            return Ok(Difference::First(term));
        }
    }
    let checked = is_in_reach.then_some(Difference::None(Basis::Terms(terms)));
    let far = super::onset::described(onset, "z^");
    let too_far = || Error::undecided(format!("no proof was found, and {far} is too far out to compare"));
    prove(EFFORTS[1])?.or(checked).ok_or_else(too_far)
}

/// The first term among so many coefficients of the root.
fn search(system: &System, terms: usize) -> Result<Option<FirstTerm>> {
    let coefficients = series::coefficients(system, &[system.root], terms - 1)?.into_iter().flatten();
    let mut terms = coefficients.enumerate().map(|(order, coefficient)| FirstTerm { order, coefficient });
    Ok(terms.find(|term| !term.coefficient.is_zero()))
}

/// With formulas for the constructions, and right sides for the unknowns that the root adds up, so that a claim which
/// repeats an equation cancels.
fn unfolded(system: &System) -> System {
    let mut system = system.clone();
    system.rewrite(&[system.root], |system, _, node| match system.graph[node] {
        Node::Construction { formula, .. } => formula,
        _ => node,
    });
    if let Node::Sum(terms) = system.graph[system.root].clone() {
        let right_side = |node| match system.graph[node] {
            Node::Unknown(unknown) => system.unknowns[unknown].right,
            _ => node,
        };
        let terms: Vec<_> = terms.into_iter().map(|(node, weight)| (right_side(node), weight)).collect();
        system.root = system.graph.combination(terms);
    }
    system
}

/// A closed form with a pole at 0, such as that of the wrong branch, is a false statement and not a mistake in the file.
fn with_pole(spec: &Spec, stated: &Expression) -> Option<Truth> {
    let node = |kind| Expression { span: stated.span.clone(), kind };
    let power = node(ExpressionKind::Power(Box::new(node(ExpressionKind::Z)), POLE_ORDER.into()));
    let cleared = model::of_expression(spec, &node(ExpressionKind::Product(vec![power, stated.clone()]))).ok()?;
    search(&cleared, POLE_ORDER).ok()??;
    let note = "the stated expression has a pole at 0".to_owned();
    Some(Truth::refuted(Basis::Proved, Right::Text("a power series".into()), [note]))
}
