//! Findings as a short theorem.

mod asymptotics;
mod density;
mod estimate;
mod json;
mod parameters;
mod saddle;
mod scale;
mod table;

pub use density::{density_document, density_json};
pub use estimate::{Estimate, MomentFormula, Saddle, estimates, moment_formula};
pub use json::{analysis_json, term_json};
pub use parameters::most_frequent;
pub use scale::{with_growth, with_scale};
pub use table::{TableRow, settings, table_document, table_json, table_reasons};

use super::LISTED;
use super::constant::Precision;
use super::document::{Block, Document, Inline, Line};
use super::formula::Formula;
use crate::analysis::{Findings, Law, Radius, Undecided};
use crate::error::listed;

#[derive(Debug, Clone, Copy)]
pub struct Layout {
    pub digits: u32,
    /// A longer table is cut.
    pub rows: usize,
    /// The list of counts stops after so many characters.
    pub counts_width: usize,
}

type Fact = (&'static str, Line);

pub fn analysis_document(findings: &Findings, layout: Layout) -> Document {
    let precision = Precision { digits: layout.digits, is_rigorous: findings.is_rigorous };
    let mut facts =
        vec![("class", Line::from(findings.class.as_str()).and(if findings.labelled { ", labelled" } else { "" }))];
    if !findings.counts.is_empty() {
        facts.push(("counts", first_counts(findings, layout.counts_width)));
    }
    facts.push(match &findings.radius {
        Some(Radius::Finite(radius)) => ("radius", precision.show(radius).statement(None)),
        Some(Radius::Infinite) => ("radius", "infinite".into()),
        None => ("radius", undecided()),
    });
    facts.extend(match &findings.asymptotics {
        Some(found) => asymptotics::facts(found, findings.labelled, &|value| precision.show(value), layout.rows),
        None => vec![("asymptotics", undecided())],
    });
    if let (None, Some(fitted)) = (&findings.asymptotics, &findings.conjecture) {
        let lines =
            asymptotics::facts(fitted, findings.labelled, &|value| precision.show(value).conjectured(), layout.rows);
        facts.extend(
            lines.into_iter().map(|(label, line)| (if label == "asymptotics" { "conjecture" } else { label }, line)),
        );
    }
    facts.extend(findings.check.map(|check| ("check", asymptotics::comparison(check))));
    facts.extend(findings.density.as_ref().map(|found| ("density", density::line(found, layout.digits))));
    let mut document = Document(vec![Block::Facts(facts)]);
    document.append(parameters::tables(findings, precision, layout.rows));
    findings.remark.iter().for_each(|remark| document.push(Block::remark(remark)));
    if !findings.undecided.is_empty() {
        let facts = reasons(&findings.undecided).iter().map(|why| ("undecided", Line::prose(why))).collect();
        document.push(Block::Facts(facts));
    }
    document
}

fn first_counts(findings: &Findings, room: usize) -> Line {
    let mut text = String::new();
    for count in &findings.counts {
        if text.len() < room {
            text += &format!("{count}, ");
        }
    }
    Line::from(text).and(Formula::Dots)
}

/// A line for each reason, with all that it leaves undecided.
pub fn reasons(undecided: &[Undecided]) -> Vec<String> {
    let groups = grouped(undecided.iter().map(|entry| (entry.why.as_str(), entry.what.as_str())));
    let mut lines: Vec<_> =
        groups.iter().take(LISTED).map(|(why, what)| format!("{}: {why}", listed(what, LISTED))).collect();
    if groups.len() > LISTED {
        lines.push(format!("{} more reasons are in the JSON", groups.len() - LISTED));
    }
    lines
}

/// The values under each key, in the order in which the keys first come.
fn grouped<K: PartialEq, V>(pairs: impl Iterator<Item = (K, V)>) -> Vec<(K, Vec<V>)> {
    let mut groups: Vec<(K, Vec<V>)> = Vec::new();
    for (key, value) in pairs {
        match groups.iter_mut().find(|(known, _)| *known == key) {
            Some((_, values)) => values.push(value),
            None => groups.push((key, vec![value])),
        }
    }
    groups
}

pub fn law_name(law: Law) -> &'static str {
    law.name()
}

fn undecided() -> Line {
    Inline::Alert("undecided".to_owned()).into()
}
