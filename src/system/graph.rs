//! An arena of expressions in which equal expressions are one node, and operands precede their users.

use indexmap::IndexSet;
use rug::Rational;
use rug::ops::Pow;
use rustc_hash::FxBuildHasher;

use super::formal::Formal;
use crate::function::Function;
use crate::number::{combine_like_terms, totient};

pub type NodeId = usize;
pub type UnknownId = usize;
pub type MarkId = usize;

/// Larger powers of a constant stay unevaluated, so that a tower of exponents cannot exhaust memory here.
const FOLDED_POWER_BITS: u64 = 1 << 22;

/// Every node stands for a power series in `z` and the marks.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Node {
    Constant(Rational),
    Z,
    Mark(MarkId),
    Unknown(UnknownId),
    /// Sorted by node, with no zero weight and no nested sum. A constant term is a multiple of [`Graph::ONE`].
    Sum(Vec<(NodeId, Rational)>),
    Product(NodeId, NodeId),
    /// The divisor may vanish at 0, if the dividend does so to the same order.
    Quotient(NodeId, NodeId),
    /// The exponent is neither 0, 1 nor a negative integer.
    Power(NodeId, Rational),
    Apply(Function, NodeId),
    /// `A(z^k, u^k)`, for `k >= 2`.
    Dilate(NodeId, u32),
    /// `A(g, u)`: the second operand in place of `z` in the first.
    Compose(NodeId, NodeId),
    /// The sum over `k >= 2` of `weight(k) k^moment A(z^k, u^k)`.
    Polya {
        kind: Polya,
        moment: u32,
        operand: NodeId,
    },
    /// The value of `formula`, which builds a combinatorial construction over `operand`. Whatever signs the formula
    /// shows, it and its derivatives in `operand` have non-negative coefficients if `operand` is as its kind needs.
    Construction {
        kind: Structure,
        formula: NodeId,
        operand: NodeId,
    },
    Formal(Formal, NodeId),
}

/// How a node depends on its operands, from the simplest way on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    Polynomial,
    Algebraic,
    Transcendental,
    Substitution,
    Formal,
}

/// What a construction needs of its operand, and how it reads it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Structure {
    /// A sequence or a labelled construction: a function of the operand's value, for non-negative coefficients.
    Plain,
    /// Multisets and unlabelled cycles, which also read the operand at powers of `z`.
    Symmetric,
    /// Powersets. The operand's coefficients must be natural numbers: `PSet(z/2, = 2)` is `-z^2/8`.
    Distinct,
    /// The terms on one residue of a series without negative coefficients. The operand is `z`.
    Section,
}

/// The weights of the sums in the unlabelled constructions.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Polya {
    /// `1/k`
    Multiset,
    /// `(-1)^(k-1)/k`
    Powerset,
    /// `phi(k)/k`
    Cycle,
}

impl Polya {
    pub fn weight(self, k: u32) -> Rational {
        match self {
            Self::Multiset => Rational::from((1, k)),
            Self::Powerset => Rational::from((if k % 2 == 1 { 1 } else { -1 }, k)),
            Self::Cycle => Rational::from((totient(k), k)),
        }
    }
}

impl Node {
    pub fn operands(&self) -> Vec<NodeId> {
        match *self {
            Self::Constant(_) | Self::Z | Self::Mark(_) | Self::Unknown(_) => Vec::new(),
            Self::Sum(ref terms) => terms.iter().map(|(node, _)| *node).collect(),
            Self::Product(a, b) | Self::Quotient(a, b) | Self::Compose(a, b) => vec![a, b],
            Self::Construction { formula, operand, .. } => vec![formula, operand],
            Self::Power(a, _) | Self::Apply(_, a) | Self::Dilate(a, _) | Self::Polya { operand: a, .. } => vec![a],
            Self::Formal(_, a) => vec![a],
        }
    }

    /// The operand, if the node applies this function.
    pub fn operand_of(&self, function: Function) -> Option<NodeId> {
        if let Self::Apply(own, operand) = *self { (own == function).then_some(operand) } else { None }
    }

    /// Whether the node needs more of its operand than its value at `z`.
    pub fn is_substitution(&self) -> bool {
        self.class() >= Class::Substitution
    }

