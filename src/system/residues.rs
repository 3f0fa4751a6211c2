//! The residue modulo a period in which the equations put the sizes of each node, whatever the marks are.
//!
//! A series with all its sizes in one residue behaves alike at all the points `z exp(2 pi i k / period)`.

use rustc_hash::FxHashSet;

use super::equations::System;
use super::graph::{Node, NodeId};
use super::layers::{Layer, LayerKind};
use super::ring::Values;
use super::support::{Support, supports};
use crate::function::Ring;

pub struct Residues<'a> {
    system: &'a System,
    period: usize,
    supports: Values<Support>,
}

impl<'a> Residues<'a> {
    pub fn new(system: &'a System, period: usize) -> Self {
        Self { system, period, supports: supports(system, &[system.root]) }
    }

    pub fn is_periodic(&self, node: NodeId) -> bool {
        self.supports.of(node).residue(self.period).is_some()
    }

    /// Whether it is a series in `z^period`.
    pub fn is_invariant(&self, node: NodeId) -> bool {
        self.supports.of(node).residue(self.period) == Some(0)
    }

    /// Whether the layer's Jacobian determinant is a series in `z^period`.
    pub fn has_periodic_cycles(&self, layer: &Layer) -> bool {
        if layer.kind != LayerKind::Linear {
            return layer.nodes().all(|node| self.is_periodic(node));
        }
        // The walks from one unknown, without the terms that start no cycle.
        let (mut walks, inside) = (self.supports.clone(), FxHashSet::from_iter(layer.nodes()));
        layer.nodes().for_each(|node| walks.set(node, Ok(Support::Empty)));
        walks.set(layer.equations[0].0, Ok(Support::single(0)));
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for node in layer.nodes() {
                let before = walks.of(node);
                let found = if let Node::Sum(terms) = &self.system.graph[node] {
                    let continued = terms.iter().filter(|(term, _)| inside.contains(term));
                    continued.fold(before, |hull, (term, _)| hull.add(&walks.of(*term)))
                } else {
                    walks.follow(self.system, node);
                    before.add(&walks.of(node))
                };
                walks.set(node, Ok(found));
                has_changed |= found != before;
            }
        }
        layer.nodes().all(|node| walks.of(node).residue(self.period).is_some())
    }
}
