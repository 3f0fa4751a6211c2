//! The member of an infinite family from which the levels of its truncations are counted.
//!
//! Two levels that agree say nothing of members whose equations differ from theirs. So the levels start beyond every
//! number at which the equations can change: the bounds of the lines, and the numbers that meet an index.

use super::dependencies::Dependencies;
use crate::error::{Error, Result};
use crate::spec::{Arithmetical, Expression, ExpressionKind, SeriesOperator, Spec, Subject};

/// A truncation that starts later would be too large to analyse.
const LATEST_START: i64 = 2_000;
/// `k!` overtakes the powers of this well before the hundredth index, and so many powers of `z` are soon passed.
const SMALL_NUMBER: f64 = 24.0;
/// That of `k^8`. An exponential overtakes such a factor early, unless it hardly changes the radius.
const LARGEST_HEIGHT: f64 = 65_536.0;

pub fn first_member(spec: &Spec, root: &Expression) -> Result<i64> {
    let mut start = 0;
    for part in needed_parts(spec, root) {
        let own = match &part.kind {
            ExpressionKind::Operator(SeriesOperator::Family(lines), _) => {
                let has_end = |bound: &i64| bound.unsigned_abs() < 1 << 60;
                lines.iter().flat_map(|line| [Some(line.first), line.last]).flatten().filter(has_end).max().unwrap_or(0)
            }
            ExpressionKind::Operator(SeriesOperator::Member, operands) => largest_number(&operands[1]),
            ExpressionKind::Operator(SeriesOperator::Arithmetical(function), _)
                if function.is_irregular() && has_index(part) =>
            {
                return Err(may_jump(part));
            }
            ExpressionKind::Operator(SeriesOperator::Iterated(..), operands)
                if matches!(operands[1].operator(), Some((SeriesOperator::Divisors, _))) && has_index(&operands[2]) =>
            {
                return Err(may_jump(part));
            }
            _ if has_index(part) && !parts(part).any(|it| matches!(it.kind, ExpressionKind::Series { .. })) => {
                largest_number(part)
            }
            _ => 0,
        };
        start = start.max(own);
    }
    if start > LATEST_START {
        return Err(Error::undecided(format!("the family's equations may still change beyond member {LATEST_START}")));
    }
    Ok(start)
}

/// Whether the term of a sum or product may change its growth at an index beyond the first hundred, as
/// `1 + k!/1000^k` and `1 + 3^k/k^40` do, or hold a part that starts there.
pub fn may_turn_late(term: &Expression) -> bool {
    let is_wild = |part: &Expression| match &part.kind {
        ExpressionKind::Operator(SeriesOperator::Arithmetical(function), _) => {
            !matches!(function, Arithmetical::Sigma | Arithmetical::Tau | Arithmetical::Phi | Arithmetical::Mu)
                && has_index(part)
        }
        ExpressionKind::Operator(SeriesOperator::Raised, operands) => operands.iter().all(has_index) && !has_z(part),
        _ => false,
    };
    // `sigma(k)/k` is unbounded, so a weight such as `2^sigma(k)` outgrows every exponential, though very late.
    let is_over_divisors = |part: &Expression| {
        let sums =
            matches!(part.operator(), Some((SeriesOperator::Arithmetical(Arithmetical::Sigma | Arithmetical::Tau), _)));
        sums && has_index(part) || matches!(part.operator(), Some((SeriesOperator::Divisors, _)))
    };
    let starts_late = |part: &Expression| match &part.kind {
        ExpressionKind::Operator(SeriesOperator::Raised, operands)
            if !has_z(&operands[0]) && height(&operands[0], 2.0) > 1.0 && parts(&operands[1]).any(is_over_divisors) =>
        {
            true
        }
        ExpressionKind::Operator(SeriesOperator::Raised, operands) => height(&operands[1], 1.0) > SMALL_NUMBER,
        ExpressionKind::Power(..) => {
            parts(part).filter(|it| matches!(it.kind, ExpressionKind::Power(..))).map(own_number).product::<f64>()
                > SMALL_NUMBER
        }
        _ => false,
    };
    let is_long = match parts(term).any(is_wild) {
        true => parts(term).map(|part| own_number(part).max(1.0)).product::<f64>() > SMALL_NUMBER,
        false => height(term, 4.0) > LARGEST_HEIGHT,
    };
    is_long || parts(term).any(starts_late)
}

