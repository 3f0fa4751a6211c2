//! Formulas in `n` as mathematics. Nothing is simplified: the reader must recognise what was stated.

use super::operators::Line;
use crate::formula::{Formula, Sign};
use crate::spec::{self, FormulaKind, Operation, Sequence, Unary};

/// The lines that define a sequence under this name.
pub fn sequence_lines(name: &str, sequence: &Sequence) -> Vec<Line> {
    let [left, right] = sequence.equation.sides().map(|side| stated_formula(side, name));
    let value = |(size, value)| {
        let count = Formula::Apply(name.to_owned(), vec![Formula::number(size)]);
        (count.related(Sign::Equal, Formula::rational(value)), None)
    };
    let rule = (left.related(Sign::Equal, right), sequence.least.map(|least| format!("n >= {least}")));
    [rule].into_iter().chain(sequence.first_values.iter().map(value)).collect()
}

/// `counts` is the name of the sequence that it reads.
pub fn stated_formula(stated: &spec::Formula, counts: &str) -> Formula {
    within(stated, counts, 0)
}

fn index(depth: usize, counts: &str) -> Formula {
    let letter = ["k", "j", "i", "m"].into_iter().filter(|letter| *letter != counts).nth(depth);
    Formula::Name(letter.map_or_else(|| format!("{counts}_{depth}"), str::to_owned))
}

/// Inside so many sums and products.
fn within(stated: &spec::Formula, counts: &str, depth: usize) -> Formula {
    let of = |part: &spec::Formula| within(part, counts, depth);
    let boxed = |part: &spec::Formula| Box::new(of(part));
    match &stated.kind {
        FormulaKind::Integer(value) => Formula::number(value),
        FormulaKind::Decimal { value, .. } => {
            let digits = stated.span.text().trim_matches(['(', ')', ' ']).to_ascii_lowercase();
            if digits.parse::<f64>().is_ok() { Formula::number(digits) } else { Formula::rational(value) }
        }
        FormulaKind::Size => Formula::name("n"),
        FormulaKind::Index(depth) => index(*depth, counts),
        FormulaKind::Pi => Formula::Pi,
        FormulaKind::E => Formula::name("e"),
        FormulaKind::EulerGamma => Formula::Euler,
        FormulaKind::Count(size) => Formula::Apply(counts.to_owned(), vec![of(size)]),
        FormulaKind::Order { of: order, is_strict } => {
            Formula::Apply(if *is_strict { "o" } else { "O" }.into(), vec![of(order)])
        }
        FormulaKind::Negation(inner) => Formula::Negation(boxed(inner)),
        FormulaKind::Sum(terms) => Formula::Sum(terms.iter().map(of).collect()),
        FormulaKind::Product(factors) => Formula::Product(factors.iter().map(of).collect()),
        FormulaKind::Quotient(above, below) => match &above.kind {
            // The parser gathers the divisors, so `3/64 n` comes as `(3 n)/64`.
            FormulaKind::Product(factors)
                if factors.get(1).is_some_and(|next| below.span.bytes.end <= next.span.bytes.start) =>
            {
                let first = Formula::Quotient(boxed(&factors[0]), boxed(below));
                Formula::Product([first].into_iter().chain(factors[1..].iter().map(of)).collect())
            }
            _ => Formula::Quotient(boxed(above), boxed(below)),
        },
        FormulaKind::Power(base, exponent) => Formula::Power(boxed(base), boxed(exponent)),
        FormulaKind::Binomial(above, below) => Formula::Binomial(boxed(above), boxed(below)),
        FormulaKind::Apply(function, operand) => match function {
            Unary::Sqrt => Formula::Root(boxed(operand)),
            Unary::Factorial => Formula::Factorial(boxed(operand)),
            Unary::Elementary(function) => Formula::function(function.name(), of(operand)),
            Unary::Gamma => Formula::function("gamma", of(operand)),
            Unary::Floor => Formula::function("floor", of(operand)),
            Unary::Zeta => Formula::function("zeta", of(operand)),
            Unary::DoubleFactorial => Formula::function("factorial2", of(operand)),
        },
        FormulaKind::Arithmetical(function, operands) => {
            Formula::Function(function.name(), operands.iter().map(of).collect())
        }
        FormulaKind::Divisors => unreachable!("its range is written with its sum or product"),
        FormulaKind::Iterated { operation, from, to, body } => {
            let name = if *operation == Operation::Sum { "sum" } else { "product" };
            let (body, index) = (within(body, counts, depth + 1), index(depth, counts));
            let arguments = match from.kind {
                FormulaKind::Divisors => vec![body, index.related(Sign::Divides, of(to))],
                _ => vec![body, index, of(from), of(to)],
            };
            Formula::Function(name.to_owned(), arguments)
        }
    }
}
