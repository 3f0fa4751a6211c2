//! The formulas of claims and of sequences. Of all that the file defines, they name at most one sequence of counts.

use itertools::Itertools;
use rug::Rational;
use rug::ops::Pow;

use crate::error::Diagnostic;
use crate::limits;
use crate::spec::arithmetical::Arithmetical;
use crate::spec::claims::{Formula, FormulaKind, Operation, Unary};
use crate::spec::mistakes::beyond_limit;
use crate::spec::syntax::{Arithmetic, Call, Form, Name, Number, Parsed};
use crate::spec::vocabulary::{
    DIVISORS, FORMULA_WORDS, FormulaWord, OPERATOR_WORDS, OperatorWord, formula_constant, is_infinity, series_function,
    series_functions,
};

/// What a formula may hold beside numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Allowed<'a> {
    Constants,
    /// The size, and error terms.
    Expansion,
    /// The size, and the counts of this name.
    Counts(&'a str),
}

pub struct Formulas<'a> {
    allowed: Allowed<'a>,
    /// What `where` defines.
    names: &'a [(Name, Arithmetic)],
    /// The names that are being written out, innermost last, and how many parts that has taken so far.
    open: Vec<&'a str>,
    copied: usize,
    /// Of the enclosing sums and products, outermost first. A name from `where` sees none that it stands in.
    indices: Vec<&'a str>,
}

fn function(name: &Name) -> Option<FormulaWord> {
    series_function(name.word()?).map(FormulaWord::Function).or_else(|| FORMULA_WORDS.find(name.word()?))
}

/// The functions whose names are left free for sequences.
fn further_function(word: &str) -> Option<FormulaWord> {
    match OPERATOR_WORDS.find(word)? {
        OperatorWord::Arithmetical(function) => Some(FormulaWord::Arithmetical(function)),
        OperatorWord::Derivative | OperatorWord::Integral | OperatorWord::Reversion | OperatorWord::Iterated(_) => None,
    }
}

fn functions() -> impl Iterator<Item = &'static str> {
    let further = OPERATOR_WORDS.usual().filter(|word| further_function(word).is_some());
    series_functions().chain(FORMULA_WORDS.usual()).chain(further).unique()
}

fn number(Number { value, last_place }: &Number) -> FormulaKind {
    match last_place {
        Some(place) => FormulaKind::Decimal { value: value.clone(), unit: Rational::from(10).pow(*place) },
        None => FormulaKind::Integer(value.numer().clone()),
    }
}

impl<'a> Formulas<'a> {
    pub fn new(allowed: Allowed<'a>, names: &'a [(Name, Arithmetic)]) -> Self {
        Self { allowed, names, open: Vec::new(), copied: 0, indices: Vec::new() }
    }

    pub fn formula(&mut self, written: &'a Arithmetic) -> Parsed<Formula> {
        self.copied += self.open.len().min(1);
        let kind = match &written.form {
            Form::Number(written) => number(written),
            Form::Name(name)
                if !self.indices.contains(&name.text.as_str())
                    && self.names.iter().any(|it| it.0.text == name.text) =>
            {
                return self.defined(name);
            }
            Form::Name(name) => self.name(name)?,
            Form::Negation(operand) => FormulaKind::Negation(self.boxed(operand)?),
            Form::Sum(terms) => FormulaKind::Sum(self.each(terms)?),
            Form::Product(factors) => FormulaKind::Product(self.each(factors)?),
            Form::Quotient(parts) => FormulaKind::Quotient(self.boxed(&parts[0])?, self.boxed(&parts[1])?),
            Form::Power(parts) => FormulaKind::Power(self.boxed(&parts[0])?, self.boxed(&parts[1])?),
            Form::Factorial(operand) => FormulaKind::Apply(Unary::Factorial, self.boxed(operand)?),
            Form::Call(call) => self.call(call)?,
            Form::Construction(..) | Form::Member(_) | Form::Sequence(_) => unreachable!("only equations have these"),
        };
        Ok(Formula { span: written.span.clone(), kind })
    }

