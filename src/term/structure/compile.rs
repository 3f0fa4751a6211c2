//! From an equation to a grammar.

use rug::Integer;
use rustc_hash::FxHashMap;

use super::notation::{Notation, Role};
use super::states::States;
use super::tags::tell_apart;
use super::{Collection, Kind};
use crate::error::{Diagnostic, Error, Result, abridged};
use crate::grammar::{self, Grammar, StateId, redirect};
use crate::limits::OPERATIONS;
use crate::number::as_whole;
use crate::source::Span;
use crate::spec::{
    Cardinality, Construction, EquationId, Expression, ExpressionKind, ParameterId, Spec, Subject, beyond_limit,
};
use crate::term::flat::Symbol;
use crate::term::pairs::{add_state, transparent};
use crate::term::sizes::least_sizes;

/// Scopes of one equation, beyond which it is taken to substitute into itself without end.
const MOST_SCOPES: usize = 64;

/// What `z` and the marks stand for inside a series that was given arguments.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Scope {
    atom: Option<StateId>,
    /// The marks that were replaced, in increasing order, each with another or with 1.
    marks: Vec<(ParameterId, Option<ParameterId>)>,
}

impl Scope {
    fn mark(&self, mark: ParameterId) -> Option<ParameterId> {
        self.marks.iter().find(|(replaced, _)| *replaced == mark).map_or(Some(mark), |(_, value)| *value)
    }
}

struct Compiler<'a> {
    spec: &'a Spec,
    states: States<'a>,
    collections: Vec<Collection>,
    /// Each collection's place in the file.
    spans: Vec<&'a Span>,
    series: FxHashMap<Subject, Vec<(Scope, StateId)>>,
    pending: Vec<(EquationId, Scope, StateId)>,
}

/// Refuses the first part that is no construction. States may be unreachable or have no term.
pub fn compile(spec: &Spec, equation: EquationId) -> Result<(Grammar, Notation, Vec<Collection>)> {
    let (collections, spans, series, pending) = Default::default();
    let mut compiler = Compiler { spec, states: States::new(spec), collections, spans, series, pending };
    compiler.states.grammar.root =
        compiler.series(Subject::Equation(equation), Scope::default(), &spec.equations[equation].span)?;
    while let Some((equation, scope, state)) = compiler.pending.pop() {
        let right = compiler.right_side(equation, &scope)?;
        compiler.states.grammar.states[state].productions = vec![transparent(vec![right])];
    }
    let Compiler { states: States { mut grammar, mut symbols, sums, atom, .. }, mut collections, spans, .. } = compiler;
    tell_apart(&mut grammar, &mut symbols, &sums);
    let least = least_sizes(&grammar);
    for (collection, span) in collections.iter().zip(spans) {
        if collection.kind.is_labelled() && least[collection.element] == Some(0) {
            return Err(refusal(span, "a component of size 0 has no label to tell it from another"));
        }
    }
    for state in &mut grammar.states {
        state.productions.retain(|production| production.children.iter().all(|&child| least[child].is_some()));
    }
    collections.retain(|collection| least[collection.state].is_some());
    Ok((grammar, Notation::new(symbols, atom as Symbol, spec.labelled), collections))
}

fn refusal(span: &Span, help: &str) -> Error {
    let message = format!("`{}` is no construction, so it has no structures to list or draw", abridged(span.text()));
    Diagnostic::at(span, message).with_help(help).into()
}

impl<'a> Compiler<'a> {
    fn series(&mut self, subject: Subject, scope: Scope, span: &Span) -> Result<StateId> {
        let known = self.series.entry(subject).or_default();
        if let Some((_, state)) = known.iter().find(|(other, _)| *other == scope) {
            return Ok(*state);
        }
        let state = match subject {
            Subject::Equation(_) if known.len() == MOST_SCOPES => {
                return Err(refusal(span, "it replaces `z` again and again; `MSet(A, = 2)` gives unordered pairs"));
            }
            Subject::Equation(equation) => {
                let state = add_state(&mut self.states.grammar, Vec::new());
                self.pending.push((equation, scope.clone(), state));
                state
            }
            Subject::Terms(_) if scope.atom.is_some() => {
                return Err(refusal(span, "the terms of a sort have no atoms that could be replaced"));
            }
            Subject::Terms(terms) => {
                let (mut own, offset) = (grammar::build(self.spec, terms, &[])?, self.states.grammar.states.len());
                redirect(&mut own.states, |state| state + offset);
                self.states.grammar.states.append(&mut own.states);
                own.root + offset
            }
        };
        known.push((scope, state));
        Ok(state)
    }

    fn right_side(&mut self, equation: EquationId, scope: &Scope) -> Result<StateId> {
        let equation = &self.spec.equations[equation];
        match &equation.right.kind {
            ExpressionKind::Number(one) if *one == 1 => Ok(self.states.node(&equation.name, 0, Vec::new())),
            _ => self.expression(&equation.right, scope),
        }
    }

    fn expression(&mut self, expression: &'a Expression, scope: &Scope) -> Result<StateId> {
        let summands = match &expression.kind {
            ExpressionKind::Sum(summands) => summands,
            _ => std::slice::from_ref(expression),
        };
        let mut alternatives = Vec::new();
        for summand in summands {
            let (state, coefficient) = self.summand(summand, scope)?;
            let name = match summand.kind {
                ExpressionKind::Series { subject, .. } => Some(self.spec.name_of(subject)),
                _ => None,
            };
            alternatives.extend(self.states.copies(state, &coefficient).into_iter().map(|copy| (copy, name)));
            if self.states.grammar.states.len() + alternatives.len() > OPERATIONS {
                let what = "the operations in a system, with its constructions written out";
                return Err(beyond_limit(&summand.span, what, OPERATIONS).into());
            }
        }
        Ok(self.states.sum(alternatives))
    }

