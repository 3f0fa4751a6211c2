//! Coefficients modulo eight primes at once. Each lane runs the same transforms, with roots of its own.

use std::cell::RefCell;

use pulp::Simd;

use super::modular::roots_of_unity;
use super::{Pair, Residues, Semiring};
use crate::number::PrimeField;
use crate::number::lanes::{LANES, Lanes, Moduli, SHORT_TERMS, ShortSum, vectorised};
use crate::series::laurent::Laurent;

/// The frequencies that are summed side by side, which hides the latency of each sum.
const TILE: usize = 4;
/// An integer below this is short in every lane.
const SHORT: u64 = 1 << 46;

/// Its elements are short residues.
#[derive(Clone)]
pub struct ModularLanes<S: Simd> {
    fields: Vec<PrimeField>,
    moduli: Moduli<S>,
    /// An element of each field.
    marks: Vec<u64>,
    block_sizes: Vec<usize>,
    /// For each block size, the inverse of the length of its transforms.
    scales: Vec<Lanes>,
    roots: Vec<Lanes>,
    inverse_roots: Vec<Lanes>,
    reciprocals: RefCell<Vec<Lanes>>,
}

impl<S: Simd> ModularLanes<S> {
    /// With the mark at 1. Blocks have at least 2 coefficients.
    pub fn new(simd: S, fields: &[PrimeField], block_sizes: Vec<usize>) -> Self {
        let scale = |&size: &usize| Lanes::of(fields, |_, field| field.inverse_of_order(2 * size as u64));
        let mut ring = Self {
            fields: fields.to_vec(),
            moduli: Moduli::new(simd, fields),
            marks: fields.iter().map(|field| field.element(1)).collect(),
            scales: block_sizes.iter().map(scale).collect(),
            block_sizes,
            roots: Vec::new(),
            inverse_roots: Vec::new(),
            reciprocals: RefCell::default(),
        };
        if let Some(&size) = ring.block_sizes.last() {
            let roots: Vec<u64> = fields.iter().map(|field| field.root_of_unity(2 * size as u64)).collect();
            let root = Lanes::of(fields, |lane, _| roots[lane]);
            let inverse = Lanes::of(fields, |lane, field| field.inverse(roots[lane]));
            (ring.roots, ring.inverse_roots) =
                (roots_of_unity(&ring, root, size), roots_of_unity(&ring, inverse, size));
        }
        ring
    }

    /// The inverses of the integers from `start` on, by Montgomery's trick.
    #[cold]
    fn more_reciprocals(&self, start: usize, end: usize) -> Vec<Lanes> {
        self.vectorised(
            #[inline(always)]
            || {
                let (mut product, mut inverses) = (self.integer(1), Vec::with_capacity(end - start));
                for integer in start..end {
                    inverses.push(product);
                    product = self.product(&product, &self.integer(integer as i64));
                }
                let words = self.moduli.words(&product);
                let mut inverse = Lanes::of(&self.fields, |lane, field| field.inverse(field.element(words[lane])));
                for integer in (start..end).rev() {
                    inverses[integer - start] = self.product(&inverses[integer - start], &inverse);
                    inverse = self.product(&inverse, &self.integer(integer as i64));
                }
                inverses
            },
        )
    }

    /// Each round of butterflies takes a bound `B p` to `(1.0285 B + 0.5) p`, so 23 rounds need no reduction. One pass
    /// over the values does two rounds.
    #[inline(always)]
    fn transform_forth(&self, values: &mut [Lanes]) {
        let (moduli, mut length) = (self.moduli, values.len() / 2);
        if length.ilog2() % 2 == 1 {
            for (chunk, root) in values.chunks_exact_mut(length).zip(&self.roots) {
                let (low, high) = chunk.split_at_mut(length / 2);
                for (x, y) in low.iter_mut().zip(high) {
                    (*x, *y) = forth(&moduli, x, y, root);
                }
            }
            length /= 2;
        }
        while length > 1 {
            let roots = self.roots.iter().zip(self.roots.as_chunks::<2>().0);
            for (chunk, (root, [left, right])) in values.chunks_exact_mut(length).zip(roots) {
                for (a, b, c, d) in quarters(chunk) {
                    let ((w, y), (x, z)) = (forth(&moduli, a, c, root), forth(&moduli, b, d, root));
                    ((*a, *b), (*c, *d)) = (forth(&moduli, &w, &x, left), forth(&moduli, &y, &z, right));
                }
            }
            length /= 4;
        }
        for value in values {
            *value = moduli.reduce(value);
        }
    }

