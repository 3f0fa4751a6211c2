//! The strongly connected components of a system in the order in which they are solved, and the events that can end its
//! convergence.
//!
//! As `z` grows from 0, a series can become singular only where a factor reaches 0 or where a block's Jacobian matrix
//! reaches spectral radius 1. Both happen first on the positive axis (Pringsheim), given what is checked here: no
//! coefficient of a block's unknowns past the first is negative, and each factor is `c - P` with `P` non-negative.

use std::collections::BTreeSet;
use std::slice;

use rug::Rational;

use super::block::Block;
use super::signs::{Shape, Trend, shapes};
use crate::asymptotics::obstacle::UNLOCATED;
use crate::error::{Error, Result};
use crate::function::{Ring, Singularities};
use crate::series;
use crate::system::{Layer, Node, NodeId, Support, System, Values, components, supports};

/// What is inferred of each node is compared with this many of its coefficients, unless the nodes are too many.
const CHECKED_TERMS: usize = 12;
const MOST_CHECKED_NODES: usize = 2_000;

pub const SIGNS: &str = "the equations do not show that the coefficients which decide the singularity have one sign";

#[derive(Debug, Clone)]
pub enum Stage {
    Node(NodeId),
    /// A substitution, which is read from its series as an input that is regular at the singularity.
    Substitution(NodeId),
    /// A divisor, or the operand of a root or a logarithm.
    Factor(NodeId),
    Block(Block),
    /// A linear block of derivatives in a mark, with the Jacobian matrix of the block at stage `base`.
    Derived {
        block: Block,
        base: usize,
    },
}

#[derive(Debug, Clone)]
pub struct Condensation {
    pub system: System,
    /// By node, like `shapes`.
    pub constant_terms: Vec<Rational>,
    pub shapes: Vec<Shape>,
    /// Progressions that hold all exponents of each node.
    pub supports: Values<Support>,
    /// How many nodes the stages compute.
    pub size: usize,
    pub stages: Vec<Stage>,
}

impl Condensation {
    /// The system holds no mark, and no unknown that is built from nothing.
    pub fn new(system: System, roots: &[NodeId]) -> Result<Self> {
        if let Some(operation) = system.formal_operation(roots) {
            return Err(Error::undecided(format!("{UNLOCATED} {}", operation.what())));
        }
        let size = system.graph.len();
        let ordered = components(size, roots, |node| {
            [system.inputs(node), base_of(&system, node).into_iter().collect()].concat()
        });
        let nodes: Vec<NodeId> = ordered.iter().flat_map(|component| component.members.iter().copied()).collect();
        let (closure, mut constant_terms) = (system.closure(&nodes), vec![Rational::new(); size]);
        let length = if closure.len() <= MOST_CHECKED_NODES { CHECKED_TERMS } else { 0 };
        let prefixes = series::coefficients(&system, &closure, length)?;
        closure.iter().zip(&prefixes).for_each(|(&node, prefix)| constant_terms[node] = prefix[0].clone());
        let shapes = shapes(&system, &nodes, &constant_terms);
        let supports = supports(&system, &closure);
        for (&node, prefix) in closure.iter().zip(&prefixes) {
            let (trend, support) = (shapes[node].trend, supports.of(node));
            if trend.plus(Trend::of(&prefix[1..])) != trend || support.add(&Support::of_coefficients(prefix)) != support
            {
                return Err(Error::undecided(
                    "exact coefficients contradict a sign or a period that the equations suggest",
                ));
            }
        }
        let mut dag = Self { system, constant_terms, shapes, supports, size: nodes.len(), stages: Vec::new() };
        let mut stage_of = vec![usize::MAX; size];
        let layers: Vec<Layer> = ordered.iter().map(|component| dag.system.layer(component)).collect();
        let factors = dag.factors_of(&layers)?;
        for (component, layer) in ordered.iter().zip(layers) {
            let stage = match component.members[0] {
                _ if component.is_recursive => dag.block_stage(layer, &stage_of)?,
                node if dag.system.graph[node].is_substitution() => Stage::Substitution(node),
                node => Stage::Node(node),
            };
            component.members.iter().for_each(|&node| stage_of[node] = dag.stages.len());
            dag.stages.push(stage);
            // A factor comes before all that reads it, which must see where it is exactly 0.
            dag.stages
                .extend(component.members.iter().copied().filter(|node| factors.contains(node)).map(Stage::Factor));
        }
        Ok(dag)
    }

