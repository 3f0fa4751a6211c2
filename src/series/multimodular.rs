//! Exact coefficients from their images modulo many primes.
//!
//! Sizes and denominators are bounded beforehand, by running the plan on bounds, so the result is proved.

use std::ops::Range;

use itertools::Itertools;
use rayon::prelude::*;
use rug::Rational;

use super::Request;
use super::arithmetic::Arithmetic;
use super::bounds::{ClearedPlan, CoefficientBounds};
use super::memory::fits;
use super::sharing::{share, share_watched};
use crate::error::Result;
use crate::number::{Crt, DecimalCrt, PrimeField, Rebuilt};

/// Coefficients are rebuilt from one of this many numbers of primes.
const CRT_SIZES: usize = 8;
/// A table for decimal digits pays from this many coefficients on, and is read once for each batch of so many.
const DECIMAL_BATCH: usize = 32;
/// With more primes, its quadratic work loses to a conversion from binary.
const DECIMAL_PRIMES: usize = 6_500;

/// The residues of the coefficients that a request asks for.
pub struct Images<'a> {
    request: &'a Request<'a>,
    cleared: ClearedPlan<'a>,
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
    /// `None` if the bounds are not accepted, or primes run out. The runs for the first `sure_bits` need not wait for
    /// the bounds, which keep only one core busy.
    pub fn new(
        cleared: ClearedPlan<'a>,
        request: &'a Request,
        sure_bits: f64,
        accepts: impl Fn(&CoefficientBounds) -> bool,
    ) -> Result<Option<Self>> {
        let ClearedPlan { plan, terms, .. } = cleared;
        let arithmetic = Arithmetic::fastest(&cleared, &request.tuning);
        let (width, mut supply) = (arithmetic.width(), arithmetic.fields(&cleared, 1));
        let work_of_run =
            (width * terms) as f64 * (plan.convolutions() * terms.min(400) / 2 + 20 * plan.live.len()) as f64;
        let image = |fields: &[PrimeField], firsts: &[usize]| {
            arithmetic.runner(fields, terms, &request.tuning).images(&cleared, firsts)
        };

        let mut fields = Vec::new();
        let (bounds, early) = if work_of_run < request.tuning.parallel_from {
            (cleared.bounds(), Vec::new())
        } else {
            let early = || {
                fields.extend(supply.by_ref().take(arithmetic.runs_for(sure_bits) * width));
                let firsts = vec![request.from; plan.roots.len()];
                fields.par_chunks_exact(width).with_max_len(1).map(|fields| image(fields, &firsts)).collect()
            };
            rayon::join(|| cleared.bounds(), early)
        };
        let Some(bounds) = Some(bounds?).filter(accepts) else { return Ok(None) };
        let count = arithmetic.runs_for(bounds.most_bits()).max(early.len());
        fields.extend(supply.take(count * width - fields.len()));
        if fields.len() < count * width {
            return Ok(None);
        }

        let most_yet = |most: &mut usize, &bits: &f64| {
            *most = arithmetic.runs_for(bits).next_multiple_of(count.div_ceil(CRT_SIZES)).clamp(*most, count);
            Some(*most)
        };
        let runs: Vec<Vec<usize>> = bounds.0.iter().map(|bits| bits.iter().scan(1, most_yet).collect()).collect();
        let work = count as f64 * work_of_run;
        let late = share_watched(request, early.len()..count, work, |run| {
            let first = |runs: &Vec<usize>| runs.partition_point(|&needed| needed <= run).max(request.from);
            image(&fields[run * width..][..width], &Vec::from_iter(runs.iter().map(first)))
        });
        let residues = early.into_iter().chain(late).collect::<Result<_>>()?;
        Ok(Some(Self { request, cleared, bounds, arithmetic, fields, runs, residues, work }))
    }

    /// The coefficients of each root, or `None` if one breaks its bound.
    pub fn coefficients(&self) -> Option<Vec<Vec<Rational>>> {
        let (tables, sizes) = (self.tables(), self.request.from..self.cleared.terms);
        (0..self.runs.len()).map(|root| self.rebuilt(&tables, root, sizes.clone()).into_iter().collect()).collect()
    }

    /// Those of the first root, so that only a batch is held at a time. They end before one that breaks its bound.
    pub fn rationals(&self) -> impl Iterator<Item = Rational> + Send {
        let (tables, end, stride) = (self.tables(), self.cleared.terms, stride());
        let batch = move |start: usize| self.rebuilt(&tables, 0, start..end.min(start + stride));
        (self.request.from..end).step_by(stride).flat_map(batch).map_while(|found| found)
    }

    /// One for each number of runs that is needed, in increasing order.
    fn tables(&self) -> Vec<(usize, Crt<'_>)> {
        let needed = self.runs.iter().flat_map(|runs| runs[self.request.from..].iter().copied().dedup());
        let needed = needed.sorted().dedup().collect_vec();
        let table = |runs: usize| (runs, Crt::new(&self.fields[..runs * self.arithmetic.width()]));
        share(self.request, needed.len(), self.work, |index| table(needed[index]))
    }

    fn rebuilt(&self, tables: &[(usize, Crt)], root: usize, sizes: Range<usize>) -> Vec<Option<Rational>> {
        share(self.request, sizes.len(), self.work, |index| {
            let n = sizes.start + index;
            let runs = self.runs[root][n];
            let residues = (0..runs).flat_map(|run| self.residues_of(root, n, run)).copied();
            let multiple = tables[tables.partition_point(|(other, _)| *other < runs)].1.combine(residues);
            self.cleared.restore(&self.bounds, (root, n), multiple, self.request.times_factorial)
        })
    }

    /// The coefficients of the first root in decimal, if they are integers and that is the quicker way to print them.
    /// The batches end before a coefficient that breaks its bound.
    pub fn decimals(&self) -> Option<impl Iterator<Item = Rebuilt> + Send> {
        let Arithmetic::Lanes(vectors) = self.arithmetic else { return None };
        let (first, end, primes) = (self.request.from, self.cleared.terms, self.fields.len());
        let is_quicker = end - first >= DECIMAL_BATCH && primes <= DECIMAL_PRIMES;
        let has_room = fits(self.bounds.total_bits() / 5.0 + DecimalCrt::bytes(primes));
        (is_quicker && has_room && self.cleared.denominators.leave(self.request.times_factorial)).then_some(())?;
        let lengths = self.runs[0][first..].iter().dedup_with_count();
        let ranges = lengths.scan(first..first, |sizes, (length, _)| {
            *sizes = sizes.end..sizes.end + length;
            Some(sizes.clone())
        });
        let of_range = move |sizes: Range<usize>| {
            let table = DecimalCrt::new(vectors, &self.fields[..self.runs[0][sizes.start] * self.arithmetic.width()]);
            let stride = stride();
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
            (start..).zip(found).map(|(n, value)| value.filter(|value| value.bits() <= self.bounds.0[0][n]))
        };
        sizes.clone().into_par_iter().step_by(DECIMAL_BATCH).flat_map_iter(batch).collect()
    }

    fn residues_of(&self, root: usize, n: usize, run: usize) -> &[u64] {
        let (residues, width) = (&self.residues[run][root], self.arithmetic.width());
        &residues[residues.len() - (self.cleared.terms - n) * width..][..width]
    }
}

/// The coefficients that are rebuilt at one go for printing.
fn stride() -> usize {
    8 * DECIMAL_BATCH * rayon::current_num_threads()
}
