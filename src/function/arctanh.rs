//! The inverse of the hyperbolic tangent, with logarithmic singularities at 1 and -1.

use rug::Float;

use super::Slope::{self, Apply, Number, Product, Sum, X};
use super::enclosure::increasing;
use super::{Definition, Shape, Singularities};

pub static DEFINITION: Definition = Definition {
    spellings: &["arctanh", "atanh", "artanh"],
    is_reserved: false,
    centre: (0, 0),
    derivative: (Number(1), Sum(&Number(1), &Product(&Number(-1), &Product(&X, &X)))),
    approximate: f64::atanh,
    enclose: |x| increasing(x, Float::atanh_round),
    closed_form: None,
    signs: Shape::through_odd,
    singularities: Singularities::Elsewhere,
    has_zeros: true,
    is_circular: false,
    parity: Some(1),
    in_exponentials: Some(Product(
        &Slope::HALF,
        &Sum(
            &Apply("log", &Sum(&Number(1), &X)),
            &Product(&Number(-1), &Apply("log", &Sum(&Number(1), &Slope::MINUS_X))),
        ),
    )),
    expand: None,
};
