//! The arguments that name a specification and a class in it.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use super::exit::{Failure, Outcome};
use super::output::Output;
use super::settings::{self, Row, Setting};
use crate::api::{ReadOptions, Specification};

#[derive(Debug, Args)]
pub struct Input {
    /// A .spec, .combstruct, .ari or .alg file, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
    /// The sort, class or equation to use [default: the file's first]
    #[arg(long, value_name = "NAME")]
    pub class: Option<String>,
    #[command(flatten)]
    pub reading: Reading,
}

impl Input {
    pub fn load(&self, out: &Output) -> Outcome<Specification> {
        self.choose_class(self.reading.load(&self.file, out)?)
    }

    /// If `--set` asks for a table: the values in each row, and the specification with those of the first.
    pub fn load_table(&self, out: &Output) -> Outcome<Option<(Specification, Vec<Row>)>> {
        if !self.reading.is_table() {
            return Ok(None);
        }
        let rows = settings::rows(&self.reading.set)?;
        Ok(Some((self.choose_class(self.reading.load_with(&self.file, rows[0].clone(), out)?)?, rows)))
    }

    fn choose_class(&self, spec: Specification) -> Outcome<Specification> {
        Ok(if let Some(name) = &self.class { spec.class(name)? } else { spec })
    }
}

/// What an option that may be repeated chose, if it was given.
pub fn chosen(names: &[String]) -> Option<Vec<String>> {
    (!names.is_empty()).then(|| names.to_vec())
}

/// What a file leaves unsaid, or to be replaced.
#[derive(Debug, Args)]
pub struct Reading {
    /// Take FILE for the specification itself, as in -e '1/(1 - x - x^2)'
    #[arg(short = 'e', long = "expression")]
    is_text: bool,
    /// Count labelled structures, as the statement `labelled` does; a .combstruct grammar leaves this open
    #[arg(long, alias = "labeled")]
    labelled: bool,
    /// Add K leaves to the signature of an .ari file
    #[arg(long, value_name = "K")]
    variables: Option<u32>,
    /// Replace a constant, as in k=8; may be repeated. In analyse, k=1..10 or k=1,2,5 gives a table
    #[arg(long, value_name = "NAME=VALUE", value_parser = settings::setting)]
    set: Vec<Setting>,
}

impl Reading {
    fn is_table(&self) -> bool {
        self.set.iter().any(|setting| setting.is_table)
    }

    pub fn load(&self, file: &Path, out: &Output) -> Outcome<Specification> {
        if self.is_table() {
            return Err(Failure::input("--set takes one value here; only `gfa analyse` prints a table for several"));
        }
        self.load_with(file, settings::rows(&self.set)?.swap_remove(0), out)
    }

    /// Refuses a specification that would be lost to the output.
    fn load_with(&self, file: &Path, constants: Row, out: &Output) -> Outcome<Specification> {
        let options = ReadOptions { labelled: self.labelled, variables: self.variables, constants };
        if self.is_text {
            return Ok(Specification::parse("<argument>", file.as_os_str().as_encoded_bytes(), &options)?);
        }
        let spec = Specification::load(file, &options)?;
        spec.files().iter().try_for_each(|file| out.spare(file))?;
        spec.remarks().iter().for_each(|remark| super::exit::note(format_args!("note: {remark}")));
        Ok(spec)
    }
}

/// Puts a space before a text after `-e` that starts with a minus sign, which would pass for an option.
pub fn with_texts_guarded(arguments: impl Iterator<Item = OsString>) -> impl Iterator<Item = OsString> {
    arguments.scan(false, |follows_flag, argument| {
        let is_negated = argument.to_str().is_some_and(|text| text.starts_with('-') && !text.starts_with("--"));
        let needs_space = std::mem::replace(follows_flag, argument == "-e" || argument == "--expression") && is_negated;
        Some(if needs_space { [" ".into(), argument].into_iter().collect() } else { argument })
    })
}
