//! A position in the tokens of one statement, and the pieces that every parser reads.

use std::sync::Arc;

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::constants::Constants;
use super::context::Context;
use super::lexer::{Bracket, Kind, Token, closing_quotes, is_relation, lowered};
use super::tree::{Name, Number};
use crate::error::{Diagnostic, abridged};
use crate::limits;
use crate::source::{Source, Span};
use crate::spec::mistakes::beyond_limit;
use crate::spec::names::read_quoted;
use crate::spec::vocabulary::CONSTRUCTIONS;

/// How other languages start one.
const FOREIGN_COMMENTS: [&str; 4] = ["//", "/*", "(*", "--"];

pub type Parsed<T> = Result<T, Diagnostic>;

#[derive(Clone)]
pub struct Cursor<'a> {
    source: &'a Arc<Source>,
    tokens: &'a [Token],
    position: usize,
    /// Of the brackets, signs and exponents around it.
    depth: usize,
    pub(super) constants: Option<&'a Constants>,
    pub(super) context: Option<&'a Context<'a>>,
}

/// A recursive parser, whose depth is limited so that the stack holds.
pub trait Nesting<'a> {
    fn cursor(&mut self) -> &mut Cursor<'a>;

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.cursor().depth == limits::BRACKETS {
            return Err(beyond_limit(&self.cursor().span(), "the nesting of an expression", limits::BRACKETS));
        }
        self.cursor().depth += 1;
        let parsed = parse(self);
        self.cursor().depth -= 1;
        parsed
    }
}

impl<'a> Cursor<'a> {
    pub fn new(source: &'a Arc<Source>, tokens: &'a [Token]) -> Self {
        Self { source, tokens, position: 0, depth: 0, constants: None, context: None }
    }

