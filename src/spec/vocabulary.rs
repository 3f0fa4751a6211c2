//! The words of the language, with their other accepted spellings. Case is ignored, and the first spelling is the usual one.

use super::arithmetical::Arithmetical;
use super::claims::{FormulaKind, Operation, Unary};
use super::definitions::Construction;
use crate::function::{COMPOSITES, FUNCTIONS, Function, composite};

pub struct Words<T: 'static>(&'static [(T, &'static [&'static str])]);

impl<T: Copy> Words<T> {
    pub fn find(&self, word: &str) -> Option<T> {
        let matches = |spellings: &[&str]| spellings.iter().any(|spelling| spelling.eq_ignore_ascii_case(word));
        self.0.iter().find(|(_, spellings)| matches(spellings)).map(|(meaning, _)| *meaning)
    }

    pub fn usual(&self) -> impl Iterator<Item = &'static str> {
        self.0.iter().map(|(_, spellings)| spellings[0])
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Keyword {
    Use,
    Sort,
    Var,
    Rule,
    Fun,
    Class,
    Param,
    Mark,
    Const,
    Labelled,
    Unlabelled,
    Claim,
    Refute,
}

pub const KEYWORDS: Words<Keyword> = Words(&[
    (Keyword::Use, &["use", "import", "include"]),
    (Keyword::Sort, &["sort", "type", "data"]),
    (Keyword::Var, &["var", "vars", "variable", "variables"]),
    (Keyword::Rule, &["rule"]),
    (Keyword::Fun, &["fun", "function"]),
    (Keyword::Class, &["class"]),
    (Keyword::Param, &["param", "parameter"]),
    (Keyword::Mark, &["mark", "marks"]),
    (Keyword::Const, &["const", "constant"]),
    (Keyword::Labelled, &["labelled", "labeled"]),
    (Keyword::Unlabelled, &["unlabelled", "unlabeled"]),
    (Keyword::Claim, &["claim"]),
    (Keyword::Refute, &["refute"]),
]);

pub const CONSTRUCTIONS: Words<Construction> = Words(&[
    (Construction::Seq, &["Seq", "Sequence"]),
    (Construction::Set, &["Set"]),
    (Construction::MSet, &["MSet", "Multiset"]),
    (Construction::PSet, &["PSet", "PowerSet"]),
    (Construction::Cyc, &["Cyc", "Cycle"]),
]);

/// The functions of equations.
pub fn series_function(word: &str) -> Option<Unary> {
    let is_root = word.eq_ignore_ascii_case("sqrt") || word == "√";
    if is_root { Some(Unary::Sqrt) } else { Function::named(word).map(Unary::Elementary) }
}

pub fn series_functions() -> impl Iterator<Item = &'static str> {
    ["sqrt"]
        .into_iter()
        .chain(FUNCTIONS.iter().map(|function| function.name()))
        .chain(COMPOSITES.iter().map(|it| it.0[0]))
}

/// What equations may apply besides functions and constructions.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum OperatorWord {
    Derivative,
    Integral,
    Reversion,
    Iterated(Operation),
    Arithmetical(Arithmetical),
}

pub const OPERATOR_WORDS: Words<OperatorWord> = Words(&[
    (OperatorWord::Derivative, &["diff", "deriv", "derivative"]),
    (OperatorWord::Integral, &["Integral", "int", "integrate", "intformal"]),
    (OperatorWord::Reversion, &["Series_Reversion", "SeriesReversion", "serreverse"]),
    (OperatorWord::Reversion, &["reversion", "revert"]),
    (OperatorWord::Iterated(Operation::Sum), &["sum", "add"]),
    (OperatorWord::Iterated(Operation::Product), &["product", "prod", "mul"]),
    (OperatorWord::Arithmetical(Arithmetical::Factorial), &["factorial"]),
    (OperatorWord::Arithmetical(Arithmetical::Binomial), &["binomial", "binom", "choose"]),
    (OperatorWord::Arithmetical(Arithmetical::Floor), &["floor"]),
    (OperatorWord::Arithmetical(Arithmetical::Sigma), &["sigma"]),
    (OperatorWord::Arithmetical(Arithmetical::Phi), &["phi", "eulerphi"]),
    (OperatorWord::Arithmetical(Arithmetical::Mu), &["mu", "moebius", "mobius"]),
    (OperatorWord::Arithmetical(Arithmetical::Tau), &["tau", "numdiv"]),
    (OperatorWord::Arithmetical(Arithmetical::Ceiling), &["ceiling", "ceil"]),
    (OperatorWord::Arithmetical(Arithmetical::Abs), &["abs"]),
    (OperatorWord::Arithmetical(Arithmetical::Gcd), &["gcd"]),
    (OperatorWord::Arithmetical(Arithmetical::Lcm), &["lcm"]),
    (OperatorWord::Arithmetical(Arithmetical::Mod), &["mod"]),
    (OperatorWord::Arithmetical(Arithmetical::Fibonacci), &["Fibonacci"]),
    (OperatorWord::Arithmetical(Arithmetical::Stirling1), &["Stirling1"]),
    (OperatorWord::Arithmetical(Arithmetical::Stirling2), &["Stirling2"]),
]);

