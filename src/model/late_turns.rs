//! Whether the terms of a sum, product or family may change their growth at an index beyond the first hundred, as
//! `1 + k!/1000^k` and `1 + 3^k/k^40` do. The first coefficients of such a series say nothing of its radius.
//!
//! This is a heuristic, which reads how the term is written. Its values at far indices would be no safer a guide: a term
//! may hold unknown series, and a weight such as `2^sigma(k)` is large only at rare indices.

use super::dependencies::needed_parts;
use crate::spec::{Arithmetical, Expression, ExpressionKind, SeriesOperator, Spec};

/// `k!` overtakes the powers of this well before the hundredth index, and so many powers of `z` are soon passed.
const SMALL_NUMBER: f64 = 24.0;
/// That of `k^8`. An exponential overtakes such a factor early, unless it hardly changes the radius.
const LARGEST_HEIGHT: f64 = 65_536.0;

/// Whether any sum, product or family that the root needs may turn late.
pub fn has_late_turn(spec: &Spec, root: &Expression) -> bool {
    needed_parts(spec, root).any(|part| match part.operator() {
        Some((SeriesOperator::Iterated(..), operands)) => may_turn_late(&operands[0]),
        Some((SeriesOperator::Family(_), lines)) => lines.iter().any(may_turn_late),
        _ => false,
    })
}

pub fn may_turn_late(term: &Expression) -> bool {
    has_large_numbers(term) || term.parts().any(|part| has_large_exponent(part) || has_divisor_sum_in_exponent(part))
}

/// Whether the numbers in a term can hide its fastest factor for long.
fn has_large_numbers(term: &Expression) -> bool {
    if term.parts().any(may_outgrow_exponentials) {
        term.parts().map(|part| own_number(part).max(1.0)).product::<f64>() > SMALL_NUMBER
    } else {
        height(term, 4.0) > LARGEST_HEIGHT
    }
}

/// As `k!` and `k^k` do.
fn may_outgrow_exponentials(part: &Expression) -> bool {
    use Arithmetical::{Mu, Phi, Sigma, Tau};
    match part.operator() {
        Some((SeriesOperator::Arithmetical(Sigma | Tau | Phi | Mu), _)) => false,
        Some((SeriesOperator::Arithmetical(_), _)) => part.holds_any_index(),
        Some((SeriesOperator::Raised, operands)) => operands.iter().all(Expression::holds_any_index) && !part.holds_z(),
        _ => false,
    }
}

/// Such a power may start beyond the first coefficients.
fn has_large_exponent(part: &Expression) -> bool {
    match &part.kind {
        ExpressionKind::Operator(SeriesOperator::Raised, operands) => height(&operands[1], 1.0) > SMALL_NUMBER,
        ExpressionKind::Power(..) => {
            let powers = part.parts().filter(|inner| matches!(inner.kind, ExpressionKind::Power(..)));
            powers.map(own_number).product::<f64>() > SMALL_NUMBER
        }
        _ => false,
    }
}

/// `sigma(k)/k` is unbounded, so a weight such as `2^sigma(k)` outgrows every exponential, though very late.
fn has_divisor_sum_in_exponent(part: &Expression) -> bool {
    let Some((SeriesOperator::Raised, [base, exponent])) = part.operator() else { return false };
    let is_over_divisors = |inner: &Expression| match inner.operator() {
        Some((SeriesOperator::Arithmetical(Arithmetical::Sigma | Arithmetical::Tau), _)) => inner.holds_any_index(),
        Some((SeriesOperator::Divisors, _)) => true,
        _ => false,
    };
    !base.holds_z() && height(base, 2.0) > 1.0 && exponent.parts().any(is_over_divisors)
}

/// A number's numerator or denominator, or the exponent of a power.
fn own_number(part: &Expression) -> f64 {
    match &part.kind {
        ExpressionKind::Number(_) => part.largest_number() as f64,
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
