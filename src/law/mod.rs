//! Moments and limit laws.
//!
//! The general way expands the first two derivatives in a mark at the singularity. Where a lone branch point moves with
//! the mark, the quasi-powers formulas give the same constants at far less cost.

mod coefficients;
mod conjugates;
mod exp_log;
mod further;
mod guard;
mod limit;
mod marking;
mod meromorphic;
mod moments;
mod quasi_powers;
mod scaling;
pub mod sums;
mod theorems;
mod weights;

pub use limit::{SIGNED, limit_probabilities};
pub use moments::moments;
pub use quasi_powers::{QuickGuard, from_shift, perturbed};

use self::guard::Contradiction;
use self::scaling::Fraction;
use crate::asymptotics::{Term, Transseries};
use crate::number::Real;
use crate::system::System;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Law {
    Gaussian,
    Discrete,
    Degenerate,
    Rayleigh,
    HalfNormal,
    /// `[s, m, a]`: at some scale, its moments are `(m)_k Gamma(a)/Gamma(a + k s)`.
    MittagLeffler([Fraction; 3]),
    /// Between two multiples of the size. The arcsine and uniform laws are among these.
    Beta([Fraction; 2]),
    /// That of the area under a Brownian excursion.
    Airy,
    /// That of its maximum.
    Theta,
    Unknown,
}

/// An error is the reason why a moment is undecided.
#[derive(Debug, Clone)]
pub struct Moments {
    pub law: Law,
    pub mean: Result<Term, String>,
    pub variance: Result<Term, String>,
    /// Where further terms were asked for and found: the leading one and those, with the order of the rest.
    pub mean_terms: Option<Transseries>,
    pub variance_terms: Option<Transseries>,
    /// How the exact moments contradict a further term.
    pub withheld_terms: Option<String>,
    /// The variance per unit of size, where the quasi-powers theorem applies. It may be 0.
    pub variance_rate: Option<Real>,
    pub is_rigorous: bool,
    /// Whether weights of both signs were not seen to fade.
    pub is_signed: bool,
    /// How the exact distributions contradict what a theorem gave.
    pub withheld: Option<String>,
}

/// A system in which all marks together mark one parameter.
pub struct Marked {
    pub system: System,
    pub order: Order,
    pub source: Source,
}

/// Where a marked system comes from, which says what is known of its signs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Source {
    /// It agrees with a marked grammar to its order, and no further.
    Perturbation,
    /// Its coefficients count terms.
    Grammar,
    Equations,
}

/// How many moments a marked system gets right.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Order {
    Mean,
    Variance,
}

const LASTING_SIGNS: &str = "the weights have both signs, and the negative ones are not seen to fade quickly";
const REPEATED_VARIABLE: &str = "the pattern repeats a variable, and pairs of its occurrences are not counted";

impl Law {
    pub fn name(self) -> &'static str {
        match self {
            Self::Gaussian => "gaussian",
            Self::Discrete => "discrete",
            Self::Degenerate => "degenerate",
            Self::Rayleigh => "rayleigh",
            Self::HalfNormal => "half-normal",
            Self::MittagLeffler(_) => "mittag-leffler",
            Self::Beta([(1, 2), (1, 2)]) => "arcsine",
            Self::Beta([(1, 1), (1, 1)]) => "uniform",
            Self::Beta(_) => "beta",
            Self::Airy => "airy",
            Self::Theta => "theta",
            Self::Unknown => "unknown",
        }
    }

    /// Those that its name leaves open.
    pub fn parameters(&self) -> Vec<rug::Rational> {
        let open: &[Fraction] = match self {
            Self::MittagLeffler(all) => all,
            Self::Beta(both) if self.name() == "beta" => both,
            _ => &[],
        };
        open.iter().map(|&each| each.into()).collect()
    }
}

impl Moments {
    /// With no law.
    pub fn new(mean: Result<Term, String>, variance: Result<Term, String>) -> Self {
        Self {
            law: Law::Unknown,
            mean,
            variance,
            mean_terms: None,
            variance_terms: None,
            withheld_terms: None,
            variance_rate: None,
            is_rigorous: true,
            is_signed: false,
            withheld: None,
        }
    }

    pub fn undecided(why: &str) -> Self {
        Self::new(Err(why.into()), Err(why.into()))
    }

    /// Why no law is named, where the cause is known and is not that a theorem is lacking.
    pub fn why_no_law(&self) -> Option<&'static str> {
        let is_negative = |term: &Term| term.constant.sign().is_some_and(|sign| sign.is_lt());
        let has_both_signs = self.is_signed || self.variance.as_ref().is_ok_and(is_negative);
        (has_both_signs && self.law == Law::Unknown).then_some(LASTING_SIGNS)
    }

    /// Whether the mean and the variance are known to be.
    pub fn are_bounded(&self) -> bool {
        [&self.mean, &self.variance].into_iter().all(|moment| moment.as_ref().is_ok_and(|term| term.trend().is_le()))
    }

    /// Whether the variance grows like the square of the mean, and that like a power of `n`.
    pub fn are_spread(&self) -> bool {
        let (Ok(mean), Ok(variance)) = (&self.mean, &self.variance) else { return false };
        mean.scale.exponent > 0 && variance.scale.exponent == mean.scale.exponent.clone() * 2u32
    }

    /// Takes back all that rests on what is contradicted.
    fn withhold(&mut self, contradiction: Contradiction) {
        let (Contradiction::Mean(why) | Contradiction::Variance(why) | Contradiction::Law(why)) = &contradiction;
        match contradiction {
            Contradiction::Mean(_) => (self.mean, self.variance) = (Err(why.clone()), Err(why.clone())),
            Contradiction::Variance(_) => self.variance = Err(why.clone()),
            Contradiction::Law(_) => {}
        }
        (self.law, self.variance_rate, self.withheld) = (Law::Unknown, None, Some(why.clone()));
    }
}
