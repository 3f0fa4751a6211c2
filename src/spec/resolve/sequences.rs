//! Recurrences and formulas in `n`, as definitions of counts.

use std::collections::BTreeMap;

use super::formulas::{Allowed, Formulas};
use crate::error::Diagnostic;
use crate::spec::claims::{Formula, FormulaKind};
use crate::spec::sequence::{Sequence, Values};
use crate::spec::syntax::{self, Name, Parsed};

pub fn sequence(name: &Name, written: &syntax::Sequence, is_labelled: bool) -> Parsed<Sequence> {
    let syntax::SequenceRule { sides, least } = &written.rules[0];
    if let Some(second) = written.rules.get(1) {
        let help = format!("first values have a number in place of `n`, as in `{}(0) = 1`", name.text);
        return Err(Diagnostic::at(&second.sides[0].span, format!("{name} is defined twice")).with_help(help));
    }
    let mut formulas = Formulas::new(Allowed::Counts(&name.text), &[]);
    let equation = Formula::difference(formulas.formula(&sides[0])?, formulas.formula(&sides[1])?);
    let unusable =
        || Diagnostic::at(&sides[0].span, format!("this has no count such as `{}(n + 1)` to give", name.text));
    let lead = latest(&equation).ok_or_else(unusable)?;
    let mut first_values = BTreeMap::new();
    for (places, written) in &written.values {
        let value = Values::new(0).at(&Formulas::new(Allowed::Constants, &[]).formula(written)?, 0, &[]);
        let value = value.map_err(|_| {
            let help = "counts are computed in rationals: scale such a factor away";
            Diagnostic::at(&written.span, "a first value must be a rational number").with_help(help)
        })?;
        for (size, span) in places {
            if first_values.insert(*size, value.clone()).is_some_and(|earlier| earlier != value) {
                return Err(Diagnostic::at(span, format!("`{}` is given twice", span.text())));
            }
        }
    }
    Ok(Sequence {
        name: name.text.clone(),
        equation,
        lead,
        least: *least,
        first_values,
        is_labelled,
        may_turn_late: true,
        onset: 0,
    })
}

/// The largest `c` for which the formula holds the count `a(n + c)`.
fn latest(formula: &Formula) -> Option<i64> {
    let offset = |size: &Formula| {
        let [first, second] = [0, 1].map(|n| Values::new(0).at(size, n, &[]).ok());
        let is_plain = |part: &Formula| {
            matches!(
                part.kind,
                FormulaKind::Size | FormulaKind::Integer(_) | FormulaKind::Sum(_) | FormulaKind::Negation(_)
            )
        };
        let first = first.filter(|first| first.is_integer() && second == Some(first.clone() + 1))?;
        size.parts().into_iter().all(is_plain).then(|| first.numer().to_i32().map(i64::from))?
    };
    let has_index = |size: &Formula| size.parts().iter().any(|part| matches!(part.kind, FormulaKind::Index(_)));
    let offsets = formula.parts().into_iter().filter_map(|part| match &part.kind {
        FormulaKind::Count(size) if !has_index(size) => offset(size),
        _ => None,
    });
    offsets.max()
}
