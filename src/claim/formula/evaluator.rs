//! One walk over a formula, for every way to represent a function of the size.

mod ranges;

use std::cmp::Ordering;

use rug::Rational;

use super::constants::{self, supported};
use super::value::{Value, Varying};
use super::{Attempt, Obstacle, SizeClass, Stated, is_same};
use crate::function::{EXP, LOG};
use crate::number::Real;
use crate::spec::{Formula, FormulaKind, Operation, Unary};

/// A number of this many bits costs as much again as the operation on it.
const BITS_PER_STEP: u32 = 2048;

/// Evaluates one reading of a formula.
pub struct Evaluator<'a, V> {
    pub stated: &'a Stated<'a>,
    /// By how many units each decimal is moved.
    pub moves: &'a [Rational],
    pub size: &'a Value<V>,
    pub class: SizeClass,
    pub bits: u32,
    pub indices: Vec<Value<V>>,
    /// The signs of the numbers divided by, in order.
    pub divisors: Vec<Option<Ordering>>,
}

/// An arithmetical function has values at all positive integers, though gfa computes only some.
fn outside_domain(operands: &[Rational]) -> Obstacle {
    let has_value = operands.iter().all(|operand| operand.is_integer() && *operand > 0);
    if has_value { Obstacle::Unsupported(None) } else { Obstacle::Undefined(None) }
}

