//! Bounds on the expansions at a singularity that follow from the equations, and so hold for all marks near 1.
//!
//! The caller shows that at the singularity nothing vanishes but one given cause, and that only simply. Where a bound
//! is attained with the marks at 1, the leading coefficient is analytic in the marks and not 0 near 1. So nothing that
//! vanishes at 1, to whatever order, can hide a stronger term.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use rug::Rational;
use rustc_hash::FxHashMap;

use super::equations::System;
use super::graph::{Node, NodeId};
use super::layers::{Layer, LayerKind};
use crate::function::{EXP, LOG, Singularities};
use crate::local::{Expansion, Gauge};
use crate::number::as_whole;

/// What vanishes at the singularity.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Vanishing {
    Factor(NodeId),
    /// The Jacobian determinant of the layer with this index.
    Determinant(usize),
}

/// The largest gauge that can occur, with the marks at 1.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct UniformGauge {
    pub gauge: Gauge,
    /// The exponent of an exponential of a logarithm may drift with the marks. These are the powers of such nodes in
    /// the terms of least exponent, or `None` if those terms may drift apart.
    pub drift: Option<BTreeMap<NodeId, Rational>>,
}

impl UniformGauge {
    fn of(gauge: Gauge) -> Self {
        Self { gauge, drift: Some(BTreeMap::new()) }
    }

    fn power(exponent: impl Into<Rational>) -> Self {
        Self::of(Gauge::power(exponent))
    }

    fn logarithm() -> Self {
        Self::of(Gauge::logarithm())
    }

    pub fn is_steady(&self) -> bool {
        self.drift.as_ref().is_some_and(BTreeMap::is_empty)
    }

    pub fn is_finite(&self) -> bool {
        self.gauge.exponent > 0 || *self == Self::power(0)
    }

    fn larger(self, other: Self) -> Self {
        match self.gauge.exponent.cmp(&other.gauge.exponent) {
            Ordering::Less => self,
            Ordering::Greater => other,
            Ordering::Equal => Self {
                gauge: self.gauge.min(other.gauge),
                drift: if self.drift == other.drift { self.drift } else { None },
            },
        }
    }

    fn times(&self, other: &Self) -> Self {
        let drift = self.drift.clone().zip(other.drift.as_ref()).map(|(mut sum, other)| {
            other.iter().for_each(|(&node, power)| *sum.entry(node).or_default() += power);
            sum.retain(|_, power| *power != 0);
            sum
        });
        let exponent = Rational::from(&self.gauge.exponent + &other.gauge.exponent);
        let log_power = self.gauge.log_power.saturating_add(other.gauge.log_power);
        Self { gauge: Gauge { exponent, log_power }, drift }
    }

    /// `None` outside the scale. The exponent is not 0.
    fn pow(&self, exponent: &Rational) -> Option<Self> {
        let logs = exponent.clone() * self.gauge.log_power;
        let log_power = as_whole::<u32>(&logs)?;
        let scaled =
            |drift: &BTreeMap<_, Rational>| drift.iter().map(|(&node, a)| (node, a.clone() * exponent)).collect();
        let gauge = Gauge { exponent: self.gauge.exponent.clone() * exponent, log_power };
        Some(Self { gauge, drift: self.drift.as_ref().map(scaled) })
    }
}

fn larger(a: Option<UniformGauge>, b: Option<UniformGauge>) -> Option<UniformGauge> {
    a.into_iter().chain(b).reduce(UniformGauge::larger)
}

/// The scales of all terms of a node's expansion, and of the singular ones if there can be any.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct OrderBound {
    pub all: UniformGauge,
    pub singular: Option<UniformGauge>,
}

impl OrderBound {
    pub fn analytic(order: i32) -> Self {
        Self { all: UniformGauge::power(order), singular: None }
    }

    fn singular(scale: UniformGauge) -> Self {
        Self { all: scale.clone(), singular: Some(scale) }
    }

    /// Of a series that holds no mark.
    pub fn of(expansion: &Expansion) -> Option<Self> {
        let known = |(gauge, _): &(Gauge, _)| UniformGauge::of(gauge.clone());
        // Nothing is known of the terms that are left out.
        let rest = expansion.order().map(|order| UniformGauge { drift: None, ..UniformGauge::power(order) });
        let all = expansion.terms().first().map(known).or(rest.clone())?;
        Some(Self { all, singular: expansion.first_singular().map(known).or(rest) })
    }

    fn plus(self, other: Self) -> Self {
        Self { all: self.all.larger(other.all), singular: larger(self.singular, other.singular) }
    }

    fn times(self, other: Self) -> Self {
        let singular = |a: &Self, b: &Self| a.singular.as_ref().map(|singular| singular.times(&b.all));
        Self { all: self.all.times(&other.all), singular: larger(singular(&self, &other), singular(&other, &self)) }
    }

    /// Unless the exponent is a natural number, `all` must be the true scale.
    fn pow(self, exponent: &Rational) -> Option<Self> {
        let is_natural = exponent.is_integer() && *exponent > 0;
        (is_natural || self.all.drift.is_some()).then_some(())?;
        let (all, slope) = (self.all.pow(exponent)?, self.all.pow(&(exponent.clone() - 1u32))?);
        let own = (all.gauge.is_singular() || !all.is_steady()).then(|| all.clone());
        Some(Self { singular: larger(self.singular.map(|singular| singular.times(&slope)), own), all })
    }

