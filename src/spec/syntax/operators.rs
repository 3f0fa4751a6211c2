//! The primaries that are written as in print. Each is read as the call that says the same.
//!
//! ```text
//! primary = ("Sum_" | "Product_") "{" range {"," range} "}" ["^" signed] product
//!         | "Integral" sum "dx" | "d" "/" "dx" product
//!         | NAME "[" sum {"," sum} "]" ["(" sum {"," sum} ")"]
//! range   = NAME "=" sum [".." sum] | NAME (">=" | ">" | "|") sum | sum ("<=" | "<") NAME [("<=" | "<") sum]
//! ```

use rustc_hash::FxHashSet;

use super::arithmetic::{Dialect, Parser};
use super::cursor::{Cursor, Nesting, Parsed};
use super::lexer::{Bracket, Kind, is_relation};
use super::relations::{index_name, is_family};
use super::tree::{Arithmetic, Call, Form, Name};
use crate::error::Diagnostic;
use crate::function::{Slope, composite};
use crate::source::Span;
use crate::spec::vocabulary::{DIVISORS, OPERATOR_WORDS, OperatorWord, power_of_sigma};

/// What a statement shows of itself before it is parsed.
#[derive(Default)]
pub struct Preview<'a> {
    /// The names that may be indices, and so multiply a bracket that follows them.
    pub indices: FxHashSet<&'a str>,
    pub is_family: bool,
}

impl<'a> Preview<'a> {
    pub fn new(cursor: &Cursor<'a>) -> Self {
        let statement = cursor.rewound();
        let is_family = is_family(&statement);
        let is_index = |&(place, word): &(usize, &str)| {
            let (before, after) = (place.checked_sub(1).and_then(|it| statement.ahead(it)), statement.ahead(place + 1));
            let is_bounded = matches!(before, Some(Kind::Comma | Kind::Open(Bracket::Curly)))
                && (is_relation(after) || after == Some(Kind::Bar))
                || matches!(before, Some(Kind::Less | Kind::AtMost));
            let is_listed = before == Some(Kind::Comma) && after == before && !statement.is_defined(word);
            is_bounded || is_listed || is_family && place == 2
        };
        Self { indices: statement.words().filter(is_index).map(|(_, word)| word).collect(), is_family }
    }
}

fn word(text: &str, span: &Span) -> Name {
    Name { text: text.to_owned(), span: span.clone(), is_quoted: false }
}

fn number(value: impl Into<rug::Rational>, span: &Span) -> Arithmetic {
    super::constants::written_out(&value.into(), span).at(span)
}

fn call(name: Name, argument: Arithmetic, range: Option<(Name, [Arithmetic; 2])>) -> Form {
    Form::Call(Box::new(Call { name, arguments: vec![argument], bounds: None, range }))
}

impl Form {
    fn at(self, span: &Span) -> Arithmetic {
        Arithmetic { span: span.clone(), form: self }
    }
}

impl Parser<'_, '_> {
    /// What a word means, unless the file has taken it.
    pub(super) fn operator(&self, word: &str) -> Option<OperatorWord> {
        OPERATOR_WORDS.find(word).filter(|_| !self.cursor.is_defined(word))
    }

    /// Whether the token so far ahead is `dx`.
    pub(super) fn is_differential(&self, place: usize) -> bool {
        let word = self.cursor.text_ahead(place);
        word.strip_prefix('d') == Some(self.cursor.variable()) && !self.cursor.is_defined(word)
    }

