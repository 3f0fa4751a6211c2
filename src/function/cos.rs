//! The cosine.

use rug::Float;

use super::Slope::{self, Apply, Number, Product, X};
use super::enclosure::of_bounded_slope;
use super::{Definition, Shape, Singularities};

pub static DEFINITION: Definition = Definition {
    spellings: &["cos"],
    is_reserved: false,
    centre: (0, 1),
    derivative: (Product(&Number(-1), &Apply("sin", &X)), Number(1)),
    approximate: f64::cos,
    enclose: |x| of_bounded_slope(x, Float::cos_round),
    closed_form: Some(|x| x.cos_sin().0),
    signs: Shape::through_mixed,
    singularities: Singularities::Nowhere,
    has_zeros: true,
    is_circular: true,
    parity: Some(0),
    in_exponentials: Some(Apply("cosh", &Slope::I_X)),
    expand: None,
};
