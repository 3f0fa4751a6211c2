//! Continues tables of doubles by their asymptotic expansions, so that large sizes need only short tables.
//!
//! At a square root or a pole, the counts of each rule on each residue are `g^n n^a` times a series in `1/n`, where `g`
//! is common to all rules and `2a` is whole. The series is fitted to the last seven eighths of the table. A rule whose
//! counts have fallen far behind `g^n` is continued by 0.
//!
//! Nothing is assumed: the fit must reproduce the table, and then satisfy every rule well past it. Otherwise there is
//! no continuation, and the tables grow.

use nalgebra::{DMatrix, DVector};

use super::{Beyond, Tables, Weight};
use crate::term::rules::{PartId, Rule};
use crate::term::wide::Wide;

/// Terms of the series in `1/n`, and the counts that it is fitted to.
const TERMS: usize = 10;
const POINTS: usize = 32;
/// The error of the fit on the table, in bits, and that of the rules past it, relatively.
const FIT_TOLERANCE: f64 = 1e-11;
const RULE_TOLERANCE: f64 = 1e-9;
/// The rules are checked at this multiple of the table's length.
pub(super) const CHECKED_AT: usize = 4;
const NEGLIGIBLE_BITS: f64 = 100.0;

/// `log2(count/g^n)` is `exponent log2(n/first)` plus a polynomial in `first/n`, where the fit starts at `first`.
#[derive(Clone)]
struct Law {
    exponent: f64,
    series: [f64; TERMS],
}

/// `log2 g`. The first part has few digits, so that its multiples are exact.
#[derive(Clone, Copy)]
struct Growth(f64, f64);

impl Growth {
    fn excess(self, count: Wide, size: usize) -> f64 {
        (count.exponent as f64 - self.0 * size as f64) + count.mantissa.log2() - self.1 * size as f64
    }
}

/// The sizes of one residue at which counts are fitted.
struct Points {
    sizes: Vec<usize>,
    first: f64,
    powers: DMatrix<f64>,
}

impl Points {
    /// Chebyshev's points in `1/n`.
    fn new(last: usize, period: usize, residue: usize) -> Self {
        let first = last as f64 / 8.0;
        let size = |index: usize| {
            let share = (1.0 + (std::f64::consts::PI * index as f64 / (POINTS - 1) as f64).cos()) / 2.0;
            let size = ((first / (0.125 + 0.875 * share)) as usize).min(last);
            size - (size - residue) % period
        };
        let sizes: Vec<_> = (0..POINTS).map(size).collect();
        let powers = DMatrix::from_fn(POINTS, TERMS, |row, power| (first / sizes[row] as f64).powi(power as i32));
        Self { sizes, first, powers }
    }

    fn column(&self, value: impl Fn(usize) -> f64) -> DVector<f64> {
        DVector::from_iterator(POINTS, self.sizes.iter().map(|&size| value(size)))
    }

    /// The coefficients of the powers of `1/n` and then of the other columns, and the greatest error.
    fn fit(&self, values: &DVector<f64>, others: &[&DVector<f64>]) -> Option<(DVector<f64>, f64)> {
        let entry = |row, column: usize| match column.checked_sub(TERMS) {
            Some(other) => others[other][row],
            None => self.powers[(row, column)],
        };
        let design = DMatrix::from_fn(POINTS, TERMS + others.len(), entry);
        let (q, r) = design.clone().qr().unpack();
        let solution = r.solve_upper_triangular(&q.tr_mul(values))?;
        let errors = design * &solution - values;
        errors.iter().all(|error| error.is_finite()).then(|| (solution, errors.amax()))
    }

    fn logarithms(&self) -> DVector<f64> {
        self.column(|size| (size as f64 / self.first).log2())
    }

