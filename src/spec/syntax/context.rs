//! What the parser must know of a whole file before it reads an equation: the names that are taken, and the variable.

use rustc_hash::FxHashSet;

use super::cursor::Cursor;
use super::lexer::{Bracket, Kind};
use super::statements::keyword;
use crate::spec::vocabulary::{Keyword, is_built_in};

/// With no left side to name it, the variable is `z`, or else the only one of these that has no other meaning.
const USUAL_VARIABLES: [&str; 3] = ["x", "t", "q"];
const ROUND: Option<Kind> = Some(Kind::Open(Bracket::Round));

pub struct Context<'a> {
    /// The series, marks and constants of all files. They hide the functions that are not reserved.
    pub defined: &'a FxHashSet<String>,
    pub variable: &'a str,
}

impl<'a> Context<'a> {
    pub fn new(defined: &'a FxHashSet<String>, statements: impl Iterator<Item = Cursor<'a>>) -> Self {
        let is_claim_on_series = |it: &Cursor| it.text_ahead(1).eq_ignore_ascii_case("gf") && it.ahead(2) == ROUND;
        let equations: Vec<_> = statements.filter(|it| keyword(it).is_none() || is_claim_on_series(it)).collect();
        // `n` is the index of a sequence.
        let is_free = |name: &&str| *name == "z" || !defined.contains(*name) && *name != "n";
        let plain: Vec<_> = equations.iter().filter_map(Cursor::plain_left_side).flatten().filter(is_free).collect();
        let inner =
            || equations.iter().filter(|it| keyword(it).is_none()).flat_map(Cursor::left_arguments).find(is_free);
        let occurs = |word: &&str| {
            equations.iter().filter(|it| !it.has(Kind::Arrow) && !it.has_alternatives()).any(|it| {
                it.words()
                    .any(|(_, each)| each == *word || each.strip_prefix('d') == Some(word) && !defined.contains(each))
            })
        };
        let usual = || match USUAL_VARIABLES.into_iter().filter(is_free).filter(occurs).collect::<Vec<_>>()[..] {
            [only] if !occurs(&"z") => only,
            _ => "z",
        };
        let named = plain.iter().find(|name| **name == "z").or(plain.first()).copied();
        Self { defined, variable: named.or_else(inner).unwrap_or_else(usual) }
    }
}

/// The names that a statement gives a meaning in equations.
pub fn defined_by<'a>(statement: &Cursor<'a>) -> Vec<&'a str> {
    let is_family = statement.ahead(1) == Some(Kind::Open(Bracket::Square)) && !is_built_in(statement.text_ahead(0));
    let words = statement.words().filter(|&(place, _)| match keyword(statement) {
        Some(Keyword::Sort | Keyword::Class) => place == 1,
        Some(Keyword::Mark) => place > 0,
        Some(Keyword::Const) => statement.ahead(place + 1) == Some(Kind::Equals),
        Some(_) => false,
        None => place == 0 && (statement.plain_left_side().is_some() || is_family),
    });
    words.map(|(_, word)| word).collect()
}

impl<'a> Cursor<'a> {
    pub(super) fn variable(&self) -> &'a str {
        self.context.map_or("z", |context| context.variable)
    }

    pub(super) fn is_defined(&self, name: &str) -> bool {
        self.context.is_some_and(|context| context.defined.contains(name))
    }

    pub(super) fn kinds(&self) -> impl Iterator<Item = Kind> {
        (0..).map_while(|steps| self.ahead(steps))
    }

    pub(super) fn has(&self, kind: Kind) -> bool {
        self.kinds().any(|each| each == kind)
    }

    /// Whether a `|` is ahead that does not say "divides", as it does in `Sum_{d | n}` and `sum(f, d | n)`.
    pub(super) fn has_alternatives(&self) -> bool {
        let kinds = Vec::from_iter(self.kinds());
        let divides =
            |place: usize| matches!(kinds[..place], [.., Kind::Comma | Kind::Open(Bracket::Curly), Kind::Name]);
        (0..kinds.len()).any(|place| kinds[place] == Kind::Bar && !divides(place))
    }

    /// The names ahead, each with its distance.
    pub(super) fn words(&self) -> impl Iterator<Item = (usize, &'a str)> {
        self.kinds()
            .enumerate()
            .filter(|(_, kind)| *kind == Kind::Name)
            .map(|(place, _)| (place, self.text_ahead(place)))
    }

    /// The distances of the tokens ahead that stand in no further bracket, as far as the present one reaches.
    pub(super) fn level(&self) -> impl Iterator<Item = usize> {
        let depths = self.kinds().scan(0, |depth, kind| {
            let before = *depth;
            *depth += i32::from(matches!(kind, Kind::Open(_))) - i32::from(matches!(kind, Kind::Close(_)));
            (*depth >= 0).then_some(before)
        });
        depths.enumerate().filter(|(_, depth)| *depth == 0).map(|(place, _)| place)
    }

    /// How far ahead the sign between the sides of an equation is.
    pub(super) fn equals_sign(&self) -> Option<usize> {
        self.level().find(|&place| self.ahead(place) == Some(Kind::Equals))
    }

    /// For a left side that is `A`, `A(0)` or `A(x, u)`, its first argument if that is a name.
    pub(super) fn plain_left_side(&self) -> Option<Option<&'a str>> {
        let is_name = |place: usize| matches!(self.ahead(place), Some(Kind::Name | Kind::QuotedName));
        let end = self.equals_sign().filter(|_| is_name(0))?;
        if end == 1 {
            return Some(None);
        }
        let is_item = |place: usize| match self.ahead(place) {
            Some(Kind::Number) => end == 4,
            kind => {
                if place.is_multiple_of(2) {
                    is_name(place)
                } else {
                    kind == Some(Kind::Comma)
                }
            }
        };
        let (callee, first) = (self.text_ahead(0), self.text_ahead(2));
        // In `exp(y) = 1 + x`, the function is applied.
        let is_applied = is_built_in(callee) && is_name(2) && first != "z" && !USUAL_VARIABLES.contains(&first);
        let is_call = self.ahead(1) == ROUND && matches!(self.ahead(end - 1), Some(Kind::Close(_)));
        (is_call && (2..end - 1).all(is_item) && !is_applied).then(|| is_name(2).then_some(first))
    }

    /// The names that come first in the brackets of a series on the left side, or second in `F[0, x]`.
    fn left_arguments(&self) -> impl Iterator<Item = &'a str> {
        let end = self.equals_sign().unwrap_or(0);
        let is_argument = move |&(place, _): &(usize, &str)| {
            let is_alone = place >= 2 && matches!(self.ahead(place + 1), Some(Kind::Close(_) | Kind::Comma));
            is_alone
                && match (self.ahead(place - 2), self.ahead(place - 1)) {
                    (Some(Kind::Name), ROUND) => !is_built_in(self.text_ahead(place - 2)),
                    (Some(Kind::QuotedName | Kind::Close(Bracket::Square)), ROUND) => true,
                    (_, last) => last == Some(Kind::Comma) && self.ahead(1) == Some(Kind::Open(Bracket::Square)),
                }
        };
        self.words().take_while(move |(place, _)| *place < end).filter(is_argument).map(|(_, word)| word)
    }
}