    fn defined(&mut self, name: &'a Name) -> Parsed<Formula> {
        let mut definitions = self.names.iter().filter(|(own, _)| own.text == name.text);
        let (Some((own, value)), None) = (definitions.next(), definitions.next()) else {
            return Err(Diagnostic::at(&name.span, format!("{name} is defined twice")));
        };
        if name.is("n") {
            return Err(Diagnostic::at(&own.span, "`n` is the size, so `where` cannot define it"));
        } else if self.open.contains(&name.text.as_str()) {
            return Err(Diagnostic::at(&name.span, format!("{name} is defined through itself")));
        } else if self.open.len() == limits::WHERE_DEPTH {
            return Err(beyond_limit(&name.span, "the depth of the names after `where`", limits::WHERE_DEPTH));
        } else if self.copied > limits::WHERE_PARTS {
            return Err(beyond_limit(
                &name.span,
                "the parts that the names after `where` stand for",
                limits::WHERE_PARTS,
            ));
        }
        let hidden = vec![""; self.indices.len()];
        let indices = std::mem::replace(&mut self.indices, hidden);
        self.open.push(&name.text);
        let formula = self.formula(value);
        self.open.pop();
        self.indices = indices;
        formula
    }

    /// A count, an error term, or a mistake.
    fn other_call(&mut self, name: &Name, operand: Option<&'a Arithmetic>) -> Parsed<FormulaKind> {
        let mistake = |message: String| Diagnostic::at(&name.span, message);
        match (self.allowed, operand) {
            (Allowed::Counts(own), Some(size)) if own == name.text => Ok(FormulaKind::Count(self.boxed(size)?)),
            (Allowed::Expansion, Some(order)) if name.is("O") || name.is("o") => {
                Ok(FormulaKind::Order { of: self.boxed(order)?, is_strict: name.is("o") })
            }
            (_, Some(_)) if name.is("O") => {
                Err(mistake("an error term belongs in an expansion of counts or of a moment".into()))
            }
            (Allowed::Counts(own), Some(size)) if size.span.text().contains('n') && name.text.chars().count() == 1 => {
                Err(mistake(format!("this is about `{own}`, so it cannot read {name}"))
                    .with_help("write `*` to multiply"))
            }
            (Allowed::Expansion, Some(_)) if name.is("a") => {
                Err(mistake("counts stand on both sides only in a recurrence, which has `=` and no error term".into()))
            }
            _ => {
                let help =
                    format!("a formula has {}; write `*` to multiply", functions().collect::<Vec<_>>().join(", "));
                Err(mistake(format!("there is no function named {name}"))
                    .with_help(help)
                    .with_nearest(&name.text, functions()))
            }
        }
    }

    fn boxed(&mut self, written: &'a Arithmetic) -> Parsed<Box<Formula>> {
        self.formula(written).map(Box::new)
    }

    fn each(&mut self, written: &'a [Arithmetic]) -> Parsed<Vec<Formula>> {
        // A plain loop keeps the frames of this recursion few.
        let mut parts = Vec::with_capacity(written.len());
        for part in written {
            parts.push(self.formula(part)?);
        }
        Ok(parts)
    }

