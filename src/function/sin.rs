//! The sine.

use rug::Float;

use super::Slope::{self, Apply, Number, Product, X};
use super::enclosure::of_bounded_slope;
use super::{Definition, Shape, Singularities};

pub static DEFINITION: Definition = Definition {
    spellings: &["sin"],
    is_reserved: false,
    centre: (0, 0),
    derivative: (Apply("cos", &X), Number(1)),
    approximate: f64::sin,
    enclose: |x| of_bounded_slope(x, Float::sin_round),
    closed_form: Some(|x| x.cos_sin().1),
    signs: Shape::through_mixed,
    singularities: Singularities::Nowhere,
    has_zeros: true,
    is_circular: true,
    parity: Some(1),
    in_exponentials: Some(Product(&Slope::MINUS_I, &Apply("sinh", &Slope::I_X))),
    expand: None,
};
