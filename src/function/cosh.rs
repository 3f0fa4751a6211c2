//! The hyperbolic cosine.

use super::Slope::{self, Apply, Number, Product, Sum, X};
use super::{Definition, Shape, Singularities};

pub static DEFINITION: Definition = Definition {
    spellings: &["cosh"],
    is_reserved: false,
    centre: (0, 1),
    derivative: (Apply("sinh", &X), Number(1)),
    approximate: f64::cosh,
    enclose: |x| (&x.exp() + &(-x).exp()).scale(&(1, 2).into()),
    closed_form: None,
    signs: Shape::through_even,
    singularities: Singularities::Nowhere,
    has_zeros: true,
    is_circular: false,
    parity: Some(0),
    in_exponentials: Some(Product(&Slope::HALF, &Sum(&Apply("exp", &X), &Apply("exp", &Slope::MINUS_X)))),
    expand: None,
};
