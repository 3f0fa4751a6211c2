//! `gfa density`

use std::io::Write;

use clap::Args;

use super::exit::{Exit, Outcome};
use super::input::Input;
use super::output::{DIGITS, Output};
use super::values;
use crate::api::Format;

#[derive(Debug, Args)]
#[command(mut_arg("class", |class| class.hide(true).conflicts_with("part")), after_help = "Examples:
  gfa density upsilon.spec Impure Term
  gfa density sk-steps.spec Steps Term --set m=3 --digits 30")]
pub struct Density {
    #[command(flatten)]
    input: Input,
    /// The sort, class or equation whose counts are divided
    part: String,
    /// The one by whose counts they are divided
    whole: String,
    /// Significant digits [default: 10; JSON: at least 30]
    #[arg(long, value_name = "D", value_parser = values::digits)]
    digits: Option<u32>,
    /// How to print the result
    #[arg(long, ignore_case = true, default_value = "text", value_parser = values::one_of(values::FORMATS))]
    format: Format,
}

impl Density {
    pub fn run(&self, out: &mut Output) -> Outcome {
        let part = self.input.load(out)?.class(&self.part)?;
        let density = part.density(&self.whole, self.digits.unwrap_or(DIGITS))?;
        out.write_all(density.render(self.format).as_bytes())?;
        Ok(Exit::Done)
    }
}