    /// Undoes the transform, but for a factor of the length. Sums are reduced in every fourth round, which keeps values
    /// below `p` there and below `8 p` throughout.
    #[inline(always)]
    fn transform_back(&self, values: &mut [Lanes]) {
        let (moduli, rounds) = (self.moduli, values.len().ilog2());
        for pass in 0..rounds / 2 {
            let roots = self.inverse_roots.iter().zip(self.inverse_roots.as_chunks::<2>().0);
            for (chunk, (root, [left, right])) in values.chunks_exact_mut(4 << (2 * pass)).zip(roots) {
                for (a, b, c, d) in quarters(chunk) {
                    let ((w, x), (y, z)) = (back(&moduli, a, b, left), back(&moduli, c, d, right));
                    let (mut even, mut odd) = (back(&moduli, &w, &y, root), back(&moduli, &x, &z, root));
                    if pass % 2 == 1 {
                        (even.0, odd.0) = (moduli.reduce(&even.0), moduli.reduce(&odd.0));
                    }
                    ((*a, *c), (*b, *d)) = (even, odd);
                }
            }
        }
        if rounds % 2 == 1 {
            let (low, high) = values.split_at_mut(values.len() / 2);
            for (x, y) in low.iter_mut().zip(high) {
                (*x, *y) = back(&moduli, x, y, &self.inverse_roots[0]);
            }
        }
    }

    /// Adds a multiple of the products of the spectra, frequency by frequency.
    #[inline(always)]
    fn add_products(&self, values: &mut [Lanes], pairs: &[Pair<Self>], factor: &Lanes) {
        let (moduli, tiles) = (self.moduli, values.as_chunks_mut::<TILE>().0);
        for pairs in pairs.chunks(SHORT_TERMS) {
            let mut spectra: [[&[[Lanes; TILE]]; 2]; SHORT_TERMS] = [[&[]; 2]; SHORT_TERMS];
            for (own, (a, b)) in spectra.iter_mut().zip(pairs) {
                *own = [a.spectrum.as_chunks().0, b.spectrum.as_chunks().0];
            }
            for (position, tile) in tiles.iter_mut().enumerate() {
                let mut sums = [ShortSum::new(moduli.simd); TILE];
                for [a, b] in &spectra[..pairs.len()] {
                    let (a, b) = (&a[position], &b[position]);
                    for index in 0..TILE {
                        sums[index].add(&a[index], &b[index]);
                    }
                }
                for index in 0..TILE {
                    let term = moduli.mul(&moduli.total(&sums[index]), factor);
                    tile[index] = moduli.reduce(&moduli.add(&tile[index], &term));
                }
            }
        }
    }
}

/// The butterfly of Cooley and Tukey.
#[inline(always)]
fn forth<S: Simd>(moduli: &Moduli<S>, x: &Lanes, y: &Lanes, root: &Lanes) -> (Lanes, Lanes) {
    let turned = moduli.mul(y, root);
    (moduli.add(x, &turned), moduli.sub(x, &turned))
}

/// The butterfly of Gentleman and Sande.
#[inline(always)]
fn back<S: Simd>(moduli: &Moduli<S>, x: &Lanes, y: &Lanes, root: &Lanes) -> (Lanes, Lanes) {
    (moduli.add(x, y), moduli.mul(&moduli.sub(x, y), root))
}

