//! What equations may hold besides arithmetic, functions and constructions.

use rug::Rational;

use super::arithmetical::Arithmetical;
use super::claims::Operation;
use super::definitions::{Equation, Expression, ExpressionKind, Spec, Subject};
use crate::source::Span;
use crate::system::Given;

/// Each says what its operands are.
#[derive(Debug, Clone)]
pub enum SeriesOperator {
    /// The index of the nearest sum, product or family that has one of this name.
    Index(String),
    /// Only at the end of a range, and negated at its start.
    Infinity,
    /// Only at the start of a range, which then holds just the positive divisors of its end.
    Divisors,
    /// A base, and an exponent that is not a plain number.
    Raised,
    Arithmetical(Arithmetical),
    /// A term, and the first and last values of the index.
    Iterated(Operation, String),
    /// A series, and the mark in which to differentiate if not in `z`.
    Derivative,
    Integral,
    Reversion,
    /// The series of a family, and an index.
    Member,
    /// Counts that a recurrence or a formula defines.
    Given(Given),
    /// The others stand for a whole right side. Here, operand `i` defines the members `i` of the list.
    Family(Vec<Members>),
    /// The two sides of an equation, and then the unknowns of all such equations, which are solved together.
    Implicit,
    /// A right side, and the first terms of its unknown.
    Starting(Vec<FirstTerm>),
}

/// The members of a family that one line defines.
#[derive(Debug, Clone)]
pub struct Members {
    pub first: i64,
    pub last: Option<i64>,
    /// The name of the index, and what the left side adds to it. A line for one member has none.
    pub index: Option<(String, i64)>,
}

impl Members {
    /// Member 0, or else the first that there is.
    pub fn first_of(lines: &[Self]) -> i64 {
        if lines.iter().any(|line| line.contains(0)) {
            0
        } else {
            lines.iter().map(|line| line.first).min().unwrap_or(0)
        }
    }

    pub fn contains(&self, member: i64) -> bool {
        self.first <= member && self.last.is_none_or(|last| member <= last)
    }
}

/// `A''(0) = value` has the order 2.
#[derive(Debug, Clone)]
pub struct FirstTerm {
    pub order: usize,
    pub value: Rational,
    pub span: Span,
}

impl Expression {
    pub fn operands(&self) -> Vec<&Self> {
        use ExpressionKind as Kind;
        match &self.kind {
            Kind::Number(_) | Kind::Z | Kind::Mark(_) => Vec::new(),
            Kind::Series { z, marks, .. } => z.as_deref().into_iter().chain(marks.iter().map(|it| &it.1)).collect(),
            Kind::Sum(parts) | Kind::Product(parts) | Kind::Operator(_, parts) => parts.iter().collect(),
            Kind::Quotient(dividend, divisor) => vec![dividend, divisor],
            Kind::Negation(a) | Kind::Power(a, _) | Kind::Apply(_, a) | Kind::Construction(_, a, _) => vec![a],
        }
    }

    pub fn operands_mut(&mut self) -> Vec<&mut Self> {
        use ExpressionKind as Kind;
        match &mut self.kind {
            Kind::Number(_) | Kind::Z | Kind::Mark(_) => Vec::new(),
            Kind::Series { z, marks, .. } => {
                z.as_deref_mut().into_iter().chain(marks.iter_mut().map(|it| &mut it.1)).collect()
            }
            Kind::Sum(parts) | Kind::Product(parts) | Kind::Operator(_, parts) => parts.iter_mut().collect(),
            Kind::Quotient(dividend, divisor) => vec![dividend, divisor],
            Kind::Negation(a) | Kind::Power(a, _) | Kind::Apply(_, a) | Kind::Construction(_, a, _) => vec![a],
        }
    }

    /// The expression and all its parts, in preorder.
    pub fn parts(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.operands().into_iter().rev());
            Some(next)
        })
    }

    pub fn operator(&self) -> Option<(&SeriesOperator, &[Self])> {
        if let ExpressionKind::Operator(operator, operands) = &self.kind { Some((operator, operands)) } else { None }
    }

    pub fn is_index(&self, name: &str) -> bool {
        matches!(self.operator(), Some((SeriesOperator::Index(index), _)) if index == name)
    }

    pub fn holds_index(&self, name: &str) -> bool {
        self.parts().any(|part| part.is_index(name))
    }

    pub fn holds_any_index(&self) -> bool {
        self.parts().any(|part| matches!(part.operator(), Some((SeriesOperator::Index(_), _))))
    }

    /// Itself, or by way of a series.
    pub fn holds_z(&self) -> bool {
        self.parts().any(|part| matches!(part.kind, ExpressionKind::Z | ExpressionKind::Series { .. }))
    }

    /// Of its numerators and denominators, in absolute value. It saturates.
    pub fn largest_number(&self) -> i64 {
        let numbers = self.parts().filter_map(|part| match &part.kind {
            ExpressionKind::Number(number) => Some(number),
            _ => None,
        });
        let sizes = numbers.flat_map(|number| [number.numer(), number.denom()]);
        sizes.map(|size| size.to_i64().map_or(i64::MAX, i64::saturating_abs)).max().unwrap_or(0)
    }

    /// If it is the right side of a family, the members that each line defines.
    pub fn family(&self) -> Option<&[Members]> {
        if let (SeriesOperator::Family(lines), _) = self.operator()? { Some(lines) } else { None }
    }
}

impl Spec {
    /// Gives a member of a family, named as in `L[2]`, an equation of its own. A family's name stands for its first.
    pub fn add_member(&mut self, name: &str) -> Option<Subject> {
        let (family, index) =
            name.strip_suffix(']').and_then(|it| it.rsplit_once('[')).map_or((name, None), |it| (it.0, Some(it.1)));
        let id = self.equations.iter().position(|equation| equation.name == family)?;
        let (lines, span) = (self.equations[id].right.family()?, self.equations[id].span.clone());
        let index =
            index.map_or(Some(Members::first_of(lines)), |index| index.trim().parse::<i32>().ok().map(i64::from))?;
        let part = |kind| Expression { span: span.clone(), kind };
        let series = ExpressionKind::Series { subject: Subject::Equation(id), z: None, marks: Vec::new() };
        let operands = vec![part(series), part(ExpressionKind::Number(index.into()))];
        let right = part(ExpressionKind::Operator(SeriesOperator::Member, operands));
        self.equations.push(Equation { name: format!("{family}[{index}]"), span, right });
        Some(Subject::Equation(self.equations.len() - 1))
    }
}
