//! The moments of a subject's parameters, each by the cheapest method that applies.

use rug::Rational;

use super::counts::Counts;
use super::precision::Numbers;
use super::{functions, truncation};
use crate::asymptotics::{Asymptotics, Sensitivity};
use crate::error::{Error, Result};
use crate::grammar::functions::{Attributed, Closure, involves_functions};
use crate::law::{self, Law, Marked, Moments, Order, QuickGuard, Source};
use crate::model::{self, Clusters};
use crate::number::Real;
use crate::spec::{ParameterId, Spec, Subject};
use crate::system::{Perturbation, System};

/// With more parameters than this, constants are kept exact only if they are rational.
const MOST_ALGEBRAIC: usize = 32;

pub fn numbers(moments: &Moments) -> Numbers<'_> {
    let further = moments.mean_terms.iter().chain(&moments.variance_terms).flat_map(|series| &series.terms);
    let terms = moments.mean.iter().chain(&moments.variance).chain(further);
    (terms.map(|term| &term.constant).collect(), moments.is_rigorous)
}

fn or_undecided(moments: Result<Moments>) -> Result<Moments> {
    match moments {
        Err(Error::Undecided(why)) => Ok(Moments::undecided(&why)),
        other => other,
    }
}

pub struct Parameters<'a> {
    spec: &'a Spec,
    subject: Subject,
    digits: u32,
    /// Of each moment, the leading one included.
    pub terms: usize,
    counting: &'a System,
    /// Under which its truncations converge, if it needs them.
    closure: Option<Closure>,
    counts: Option<Asymptotics>,
    /// `counting`, with the nodes of the perturbations so far.
    extended: System,
    clusters: Option<Clusters<'a>>,
    sensitivity: Option<Sensitivity>,
    guard: QuickGuard,
}

impl<'a> Parameters<'a> {
    pub fn new(spec: &'a Spec, subject: Subject, counting: &'a System, closure: Option<Closure>, digits: u32) -> Self {
        let clusters = Clusters::new(spec, subject);
        let (extended, guard) = (counting.clone(), QuickGuard::default());
        Self {
            spec,
            subject,
            digits,
            terms: 1,
            counting,
            closure,
            counts: None,
            extended,
            clusters,
            sensitivity: None,
            guard,
        }
    }

    /// Prepares the quasi-powers formulas for `count` parameters.
    pub fn with_counts(mut self, counts: &Counts, count: usize) -> Self {
        let is_rational = counts.behaviour.radius.as_ref().is_some_and(|radius| radius.as_rational().is_some());
        let dominant = counts.solution.method().filter(|_| self.clusters.is_some() && count > 0);
        self.sensitivity = dominant.and_then(|found| Sensitivity::new(found, is_rational || count <= MOST_ALGEBRAIC));
        if counts.check.is_some_and(|check| check.delay.is_none()) {
            self.counts = counts.behaviour.asymptotics.clone().ok();
            self.guard = QuickGuard::new(self.counts.clone());
        }
        self
    }

    /// Of each sum of parameters. `is_enough` says whether the quasi-powers formulas have given what is needed.
    fn moments_of(
        &mut self,
        sums: &[Vec<ParameterId>],
        is_enough: impl Fn(&[ParameterId], &Moments) -> bool,
    ) -> Vec<Result<Moments>> {
        let mut quick = vec![None; sums.len()];
        // Other cores check what has been found, while this one goes on.
        rayon::in_place_scope(|scope| {
            for (sum, quick) in sums.iter().zip(&mut quick) {
                let Some((moments, perturbation)) = self.by_shift(sum, |it| is_enough(sum, it)) else { continue };
                match self.guard.admit(&self.extended, &perturbation) {
                    Some(is_doubted) => scope.spawn(move |_| *quick = Some(moments).filter(|it| !is_doubted(it))),
                    None => *quick = Some(moments),
                }
            }
        });
        let complete = |(sum, quick): (&Vec<ParameterId>, Option<Moments>)| match quick {
            None => self.by_any_expansion(sum),
            Some(moments) if self.terms == 1 => Ok(moments),
            Some(moments) => {
                let Moments { mean_terms, variance_terms, withheld_terms, mean, .. } = self.by_any_expansion(sum)?;
                Ok(Moments { mean_terms, variance_terms, withheld_terms: withheld_terms.or(mean.err()), ..moments })
            }
        };
        sums.iter().zip(quick).map(complete).collect()
    }

