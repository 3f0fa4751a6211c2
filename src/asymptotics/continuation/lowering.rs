//! From a system to a program: functions in exponentials and logarithms, and substitutions written out where that ends.

use rug::Rational;
use rustc_hash::FxHashMap;

use super::program::{Op, Program, Slot};
use super::table::Tables;
use crate::function::{EXP, Function, LOG, Slope, Value};
use crate::system::{Formal, Graph, Node, NodeId, System};

/// A longer program is not of this method's kind.
const MOST_SLOTS: usize = 3_000;

pub struct Lowered {
    pub program: Program,
    pub tables: Tables,
    pub roots: Vec<Slot>,
    /// For each unknown, the slot that its equation makes 0.
    pub residuals: FxHashMap<Slot, Slot>,
}

struct Lowering<'a> {
    system: &'a System,
    lowered: Lowered,
    /// For each node on a cycle, its strongly connected component.
    cycles: FxHashMap<NodeId, usize>,
    /// By a node and what stands for `z` in it.
    known: FxHashMap<(NodeId, Slot), Slot>,
    /// By an equation with its unknown made anonymous, and the constant term.
    solutions: FxHashMap<(Slot, Rational), Slot>,
    /// Whether integrals and derivatives are summed from their coefficients.
    sums_calculus: bool,
}

pub fn lower(system: &System, roots: &[NodeId], sums_calculus: bool) -> Value<Lowered> {
    let recursive = system.components(roots).into_iter().enumerate().filter(|(_, component)| component.is_recursive);
    let cycles = recursive.flat_map(|(index, component)| component.members.into_iter().map(move |node| (node, index)));
    let lowered = Lowered {
        program: Program::new(),
        tables: Tables::new(system),
        roots: Vec::new(),
        residuals: FxHashMap::default(),
    };
    let (known, solutions) = Default::default();
    let mut lowering = Lowering { system, lowered, cycles: cycles.collect(), known, solutions, sums_calculus };
    let roots = roots.iter().map(|&root| lowering.node(root, Program::Z)).collect::<Value<_>>()?;
    Ok(Lowered { roots, ..lowering.lowered })
}

