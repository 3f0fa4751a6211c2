//! The leading forms of all nodes of a marked system, at the radius or at another point of its circle.

use rug::Rational;
use rustc_hash::FxHashMap;

use super::form::{Form, Scaled};
use crate::function::{EXP, LOG, Singularities};
use crate::law::marking::{AtSingularity, Marking};
use crate::local::Gauge;
use crate::system::{Layer, LayerKind, Node, NodeId, Residues, Vanishing};

/// The radius times a root of unity.
pub struct Point<'a> {
    local: &'a AtSingularity<'a>,
    /// The power of `X` against which the mark is measured.
    speed: &'a Rational,
    /// Of the root of unity.
    order: usize,
    sizes: Residues<'a>,
    pub forms: FxHashMap<NodeId, Scaled>,
    /// The last nonlinear layer with a mark that branches here.
    branch: Option<usize>,
}

impl<'a> Point<'a> {
    /// `None` if some node has no form.
    pub fn new(local: &'a AtSingularity<'a>, speed: &'a Rational, order: usize) -> Option<Self> {
        let Marking { system, layers, .. } = local.marking;
        let sizes = Residues::new(system, order);
        let mut this = Self { local, speed, order, sizes, forms: FxHashMap::default(), branch: None };
        let critical = local.marking.critical_layers(local.dominant)?;
        for (index, layer) in layers.iter().enumerate() {
            let repeats = |node| !local.marking.is_marked(node) && this.sizes.is_periodic(node);
            if layer.nodes().all(repeats) {
                // What the marked equations do not read may have no expansion.
                this.forms.extend(layer.nodes().filter_map(|node| Some((node, Scaled::of(local.form(node)?)?))));
            } else if layer.kind == LayerKind::Explicit {
                let form = this.of_factor(layer.steps[0])?;
                this.forms.insert(layer.steps[0], form);
            } else {
                let cause = critical
                    .iter()
                    .find(|&&(own, node, _)| own == index && this.happens(Vanishing::Determinant(index), node));
                cause.is_none_or(|(.., kind)| *kind == layer.kind).then_some(())?;
                this.solve(index, layer, cause.map(|(_, node, _)| *node))?;
            }
        }
        Some(this)
    }

    fn happens(&self, cause: Vanishing, node: NodeId) -> bool {
        self.local.period_of(cause, node).is_multiple_of(self.order)
    }

    /// A factor that vanishes with the mark at 1 is a critical divisor, unless it goes on to vanish at a branch point.
    fn of_factor(&self, node: NodeId) -> Option<Scaled> {
        let (marking, found) = (self.local.marking, self.of(node)?);
        if !marking.factors.contains(&node) {
            return Some(found);
        }
        let leading = self.local.leading(node).filter(|leading| leading.log_power == 0 && found.all.is_finite())?;
        if *leading == Gauge::default() || !self.happens(Vanishing::Factor(node), node) {
            return Some(Scaled::new(Form::power(0), found.singular));
        }
        self.sizes.is_periodic(node).then_some(())?;
        let moves =
            |form: &Form| form.exponent <= leading.exponent && form.powers.as_ref().is_none_or(|all| !all.is_empty());
        if let Some(root) = found.singular.clone().filter(moves) {
            let is_root = root.exponent == leading.exponent && self.local.vanishes_at_branch(self.branch?, node);
            return is_root.then(|| Scaled::new(root, None));
        }
        // Its change with the mark is bounded, so it is felt only if it vanishes as fast as that.
        match leading.exponent.cmp(self.speed) {
            std::cmp::Ordering::Less => Some(Scaled::new(Form::power(&leading.exponent), None)),
            std::cmp::Ordering::Equal => Some(Scaled::new(Form::critical(node, self.speed), found.singular)),
            std::cmp::Ordering::Greater => None,
        }
    }

    /// A regular layer inherits the forms of its inputs. A critical one divides by its determinant if it is linear, and
    /// otherwise gains the square root of its discriminant.
    fn solve(&mut self, index: usize, layer: &Layer, cause: Option<NodeId>) -> Option<()> {
        let inherited = self.assume(layer, &Scaled::regular())?;
        if !inherited.all.is_finite() {
            // Only a linear layer's free terms may be infinite. A stronger pole then comes back unchanged.
            let probe = Form::power(inherited.all.exponent.clone() - 1u32);
            let returned = self.assume(layer, &Scaled::new(probe.clone(), None))?;
            (layer.kind == LayerKind::Linear && returned.all == probe).then_some(())?;
        }
        let solution = match cause {
            None => inherited,
            Some(node) => {
                (self.order == 1 || self.sizes.has_periodic_cycles(layer)).then_some(())?;
                let is_marked = self.local.marking.is_marked(node);
                let vanishing = |exponent: Rational| match exponent.cmp(self.speed) {
                    std::cmp::Ordering::Equal if is_marked => Some(Form::critical(node, self.speed)),
                    std::cmp::Ordering::Greater if is_marked => None,
                    _ => Some(Form::power(exponent)),
                };
                // The divisor is analytic in the inputs of the matrix, so none of them may move as fast as itself.
                let matrix = self.matrix_inputs(layer)?;
                let divisor = vanishing(matrix.as_ref().map_or(1.into(), |form| form.exponent.clone().min(1.into())))?;
                matrix
                    .is_none_or(|form| form.exponent > divisor.exponent || form == Form::power(&form.exponent))
                    .then_some(())?;
                let (power, own) = match layer.kind {
                    LayerKind::Linear => {
                        (Rational::from(-1), self.local.leading(node)?.exponent.clone() - &inherited.all.exponent)
                    }
                    _ => ((1, 2).into(), self.local.form(node)?.first_singular()?.0.exponent.clone()),
                };
                let singular = Scaled::new(divisor.pow(&power), None);
                // The expansion with the mark at 1 shows that the divisor vanishes no faster than its inputs move.
                (self.order > 1 || singular.all.exponent == own).then_some(())?;
                if layer.kind == LayerKind::Linear {
                    inherited.times(singular)
                } else {
                    self.branch = Some(index);
                    inherited.plus(singular)
                }
            }
        };
        self.assume(layer, &solution).map(drop)
    }

