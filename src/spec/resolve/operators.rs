//! Derivatives, sums and the other operators, and the right sides of families and implicit equations.

use itertools::Itertools;

use super::exponents::constant;
use super::expressions::Expressions;
use super::scope::{Entity, Namespace};
use super::unknowns::Definition;
use crate::error::Diagnostic;
use crate::limits;
use crate::source::Span;
use crate::spec::definitions::{EquationId, Expression, ExpressionKind, Subject};
use crate::spec::mistakes::beyond_limit;
use crate::spec::operators::{FirstTerm, Members, SeriesOperator};
use crate::spec::syntax::{Arithmetic, Call, Form, Name, Shape};
use crate::spec::vocabulary::{DIVISORS, OperatorWord, is_infinity};

fn applied(operator: SeriesOperator, operands: Vec<Expression>, span: &Span) -> Expression {
    Expression { span: span.clone(), kind: ExpressionKind::Operator(operator, operands) }
}

impl Expressions<'_, '_> {
    /// The whole right side. The equations that are `implicit` determine their unknowns together.
    pub(super) fn definition(&mut self, series: &Definition, implicit: &[EquationId]) -> Option<Expression> {
        let (span, (equation, shape)) = (&series.name.span, series.lines[0]);
        let right = match shape {
            Shape::Members(_) => self.family(series),
            _ if series.is_implicit => {
                let left = match shape {
                    Shape::Implicit(left) => self.expression(left),
                    _ => self.name(&equation.name).map(|kind| Expression { span: equation.name.span.clone(), kind }),
                };
                let unknown = |&id: &EquationId| {
                    let kind = ExpressionKind::Series { subject: Subject::Equation(id), z: None, marks: Vec::new() };
                    Expression { span: span.clone(), kind }
                };
                let sides = [left, self.expression(&equation.right)].into_iter().collect::<Option<Vec<_>>>()?;
                let operands = sides.into_iter().chain(implicit.iter().map(unknown)).collect();
                Some(applied(SeriesOperator::Implicit, operands, span))
            }
            _ => self.expression(&equation.right),
        };
        let mut first_terms: Vec<FirstTerm> = Vec::new();
        for &(order, term) in &series.first_terms {
            let span = term.name.span.to(&term.right.span);
            let value = match constant(&term.right) {
                _ if order > limits::DERIVATIVES => {
                    Err(beyond_limit(&span, "the order of a derivative", limits::DERIVATIVES))
                }
                _ if first_terms.iter().any(|other| other.order == order) => {
                    Err(Diagnostic::at(&span, "this first term is given twice"))
                }
                value => value.map_err(|_| {
                    Diagnostic::at(&term.right.span, "a first term must be a rational number of at most 75 digits")
                }),
            };
            first_terms.extend(self.resolver.mistakes.note(value).map(|value| FirstTerm { order, value, span }));
        }
        if first_terms.is_empty() {
            right
        } else {
            Some(applied(SeriesOperator::Starting(first_terms), vec![right?], span))
        }
    }

    /// A line for one member counts before the others, and otherwise the first.
    fn family(&mut self, series: &Definition) -> Option<Expression> {
        let lines = series.lines.iter().filter_map(|&(equation, shape)| match shape {
            Shape::Members(members) => Some((equation, members)),
            _ => None,
        });
        let (mut known, mut rights) = (Vec::<Members>::new(), Vec::new());
        let mut singles = rustc_hash::FxHashSet::default();
        for (equation, line) in lines.sorted_by_key(|(_, line)| line.index.is_some()) {
            let covers = |other: &Members| {
                other.contains(line.first) && other.last.is_none_or(|last| line.last.is_some_and(|own| own <= last))
            };
            let is_repeated = match line.index {
                None => !singles.insert(line.first),
                Some(_) => {
                    line.contains(line.first)
                        && known[singles.len().min(known.len())..].iter().rev().take(100).any(covers)
                }
            };
            if is_repeated {
                let message = format!("`{}[{}]` is defined twice", equation.name.text, line.first);
                self.resolver
                    .mistakes
                    .add(Diagnostic::at(&equation.name.span, message).with_help("restrict a line with `for`"));
            }
            self.indices = line.index.iter().map(|(name, _)| name.clone()).collect();
            rights.push(self.expression(&equation.right));
            known.push(line.clone());
        }
        Some(applied(SeriesOperator::Family(known), rights.into_iter().collect::<Option<_>>()?, &series.name.span))
    }

