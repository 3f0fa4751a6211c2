//! A set of unknowns that are solved together, with the nodes between them.

use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::linear::Row;
use crate::function::{Ring, Value};
use crate::local::{Expansion, Gauge};
use crate::number::Real;
use crate::system::{Graph, Layer, LayerKind, Node, NodeId, Values};

#[derive(Debug, Clone)]
pub struct Block {
    /// The nodes of the unknowns, in increasing order. Vectors and rows are indexed by place here.
    pub unknowns: Vec<NodeId>,
    pub rights: Vec<NodeId>,
    /// The other nodes, operands first.
    pub members: Vec<NodeId>,
    /// Members that have a value only while they keep the sign of their constant term.
    pub factors: Vec<NodeId>,
    pub is_linear: bool,
}

impl Block {
    pub fn new(layer: Layer) -> Self {
        let (unknowns, rights) = layer.equations.into_iter().unzip();
        Self { unknowns, rights, members: layer.steps, factors: Vec::new(), is_linear: layer.kind == LayerKind::Linear }
    }

    pub fn len(&self) -> usize {
        self.unknowns.len()
    }

    pub fn holds(&self, node: NodeId) -> bool {
        self.members.binary_search(&node).is_ok() || self.unknowns.binary_search(&node).is_ok()
    }

    /// The nodes outside the block that its members read.
    pub fn inputs(&self, graph: &Graph) -> impl Iterator<Item = NodeId> {
        self.members.iter().flat_map(|&node| graph[node].operands()).filter(|&node| !self.holds(node))
    }

    /// The unknowns, and then the members.
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.unknowns.iter().chain(&self.members).copied()
    }

    /// Sets the unknowns and computes the members.
    pub fn assign<R: Ring>(&self, graph: &Graph, values: &mut Values<R>, vector: &[R]) {
        self.unknowns.iter().zip(vector).for_each(|(&node, value)| values.set(node, Ok(value.clone())));
        self.members.iter().for_each(|&node| values.update(node, &graph[node]));
    }

    /// Leaves the whole block without a value.
    pub fn fail<R: Ring>(&self, values: &mut Values<R>, why: &'static str) {
        self.nodes().for_each(|node| values.set(node, Err(why)));
    }

    pub fn vector<R: Ring>(&self, values: &Values<R>) -> Value<Vec<R>> {
        self.unknowns.iter().map(|&node| values.get(node).cloned()).collect()
    }

    pub fn right_sides<R: Ring>(&self, values: &Values<R>) -> Value<Vec<R>> {
        self.rights.iter().map(|&node| values.get(node).cloned()).collect()
    }

    /// Each right side minus its unknown.
    pub fn residual<R: Ring>(&self, values: &Values<R>) -> Value<Vec<R>> {
        self.unknowns
            .iter()
            .zip(&self.rights)
            .map(|(&node, &right)| Ok(values.get(right)?.sub(values.get(node)?)))
            .collect()
    }

    /// The coefficient of `t^degree` in the right sides, as the unknowns leave `point` at these speeds.
    /// `jets` holds the inputs as series in `t`.
    pub fn along(
        &self,
        graph: &Graph,
        jets: &mut Values<Expansion>,
        point: &Values<Real>,
        speeds: &[Real],
        degree: u32,
    ) -> Value<Vec<Real>> {
        let line = |(value, speed): (Real, &Real)| Expansion::line(value, speed.clone(), degree + 1);
        let lines: Vec<_> = self.vector(point)?.into_iter().zip(speeds).map(line).collect();
        self.assign(graph, jets, &lines);
        Ok(self.right_sides(jets)?.iter().map(|jet| jet.coefficient(&Gauge::power(degree))).collect())
    }

    /// The derivatives of the right sides in the unknowns. For a linear block they need no value of the block itself.
    pub fn jacobian<R: Ring>(&self, graph: &Graph, values: &Values<R>) -> Value<Vec<Row<R>>> {
        // All gradients lie in one vector, since a large block would spend most of its time on allocating them.
        let mut entries: Row<R> = (0..self.len()).map(|place| (place, values.z.one())).collect();
        let mut ranges: FxHashMap<NodeId, Range<usize>> = FxHashMap::default();
        ranges.reserve(self.len() + self.members.len());
        ranges.extend(self.unknowns.iter().enumerate().map(|(place, &node)| (node, place..place + 1)));
        let mut gradient = Row::new();
        for &node in &self.members {
            let mut chain = |range: &Range<usize>, partial: &R| match range.start < self.len() {
                true => gradient.push((range.start, partial.clone())),
                false => {
                    gradient.extend(entries[range.clone()].iter().map(|(place, entry)| (*place, entry.mul(partial))))
                }
            };
            match graph[node] {
                // Sums and products are most of a grammar.
                Node::Sum(ref terms) => {
                    for (range, weight) in terms.iter().filter_map(|(term, weight)| Some((ranges.get(term)?, weight))) {
                        gradient
                            .extend(entries[range.clone()].iter().map(|(place, entry)| (*place, entry.scale(weight))));
                    }
                }
                Node::Product(a, b) => {
                    for (range, other) in
                        [(a, b), (b, a)].iter().filter_map(|(own, other)| Some((ranges.get(own)?, other)))
                    {
                        chain(range, values.get(*other)?);
                    }
                }
                ref other => {
                    let partials = values.partials(node, other, |operand| ranges.contains_key(&operand))?;
                    partials.iter().for_each(|(operand, partial)| chain(&ranges[operand], partial));
                }
            }
            gradient.sort_by_key(|(place, _)| *place);
            let start = entries.len();
            let mut terms = gradient.drain(..).peekable();
            while let Some(&(place, _)) = terms.peek() {
                // In pairs, since a ring that builds nodes keeps each partial sum, with all its terms.
                let same = terms.peeking_take_while(|(own, _)| *own == place).map(|(_, entry)| entry);
                entries.extend(same.tree_reduce(|a, b| a.add(&b)).map(|sum| (place, sum)));
            }
            if entries.len() > start {
                ranges.insert(node, start..entries.len());
            }
        }
        let row = |right| ranges.get(right).map_or_else(Row::new, |range| entries[range.clone()].to_vec());
        Ok(self.rights.iter().map(row).collect())
    }
}
