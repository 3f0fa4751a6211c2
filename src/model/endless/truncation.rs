//! A finite system that agrees with infinite equations up to a size.
//!
//! A truncation puts a remainder for what it leaves out, and is accepted for a size only if no coefficient up to the
//! next size reads that remainder. The constant term that a left-out series is given shows one size earlier than the
//! remainder's first term would, so the counts do not depend on it either.

use super::CATALYTIC;
use crate::error::{Error, Result};
use crate::model::solving::solved;
use crate::model::tails::Heads;
use crate::model::translation::{Condition, Extent, Source, Translation};
use crate::series::{self, TRUNCATED};
use crate::spec::FirstTerm;
use crate::system::{Formal, Graph, NodeId, System};

/// The first truncation reaches this much further than the size, and the later ones so many times as far.
const SPARE_REACH: usize = 24;
const WIDENINGS: [usize; 4] = [1, 2, 4, 8];

/// Each has an operand of its own, so that no two cancel.
pub fn remainder(graph: &mut Graph, valuation: usize) -> NodeId {
    let operand = graph.scaled(Graph::Z, graph.len());
    graph.formal(Formal::Remainder(valuation as u32), operand)
}

/// A system whose root is right up to `z^size`.
pub fn truncation(source: &Source, size: usize) -> Result<System> {
    let mut failure = None;
    for (widening, head) in WIDENINGS.into_iter().flat_map(|widening| [(widening, 0), (widening, 1)]) {
        match truncated_at(source, widening * (size + SPARE_REACH), head, size) {
            Ok(system) => return Ok(system),
            Err(Error::Undecided(why)) if why == TRUNCATED => {}
            Err(error) if error.reason() == CATALYTIC => return Err(error),
            // What is left out may be divided by, and so need a constant term.
            Err(error) if head == 0 && widening == 1 => failure = Some(error),
            Err(error) if widening == 1 && failure.is_some() => return Err(failure.unwrap_or(error)),
            Err(_) => {}
        }
    }
    Err(failure.unwrap_or_else(|| {
        Error::undecided(
            "a coefficient seems to depend on infinitely many equations; the way on to later ones must gain size",
        )
    }))
}

fn truncated_at(source: &Source, reach: usize, head: i32, size: usize) -> Result<System> {
    let heads_in = |translation: Translation| -> Result<(System, Heads)> {
        let (subjects, nodes): (Vec<_>, Vec<_>) = translation.plain_series.iter().copied().unzip();
        let system = solved(translation)?;
        let heads = series::coefficients(&system, &nodes, 0)?.into_iter().flatten();
        Ok((system, subjects.into_iter().zip(heads).collect()))
    };
    let translation = source.translate(Extent::Reach { reach, head, heads: None })?;
    let system = if translation.needs_heads {
        let (_, heads) = heads_in(translation)?;
        let mut translation = source.translate(Extent::Reach { reach, head, heads: Some(&heads) })?;
        // With other constant terms, the truncation would not stand for the sum.
        for (subject, node) in &translation.plain_series {
            let is_open = |it: &&mut Condition| {
                translation.system.unknowns[it.unknown].node == *node
                    && it.first_terms.iter().all(|term| term.order > 0)
            };
            if let (Some(condition), Some(value)) =
                (translation.conditions.iter_mut().find(is_open), heads.get(subject))
            {
                condition.first_terms.push(FirstTerm {
                    order: 0,
                    value: value.clone(),
                    span: source.root.span.clone(),
                });
            }
        }
        let (system, found) = heads_in(translation)?;
        if found.iter().any(|(subject, head)| heads.get(subject).is_some_and(|assumed| assumed != head)) {
            return Err(Error::undecided("the constant terms under an infinite sum or product do not settle"));
        }
        system
    } else {
        solved(translation)?
    };
    series::admit_truncation(&system, size.max(4) + 1).map(|()| system)
}
