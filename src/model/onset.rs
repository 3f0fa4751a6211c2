//! The size from which all the terms of sums, products and families have had a chance to show in the counts.

use super::bounds::Number;
use super::dependencies::needed_parts;
use super::indices::Indices;
use super::ray::Ray;
use super::tails::{Heads, Tail};
use crate::error::Result;
use crate::spec::{Expression, ExpressionKind, SeriesOperator, Spec, Subject};

/// Of all the sums, products and families that some series need. It is no less than any number in their exponents.
pub fn indexed_onset(spec: &Spec, subject: Subject, also: Option<&Expression>) -> usize {
    let roots = spec.right_side(subject).into_iter().chain(also);
    let parts: Vec<&Expression> = roots.flat_map(|root| needed_parts(spec, root)).collect();
    let (mut onset, mut place) = (0, 0);
    // In preorder, the parts of a sum follow it.
    while let Some(part) = parts.get(place) {
        place += 1;
        if let Some((SeriesOperator::Iterated(..) | SeriesOperator::Family(_), _)) = part.operator() {
            let reached = degree(part, &Indices::default()).map_or(usize::MAX, |degree| degree as usize);
            onset = part.parts().map(named_size).fold(onset.max(reached), usize::max);
            place += part.parts().count() - 1;
        }
    }
    onset
}

/// Infinite if a term has no value.
pub fn of_ray(ray: &Ray) -> f64 {
    let values = telling_steps(&ray.term).map(|steps| ray.first + ray.step * steps);
    highest_degree(&ray.term, &ray.index, values, &Indices::new(&ray.outer)).unwrap_or(f64::INFINITY)
}

fn named_size(part: &Expression) -> usize {
    match &part.kind {
        ExpressionKind::Operator(SeriesOperator::Raised, operands) => operands[1].largest_number() as usize,
        ExpressionKind::Power(base, exponent) if base.holds_z() => exponent.to_f64().abs().ceil() as usize,
        _ => named_index(part) as usize,
    }
}

/// The index at which a part may first change, as `floor(k/300)` and a range `300..k` do.
fn named_index(part: &Expression) -> i64 {
    match part.operator() {
        Some((SeriesOperator::Arithmetical(_), _)) if part.holds_any_index() => part.largest_number(),
        Some((SeriesOperator::Iterated(..), [_, ends @ ..])) if ends.iter().any(Expression::holds_any_index) => {
            ends.iter().map(Expression::largest_number).max().unwrap_or(0)
        }
        _ => 0,
    }
}

/// The steps from the start of a range at which its term is looked at: the first may vanish, or be a constant.
fn telling_steps(term: &Expression) -> impl Iterator<Item = i64> {
    let latest = term.parts().map(named_index).max().unwrap_or(0).min(i32::MAX.into());
    [0, 1].into_iter().chain((latest > 1).then_some(latest))
}

fn highest_degree(term: &Expression, index: &str, values: impl Iterator<Item = i64>, outer: &Indices) -> Result<f64> {
    let mut degrees = values.map(|value| degree(term, &outer.with(index, value, &term.span)?));
    degrees.try_fold(0.0, |highest, each| Ok(f64::max(highest, each?)))
}

/// The highest power of `z` at which something in a part starts, with the first terms of a sum or product for the rest.
fn degree(part: &Expression, indices: &Indices) -> Result<f64> {
    use {ExpressionKind as Kind, SeriesOperator as Operator};
    let operands = || part.operands().into_iter().map(|it| degree(it, indices)).collect::<Result<Vec<f64>>>();
    Ok(match &part.kind {
        _ if !part.holds_z() => 0.0,
        Kind::Number(_) | Kind::Mark(_) => 0.0,
        Kind::Z | Kind::Series { .. } => operands()?.into_iter().fold(1.0, f64::max),
        Kind::Product(_) => operands()?.into_iter().sum(),
        Kind::Negation(_) | Kind::Sum(_) | Kind::Quotient(..) | Kind::Apply(..) => {
            operands()?.into_iter().fold(0.0, f64::max)
        }
        Kind::Construction(_, operand, bounds) => degree(operand, indices)? * f64::from(bounds.least.max(1)),
        Kind::Power(base, exponent) => of_power(base, exponent.to_f64(), indices)?,
        Kind::Operator(Operator::Raised, parts) => match indices.number(&parts[1])? {
            Some(exponent) => of_power(&parts[0], exponent.to_f64(), indices)?,
            None => operands()?.into_iter().sum(),
        },
        Kind::Operator(Operator::Iterated(_, index), parts) => {
            highest_degree(&parts[0], index, telling_values(parts, indices)?.into_iter(), indices)?
        }
        Kind::Operator(Operator::Family(lines), rights) => {
            let mut highest = 0.0;
            for (line, right) in lines.iter().zip(rights) {
                let (index, shift) = line.index.clone().unwrap_or_default();
                let members = telling_steps(right).map(|steps| line.first + steps).filter(|&it| line.contains(it));
                highest = highest_degree(right, &index, members.map(|member| member - shift), indices)?.max(highest);
            }
            highest
        }
        Kind::Operator(
            Operator::Index(_)
            | Operator::Infinity
            | Operator::Divisors
            | Operator::Arithmetical(_)
            | Operator::Derivative
            | Operator::Integral
            | Operator::Reversion
            | Operator::Member
            | Operator::Given(_)
            | Operator::Implicit
            | Operator::Starting(_),
            _,
        ) => operands()?.into_iter().fold(0.0, f64::max),
    })
}

/// A base with a constant term shows at once, whatever its power.
fn of_power(base: &Expression, exponent: f64, indices: &Indices) -> Result<f64> {
    let values = indices.values.iter().map(|(name, value)| (name.as_str(), Number::of(*value))).collect();
    let bound = Tail { indices: values, heads: &Heads::default() }.bound(base);
    let is_unit = bound.is_some_and(|bound| bound.head.is_not_zero());
    Ok(degree(base, indices)? * if is_unit { 1.0 } else { exponent.abs().min(f64::MAX) })
}

/// Of the index of a sum or product, given its operands.
fn telling_values(operands: &[Expression], indices: &Indices) -> Result<Vec<i64>> {
    if let Some((SeriesOperator::Divisors, _)) = operands[1].operator() {
        return Ok(vec![1, indices.whole(&operands[2])?]);
    }
    let steps = telling_steps(&operands[0]);
    Ok(match indices.range(operands)? {
        [Some(first), Some(last)] => {
            steps.map(|it| first + it).chain([last]).filter(|it| (first..=last).contains(it)).collect()
        }
        [Some(first), None] => steps.map(|it| first + it).collect(),
        [None, Some(last)] => steps.map(|it| last - it).collect(),
        [None, None] => steps.flat_map(|it| [it, -it]).collect(),
    })
}
