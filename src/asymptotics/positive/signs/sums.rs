//! A sum whose terms have both signs, rewritten so that what one term takes from another shows.
//!
//! Each step is an identity that replaces one term by a remainder with known signs and by simpler terms. The simpler
//! terms join those of the sum, so no term can be used twice.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use rug::ops::Pow;
use rug::{Integer, Rational};

use crate::function::{EXP, LOG, Shape, Trend};
use crate::number::as_whole;
use crate::system::{Graph, Node, NodeId};

type Terms = Vec<(NodeId, Rational)>;

/// A sum is a series with the trend `remainders`, plus `terms`.
pub struct Peeled<'a> {
    graph: &'a Graph,
    shapes: &'a [Shape],
    constant_terms: &'a [Rational],
    pub remainders: Trend,
    pub terms: BTreeMap<NodeId, Rational>,
}

impl<'a> Peeled<'a> {
    pub fn new(graph: &'a Graph, terms: &Terms, shapes: &'a [Shape], constant_terms: &'a [Rational]) -> Self {
        let terms = terms.iter().cloned().collect();
        let mut this = Self { graph, shapes, constant_terms, remainders: Trend::Flat, terms };
        // Operands have lower numbers, so each term is taken after those that may add to it.
        let mut next = graph.len();
        while let Some((&id, _)) = this.terms.range(..next).next_back() {
            next = id;
            let Some((remainder, simpler)) = this.parts(id) else { continue };
            let meets = |(term, _): &(NodeId, Rational)| *term != Graph::ONE && this.terms.contains_key(term);
            if remainder != Trend::Mixed && simpler.iter().any(meets) {
                let weight = this.terms.remove(&id).unwrap_or_default();
                this.remainders = this.remainders.plus(remainder.scaled(weight.cmp0()));
                simpler.into_iter().for_each(|(term, factor)| *this.terms.entry(term).or_default() += factor * &weight);
            }
        }
        this
    }

    /// A term as a remainder and simpler terms, up to a constant.
    fn parts(&self, id: NodeId) -> Option<(Trend, Terms)> {
        let (shapes, without_start) = (self.shapes, |shape: Shape| Shape { start: Ordering::Equal, ..shape });
        match self.graph[id] {
            // `a b = c a + a (b - c)`, where `c` is the constant term of `b`.
            Node::Product(a, b) => {
                let has_terms = |&(a, _): &(NodeId, NodeId)| {
                    self.flattened(a, Rational::ONE)
                        .iter()
                        .any(|(term, _)| *term != Graph::ONE && self.terms.contains_key(term))
                };
                let (a, b) = [(a, b), (b, a)].into_iter().filter(|&(_, b)| shapes[b].start.is_ne()).find(has_terms)?;
                Some((shapes[a].product(without_start(shapes[b])), self.flattened(a, &self.constant_terms[b])))
            }
            Node::Quotient(a, b) if shapes[b].start.is_ne() => {
                let start = self.constant_terms[b].clone().recip();
                Some((shapes[a].product(without_start(shapes[b].inverse())), self.flattened(a, &start)))
            }
            Node::Apply(function, a) if function == EXP && shapes[a].trend == Trend::Up => {
                let factorial = |k: u32| Integer::from(Integer::factorial(k));
                Some((Trend::Up, self.first_terms(self.flattened(a, Rational::ONE), factorial)))
            }
            // The logarithm of `1/(1 - P)` or of `1 - P`.
            Node::Apply(function, operand) if function == LOG => {
                let (divisor, sign) = match self.graph[operand] {
                    Node::Quotient(Graph::ONE, divisor) => (divisor, Ordering::Greater),
                    _ => (operand, Ordering::Less),
                };
                shapes[divisor].falls_to_zero().then_some(())?;
                let mut base = self.flattened(divisor, Rational::NEG_ONE);
                let one = base.iter().position(|(term, weight)| *term == Graph::ONE && *weight == -1)?;
                base.remove(one);
                let signed = self
                    .first_terms(base, Integer::from)
                    .into_iter()
                    .map(|(term, weight)| (term, weight * sign as i32));
                Some((Trend::Up.scaled(sign), signed.collect()))
            }
            _ => None,
        }
    }

    fn flattened(&self, id: NodeId, factor: &Rational) -> Terms {
        match &self.graph[id] {
            Node::Sum(terms) => terms.iter().map(|(term, weight)| (*term, Rational::from(weight * factor))).collect(),
            _ => vec![(id, factor.clone())],
        }
    }

    /// Of the sum of `base^k/divisor(k)`: the first term, and the powers that stand in the sum at hand.
    fn first_terms(&self, mut base: Terms, divisor: impl Fn(u32) -> Integer) -> Terms {
        let factor_of = |node: NodeId| match (&base[..], &self.graph[node]) {
            ([(term, weight)], _) if *term == node => Some(weight.clone()),
            (_, Node::Sum(terms)) if *terms == base => Some(1.into()),
            _ => None,
        };
        let power = |&id: &NodeId| {
            let Node::Power(node, ref exponent) = self.graph[id] else { return None };
            let k = as_whole::<u32>(exponent).filter(|&k| k <= 1_000)?;
            Some((id, factor_of(node)?.pow(k) / divisor(k)))
        };
        let powers: Terms = self.terms.keys().filter_map(power).collect();
        base.extend(powers);
        base
    }
}
