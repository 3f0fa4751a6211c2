//! The parser of recurrences, of formulas in `n`, and of their first values.
//!
//! ```text
//! sequence = item {[","] ["where" | "with" | "and"] item}
//! item     = count "=" {count "="} sum | sum "=" sum [[","] "for" sizes]
//! count    = NAME "(" NUMBER ")"
//! ```

use rustc_hash::FxHashSet;

use super::arithmetic::{Dialect, arithmetic};
use super::claims::sizes;
use super::cursor::{Cursor, Parsed};
use super::lexer::{Bracket, Kind, is_relation};
use super::tree::{Arithmetic, Equation, Form, Name, Statement};
use crate::error::Diagnostic;
use crate::source::Span;
use crate::spec::vocabulary::is_formula_word;

/// All that a file says of one sequence.
#[derive(Default)]
pub struct Sequence {
    pub rules: Vec<Rule>,
    /// Each with the sizes that have it.
    pub values: Vec<(Vec<(usize, Span)>, Arithmetic)>,
}

pub struct Rule {
    pub sides: [Arithmetic; 2],
    /// The least `n` for which it is stated, if one is.
    pub least: Option<usize>,
}

/// Whether the next tokens are `a(n)`, `a(n + 1)` or the like, for any name that no formula knows.
pub fn is_at_count(cursor: &Cursor) -> bool {
    let mut after = cursor.clone();
    after.advance();
    let is_applied = after.is_glued() && after.peek() == Some(Kind::Open(Bracket::Round)) && after.text_ahead(1) == "n";
    let is_shifted = matches!(after.ahead(2), Some(Kind::Plus | Kind::Minus));
    let is_closed = matches!(after.ahead(if is_shifted { 4 } else { 2 }), Some(Kind::Close(_)));
    let is_name = cursor.peek() == Some(Kind::QuotedName) || cursor.word().is_some_and(|word| !is_formula_word(word));
    is_applied && is_closed && is_name && cursor.constant().is_none()
}

/// The first sequence on the left side of a statement, or on the right of `0 =`.
pub fn on_left_side(cursor: &Cursor) -> Option<Name> {
    let mut cursor = cursor.clone();
    if cursor.ahead(1) == Some(Kind::Equals) && cursor.take(Kind::Number) {
        cursor.advance();
    }
    while !is_at_count(&cursor) {
        cursor.peek().filter(|kind| !matches!(kind, Kind::Equals | Kind::Tilde | Kind::Semicolon))?;
        // In `Sum_{n>=1} tau(n) x^n`, it is an index.
        let binds_the_size = cursor.peek() == Some(Kind::Open(Bracket::Curly))
            && cursor.text_ahead(1) == "n"
            && is_relation(cursor.ahead(2));
        cursor.advance();
        (!binds_the_size && !cursor.is_past_statement()).then_some(())?;
    }
    cursor.name("").ok()
}

/// Whether the next tokens are `a(3) =`.
pub fn is_at_value(cursor: &Cursor) -> bool {
    let shape = [Kind::Open(Bracket::Round), Kind::Number, Kind::Close(Bracket::Round), Kind::Equals];
    let is_name = cursor.peek() == Some(Kind::QuotedName) || cursor.word().is_some_and(|word| !is_formula_word(word));
    is_name && (1..).zip(shape).all(|(steps, kind)| cursor.ahead(steps) == Some(kind))
}

impl<'a> Cursor<'a> {
    /// Whether `where r = ...` or `with a(0) = ...` is next.
    pub(super) fn is_at_names(&self) -> bool {
        let is_defining =
            self.ahead(1) == Some(Kind::Name) && matches!(self.ahead(2), Some(Kind::Equals | Kind::Open(_)));
        is_defining && ["where", "with", "and"].iter().any(|word| self.is_at_word(word))
    }

