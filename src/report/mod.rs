//! Results as text, JSON, LaTeX and HTML.

mod algebraic;
mod analysis;
mod claims;
mod constant;
mod definitions;
mod document;
mod equations;
mod figures;
mod formulas;
mod operators;
mod plot;
mod specification;

use crate::formula;
pub use algebraic::{polynomial_json, recurrence_json, relations_document, rows};
pub use analysis::{
    Estimate, Layout, MomentFormula, Saddle, TableRow, analysis_document, analysis_json, density_document,
    density_json, estimates, law_name, moment_formula, most_frequent, reasons, settings, table_document, table_json,
    table_reasons,
};
pub use claims::{Tally, verdict_json, verdict_text, verdicts_document};
pub use constant::{Number, Precision, strings};
pub use definitions::{grammar_document, grammar_text};
pub use document::{Block, Document, Figure};
pub use equations::{equations_document, equations_json};
pub use figures::{convergence, distribution};
pub use specification::equations_text;

/// Names, residues or reasons in one list.
const LISTED: usize = 8;
/// How many counts an analysis lists, unless asked.
pub const COUNTS: usize = 16;
pub const TEXT_DIGITS: u32 = 10;
/// Also the least that is computed in any format, since closed forms are recognised from digits.
pub const JSON_DIGITS: u32 = 30;
