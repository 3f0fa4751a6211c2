//! The library's interface, and all that the command line uses. It is plain data, so the engine can change behind it.

mod analysis;
pub mod bijection;
mod density;
mod equations;
mod error;
mod examples;
mod format;
mod page;
mod reduction;
mod specification;
mod table;
mod terms;
mod verification;

pub use analysis::{Analysis, AnalysisOptions, Expansion, LimitLaw, Parameter, Term};
pub use density::Density;
pub use equations::{Recurrence, Relation, Relations};
pub use error::{Error, ErrorKind, Mistake, Place};
pub use examples::{example, examples};
pub use format::Format;
pub use page::Page;
pub use reduction::{ReduceOptions, Reducer, Reduction};
pub use specification::Specification;
pub use table::Table;
pub use terms::SampleOptions;
pub use verification::{Verdict, Verification};

pub use crate::limits::{
    DIGITS as MAX_DIGITS, LAW_VALUES as MAX_LAW_VALUES, SIZE as MAX_SIZE, TERM_BYTES as MAX_TERM_BYTES,
    TERMS as MAX_TERMS,
};
pub use crate::number::Status;
pub use crate::report::{Estimate, MomentFormula, Number, Saddle, Tally};
pub use crate::spec::{LoadOptions as ReadOptions, spelled_in_term};
pub use crate::term::sample::{Comparison, Method, Moments, Statistics};
pub use crate::term::{Cutoff, InputLine, Object, Strategy, TermFormat};
pub use crate::threads::{Monitor, Progress};
