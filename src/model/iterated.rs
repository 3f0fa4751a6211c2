//! Sums and products: term by term if they are finite, and otherwise as a Pólya sum, by a sieve, or truncated.

use rug::Rational;

use super::coefficients;
use super::endless::{ENDLESS, explicit, remainder};
use super::ray::Ray;
use super::sieve::Sieve;
use super::tails::Heads;
use super::translation::{Extent, Scope, Translator, product};
use super::weights::Weight;
use crate::error::{Error, Result};
use crate::function::{EXP, LOG};
use crate::spec::{Expression, ExpressionKind, Operation, SeriesOperator};
use crate::system::{Formal, Given, Graph, Node, NodeId};

/// The terms that stand for a sum while the constant terms that its convergence rests on are being found.
const PROVISIONAL_TERMS: usize = 8;

impl Translator<'_> {
    pub(super) fn iterated(
        &mut self,
        operation: Operation,
        index: &str,
        operands: &[Expression],
        scope: &Scope,
    ) -> Result<NodeId> {
        let outer = &scope.indices.values;
        let ray = |first, step| Ray {
            operation,
            term: operands[0].clone(),
            index: index.into(),
            first,
            step,
            outer: outer.clone(),
        };
        if let Some(values) = scope.indices.finite_range(operands)? {
            return self.terms(&ray(0, 1), values, scope);
        }
        match scope.indices.range(operands)? {
            [Some(first), _] => self.ray(ray(first, 1), scope),
            [None, Some(last)] => self.ray(ray(last, -1), scope),
            [None, None] => {
                let halves = [self.ray(ray(0, 1), scope)?, self.ray(ray(-1, -1), scope)?];
                self.joined(&ray(0, 1), &halves)
            }
        }
    }

    fn first_terms(&mut self, ray: &Ray, count: usize, scope: &Scope) -> Result<NodeId> {
        self.terms(ray, (0..count as i64).map(|steps| ray.first + ray.step * steps), scope)
    }

    /// The sum or product over these values of the index.
    fn terms(&mut self, ray: &Ray, values: impl IntoIterator<Item = i64>, scope: &Scope) -> Result<NodeId> {
        let term = |value| {
            let indices = scope.indices.with(&ray.index, value, &ray.term.span)?;
            self.expression(&ray.term, &Scope { indices, ..scope.clone() })
        };
        let terms = values.into_iter().map(term).collect::<Result<Vec<_>>>()?;
        self.joined(ray, &terms)
    }

    fn joined(&mut self, ray: &Ray, terms: &[NodeId]) -> Result<NodeId> {
        let graph = &mut self.system.graph;
        if ray.operation == Operation::Sum {
            return Ok(graph.sum(terms.iter().copied()));
        }
        let (factors, weights): (Vec<_>, Vec<_>) = terms.iter().map(|&term| graph.unscaled(term)).unzip();
        // Dividing by one polynomial after another takes no product of series.
        let bare = factors.into_iter().fold(Graph::ONE, |product, factor| match graph[factor] {
            Node::Quotient(dividend, divisor) => {
                let dividend = graph.product(product, dividend);
                graph.quotient(dividend, divisor)
            }
            _ => graph.product(product, factor),
        });
        let factors: Vec<_> = weights.into_iter().map(|weight| graph.constant(weight)).chain([bare]).collect();
        product(graph, &factors, &ray.term.span)
    }

    fn ray(&mut self, mut ray: Ray, scope: &Scope) -> Result<NodeId> {
        let is_series = |part: &Expression| matches!(part.kind, ExpressionKind::Series { .. });
        let is_unmarked = self.dependencies.marks_in(&ray.term).iter().all(|&mark| scope.value(mark) == Graph::ONE);
        let is_explicit = is_unmarked && !ray.term.parts().any(is_series);
        let may_diverge = || ray.length(1, &Heads::default()).is_none();
        if !(is_explicit && (ray.operation == Operation::Product || may_diverge()))
            && let Some(node) = self.polya(&ray, scope, is_unmarked)?
        {
            return Ok(node);
        }
        if is_explicit {
            set_marks_to_one(&mut ray.term);
            let mut bare = ray.clone();
            let common = coefficients::take_common_factors(&mut bare.term, &ray.index, 1);
            if let Some(sum) = coefficients::of_sum(&mut self.system.graph, &bare) {
                return common.iter().try_fold(sum, |product, (factor, power)| {
                    let (factor, graph) = (self.expression(factor, scope)?, &mut self.system.graph);
                    Ok(if *power > 0 { graph.product(product, factor) } else { graph.quotient(product, factor) })
                });
            }
            let count = ray.length(1, &Heads::default()).ok_or_else(|| ray.divergence())?;
            if let Some(sieve) = Sieve::new(&ray.skipping(count))? {
                let (first, graph) = (self.first_terms(&ray, count, scope)?, &mut self.system.graph);
                let rest = graph.formal(Formal::Given(Given::new(sieve)), Graph::Z);
                let rest = if ray.operation == Operation::Sum { rest } else { graph.apply(EXP, rest) };
                return self.joined(&ray, &[first, rest]);
            } else if let Some(node) = self.polya(&ray, scope, true)? {
                return Ok(node);
            }
        }
        let Extent::Reach { reach, heads, .. } = self.extent else {
            let given = is_explicit.then(|| explicit(&ray)).ok_or_else(|| Error::undecided(ENDLESS))?;
            return Ok(self.system.graph.formal(Formal::Given(given), Graph::Z));
        };
        let Some(count) = ray.length(reach, heads.unwrap_or(&Heads::default())) else {
            self.needs_heads = true;
            return if heads.is_none() {
                self.first_terms(&ray, PROVISIONAL_TERMS, scope)
            } else {
                Err(ray.divergence())
            };
        };
        let (first, graph) = (self.first_terms(&ray, count, scope)?, &mut self.system.graph);
        let rest = remainder(graph, reach);
        let rest = if ray.operation == Operation::Sum { rest } else { graph.sum([Graph::ONE, rest]) };
        self.joined(&ray, &[first, rest])
    }

    /// The sum of `c(k) f(z^k)` or the product of `f(z^k)^c(k)`, where `c(k)` is a weight of the constructions.
    fn polya(&mut self, ray: &Ray, scope: &Scope, is_unmarked: bool) -> Result<Option<NodeId>> {
        let (mut weight, mut base) = (Weight::default(), ray.term.clone());
        let is_weighted = match ray.operation {
            Operation::Sum => weight.take_factors(&mut base, 1, ray),
            Operation::Product => weight.take_exponent(&mut base, ray),
        };
        let is_dilation = is_weighted.is_some() && self.undilate(&mut base, &ray.index, scope, is_unmarked).is_some();
        let Some((kind, moment)) = weight.kind().filter(|_| is_dilation && ray.step == 1 && matches!(ray.first, 1 | 2))
        else {
            return Ok(None);
        };
        let (mut operand, graph) = (self.expression(&base, scope)?, &mut self.system.graph);
        let mut factor = Rational::from(if weight.is_negated { -1 } else { 1 });
        if ray.operation == Operation::Product {
            // `log(1/(1 - A))` shows its signs.
            if matches!(&graph[operand], Node::Sum(terms) if terms.iter().all(|it| it.0 == Graph::ONE || it.1 < 0)) {
                (operand, factor) = (graph.quotient(Graph::ONE, operand), -factor);
            }
            operand = graph.apply(LOG, operand);
        }
        let (operand, scale) = graph.unscaled(operand);
        let rest = graph.polya(kind, moment, operand);
        let sum = graph.sum([rest, if ray.first == 1 { operand } else { Graph::ZERO }]);
        let sum = graph.scaled(sum, factor * scale * weight.constant);
        self.system.spans.entry(rest).or_insert_with(|| ray.term.span.clone());
        Ok(Some(if ray.operation == Operation::Sum { sum } else { self.system.graph.apply(EXP, sum) }))
    }

    /// Turns `f(z^k, u^k)` into `f(z, u)`, or fails if the index occurs otherwise, or a variable without it.
    fn undilate(&self, part: &mut Expression, index: &str, scope: &Scope, is_unmarked: bool) -> Option<()> {
        let is_variable = |base: &Expression| match base.kind {
            ExpressionKind::Mark(mark) => {
                super::substitution::dilates_to_its_powers(&self.system.graph, scope.value(mark))
            }
            _ => matches!(base.kind, ExpressionKind::Z),
        };
        match &part.kind {
            ExpressionKind::Operator(SeriesOperator::Raised, parts) if is_variable(&parts[0]) => {
                let times = match &parts[1].kind {
                    ExpressionKind::Product(factors) => match &factors[..] {
                        [times, k] if k.is_index(index) => {
                            scope.indices.number(times).ok()?.filter(|_| !times.holds_index(index))?
                        }
                        _ => return None,
                    },
                    _ => parts[1].is_index(index).then_some(1)?.into(),
                };
                part.kind =
                    ExpressionKind::Power(Box::new(parts[0].clone()), Some(times).filter(Rational::is_integer)?);
                return Some(());
            }
            ExpressionKind::Mark(mark) => (scope.value(*mark) == Graph::ONE).then_some(())?,
            ExpressionKind::Series { subject, z, marks } => {
                let is_replaced = |mark: &usize| marks.iter().any(|it| it.0 == *mark);
                (z.is_some() && (is_unmarked || self.dependencies.marks(*subject).iter().all(is_replaced)))
                    .then_some(())?;
            }
            ExpressionKind::Z | ExpressionKind::Construction(..) => return None,
            ExpressionKind::Operator(SeriesOperator::Index(name), _) if name != index => {}
            ExpressionKind::Operator(SeriesOperator::Raised | SeriesOperator::Arithmetical(_), _) => {}
            ExpressionKind::Operator(..) => return None,
            ExpressionKind::Number(_) | ExpressionKind::Negation(_) | ExpressionKind::Sum(_) => {}
            ExpressionKind::Product(_) | ExpressionKind::Quotient(..) => {}
            ExpressionKind::Power(..) | ExpressionKind::Apply(..) => {}
        }
        part.operands_mut().into_iter().try_for_each(|operand| self.undilate(operand, index, scope, is_unmarked))
    }
}

fn set_marks_to_one(part: &mut Expression) {
    if let ExpressionKind::Mark(_) = part.kind {
        part.kind = ExpressionKind::Number(1.into());
    }
    part.operands_mut().into_iter().for_each(set_marks_to_one);
}
