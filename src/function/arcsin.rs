//! The inverse of the sine, with square-root singularities at 1 and -1.

use rug::Float;

use super::Slope::{self, Apply, Number, Power, Product, Sum, X};
use super::enclosure::increasing;
use super::{Definition, Shape, Singularities};

pub static DEFINITION: Definition = Definition {
    spellings: &["arcsin", "asin"],
    is_reserved: false,
    centre: (0, 0),
    derivative: (Power(&Sum(&Number(1), &Product(&Number(-1), &Product(&X, &X))), -1, 2), Number(1)),
    approximate: f64::asin,
    enclose: |x| increasing(x, Float::asin_round),
    closed_form: None,
    signs: Shape::through_odd,
    singularities: Singularities::Elsewhere,
    has_zeros: true,
    is_circular: false,
    parity: Some(1),
    in_exponentials: Some(Product(&Slope::MINUS_I, &Apply("arcsinh", &Slope::I_X))),
    expand: None,
};
