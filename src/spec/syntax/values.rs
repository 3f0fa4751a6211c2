//! The parser of the values that functions and `where` conditions state.
//!
//! ```text
//! value       = conjunction {"or" conjunction}
//! conjunction = negation {"and" negation}
//! negation    = "not" negation | sum [RELATION sum]
//! sum         = product {("+" | "-") product}
//! product     = signed {["*"] signed}
//! signed      = "-" signed | NUMBER | NAME ["(" value {"," value} ")"] | "(" value ")"
//!             | "if" value "then" value "else" value
//! ```

use super::cursor::{Cursor, Nesting, Parsed};
use super::lexer::{Bracket, Kind};
use super::tree::Name;
use crate::error::Diagnostic;
use crate::limits;
use crate::source::Span;
use crate::spec::functions::{self, Comparison, Operator, ValueKind};
use crate::spec::mistakes::beyond_limit;

/// The words after or before which a value goes on across a line end.
pub const CONNECTIVES: &[&str] = &["where", "and", "or", "then", "else"];

pub type Value = functions::Value<Operand>;

pub enum Operand {
    Integer(i64),
    /// With its arguments, if it has brackets.
    Name(Name, Option<Vec<Value>>),
}

pub fn value(cursor: &mut Cursor) -> Parsed<Value> {
    let value = Parser { cursor }.disjunction()?;
    if matches!(cursor.peek(), Some(Kind::Slash | Kind::Caret)) || cursor.text_ahead(0) == "%" {
        let mistake = Diagnostic::at(&cursor.span(), format!("a value cannot hold `{}`", cursor.text_ahead(0)));
        return Err(mistake.with_help("values are whole numbers, built with +, -, *, max, min and if"));
    }
    Ok(value)
}

struct Parser<'a, 'b> {
    cursor: &'a mut Cursor<'b>,
}

/// One operand stands for itself.
fn joined(operator: Operator, mut operands: Vec<Value>) -> Value {
    match &operands[..] {
        [first, .., last] => Value { span: first.span.to(&last.span), kind: ValueKind::Apply(operator, operands) },
        _ => operands.remove(0),
    }
}

impl<'b> Nesting<'b> for Parser<'_, 'b> {
    fn cursor(&mut self) -> &mut Cursor<'b> {
        self.cursor
    }
}

impl Parser<'_, '_> {
    fn since(&self, start: &Span, operator: Operator, operands: Vec<Value>) -> Value {
        Value { span: self.cursor.since(start), kind: ValueKind::Apply(operator, operands) }
    }

    fn connected(&mut self, word: &str, operator: Operator, part: fn(&mut Self) -> Parsed<Value>) -> Parsed<Value> {
        let mut parts = vec![part(self)?];
        while self.cursor.take_word(word) {
            parts.push(part(self)?);
        }
        Ok(joined(operator, parts))
    }

    fn disjunction(&mut self) -> Parsed<Value> {
        self.connected("or", Operator::Or, |parser| parser.connected("and", Operator::And, Self::negation))
    }

    fn negation(&mut self) -> Parsed<Value> {
        let start = self.cursor.span();
        if self.cursor.take_word("not") {
            let operand = self.nested(Self::negation)?;
            return Ok(self.since(&start, Operator::Not, vec![operand]));
        }
        let left = self.sum()?;
        let Some(comparison) = self.comparison() else { return Ok(left) };
        let compared = joined(Operator::Compare(comparison), vec![left, self.sum()?]);
        if self.comparison().is_some() {
            let mistake = Diagnostic::at(&self.cursor.since(&start), "comparisons cannot be chained");
            return Err(mistake.with_help("join them with `and`, as in `1 <= f and f <= 3`"));
        }
        Ok(compared)
    }

