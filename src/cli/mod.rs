//! Arguments, output and exit codes.

mod analyse;
mod count;
mod density;
mod destination;
mod distribution;
mod examples;
mod exit;
mod input;
mod output;
mod page;
mod progress;
mod reference;
mod settings;
mod system;
mod terms;
mod values;
mod verify;

use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand, ValueHint};
use serde_json::json;

use exit::{Failure, Outcome};
use output::{Output, undecided_json};

use crate::api::Monitor;

/// Exact counts, asymptotics and limit laws of grammars and calculi
#[derive(Debug, Parser)]
#[command(
    name = "gfa",
    bin_name = "gfa",
    version,
    after_help = "Examples:
  gfa examples upsilon -o upsilon.spec
  gfa analyse upsilon.spec
  gfa count -e 'T = z + T^2' --upto 10

Exit status:
  0  done
  1  a claim failed
  2  bad input
  3  something could not be decided; the rest is printed"
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Write to this file, which appears only once it is whole
    #[arg(short, long, global = true, value_name = "OUT", value_hint = ValueHint::FilePath, display_order = 900)]
    output: Option<PathBuf>,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Derive the counts, their asymptotics and each parameter's limit law
    #[command(visible_alias = "analyze")]
    Analyse(analyse::Analyse),
    /// Print the equations, their minimal polynomial or the recurrence of the counts
    System(system::System),
    /// Print exact counts, as lines `n count`
    Count(count::Count),
    /// Print a parameter's exact distribution at one size, or its discrete limit law
    Distribution(distribution::Distribution),
    /// Print the limit of the ratio of two classes' counts
    Density(density::Density),
    /// Give a verdict on each claim
    Verify(verify::Verify),
    /// Write one self-contained HTML page with formulas and plots
    Report(page::Page),
    List(terms::list::List),
    Rank(terms::list::Rank),
    Unrank(terms::list::Unrank),
    Sample(terms::sample::Sample),
    Reduce(terms::reduce::Reduce),
    Bijection(terms::bijection::Bijection),
    /// List the shipped specifications, or print one
    Examples(examples::Examples),
    /// Print a shell's completion script
    Completions(reference::Completions),
    /// Print the man page
    Man(reference::Manual),
}

impl Cli {
    fn run(&self, question: Option<&str>) -> Outcome {
        let mut out = Output::open(self.output.as_deref())?;
        let status = match (self.command.run(&mut out), question) {
            (Err(Failure::Undecided(why)), Some(what)) => {
                // On one line, since it may follow terms in JSON Lines.
                writeln!(out, "{}", json!({ "undecided": [undecided_json(what, &why)] }))?;
                Failure::Undecided(why).report()
            }
            (outcome, _) => outcome?,
        };
        match out.finish() {
            // A reader that has left does not turn a failed claim into a success.
            Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(error.into()),
            _ => Ok(status),
        }
    }
}

impl Command {
    fn run(&self, out: &mut Output) -> Outcome {
        match self {
            Self::Analyse(command) => command.run(out),
            Self::System(command) => command.run(out),
            Self::Count(command) => command.run(out),
            Self::Distribution(command) => command.run(out),
            Self::Density(command) => command.run(out),
            Self::Verify(command) => command.run(out),
            Self::Report(command) => command.run(out),
            Self::List(command) => command.run(out),
            Self::Rank(command) => command.run(out),
            Self::Unrank(command) => command.run(out),
            Self::Sample(command) => command.run(out),
            Self::Reduce(command) => command.run(out),
            Self::Bijection(command) => command.run(out),
            Self::Examples(command) => command.run(out),
            Self::Completions(command) => command.run(Cli::command(), out),
            Self::Man(command) => command.run(Cli::command(), out),
        }
    }
}

/// What the command is asked for, if it is to answer in JSON.
fn question_in_json(matches: &ArgMatches) -> Option<&str> {
    let (command, arguments) = matches.subcommand()?;
    let format = arguments.try_get_raw("format").ok()??.next()?;
    format.eq_ignore_ascii_case("json").then_some(match command {
        "analyse" => "analysis",
        "count" => "counts",
        "list" | "unrank" | "sample" | "reduce" | "bijection" => "terms",
        named_after_its_answer => named_after_its_answer,
    })
}

/// The whole `gfa` command. It is public for the binary's sake, and no part of the library's interface.
#[doc(hidden)]
pub fn run_command_line() -> ExitCode {
    ExitCode::from(run_arguments(std::env::args_os()))
}

/// The same for the Python package, whose process has other arguments. It gives the exit status.
#[doc(hidden)]
pub fn run_arguments(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let matches = Cli::command().get_matches_from(input::with_texts_guarded(arguments.into_iter()));
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let outcome = Monitor::new(progress::show).run(|| cli.run(question_in_json(&matches)));
    outcome.unwrap_or_else(|failure| failure.report()).code()
}