    /// By the quasi-powers formulas, with the perturbation that they come from.
    fn by_shift(
        &mut self,
        sum: &[ParameterId],
        is_enough: impl Fn(&Moments) -> bool,
    ) -> Option<(Moments, Perturbation)> {
        let perturbation = self.clusters.as_ref()?.perturbation(&mut self.extended, sum)?;
        let moments = law::from_shift(&self.sensitivity.as_mut()?.shift(&self.extended, &perturbation)?);
        let has_digits = numbers(&moments).0.iter().all(|number| number.has_digits(self.digits));
        (is_enough(&moments) && has_digits).then_some((moments, perturbation))
    }

    fn by_any_expansion(&self, sum: &[ParameterId]) -> Result<Moments> {
        if let Subject::Terms(terms) = self.subject
            && involves_functions(self.spec, terms, sum)
        {
            let Self { closure, terms: wanted, digits, .. } = *self;
            let request = functions::Request { closure, counts: self.counts.as_ref(), terms: wanted, digits };
            return or_undecided(
                Attributed::new(self.spec, terms, sum).and_then(|it| functions::moments(&it, &request)),
            );
        }
        let mut system = self.counting.clone();
        if let Some(perturbation) = self.clusters.as_ref().and_then(|it| it.perturbation(&mut system, sum)) {
            let moments = self.by_expansion(Ok(law::perturbed(&system, &perturbation)))?;
            // Limit probabilities or a critical composition may yet name the law, but they need the mark to all orders.
            if sum.len() > 1 || moments.law != Law::Unknown || !(moments.are_bounded() || moments.are_spread()) {
                return Ok(moments);
            }
            let exact = self.by_expansion(self.marked(sum))?;
            return Ok(if exact.are_bounded() || exact.law != Law::Unknown { exact } else { moments });
        }
        self.by_expansion(self.marked(sum))
    }

    fn by_expansion(&self, marked: Result<Marked>) -> Result<Moments> {
        let terms = self.terms;
        or_undecided(marked.and_then(|marked| {
            truncation::of_system(&marked.system, self.closure, self.digits, |system, bits| {
                law::moments(&Marked { system: system.clone(), ..marked }, terms, bits)
            })
        }))
    }

    fn marked(&self, sum: &[ParameterId]) -> Result<Marked> {
        let source = match self.subject {
            Subject::Terms(_) => Source::Grammar,
            Subject::Equation(_) => Source::Equations,
        };
        Ok(Marked { system: model::marked(self.spec, self.subject, sum)?, order: Order::Variance, source })
    }

    pub fn moments(&mut self, parameters: &[ParameterId]) -> Result<Vec<Moments>> {
        // Weights of both signs may cancel the slope of the mean, whose leading term is then a later one.
        let has_slope = |moments: &Moments| moments.mean.as_ref().is_ok_and(|mean| !mean.constant.is_zero());
        let spec = self.spec;
        let is_enough = |sum: &[ParameterId], moments: &Moments| {
            (moments.variance.is_ok() || moments.variance_rate.is_none())
                && (has_slope(moments) || !spec.parameters[sum[0]].is_signed())
        };
        let sums = Vec::from_iter(parameters.iter().map(|&parameter| vec![parameter]));
        self.moments_of(&sums, is_enough).into_iter().collect()
    }

    /// Per unit of size, from the variance of the sum. Each parameter comes with its variance per unit of size.
    /// `None` unless the pair is jointly Gaussian, and `Undecided` if the exact variances contradict it.
    pub fn covariances(&mut self, pairs: &[[(ParameterId, &Real); 2]]) -> Vec<Result<Option<Real>>> {
        let sums = Vec::from_iter(pairs.iter().map(|[(first, _), (second, _)]| vec![*first, *second]));
        let covariance = |([(_, a), (_, b)], both): (&[(ParameterId, &Real); 2], Result<Moments>)| {
            let both = both?;
            if let Some(why) = both.withheld {
                return Err(Error::Undecided(why));
            }
            Ok(both.variance_rate.map(|both| (&(&both - a) - b).scale(&Rational::from((1, 2)))))
        };
        pairs.iter().zip(self.moments_of(&sums, |_, _| true)).map(covariance).collect()
    }
}