    pub(super) fn member(&mut self, [series, index]: &[Arithmetic; 2]) -> Option<ExpressionKind> {
        let (name, arguments) = match &series.form {
            Form::Call(call) => (&call.name, self.each(&call.arguments)),
            Form::Name(name) => (name, Some(Vec::new())),
            _ => unreachable!("the parser builds no other"),
        };
        let subject = match self.resolver.scope.get(Namespace::Series, &name.text) {
            Some(Entity::Equation(id)) if self.resolver.families.contains(&id) => Subject::Equation(id),
            None => return self.unknown(name),
            Some(_) => {
                let help =
                    "write round brackets to apply it, `*` to multiply, or backticks around a name with an index";
                return self.fail(&series.span, format!("{name} is no family, so this is ambiguous"), help);
            }
        };
        let kind = match arguments? {
            arguments if arguments.is_empty() => ExpressionKind::Series { subject, z: None, marks: Vec::new() },
            arguments => self.substitution(name, subject, arguments)?,
        };
        let operands = vec![Expression { span: series.span.clone(), kind }, self.expression(index)?];
        Some(ExpressionKind::Operator(SeriesOperator::Member, operands))
    }

    /// `A'` or `A''(g)`, given `A` or `A(g)`. By the chain rule, `A'(g)` is the derivative of `A(g)` over that of `g`.
    pub(super) fn primed(&mut self, name: &Name, series: ExpressionKind, order: usize) -> Option<ExpressionKind> {
        let span = &name.span;
        if order > limits::DERIVATIVES {
            return self.resolver.mistakes.fail(beyond_limit(span, "the order of a derivative", limits::DERIVATIVES));
        }
        let derivative = |operand: Expression| applied(SeriesOperator::Derivative, vec![operand], span);
        let slope = match &series {
            ExpressionKind::Series { z: Some(z), .. } if order > 0 && matches!(z.kind, ExpressionKind::Number(_)) => {
                return self.fail(
                    span,
                    "a derivative at a number is no part of an equation",
                    "give it on a line of its own, as in `A'(0) = 1`",
                );
            }
            ExpressionKind::Series { z: Some(z), .. } if order > 0 => Some(Box::new(derivative((**z).clone()))),
            _ => None,
        };
        Some((0..order).fold(series, |kind, _| {
            let whole = derivative(Expression { span: span.clone(), kind });
            slope.clone().map_or(whole.kind.clone(), |slope| ExpressionKind::Quotient(Box::new(whole), slope))
        }))
    }

