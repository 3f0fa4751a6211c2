//! The expansions of a series' sections, where only sums, products, quotients and exponentials mix the residues.
//!
//! A series is the sum of its sections `F_r`, with exponents `r` modulo `p`. These add and multiply like the
//! coefficients of a polynomial modulo `t^p - 1`, so one computation in that ring expands them all.

use rug::{Float, Rational};

use super::condensation::Stage;
use super::locate::Singularity;
use super::scalar::Scalar;
use crate::function::{EXP, Function, Ring, Value};
use crate::local::{Expansion, Gauge};
use crate::number::{Real, as_whole, gcd, power, solve};
use crate::system::{Class, NodeId, Values, reachable};

const MIXED: &str = "the series could not be split by residue";
/// Beyond this period, an inverse loses its exact form.
const LONGEST_EXACT: usize = 12;

#[derive(Debug, Clone)]
pub struct Section {
    pub expansion: Expansion,
    /// If so, the section adds nothing to large coefficients.
    pub is_polynomial: bool,
}

/// By residue.
#[derive(Debug, Clone)]
pub struct Graded(pub Vec<Section>);

impl Singularity {
    /// The sections of each root. Whatever is solved for, or is singular by itself, must lie on one residue.
    pub fn graded_expansions(&self, roots: &[NodeId], period: usize, order: u32) -> Value<Vec<Graded>> {
        let (dag, whole) = (&self.evaluator.dag, self.expansions(order));
        let residue = |node: NodeId| dag.residue(node, period);
        let inputs = |node: NodeId| if residue(node).is_some() { Vec::new() } else { dag.system.inputs(node) };
        let needed = reachable(dag.shapes.len(), roots, inputs);
        let mut is_polynomial = vec![false; dag.shapes.len()];
        let mut values = Values::new(Graded::single(whole.z.clone(), 1, period, true), 0);
        for (index, stage) in dag.stages.iter().enumerate().filter(|(_, stage)| !matches!(stage, Stage::Factor(_))) {
            let nodes = match stage {
                Stage::Block(block) | Stage::Derived { block, .. } => block.nodes().collect(),
                _ => dag.nodes_of(index),
            };
            let is_explicit = matches!(stage, Stage::Node(_));
            for node in nodes {
                is_polynomial[node] = is_explicit
                    && dag.system.graph[node].class() == Class::Polynomial
                    && dag.system.inputs(node).into_iter().all(|input| is_polynomial[input]);
                match residue(node) {
                    _ if needed.binary_search(&node).is_err() => {}
                    Some(residue) => {
                        let expansion = whole.get(node)?.clone();
                        values.set(node, Ok(Graded::single(expansion, residue, period, is_polynomial[node])));
                    }
                    None if is_explicit => values.follow(&dag.system, node),
                    None => return Err(MIXED),
                }
            }
        }
        roots.iter().map(|&root| values.get(root).cloned()).collect()
    }
}

impl Section {
    fn is_zero(&self) -> bool {
        self.is_polynomial && self.expansion.valuation().is_none()
    }
}

impl Graded {
    fn single(expansion: Expansion, residue: usize, period: usize, is_polynomial: bool) -> Self {
        let mut sections = vec![Section { expansion: expansion.zero(), is_polynomial: true }; period];
        sections[residue % period] = Section { expansion, is_polynomial };
        Self(sections)
    }

    /// Changes the sections that are not 0.
    fn map(&self, change: impl Fn(&Expansion) -> Expansion) -> Self {
        let changed = |each: &Section| match each.is_zero() {
            true => each.clone(),
            false => Section { expansion: change(&each.expansion), is_polynomial: false },
        };
        Self(self.0.iter().map(changed).collect())
    }

    /// The values at the singularity, and the rest, which must vanish there.
    fn centred(&self) -> Value<(Self, Self)> {
        let is_finite = |each: &Section| {
            each.expansion.terms().first().is_none_or(|(first, _)| *first >= Gauge::default())
                && each.expansion.order().is_none_or(|order| *order > 0)
        };
        self.0.iter().all(is_finite).then_some(()).ok_or(MIXED)?;
        let centre = self.map(|each| Expansion::constant(each.coefficient(&Gauge::default())));
        Ok((centre, self.map(|each| each.retaining(|gauge| gauge.exponent > 0))))
    }

    fn values(&self) -> Vec<Real> {
        self.0.iter().map(|each| each.expansion.coefficient(&Gauge::default())).collect()
    }

    /// The sum of a power series whose terms have the ratios `ratio(k)`, to `count` terms after the first, which is 1.
    fn series(&self, count: usize, ratio: impl Fn(usize) -> Rational) -> Self {
        (1..=count).rev().fold(self.one(), |sum, k| self.one().add(&sum.mul(self).scale(&ratio(k))))
    }

