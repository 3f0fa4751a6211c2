//! The equations that do more than give a name to a right side.
//!
//! ```text
//! relation  = sum | sum "=" sum | NAME "(" "0" ")" "=" sum
//!           | NAME "[" index ["," names] "]" ["(" names ")"] "=" sum [[","] "for" condition {("," | "and") condition}]
//! index     = NAME [("+" | "-") constant] | constant
//! condition = [constant RELATION] NAME [RELATION constant] | NAME "=" constant ".." constant
//! ```

use rustc_hash::FxHashSet;

use super::arithmetic::{Dialect, arithmetic};
use super::cursor::{Cursor, Parsed};
use super::lexer::{Bracket, Kind, is_relation};
use super::tree::{Arithmetic, Equation, Name, Statement};
use crate::error::Diagnostic;
use crate::spec::mistakes::beyond_limit;
use crate::spec::operators::Members;
use crate::spec::vocabulary::is_built_in;

pub enum Shape {
    /// `A = right`
    Explicit,
    /// The right side alone.
    Lone,
    /// With this left side. The name is empty, since the unknown is found later.
    Implicit(Arithmetic),
    /// `A'(0) = right`, with the primes in the name.
    FirstTerm,
    Members(Members),
}

/// `None`, with nothing read, for a plain equation and for what is no equation at all.
pub fn relation(cursor: &mut Cursor, marks: &FxHashSet<String>) -> Parsed<Option<Statement>> {
    let (start, dialect) = (cursor.span(), Dialect::Series { marks });
    let named = |text: &str| Name { text: text.to_owned(), span: start.clone(), is_quoted: false };
    let is_name = |place: usize| matches!(cursor.ahead(place), Some(Kind::Name | Kind::QuotedName));
    let has_meaning = |place: usize| {
        let word = cursor.text_ahead(place);
        word == cursor.variable() || cursor.is_defined(word) || is_built_in(word.trim_end_matches('_'))
    };
    let is_arithmetic = match [0, 1].map(|place| cursor.ahead(place)) {
        _ if cursor.has_alternatives() || cursor.has(Kind::Arrow) || cursor.has(Kind::Colon) => false,
        // Another language's comment, or a misspelt keyword, has a hint of its own.
        [Some(Kind::Open(_)), Some(Kind::Times)] | [Some(Kind::Minus), Some(Kind::Minus)] => false,
        [Some(Kind::Open(_) | Kind::Number | Kind::Minus), _] => true,
        [_, None | Some(Kind::Text)] => cursor.word() == Some(cursor.variable()),
        _ => is_name(0) && (!is_name(1) || has_meaning(0) || has_meaning(1) || cursor.ahead(2) == Some(Kind::Caret)),
    };
    let (name, marks, shape) = match (cursor.equals_sign(), cursor.plain_left_side()) {
        _ if !is_arithmetic => return Ok(None),
        (None, _) => (named("F"), None, Shape::Lone),
        (_, Some(None)) if cursor.ahead(2) == Some(Kind::Number) && cursor.ahead(1) != Some(Kind::Equals) => {
            (first_term(cursor)?, None, Shape::FirstTerm)
        }
        (_, Some(_)) => return Ok(None),
        _ if is_family(cursor) => return family(cursor, dialect).map(Some),
        _ => {
            let left = arithmetic(cursor, dialect)?;
            cursor.expect(Kind::Equals, "an operator or `=`")?;
            (named(""), None, Shape::Implicit(left))
        }
    };
    Ok(Some(Statement::Relation(Box::new((Equation { name, marks, right: arithmetic(cursor, dialect)? }, shape)))))
}

fn first_term(cursor: &mut Cursor) -> Parsed<Name> {
    let name = cursor.name("a series")?;
    cursor.advance();
    let place = cursor.span();
    if cursor.number("0")?.value != 0 {
        let help =
            format!("write `{0}(0)`, `{0}'(0)` and so on; a recurrence gives `{0}(n)` from earlier values", name.text);
        return Err(Diagnostic::at(&place, "the first terms of a series are given at 0").with_help(help));
    }
    cursor.advance();
    cursor.expect(Kind::Equals, "`=`").map(|()| name)
}

/// Whether the left side is one member.
pub fn is_family(cursor: &Cursor) -> bool {
    let mut kinds = cursor.level().skip(1).map(|place| cursor.ahead(place));
    !is_built_in(cursor.text_ahead(0))
        && kinds.next() == Some(Some(Kind::Open(Bracket::Square)))
        && kinds.find(|kind| *kind != Some(Kind::Open(Bracket::Round))) == Some(Some(Kind::Equals))
}

