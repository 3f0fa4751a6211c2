//! What an unknown name in an equation may have been meant to be.

use super::scope::{Namespace, Scope};
use crate::error::{Diagnostic, nearest};
use crate::spec::syntax::Name;
use crate::spec::vocabulary::{built_in, is_reserved, series_function};

/// What others call the variable.
const OTHER_VARIABLES: [&str; 3] = ["x", "t", "q"];

/// A hint must not lead to a file that is valid and means something else, as a mark in place of the variable does.
pub(super) fn explain_unknown(name: &Name, scope: &Scope, wanted: &str, may_be_mark: bool) -> Diagnostic {
    let mistake = scope.unknown(name, Namespace::Series, wanted, |_| true);
    let as_variable = format!("to make {name} the variable, write it on the left side, as in `A({}) = ...`", name.text);
    let variables = if may_be_mark { &[][..] } else { &OTHER_VARIABLES };
    if let Some(factors) =
        glued_factors(&name.text, scope, variables).filter(|factors| factors.len() > 1 && !name.is_quoted)
    {
        mistake.with_help(format!("a product needs a space or a sign: `{}`", factors.join(" ")))
    } else if name.word().is_some_and(|word| is_reserved(word) || series_function(word).is_some()) {
        mistake.with_help(format!("put its argument in brackets, as in `{}(z)`", name.text))
    } else if name.is_quoted {
        mistake
    } else if ["Union", "Prod", "Atom", "Epsilon"].contains(&name.text.as_str()) {
        mistake.with_help("a Maple grammar stands between braces; an equation has `+`, `*`, `z` and `1`")
    } else if ["e", "pi", "Pi", "π"].contains(&name.text.as_str()) {
        mistake.with_help("coefficients are rational: divide a constant factor out, or put it into the variable, and restore it in the result")
    } else if !may_be_mark && OTHER_VARIABLES.contains(&name.text.as_str()) {
        mistake.with_help(as_variable)
    } else if let (None, Some(word)) = (&mistake.help, nearest(&name.text, built_in().chain(["z"]))) {
        mistake.with_nearest(&name.text, [word])
    } else if may_be_mark {
        let as_mark = format!("a parameter needs `mark {}`, and is 1 in the counts", name.text);
        mistake.or_help(format!("a series needs an equation, and a number `const {} = ...`; {as_mark}", name.text))
    } else {
        mistake.or_help(format!("{as_variable}, or give it an equation"))
    }
}

/// Splits `zuT` into names that exist or are among `variables`, taking the longest at each step.
fn glued_factors<'a>(mut text: &'a str, scope: &Scope, variables: &[&str]) -> Option<Vec<&'a str>> {
    const LONGEST: usize = 100;
    let exists = |name| scope.get(Namespace::Series, name).is_some() || is_reserved(name) || variables.contains(&name);
    let mut factors = Vec::new();
    while !text.is_empty() {
        let mut splits =
            (1..=text.len()).rev().filter(|_| text.len() <= LONGEST).filter_map(|at| text.split_at_checked(at));
        let (factor, rest) = splits.find(|(factor, _)| exists(factor))?;
        factors.push(factor);
        text = rest;
    }
    Some(factors)
}
