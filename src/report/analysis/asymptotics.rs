//! The expansion of the counts, with residues that share one folded together.

use std::cmp::Ordering;

use super::scale::{circular, times_factorial, with_growth, with_powers};
use super::{Fact, LISTED, grouped, saddle};
use crate::analysis::{Asymptotics, Check, Delay, Residue, Term};
use crate::error::listed;
use crate::number::Real;
use crate::report::constant::{Constant, status_note};
use crate::report::document::Line;
use crate::report::formula::{Formula, Sign};

/// A longer closed form is called by a letter in the formula, or given as a decimal.
const CONSTANT_WIDTH: usize = 44;
/// Longer corrections stand on lines of their own.
const FORMULA_WIDTH: usize = 67;
/// The lines that one expansion takes.
const LINES: usize = 4;

/// Gives a number its digits and its status.
type Show<'a> = &'a dyn Fn(&Real) -> Constant;

pub fn facts(found: &Asymptotics, labelled: bool, show: Show, rows: usize) -> Vec<Fact> {
    let count = Formula::function("count", Formula::name("n"));
    let of_counts = |entry: &Residue| Residue { factor: times_factorial(&entry.factor, labelled), ..entry.clone() };
    let groups =
        grouped(found.residues.iter().map(|entry| (expansion(&count, &of_counts(entry), show), entry.residue)));
    let shown = groups.len().min(rows / LINES);

    let mut facts = Vec::new();
    for (Estimate { statement, status, details }, residues) in &groups[..shown] {
        let sizes = if residues.len() == found.period { Line::default() } else { congruence(residues, found.period) };
        facts.push(("asymptotics", Line::from(statement.clone()).and(sizes).and(status.as_str())));
        facts.extend(details.iter().cloned());
    }
    if shown < groups.len() {
        let hidden: usize = groups[shown..].iter().map(|(_, residues)| residues.len()).sum();
        facts.push(("asymptotics", format!("{hidden} more residues mod {} are in the JSON", found.period).into()));
    }
    if found.residues.len() < found.period {
        let zero = Line::from(count.related(Sign::Equal, Formula::number(0)));
        let sizes = if groups.is_empty() { " for all large " } else { " for all other large " };
        facts.push(("asymptotics", zero.and(sizes).and(Formula::name("n"))));
    }
    facts
}

fn congruence(residues: &[usize], period: usize) -> Line {
    let size = Formula::name("n");
    match (residues, period) {
        ([0], 2) => Line::from(" for even ").and(size),
        ([1], 2) => Line::from(" for odd ").and(size),
        _ => {
            let (first, all) = (residues[0].to_string(), listed(residues, LISTED));
            let congruence = size.related(Sign::Congruent, Formula::number(&first));
            Line::from(" for ").and(congruence).and(format!("{} mod {period}", &all[first.len()..]))
        }
    }
}

#[derive(PartialEq)]
struct Estimate {
    statement: Formula,
    /// Empty if the statement has letters, whose values have a status each.
    status: String,
    details: Vec<Fact>,
}

/// The statement in closed form and then in decimals, or else in letters and then their values.
fn expansion(coefficient: &Formula, entry: &Residue, show: Show) -> Estimate {
    let constants = [&entry.factor.constant, &entry.factor.scale.growth].map(show);
    let terms = entry.series.terms.iter().chain([&entry.factor]);
    let inner: Vec<_> = terms.flat_map(Term::inner_constants).map(show).collect();
    let closed = |value: &Real| show(value).shortest(CONSTANT_WIDTH);
    let decimal = |value: &Real| show(value).decimal();
    let cosine = |term: &Term| term.angle.as_ref().map(|angle| circular(angle, &mut &closed));
    let (factor, of_saddle) = saddle::abbreviated(&entry.factor);
    let estimate = |constants: [Formula; 2]| with_growth(constants, &factor, &mut &closed);
    let real_part = |estimate| if saddle::is_complex(&factor) { Formula::function("Re", estimate) } else { estimate };
    let stated = |estimate| coefficient.clone().related(Sign::Asymptotic, real_part(estimate));
    let corrections: Vec<_> = entry.corrections().iter().map(|term| show(&term.constant)).collect();
    let mut status = if inner.is_empty() { String::new() } else { status_note(&inner) };
    let mut details = Vec::new();
    let mut leading = match constants.each_ref().map(|constant| constant.exact_within(CONSTANT_WIDTH)) {
        [Some(constant), Some(growth)] => {
            status = status_note(constants.iter().chain(&corrections).chain(&inner));
            let is_plain = entry.series.leading().is_some() && entry.factor.scale.saddles.is_empty();
            let are_whole = constants.iter().all(Constant::is_integer) || constant.is("1") && growth.is("1");
            if !are_whole && is_plain {
                let rate = if growth.is("1") { growth.clone() } else { constants[1].decimal() };
                let numeric = with_growth([constants[0].decimal(), rate], &entry.factor, &mut &decimal);
                details.push(("numerically", stated(numeric).into()));
            }
            estimate([constant, growth])
        }
        _ => estimate([(&constants[0], "C"), (&constants[1], "g")].map(|(constant, letter)| {
            if constant.is_integer() {
                return constant.decimal();
            }
            details.push((if details.is_empty() { "where" } else { "" }, constant.statement(Some(letter))));
            Formula::name(letter)
        })),
    };
    details.extend(of_saddle);
    let written = |(constant, term): (&Constant, &Term)| {
        with_powers([constant.shortest(CONSTANT_WIDTH)].into_iter().chain(cosine(term)).collect(), term, &mut &closed)
    };
    let mut later: Vec<Formula> = corrections.iter().zip(entry.corrections()).map(written).collect();
    // Further cosines of the first order are no corrections.
    let alike = entry.corrections().iter().take_while(|term| term.scale.trend() == Some(Ordering::Equal)).count();
    let first = cosine(&entry.series.terms[0]).unwrap_or_else(|| Formula::number(1));
    let first: Vec<Formula> = [first].into_iter().chain(later.drain(..alike)).collect();
    if alike > 0 {
        status = status_note(constants.iter().chain(&corrections).chain(&inner));
    }
    if !later.is_empty() {
        let values;
        later.push(Formula::Dots);
        (leading, values) = corrected(leading, first, later, &corrections[alike..]);
        details.push(("corrections", values));
    } else if !first[0].is("1") || alike > 0 {
        leading = Formula::fraction([leading, Formula::sum(first)], []);
    }
    Estimate { statement: stated(leading), status, details }
}

