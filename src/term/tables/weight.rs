//! The two kinds of entry of a table: integers, which are exact, and wide doubles.
//!
//! A product of series is needed while its factors are still being found. Its terms with an index below `EDGE` are
//! added up when they are due. The others are added ahead of time, in square tiles.

mod doubles;

use std::cmp::Ordering;

use rand::{Rng, RngExt};
use rug::Integer;
use rug::integer::Order;

use crate::number::Polynomial;

pub trait Weight: Clone {
    const EDGE: usize;
    /// What a product keeps from one call of `add_tiles` to the next.
    type Tiles: Default;

    fn of(value: &Integer) -> Self;
    fn small(value: i64) -> Self;
    /// What stands for 1 among labelled coefficients up to a size.
    fn labelled_unit(size: usize) -> Self;
    fn sign(&self) -> Ordering;
    fn add(&mut self, other: &Self);
    fn subtract(&mut self, other: &Self);
    fn times(&self, other: &Self) -> Self;
    fn over(self, divisor: &Self) -> Self;
    /// Only doubles can carry the weights of marks.
    fn times_exp(self, logarithm: f64) -> Self;
    /// The first term of one times the last of the other, and so on.
    fn convolve(left: &[Self], right: &[Self]) -> Self;
    /// Uniform, from 0 to just below this positive number.
    fn below(&self, rng: &mut impl Rng) -> Self;

    /// Adds the tiles that start at the index `left.len()`, a multiple of `EDGE`, as far as `last` needs them.
    /// Gives their number.
    fn add_tiles(left: &[Self], right: &[Self], last: usize, tiles: &mut Self::Tiles, ahead: &mut Vec<Self>) -> usize;
}

impl Weight for Integer {
    const EDGE: usize = 16;
    type Tiles = ();

    fn of(value: &Integer) -> Self {
        value.clone()
    }

    fn small(value: i64) -> Self {
        value.into()
    }

    fn labelled_unit(size: usize) -> Self {
        Self::factorial(size as u32).into()
    }

    fn sign(&self) -> Ordering {
        self.cmp0()
    }

    fn add(&mut self, other: &Self) {
        *self += other;
    }

    fn subtract(&mut self, other: &Self) {
        *self -= other;
    }

    fn times(&self, other: &Self) -> Self {
        (self * other).into()
    }

    fn over(self, divisor: &Self) -> Self {
        self.div_exact(divisor)
    }

    fn times_exp(self, logarithm: f64) -> Self {
        assert!(logarithm == 0.0, "exact tables have no weights");
        self
    }

    fn convolve(left: &[Self], right: &[Self]) -> Self {
        left.iter().zip(right.iter().rev()).fold(Self::new(), |sum, (a, b)| sum + a * b)
    }

    fn below(&self, rng: &mut impl Rng) -> Self {
        let bits = self.significant_bits();
        loop {
            let words: Vec<u64> = (0..bits.div_ceil(64)).map(|_| rng.random()).collect();
            let drawn = Self::from_digits(&words, Order::Lsf).keep_bits(bits);
            if drawn < *self {
                return drawn;
            }
        }
    }

    /// Tiles of doubling sides, as in van der Hoeven's relaxed product.
    fn add_tiles(left: &[Self], right: &[Self], last: usize, (): &mut (), ahead: &mut Vec<Self>) -> usize {
        let (n, mut tiles) = (left.len(), 0);
        let sides = std::iter::successors(Some(Self::EDGE), |side| Some(2 * side));
        for side in sides.take_while(|side| n.is_multiple_of(*side) && 2 * side <= n) {
            let needed = side.min(last + 1 - n);
            ahead.resize(ahead.len().max((n + 2 * side).min(last + 1)), Self::new());
            for (early, late) in [(left, right), (right, left)].into_iter().take(if n == 2 * side { 1 } else { 2 }) {
                let early = Polynomial::from_integers(&early[side..side + needed]);
                if !early.is_zero() {
                    let product = &early * &Polynomial::from_integers(&late[n - side..][..needed]);
                    ahead[n..].iter_mut().zip(product.numerators()).for_each(|(sum, term)| *sum += term);
                    tiles += 1;
                }
            }
        }
        tiles
    }
}
