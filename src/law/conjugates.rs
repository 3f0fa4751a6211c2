//! A fixed singularity at the other points of its circle where events happen: the radius times a root of unity.
//!
//! A node with its sizes in one residue modulo the order of that root has the same expansion there as at the radius.
//! Any other is bounded from the equations, provided that it is no cause of an event at that point.

use rug::Rational;

use super::marking::{AtSingularity, Marking};
use crate::function::LOG;
use crate::local::Gauge;
use crate::number::Real;
use crate::system::{
    Class, KnownBounds, Node, NodeId, OrderBound, OrderBounds, Residues, UniformGauge, Values, Vanishing,
};

/// The points whose root of unity has one order.
struct Conjugates<'a> {
    local: &'a AtSingularity<'a>,
    order: usize,
    sizes: Residues<'a>,
    /// The values at minus the radius of the polynomials without marks. Other nodes have none.
    polynomials: &'a Values<Real>,
}

/// Whether each conjugate point adds less to the coefficients than the root's `scale` at the radius, or adds a term
/// that leaves the law as it is. Nothing marked vanishes on the circle.
pub fn keep_the_law(local: &AtSingularity, scale: &UniformGauge) -> bool {
    let system = local.marking.system;
    let mut polynomials = Values::new(-&local.radius(), 0);
    for node in local.nodes().filter(|&node| local.period > 1 && !local.marking.is_marked(node)) {
        if system.graph[node].class() == Class::Polynomial {
            polynomials.follow(system, node);
        }
    }
    (2..=local.period).filter(|&order| local.period.is_multiple_of(order)).all(|order| {
        let sizes = Residues::new(system, order);
        sizes.is_periodic(system.root) || Conjugates { local, order, sizes, polynomials: &polynomials }.keep(scale)
    })
}

impl Conjugates<'_> {
    fn keep(&self, scale: &UniformGauge) -> bool {
        let Some(bound) = self.bound() else { return false };
        bound.singular.is_none_or(|own| {
            // Only a periodic exponential has the same exponent at both points for all marks.
            let drifts_alike = own.drift == scale.drift
                && scale.drift.iter().flatten().all(|(&exponential, _)| self.sizes.is_periodic(exponential));
            // The exp-log schema allows each residue its own constant, but a discrete law is that constant.
            let may_tie = || !scale.is_steady() || self.only_reweights(self.local.marking.system.root, scale);
            own.gauge.exponent > scale.gauge.exponent
                || drifts_alike && (own.gauge > scale.gauge || own.gauge == scale.gauge && may_tie())
        })
    }

    /// `None` if something that is not periodic may vanish here.
    fn bound(&self) -> Option<OrderBound> {
        let (local, Marking { system, layers, factors, .. }) = (self.local, self.local.marking);
        let mut known = KnownBounds::default();
        let repeats = |node: NodeId| !local.marking.is_marked(node) && self.sizes.is_periodic(node);
        for layer in layers.iter().filter(|layer| layer.nodes().all(repeats)) {
            known.extend(layer.nodes().map(|node| (node, local.form(node).and_then(OrderBound::of))));
        }
        let is_settled = |cause: Vanishing, node: NodeId| {
            known.contains_key(&node) || !local.period_of(cause, node).is_multiple_of(self.order)
        };
        // A product of finite factors `c - P` that is not 0 at the radius is not 0 on the disc.
        let is_regular = |factor: NodeId| local.is_finite(factor) && local.leading(factor) == Some(&Gauge::default());
        let blocks = local.marking.critical_layers(local.dominant)?;
        blocks.iter().all(|&(index, node, _)| is_settled(Vanishing::Determinant(index), node)).then_some(())?;
        factors.iter().all(|&node| is_regular(node) || is_settled(Vanishing::Factor(node), node)).then_some(())?;
        for node in local.nodes().filter(|node| self.order == 2 && matches!(system.graph[*node], Node::Sum(_))) {
            if self.polynomials.get(node).is_ok_and(Real::is_zero) {
                known.entry(node).or_insert(Some(OrderBound::analytic(1)));
            }
        }
        let exponent = |node: NodeId, known: &KnownBounds| match self.sizes.is_periodic(node) {
            true => Some(local.leading(node)?.exponent.clone()),
            false => (-&self.slope(system.inputs(node)[0], known)?).as_rational().cloned(),
        };
        OrderBounds { system, layers, factors, cause: None, exponent: &exponent, known }.of_root()
    }

    /// With the marks at 1, the coefficient of `log(1/X)` in a node that is bounded by this logarithm.
    fn slope(&self, node: NodeId, known: &KnownBounds) -> Option<Real> {
        let system = self.local.marking.system;
        let bound = |node: NodeId| Some(&known.get(&node)?.as_ref()?.all);
        let number = |value: Rational| Real::rational(value, self.polynomials.z.bits());
        if bound(node)?.is_finite() {
            return Some(number(Rational::new()));
        }
        self.local.marking.is_explicit(node).then_some(())?;
        let value = |node: NodeId| {
            let is_same = self.sizes.is_invariant(node) && bound(node)?.gauge == Gauge::default();
            let form = self.local.form(node).filter(|form| is_same && form.order().is_none_or(|order| *order > 0))?;
            Some(form.coefficient(&Gauge::default()))
        };
        match system.graph[node] {
            Node::Apply(function, operand) if function == LOG => Some(number(-bound(operand)?.gauge.exponent.clone())),
            Node::Sum(ref terms) => terms.iter().try_fold(number(Rational::new()), |sum, (term, weight)| {
                Some(&sum + &self.slope(*term, known)?.scale(weight))
            }),
            Node::Product(a, b) => {
                [(a, b), (b, a)].into_iter().find_map(|(a, b)| Some(&value(a)? * &self.slope(b, known)?))
            }
            Node::Unknown(_) | Node::Construction { .. } => self.slope(system.inputs(node)[0], known),
            Node::Constant(_) | Node::Z | Node::Mark(_) | Node::Quotient(..) | Node::Power(..) | Node::Apply(..) => {
                None
            }
            Node::Dilate(..) | Node::Compose(..) | Node::Polya { .. } | Node::Formal(..) => None,
        }
    }

    /// Whether the node is a periodic series times one without marks, which multiplies the leading singular term by a
    /// number. Where the product is finite, that takes a polynomial: two singular parts would add up.
    fn only_reweights(&self, node: NodeId, scale: &UniformGauge) -> bool {
        let (marking, inputs) = (self.local.marking, self.local.marking.system.inputs(node));
        let is_weight = !marking.is_marked(node) && (scale.gauge.exponent < 0 || self.polynomials.get(node).is_ok());
        let is_product = inputs.len() == 1 && matches!(marking.system.graph[node], Node::Sum(_) | Node::Unknown(_))
            || matches!(marking.system.graph[node], Node::Product(..) | Node::Quotient(..) | Node::Construction { .. });
        is_weight
            || self.sizes.is_periodic(node)
            || is_product && marking.is_explicit(node) && inputs.iter().all(|&input| self.only_reweights(input, scale))
    }
}
