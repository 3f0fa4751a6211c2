//! Expands a plan with the marks at 1, by whichever of exact and multimodular arithmetic should be faster.

use std::ops::ControlFlow;

use rug::{Integer, Rational};

use super::Request;
use super::bounds::{ClearedPlan, CoefficientBounds};
use super::denominators::{Denominators, IndexFactor, factorial_bits};
use super::engine::{Engine, Schedule};
use super::laurent::rational_bits;
use super::memory::{Forecast, RATIONAL_BYTES, RESIDUE_BYTES, admit, fits};
use super::multimodular::Images;
use super::plan::SeriesPlan;
use super::ring::Rationals;
use crate::error::{Error, Result};
use crate::number::Rebuilt;

/// The work on a composition grows with the cube of this.
const TABULATED_POWERS: usize = 4_000;
/// From this size on, the first coefficients are worked out exactly to see how they grow.
const PROBED_FROM: usize = 1_500;
const PROBE: usize = 128;
/// Multimodular arithmetic wins until its bound is this many times the true number of bits.
const LOOSEST_BOUND: f64 = 16.0;
/// This share of the bits that the last coefficient is expected to have will hardly be in vain.
const SURE_SHARE: f64 = 0.2;
/// Bounding takes quadratic time, which pays only if coefficients gain at least this many bits with each size.
const SLOWEST_GROWTH: f64 = 0.02;

/// Counts, in the form in which they came out.
pub enum Counts<'a> {
    Exact(&'a mut (dyn Iterator<Item = Rational> + Send)),
    Decimal(&'a mut (dyn Iterator<Item = Rebuilt> + Send)),
}

pub fn expand(plan: &SeriesPlan, request: &Request) -> Result<Vec<Vec<Rational>>> {
    let (exact, images) = prepare(plan, request)?;
    images.and_then(|images| images.coefficients()).map_or_else(|| exact.finish(), Ok)
}

/// The coefficients of the first root.
pub fn stream(plan: &SeriesPlan, request: &Request, take: &mut Taker) -> Result<()> {
    let (exact, images) = prepare(plan, request)?;
    let mut next = request.from;
    if let Some(images) = images {
        let flow = match images.decimals() {
            Some(mut decimals) => take(next, Counts::Decimal(&mut decimals)),
            None => take(next, Counts::Exact(&mut images.rationals())),
        };
        match flow {
            ControlFlow::Continue(size) if size <= request.upto => next = size,
            _ => return Ok(()),
        }
    }
    let mut rest = exact.finish()?.swap_remove(0).into_iter().skip(next - request.from);
    // Whether it breaks makes no difference any more.
    let _ = take(next, Counts::Exact(&mut rest));
    Ok(())
}

pub type Taker<'a> = dyn FnMut(usize, Counts) -> ControlFlow<(), usize> + 'a;

/// The exact expansion, not yet finished, and the residues of all coefficients if those come cheaper.
fn prepare<'a>(plan: &'a SeriesPlan, request: &'a Request) -> Result<(Exact<'a>, Option<Images<'a>>)> {
    let (upto, terms) = (request.upto, request.upto as f64 + 1.0);
    let of_roots = terms * plan.roots.len() as f64 * RATIONAL_BYTES;
    admit(of_roots, upto)?;
    // Most plans would fit even if they kept every series.
    let of_runs = Some(terms * plan.live.len() as f64 * RESIDUE_BYTES).filter(|&bytes| fits(4.0 * bytes));
    let overhead = of_roots + of_runs.unwrap_or_else(|| Schedule::bytes(&plan.program, &plan.root_slots(), upto));
    admit(overhead, upto)?;
    if plan.tabulated().is_some_and(|valuation| upto as i64 / valuation > TABULATED_POWERS as i64) {
        let message = format!("a composition would need too many powers of a series; the limit is {TABULATED_POWERS}");
        return Err(Error::input(message).with_help("ask for a smaller size"));
    }
    plan.fetch(upto)?;
    let mut exact = Exact::new(plan, request);
    let mut expected_bits = terms;
    if upto >= PROBED_FROM {
        exact.advance(PROBE / 2)?;
        exact.advance(PROBE)?;
        admit(overhead + 2.0 * exact.result_bytes(), upto)?;
        expected_bits = 2.0 * exact.root_bits.at(upto) / terms / plan.roots.len() as f64;
    }
    let is_worthwhile = |denominators: &Denominators| {
        // With no convolution, exact arithmetic takes linear time, unless it must reduce fractions over factorials.
        expected_bits >= SLOWEST_GROWTH * terms
            && (plan.convolutions() > 0 || plan.labelled && denominators.factor == IndexFactor::Factorial)
    };
    if request.tuning.are_primes_quicker(upto, plan.convolutions())
        && let Some(denominators) = Denominators::of(plan).filter(is_worthwhile)
    {
        let allowance =
            LOOSEST_BOUND * expected_bits.max(64.0) + if plan.labelled { factorial_bits(upto) } else { 0.0 };
        let accepts = |it: &CoefficientBounds| it.most_bits() <= allowance && fits(overhead + it.total_bits() / 4.0);
        let cleared = ClearedPlan::new(plan, denominators, upto)?;
        return Ok((exact, Images::new(cleared, request, SURE_SHARE * expected_bits, accepts)?));
    }
    Ok((exact, None))
}