impl<V: Varying> Evaluator<'_, V> {
    pub fn value(&mut self, formula: &Formula) -> Attempt<Value<V>> {
        crate::threads::checkpoint();
        let mut attempt = self.of_kind(formula);
        if let (Ok(Value::Constant(number)), true) = (&attempt, self.moves.iter().all(Rational::is_zero)) {
            self.stated.observe(formula, number.as_rational());
        }
        attempt = attempt.and_then(|value| self.accounted(value));
        if let Err(Obstacle::Undefined(part) | Obstacle::Unsupported(part) | Obstacle::Split(part, _)) = &mut attempt {
            part.get_or_insert_with(|| formula.span.clone());
        }
        attempt
    }

    fn of_kind(&mut self, formula: &Formula) -> Attempt<Value<V>> {
        match &formula.kind {
            FormulaKind::Sum(terms) => self.fold(Operation::Sum, terms),
            FormulaKind::Product(factors) => self.fold(Operation::Product, factors),
            FormulaKind::Iterated { operation, from, to, body } if matches!(from.kind, FormulaKind::Divisors) => {
                self.over_divisors(*operation, to, body)
            }
            FormulaKind::Arithmetical(function, operands) => {
                let operands = operands.iter().map(|operand| self.rational(operand)).collect::<Attempt<Vec<_>>>()?;
                Ok(self.number(function.at(&operands).map_err(|_| outside_domain(&operands))?))
            }
            FormulaKind::Iterated { operation, from, to, body } => self.iterated(*operation, from, to, body),
            FormulaKind::Negation(a) => self.value(a)?.times(self.number(-1)),
            FormulaKind::Quotient(a, b) => {
                let (dividend, divisor) = (self.value(a)?, self.value(b)?);
                self.note_divisor(&divisor);
                dividend.over(divisor)
            }
            FormulaKind::Power(a, b) => {
                let (base, exponent) = (self.value(a)?, self.value(b)?);
                if exponent.as_rational().is_some_and(|exponent| *exponent < 0) {
                    self.note_divisor(&base);
                }
                self.power(base, exponent)
            }
            FormulaKind::Binomial(a, b) => {
                let (upper, lower) = (self.value(a)?, self.value(b)?);
                self.binomial(upper, lower)
            }
            FormulaKind::Apply(function, a) => self.value(a).and_then(|a| self.apply(*function, a)),
            FormulaKind::Integer(value) => Ok(self.number(value)),
            FormulaKind::Decimal { value, unit } => Ok(self.number(unit.clone() * self.nudge(formula) + value)),
            FormulaKind::Size => Ok(self.size.clone()),
            FormulaKind::Index(depth) => Ok(self.indices[*depth].clone()),
            FormulaKind::Pi => Ok(Value::Constant(Real::pi(self.bits))),
            FormulaKind::E => Ok(Value::Constant(self.e())),
            FormulaKind::EulerGamma => Ok(Value::Constant(Real::euler_gamma(self.bits))),
            FormulaKind::Order { of, is_strict } => {
                supported(self.value(of)?.into_varying().remainder(*is_strict)).map(Value::Varying)
            }
            FormulaKind::Count(_) | FormulaKind::Divisors => Err(Obstacle::Unsupported(None)),
        }
    }

    fn rational(&mut self, formula: &Formula) -> Attempt<Rational> {
        supported(self.value(formula)?.as_rational().cloned())
    }

    fn note_divisor(&mut self, divisor: &Value<V>) {
        if let Value::Constant(number) = divisor {
            self.divisors.push(number.sign());
        }
    }

    /// Charges for a value, and refuses one that overflowed.
    fn accounted(&self, value: Value<V>) -> Attempt<Value<V>> {
        let cost = match &value {
            Value::Constant(number) if !number.ball().is_finite() => return Err(Obstacle::Unsupported(None)),
            Value::Constant(number) => {
                let length = number.length();
                self.stated.longest.set(self.stated.longest.get().max(length));
                let steps = 1 + u64::from(length.min(1 << 22).max(self.bits) / BITS_PER_STEP);
                if number.as_rational().is_some() { steps } else { 8 * steps }
            }
            Value::Varying(_) => 16,
        };
        self.stated.work_left.set(supported(self.stated.work_left.get().checked_sub(cost))?);
        Ok(value)
    }

    fn number(&self, value: impl Into<Rational>) -> Value<V> {
        Value::Constant(Real::rational(value, self.bits))
    }

    fn e(&self) -> Real {
        Real::rational(1, self.bits).exp()
    }

    fn nudge(&self, decimal: &Formula) -> Rational {
        let place = self.stated.decimals.iter().position(|each| is_same(each, decimal));
        place.map_or_else(Rational::new, |place| self.moves[place].clone())
    }

    fn neutral(&self, operation: Operation) -> Value<V> {
        self.number(u8::from(operation == Operation::Product))
    }

    fn fold(&mut self, operation: Operation, operands: &[Formula]) -> Attempt<Value<V>> {
        operands.iter().try_fold(self.neutral(operation), |total, operand| {
            let total = total.combine(operation, self.value(operand)?)?;
            self.accounted(total)
        })
    }

    fn apply(&self, function: Unary, operand: Value<V>) -> Attempt<Value<V>> {
        match function {
            Unary::Sqrt => operand.pow(&(1, 2).into()),
            Unary::Elementary(function) if function == EXP => self.exp(operand),
            Unary::Elementary(function) if function == LOG => operand.log(),
            Unary::Elementary(function) => {
                let operand = if function.is_circular { self.turned(operand)? } else { operand };
                operand.map(|number| Ok(constants::elementary(function, number)), |it| it.apply(function))
            }
            Unary::Zeta => operand.map(constants::zeta, |_| None),
            Unary::DoubleFactorial => self.double_factorial(operand),
            Unary::Gamma => operand.gamma(),
            Unary::Factorial => self.factorial(operand),
            Unary::Floor => self.floor(operand),
        }
    }

    /// An angle without the whole turns that it makes within a class of sizes.
    fn turned(&self, angle: Value<V>) -> Attempt<Value<V>> {
        let (Value::Varying(varying), Value::Varying(size)) = (&angle, self.size) else { return Ok(angle) };
        let Some(turns) = varying.turns_per_size() else { return Ok(angle) };
        let all = supported(size.times(&V::constant(Real::rational(turns, self.bits))))?;
        let whole = self.floor(Value::Varying(all))?;
        angle.plus(whole.times(Value::Constant(Real::pi(self.bits).scale(&(-2).into())))?)
    }

    /// `m!!` is `2^(m/2) (m/2)!`, times `sqrt(2/pi)` if `m` is odd.
    fn double_factorial(&self, operand: Value<V>) -> Attempt<Value<V>> {
        let half = operand.times(self.number((1, 2)))?;
        let excess = match &half {
            Value::Constant(half) => supported(half.as_rational().cloned())?.rem_floor() * 2u32,
            Value::Varying(half) => self.fractional_part(half, 1)? * 2u32,
        };
        let factor =
            Real::pi(self.bits).scale(&(1, 2).into()).pow(&-(supported(excess.is_integer().then_some(excess))? / 2u32));
        self.power(self.number(2), half.clone())?.times(self.factorial(half)?)?.times(Value::Constant(factor))
    }

    fn exp(&self, operand: Value<V>) -> Attempt<Value<V>> {
        operand.map(|number| Ok(number.exp()), |function| function.exponential(&self.e()))
    }

    fn factorial(&self, operand: Value<V>) -> Attempt<Value<V>> {
        operand.plus(self.number(1))?.gamma()
    }

    /// The fractional part of `line / divisor`, which is the same throughout a class that is fine enough.
    fn fractional_part(&self, line: &V, divisor: u32) -> Attempt<Rational> {
        let (slope, offset) = supported(line.as_line())?;
        let step = (&slope * Rational::from((self.class.modulus, divisor))).into_numer_denom().1;
        match supported(step.to_usize())? {
            1 => Ok(((slope * self.class.residue + offset) / divisor).rem_floor()),
            factor => Err(Obstacle::Split(None, factor)),
        }
    }

    fn floor(&self, operand: Value<V>) -> Attempt<Value<V>> {
        match &operand {
            Value::Constant(number) => Ok(self.number(constants::floor(number)?)),
            Value::Varying(line) => {
                let excess = self.fractional_part(line, 1)?;
                operand.plus(self.number(-excess))
            }
        }
    }

    fn power(&self, base: Value<V>, exponent: Value<V>) -> Attempt<Value<V>> {
        match (&base, &exponent, exponent.as_rational()) {
            (_, _, Some(exponent)) => base.pow(exponent),
            (Value::Constant(base), Value::Varying(exponent), _) => {
                let sign = supported(base.sign().filter(|sign| sign.is_ne()))?;
                let size = Value::Varying(supported(exponent.exponential(&base.scale(&(sign as i32).into())))?);
                let half_turns = if sign.is_lt() { self.fractional_part(exponent, 2)? * 2u32 } else { Rational::new() };
                size.times(self.number(-1).pow(&half_turns)?)
            }
            (Value::Constant(base), ..) if base.sign() != Some(Ordering::Greater) => Err(Obstacle::Unsupported(None)),
            _ => self.exp(exponent.times(base.log()?)?),
        }
    }

    fn binomial(&self, upper: Value<V>, lower: Value<V>) -> Attempt<Value<V>> {
        let minus = |a: &Value<V>, b: &Value<V>| a.clone().plus(b.clone().times(self.number(-1))?);
        match (&upper, &lower) {
            (Value::Constant(upper), Value::Constant(lower)) => constants::binomial(upper, lower).map(Value::Constant),
            // Negating the upper index keeps the arguments of Gamma positive.
            (Value::Constant(_), _) => {
                let reflected = minus(&minus(&lower, &upper)?, &self.number(1))?;
                let divisor = minus(&self.number(0), &upper)?.gamma().or(Err(Obstacle::Unsupported(None)))?;
                let size = self.factorial(reflected)?.over(self.factorial(lower.clone())?.times(divisor)?)?;
                size.times(self.power(self.number(-1), lower)?)
            }
            _ => {
                let rest = minus(&upper, &lower)?;
                let divisor =
                    self.factorial(lower).or(Err(Obstacle::Unsupported(None)))?.times(self.factorial(rest)?)?;
                self.factorial(upper)?.over(divisor)
            }
        }
    }
}
