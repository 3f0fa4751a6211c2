//! A sum of `c(k) z^(p k + q)` as the series of a formula in `n`, for which a recurrence may then be found.

use rug::Rational;

use super::ray::Ray;
use crate::number::as_whole;
use crate::spec::{
    Arithmetical, Expression, ExpressionKind, Formula, FormulaKind, Operation, Sequence, SeriesOperator, Unary, Values,
};
use crate::system::{Formal, Given, Graph, NodeId};

/// The largest step and offset of the powers.
const LARGEST: u32 = 1_000;

/// Takes the factors that are free of the index out of a product, each with its power.
pub fn take_common_factors(term: &mut Expression, index: &str, power: i32) -> Vec<(Expression, i32)> {
    if !term.holds_index(index) {
        let one = Expression { span: term.span.clone(), kind: ExpressionKind::Number(1.into()) };
        return vec![(std::mem::replace(term, one), power)];
    }
    let operands = match &mut term.kind {
        ExpressionKind::Negation(operand) => vec![(&mut **operand, power)],
        ExpressionKind::Product(factors) => factors.iter_mut().map(|factor| (factor, power)).collect(),
        ExpressionKind::Quotient(above, below) => vec![(&mut **above, power), (&mut **below, -power)],
        _ => Vec::new(),
    };
    operands.into_iter().flat_map(|(operand, power)| take_common_factors(operand, index, power)).collect()
}

/// `None` unless the sum has this form, with a coefficient that formulas can express.
pub fn of_sum(graph: &mut Graph, ray: &Ray) -> Option<NodeId> {
    (ray.operation == Operation::Sum && ray.step == 1 && ray.outer.is_empty()).then_some(())?;
    let mut exponents = Vec::new();
    let coefficient = without_variable(&ray.term, &[ray.index.as_str()], &mut exponents)?;
    let [exponent] = <[Formula; 1]>::try_from(exponents).ok().filter(|[only]| degree(only) == Some(1))?;
    let [offset, second] = [0, 1].map(|k| Values::new(0).at(&exponent, k, &[]).ok());
    let natural = |value: Rational| as_whole::<u32>(&value).filter(|whole| *whole <= LARGEST);
    let (step, offset) = (natural(second? - offset.as_ref()?).filter(|step| *step > 0)?, natural(offset?)?);
    let part = |kind| Formula { span: ray.term.span.clone(), kind };
    let equation = Formula::difference(part(FormulaKind::Count(Box::new(part(FormulaKind::Size)))), coefficient);
    let least = Some(usize::try_from(ray.first).ok().filter(|first| *first <= LARGEST as usize)?);
    let may_turn_late = super::late_turns::may_turn_late(ray);
    let onset = super::onset::of_ray(ray, super::onset::CLAIMED_TERMS).saturating_sub(offset as usize) / step as usize;
    let sequence = Sequence {
        name: "c".into(),
        equation,
        lead: 0,
        least,
        first_values: Default::default(),
        is_labelled: false,
        may_turn_late,
        onset,
    };
    // A term without a value is better reported as part of the sum.
    sequence.counts(least? + 16).ok()?;
    let series = graph.formal(Formal::Given(Given::new(sequence)), Graph::Z);
    let (power, series) = (graph.power(Graph::Z, offset), graph.dilate(series, step));
    Some(graph.product(power, series))
}

/// At least the degree in `n` of a polynomial.
fn degree(formula: &Formula) -> Option<usize> {
    let degrees = || formula.operands().into_iter().map(degree).collect::<Option<Vec<_>>>();
    match formula.kind {
        FormulaKind::Integer(_) => Some(0),
        FormulaKind::Size => Some(1),
        FormulaKind::Negation(_) | FormulaKind::Sum(_) => degrees()?.into_iter().max(),
        FormulaKind::Product(_) => Some(degrees()?.into_iter().sum()),
        _ => None,
    }
}

