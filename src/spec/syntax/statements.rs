//! The parser of statements.
//!
//! ```text
//! statement   = "use" TEXT | "labelled" | "unlabelled"
//!             | "sort" NAME "=" ["|"] alternative {"|" alternative}
//!             | "var" names ":" NAME
//!             | rule | constants
//!             | "class" NAME "=" NAME ("avoiding" | "containing") pattern {"," pattern}
//!             | "class" NAME "=" NAME ("where" value | normalising) | line
//!             | "param" NAME ["=" measures]
//!             | "mark" names
//!             | ("claim" | "refute") claim
//!             | NAME ["(" names ")"] "=" sum | relation
//! alternative = symbols ["(" [names] ")"] ["@" natural]
//! pattern     = symbol ["(" [pattern {"," pattern}] ")"]
//! names       = NAME {"," NAME}
//! ```

use rustc_hash::FxHashSet;

use super::arithmetic::{Dialect, arithmetic};
use super::claims::claim;
use super::cursor::{Cursor, Parsed};
use super::functions::{condition, function_as_measure, line};
use super::lexer::{Bracket, Kind};
use super::measures::measures;
use super::reductions::{NORMALISING, reduction};
use super::relations::relation;
use super::rules::{rule, with_infix_help};
use super::sequences::on_left_side;
use super::symbols::with_index;
use super::tree::{Alternative, Class, Condition, Equation, Measure, Name, Pattern, Quantity, Sort, Statement};
use crate::error::Diagnostic;
use crate::limits;
use crate::spec::mistakes::beyond_limit;
use crate::spec::vocabulary::{KEYWORDS, Keyword};

/// No word is reserved: `class = z + class^2` is an equation.
pub fn keyword(cursor: &Cursor) -> Option<Keyword> {
    let is_left_side = matches!(cursor.ahead(1), Some(Kind::Equals | Kind::Open(_)));
    // A claimed recurrence may start with a bracket.
    let is_claimed = |keyword: &Keyword| {
        let is_claim = matches!(keyword, Keyword::Claim | Keyword::Refute);
        is_claim && on_left_side(cursor).is_some_and(|counts| counts.span.bytes != cursor.span().bytes)
    };
    cursor.word().and_then(|word| KEYWORDS.find(word)).filter(|keyword| !is_left_side || is_claimed(keyword))
}

pub fn statement(cursor: &mut Cursor, marks: &FxHashSet<String>) -> Parsed<Statement> {
    let (first, keyword) = (cursor.span(), keyword(cursor));
    if keyword.is_some() {
        cursor.advance();
    }
    let (statement, continuation) = match keyword {
        None => without_keyword(cursor, marks)?,
        Some(Keyword::Use) => (path(cursor)?, ""),
        Some(Keyword::Labelled | Keyword::Unlabelled) => {
            (Statement::Universe { is_labelled: keyword == Some(Keyword::Labelled), span: first }, "")
        }
        Some(Keyword::Sort) => (sort(cursor)?, "`|` or "),
        Some(Keyword::Var) => (variables(cursor)?, ""),
        Some(Keyword::Rule) => (rule(cursor)?, ""),
        Some(Keyword::Fun) => (line(cursor)?, "an operator or "),
        Some(Keyword::Class) => (class(cursor)?, "`,` or "),
        Some(Keyword::Param) => (param(cursor)?, "`+`, `-`, `outside` or "),
        Some(Keyword::Const) => {
            while cursor.peek().is_some() {
                cursor.advance();
            }
            (Statement::Constants, "")
        }
        Some(Keyword::Mark) => (Statement::Marks(names(cursor, "the name of a mark")?), "`,` or "),
        Some(Keyword::Claim | Keyword::Refute) => {
            (Statement::Claim(Box::new(claim(cursor, &first, keyword == Some(Keyword::Refute), marks)?)), "")
        }
    };
    // A displayed equation often ends its sentence.
    cursor.take(Kind::Dot);
    if let Some(Kind::Close(_)) = cursor.peek() {
        return Err(Diagnostic::at(&cursor.span(), format!("this `{}` closes nothing", cursor.text_ahead(0))));
    }
    cursor.finish(&format!("{continuation}the end of the statement"))?;
    Ok(statement)
}

