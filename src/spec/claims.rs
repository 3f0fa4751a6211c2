//! Checked claims, and the formulas in the size `n` that they state.

use rug::{Integer, Rational};

use super::arithmetical::Arithmetical;
use super::definitions::{Expression, ParameterId, Subject};
use crate::function::Function;
use crate::source::Span;

#[derive(Debug, Clone)]
pub struct Claim {
    /// The whole statement, keyword included.
    pub span: Span,
    /// The right side, as stated.
    pub stated: Span,
    /// Written with `refute`: it succeeds when the statement is shown false.
    pub is_refutation: bool,
    /// What the claim is about. For a density, the whole.
    pub subject: Subject,
    pub statement: Statement,
}

#[derive(Debug, Clone)]
pub enum Statement {
    /// `count(S) = 0, 1, 2, 5`: the counts at the first of the `sizes`. The values are free of `n`.
    CountList { values: Vec<Formula>, sizes: Sizes },
    /// `count(S) = formula`, at all the `sizes`.
    CountFormula { formula: Formula, sizes: Sizes },
    /// `count(S) ~ formula`, as `n` grows through the `sizes`.
    CountAsymptotic { formula: Formula, sizes: Sizes },
    /// `(n + 1) a(n) = (4n - 2) a(n - 1)`, as the left side less the right.
    Recurrence { difference: Formula, sizes: Sizes },
    /// `gf(S) = expression`. No mark is written in the expression, and those of its series are at 1.
    Series(Expression),
    /// `radius(S) = constant`
    Radius(Formula),
    /// `density(part in S) = constant`
    Density { part: Subject, value: Formula },
    /// `law(p in S) = name`, the name in lower case.
    Law { parameter: ParameterId, name: String },
    /// `mean(p in S) ~ formula`, and likewise for the other moments.
    Moment { moment: Moment, formula: Formula },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Moment {
    Mean(ParameterId),
    Variance(ParameterId),
    Covariance(ParameterId, ParameterId),
}

/// The sizes `first`, `first + step`, `first + 2 step`, ...: `for n >= 3, n = 1 mod 2`. By default, all.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Sizes {
    pub first: usize,
    pub step: usize,
}

#[derive(Debug, Clone)]
pub struct Formula {
    pub span: Span,
    pub kind: FormulaKind,
}

impl Formula {
    pub fn difference(left: Self, right: Self) -> Self {
        let negated = Self { span: right.span.clone(), kind: FormulaKind::Negation(Box::new(right)) };
        Self { span: left.span.to(&negated.span), kind: FormulaKind::Sum(vec![left, negated]) }
    }

    /// Of a [`Self::difference`].
    pub fn sides(&self) -> [&Self; 2] {
        [self.operands()[0], self.operands()[1].operands()[0]]
    }

    pub fn operands(&self) -> Vec<&Self> {
        use FormulaKind as Kind;
        match &self.kind {
            Kind::Integer(_) | Kind::Decimal { .. } | Kind::Size | Kind::Index(_) => Vec::new(),
            Kind::Pi | Kind::E | Kind::EulerGamma | Kind::Divisors => Vec::new(),
            Kind::Negation(a) | Kind::Apply(_, a) | Kind::Count(a) | Kind::Order { of: a, .. } => vec![a],
            Kind::Sum(all) | Kind::Product(all) | Kind::Arithmetical(_, all) => all.iter().collect(),
            Kind::Quotient(a, b) | Kind::Power(a, b) | Kind::Binomial(a, b) => vec![a, b],
            Kind::Iterated { from, to, body, .. } => vec![from, to, body],
        }
    }

    pub fn operands_mut(&mut self) -> Vec<&mut Self> {
        use FormulaKind as Kind;
        match &mut self.kind {
            Kind::Integer(_) | Kind::Decimal { .. } | Kind::Size | Kind::Index(_) => Vec::new(),
            Kind::Pi | Kind::E | Kind::EulerGamma | Kind::Divisors => Vec::new(),
            Kind::Negation(a) | Kind::Apply(_, a) | Kind::Count(a) | Kind::Order { of: a, .. } => vec![a],
            Kind::Sum(all) | Kind::Product(all) | Kind::Arithmetical(_, all) => all.iter_mut().collect(),
            Kind::Quotient(a, b) | Kind::Power(a, b) | Kind::Binomial(a, b) => vec![a, b],
            Kind::Iterated { from, to, body, .. } => vec![from, to, body],
        }
    }

    /// The formula and all that is inside it.
    pub fn parts(&self) -> Vec<&Self> {
        let (mut found, mut pending) = (Vec::new(), vec![self]);
        while let Some(part) = pending.pop() {
            pending.extend(part.operands());
            found.push(part);
        }
        found
    }

    pub fn has_remainder(&self) -> bool {
        self.parts().iter().any(|part| matches!(part.kind, FormulaKind::Order { .. }))
    }
}

/// Exponents are not bounded here, since they may depend on `n`: whoever evaluates a formula must bound its work.
#[derive(Debug, Clone)]
pub enum FormulaKind {
    Integer(Integer),
    /// A number written with a point or a power of ten, and the worth of one unit in its last digit.
    Decimal {
        value: Rational,
        unit: Rational,
    },
    /// The size, `n`.
    Size,
    /// The index of an enclosing [`FormulaKind::Iterated`], the outermost being 0.
    Index(usize),
    Pi,
    E,
    EulerGamma,
    /// `a(n - 1)`: the count of that size, in the sequence or class that the statement is about.
    Count(Box<Formula>),
    /// `O(of)`, or `o(of)` if it is strict.
    Order {
        of: Box<Formula>,
        is_strict: bool,
    },
    Negation(Box<Formula>),
    Sum(Vec<Formula>),
    Product(Vec<Formula>),
    /// A run of factors and divisors is one quotient: `3/64 n` is `(3 n)/64`.
    Quotient(Box<Formula>, Box<Formula>),
    Power(Box<Formula>, Box<Formula>),
    Apply(Unary, Box<Formula>),
    Binomial(Box<Formula>, Box<Formula>),
    /// A function that has values at numbers only, and is never expanded in `n`.
    Arithmetical(Arithmetical, Vec<Formula>),
    /// Only at the start of a range, which then holds just the positive divisors of its end.
    Divisors,
    /// `sum(body, k = from..to)` or `product(..)`, both ends included. The index is visible in the body only.
    Iterated {
        operation: Operation,
        from: Box<Formula>,
        to: Box<Formula>,
        body: Box<Formula>,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Unary {
    Sqrt,
    Elementary(Function),
    Gamma,
    Factorial,
    DoubleFactorial,
    Floor,
    Zeta,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operation {
    Sum,
    Product,
}