/// The estimate times the sum of the first terms and the corrections, and what remains to be said of those.
fn corrected(leading: Formula, first: Vec<Formula>, terms: Vec<Formula>, constants: &[Constant]) -> (Formula, Line) {
    let times =
        |terms: Vec<Formula>| Formula::product([leading.clone(), Formula::sum(first.iter().cloned().chain(terms))]);
    let (inline, rest) = (times(terms.clone()), Formula::Apply("r".to_owned(), vec![Formula::name("n")]));
    let (estimate, values) = if inline.to_string().len() <= FORMULA_WIDTH {
        (inline, constants.iter().fold(Line::default(), |line, next| line.and_after(", ", next.decimal())))
    } else {
        (times(vec![rest.clone()]), rest.related(Sign::Equal, Formula::sum(terms)).into())
    };
    (estimate, values.and(status_note(constants)))
}

pub fn comparison(Check { size, relative_error, delay, stall }: Check) -> Line {
    // An exact formula still differs by the rounding of its constants, which tells nothing.
    const NEGLIGIBLE: f64 = 1e-20;
    let error = match relative_error.abs() {
        ..NEGLIGIBLE => format!("{NEGLIGIBLE:e}"),
        error @ 0.001..10.0 => format!("{error:.*}", (1.0 - error.log10().floor()) as usize),
        error => format!("{error:.1e}"),
    };
    Line::from(if relative_error.abs() < NEGLIGIBLE { "relative error below " } else { "relative error " })
        .and(Formula::number(error))
        .and(" against the exact count at ")
        .and(Formula::name("n").related(Sign::Equal, Formula::number(size)))
        .and(match delay {
            None => "",
            Some(Delay::LowerOrder) => "; terms of lower order are still large, so the counts converge late",
            Some(Delay::NearSingularity) => "; a second singularity is near, so the counts converge late",
            Some(Delay::FirstValues) => "; the recurrence needs many first values, so the counts converge late",
            Some(Delay::HighPower) => "; the equations hold a high power of z, so the counts converge late",
        })
        .and(stall.map_or_else(String::new, |stall| {
            format!(
                "; it hardly falls from size {} to {}, if at all, so the counts converge late",
                stall.from, stall.to
            )
        }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::asymptotics::tests::{involutions, oscillation, root_of_logarithm};
    use crate::report::Precision;

    #[test]
    fn every_factor_is_printed_and_has_no_json_of_the_narrower_form() {
        let precision = Precision { digits: 4, is_rigorous: true };
        for (known, terms, expected) in [
            (involutions(), 1, "a ~ e^(-1/4) n^(n/2) e^(-n/2) exp(sqrt(n)) / (sqrt(2) n!)"),
            (oscillation(), 1, "a ~ sqrt(5) * 5^(n/2) cos(1.107 n - 0.4636) / 2"),
            (root_of_logarithm(), 2, "a ~ sqrt(log(n)) (1 + 0.2886/log(n) + ...)"),
        ] {
            let entry = &known.factored(terms).unwrap().residues[0];
            assert_eq!(
                expansion(&Formula::name("a"), entry, &|value| precision.show(value)).statement.to_string(),
                expected
            );
            assert_eq!(super::super::json::residue(entry, precision), None);
        }
    }
}
