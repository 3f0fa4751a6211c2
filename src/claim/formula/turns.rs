//! The sizes at which a formula may change course, as `floor(n + n/10^6)` and `sqrt((n - 1000)^2)` do.
//!
//! That takes a part that is not analytic in `n`, and it happens at a size that the constants within that part set.

use super::Stated;
use crate::spec::{Formula, FormulaKind, Unary};

const BITS: u32 = 64;

/// Which constants within a part may be sizes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Watched {
    None,
    /// Those in a sum, which changes its sign somewhere: under a root or in a divisor, for example.
    InSums,
    All,
}

pub fn turning_size(formula: &Formula) -> usize {
    let (mut largest, mut pending) = (0.0, vec![(formula, Watched::None)]);
    while let Some((part, mut watched)) = pending.pop() {
        let is_varying = varies(part);
        if watched == Watched::InSums && is_varying && matches!(part.kind, FormulaKind::Sum(_)) {
            watched = Watched::All;
        }
        if watched == Watched::All {
            largest = f64::max(largest, height(part));
        }
        for (place, operand) in part.operands().into_iter().enumerate() {
            let own = if is_varying { watched_in(part, place) } else { Watched::None };
            pending.push((operand, watched.max(own)));
        }
    }
    largest.ceil() as usize
}

fn watched_in(part: &Formula, place: usize) -> Watched {
    match &part.kind {
        FormulaKind::Apply(Unary::Floor, _) | FormulaKind::Binomial(..) | FormulaKind::Arithmetical(..) => Watched::All,
        FormulaKind::Iterated { .. } if place < 2 => Watched::All,
        FormulaKind::Power(_, exponent) if matches!(exponent.kind, FormulaKind::Integer(_)) => Watched::None,
        FormulaKind::Quotient(..) if place == 0 => Watched::None,
        FormulaKind::Quotient(..) | FormulaKind::Power(..) | FormulaKind::Apply(..) => Watched::InSums,
        FormulaKind::Integer(_) | FormulaKind::Decimal { .. } | FormulaKind::Pi | FormulaKind::E => Watched::None,
        FormulaKind::EulerGamma | FormulaKind::Size | FormulaKind::Index(_) | FormulaKind::Divisors => Watched::None,
        FormulaKind::Negation(_) | FormulaKind::Sum(_) | FormulaKind::Product(_) => Watched::None,
        FormulaKind::Count(_) | FormulaKind::Order { .. } | FormulaKind::Iterated { .. } => Watched::None,
    }
}

fn varies(formula: &Formula) -> bool {
    formula
        .parts()
        .iter()
        .any(|part| matches!(part.kind, FormulaKind::Size | FormulaKind::Index(_) | FormulaKind::Divisors))
}

/// Of a constant, how far it is from 1 in size, or the larger term of its fraction. Constants that a sum or a product
/// holds beside the size are taken together.
fn height(part: &Formula) -> f64 {
    match &part.kind {
        _ if !varies(part) => height_of_constant(part),
        FormulaKind::Sum(terms) => terms.iter().filter(|term| !varies(term)).map(height_of_constant).sum(),
        FormulaKind::Product(_) | FormulaKind::Quotient(..) | FormulaKind::Negation(_) => {
            let is_factor = |operand: &&Formula| !(varies(operand) && matches!(operand.kind, FormulaKind::Sum(_)));
            part.operands().into_iter().filter(is_factor).map(height).product()
        }
        _ => 1.0,
    }
}

fn height_of_constant(constant: &Formula) -> f64 {
    let stated = Stated::new(constant);
    // One without a value stands in a sum that has been empty so far.
    let Ok(readings) = stated.values(0, BITS) else { return f64::INFINITY };
    match readings[0].as_rational().filter(|value| value.is_zero() || stated.decimal_digits().is_none()) {
        Some(value) => value.numer().to_f64().abs().max(value.denom().to_f64()),
        None => readings[0].to_f64().abs().max(readings[0].to_f64().abs().recip()),
    }
}
