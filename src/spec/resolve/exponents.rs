//! Arithmetic on plain numbers, as in exponents and first terms.

use rug::Rational;
use rug::ops::Pow;

use crate::error::Diagnostic;
use crate::limits;
use crate::spec::mistakes::beyond_limit;
use crate::spec::syntax::{Arithmetic, Form, Parsed};

pub(super) fn is_plain_number(written: &Arithmetic) -> bool {
    let is_arithmetic = matches!(
        written.form,
        Form::Number(_) | Form::Negation(_) | Form::Sum(_) | Form::Product(_) | Form::Quotient(_) | Form::Power(_)
    );
    is_arithmetic && written.form.operands().iter().all(is_plain_number)
}

/// The value of an exponent.
pub(super) fn constant(written: &Arithmetic) -> Parsed<Rational> {
    // Far above any exponent that is allowed, and small enough for every step to be instant.
    const BITS: u32 = 256;
    let too_large = || beyond_limit(&written.span, "an exponent", limits::EXPONENT);
    let bounded = |value: Rational| {
        let is_small = value.numer().significant_bits() <= BITS && value.denom().significant_bits() <= BITS;
        if is_small { Ok(value) } else { Err(too_large()) }
    };
    let not_rational = || Diagnostic::at(&written.span, "an exponent must be a rational number, or a series");
    match &written.form {
        Form::Number(number) => bounded(number.value.clone()),
        Form::Negation(operand) => Ok(-constant(operand)?),
        Form::Sum(terms) => terms.iter().try_fold(Rational::new(), |sum, term| bounded(sum + constant(term)?)),
        Form::Product(factors) => {
            factors.iter().try_fold(1.into(), |product: Rational, factor| bounded(product * constant(factor)?))
        }
        Form::Quotient(parts) => match (constant(&parts[0])?, constant(&parts[1])?) {
            (_, divisor) if divisor == 0 => Err(Diagnostic::at(&written.span, "this divides by zero")),
            (dividend, divisor) => bounded(dividend / divisor),
        },
        Form::Power(parts) => match (constant(&parts[0])?, constant(&parts[1])?) {
            (base, exponent) if !exponent.is_integer() || (base == 0 && exponent < 0) => Err(not_rational()),
            (base, exponent) => {
                let exponent = exponent.numer().to_i32().filter(|exponent| exponent.unsigned_abs() <= BITS);
                bounded(base.pow(exponent.ok_or_else(too_large)?))
            }
        },
        Form::Name(_)
        | Form::Factorial(_)
        | Form::Call(_)
        | Form::Member(_)
        | Form::Sequence(_)
        | Form::Construction(..) => Err(not_rational()),
    }
}
