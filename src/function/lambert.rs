//! The principal branch of Lambert's function, the inverse of `w exp(w)`. It has a square-root singularity at `-1/e`.

use super::Slope::{Apply, Number, Product, Sum, Y};
use super::{Definition, Shape, Singularities};
use crate::number::{Ball, Real};

pub static DEFINITION: Definition = Definition {
    spellings: &["LambertW", "ProductLog", "lambert_w"],
    is_reserved: false,
    centre: (0, 0),
    derivative: (Apply("exp", &Product(&Number(-1), &Y)), Sum(&Number(1), &Y)),
    approximate: |x| Ball::enclosing(x, 53).lambert_w().to_f64(),
    enclose: Real::lambert_w,
    closed_form: None,
    signs: Shape::through_mixed,
    singularities: Singularities::Elsewhere,
    has_zeros: true,
    is_circular: false,
    parity: None,
    in_exponentials: None,
    expand: None,
};
