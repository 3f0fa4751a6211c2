//! The behaviour of coefficients at infinity: the type that says it, the methods that find it, and the guard on them.

mod behaviour;
mod circle;
mod continuation;
mod elimination;
mod evaluation;
mod extrapolation;
mod guard;
mod joint;
mod method;
mod obstacle;
mod positive;
mod product;
mod recurrence;
mod saddle;
mod saddle_point;
mod scale;
mod separable;
mod solution;
mod term;
#[cfg(test)]
pub mod tests;
mod transfer;
mod transseries;
mod waves;
mod work;

pub use behaviour::{Asymptotics, Behaviour, Residue};
pub use continuation::nearest::Nearest;
pub use extrapolation::extrapolate;
pub use guard::{Approach, Check, Delay};
pub use joint::Joint;
pub use positive::{
    DominantSingularities, Identities, Sensitivity, Shift, approximate, is_positive_polynomial, solve_sparse, values_at,
};
pub use scale::{Scale, Term};
pub use solution::{Solution, forms};
pub use transseries::Transseries;
