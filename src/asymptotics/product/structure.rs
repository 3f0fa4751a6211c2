//! A series as a sum of infinite products, times factors that are analytic in the unit disc and grow like a power.

use std::collections::{BTreeMap, BTreeSet};

use rug::Rational;
use rug::ops::Pow;

use super::family::{Family, Kernel};
use super::rational::{self, has_no_root_inside, rational_function};
use crate::function::{EXP, Function, Ring, Value};
use crate::number::{Polynomial, RationalFunction, Real};
use crate::system::{Binomials, Class, Formal, Graph, Node, NodeId, Polya, System, Values, components};

const MOST_TERMS: usize = 64;
const OTHER: &str = "it is no sum of infinite products";

/// What the graph is not evaluated through.
#[derive(Debug, Clone)]
pub enum Leaf {
    Rational(RationalFunction),
    /// The sum of the families.
    Sum(Vec<Family>),
    /// Its exponential.
    Product(Vec<Family>),
}

/// Some roots of a system, as functions of `z/radius`.
pub struct Structure {
    system: System,
    pub radius: Rational,
    pub leaves: BTreeMap<NodeId, Leaf>,
    /// The other nodes, operands first.
    steps: Vec<NodeId>,
}

impl Structure {
    /// `None` unless the leaves are of these kinds, and analytic in the disc.
    pub fn new(system: &System, roots: &[NodeId]) -> Option<Self> {
        let closure = system.closure(roots);
        let products = closure.iter().filter_map(|&node| binomials(system, node)).flatten();
        let radius = products.map(|each| Some(growth(each)?.recip())).min().unwrap_or(Some(1.into()))?;
        let mut this = Self { system: system.clone(), radius, leaves: BTreeMap::new(), steps: Vec::new() };
        let (mut pending, mut seen) = (roots.to_vec(), BTreeSet::new());
        while let Some(node) = pending.pop() {
            if seen.insert(node) {
                match this.leaf(node).ok()? {
                    Some(leaf) => drop(this.leaves.insert(node, leaf)),
                    None => pending.extend(system.inputs(node)),
                }
            }
        }
        let inputs = |node| if this.leaves.contains_key(&node) { Vec::new() } else { system.inputs(node) };
        for component in components(system.graph.len(), roots, inputs) {
            let node = (!component.is_recursive).then(|| component.members[0])?;
            this.steps.extend(Some(node).filter(|node| !this.leaves.contains_key(node)));
        }
        Some(this)
    }

    fn leaf(&mut self, node: NodeId) -> Value<Option<Leaf>> {
        if let Some(fraction) = rational_function(&self.system, node, &self.radius) {
            return if has_no_root_inside(fraction.denominator()) {
                Ok(Some(Leaf::Rational(fraction)))
            } else {
                Err(OTHER)
            };
        }
        let is_infinite = |node: &NodeId| self.system.graph[*node].class() >= Class::Substitution;
        Ok(match self.system.graph[node] {
            Node::Apply(EXP, operand) if self.system.closure(&[operand]).iter().any(is_infinite) => {
                Some(Leaf::Product(self.exponent(operand).ok_or(OTHER)?))
            }
            _ if is_infinite(&node) => Some(Leaf::Sum(self.families(node).ok_or(OTHER)?)),
            _ => None,
        })
    }