    /// The same place, where these constants stand for numbers.
    pub fn with_constants<'b>(&self, constants: &'b Constants) -> Cursor<'b>
    where
        'a: 'b,
    {
        Cursor { constants: Some(constants), ..*self }
    }

    /// At the start of the statement.
    pub fn rewound(&self) -> Self {
        Self { position: 0, ..*self }
    }

    /// Moves on to the next such sign or to the end, and gives a cursor that stops there.
    pub fn take_until(&mut self, sign: Kind) -> Self {
        let position = self.position;
        while self.advance_if(self.peek().is_some_and(|kind| kind != sign)) {}
        Self { tokens: &self.tokens[..self.position], position, ..*self }
    }

    /// The value of the next token, if it is a constant.
    pub fn constant(&self) -> Option<&'a Rational> {
        self.constant_ahead(0)
    }

    pub fn constant_ahead(&self, steps: usize) -> Option<&'a Rational> {
        self.constants.filter(|_| self.ahead(steps) == Some(Kind::Name))?.get(self.text_ahead(steps))
    }

    /// Whether a line starts here between two operands, where no statement goes on.
    pub(super) fn is_past_statement(&self) -> bool {
        let is_operand = |kind| matches!(kind, Some(Kind::Name | Kind::Number | Kind::Open(_) | Kind::Close(_)));
        self.tokens.get(self.position).is_some_and(|next| next.starts_line)
            && is_operand(self.peek())
            && is_operand(self.last_kind())
    }

    pub fn peek(&self) -> Option<Kind> {
        self.ahead(0)
    }

    pub fn ahead(&self, steps: usize) -> Option<Kind> {
        self.tokens.get(self.position + steps).map(|token| token.kind)
    }

    pub fn text_ahead(&self, steps: usize) -> &'a str {
        self.tokens.get(self.position + steps).map_or("", |token| &self.source.text[token.start..token.end])
    }

    /// The next token, if it is a name without backticks.
    pub fn word(&self) -> Option<&'a str> {
        (self.peek() == Some(Kind::Name)).then(|| self.text_ahead(0))
    }

    pub fn is_at_word(&self, word: &str) -> bool {
        self.word().is_some_and(|found| found.eq_ignore_ascii_case(word))
    }

    /// Whether the next token touches the last.
    pub fn is_glued(&self) -> bool {
        self.tokens.get(self.position).is_some_and(|next| next.start == self.last_end())
    }

    pub fn last_kind(&self) -> Option<Kind> {
        self.tokens[..self.position].last().map(|token| token.kind)
    }

    fn last_end(&self) -> usize {
        self.tokens[..self.position].last().map_or(0, |token| token.end)
    }

    /// The next token, or the place just after the last.
    pub fn span(&self) -> Span {
        let next = self.tokens.get(self.position);
        Span::new(self.source, next.map_or(self.last_end()..self.last_end(), |token| token.start..token.end))
    }

    /// From the start of an earlier span to the last token read.
    pub fn since(&self, first: &Span) -> Span {
        Span::new(self.source, first.bytes.start..self.last_end().max(first.bytes.end))
    }

    pub fn advance(&mut self) {
        self.position = (self.position + 1).min(self.tokens.len());
    }

    fn advance_if(&mut self, is_wanted: bool) -> bool {
        self.position += usize::from(is_wanted);
        is_wanted
    }

    pub fn take(&mut self, kind: Kind) -> bool {
        self.advance_if(self.peek() == Some(kind))
    }

    pub fn take_word(&mut self, word: &str) -> bool {
        self.advance_if(self.is_at_word(word))
    }

    pub fn expect(&mut self, kind: Kind, wanted: &str) -> Parsed<()> {
        if self.take(kind) { Ok(()) } else { Err(self.unexpected(wanted)) }
    }

    pub fn finish(&self, wanted: &str) -> Parsed<()> {
        if self.peek().is_none() { Ok(()) } else { Err(self.unexpected(wanted)) }
    }

    /// The span of an opening bracket, if one is next.
    pub fn open(&mut self, bracket: Bracket) -> Option<Span> {
        let span = self.span();
        self.take(Kind::Open(bracket)).then_some(span)
    }

    pub fn close(&mut self, bracket: Bracket, opening: &Span) -> Parsed<()> {
        if self.take(Kind::Close(bracket)) {
            return Ok(());
        }
        if matches!(self.peek(), None | Some(Kind::Semicolon)) {
            return Err(Diagnostic::at(opening, format!("this `{}` is never closed", opening.text())));
        }
        Err(self.unexpected(match bracket {
            Bracket::Round => "`)`",
            Bracket::Square => "`]`",
            Bracket::Curly => "`}`",
        }))
    }

    /// One or more items with a sign between them.
    pub fn separated<T>(&mut self, sign: Kind, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.take(sign) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// A name that may occur in arithmetic, where a constant's would be read as its value.
    pub fn name(&mut self, wanted: &str) -> Parsed<Name> {
        if self.constant().is_some() {
            let message = format!("expected {wanted}, but `{}` is a constant", self.text_ahead(0));
            return Err(Diagnostic::at(&self.span(), message));
        }
        self.label(wanted)
    }

    /// The name of a rule, a parameter or a constructor, which a constant may share.
    pub fn label(&mut self, wanted: &str) -> Parsed<Name> {
        let (span, text) = (self.span(), self.text_ahead(0));
        let quoted = if self.peek() == Some(Kind::QuotedName) { read_quoted(text) } else { None };
        let name = match quoted {
            Some((name, _)) if !name.is_empty() => Name::quoted(name, span),
            None if self.peek() == Some(Kind::Name) => Name { text: lowered(text), span, is_quoted: false },
            _ => return Err(self.unexpected(wanted)),
        };
        self.advance();
        Ok(name)
    }

    /// As it is written, or as the name of a constant.
    pub fn number(&mut self, wanted: &str) -> Parsed<Number> {
        if let Some(value) = self.constant() {
            self.advance();
            return Ok(Number { value: value.clone(), last_place: None });
        }
        let (span, text) = (self.span(), lowered(self.text_ahead(0)));
        self.expect(Kind::Number, wanted)?;
        if text.len() > limits::NUMBER_DIGITS {
            return Err(beyond_limit(&span, "a number's digits", limits::NUMBER_DIGITS));
        }
        let (mantissa, power) = text.split_once(['e', 'E']).unwrap_or((&text, "0"));
        let power = power.parse::<i32>().ok().filter(|power| power.unsigned_abs() <= limits::EXPONENT);
        let power = power.ok_or_else(|| beyond_limit(&span, "an exponent", limits::EXPONENT))?;
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits: Integer = format!("{whole}{fraction}").parse().expect("the lexer takes only digits");
        if whole.len() == text.len() {
            return Ok(Number { value: digits.into(), last_place: None });
        }
        let place = power - fraction.len() as i32;
        Ok(Number { value: Rational::from(10).pow(place) * digits, last_place: Some(place) })
    }

    /// A whole number within [`limits::EXPONENT`], which may be written as arithmetic on numbers and constants.
    pub fn natural(&mut self, what: &str) -> Parsed<u32> {
        let (start, wanted) = (self.span(), format!("{what}, as a whole number"));
        if self.peek() == Some(Kind::Minus) {
            return Err(self.unexpected(&wanted));
        }
        let value = self.constant_sum(&wanted, 0)?;
        let span = self.since(&start);
        if !value.is_integer() {
            return Err(Diagnostic::at(&span, format!("{what} must be a whole number")));
        }
        if value < 0 {
            return Err(Diagnostic::at(&span, format!("{what} cannot be negative, and this is {value}")));
        }
        let natural = value.numer().to_u32().filter(|natural| *natural <= limits::EXPONENT);
        natural.ok_or_else(|| beyond_limit(&span, what, limits::EXPONENT))
    }

    pub fn unexpected(&self, wanted: &str) -> Diagnostic {
        let (span, found) = (self.span(), self.text_ahead(0));
        let diagnostic = match (self.peek(), found.chars().next()) {
            (None, _) => return Diagnostic::at(&span, format!("expected {wanted}, but the statement ends here")),
            (Some(Kind::Invalid), Some(first)) => return invalid(&span, first),
            (_, None) => Diagnostic::at(&span, format!("expected {wanted}, found a superscript")),
            _ => Diagnostic::at(&span, format!("expected {wanted}, found `{}`", abridged(found))),
        };
        let has_continued = self.tokens[..self.position].iter().skip(1).any(|token| token.starts_line);
        let starts_comment =
            |token: &Token| FOREIGN_COMMENTS.iter().any(|opening| self.source.text[token.start..].starts_with(opening));
        let is_construction = |token: &Token| {
            CONSTRUCTIONS.find(self.source.text[token.start..token.end].trim_end_matches('_')).is_some()
        };
        let just_read = |count: usize| self.tokens[..self.position].iter().rev().take(count);
        match self.peek() {
            _ if just_read(1).chain(self.tokens.get(self.position)).any(starts_comment) => {
                diagnostic.with_help("a comment starts with `#`")
            }
            kind if is_relation(kind) && just_read(2).any(is_construction) => {
                diagnostic.with_help("a bound comes after the argument, as in `Seq(A, >= 1)`")
            }
            Some(Kind::Equals | Kind::Name) if has_continued => diagnostic.with_help(
                "this line continues the one before, as it does after an operator, a comma or an open bracket",
            ),
            _ => diagnostic,
        }
    }
}

fn invalid(span: &Span, first: char) -> Diagnostic {
    if first == '`' || closing_quotes(first).is_some() {
        return Diagnostic::at(span, format!("this {first} is not closed on its line"));
    }
    let shown = first.escape_debug().to_string().replace("\\\\", "\\");
    let diagnostic = Diagnostic::at(span, format!("`{shown}` (U+{:04X}) has no meaning here", u32::from(first)));
    match first {
        '\\' | '$' | '&' => diagnostic.with_help("LaTeX commands are not read: write `(a)/(b)`, `sqrt(a)`, `a b`"),
        '%' => diagnostic.with_help("a comment starts with `#`"),
        '±' | '∓' => diagnostic.with_help("choose the sign that gives a power series"),
        '≈' | '≐' | '≃' => diagnostic.with_help("write `=` before a decimal, and `~` before an asymptotic form"),
        char::REPLACEMENT_CHARACTER => diagnostic.with_help("the file's encoding is damaged: save it again as UTF-8"),
        _ => diagnostic,
    }
}
