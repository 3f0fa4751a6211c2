//! The natural logarithm.

use std::cmp::Ordering;

use super::signs::{Shape, Trend};
use super::{Definition, Singularities, Slope, Value};
use crate::local::{Expansion, Gauge};
use crate::number::Real;

pub static DEFINITION: Definition = Definition {
    spellings: &["log", "ln"],
    is_reserved: true,
    centre: (1, 0),
    derivative: (Slope::Number(1), Slope::X),
    approximate: f64::ln,
    enclose: Real::log,
    closed_form: None,
    signs: |operand: Shape| (operand.logarithm, Trend::Mixed),
    singularities: Singularities::AtZero,
    has_zeros: true,
    is_circular: false,
    parity: None,
    in_exponentials: None,
    expand: Some(expand),
};

/// The logarithm of `c X^e (1 + rest)`, factor by factor.
fn expand(operand: &Expansion) -> Value<Expansion> {
    let ((valuation, leading, rest), bits) = (operand.factored()?, operand.bits());
    if leading.sign() != Some(Ordering::Greater) {
        return Err("a logarithm of a negative number occurs at the singularity");
    }
    let head = [(Gauge::logarithm(), Real::rational(-valuation, bits)), (Gauge::default(), leading.log())];
    Ok(Expansion::new(head, None, bits).add(&rest.solve_linear_ode(Clone::clone, |_, m| -m.clone())?))
}
