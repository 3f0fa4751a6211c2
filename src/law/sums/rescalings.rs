//! The series of the moments of a mark that also rescales `z`, as in `B(z u, u)`.
//!
//! With `D = u d/du` and `T = z d/dz`, `D` takes `B(z u^k, u)` to `(D + k T) B` at the same point. So the derivatives
//! in both solve the linearised equations, and the substitution is gone once `u` is 1.

use std::cell::RefCell;
use std::collections::VecDeque;

use rug::Rational;
use rustc_hash::FxHashMap;

use super::MomentSeries;
use crate::error::{Error, Result};
use crate::system::{Builder, Graph, Node, NodeId, System, UnknownId, Values, reachable};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Variable {
    Z,
    Marks,
}

/// An unknown as it was written, and how often it is differentiated in each variable.
type Derivative = (UnknownId, [u8; 2]);

struct Deriver {
    system: System,
    known: FxHashMap<(NodeId, Variable), NodeId>,
    origins: FxHashMap<UnknownId, Derivative>,
    unknowns: FxHashMap<Derivative, UnknownId>,
    /// New unknowns, each with the one whose equation gives its own.
    pending: VecDeque<(UnknownId, UnknownId, Variable)>,
}

/// `None` unless a recursive definition substitutes a series with a mark for `z`.
pub fn of_rescalings(marked: &System) -> Option<Result<MomentSeries>> {
    let rescales = |system: &System| {
        let rescales = |node| matches!(system.graph[node], Node::Compose(_, inner) if system.holds_mark(inner));
        system.closure(&[system.root]).into_iter().any(rescales)
    };
    let system = rescales(marked).then(|| marked.without_substitutions()).filter(rescales)?;
    let (known, origins, unknowns, pending) = Default::default();
    let deriver =
        crate::normal::regular_at_zero(&system).map(|system| Deriver { system, known, origins, unknowns, pending });
    Some(deriver.and_then(Deriver::moment_series))
}

impl Deriver {
    fn moment_series(mut self) -> Result<MomentSeries> {
        let mut roots = [self.system.root; 4];
        for order in 1..roots.len() {
            let derivative = self.derivative(roots[order - 1], Variable::Marks)?;
            roots[order] = self.system.graph.scaled(derivative, (1, order));
        }
        while let Some((unknown, source, variable)) = self.pending.pop_front() {
            self.system.unknowns[unknown].right = self.derivative(self.system.unknowns[source].right, variable)?;
        }
        let mut system = self.system;
        let image = system.rewrite(&roots, |system, _, node| match system.graph[node] {
            Node::Mark(_) => Graph::ONE,
            _ => node,
        });
        system.marks.clear();
        Ok(MomentSeries { system, roots: roots.map(|root| image[root]) })
    }

    fn derivative(&mut self, root: NodeId, variable: Variable) -> Result<NodeId> {
        let (graph, known) = (&self.system.graph, &self.known);
        let is_open = |node: &NodeId| !known.contains_key(&(*node, variable));
        let below = |node: NodeId| if is_open(&node) { graph[node].operands() } else { Vec::new() };
        for node in reachable(root + 1, &[root], below).into_iter().filter(is_open).collect::<Vec<_>>() {
            let derivative = self.of_node(node, variable)?;
            self.known.insert((node, variable), derivative);
        }
        Ok(self.known[&(root, variable)])
    }

    /// Those of its operands are known.
    fn of_node(&mut self, node: NodeId, variable: Variable) -> Result<NodeId> {
        let (graph, of) = (&mut self.system.graph, |operand: NodeId| self.known[&(operand, variable)]);
        Ok(match graph[node].clone() {
            Node::Z if variable == Variable::Z => node,
            Node::Mark(_) if variable == Variable::Marks => node,
            Node::Constant(_) | Node::Z | Node::Mark(_) => Graph::ZERO,
            Node::Unknown(unknown) => self.of_unknown(unknown, variable),
            Node::Dilate(operand, k) => {
                let dilated = graph.dilate(of(operand), k);
                graph.scaled(dilated, k)
            }
            Node::Polya { kind, moment, operand } => graph.polya(kind, moment + 1, of(operand)),
            Node::Compose(outer, inner) => {
                let power = degree(graph, inner, variable).ok_or_else(|| {
                    Error::undecided(
                        "a recursive definition with a mark substitutes for z what is no product of z and marks",
                    )
                })?;
                let own = if variable == Variable::Marks { of(outer) } else { Graph::ZERO };
                let in_z = self.derivative(outer, Variable::Z)?;
                let graph = &mut self.system.graph;
                let [own, in_z] = [own, in_z].map(|part| graph.compose(part, inner));
                graph.combination([(own, 1.into()), (in_z, power)])
            }
            Node::Formal(ref operation, _) => {
                return Err(Error::undecided(format!(
                    "the moments of a rescaled series with {} are not known",
                    operation.what()
                )));
            }
            Node::Sum(_)
            | Node::Product(..)
            | Node::Quotient(..)
            | Node::Power(..)
            | Node::Apply(..)
            | Node::Construction { .. } => {
                let partials = partials(graph, node, |operand| of(operand) != Graph::ZERO);
                let terms: Vec<_> = partials.into_iter().map(|(operand, it)| graph.product(it, of(operand))).collect();
                graph.sum(terms)
            }
        })
    }

    fn of_unknown(&mut self, unknown: UnknownId, variable: Variable) -> NodeId {
        let (written, mut orders) = self.origins.get(&unknown).copied().unwrap_or((unknown, [0; 2]));
        orders[variable as usize] += 1;
        let derived = *self.unknowns.entry((written, orders)).or_insert_with(|| {
            let derived = self.system.declare(self.system.unknowns[written].name.clone());
            self.system.unknowns[derived].derivative_of = Some(written);
            self.origins.insert(derived, (written, orders));
            self.pending.push_back((derived, unknown, variable));
            derived
        });
        self.system.unknowns[derived].node
    }
}

/// Of a monomial, in one variable.
fn degree(graph: &Graph, node: NodeId, variable: Variable) -> Option<Rational> {
    let of = |operand: NodeId| degree(graph, operand, variable);
    match graph[node] {
        Node::Constant(_) => Some(Rational::new()),
        Node::Z => Some(u8::from(variable == Variable::Z).into()),
        Node::Mark(_) => Some(u8::from(variable == Variable::Marks).into()),
        Node::Sum(ref terms) if terms.len() == 1 => of(terms[0].0),
        Node::Product(a, b) => Some(of(a)? + of(b)?),
        Node::Quotient(a, b) => Some(of(a)? - of(b)?),
        Node::Power(a, ref exponent) => Some(of(a)? * exponent),
        _ => None,
    }
}

/// The derivative of a node in each of its operands that varies.
fn partials(graph: &mut Graph, id: NodeId, varies: impl Fn(NodeId) -> bool) -> Vec<(NodeId, NodeId)> {
    let (node, cell) = (graph[id].clone(), RefCell::new(std::mem::take(graph)));
    let mut values = Values::new(Builder { graph: &cell, node: Graph::Z }, 0);
    node.operands().into_iter().chain([id]).for_each(|node| values.set(node, Ok(Builder { graph: &cell, node })));
    let partials = values.partials(id, &node, varies).expect("building nodes cannot fail");
    let partials = partials.into_iter().map(|(operand, partial)| (operand, partial.node)).collect();
    *graph = cell.take();
    partials
}