fn without_keyword(cursor: &mut Cursor, marks: &FxHashSet<String>) -> Parsed<(Statement, &'static str)> {
    let kinds: Vec<_> = (0..).map_while(|steps| cursor.ahead(steps)).collect();
    let first_relation = kinds.iter().find(|kind| matches!(kind, Kind::Arrow | Kind::Equals));
    if first_relation == Some(&Kind::Arrow) && !kinds.starts_with(&[Kind::Name; 2]) {
        return Ok((rule(cursor)?, ""));
    }
    refuse_label(cursor)?;
    if let Some(relation) = relation(cursor, marks)? {
        return Ok((relation, "an operator or "));
    }
    if !matches!(cursor.ahead(1), Some(Kind::Equals | Kind::Open(_))) {
        let name = cursor.name("a statement")?;
        let help = "a statement is an equation `F = ...`, or starts with sort, var, rule, fun, class, param, mark, \
                    const, use, labelled, claim or refute";
        let mistake = Diagnostic::at(&name.span, format!("{name} does not start a statement")).with_help(help);
        return Err(mistake.with_nearest(&name.text, KEYWORDS.usual()));
    }
    let has_alternatives = cursor.has_alternatives();
    if has_alternatives && matches!(cursor.text_ahead(1), "::=" | "⩴") {
        return Ok((sort(cursor)?, "`|` or "));
    }
    if has_alternatives {
        let mistake = Diagnostic::at(&cursor.span(), "an equation cannot hold `|`");
        return Err(mistake.with_help("start the line with `sort` if it lists constructors, or else write `+`"));
    }
    Ok((equation(cursor, marks)?, "an operator or "))
}

/// `G.f.:` and `E.g.f.:` stand before a formula in the OEIS.
fn refuse_label(cursor: &Cursor) -> Parsed<()> {
    let start = (0..6).map(|steps| cursor.text_ahead(steps)).collect::<String>().to_lowercase();
    let help = match start.as_str() {
        start if start.starts_with("e.g.f.") => "write `labelled;` in its place, and then only the formula or equation",
        start if start.starts_with("g.f.") || start.starts_with("o.g.f.") => "write only the formula or equation",
        _ => return Ok(()),
    };
    Err(Diagnostic::at(&cursor.span(), "this label is no part of the formula").with_help(help))
}

fn path(cursor: &mut Cursor) -> Parsed<Statement> {
    let (span, mut characters) = (cursor.span(), cursor.text_ahead(0).chars());
    cursor.expect(Kind::Text, "a path in quotes, as in `use \"other.spec\"`")?;
    characters.next();
    characters.next_back();
    Ok(Statement::Use { path: characters.as_str().to_owned(), span })
}

fn names(cursor: &mut Cursor, wanted: &str) -> Parsed<Vec<Name>> {
    cursor.separated(Kind::Comma, |cursor| cursor.name(wanted))
}

/// The items in round brackets, if any brackets follow.
fn arguments<T>(cursor: &mut Cursor, item: impl FnMut(&mut Cursor) -> Parsed<T>) -> Parsed<Option<Vec<T>>> {
    let Some(opening) = cursor.open(Bracket::Round) else { return Ok(None) };
    let is_empty = matches!(cursor.peek(), None | Some(Kind::Close(_)));
    let items = if is_empty { Vec::new() } else { cursor.separated(Kind::Comma, item)? };
    if matches!(cursor.peek(), Some(Kind::Name | Kind::QuotedName)) {
        return Err(cursor.unexpected("`,` or `)`"));
    }
    cursor.close(Bracket::Round, &opening)?;
    Ok(Some(items))
}

fn defined_name(cursor: &mut Cursor, kind: &str) -> Parsed<Name> {
    let name = cursor.name(&format!("the name of the {kind}"))?;
    cursor.expect(Kind::Equals, "`=`")?;
    Ok(name)
}

fn sort(cursor: &mut Cursor) -> Parsed<Statement> {
    let name = defined_name(cursor, "sort")?;
    cursor.take(Kind::Bar);
    let written = cursor.separated(Kind::Bar, alternatives).map_err(|mistake| with_infix_help(mistake, cursor))?;
    if !matches!(cursor.peek(), None | Some(Kind::Dot | Kind::Close(_))) {
        return Err(with_infix_help(cursor.unexpected("`|` or the end of the statement"), cursor));
    }
    let alternatives: Vec<_> = written.into_iter().flatten().collect();
    if alternatives.is_empty() {
        return Err(Diagnostic::at(&name.span, format!("the sort {name} has no term, since its ranges are empty")));
    }
    Ok(Statement::Sort(Sort { name, alternatives }))
}