    fn growth(&self, counts: &[Wide]) -> Option<Growth> {
        let (early, late) = (self.sizes[POINTS - 2].min(self.sizes[POINTS - 1] - 1), self.sizes[POINTS - 1]);
        let rise = Growth(0.0, 0.0).excess(counts[late], late) - Growth(0.0, 0.0).excess(counts[early], early);
        let rough = Growth((rise / (late - early) as f64 * 1024.0).round() / 1024.0, 0.0);
        let values = self.column(|size| rough.excess(counts[size], size));
        let (logarithms, linear) = (self.logarithms(), self.column(|size| size as f64 / self.first));
        let exponent = (2.0 * self.fit(&values, &[&logarithms, &linear])?.0[TERMS]).round() / 2.0;
        Some(Growth(rough.0, self.fit(&(values - logarithms * exponent), &[&linear])?.0[TERMS] / self.first))
    }

    /// `None` if no law fits, and `Some(None)` if the counts are negligible.
    fn law(&self, counts: &[Wide], growth: Growth) -> Option<Option<Law>> {
        let values = self.column(|size| growth.excess(counts[size], size));
        let early = (0..self.sizes[0]).map(|size| growth.excess(counts[size], size)).fold(f64::MIN, f64::max);
        let is_falling = values.iter().skip(POINTS - 4).all(|&late| late < early.max(values[0]) - NEGLIGIBLE_BITS);
        if is_falling {
            return Some(None);
        }
        let logarithms = self.logarithms();
        let exponent = (2.0 * self.fit(&values, &[&logarithms])?.0[TERMS]).round() / 2.0;
        let (series, error) = self.fit(&(values - logarithms * exponent), &[])?;
        (error < FIT_TOLERANCE).then(|| Some(Law { exponent, series: std::array::from_fn(|power| series[power]) }))
    }
}

impl Tables<Wide> {
    /// Tries to continue the tables past their end. `period` is one of every rule's sizes. Gives `log2 g`.
    pub(super) fn continue_by_tail(&mut self, period: usize) -> Option<f64> {
        let (rows, last) = (&self.levels[0].rows, self.levels[0].length - 1);
        // What starts late has not shown its law yet.
        let is_late = |&rule: &PartId| match &self.rules.rules[rule] {
            Rule::Choice(branches, _) if branches.iter().any(|branch| branch.size > last / 16) => true,
            _ => rows[rule].end == 0 && self.least[rule].is_some(),
        };
        if period > last / 128 || self.order.iter().any(is_late) {
            return None;
        }
        let points: Vec<_> = (0..period).map(|residue| Points::new(last, period, residue)).collect();
        let growth = points[self.size % period].growth(&rows[self.rules.root].counts)?;
        let mut laws = vec![None; rows.len() * period];
        for &rule in &self.order {
            crate::threads::checkpoint();
            for (residue, points) in points.iter().enumerate() {
                laws[rule * period + residue] = points.law(&rows[rule].counts, growth)?;
            }
        }
        self.beyond = Some(continuation(laws, growth, points[0].first, period));
        let holds = |rule: PartId, size: usize| {
            let count = self.get(0, rule, size);
            count.sign().is_eq() || count.is_near(self.total(0, rule, size), RULE_TOLERANCE)
        };
        let mut sizes = CHECKED_AT * last..CHECKED_AT * last + period;
        if self.has(self.size) && sizes.all(|size| self.order.iter().all(|&rule| holds(rule, size))) {
            return Some(growth.0 + growth.1);
        }
        self.beyond = None;
        None
    }
}

fn continuation(laws: Vec<Option<Law>>, growth: Growth, first: f64, period: usize) -> Beyond<Wide> {
    Box::new(move |rule, size| {
        let Some(law) = &laws[rule * period + size % period] else { return Wide::ZERO };
        let (n, inverse) = (size as f64, first / size as f64);
        let series = law.series.iter().rev().fold(0.0, |sum, term| sum * inverse + term);
        let whole = (growth.0 * n).floor();
        let rest = Wide::exp2(series - law.exponent * inverse.log2() + (growth.0 * n - whole) + growth.1 * n);
        Wide { exponent: rest.exponent + whole as i64, ..rest }
    })
}