    fn name(&self, name: &Name) -> Parsed<FormulaKind> {
        if let Some(index) = self.indices.iter().rposition(|index| *index == name.text) {
            return Ok(FormulaKind::Index(index));
        }
        if let Some(constant) = formula_constant(&name.text) {
            return Ok(constant);
        }
        match name.text.as_str() {
            "n" if self.allowed != Allowed::Constants => Ok(FormulaKind::Size),
            "n" => Err(Diagnostic::at(&name.span, "this must be a constant, so it cannot depend on the size `n`")),
            DIVISORS if !name.is_quoted => Ok(FormulaKind::Divisors),
            "mod" => Err(Diagnostic::at(&name.span, "`mod` is a function here").with_help("write `mod(n, 2)`")),
            word if is_infinity(word) => {
                Err(Diagnostic::at(&name.span, "a sum or product in a formula must be finite").with_help(
                    "end the range where the terms vanish, as in `k = 0..n`; a sum that only converges is not read",
                ))
            }
            _ if function(name).is_some() => {
                Err(Diagnostic::at(&name.span, format!("{name} needs its argument in brackets")))
            }
            _ => {
                let help = format!("a formula has numbers, n, pi, e, {}", functions().collect::<Vec<_>>().join(", "));
                let mistake = Diagnostic::at(&name.span, format!("{name} has no meaning in a formula")).with_help(help);
                Err(mistake.with_nearest(&name.text, functions().chain(["n", "pi", "euler_gamma"])))
            }
        }
    }

    fn call(&mut self, call: &'a Call) -> Parsed<FormulaKind> {
        let Call { name, arguments, range, .. } = call;
        let takes = |what: &str| Err(Diagnostic::at(&name.span, format!("{name} takes {what}")));
        let further = match name.word().filter(|word| self.allowed != Allowed::Counts(word)) {
            Some("C") if arguments.len() == 2 => Some(FormulaWord::Binomial),
            word => word.and_then(further_function),
        };
        match (function(name).or(further), &arguments[..], range) {
            // As a floor, it can be expanded in `n`.
            (Some(FormulaWord::Arithmetical(Arithmetical::Ceiling)), [operand], None) => {
                let part = |kind| Box::new(Formula { span: name.span.to(&operand.span), kind });
                let negated = part(FormulaKind::Negation(self.boxed(operand)?));
                Ok(FormulaKind::Negation(part(FormulaKind::Apply(Unary::Floor, negated))))
            }
            (Some(FormulaWord::Arithmetical(function)), _, None) if function.arguments().contains(&arguments.len()) => {
                Ok(FormulaKind::Arithmetical(function, self.each(arguments)?))
            }
            (Some(FormulaWord::Arithmetical(function)), ..) if !function.arguments().contains(&1) => {
                takes("two arguments")
            }
            (Some(FormulaWord::Function(function)), [operand], None) => {
                Ok(FormulaKind::Apply(function, self.boxed(operand)?))
            }
            (Some(FormulaWord::Binomial), [top, bottom], None) => {
                Ok(FormulaKind::Binomial(self.boxed(top)?, self.boxed(bottom)?))
            }
            (Some(FormulaWord::Iterated(operation)), [body], Some((index, [from, to]))) => {
                self.iterated(operation, body, index, [from, to])
            }
            // As Sage and Maxima write it.
            (
                Some(FormulaWord::Iterated(operation)),
                [body, Arithmetic { form: Form::Name(index), .. }, from, to],
                None,
            ) => self.iterated(operation, body, index, [from, to]),
            (Some(FormulaWord::Iterated(_)), ..) => {
                takes(&format!("a formula and a range, as in `{}(k^2, k = 1..n)`", name.text))
            }
            (Some(FormulaWord::Binomial), ..) => takes("two arguments"),
            (None, [operand], None) => self.other_call(name, Some(operand)),
            (None, ..) => self.other_call(name, None),
            _ => takes("one argument"),
        }
    }

    fn iterated(
        &mut self,
        operation: Operation,
        body: &'a Arithmetic,
        index: &'a Name,
        ends: [&'a Arithmetic; 2],
    ) -> Parsed<FormulaKind> {
        if index.text == "n" {
            return Err(Diagnostic::at(&index.span, "`n` is the size, so an index needs another name"));
        }
        let (from, to) = (self.boxed(ends[0])?, self.boxed(ends[1])?);
        self.indices.push(&index.text);
        let body = self.boxed(body)?;
        self.indices.pop();
        Ok(FormulaKind::Iterated { operation, from, to, body })
    }
}
