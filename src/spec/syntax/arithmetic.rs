//! The parser of expressions and formulas. Any kind of bracket groups.
//!
//! ```text
//! sum      = product {("+" | "-") product}
//! product  = signed {"*" signed | "/" signed | power}
//! signed   = ("+" | "-") signed | power
//! power    = primary ["!" | "!!"] ["^" signed]
//! primary  = NUMBER | named | "(" sum ")"
//! ```
//!
//! Sums and products are flat, so only brackets, signs and exponents add depth.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::constants::written_out;
use super::cursor::{Cursor, Nesting, Parsed};
use super::lexer::Kind;
use super::operators::Preview;
use super::tree::{Arithmetic, Call, Form, Name};
use crate::error::{Diagnostic, abridged};
use crate::source::Span;

/// Decides whether a name before a bracket is applied to it or multiplies it.
#[derive(Clone, Copy)]
pub enum Dialect<'a> {
    /// Every name is applied but `z` and the marks.
    Series { marks: &'a FxHashSet<String> },
    /// Every name is applied but the constants, the indices and those that `where` defines.
    Formula,
}

pub fn arithmetic(cursor: &mut Cursor, dialect: Dialect) -> Parsed<Arithmetic> {
    // A list of counts is read one formula at a time, and needs no preview.
    let preview = if let Dialect::Series { .. } = dialect { Preview::new(cursor) } else { Preview::default() };
    Parser { cursor, dialect, preview, bound: OnceCell::new(), open_integrals: 0 }.sum()
}

pub(super) struct Parser<'a, 'b> {
    pub cursor: &'a mut Cursor<'b>,
    pub dialect: Dialect<'a>,
    pub preview: Preview<'b>,
    /// In a formula, the names that are not applied.
    pub bound: OnceCell<FxHashSet<&'b str>>,
    /// Those that wait for their `dx`.
    pub open_integrals: usize,
}

fn flat(mut parts: Vec<Arithmetic>, form: fn(Vec<Arithmetic>) -> Form) -> Arithmetic {
    match &parts[..] {
        [first, .., last] => Arithmetic { span: first.span.to(&last.span), form: form(parts) },
        _ => parts.remove(0),
    }
}

impl<'b> Nesting<'b> for Parser<'_, 'b> {
    fn cursor(&mut self) -> &mut Cursor<'b> {
        self.cursor
    }
}

impl Parser<'_, '_> {
    fn since(&self, start: &Span, form: Form) -> Arithmetic {
        Arithmetic { span: self.cursor.since(start), form }
    }

    pub fn sum(&mut self) -> Parsed<Arithmetic> {
        let mut terms = vec![self.product()?];
        loop {
            let sign = self.cursor.span();
            if self.cursor.take(Kind::Plus) {
                terms.push(self.product()?);
            } else if self.cursor.take(Kind::Minus) {
                let term = Form::Negation(Box::new(self.product()?));
                terms.push(self.since(&sign, term));
            } else {
                return Ok(flat(terms, Form::Sum));
            }
        }
    }

    fn is_at_factor(&self) -> bool {
        let is_operand =
            matches!(self.cursor.peek(), Some(Kind::Number | Kind::Name | Kind::QuotedName | Kind::Open(_)));
        let ends_integrand = self.open_integrals > 0 && self.is_differential(0);
        is_operand
            && !ends_integrand
            && !(self.preview.is_family && self.cursor.is_at_word("for"))
            && !(matches!(self.dialect, Dialect::Formula)
                && (self.cursor.is_at_word("for") || self.cursor.is_at_names()))
    }

    pub fn product(&mut self) -> Parsed<Arithmetic> {
        let start = self.cursor.span();
        let (mut factors, mut divisors) = (vec![self.signed()?], Vec::new());
        loop {
            if !(self.open_integrals > 0 && self.is_differential(1)) && self.cursor.take(Kind::Times) {
                factors.push(self.signed()?);
            } else if self.cursor.take(Kind::Slash) {
                let divisor = self.signed()?;
                self.refuse_glued_factor('/', &divisor)?;
                divisors.push(divisor);
            } else if self.is_at_factor() {
                self.refuse_split_number()?;
                factors.push(self.power()?);
            } else if divisors.is_empty() {
                return Ok(flat(factors, Form::Product));
            } else {
                let parts = [factors, divisors].map(|parts| flat(parts, Form::Product));
                return Ok(self.since(&start, Form::Quotient(Box::new(parts))));
            }
        }
    }

