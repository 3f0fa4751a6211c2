//! Wide doubles as the entries of a table, and their tiles.

use std::cmp::Ordering;

use rand::{Rng, RngExt};
use rug::Integer;

use super::Weight;
use crate::term::wide::{Wide, power_of_two};

const SIDE: usize = 64;
/// The outputs that the kernel keeps in registers.
const LANES: usize = 16;
/// A block's entries are scaled to lie within this many bits of 1, so that no product leaves the range of doubles.
const HALF_RANGE: i64 = 500;
/// A tile is left out if its terms are this many bits below every sum that they would go to.
const NEGLIGIBLE_BITS: i64 = 80;
/// A difference that loses this many bits is taken for 0. Only the counts of powersets subtract.
const CANCELLED_BITS: i64 = 40;

/// `SIDE` entries of a series.
pub struct Block {
    /// The greatest exponent.
    top: i64,
    /// Times `2^(HALF_RANGE - top)`, between zeros. `None` if they are too far apart for that.
    scaled: Option<Box<[f64; SIDE + 2 * LANES]>>,
}

impl Block {
    fn new(entries: &[Wide]) -> Self {
        let top = entries.iter().map(|it| it.exponent).max().unwrap_or(0);
        let is_narrow = entries.iter().all(|it| it.mantissa == 0.0 || top - it.exponent <= 2 * HALF_RANGE);
        let scaled = (is_narrow && top != Wide::ZERO.exponent).then(|| {
            let mut scaled = Box::new([0.0; SIDE + 2 * LANES]);
            for (slot, entry) in scaled[LANES..].iter_mut().zip(entries) {
                *slot = entry.mantissa * power_of_two(entry.exponent - top + HALF_RANGE);
            }
            scaled
        });
        Self { top, scaled }
    }
}

fn tile(a: &[f64; SIDE + 2 * LANES], b: &[f64; SIDE + 2 * LANES]) -> [f64; 2 * SIDE] {
    let mut product = [0.0; 2 * SIDE];
    for (outputs, first) in product.chunks_exact_mut(LANES).zip((0..).step_by(LANES)) {
        let mut sums = [0.0; LANES];
        for i in usize::saturating_sub(first + 1, SIDE)..SIDE.min(first + LANES) {
            let window = &b[LANES + first - i..][..LANES];
            for lane in 0..LANES {
                sums[lane] += a[LANES + i] * window[lane];
            }
        }
        outputs.copy_from_slice(&sums);
    }
    product
}

impl Weight for Wide {
    const EDGE: usize = SIDE;
    /// Of each factor, from the second block on.
    type Tiles = [Vec<Block>; 2];

    fn of(value: &Integer) -> Self {
        value.into()
    }

    fn small(value: i64) -> Self {
        (value as f64).into()
    }

    fn labelled_unit(_: usize) -> Self {
        Self::ONE
    }

    fn sign(&self) -> Ordering {
        (self.mantissa + 0.0).total_cmp(&0.0)
    }

    fn add(&mut self, other: &Self) {
        let sum = *self + *other;
        *self = if sum.exponent < self.exponent - CANCELLED_BITS { Self::ZERO } else { sum };
    }

    fn subtract(&mut self, other: &Self) {
        Weight::add(self, &-*other);
    }

    fn times(&self, other: &Self) -> Self {
        *self * *other
    }

    fn over(self, divisor: &Self) -> Self {
        self / *divisor
    }

    fn times_exp(self, logarithm: f64) -> Self {
        if logarithm == 0.0 { self } else { self * Self::exp(logarithm) }
    }

    fn convolve(left: &[Self], right: &[Self]) -> Self {
        let terms = || left.iter().zip(right.iter().rev());
        let Some(top) = terms().map(|(a, b)| a.exponent + b.exponent).max() else { return Self::ZERO };
        // Far smaller terms are raised to a size that is just as harmless, and is not subnormal.
        let scale = |exponent: i64| power_of_two((exponent - top).max(-900));
        Self::new(terms().map(|(a, b)| a.mantissa * b.mantissa * scale(a.exponent + b.exponent)).sum(), top)
    }

    fn below(&self, rng: &mut impl Rng) -> Self {
        *self * rng.random::<f64>().into()
    }

    /// Tiles of one size, by the schoolbook method, since a Fourier transform would drown the small terms.
    fn add_tiles(left: &[Self], right: &[Self], _: usize, tiles: &mut Self::Tiles, ahead: &mut Vec<Self>) -> usize {
        let (n, count) = (left.len(), left.len() / SIDE - 1);
        for (blocks, series) in tiles.iter_mut().zip([left, right]) {
            blocks.extend(series.chunks_exact(SIDE).skip(1 + blocks.len()).map(Block::new));
        }
        ahead.resize(n + 2 * SIDE, Self::ZERO);
        let (sums, [lefts, rights]) = (&mut ahead[n..n + 2 * SIDE - 1], &*tiles);
        let top = |index: usize| lefts[index].top + rights[count - 1 - index].top;
        let Some(largest) = (0..count).max_by_key(|&index| top(index)) else { return 0 };
        let (mut floor, mut added) = (Self::ZERO.exponent / 2, 0);
        for index in std::iter::once(largest).chain((0..count).filter(|&index| index != largest)) {
            if top(index) < floor - NEGLIGIBLE_BITS {
                continue;
            }
            if let (Some(a), Some(b)) = (&lefts[index].scaled, &rights[count - 1 - index].scaled) {
                let exponent = top(index) - 2 * HALF_RANGE;
                sums.iter_mut().zip(tile(a, b)).for_each(|(sum, term)| *sum = *sum + Self::new(term, exponent));
            } else {
                let (a, b) = (&left[(index + 1) * SIDE..][..SIDE], &right[(count - index) * SIDE..][..SIDE]);
                for (k, sum) in sums.iter_mut().enumerate() {
                    let both = (k + 1).saturating_sub(SIDE)..SIDE.min(k + 1);
                    *sum = *sum + Self::convolve(&a[both.clone()], &b[both]);
                }
            }
            if added == 0 {
                floor = sums.iter().map(|sum| sum.exponent).min().unwrap_or(floor).max(floor);
            }
            added += 1;
        }
        added
    }
}
