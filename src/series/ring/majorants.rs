//! The semiring in which a program gives upper bounds on the sizes of its coefficients.

use itertools::Itertools;
use rug::Float;
use rug::float::Round;

use super::{NOTHING, Pair, Semiring};
use crate::number::lanes::autovectorised;
use crate::series::laurent::Laurent;

/// A sum of `n` products of non-negative doubles loses a share of about `n 2^-53` at most, so this covers 2^30 terms.
const SLACK: f64 = 1.0 + 1.0 / (1 << 20) as f64;
/// Blocks of this length are multiplied in plain doubles.
const BLOCK: usize = 32;
/// Such a block's entries lie within this many bits of its scale, and its products within [`DRIFT`] bits of the scale
/// of their sum. So no double overflows or underflows.
const SPREAD: i64 = 440;
const DRIFT: i64 = 100;

/// `mantissa 2^exponent`, with a mantissa of 0 or from 1 to 2.
#[derive(Debug, Clone, Copy)]
pub struct Majorant {
    mantissa: f64,
    exponent: i64,
}

impl Majorant {
    const ZERO: Self = Self { mantissa: 0.0, exponent: NOTHING };

    fn at_least(value: f64, exponent: i64) -> Self {
        if value == 0.0 {
            return Self::ZERO;
        }
        let value = value * SLACK;
        let excess = (value.to_bits() >> 52) as i64 - 1023;
        Self { mantissa: value * power_at_least(-excess), exponent: exponent + excess }
    }

    /// An upper bound on the binary logarithm, or `None` for 0.
    pub fn bits(&self) -> Option<i64> {
        (self.mantissa != 0.0).then_some(self.exponent + 1)
    }
}

/// 2 to a power. Too large for very negative exponents, which an upper bound can afford.
fn power_at_least(exponent: i64) -> f64 {
    f64::from_bits(((exponent.max(-1020) + 1023) as u64) << 52)
}

/// Upper bounds on the sum of the absolute values of the coefficients in the mark.
pub struct Majorants;

/// A block as doubles times `2^scale`, between zeros that spare a product its special cases at the ends.
pub struct Scaled {
    padded: [f64; 3 * BLOCK],
    scale: i64,
}

impl Majorants {
    /// Adds doubles at a scale to the totals, and clears them.
    fn flush(&self, sums: &mut [f64; 2 * BLOCK], scale: i64, totals: &mut [Majorant]) {
        for (total, sum) in totals.iter_mut().zip(sums).filter(|(_, sum)| **sum != 0.0) {
            self.add(total, &Majorant::at_least(std::mem::take(sum), scale));
        }
    }
}

#[inline(always)]
fn add_product(sums: &mut [f64; 2 * BLOCK], a: &Scaled, b: &Scaled, factor: f64) {
    let mut own = *sums;
    for index in 0..BLOCK {
        let weight = a.padded[BLOCK + index] * factor;
        for (sum, value) in own.iter_mut().zip(&b.padded[BLOCK - index..][..2 * BLOCK]) {
            *sum += weight * value;
        }
    }
    *sums = own;
}

impl Semiring for Majorants {
    type Element = Majorant;
    /// `None` if the entries are too far apart for one scale.
    type Spectrum = Option<Box<Scaled>>;

    fn zero(&self) -> Majorant {
        Majorant::ZERO
    }

    fn integer(&self, value: i64) -> Majorant {
        Majorant::at_least(value.unsigned_abs() as f64, 0)
    }

    fn reciprocal(&self, index: usize) -> Majorant {
        Majorant::at_least((index as f64).recip(), 0)
    }

    fn constant(&self, value: &Laurent) -> Majorant {
        let mut sum = Majorant::ZERO;
        for (_, coefficient) in value.terms() {
            let (mantissa, exponent) = Float::with_val_round(53, &*coefficient.as_abs(), Round::Up).0.to_f64_exp();
            self.add(&mut sum, &Majorant::at_least(mantissa, exponent.into()));
        }
        sum
    }

    fn add(&self, sum: &mut Majorant, term: &Majorant) {
        let top = sum.exponent.max(term.exponent);
        let scaled = |it: &Majorant| it.mantissa * power_at_least(it.exponent - top);
        *sum = Majorant::at_least(scaled(sum) + scaled(term), top);
    }

    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Majorant, &'a Majorant)> + Clone) -> Majorant {
        let (mut sum, mut top) = (0.0, NOTHING);
        for (a, b) in pairs {
            let exponent = a.exponent + b.exponent;
            // Raising the scale by more than is needed makes this branch rare.
            if exponent > top {
                sum *= power_at_least((top - exponent - 64).max(-200));
                top = exponent + 64;
            }
            sum += a.mantissa * b.mantissa * power_at_least((exponent - top).max(-200));
        }
        Majorant::at_least(sum, top)
    }

    fn product(&self, a: &Majorant, b: &Majorant) -> Majorant {
        Majorant::at_least(a.mantissa * b.mantissa, a.exponent + b.exponent)
    }

    fn block_sizes(&self) -> &[usize] {
        &[BLOCK]
    }

    fn transform(&self, block: &[Majorant]) -> Option<Box<Scaled>> {
        let exponents = block.iter().filter_map(|value| value.bits().map(|_| value.exponent));
        let (low, high) = exponents.minmax().into_option().unwrap_or_default();
        let mut scaled = Box::new(Scaled { padded: [0.0; 3 * BLOCK], scale: low + (high - low) / 2 });
        (high - scaled.scale < SPREAD).then_some(())?;
        for (entry, value) in scaled.padded[BLOCK..].iter_mut().zip(block) {
            *entry = value.mantissa * power_at_least(value.exponent - scaled.scale);
        }
        Some(scaled)
    }

    fn sum_of_products(&self, pairs: &[Pair<Self>], doubled: usize) -> Vec<Majorant> {
        let (mut totals, mut sums, mut scale) = (vec![Majorant::ZERO; 2 * BLOCK - 1], [0.0; 2 * BLOCK], NOTHING);
        for (index, (a, b)) in pairs.iter().enumerate() {
            let doubling = i64::from(index < doubled);
            let (Some(a), Some(b)) = (a.spectrum, b.spectrum) else {
                for (n, total) in totals.iter_mut().enumerate() {
                    let (low, high) = (n.saturating_sub(BLOCK - 1), n.min(BLOCK - 1));
                    let sum = self.dot(a.values[low..=high].iter().zip(b.values[low..=high].iter().rev()));
                    self.add(total, &Majorant { exponent: sum.exponent + doubling, ..sum });
                }
                continue;
            };
            let own = a.scale + b.scale + doubling;
            if (own - scale).abs() > DRIFT {
                self.flush(&mut sums, std::mem::replace(&mut scale, own), &mut totals);
            }
            autovectorised(
                #[inline(always)]
                || add_product(&mut sums, a, b, power_at_least(own - scale)),
            );
        }
        self.flush(&mut sums, scale, &mut totals);
        totals
    }
}
