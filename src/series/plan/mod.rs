//! Compiles the nodes of a system to a program, or finds why they are not well-defined power series.
//!
//! An unknown is the limit of iteration from 0. That limit must be reached coefficient by coefficient in finitely many
//! steps, except that a linear dependence at equal size is solved if its pivots are positive.

mod constants;
mod cycles;
mod elimination;
mod factoring;
mod fault;
mod lower;
mod recursion;
mod writer;

use rustc_hash::FxHashMap;

use self::fault::Fault;
use self::writer::ProgramWriter;
use super::engine::Engine;
use super::form::{Form, Slot};
use super::laurent::Laurent;
use super::program::{NEVER, Operation, Program};
use super::ring::{Laurents, Semiring};
use crate::error::Result;
use crate::system::{Formal, Layer, MarkId, Node, NodeId, System, reachable};

/// Up to this size, a composition costs less than copying equations may.
const SHORT_COMPOSITION: usize = 64;

pub struct SeriesPlan {
    pub program: Program,
    /// For each node that was asked for, its constant term and the slot of the rest.
    pub roots: Vec<(Laurent, Slot)>,
    /// The slots that the roots need.
    pub live: Vec<Slot>,
    pub labelled: bool,
}

impl SeriesPlan {
    /// All marks but the one given are set to 1.
    pub fn new(system: &System, roots: &[NodeId], mark: Option<MarkId>) -> Result<Self> {
        let (planner, roots) = Planner::run(system, roots, mark)?;
        let (program, slots) = (planner.writer.program, Vec::from_iter(roots.iter().map(|root| root.1)));
        let live = reachable(program.operations.len(), &slots, |slot| program.operands(slot));
        Ok(Self { program, roots, live, labelled: system.labelled })
    }

    /// The plan of the root. A composition takes cubic time, so where it can be, it is a copy of the outer equations.
    pub fn for_counts(system: &System, upto: usize) -> Result<Self> {
        let plan = Self::new(system, &[system.root], None)?;
        let copied = (upto > SHORT_COMPOSITION && plan.tabulated().is_some()).then(|| system.without_substitutions());
        let copied = copied.and_then(|system| Self::new(&system, &[system.root], None).ok());
        Ok(copied.filter(|plan| plan.tabulated().is_none()).unwrap_or(plan).factored())
    }

    /// With fewer products, for a run that is long enough to repay the search.
    pub fn factored(mut self) -> Self {
        factoring::factor_sums(&mut self.program, &self.live);
        self.live = reachable(self.program.operations.len(), &self.root_slots(), |slot| self.program.operands(slot));
        self
    }

    pub fn root_slots(&self) -> Vec<Slot> {
        self.roots.iter().map(|root| root.1).collect()
    }

    /// The least valuation of a series whose powers a composition tabulates in full.
    pub fn tabulated(&self) -> Option<i64> {
        let valuation = |operation: &Operation| match operation {
            Operation::Compose(it) if it.degree == NEVER => Some(self.program.valuations[it.inner]),
            _ => None,
        };
        self.operations().filter_map(valuation).min()
    }

    pub fn operations(&self) -> impl Iterator<Item = &Operation> {
        self.live.iter().map(|&slot| &self.program.operations[slot])
    }

    /// Has the given series work out at one go what the coefficients up to a size will need.
    pub fn fetch(&self, upto: usize) -> Result<()> {
        let lead = |it: &Operation| if let Operation::Linear(form) = it { (-form.lowest_shift()).max(0) } else { 0 };
        self.operations().try_for_each(|operation| match operation {
            Operation::Given(given, mark) => {
                given.coefficient(*mark, upto + self.operations().map(lead).fold(0, i64::max) as usize).map(drop)
            }
            _ => Ok(()),
        })
    }

    /// The number of operations whose cost for a coefficient grows with the size.
    pub fn convolutions(&self) -> usize {
        self.operations().filter(|it| matches!(it, Operation::Product(..) | Operation::Compose(_))).count()
    }

    pub fn coefficient<R: Semiring>(&self, engine: &mut Engine<R>, root: usize, n: usize) -> Result<R::Element> {
        let (head, slot) = &self.roots[root];
        if n == 0 { Ok(engine.ring.constant(head)) } else { engine.coefficient(&self.program, *slot, n as i64) }
    }

