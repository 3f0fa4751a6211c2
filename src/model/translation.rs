//! From written equations to a system.

use std::collections::{BTreeMap, VecDeque};
use std::f64::consts::LOG10_2;

use rug::{Integer, Rational};
use rustc_hash::FxHashMap;

use super::constructions::{construct, raises_marks};
use super::copies::Pending;
use super::dependencies::Dependencies;
use super::endless::CATALYTIC;
use super::indices::Indices;
use super::infinite::infinite_class;
use super::operators::Reversion;
use super::substitution::dilates_to_its_powers;
use super::tails::Heads;
use super::terms::add_states;
use crate::error::{Error, Result};
use crate::function::LAMBERT_W;
use crate::grammar::functions::Closure;
use crate::source::Span;
use crate::spec::{
    EquationId, Expression, ExpressionKind, FirstTerm, ParameterId, Spec, Subject, TermSet, beyond_limit,
};
use crate::system::{Graph, NodeId, System, UnknownId};
use crate::{grammar, limits, series};

/// A divisor that holds marks is taken to vanish with them if it does to this many terms.
const VANISHING_TERMS: usize = 16;

/// An expression, in which mark `i` is to stand for `marked[i]` and all others are 1.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub spec: &'a Spec,
    pub root: &'a Expression,
    pub marked: &'a [ParameterId],
    /// The values of the indices around the root.
    pub indices: &'a [(String, i64)],
}

/// How much of the equations is written out.
#[derive(Clone, Copy)]
pub enum Extent<'a> {
    /// All, if that is finite.
    Whole,
    /// Sums up to this power of `z`, and so many steps into a family. What lies beyond has `head` for its constant term.
    Reach { reach: usize, head: i32, heads: Option<&'a Heads> },
    /// Families up to this member. A later one is that one again, or 0 if the closure is tightened.
    Level(i64, Closure),
    /// Each equation once, with mark `i` for parameter `i`, and nodes that replace the marks.
    Catalytic,
}

pub struct Translation {
    /// An implicit equation `left = right` stands as `Y = Y + right - left`.
    pub system: System,
    pub conditions: Vec<Condition>,
    /// Whether nothing is subtracted, substituted or differentiated.
    pub is_combinatorial: bool,
    /// Whether a sum was cut short for want of the constant terms of the series in it.
    pub needs_heads: bool,
    /// The series that have no marks to speak of.
    pub plain_series: Vec<(Subject, NodeId)>,
}

/// What is asked of an unknown besides its equation.
#[derive(Clone)]
pub struct Condition {
    pub unknown: UnknownId,
    pub is_implicit: bool,
    pub is_reversion: bool,
    pub first_terms: Vec<FirstTerm>,
}

/// The value of each mark, by increasing mark. A mark that is missing is 1.
pub type MarkValues = Vec<(ParameterId, NodeId)>;

#[derive(Clone)]
pub struct Scope {
    pub marks: MarkValues,
    pub indices: Indices,
    /// The member whose equation is being translated.
    pub member: Option<i64>,
    /// The steps to higher members and to new values of the marks that have led here.
    pub depth: usize,
}

impl Scope {
    pub fn value(&self, mark: ParameterId) -> NodeId {
        self.marks.binary_search_by_key(&mark, |&(mark, _)| mark).map_or(Graph::ONE, |index| self.marks[index].1)
    }
}

pub struct Translator<'a> {
    pub spec: &'a Spec,
    pub extent: Extent<'a>,
    pub dependencies: Dependencies,
    pub system: System,
    pub terms: FxHashMap<TermSet, NodeId>,
    /// By equation and member.
    pub copies: FxHashMap<(EquationId, Option<i64>), FxHashMap<MarkValues, UnknownId>>,
    pub pending: VecDeque<Pending>,
    pub auxiliaries: FxHashMap<(&'static str, NodeId), NodeId>,
    pub reversions: Vec<Reversion>,
    pub conditions: Vec<Condition>,
    pub is_combinatorial: bool,
    pub needs_heads: bool,
    pub plain_series: FxHashMap<Subject, NodeId>,
}

