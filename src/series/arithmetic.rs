//! Runs a plan modulo primes: eight at a time on vector instructions, or one at a time in words.

use pulp::Simd;

use super::bounds::ClearedPlan;
use super::memory::fits;
use super::program::Operation;
use super::ring::{Modular, ModularLanes, Residues, ladder};
use super::tuning::Tuning;
use crate::error::Result;
use crate::number::PrimeField;
use crate::number::lanes::{LANE_BITS, LANE_PRIMES, LANES, Lanes, OnLanes, Vectors};

/// The modulus exceeds the bound by this much, so that a result beyond the bound cannot pass for one within it.
const SPARE_BITS: f64 = 40.0;
const LONGEST_TRANSFORM: usize = 1 << 22;
/// The elements that are held for each coefficient, on average.
const WITH_TRANSFORMS: f64 = 3.0;

#[derive(Debug, Clone, Copy)]
pub enum Arithmetic {
    /// It runs on any processor, and in an eighth of the memory.
    Words,
    Lanes(Vectors),
}

impl Arithmetic {
    /// Of those that can run a plan.
    pub fn fastest(cleared: &ClearedPlan, tuning: &Tuning) -> Self {
        let ClearedPlan { plan, terms, ref schedule, .. } = *cleared;
        let powers = |operation: &Operation| match operation {
            Operation::Compose(it) if it.degree > 1 => {
                (terms as f64).powi(2) / 2.0 / plan.program.valuations[it.inner] as f64
            }
            _ => 0.0,
        };
        let elements = WITH_TRANSFORMS * schedule.peak() as f64 + plan.operations().map(powers).sum::<f64>();
        // Half of the memory is left for the residues and the counts.
        let has_room = fits(2.0 * elements * (size_of::<Lanes>() * rayon::current_num_threads()) as f64);
        let vectors = Vectors::available().nth(tuning.skipped_vectors).filter(|_| has_room);
        vectors.map_or(Self::Words, Self::Lanes)
    }

    /// The primes of one run.
    pub fn width(self) -> usize {
        match self {
            Self::Words => 1,
            Self::Lanes(_) => LANES,
        }
    }

    /// The runs that determine an integer of so many bits.
    pub fn runs_for(self, bits: f64) -> usize {
        let each = match self {
            Self::Words => PrimeField::BITS,
            Self::Lanes(_) => LANE_BITS * LANES as f64,
        };
        ((bits + SPARE_BITS) / each).ceil() as usize
    }

    /// The fields with the roots of unity of an order, and with those of the transforms.
    pub fn fields(self, cleared: &ClearedPlan, order: u64) -> impl Iterator<Item = PrimeField> {
        let primes = match self {
            Self::Words => PrimeField::PRIMES,
            Self::Lanes(_) => LANE_PRIMES,
        };
        let order = order * cleared.terms.min(LONGEST_TRANSFORM).next_power_of_two() as u64;
        PrimeField::among(primes, order).filter(|&field| cleared.denominators.are_units_in(field))
    }

    /// For the fields of one run, with the mark at 1.
    pub fn runner(self, fields: &[PrimeField], terms: usize, tuning: &Tuning) -> Box<dyn Runner> {
        struct New<'a>(&'a [PrimeField], Vec<usize>);
        impl OnLanes for New<'_> {
            type Output = Box<dyn Runner>;

            fn run<S: Simd>(self, simd: S) -> Self::Output {
                Box::new(ModularLanes::new(simd, self.0, self.1))
            }
        }
        let longest = terms.min(LONGEST_TRANSFORM);
        let block_sizes = ladder(tuning.modular_block, tuning.modular_radix, tuning.modular_repeats, longest);
        match self {
            Self::Words => Box::new(Modular::new(fields[0], block_sizes)),
            Self::Lanes(vectors) => vectors.run(New(fields, block_sizes)),
        }
    }
}

pub trait Runner {
    /// Moves the mark to an element of each field, other than 0. The program must not dilate it.
    fn move_mark(&mut self, marks: &[u64]);

    /// For each root, its coefficients from a first size on, multiplied so as to be integers. Each is a residue in every
    /// field, below twice the prime.
    fn images(&self, cleared: &ClearedPlan, firsts: &[usize]) -> Result<Vec<Vec<u64>>>;
}

impl<R: Residues> Runner for R {
    fn move_mark(&mut self, marks: &[u64]) {
        self.set_marks(marks);
    }

    fn images(&self, cleared: &ClearedPlan, firsts: &[usize]) -> Result<Vec<Vec<u64>>> {
        let mut engine = cleared.run(self.clone())?;
        let image = |(root, &first): (usize, &usize)| {
            let mut values = Vec::with_capacity(cleared.terms.saturating_sub(first));
            for n in first..cleared.terms {
                values.push(cleared.plan.coefficient(&mut engine, root, n)?);
            }
            let mut words = Vec::with_capacity(size_of_val(&values[..]) / size_of::<u64>());
            self.vectorised(
                #[inline(always)]
                || {
                    cleared.denominators.clear(self, &mut values, &cleared.powers[root]);
                    for value in &values {
                        self.write(value, &mut words);
                    }
                },
            );
            Ok(words)
        };
        firsts.iter().enumerate().map(image).collect()
    }
}
