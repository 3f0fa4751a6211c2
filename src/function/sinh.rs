//! The hyperbolic sine.

use rug::Float;

use super::Slope::{self, Apply, Number, Product, Sum, X};
use super::enclosure::increasing;
use super::{Definition, Shape, Singularities};

pub static DEFINITION: Definition = Definition {
    spellings: &["sinh"],
    is_reserved: false,
    centre: (0, 0),
    derivative: (Apply("cosh", &X), Number(1)),
    approximate: f64::sinh,
    enclose: |x| increasing(x, Float::sinh_round),
    closed_form: None,
    signs: Shape::through_odd,
    singularities: Singularities::Nowhere,
    has_zeros: true,
    is_circular: false,
    parity: Some(1),
    in_exponentials: Some(Product(
        &Slope::HALF,
        &Sum(&Apply("exp", &X), &Product(&Number(-1), &Apply("exp", &Slope::MINUS_X))),
    )),
    expand: None,
};
