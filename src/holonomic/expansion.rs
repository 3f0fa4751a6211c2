//! A formula in `n`, multiplied out into hypergeometric terms, each perhaps times a count or a sum.

use rug::Rational;
use rug::ops::Pow;

use super::shifts::Shifts;
use super::term::{Kernel, Line, Term, times_linear};
use super::unknown;
use crate::error::Result;
use crate::number::{Polynomial, RationalFunction, as_whole, dense};
use crate::spec::{Formula, FormulaKind, Operation, Unary};

const MOST_PARTS: usize = 64;
/// The largest slope, exponent or shift.
const LARGEST: i64 = 1_000;

#[derive(Clone, Copy)]
pub enum Factor<'a> {
    One,
    /// `a(n + offset)`
    Count(i64),
    Sum {
        ends: [&'a Formula; 2],
        body: &'a Formula,
    },
}

pub type Parts<'a> = Vec<(Term, Factor<'a>)>;

pub struct Expander<'a, 'b> {
    pub shifts: &'b Shifts<'a>,
    /// What the index of the enclosing sum stands for: `k` itself, or a line in `n`.
    pub index: Option<Line>,
    /// The expansion holds where all of these are positive.
    pub conditions: Vec<Line>,
}

fn small(value: &Rational) -> Result<i64> {
    as_whole::<i64>(value).filter(|whole| whole.abs() <= LARGEST).ok_or_else(unknown)
}

fn alone<'a>(term: Term) -> Parts<'a> {
    Vec::from_iter((!term.polynomial.is_empty()).then_some((term, Factor::One)))
}

fn number<'a>(value: impl Into<Rational>) -> Parts<'a> {
    alone(Term::of(RationalFunction::constant(value)))
}

fn of_kernel<'a>(kernel: Kernel) -> Parts<'a> {
    alone(Term::new(vec![RationalFunction::constant(1)], kernel))
}

/// Adds up the parts that differ only in their polynomials.
fn collected<'a>(all: impl IntoIterator<Item = (Term, Factor<'a>)>) -> Parts<'a> {
    let mut parts = Parts::new();
    for (term, factor) in all {
        let is_alike = |(own, own_factor): &&mut (Term, Factor)| {
            own.kernel == term.kernel && matches!((own_factor, factor), (Factor::One, Factor::One))
        };
        match parts.iter_mut().find(is_alike) {
            Some((own, _)) => {
                let sum = dense::multiply_add(&term.polynomial, &[RationalFunction::constant(1)], &own.polynomial);
                *own = Term::new(sum, term.kernel);
            }
            None => parts.push((term, factor)),
        }
    }
    parts.retain(|(term, _)| !term.polynomial.is_empty());
    parts
}

