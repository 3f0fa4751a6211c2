//! Parameters that add up sizes, such as a path length, and the heights that go with them.
//!
//! No finite system marks them, but the series of their moments solve linear systems beside that of the counts.
//!
//! - The Airy law (Takács; Fill and Kapur for other tolls). One branch point governs the counts, and the parameter sums
//!   over subterms a toll that grows like their size. Over `n^(3/2)` it then tends to a multiple of the area under a
//!   Brownian excursion. That is the one way for a linear recursion to give a mean of that order with the second and
//!   third moments of that area, and those are what is checked.
//! - The theta law (Flajolet and Odlyzko; Aldous, and Miermont for several sorts). If the path length has the Airy law,
//!   the depths of the subterms, over `sqrt(n)`, follow a multiple of one excursion. The height is its maximum, whose
//!   mean is twice that of its area.

mod grammars;
mod rescalings;

use rug::Rational;

pub use self::grammars::of_grammar;
pub use self::rescalings::of_rescalings;
use super::further::add_further_terms;
use super::guard::{Guard, LEAST_SIZE, size_for};
use super::moments::{DEPTHS, leading_moments};
use super::{Law, Moments, Order};
use crate::asymptotics::{Asymptotics, DominantSingularities, Scale, Solution, Term};
use crate::error::{Error, Result};
use crate::number::Real;
use crate::system::{LayerKind, NodeId, System};

/// The counts, and for `j = 1, 2, 3` the sums of the parameter's `j`-th power over `j!`. The system holds no mark.
pub struct MomentSeries {
    system: System,
    roots: [NodeId; 4],
}

impl MomentSeries {
    pub fn moments(&self, terms: usize, bits: u32) -> Result<Moments> {
        self.moments_unless_signed(terms, bits, |_| false)
    }

    /// No law is named if some weights are negative, as `are_signed` tells from the asymptotics of the counts.
    pub fn moments_unless_signed(
        &self,
        terms: usize,
        bits: u32,
        are_signed: impl Fn(&Asymptotics) -> bool,
    ) -> Result<Moments> {
        let (solution, behaviours) = Solution::find(self.system.clone(), &self.roots[..3], &[], DEPTHS[0], bits)?;
        let joint = solution.joint(&behaviours)?;
        let is_late = solution.guard(&behaviours, DEPTHS[0])?.is_some_and(|check| check.delay.is_some());
        let (mut found, joint) = leading_moments(&solution, &behaviours, joint, Order::Variance, None)?;
        let guard = Guard { marked: &self.system, counts: &joint.counts };
        let size = size_for(self.system.closure(&self.roots[..3]).len());
        match (!is_late).then(|| guard.series(&self.roots[..3], &found, size)).flatten() {
            Some(contradiction) => found.withhold(contradiction),
            None if has_one_branch_point(&solution) && self.is_airy(&found, bits) => match are_signed(&joint.counts) {
                true => found.is_signed = true,
                false => found.law = Law::Airy,
            },
            None => {}
        }
        if terms > 1 {
            let joint = |depth| solution.joint(&solution.behaviours(depth)?);
            add_further_terms(&mut found, terms, joint, |size| solution.coefficients(size));
        }
        Ok(found)
    }

    /// The area's moments are `sqrt(pi/8)`, `5/12` and `15 sqrt(2 pi)/128`.
    fn is_airy(&self, found: &Moments, bits: u32) -> bool {
        let (Ok(mean), Ok(variance)) = (&found.mean, &found.variance) else { return false };
        // Whether a moment about 0 is this many times the power of the mean, over pi.
        let agrees = |moment: &Real, order: u32, ratio: (u32, u32)| {
            let expected = &mean.constant.inexact().pow(&order.into()).scale(&ratio.into()) / &Real::pi(bits);
            moment.ball().overlaps(expected.ball()) && moment.ball().accuracy() > 40.0
        };
        let third = || {
            let roots = [self.roots[0], self.roots[3]];
            let (solution, behaviours) = Solution::find(self.system.clone(), &roots, &[], 1, bits).ok()?;
            solution
                .joint(&behaviours)
                .ok()?
                .quotient(1)
                .ok()?
                .filter(|term| term.has_scale(&Scale::polynomial((9, 2), 0)))
        };
        mean.has_scale(&Scale::polynomial((3, 2), 0))
            && mean.constant.sign().is_some_and(|sign| sign.is_gt())
            && variance.has_scale(&Scale::polynomial(3, 0))
            && agrees(&(&variance.constant + &(&mean.constant * &mean.constant)), 2, (10, 3))
            && third().is_some_and(|third| agrees(&third.constant.scale(&6.into()), 3, (15, 4)))
    }