    fn exponent(&mut self, operand: NodeId) -> Option<Vec<Family>> {
        let terms = match &self.system.graph[operand] {
            Node::Sum(terms) => terms.clone(),
            _ => vec![(operand, 1.into())],
        };
        let (sums, rest): (Vec<_>, Vec<_>) =
            terms.into_iter().partition(|(node, _)| self.system.graph[*node].is_substitution());
        let rest = self.system.graph.combination(rest);
        let mut families = self.terms_of(rest, &Kernel::Linear(1.into()))?;
        for (node, weight) in sums {
            families.extend(self.families(node)?.iter().map(|each| each.scaled(&weight)));
        }
        // The first term of a Pólya sum stands beside it, and equal factors may cancel.
        let mut merged: Vec<Family> = Vec::new();
        for next in families {
            let shape = |each: &Family| {
                (
                    each.first.clone(),
                    each.factor.clone(),
                    each.power,
                    each.offset.clone(),
                    each.divisor_power,
                    each.kernel.clone(),
                )
            };
            match merged.iter_mut().find(|known| shape(known) == shape(&next)) {
                Some(known) => known.exponent = &known.exponent + &next.exponent,
                None => merged.push(next),
            }
        }
        merged.retain(|each| !each.exponent.is_zero());
        merged.iter().all(|each| !matches!(each.kernel, Kernel::Sum { moment: 1.., .. })).then_some(merged)
    }

    fn terms_of(&self, node: NodeId, kernel: &Kernel) -> Option<Vec<Family>> {
        if node == Graph::ZERO {
            return Some(Vec::new());
        }
        let fraction = rational_function(&self.system, node, &self.radius)?;
        fraction.numerator().coefficient(0).is_zero().then(|| rational::families(&fraction, kernel))?
    }

    /// Of a Pólya sum over a class of polynomial growth, or of the logarithm of a product.
    fn families(&self, node: NodeId) -> Option<Vec<Family>> {
        let Node::Polya { kind, moment, operand } = self.system.graph[node] else {
            let all = binomials(&self.system, node)?.iter().map(|each| self.of_binomials(each));
            return Some(all.collect::<Option<Vec<_>>>()?.concat());
        };
        let sign = match kind {
            Polya::Multiset if self.radius == 1 => Rational::from(1),
            Polya::Powerset if self.radius == 1 => Rational::from(-1),
            Polya::Multiset | Polya::Powerset | Polya::Cycle => return None,
        };
        let whole = self.terms_of(operand, &Kernel::Sum { weight: sign.clone(), moment })?;
        let first =
            whole.iter().map(|each| Family { kernel: Kernel::Linear(1.into()), ..each.scaled(Rational::NEG_ONE) });
        Some(whole.iter().map(|each| each.scaled(&sign)).chain(first).collect())
    }

    /// Factors whose signs alternate make two families.
    fn of_binomials(&self, binomials: &Binomials) -> Option<Vec<Family>> {
        let Binomials { first, degree, weight, exponent, divisor_power } = binomials;
        let is_steady = growth(binomials)?.recip() == self.radius && weight.factor.degree() == 0;
        (is_steady && *exponent.ratio.as_abs() == 1).then_some(())?;
        let steps = if weight.ratio < 0 || exponent.ratio < 0 { 2 } else { 1 };
        let family = |start: i64| {
            let at = |ratio: &Rational| Some(ratio.clone().pow(i16::try_from(start).ok().map(i32::from)?));
            let scale = self.radius.clone().pow(degree.evaluate(&start.into()).numer().to_u32()?);
            let weight =
                Some(-weight.factor.coefficient(0) * at(&weight.ratio)? * scale).filter(|it| *it.as_abs() <= 1)?;
            let index = Polynomial::from_integers([start, steps]);
            let exponent = exponent.factor.compose(&index).scale(&-at(&exponent.ratio)?);
            let family = Family::new(0, &degree.compose(&index), &exponent, Kernel::Sum { weight, moment: 0 })?;
            // The family's index must be the product's own, and the degree a multiple of it.
            let is_dirichlet = (*first, steps, family.power) == (1, 1, 1) && family.first == 1;
            (is_dirichlet || divisor_power.is_none()).then_some(Family { divisor_power: *divisor_power, ..family })
        };
        (*first..first + steps).map(family).collect()
    }

    /// A root's value, from those of the leaves.
    pub fn evaluate<R: Ring>(&self, root: NodeId, z: R, leaf: impl Fn(NodeId, &Leaf) -> Value<R>) -> Value<R> {
        let mut values = Values::new(z, 0);
        self.leaves.iter().for_each(|(&node, each)| values.set(node, leaf(node, each)));
        self.steps.iter().for_each(|&node| values.follow(&self.system, node));
        values.get(root).cloned()
    }

