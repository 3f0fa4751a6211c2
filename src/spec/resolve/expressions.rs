//! The expressions in `z` that equations and claims are made of.

use rug::Rational;

use super::Resolver;
use super::exponents::{constant, is_plain_number};
use super::hints::explain_unknown;
use super::scope::{Entity, Namespace};
use super::sequences::sequence;
use crate::error::Diagnostic;
use crate::function::EXP;
use crate::limits;
use crate::source::Span;
use crate::spec::arithmetical::Arithmetical;
use crate::spec::claims::Unary;
use crate::spec::definitions::{Construction, Expression, ExpressionKind, ParameterId, Subject};
use crate::spec::mistakes::beyond_limit;
use crate::spec::operators::SeriesOperator;
use crate::spec::syntax::{Arithmetic, Call, Form, Name};
use crate::spec::vocabulary::{CONSTRUCTIONS, OPERATOR_WORDS, is_reserved, series_function};
use crate::system::Given;

/// For each equation, the marks on its left side; `None` if one is a mistake.
pub type LeftMarks = [Option<Vec<ParameterId>>];

impl<'a> Resolver<'a> {
    pub(super) fn expressions<'b>(&'b mut self, marks: &'b LeftMarks, allows_marks: bool) -> Expressions<'a, 'b> {
        Expressions { resolver: self, marks, allows_marks, outer_exponents: 1, indices: Vec::new() }
    }
}

pub(super) struct Expressions<'a, 'b> {
    pub resolver: &'b mut Resolver<'a>,
    marks: &'b LeftMarks,
    allows_marks: bool,
    /// The product of the exponents around what is being resolved.
    outer_exponents: u64,
    /// Those of the sums, products and family around it.
    pub indices: Vec<String>,
}

impl Expressions<'_, '_> {
    pub fn fail<T>(&mut self, span: &Span, message: impl Into<String>, help: impl Into<String>) -> Option<T> {
        self.resolver.mistakes.fail(Diagnostic::at(span, message).with_help(help))
    }

    pub fn expression(&mut self, written: &Arithmetic) -> Option<Expression> {
        let kind = match &written.form {
            Form::Number(number) => ExpressionKind::Number(number.value.clone()),
            Form::Name(name) => self.name(name)?,
            Form::Negation(operand) => ExpressionKind::Negation(self.boxed(operand)?),
            Form::Sum(terms) => ExpressionKind::Sum(self.each(terms)?),
            Form::Product(factors) => ExpressionKind::Product(self.each(factors)?),
            Form::Quotient(parts) => {
                let (dividend, divisor) = (self.boxed(&parts[0]), self.boxed(&parts[1]));
                ExpressionKind::Quotient(dividend?, divisor?)
            }
            Form::Power(parts) => self.power(&parts[0], &parts[1])?,
            Form::Factorial(operand) => ExpressionKind::Operator(
                SeriesOperator::Arithmetical(Arithmetical::Factorial),
                vec![self.expression(operand)?],
            ),
            Form::Member(parts) => self.member(parts)?,
            Form::Call(call) => self.call(call)?,
            Form::Sequence(written) => {
                let sequence = sequence(&written.0, &written.1, self.resolver.spec.labelled);
                let sequence = self.resolver.mistakes.note(sequence)?;
                ExpressionKind::Operator(SeriesOperator::Given(Given::new(sequence)), Vec::new())
            }
            Form::Construction(construction, operand, bounds) => {
                let construction = match (construction, self.resolver.spec.labelled) {
                    (Construction::MSet | Construction::PSet, true) => Construction::Set,
                    (Construction::Set, false) => Construction::MSet,
                    _ => *construction,
                };
                ExpressionKind::Construction(construction, self.boxed(operand)?, *bounds)
            }
        };
        Some(Expression { span: written.span.clone(), kind })
    }

    fn boxed(&mut self, written: &Arithmetic) -> Option<Box<Expression>> {
        self.expression(written).map(Box::new)
    }

    pub fn each(&mut self, written: &[Arithmetic]) -> Option<Vec<Expression>> {
        // A plain loop keeps the frames of this recursion few.
        let mut parts = Vec::with_capacity(written.len());
        for part in written {
            parts.extend(self.expression(part));
        }
        (parts.len() == written.len()).then_some(parts)
    }

    pub fn name(&mut self, name: &Name) -> Option<ExpressionKind> {
        match self.resolver.scope.get(Namespace::Series, &name.text) {
            _ if name.is("z") => Some(ExpressionKind::Z),
            _ if self.indices.contains(&name.text) => {
                Some(ExpressionKind::Operator(SeriesOperator::Index(name.text.clone()), Vec::new()))
            }
            Some(Entity::Mark(mark)) if self.allows_marks => Some(ExpressionKind::Mark(mark)),
            Some(Entity::Mark(_)) => {
                let message = format!("a claim is about the series with every mark at 1, so it cannot hold {name}");
                self.fail(&name.span, message, "write 1 in its place")
            }
            _ => {
                let Some((order, subject)) = self.series(name)? else { return self.unknown(name) };
                self.primed(name, ExpressionKind::Series { subject, z: None, marks: Vec::new() }, order)
            }
        }
    }

    /// The series that a name stands for, if any, with the order of its derivative.
    fn series(&mut self, name: &Name) -> Option<Option<(usize, Subject)>> {
        match self.resolver.derived(name).and_then(|(order, entity)| Some((order, entity.subject()?))) {
            Some((_, Subject::Equation(id))) if self.resolver.families.contains(&id) => self.fail(
                &name.span,
                format!("{name} is a family, and needs an index"),
                "write it as in `L[0]` or `diff(L[m])`",
            ),
            found => Some(found),
        }
    }