    /// In `1/2z` and `2^2n`, readers disagree on what the last factor belongs to.
    fn refuse_glued_factor(&mut self, operator: char, operand: &Arithmetic) -> Parsed<()> {
        if !self.is_at_factor() || !self.cursor.is_glued() {
            return Ok(());
        }
        let factor = self.nested(Self::power)?;
        let (a, b) = (abridged(operand.span.text()), abridged(factor.span.text()));
        let place = if operator == '/' { "divisor" } else { "exponent" };
        let message = format!("`{operator}{a}{b}` is ambiguous: `{b}` may or may not be part of the {place}");
        let help = format!("write `{operator}({a} {b})` if it is, and `{operator}{a} * {b}` if it is not");
        Err(Diagnostic::at(&operand.span.to(&factor.span), message).with_help(help))
    }

    /// `65 536` is more likely one number, or two of a list, than a product.
    fn refuse_split_number(&self) -> Parsed<()> {
        let cursor = &self.cursor;
        let are_numbers = cursor.last_kind() == Some(Kind::Number) && cursor.peek() == Some(Kind::Number);
        if are_numbers && (cursor.is_glued() || cursor.ahead(1) != Some(Kind::Caret)) {
            let mistake = Diagnostic::at(&cursor.span(), "two numbers stand side by side");
            return Err(mistake.with_help("write one number without spaces, a product with `*`, or a list with commas"));
        }
        Ok(())
    }

    fn signed(&mut self) -> Parsed<Arithmetic> {
        let sign = self.cursor.span();
        if self.cursor.take(Kind::Minus) {
            let operand = self.nested(Self::signed)?;
            Ok(self.since(&sign, Form::Negation(Box::new(operand))))
        } else if self.cursor.take(Kind::Plus) {
            self.nested(Self::signed)
        } else {
            self.power()
        }
    }

    fn power(&mut self) -> Parsed<Arithmetic> {
        let start = self.cursor.span();
        let mut base = self.primary()?;
        if self.cursor.take(Kind::Bang) {
            let name = Name { text: "factorial2".into(), span: self.cursor.span(), is_quoted: false };
            let form = match matches!(self.dialect, Dialect::Formula)
                && self.cursor.is_glued()
                && self.cursor.take(Kind::Bang)
            {
                true => Form::Call(Box::new(Call { name, arguments: vec![base], bounds: None, range: None })),
                false => Form::Factorial(Box::new(base)),
            };
            base = self.since(&start, form);
        }
        if !self.cursor.take(Kind::Caret) {
            return Ok(base);
        }
        let exponent = self.nested(Self::signed)?;
        // Nobody takes `z^2T` for `z^(2T)`, but a constant's exponent may well hold a variable.
        let is_constant = matches!(&base.form, Form::Number(_)) || base.form.is_word("e");
        let is_formula = matches!(self.dialect, Dialect::Formula);
        if (is_constant || is_formula) && self.cursor.last_kind() == Some(Kind::Number) && self.cursor.word().is_some()
        {
            self.refuse_glued_factor('^', &exponent)?;
        }
        if let (Form::Name(name), true) = (&base.form, self.cursor.is_glued())
            && self.is_at_arguments()
            && self.may_be_applied(name)
        {
            let help = format!("write `{}(z)^2` for a power of its value, or `*` to multiply", name.text);
            return Err(self.ambiguous_bracket(name, &help));
        }
        Ok(self.since(&start, Form::Power(Box::new([base, exponent]))))
    }

    pub fn primary(&mut self) -> Parsed<Arithmetic> {
        const WANTED: &str = "a number, a name or `(`";
        let start = self.cursor.span();
        let form = match self.cursor.peek() {
            _ if self.cursor.constant().is_some() => self.constant()?,
            Some(Kind::Number) => Form::Number(Box::new(self.cursor.number(WANTED)?)),
            Some(Kind::Open(bracket)) => {
                self.cursor.advance();
                let inner = self.nested(Self::sum)?;
                self.cursor.close(bracket, &start)?;
                inner.form
            }
            _ => match self.printed()? {
                Some(form) => form,
                None => self.named(WANTED)?,
            },
        };
        Ok(self.since(&start, form))
    }

    fn constant(&mut self) -> Parsed<Form> {
        let span = self.cursor.span();
        if matches!(self.dialect, Dialect::Formula) && span.text() == "n" {
            let mistake = Diagnostic::at(&span, "this is ambiguous: `n` is both the size and a constant");
            return Err(mistake.with_help("rename the constant"));
        }
        Ok(written_out(&self.cursor.number("a constant")?.value, &span))
    }
}
