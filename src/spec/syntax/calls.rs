//! The parser of names and calls. A name before a bracket may be applied to it, or multiply it.
//!
//! ```text
//! named    = NAME ["(" argument {"," argument} ")"]
//! argument = sum | bound | range
//! ```

use super::arithmetic::{Dialect, Parser};
use super::bounds::bound;
use super::cursor::{Nesting, Parsed};
use super::lexer::{Bracket, Kind, is_relation};
use super::tree::{Call, Form, Name};
use crate::error::Diagnostic;
use crate::function::composite;
use crate::spec::claims::Unary;
use crate::spec::vocabulary::{
    FORMULA_WORDS, FormulaWord, OperatorWord, is_built_in, is_formula_word, is_reserved, series_function,
};

impl Parser<'_, '_> {
    /// Whether the name may stand for a series.
    pub fn may_be_applied(&self, name: &Name) -> bool {
        matches!(self.dialect, Dialect::Series { marks } if !name.is("z") && !marks.contains(&name.text))
            && !self.preview.indices.contains(name.text.as_str())
    }

    /// Whether a round bracket follows whose first item is `z` or a power of it. Nobody brackets such a factor.
    pub fn is_at_arguments(&self) -> bool {
        const ROUND: Option<Kind> = Some(Kind::Open(Bracket::Round));
        let end = match [2, 3, 4, 5].map(|steps| self.cursor.ahead(steps)) {
            [Some(Kind::Caret), Some(Kind::Number), ..] => 4,
            [Some(Kind::Caret), Some(Kind::Open(_)), Some(Kind::Number), Some(Kind::Close(_))] => 6,
            _ => 2,
        };
        let is_ended = matches!(self.cursor.ahead(end), Some(Kind::Close(_) | Kind::Comma));
        self.cursor.peek() == ROUND && self.cursor.text_ahead(1) == self.cursor.variable() && is_ended
    }

    pub fn ambiguous_bracket(&self, name: &Name, help: &str) -> Diagnostic {
        let message = format!("this is ambiguous: {name} may be applied to the bracket, or multiply it");
        Diagnostic::at(&name.span.to(&self.cursor.span()), message).with_help(help)
    }

    /// From here on, the variable is called `z`.
    pub fn named(&mut self, wanted: &str) -> Parsed<Form> {
        let (mut name, variable) = (self.cursor.name(wanted)?, self.cursor.variable());
        if let Dialect::Series { .. } = self.dialect {
            if name.is(variable) {
                name.text = "z".to_owned();
            } else if name.is("z") {
                let mistake =
                    Diagnostic::at(&name.span, format!("the variable is `{variable}`, so `z` has no meaning"));
                return Err(
                    mistake.with_help("use one variable; any other letter can be a parameter, as after `mark u`")
                );
            }
        }
        let is_function =
            name.word().is_some_and(|word| is_built_in(word) && (is_reserved(word) || !self.cursor.is_defined(word)));
        match self.applying_bracket(&name, is_function)? {
            Some(Bracket::Square) if !is_function && self.may_be_applied(&name) => self.nested(|it| it.member(name)),
            Some(bracket) => self.nested(|parser| parser.call(name, bracket)).and_then(|call| self.expanded(call)),
            None => Ok(Form::Name(name)),
        }
    }

    fn applying_bracket(&self, name: &Name, is_built_in: bool) -> Parsed<Option<Bracket>> {
        let cursor = &self.cursor;
        let Some(Kind::Open(bracket)) = cursor.peek() else { return Ok(None) };
        let word = name.word().unwrap_or_default();
        let is_function = series_function(word).is_some() || composite(word).is_some();
        if matches!(self.dialect, Dialect::Formula) {
            let is_bound = || self.bound.get_or_init(|| cursor.bound_names()).contains(word);
            let is_applied = match FORMULA_WORDS.find(word) {
                Some(FormulaWord::Function(Unary::Zeta) | FormulaWord::Arithmetical(_)) => !is_bound(),
                Some(_) => true,
                // Any other name is a sequence, an `O`, or a function that is not known.
                None => {
                    is_function
                        || bracket == Bracket::Round && cursor.is_glued() && !is_formula_word(word) && !is_bound()
                }
            };
            return Ok(is_applied.then_some(bracket));
        }
        let ambiguous = |help| Err(self.ambiguous_bracket(name, help));
        match bracket {
            _ if !self.may_be_applied(name) => Ok(None),
            _ if is_built_in => Ok(Some(bracket)),
            Bracket::Round | Bracket::Square if cursor.is_glued() => Ok(Some(bracket)),
            Bracket::Round if self.is_at_arguments() => ambiguous("remove the space to apply it, or write `*`"),
            _ => Ok(None),
        }
    }

    pub fn call(&mut self, name: Name, bracket: Bracket) -> Parsed<Box<Call>> {
        let opening = self.cursor.span();
        self.cursor.advance();
        let is_formula = matches!(self.dialect, Dialect::Formula);
        let word = name.word().unwrap_or_default();
        let is_iterated = is_formula || matches!(self.operator(word), Some(OperatorWord::Iterated(_)));
        let mut call = Box::new(Call { name, arguments: Vec::new(), bounds: None, range: None });
        loop {
            let has_relation = |steps| is_relation(self.cursor.ahead(steps));
            let is_at_range = has_relation(1) || self.cursor.ahead(1) == Some(Kind::Bar);
            if is_iterated && call.range.is_none() && !call.arguments.is_empty() && is_at_range {
                call.range = Some(self.closed_range()?);
            } else if !is_formula
                && !call.arguments.is_empty()
                && (has_relation(1) || has_relation(self.cursor.constant_tokens()))
            {
                bound(self.cursor, call.bounds.get_or_insert_default())?;
            } else {
                call.arguments.push(self.sum()?);
            }
            if !self.cursor.take(Kind::Comma) {
                return self.cursor.close(bracket, &opening).map(|()| call);
            }
        }
    }
}