    pub fn class(&self) -> Class {
        match self {
            Self::Constant(_) | Self::Z | Self::Mark(_) | Self::Unknown(_) => Class::Polynomial,
            Self::Sum(_) | Self::Product(..) | Self::Construction { .. } => Class::Polynomial,
            Self::Power(_, exponent) if exponent.is_integer() => Class::Polynomial,
            Self::Quotient(..) | Self::Power(..) => Class::Algebraic,
            Self::Apply(..) => Class::Transcendental,
            Self::Dilate(..) | Self::Compose(..) | Self::Polya { .. } => Class::Substitution,
            Self::Formal(..) => Class::Formal,
        }
    }
}

#[derive(Debug, Clone)]
pub struct Graph(IndexSet<Node, FxBuildHasher>);

impl Default for Graph {
    fn default() -> Self {
        Self([Node::Constant(0.into()), Node::Constant(1.into()), Node::Z].into_iter().collect())
    }
}

impl std::ops::Index<NodeId> for Graph {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.0[id]
    }
}

impl Graph {
    pub const ZERO: NodeId = 0;
    pub const ONE: NodeId = 1;
    pub const Z: NodeId = 2;

    pub fn len(&self) -> usize {
        self.0.len()
    }

    fn intern(&mut self, node: Node) -> NodeId {
        self.0.insert_full(node).0
    }

    pub fn as_constant(&self, id: NodeId) -> Option<&Rational> {
        if let Node::Constant(value) = &self[id] { Some(value) } else { None }
    }

    pub fn constant(&mut self, value: impl Into<Rational>) -> NodeId {
        self.intern(Node::Constant(value.into()))
    }

    pub fn mark(&mut self, mark: MarkId) -> NodeId {
        self.intern(Node::Mark(mark))
    }

    pub fn unknown(&mut self, unknown: UnknownId) -> NodeId {
        self.intern(Node::Unknown(unknown))
    }

    pub fn combination(&mut self, terms: impl IntoIterator<Item = (NodeId, Rational)>) -> NodeId {
        crate::threads::checkpoint();
        let mut flat = Vec::new();
        for (node, weight) in terms {
            match &self[node] {
                Node::Constant(value) => flat.push((Self::ONE, weight * value)),
                Node::Sum(inner) => flat.extend(inner.iter().map(|(node, factor)| (*node, weight.clone() * factor))),
                _ => flat.push((node, weight)),
            }
        }
        let flat = combine_like_terms(flat, |a, b| a.0.cmp(&b.0), |sum, term| sum.1 += &term.1, |term| term.1 == 0);
        match flat.as_slice() {
            [] => Self::ZERO,
            [(Self::ONE, value)] => self.constant(value),
            [(node, weight)] if *weight == 1 => *node,
            _ => self.intern(Node::Sum(flat)),
        }
    }

    pub fn sum(&mut self, terms: impl IntoIterator<Item = NodeId>) -> NodeId {
        self.combination(terms.into_iter().map(|node| (node, 1.into())))
    }

    pub fn difference(&mut self, a: NodeId, b: NodeId) -> NodeId {
        self.combination([(a, 1.into()), (b, (-1).into())])
    }

    pub fn scaled(&mut self, node: NodeId, factor: impl Into<Rational>) -> NodeId {
        self.combination([(node, factor.into())])
    }

    /// Splits off a constant factor.
    pub fn unscaled(&self, id: NodeId) -> (NodeId, Rational) {
        match &self[id] {
            Node::Constant(value) => (Self::ONE, value.clone()),
            Node::Sum(terms) if terms.len() == 1 => terms[0].clone(),
            _ => (id, 1.into()),
        }
    }

    pub fn product(&mut self, a: NodeId, b: NodeId) -> NodeId {
        let ((a, left), (b, right)) = (self.unscaled(a), self.unscaled(b));
        let factor = left * right;
        let bare = match (a.min(b), a.max(b)) {
            _ if factor == 0 => Self::ZERO,
            (Self::ONE, other) => other,
            (a, b) if a == b => self.power(a, 2),
            (a, b) => self.intern(Node::Product(a, b)),
        };
        if factor == 1 { bare } else { self.scaled(bare, factor) }
    }

    pub fn product_of(&mut self, factors: impl IntoIterator<Item = NodeId>) -> NodeId {
        factors.into_iter().fold(Self::ONE, |product, factor| self.product(product, factor))
    }

