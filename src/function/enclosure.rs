//! Enclosures of the functions that MPFR rounds correctly, and that are 0 or 1 at 0.

use std::cmp::Ordering;

use rug::Float;
use rug::float::Round;

use crate::number::{Ball, Real};

type Rounded = fn(&mut Float, Round) -> Ordering;

/// The true value lies between the two roundings. Outside the function's domain they are NaN, and give the whole line.
fn at(point: &Float, bits: u32, function: Rounded) -> Ball {
    let [low, high] = [Round::Down, Round::Up].map(|direction| {
        let mut value = Float::with_val(point.prec().max(bits + 16), point);
        function(&mut value, direction);
        Ball::point(value)
    });
    Ball::between(&low, &high, bits)
}

/// The value at an exact 0 stays exact.
fn enclosed(operand: &Real, function: Rounded, elsewhere: impl FnOnce(&Ball, u32) -> Ball) -> Real {
    let (ball, bits) = (operand.ball(), operand.bits());
    match operand.is_zero().then(|| at(&Float::new(bits), bits, function).mid().to_rational()).flatten() {
        Some(value) => Real::rational(value, bits),
        None if ball.is_finite() => elsewhere(ball, bits).into(),
        None => Ball::whole_line(bits).into(),
    }
}

/// An increasing function lies between its values at the ends.
pub fn increasing(operand: &Real, function: Rounded) -> Real {
    enclosed(operand, function, |ball, bits| {
        Ball::between(&at(&ball.lower(), bits, function), &at(&ball.upper(), bits, function), bits)
    })
}

/// A function whose derivative is at most 1 in absolute value changes by no more than its operand does.
pub fn of_bounded_slope(operand: &Real, function: Rounded) -> Real {
    // Reducing a larger operand modulo pi takes time in proportion to its length.
    const LARGEST_EXPONENT: i32 = 1 << 20;
    enclosed(operand, function, |ball, bits| match ball.mid().get_exp() {
        Some(LARGEST_EXPONENT..) => Ball::whole_line(bits),
        _ => at(ball.mid(), bits, function).widened(&ball.radius()),
    })
}