/// A number's numerator or denominator, or the exponent of a power.
fn own_number(part: &Expression) -> f64 {
    match &part.kind {
        ExpressionKind::Number(_) => largest_number(part) as f64,
        ExpressionKind::Power(_, exponent) => exponent.to_f64().abs().ceil(),
        _ => 1.0,
    }
}

/// The value with no sign and no division, with 1 for a series and this for each index. An exponent that is no plain
/// number is left out.
fn height(part: &Expression, index: f64) -> f64 {
    let operands = part.operands().into_iter().map(|operand| height(operand, index));
    match &part.kind {
        ExpressionKind::Number(_) => own_number(part),
        ExpressionKind::Operator(SeriesOperator::Index(_), _) => index,
        ExpressionKind::Operator(SeriesOperator::Raised, parts) => height(&parts[0], index),
        ExpressionKind::Sum(_) => operands.sum(),
        ExpressionKind::Power(base, _) => height(base, index).powf(own_number(part)),
        ExpressionKind::Z
        | ExpressionKind::Mark(_)
        | ExpressionKind::Series { .. }
        | ExpressionKind::Negation(_)
        | ExpressionKind::Product(_)
        | ExpressionKind::Quotient(..)
        | ExpressionKind::Apply(..)
        | ExpressionKind::Construction(..)
        | ExpressionKind::Operator(..) => operands.map(|each| each.max(1.0)).product(),
    }
}

/// Likewise, for any sum, product or family that the root needs.
pub fn has_late_turn(spec: &Spec, root: &Expression) -> bool {
    needed_parts(spec, root).any(|part| match &part.kind {
        ExpressionKind::Operator(SeriesOperator::Iterated(..), operands) => may_turn_late(&operands[0]),
        ExpressionKind::Operator(SeriesOperator::Family(_), lines) => lines.iter().any(may_turn_late),
        _ => false,
    })
}

/// The largest size that the sums, products and families of some series name in an exponent or in a function of numbers.
pub fn indexed_onset(spec: &Spec, subject: Subject, also: Option<&Expression>) -> usize {
    let own = if let Subject::Equation(id) = subject { Some(&spec.equations[id].right) } else { None };
    let is_indexed = |part: &&Expression| {
        matches!(part.operator(), Some((SeriesOperator::Iterated(..) | SeriesOperator::Family(_), _)))
    };
    let named = |part: &Expression| match &part.kind {
        ExpressionKind::Operator(SeriesOperator::Arithmetical(_), _) if has_index(part) => {
            largest_number(part) as usize
        }
        ExpressionKind::Operator(SeriesOperator::Raised, operands) => largest_number(&operands[1]) as usize,
        ExpressionKind::Power(base, _) if has_z(base) => own_number(part) as usize,
        _ => 0,
    };
    let indexed = own.into_iter().chain(also).flat_map(|root| needed_parts(spec, root)).filter(is_indexed);
    indexed.flat_map(parts).map(named).max().unwrap_or(0)
}

fn needed_parts<'a>(spec: &'a Spec, root: &'a Expression) -> impl Iterator<Item = &'a Expression> {
    let right =
        |subject: Subject| if let Subject::Equation(id) = subject { Some(&spec.equations[id].right) } else { None };
    Dependencies::new(spec, root).subjects.into_iter().filter_map(right).chain([root]).flat_map(parts)
}

fn has_z(expression: &Expression) -> bool {
    parts(expression).any(|part| matches!(part.kind, ExpressionKind::Z | ExpressionKind::Series { .. }))
}

fn may_jump(part: &Expression) -> Error {
    Error::undecided(format!("`{}` may jump at any member of the family", part.span.text()))
}

/// The expression and all that it holds.
fn parts(expression: &Expression) -> impl Iterator<Item = &Expression> {
    let mut pending = vec![expression];
    std::iter::from_fn(move || pending.pop().inspect(|next| pending.extend(next.operands())))
}

fn has_index(expression: &Expression) -> bool {
    parts(expression).any(|part| matches!(part.kind, ExpressionKind::Operator(SeriesOperator::Index(_), _)))
}

/// Of its numerators and denominators.
fn largest_number(expression: &Expression) -> i64 {
    let numbers = parts(expression).filter_map(|part| match &part.kind {
        ExpressionKind::Number(number) => Some(number),
        _ => None,
    });
    let sizes = numbers.flat_map(|number| [number.numer(), number.denom()]);
    sizes.map(|size| size.to_i64().map_or(i64::MAX, i64::saturating_abs)).max().unwrap_or(0)
}
