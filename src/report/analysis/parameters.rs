//! The tables of limit laws and covariances.

use std::cmp::Ordering;

use itertools::Itertools;

use super::{law_name, undecided, with_scale};
use crate::analysis::{Findings, ParameterFindings, Term};
use crate::number::Real;
use crate::report::constant::{Constant, Precision, status_note, weakest};
use crate::report::document::{Block, Document, Line, Table};
use crate::report::formula::{Formula, Sign};

/// A longer closed form would push the table off the screen.
const CELL_WIDTH: usize = 28;

pub fn tables(findings: &Findings, precision: Precision, rows: usize) -> Document {
    let shown = most_frequent(&findings.parameters, rows);
    if shown.is_empty() {
        return Document::default();
    }
    let mut cells = Cells { precision, has_recognised: false, has_longer: false };
    let mut laws: Vec<_> = shown.iter().map(|index| cells.parameter(&findings.parameters[*index])).collect();
    let name = |index: &usize| Line::from(findings.parameters[*index].name.as_str());
    let pairs = findings.covariances.iter();
    let mut pairs: Vec<_> = pairs.map(|(a, b, constant)| cells.covariance([a, b].map(name), constant)).collect();

    let mut notes: Vec<Line> = Vec::new();
    if shown.len() < findings.parameters.len() {
        let (shown, all) = (shown.len(), findings.parameters.len());
        notes.push(format!("These are the {shown} most frequent of {all} parameters; the JSON has all.").into());
    }
    let mut statuses = laws.iter().chain(&pairs).map(|row| row.status).filter(|status| !status.is_empty());
    if let Some(first) = statuses.next() {
        notes.push(Line::from("Each moment is its leading term as ").and(Formula::name("n")).and(" grows."));
        if statuses.all(|status| status == first) {
            laws.iter_mut().chain(&mut pairs).for_each(|row| row.status = "");
            notes.push(format!("Every constant is {first}.").into());
        }
    }
    for parameter in shown.iter().map(|index| &findings.parameters[*index]) {
        notes.extend(parameter.law_why.map(|why| format!("No law is named for {}: {why}.", parameter.name).into()));
    }
    if cells.has_recognised {
        notes.push("A closed form that is not proved was recognised from its digits.".into());
    }
    if cells.has_longer {
        notes.push("Longer closed forms and minimal polynomials are in the JSON.".into());
    }
    let tables =
        [table(&["parameter", "law", "mean", "", "variance", ""], laws), table(&["pair", "", "covariance", ""], pairs)];
    let notes = notes.into_iter().reduce(|all, note| all.and_after(" ", note)).map(Block::Paragraph);
    let further: Vec<_> = shown.iter().flat_map(|index| expansions(&findings.parameters[*index], precision)).collect();
    let further = (!further.is_empty()).then_some(Block::Facts(further));
    Document(tables.into_iter().chain([notes, further]).flatten().collect())
}

/// Each moment of which further terms were found, in closed form if they all have a short one.
fn expansions(parameter: &ParameterFindings, precision: Precision) -> Vec<(&'static str, Line)> {
    let mut facts = Vec::new();
    for (moment, series) in [("mean", &parameter.mean_terms), ("variance", &parameter.variance_terms)] {
        let Some(series) = series else { continue };
        let constants: Vec<_> = series.terms.iter().map(|term| precision.show(&term.constant)).collect();
        let closed: Option<Vec<_>> = constants.iter().map(|constant| constant.exact_within(CELL_WIDTH)).collect();
        let written = closed.unwrap_or_else(|| constants.iter().map(Constant::decimal).collect());
        let terms = written.into_iter().zip(&series.terms).map(|(constant, term)| with_scale(vec![constant], term));
        let sum = Formula::sum(terms.chain([Formula::Dots]));
        let statement = Formula::function(moment, Formula::name(&parameter.name)).related(Sign::Asymptotic, sum);
        facts.push((if facts.is_empty() { "moments" } else { "" }, Line::from(statement).and(status_note(&constants))));
    }
    facts
}

struct Row {
    cells: Vec<Line>,
    /// The weakest of its constants' statuses.
    status: &'static str,
}

fn table(header: &[&str], rows: Vec<Row>) -> Option<Block> {
    let rows: Vec<_> = rows.into_iter().map(|row| [row.cells, vec![row.status.into()]].concat()).collect();
    (!rows.is_empty()).then(|| Block::Table(Table::new(header.iter().copied().chain(["status"]), rows)))
}

/// The indices of all the parameters if they fit, and otherwise of those with the greatest means, greatest first.
pub fn most_frequent(parameters: &[ParameterFindings], room: usize) -> Vec<usize> {
    let mut indices: Vec<_> = (0..parameters.len()).collect();
    if indices.len() > room {
        let frequency = |index: &usize| {
            let mean = parameters[*index].mean.as_ref().filter(|mean| !mean.constant.is_zero());
            mean.map(|mean| (&mean.scale.exponent, &mean.scale.log_power, mean.constant.ball().mid()))
        };
        indices.sort_by(|a, b| frequency(b).partial_cmp(&frequency(a)).unwrap_or(Ordering::Equal));
        indices.truncate(room);
    }
    indices
}

/// Writes the cells, and remembers what needs a note below them.
struct Cells {
    precision: Precision,
    has_recognised: bool,
    has_longer: bool,
}

impl Cells {
    fn parameter(&mut self, parameter: &ParameterFindings) -> Row {
        let law = match parameter.law.parameters().iter().join(", ") {
            none if none.is_empty() => law_name(parameter.law).to_owned(),
            open => format!("{}({open})", law_name(parameter.law)),
        };
        let mut row = vec![parameter.name.as_str().into(), law.into()];
        let mut constants = Vec::new();
        for moment in [&parameter.mean, &parameter.variance] {
            match moment.as_ref().map(|term| self.moment(term)) {
                Some((cells, constant)) => {
                    row.extend(cells);
                    constants.push(constant);
                }
                None => row.extend([undecided(), Line::default()]),
            }
        }
        Row { cells: row, status: weakest(&constants) }
    }

    fn covariance(&mut self, names: [Line; 2], per_size: &Real) -> Row {
        let (mut cells, constant) = self.moment(&Term::linear(per_size.clone()));
        if per_size.is_zero() {
            // Unlike a moment with the constant 0, it need not tend to 0.
            cells[0] = Formula::Apply("o".to_owned(), vec![Formula::name("n")]).into();
        }
        Row { cells: [names, cells].concat(), status: weakest([&constant]) }
    }

    /// The closed form and the decimal, or whichever is worth showing.
    fn moment(&mut self, term: &Term) -> ([Line; 2], Constant) {
        let constant = self.precision.show(&term.constant);
        let scaled = |factor: Formula| with_scale(vec![factor], term);
        let exact = constant.exact_within(CELL_WIDTH);
        self.has_recognised |= exact.is_some() && constant.is_recognised();
        self.has_longer |= exact.is_none() && constant.has_exact_form();
        let cells = match exact {
            Some(exact) if exact.is("0") => [exact.after(Sign::Tends).into(), Line::default()],
            Some(exact) if exact != constant.decimal() => {
                [scaled(exact).into(), scaled(constant.decimal()).after(constant.decimal_sign()).into()]
            }
            _ => [scaled(constant.decimal()).into(), Line::default()],
        };
        (cells, constant)
    }
}
