//! Coefficients modulo one prime that fills a word, with blocks multiplied by number-theoretic transforms.

use std::cell::RefCell;

use super::{Pair, Residues, Semiring};
use crate::number::{Accumulator, PrimeField, below};
use crate::series::laurent::Laurent;

#[derive(Clone)]
pub struct Modular {
    field: PrimeField,
    mark: u64,
    block_sizes: Vec<usize>,
    /// Roots of unity in bit-reversed order, so that one table serves every length.
    roots: Vec<u64>,
    inverse_roots: Vec<u64>,
    reciprocals: RefCell<Vec<u64>>,
}

impl Modular {
    /// With the mark at 1. The field must have roots of unity of twice the largest block size.
    pub fn new(field: PrimeField, block_sizes: Vec<usize>) -> Self {
        let (roots, inverse_roots, reciprocals) = Default::default();
        let mut ring = Self { field, mark: field.element(1), block_sizes, roots, inverse_roots, reciprocals };
        if let Some(&size) = ring.block_sizes.last() {
            let root = field.root_of_unity(2 * size as u64);
            ring.roots = roots_of_unity(&ring, root, size);
            ring.inverse_roots = roots_of_unity(&ring, field.inverse(root), size);
        }
        ring
    }

    /// Undoes the transform, but for a factor of the length. Values stay below twice the prime.
    fn transform_back(&self, values: &mut [u64]) {
        let (field, twice) = (self.field, 2 * self.field.prime());
        let mut half = 1;
        while half < values.len() {
            for (chunk, &root) in values.chunks_exact_mut(2 * half).zip(&self.inverse_roots) {
                let (low, high) = chunk.split_at_mut(half);
                for (x, y) in low.iter_mut().zip(high) {
                    let sum = *x + *y;
                    *y = field.mul_lazily(*x + twice - *y, root);
                    *x = below(sum, twice);
                }
            }
            half *= 2;
        }
    }
}

/// The first `size` powers of a root of order `2 size`, in bit-reversed order.
pub fn roots_of_unity<R: Semiring>(ring: &R, root: R::Element, size: usize) -> Vec<R::Element> {
    let squares = std::iter::successors(Some(root), |root| Some(ring.product(root, root)));
    let (steps, mut table) = (Vec::from_iter(squares.take(size.ilog2() as usize)), vec![ring.integer(1)]);
    ring.vectorised(
        #[inline(always)]
        || {
            for step in steps.iter().rev() {
                for index in 0..table.len() {
                    table.push(ring.product(&table[index], step));
                }
            }
        },
    );
    table
}

/// The value at a mark other than 0.
pub fn evaluate(field: PrimeField, value: &Laurent, mark: u64) -> u64 {
    value.terms().iter().fold(0, |sum, (exponent, coefficient)| {
        let power = field.pow(mark, exponent.rem_euclid(field.prime() as i64 - 1) as u64);
        field.add(sum, field.mul(power, field.rational(coefficient)))
    })
}

/// Adds the products of the spectra, frequency by frequency. Four such products fit in two words.
fn add_products(sums: &mut [Accumulator], pairs: &[Pair<Modular>]) {
    let (groups, rest) = pairs.as_chunks::<4>();
    let (length, wide) = (sums.len(), |a: u64, b: u64| (a as u128).wrapping_mul(b as u128));
    for group in groups {
        let [a, b, c, d] = group.each_ref().map(|(x, y)| (&x.spectrum[..length], &y.spectrum[..length]));
        for (i, sum) in sums.iter_mut().enumerate() {
            sum.add(wide(a.0[i], a.1[i]) + wide(b.0[i], b.1[i]) + wide(c.0[i], c.1[i]) + wide(d.0[i], d.1[i]));
        }
    }
    for (x, y) in rest {
        sums.iter_mut().zip(x.spectrum).zip(y.spectrum).for_each(|((sum, x), y)| sum.add_product(*x, *y));
    }
}

impl Semiring for Modular {
    type Element = u64;
    type Spectrum = Vec<u64>;

    fn integer(&self, value: i64) -> u64 {
        self.field.signed(value)
    }

    fn reciprocal(&self, index: usize) -> u64 {
        let mut known = self.reciprocals.borrow_mut();
        if index > known.len() {
            let start = known.len() as u64 + 1;
            known.extend(self.field.reciprocals(start..(index + index / 2 + 64) as u64));
        }
        known[index - 1]
    }

    fn constant(&self, value: &Laurent) -> u64 {
        evaluate(self.field, value, self.mark)
    }

    fn add(&self, sum: &mut u64, term: &u64) {
        *sum = self.field.add(*sum, *term);
    }

    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a u64, &'a u64)> + Clone) -> u64 {
        let mut sum = Accumulator::default();
        for (a, b) in pairs {
            sum.add_product(*a, *b);
        }
        self.field.total(sum)
    }

    fn product(&self, a: &u64, b: &u64) -> u64 {
        self.field.mul(*a, *b)
    }

    fn block_sizes(&self) -> &[usize] {
        &self.block_sizes
    }

    /// The values at the roots of unity of twice the block's length, each below twice the prime.
    fn transform(&self, block: &[u64]) -> Vec<u64> {
        let (field, twice) = (self.field, 2 * self.field.prime());
        // With the upper half 0, the first round of butterflies only copies.
        let mut values = [block, block].concat();
        let mut half = block.len() / 2;
        while half > 0 {
            for (chunk, &root) in values.chunks_exact_mut(2 * half).zip(&self.roots) {
                let (low, high) = chunk.split_at_mut(half);
                for (x, y) in low.iter_mut().zip(high) {
                    let (kept, turned) = (below(*x, twice), field.mul_lazily(*y, root));
                    (*x, *y) = (kept + turned, kept + twice - turned);
                }
            }
            half /= 2;
        }
        values.iter_mut().for_each(|value| *value = below(*value, twice));
        values
    }

    fn sum_of_products(&self, pairs: &[Pair<Self>], doubled: usize) -> Vec<u64> {
        let (field, length) = (self.field, pairs[0].0.spectrum.len());
        let mut sums = vec![Accumulator::default(); length];
        if doubled > 0 {
            add_products(&mut sums, &pairs[..doubled]);
            sums.iter_mut().for_each(|sum| *sum = sum.doubled());
        }
        add_products(&mut sums, &pairs[doubled..]);
        let mut values: Vec<u64> = sums.iter().map(|sum| field.total(*sum)).collect();
        self.transform_back(&mut values);
        let scale = field.inverse_of_order(length as u64);
        values.pop();
        values.iter_mut().for_each(|value| *value = field.mul(*value, scale));
        values
    }
}

impl Residues for Modular {
    fn set_marks(&mut self, marks: &[u64]) {
        self.mark = marks[0];
    }

    fn write(&self, value: &u64, words: &mut Vec<u64>) {
        words.push(self.field.value(*value));
    }
}
