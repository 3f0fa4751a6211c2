//! The exponential.

use super::signs::Shape;
use super::{Definition, Singularities, Slope, Value};
use crate::local::{Expansion, Gauge};
use crate::number::Real;

pub static DEFINITION: Definition = Definition {
    spellings: &["exp"],
    is_reserved: true,
    centre: (0, 1),
    derivative: (Slope::Y, Slope::Number(1)),
    approximate: f64::exp,
    enclose: Real::exp,
    closed_form: None,
    signs: |operand: Shape| (operand.trend.exponential(), operand.trend),
    singularities: Singularities::Nowhere,
    has_zeros: false,
    is_circular: false,
    parity: None,
    in_exponentials: None,
    expand: Some(expand),
};

/// The exponential of `c log(1/X)` is `X^-c`. That of anything larger is outside the scale.
fn expand(operand: &Expansion) -> Value<Expansion> {
    if operand.order().is_some_and(|order| *order <= 0) {
        return Err("too few terms of an exponent are known");
    }
    if operand.terms().first().is_some_and(|(gauge, _)| *gauge < Gauge::logarithm()) {
        return Err("the singularity is essential: an exponential of a series that tends to infinity");
    }
    let slope = operand.coefficient(&Gauge::logarithm());
    let slope = slope.as_rational().ok_or("the singular exponent is not provably rational")?;
    let factor = Expansion::term(Gauge::power(-slope.clone()), operand.coefficient(&Gauge::default()).exp());
    let series = operand.retaining(|gauge| gauge.exponent > 0).solve_linear_ode(Clone::clone, |k, _| k.clone())?;
    Ok(factor.mul(&series.plus_one()))
}
