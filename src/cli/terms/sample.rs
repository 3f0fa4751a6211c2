//! `sample`

use std::io::{self, Write};

use clap::Args;
use clap::builder::PossibleValue;
use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use super::{Drawing, Printing};
use crate::api::{Comparison, Method, Moments, SampleOptions, Statistics, TermFormat};
use crate::cli::exit::{Exit, Failure, Outcome, note_undecided};
use crate::cli::input::{Input, chosen};
use crate::cli::output::{Output, undecided_json};
use crate::cli::progress;
use crate::cli::values::one_of;

/// Draw uniform random terms or structures of a size
#[derive(Debug, Args)]
#[command(after_help = "Examples:
  gfa sample upsilon.spec --size 1000000 --seed 1
  gfa sample upsilon.spec --size 900..1100 --count 10
  gfa sample upsilon.spec --size 10000 --count 100 --target Beta=10% --stats
  gfa sample upsilon.spec --size 30 --format dot | dot -Tsvg > term.svg")]
pub struct Sample {
    #[command(flatten)]
    input: Input,
    /// The exact size, or A..B for a Boltzmann sample of a size from A to B
    #[arg(long, value_name = "N", value_parser = sizes)]
    size: (usize, usize),
    #[command(flatten)]
    drawing: Drawing,
    /// Tune the terms so that a parameter has this value per unit of size, as in Beta=10%; may be repeated
    #[arg(long, value_name = "P=FREQUENCY", value_parser = target)]
    target: Vec<(String, f64)>,
    /// In place of the terms, print each parameter's observed and predicted mean and variance
    #[arg(long)]
    stats: bool,
    /// Show only this parameter in the statistics; may be repeated
    #[arg(long, value_name = "P", requires = "stats")]
    param: Vec<String>,
    /// Insist on a method [default: the best that applies]
    #[arg(long, value_parser = one_of(methods()))]
    method: Option<Method>,
    #[command(flatten)]
    printing: Printing,
}

fn methods() -> [(PossibleValue, Method); 4] {
    [
        (PossibleValue::new("recursive").help("Exactly uniform, from tables of counts"), Method::Recursive),
        (PossibleValue::new("rounded").help("Uniform up to rounding, from tables in floating point"), Method::Rounded),
        (PossibleValue::new("linear").help("Uniform up to rounding, in linear time"), Method::Linear),
        (PossibleValue::new("boltzmann").help("Uniform up to rounding, by rejecting other sizes"), Method::Boltzmann),
    ]
}

fn sizes(text: &str) -> Result<(usize, usize), String> {
    let (least, most) = text.split_once("..").unwrap_or((text, text));
    match (least.trim().parse(), most.trim().parse()) {
        (Ok(least), Ok(most)) if least <= most => Ok((least, most)),
        (Ok(least), Ok(most)) => Err(format!("the window is empty; did you mean {most}..{least}?")),
        _ => Err("expected a size such as 1000, or a window such as 900..1100".to_owned()),
    }
}

fn target(text: &str) -> Result<(String, f64), String> {
    let (name, frequency) = text.rsplit_once('=').ok_or("expected a parameter and its frequency, as in Beta=10%")?;
    let percentage = || Some((frequency.trim().strip_suffix('%')?, "100"));
    let (part, whole) = frequency.split_once('/').or_else(percentage).unwrap_or((frequency, "1"));
    let value = |text: &str| text.trim().parse::<f64>().unwrap_or(f64::NAN);
    match value(part) / value(whole) {
        0.0 => Err("weights cannot reach the frequency 0; sample a class that avoids the pattern".to_owned()),
        frequency if frequency > 0.0 && frequency.is_finite() => Ok((name.trim().to_owned(), frequency)),
        _ => Err("expected a positive frequency such as 0.1, 10% or 1/10".to_owned()),
    }
}

impl Sample {
    pub fn run(&self, out: &mut Output) -> Outcome {
        if self.stats && (self.printing.format == TermFormat::Dot || self.drawing.count == 0) {
            return Err(Failure::input("--stats needs at least one term, and prints text or JSON"));
        }
        let (spec, sizes, count) = (self.input.load(out)?, self.size.0..=self.size.1, self.drawing.count);
        let options = SampleOptions { seed: self.drawing.seed, method: self.method, targets: self.target.clone() };
        if out.is_terminal {
            progress::hide();
        }
        if !self.stats {
            spec.sample(sizes, count, &options, |term| self.printing.write_line(&term, out))?;
            return Ok(Exit::Done);
        }
        let found = spec.sample_statistics(sizes, count, &options, chosen(&self.param).as_deref())?;
        if self.printing.format == TermFormat::Json {
            writeln!(out, "{:#}", self.json(spec.name(), &found))?;
        } else {
            self.write_table(spec.name(), &found, out)?;
            out.flush()?;
            note_undecided(&found.undecided);
        }
        Ok(Exit::unless_undecided(&found.undecided))
    }

    fn json(&self, class: &str, found: &Statistics) -> Value {
        let moments = |moments: Moments| json!({ "mean": moments.mean, "variance": moments.variance });
        let compared =
            |row: &Comparison| json!({ "observed": moments(row.observed), "predicted": moments(row.predicted) });
        json!({
            "class": class,
            "count": self.drawing.count,
            "mean_size": found.mean_size,
            "seed": found.seed.to_string(),
            "weights": Value::from_iter(found.weights.clone()),
            "parameters": Value::from_iter(found.parameters.iter().map(|row| (&row.name, compared(row)))),
            "undecided": Value::from_iter(found.undecided.iter().map(|(what, why)| undecided_json(what, why))),
        })
    }

    fn write_table(&self, class: &str, found: &Statistics, out: &mut Output) -> io::Result<()> {
        let Statistics { seed, mean_size, .. } = found;
        let size = match self.size {
            (least, most) if least == most => least.to_string(),
            (least, most) => format!("{least}..{most} (mean {mean_size:.1})"),
        };
        writeln!(out, "{class}: {} of size {size}, seed {seed}", self.drawing.count)?;
        for (name, weight) in &found.weights {
            writeln!(out, "weight of {name}: {}", figure(Some(*weight)))?;
        }
        let header = ["parameter", "mean", "predicted", "variance", "predicted"].map(String::from);
        let rows = found.parameters.iter().map(|Comparison { name, observed, predicted }| {
            let [a, b, c, d] = [observed.mean, predicted.mean, observed.variance, predicted.variance].map(figure);
            [name.clone(), a, b, c, d]
        });
        let table: Vec<_> = std::iter::once(header).chain(rows).collect();
        let widths = [0, 1, 2, 3, 4].map(|column| table.iter().map(|row| row[column].width()).max().unwrap_or(0));
        writeln!(out)?;
        for [name, figures @ ..] in &table {
            write!(out, "{name}{}", " ".repeat(widths[0] - name.width()))?;
            figures.iter().zip(&widths[1..]).try_for_each(|(figure, width)| write!(out, "  {figure:>width$}"))?;
            writeln!(out)?;
        }
        Ok(())
    }
}

/// Four significant digits, or all those before the point.
fn figure(value: Option<f64>) -> String {
    match value {
        None => "-".to_owned(),
        Some(0.0) => "0".to_owned(),
        Some(value) => format!("{value:.*}", (3.0 - value.abs().log10().floor()).max(0.0) as usize),
    }
}
