//! The inverse of the hyperbolic sine, with square-root singularities at `i` and `-i`.

use rug::Float;

use super::Slope::{Apply, Number, Power, Product, Sum, X};
use super::enclosure::increasing;
use super::{Definition, Shape, Singularities};

pub static DEFINITION: Definition = Definition {
    spellings: &["arcsinh", "asinh", "arsinh"],
    is_reserved: false,
    centre: (0, 0),
    derivative: (Power(&Sum(&Number(1), &Product(&X, &X)), -1, 2), Number(1)),
    approximate: f64::asinh,
    enclose: |x| increasing(x, Float::asinh_round),
    closed_form: None,
    signs: Shape::through_mixed,
    singularities: Singularities::Elsewhere,
    has_zeros: true,
    is_circular: false,
    parity: Some(1),
    in_exponentials: Some(Apply("log", &Sum(&X, &Power(&Sum(&Number(1), &Product(&X, &X)), 1, 2)))),
    expand: None,
};
