//! The Chinese remainder theorem as a product of matrices, from residues straight to decimal digits.
//!
//! With `M` the product of the primes, an integer is `sum(y_p M/p) - q M`. Here `y_p` is its residue times the inverse
//! of `M/p`, and `q` is the integer next to `sum(y_p/p)`. The work is quadratic in the number of primes, but on lanes it
//! is less than that of converting the integer from binary.

use pulp::Simd;
use rayon::prelude::*;

use super::PrimeField;
use super::crt::inverse_of_others;
use super::decimal::{Decimal, floored};
use super::lanes::{LANES, Lanes, Moduli, OnLanes, ProductSum, Vectors, vectorised};

/// A limb is below 2^40, and a multiple below 2^47.
pub type Rebuilt = Decimal<12>;
/// So many of their products fit in one [`Sum`].
const SUM_TERMS: usize = 512;
type Sum<S> = ProductSum<S, 45>;
/// The integers that are summed side by side, which hides the latency of each sum.
const TILE: usize = 4;
/// How far `sum(y_p/p)` may be from an integer. Rounding accounts for less than 2^-25.
const TOLERANCE: f64 = 1e-6;

pub struct DecimalCrt<'a> {
    vectors: Vectors,
    fields: &'a [PrimeField],
    inverses: Vec<Lanes>,
    /// For each run of limbs, those of every `M/p` and then of `M`.
    panels: Vec<Vec<Lanes>>,
}

impl<'a> DecimalCrt<'a> {
    pub fn bytes(primes: usize) -> f64 {
        10.0 * (primes as f64).powi(2)
    }

    /// The fields are of whole sets of lanes.
    pub fn new(vectors: Vectors, fields: &'a [PrimeField]) -> Self {
        let inverses = fields.par_chunks(LANES).map(|own| Lanes::of(own, |_, it| inverse_of_others(fields, it)));
        let product = fields.iter().fold(rug::Integer::from(1), |product, field| product * field.prime());
        let mut modulus: Vec<i64> = Rebuilt::new(&product).limbs().collect();
        modulus.resize(modulus.len().next_multiple_of(LANES), 0);
        let divisors: Vec<i64> = fields.iter().map(|field| field.prime() as i64).chain([1]).collect();
        let mut remainders = vec![0; divisors.len()];
        let panel = |limbs: &[i64]| {
            let divide = |(remainder, &divisor): (&mut i64, &i64)| {
                let mut quotient = Lanes::default();
                for (digit, &limb) in quotient.0.iter_mut().zip(limbs).rev() {
                    let found = floored(i128::from(*remainder) * i128::from(Rebuilt::BASE) + i128::from(limb), divisor);
                    (*digit, *remainder) = (found.0 as i64 as f64, found.1);
                }
                quotient
            };
            remainders.par_iter_mut().zip(&divisors).with_min_len(1024).map(divide).collect()
        };
        let mut panels: Vec<Vec<Lanes>> = modulus.chunks(LANES).rev().map(panel).collect();
        panels.reverse();
        Self { vectors, fields, inverses: inverses.collect(), panels }
    }

    /// The integers `0..count`, given the residues of each in each set of lanes, below 2^49. `None` stands for one that
    /// is not far below the modulus.
    pub fn combine<'r>(&self, count: usize, residues: &dyn Fn(usize, usize) -> &'r [u64]) -> Vec<Option<Rebuilt>> {
        crate::threads::checkpoint();
        self.vectors.run(Combination { crt: self, count, residues })
    }
}

struct Combination<'a, 'r> {
    crt: &'a DecimalCrt<'a>,
    count: usize,
    residues: &'a dyn Fn(usize, usize) -> &'r [u64],
}

impl OnLanes for Combination<'_, '_> {
    type Output = Vec<Option<Rebuilt>>;

    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let (rows, width) = (self.crt.fields.len() + 1, self.crt.panels.len() * LANES);
        let mut multiples = vec![[0.0; TILE]; self.count.div_ceil(TILE) * rows];
        let mut columns = vec![0; self.count.next_multiple_of(TILE) * width];
        let is_small = vectorised(
            simd,
            #[inline(always)]
            || {
                let is_small = self.find_multiples(simd, &mut multiples);
                for (index, panel) in self.crt.panels.iter().enumerate() {
                    for (tile, columns) in multiples.chunks(rows).zip(columns.chunks_mut(TILE * width)) {
                        add_products(simd, tile, panel, &mut columns[index * LANES..], width);
                    }
                }
                is_small
            },
        );
        let rebuild = |(columns, is_small): (&[i128], bool)| is_small.then(|| Rebuilt::of_columns(columns));
        columns.chunks(width).zip(is_small).map(rebuild).collect()
    }
}

impl Combination<'_, '_> {
    /// Each `y_p`, and then `-q`. Says of each integer whether `q` is beyond doubt.
    #[inline(always)]
    fn find_multiples<S: Simd>(&self, simd: S, multiples: &mut [[f64; TILE]]) -> Vec<bool> {
        let (rows, mut shares) = (self.crt.fields.len() + 1, vec![Lanes::default(); self.count]);
        for (set, (fields, inverses)) in self.crt.fields.chunks(LANES).zip(&self.crt.inverses).enumerate() {
            let moduli = Moduli::new(simd, fields);
            for (index, share) in shares.iter_mut().enumerate() {
                let residues = &(self.residues)(index, set)[..LANES];
                let residues = Lanes(std::array::from_fn(|lane| residues[lane] as i64 as f64));
                let found = moduli.reduce(&moduli.mul(&residues, inverses));
                *share = moduli.add(share, &moduli.shares(&found));
                for (row, multiple) in multiples[index / TILE * rows + set * LANES..].iter_mut().zip(found.0) {
                    row[index % TILE] = multiple;
                }
            }
        }
        let round = |(index, share): (usize, &Lanes)| {
            let share: f64 = share.0.iter().sum();
            multiples[(index / TILE + 1) * rows - 1][index % TILE] = -share.round();
            (share - share.round()).abs() < TOLERANCE
        };
        shares.iter().enumerate().map(round).collect()
    }
}

/// Adds one run of limbs to the columns of each integer of a tile, which lie `width` apart.
#[inline(always)]
fn add_products<S: Simd>(simd: S, tile: &[[f64; TILE]], panel: &[Lanes], columns: &mut [i128], width: usize) {
    for (tile, panel) in tile.chunks(SUM_TERMS).zip(panel.chunks(SUM_TERMS)) {
        let mut sums = [Sum::new(simd); TILE];
        for (multiples, limbs) in tile.iter().zip(panel) {
            for index in 0..TILE {
                sums[index].add(&Lanes::splat(multiples[index]), limbs);
            }
        }
        for index in 0..TILE {
            for (column, term) in columns[index * width..][..LANES].iter_mut().zip(sums[index].integers()) {
                *column += term;
            }
        }
    }
}
