//! The operations that are defined on coefficients, and the series that are known by their coefficients alone.

use std::any::Any;
use std::cell::RefCell;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, Mutex, PoisonError};

use rug::Rational;

use super::builder::Builder;
use super::components::reachable;
use super::equations::System;
use super::graph::{Class, Graph, MarkId, Node, NodeId};
use super::multivariate::Multivariate;
use super::ring::Values;
use crate::error::Result;
use crate::number::{Polynomial, Sparse};

/// The value of such a node at a point does not follow from its operand's value there.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Formal {
    Derivative,
    /// From 0.
    Integral,
    /// The operand is `z`, plus the marks that the series depends on.
    Given(Given),
    /// What a truncation leaves out: a series of which only a lower bound on the valuation, at least 1, is known. The
    /// operand only tells remainders apart.
    Remainder(u32),
    /// The operand with some marks replaced by polynomials in the marks, all at once.
    AtMarks(Vec<(MarkId, Multivariate<MarkId>)>),
    /// The derivative in a mark.
    InMark(MarkId),
}

impl Formal {
    /// For a message that says why a method does not apply.
    pub fn what(&self) -> &str {
        match self {
            Self::Derivative => "a derivative",
            Self::Integral => "an integral",
            Self::Given(given) => given.sequence().what(),
            Self::Remainder(_) => "a truncated series",
            Self::AtMarks(_) | Self::InMark(_) => "a catalytic variable",
        }
    }
}

/// A source of exact coefficients.
pub trait Sequence: Any + Send + Sync {
    /// Those of `z^0..=z^upto` at least, with the marks at 1.
    fn coefficients(&self, upto: usize) -> Result<Vec<Rational>>;

    /// What kind of series it is, with its article.
    fn what(&self) -> &str;

    /// The same coefficients as polynomials in one mark.
    fn polynomials(&self, _mark: MarkId, upto: usize) -> Result<Vec<Sparse<i64>>> {
        Ok(self.coefficients(upto)?.into_iter().map(Sparse::from).collect())
    }

    /// The last of those alone, which may come cheaper.
    fn polynomial(&self, mark: MarkId, size: usize) -> Result<Sparse<i64>> {
        Ok(self.polynomials(mark, size)?.swap_remove(size))
    }

    /// Equations that the series satisfies, as their root. Iteration need not solve them.
    fn equations(&self) -> Option<super::System> {
        None
    }

    /// False only if the first hundred coefficients are known to show how the later ones grow.
    fn may_turn_late(&self) -> bool {
        true
    }

    /// The size by which the first terms of a sum or product have shown, if it is one.
    fn onset(&self) -> usize {
        0
    }

    /// Refuses a size past the series' own limit, before any work.
    fn admit(&self, _upto: usize) -> Result<()> {
        Ok(())
    }

    /// Roughly the products of two numbers on the way to the size `n`, if that is known.
    fn products(&self, _n: f64) -> Option<f64> {
        None
    }

    /// The product of which the series is the logarithm, if it is given as one.
    fn product(&self) -> Option<&[Binomials]> {
        None
    }
}

/// The product over `k >= first` of `(1 + weight(k) z^degree(k))^exponent(k)`.
#[derive(Debug, Clone)]
pub struct Binomials {
    pub first: i64,
    /// It is not constant, and its values are positive integers.
    pub degree: Polynomial,
    pub weight: Geometric,
    pub exponent: Geometric,
    /// With `m`, at least 1, the exponent has the further factor `sigma(k, m)`.
    pub divisor_power: Option<u32>,
}

/// `factor(k) ratio^k`
#[derive(Debug, Clone)]
pub struct Geometric {
    pub factor: Polynomial,
    pub ratio: Rational,
}

/// A sequence, with the coefficients that it has given so far. Only its clones are equal to it.
#[derive(Clone)]
pub struct Given(Arc<Cached<dyn Sequence>>);

struct Cached<S: ?Sized> {
    /// For the marks at 1, and for each mark that was kept.
    known: Mutex<rustc_hash::FxHashMap<Option<MarkId>, Vec<Sparse<i64>>>>,
    sequence: S,
}

impl Given {
    pub fn new(sequence: impl Sequence) -> Self {
        Self(Arc::new(Cached { known: Mutex::default(), sequence }))
    }

    /// It can be downcast by way of [`Any`].
    pub fn sequence(&self) -> &dyn Sequence {
        &self.0.sequence
    }

    /// Coefficient `n`, as a polynomial in the mark if one is kept. Asking for the last one first saves work.
    pub fn coefficient(&self, mark: Option<MarkId>, n: usize) -> Result<Sparse<i64>> {
        // No lock is held while the sequence works, which it may do on several threads.
        let known = || self.0.known.lock().unwrap_or_else(PoisonError::into_inner);
        let length = match known().entry(mark).or_default() {
            terms if n < terms.len() => return Ok(terms[n].clone()),
            terms => terms.len(),
        };
        let upto = n.max(length + length / 2);
        let terms = match mark {
            Some(mark) => self.0.sequence.polynomials(mark, upto)?,
            None => self.0.sequence.coefficients(upto)?.into_iter().map(Sparse::from).collect(),
        };
        let wanted = terms[n].clone();
        known().insert(mark, terms);
        Ok(wanted)
    }
}

impl PartialEq for Given {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Given {}

impl Hash for Given {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Arc::as_ptr(&self.0).cast::<()>().hash(state);
    }
}

impl std::fmt::Debug for Given {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.0.sequence.what())
    }
}

impl System {
    /// The node of a sequence that may depend on all the marks.
    pub fn given(&mut self, sequence: impl Sequence) -> NodeId {
        let marks: Vec<_> = (0..self.marks.len()).map(|mark| self.graph.mark(mark)).collect();
        let operand = self.graph.sum(marks.into_iter().chain([Graph::Z]));
        self.graph.formal(Formal::Given(Given::new(sequence)), operand)
    }
}

impl Graph {
    /// A node and all below it, operands first, if it is an expression in `z` and the marks that reads them in place.
    pub fn closed_expression(&self, root: NodeId) -> Option<Vec<NodeId>> {
        let nodes = reachable(root + 1, &[root], |node| self[node].operands());
        let is_closed = |node: &Node| node.class() <= Class::Transcendental && !matches!(node, Node::Unknown(_));
        nodes.iter().all(|&node| is_closed(&self[node])).then_some(nodes)
    }

    /// The derivative in `z`, which for a closed expression is again one.
    pub fn derivative(&mut self, operand: NodeId) -> NodeId {
        let Some(nodes) = self.closed_expression(operand) else { return self.formal(Formal::Derivative, operand) };
        let (graph, mut slopes) = (RefCell::new(std::mem::take(self)), vec![Self::ZERO; operand.max(Self::Z) + 1]);
        let mut values = Values::new(Builder { graph: &graph, node: Self::Z }, 0);
        slopes[Self::Z] = Self::ONE;
        for id in nodes.into_iter().filter(|&id| id != Self::Z) {
            let node = graph.borrow()[id].clone();
            node.operands()
                .into_iter()
                .chain([id])
                .for_each(|node| values.set(node, Ok(Builder { graph: &graph, node })));
            let partials = values.partials(id, &node, |operand| slopes[operand] != Self::ZERO);
            let graph = &mut graph.borrow_mut();
            let partials = partials.expect("building nodes cannot fail").into_iter();
            let terms: Vec<_> =
                partials.map(|(operand, partial)| graph.product(partial.node, slopes[operand])).collect();
            slopes[id] = graph.sum(terms);
        }
        *self = graph.take();
        slopes[operand]
    }
}
