//! Proves that all the terms of an infinite sum or product from some index on are of high order in `z`.
//!
//! The term is evaluated once for all those indices, over bounds: its constant term is a polynomial in the number of
//! steps `j >= 0` past that index, or has a lower bound, and the rest has a lower bound on its valuation.

use rug::Rational;
use rustc_hash::FxHashMap;

use super::bounds::{Bound, HIGHEST_DEGREE, NEVER, Number};
use crate::spec::{Arithmetical, Construction, Expression, ExpressionKind, Operation, SeriesOperator, Subject};

/// Within more sums than this, the first term of another is not looked at by itself.
const DEEPEST_SPLIT: usize = 3;

/// The constant terms of the series that have a known one.
pub type Heads = FxHashMap<Subject, Rational>;

pub struct Tail<'a> {
    /// The innermost is last.
    pub indices: Vec<(&'a str, Number)>,
    pub heads: &'a Heads,
}

impl<'a> Tail<'a> {
    /// `None` if it may have a pole.
    pub fn bound(&mut self, expression: &'a Expression) -> Option<Bound> {
        use ExpressionKind as Kind;
        let number = |value: Number| Bound::new(value, NEVER);
        Some(match &expression.kind {
            Kind::Number(value) => number(Number::of(value)),
            Kind::Z => Bound { is_sharp: true, ..Bound::of_valuation(1) },
            Kind::Mark(_) => number(Number::Any),
            Kind::Series { subject, z, marks } => {
                let head = self.heads.get(subject).filter(|_| marks.is_empty()).map_or(Number::Any, Number::of);
                let inner = z.as_ref().map_or(Some(1), |z| Some(self.bound(z)?.valuation()))?;
                if inner > 0 && marks.is_empty() { Bound::new(head, inner) } else { Bound::of_valuation(0) }
            }
            Kind::Negation(operand) => self.bound(operand)?.times(number(Number::of(-1))),
            Kind::Sum(terms) => {
                terms.iter().try_fold(number(Number::of(0)), |sum, it| Some(sum.plus(self.bound(it)?)))?
            }
            Kind::Product(parts) => {
                parts.iter().try_fold(number(Number::of(1)), |all, it| Some(all.times(self.bound(it)?)))?
            }
            Kind::Quotient(dividend, divisor) => self.bound(dividend)?.over(self.bound(divisor)?)?,
            Kind::Power(base, exponent) => self.bound(base)?.raised(number(Number::of(exponent)))?,
            // An operand that starts elsewhere than at the centre has no image.
            Kind::Apply(function, operand) => Bound::new(Number::of(function.centre.1), self.bound(operand)?.rest),
            Kind::Construction(kind, operand, bounds) => match self.bound(operand)?.valuation() {
                0 => Bound::of_valuation(0),
                first if bounds.least == 0 && *kind != Construction::Cyc => Bound::new(Number::of(1), first),
                first => Bound::of_valuation(first * i64::from(bounds.least.max(1))),
            },
            Kind::Operator(operator, operands) => self.operator(operator, operands)?,
        })
    }

    fn operator(&mut self, operator: &'a SeriesOperator, operands: &'a [Expression]) -> Option<Bound> {
        let number = |value: Number| Bound::new(value, NEVER);
        Some(match operator {
            SeriesOperator::Index(name) => number(self.indices.iter().rfind(|it| it.0 == name)?.1.clone()),
            SeriesOperator::Infinity => number(Number::AtLeast(NEVER.into())),
            // As the start of a range, a mere bound says nothing of how many terms there are.
            SeriesOperator::Divisors => number(Number::AtLeast(1.into())),
            SeriesOperator::Raised => self.bound(&operands[0])?.raised(self.bound(&operands[1])?)?,
            SeriesOperator::Arithmetical(function) => {
                let arguments: Vec<_> = operands.iter().map(|it| Some(self.bound(it)?.head)).collect::<Option<_>>()?;
                number(arithmetical(*function, &arguments))
            }
            SeriesOperator::Iterated(operation, name) => {
                let ends = [self.bound(&operands[1])?.head, self.bound(&operands[2])?.head];
                self.iterated(*operation, name, &operands[0], ends)?
            }
            SeriesOperator::Derivative if operands.len() == 1 => {
                Bound::of_valuation(self.bound(&operands[0])?.rest - 1)
            }
            SeriesOperator::Integral => Bound::of_valuation(self.bound(&operands[0])?.valuation() + 1),
            SeriesOperator::Reversion => Bound::of_valuation(1),
            SeriesOperator::Derivative | SeriesOperator::Member | SeriesOperator::Given(_) => Bound::of_valuation(0),
            SeriesOperator::Family(_) | SeriesOperator::Implicit | SeriesOperator::Starting(_) => return None,
        })
    }

