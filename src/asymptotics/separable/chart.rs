//! The solution near its singularity, by inverting `R - z = integral of 1/f from w to t`.
//!
//! A small variable `X` measures the way that is left: `w` is `t (1 - X)`, or `1/X`, or `log(1/X)` if `f` is exponential.

use rug::Rational;

use crate::function::{LOG, Ring, Value};
use crate::local::{Expansion, Gauge};
use crate::number::Real;
use crate::system::{Node, System, Values};

/// The most steps of the inversion, each of which gains some order.
const STEPS: usize = 400;
/// The products of coefficients after which it stops, with the orders that it has reached.
const PRODUCTS: usize = 1_000_000;
/// A chart is not made longer once it has this many terms, besides four for each that is asked for.
const TERMS: usize = 16;

pub struct Chart {
    /// `w`, in `X`.
    solution: Expansion,
    /// `R - z` is `leading X^exponent (1 + rest)`.
    exponent: Rational,
    leading: Real,
    rest: Expansion,
}

/// A closed expression at an expansion of its variable. Hyperbolic functions are expanded as exponentials.
fn evaluate(system: &System, at: &Expansion) -> Value<Expansion> {
    let mut values = Values::new(at.clone(), system.graph.len());
    for id in system.closure(&[system.root]) {
        if let Node::Apply(function, operand) = system.graph[id]
            && let Some(formula) = function.in_real_exponentials()
        {
            let operand = values.get(operand)?;
            values.set(id, Ok(formula.at(operand, operand)?));
        } else {
            values.update(id, &system.graph[id]);
        }
    }
    values.get(system.root).cloned()
}

/// The integral of `expansion dX/X` from 0, by parts.
fn integral(expansion: &Expansion) -> Value<Expansion> {
    if expansion.valuation().is_none_or(|first| *first <= 0) {
        return Err("the solution of the differential equation has no singularity");
    }
    let mut terms = Vec::new();
    for (Gauge { exponent, log_power }, constant) in expansion.terms() {
        let mut factor = exponent.clone().recip();
        for log_power in (0..=*log_power).rev() {
            terms.push((Gauge { exponent: exponent.clone(), log_power }, constant.scale(&factor)));
            factor = factor * log_power / exponent;
        }
    }
    Ok(Expansion::new(terms, expansion.order().cloned(), expansion.bits()))
}

/// An expansion with `inner` for its variable.
fn compose(outer: &Expansion, inner: &Expansion) -> Value<Expansion> {
    let order = outer.order().zip(inner.valuation()).map(|(order, first)| Rational::from(order * first));
    let mut sum = Expansion::new([], order, inner.bits());
    let mut logarithms = vec![Expansion::term(Gauge::default(), Real::rational(1, inner.bits()))];
    for alike in outer.terms().chunk_by(|(a, _), (b, _)| a.exponent == b.exponent) {
        let exponent = &alike[0].0.exponent;
        if sum.order().zip(inner.valuation()).is_some_and(|(order, first)| Rational::from(exponent * first) >= *order) {
            break;
        }
        let mut factor = Expansion::new([], None, inner.bits());
        for (Gauge { log_power, .. }, constant) in alike {
            while logarithms.len() <= *log_power as usize {
                logarithms.push(logarithms[logarithms.len() - 1].mul(&inner.apply(LOG)?.scale(Rational::NEG_ONE)));
            }
            factor = factor.add(&logarithms[*log_power as usize].map(|value| value * constant));
        }
        sum = sum.add(&Ring::pow(inner, exponent)?.mul(&factor));
    }
    Ok(sum)
}

impl Chart {
    /// Long enough for `depth` powers of `R - z`, unless those hold far more than `depth` terms.
    pub fn new(slope: &System, limit: Option<&Real>, depth: usize, bits: u32) -> Value<Self> {
        let one = Real::rational(1, bits);
        let term = |gauge: Gauge, value: &Real| Expansion::term(gauge, value.clone());
        // Each is `w` with `-X dw/dX`.
        let charts = match limit {
            Some(limit) => {
                vec![(term(Gauge::default(), limit).sub(&term(Gauge::power(1), limit)), term(Gauge::power(1), limit))]
            }
            None => vec![
                (term(Gauge::power(-1), &one), term(Gauge::power(-1), &one)),
                (term(Gauge::logarithm(), &one), term(Gauge::default(), &one)),
            ],
        };
        let attempt = |(solution, speed): &(Expansion, Expansion), order: Rational| {
            let solution = solution.truncated(&order);
            let (exponent, leading, rest) = integral(&speed.div(&evaluate(slope, &solution)?)?)?.factored()?;
            Ok(Self { solution, exponent, leading, rest })
        };
        let deep_enough = |chart| {
            let mut order = Rational::from(4);
            let mut found: Self = attempt(chart, order.clone())?;
            let wanted = found.exponent.clone() * (depth + 1) + 2u32;
            while order != wanted && found.rest.terms().len() < TERMS + 4 * depth {
                order = (order * 2u32).min(wanted.clone());
                found = attempt(chart, order.clone())?;
            }
            Ok(found)
        };
        charts.iter().map(deep_enough).reduce(Result::or).expect("there is a chart")
    }

    /// Of a closed expression in `w`, in `Y = 1 - z/R`. `X` is the fixed point of `X -> (R Y/(leading (1 + rest)))^(1/exponent)`.
    pub fn expansion(&self, root: &System, radius: &Real) -> Value<Expansion> {
        let inverse = self.exponent.clone().recip();
        let first = Expansion::term(Gauge::power(&inverse), (radius / &self.leading).pow(&inverse));
        let gain = self.rest.valuation().ok_or("an expansion has no order to stop at")?;
        let mut small = first.truncated(&((gain.clone() + 1u32) * &inverse));
        let mut products = 0;
        for _ in 0..STEPS {
            products += small.terms().len().pow(3);
            if products > PRODUCTS {
                break;
            }
            let next = first.mul(&compose(&self.rest, &small)?.plus_one().pow(&-inverse.clone())?);
            if next.order() <= small.order() {
                break;
            }
            small = next;
        }
        compose(&evaluate(root, &self.solution)?, &small)
    }
}