/// One alternative, or one for each index of a range.
fn alternatives(cursor: &mut Cursor) -> Parsed<Vec<Alternative>> {
    let (name, indices) = cursor.indexed("a constructor or a sort")?;
    if cursor.is_glued() && cursor.word().is_some() && indices.is_none() {
        let mistake = Diagnostic::at(&name.span.to(&cursor.span()), "this is neither a name nor a numeral");
        return Err(mistake.with_help("a name starts with a letter, or stands between backticks"));
    }
    let arguments = arguments(cursor, |cursor| cursor.name("a sort"))?;
    let arity = arguments.as_ref().map_or(0, Vec::len);
    if arity > limits::ARITY as usize {
        return Err(beyond_limit(&name.span, "a constructor's arguments", limits::ARITY));
    }
    let size = cursor.take(Kind::At).then(|| cursor.natural("a constructor's size")).transpose()?;
    let Some(indices) = indices else { return Ok(vec![Alternative { name, arguments, size }]) };
    if let Some(constants) = cursor.constants {
        let tokens = indices.clone().count() * (2 + 2 * arity + name.text.len() / 8);
        constants.copies.borrow_mut().spend(tokens, || name.span.clone())?;
    }
    let alternative = |index| Alternative { name: with_index(&name, index), arguments: arguments.clone(), size };
    Ok(indices.map(alternative).collect())
}

fn variables(cursor: &mut Cursor) -> Parsed<Statement> {
    let names = names(cursor, "the name of a variable")?;
    cursor.expect(Kind::Colon, "`,`, or `:` and a sort")?;
    Ok(Statement::Variables { names, sort: cursor.name("a sort")? })
}

fn class(cursor: &mut Cursor) -> Parsed<Statement> {
    const CONDITIONS: [&str; 5] = ["avoiding", "containing", "where", NORMALISING[0], NORMALISING[1]];
    let name = defined_name(cursor, "class")?;
    let within = cursor.name("a sort or a class")?;
    let (condition, patterns) = if cursor.take_word("avoiding") {
        (Condition::Avoiding, patterns(cursor)?)
    } else if cursor.take_word("containing") {
        (Condition::Containing, patterns(cursor)?)
    } else if cursor.take_word("where") {
        (condition(cursor)?, Vec::new())
    } else if NORMALISING.iter().any(|word| cursor.take_word(word)) {
        (Condition::Normalising(reduction(cursor)?), Vec::new())
    } else {
        let mistake = cursor.unexpected("`avoiding`, `containing`, `where` or `normalising`");
        return Err(mistake.with_nearest(cursor.text_ahead(0), CONDITIONS));
    };
    if CONDITIONS.iter().any(|word| cursor.is_at_word(word)) {
        let mistake = Diagnostic::at(&cursor.span(), "a class has one condition");
        return Err(mistake.with_help("define a second class within this one"));
    }
    Ok(Statement::Class(Class { name, within, condition, patterns }))
}

fn patterns(cursor: &mut Cursor) -> Parsed<Vec<Pattern>> {
    if cursor.text_ahead(1).eq_ignore_ascii_case("rules") {
        cursor.take_word("all");
    }
    cursor.separated(Kind::Comma, |cursor| pattern(cursor, 1)).map_err(|mistake| with_infix_help(mistake, cursor))
}

fn param(cursor: &mut Cursor) -> Parsed<Statement> {
    if let Some(name) = function_as_measure(cursor)? {
        let measures = vec![Measure { weight: 1, quantity: Quantity::Function(name.clone()), outside: None }];
        return Ok(Statement::Param { name, measures });
    }
    let name = cursor.label("the name of the parameter")?;
    cursor.expect(Kind::Equals, "`=`")?;
    Ok(Statement::Param { name, measures: measures(cursor)? })
}

pub fn pattern(cursor: &mut Cursor, depth: usize) -> Parsed<Pattern> {
    if depth > limits::NESTING {
        return Err(beyond_limit(&cursor.span(), "the nesting of a pattern", limits::NESTING));
    }
    let name = cursor.symbol("a pattern")?;
    Ok(Pattern { name, arguments: arguments(cursor, |cursor| pattern(cursor, depth + 1))? })
}

fn equation(cursor: &mut Cursor, marks: &FxHashSet<String>) -> Parsed<Statement> {
    let name = cursor.name("a statement")?;
    let written = match arguments(cursor, |cursor| cursor.name("the variable or a mark"))?.as_deref() {
        None => None,
        Some([first, marks @ ..]) if first.is(cursor.variable()) => Some(marks.to_vec()),
        Some(other) => {
            let span = other.first().map_or(&name.span, |first| &first.span);
            let message = format!("the variable of a series is `{}`, and it comes before the marks", cursor.variable());
            return Err(Diagnostic::at(span, message));
        }
    };
    cursor.expect(Kind::Equals, "`=`")?;
    Ok(Statement::Equation(Equation { name, marks: written, right: arithmetic(cursor, Dialect::Series { marks })? }))
}