    fn at(&mut self, name: &'a str, index: Number, term: &'a Expression) -> Option<Bound> {
        self.indices.push((name, index));
        let bound = self.bound(term);
        self.indices.pop();
        bound
    }

    fn iterated(
        &mut self,
        operation: Operation,
        name: &'a str,
        term: &'a Expression,
        [first, last]: [Number; 2],
    ) -> Option<Bound> {
        // Rounding the two ends inwards loses less than 2, and nothing if they are whole.
        let is_whole = |end: &Number| end.polynomial().is_some_and(|it| it.content().is_integer());
        let ends = Number::of(i32::from(is_whole(&first)) + i32::from(is_whole(&last)) - 1);
        let count = last.plus(&first.times(&Number::of(-1))).plus(&ends).at_least(0).unwrap_or_default();
        let all = self.at(name, Number::bounded(first.least()), term)?;
        Some(match operation {
            _ if all.order(operation) > 0 => Bound::new(all.head, all.rest),
            // The first term alone may have a constant term, as in the sum of `z^(j k)` from `j = 0`.
            Operation::Sum if count >= 1 && is_whole(&first) && self.indices.len() <= DEEPEST_SPLIT => {
                let later = self.at(name, Number::bounded(first.plus(&Number::of(1)).least()), term)?;
                let head = if later.valuation() > 0 { later.head } else { Number::Any };
                Bound { is_sharp: false, ..self.at(name, first, term)?.plus(Bound::new(head, later.rest)) }
            }
            Operation::Sum => Bound::new(Number::Any, all.rest),
            Operation::Product if all.valuation() > 0 => {
                Bound::of_valuation(all.rest * count.min(NEVER.into()).to_f64() as i64)
            }
            Operation::Product => Bound::new(Number::bounded(all.head.at_least(1).map(|_| 1.into())), all.rest),
        })
    }
}

fn arithmetical(function: Arithmetical, arguments: &[Number]) -> Number {
    let constants: Option<Vec<_>> = arguments.iter().map(Number::constant).collect();
    match (function, constants.and_then(|constants| function.at(&constants).ok())) {
        (_, Some(value)) => Number::of(value),
        (Arithmetical::Factorial, _) => Number::bounded(arguments[0].at_least(1).or_else(|| Some(1.into()))),
        (Arithmetical::Sigma | Arithmetical::Tau | Arithmetical::Phi, _) => Number::AtLeast(1.into()),
        (Arithmetical::Floor, _) => Number::bounded(arguments[0].least().map(Rational::floor)),
        (Arithmetical::Binomial, _) => match (0..HIGHEST_DEGREE as i32).find(|&count| arguments[1].is(count)) {
            Some(count) => (0..count).fold(Number::of(1), |product, i| {
                product.times(&arguments[0].plus(&Number::of(-i))).times(&Number::of((1, i + 1)))
            }),
            None => Number::Any,
        },
        (Arithmetical::Ceiling, _) => Number::bounded(arguments[0].least()),
        (Arithmetical::Abs, _) => {
            let negated = arguments[0].times(&Number::of(-1));
            Number::bounded(arguments[0].least().max(negated.least()).max(Some(0.into())))
        }
        // From `k = -1` on, `F(k)` is at least 0 and `k - 1`. Before that its signs alternate.
        (Arithmetical::Fibonacci, _) => {
            Number::bounded(arguments[0].at_least(-1).map(|least| (least - 1u32).max(0.into())))
        }
        (Arithmetical::Gcd | Arithmetical::Lcm | Arithmetical::Stirling2, _) => Number::AtLeast(0.into()),
        (Arithmetical::Mu | Arithmetical::Mod | Arithmetical::Stirling1, _) => Number::Any,
    }
}
