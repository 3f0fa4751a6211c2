//! A marked system at the singularity that it has when its marks are 1: what vanishes there, and what that allows.
//!
//! Setting the marks to 1 simplifies the equations, and may take a divisor or a whole block away. So everything here
//! speaks of the marked equations, and only reads values from the simplified ones.

use rug::Rational;

use super::coefficients::valuations;
use crate::asymptotics::{DominantSingularities, is_positive_polynomial};
use crate::local::{Expansion, Gauge};
use crate::number::Real;
use crate::system::{
    Coefficients, Graph, KnownBounds, Layer, LayerKind, Node, NodeId, OrderBound, OrderBounds, Residues, System,
    Values, Vanishing,
};

/// A marked system beside its Taylor coefficients at 1.
pub struct Marking<'a> {
    pub system: &'a System,
    pub layers: Vec<Layer>,
    pub factors: Vec<NodeId>,
    table: &'a Coefficients,
}

/// A marking whose every node was expanded with the marks at 1.
pub struct AtSingularity<'a> {
    pub marking: &'a Marking<'a>,
    pub dominant: &'a DominantSingularities,
    forms: Values<Expansion>,
    /// Of the events at the radius.
    pub period: usize,
}

impl<'a> Marking<'a> {
    pub fn new(system: &'a System, table: &'a Coefficients) -> Self {
        let layers = system.layers();
        Self { system, factors: system.factors(&layers, |_| true), layers, table }
    }

    /// What the search for singularities must cover: each node at 1, and the inverse of each factor, even if what it divides is 0 there.
    pub fn companions(&self, graph: &mut Graph) -> Vec<NodeId> {
        let mut companions: Vec<_> = self.table.iter().filter_map(|series| series.first().copied()).collect();
        if self.factors_start_with_constants() {
            companions.extend(self.factors.iter().map(|&factor| graph.quotient(Graph::ONE, self.table[factor][0])));
        }
        companions
    }

    /// Whether some part is 0 when the marks are 1, and so may be singular where nothing else is.
    pub fn has_vanishing_part(&self) -> bool {
        (0..self.table.len()).any(|node| self.table[node].first() == Some(&Graph::ZERO) && self.is_marked(node))
    }

    fn factors_start_with_constants(&self) -> bool {
        valuations(self.system, &self.factors).is_some_and(|found| found.iter().all(|&order| order == 0))
    }

    /// By the equations, since a dependence may begin at any order in the marks.
    pub fn is_marked(&self, node: NodeId) -> bool {
        self.table[node][0] != node
    }

    /// Whether the node lies in no recursion.
    pub fn is_explicit(&self, node: NodeId) -> bool {
        self.layers.iter().any(|layer| layer.kind == LayerKind::Explicit && layer.steps == [node])
    }

    /// The node that a marked one turns into when the marks are 1.
    fn image(&self, dominant: &DominantSingularities, node: NodeId) -> NodeId {
        dominant.image[self.table[node][0]]
    }

    /// For each block that is critical at the radius: the index of its layer, its unknown there, and its kind at 1.
    pub fn critical_layers(&self, dominant: &DominantSingularities) -> Option<Vec<(usize, NodeId, LayerKind)>> {
        let locate = |(kind, block): (LayerKind, NodeId)| {
            self.layers.iter().enumerate().find_map(|(index, layer)| {
                let (unknown, _) = layer.equations.iter().find(|(node, _)| self.image(dominant, *node) == block)?;
                Some((index, *unknown, kind))
            })
        };
        let causes = Some(dominant.criticalities()).filter(|causes| !causes.is_empty())?;
        causes.into_iter().filter(|(kind, _)| *kind != LayerKind::Explicit).map(locate).collect()
    }
}

/// What vanishes at the radius.
#[derive(Default)]
pub struct Critical {
    /// Each with its factor, or with an unknown of the block that is critical.
    pub marked: Vec<(Vanishing, NodeId)>,
    pub unmarked: usize,
}

impl<'a> AtSingularity<'a> {
    /// `None` unless nothing is singular inside the disc, for all marks near 1.
    pub fn new(marking: &'a Marking<'a>, dominant: &'a DominantSingularities, period: usize) -> Option<Self> {
        let this = Self { marking, dominant, forms: dominant.local_forms()?, period };
        // The search leaves out an unknown that is 0 at 1, and with it the zeros of its Jacobian determinant.
        let is_left_out = |node: NodeId| marking.is_marked(node) && marking.image(dominant, node) == Graph::ZERO;
        let mut unknowns = marking.layers.iter().flat_map(|layer| &layer.equations);
        let is_whole = !unknowns.any(|(node, _)| is_left_out(*node)) && marking.factors_start_with_constants();
        (is_whole && this.nodes().all(|node| !marking.is_marked(node) || this.reads_inside_the_disc(node)))
            .then_some(this)
    }