    pub fn unknown<T>(&mut self, name: &Name) -> Option<T> {
        let may_be_mark = self.allows_marks && self.resolver.has_variable;
        self.resolver.report_unknown(name, |scope| explain_unknown(name, scope, "series or mark", may_be_mark));
        None
    }

    fn power(&mut self, base: &Arithmetic, exponent: &Arithmetic) -> Option<ExpressionKind> {
        if base.form.is_word("e") && self.resolver.scope.get(Namespace::Series, "e").is_none() {
            return Some(ExpressionKind::Apply(EXP, self.boxed(exponent)?));
        }
        if !is_plain_number(exponent) {
            let (base, exponent) = (self.expression(base), self.expression(exponent));
            return Some(ExpressionKind::Operator(SeriesOperator::Raised, vec![base?, exponent?]));
        }
        let value = self.resolver.mistakes.note(constant(exponent));
        let parts = value.iter().flat_map(|value| [value.numer(), value.denom()]);
        let largest = parts.map(|part| part.as_abs().to_u64().unwrap_or(u64::MAX)).max().unwrap_or(1);
        if largest > u64::from(limits::EXPONENT) {
            return self.resolver.mistakes.fail(beyond_limit(&exponent.span, "an exponent", limits::EXPONENT));
        }
        let outer = self.outer_exponents;
        if outer * largest > limits::NESTED_EXPONENTS {
            let what = "the product of nested exponents";
            return self.resolver.mistakes.fail(beyond_limit(&exponent.span, what, limits::NESTED_EXPONENTS));
        }
        self.outer_exponents *= largest;
        let base = self.boxed(base);
        self.outer_exponents = outer;
        Some(ExpressionKind::Power(base?, value?))
    }

    fn call(&mut self, call: &Call) -> Option<ExpressionKind> {
        let name = &call.name;
        let word = name.word().unwrap_or_default();
        let (function, construction) = (series_function(word), CONSTRUCTIONS.find(word));
        let subject = self.series(name)?;
        if let Some(operator) = OPERATOR_WORDS.find(word.trim_end_matches('_')).filter(|_| subject.is_none()) {
            return self.operator(operator, call);
        }
        let is_built_in = function.is_some() || construction.is_some();
        if is_built_in && is_reserved(word) && subject.is_some() {
            let message = format!("this is ambiguous: {name} is both part of the language and defined in the file");
            return self.fail(&name.span, message, "rename the definition");
        }
        let arguments = self.each(&call.arguments);
        if !is_built_in && subject.is_none() {
            self.resolver.report_unknown(name, |scope| explain_unknown(name, scope, "function or series", true));
            return None;
        }
        if construction.is_none() && call.bounds.is_some() {
            return self.fail(&name.span, format!("{name} takes no bound"), "only Seq, Set, MSet, PSet and Cyc do");
        }
        if let Some((order, subject)) = subject {
            let series = self.substitution(name, subject, arguments?)?;
            return self.primed(name, series, order);
        }
        let Ok([operand]) = <[_; 1]>::try_from(arguments?) else {
            let help = if function.is_some() { "remove the others" } else { "a bound reads `>= 2`, `= 2` or `<= 2`" };
            return self.fail(&name.span, format!("{name} takes one argument"), help);
        };
        let operand = Box::new(operand);
        match (construction, function, self.resolver.spec.labelled) {
            (Some(Construction::Set), _, false) => {
                let help = "add the line `labelled`, or write `MSet` (with repetition) or `PSet` (without)";
                self.fail(&name.span, format!("{name} is a labelled construction, but the file is unlabelled"), help)
            }
            (Some(Construction::MSet | Construction::PSet), _, true) => self.fail(
                &name.span,
                format!("{name} is an unlabelled construction, but the file is labelled"),
                "write `Set`",
            ),
            (Some(construction), ..) => {
                Some(ExpressionKind::Construction(construction, operand, call.bounds.unwrap_or_default()))
            }
            (_, Some(Unary::Elementary(function)), _) => Some(ExpressionKind::Apply(function, operand)),
            (_, Some(Unary::Sqrt), _) => Some(ExpressionKind::Power(operand, Rational::from((1, 2)))),
            (
                None,
                None | Some(Unary::Gamma | Unary::Factorial | Unary::DoubleFactorial | Unary::Floor | Unary::Zeta),
                _,
            ) => self.unknown(name),
        }
    }

    /// The arguments stand for `z` and the marks of the left side, in order; a mark that is left out is set to 1.
    pub fn substitution(
        &mut self,
        name: &Name,
        subject: Subject,
        arguments: Vec<Expression>,
    ) -> Option<ExpressionKind> {
        let declared = if let Subject::Equation(id) = subject { self.marks[id].as_deref()? } else { &[] };
        if arguments.len() > 1 + declared.len() {
            let message =
                format!("{name} has {} arguments here, but takes at most {}", arguments.len(), 1 + declared.len());
            let help = "to set a mark, list it on the left side of the equation, as in `T(z, u) = ...`";
            return self.fail(&name.span, message, help);
        }
        if let Err(mistake) = self.resolver.copies.spend(declared.len(), || name.span.clone()) {
            return self.resolver.mistakes.fail(mistake.with_help("a mark that is left out counts too"));
        }
        let mut arguments = arguments.into_iter();
        let z = arguments.next().filter(|z| !matches!(z.kind, ExpressionKind::Z)).map(Box::new);
        let one = || Expression { span: name.span.clone(), kind: ExpressionKind::Number(1.into()) };
        let marks = declared.iter().map(|mark| (*mark, arguments.next().unwrap_or_else(one)));
        let marks = marks.filter(|(mark, value)| !matches!(value.kind, ExpressionKind::Mark(same) if same == *mark));
        Some(ExpressionKind::Series { subject, z, marks: marks.collect() })
    }
}