    /// `all` must be the true scale.
    fn log(self) -> Option<Self> {
        if self.all == UniformGauge::power(0) {
            return Some(self);
        }
        (self.all.gauge.log_power == 0 && self.all.drift.is_some()).then(|| Self::singular(UniformGauge::logarithm()))
    }

    /// An entire function of a finite series adds no singularity.
    fn entire(self) -> Option<Self> {
        self.all.is_finite().then(|| Self { all: UniformGauge::power(0), ..self })
    }

    /// For the node `id`, whose operand is infinite. Its `exponent` is needed if the largest term is a logarithm.
    fn exp(self, id: NodeId, exponent: impl FnOnce() -> Option<Rational>) -> Option<Self> {
        (self.all == UniformGauge::logarithm()).then_some(())?;
        Some(Self::singular(UniformGauge { gauge: Gauge::power(exponent()?), drift: Some([(id, 1.into())].into()) }))
    }
}

/// `None` is no bound.
pub type KnownBounds = FxHashMap<NodeId, Option<OrderBound>>;

/// A system at its singularity.
pub struct OrderBounds<'a> {
    pub system: &'a System,
    pub layers: &'a [Layer],
    pub factors: &'a [NodeId],
    pub cause: Option<Vanishing>,
    /// The singular exponent of an exponential of a logarithm, with the marks at 1.
    pub exponent: &'a dyn Fn(NodeId, &KnownBounds) -> Option<Rational>,
    /// At first, the whole layers that the caller answers for.
    pub known: KnownBounds,
}

impl OrderBounds<'_> {
    /// `None` if an infinite value reaches a place where it could make a singularity of its own.
    pub fn of_root(mut self) -> Option<OrderBound> {
        let factors: Vec<_> = self.factors.iter().filter(|factor| !self.known.contains_key(factor)).collect();
        for (index, layer) in self.layers.iter().enumerate() {
            match layer.kind {
                _ if layer.nodes().all(|node| self.known.contains_key(&node)) => {}
                LayerKind::Explicit => self.update(layer.steps[0]),
                LayerKind::Linear | LayerKind::Nonlinear => {
                    self.solve(layer, self.cause == Some(Vanishing::Determinant(index)))?
                }
            }
        }
        let is_finite = |node: &NodeId| self.known[node].as_ref().is_some_and(|bound| bound.all.is_finite());
        factors.into_iter().all(is_finite).then_some(())?;
        self.known.remove(&self.system.root)?
    }

    /// By the implicit function theorem, a regular layer inherits the bound of its inputs.
    fn solve(&mut self, layer: &Layer, is_critical: bool) -> Option<()> {
        let inherited = self.assume(layer, &OrderBound::analytic(0))?;
        let is_linear = layer.kind == LayerKind::Linear;
        if !inherited.all.is_finite() {
            // Only a linear layer's free terms may be infinite. A stronger pole then comes back unchanged.
            let probe = UniformGauge::power(inherited.all.gauge.exponent.clone() - 1u32);
            let returned = self.assume(layer, &OrderBound::singular(probe.clone()))?;
            (is_linear && !is_critical && returned.all == probe).then_some(())?;
        }
        let solution = match (is_critical, is_linear) {
            (false, _) => self.assume(layer, &inherited)?,
            (true, true) => inherited.times(OrderBound::singular(UniformGauge::power(-1))),
            (true, false) => inherited.plus(OrderBound::singular(UniformGauge::power((1, 2)))),
        };
        self.assume(layer, &solution).map(drop)
    }

    /// Gives all the layer's unknowns this bound, and adds to it those of their right sides.
    fn assume(&mut self, layer: &Layer, unknowns: &OrderBound) -> Option<OrderBound> {
        self.known.extend(layer.equations.iter().map(|(node, _)| (*node, Some(unknowns.clone()))));
        layer.steps.iter().for_each(|&node| self.update(node));
        layer.equations.iter().try_fold(unknowns.clone(), |sum, (_, right)| Some(sum.plus(self.known[right].clone()?)))
    }

    fn update(&mut self, node: NodeId) {
        let mut bound = self.of(node);
        if self.cause == Some(Vanishing::Factor(node)) {
            bound = bound.filter(|bound| bound.all.is_finite()).map(|_| OrderBound::analytic(1));
        }
        self.known.insert(node, bound);
    }

    fn of(&self, node: NodeId) -> Option<OrderBound> {
        let of = |operand: NodeId| self.known[&operand].clone();
        match self.system.graph[node] {
            Node::Constant(_) | Node::Z | Node::Mark(_) => Some(OrderBound::analytic(0)),
            // The caller shows that they read their series inside the disc.
            Node::Dilate(..) | Node::Compose(..) | Node::Polya { .. } => Some(OrderBound::analytic(0)),
            Node::Formal(..) => None,
            Node::Unknown(_) | Node::Sum(_) | Node::Construction { .. } => {
                self.system.inputs(node).into_iter().map(of).reduce(|a, b| Some(a?.plus(b?)))?
            }
            Node::Product(a, b) => Some(of(a)?.times(of(b)?)),
            Node::Quotient(a, b) => Some(of(a)?.times(of(b)?.pow(Rational::NEG_ONE)?)),
            Node::Power(base, ref exponent) => of(base)?.pow(exponent),
            Node::Apply(function, operand) => match of(operand)? {
                bound if function == LOG => bound.log(),
                bound if function == EXP && !bound.all.is_finite() => {
                    bound.exp(node, || (self.exponent)(node, &self.known))
                }
                bound => bound.entire().filter(|_| function.singularities == Singularities::Nowhere),
            },
        }
    }
}
