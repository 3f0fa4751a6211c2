//! The moments of parameters that involve functions, by the first of three routes that fits.

use itertools::Itertools;

use super::approximation::Approximation;
use super::precision::to_digits;
use super::truncation::in_the_limit;
use crate::asymptotics::{Asymptotics, Scale, Term};
use crate::error::Result;
use crate::grammar::functions::{Attributed, Closure, Horizon, is_infinite};
use crate::grammar::{Grammar, Production, State};
use crate::law::{self, Law, Marked, Moments, Order, Source, sums};
use crate::model;
use crate::number::Real;

/// The level at which a height is recognised in a class that needs truncation, and the precision for that.
const PROBED_LEVEL: usize = 8;
const PROBE_BITS: u32 = 128;

pub struct Request<'a> {
    /// Under which the counts converged, if the class has no finite grammar.
    pub closure: Option<Closure>,
    /// Of the class, if they are known.
    pub counts: Option<&'a Asymptotics>,
    pub terms: usize,
    pub digits: u32,
}

/// Of the sum of the parameters.
pub fn moments(attributed: &Attributed, request: &Request) -> Result<Moments> {
    if let Some(path_length) = attributed.with_path_length() {
        let of_height = |horizon, bits| sums::of_grammar(&path_length.additive(horizon)?)?.of_height(bits);
        let is_theta = request.closure.is_none_or(|it| of_height(Horizon::Level(PROBED_LEVEL, it), PROBE_BITS).is_ok());
        if let Some(Ok(mut found)) = is_theta.then(|| at_horizon(request.closure, request.digits, of_height)) {
            if let (Some(counts), Ok(exact)) =
                (request.counts, attributed.grammar(Horizon::Size(sums::HEIGHT_GUARD_SIZE)))
            {
                sums::guard_height(&mut found, &model::from_grammar(&exact), counts);
            }
            return Ok(found);
        }
    }
    let by_marks_or_sums = |horizon, bits| match attributed.grammar(horizon) {
        Err(error) if is_infinite(&error) => {
            sums::of_grammar(&attributed.additive(horizon)?)?.moments(request.terms, bits)
        }
        grammar => by_marks(&grammar?, request.terms, bits),
    };
    match at_horizon(request.closure, request.digits, by_marks_or_sums) {
        Err(error) if is_infinite(&error) && request.closure.is_none() => {
            at_horizon(Some(Closure::Relaxed), request.digits, by_marks_or_sums)
        }
        found => found,
    }
}

fn by_marks(grammar: &Grammar, terms: usize, bits: u32) -> Result<Moments> {
    if let Some(value) = constant_value(grammar) {
        let mean = Term::new(Real::rational(value, bits), Scale::one());
        return Ok(Moments { law: Law::Degenerate, ..Moments::new(Ok(mean), Ok(Term::vanishing(bits))) });
    }
    let marked = Marked { system: model::from_grammar(grammar), order: Order::Variance, source: Source::Grammar };
    law::moments(&marked, terms, bits)
}

/// The value that the root gives every term, as where the class fixes it. Balls could not show a variance of 0.
fn constant_value(grammar: &Grammar) -> Option<i64> {
    let value = |production: &Production| production.marks.iter().copied().map(i64::from).sum::<i64>();
    let constant = grammar.states[grammar.root].productions.iter().map(value).all_equal_value().ok()?;
    let adds_nothing = |(id, state): (usize, &State)| {
        state
            .productions
            .iter()
            .all(|it| !it.children.contains(&grammar.root) && (id == grammar.root || value(it) == 0))
    };
    (constant != 0 && grammar.states.iter().enumerate().all(adds_nothing)).then_some(constant)
}

/// From the whole grammar, or with a closure in the limit of its levels.
fn at_horizon(
    closure: Option<Closure>,
    digits: u32,
    compute: impl Fn(Horizon, u32) -> Result<Moments> + Sync,
) -> Result<Moments> {
    match closure {
        None => to_digits(digits, Moments::numbers, |bits| compute(Horizon::Whole, bits)),
        Some(closure) => in_the_limit(digits, |level, bits| compute(Horizon::Level(level, closure), bits)),
    }
}
