//! Verdicts on claims.

mod statement;

use std::fmt;

use serde_json::{Value, json};

use super::analysis::{term_json, with_growth, with_scale};
use super::constant::{Constant, Precision};
use super::document::{Block, Document, Inline, Line};
use super::formula::{Formula, Sign};
use crate::claim::{Basis, Outcome, Right, Truth, Verdict};
use crate::source::Span;
use crate::spec::{Claim, Spec};

/// A longer closed form is left to the JSON.
const CONSTANT_WIDTH: usize = 200;

/// How many claims had each outcome.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// True claims, and refutations of false statements.
    pub passed: usize,
    /// False claims, and refutations of true statements.
    pub failed: usize,
    /// The rest.
    pub undecided: usize,
}

impl Tally {
    pub(crate) fn of<'a>(verdicts: impl Iterator<Item = &'a Verdict> + Clone) -> Self {
        let count = |outcome| verdicts.clone().filter(|verdict| verdict.outcome() == outcome).count();
        Self { passed: count(Outcome::Passed), failed: count(Outcome::Failed), undecided: count(Outcome::Undecided) }
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ok, {} failed, {} undecided", self.passed, self.failed, self.undecided)
    }
}

/// `verdicts` are those of the claims of `spec`, in order.
pub fn verdicts_document(heading: &str, spec: &Spec, verdicts: &[Verdict], digits: u32) -> Document {
    let facts = spec.claims.iter().zip(verdicts).flat_map(|(claim, verdict)| facts(spec, claim, verdict, digits));
    let body = if verdicts.is_empty() { Block::Paragraph("no claims".into()) } else { Block::Facts(facts.collect()) };
    Document(vec![Block::Heading(heading.to_owned()), body])
}

pub fn verdict_text(spec: &Spec, claim: &Claim, verdict: &Verdict, digits: u32) -> String {
    Document(vec![Block::Facts(facts(spec, claim, verdict, digits))]).text()
}

fn facts(spec: &Spec, claim: &Claim, verdict: &Verdict, digits: u32) -> Vec<(&'static str, Line)> {
    let source = one_line(&verdict.claim);
    let keyword = if verdict.is_refutation { "refute " } else { "claim " };
    let written = match statement::typeset(spec, claim) {
        Some(typeset) => Inline::Typeset { source, typeset: Line::from(keyword).and(typeset) },
        None => Inline::Code(source),
    };
    let written = Line::from(written);
    // A terminal gets a place to jump to. A page that is passed on gets no path of its author's machine.
    let line = Inline::Alert(format!("line {}: ", verdict.claim.line_and_column().0));
    let place = Line::from(Inline::Typeset { source: format!("{}: ", verdict.claim), typeset: line.into() });
    let (label, start) = match verdict.outcome() {
        Outcome::Passed => ("ok", Line::default()),
        Outcome::Failed => ("FAILED", place),
        Outcome::Undecided => ("undecided", place),
    };
    let (basis, finding, notes) = match &verdict.truth {
        Truth::Undecided(why) => return vec![(label, written), ("", start.and(Line::prose(why)))],
        Truth::True { basis, notes } => {
            (basis, verdict.is_refutation.then(|| start.and("the statement is true")), notes)
        }
        Truth::False { basis, right, notes } => {
            // The right value must not look like the stated one.
            let stated_digits = verdict.stated.text().bytes().filter(u8::is_ascii_digit).count() as u32;
            (basis, Some(start.and("right: ").and(right_line(right, digits.max(stated_digits + 2)))), notes)
        }
    };
    let remarks = finding.into_iter().chain(notes.iter().map(|note| Line::prose(note)));
    // Beside a claim that fails, a bare "proved" would read as its proof.
    let is_disproved = *basis == Basis::Proved && verdict.outcome() == Outcome::Failed && !verdict.is_refutation;
    let basis = format!("  ({basis}{})", if is_disproved { " false" } else { "" });
    std::iter::once((label, written.and(basis))).chain(remarks.map(|line| ("", line))).collect()
}

fn right_line(right: &Right, digits: u32) -> Line {
    match right {
        Right::Text(text) => text.as_str().into(),
        Right::Number { value, is_rigorous } => {
            Precision { digits, is_rigorous: *is_rigorous }.show(value).statement(None)
        }
        Right::Behaviour { term, is_count, is_rigorous } => {
            let precision = Precision { digits, is_rigorous: *is_rigorous };
            let constant = precision.show(&term.constant);
            let growth = is_count.then(|| precision.show(&term.scale.growth));
            let written = |form: fn(&Constant) -> Formula| match &growth {
                Some(growth) => with_growth([form(&constant), form(growth)], term, &mut |it| form(&precision.show(it))),
                None => with_scale(vec![form(&constant)], term),
            };
            let exact = written(|constant| constant.shortest(CONSTANT_WIDTH));
            if let Some((saddle, _)) = term.scale.saddles.first() {
                return Line::from(exact).and(", where ").and(saddle.condition());
            }
            let decimal = written(Constant::decimal);
            let sign = if growth.is_some() { Sign::Approximate } else { constant.decimal_sign() };
            if exact == decimal { exact } else { exact.related(sign, decimal) }.into()
        }
    }
}

pub fn verdict_json(verdict: &Verdict, digits: u32) -> Value {
    let (basis, right, notes, why) = match &verdict.truth {
        Truth::True { basis, notes } => (Some(*basis), None, &notes[..], None),
        Truth::False { basis, right, notes } => (Some(*basis), Some(right_json(right, digits)), &notes[..], None),
        Truth::Undecided(why) => (None, None, &[][..], Some(why)),
    };
    json!({
        "file": verdict.claim.source.name,
        "line": verdict.claim.line_and_column().0,
        "claim": one_line(&verdict.claim),
        "verdict": match verdict.outcome() {
            Outcome::Passed => "passed",
            Outcome::Failed => "failed",
            Outcome::Undecided => "undecided",
        },
        "basis": basis.map(|basis| match basis {
            Basis::Proved => json!({ "kind": "proved" }),
            Basis::Digits(count) => json!({ "kind": "digits", "count": count }),
            Basis::Terms(count) => json!({ "kind": "terms", "count": count }),
        }),
        "stated": one_line(&verdict.stated),
        "right": right,
        "notes": notes,
        "why": why,
    })
}

fn right_json(right: &Right, digits: u32) -> Value {
    let mut value = json!({ "text": right_line(right, digits).text() });
    match right {
        Right::Text(_) => {}
        Right::Number { value: number, is_rigorous } => {
            value["number"] = Precision { digits, is_rigorous: *is_rigorous }.json(number);
        }
        Right::Behaviour { term, is_count, is_rigorous } => {
            let precision = Precision { digits, is_rigorous: *is_rigorous };
            let (mut term, is_factorial) = (term.clone(), term.scale.factorial == 1);
            term.scale.factorial -= u32::from(is_factorial);
            value["term"] = term_json(&term, precision).into();
            value["growth"] = is_count.then(|| precision.json(&term.scale.growth)).into();
            value["times_factorial"] = is_factorial.into();
        }
    }
    value
}

/// The text without its comments and line ends.
fn one_line(span: &Span) -> String {
    let code = span.text().lines().map(|line| {
        let is_comment = |&(at, _): &(usize, &str)| line[..at].matches('`').count().is_multiple_of(2);
        line.match_indices('#').find(is_comment).map_or(line, |(at, _)| &line[..at])
    });
    code.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
}