impl Expander<'_, '_> {
    pub fn parts<'f>(&mut self, formula: &'f Formula) -> Result<Parts<'f>> {
        match &formula.kind {
            FormulaKind::Integer(value) => Ok(number(value)),
            FormulaKind::Size => Ok(alone(Term::of(Polynomial::variable().into()))),
            FormulaKind::Index(0) => {
                let index = self.index.as_ref().ok_or_else(unknown)?;
                Ok(alone(Term::new(vec![index.in_size(), RationalFunction::constant(index.k)], Kernel::default())))
            }
            FormulaKind::Negation(operand) => self.parts(operand).and_then(|parts| self.product(&parts, &number(-1))),
            FormulaKind::Sum(terms) => {
                Ok(collected(terms.iter().map(|term| self.parts(term)).collect::<Result<Vec<_>>>()?.concat()))
            }
            FormulaKind::Product(_) | FormulaKind::Quotient(..) => self.power(formula, 1),
            FormulaKind::Power(base, exponent) => match self.line(exponent)? {
                Line { n: 0, k: 0, offset } => self.power(base, small(&offset)?),
                exponent => self.exponential(base, &exponent),
            },
            FormulaKind::Apply(Unary::Factorial, operand) => {
                self.line(operand).map(|line| self.gammas([(line.plus(1), 1)]))
            }
            FormulaKind::Apply(Unary::Gamma, operand) => self.line(operand).map(|line| self.gammas([(line, 1)])),
            FormulaKind::Apply(Unary::Floor, operand) => self.floor(operand),
            FormulaKind::Binomial(upper, lower) => {
                let (upper, lower) = (self.line(upper)?, self.line(lower)?);
                // In `binomial(-1, 0)`, the values of Gamma would have poles.
                if let (0, 0, 0, 0, Ok(count)) = (upper.n, upper.k, lower.n, lower.k, small(&lower.offset)) {
                    let falling = (0..count).map(|step| (upper.offset.clone() - step) / (step + 1));
                    return Ok(number(falling.product::<Rational>() * u8::from(count >= 0)));
                }
                Ok(self.gammas([(upper.plus(1), 1), (lower.plus(1), -1), (upper.minus(&lower).plus(1), -1)]))
            }
            FormulaKind::Count(size) => match self.line(size)? {
                Line { n: 1, k: 0, offset } if self.index.is_none() => {
                    Ok(vec![(Term::of(RationalFunction::constant(1)), Factor::Count(small(&offset)?))])
                }
                _ => Err(unknown()),
            },
            FormulaKind::Iterated { operation: Operation::Sum, from, to, body } if self.index.is_none() => {
                Ok(vec![(Term::of(RationalFunction::constant(1)), Factor::Sum { ends: [from, to], body })])
            }
            FormulaKind::Iterated { operation: Operation::Product, from, to, body } if self.index.is_none() => {
                self.rising([from, to], body)
            }
            _ => Err(unknown()),
        }
    }

    /// Of a polynomial whose coefficients are whole but for the constant one.
    fn floor<'f>(&mut self, operand: &'f Formula) -> Result<Parts<'f>> {
        let parts = self.parts(operand)?;
        let mut excess = Rational::new();
        for (term, factor) in &parts {
            let is_polynomial = term.polynomial.iter().all(|each| each.denominator().degree() == 0);
            if !is_polynomial || !matches!(factor, Factor::One) || term.kernel != Kernel::default() {
                return Err(unknown());
            }
            let mut coefficients =
                term.polynomial.iter().map(|each| each.numerator().scale(&each.denominator().leading().recip()));
            let first = coefficients.next().unwrap_or_else(Polynomial::zero);
            excess = first.coefficient(0).rem_floor();
            if !coefficients.chain([first.every(1, 1)]).all(|each| each.coefficients().iter().all(Rational::is_integer))
            {
                return Err(unknown());
            }
        }
        Ok(collected(parts.into_iter().chain(number(-excess))))
    }

    /// The slopes in `n` and in `k`, and the offset.
    pub fn affine(&mut self, formula: &Formula) -> Result<[Rational; 3]> {
        let polynomial = match &self.parts(formula)?[..] {
            [] => Vec::new(),
            [(term, Factor::One)] if term.kernel == Kernel::default() && term.polynomial.len() <= 2 => {
                term.polynomial.clone()
            }
            _ => return Err(unknown()),
        };
        let (in_size, offset) =
            polynomial.first().map_or(Some(Default::default()), |it| it.as_line()).ok_or_else(unknown)?;
        let in_index = polynomial.get(1).map_or(Some(Rational::new()), |it| it.as_constant()).ok_or_else(unknown)?;
        Ok([in_size, in_index, offset])
    }

    pub fn line(&mut self, formula: &Formula) -> Result<Line> {
        let [n, k, offset] = self.affine(formula)?;
        Ok(Line { n: small(&n)?, k: small(&k)?, offset })
    }

    fn product<'f>(&self, left: &Parts<'f>, right: &Parts<'f>) -> Result<Parts<'f>> {
        let mut all = Parts::new();
        for ((a, own), (b, other)) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
            let words = a.polynomial.iter().map(|each| each.numerator().words() + each.denominator().words());
            self.shifts.effort.spend_on_words(words.sum::<f64>() * b.polynomial.len() as f64)?;
            let ((Factor::One, factor) | (factor, Factor::One)) = (*own, *other) else { return Err(unknown()) };
            all.push((a.times(b), factor));
        }
        Some(collected(all)).filter(|parts| parts.len() <= MOST_PARTS).ok_or_else(unknown)
    }

    /// A divisor is inverted factor by factor, since only linear ones may hold `k`.
    fn power<'f>(&mut self, base: &'f Formula, exponent: i64) -> Result<Parts<'f>> {
        let factors = match &base.kind {
            FormulaKind::Product(factors) => factors.iter().map(|factor| (factor, exponent)).collect(),
            FormulaKind::Quotient(dividend, divisor) => vec![(&**dividend, exponent), (&**divisor, -exponent)],
            FormulaKind::Power(inner, own) if matches!(own.kind, FormulaKind::Integer(_)) => {
                vec![(&**inner, small(&(self.line(own)?.offset * exponent))?)]
            }
            _ => {
                let base = self.parts(base)?;
                let base = if exponent < 0 { self.reciprocal(&base)? } else { base };
                return (0..exponent.abs()).try_fold(number(1), |power, _| self.product(&power, &base));
            }
        };
        factors.into_iter().try_fold(number(1), |product, (factor, exponent)| {
            self.power(factor, exponent).and_then(|power| self.product(&product, &power))
        })
    }

    fn reciprocal<'f>(&mut self, parts: &Parts) -> Result<Parts<'f>> {
        let [(Term { polynomial, kernel }, Factor::One)] = &parts[..] else { return Err(unknown()) };
        let ([leading] | [_, leading]) = &polynomial[..] else { return Err(unknown()) };
        let inverse = self.shifts.quotient(&RationalFunction::constant(1), leading)?;
        let divisors = polynomial[..polynomial.len() - 1].iter().map(|constant| constant * &inverse).collect();
        let plain = Kernel { bases: kernel.bases.clone().map(Rational::recip), divisors, ..Kernel::default() };
        let gammas = self.gammas(kernel.gammas.iter().map(|(line, power)| (line.clone(), -power)));
        self.product(&gammas, &alone(Term::new(times_linear(vec![inverse], &kernel.divisors), plain)))
    }

    fn gammas<'f>(&mut self, powers: impl IntoIterator<Item = (Line, i64)>) -> Parts<'f> {
        of_kernel(powers.into_iter().fold(Kernel::default(), |kernel, (line, power)| {
            self.conditions.extend((power > 0 && line.offset.is_integer()).then(|| line.clone()));
            kernel.times_gamma(line, power)
        }))
    }

    fn exponential<'f>(&mut self, base: &Formula, exponent: &Line) -> Result<Parts<'f>> {
        let Line { n: 0, k: 0, offset: base } = self.line(base)? else { return Err(unknown()) };
        if base.is_zero() {
            self.conditions.push(exponent.clone());
            return Ok(Vec::new());
        }
        let power = |exponent: i64| base.clone().pow(exponent as i32);
        let kernel = Kernel { bases: [power(exponent.n), power(exponent.k)], ..Kernel::default() };
        self.product(&of_kernel(kernel), &number(power(small(&exponent.offset)?)))
    }

    /// The product of `c (k + root)` from `low` to `high` is `c^(high + 1 - low) Gamma(high + 1 + root)/Gamma(low + root)`.
    fn rising<'f>(&mut self, [low, high]: [&Formula; 2], body: &Formula) -> Result<Parts<'f>> {
        let (low, end) = (self.line(low)?, self.line(high)?.plus(1));
        self.index = Some(Line { k: 1, ..Line::default() });
        let [in_size, slope, offset] = self.affine(body)?;
        self.index = None;
        if slope.is_zero() || !low.offset.is_integer() || !end.offset.is_integer() {
            return Err(unknown());
        }
        let (root, length) = (Line { n: small(&(in_size / &slope))?, k: 1, offset: offset / &slope }, end.minus(&low));
        let (first, last) = (root.at(0, &low), root.at(0, &end));
        self.conditions.extend([length.plus(1)].into_iter().chain(first.offset.is_integer().then(|| first.clone())));
        let kernel = Kernel { bases: [slope.clone().pow(length.n as i32), 1.into()], ..Kernel::default() };
        let powers =
            alone(Term::new(vec![RationalFunction::constant(slope.pow(small(&length.offset)? as i32))], kernel));
        let gammas = self.gammas([(last, 1), (first, -1)]);
        self.product(&powers, &gammas)
    }
}