    /// `None`, with nothing read, for any other primary.
    pub(super) fn printed(&mut self) -> Parsed<Option<Form>> {
        let (span, Some(text)) = (self.cursor.span(), self.cursor.word()) else { return Ok(None) };
        let is_series = matches!(self.dialect, Dialect::Series { .. });
        let stem = text.strip_suffix('_').filter(|_| !self.cursor.is_defined(text));
        if let Some(stem) = stem.filter(|stem| matches!(OPERATOR_WORDS.find(stem), Some(OperatorWord::Iterated(_))))
            && self.cursor.ahead(1) == Some(Kind::Open(Bracket::Curly))
        {
            // The name is not one that a file can take.
            let name = word(&format!("{stem}_"), &span);
            return self.nested(|parser| parser.braced(if is_series { name } else { word(stem, &span) })).map(Some);
        }
        let is_derivative = text == "d" && self.cursor.ahead(1) == Some(Kind::Slash) && self.is_differential(2);
        if is_series && is_derivative && !self.cursor.is_defined(text) {
            (0..3).for_each(|_| self.cursor.advance());
            return Ok(Some(call(word("diff_", &span), self.nested(Self::product)?, None)));
        }
        if is_series && self.operator(text) == Some(OperatorWord::Integral) && self.has_differential() {
            self.cursor.advance();
            self.open_integrals += 1;
            let integrand = self.nested(Self::sum)?;
            self.open_integrals -= 1;
            self.cursor.take(Kind::Times);
            if !self.is_differential(0) {
                return Err(self.cursor.unexpected(&format!("`d{}`", self.cursor.variable())));
            }
            self.cursor.advance();
            return Ok(Some(call(word(text, &span), integrand, None)));
        }
        Ok(None)
    }

    /// Whether a `dx` is left for the `Integral` that comes next, when each later one has had its own.
    fn has_differential(&self) -> bool {
        let is_integral = |place: usize| self.operator(self.cursor.text_ahead(place)) == Some(OperatorWord::Integral);
        let surplus = |open: &mut i32, place: usize| {
            *open += i32::from(is_integral(place)) - i32::from(self.is_differential(place));
            Some(*open)
        };
        let is_inside = |place: &usize| !matches!(self.cursor.ahead(*place), Some(Kind::Equals | Kind::Comma));
        self.cursor
            .level()
            .take(crate::limits::INTEGRAND_TOKENS)
            .take_while(is_inside)
            .scan(0, surplus)
            .any(|open| open == 0)
    }

    fn braced(&mut self, name: Name) -> Parsed<Form> {
        self.cursor.advance();
        let opening = self.cursor.span();
        self.cursor.advance();
        self.ranges(name, &opening)
    }

    /// The rest of the braces, and the term. Each range after the first is that of an inner sum or product.
    fn ranges(&mut self, name: Name, opening: &Span) -> Parsed<Form> {
        let (index, first, mut last) = self.range()?;
        let endless = || Form::Name(word("∞", opening)).at(opening);
        if self.cursor.take(Kind::Comma) {
            let inner = self.nested(|parser| parser.ranges(name.clone(), opening))?.at(&self.cursor.since(&name.span));
            return Ok(call(name, inner, Some((index, [first, last.unwrap_or_else(endless)]))));
        }
        self.cursor.close(Bracket::Curly, opening)?;
        if last.is_none() && self.cursor.take(Kind::Caret) {
            let is_word = self.cursor.word().is_some() && self.cursor.constant().is_none();
            let place = self.cursor.span();
            last = Some(if is_word { Form::Name(self.cursor.name("")?).at(&place) } else { self.primary()? });
        }
        Ok(call(name, self.product()?, Some((index, [first, last.unwrap_or_else(endless)]))))
    }

    /// An index with its first value, and its last if it has one.
    pub(super) fn range(&mut self) -> Parsed<(Name, Arithmetic, Option<Arithmetic>)> {
        if self.cursor.ahead(1) == Some(Kind::Bar) {
            let (index, bar) = (index_name(self.cursor)?, self.cursor.span());
            self.cursor.advance();
            return Ok((index, Form::Name(word(DIVISORS, &bar)).at(&bar), Some(self.sum()?)));
        }
        let moved = |end: Arithmetic, by: i32| {
            let span = end.span.clone();
            if by == 0 { end } else { Form::Sum(vec![end, number(by, &span)]).at(&span) }
        };
        let is_below = |cursor: &Cursor| matches!(cursor.peek(), Some(Kind::Less | Kind::AtMost));
        let starts_with_index = matches!(self.cursor.ahead(1), Some(Kind::Equals | Kind::Greater | Kind::AtLeast));
        let mut first = if starts_with_index { None } else { Some(self.sum()?) };
        if first.is_some() && !is_below(self.cursor) {
            return Err(self.cursor.unexpected("a range such as `k = 1..5`, `k >= 1`, `1 <= k <= 5` or `d | n`"));
        }
        first = first.map(|first| moved(first, self.cursor.take(Kind::Less).into()));
        self.cursor.take(Kind::AtMost);
        let index = index_name(self.cursor)?;
        let (relation, is_below) = (self.cursor.peek(), is_below(self.cursor));
        if first.is_none() || is_below {
            self.cursor.advance();
        }
        Ok(match first {
            Some(first) if is_below => {
                (index, first, Some(moved(self.sum()?, -i32::from(relation == Some(Kind::Less)))))
            }
            Some(first) => (index, first, None),
            None => {
                let first = moved(self.sum()?, (relation == Some(Kind::Greater)).into());
                let has_end = relation == Some(Kind::Equals)
                    && (self.cursor.take(Kind::Range) || self.cursor.take(Kind::Ellipsis));
                (index, first, has_end.then(|| self.sum()).transpose()?)
            }
        })
    }

