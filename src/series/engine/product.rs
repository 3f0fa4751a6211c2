//! Van der Hoeven's relaxed multiplication: coefficient `m` of a product is ready as soon as that of its factors is.
//!
//! With block sizes `B0 < B1 < ...`, each dividing the next, the term `a[i] b[j]` is added on its own if `min(i, j) < B0`,
//! and otherwise within a product of two aligned blocks, of the largest size that is at most `min(i, j)`. Both blocks
//! are complete before their product is first needed.

use std::collections::VecDeque;

use super::Stream;
use crate::series::form::Slot;
use crate::series::ring::{Block, Semiring};

/// What products of blocks have added to the next coefficients.
pub struct Relaxed<R: Semiring>(pub VecDeque<R::Element>);

impl<R: Semiring> Relaxed<R> {
    /// Coefficient `m`, with all three series counted from their valuations. Calls must go through `m = 0, 1, ...`.
    #[inline(always)]
    pub fn coefficient(&mut self, ring: &R, streams: &mut [Stream<R>], a: Slot, b: Slot, m: usize) -> R::Element {
        let sizes = ring.block_sizes();
        for level in (0..sizes.len()).take_while(|&level| m >= 2 * sizes[level] && m & (sizes[level] - 1) == 0) {
            let mut values = Self::sum_of_blocks(ring, streams, (a, b), level, m).into_iter();
            for sum in self.0.iter_mut().take(values.len()) {
                if let Some(value) = values.next() {
                    ring.add(sum, &value);
                }
            }
            self.0.extend(values);
        }
        let (left, right) = (&streams[a].values[..=m], &streams[b].values[..=m]);
        // Blocks add to every coefficient from twice the least size on.
        let Some(from_blocks) = self.0.pop_front() else {
            if a != b {
                return from_ends(ring, left, right, m + 1);
            }
            let half = from_ends(ring, left, left, m.div_ceil(2));
            let middle = if m.is_multiple_of(2) { ring.product(&left[m / 2], &left[m / 2]) } else { ring.zero() };
            return ring.sum([&middle, &half, &half].into_iter());
        };
        let one_end = from_ends(ring, left, right, sizes[0]);
        let other_end = if a == b { one_end.clone() } else { from_ends(ring, right, left, sizes[0]) };
        ring.sum([&from_blocks, &one_end, &other_end].into_iter())
    }

    /// The products of the blocks of a level whose starts sum to `m`, and that no higher level covers.
    fn sum_of_blocks(
        ring: &R,
        streams: &mut [Stream<R>],
        (a, b): (Slot, Slot),
        level: usize,
        m: usize,
    ) -> Vec<R::Element> {
        let size = ring.block_sizes()[level];
        let (total, radix) = (m / size, ring.block_sizes().get(level + 1).map_or(usize::MAX, |next| next / size));
        for slot in [a, b] {
            let Stream { values, spectra, .. } = &mut streams[slot];
            spectra.resize_with(ring.block_sizes().len(), Vec::new);
            let (spectra, recent) = (&mut spectra[level], total.saturating_sub(radix).max(radix.min(total)));
            if spectra.len() < total {
                spectra.resize_with(total, || None);
            }
            // Only the first and the last blocks take part. A product that lags far behind transforms its own again.
            if let Some(unused) = recent.checked_sub(2).filter(|&unused| unused >= radix && recent < total) {
                spectra[unused] = None;
            }
            for number in (1..radix.min(total)).chain(recent..total) {
                spectra[number].get_or_insert_with(|| ring.transform(&values[number * size..][..size]));
            }
        }
        let block = |slot: Slot, number: usize| Block {
            values: &streams[slot].values[number * size..][..size],
            spectrum: streams[slot].spectra[level][number].as_ref().expect("it has just been transformed"),
        };
        let mut pairs = Vec::with_capacity(total.min(radix.saturating_mul(2)));
        for i in 1..radix.min(total.div_ceil(2)) {
            pairs.push((block(a, i), block(b, total - i)));
            if a != b {
                pairs.push((block(b, i), block(a, total - i)));
            }
        }
        let doubled = if a == b { pairs.len() } else { 0 };
        if total.is_multiple_of(2) && total / 2 < radix {
            pairs.push((block(a, total / 2), block(b, total / 2)));
        }
        ring.sum_of_products(&pairs, doubled)
    }
}

/// The first terms of `x` against the last of `y`. The newest comes last, so that the others need not wait for it.
#[inline(always)]
fn from_ends<R: Semiring>(ring: &R, x: &[R::Element], y: &[R::Element], terms: usize) -> R::Element {
    ring.dot(x[..terms].iter().rev().zip(&y[y.len() - terms..]))
}