impl<'a> Source<'a> {
    pub fn new(spec: &'a Spec, root: &'a Expression, marked: &'a [ParameterId]) -> Self {
        Self { spec, root, marked, indices: &[] }
    }

    pub fn empty_system(&self) -> System {
        let marks = self.marked.iter().map(|&mark| self.spec.parameters[mark].name.clone()).collect();
        System { labelled: self.spec.labelled, marks, ..System::default() }
    }

    pub fn translate(&self, extent: Extent) -> Result<Translation> {
        let (spec, dependencies, mut system) =
            (self.spec, Dependencies::new(self.spec, self.root), self.empty_system());
        let (mut terms, mut sets) = (FxHashMap::default(), Vec::new());
        for set in dependencies.term_sets() {
            match infinite_class(&mut system.graph, spec, set) {
                Some(node) => drop(terms.insert(set, node)),
                None => sets.push(set),
            }
        }
        let (states, roots) = grammar::build_together(spec, &sets)?;
        let nodes = add_states(&mut system, &states);
        terms.extend(sets.into_iter().zip(roots.into_iter().map(|state| nodes[state])));

        // A parameter that is asked for twice is marked by the product of its marks.
        let (all, mut marks) = (Vec::from_iter(0..spec.parameters.len()), BTreeMap::new());
        for (mark, &parameter) in if let Extent::Catalytic = extent { &all } else { self.marked }.iter().enumerate() {
            let (mark, value) = (system.graph.mark(mark), marks.entry(parameter).or_insert(Graph::ONE));
            *value = system.graph.product(*value, mark);
        }
        let scope =
            Scope { marks: marks.into_iter().collect(), indices: Indices::new(self.indices), member: None, depth: 0 };
        let (copies, pending, auxiliaries, reversions, conditions, needs_heads, plain_series) = Default::default();
        let mut this = Translator {
            spec,
            extent,
            dependencies,
            system,
            terms,
            copies,
            pending,
            auxiliaries,
            reversions,
            conditions,
            is_combinatorial: true,
            needs_heads,
            plain_series,
        };
        this.system.root = this.expression(self.root, &scope)?;
        // A truncation goes breadth first, so that what it leaves out is far from the root on every way.
        while let Some(next) =
            if let Extent::Reach { .. } = extent { this.pending.pop_front() } else { this.pending.pop_back() }
        {
            this.define(next)?;
        }
        this.define_reversions();
        let Translator { system, conditions, is_combinatorial, needs_heads, plain_series, .. } = this;
        Ok(Translation {
            system,
            conditions,
            is_combinatorial,
            needs_heads,
            plain_series: plain_series.into_iter().collect(),
        })
    }
}

/// The constant factors are gathered first, since the graph would keep every partial product of them.
pub fn product(graph: &mut Graph, factors: &[NodeId], span: &Span) -> Result<NodeId> {
    let (series, constants): (Vec<_>, Vec<_>) = factors.iter().map(|&factor| graph.unscaled(factor)).unzip();
    let bits = |part: &Integer| f64::from(part.significant_bits().saturating_sub(1));
    let bits: f64 = constants.iter().map(|constant| bits(constant.numer()).max(bits(constant.denom()))).sum();
    if bits * LOG10_2 > limits::NUMBER_DIGITS as f64 {
        return Err(beyond_limit(span, "a number's digits", limits::NUMBER_DIGITS).into());
    }
    let series = graph.product_of(series);
    Ok(graph.scaled(series, constants.into_iter().product::<Rational>()))
}

