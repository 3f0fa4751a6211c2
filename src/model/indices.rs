//! The values of the indices of sums, products and families, and the numbers that expressions then stand for.

use std::cell::Cell;
use std::f64::consts::LOG10_2;
use std::rc::Rc;

use rug::Rational;
use rug::ops::Pow;

use crate::error::{Error, Result};
use crate::limits;
use crate::source::Span;
use crate::spec::{Expression, ExpressionKind, Operation, SeriesOperator, beyond_limit, divisors};

#[derive(Debug, Clone, Default)]
pub struct Indices {
    /// The innermost is last.
    pub values: Vec<(String, i64)>,
    /// How many values indices have taken, shared by all that descend from one another.
    taken: Rc<Cell<usize>>,
}

impl Indices {
    pub fn new(values: &[(String, i64)]) -> Self {
        Self { values: values.to_vec(), taken: Rc::default() }
    }

    /// No index has a value, but the count goes on.
    pub fn emptied(&self) -> Self {
        Self { values: Vec::new(), taken: self.taken.clone() }
    }

    pub fn with(&self, name: &str, value: i64, span: &Span) -> Result<Self> {
        crate::threads::checkpoint();
        if self.taken.replace(self.taken.get() + 1) > limits::INDEX_VALUES {
            return Err(beyond_limit(span, "the terms of all sums and products", limits::INDEX_VALUES).into());
        }
        let mut inner = self.clone();
        inner.values.push((name.to_owned(), value));
        Ok(inner)
    }

    /// An error that says at which values of the indices it arose.
    pub fn error(&self, span: &Span, message: &str) -> Error {
        let values: Vec<_> = self.values.iter().map(|(name, value)| format!("{name} = {value}")).collect();
        Error::at(span, if values.is_empty() { message.into() } else { format!("{message}, at {}", values.join(", ")) })
    }

    /// `None` unless the expression is a rational number.
    pub fn number(&self, expression: &Expression) -> Result<Option<Rational>> {
        use {ExpressionKind as Kind, SeriesOperator as Operator};
        let span = &expression.span;
        match &expression.kind {
            Kind::Operator(Operator::Iterated(operation, name), parts) => {
                return self.iterated(*operation, name, parts);
            }
            Kind::Z | Kind::Mark(_) | Kind::Series { .. } | Kind::Apply(..) | Kind::Construction(..) => {
                return Ok(None);
            }
            _ => {}
        }
        let mut values = Vec::new();
        for operand in expression.operands() {
            let Some(value) = self.number(operand)? else { return Ok(None) };
            values.push(value);
        }
        Ok(Some(match &expression.kind {
            Kind::Number(value) => value.clone(),
            Kind::Negation(_) => -values.remove(0),
            Kind::Sum(_) => values.into_iter().sum(),
            Kind::Product(_) => values.into_iter().try_fold(1.into(), |a: Rational, b| bounded(a * b, span))?,
            Kind::Quotient(..) if values[1] == 0 => return Err(self.error(span, "this divides by zero")),
            Kind::Quotient(..) => values.remove(0) / &values[0],
            Kind::Power(_, exponent) => return self.power(&values[0], exponent, span),
            Kind::Operator(Operator::Raised, _) => return self.power(&values[0], &values[1], span),
            Kind::Operator(Operator::Arithmetical(function), _) => {
                function.at(&values).map_err(|message| self.error(span, &message))?
            }
            Kind::Operator(Operator::Index(name), _) => {
                return Ok(self.values.iter().rfind(|(index, _)| index == name).map(|(_, value)| (*value).into()));
            }
            _ => return Ok(None),
        }))
    }

    /// `None` for a root of anything but 1.
    pub fn power(&self, base: &Rational, exponent: &Rational, span: &Span) -> Result<Option<Rational>> {
        if *base == 0 && *exponent < 0 {
            return Err(self.error(span, "this divides by zero"));
        } else if !exponent.is_integer() {
            return Ok((*base == 1).then(|| base.clone()));
        } else if base.is_integer() && *base.as_abs() <= 1 && *exponent != 0 {
            return Ok(Some(base.clone().pow(if exponent.numer().is_odd() { 1 } else { 2 })));
        }
        let bits = f64::from(base.numer().significant_bits().max(base.denom().significant_bits()) - 1).max(1.0);
        if bits * exponent.to_f64().abs() * LOG10_2 > limits::NUMBER_DIGITS as f64 {
            return Err(beyond_limit(span, "a number's digits", limits::NUMBER_DIGITS).into());
        }
        Ok(Some(base.clone().pow(exponent.to_f64() as i32)))
    }

    /// The value of an index, or of a bound on one.
    pub fn whole(&self, expression: &Expression) -> Result<i64> {
        let Some(value) = self.number(expression)?.filter(Rational::is_integer) else {
            return Err(self.error(&expression.span, "an index must be a whole number"));
        };
        let small = value.numer().to_i32().map(i64::from);
        Ok(small.ok_or_else(|| beyond_limit(&expression.span, "an index", i32::MAX))?)
    }

    /// The first and the last value of the index, from the operands of a sum or product. `None` is infinity.
    pub fn range(&self, operands: &[Expression]) -> Result<[Option<i64>; 2]> {
        let is_infinite = |part: &Expression| matches!(part.operator(), Some((SeriesOperator::Infinity, _)));
        let end = |end: &Expression, round: fn(Rational) -> Rational| match self.number(end)? {
            _ if end.parts().any(is_infinite) => Ok(None),
            // As in `k = 0..n/2`.
            Some(value) => {
                self.whole(&Expression { kind: ExpressionKind::Number(round(value)), span: end.span.clone() }).map(Some)
            }
            None => self.whole(end).map(Some),
        };
        let range = [end(&operands[1], Rational::ceil)?, end(&operands[2], Rational::floor)?];
        match range {
            [Some(first), Some(last)] if last - first >= limits::INDEX_VALUES as i64 => {
                Err(beyond_limit(&operands[2].span, "the terms of all sums and products", limits::INDEX_VALUES).into())
            }
            _ => Ok(range),
        }
    }

    /// All values of the index, unless they are infinitely many.
    pub fn finite_range(&self, operands: &[Expression]) -> Result<Option<Vec<i64>>> {
        if let Some((SeriesOperator::Divisors, _)) = operands[1].operator() {
            let found = divisors(&self.whole(&operands[2])?.into());
            return found.map(Some).map_err(|why| self.error(&operands[2].span, &why));
        }
        let [first, last] = self.range(operands)?;
        Ok(first.zip(last).map(|(first, last)| (first..=last).collect()))
    }

    fn iterated(&self, operation: Operation, name: &str, operands: &[Expression]) -> Result<Option<Rational>> {
        let (Some(values), term) = (self.finite_range(operands)?, &operands[0]) else { return Ok(None) };
        let mut total = Rational::from(u8::from(operation == Operation::Product));
        for index in values {
            let Some(value) = self.with(name, index, &term.span)?.number(term)? else { return Ok(None) };
            total = bounded(if operation == Operation::Sum { total + value } else { total * value }, &term.span)?;
        }
        Ok(Some(total))
    }
}

fn bounded(value: Rational, span: &Span) -> Result<Rational> {
    let bits = value.numer().significant_bits().max(value.denom().significant_bits());
    if f64::from(bits) * LOG10_2 > limits::NUMBER_DIGITS as f64 {
        return Err(beyond_limit(span, "a number's digits", limits::NUMBER_DIGITS).into());
    }
    Ok(value)
}