    /// The first singular form among the inputs of a layer that are not just added to its unknowns.
    fn matrix_inputs(&self, layer: &Layer) -> Option<Option<Form>> {
        let system = self.local.marking.system;
        let is_free = |node: &NodeId| layer.kind == LayerKind::Linear && matches!(system.graph[*node], Node::Sum(_));
        let inputs = layer.nodes().filter(|node| !is_free(node)).flat_map(|node| system.inputs(node));
        let mut outside = inputs.filter(|&input| layer.nodes().all(|node| node != input));
        let all = outside.try_fold(Scaled::regular(), |sum, input| Some(sum.plus(self.forms.get(&input)?.clone())))?;
        all.all.is_finite().then_some(all.singular)
    }

    /// Gives all the layer's unknowns this form, and adds to it those of their right sides.
    fn assume(&mut self, layer: &Layer, unknowns: &Scaled) -> Option<Scaled> {
        self.forms.extend(layer.equations.iter().map(|(node, _)| (*node, unknowns.clone())));
        for &node in &layer.steps {
            // A factor inside a layer must not vanish.
            let is_regular =
                !self.local.marking.factors.contains(&node) || self.local.leading(node)? == &Gauge::default();
            let form = self.of(node).filter(|_| is_regular)?;
            self.forms.insert(node, form);
        }
        layer
            .equations
            .iter()
            .try_fold(unknowns.clone(), |sum, (_, right)| Some(sum.plus(self.forms.get(right)?.clone())))
    }

    fn of(&self, node: NodeId) -> Option<Scaled> {
        let system = self.local.marking.system;
        let of = |operand: NodeId| self.forms.get(&operand).cloned();
        // A divisor without marks has its form from its expansion, where it may hide a logarithm.
        let base = |operand: NodeId| {
            of(operand).filter(|_| self.local.leading(operand).is_some_and(|gauge| gauge.log_power == 0))
        };
        match system.graph[node] {
            Node::Constant(_) | Node::Z | Node::Mark(_) => Some(Scaled::regular()),
            // They read their series inside the disc.
            Node::Dilate(..) | Node::Compose(..) | Node::Polya { .. } => Some(Scaled::regular()),
            Node::Formal(..) => None,
            Node::Unknown(_) | Node::Sum(_) | Node::Construction { .. } => {
                system.inputs(node).into_iter().map(of).reduce(|a, b| Some(a?.plus(b?)))?
            }
            Node::Product(a, b) => Some(of(a)?.times(of(b)?)),
            Node::Quotient(a, b) => Some(of(a)?.times(base(b)?.pow(Rational::NEG_ONE)?)),
            Node::Power(a, ref exponent) if exponent.is_integer() => of(a)?.pow(exponent),
            Node::Power(a, ref exponent) => base(a)?.pow(exponent),
            Node::Apply(LOG, operand) => base(operand)?.log(self.speed),
            Node::Apply(EXP, operand) => self.exponential(operand),
            Node::Apply(function, operand) => {
                of(operand)?.entire().filter(|_| function.singularities == Singularities::Nowhere)
            }
        }
    }

    /// Of a finite series, or of a sum of such series and multiples of logarithms.
    fn exponential(&self, operand: NodeId) -> Option<Scaled> {
        let (system, form) = (self.local.marking.system, self.forms.get(&operand)?);
        match system.graph[operand] {
            _ if form.all.is_finite() => form.clone().entire(),
            Node::Apply(LOG, inner) => self.forms.get(&inner).cloned(),
            Node::Sum(ref terms) => terms.iter().try_fold(Scaled::regular(), |product, (term, weight)| {
                Some(product.times(self.exponential(*term)?.pow(weight)?))
            }),
            Node::Unknown(_) | Node::Construction { .. } if self.local.marking.is_explicit(operand) => {
                self.exponential(system.inputs(operand)[0])
            }
            _ => None,
        }
    }
}
