//! The values of parameters on a given term, straight from their definitions.

use std::collections::BTreeMap;

use super::flat::{Signature, Symbol};
use super::matching::Matcher;
use super::rewrite::{Cutoffs, RewriteStep, Rewriter, Strategy};
use super::room::Reserve;
use super::store::NodeId;
use super::valuation::Valuation;
use super::{Enumerator, Family, Ranking};
use crate::error::{Error, Result};
use crate::grammar::functions::Attribute;
use crate::limits::TERM_SIZE;
use crate::spec::{Measure, ParameterId, Quantity, RuleId};

/// The steps that `size after` may take: so many, and so many more for each node of the term.
const STEPS: u64 = 1_000_000;
const STEPS_PER_NODE: u64 = 200;

/// The sum of the sizes of the terms that a census measures.
const CENSUS: usize = 20_000_000;

impl Family<'_> {
    /// Each value with its number of terms, by measuring every term of a size. `None` if they are too many.
    pub fn census(&self, parameter: ParameterId, size: usize) -> Result<Option<BTreeMap<i64, u64>>> {
        if size > CENSUS.isqrt() || *Ranking::new(self, size)?.count(size) > CENSUS / size.max(1) {
            return Ok(None);
        }
        let signature = Signature::new(self.spec);
        let mut matcher = Matcher::new(&signature, self.spec.parameters[parameter].patterns());
        let (mut terms, mut counts) = (Enumerator::new(self, size)?, BTreeMap::new());
        while let Some(term) = terms.advance()? {
            *counts.entry(values(&mut matcher, &[parameter], &term.symbols)?[0]).or_default() += 1;
        }
        Ok(Some(counts))
    }
}

/// The matcher must be prepared for the parameters' patterns.
pub fn values<'a>(matcher: &mut Matcher<'a>, parameters: &[ParameterId], term: &[Symbol]) -> Result<Vec<i64>> {
    let (spec, root) = (matcher.store.signature.spec, matcher.load(term, 0)?);
    parameters
        .iter()
        .map(|&id| spec.parameters[id].measures().iter().map(|it| measured(matcher, it, term, root)).sum())
        .collect()
}

fn measured<'a>(matcher: &mut Matcher<'a>, measure: &'a Measure, term: &[Symbol], root: NodeId) -> Result<i64> {
    let mut total = 0;
    let mut pending = vec![root];
    while let Some(node) = pending.pop() {
        crate::threads::checkpoint();
        if let Some(pattern) = &measure.outside
            && matcher.matches(pattern, node)?
        {
            continue;
        }
        total += match &measure.quantity {
            Quantity::Count(pattern) => usize::from(matcher.matches(pattern, node)?),
            Quantity::Size => matcher.store.signature[matcher.store.symbol(node)].size,
            Quantity::SizeAfter(rules) => {
                return Ok(size_after(&matcher.store.signature, rules, term)? as i64 * i64::from(measure.weight));
            }
            Quantity::Function(id) => {
                let value = Valuation::new(matcher.store.signature.spec, [Attribute::Function(*id)])?.of_term(term)?[0];
                return value
                    .checked_mul(measure.weight.into())
                    .ok_or_else(|| Error::undecided("a parameter does not fit in 64 bits"));
            }
        };
        pending.make_room(matcher.store.children(node).len())?;
        pending.extend(matcher.store.children(node));
    }
    Ok(total as i64 * i64::from(measure.weight))
}

fn size_after(signature: &Signature, rules: &[RuleId], term: &[Symbol]) -> Result<usize> {
    let bounds = Cutoffs { steps: STEPS + STEPS_PER_NODE * term.len() as u64, size: TERM_SIZE as usize };
    let mut rewriter = Rewriter::new(signature, rules, Strategy::Innermost, bounds)?;
    rewriter.start(term)?;
    loop {
        match rewriter.step()? {
            RewriteStep::Rewritten(_) => {}
            RewriteStep::Normal => return Ok(signature.size(&rewriter.finish()?)),
            RewriteStep::Stopped(_) => {
                let Cutoffs { steps, size } = bounds;
                return Err(Error::undecided(format!(
                    "a term has no normal form within {steps} steps and size {size}"
                )));
            }
        }
    }
}