    fn block_stage(&self, layer: Layer, stage_of: &[usize]) -> Result<Stage> {
        let factors = self.system.factors(slice::from_ref(&layer), |_| true);
        let mut block = Block::new(layer);
        block.factors = factors.into_iter().filter(|&factor| block.holds(factor)).collect();
        let base = base_of(&self.system, block.unknowns[0]).map(|node| stage_of[node]);
        match base.map(|base| (base, self.stages.get(base))) {
            Some((base, Some(Stage::Block(original)))) if block.is_linear && original.len() == block.len() => {
                Ok(Stage::Derived { block, base })
            }
            _ if block.unknowns.iter().all(|&node| self.shapes[node].trend.never_falls()) => Ok(Stage::Block(block)),
            _ => Err(Error::undecided(SIGNS)),
        }
    }

    /// The factors that must not vanish for these layers to be regular.
    fn factors_of(&self, layers: &[Layer]) -> Result<BTreeSet<NodeId>> {
        for node in layers.iter().flat_map(Layer::nodes) {
            if let Node::Apply(function, _) = self.system.graph[node]
                && function.singularities == Singularities::Elsewhere
            {
                return Err(Error::undecided(format!("{UNLOCATED} {function:?}")));
            }
        }
        let varying =
            self.system.factors(layers, |_| true).into_iter().filter(|&it| self.shapes[it].trend != Trend::Flat);
        varying.map(|it| self.shapes[it].falls_to_zero().then_some(it).ok_or_else(|| Error::undecided(SIGNS))).collect()
    }

    /// The nodes whose values decide a stage.
    pub fn nodes_of(&self, stage: usize) -> Vec<NodeId> {
        match &self.stages[stage] {
            Stage::Node(node) | Stage::Substitution(node) | Stage::Factor(node) => vec![*node],
            Stage::Block(block) | Stage::Derived { block, .. } => block.unknowns.clone(),
        }
    }

    /// The residue modulo `period` on which a node lives, if there is one.
    pub fn residue(&self, node: NodeId, period: usize) -> Option<usize> {
        self.supports.of(node).residue(period)
    }

    /// The nodes that these need at the same `z`, in increasing order.
    pub fn needed_by(&self, nodes: &[NodeId]) -> Vec<NodeId> {
        crate::system::reachable(self.shapes.len(), nodes, |node| self.system.inputs(node))
    }

    /// The stages that compute or check what these nodes need, in order.
    pub fn stages_for(&self, nodes: &[NodeId]) -> Vec<usize> {
        let needed = self.needed_by(nodes);
        (0..self.stages.len()).filter(|&stage| needed.binary_search(&self.nodes_of(stage)[0]).is_ok()).collect()
    }

    /// The stages that one stage needs.
    pub fn stages_before(&self, stage: usize) -> Vec<usize> {
        self.stages_for(&self.nodes_of(stage)).into_iter().take_while(|&earlier| earlier < stage).collect()
    }

    pub fn has_events(&self) -> bool {
        self.stages.iter().any(|stage| matches!(stage, Stage::Factor(_) | Stage::Block(_)))
    }

    pub fn substitutions(&self) -> Vec<NodeId> {
        self.stages
            .iter()
            .filter_map(|stage| if let Stage::Substitution(node) = stage { Some(*node) } else { None })
            .collect()
    }
}

/// Whether the equations of the root, with the marks at 1, have the signs that this method needs.
pub fn shows_signs(system: &System) -> bool {
    let mut system = system.clone();
    system.prune_zeros(&[system.root]);
    let root = system.root;
    Condensation::new(system, &[root]).is_ok()
}

/// For a derivative in a mark, the unknown of which it is one.
pub fn base_of(system: &System, node: NodeId) -> Option<NodeId> {
    let Node::Unknown(unknown) = system.graph[node] else { return None };
    system.unknowns[unknown].derivative_of.map(|base| system.unknowns[base].node)
}
