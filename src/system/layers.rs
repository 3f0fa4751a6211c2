//! The nodes that a series needs, in groups that can be solved one after another, and the factors that must not vanish.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::components::{Component, components};
use super::equations::System;
use super::graph::{Node, NodeId};
use crate::function::Singularities;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LayerKind {
    /// One node, given by those below it.
    Explicit,
    Linear,
    Nonlinear,
}

#[derive(Debug, Clone)]
pub struct Layer {
    pub kind: LayerKind,
    /// The node and the right side of each unknown that is solved for.
    pub equations: Vec<(NodeId, NodeId)>,
    /// The other nodes, operands first.
    pub steps: Vec<NodeId>,
}

impl Layer {
    /// The unknowns, and then the steps.
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.equations.iter().map(|(node, _)| *node).chain(self.steps.iter().copied())
    }
}

/// A divisor, or the operand of a root or a logarithm: the operand at whose zeros the node is not analytic.
pub fn critical_operand(node: &Node) -> Option<NodeId> {
    match node {
        Node::Quotient(_, operand) => Some(*operand),
        Node::Apply(function, operand) => (function.singularities == Singularities::AtZero).then_some(*operand),
        Node::Power(base, exponent) => (!exponent.is_integer()).then_some(*base),
        Node::Constant(_) | Node::Z | Node::Mark(_) | Node::Unknown(_) | Node::Sum(_) | Node::Product(..) => None,
        Node::Dilate(..) | Node::Compose(..) | Node::Polya { .. } | Node::Construction { .. } | Node::Formal(..) => {
            None
        }
    }
}

/// Whether the operation is an entire function of its operands' values, if it reads them in place.
pub fn has_no_singularity(node: &Node) -> bool {
    match node {
        Node::Apply(function, _) => function.singularities == Singularities::Nowhere,
        other => critical_operand(other).is_none(),
    }
}

impl System {
    /// From the bottom up. A substitution reads its series at another point, and so closes no cycle.
    pub fn layers(&self) -> Vec<Layer> {
        let is_substitution = |node: NodeId| self.graph[node].is_substitution();
        let substitutions = self.closure(&[self.root]).into_iter().filter(|&node| is_substitution(node));
        let roots: Vec<_> = substitutions.flat_map(|node| self.dependencies(node)).chain([self.root]).collect();
        let successors = |node| if is_substitution(node) { Vec::new() } else { self.dependencies(node) };
        components(self.graph.len(), &roots, successors).iter().map(|component| self.layer(component)).collect()
    }

    pub fn layer(&self, component: &Component) -> Layer {
        let (mut equations, mut steps) = (Vec::new(), Vec::new());
        for &node in &component.members {
            match self.graph[node] {
                Node::Unknown(unknown) if component.is_recursive => {
                    equations.push((node, self.unknowns[unknown].right))
                }
                _ => steps.push(node),
            }
        }
        Layer { kind: self.kind(&equations, &steps), equations, steps }
    }

    fn kind(&self, equations: &[(NodeId, NodeId)], steps: &[NodeId]) -> LayerKind {
        // 0, 1, or 2 for any other dependence on the unknowns.
        let mut degrees: FxHashMap<NodeId, u8> = equations.iter().map(|(node, _)| (*node, 1)).collect();
        for &node in steps {
            let of = |operand: NodeId| degrees.get(&operand).copied().unwrap_or(0);
            let degree = match self.graph[node] {
                Node::Constant(_) | Node::Z | Node::Mark(_) | Node::Unknown(_) => 0,
                Node::Dilate(..) | Node::Compose(..) | Node::Polya { .. } | Node::Formal(..) => 0,
                Node::Sum(ref terms) => terms.iter().map(|(term, _)| of(*term)).max().unwrap_or(0),
                Node::Construction { formula, .. } => of(formula),
                Node::Product(a, b) => of(a) + of(b),
                Node::Quotient(a, b) => of(a) + 2 * of(b),
                Node::Power(a, _) | Node::Apply(_, a) => 2 * of(a),
            };
            degrees.insert(node, degree.min(2));
        }
        match degrees.into_values().max() {
            Some(2) => LayerKind::Nonlinear,
            Some(1) => LayerKind::Linear,
            _ => LayerKind::Explicit,
        }
    }

    /// The critical operands of the chosen nodes, taken apart as far as they are products, without `z` and exponentials.
    pub fn factors(&self, layers: &[Layer], is_chosen: impl Fn(NodeId) -> bool) -> Vec<NodeId> {
        let solved: BTreeSet<NodeId> =
            layers.iter().flat_map(|layer| &layer.equations).map(|(node, _)| *node).collect();
        let nodes = layers.iter().flat_map(Layer::nodes).filter(|&node| is_chosen(node));
        let mut pending: Vec<NodeId> = nodes.filter_map(|node| critical_operand(&self.graph[node])).collect();
        let (mut seen, mut factors) = (BTreeSet::new(), Vec::new());
        while let Some(node) = pending.pop() {
            match &self.graph[node] {
                _ if !seen.insert(node) => {}
                Node::Z => {}
                Node::Apply(function, _) if !function.has_zeros => {}
                Node::Product(..) | Node::Quotient(..) | Node::Power(..) | Node::Construction { .. } => {
                    pending.extend(self.inputs(node));
                }
                Node::Sum(terms) if terms.len() == 1 => pending.push(terms[0].0),
                Node::Unknown(_) if !solved.contains(&node) => pending.extend(self.inputs(node)),
                Node::Constant(_) | Node::Mark(_) | Node::Unknown(_) | Node::Sum(_) | Node::Apply(..) => {
                    factors.push(node)
                }
                Node::Dilate(..) | Node::Compose(..) | Node::Polya { .. } | Node::Formal(..) => factors.push(node),
            }
        }
        factors
    }
}
