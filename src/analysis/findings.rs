//! What an analysis finds. Whatever is `None` here has an entry in `undecided` that says why.

pub use crate::asymptotics::{Asymptotics, Check, Delay, Residue, Term, Transseries};
pub use crate::law::Law;
use crate::number::Real;
use crate::spec::ParameterId;

#[derive(Debug, Clone)]
pub struct Options {
    /// How many counts to give, from size 0.
    pub counts: usize,
    pub digits: u32,
    /// Terms of each expansion, the leading one included.
    pub terms: usize,
    /// `None`: all that mean something for the class.
    pub parameters: Option<Vec<ParameterId>>,
    /// `None`: only if there are at most 12 parameters.
    pub covariances: Option<bool>,
}

#[derive(Debug, Clone)]
pub struct Constant {
    pub value: Real,
    pub is_rigorous: bool,
}

#[derive(Debug, Clone)]
pub struct Density {
    pub whole: String,
    /// Or why it is undecided.
    pub value: Result<Constant, String>,
}

#[derive(Debug, Clone)]
pub struct LimitDistribution {
    /// Of the values 0, 1, ...
    pub probabilities: Vec<Real>,
    pub is_rigorous: bool,
}

#[derive(Debug, Clone, Default)]
pub struct Findings {
    pub class: String,
    pub labelled: bool,
    pub counts: Vec<String>,
    /// On how the equations were read.
    pub remark: Option<String>,
    pub radius: Option<Radius>,
    /// Factored: on each residue, the leading term times 1 plus the corrections.
    pub asymptotics: Option<Asymptotics>,
    /// The name of the method that found them.
    pub method: &'static str,
    /// Where they are undecided: a formula of the same kind that is only fitted to exact counts.
    pub conjecture: Option<Asymptotics>,
    pub check: Option<Check>,
    /// Of a class, in the sort that it is cut from.
    pub density: Option<Density>,
    pub parameters: Vec<ParameterFindings>,
    /// Per unit of size, for jointly Gaussian pairs of indices into `parameters`, the smaller index first.
    pub covariances: Vec<(usize, usize, Real)>,
    /// False where the tail of an infinite sum was estimated, so that numbers without an exact form are `numeric`.
    pub is_rigorous: bool,
    pub undecided: Vec<Undecided>,
}

#[derive(Debug, Clone)]
pub enum Radius {
    Finite(Real),
    /// The series has no singularity.
    Infinite,
}

#[derive(Debug, Clone)]
pub struct ParameterFindings {
    pub name: String,
    pub law: Law,
    /// Why it is unknown, if more can be said than that no theorem applies.
    pub law_why: Option<&'static str>,
    pub mean: Option<Term>,
    pub variance: Option<Term>,
    /// Where further terms were asked for and found: the leading one and those, with the order of the rest.
    pub mean_terms: Option<Transseries>,
    pub variance_terms: Option<Transseries>,
}

impl ParameterFindings {
    /// All that are known of the mean and of the variance, the leading one first.
    pub fn terms(&self) -> [&[Term]; 2] {
        [(&self.mean_terms, &self.mean), (&self.variance_terms, &self.variance)]
            .map(|(all, leading)| all.as_ref().map_or(leading.as_slice(), |all| &all.terms))
    }
}

#[derive(Debug, Clone)]
pub struct Undecided {
    pub what: String,
    pub why: String,
}
