//! New equations for `W`, where each unknown is `prefix + W` or `prefix - W`, and `z` may be `-z`.

use rug::Rational;

use crate::series;
use crate::system::{Class, Graph, Node, NodeId, Structure, System, components};

/// A node that is to be an unknown.
#[derive(Clone)]
pub struct Cut {
    node: NodeId,
    /// The first coefficients, each by powers of the mark if there is just one.
    prefix: Vec<series::ByMark>,
    /// More of them, with the mark at 1.
    coefficients: Vec<Rational>,
}

impl Cut {
    /// `None` if a node is no power series. Prefixes of up to `length` terms can be split off.
    pub fn all(system: &System, nodes: &[NodeId], length: usize, seen: usize) -> Option<Vec<Self>> {
        let plain = series::coefficients(system, nodes, seen).ok()?;
        let marked = (system.marks.len() == 1).then(|| series::polynomials(system, nodes, 0, length).ok()).flatten();
        let cut = |(place, coefficients): (usize, Vec<Rational>)| {
            let unmarked = |value: &Rational| Vec::from_iter((*value != 0).then(|| (0, value.clone())));
            let prefix = match &marked {
                Some(marked) => marked[place].clone(),
                None => coefficients.iter().map(unmarked).collect(),
            };
            Self { node: nodes[place], prefix, coefficients }
        };
        Some(plain.into_iter().enumerate().map(cut).collect())
    }

    pub fn has_term(&self, size: usize) -> bool {
        !self.prefix[size].is_empty()
    }

    fn prefix(&self, graph: &mut Graph, z: NodeId, length: usize) -> NodeId {
        let mut terms = Vec::new();
        for (size, coefficient) in self.prefix[..length].iter().enumerate() {
            for (power, weight) in coefficient {
                let mark = if *power == 0 { Graph::ONE } else { graph.mark(0) };
                let factors = [graph.power(z, size), graph.power(mark, *power)];
                terms.push((graph.product_of(factors), weight.clone()));
            }
        }
        graph.combination(terms)
    }

    /// That of the first coefficient after the prefix.
    fn sign(&self, length: usize, is_negated: bool) -> i32 {
        let first = (length..self.coefficients.len()).find(|&size| self.coefficients[size] != 0);
        let is_negative = first.is_some_and(|size| (self.coefficients[size] < 0) != (is_negated && size % 2 == 1));
        if is_negative { -1 } else { 1 }
    }
}

/// Splits `length` terms off each cut. `None` if `-z` cannot be put for `z`.
pub fn substituted(old: &System, cuts: &[Cut], length: usize, is_negated: bool) -> Option<System> {
    let mut new = System { marks: old.marks.clone(), labelled: old.labelled, ..System::default() };
    let z = new.graph.scaled(Graph::Z, if is_negated { -1 } else { 1 });
    let mut image = vec![None; old.graph.len()];
    let mut prefixes = Vec::new();
    for cut in cuts {
        let (unknown, prefix) = (new.declare("part"), cut.prefix(&mut new.graph, z, length));
        let signed = (new.unknowns[unknown].node, cut.sign(length, is_negated).into());
        image[cut.node] = Some(new.graph.combination([(prefix, 1.into()), signed]));
        prefixes.push(prefix);
    }
    let is_cut: Vec<bool> = image.iter().map(Option::is_some).collect();
    let uncut = |node: NodeId| old.dependencies(node).into_iter().filter(|&operand| !is_cut[operand]).collect();
    let roots: Vec<NodeId> = cuts.iter().map(|cut| cut.node).chain([old.root]).collect();
    for component in components(old.graph.len(), &roots, uncut) {
        let [id] = component.members[..] else { return None };
        let of = |operand: NodeId| image[operand].expect("operands come first");
        let value = match old.graph[id] {
            Node::Z => z,
            Node::Unknown(unknown) => of(old.unknowns[unknown].right),
            ref node if is_negated => negated(&mut new.graph, node, of, !old.marks.is_empty())?,
            ref node => new.graph.rebuild(node, of),
        };
        match cuts.binary_search_by_key(&id, |cut| cut.node) {
            Ok(place) => {
                let rest = new.graph.difference(value, prefixes[place]);
                new.unknowns[place].right = new.graph.scaled(rest, cuts[place].sign(length, is_negated));
            }
            Err(_) => image[id] = Some(value),
        }
    }
    new.root = image[old.root]?;
    Some(new)
}

/// A node at `-z`, given its operands at `-z`.
fn negated(graph: &mut Graph, node: &Node, of: impl Fn(NodeId) -> NodeId, has_marks: bool) -> Option<NodeId> {
    match *node {
        // `A(g)` is `B(-g)`, where `B(z) = A(-z)`.
        Node::Compose(outer, inner) => {
            let opposite = graph.scaled(of(inner), -1);
            match graph[opposite] {
                Node::Power(Graph::Z, ref k) if !has_marks => Some(graph.dilate(of(outer), k.numer().to_u32()?)),
                _ => Some(graph.compose(of(outer), opposite)),
            }
        }
        Node::Dilate(_, k) => (k % 2 == 1).then(|| graph.rebuild(node, of)),
        Node::Construction { kind: Structure::Symmetric | Structure::Distinct, .. } => None,
        // All that reads its operands at `z` alone commutes with the change of sign.
        _ => (node.class() <= Class::Transcendental).then(|| graph.rebuild(node, of)),
    }
}