    pub fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.marking.layers.iter().flat_map(Layer::nodes)
    }

    pub fn radius(&self) -> Real {
        self.forms.z.coefficient(&Gauge::default())
    }

    /// Whether a substitution maps the closed disc into the open one, where its series is analytic in the marks too.
    fn reads_inside_the_disc(&self, node: NodeId) -> bool {
        let (system, radius) = (self.marking.system, self.radius());
        let is_less = |a: &Real, b: &Real| (b - a).sign().is_some_and(|sign| sign.is_gt());
        let Node::Compose(_, inner) = system.graph[node] else {
            return !system.graph[node].is_substitution() || is_less(&radius, &Real::rational(1, radius.bits()));
        };
        let value = self.form(inner).map(|form| form.coefficient(&Gauge::default()));
        is_positive_polynomial(system, &[inner])
            && self.is_finite(inner)
            && value.is_some_and(|value| is_less(&value, &radius))
    }

    /// The expansion at the radius, with the marks at 1.
    pub fn form(&self, node: NodeId) -> Option<&Expansion> {
        self.forms.get(self.marking.image(self.dominant, node)).ok()
    }

    /// The first gauge of that expansion, if its coefficient is certainly not 0.
    pub fn leading(&self, node: NodeId) -> Option<&Gauge> {
        let (gauge, coefficient) = self.form(node)?.terms().first()?;
        coefficient.sign().map(|_| gauge)
    }

    /// Whether a node without marks is built from values that are finite on the whole circle.
    pub fn is_finite(&self, node: NodeId) -> bool {
        !self.dominant.is_infinite(self.marking.image(self.dominant, node))
    }

    /// `None` if something marked vanishes in a way that the marks can change.
    pub fn critical(&self) -> Option<Critical> {
        let (marking, mut critical) = (self.marking, Critical::default());
        for (index, unknown, kind) in marking.critical_layers(self.dominant)? {
            if marking.is_marked(unknown) {
                (marking.layers[index].kind == kind).then_some(())?;
                critical.marked.push((Vanishing::Determinant(index), unknown));
            } else {
                critical.unmarked += 1;
            }
        }
        for &factor in &marking.factors {
            match self.leading(factor)? {
                leading if *leading == Gauge::default() => {}
                _ if !marking.is_marked(factor) => critical.unmarked += 1,
                _ if marking.is_explicit(factor) => critical.marked.push((Vanishing::Factor(factor), factor)),
                _ => return None,
            }
        }
        Some(critical)
    }

    /// With the marks at 1, the cause vanishes on the circle only at the roots of unity of this order.
    pub fn period_of(&self, cause: Vanishing, node: NodeId) -> usize {
        let kind = match cause {
            Vanishing::Factor(_) => LayerKind::Explicit,
            Vanishing::Determinant(index) => self.marking.layers[index].kind,
        };
        // A factor that is no event itself vanishes through others.
        self.dominant.period_of((kind, self.marking.image(self.dominant, node))).unwrap_or(self.period)
    }

    /// Whether the test holds for the residues modulo a period.
    fn with_period(&self, period: usize, test: impl FnOnce(&Residues) -> bool) -> bool {
        period == 1 || test(&Residues::new(self.marking.system, period))
    }

    /// Whether the cause vanishes at the same points of its circle for all marks.
    pub fn keeps_its_period(&self, cause: Vanishing, node: NodeId) -> bool {
        self.with_period(self.period_of(cause, node), |residues| match cause {
            Vanishing::Factor(factor) => residues.is_periodic(factor),
            Vanishing::Determinant(index) => residues.has_periodic_cycles(&self.marking.layers[index]),
        })
    }

    /// The nodes without marks, each with its bound.
    pub fn unmarked(&self, bound: impl Fn(NodeId) -> Option<OrderBound>) -> KnownBounds {
        self.nodes().filter(|&node| !self.marking.is_marked(node)).map(|node| (node, bound(node))).collect()
    }

    /// The root's bound in powers of `X^unit`, given the bounds that are `known`. With a cause, it holds
    /// wherever that vanishes; without one, at the radius only.
    pub fn bound(&self, cause: Option<(Vanishing, NodeId)>, unit: &Rational, known: KnownBounds) -> Option<OrderBound> {
        let Marking { system, layers, factors, .. } = self.marking;
        let exponent = |exponential: NodeId, _: &KnownBounds| {
            let period = cause.map_or(1, |(cause, node)| self.period_of(cause, node));
            self.with_period(period, |residues| residues.is_periodic(exponential)).then_some(())?;
            Some(self.leading(exponential)?.exponent.clone() / unit)
        };
        let cause = cause.map(|(cause, _)| cause);
        OrderBounds { system, layers, factors, cause, exponent: &exponent, known }.of_root()
    }
}
