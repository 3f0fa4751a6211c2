//! Products whose exponents grow exponentially, which are the multisets or the sets of a rational class.
//!
//! The radius of that class is below 1, so only the first term of the Pólya sum is singular there, and the product has
//! an essential singularity.

use rug::Rational;
use rug::ops::Pow;

use super::structure::binomials;
use crate::asymptotics::method::{Problem, Started};
use crate::asymptotics::saddle::essential;
use crate::system::{Binomials, Graph, NodeId, Polya};

pub fn start(problem: &Problem) -> Started {
    let (mut system, mut is_changed) = (problem.system.clone(), false);
    let given = [&problem.roots[..], &problem.companions].concat();
    let image = system.rewrite(&given, |system, _, node| {
        let grows = |all: &&[Binomials]| all.iter().any(|each| each.exponent.ratio > 1);
        let Some(all) = binomials(system, node).filter(grows).map(<[_]>::to_vec) else { return node };
        let terms: Option<Vec<_>> = all.iter().map(|each| logarithm(&mut system.graph, each)).collect();
        is_changed |= terms.is_some();
        terms.map_or(node, |terms| system.graph.sum(terms))
    });
    let [roots, companions] =
        [&problem.roots, &problem.companions].map(|all| all.iter().map(|&node| image[node]).collect());
    if is_changed { essential::start(&Problem { system, roots, companions, bits: problem.bits }) } else { Ok(None) }
}

fn logarithm(graph: &mut Graph, binomials: &Binomials) -> Option<NodeId> {
    let Binomials { first, degree, weight, exponent, divisor_power: None } = binomials else { return None };
    let sign = weight.factor.coefficient(0);
    (weight.ratio == 1 && weight.factor.degree() == 0 && *sign.as_abs() == 1 && degree.degree() == 1).then_some(())?;
    let scale = exponent.ratio.clone().pow(i32::from(i16::try_from(*first).ok()?)) * &sign;
    let value = |step: usize| exponent.factor.evaluate(&(Rational::from(step) + *first)) * &scale;
    let mut differences: Vec<Rational> = (0..=exponent.factor.degree()).map(value).collect();
    // The sum of `binomial(k, j) y^k` is `y^j/(1 - y)^(j + 1)`.
    let step = graph.power(Graph::Z, degree.leading());
    let y = graph.scaled(step, &exponent.ratio);
    let (start, divisor) = (graph.power(Graph::Z, degree.evaluate(&(*first).into())), graph.difference(Graph::ONE, y));
    let (mut term, mut terms) = (graph.quotient(start, divisor), Vec::new());
    while let Some(difference) = differences.first() {
        terms.push((term, difference.clone()));
        let raised = graph.product(term, y);
        term = graph.quotient(raised, divisor);
        differences = differences.windows(2).map(|pair| Rational::from(&pair[1] - &pair[0])).collect();
    }
    let class = graph.combination(terms);
    let rest = graph.polya(if sign > 0 { Polya::Powerset } else { Polya::Multiset }, 0, class);
    Some(graph.sum([class, rest]))
}