#[inline(always)]
fn quarters(chunk: &mut [Lanes]) -> impl Iterator<Item = (&mut Lanes, &mut Lanes, &mut Lanes, &mut Lanes)> {
    let quarter = chunk.len() / 4;
    let (low, high) = chunk.split_at_mut(2 * quarter);
    let ((a, b), (c, d)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
    itertools::izip!(a, b, c, d)
}

impl<S: Simd> Semiring for ModularLanes<S> {
    type Element = Lanes;
    type Spectrum = Vec<Lanes>;

    #[inline(always)]
    fn vectorised<T>(&self, work: impl FnOnce() -> T) -> T {
        vectorised(self.moduli.simd, work)
    }

    #[inline(always)]
    fn zero(&self) -> Lanes {
        Lanes::default()
    }

    #[inline(always)]
    fn integer(&self, value: i64) -> Lanes {
        if value.unsigned_abs() < SHORT { Lanes::splat(value as f64) } else { self.constant(&value.into()) }
    }

    #[inline(always)]
    fn reciprocal(&self, index: usize) -> Lanes {
        let mut known = self.reciprocals.borrow_mut();
        if index > known.len() {
            let more = self.more_reciprocals(known.len() + 1, index + index / 2 + 64);
            known.extend(more);
        }
        known[index - 1]
    }

    fn constant(&self, value: &Laurent) -> Lanes {
        if let [(0, value)] = value.terms()
            && let Some(value) = value.numer().to_i32().filter(|_| value.is_integer())
        {
            return Lanes::splat(value.into());
        }
        Lanes::of(&self.fields, |lane, field| super::modular::evaluate(field, value, self.marks[lane]))
    }

    #[inline(always)]
    fn add(&self, sum: &mut Lanes, term: &Lanes) {
        *sum = self.moduli.reduce(&self.moduli.add(sum, term));
    }

    #[inline(always)]
    fn sum<'a>(&self, terms: impl Iterator<Item = &'a Lanes>) -> Lanes {
        let mut sum = Lanes::default();
        for (index, term) in terms.enumerate() {
            sum = self.moduli.add(&sum, term);
            if index % SHORT_TERMS == SHORT_TERMS - 1 {
                sum = self.moduli.reduce(&sum);
            }
        }
        self.moduli.reduce(&sum)
    }

    #[inline(always)]
    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Lanes, &'a Lanes)> + Clone) -> Lanes {
        let (empty, one) = (ShortSum::new(self.moduli.simd), Lanes::splat(1.0));
        let (mut sum, mut terms) = (empty, 0);
        for (a, b) in pairs {
            if terms == SHORT_TERMS {
                let total = self.moduli.total(&sum);
                (sum, terms) = (empty, 1);
                sum.add(&total, &one);
            }
            sum.add(a, b);
            terms += 1;
        }
        self.moduli.total(&sum)
    }

    #[inline(always)]
    fn product(&self, a: &Lanes, b: &Lanes) -> Lanes {
        self.moduli.mul(a, b)
    }

    #[inline(always)]
    fn block_sizes(&self) -> &[usize] {
        &self.block_sizes
    }

    /// The values at the roots of unity of twice the block's length.
    fn transform(&self, block: &[Lanes]) -> Vec<Lanes> {
        // With the upper half 0, the first round of butterflies only copies.
        let mut values = [block, block].concat();
        self.vectorised(
            #[inline(always)]
            || self.transform_forth(&mut values),
        );
        values
    }

    fn sum_of_products(&self, pairs: &[Pair<Self>], doubled: usize) -> Vec<Lanes> {
        let (moduli, size) = (self.moduli, pairs[0].0.values.len());
        let scale = self.scales[self.block_sizes.partition_point(|&other| other < size)];
        let mut values = vec![Lanes::default(); 2 * size];
        self.vectorised(
            #[inline(always)]
            || {
                let twice = moduli.reduce(&moduli.add(&scale, &scale));
                for (pairs, factor) in [(&pairs[..doubled], &twice), (&pairs[doubled..], &scale)] {
                    self.add_products(&mut values, pairs, factor);
                }
                self.transform_back(&mut values);
                for value in &mut values {
                    *value = moduli.reduce(value);
                }
            },
        );
        values.pop();
        values
    }
}

impl<S: Simd> Residues for ModularLanes<S> {
    fn set_marks(&mut self, marks: &[u64]) {
        self.marks.copy_from_slice(&marks[..LANES]);
    }

    #[inline(always)]
    fn write(&self, value: &Lanes, words: &mut Vec<u64>) {
        words.extend(self.moduli.words(value));
    }
}