impl Translator<'_> {
    pub fn expression(&mut self, expression: &Expression, scope: &Scope) -> Result<NodeId> {
        let mut parts = Vec::new();
        if !matches!(expression.kind, ExpressionKind::Series { .. } | ExpressionKind::Operator(..)) {
            for operand in expression.operands() {
                parts.push(self.expression(operand, scope)?);
            }
        }
        let first_new = self.system.graph.len();
        let node = self.combine(expression, &parts, scope)?;
        if self.system.graph.len() > limits::OPERATIONS {
            let what = "the operations in a system, with its constructions, sums and families written out";
            return Err(beyond_limit(&expression.span, what, limits::OPERATIONS).into());
        }
        if !matches!(expression.kind, ExpressionKind::Series { .. }) {
            self.locate(first_new, expression);
        }
        Ok(node)
    }

    /// The node of an expression, given those of its operands unless it is a series or an operator.
    fn combine(&mut self, expression: &Expression, parts: &[NodeId], scope: &Scope) -> Result<NodeId> {
        self.require_meaning(expression, parts, scope)?;
        let graph = &mut self.system.graph;
        Ok(match &expression.kind {
            ExpressionKind::Number(value) => graph.constant(value),
            ExpressionKind::Z => Graph::Z,
            ExpressionKind::Mark(mark) => scope.value(*mark),
            ExpressionKind::Series { .. } => return self.series(expression, None, scope),
            ExpressionKind::Operator(..) => return self.operator(expression, scope),
            ExpressionKind::Negation(_) => {
                self.is_combinatorial = false;
                graph.scaled(parts[0], -1)
            }
            ExpressionKind::Sum(_) => graph.sum(parts.iter().copied()),
            ExpressionKind::Product(_) => product(graph, parts, &expression.span)?,
            ExpressionKind::Quotient(..) => graph.quotient(parts[0], parts[1]),
            ExpressionKind::Power(_, exponent) => graph.power(parts[0], exponent),
            ExpressionKind::Apply(LAMBERT_W, _) => self.lambert(parts[0], &expression.span),
            ExpressionKind::Apply(function, _) => graph.apply(*function, parts[0]),
            ExpressionKind::Construction(kind, _, bounds) => {
                construct(graph, *kind, self.spec.labelled, parts[0], *bounds, &expression.span)?
            }
        })
    }

    /// Stops where putting values for the marks first and evaluating afterwards would change the meaning.
    fn require_meaning(&self, expression: &Expression, parts: &[NodeId], scope: &Scope) -> Result<()> {
        let graph = &self.system.graph;
        // A dividend that is plainly 0 would hide a divisor that is 0 less plainly.
        let vanishes = |divisor: NodeId| {
            let is_zero = || {
                series::coefficients(&self.system, &[divisor], VANISHING_TERMS)
                    .is_ok_and(|it| it[0].iter().all(Rational::is_zero))
            };
            divisor == Graph::ZERO || parts[0] == Graph::ZERO && graph.closed_expression(divisor).is_some() && is_zero()
        };
        match &expression.kind {
            ExpressionKind::Quotient(_, divisor)
                if (parts[0] == Graph::ZERO || parts[1] == Graph::ZERO)
                    && !matches!(self.extent, Extent::Catalytic)
                    && !self.dependencies.marks_in(divisor).is_empty()
                    && vanishes(parts[1]) =>
            {
                Err(Error::undecided(CATALYTIC))
            }
            ExpressionKind::Construction(kind, operand, _)
                if raises_marks(*kind, self.spec.labelled)
                    && !scope.marks.iter().all(|&(mark, value)| {
                        dilates_to_its_powers(graph, value) || !self.dependencies.marks_in(operand).contains(&mark)
                    }) =>
            {
                Err(Error::undecided(format!(
                    "`{}` raises its marks to powers, so only 0 or a product of z and marks can replace one of them",
                    expression.span.text()
                )))
            }
            _ => Ok(()),
        }
    }

    /// Records where the nodes from `first_new` on were written, unless the expression cannot be at fault.
    pub fn locate(&mut self, first_new: NodeId, expression: &Expression) {
        use ExpressionKind::{Apply, Construction, Operator, Power, Quotient, Series};
        // The parts of a sum have places of their own, and there may be very many.
        let first =
            if let Operator(..) = expression.kind { first_new.max(self.system.graph.len() - 3) } else { first_new };
        if matches!(
            expression.kind,
            Series { .. } | Quotient(..) | Power(..) | Apply(..) | Construction(..) | Operator(..)
        ) {
            for node in first..self.system.graph.len() {
                self.system.spans.entry(node).or_insert_with(|| expression.span.clone());
            }
        }
    }
}
