//! Where else on its circle a critical event can happen: at the roots of unity of some order, its period.
//!
//! Let `P` have non-negative coefficients and `P(r) = c`. Then `P(r w) = c` with `|w| = 1` only if `w^n = 1` for each
//! exponent `n` of `P` (the daffodil lemma). For a block, the same holds of the exponents along the cycles of its
//! Jacobian matrix (Wielandt's theorem). The exponents are those of exact coefficients, or of equations in which
//! nothing can cancel. Using only some of them gives a multiple of the period, which is safe.

use std::cell::RefCell;

use rug::Rational;

use super::condensation::{Condensation, Stage};
use super::linear::{Row, map_rows};
use super::locate::Singularity;
use crate::error::{Error, Result};
use crate::function::Ring;
use crate::number::lcm;
use crate::series;
use crate::system::{Builder, Graph, Node, NodeId, Support, System, Values};

/// How many coefficients are looked at, one try after the other. The last two only serve to find any cycle at all.
const PREFIXES: [usize; 4] = [24, 128, 512, 4096];
/// A division by `z` may give an entry of the Jacobian matrix a pole, which this power of `z` removes.
const CLEARING_POWER: usize = 64;

impl Singularity {
    /// A common multiple of the periods of the critical events.
    pub fn period(&self) -> Result<usize> {
        self.point.critical.iter().try_fold(1, |period, event| Ok(lcm(period, self.period_at(event.stage)?)))
    }

    /// A multiple of the period of one event.
    pub fn period_at(&self, stage: usize) -> Result<usize> {
        let period = period(&self.evaluator.dag, stage)?;
        period.ok_or_else(|| Error::undecided("the period of the counts could not be bounded"))
    }
}

/// The first coefficients of the series that counts the closed walks through one vertex of an event's matrix.
pub fn closed_walks(dag: &Condensation, stage: usize, upto: usize) -> Result<Vec<Rational>> {
    let (mut system, rows, shift) = entries(dag, stage)?;
    let unknowns: Vec<_> = rows.iter().map(|_| system.declare("walks")).collect();
    let power = system.graph.power(Graph::Z, shift);
    for (row, &unknown) in rows.iter().zip(&unknowns) {
        let mut terms = Vec::from_iter((unknown == unknowns[0]).then_some(power));
        for &(column, entry) in row {
            terms.push(system.graph.product(entry, system.unknowns[unknowns[column]].node));
        }
        system.unknowns[unknown].right = system.graph.sum(terms);
    }
    let walks = series::coefficients(&system, &[system.unknowns[unknowns[0]].node], upto + shift)?;
    Ok(walks[0][shift..].to_vec())
}

/// Of an event's matrix. `None` if no cycle was seen.
fn period(dag: &Condensation, stage: usize) -> Result<Option<usize>> {
    // Too many exponents give a divisor of the period.
    let least = match &dag.stages[stage] {
        Stage::Block(block) => block.jacobian(&dag.system.graph, &dag.supports).map_or(0, |rows| divisor(&rows)),
        _ => dag.supports.of(dag.nodes_of(stage)[0]).divisor(),
    };
    let cannot_cancel =
        matches!(&dag.stages[stage], Stage::Block(block) if is_positive_polynomial(&dag.system, &block.unknowns));
    let mut found = if cannot_cancel { least } else { 0 };
    if found == 0 {
        let (mut system, rows, shift) = entries(dag, stage)?;
        let power = system.graph.power(Graph::Z, shift);
        let cleared: Vec<_> = rows.iter().flatten().map(|&(_, entry)| system.graph.product(power, entry)).collect();
        for length in PREFIXES {
            let prefixes = series::coefficients(&system, &cleared, length + shift)?;
            let mut seen = prefixes.iter().map(|prefix| Support::of_coefficients(prefix).shifted(-(shift as i64)));
            let row = |row: &Row<NodeId>| row.iter().map(|(column, _)| *column).zip(seen.by_ref()).collect();
            found = divisor(&rows.iter().map(row).collect::<Vec<_>>());
            if found > 0 && (found == least || length >= PREFIXES[1]) {
                break;
            }
        }
    }
    Ok(usize::try_from(found).ok().filter(|&found| found > 0))
}

/// Whether the roots are built from `z` and positive constants by sums, products and recursion.
pub fn is_positive_polynomial(system: &System, roots: &[NodeId]) -> bool {
    system.closure(roots).into_iter().all(|node| match &system.graph[node] {
        Node::Constant(value) => *value > 0,
        Node::Sum(terms) => terms.iter().all(|(_, weight)| *weight > 0),
        Node::Power(_, exponent) => exponent.is_integer(),
        other => matches!(other, Node::Z | Node::Unknown(_) | Node::Product(..)),
    })
}

/// The system with a node for each entry of an event's matrix, those nodes, and a power of `z` that clears their poles.
/// The matrix of a factor `c - P` has the one entry `P/c`.
fn entries(dag: &Condensation, stage: usize) -> Result<(System, Vec<Row<NodeId>>, usize)> {
    let mut system = dag.system.clone();
    let Stage::Block(block) = &dag.stages[stage] else {
        let node = dag.nodes_of(stage)[0];
        let entry =
            system.graph.combination([(Graph::ONE, 1.into()), (node, -dag.constant_terms[node].clone().recip())]);
        return Ok((system, vec![vec![(0, entry)]], 0));
    };
    let graph = RefCell::new(system.graph);
    let itself = |node: NodeId| Builder { graph: &graph, node };
    let mut values = Values::new(itself(Graph::Z), 0);
    for node in dag.needed_by(&block.unknowns) {
        values.set(node, Ok(itself(node)));
    }
    let rows = block.jacobian(&dag.system.graph, &values).map_err(Error::undecided)?;
    let rows = map_rows(&rows, |entry| entry.node);
    let divides_by_z = |&node: &NodeId| matches!(dag.system.graph[node], Node::Quotient(_, divisor) if dag.constant_terms[divisor].is_zero());
    let shift = if block.members.iter().any(divides_by_z) { CLEARING_POWER } else { 0 };
    Ok((System { graph: graph.into_inner(), ..system }, rows, shift))
}

/// The greatest common divisor of the exponents along the cycles through the first vertex.
fn divisor(rows: &[Row<Support>]) -> i64 {
    // All walks from the first vertex to another have their exponents in one progression.
    let mut walks = vec![Support::Empty; rows.len()];
    walks[0] = Support::single(0);
    let mut pending = vec![0];
    while let Some(from) = pending.pop() {
        for (to, entry) in &rows[from] {
            let longer = walks[*to].add(&walks[from].mul(entry));
            if std::mem::replace(&mut walks[*to], longer) != longer {
                pending.push(*to);
            }
        }
    }
    walks[0].step()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_entry_of_a_long_sum_is_built_without_all_its_partial_sums() {
        // The derivative is a sum of about 800 terms, whose partial sums would have 320,000 together.
        let system = crate::tests::system("T = z MSet(T, <= 40)");
        let root = system.root;
        let dag = Condensation::new(system, &[root]).unwrap();
        let block = dag.stages.iter().position(|stage| matches!(stage, Stage::Block(_))).unwrap();
        let graph = entries(&dag, block).unwrap().0.graph;
        let terms: usize = (0..graph.len()).map(|node| graph[node].operands().len()).sum();
        assert!(terms < 60_000, "{terms}");
    }
}