    /// Coefficients `0..=upto` of each root.
    pub fn run<R: Semiring>(&self, engine: &mut Engine<R>, upto: usize) -> Result<Vec<Vec<R::Element>>> {
        (0..self.roots.len()).map(|root| (0..=upto).map(|n| self.coefficient(engine, root, n)).collect()).collect()
    }
}

/// By node, a bound on the order of its pole at 0, which is 0 exactly if it has none or the root does not reach it.
pub fn pole_orders(system: &System, mark: Option<MarkId>) -> Result<Vec<i64>> {
    let (planner, _) = Planner::run(system, &[system.root], mark)?;
    Ok(planner.values.iter().map(|value| value.as_ref().map_or(0, |value| value.pole)).collect())
}

/// How late a series may change course: the power of `z` by which every part of the roots' equations has acted once.
/// It is the highest degree of a part when multiplied out, with each unknown of a recursion standing for its first terms.
pub fn onset(system: &System, roots: &[NodeId]) -> Result<usize> {
    let (planner, _) = Planner::run(system, roots, None)?;
    let first_power = |id: NodeId| match planner.writer.program.valuation_of(&planner.value(id).form.tail()) {
        NEVER.. => 0,
        valuation => (valuation - planner.value(id).pole).max(0) as usize,
    };
    let of_given = |id: NodeId| {
        let Node::Formal(Formal::Given(given), _) = &system.graph[id] else { return 0 };
        given.sequence().onset().min(usize::MAX / 8)
    };
    let mut degrees = vec![0; system.graph.len()];
    for component in system.components(roots) {
        // The first round takes the unknowns for constants, which shows what the recursion starts from.
        let Layer { equations, steps, .. } = system.layer(&component);
        for is_seeded in [false, true] {
            let least = |id: NodeId| if is_seeded { first_power(id).max(of_given(id)) } else { 0 };
            steps.iter().for_each(|&id| degrees[id] = system.degree(id, &degrees).max(least(id)));
            let found: Vec<_> =
                equations.iter().map(|&(id, right)| (id, degrees[right].max(first_power(id)))).collect();
            found.into_iter().for_each(|(id, degree)| degrees[id] = degree);
        }
    }
    Ok(degrees.into_iter().fold(0, usize::max))
}

/// `form / z^pole`. A part of an expression may have a pole that the rest removes.
#[derive(Debug, Clone, Default)]
struct Value {
    form: Form,
    pole: i64,
    /// The node that brought in the pole.
    culprit: NodeId,
}

impl Value {
    fn over(form: Form, power: i64, culprit: NodeId) -> Self {
        Self { form: form.shifted((-power).max(0)), pole: power.max(0), culprit }
    }
}

struct Planner<'a> {
    system: &'a System,
    mark: Option<MarkId>,
    writer: ProgramWriter,
    /// Gives the first coefficients of what is already compiled.
    engine: Engine<Laurents>,
    values: Vec<Option<Value>>,
    /// The recursive component that is being compiled, in increasing order. Its coefficients cannot be had yet.
    open: Vec<NodeId>,
    /// Stand-ins for the values of the open nodes, with the same first terms.
    trial: FxHashMap<NodeId, Value>,
}

impl<'a> Planner<'a> {
    /// Compiles the roots, and gives the constant term of each with the slot of the rest.
    fn run(system: &'a System, roots: &[NodeId], mark: Option<MarkId>) -> Result<(Self, Vec<(Laurent, Slot)>)> {
        let ((writer, open, trial), values) = (Default::default(), vec![None; system.graph.len()]);
        let mut planner = Self { system, mark, writer, engine: Engine::new(Laurents), values, open, trial };
        let roots = planner.compile(roots).map_err(|fault| fault.explain(system))?;
        Ok((planner, roots))
    }

    fn compile(&mut self, roots: &[NodeId]) -> Result<Vec<(Laurent, Slot)>, Fault> {
        for component in self.system.components(roots) {
            if component.is_recursive {
                self.lower_recursive(&component)?;
            } else {
                self.lower(component.members[0])?;
            }
        }
        let forms = roots.iter().map(|&root| self.series(root)).collect::<Result<Vec<_>, _>>()?;
        let roots = forms.iter().map(|form| (form.head(), self.writer.slot(&form.tail()))).collect();
        self.close_unless_open();
        Ok(roots)
    }

    fn value(&self, id: NodeId) -> &Value {
        self.values[id].as_ref().expect("operands are compiled before their users")
    }

    fn is_open(&self, id: NodeId) -> bool {
        self.open.binary_search(&id).is_ok()
    }
}
