//! The nodes of powers with any exponent, derivatives, integrals, reversions and Lambert's function.

use rug::Rational;

use super::endless::CATALYTIC;
use super::translation::{Condition, Extent, Scope, Translator};
use crate::error::{Error, Result};
use crate::function::{EXP, LOG};
use crate::source::Span;
use crate::spec::{Expression, ExpressionKind, FirstTerm, SeriesOperator, beyond_limit};
use crate::system::{Formal, Graph, Node, NodeId, UnknownId};
use crate::{limits, series};

/// A reversion whose equation is still to be written.
pub struct Reversion {
    unknown: UnknownId,
    operand: NodeId,
    span: Span,
}

impl Translator<'_> {
    pub(super) fn operator(&mut self, whole: &Expression, scope: &Scope) -> Result<NodeId> {
        let (operator, operands) = whole.operator().expect("the caller has matched it");
        if let Some(value) = scope.indices.number(whole)? {
            return Ok(self.system.graph.constant(value));
        }
        match operator {
            SeriesOperator::Iterated(operation, index) => return self.iterated(*operation, index, operands, scope),
            SeriesOperator::Member => {
                return self.series(&operands[0], Some(scope.indices.whole(&operands[1])?), scope);
            }
            SeriesOperator::Given(given) => {
                return Ok(self.system.graph.formal(Formal::Given(given.clone()), Graph::Z));
            }
            SeriesOperator::Arithmetical(function) => {
                return Err(Error::at(&whole.span, format!("`{}` takes numbers, not series", function.name())));
            }
            SeriesOperator::Index(_) | SeriesOperator::Infinity | SeriesOperator::Divisors => {
                return Err(Error::at(&whole.span, "this has no value here"));
            }
            SeriesOperator::Family(_) | SeriesOperator::Implicit | SeriesOperator::Starting(_) => {
                unreachable!("they stand for a whole right side")
            }
            SeriesOperator::Raised
            | SeriesOperator::Derivative
            | SeriesOperator::Integral
            | SeriesOperator::Reversion => {}
        }
        let operand = self.expression(&operands[0], scope)?;
        Ok(match (operator, operands.get(1)) {
            (SeriesOperator::Raised, Some(exponent)) => self.raised(operand, exponent, scope)?,
            (SeriesOperator::Derivative, Some(Expression { kind: ExpressionKind::Mark(mark), .. })) => {
                matches!(self.extent, Extent::Catalytic).then_some(()).ok_or_else(|| Error::undecided(CATALYTIC))?;
                self.system.graph.formal(Formal::InMark(*mark), operand)
            }
            (SeriesOperator::Derivative, _) => {
                self.is_combinatorial = false;
                self.system.graph.derivative(operand)
            }
            (SeriesOperator::Integral, _) => self.system.graph.formal(Formal::Integral, operand),
            (SeriesOperator::Reversion, _) => self.auxiliary("reversion", operand, &whole.span, |this, unknown| {
                this.reversions.push(Reversion { unknown, operand, span: whole.span.clone() });
            }),
            _ => unreachable!("the others have no series for an operand"),
        })
    }

    fn raised(&mut self, base: NodeId, written: &Expression, scope: &Scope) -> Result<NodeId> {
        let (exponent, graph) = (self.expression(written, scope)?, &mut self.system.graph);
        let Some(value) = graph.as_constant(exponent).cloned() else {
            let logarithm = graph.apply(LOG, base);
            let product = graph.product(exponent, logarithm);
            return Ok(graph.apply(EXP, product));
        };
        let is_large = *value.numer().as_abs() > limits::INDEXED_EXPONENT || *value.denom() > limits::EXPONENT;
        match &graph[base] {
            // The logarithm of a series that starts with 1 spares the many squarings of a large power.
            Node::Sum(terms) if is_large && terms[0] == (Graph::ONE, 1.into()) => {
                let logarithm = graph.apply(LOG, base);
                let product = graph.scaled(logarithm, value);
                Ok(graph.apply(EXP, product))
            }
            _ if is_large => {
                Err(beyond_limit(&written.span, "an exponent with an index", limits::INDEXED_EXPONENT).into())
            }
            _ => Ok(graph.power(base, value)),
        }
    }

    /// `-W(f)` is the solution of `T = -f exp(T)`, whose singularities the methods for systems can find.
    pub(super) fn lambert(&mut self, operand: NodeId, span: &Span) -> NodeId {
        let tree = self.auxiliary("LambertW", operand, span, |this, unknown| {
            let graph = &mut this.system.graph;
            let forest = graph.apply(EXP, this.system.unknowns[unknown].node);
            let product = graph.product(operand, forest);
            this.system.unknowns[unknown].right = graph.scaled(product, -1);
        });
        self.system.graph.scaled(tree, -1)
    }

    /// One unknown for all places that apply an operation to this operand.
    fn auxiliary(
        &mut self,
        name: &'static str,
        operand: NodeId,
        span: &Span,
        define: impl FnOnce(&mut Self, UnknownId),
    ) -> NodeId {
        if let Some(&node) = self.auxiliaries.get(&(name, operand)) {
            return node;
        }
        let unknown = self.system.declare(name);
        let node = self.system.unknowns[unknown].node;
        self.auxiliaries.insert((name, operand), node);
        self.system.spans.insert(node, span.clone());
        define(self, unknown);
        node
    }

    /// Writes the equation `f(R) = z` of each reversion, once the series that `f` names have theirs.
    pub(super) fn define_reversions(&mut self) {
        for Reversion { unknown, operand, span } in std::mem::take(&mut self.reversions) {
            let node = self.system.unknowns[unknown].node;
            let integrand = match self.system.graph[operand] {
                Node::Formal(Formal::Integral, integrand) => {
                    self.at(integrand, node).filter(|&it| self.starts_off_zero(it))
                }
                _ => None,
            };
            self.system.unknowns[unknown].right = if let Some(slope) = integrand {
                let inverse = self.system.graph.quotient(Graph::ONE, slope);
                self.system.graph.formal(Formal::Integral, inverse)
            } else {
                let (left, right) = match self.at(operand, node) {
                    Some(copy) => self.isolated(copy, Graph::Z, node),
                    None => (self.system.graph.compose(operand, node), Graph::Z),
                };
                let first_terms = vec![FirstTerm { order: 0, value: Rational::new(), span }];
                self.conditions.push(Condition { unknown, is_implicit: true, is_reversion: true, first_terms });
                self.system.graph.combination([(node, 1.into()), (right, 1.into()), (left, (-1).into())])
            };
        }
    }

    /// A copy of the equations of `outer` with `inner` for `z`, which unlike a composition takes quasi-linear time.
    fn at(&mut self, outer: NodeId, inner: NodeId) -> Option<NodeId> {
        let closure = self.system.closure(&[outer]);
        let is_special = |node: &NodeId| match self.system.graph[*node] {
            Node::Unknown(id) => {
                self.system.unknowns[id].right == Graph::ZERO || self.conditions.iter().any(|it| it.unknown == id)
            }
            _ => false,
        };
        // Whether iteration solves the equations shows only where they have a meaning of their own.
        let is_settled = !closure.iter().any(is_special) && series::coefficients(&self.system, &[outer], 0).is_ok();
        is_settled.then(|| self.system.copy_at(outer, (inner, 1), &mut Default::default())).flatten()
    }

    /// With 0 for the reversion that is being defined.
    fn starts_off_zero(&self, node: NodeId) -> bool {
        series::coefficients(&self.system, &[node], 0).is_ok_and(|first| first[0][0] != 0)
    }

    /// Moves the factors of `left` that are not 0 at 0 to the right side: `R/phi(R) = z` becomes `R = z phi(R)`.
    fn isolated(&mut self, left: NodeId, right: NodeId, unknown: NodeId) -> (NodeId, NodeId) {
        let (bare, weight) = self.system.graph.unscaled(left);
        let (kept, right) = match self.system.graph[bare] {
            Node::Quotient(a, b) if self.starts_off_zero(b) => (a, self.system.graph.product(right, b)),
            Node::Product(a, b) if self.starts_off_zero(b) => (a, self.system.graph.quotient(right, b)),
            Node::Product(a, b) if b == unknown && self.starts_off_zero(a) => (b, self.system.graph.quotient(right, a)),
            _ => return (left, right),
        };
        let kept = self.system.graph.scaled(kept, weight);
        self.isolated(kept, right, unknown)
    }
}
