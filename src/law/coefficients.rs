//! The Taylor coefficients of a marked system in its marks, where it has them.

use crate::error::{Error, Result};
use crate::system::{Centre, Coefficients, Graph, MarkId, Node, NodeId, System};
use crate::{normal, series};

/// How far to look for the first term of a divisor.
const LATEST_TERM: usize = 64;

/// The system in a form whose Taylor coefficients in the marks can be taken.
pub fn expandable(marked: &System) -> Result<System> {
    let system = normal::regular_at_zero(&marked.without_substitutions())?;
    let substitutes_mark = |node| matches!(system.graph[node], Node::Compose(_, inner) if system.holds_mark(inner));
    if system.closure(&[system.root]).into_iter().any(substitutes_mark) {
        return Err(Error::undecided("a series with a mark is substituted for z within a recursive definition"));
    }
    Ok(system)
}

/// As [`System::expand_in_marks`], with what it takes for granted checked on exact coefficients.
///
/// Expanding in the mark first gives the same as expanding in `z` first, if each factor starts with the same power of
/// `z` as its first coefficient in the mark. That also shows that this coefficient is not the series 0.
pub fn in_marks(system: &mut System, marks: &[MarkId], centre: Centre, order: usize) -> Result<Coefficients> {
    let mut factors = system.factors(&system.layers(), |_| true);
    let table = system.expand_in_marks(marks, centre, order)?;
    factors.retain(|&factor| table[factor][0] != factor);
    let first =
        |&factor: &NodeId| table[factor].iter().copied().find(|&node| node != Graph::ZERO).unwrap_or(Graph::ZERO);
    let firsts: Vec<_> = factors.iter().map(first).collect();
    // A divisor may be 0 with the mark at 1, if what it divides is too.
    let with_mark = || {
        let found = series::polynomials(system, &factors, 0, 8).ok().filter(|_| system.marks.len() == 1)?;
        found.iter().map(|series| series.iter().position(|term| !term.is_empty())).collect()
    };
    match (valuations(system, &factors).or_else(with_mark), valuations(system, &firsts)) {
        (Some(whole), Some(first)) if whole == first => Ok(table),
        _ => Err(Error::undecided(
            "a divisor, or the operand of a root or a logarithm, may vanish at the value of the mark that matters",
        )),
    }
}

/// With the marks at 1. `None` unless each has a first term.
pub fn valuations(system: &System, nodes: &[NodeId]) -> Option<Vec<usize>> {
    if nodes.is_empty() {
        return Some(Vec::new());
    }
    [0, LATEST_TERM].into_iter().find_map(|upto| {
        let coefficients = series::coefficients(system, nodes, upto).ok()?;
        coefficients.iter().map(|series| series.iter().position(|term| *term != 0)).collect()
    })
}

/// The same system, where a division by a power of a mark comes after the products, which may hold that power.
pub fn dividing_last(marked: &System) -> System {
    let mut system = marked.clone();
    system.rewrite(&[marked.root], |system, _, rebuilt| {
        let graph = &mut system.graph;
        let (bare, weight) = graph.unscaled(rebuilt);
        let Node::Product(a, b) = graph[bare] else { return rebuilt };
        let [(a, over_a), (b, over_b)] = [a, b].map(|node| match graph[node] {
            Node::Quotient(dividend, divisor) if is_monomial_in_marks(graph, divisor) => (dividend, divisor),
            _ => (node, Graph::ONE),
        });
        let (dividend, divisor) = (graph.product(a, b), graph.product(over_a, over_b));
        let quotient = graph.quotient(dividend, divisor);
        graph.scaled(quotient, weight)
    });
    system
}

fn is_monomial_in_marks(graph: &Graph, node: NodeId) -> bool {
    let is_product = matches!(graph[node], Node::Mark(_) | Node::Product(..) | Node::Power(..));
    is_product && graph[node].operands().into_iter().all(|operand| is_monomial_in_marks(graph, operand))
}