    /// Likewise, for an argument that vanishes at the singularity. A residue that some power reaches is not 0.
    fn taylor(&self, ratio: impl Fn(usize) -> Rational) -> Value<Self> {
        let expansions = || self.0.iter().map(|each| &each.expansion);
        let order = expansions().filter_map(Expansion::order).min().ok_or(MIXED)?;
        let valuation = expansions().filter_map(Expansion::valuation).min().ok_or(MIXED)?;
        let count = (order.to_f64() / valuation.to_f64()) as usize + 1;
        Ok(self.series(count.max(self.0.len()), ratio).map(|each| each.truncated(order)))
    }

    /// The exponential of constants, by scaling and squaring.
    fn exp_of_values(&self) -> Self {
        let norm: f64 = self.values().iter().map(Real::upper_bound).sum();
        let halvings = norm.max(1.0).log2().ceil() as u32 + 9;
        let small = self.map(|each| each.map(Real::inexact)).scale(&(Rational::from(1) >> halvings));
        // The sum of the absolute values is below 2^-8, and bounds each section of each power. So the tail is
        // below twice its first term.
        let count = self.0.len().max(self.0[0].expansion.bits() as usize / 8 + 1);
        let tail = Float::with_val(8, 2) >> (8 * (count as u32 + 1));
        let sum = small.series(count, |k| (1, k).into()).map(|each| each.map(|value| value.widened(&tail)));
        (0..halvings).fold(sum, |power, _| power.mul(&power))
    }

    /// The inverse of constants, from their circulant matrix.
    fn inverse_of_values(&self) -> Value<Self> {
        let (period, mut values) = (self.0.len(), self.values());
        if period > LONGEST_EXACT {
            values = values.iter().map(Real::inexact).collect();
        }
        let unit = |i: usize| Real::rational(u8::from(i == 0), values[0].bits());
        let row = |i: usize| (0..period).map(|j| values[(period + i - j) % period].clone()).chain([unit(i)]).collect();
        let inverse = solve((0..period).map(row).collect()).ok_or(MIXED)?;
        // The inverse lives on the subgroup that the residues generate.
        let step = (1..period).filter(|&r| !self.0[r].is_zero()).fold(period, gcd);
        let section = |(r, value): (usize, Real)| Section {
            expansion: Expansion::constant(if r % step == 0 { value } else { unit(1) }),
            is_polynomial: r % step != 0,
        };
        Ok(Self(inverse.into_iter().enumerate().map(section).collect()))
    }
}

impl Ring for Graded {
    fn constant(&self, value: &Rational) -> Self {
        Self::single(Ring::constant(&self.0[0].expansion, value), 0, self.0.len(), true)
    }

    fn add(&self, other: &Self) -> Self {
        let sum = |(a, b): (&Section, &Section)| Section {
            expansion: a.expansion.add(&b.expansion),
            is_polynomial: a.is_polynomial && b.is_polynomial,
        };
        Self(self.0.iter().zip(&other.0).map(sum).collect())
    }

    fn mul(&self, other: &Self) -> Self {
        let (mut product, period) = (self.zero(), self.0.len());
        for (r, a) in self.0.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
            for (s, b) in other.0.iter().enumerate().filter(|(_, b)| !b.is_zero()) {
                let target = &mut product.0[(r + s) % period];
                target.expansion = target.expansion.add(&a.expansion.mul(&b.expansion));
                target.is_polynomial &= a.is_polynomial && b.is_polynomial;
            }
        }
        product
    }

    fn scale(&self, factor: &Rational) -> Self {
        self.mul(&self.constant(factor))
    }

    fn div(&self, other: &Self) -> Value<Self> {
        let (period, residues) = (self.0.len(), Vec::from_iter((0..self.0.len()).filter(|&r| !other.0[r].is_zero())));
        if let [residue] = residues[..] {
            let inverse = other.0[residue].expansion.pow(Rational::NEG_ONE)?;
            return Ok(self.mul(&Self::single(inverse, period - residue, period, false)));
        }
        let (centre, rest) = other.centred()?;
        let inverse = centre.inverse_of_values()?;
        Ok(self.mul(&inverse.mul(&rest.mul(&inverse).taylor(|_| (-1).into())?)))
    }

    fn pow(&self, exponent: &Rational) -> Value<Self> {
        let count = as_whole::<u32>(exponent).ok_or(MIXED)?;
        Ok(power(self.one(), self, &count.into(), Self::mul))
    }

    fn apply(&self, function: Function) -> Value<Self> {
        (function == EXP).then_some(()).ok_or(MIXED)?;
        let (centre, rest) = self.centred()?;
        Ok(centre.exp_of_values().mul(&rest.taylor(|k| (1, k).into())?))
    }
}
