//! The parser of bounds on the number of a construction's components.
//!
//! ```text
//! bound = ["card"] RELATION NUMBER | NUMBER RELATION "card" [RELATION NUMBER] | ("min" | "max" | "size") "=" NUMBER
//! ```

use super::cursor::{Cursor, Parsed};
use super::lexer::{Kind, is_relation};
use crate::error::Diagnostic;
use crate::spec::definitions::Cardinality;

/// Reads a bound on a number of components, and narrows `bounds` by it.
pub fn bound(cursor: &mut Cursor, bounds: &mut Cardinality) -> Parsed<()> {
    const WHAT: &str = "a bound on the number of components";
    let start = cursor.span();
    let relation = |cursor: &mut Cursor| match cursor.peek() {
        Some(kind) if is_relation(Some(kind)) => cursor.expect(kind, "").map(|()| kind),
        _ => Err(cursor.unexpected("a bound such as `card >= 1`")),
    };
    let mut conditions = Vec::new();
    if cursor.is_number_ahead(0) {
        let limit = cursor.natural(WHAT)?;
        let mirrored = match relation(cursor)? {
            Kind::Less => Kind::Greater,
            Kind::AtMost => Kind::AtLeast,
            Kind::Greater => Kind::Less,
            Kind::AtLeast => Kind::AtMost,
            other => other,
        };
        conditions.push((mirrored, limit));
        if !cursor.is_at_word("card") {
            return Err(cursor.unexpected("`card`"));
        }
    }
    let keywords = [("min", Kind::AtLeast), ("max", Kind::AtMost), ("size", Kind::Equals)];
    if let Some((word, relation)) =
        keywords.into_iter().find(|(word, _)| conditions.is_empty() && cursor.take_word(word))
    {
        cursor.expect(Kind::Equals, &format!("`=` after `{word}`"))?;
        conditions.push((relation, cursor.natural(WHAT)?));
    }
    cursor.take_word("card");
    if conditions.is_empty() || is_relation(cursor.peek()) {
        conditions.push((relation(cursor)?, cursor.natural(WHAT)?));
    }
    let impossible = || Diagnostic::at(&cursor.since(&start), "no number of components is within these bounds");
    for (relation, limit) in conditions {
        let (least, most) = match relation {
            Kind::Less => (0, Some(limit.checked_sub(1).ok_or_else(impossible)?)),
            Kind::AtMost => (0, Some(limit)),
            Kind::Greater => (limit + 1, None),
            Kind::AtLeast => (limit, None),
            _ => (limit, Some(limit)),
        };
        *bounds = Cardinality { least: bounds.least.max(least), most: bounds.most.into_iter().chain(most).min() };
    }
    if bounds.most.is_some_and(|most| most < bounds.least) { Err(impossible()) } else { Ok(()) }
}
