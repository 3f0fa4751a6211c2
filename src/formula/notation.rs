//! Writes a formula out. Where brackets and signs go is decided here once; a notation only spells the pieces.

use super::Formula;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sign {
    Plus,
    Minus,
    /// The minus of a negation.
    Negative,
    Times,
    /// A product without a sign.
    Beside,
    /// The same next to a name of several letters, which must not run into its neighbour.
    Apart,
    /// Of a fraction in an exponent.
    Slash,
    Comma,
    Equal,
    Approximate,
    Congruent,
    Asymptotic,
    Tends,
    AtLeast,
    AtMost,
    In,
    Divides,
    Factorial,
    Pi,
    Euler,
    Dots,
}

impl Sign {
    /// In plain text, LaTeX and MathML.
    pub(super) fn spellings(self) -> [&'static str; 3] {
        match self {
            Self::Plus => [" + ", " + ", "<mo form=\"infix\">+</mo>"],
            Self::Minus => [" - ", " - ", "<mo form=\"infix\">−</mo>"],
            Self::Negative => ["-", "-", "<mo form=\"prefix\">−</mo>"],
            Self::Times => [" * ", r" \cdot ", "<mo>⋅</mo>"],
            Self::Beside => [" ", r"\,", "<mo lspace=\"0\" rspace=\"0.17em\">\u{2062}</mo>"],
            Self::Apart => [" ", r"\;", "<mo lspace=\"0\" rspace=\"0.3em\">\u{2062}</mo>"],
            Self::Slash => ["/", "/", "<mo lspace=\"0\" rspace=\"0\" stretchy=\"false\">/</mo>"],
            Self::Comma => [", ", ", ", "<mo>,</mo>"],
            Self::Equal => [" = ", " = ", "<mo form=\"infix\">=</mo>"],
            Self::Approximate => [" = ", r" \approx ", "<mo form=\"infix\">≈</mo>"],
            Self::Congruent => [" = ", r" \equiv ", "<mo form=\"infix\">≡</mo>"],
            Self::Asymptotic => [" ~ ", r" \sim ", "<mo form=\"infix\">∼</mo>"],
            Self::Tends => [" -> ", r" \to ", "<mo form=\"infix\">→</mo>"],
            Self::AtLeast => [" >= ", r" \ge ", "<mo form=\"infix\">≥</mo>"],
            Self::AtMost => [" <= ", r" \le ", "<mo form=\"infix\">≤</mo>"],
            Self::In => [" in ", r" \text{ in } ", "<mtext>&nbsp;in&nbsp;</mtext>"],
            Self::Divides => [" | ", r" \mid ", "<mo form=\"infix\">∣</mo>"],
            Self::Factorial => ["!", "!", "<mo form=\"postfix\">!</mo>"],
            Self::Pi => ["pi", r"\pi", "<mi>π</mi>"],
            Self::Euler => ["euler_gamma", r"\gamma", "<mi>γ</mi>"],
            Self::Dots => ["...", r"\dots", "<mi>…</mi>"],
        }
    }
}

/// How the pieces of a formula are spelt. Each function is given its parts already written.
pub struct Notation {
    /// Whether fractions and exponents stay on the line, and so need brackets.
    pub(super) is_linear: bool,
    /// Whether `n!` is written `factorial(n)`, and `e^x` is written `exp(x)` unless `x` is a number.
    pub(super) spells_out: bool,
    pub(super) escape: fn(&str) -> String,
    pub(super) sign: fn(Sign) -> &'static str,
    pub(super) number: fn(&str) -> String,
    pub(super) name: fn(&str) -> String,
    /// A name that is set upright: `log`, `Seq`.
    pub(super) function: fn(&str) -> String,
    pub(super) root: fn(&str) -> String,
    /// Around a formula, which may be tall.
    pub(super) brackets: fn(&str, bool) -> String,
    pub(super) subscript: fn(&str, &str) -> String,
    pub(super) fraction: fn(&str, &str) -> String,
    pub(super) power: fn(&str, &str) -> String,
    pub(super) binomial: fn(&str, &str) -> String,
}

impl Notation {
    /// Text that stays text, whatever it holds.
    pub fn text(&self, text: &str) -> String {
        (self.escape)(text)
    }

    pub(super) fn sign(&self, sign: Sign) -> String {
        (self.sign)(sign).to_owned()
    }
}

/// How tightly a formula holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Sum,
    Product,
    Power,
    Atom,
}

impl Formula {
    pub fn write(&self, to: &Notation) -> String {
        match self {
            Self::Number(digits) => (to.number)(digits),
            Self::Name(name) => write_name(name, to),
            Self::Euler => to.sign(Sign::Euler),
            Self::Pi => to.sign(Sign::Pi),
            Self::Dots => to.sign(Sign::Dots),
            Self::Factorial(operand) if to.spells_out => Self::function("factorial", (**operand).clone()).write(to),
            Self::Factorial(operand) => operand.operand(to, Binding::Atom) + &to.sign(Sign::Factorial),
            Self::Negation(inner) => to.sign(Sign::Negative) + &inner.operand(to, Binding::Product),
            Self::Sum(_) | Self::Relation(..) => self.pieces(to).concat(),
            Self::Product(factors) => write_product(factors, to),
            Self::Quotient(above, below) if to.is_linear => {
                (to.fraction)(&above.operand(to, Binding::Product), &below.operand(to, Binding::Power))
            }
            Self::Quotient(above, below) => (to.fraction)(&above.write(to), &below.write(to)),
            Self::Power(base, exponent)
                if to.spells_out && **base == Self::name("e") && !matches!(**exponent, Self::Number(_)) =>
            {
                Self::function("exp", (**exponent).clone()).write(to)
            }
            Self::Power(base, exponent) => (to.power)(&base.operand(to, Binding::Atom), &exponent.exponent(to)),
            Self::Binomial(above, below) => (to.binomial)(&above.write(to), &below.write(to)),
            Self::Root(radicand) => (to.root)(&radicand.write(to)),
            Self::Apply(name, arguments) | Self::Function(name, arguments) => {
                let head = if matches!(self, Self::Apply(..)) { write_name(name, to) } else { (to.function)(name) };
                let written: Vec<_> = arguments.iter().map(|part| part.write(to)).collect();
                head + &(to.brackets)(&written.join(&to.sign(Sign::Comma)), self.is_tall())
            }
        }
    }

