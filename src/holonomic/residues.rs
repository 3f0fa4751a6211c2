//! A formula with `floor(n/2)` or the like, which on each residue of `n` is a formula without it.
//!
//! Each residue gets its own recurrence, and so a differential equation. Their series add up to that of the counts.

use super::{differential, unknown};
use crate::algebraic::{Effort, Recurrence};
use crate::error::Result;
use crate::number::lcm;
use crate::spec::{Formula, FormulaKind, Sequence, Unary};
use crate::system::{Formal, Given, Graph, System};

const LARGEST_MODULUS: usize = 6;

/// The recurrence of a sequence that is given as `a(n) = formula`.
pub fn recurrence(sequence: &Sequence, effort: &Effort) -> Result<Recurrence> {
    let [left, right] = sequence.equation.sides();
    let is_explicit = matches!(&left.kind, FormulaKind::Count(size) if matches!(size.kind, FormulaKind::Size))
        && !right.parts().iter().any(|part| matches!(part.kind, FormulaKind::Count(_)));
    let modulus = modulus(right).filter(|modulus| is_explicit && *modulus > 1).ok_or_else(unknown)?;
    let (mut system, from) = (System::default(), sequence.holds_from().max(0) as usize);
    let on_residue = |residue: usize| {
        let own = Sequence {
            may_turn_late: true,
            onset: 0,
            name: sequence.name.clone(),
            equation: Formula::difference(left.clone(), at_multiple(right, modulus, residue)),
            lead: 0,
            least: Some(from.saturating_sub(residue).div_ceil(modulus)),
            first_values: Default::default(),
            is_labelled: false,
        };
        let graph = &mut system.graph;
        let series = graph.formal(Formal::Given(Given::new(own)), Graph::Z);
        let (power, series) = (graph.power(Graph::Z, residue), graph.dilate(series, modulus as u32));
        graph.product(power, series)
    };
    let parts = Vec::from_iter((0..modulus).map(on_residue));
    system.root = system.graph.sum(parts);
    let found = Recurrence::of_equation(&differential::differential_equation(&system, effort)?, &system, effort)?;
    // The sum lacks the first values, so its recurrence is that of the counts once it no longer reads them.
    let start = found.initial.len().max(from + found.coefficients.len());
    Recurrence::new(found.weights(), start, effort, |length| sequence.first_counts(length))
}

/// A common multiple of the whole divisors under a floor or at the end of a range.
fn modulus(formula: &Formula) -> Option<usize> {
    let rounded = formula.parts().into_iter().flat_map(|part| match &part.kind {
        FormulaKind::Apply(Unary::Floor, operand) | FormulaKind::Iterated { to: operand, .. } => operand.parts(),
        _ => Vec::new(),
    });
    let divisor = |part: &Formula| match &part.kind {
        FormulaKind::Quotient(_, divisor) => match &divisor.kind {
            FormulaKind::Integer(whole) => whole.to_u8().filter(|whole| *whole > 0).map(usize::from),
            _ => None,
        },
        _ => Some(1),
    };
    rounded.map(divisor).try_fold(1, |all, each| Some(lcm(all, each?)).filter(|all| *all <= LARGEST_MODULUS))
}

/// With `modulus n + residue` for `n`.
fn at_multiple(formula: &Formula, modulus: usize, residue: usize) -> Formula {
    let mut copy = formula.clone();
    let mut pending = vec![&mut copy];
    while let Some(next) = pending.pop() {
        if let FormulaKind::Size = next.kind {
            let part = |kind| Formula { span: next.span.clone(), kind };
            let whole = |value: usize| part(FormulaKind::Integer(value.into()));
            let multiple = part(FormulaKind::Product(vec![whole(modulus), part(FormulaKind::Size)]));
            next.kind = FormulaKind::Sum(vec![multiple, whole(residue)]);
        } else {
            pending.extend(next.operands_mut());
        }
    }
    copy
}
