//! The semiring in which a program gives bounds on degrees: in a mark, or in a denominator.

use super::{NOTHING, Semiring};
use crate::series::laurent::Laurent;

/// Upper bounds on a degree: one that adds up in products and is at most the maximum in sums.
pub struct Tropical<F> {
    /// The degree of a term of a constant, given its power of the mark and its coefficient.
    pub degree: F,
    /// Whether the degree is one in the mark, which a dilation multiplies.
    pub is_in_mark: bool,
}

impl<F: Fn(i64, &rug::Rational) -> i64> Semiring for Tropical<F> {
    type Element = i64;
    type Spectrum = ();

    fn integer(&self, _value: i64) -> i64 {
        0
    }

    fn reciprocal(&self, _index: usize) -> i64 {
        0
    }

    fn constant(&self, value: &Laurent) -> i64 {
        value.terms().iter().map(|(power, coefficient)| (self.degree)(*power, coefficient)).fold(NOTHING, i64::max)
    }

    fn add(&self, sum: &mut i64, term: &i64) {
        *sum = (*sum).max(*term);
    }

    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a i64, &'a i64)> + Clone) -> i64 {
        saturated(pairs.fold(NOTHING, |highest, (a, b)| highest.max(a + b)))
    }

    fn dilate(&self, value: &i64, k: usize) -> i64 {
        if self.is_in_mark { saturated(value.saturating_mul(k as i64)) } else { *value }
    }
}

/// Degrees this high are beyond every limit, so they need not be told apart.
fn saturated(degree: i64) -> i64 {
    if degree < NOTHING / 2 { NOTHING } else { degree.min(1 << 58) }
}
