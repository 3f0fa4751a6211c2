//! From text to checked definitions: `decode` the bytes, read them as `syntax` or `import` a foreign format,
//! `load` the files that are used, and `resolve` the names.

mod arithmetical;
mod claims;
mod decode;
mod definitions;
mod functions;
mod import;
mod load;
mod lookup;
mod mistakes;
mod names;
mod operators;
mod order;
mod patterns;
mod resolve;
mod sequence;
mod syntax;
#[cfg(test)]
mod tests;
mod vocabulary;
pub mod written;

pub use arithmetical::{Arithmetical, divisors};
pub use claims::*;
pub use definitions::*;
pub use functions::*;
pub use load::{LoadOptions, load, name_of_file, parse};
pub use lookup::position;
pub use mistakes::beyond_limit;
pub use names::{read_in_term, spelled, spelled_in_term};
pub use operators::{FirstTerm, Members, SeriesOperator};
pub use order::least_sizes;
pub use patterns::{classes_in, classes_in_order, repeated_variable, subpatterns, variables_in};
pub use sequence::{Failure, Sequence, Values};