/// All that equations may apply, in the usual spellings.
pub fn built_in() -> impl Iterator<Item = &'static str> {
    CONSTRUCTIONS.usual().chain(series_functions()).chain(OPERATOR_WORDS.usual())
}

pub fn is_built_in(word: &str) -> bool {
    let is_function = series_function(word).is_some() || composite(word).is_some();
    is_function || CONSTRUCTIONS.find(word).is_some() || OPERATOR_WORDS.find(word).is_some()
}

/// The parser writes this name, which no file can hold, at the start of a range `d | n`.
pub const DIVISORS: &str = "|";

/// The `m` of `sigma_m`.
pub fn power_of_sigma(word: &str) -> Option<u32> {
    word.strip_prefix("sigma_")?.parse().ok()
}

pub fn is_infinity(word: &str) -> bool {
    ["inf", "infinity", "infty", "oo", "∞"].iter().any(|spelling| spelling.eq_ignore_ascii_case(word))
}

/// What a claim's formula may apply, besides the functions of equations.
#[derive(Debug, Clone, Copy)]
pub enum FormulaWord {
    Function(Unary),
    Binomial,
    Arithmetical(Arithmetical),
    Iterated(Operation),
}

pub const FORMULA_WORDS: Words<FormulaWord> = Words(&[
    (FormulaWord::Function(Unary::Gamma), &["gamma", "Γ"]),
    (FormulaWord::Function(Unary::Factorial), &["factorial"]),
    (FormulaWord::Function(Unary::DoubleFactorial), &["factorial2"]),
    (FormulaWord::Function(Unary::Floor), &["floor"]),
    (FormulaWord::Function(Unary::Zeta), &["zeta", "ζ"]),
    (FormulaWord::Arithmetical(Arithmetical::Sigma), &["sigma"]),
    (FormulaWord::Arithmetical(Arithmetical::Phi), &["phi", "eulerphi"]),
    (FormulaWord::Arithmetical(Arithmetical::Mu), &["mu", "moebius", "mobius"]),
    (FormulaWord::Binomial, &["binomial", "binom", "choose"]),
    (FormulaWord::Iterated(Operation::Sum), &["sum", "add"]),
    (FormulaWord::Iterated(Operation::Product), &["product", "prod", "mul"]),
]);

/// The constants of formulas. Here the case matters.
pub fn formula_constant(word: &str) -> Option<FormulaKind> {
    match word {
        "pi" | "Pi" | "PI" | "π" => Some(FormulaKind::Pi),
        "e" | "ℯ" | "ⅇ" => Some(FormulaKind::E),
        "euler_gamma" | "EulerGamma" | "γ" => Some(FormulaKind::EulerGamma),
        _ => None,
    }
}

/// Whether a word has a meaning in every formula, so that it names no sequence.
pub fn is_formula_word(word: &str) -> bool {
    let is_function =
        series_function(word).is_some() || composite(word).is_some() || FORMULA_WORDS.find(word).is_some();
    is_function || word == "n" || formula_constant(word).is_some()
}

/// What a claim is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Topic {
    Count,
    Series,
    Radius,
    Density,
    Law,
    Mean,
    Variance,
    Covariance,
}

pub const TOPICS: Words<Topic> = Words(&[
    (Topic::Count, &["count", "counts"]),
    (Topic::Series, &["gf"]),
    (Topic::Radius, &["radius"]),
    (Topic::Density, &["density"]),
    (Topic::Law, &["law"]),
    (Topic::Mean, &["mean", "expectation"]),
    (Topic::Variance, &["variance", "var"]),
    (Topic::Covariance, &["covariance", "cov"]),
]);

/// The names of limit laws. Any other is refused, or `refute` would succeed on a misspelling.
pub const LAWS: Words<&str> = Words(&[
    ("gaussian", &["gaussian", "normal"]),
    ("discrete", &["discrete"]),
    ("degenerate", &["degenerate"]),
    ("rayleigh", &["rayleigh"]),
    ("half-normal", &["half-normal", "half_normal"]),
    ("mittag-leffler", &["mittag-leffler", "mittag_leffler"]),
    ("arcsine", &["arcsine"]),
    ("uniform", &["uniform"]),
    ("beta", &["beta"]),
    ("airy", &["airy"]),
    ("theta", &["theta"]),
]);

/// Whether a series of this name needs backticks to be told from a part of the language.
pub fn is_reserved(name: &str) -> bool {
    let is_free = Function::named(name).is_some_and(|function| !function.is_reserved);
    matches!(name, "z" | "_") || CONSTRUCTIONS.find(name).is_some() || (series_function(name).is_some() && !is_free)
}
