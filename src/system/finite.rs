//! Unlabelled constructions over a finite class, whose infinite sums add up to rational functions.

use rug::Rational;

use super::equations::System;
use super::graph::{Graph, Node, NodeId, Polya};
use super::ring::Values;
use super::symbolic::Symbolic;
use crate::function::{EXP, LOG};
use crate::number::Polynomial;

/// Of the index, in a sum that is written out as a rational function.
const HIGHEST_MOMENT: u32 = 20;

impl System {
    /// The same series without a Pólya sum, if the node is such a construction.
    pub fn closed_form(&mut self, node: NodeId) -> Option<NodeId> {
        match self.graph[node] {
            Node::Apply(EXP, exponent) => self.product_over_objects(exponent),
            Node::Polya { kind: Polya::Cycle, moment: 0, operand } => self.cycles_of_one_object(operand),
            _ => None,
        }
    }

    /// Each object is a factor `1/(1 - m)` of the multisets, and `1 + m` of the sets.
    fn product_over_objects(&mut self, exponent: NodeId) -> Option<NodeId> {
        let (sum, sign, operand) =
            self.graph[exponent].operands().into_iter().find_map(|sum| match self.graph[sum] {
                Node::Polya { kind: Polya::Multiset, moment: 0, operand } => Some((sum, -1, operand)),
                Node::Polya { kind: Polya::Powerset, moment: 0, operand } => Some((sum, 1, operand)),
                _ => None,
            })?;
        (self.graph.sum([operand, sum]) == exponent).then_some(())?;
        let objects = self.monomials(operand)?;
        let factors = objects.into_iter().map(|(monomial, count)| {
            let base = self.graph.combination([(Graph::ONE, 1.into()), (monomial, sign.into())]);
            self.graph.power(base, count * sign)
        });
        let factors: Vec<_> = factors.collect();
        Some(self.graph.product_of(factors))
    }

    /// With `log(1/(1 - m))`, the sum makes `m/(1 - m)`: one cycle of each length.
    fn cycles_of_one_object(&mut self, logarithm: NodeId) -> Option<NodeId> {
        let sequences = self.graph[logarithm].operand_of(LOG)?;
        let Node::Quotient(Graph::ONE, divisor) = self.graph[sequences] else { return None };
        let object = self.graph.difference(Graph::ONE, divisor);
        matches!(&self.monomials(object)?[..], [(_, count)] if *count == 1).then_some(())?;
        let cycles = self.graph.quotient(object, divisor);
        Some(self.graph.difference(cycles, logarithm))
    }

    /// A Pólya sum over a finite class, outside any construction. For each object `x`, the sum of `k^(m - 1) x^k` is
    /// `log(1/(1 - x))` if `m = 0`, and else a polynomial in `y = x/(1 - x)`, on which `x d/dx` is `(y + y^2) d/dy`.
    pub fn sum_over_objects(&mut self, node: NodeId) -> Option<NodeId> {
        let (sign, moment, operand) = match self.graph[node] {
            Node::Polya { kind: Polya::Multiset, moment, operand } => (1, moment, operand),
            Node::Polya { kind: Polya::Powerset, moment, operand } => (-1, moment, operand),
            _ => return None,
        };
        let (objects, slope) = (self.monomials(operand)?, Polynomial::from_integers([0, 1, 1]));
        (moment <= HIGHEST_MOMENT).then_some(())?;
        let in_y = (1..moment).fold(Polynomial::variable(), |last, _| &last.derivative() * &slope).coefficients();
        let (graph, mut terms) = (&mut self.graph, vec![(operand, Rational::from(-1))]);
        for (monomial, count) in objects {
            let x = graph.scaled(monomial, sign);
            let (divisor, weight) = (graph.difference(Graph::ONE, x), count * sign);
            if moment == 0 {
                let sequences = graph.quotient(Graph::ONE, divisor);
                terms.push((graph.apply(LOG, sequences), weight));
            } else {
                let y = graph.quotient(x, divisor);
                terms.extend(in_y.iter().enumerate().map(|(k, own)| (graph.power(y, k), own.clone() * &weight)));
            }
        }
        Some(graph.combination(terms))
    }

    /// The terms of a series that is a polynomial in `z` and the marks.
    fn monomials(&mut self, root: NodeId) -> Option<Vec<(NodeId, Rational)>> {
        let mut values = Values::new(Symbolic::variable(Graph::Z), 0);
        for component in self.components(&[root]) {
            match component.members[0] {
                _ if component.is_recursive => return None,
                node if matches!(self.graph[node], Node::Mark(_)) => values.set(node, Ok(Symbolic::variable(node))),
                node => values.follow(self, node),
            }
        }
        let polynomial = values.get(root).ok()?.as_polynomial()?;
        Some(polynomial.terms().iter().map(|(term, weight)| (term.node(&mut self.graph), weight.clone())).collect())
    }
}
