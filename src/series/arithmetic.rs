//! Runs a plan modulo primes: eight at a time on vector instructions, or one at a time in words.

use pulp::Simd;

use super::engine::Engine;
use super::memory::fits;
use super::multimodular::CoefficientBounds;
use super::plan::SeriesPlan;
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
    /// Those that can run a plan, the fastest first.
    pub fn choices(
        plan: &SeriesPlan,
        bounds: &CoefficientBounds,
        tuning: &Tuning,
    ) -> impl Iterator<Item = Self> + use<> {
        let powers = |operation: &Operation| match operation {
            Operation::Compose(it) if it.degree > 1 => {
                (bounds.terms() as f64).powi(2) / 2.0 / plan.program.valuations[it.inner] as f64
            }
            _ => 0.0,
        };
        let elements = WITH_TRANSFORMS * bounds.schedule.peak() as f64 + plan.operations().map(powers).sum::<f64>();
        // Half of the memory is left for the residues and the counts.
        let has_room = fits(2.0 * elements * (size_of::<Lanes>() * rayon::current_num_threads()) as f64);
        let vectors = Vectors::available().nth(tuning.skipped_vectors).filter(|_| has_room);
        vectors.map(Self::Lanes).into_iter().chain([Self::Words])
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

    /// The fields for so many runs, with the roots of unity of an order and those of the transforms. `None` if there
    /// are too few.
    pub fn fields(self, bounds: &CoefficientBounds, runs: usize, order: u64) -> Option<Vec<PrimeField>> {
        let primes = match self {
            Self::Words => PrimeField::PRIMES,
            Self::Lanes(_) => LANE_PRIMES,
        };
        let order = order * bounds.terms().min(LONGEST_TRANSFORM).next_power_of_two() as u64;
        let fields = PrimeField::among(primes, order).filter(|&field| bounds.denominators.are_units_in(field));
        Some(Vec::from_iter(fields.take(runs * self.width()))).filter(|it| it.len() == runs * self.width())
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
    fn images(&self, plan: &SeriesPlan, bounds: &CoefficientBounds, firsts: &[usize]) -> Result<Vec<Vec<u64>>>;
}

impl<R: Residues> Runner for R {
    fn move_mark(&mut self, marks: &[u64]) {
        self.set_marks(marks);
    }

    fn images(&self, plan: &SeriesPlan, bounds: &CoefficientBounds, firsts: &[usize]) -> Result<Vec<Vec<u64>>> {
        let mut engine = Engine::following(self.clone(), &plan.program, &bounds.schedule)?;
        let image = |(root, &first): (usize, &usize)| {
            let mut values = Vec::with_capacity(bounds.terms().saturating_sub(first));
            for n in first..bounds.terms() {
                values.push(plan.coefficient(&mut engine, root, n)?);
            }
            let mut words = Vec::with_capacity(size_of_val(&values[..]) / size_of::<u64>());
            self.vectorised(
                #[inline(always)]
                || {
                    bounds.denominators.clear(self, &mut values, &bounds.powers[root]);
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
