//! What a way to asymptotics is given, and what it must answer.

use std::any::Any;

use super::behaviour::Behaviour;
use crate::error::Result;
use crate::system::{NodeId, System};

pub struct Problem {
    /// It holds no mark, and each radicand has a constant term.
    pub system: System,
    /// The series whose coefficients are wanted. The first decides the residues.
    pub roots: Vec<NodeId>,
    /// Further series whose singularities must be seen, though their coefficients are not wanted.
    pub companions: Vec<NodeId>,
    pub bits: u32,
}

/// A method that has been started on a problem, and keeps what does not depend on the number of terms.
pub trait Method: Any {
    /// One for each root, to `depth` powers of `n` beyond its first term. It may stop at one without asymptotics.
    fn behaviours(&self, depth: usize) -> Result<Vec<Behaviour>>;

    /// As `estimate` gives it.
    fn name(&self) -> &'static str {
        "singularity analysis"
    }

    /// Whether on each residue all roots have the same growth by construction, even if it has no exact form.
    fn shares_growth(&self) -> bool {
        false
    }

    /// The size up to which the method knows the coefficients to be irregular, as first values of a recurrence are.
    fn irregular_until(&self) -> usize {
        0
    }

    /// Whether it sums a series at many complex points, which is too much to repeat for deep truncations.
    fn is_costly(&self) -> bool {
        false
    }

    /// Whether coefficients up to this size show a second singularity close by. The guard asks only when in doubt.
    fn has_near_singularity(&self, _size: usize) -> bool {
        false
    }
}

/// `None` if the problem is not of the method's kind.
pub type Started = Result<Option<Box<dyn Method>>>;
