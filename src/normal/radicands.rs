//! Roots whose radicands do not vanish at 0.
//!
//! A root is the series whose first term is positive, so `sqrt(z^2)` is `z`: an odd series, and not the root of its
//! radicand at `-z`. Written as `z^(v e) (R/z^v)^e`, where `R` starts with `z^v`, the power `R^e` is analytic in its
//! radicand at 0. It then commutes with every substitution and keeps every period, as all methods take for granted.

use rug::Rational;
use rustc_hash::FxHashMap;

use crate::error::{Error, Result};
use crate::series;
use crate::system::{Graph, Node, NodeId, System};

/// The sizes up to which the first term of a radicand is sought, in turn.
const SEEN_TERMS: [usize; 4] = [0, 16, 256, 4096];

/// The same root, in a system whose nodes are all power series and whose radicands all have a constant term.
pub fn regular_at_zero(system: &System) -> Result<System> {
    let mut system = series::without_poles(system)?;
    let root = system.split_radicands(system.root);
    root.map(|root| System { root, ..system })
        .ok_or_else(|| Error::undecided("the first term of a radicand could not be found"))
}

impl System {
    /// The node with the first power of `z` taken out of each radicand that it needs. `None` if one has no first term.
    pub(super) fn split_radicands(&mut self, node: NodeId) -> Option<NodeId> {
        let mut starts = self.starts_of_radicands(node)?;
        starts.retain(|_, start| *start > 0);
        if starts.is_empty() {
            return Some(node);
        }
        let image = self.rewrite(&[node], |system, id, rebuilt| {
            let graph = &mut system.graph;
            let (Node::Power(written, _), Node::Power(radicand, exponent)) = (&graph[id], graph[rebuilt].clone())
            else {
                return rebuilt;
            };
            let Some(&start) = starts.get(written).filter(|_| !exponent.is_integer()) else { return rebuilt };
            let [divisor, factor] = [Rational::from(start), exponent.clone() * start].map(|k| graph.power(Graph::Z, k));
            let unit = graph.quotient(radicand, divisor);
            let root = graph.power(unit, exponent);
            graph.product(factor, root)
        });
        Some(image[node])
    }

    /// Whether some radicand that the roots need is known to have no constant term.
    pub fn has_vanishing_radicand(&self, roots: &[NodeId]) -> bool {
        let radicands = self.radicands(roots);
        !radicands.is_empty()
            && series::coefficients(self, &radicands, 0).is_ok_and(|all| all.concat().contains(Rational::ZERO))
    }

    /// With the marks at 1.
    fn starts_of_radicands(&self, node: NodeId) -> Option<FxHashMap<NodeId, usize>> {
        let (mut open, mut starts) = (self.radicands(&[node]), FxHashMap::default());
        for upto in SEEN_TERMS {
            if !open.is_empty() {
                let found = series::coefficients(self, &open, upto).ok()?;
                let first = |terms: &Vec<Rational>| terms.iter().position(|term| *term != 0);
                starts.extend(open.iter().zip(&found).filter_map(|(&radicand, terms)| Some((radicand, first(terms)?))));
                open.retain(|radicand| !starts.contains_key(radicand));
            }
        }
        open.is_empty().then_some(starts)
    }

    fn radicands(&self, roots: &[NodeId]) -> Vec<NodeId> {
        let radicand = |node: NodeId| match self.graph[node] {
            Node::Power(base, ref exponent) if !exponent.is_integer() => Some(base),
            _ => None,
        };
        self.closure(roots).into_iter().filter_map(radicand).collect()
    }
}