    /// A division by the constant 0 is kept, for the check of well-foundedness to report.
    pub fn quotient(&mut self, dividend: NodeId, divisor: NodeId) -> NodeId {
        let ((a, left), (b, right)) = (self.unscaled(dividend), self.unscaled(divisor));
        if right == 0 {
            return self.intern(Node::Quotient(dividend, divisor));
        }
        let bare = if b == Self::ONE || left == 0 { a } else { self.intern(Node::Quotient(a, b)) };
        self.scaled(bare, left / right)
    }

    pub fn power(&mut self, base: NodeId, exponent: impl Into<Rational>) -> NodeId {
        let exponent: Rational = exponent.into();
        if exponent == 0 || base == Self::ONE {
            return Self::ONE;
        }
        if exponent == 1 || (base == Self::ZERO && exponent > 0) {
            return base;
        }
        if exponent.is_integer() && exponent < 0 {
            let positive = self.power(base, -exponent);
            return self.quotient(Self::ONE, positive);
        }
        let (bare, factor) = self.unscaled(base);
        let bits = u64::from(factor.numer().significant_bits() + factor.denom().significant_bits());
        match exponent.numer().to_u32() {
            Some(k) if exponent.is_integer() && factor != 1 && bits * u64::from(k) <= FOLDED_POWER_BITS => {
                let power = self.power(bare, k);
                self.scaled(power, factor.pow(k))
            }
            _ => self.intern(Node::Power(base, exponent)),
        }
    }

    pub fn apply(&mut self, function: Function, operand: NodeId) -> NodeId {
        match function.centre {
            (centre, value) if self.as_constant(operand).is_some_and(|constant| *constant == centre) => {
                self.constant(value)
            }
            _ => self.intern(Node::Apply(function, operand)),
        }
    }

    pub fn dilate(&mut self, operand: NodeId, k: u32) -> NodeId {
        if k == 1 || self.as_constant(operand).is_some() { operand } else { self.intern(Node::Dilate(operand, k)) }
    }

    pub fn compose(&mut self, outer: NodeId, inner: NodeId) -> NodeId {
        match outer {
            Self::Z => inner,
            _ if inner == Self::Z || self.as_constant(outer).is_some() => outer,
            _ => self.intern(Node::Compose(outer, inner)),
        }
    }

    pub fn polya(&mut self, kind: Polya, moment: u32, operand: NodeId) -> NodeId {
        if operand == Self::ZERO { operand } else { self.intern(Node::Polya { kind, moment, operand }) }
    }

    pub fn construction(&mut self, kind: Structure, formula: NodeId, operand: NodeId) -> NodeId {
        if formula == operand || self.as_constant(formula).is_some() {
            return formula;
        }
        self.intern(Node::Construction { kind, formula, operand })
    }

    pub fn formal(&mut self, operation: Formal, operand: NodeId) -> NodeId {
        match (&operation, self.as_constant(operand).cloned()) {
            (Formal::Derivative | Formal::InMark(_), Some(_)) => Self::ZERO,
            (Formal::Integral, Some(value)) => self.scaled(Self::Z, value),
            (Formal::AtMarks(_), Some(_)) => operand,
            _ => self.intern(Node::Formal(operation, operand)),
        }
    }

    /// Adds a node of another graph, with `image` giving the counterpart here of each operand.
    pub fn rebuild(&mut self, node: &Node, image: impl Fn(NodeId) -> NodeId) -> NodeId {
        match *node {
            Node::Constant(_) | Node::Z | Node::Mark(_) | Node::Unknown(_) => self.intern(node.clone()),
            Node::Sum(ref terms) => self.combination(terms.iter().map(|(node, weight)| (image(*node), weight.clone()))),
            Node::Product(a, b) => self.product(image(a), image(b)),
            Node::Quotient(a, b) => self.quotient(image(a), image(b)),
            Node::Power(a, ref exponent) => self.power(image(a), exponent),
            Node::Apply(function, a) => self.apply(function, image(a)),
            Node::Dilate(a, k) => self.dilate(image(a), k),
            Node::Compose(a, b) => self.compose(image(a), image(b)),
            Node::Polya { kind, moment, operand } => self.polya(kind, moment, image(operand)),
            Node::Construction { kind, formula, operand } => self.construction(kind, image(formula), image(operand)),
            Node::Formal(ref operation, a) => self.formal(operation.clone(), image(a)),
        }
    }
}
