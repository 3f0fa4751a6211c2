//! `list`, `rank` and `unrank`, which share one order of the terms of a size.

use std::io::Write;

use clap::Args;

use super::{Printing, lines};
use crate::cli::exit::{Exit, Outcome};
use crate::cli::input::Input;
use crate::cli::output::Output;

/// Print every term or structure of a size, one a line
#[derive(Debug, Args)]
#[command(after_help = "Examples:
  gfa list upsilon.spec --size 4
  gfa list upsilon.spec --size 3 --class Subst --format json")]
pub struct List {
    #[command(flatten)]
    input: Input,
    /// The size of the terms
    #[arg(long, value_name = "N")]
    size: usize,
    #[command(flatten)]
    printing: Printing,
}

impl List {
    pub fn run(&self, out: &mut Output) -> Outcome {
        self.input.load(out)?.list(self.size, |term| self.printing.write_line(term, out))?;
        Ok(Exit::Done)
    }
}

/// Print the place of a term in the list of its size, counted from 0
#[derive(Debug, Args)]
#[command(after_help = "Examples:
  gfa rank upsilon.spec 'clo(zero, shift)'
  gfa sample upsilon.spec --size 40 --count 5 | gfa rank upsilon.spec -")]
pub struct Rank {
    #[command(flatten)]
    input: Input,
    /// A term, or - to read one from each line of standard input
    term: String,
}

impl Rank {
    pub fn run(&self, out: &mut Output) -> Outcome {
        let spec = lines::load(&self.input, &self.term, out)?;
        let mut rank = spec.ranker()?;
        lines::each(&self.term, out, |line, out| Ok(writeln!(out, "{}", rank(line)?)?))
    }
}

/// Print the term at a place in the list of a size
#[derive(Debug, Args)]
#[command(after_help = "Examples:
  gfa unrank upsilon.spec --size 40 1000000000000
  seq 0 9 | gfa unrank upsilon.spec --size 12 -")]
pub struct Unrank {
    #[command(flatten)]
    input: Input,
    /// A place counted from 0, or - to read one from each line of standard input
    #[arg(allow_negative_numbers = true)]
    rank: String,
    /// The size of the term
    #[arg(long, value_name = "N")]
    size: usize,
    #[command(flatten)]
    printing: Printing,
}

impl Unrank {
    pub fn run(&self, out: &mut Output) -> Outcome {
        let spec = lines::load(&self.input, &self.rank, out)?;
        let mut unrank = spec.unranker(self.size)?;
        lines::each(&self.rank, out, |line, out| self.printing.write_line(&unrank(line)?, out))
    }
}
