//! Moments from the way the radius moves with a mark: the quasi-powers theorem for a grammar.
//!
//! One branch point alone governs the counts. A marked grammar has no negative coefficient, so for every positive mark
//! the same terms occur in it, nothing cancels, and the singularity keeps its exponent and its period.

use rug::Rational;

use super::guard::{Guard, LEAST_SIZE};
use super::{Law, Marked, Moments, Order, REPEATED_VARIABLE, Source};
use crate::asymptotics::{Asymptotics, Shift, Term};
use crate::system::{Graph, Perturbation, System};

/// The cumulants per unit of size are the derivatives of `-log radius(exp(s))`.
/// Unless the variability condition holds, the variance is left undecided for a finer method.
pub fn from_shift(shift: &Shift) -> Moments {
    let mean = -&shift.first;
    let rate = shift.second.as_ref().map(|second| &(&mean + &(&mean * &mean)) - &second.scale(&Rational::from(2)));
    let variance = match &rate {
        Some(rate) if rate.sign().is_some_and(|sign| sign.is_gt()) => Ok(Term::linear(rate.clone())),
        Some(_) => Err("the variability condition could not be shown".into()),
        None => Err(REPEATED_VARIABLE.into()),
    };
    let law = if variance.is_ok() { Law::Gaussian } else { Law::Unknown };
    Moments { law, variance_rate: rate, ..Moments::new(Ok(Term::linear(mean)), variance) }
}

/// The system with one mark that has this perturbation, which comes from a grammar.
pub fn perturbed(system: &System, perturbation: &Perturbation) -> Marked {
    let mut marked = System { marks: vec!["u".into()], ..system.clone() };
    let mark = marked.graph.mark(0);
    let change = marked.graph.difference(mark, Graph::ONE);
    for (terms, power) in [Some(&perturbation.first), perturbation.second.as_ref()].into_iter().flatten().zip(1..) {
        let factor = marked.graph.power(change, power);
        for &(unknown, node) in terms {
            let term = marked.graph.product(factor, node);
            marked.unknowns[unknown].right = marked.graph.sum([marked.unknowns[unknown].right, term]);
        }
    }
    let order = if perturbation.second.is_some() { Order::Variance } else { Order::Mean };
    Marked { system: marked, order, source: Source::Perturbation }
}

/// How many nodes of perturbed systems the quick guard expands for one class.
const QUICK_NODES: usize = 1_000;

/// Compares the results of [`from_shift`] with the exact moments at small sizes, while its allowance of work lasts.
#[derive(Default)]
pub struct QuickGuard {
    /// `None` if they converge late.
    counts: Option<Asymptotics>,
    spent: usize,
}

impl QuickGuard {
    pub fn new(counts: Option<Asymptotics>) -> Self {
        Self { counts, spent: 0 }
    }

    /// The check of the moments of a perturbation, if the allowance covers it. It says whether they need a closer look.
    pub fn admit(
        &mut self,
        system: &System,
        perturbation: &Perturbation,
    ) -> Option<impl Fn(&Moments) -> bool + Send + use<>> {
        let counts = self.counts.clone().filter(|_| self.spent + system.graph.len() <= QUICK_NODES)?;
        let Marked { system, order, .. } = perturbed(system, perturbation);
        self.spent += system.closure(&[system.root]).len();
        Some(move |moments: &Moments| {
            Guard { marked: &system, counts: &counts }.moments(moments, order, false, LEAST_SIZE).is_some()
        })
    }
}
