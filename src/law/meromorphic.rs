//! The meromorphic schema (Bender; Flajolet and Sedgewick), for closed forms with any signs.
//!
//! The series is `B/C`, where both are entire in `z` and analytic in the mark. A power of `u - 1` may divide both, as for
//! the Eulerian numbers, and is taken out. If at `u = 1` the zero of `C` nearest to 0 is simple and alone on its circle,
//! and `B` does not vanish there, then by Rouche's theorem it stays so for `u` near 1. Its residue gives quasi-powers.

use rug::Rational;
use rustc_hash::FxHashMap;

use super::coefficients::valuations;
use crate::asymptotics::{Scale, Solution};
use crate::function::{Function, Singularities};
use crate::system::{Centre, Graph, Node, NodeId, System};

const MOST_NODES: usize = 200;
/// The highest power of `u - 1` that is taken out.
const HIGHEST_ORDER: usize = 4;
const BITS: u32 = 128;

pub fn holds(marked: &System) -> bool {
    // Elimination has had its say on a rational series.
    let is_wanted = marked.closure(&[marked.root]).len() <= MOST_NODES && !marked.is_algebraic(&[marked.root]);
    is_wanted && has_lone_simple_pole(marked.clone()).is_some()
}

fn has_lone_simple_pole(mut system: System) -> Option<()> {
    let [above, below] = as_fraction(&mut system)?;
    let marks = Vec::from_iter(0..system.marks.len());
    let mut in_mark = |node| {
        system.root = node;
        Some(system.expand_in_marks(&marks, Centre::One, HIGHEST_ORDER).ok()?.swap_remove(node))
    };
    let (above, below) = (in_mark(above)?, in_mark(below)?);
    // The series has Taylor coefficients in the mark, so `B` vanishes as fast as `C`.
    let order = below.iter().position(|&coefficient| coefficient != Graph::ZERO)?;
    (valuations(&system, &[below[order]])? == [0]).then_some(())?;
    let roots = [Graph::ONE, above[order]].map(|dividend| system.graph.quotient(dividend, below[order]));
    // Each pole on the circle adds at least a constant or a cosine to the coefficients of `1/C`.
    let (solution, behaviours) = Solution::find(system, &roots, &[], 1, BITS).ok()?;
    let joint = solution.joint(&behaviours).ok()?;
    let is_constant = joint.counts.period == 1 && joint.counts_have(&Scale::one());
    let share = joint.quotient(1).ok()??;
    let is_proved = behaviours.iter().all(|behaviour| behaviour.is_rigorous);
    (is_proved && is_constant && share.has_scale(&Scale::one()) && share.constant.sign().is_some()).then_some(())
}

/// The root as a quotient of entire functions.
fn as_fraction(system: &mut System) -> Option<[NodeId; 2]> {
    let mut fractions = FxHashMap::<NodeId, [NodeId; 2]>::default();
    for component in system.components(&[system.root]) {
        let id = (!component.is_recursive).then(|| component.members[0])?;
        let graph = &mut system.graph;
        let fraction = match graph[id].clone() {
            Node::Constant(_) | Node::Z | Node::Mark(_) => [id, Graph::ONE],
            Node::Unknown(unknown) => fractions[&system.unknowns[unknown].right],
            Node::Construction { formula, .. } => fractions[&formula],
            Node::Sum(terms) => terms
                .iter()
                .fold([Graph::ZERO, Graph::ONE], |sum, (term, weight)| plus(graph, sum, fractions[term], weight)),
            Node::Product(a, b) => [0, 1].map(|part| graph.product(fractions[&a][part], fractions[&b][part])),
            Node::Quotient(a, b) => [0, 1].map(|part| graph.product(fractions[&a][part], fractions[&b][1 - part])),
            Node::Power(a, exponent) if exponent.is_integer() => fractions[&a].map(|part| graph.power(part, &exponent)),
            Node::Apply(function, a) => match fractions[&a] {
                [a, Graph::ONE] if function.singularities == Singularities::Nowhere => {
                    [graph.apply(function, a), Graph::ONE]
                }
                [a, Graph::ONE] if function == Function::tan => {
                    [Function::sin, Function::cos].map(|it| graph.apply(it, a))
                }
                _ => return None,
            },
            Node::Power(..) | Node::Dilate(..) | Node::Compose(..) | Node::Polya { .. } | Node::Formal(..) => {
                return None;
            }
        };
        fractions.insert(id, fraction);
    }
    Some(fractions[&system.root])
}

/// `a/b + weight c/d`
fn plus(graph: &mut Graph, [a, b]: [NodeId; 2], [c, d]: [NodeId; 2], weight: &Rational) -> [NodeId; 2] {
    let [left, right, below] =
        if b == d { [a, c, b] } else { [(a, d), (c, b), (b, d)].map(|(x, y)| graph.product(x, y)) };
    [graph.combination([(left, 1.into()), (right, weight.clone())]), below]
}
