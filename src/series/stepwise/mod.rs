//! Series term by term, with polynomials for coefficients: slower than the engine, but for any equation.

mod catalytic;
mod deduction;
mod evaluator;
mod steps;
mod terms;
mod undetermined;

pub use catalytic::{admit_catalytic, catalytic};
pub use evaluator::Failure;
pub use undetermined::{Known, Undetermined, Unsolved};