    /// The range in `sum(f, k = 1..5)` or `sum(f, k >= 1)`.
    pub(super) fn closed_range(&mut self) -> Parsed<(Name, [Arithmetic; 2])> {
        let (is_equation, start) = (self.cursor.ahead(1) == Some(Kind::Equals), self.cursor.span());
        match self.range()? {
            (_, _, None) if is_equation => Err(self.cursor.unexpected("`..` and the last value of the index")),
            (index, first, last) => {
                Ok((index, [first, last.unwrap_or_else(|| Form::Name(word("∞", &start)).at(&start))]))
            }
        }
    }

    /// `L[m + 1]`, `L[m](z^2)` or `L[m, z^2]`.
    pub(super) fn member(&mut self, name: Name) -> Parsed<Form> {
        let (span, mut series) = (name.span.clone(), self.call(name, Bracket::Square)?);
        if series.arguments.is_empty() || series.bounds.is_some() {
            return Err(Diagnostic::at(&self.cursor.since(&span), "a member of a family has one index"));
        }
        let index = series.arguments.remove(0);
        if series.arguments.is_empty()
            && self.cursor.peek() == Some(Kind::Open(Bracket::Round))
            && self.cursor.is_glued()
        {
            series = self.call(series.name, Bracket::Round)?;
        }
        let series = if series.arguments.is_empty() { Form::Name(series.name) } else { Form::Call(series) };
        Ok(Form::Member(Box::new([series.at(&self.cursor.since(&span)), index])))
    }

    /// Writes out a function that is a formula in others, and `sigma_2(k)` as `sigma(k, 2)`.
    pub(super) fn expanded(&self, mut found: Box<Call>) -> Parsed<Form> {
        let free_word = found.name.word().filter(|word| !self.cursor.is_defined(word));
        let (formula, power) = (free_word.and_then(composite), free_word.and_then(power_of_sigma));
        if let Some(power) = power.filter(|_| found.arguments.len() == 1) {
            found.arguments.push(number(power, &found.name.span));
            found.name.text = "sigma".into();
        }
        let Some(formula) = formula else { return Ok(Form::Call(found)) };
        if found.arguments.len() != 1 || found.bounds.is_some() || found.range.is_some() {
            return Err(Diagnostic::at(&found.name.span, format!("{} takes one argument", found.name)));
        }
        Ok(written(formula, &mut found.arguments.pop(), &self.cursor.since(&found.name.span)).form)
    }
}

fn written(formula: Slope, operand: &mut Option<Arithmetic>, span: &Span) -> Arithmetic {
    let mut of = |part: &Slope| written(*part, operand, span);
    let form = match formula {
        Slope::X | Slope::Y => return operand.take().expect("a composite holds its operand once"),
        Slope::Number(value) => return number(value, span),
        Slope::Sum(a, b) => Form::Sum(vec![of(a), of(b)]),
        Slope::Product(a, b) => Form::Product(vec![of(a), of(b)]),
        Slope::Power(a, -1, 1) => Form::Quotient(Box::new([number(1, span), of(a)])),
        Slope::Power(a, above, below) => Form::Power(Box::new([of(a), number((above, below), span)])),
        Slope::Apply(name, a) => match composite(name) {
            Some(inner) => return written(inner, &mut Some(of(a)), span),
            None => call(word(name, span), of(a), None),
        },
    };
    form.at(span)
}