    /// The moments of a height, if these are the series of its path length and that has the Airy law.
    pub fn of_height(&self, bits: u32) -> Result<Moments> {
        let path_length = self.moments(1, bits)?;
        let (Law::Airy, Ok(area)) = (path_length.law, &path_length.mean) else {
            return Err(Error::undecided("the path length that goes with this height does not have the Airy law"));
        };
        // The maximum's moments are `sqrt(pi/2)` and `pi^2/6`.
        let mean = area.constant.scale(&2.into());
        let spread = &Real::pi(bits).scale(&Rational::from((1, 3))) - &Real::rational(1, bits);
        let variance = Term::linear(&(&mean * &mean) * &spread);
        let mean = Term::new(mean, Scale::polynomial((1, 2), 0));
        Ok(Moments { law: Law::Theta, is_rigorous: path_length.is_rigorous, ..Moments::new(Ok(mean), Ok(variance)) })
    }
}

fn has_one_branch_point(solution: &Solution) -> bool {
    let causes = solution.method().map(DominantSingularities::criticalities);
    matches!(causes.as_deref(), Some([(LayerKind::Nonlinear, _)]))
}

/// The size up to which [`guard_height`] reads a marked system.
pub const HEIGHT_GUARD_SIZE: usize = 4 * LEAST_SIZE;

/// Withholds what the exact distributions of a height contradict.
pub fn guard_height(found: &mut Moments, marked: &System, counts: &Asymptotics) {
    if let Some(contradiction) = (Guard { marked, counts }).moments(found, Order::Variance, false, LEAST_SIZE) {
        found.withhold(contradiction);
    }
}

#[cfg(test)]
mod tests {
    use rug::ops::Pow;

    use super::*;
    use crate::grammar::functions::{Attributed, Horizon};
    use crate::spec::{Subject, TermSet};
    use crate::tests::*;

    const SIZE: usize = 9;

    fn assert_sums_of_powers(found: &MomentSeries, marked: &System, text: &str) {
        let (sums, exact) = (
            series::coefficients(&found.system, &found.roots, SIZE),
            series::signed_distribution(marked, 0, SIZE, &|_| ()).unwrap(),
        );
        for ((order, sum), factorial) in (0..).zip(sums.unwrap()).zip([1, 1, 2, 6]) {
            let powers = exact.iter().map(|(value, count)| Integer::from(*value).pow(order) * count.clone());
            assert_eq!(sum[SIZE].clone() * factorial, powers.sum::<Rational>(), "order {order} of\n{text}");
        }
    }

    #[test]
    fn the_series_of_random_sums_have_the_moments_of_the_distributions() {
        for seed in 0..20 {
            let random = &mut seeded(seed);
            let mut text = String::from("sort T = x | u(T) | b(T, T)\nvar l, r: T\nparam f\n");
            for (name, others) in [("f", ["f", "f", "g", "size"]), ("g", ["g", "g", "g", "size"])] {
                for (pattern, variables) in [("b(u(l), r)", "llrr"), ("b(l, r)", "llrr"), ("u(l)", "ll"), ("x", "")] {
                    let term = |variable| {
                        format!(" + {} {}({variable})", pick(random, &[1, 1, 1, 0, 2, -1]), pick(random, &others))
                    };
                    let terms: String = variables.chars().map(term).collect();
                    text += &format!("fun {name}({pattern}) = {}{terms}\n", random.random_range(0..3));
                }
            }
            let (spec, terms) = (parsed(&text), TermSet::Sort(0));
            let additive = Attributed::new(&spec, terms, &[0]).unwrap().additive(Horizon::Whole).unwrap();
            let marked = model::marked(&spec, Subject::Terms(terms), &[0]).unwrap();
            assert_sums_of_powers(&of_grammar(&additive).unwrap(), &marked, &text);
        }
    }

    #[test]
    fn the_series_of_rescaled_equations_have_the_moments_of_the_distributions() {
        for equations in [
            "T(z, u) = z/(1 - T(z u, u))",
            "T(z, u) = z u exp(T(z u^2, u)) + z^2 T(z, 1)",
            "T(z, u) = z MSet(T(z u, u))",
            "T(z, u) = z + z S(z u, u) T(z, u); S(z, u) = sqrt(1 + u T(z^2 u, u))",
        ] {
            let marked = system(&format!("mark u; {equations}"));
            assert_sums_of_powers(&of_rescalings(&marked).unwrap().unwrap(), &marked, equations);
        }
    }
}
