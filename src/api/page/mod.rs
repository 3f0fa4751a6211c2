//! One web page on a class.

mod plots;

use std::path::Path;

use super::error::{Result, within};
use super::{Analysis, AnalysisOptions, Specification, Tally};
use crate::report::{self, Block, Document, Layout};
use crate::{limits, model, threads};

/// How much of each part a page holds.
const TABLE_ROWS: usize = 200;
const DEFINITION_LINES: usize = 60;
const EQUATIONS: usize = 40;
const PLOTTED_PARAMETERS: usize = 12;

/// A web page with formulas and plots, and what it rests on.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Page {
    /// It runs no script and fetches nothing.
    pub html: String,
    /// The findings that it shows.
    pub analysis: Analysis,
    /// What became of the file's claims.
    pub claims: Tally,
}

impl Specification {
    /// The page of `gfa report`, with the distributions plotted at this size or the nearest below it that has objects.
    pub fn page(&self, options: &AnalysisOptions, size: usize) -> Result<Page> {
        let (spec, subject, size) = (&self.spec, self.subject, within(size, 0..=limits::SIZE, "the size")?);
        threads::run(|| {
            let analysis = self.analyse(options)?;
            let (findings, layout) = (&analysis.findings, Layout { rows: TABLE_ROWS, ..analysis.layout });
            let mut document = report::analysis_document(findings, layout);
            let room = PLOTTED_PARAMETERS.max(options.parameters.as_ref().map_or(0, Vec::len));
            document.append(threads::during("plotting", || plots::section(spec, subject, findings, size, room))?);
            let verification = self.verification(options.digits)?;
            if !spec.claims.is_empty() {
                document.append(report::verdicts_document("Claims", spec, &verification.files[0].1, options.digits));
                document.push(Block::remark(&verification.tally().to_string()));
            }
            document.append(report::grammar_document(spec, subject, DEFINITION_LINES));
            document.push(Block::Heading("Equations".to_owned()));
            let marked = self.parameters(options.parameters.as_deref())?;
            document.append(match model::equations(spec, subject, marked.as_deref()) {
                Ok(listing) => report::equations_document(&listing, EQUATIONS),
                Err(error) => Document(vec![Block::remark(&format!("They are left out: {}.", error.reason()))]),
            });
            let file = Path::new(&self.file).file_name().unwrap_or_default().display();
            // Text from an argument or a pipe has a name in angle brackets, and no file.
            let title =
                if self.file.starts_with('<') { self.name().to_owned() } else { format!("{} in {file}", self.name()) };
            let html = document.page(&title);
            Ok(Page { html, analysis, claims: verification.tally() })
        })
    }
}
