//! Verdicts on claims. A statement is true or false only on a stated basis; anything less is undecided.

mod agreement;
mod analyses;
mod behaviour;
mod counts;
mod expansions;
mod formula;
mod leading;
mod onset;
mod recurrences;
mod samples;
mod sequences;
mod series;
mod verdict;

use std::collections::BTreeMap;

pub use verdict::{Basis, Outcome, Right, Truth, Verdict};

use crate::analysis::{self, Findings, Law, ParameterFindings, Radius};
use crate::error::{Error, Result};
use crate::model;
use crate::spec::{Claim, Spec, Statement};
use agreement::{Agreement, Comparison, first_digits, settle};
use analyses::{Analyses, missing};
use formula::Stated;

/// A verdict on each claim, in order. Each right value has `digits` digits.
pub fn verify(spec: &Spec, digits: u32) -> Result<Vec<Verdict>> {
    let mut analyses = Analyses::new(spec);
    let verdict = |claim: &Claim| {
        let truth = match truth(claim, &mut analyses, digits) {
            Err(Error::Undecided(why)) => Truth::Undecided(why),
            truth => truth?,
        };
        Ok(Verdict {
            claim: claim.span.clone(),
            stated: claim.stated.clone(),
            is_refutation: claim.is_refutation,
            truth,
        })
    };
    spec.claims.iter().map(verdict).collect()
}

fn truth(claim: &Claim, analyses: &mut Analyses, digits: u32) -> Result<Truth> {
    let (spec, subject) = (analyses.spec, claim.subject);
    let indexed = || model::indexed_onset(spec, subject, None);
    match &claim.statement {
        Statement::CountList { values, sizes } => counts::of_list(&model::counting(spec, subject)?, values, *sizes),
        Statement::CountFormula { formula, sizes } => {
            counts::of_formula(&model::counting(spec, subject)?, indexed(), formula, *sizes)
        }
        Statement::Recurrence { difference, sizes } => {
            recurrences::verify(&model::counting(spec, subject)?, indexed(), difference, *sizes)
        }
        Statement::Series(expression) => series::verify(spec, subject, expression),
        Statement::CountAsymptotic { formula, sizes } => {
            let (stated, first) = (Stated::new(formula), first_digits(digits));
            let has_saddle = |findings: &Findings| {
                let mut residues = findings.asymptotics.iter().flat_map(|found| &found.residues);
                stated.has_saddle() || residues.any(|each| !each.factor.scale.saddles.is_empty())
            };
            if !stated.has_remainder() && has_saddle(analyses.of(subject, first)?.as_ref()) {
                return samples::of_counts(analyses.of(subject, first)?.as_ref(), &stated, *sizes, first);
            }
            settle(formula, digits, (analyses, &[subject]), |analyses, stated, digits| {
                analyses.deep_enough((subject, digits), stated, |_, findings| {
                    behaviour::of_counts(findings, stated, *sizes, digits)
                })
            })
        }
        Statement::Radius(formula) => settle(formula, digits, (analyses, &[subject]), |analyses, stated, digits| {
            radius(analyses.of(subject, digits)?.as_ref(), stated, digits)
        }),
        Statement::Density { part, value } => {
            // A decimal is compared many times at one precision.
            let mut known = BTreeMap::new();
            settle(value, digits, (analyses, &[subject, *part]), |_, stated, digits| {
                let density = known.entry(digits).or_insert_with(|| analysis::density(spec, *part, subject, digits));
                let density = density.clone()?;
                Comparison::of_numbers(&density.value, density.is_rigorous, stated, digits)
            })
        }
        Statement::Moment { moment, formula } => {
            settle(formula, digits, (analyses, &[subject]), |analyses, stated, digits| {
                analyses.deep_enough((subject, digits), stated, |analyses, findings| {
                    behaviour::of_moment(analyses, findings, *moment, stated, digits)
                })
            })
        }
        Statement::Law { parameter, name } => {
            let findings = analyses.of(subject, first_digits(digits))?;
            law(&findings, analyses.parameter(&findings, *parameter)?.1, name, first_digits(digits))
        }
    }
}

fn radius(findings: &Findings, stated: &Stated, digits: u32) -> Result<Comparison> {
    match findings.radius.as_ref().ok_or_else(|| missing(findings, "radius"))? {
        Radius::Finite(value) => Comparison::of_numbers(value, findings.is_rigorous, stated, digits),
        Radius::Infinite => {
            let right = Right::Text("infinity: the series has no singularity".into());
            Ok(Comparison { agreement: Agreement::Differs, right, notes: Vec::new() })
        }
    }
}

fn law(findings: &Findings, parameter: &ParameterFindings, stated: &str, digits: u32) -> Result<Truth> {
    let is_bounded = parameter.mean.as_ref().is_none_or(|mean| mean.trend().is_le());
    let found = match parameter.law {
        // A law at a single value is also discrete.
        Law::Degenerate if stated == "discrete" && is_bounded => {
            return Err(Error::undecided("the law is degenerate, which may or may not be what `discrete` means here"));
        }
        Law::Rayleigh | Law::HalfNormal if stated == "mittag-leffler" => stated,
        Law::Beta(_) if stated == "beta" => stated,
        Law::Unknown => return Err(Error::undecided("no theorem that gfa can check names this law")),
        law => law.name(),
    };
    let basis = if findings.is_rigorous { Basis::Proved } else { Basis::Digits(digits) };
    Ok(match found == stated {
        true => Truth::True { basis, notes: Vec::new() },
        false => Truth::refuted(basis, Right::Text(found.into()), Vec::new()),
    })
}
