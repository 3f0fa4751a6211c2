//! Exact coefficients from their images modulo many primes.
//!
//! Sizes and denominators are bounded beforehand, by running the plan on bounds, so the result is proved.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use itertools::Itertools;
use rayon::prelude::*;
use rug::{Integer, Rational};

use super::Request;
use super::arithmetic::Arithmetic;
use super::denominators::Denominators;
use super::engine::{Engine, Schedule};
use super::memory::fits;
use super::plan::SeriesPlan;
use super::ring::Majorants;
use crate::error::Result;
use crate::number::{Crt, DecimalCrt, PrimeField, Rebuilt};

/// Coefficients are rebuilt from one of this many numbers of primes.
const CRT_SIZES: usize = 8;
/// A table for decimal digits pays from this many coefficients on, and is read once for each batch of so many.
const DECIMAL_BATCH: usize = 32;
/// With more primes, its quadratic work loses to a conversion from binary.
const DECIMAL_PRIMES: usize = 6_500;

/// Bounds on the coefficients of each root, multiplied so as to be integers.
pub struct CoefficientBounds {
    pub denominators: Denominators,
    pub powers: Vec<Vec<u64>>,
    /// Upper bounds on the binary logarithms; 0 for a coefficient that is known to be 0.
    pub bits: Vec<Vec<f64>>,
    /// Of the run that found them.
    pub schedule: Schedule,
}

impl CoefficientBounds {
    pub fn new(plan: &SeriesPlan, denominators: Denominators, upto: usize) -> Result<Self> {
        let (mut engine, schedule) = Engine::leading(Majorants, &plan.program, &plan.root_slots(), upto)?;
        let (majorants, powers) = (plan.run(&mut engine, upto)?, denominators.powers(plan, &schedule, upto)?);
        let bits = |root: usize, n: usize| {
            majorants[root][n].bits().map_or(0.0, |bits| (bits as f64 + denominators.bits(n, powers[root][n])).max(1.0))
        };
        let bits = (0..plan.roots.len()).map(|root| (0..=upto).map(|n| bits(root, n)).collect()).collect();
        Ok(Self { denominators, powers, bits, schedule })
    }

    pub fn terms(&self) -> usize {
        self.bits.first().map_or(0, Vec::len)
    }

    pub fn most_bits(&self) -> f64 {
        self.bits.iter().flatten().copied().fold(0.0, f64::max)
    }

    pub fn total_bits(&self) -> f64 {
        self.bits.iter().flatten().sum()
    }

    /// The coefficient, or `n!` times it, from its multiple. `None` if that breaks the bound.
    pub fn restore(&self, root: usize, n: usize, multiple: Integer, times_factorial: bool) -> Option<Rational> {
        let is_within = f64::from(multiple.significant_bits()) <= self.bits[root][n] + 1.0;
        is_within.then(|| self.denominators.undo(multiple, n, self.powers[root][n], times_factorial))
    }
}

/// Does the jobs `0..count`, on all cores if `work` word multiplications are worth starting threads for.
pub fn share<T: Send>(request: &Request, count: usize, work: f64, job: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
    if work < request.tuning.parallel_from {
        (0..count).map(job).collect()
    } else {
        (0..count).into_par_iter().map(job).collect()
    }
}

/// Like [`share`], reporting progress. The jobs are long, so an idle thread may take any one of them.
pub fn share_watched<T: Send>(request: &Request, count: usize, work: f64, job: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let done = AtomicUsize::new(0);
    let watched = |index| {
        let result = job(index);
        (request.progress)((done.fetch_add(1, Ordering::Relaxed) + 1) as f64 / count as f64);
        result
    };
    if work < request.tuning.parallel_from {
        (0..count).map(watched).collect()
    } else {
        (0..count).into_par_iter().with_max_len(1).map(watched).collect()
    }
}

/// The residues of the coefficients that a request asks for.
pub struct Images<'a> {
    request: &'a Request<'a>,
    bounds: CoefficientBounds,
    arithmetic: Arithmetic,
    fields: Vec<PrimeField>,
    /// By root and size, the runs that a coefficient is rebuilt from. The first ones are short, and need few.
    runs: Vec<Vec<usize>>,
    /// By run and root, the residues up to the last size.
    residues: Vec<Vec<Vec<u64>>>,
    work: f64,
}

