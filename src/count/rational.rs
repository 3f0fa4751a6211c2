//! One far coefficient of a rational series, by the algorithm of Bostan and Mori.
//!
//! `P(z)/Q(z)` is `P(z) Q(-z) / Q(z) Q(-z)`, whose denominator is even. So the numerator's even or odd part gives the
//! coefficients of that parity, as a fraction of the same degree in `z^2`: a few products halve the size.

use rug::Rational;

use super::cyclotomic::OverBinomials;
use crate::algebraic::{self, Effort, Recurrence};
use crate::error::Result;
use crate::number::Polynomial;
use crate::series::{Progress, admit};
use crate::system::{Node, System, components};

/// The memory of a halving, as a multiple of its denominator's.
const WORKING_FACTOR: f64 = 10.0;

/// `above / below`
pub struct Fraction {
    above: Polynomial,
    below: Polynomial,
}

impl Fraction {
    /// `None` unless the recurrence has constant coefficients.
    pub fn of_recurrence(recurrence: &Recurrence) -> Option<Self> {
        recurrence.as_fraction().map(|[above, below]| Self { above, below })
    }

    /// `None` unless the series is written as a rational expression, whose fraction is within the effort.
    pub fn of_expression(system: &System, effort: &Effort) -> Option<Self> {
        let system = &system.without_substitutions();
        let nodes = components(system.graph.len(), &[system.root], |node| system.dependencies(node));
        let is_root = |node: usize| matches!(&system.graph[node], Node::Power(_, exponent) if !exponent.is_integer());
        if nodes.iter().any(|it| it.is_recursive || is_root(it.members[0])) || !system.is_algebraic(&[system.root]) {
            return None;
        }
        let [above, below] =
            <[_; 2]>::try_from(algebraic::minimal_polynomial_within(system, effort).ok()?.coefficients).ok()?;
        let [above, below] = [above, below].map(Polynomial::from_integers);
        Some(Self { above: -&above, below })
    }

    /// The coefficients up to a size, if they are integers that fit in a word.
    pub fn words(&self, last: usize) -> Option<Vec<i64>> {
        let lead = Some(self.below.coefficient(0)).filter(|lead| !lead.is_zero())?;
        let terms = |poly: &Polynomial| -> Option<Vec<(usize, i64)>> {
            let scaled = (0..=poly.degree().min(last)).map(|power| (power, poly.coefficient(power) / &lead));
            let word = |(power, it): (usize, Rational)| Some((power, it.numer().to_i64().filter(|_| it.is_integer())?));
            scaled.filter(|(_, value)| !value.is_zero()).map(word).collect()
        };
        let (mut words, below) = (vec![0; last + 1], terms(&self.below)?);
        terms(&self.above)?.into_iter().for_each(|(power, value)| words[power] = value);
        for n in 1..=last {
            crate::threads::checkpoint();
            for &(power, weight) in below[1..].iter().take_while(|(power, _)| *power <= n) {
                words[n] = words[n].checked_sub(words[n - power].checked_mul(weight)?)?;
            }
        }
        Some(words)
    }

    /// Fails early if the numbers on the way would be past the limit on memory.
    pub fn coefficient(mut self, size: usize, progress: Progress) -> Result<Rational> {
        if let Some(fraction) = OverBinomials::new(&self.above, &self.below) {
            return Ok(fraction.coefficient(size));
        }
        let mut left = size;
        while left > 0 {
            admit(self.peak_bytes(left), size)?;
            self = self.halved(left);
            left /= 2;
            progress(1.0 - f64::from((left + 1).ilog2()) / f64::from((size + 1).ilog2()));
        }
        Ok(self.above.coefficient(0) / self.below.coefficient(0))
    }

    /// A fraction whose coefficient at `size / 2` is this one's at `size`.
    fn halved(self, size: usize) -> Self {
        let ([even, odd], [below_even, below_odd]) = (parts(&self.above, size), parts(&self.below, size));
        let above = || match size % 2 {
            0 => &(&below_even * &even) - &(&below_odd * &odd).shifted(1),
            _ => &(&below_even * &odd) - &(&below_odd * &even),
        };
        let (above, below) =
            rayon::join(above, || &(&below_even * &below_even) - &(&below_odd * &below_odd).shifted(1));
        Self { above, below }
    }

    /// A halving squares the denominator's roots, so it doubles the bits that a coefficient has beyond those of a
    /// binomial one. That ends once the size is below the degree, and fewer coefficients are needed each time.
    fn peak_bytes(&self, size: usize) -> f64 {
        let (height, degree) = (f64::from(self.below.height()), self.below.degree() as f64);
        let doubling = (height - degree - 1.0).max(0.0);
        WORKING_FACTOR * (doubling * size as f64 + height * degree.min(size as f64)) / 8.0
    }
}

/// The even and the odd part in `z^2`, without the powers above `z^size`.
fn parts(poly: &Polynomial, size: usize) -> [Polynomial; 2] {
    [0, 1].map(|parity| poly.every(parity, 2).truncated((size + 2 - parity) / 2))
}
