//! The dominant singularities of a system whose decisive coefficients have one sign, found numerically and then proved.
//!
//! By Pringsheim's theorem the first singularity then lies on the positive axis. `condensation` checks the signs, `locate`
//! finds it, `period` its conjugates, and `lift` the expansion there.

mod approximate;
mod block;
mod bracket;
mod characteristic;
mod condensation;
mod convergence;
mod dominant;
mod graded;
mod identities;
mod lift;
mod linear;
mod locate;
mod newton;
mod norms;
mod parts;
mod period;
mod point;
mod scalar;
mod sections;
mod sensitivity;
mod signs;
mod substitutions;
mod sweep;

pub use approximate::{approximate, solve_sparse, values_at};
pub use condensation::{SIGNS, shows_signs};
pub use dominant::{DominantSingularities, start, start_with_long_period};
pub use identities::Identities;
pub use period::is_positive_polynomial;
pub use sensitivity::{Sensitivity, Shift};
