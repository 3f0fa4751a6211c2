//! The size from which all the terms of sums, products and families have had a chance to show in the counts.

use itertools::Itertools;

use super::bounds::Number;
use super::dependencies::needed_parts;
use super::indices::Indices;
use super::late_turns::height;
use super::ray::Ray;
use super::tails::{Heads, Tail};
use crate::error::Result;
use crate::spec::{Expression, ExpressionKind, Operation, SeriesOperator, Spec, Subject};

/// The terms of a range that a comparison must reach, since a claim may have stated two.
pub const CLAIMED_TERMS: usize = 3;
/// How far terms that vanish are passed over.
const SEARCHED_STEPS: i64 = 32;

/// Of all the sums, products and families that some series need. It is no less than any number in their exponents.
pub fn indexed_onset(spec: &Spec, subject: Subject, also: Option<&Expression>) -> usize {
    let roots = spec.right_side(subject).into_iter().chain(also);
    let parts: Vec<&Expression> = roots.flat_map(|root| needed_parts(spec, root)).collect();
    let (mut onset, mut place) = (0, 0);
    // In preorder, the parts of a sum follow it.
    while let Some(part) = parts.get(place) {
        place += 1;
        if let Some((SeriesOperator::Iterated(..) | SeriesOperator::Family(_), _)) = part.operator() {
            let reached = degree(part, &Indices::default(), CLAIMED_TERMS).map_or(usize::MAX, |degree| degree as usize);
            onset = part.parts().map(named_size).fold(onset.max(reached), usize::max);
            place += part.parts().count() - 1;
        }
    }
    onset
}

/// Where so many terms have shown. It is the largest size of all if a term has no value.
pub fn of_ray(ray: &Ray, count: usize) -> usize {
    let range = Values { first: ray.first, step: ray.step, steps: i64::MAX };
    let degrees = range.degrees(&ray.term, &ray.index, &Indices::new(&ray.outer), count);
    degrees.map_or(usize::MAX, |degrees| highest(degrees) as usize)
}

fn named_size(part: &Expression) -> usize {
    match &part.kind {
        ExpressionKind::Operator(SeriesOperator::Raised, operands) => operands[1].largest_number() as usize,
        ExpressionKind::Power(base, exponent) if base.holds_z() => exponent.to_f64().abs().ceil() as usize,
        _ => named_index(part) as usize,
    }
}

/// The index at which a part may first change, as `floor(k/300)` and the ranges `300..k` and `15..k/20` do.
fn named_index(part: &Expression) -> i64 {
    let reach = |part: &Expression| height(part, 0.0, &[]).max(part.largest_number() as f64).max(1.0);
    let found = match part.operator() {
        Some((SeriesOperator::Arithmetical(_), arguments)) if part.holds_any_index() => {
            highest(arguments.iter().map(reach))
        }
        Some((SeriesOperator::Iterated(..), [_, ends @ ..])) if ends.iter().any(Expression::holds_any_index) => {
            ends.iter().map(reach).product()
        }
        _ => 0.0,
    };
    (found as i64).min(i32::MAX.into())
}

/// The values of an index.
struct Values {
    first: i64,
    step: i64,
    /// To the last.
    steps: i64,
}

impl Values {
    /// Of the first `count` terms that do not vanish, of one at which the term may change, and of the last.
    fn degrees(&self, term: &Expression, index: &str, outer: &Indices, count: usize) -> Result<Vec<f64>> {
        let at = |steps: i64| outer.with(index, self.first + self.step * steps, &term.span);
        let shows = |&steps: &i64| !at(steps).is_ok_and(|indices| vanishes(term, &indices));
        let first = Vec::from_iter((0..=self.steps.min(SEARCHED_STEPS)).filter(shows).take(count));
        let named = term.parts().map(named_index).max().filter(|named| (2..=self.steps).contains(named));
        let last = Some(self.steps).filter(|last| (0..i64::MAX).contains(last));
        // An inner range may vanish for one value of an outer index. The outermost may start anywhere.
        if outer.values.is_empty() && self.steps == i64::MAX && first.is_empty() && !named.iter().any(shows) {
            return Ok(vec![f64::INFINITY]);
        }
        first.into_iter().chain(named).chain(last).unique().map(|steps| degree(term, &at(steps)?, count)).collect()
    }
}

