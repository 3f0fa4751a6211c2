//! The tangent, with simple poles at the odd multiples of `pi/2`.

use super::Slope::{Apply, Number, Power, Product, Sum, X, Y};
use super::{Definition, Function, Shape, Singularities};

pub static DEFINITION: Definition = Definition {
    spellings: &["tan"],
    is_reserved: false,
    centre: (0, 0),
    derivative: (Sum(&Number(1), &Product(&Y, &Y)), Number(1)),
    approximate: f64::tan,
    enclose: |x| &(Function::sin.enclose)(x) / &(Function::cos.enclose)(x),
    closed_form: None,
    signs: Shape::through_odd,
    singularities: Singularities::Elsewhere,
    has_zeros: true,
    is_circular: true,
    parity: Some(1),
    in_exponentials: Some(Product(&Apply("sin", &X), &Power(&Apply("cos", &X), -1, 1))),
    expand: None,
};