    /// The names that the statement uses as indices or defines, which multiply a bracket after them.
    pub(super) fn bound_names(&self) -> FxHashSet<&'a str> {
        let whole = self.rewound();
        let is_bound = |&(place, _): &(usize, &str)| {
            let is_listed =
                place > 0 && whole.ahead(place - 1) == Some(Kind::Comma) && whole.ahead(place + 1) == Some(Kind::Comma);
            is_listed || is_relation(whole.ahead(place + 1)) || whole.ahead(place + 1) == Some(Kind::Bar)
        };
        whole.words().filter(is_bound).map(|(_, word)| word).collect()
    }
}

/// The sequences of a file, in the order in which it names them.
pub struct Sequences(Vec<(Name, Sequence, Option<usize>)>);

impl Sequences {
    /// From the statements that have no keyword.
    pub fn named_in<'a>(statements: impl Iterator<Item = Cursor<'a>>) -> Self {
        let mut names = indexmap::IndexMap::new();
        for mut cursor in statements {
            // First values may come before the recurrence, on its line.
            while is_at_value(&cursor) {
                cursor.take_until(Kind::Comma);
                cursor.advance();
            }
            if let Some(name) = on_left_side(&cursor) {
                names.entry(name.text.clone()).or_insert((name, Sequence::default(), None));
            }
        }
        Self(names.into_values().collect())
    }

    /// Reads a statement if it is about one of them. `place` is where it stands among the others.
    pub fn read(&mut self, cursor: &mut Cursor, place: usize) -> Option<Parsed<()>> {
        let is_applied = cursor.ahead(1) == Some(Kind::Open(Bracket::Round));
        let name = on_left_side(cursor).or_else(|| cursor.clone().name("").ok().filter(|_| is_applied))?;
        let (_, sequence, first) = self.0.iter_mut().find(|(known, ..)| known.text == name.text)?;
        first.get_or_insert(place);
        Some(items(cursor, &name, sequence))
    }

    /// Puts each where the first statement about it stood.
    pub fn insert_into(mut self, statements: &mut Vec<Statement>) {
        self.0.sort_by_key(|(.., place)| *place);
        for (name, sequence, place) in self.0.into_iter().rev().filter(|(_, sequence, _)| !sequence.rules.is_empty()) {
            let right =
                Arithmetic { span: name.span.clone(), form: Form::Sequence(Box::new((name.clone(), sequence))) };
            statements.insert(place.unwrap_or(0), Statement::Equation(Equation { name, marks: None, right }));
        }
    }
}

fn items(cursor: &mut Cursor, name: &Name, sequence: &mut Sequence) -> Parsed<()> {
    loop {
        let mut places = Vec::new();
        while is_at_value(cursor) {
            let own = cursor.name("")?;
            if own.text != name.text {
                return Err(Diagnostic::at(
                    &own.span,
                    format!("this statement is about {name}, so {own} needs one of its own"),
                ));
            }
            cursor.advance();
            let size = cursor.natural("a size")? as usize;
            cursor.advance();
            places.push((size, cursor.since(&own.span)));
            cursor.advance();
        }
        let left = arithmetic(cursor, Dialect::Formula)?;
        if places.is_empty() {
            cursor.expect(Kind::Equals, "an operator or `=`")?;
            sequence.rules.push(Rule { sides: [left, arithmetic(cursor, Dialect::Formula)?], least: least(cursor)? });
        } else {
            sequence.values.push((places, left));
        }
        let has_comma = cursor.take(Kind::Comma);
        if !(cursor.take_word("where") || cursor.take_word("with") || cursor.take_word("and") || has_comma) {
            cursor.take(Kind::Dot);
            return cursor.finish("an operator, `for`, `,` or the end of the statement");
        }
    }
}

fn least(cursor: &mut Cursor) -> Parsed<Option<usize>> {
    if cursor.text_ahead(1) == "for" {
        cursor.take(Kind::Comma);
    }
    let start = cursor.span();
    match cursor.take_word("for").then(|| sizes(cursor)).transpose()? {
        Some(sizes) if sizes.step > 1 => {
            Err(Diagnostic::at(&cursor.since(&start), "a definition holds for all `n` from one on"))
        }
        sizes => Ok(sizes.map(|sizes| sizes.first)),
    }
}
