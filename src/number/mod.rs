//! Enclosures and exact real numbers.
//!
//! A [`Ball`] encloses a number rigorously. A [`Real`] adds an exact form where one is proved, and otherwise costs what
//! its ball costs, so one computation serves both. [`identify`] guesses exact numbers for the caller to prove.

mod ball;
mod coefficient;
mod complex;
mod crt;
mod decimal;
mod decimal_crt;
pub mod dense;
mod describe;
mod divisors;
mod exact;
mod gamma;
mod identify;
pub mod kronecker;
mod lambert;
pub mod lanes;
mod lattice;
mod linear;
mod magnitude;
mod polynomial;
mod power;
mod prime_field;
mod rational_function;
mod real;
mod sparse;
#[cfg(test)]
pub mod tests;
mod trigonometry;
mod whole;

pub use ball::Ball;
pub use coefficient::Coefficient;
pub(crate) use coefficient::operators;
pub use complex::{Complex, Rough};
pub use crt::Crt;
pub use decimal::{Decimal, floored};
pub use decimal_crt::{DecimalCrt, Rebuilt};
pub use describe::{Description, Status, bits_in};
pub use divisors::{common_measure, divisors, gcd, lcm, prime_powers, totient};
pub use exact::bernoulli;
pub use identify::identify;
pub use lattice::{MARGIN_BITS, coordinates, simple_rational};
pub use linear::solve;
pub use magnitude::Magnitude;
pub use polynomial::{Polynomial, narrow_root};
pub use power::{power, try_power};
pub use prime_field::{Accumulator, PrimeField, below};
pub use rational_function::RationalFunction;
pub use real::Real;
pub use sparse::{Monoid, Sparse, combine_like_terms};
pub use whole::as_whole;
