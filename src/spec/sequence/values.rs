//! Formulas in rational arithmetic, with the next count as an unknown.

use rug::ops::Pow;
use rug::{Complete, Integer, Rational};

use crate::limits::{FORMULA_BITS, FORMULA_WORK};
use crate::number::as_whole;
use crate::source::Span;
use crate::spec::arithmetical::divisors;
use crate::spec::claims::{Formula, FormulaKind, Operation, Unary};

/// What an operation costs beside its digits.
const OVERHEAD: u64 = 100;

#[derive(Debug)]
pub enum Failure {
    /// It reads a count before the first.
    Missing,
    Undetermined,
    Undefined(Span),
    /// With what a function asks of its arguments.
    OutOfDomain(Span, String),
    Irrational(Span),
    NotLinear(Span),
    Later(Span),
    TooLarge(Span),
}

pub type Exactly<T> = Result<T, Failure>;

/// `constant + slope * unknown`
#[derive(Default)]
struct Affine {
    constant: Rational,
    slope: Rational,
}

impl<T: Into<Rational>> From<T> for Affine {
    fn from(constant: T) -> Self {
        Self { constant: constant.into(), slope: Rational::new() }
    }
}

pub struct Values {
    /// The size of the first count that may be read.
    first: usize,
    work_left: u64,
    size: i64,
    indices: Vec<Integer>,
}

fn bits(value: &Rational) -> u64 {
    u64::from(value.numer().significant_bits()) + u64::from(value.denom().significant_bits()) - 1
}

impl Values {
    pub fn new(first: usize) -> Self {
        Self { first, work_left: FORMULA_WORK, size: 0, indices: Vec::new() }
    }

    /// The count after the given ones, for which the formula is 0 at this `n`.
    pub fn solve(&mut self, formula: &Formula, n: i64, counts: &[Rational]) -> Exactly<Rational> {
        (self.size, self.indices) = (n, Vec::new());
        let Affine { constant, slope } = self.value(formula, counts)?;
        if slope.is_zero() { Err(Failure::Undetermined) } else { Ok(-constant / slope) }
    }

    /// Of a formula that reads only these counts.
    pub fn at(&mut self, formula: &Formula, n: i64, counts: &[Rational]) -> Exactly<Rational> {
        (self.size, self.indices) = (n, Vec::new());
        self.number(formula, counts)
    }

    fn number(&mut self, formula: &Formula, counts: &[Rational]) -> Exactly<Rational> {
        let Affine { constant, slope } = self.value(formula, counts)?;
        if slope.is_zero() { Ok(constant) } else { Err(Failure::NotLinear(formula.span.clone())) }
    }

    fn value(&mut self, formula: &Formula, counts: &[Rational]) -> Exactly<Affine> {
        let part = || formula.span.clone();
        let value = match &formula.kind {
            FormulaKind::Integer(value) => value.into(),
            FormulaKind::Decimal { value, .. } => value.into(),
            FormulaKind::Size => self.size.into(),
            FormulaKind::Index(depth) => (&self.indices[*depth]).into(),
            FormulaKind::Pi | FormulaKind::E | FormulaKind::EulerGamma | FormulaKind::Order { .. } => {
                return Err(Failure::Irrational(part()));
            }
            FormulaKind::Negation(operand) => {
                let Affine { constant, slope } = self.value(operand, counts)?;
                Affine { constant: -constant, slope: -slope }
            }
            FormulaKind::Sum(terms) => terms.iter().try_fold(Affine::default(), |sum, term| {
                self.value(term, counts).and_then(|term| self.combined(sum, Operation::Sum, term, formula))
            })?,
            FormulaKind::Product(factors) => self.product(factors, formula, counts)?,
            FormulaKind::Quotient(dividend, divisor) => {
                let (dividend, divisor) = (self.value(dividend, counts)?, self.number(divisor, counts)?);
                let inverse = power(divisor, Rational::NEG_ONE, formula)?;
                self.combined(dividend, Operation::Product, inverse.into(), formula)?
            }
            FormulaKind::Power(base, exponent) => {
                power(self.number(base, counts)?, &self.number(exponent, counts)?, formula)?.into()
            }
            FormulaKind::Binomial(upper, lower) => {
                binomial(&self.number(upper, counts)?, &self.number(lower, counts)?, formula)?.into()
            }
            FormulaKind::Apply(function, operand) => applied(*function, self.number(operand, counts)?, formula)?.into(),
            FormulaKind::Arithmetical(function, operands) => {
                let operands = operands.iter().map(|it| self.number(it, counts)).collect::<Exactly<Vec<_>>>()?;
                function.at(&operands).map_err(|why| Failure::OutOfDomain(part(), why))?.into()
            }
            FormulaKind::Divisors => return Err(Failure::Undefined(part())),
            FormulaKind::Iterated { operation, from, to, body } => {
                let mut total = Affine::from(u8::from(*operation == Operation::Product));
                for index in self.range(from, to, counts)? {
                    self.indices.push(index);
                    let term = self.value(body, counts);
                    self.indices.pop();
                    total = self.combined(total, *operation, term?, formula)?;
                }
                total
            }
            FormulaKind::Count(size) => {
                let size = self.number(size, counts)?;
                match as_whole::<i64>(&size).ok_or_else(|| Failure::Undefined(part()))? {
                    size if size < self.first as i64 => return Err(Failure::Missing),
                    size if size as usize > counts.len() => return Err(Failure::Later(part())),
                    size => {
                        counts.get(size as usize).map_or(Affine { constant: 0.into(), slope: 1.into() }, Affine::from)
                    }
                }
            }
        };
        self.charged(value, formula)
    }