/// Whether a factor is the number 0.
fn vanishes(part: &Expression, indices: &Indices) -> bool {
    match &part.kind {
        ExpressionKind::Product(factors) => factors.iter().any(|factor| vanishes(factor, indices)),
        ExpressionKind::Quotient(factor, _) | ExpressionKind::Negation(factor) => vanishes(factor, indices),
        _ => !part.holds_z() && indices.number(part).is_ok_and(|value| value.is_some_and(|value| value == 0)),
    }
}

fn highest(degrees: impl IntoIterator<Item = f64>) -> f64 {
    degrees.into_iter().fold(0.0, f64::max)
}

/// The highest power of `z` at which something in a part starts, with `count` terms of a sum or product for the rest.
fn degree(part: &Expression, indices: &Indices, count: usize) -> Result<f64> {
    use {ExpressionKind as Kind, SeriesOperator as Operator};
    let operands = || part.operands().into_iter().map(|it| degree(it, indices, count)).collect::<Result<Vec<f64>>>();
    // A base with a constant term shows at once, whatever its power.
    let of_power = |base: &Expression, exponent: f64| -> Result<f64> {
        Ok(degree(base, indices, count)? * if is_unit(base, indices) { 1.0 } else { exponent.abs().min(f64::MAX) })
    };
    Ok(match &part.kind {
        _ if !part.holds_z() => 0.0,
        Kind::Number(_) | Kind::Mark(_) => 0.0,
        Kind::Z | Kind::Series { .. } => operands()?.into_iter().fold(1.0, f64::max),
        Kind::Product(_) => operands()?.into_iter().sum(),
        Kind::Negation(_) | Kind::Sum(_) | Kind::Quotient(..) | Kind::Apply(..) => highest(operands()?),
        Kind::Construction(_, operand, bounds) => degree(operand, indices, count)? * f64::from(bounds.least.max(1)),
        Kind::Power(base, exponent) => of_power(base, exponent.to_f64())?,
        Kind::Operator(Operator::Raised, parts) => match indices.number(&parts[1])? {
            Some(exponent) => of_power(&parts[0], exponent.to_f64())?,
            None => operands()?.into_iter().sum(),
        },
        Kind::Operator(Operator::Iterated(operation, index), parts) => {
            let mut degrees = Vec::new();
            for range in ranges(parts, indices)? {
                let is_unit_at = |steps: i64| {
                    let inner = indices.with(index, range.first + range.step * steps, &part.span);
                    inner.is_ok_and(|inner| is_unit(&parts[0], &inner))
                };
                // Factors that vanish at 0 put each other off.
                let is_finite_product = *operation == Operation::Product && range.steps < i64::MAX;
                let adds_up = is_finite_product && ![0, range.steps].into_iter().all(is_unit_at);
                let factors = if adds_up { range.steps as f64 + 1.0 } else { 1.0 };
                degrees.push(factors * highest(range.degrees(&parts[0], index, indices, count)?));
            }
            highest(degrees)
        }
        Kind::Operator(Operator::Family(lines), rights) => {
            let mut degrees = Vec::new();
            for (line, right) in lines.iter().zip(rights) {
                let (index, shift) = line.index.clone().unwrap_or_default();
                let steps = line.last.map_or(i64::MAX, |last| last - line.first);
                degrees.extend(
                    Values { first: line.first - shift, step: 1, steps }.degrees(right, &index, indices, count)?,
                );
            }
            highest(degrees)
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
        ) => highest(operands()?),
    })
}

fn is_unit(part: &Expression, indices: &Indices) -> bool {
    let values = indices.values.iter().map(|(name, value)| (name.as_str(), Number::of(*value))).collect();
    Tail { indices: values, heads: &Heads::default() }.bound(part).is_some_and(|bound| bound.head.is_not_zero())
}

/// Of the index of a sum or product, given its operands. A number's divisors are stood in for by 1 and itself.
fn ranges(operands: &[Expression], indices: &Indices) -> Result<Vec<Values>> {
    let endless = |first: i64, step: i64| Values { first, step, steps: i64::MAX };
    if let Some((SeriesOperator::Divisors, _)) = operands[1].operator() {
        return Ok(vec![Values { first: 1, step: indices.whole(&operands[2])? - 1, steps: 1 }]);
    }
    Ok(match indices.range(operands)? {
        [Some(first), Some(last)] => vec![Values { first, step: 1, steps: last - first }],
        [Some(first), None] => vec![endless(first, 1)],
        [None, Some(last)] => vec![endless(last, -1)],
        [None, None] => vec![endless(0, 1), endless(-1, -1)],
    })
}