    fn comparison(&mut self) -> Option<Comparison> {
        let (comparison, tokens) = match (self.cursor.peek()?, self.cursor.ahead(1)) {
            (Kind::Bang, Some(Kind::Equals)) | (Kind::Less, Some(Kind::Greater)) => (Comparison::Unequal, 2),
            (Kind::Invalid, _) if self.cursor.text_ahead(0) == "≠" => (Comparison::Unequal, 1),
            (Kind::Equals, _) => (Comparison::Equal, 1),
            (Kind::Less, _) => (Comparison::Less, 1),
            (Kind::AtMost, _) => (Comparison::AtMost, 1),
            (Kind::Greater, _) => (Comparison::Greater, 1),
            (Kind::AtLeast, _) => (Comparison::AtLeast, 1),
            _ => return None,
        };
        (0..tokens).for_each(|_| self.cursor.advance());
        Some(comparison)
    }

    fn sum(&mut self) -> Parsed<Value> {
        let mut terms = vec![self.product()?];
        loop {
            let sign = self.cursor.span();
            if self.cursor.take(Kind::Plus) {
                terms.push(self.product()?);
            } else if self.cursor.take(Kind::Minus) {
                let term = self.product()?;
                terms.push(self.since(&sign, Operator::Negate, vec![term]));
            } else {
                return Ok(joined(Operator::Add, terms));
            }
        }
    }

    fn product(&mut self) -> Parsed<Value> {
        let mut factors = vec![self.signed()?];
        while self.cursor.take(Kind::Times) || self.is_at_factor() {
            factors.push(self.signed()?);
        }
        Ok(joined(Operator::Multiply, factors))
    }

    /// A factor needs no `*`, unless it is a number.
    fn is_at_factor(&self) -> bool {
        let mut words = CONNECTIVES.iter().chain(&["not", "if", "avoiding", "containing"]);
        matches!(self.cursor.peek(), Some(Kind::Name | Kind::QuotedName | Kind::Open(Bracket::Round)))
            && !words.any(|word| self.cursor.is_at_word(word))
    }

    fn signed(&mut self) -> Parsed<Value> {
        let start = self.cursor.span();
        if self.cursor.take(Kind::Minus) {
            let operand = self.nested(Self::signed)?;
            return Ok(self.since(&start, Operator::Negate, vec![operand]));
        }
        if self.cursor.take_word("if") {
            let mut parts = vec![self.nested(Self::disjunction)?];
            for word in ["then", "else"] {
                if !self.cursor.take_word(word) {
                    return Err(self.cursor.unexpected(&format!("`{word}`")));
                }
                parts.push(self.nested(Self::disjunction)?);
            }
            return Ok(self.since(&start, Operator::If, parts));
        }
        if let Some(opening) = self.cursor.open(Bracket::Round) {
            let inner = self.nested(Self::disjunction)?;
            self.cursor.close(Bracket::Round, &opening)?;
            return Ok(inner);
        }
        let is_number = self.cursor.peek() == Some(Kind::Number) || self.cursor.constant().is_some();
        let operand = if is_number { self.integer()? } else { self.call()? };
        Ok(Value { span: self.cursor.since(&start), kind: ValueKind::Leaf(operand) })
    }

    fn integer(&mut self) -> Parsed<Operand> {
        let span = self.cursor.span();
        Ok(Operand::Integer(whole_value(&self.cursor.number("a number")?.value, &span)?))
    }

    fn call(&mut self) -> Parsed<Operand> {
        if CONNECTIVES.iter().any(|word| self.cursor.is_at_word(word)) {
            return Err(self.cursor.unexpected("a value"));
        }
        let name = self.cursor.name("a value")?;
        let Some(opening) = self.cursor.open(Bracket::Round) else { return Ok(Operand::Name(name, None)) };
        let mut arguments = vec![self.nested(Self::disjunction)?];
        while self.cursor.take(Kind::Comma) {
            arguments.push(self.nested(Self::disjunction)?);
        }
        self.cursor.close(Bracket::Round, &opening)?;
        Ok(Operand::Name(name, Some(arguments)))
    }
}

/// A number as a value can hold it.
pub fn whole_value(number: &rug::Rational, span: &Span) -> Parsed<i64> {
    if !number.is_integer() {
        return Err(Diagnostic::at(span, "the values of functions are whole numbers"));
    }
    let whole = number.numer().to_i64().filter(|whole| whole.unsigned_abs() <= limits::VALUE);
    whole.ok_or_else(|| beyond_limit(span, "a number in a function or a condition", limits::VALUE))
}
