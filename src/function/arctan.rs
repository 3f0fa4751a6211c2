//! The inverse of the tangent, with logarithmic singularities at `i` and `-i`.

use rug::Float;

use super::Slope::{self, Apply, Number, Product, Sum, X};
use super::enclosure::increasing;
use super::{Definition, Shape, Singularities};
use crate::number::Real;

pub static DEFINITION: Definition = Definition {
    spellings: &["arctan", "atan"],
    is_reserved: false,
    centre: (0, 0),
    derivative: (Number(1), Sum(&Number(1), &Product(&X, &X))),
    approximate: f64::atan,
    enclose: |x| increasing(x, Float::atan_round),
    closed_form: Some(Real::arctan),
    signs: Shape::through_mixed,
    singularities: Singularities::Elsewhere,
    has_zeros: true,
    is_circular: false,
    parity: Some(1),
    in_exponentials: Some(Product(&Slope::MINUS_I, &Apply("arctanh", &Slope::I_X))),
    expand: None,
};