impl<'a> Images<'a> {
    /// `None` if primes run out.
    pub fn new(plan: &SeriesPlan, bounds: CoefficientBounds, request: &'a Request) -> Result<Option<Self>> {
        let with_fields = |it: Arithmetic| Some((it, it.fields(&bounds, it.runs_for(bounds.most_bits()), 1)?));
        let Some((arithmetic, fields)) = Arithmetic::choices(plan, &bounds, &request.tuning).find_map(with_fields)
        else {
            return Ok(None);
        };
        let (terms, width) = (bounds.terms(), arithmetic.width());
        let count = fields.len() / width;
        let most_yet = |most: &mut usize, &bits: &f64| {
            *most = arithmetic.runs_for(bits).next_multiple_of(count.div_ceil(CRT_SIZES)).clamp(*most, count);
            Some(*most)
        };
        let runs: Vec<Vec<usize>> = bounds.bits.iter().map(|bits| bits.iter().scan(1, most_yet).collect()).collect();
        let each = plan.convolutions() * terms.min(400) / 2 + 20 * plan.live.len();
        let work = (fields.len() * terms) as f64 * each as f64;
        let residues = share_watched(request, count, work, |run| {
            let first = |runs: &Vec<usize>| runs.partition_point(|&needed| needed <= run).max(request.from);
            let runner = arithmetic.runner(&fields[run * width..][..width], terms, &request.tuning);
            runner.images(plan, &bounds, &Vec::from_iter(runs.iter().map(first)))
        });
        let residues = residues.into_iter().collect::<Result<_>>()?;
        Ok(Some(Self { request, bounds, arithmetic, fields, runs, residues, work }))
    }

    /// The coefficients of each root, or `None` if one breaks its bound.
    pub fn coefficients(&self) -> Option<Vec<Vec<Rational>>> {
        let (request, width) = (self.request, self.arithmetic.width());
        let needed = self.runs.iter().flat_map(|runs| runs[request.from..].iter().copied().dedup());
        let needed = needed.sorted().dedup().collect_vec();
        let tables = share(request, needed.len(), self.work, |index| Crt::new(&self.fields[..needed[index] * width]));
        let rebuild = |root: usize| {
            let coefficient = |index: usize| {
                let n = request.from + index;
                let runs = self.runs[root][n];
                let residues = (0..runs).flat_map(|run| self.residues_of(root, n, run)).copied();
                let multiple = tables[needed.partition_point(|&other| other < runs)].combine(residues);
                self.bounds.restore(root, n, multiple, request.times_factorial)
            };
            share(request, self.bounds.terms() - request.from, self.work, coefficient).into_iter().collect()
        };
        (0..self.runs.len()).map(rebuild).collect()
    }

    /// The coefficients of the first root in decimal, if they are integers and that is the quicker way to print them.
    /// The batches end before a coefficient that breaks its bound.
    pub fn decimals(&self) -> Option<impl Iterator<Item = Rebuilt> + Send> {
        let Arithmetic::Lanes(vectors) = self.arithmetic else { return None };
        let (first, end, primes) = (self.request.from, self.bounds.terms(), self.fields.len());
        let is_quicker = end - first >= DECIMAL_BATCH && primes <= DECIMAL_PRIMES;
        let has_room = fits(self.bounds.total_bits() / 5.0 + DecimalCrt::bytes(primes));
        (is_quicker && has_room && self.bounds.denominators.leave(self.request.times_factorial)).then_some(())?;
        let lengths = self.runs[0][first..].iter().dedup_with_count();
        let ranges = lengths.scan(first..first, |sizes, (length, _)| {
            *sizes = sizes.end..sizes.end + length;
            Some(sizes.clone())
        });
        let of_range = move |sizes: Range<usize>| {
            let table = DecimalCrt::new(vectors, &self.fields[..self.runs[0][sizes.start] * self.arithmetic.width()]);
            let stride = 8 * DECIMAL_BATCH * rayon::current_num_threads();
            sizes
                .clone()
                .step_by(stride)
                .flat_map(move |start| self.batches(&table, start..sizes.end.min(start + stride)))
        };
        Some(ranges.flat_map(of_range).map_while(|found| found))
    }

    fn batches(&self, table: &DecimalCrt, sizes: Range<usize>) -> Vec<Option<Rebuilt>> {
        let batch = |start: usize| {
            let count = DECIMAL_BATCH.min(sizes.end - start);
            let found = table.combine(count, &|index, run| self.residues_of(0, start + index, run));
            (start..).zip(found).map(|(n, value)| value.filter(|value| value.bits() <= self.bounds.bits[0][n]))
        };
        sizes.clone().into_par_iter().step_by(DECIMAL_BATCH).flat_map_iter(batch).collect()
    }

    fn residues_of(&self, root: usize, n: usize, run: usize) -> &[u64] {
        let (residues, width) = (&self.residues[run][root], self.arithmetic.width());
        &residues[residues.len() - (self.bounds.terms() - n) * width..][..width]
    }
}
