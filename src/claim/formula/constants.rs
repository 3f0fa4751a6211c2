//! The functions of a formula on numbers. Each tells an undefined value from one that is out of reach.

use std::cmp::Ordering;

use rug::{Complete, Float, Integer, Rational};

use super::{Attempt, Obstacle};
use crate::function::Function;
use crate::number::{Ball, Real, as_whole};

/// The largest integer whose factorial is computed.
const FACTORIAL: u32 = 250_000;
/// The most factors that are multiplied one by one.
const FACTORS: u32 = 10_000;
/// The most bits of a binomial coefficient, or of a number whose floor is taken.
const INTEGER_BITS: u64 = 1 << 22;

pub fn supported<T>(value: Option<T>) -> Attempt<T> {
    value.ok_or(Obstacle::Unsupported(None))
}

pub fn power(base: &Real, exponent: &Rational) -> Attempt<Real> {
    match base.sign() {
        Some(Ordering::Equal) if *exponent < 0 => Err(Obstacle::Undefined(None)),
        Some(Ordering::Less) if !exponent.is_integer() => Err(Obstacle::Undefined(None)),
        _ => Ok(base.pow(exponent)),
    }
}

pub fn log(operand: &Real) -> Attempt<Real> {
    if operand.sign().is_some_and(Ordering::is_le) { Err(Obstacle::Undefined(None)) } else { Ok(operand.log()) }
}

pub fn elementary(function: Function, operand: &Real) -> Real {
    function.closed_form.unwrap_or(function.enclose)(operand)
}

pub fn zeta(operand: &Real) -> Attempt<Real> {
    let at = supported(operand.as_rational().filter(|at| *at.as_abs() <= FACTORS))?;
    match (as_whole::<u32>(at), operand.bits()) {
        (Some(1), _) => Err(Obstacle::Undefined(None)),
        (Some(order @ 2..), bits) => Ok(Real::zeta(order, bits)),
        // The argument is rounded to twice the bits, which moves the value by far less than the bits given up here.
        (_, bits) => {
            let value = Ball::enclosing(Float::with_val(2 * bits + 2 * operand.length(), at).zeta_ref(), bits);
            let error = value.magnitude() >> (bits - 8);
            Ok(value.widened(&error).into())
        }
    }
}

pub fn reciprocal_gamma(operand: &Real) -> Attempt<Real> {
    let at = supported(operand.as_rational().filter(|at| *at.as_abs() <= FACTORS))?;
    supported(Real::reciprocal_gamma_taylor(at, 1, operand.bits()).pop())
}

pub fn gamma(operand: &Real) -> Attempt<Real> {
    match operand.as_rational().filter(|at| at.is_integer()).map(Rational::numer) {
        Some(at) if *at <= 0 => Err(Obstacle::Undefined(None)),
        Some(at) => {
            let at = supported(at.to_u32().filter(|&at| at <= FACTORIAL))?;
            Ok(Real::rational(Integer::factorial(at - 1).complete(), operand.bits()))
        }
        None => power(&reciprocal_gamma(operand)?, Rational::NEG_ONE),
    }
}

/// For a whole `lower`, the falling factorial over `lower!`, and 0 if `lower` is negative.
pub fn binomial(upper: &Real, lower: &Real) -> Attempt<Real> {
    let number = |value: Rational| Real::rational(value, upper.bits());
    let one = number(1.into());
    let Some(count) = lower.as_rational().filter(|lower| lower.is_integer()).map(Rational::numer) else {
        let divisors = &reciprocal_gamma(&(lower + &one))? * &reciprocal_gamma(&(&(upper - lower) + &one))?;
        return Ok(&gamma(&(upper + &one))? * &divisors);
    };
    match upper.as_rational().filter(|upper| upper.is_integer()).map(Rational::numer) {
        _ if *count < 0 => Ok(number(0.into())),
        Some(top) if *top >= 0 && count > top => Ok(number(0.into())),
        Some(top) => {
            let is_short = |count: &u32| u64::from(*count) * u64::from(top.significant_bits()) <= INTEGER_BITS;
            Ok(number(top.binomial_ref(supported(count.to_u32().filter(is_short))?).complete().into()))
        }
        None => {
            let count = supported(count.to_u32().filter(|&count| count <= FACTORS))?;
            Ok((0..count).fold(one, |product, k| (&product * &(upper - &number(k.into()))).scale(&(1, k + 1).into())))
        }
    }
}

pub fn floor(operand: &Real) -> Attempt<Integer> {
    if let Some(value) = operand.as_rational() {
        return Ok(value.floor_ref().into());
    }
    let whole_bits = operand.ball().magnitude().get_exp().unwrap_or(0).max(0).unsigned_abs();
    let precise = operand
        .with_bits(operand.bits() + supported(Some(whole_bits).filter(|&bits| u64::from(bits) <= INTEGER_BITS))?);
    let nearest =
        supported(precise.ball().mid().to_integer().filter(|_| precise.ball().accuracy() > f64::from(whole_bits + 2)))?;
    let sign = supported((&precise - &Real::rational(&nearest, precise.bits())).sign())?;
    Ok(nearest - u32::from(sign.is_lt()))
}
