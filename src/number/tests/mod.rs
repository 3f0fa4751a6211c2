//! Seeded properties of the numbers, against exact rationals and known identities.

mod balls;
mod bounds;
mod guesses;
mod lanes;
mod polynomials;
mod reals;

use rug::float::{exp_max, exp_min};

use super::{Ball, Polynomial};
use crate::tests::*;

fn random_rational(random: &mut impl RngExt, size: i64) -> Rational {
    (random.random_range(-size..=size), random.random_range(1..=size)).into()
}

/// Of either sign; near 1, at an end of the range of floats, or halfway there, so that products cross that end.
pub fn extreme_float(random: &mut impl RngExt, bits: u32) -> Float {
    let centre = pick(random, &[0, 0, exp_min(), exp_min() / 2, exp_max() / 2, exp_max()]);
    let exponent = (centre + random.random_range(-4..=4)).clamp(exp_min(), exp_max() - 1);
    let mantissa = Float::with_val(bits, Rational::from((random.random_range(500..1000), 999)));
    (if random.random() { mantissa } else { -mantissa }) << exponent
}

/// A finite `value` over `2^exponent`: exactly, unless that is so far from 1 that its further size does not matter.
pub fn scaled(value: &Float, exponent: i64) -> Rational {
    let (mantissa, own) = value.to_integer_exp().unwrap();
    Rational::from(mantissa) << (i64::from(own) - exponent).clamp(-2000, 2000) as i32
}

/// The root next to a double that has about 12 of its digits.
fn root(coefficients: &[i64], near: f64) -> Real {
    let near = Ball::enclosing(near, BITS).widened(&Float::with_val(53, 1e-11));
    let root = Real::algebraic(&Polynomial::from_integers(coefficients.iter().copied()), &near);
    assert!(root.is_exact());
    root
}

fn exact_text(value: &Real) -> String {
    value.describe(30, true).exact.unwrap_or_else(|| "none".into())
}