    pub(super) fn operator(&mut self, word: OperatorWord, call: &Call) -> Option<ExpressionKind> {
        let (name, span) = (&call.name, &call.name.span);
        let takes = |this: &mut Self, what: &str, example: &str| {
            this.fail(span, format!("{name} takes {what}"), format!("write `{}({example})`", name.text))
        };
        let is_plain = call.bounds.is_none() && call.range.is_none();
        let (operator, operands) = match (word, &call.arguments[..]) {
            (OperatorWord::Iterated(operation), _) => {
                let Some((index, [first, last])) = call.iteration() else {
                    return takes(self, "a term and a range", "f, k = 1..5");
                };
                let ends = [self.end(first, true), self.end(last, false)];
                self.indices.push(index.text.clone());
                let term = self.expression(&call.arguments[0]);
                self.indices.pop();
                (SeriesOperator::Iterated(operation, index.text.clone()), [term].into_iter().chain(ends).collect())
            }
            (OperatorWord::Arithmetical(function), arguments)
                if is_plain && function.arguments().contains(&arguments.len()) =>
            {
                (SeriesOperator::Arithmetical(function), self.each(arguments))
            }
            (OperatorWord::Arithmetical(function), _) if function.arguments().contains(&1) => {
                return takes(self, "a number", "k");
            }
            (OperatorWord::Arithmetical(_), _) => return takes(self, "two numbers", "n, k"),
            (OperatorWord::Derivative, [operand, rest @ ..]) if is_plain => {
                return self.derivative(operand, rest, span);
            }
            (OperatorWord::Integral | OperatorWord::Reversion, [operand, rest @ ..])
                if is_plain && rest.len() <= 1 && rest.iter().all(|variable| variable.form.is_word("z")) =>
            {
                let operator =
                    if word == OperatorWord::Integral { SeriesOperator::Integral } else { SeriesOperator::Reversion };
                (operator, self.expression(operand).map(|operand| vec![operand]))
            }
            _ => return takes(self, "a series, and may name the variable", "f"),
        };
        Some(ExpressionKind::Operator(operator, operands?))
    }

    /// `diff(f)`, `diff(f, x, x)`, `diff(f, x, 2)` or `diff(f, u)`.
    fn derivative(&mut self, operand: &Arithmetic, rest: &[Arithmetic], span: &Span) -> Option<ExpressionKind> {
        let (operand, mut variables) = (self.expression(operand), Vec::new());
        for argument in self.each(rest)? {
            match &argument.kind {
                ExpressionKind::Z => variables.push(None),
                ExpressionKind::Mark(_) => variables.push(Some(argument)),
                ExpressionKind::Number(count) if count.is_integer() && *count > 0 => {
                    let last = variables.pop().flatten();
                    variables.extend(std::iter::repeat_n(
                        last,
                        count.to_f64().min(limits::DERIVATIVES as f64 + 1.0) as usize,
                    ));
                }
                _ => {
                    return self.fail(
                        &argument.span,
                        "a derivative is taken in the variable or in a mark",
                        "write `diff(f, x)`",
                    );
                }
            }
            if variables.len() > limits::DERIVATIVES {
                return self.resolver.mistakes.fail(beyond_limit(
                    span,
                    "the order of a derivative",
                    limits::DERIVATIVES,
                ));
            }
        }
        variables.resize(variables.len().max(1), None);
        let once = |inner, mark: Option<Expression>| {
            applied(SeriesOperator::Derivative, [inner].into_iter().chain(mark).collect(), span)
        };
        Some(variables.into_iter().fold(operand?, once).kind)
    }

    /// The first or the last value of an index.
    fn end(&mut self, written: &Arithmetic, is_first: bool) -> Option<Expression> {
        if written.form.is_word(DIVISORS) {
            return Some(applied(SeriesOperator::Divisors, Vec::new(), &written.span));
        }
        let (bare, is_negated) =
            if let Form::Negation(inner) = &written.form { (&**inner, true) } else { (written, false) };
        let is_free = |name: &Name| {
            self.resolver.scope.get(Namespace::Series, &name.text).is_none() && !self.indices.contains(&name.text)
        };
        if !matches!(&bare.form, Form::Name(name) if name.word().is_some_and(is_infinity) && is_free(name)) {
            return self.expression(written);
        } else if is_negated != is_first {
            return self.fail(&written.span, "a range runs upwards", "it may start at `-inf` and end at `inf`");
        }
        let infinity = applied(SeriesOperator::Infinity, Vec::new(), &written.span);
        Some(if is_first {
            Expression { span: written.span.clone(), kind: ExpressionKind::Negation(Box::new(infinity)) }
        } else {
            infinity
        })
    }
}