    fn range(
        &mut self,
        from: &Formula,
        to: &Formula,
        counts: &[Rational],
    ) -> Exactly<Box<dyn Iterator<Item = Integer>>> {
        let last = self.number(to, counts)?;
        if let FormulaKind::Divisors = from.kind {
            let all = divisors(&last).map_err(|why| Failure::OutOfDomain(to.span.clone(), why))?;
            return Ok(Box::new(all.into_iter().map(Integer::from)));
        }
        let first = self.number(from, counts)?.ceil().into_numer_denom().0;
        let all = std::iter::successors(Some(first), |index| Some(index.clone() + 1));
        Ok(Box::new(all.take_while(move |index| *index <= last)))
    }

    /// A count before the first does no harm if its weight is 0.
    fn product(&mut self, factors: &[Formula], whole: &Formula, counts: &[Rational]) -> Exactly<Affine> {
        let (mut product, mut missing) = (Affine::from(1), None);
        for factor in factors {
            match self.value(factor, counts) {
                Err(failure @ Failure::Missing) => missing = Some(failure),
                factor => product = self.combined(product, Operation::Product, factor?, whole)?,
            }
        }
        missing.filter(|_| !product.constant.is_zero() || !product.slope.is_zero()).map_or(Ok(product), Err)
    }

    fn combined(&mut self, a: Affine, operation: Operation, b: Affine, whole: &Formula) -> Exactly<Affine> {
        let value = match (operation, a.slope.is_zero(), b.slope.is_zero()) {
            (Operation::Sum, ..) => Affine { constant: a.constant + b.constant, slope: a.slope + b.slope },
            (Operation::Product, true, _) => Affine { slope: b.slope * &a.constant, constant: a.constant * b.constant },
            (Operation::Product, _, true) => Affine { slope: a.slope * &b.constant, constant: a.constant * b.constant },
            (Operation::Product, ..) => return Err(Failure::NotLinear(whole.span.clone())),
        };
        self.charged(value, whole)
    }

    fn charged(&mut self, value: Affine, formula: &Formula) -> Exactly<Affine> {
        crate::threads::checkpoint();
        let length = bits(&value.constant) + bits(&value.slope);
        // Long products and all fractions cost more than in proportion.
        let cost = length / 32 * (1 + length.isqrt() / 64) * if value.constant.is_integer() { 1 } else { 8 };
        let left = self.work_left.checked_sub(OVERHEAD + cost).filter(|_| length <= FORMULA_BITS);
        self.work_left = left.ok_or_else(|| Failure::TooLarge(formula.span.clone()))?;
        Ok(value)
    }
}

/// A whole number of factors, each of so many bits at most.
fn factors(count: &Rational, each: u64, whole: &Formula) -> Exactly<u32> {
    if !count.is_integer() {
        return Err(Failure::Irrational(whole.span.clone()));
    }
    let count = count.numer().as_abs().to_u32().filter(|&count| u64::from(count) * each <= FORMULA_BITS);
    count.ok_or_else(|| Failure::TooLarge(whole.span.clone()))
}

fn power(mut base: Rational, exponent: &Rational, whole: &Formula) -> Exactly<Rational> {
    if base.is_zero() && *exponent < 0 || base < 0 && !exponent.is_integer() {
        return Err(Failure::Undefined(whole.span.clone()));
    }
    if !exponent.is_integer() {
        let index = exponent.denom().to_u32().unwrap_or(u32::MAX);
        let root =
            |part: &Integer| Some(part.clone().root_rem(Integer::new(), index)).filter(|it| it.1 == 0).map(|it| it.0);
        base =
            root(base.numer()).zip(root(base.denom())).ok_or_else(|| Failure::Irrational(whole.span.clone()))?.into();
    }
    let count = match bits(&base) {
        ..=1 if !exponent.is_zero() => 2 - u32::from(exponent.numer().is_odd()),
        length => factors(&exponent.numer().into(), length, whole)?,
    };
    Ok(if *exponent < 0 { base.pow(count).recip() } else { base.pow(count) })
}

/// The falling factorial over `lower!`, and 0 if `lower` is negative.
fn binomial(upper: &Rational, lower: &Rational, whole: &Formula) -> Exactly<Rational> {
    if lower.is_integer() && (*lower < 0 || upper.is_integer() && *upper >= 0 && lower > upper) {
        return Ok(Rational::new());
    }
    let count = factors(lower, bits(upper), whole)?;
    if upper.is_integer() {
        return Ok(upper.numer().binomial_ref(count).complete().into());
    }
    factors(lower, u64::from(count), whole)?;
    Ok((0..count).fold(Rational::from(1), |product, k| product * (upper.clone() - k) / (k + 1)))
}

fn applied(function: Unary, operand: Rational, whole: &Formula) -> Exactly<Rational> {
    let natural = |least: i32| match operand.is_integer() && operand < least {
        true => Err(Failure::Undefined(whole.span.clone())),
        false => factors(&operand, bits(&operand), whole),
    };
    Ok(match function {
        Unary::Sqrt => power(operand, &(1, 2).into(), whole)?,
        Unary::Floor => operand.floor(),
        Unary::Gamma => Integer::factorial(natural(1)? - 1).complete().into(),
        Unary::Factorial => Integer::factorial(natural(0)?).complete().into(),
        Unary::DoubleFactorial => Integer::factorial_2(natural(-1)?).complete().into(),
        Unary::Elementary(function) if operand == function.centre.0 => function.centre.1.into(),
        Unary::Elementary(_) | Unary::Zeta => return Err(Failure::Irrational(whole.span.clone())),
    })
}