    /// The written formula, cut before each outermost sign, where a line may break.
    pub fn pieces(&self, to: &Notation) -> Vec<String> {
        match self {
            Self::Sum(terms) => {
                let signed = |term: &Self| match term {
                    Self::Negation(inner) => to.sign(Sign::Minus) + &inner.operand(to, Binding::Product),
                    _ => to.sign(Sign::Plus) + &term.operand(to, Binding::Product),
                };
                terms.iter().take(1).map(|part| part.write(to)).chain(terms.iter().skip(1).map(signed)).collect()
            }
            Self::Relation(left, sign, right) => {
                let mut right = right.pieces(to);
                right[0].insert_str(0, &to.sign(*sign));
                left.iter().flat_map(|left| left.pieces(to)).chain(right).collect()
            }
            _ => vec![self.write(to)],
        }
    }

    fn binding(&self) -> Binding {
        match self {
            Self::Relation(..) | Self::Sum(_) | Self::Negation(_) => Binding::Sum,
            Self::Product(_) | Self::Quotient(..) => Binding::Product,
            Self::Number(digits) if digits.contains('e') => Binding::Product,
            Self::Power(..) | Self::Factorial(_) => Binding::Power,
            Self::Number(_) | Self::Name(_) | Self::Pi | Self::Euler | Self::Dots => Binding::Atom,
            Self::Root(_) | Self::Binomial(..) | Self::Apply(..) | Self::Function(..) => Binding::Atom,
        }
    }

    fn operand(&self, to: &Notation, needed: Binding) -> String {
        let written = self.write(to);
        let is_call = to.spells_out && matches!(self, Self::Factorial(_));
        if is_call || self.binding() >= needed { written } else { (to.brackets)(&written, self.is_tall()) }
    }

    /// A fraction in an exponent is slashed in every notation.
    fn exponent(&self, to: &Notation) -> String {
        match self {
            _ if to.is_linear => self.operand(to, Binding::Atom),
            Self::Negation(inner) if inner.is_fraction() => to.sign(Sign::Negative) + &inner.exponent(to),
            Self::Quotient(above, below) if self.is_fraction() => {
                above.operand(to, Binding::Product) + &to.sign(Sign::Slash) + &below.write(to)
            }
            _ => self.write(to),
        }
    }

    fn is_fraction(&self) -> bool {
        matches!(self, Self::Quotient(above, below) if !above.is_tall() && matches!(**below, Self::Number(_)))
    }

    /// Whether the typeset formula has a storey above or below the line.
    pub fn is_tall(&self) -> bool {
        match self {
            Self::Quotient(..) | Self::Binomial(..) => true,
            Self::Number(_) | Self::Name(_) | Self::Pi | Self::Euler | Self::Dots => false,
            Self::Factorial(inner) | Self::Negation(inner) | Self::Root(inner) | Self::Power(inner, _) => {
                inner.is_tall()
            }
            Self::Relation(left, _, right) => left.iter().chain([right]).any(|side| side.is_tall()),
            Self::Sum(parts) | Self::Product(parts) | Self::Apply(_, parts) | Self::Function(_, parts) => {
                parts.iter().any(Self::is_tall)
            }
        }
    }

    fn is_word(&self) -> bool {
        match self {
            Self::Name(name) | Self::Apply(name, _) => name.chars().take_while(|letter| *letter != '_').count() > 1,
            Self::Power(base, _) => base.is_word(),
            _ => false,
        }
    }

    /// Whether the formula could be read as part of a number that stands before it.
    fn starts_with_digit(&self) -> bool {
        match self {
            Self::Number(_) => true,
            Self::Power(base, _) | Self::Factorial(base) => matches!(**base, Self::Number(_)),
            Self::Product(factors) => factors[0].starts_with_digit(),
            _ => false,
        }
    }
}

/// The number in `Term_2` is a subscript.
fn write_name(name: &str, to: &Notation) -> String {
    let is_index = |index: &str| !index.is_empty() && index.bytes().all(|byte| byte.is_ascii_digit());
    match name.rsplit_once('_').filter(|(stem, index)| !stem.is_empty() && is_index(index)) {
        Some((stem, index)) => (to.subscript)(&(to.name)(stem), &(to.number)(index)),
        None => (to.name)(name),
    }
}

fn write_product(factors: &[Formula], to: &Notation) -> String {
    let mut written = String::new();
    for (index, factor) in factors.iter().enumerate() {
        let is_quotient = matches!(factor, Formula::Quotient(..));
        if index > 0 {
            written += &to.sign(if factor.starts_with_digit() || (is_quotient && !to.is_linear) {
                Sign::Times
            } else if factor.is_word() || factors[index - 1].is_word() {
                Sign::Apart
            } else {
                Sign::Beside
            });
        }
        // On a line, a leading coefficient is the only quotient that reads well as a factor.
        let needs_brackets = to.is_linear && is_quotient && !(index == 0 && factor.is_coefficient());
        written += &factor.operand(to, if needs_brackets { Binding::Power } else { Binding::Product });
    }
    written
}