/// A product with 1 for its powers of `z`, whose exponents are listed.
fn without_variable(term: &Expression, indices: &[&str], exponents: &mut Vec<Formula>) -> Option<Formula> {
    let mut inner = |part: &Expression| without_variable(part, indices, exponents).map(Box::new);
    let kind = match &term.kind {
        ExpressionKind::Negation(operand) => FormulaKind::Negation(inner(operand)?),
        ExpressionKind::Product(factors) => {
            FormulaKind::Product(factors.iter().map(|it| inner(it).map(|it| *it)).collect::<Option<_>>()?)
        }
        ExpressionKind::Quotient(above, below) => {
            FormulaKind::Quotient(inner(above)?, Box::new(formula(below, indices)?))
        }
        ExpressionKind::Operator(SeriesOperator::Raised, parts) if formula(&parts[0], indices).is_none() => {
            let (base, exponent) = (inner(&parts[0])?, formula(&parts[1], indices)?);
            // The base held `z` itself, once.
            let own = exponents.last_mut().filter(|own| matches!(own.kind, FormulaKind::Integer(_)))?;
            own.kind = FormulaKind::Product(vec![own.clone(), exponent.clone()]);
            (exponents.len() == 1).then(|| FormulaKind::Power(base, Box::new(exponent)))?
        }
        ExpressionKind::Z => {
            exponents.push(Formula { span: term.span.clone(), kind: FormulaKind::Integer(1.into()) });
            FormulaKind::Integer(1.into())
        }
        _ => return formula(term, indices),
    };
    Some(Formula { span: term.span.clone(), kind })
}

/// Of an expression in the indices alone. The first of them becomes `n`.
fn formula(expression: &Expression, indices: &[&str]) -> Option<Formula> {
    let part = |kind| Formula { span: expression.span.clone(), kind };
    let number = |value: &Rational| match [value.numer(), value.denom()]
        .map(|whole| part(FormulaKind::Integer(whole.clone())))
    {
        [above, _] if value.is_integer() => above.kind,
        [above, below] => FormulaKind::Quotient(Box::new(above), Box::new(below)),
    };
    let of = |operand: &Expression| formula(operand, indices).map(Box::new);
    let all = |operands: &[Expression]| operands.iter().map(|operand| formula(operand, indices)).collect::<Option<_>>();
    Some(part(match &expression.kind {
        ExpressionKind::Number(value) => number(value),
        ExpressionKind::Negation(operand) => FormulaKind::Negation(of(operand)?),
        ExpressionKind::Sum(terms) => FormulaKind::Sum(all(terms)?),
        ExpressionKind::Product(factors) => FormulaKind::Product(all(factors)?),
        ExpressionKind::Quotient(above, below) => FormulaKind::Quotient(of(above)?, of(below)?),
        ExpressionKind::Power(base, exponent) => FormulaKind::Power(of(base)?, Box::new(part(number(exponent)))),
        ExpressionKind::Operator(operator, operands) => match (operator, &operands[..]) {
            (SeriesOperator::Index(name), _) => match indices.iter().rposition(|index| index == name)? {
                0 => FormulaKind::Size,
                depth => FormulaKind::Index(depth - 1),
            },
            (SeriesOperator::Raised, [base, exponent]) => FormulaKind::Power(of(base)?, of(exponent)?),
            (SeriesOperator::Arithmetical(Arithmetical::Factorial), [operand]) => {
                FormulaKind::Apply(Unary::Factorial, of(operand)?)
            }
            (SeriesOperator::Arithmetical(Arithmetical::Binomial), [upper, lower]) => {
                FormulaKind::Binomial(of(upper)?, of(lower)?)
            }
            (SeriesOperator::Iterated(operation, index), [body, from, to]) => {
                let body = Box::new(formula(body, &[indices, &[index.as_str()]].concat())?);
                FormulaKind::Iterated { operation: *operation, from: of(from)?, to: of(to)?, body }
            }
            _ => return None,
        },
        _ => return None,
    }))
}