fn family(cursor: &mut Cursor, dialect: Dialect) -> Parsed<Statement> {
    let (name, opening) = (cursor.name("the name of a family")?, cursor.span());
    cursor.advance();
    let mut members = if cursor.word().is_some() && cursor.constant().is_none() {
        let index = index_name(cursor)?;
        let has_shift = cursor.take(Kind::Plus) || cursor.peek() == Some(Kind::Minus);
        let shift = if has_shift { whole(cursor)? } else { 0 };
        Members { first: shift, last: None, index: Some((index.text, shift)) }
    } else {
        whole(cursor).map(|only| Members { first: only, last: Some(only), index: None })?
    };
    let mut marks = cursor.take(Kind::Comma).then(|| variables(cursor)).transpose()?;
    cursor.close(Bracket::Square, &opening)?;
    if let Some(opening) = marks.is_none().then(|| cursor.open(Bracket::Round)).flatten() {
        marks = Some(variables(cursor)?);
        cursor.close(Bracket::Round, &opening)?;
    }
    cursor.expect(Kind::Equals, "`=`")?;
    let right = arithmetic(cursor, dialect)?;
    if cursor.text_ahead(1).eq_ignore_ascii_case("for") {
        cursor.take(Kind::Comma);
    }
    if let Some((index, shift)) = members.index.clone().filter(|_| cursor.take_word("for")) {
        let (mut first, mut last) = (None, None);
        loop {
            for (is_lower, bound) in condition(cursor, &index)? {
                let end = if is_lower { &mut first } else { &mut last };
                *end = Some(end.map_or(bound, |known: i64| if is_lower { known.max(bound) } else { known.min(bound) }));
            }
            if !cursor.take(Kind::Comma) && !cursor.take_word("and") {
                break;
            }
        }
        (members.first, members.last) = (first.unwrap_or(0) + shift, last.map(|last| last + shift));
    }
    Ok(Statement::Relation(Box::new((Equation { name, marks, right }, Shape::Members(members)))))
}

pub fn index_name(cursor: &mut Cursor) -> Parsed<Name> {
    let name = cursor.name("the name of an index")?;
    if name.is("z") || name.is(cursor.variable()) {
        return Err(Diagnostic::at(
            &name.span,
            format!("{name} is kept for the variable, so an index needs another name"),
        ));
    }
    Ok(name)
}

/// The variable, and then the marks.
fn variables(cursor: &mut Cursor) -> Parsed<Vec<Name>> {
    if cursor.word() != Some(cursor.variable()) {
        return Err(cursor
            .unexpected(&format!("the variable `{}`", cursor.variable()))
            .or_help("a family has one index"));
    }
    Ok(cursor.separated(Kind::Comma, |cursor| cursor.name("a mark"))?.split_off(1))
}

fn whole(cursor: &mut Cursor) -> Parsed<i64> {
    let (start, value) = (cursor.span(), cursor.constant_sum("a whole number", 0)?);
    if !value.is_integer() {
        return Err(Diagnostic::at(&cursor.since(&start), "an index must be a whole number"));
    }
    value.numer().to_i32().map(i64::from).ok_or_else(|| beyond_limit(&cursor.since(&start), "an index", i32::MAX))
}

/// Inclusive bounds on the index, each with whether it is a lower one.
fn condition(cursor: &mut Cursor, index: &str) -> Parsed<Vec<(bool, i64)>> {
    let bounds = |relation: Option<Kind>, value: i64, is_mirrored: bool| match relation {
        Some(Kind::Less | Kind::Greater | Kind::AtMost | Kind::AtLeast) => {
            let is_lower = matches!(relation, Some(Kind::Greater | Kind::AtLeast)) != is_mirrored;
            let step = i64::from(matches!(relation, Some(Kind::Less | Kind::Greater)));
            vec![(is_lower, if is_lower { value + step } else { value - step })]
        }
        _ => vec![(true, value), (false, value)],
    };
    let relation = |cursor: &mut Cursor| {
        let kind = cursor.peek().filter(|&kind| is_relation(Some(kind)));
        kind.map_or_else(|| Err(cursor.unexpected(&format!("a condition such as `{index} < 5`"))), |it| Ok(Some(it)))
            .inspect(|_| cursor.advance())
    };
    let mut found = Vec::new();
    if cursor.word() != Some(index) {
        let value = whole(cursor).map_err(|mistake| mistake.or_help(format!("the index of this line is `{index}`")))?;
        found = bounds(relation(cursor)?, value, true);
    }
    if cursor.word() != Some(index) {
        return Err(cursor.unexpected(&format!("`{index}`")));
    }
    cursor.advance();
    if found.is_empty() || is_relation(cursor.peek()) {
        let (kind, value) = (relation(cursor)?, whole(cursor)?);
        let is_range = kind == Some(Kind::Equals) && cursor.take(Kind::Range);
        found.extend(if is_range { vec![(true, value), (false, whole(cursor)?)] } else { bounds(kind, value, false) });
    }
    Ok(found)
}
