//! `reduce`

use std::io::{self, Write};

use clap::Args;
use clap::builder::PossibleValue;
use serde_json::Value;

use super::{Printing, lines};
use crate::api::{Cutoff, InputLine, Object, ReduceOptions, Reducer, Strategy, TermFormat, spelled_in_term};
use crate::cli::exit::{Exit, Failure, Outcome};
use crate::cli::input::{Input, chosen};
use crate::cli::output::{Output, undecided_json};
use crate::cli::values::one_of;

/// Rewrite a term to its normal form with the file's rules
#[derive(Debug, Args)]
#[command(mut_arg("class", |class| class.hide(true)), after_help = "Examples:
  gfa reduce upsilon.spec 'app(lam(lam(succ(zero))), a)' --trace
  gfa sample upsilon.spec --size 50 --count 100 | gfa reduce upsilon.spec - --without Beta --stats")]
pub struct Reduce {
    #[command(flatten)]
    input: Input,
    /// A term, which may hold the file's variables, or - to read one from each line of standard input
    term: String,
    /// Which of the leftmost redexes is rewritten
    #[arg(long, default_value = "outermost", value_parser = one_of(strategies()))]
    strategy: Strategy,
    /// Use only these rules
    #[arg(long, value_name = "RULE,...", value_delimiter = ',')]
    rules: Vec<String>,
    /// Leave out these rules
    #[arg(long, value_name = "RULE,...", value_delimiter = ',')]
    without: Vec<String>,
    /// Print a line `Rule term` for each step
    #[arg(long)]
    trace: bool,
    /// End with a line `Rule steps` for each rule, over all terms
    #[arg(long)]
    stats: bool,
    /// Give up on a term after so many steps
    #[arg(long, value_name = "N", default_value_t = ReduceOptions::default().max_steps)]
    max_steps: u64,
    /// Give up on a term that would grow beyond this size
    #[arg(long, value_name = "N", default_value_t = ReduceOptions::default().max_size)]
    max_size: usize,
    #[command(flatten)]
    printing: Printing,
}

fn strategies() -> [(PossibleValue, Strategy); 2] {
    [
        (PossibleValue::new("outermost").alias("leftmost-outermost"), Strategy::Outermost),
        (PossibleValue::new("innermost").alias("leftmost-innermost"), Strategy::Innermost),
    ]
}

impl Reduce {
    pub fn run(&self, out: &mut Output) -> Outcome {
        let spec = lines::load(&self.input, &self.term, out)?;
        if self.printing.format == TermFormat::Dot && self.stats {
            return Err(Failure::input("`--format dot` draws terms, and cannot show --stats"));
        }
        let mut reducer = spec.reducer(&ReduceOptions {
            strategy: self.strategy,
            rules: chosen(&self.rules),
            without: self.without.clone(),
            max_steps: self.max_steps,
            max_size: self.max_size,
        })?;
        let mut status = Exit::Done;
        lines::each(&self.term, out, |line, out| {
            self.reduce(&mut reducer, line, out).map(|own| status = status.max(own))
        })?;
        if self.stats && self.printing.format == TermFormat::Text {
            for (rule, steps) in reducer.take_steps() {
                writeln!(out, "{} {steps}", spelled_in_term(rule))?;
            }
        }
        Ok(status)
    }

    fn reduce(&self, reducer: &mut Reducer, line: InputLine, out: &mut Output) -> Outcome {
        let mut reduction = reducer.start(line)?;
        if self.printing.format == TermFormat::Json && self.trace {
            out.write_all(b"{\"trace\":[")?;
        }
        let mut is_first = true;
        while self.trace
            && let Some(rule) = reduction.step()?
        {
            self.write_step(rule, &reduction.term()?, is_first, out)?;
            is_first = false;
        }
        let why = reduction.run()?.map(|bound| {
            let limit = match bound {
                Cutoff::Steps => format!("{} steps (--max-steps)", self.max_steps),
                Cutoff::Size => format!("size {} (--max-size)", self.max_size),
            };
            format!("{}:{} has no normal form within the limit of {limit}", line.origin, line.number)
        });
        match (self.printing.format, why.as_deref()) {
            (TermFormat::Json, why) => self.finish_json(&reduction.finish()?, reducer, why, out)?,
            (_, None) if is_first => self.printing.write_line(&reduction.finish()?, out)?,
            // Each line of input keeps its line of output.
            (TermFormat::Text, Some(_)) if !self.trace && self.term == "-" => writeln!(out)?,
            _ => {}
        }
        let Some(why) = why else { return Ok(Exit::Done) };
        out.flush()?;
        Ok(Failure::Undecided(why).report())
    }

    fn write_step(&self, rule: &str, term: &Object, is_first: bool, out: &mut Output) -> Outcome<()> {
        match self.printing.format {
            TermFormat::Text => write!(out, "{} ", spelled_in_term(rule))?,
            TermFormat::Dot => writeln!(out, "// {}", Value::from(rule))?,
            TermFormat::Json => {
                write!(out, "{}{{\"rule\":{},\"term\":", if is_first { "" } else { "," }, Value::from(rule))?;
                term.write(TermFormat::Json, out)?;
                return Ok(out.write_all(b"}")?);
            }
        }
        self.printing.write_line(term, out)
    }

    /// A term may be too deep for a JSON library, so the object is written in pieces. `why` is the limit met.
    fn finish_json(&self, term: &Object, reducer: &mut Reducer, why: Option<&str>, out: &mut Output) -> io::Result<()> {
        let steps: Value = reducer.take_steps().into_iter().filter(|(_, steps)| *steps > 0).collect();
        let opening = if self.trace { "]," } else { "{" };
        write!(out, "{opening}\"normal\":{},\"steps\":{steps},\"term\":", why.is_none())?;
        term.write(TermFormat::Json, out)?;
        if let Some(why) = why {
            write!(out, ",\"undecided\":[{}]", undecided_json("normal form", why))?;
        }
        out.write_all(b"}\n")
    }
}
