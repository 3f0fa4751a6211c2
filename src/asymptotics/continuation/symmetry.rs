//! The rotations that the equations show: they prove ties between singularities, and residues without counts.

use crate::number::gcd;
use crate::system::{Node, NodeId, Support, System, critical_operand, supports};

pub struct Symmetry {
    /// Of each root.
    pub supports: Vec<Support>,
    /// The events repeat under the roots of unity of this order.
    pub order: usize,
}

impl Symmetry {
    pub fn of(system: &System, roots: &[NodeId]) -> Self {
        let found = supports(system, roots);
        let cycles = system.components(roots).into_iter().filter(|component| component.is_recursive);
        let recursive: Vec<NodeId> = cycles.flat_map(|component| component.members).collect();
        let source = |id: NodeId| match &system.graph[id] {
            Node::Apply(function, _) if function.singularities == crate::function::Singularities::Elsewhere => Some(id),
            Node::Unknown(_) => recursive.contains(&id).then_some(id),
            node if node.is_substitution() => Some(id),
            node => critical_operand(node),
        };
        let steps = system.closure(roots).into_iter().filter_map(source).map(|id| found.of(id).step() as usize);
        let supports: Vec<Support> = roots.iter().map(|&root| found.of(root)).collect();
        let of_roots = supports.iter().fold(0, |common, support| gcd(common, support.step() as usize));
        Self { order: steps.fold(0, gcd).max(of_roots).max(1), supports }
    }
}
