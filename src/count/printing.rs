//! Turns counts into decimal text on all cores, a batch at a time, while the next batch is computed.

use std::ops::ControlFlow;

use rayon::prelude::*;
use rug::Rational;

use super::Sink;
use crate::number::Decimal;

const BATCH_BITS: u64 = 1 << 22;
/// What a count is charged beside its digits, so that a batch of short ones stays small too.
const OVERHEAD_BITS: u64 = 512;

pub trait Printable: Send + Sync {
    fn bits(&self) -> u64;
    fn text(&self) -> String;
}

impl Printable for Rational {
    fn bits(&self) -> u64 {
        u64::from(self.numer().significant_bits()) + u64::from(self.denom().significant_bits())
    }

    fn text(&self) -> String {
        self.to_string_radix(10)
    }
}

impl<const DIGITS: usize> Printable for Decimal<DIGITS> {
    fn bits(&self) -> u64 {
        64 * self.limbs().len() as u64
    }

    fn text(&self) -> String {
        self.text()
    }
}

/// Goes on with the size after the last that was printed, unless the sink breaks.
pub fn print<T: Printable>(first: usize, counts: impl Iterator<Item = T> + Send, sink: Sink) -> ControlFlow<(), usize> {
    let mut counts = counts.fuse();
    let mut next_batch = || {
        let (mut batch, mut bits) = (Vec::new(), 0);
        while bits < BATCH_BITS
            && let Some(count) = counts.next()
        {
            bits += count.bits() + OVERHEAD_BITS;
            batch.push(count);
        }
        batch
    };
    let (mut batch, mut size) = (next_batch(), first);
    while !batch.is_empty() {
        crate::threads::checkpoint();
        let mut next = Vec::new();
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| next = next_batch());
            let texts: Vec<String> = batch.par_iter().map(T::text).collect();
            (size..).zip(texts).try_for_each(|(size, text)| sink(size, &text))
        })?;
        size += batch.len();
        batch = next;
    }
    ControlFlow::Continue(size)
}
