//! `gfa analyse`

use std::io::Write;

use clap::Args;

use super::exit::{Exit, Outcome, note};
use super::input::{Input, chosen};
use super::output::{DIGITS, Output};
use super::values;
use crate::api::{Analysis, AnalysisOptions, Format};

/// With more, the table is wider than a paper's column.
const LATEX_DIGITS: u32 = 5;

#[derive(Debug, Args)]
#[command(after_help = "Examples:
  gfa examples beta | gfa analyse -
  gfa analyse upsilon.spec --param Beta --terms 4 --digits 50
  gfa analyse upsilon-steps.spec --set k=1..3
  gfa analyse rules.ari --variables 2 --format json")]
pub struct Analyse {
    #[command(flatten)]
    input: Input,
    /// How many counts to list, from size 0 [default: 16]
    #[arg(long, value_name = "N", value_parser = values::size)]
    counts: Option<usize>,
    /// Significant digits [default: 10; LaTeX: 5; JSON: at least 30]
    #[arg(long, value_name = "D", value_parser = values::digits)]
    digits: Option<u32>,
    /// Terms of each expansion, the leading one included
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = values::terms)]
    terms: usize,
    /// Analyse only this parameter; may be repeated
    #[arg(long, value_name = "P")]
    param: Vec<String>,
    /// Whether to give the covariances [default: only in JSON, for up to 12 parameters]
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    covariances: Option<bool>,
    /// Where no theorem applies, fit a formula to exact counts; it is marked as conjectured
    #[arg(long)]
    extrapolate: bool,
    /// How to print the result
    #[arg(long, ignore_case = true, default_value = "text", value_parser = values::one_of(values::FORMATS))]
    format: Format,
}

impl Analyse {
    pub fn run(&self, out: &mut Output) -> Outcome {
        let options = AnalysisOptions {
            digits: self.digits.unwrap_or(if self.format == Format::Latex { LATEX_DIGITS } else { DIGITS }),
            terms: self.terms,
            parameters: chosen(&self.param),
            counts: self.counts,
            covariances: self.covariances.or((self.format != Format::Json).then_some(false)),
            extrapolate: self.extrapolate,
        };
        if let Some((spec, rows)) = self.input.load_table(out)? {
            let table = spec.tabulate(&rows, &options)?;
            out.write_all(table.render(self.format).as_bytes())?;
            let undecided = table.undecided();
            if self.format != Format::Text {
                undecided.iter().for_each(|reason| note(format_args!("undecided: {reason}")));
            }
            return Ok(Exit::unless_undecided(&undecided));
        }
        let analysis = self.input.load(out)?.analyse(&options)?;
        out.write_all(analysis.render(self.format).as_bytes())?;
        if self.format != Format::Text {
            note_undecided(&analysis);
        }
        Ok(Exit::unless_undecided(&analysis.undecided()))
    }
}

/// For output that a person is not reading just now.
pub fn note_undecided(analysis: &Analysis) {
    analysis.reasons().iter().for_each(|reason| note(format_args!("undecided: {reason}")));
}
