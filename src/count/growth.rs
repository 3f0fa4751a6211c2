//! Foretells the length of counts from the first ones.

use rug::{Float, Integer, Rational};

use crate::error::{Error, Result};
use crate::limits::PRINTED_BYTES;
use crate::series::admit;

/// Bytes that a count takes beside its digits.
const OVERHEAD: f64 = 32.0;
/// And that its line takes.
const LINE_BYTES: f64 = 12.0;

/// Each doubling of the size adds `ratio` times as many bits as the one before: 1 for polynomial growth, 2 for
/// exponential growth, a little more for factorials.
pub struct Growth {
    size: f64,
    bits: f64,
    last_gain: f64,
    ratio: f64,
}

impl Growth {
    pub fn new(counts: impl Iterator<Item = Rational>, labelled: bool) -> Self {
        let log = |value: &Integer| Float::with_val(53, value).abs().log2().to_f64().max(0.0);
        let lengths: Vec<f64> = counts.map(|count| log(count.numer()) + log(count.denom())).collect();
        let bits = |upto: usize| lengths[..=upto].iter().copied().fold(0.0, f64::max);
        let size = lengths.len() - 1;
        let (quarter, half, whole) = (bits(size / 4), bits(size / 2), bits(size));
        let ratio = ((whole - half) / (half - quarter).max(1.0)).clamp(1.01, if labelled { 2.2 } else { 2.0 });
        Self { size: size as f64, bits: whole, last_gain: whole - half, ratio }
    }

    pub fn bits(&self, size: usize) -> f64 {
        let doublings = (size.max(1) as f64 / self.size).log2();
        (self.bits + self.last_gain * self.ratio * (self.ratio.powf(doublings) - 1.0) / (self.ratio - 1.0)).max(1.0)
    }

    /// Of all the counts from one size to another.
    pub fn bytes(&self, first: usize, last: usize) -> f64 {
        let span = last - first;
        (span as f64 + 1.0) * (OVERHEAD + self.bits(first + span / 2) / 8.0)
    }

    /// Refuses counts of which one is too long to hold, or all are too long to print.
    pub fn admit(&self, first: usize, last: usize) -> Result<()> {
        admit(self.bytes(last, last), last)?;
        let span = last - first;
        let printed = (span as f64 + 1.0) * (LINE_BYTES + self.bits(first + span / 2) * std::f64::consts::LOG10_2);
        if printed <= PRINTED_BYTES as f64 {
            return Ok(());
        }
        let (printed, limit) = (printed / f64::from(1 << 20), PRINTED_BYTES >> 20);
        let message =
            format!("the counts to size {last} would fill about {printed:.0} MB, and the limit is {limit} MB");
        Err(Error::input(message).with_help("ask for a smaller size"))
    }
}