impl Lowering<'_> {
    fn program(&mut self) -> &mut Program {
        &mut self.lowered.program
    }

    fn node(&mut self, id: NodeId, at: Slot) -> Value<Slot> {
        if let Some(&slot) = self.known.get(&(id, at)) {
            return Ok(slot);
        }
        if self.program().ops.len() > MOST_SLOTS {
            return Err("the equations are too long to be continued");
        }
        let (system, is_recursive) = (self.system, self.cycles.contains_key(&id));
        let slot = match system.graph[id] {
            Node::Constant(ref value) => self.program().scaled(Program::ONE, value),
            Node::Z => at,
            Node::Mark(_) => Program::ONE,
            Node::Unknown(unknown) if is_recursive => self.unknown(id, system.unknowns[unknown].right, at)?,
            Node::Unknown(unknown) => self.node(system.unknowns[unknown].right, at)?,
            Node::Construction { formula, .. } => self.node(formula, at)?,
            Node::Sum(ref terms) => {
                let terms = terms.iter().map(|(term, weight)| Ok((self.node(*term, at)?, weight.clone())));
                let terms = terms.collect::<Value<Vec<_>>>()?;
                self.program().sum(terms)
            }
            Node::Product(a, b) => {
                let (a, b) = (self.node(a, at)?, self.node(b, at)?);
                self.program().product(a, b)
            }
            Node::Quotient(a, b) => {
                let (a, b) = (self.node(a, at)?, self.node(b, at)?);
                let inverse = self.program().power(b, Rational::NEG_ONE);
                self.program().product(a, inverse)
            }
            Node::Power(a, ref exponent) => {
                let base = self.node(a, at)?;
                self.program().power(base, exponent)
            }
            Node::Apply(function, a) => {
                let operand = self.node(a, at)?;
                self.apply(function, operand)?
            }
            Node::Dilate(outer, k) => {
                let point = self.program().power(at, &k.into());
                self.substitution(id, outer, point)?
            }
            // Two changes of sign lead back, so the equations close.
            Node::Compose(outer, inner) if system.graph.unscaled(inner) == (Graph::Z, (-1).into()) => {
                let point = self.node(inner, at)?;
                self.node(outer, point)?
            }
            Node::Compose(outer, inner) => {
                let point = self.node(inner, at)?;
                self.substitution(id, outer, point)?
            }
            Node::Formal(Formal::Integral | Formal::Derivative, _) if is_recursive => {
                return Err("the series is defined by a differential equation");
            }
            Node::Formal(ref formal @ (Formal::Integral | Formal::Derivative), a)
                if at == Program::Z && !self.sums_calculus =>
            {
                let operand = self.node(a, at)?;
                self.program().push(if *formal == Formal::Integral {
                    Op::Integral(operand)
                } else {
                    Op::Derivative(operand)
                })
            }
            Node::Polya { .. } | Node::Formal(..) => self.series(id, at),
        };
        self.known.insert((id, at), slot);
        Ok(slot)
    }

    fn series(&mut self, id: NodeId, at: Slot) -> Slot {
        let table = self.lowered.tables.of(id);
        self.program().push(Op::Series { table, derivatives: 0, at })
    }

    /// A series that is substituted into its own definition would be written out without end.
    fn substitution(&mut self, id: NodeId, outer: NodeId, point: Slot) -> Value<Slot> {
        match self.cycles.get(&id).is_some_and(|cycle| self.cycles.get(&outer) == Some(cycle)) {
            true => Ok(self.series(outer, point)),
            false => self.node(outer, point),
        }
    }

    /// An equation that is written twice gets one unknown, so that its singularity ties with nothing.
    fn unknown(&mut self, id: NodeId, right: NodeId, at: Slot) -> Value<Slot> {
        let table = self.lowered.tables.of(id);
        let unknown = self.program().push(Op::Unknown { table, at });
        self.known.insert((id, at), unknown);
        let right = self.node(right, at)?;
        let residual = self.program().sum([(right, 1.into()), (unknown, (-1).into())]);
        let anonymous = self.program().push(Op::Unknown { table: usize::MAX, at: Program::Z });
        let equation = self.program().substituted(residual, &[(unknown, anonymous)]);
        let first = *self.solutions.entry((equation, self.lowered.tables.constant_term(table)?)).or_insert(unknown);
        if first == unknown {
            self.lowered.residuals.insert(unknown, residual);
        } else {
            self.program().define(unknown, first);
        }
        Ok(first)
    }

    fn apply(&mut self, function: Function, operand: Slot) -> Value<Slot> {
        match function.in_exponentials {
            _ if function == EXP => Ok(self.program().push(Op::Exp(operand))),
            _ if function == LOG => Ok(self.program().push(Op::Log(operand))),
            Some(formula) => self.formula(formula, operand),
            None => Err("a function has no formula in exponentials and logarithms"),
        }
    }

    fn formula(&mut self, formula: Slope, x: Slot) -> Value<Slot> {
        Ok(match formula {
            Slope::X => x,
            Slope::Y => return Err("a function's formula holds its own value"),
            Slope::Number(value) => self.program().scaled(Program::ONE, value),
            Slope::Power(Slope::Number(-1), 1, 2) => Program::I,
            Slope::Sum(a, b) => {
                let terms = [self.formula(*a, x)?, self.formula(*b, x)?];
                self.program().sum(terms.map(|term| (term, 1.into())))
            }
            Slope::Product(a, b) => {
                let (a, b) = (self.formula(*a, x)?, self.formula(*b, x)?);
                self.program().product(a, b)
            }
            Slope::Power(a, numerator, denominator) => {
                let base = self.formula(*a, x)?;
                self.program().power(base, &(numerator, denominator).into())
            }
            Slope::Apply(name, a) => {
                let operand = self.formula(*a, x)?;
                self.apply(Function::named(name).ok_or("a function is not in the table")?, operand)?
            }
        })
    }
}
