//! Proves that the dominant singularity moves analytically with the marks, and keeps its type.
//!
//! All nodes are analytic in `z` and the marks as long as no divisor, radicand or Jacobian determinant vanishes and no
//! unknown becomes infinite. If on the closed disc just one of these fails, simply and at the radius alone, the implicit
//! function theorem moves that point. The equations' shape bounds the singular exponent from below for every value of
//! the marks; if the bound is met at 1, it is met nearby.

use rug::Rational;
use rustc_hash::FxHashMap;

use super::branch::{Dominant, dominant, may_have_pole_within};
use super::cancellation;
use super::curve::{Curve, Multisection};
use super::effort::Effort;
use super::field::{Element, Embedding};
use crate::error::Result;
use crate::number::Polynomial;
use crate::system::{Layer, LayerKind, Node, NodeId, OrderBounds, Residues, System, Vanishing, critical_operand};

pub fn holds(system: &System, effort: &Effort) -> Result<bool> {
    let layers = system.layers();
    let embedding = Embedding::new(system, effort)?;
    let Some((own, period)) = singularities(&Curve::new(&embedding, embedding.root().clone())?, effort)? else {
        return Ok(false);
    };
    let (factors, valuations) = (system.factors(&layers, |_| true), critical_valuations(system, &embedding)?);
    let residues = Residues::new(system, period);
    let is_periodic = layers.iter().flat_map(Layer::nodes).all(|node| residues.is_periodic(node));
    if !is_one_orbit(&own) || !is_periodic || !keeps_valuations(system, &embedding, &factors, &valuations)? {
        return Ok(false);
    }
    let mut blamed = None;
    for (series, cause) in obstructions(&embedding, &layers, &factors)? {
        let curve = Curve::new(&embedding, without_pole_at_origin(&embedding, &series)?)?;
        if !may_have_pole_within(&curve, &own.radius.ball, effort) {
            continue;
        }
        let Some((found, step)) = singularities(&curve, effort)? else { continue };
        let place = found.radius.compare(&own.radius, effort)?;
        if place
            .is_some_and(|place| place.is_gt() || place.is_eq() && found.points.iter().all(|point| point.exponent > 0))
        {
            continue;
        }
        let is_fold =
            matches!(cause, Some(Vanishing::Determinant(index)) if layers[index].kind == LayerKind::Nonlinear);
        let is_simple = found.points[0].exponent == Rational::from((-1, if is_fold { 2 } else { 1 }));
        let is_at_the_radius = place.is_some_and(|place| place.is_eq()) && step == period && is_one_orbit(&found);
        if blamed.is_some() || cause.is_none() || !is_simple || !is_at_the_radius {
            return Ok(false);
        }
        blamed = cause;
    }
    let bounds = OrderBounds {
        system,
        layers: &layers,
        factors: &factors,
        cause: blamed,
        exponent: &|_, _| None,
        known: Default::default(),
    };
    let least = bounds.of_root().and_then(|bound| bound.singular).map(|scale| scale.gauge.exponent);
    let exponent = &own.points[0].exponent;
    match (blamed, least) {
        (Some(Vanishing::Determinant(index)), Some(least))
            if least == Rational::from((1, 2)) && *exponent == least.clone() + 1 =>
        {
            cancellation::persists(system, layers[index].equations[0].0)
        }
        (_, least) => Ok(least.as_ref() == Some(exponent)),
    }
}

/// One point of each orbit under the series' period, with that period.
fn singularities(curve: &Curve, effort: &Effort) -> Result<Option<(Dominant, usize)>> {
    let Multisection { curve, step, .. } = curve.deflated()?;
    let found = dominant(&curve, 0, 0, effort)?;
    Ok(found.map(|found| (Dominant { radius: found.radius.root(step), ..found }, step)))
}

fn is_one_orbit(dominant: &Dominant) -> bool {
    matches!(&dominant.points[..], [point] if point.order == Some(1))
}

/// The series whose poles are failures, each with the cause to blame if it is one that can be dealt with.
fn obstructions(
    embedding: &Embedding,
    layers: &[Layer],
    factors: &[NodeId],
) -> Result<Vec<(Element, Option<Vanishing>)>> {
    let mut obstructions = Vec::new();
    for &node in factors {
        let is_explicit = layers.iter().any(|layer| layer.kind == LayerKind::Explicit && layer.steps == [node]);
        let cause = is_explicit.then_some(Vanishing::Factor(node));
        obstructions.push((embedding.field.inverse(embedding.value(node))?, cause));
    }
    for (index, layer) in layers.iter().enumerate().filter(|(_, layer)| layer.kind != LayerKind::Explicit) {
        let series = embedding.field.inverse(&embedding.determinant(layer)?)?;
        // A determinant that vanishes at the origin may do so elsewhere for other values of the mark.
        let is_regular = embedding.first_term(&series)?.is_some_and(|(order, _)| order == 0);
        if !is_regular {
            return Ok(Vec::new());
        }
        obstructions.push((series, Some(Vanishing::Determinant(index))));
        if layer.kind == LayerKind::Nonlinear {
            obstructions.extend(layer.equations.iter().map(|(node, _)| (embedding.value(*node).clone(), None)));
        }
    }
    Ok(obstructions)
}

fn without_pole_at_origin(embedding: &Embedding, series: &Element) -> Result<Element> {
    let pole = embedding.first_term(series)?.map_or(0, |(order, _)| order.min(0).unsigned_abs());
    embedding.field.product(series, &embedding.field.polynomial(vec![Polynomial::constant(1).shifted(pole)])?)
}

/// The valuation of every divisor and radicand, with the marks at 1.
fn critical_valuations(system: &System, embedding: &Embedding) -> Result<FxHashMap<NodeId, usize>> {
    let critical = system.closure(&[system.root]).into_iter().filter_map(|node| critical_operand(&system.graph[node]));
    critical.map(|node| Ok((node, valuation(embedding, node)?))).collect()
}

fn valuation(embedding: &Embedding, node: NodeId) -> Result<usize> {
    Ok(embedding.first_term(embedding.value(node))?.map_or(usize::MAX, |(order, _)| order.unsigned_abs()))
}

/// Whether no factor that vanishes at the origin does so to a lower order for other values of the marks.
fn keeps_valuations(
    system: &System,
    embedding: &Embedding,
    factors: &[NodeId],
    critical: &FxHashMap<NodeId, usize>,
) -> Result<bool> {
    let mut least = vec![usize::MAX; system.graph.len()];
    system.settle(&[system.root], |node| {
        let found = match system.graph[node] {
            Node::Z => 1,
            Node::Constant(_) | Node::Mark(_) | Node::Apply(..) => 0,
            Node::Dilate(..) | Node::Compose(..) | Node::Polya { .. } | Node::Formal(..) => 0,
            Node::Product(a, b) => least[a].saturating_add(least[b]),
            Node::Quotient(a, _) if least[a] == usize::MAX => usize::MAX,
            Node::Quotient(a, b) => least[a].saturating_sub(critical[&b]),
            Node::Power(base, ref exponent) => (exponent.clone() * least[base]).to_f64() as usize,
            Node::Unknown(_) | Node::Sum(_) | Node::Construction { .. } => {
                system.inputs(node).into_iter().map(|input| least[input]).min().unwrap_or(0)
            }
        };
        let is_lower = found < least[node];
        least[node] = found.min(least[node]);
        is_lower
    });
    for &factor in factors {
        if system.holds_mark(factor) && least[factor] != valuation(embedding, factor)? {
            return Ok(false);
        }
    }
    Ok(true)
}
