//! Expanded polynomials in variables and in opaque exponentials, logarithms and roots: a ring for proving identities.

use std::rc::Rc;

use rug::Rational;

use super::graph::NodeId;
use super::multivariate::Multivariate;
use crate::function::{Function, Ring, Value};
use crate::number::as_whole;

/// Expressions with more atoms than this, nested ones included, are given up.
const MOST_ATOMS: usize = 2_000;
const MOST_REDUCTIONS: usize = 500;

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Atom {
    Variable(NodeId),
    Power(Symbolic, Rational),
    Apply(Function, Symbolic),
}

/// `None` stands for an expression that is not known, and that nothing can be proved about.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Symbolic(Option<Rc<Multivariate<Atom>>>);

impl Symbolic {
    pub fn variable(node: NodeId) -> Self {
        Self::new(Multivariate::variable(Atom::Variable(node)))
    }

    fn new(polynomial: Multivariate<Atom>) -> Self {
        Self((atoms(&polynomial) <= MOST_ATOMS).then(|| Rc::new(polynomial)))
    }

    fn wrapped(&self, atom: impl FnOnce(Self) -> Atom) -> Value<Self> {
        Ok(if self.0.is_some() { Self::new(Multivariate::variable(atom(self.clone()))) } else { Self::default() })
    }

    pub fn is_zero(&self) -> bool {
        self.0.as_ref().is_some_and(|polynomial| polynomial.is_zero())
    }

    /// `None` if it has any atom but variables.
    pub fn as_polynomial(&self) -> Option<Multivariate<NodeId>> {
        let factor = |(atom, exponent): &(Atom, i64)| match atom {
            Atom::Variable(node) => Some((*node, *exponent)),
            _ => None,
        };
        let terms = self.0.as_ref()?.terms().iter();
        terms.map(|term| Some((term.0.factors().iter().map(factor).collect::<Option<_>>()?, term.1.clone()))).collect()
    }

    /// What is left once multiples of `divisor` are taken away. Where the divisor is 0, it has the same value.
    pub fn remainder(&self, divisor: &Self) -> Self {
        let mut rest = self.clone();
        for _ in 0..MOST_REDUCTIONS {
            let (Some(dividend), Some(divisor)) = (&rest.0, &divisor.0) else { break };
            // One step at a time, so that the limit on atoms holds on the way.
            let (quotient, remainder) = dividend.div_rem(divisor, 1);
            if quotient.is_zero() {
                break;
            }
            rest = Self::new(remainder);
        }
        rest
    }
}

/// Counted with their exponents.
fn atoms(polynomial: &Multivariate<Atom>) -> usize {
    let size = |atom: &Atom| match atom {
        Atom::Variable(_) => 1,
        Atom::Power(inner, _) | Atom::Apply(_, inner) => 1 + inner.0.as_deref().map_or(0, atoms),
    };
    let factors = polynomial.terms().iter().flat_map(|(monomial, _)| monomial.factors());
    factors.map(|(atom, exponent)| size(atom) * *exponent as usize).sum()
}

impl Ring for Symbolic {
    fn constant(&self, value: &Rational) -> Self {
        Self::new(value.into())
    }

    fn add(&self, other: &Self) -> Self {
        let (Some(a), Some(b)) = (self.0.as_deref(), other.0.as_deref()) else { return Self::default() };
        Self::new(a + b)
    }

    fn mul(&self, other: &Self) -> Self {
        let (Some(a), Some(b)) = (self.0.as_deref(), other.0.as_deref()) else { return Self::default() };
        let work = atoms(a) * b.len() + atoms(b) * a.len();
        if work > 10 * MOST_ATOMS { Self::default() } else { Self::new(a * b) }
    }

    fn scale(&self, factor: &Rational) -> Self {
        self.mul(&self.constant(factor))
    }

    fn div(&self, other: &Self) -> Value<Self> {
        Ok(self.mul(&other.pow(Rational::NEG_ONE)?))
    }

    fn pow(&self, exponent: &Rational) -> Value<Self> {
        match as_whole::<usize>(exponent).filter(|&count| count <= MOST_ATOMS) {
            Some(count) => Ok((0..count).fold(self.one(), |power, _| power.mul(self))),
            None => self.wrapped(|base| Atom::Power(base, exponent.clone())),
        }
    }

    fn apply(&self, function: Function) -> Value<Self> {
        self.wrapped(|operand| Atom::Apply(function, operand))
    }
}
