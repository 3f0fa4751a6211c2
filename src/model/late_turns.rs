//! Whether the coefficients of an infinite sum or product may change their growth beyond the first hundred, which then
//! say nothing of the radius.
//!
//! They are trusted only if the term is shown to be at most exponential in its index, if all its parts start early, and
//! if its numbers are too small to hide an exponential for long, as those of `1 + 3^k/k^40` do. The first is proved;
//! the other two are rules of thumb.

use super::growth::is_at_most_exponential;
use super::onset;
use super::ray::Ray;
use crate::spec::{Arithmetical, Expression, ExpressionKind, SeriesOperator};

/// Half of the coefficients that are looked at.
const LATEST_ONSET: usize = 48;
/// The terms that must have shown by then. The first may be a constant.
const FIRST_TERMS: usize = 2;
/// What an index counts as in a height.
const INDEX: f64 = 4.0;
/// That of `k^8`. An exponential overtakes such a factor early, unless it hardly changes the radius.
const LARGEST_HEIGHT: f64 = 65_536.0;

pub fn may_turn_late(ray: &Ray) -> bool {
    !(is_modest(&ray.term, &ray.outer)
        && is_at_most_exponential(ray)
        && onset::of_ray(ray, FIRST_TERMS) <= LATEST_ONSET)
}

/// Whether its numbers are small. `outer` gives the indices that have one value.
pub fn is_modest(part: &Expression, outer: &[(String, i64)]) -> bool {
    height(part, INDEX, outer) <= LARGEST_HEIGHT
}

/// The value with no sign and no division, with 1 for `z` and this for an index. Exponentials and factorials are left
/// out, but not the powers that they hold, as `(k + 20)!` and `9^(k - 20)` do.
pub fn height(part: &Expression, index: f64, outer: &[(String, i64)]) -> f64 {
    use {Arithmetical::*, SeriesOperator as Operator};
    let operands = part.operands().into_iter().map(|operand| height(operand, index, outer));
    let offset = |part: &Expression| height(part, 0.0, outer);
    match &part.kind {
        ExpressionKind::Number(_) => part.largest_number() as f64,
        ExpressionKind::Sum(_) => operands.sum(),
        ExpressionKind::Power(base, exponent) => height(base, index, outer).powf(exponent.to_f64().abs().ceil()),
        ExpressionKind::Operator(Operator::Index(name), _) => {
            outer.iter().rfind(|(own, _)| own == name).map_or(index, |(_, value)| value.abs() as f64)
        }
        ExpressionKind::Operator(Operator::Raised, parts) => {
            height(&parts[0], index, outer).powf(offset(&parts[1]).max(1.0))
        }
        ExpressionKind::Operator(Operator::Arithmetical(Factorial | Binomial), parts) => {
            INDEX.powf(parts.iter().map(offset).fold(0.0, f64::max))
        }
        ExpressionKind::Operator(Operator::Arithmetical(Sigma), parts) if parts.len() == 2 => {
            height(&parts[0], index, outer).powf(offset(&parts[1]))
        }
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
