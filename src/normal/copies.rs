//! Substitutions as copies of equations.

use rustc_hash::FxHashMap;

use crate::system::{Graph, Node, NodeId, Structure, System};

/// Substitutions are left alone once their copies have made the graph this large.
const COPIED_NODES: usize = 200_000;

impl System {
    /// The same series, where each substitution into a series that holds none itself is a copy of its equations,
    /// and each construction or Pólya sum over a finite class is a closed form.
    pub fn without_substitutions(&self) -> Self {
        let mut system = self.clone();
        let mut copies = FxHashMap::default();
        system.rewrite(&[self.root], |system, _, rebuilt| {
            let (outer, point) = match system.graph[rebuilt] {
                Node::Dilate(outer, k) => (outer, (system.graph.power(Graph::Z, k), k)),
                Node::Compose(outer, inner) => (outer, (inner, 1)),
                _ => return system.closed_form(rebuilt).unwrap_or(rebuilt),
            };
            system.copy_at(outer, point, copies.entry(point).or_default()).unwrap_or(rebuilt)
        });
        system.with_sums_closed().unwrap_or(system)
    }

    /// `None` unless that leaves no infinite sum. Beside others, the methods for products want them all as they are.
    fn with_sums_closed(&self) -> Option<Self> {
        let has_sum =
            |it: &Self| it.closure(&[it.root]).into_iter().any(|node| matches!(it.graph[node], Node::Polya { .. }));
        let mut system = (has_sum(self) && self.formal_operation(&[self.root]).is_none()).then(|| self.clone())?;
        system.rewrite(&[self.root], |system, _, rebuilt| system.sum_over_objects(rebuilt).unwrap_or(rebuilt));
        (!has_sum(&system)).then_some(system)
    }

    /// `outer` with `inner` for `z`, and the marks raised to `power`.
    pub fn copy_at(
        &mut self,
        outer: NodeId,
        (inner, power): (NodeId, u32),
        copies: &mut FxHashMap<NodeId, NodeId>,
    ) -> Option<NodeId> {
        let has_substitution = self.closure(&[outer]).into_iter().any(|node| self.graph[node].is_substitution());
        if self.graph.len() > COPIED_NODES || has_substitution {
            return None;
        }
        let outer = self.split_radicands(outer)?;
        let mut declared = Vec::new();
        for id in self.closure(&[outer]) {
            if copies.contains_key(&id) {
                continue;
            }
            let copy = match self.graph[id].clone() {
                Node::Z => inner,
                Node::Mark(_) => self.graph.power(id, power),
                Node::Unknown(unknown) => {
                    let copy = self.declare(self.unknowns[unknown].name.clone());
                    declared.push((unknown, copy));
                    self.unknowns[copy].node
                }
                // Multisets of `A(g)` are not those of `A` taken at `g`, unless `g` is a power of `z`.
                Node::Construction { kind: Structure::Symmetric | Structure::Distinct, formula, .. } if power == 1 => {
                    copies[&formula]
                }
                node => self.graph.rebuild(&node, |operand| copies[&operand]),
            };
            copies.insert(id, copy);
        }
        for (unknown, copy) in declared {
            self.unknowns[copy].right = copies[&self.unknowns[unknown].right];
        }
        Some(copies[&outer])
    }
}
