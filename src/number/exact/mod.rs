//! Exact forms of real numbers: sums of products of algebraic numbers and powers of a few constants.
//!
//! Forms are not canonical. Every rewriting is an identity, so a form that becomes 0 is 0, and one that is not 0 is
//! told from 0 by its enclosure. An operation that would grow too large gives `None`.

mod algebraic;
mod atom;
mod decide;
mod field;
mod form;
mod functions;
mod radicals;
mod tidy;
mod zeta;

pub use algebraic::Algebraic;
pub use atom::Atom;
pub use form::Form;
pub use zeta::bernoulli;

/// The bits of the longer of numerator and denominator.
pub fn rational_height(value: &rug::Rational) -> u32 {
    value.numer().significant_bits().max(value.denom().significant_bits())
}
