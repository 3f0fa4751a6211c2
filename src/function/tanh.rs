//! The hyperbolic tangent, with simple poles at the odd multiples of `i pi/2`.

use rug::Float;

use super::Slope::{Apply, Number, Power, Product, Sum, X, Y};
use super::enclosure::increasing;
use super::{Definition, Shape, Singularities};

pub static DEFINITION: Definition = Definition {
    spellings: &["tanh"],
    is_reserved: false,
    centre: (0, 0),
    derivative: (Sum(&Number(1), &Product(&Number(-1), &Product(&Y, &Y))), Number(1)),
    approximate: f64::tanh,
    enclose: |x| increasing(x, Float::tanh_round),
    closed_form: None,
    signs: Shape::through_mixed,
    singularities: Singularities::Elsewhere,
    has_zeros: true,
    is_circular: false,
    parity: Some(1),
    in_exponentials: Some(Product(&Apply("sinh", &X), &Power(&Apply("cosh", &X), -1, 1))),
    expand: None,
};