    /// The structures of a summand, and its coefficient.
    fn summand(&mut self, summand: &'a Expression, scope: &Scope) -> Result<(StateId, Integer)> {
        let written = match &summand.kind {
            ExpressionKind::Product(factors) => factors,
            _ => std::slice::from_ref(summand),
        };
        let (mut coefficient, mut marks, mut factors, mut arity) = (Integer::from(1), Vec::new(), Vec::new(), 0);
        for factor in written {
            let (base, exponent) = match &factor.kind {
                ExpressionKind::Power(base, exponent) => {
                    let natural = as_whole::<u32>(exponent);
                    (&**base, natural.ok_or_else(|| refusal(&factor.span, "an exponent must be a natural number"))?)
                }
                _ => (factor, 1),
            };
            match &base.kind {
                ExpressionKind::Number(value) if value.is_integer() && *value >= 0 => {
                    coefficient *= rug::ops::Pow::pow(value.numer().clone(), exponent);
                }
                ExpressionKind::Mark(mark) => marks.extend((0..exponent).filter_map(|_| scope.mark(*mark))),
                _ => {
                    let state = self.factor(base, scope)?;
                    factors.extend((exponent > 0).then(|| self.states.power(state, exponent)));
                    arity += exponent;
                }
            }
        }
        let product = match arity {
            0 => self.states.node("Epsilon", 0, factors),
            1 => factors[0],
            _ => self.states.node("Prod", arity, factors),
        };
        let marked =
            (!marks.is_empty()).then(|| self.states.symbols.insert_full((String::new(), Role::Marks(marks))).0);
        Ok((marked.map_or(product, |symbol| self.states.single(Some(symbol), vec![product])), coefficient))
    }

    fn factor(&mut self, factor: &'a Expression, scope: &Scope) -> Result<StateId> {
        let help = match &factor.kind {
            ExpressionKind::Z => {
                return Ok(scope.atom.unwrap_or_else(|| self.states.single(Some(self.states.atom), Vec::new())));
            }
            ExpressionKind::Sum(_) | ExpressionKind::Product(_) | ExpressionKind::Power(..) => {
                return self.expression(factor, scope);
            }
            ExpressionKind::Series { subject, z, marks } => {
                let atom = z.as_deref().map(|z| self.expression(z, scope)).transpose()?.or(scope.atom);
                let mut inner = Scope { atom, marks: scope.marks.clone() };
                for (mark, value) in marks {
                    let value = match &value.kind {
                        ExpressionKind::Mark(other) => scope.mark(*other),
                        ExpressionKind::Number(one) if *one == 1 => None,
                        _ => return Err(refusal(&factor.span, "a mark can only be replaced by 1 or by another mark")),
                    };
                    inner.marks.retain(|(replaced, _)| replaced != mark);
                    inner.marks.push((*mark, value));
                }
                inner.marks.sort_unstable();
                return self.series(*subject, inner, &factor.span);
            }
            ExpressionKind::Construction(construction, element, bounds) => {
                let element = self.expression(element, scope)?;
                return self.construction(*construction, element, *bounds, scope, &factor.span);
            }
            ExpressionKind::Number(_) => "a coefficient must be a natural number",
            ExpressionKind::Negation(_) => "structures cannot be subtracted; a bound, as in `Seq(A, >= 1)`, may do",
            ExpressionKind::Quotient(..) => "structures cannot be divided; `1/(1 - A)` is written `Seq(A)`",
            _ => "structures are built with `+`, `*`, natural numbers, sorts, Seq, Set, MSet, PSet and Cyc",
        };
        Err(refusal(&factor.span, help))
    }

    fn construction(
        &mut self,
        construction: Construction,
        element: StateId,
        mut bounds: Cardinality,
        scope: &Scope,
        span: &'a Span,
    ) -> Result<StateId> {
        let (name, kind) = match construction {
            Construction::Seq => ("Sequence", None),
            Construction::Set => ("Set", Some(Kind::LabelledSet)),
            Construction::MSet => ("Set", Some(Kind::Multiset)),
            Construction::PSet => ("PowerSet", Some(Kind::Powerset)),
            Construction::Cyc if self.spec.labelled => ("Cycle", Some(Kind::LabelledCycle)),
            Construction::Cyc => ("Cycle", Some(Kind::UnlabelledCycle)),
        };
        bounds.least = bounds.least.max(u32::from(construction == Construction::Cyc));
        if bounds.most.is_some_and(|most| most < bounds.least) {
            return Ok(self.states.sum(Vec::new()));
        }
        let is_symmetric = kind.is_some_and(|kind| !kind.is_labelled());
        if is_symmetric && scope.atom.is_some() {
            return Err(refusal(span, "its atoms are replaced, which its symmetries do not allow"));
        }
        let chain = if is_symmetric { self.states.chain(element, bounds) } else { Vec::new() };
        let components = chain.first().copied().unwrap_or_else(|| self.states.sequence(element, bounds));
        let symbol = self.states.symbols.insert_full((name.to_owned(), Role::Construction(construction))).0;
        let state = self.states.single(Some(symbol), vec![components]);
        if let Some(kind) = kind {
            self.collections.push(Collection { kind, state, symbol: symbol as Symbol, element, bounds, chain });
            self.spans.push(span);
        }
        Ok(state)
    }
}