pub fn effort(plan: &SeriesPlan, upto: usize, bytes: f64) -> Option<f64> {
    let slots = plan.live.len() as f64;
    if plan.convolutions() > 0 {
        return fits(bytes).then_some(bytes * (4.0 * plan.convolutions() as f64 + 0.5 * slots + 4.0));
    }
    // Exact arithmetic keeps every slot. Printing is counted too, since here it takes the longest.
    fits(slots * bytes).then_some(slots * (bytes + 200.0 * upto as f64) + 15.0 * bytes)
}

/// An exact expansion that watches its own growth.
pub struct Exact<'a> {
    plan: &'a SeriesPlan,
    request: &'a Request<'a>,
    engine: Engine<Rationals>,
    reached: usize,
    root_bits: Forecast,
    all_bits: Forecast,
}

impl<'a> Exact<'a> {
    pub fn new(plan: &'a SeriesPlan, request: &'a Request) -> Self {
        let engine = Engine::new(Rationals::new(request.upto + 1, &request.tuning));
        Self { plan, request, engine, reached: 0, root_bits: Forecast::new(2.0), all_bits: Forecast::new(2.0) }
    }

    fn advance(&mut self, size: usize) -> Result<()> {
        let (plan, upto) = (self.plan, self.request.upto);
        let stride = upto / 256 + 1;
        while self.reached < size {
            self.reached = size.min(self.reached + stride);
            plan.roots.iter().try_for_each(|root| self.engine.extend(&plan.program, root.1, self.reached as i64))?;
            (self.request.progress)((self.reached as f64 / upto as f64).powi(2));
        }
        if size < upto {
            let roots = plan.roots.iter().flat_map(|root| self.engine.known(root.1));
            self.root_bits.record(size, roots.map(rational_bits).sum::<u64>() as f64);
            self.all_bits.record(size, self.engine.elements().map(rational_bits).sum::<u64>() as f64);
        }
        Ok(())
    }

    fn result_bytes(&self) -> f64 {
        let upto = self.request.upto;
        let of_factorials = if self.request.times_factorial { factorial_bits(upto) * upto as f64 / 2.0 } else { 0.0 };
        // Multiplying by `n!` either clears denominators that long or adds as much. A polynomial gains nothing.
        let bits = self.root_bits.at(upto);
        (if bits > upto as f64 { bits.max(of_factorials) } else { bits }) / 8.0
    }

    pub fn finish(mut self) -> Result<Vec<Vec<Rational>>> {
        let (plan, upto) = (self.plan, self.request.upto);
        // Products of blocks hold as much again as the series themselves.
        let copies = if plan.convolutions() > 0 { 2.0 } else { 1.0 };
        let overhead = (upto as f64) * plan.live.len() as f64 * RATIONAL_BYTES;
        while self.reached < upto {
            admit(overhead + copies * self.all_bits.at(upto) / 8.0 + self.result_bytes(), upto)?;
            self.advance(upto.min((2 * self.reached).max(PROBE / 2)))?;
        }
        let of_root = |root: usize| {
            let (mut factorial, mut reached) = (Integer::from(1), 0);
            let coefficient = |n: usize| {
                let coefficient = plan.coefficient(&mut self.engine, root, n)?;
                if !self.request.times_factorial || coefficient.is_zero() {
                    return Ok(coefficient);
                }
                (reached + 1..=n).for_each(|factor| factorial *= factor);
                reached = n;
                Ok(coefficient * &factorial)
            };
            (self.request.from..=upto).map(coefficient).collect()
        };
        (0..plan.roots.len()).map(of_root).collect()
    }
}
