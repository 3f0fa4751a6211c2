//! The size from which all the terms of sums, products and families have had a chance to show in the counts.

use super::dependencies::needed_parts;
use crate::spec::{Expression, ExpressionKind, SeriesOperator, Spec, Subject};

/// The largest size that the sums, products and families of some series name in an exponent or in a function of numbers.
pub fn indexed_onset(spec: &Spec, subject: Subject, also: Option<&Expression>) -> usize {
    let is_indexed = |part: &&Expression| {
        matches!(part.operator(), Some((SeriesOperator::Iterated(..) | SeriesOperator::Family(_), _)))
    };
    let roots = spec.right_side(subject).into_iter().chain(also);
    let indexed = roots.flat_map(|root| needed_parts(spec, root)).filter(is_indexed);
    indexed.flat_map(Expression::parts).map(named_size).max().unwrap_or(0)
}

fn named_size(part: &Expression) -> usize {
    match &part.kind {
        ExpressionKind::Operator(SeriesOperator::Arithmetical(_), _) if part.holds_any_index() => {
            part.largest_number() as usize
        }
        ExpressionKind::Operator(SeriesOperator::Raised, operands) => operands[1].largest_number() as usize,
        ExpressionKind::Power(base, exponent) if base.holds_z() => exponent.to_f64().abs().ceil() as usize,
        _ => 0,
    }
}