    /// The exponent of each term of a root. It fails if the root may be singular inside the disc.
    pub fn exponents(&self, root: NodeId) -> Value<Vec<Vec<Family>>> {
        let terms = self.evaluate(root, Terms::factor(false), |node, leaf| {
            Ok(match leaf {
                Leaf::Rational(fraction) => Terms::factor(has_no_root_inside(fraction.numerator())),
                Leaf::Sum(_) => Terms::factor(false),
                Leaf::Product(_) => Terms { powers: [[(node, 1.into())].into()].into(), is_unit: true },
            })
        })?;
        let families = |(node, power): (&NodeId, &Rational)| match &self.leaves[node] {
            Leaf::Product(families) => families.iter().map(|each| each.scaled(power)).collect(),
            Leaf::Rational(_) | Leaf::Sum(_) => Vec::new(),
        };
        let exponents = terms.powers.iter().map(|term| term.iter().flat_map(families).collect());
        if terms.powers.len() > MOST_TERMS { Err(OTHER) } else { Ok(exponents.collect()) }
    }
}

/// The rate at which the weights grow with the degree, if it is rational.
fn growth(Binomials { degree, weight, .. }: &Binomials) -> Option<Rational> {
    let ratio = weight.ratio.clone().abs();
    if ratio == 1 {
        return Some(ratio);
    }
    let root = Real::rational(ratio, 64).pow(&degree.leading().recip());
    root.as_rational().filter(|_| degree.degree() == 1).cloned()
}

pub fn binomials(system: &System, node: NodeId) -> Option<&[Binomials]> {
    if let Node::Formal(Formal::Given(given), _) = &system.graph[node] { given.sequence().product() } else { None }
}

/// The products of powers of the infinite products that occur in a sum.
#[derive(Clone)]
struct Terms {
    powers: BTreeSet<BTreeMap<NodeId, Rational>>,
    /// Whether it is one term without a zero in the disc.
    is_unit: bool,
}

impl Terms {
    fn factor(is_unit: bool) -> Self {
        Self { powers: [BTreeMap::new()].into(), is_unit }
    }
}

impl Ring for Terms {
    fn constant(&self, value: &Rational) -> Self {
        Self::factor(!value.is_zero())
    }

    fn add(&self, other: &Self) -> Self {
        Self { powers: &self.powers | &other.powers, is_unit: false }
    }

    fn mul(&self, other: &Self) -> Self {
        let product = |(a, b): (&BTreeMap<NodeId, Rational>, &BTreeMap<NodeId, Rational>)| {
            let mut sum = a.clone();
            b.iter().for_each(|(node, power)| *sum.entry(*node).or_default() += power);
            sum
        };
        // More than the most stay more than the most.
        let mut powers: BTreeSet<_> = itertools::iproduct!(&self.powers, &other.powers).map(product).collect();
        powers = powers.into_iter().take(MOST_TERMS + 1).collect();
        Self { powers, is_unit: self.is_unit && other.is_unit }
    }

    fn scale(&self, _: &Rational) -> Self {
        self.clone()
    }

    fn div(&self, other: &Self) -> Value<Self> {
        Ok(self.mul(&other.pow(Rational::NEG_ONE)?))
    }

    fn pow(&self, exponent: &Rational) -> Value<Self> {
        if !self.is_unit {
            let is_natural = exponent.is_integer() && *exponent > 0;
            return is_natural
                .then(|| crate::number::power(self.one(), self, exponent.numer(), Self::mul))
                .ok_or(OTHER);
        }
        let raised = |term: &BTreeMap<NodeId, Rational>| {
            term.iter().map(|(node, own)| (*node, own.clone() * exponent)).collect()
        };
        Ok(Self { powers: self.powers.iter().map(raised).collect(), is_unit: true })
    }

    fn apply(&self, _: Function) -> Value<Self> {
        Err(OTHER)
    }
}
