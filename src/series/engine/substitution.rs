//! The operations that read a series at other points than `z`.

use super::Stream;
use crate::series::program::{Composition, PolyaWeights};
use crate::series::ring::Semiring;

/// The next coefficients of a Polya sum, last first. They are sieved a range at a time, which spares any factoring.
pub struct PolyaSum<R: Semiring>(pub Vec<R::Element>);

impl<R: Semiring> PolyaSum<R> {
    #[inline(always)]
    pub fn coefficient(&mut self, ring: &R, operand: &Stream<R>, weights: &PolyaWeights, n: i64) -> R::Element {
        if self.0.is_empty() {
            let (start, first) = (n as usize, operand.valuation as usize);
            let end = start + start.div_ceil(4);
            self.0.resize(end - start, ring.zero());
            for (k, numerator) in weights.numerators((end - 1) / first + 1).into_iter().enumerate().skip(2) {
                let indices = start.div_ceil(k).max(first)..end.div_ceil(k);
                if indices.is_empty() {
                    continue;
                }
                let mut weight = ring.integer(numerator);
                if weights.moment == 0 {
                    weight = ring.product(&weight, &ring.reciprocal(k));
                }
                for _ in 1..weights.moment {
                    weight = ring.product(&weight, &ring.integer(k as i64));
                }
                for j in indices {
                    let term = ring.product(&ring.dilate(&operand.values[j - first], k), &weight);
                    ring.add(&mut self.0[end - 1 - j * k], &term);
                }
            }
        }
        self.0.pop().unwrap_or_else(|| ring.zero())
    }
}

/// The powers of the inner series of a composition, each from its valuation on.
///
/// `n` coefficients take `n^2` steps if it is a polynomial of a few terms, and `n^3 / 6` if it is dense.
pub struct Powers<R: Semiring> {
    /// Row `i` is power `i + 2`.
    pub rows: Vec<Vec<R::Element>>,
    /// How many rows have been passed for good, their degree being below the index.
    pub passed: usize,
}

impl<R: Semiring> Powers<R> {
    #[inline(always)]
    pub fn coefficient(&mut self, ring: &R, streams: &[Stream<R>], it: &Composition, n: i64) -> R::Element {
        let (outer, inner) = (&streams[it.outer], &streams[it.inner]);
        let (last, valuation) = (n as usize, inner.valuation as usize);
        let span = (it.degree - inner.valuation) as usize;
        self.rows.resize_with((last / valuation).saturating_sub(1), Vec::new);
        for row in self.passed..self.rows.len() {
            let (lower, upper) = self.rows.split_at_mut(row);
            let (previous, current) = (lower.last().unwrap_or(&inner.values), &mut upper[0]);
            for m in current.len()..=(last - (row + 2) * valuation).min(span.saturating_mul(row + 2)) {
                let (low, high) = (m.saturating_sub(span.saturating_mul(row + 1)), m.min(span));
                current.push(ring.dot(inner.values[low..=high].iter().zip(previous[m - high..=m - low].iter().rev())));
            }
        }
        let linear = (it.from == 1).then(|| Some((outer.at(1)?, inner.at(n)?))).flatten();
        let higher = (self.passed..self.rows.len())
            .filter_map(|row| Some((outer.at(row as i64 + 2)?, self.rows[row].get(last - (row + 2) * valuation)?)));
        let sum = ring.dot(linear.into_iter().chain(higher));
        while self.passed < self.rows.len() && it.degree.saturating_mul(self.passed as i64 + 2) <= n {
            if let Some(unused) = self.passed.checked_sub(1) {
                self.rows[unused] = Vec::new();
            }
            self.passed += 1;
        }
        sum
    }
}
