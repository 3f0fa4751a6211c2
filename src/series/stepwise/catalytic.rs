//! Equations with catalytic variables, by iteration on series whose coefficients are polynomials in the marks.

use super::evaluator::{Evaluator, Failure};
use super::steps::Steps;
use super::terms::{Symbolic, Terms};
use crate::error::{Error, Result};
use crate::limits::CATALYTIC_TERMS;
use crate::system::{MarkId, Multivariate, System};

/// What a division by `z` or a derivative may use up.
const SPARE_TERMS: usize = 16;

pub fn admit_catalytic(upto: usize) -> Result<()> {
    if upto > CATALYTIC_TERMS {
        return Err(Error::input(format!("with a catalytic variable, the limit on the size is {CATALYTIC_TERMS}")));
    }
    Ok(())
}

/// The coefficients of `z^0..=z^upto` in the root. Each must follow from the earlier ones of the unknowns.
pub fn catalytic(system: &System, upto: usize) -> Result<Vec<Multivariate<MarkId>>> {
    admit_catalytic(upto)?;
    let rights: Vec<_> = system.unknowns.iter().map(|unknown| unknown.right).collect();
    let steps = Steps::new(system, &Vec::from_iter(0..rights.len()), &[&rights[..], &[system.root]].concat());
    let stalls = || Error::undecided("with a catalytic variable, each coefficient must follow from earlier ones");
    let next = |evaluator: &mut Evaluator, unknowns: &[Terms]| match evaluator.run(unknowns, upto + SPARE_TERMS) {
        Ok(()) if evaluator.conditions.iter().all(Symbolic::is_zero) => {
            Ok(Vec::from_iter(rights.iter().map(|&right| evaluator.value(right).clone())))
        }
        Err(Failure::Other(error)) => Err(error),
        _ => Err(Error::undecided("a part of the equations is no power series with rational coefficients")),
    };
    // The constant terms are the limit of iteration from 0, which takes a round for each unknown if it ends at all.
    let mut heads = vec![Symbolic::default(); rights.len()];
    let started = |heads: &[Symbolic]| Vec::from_iter(heads.iter().map(|head| Terms::listing([head.clone()])));
    for round in 0.. {
        let found = next(&mut Evaluator::new(&steps, true), &started(&heads))?;
        let found: Vec<_> = found.iter().map(|right| if right.end() > 0 { right.at(0) } else { 0.into() }).collect();
        if std::mem::replace(&mut heads, found) == heads {
            break;
        } else if round > rights.len().min(12) {
            return Err(stalls());
        }
    }
    let (mut evaluator, mut unknowns) = (Evaluator::new(&steps, true), started(&heads));
    loop {
        let found = next(&mut evaluator, &unknowns)?;
        let root = evaluator.value(system.root);
        if found.iter().chain([root]).any(|terms| terms.start < 0) {
            return Err(stalls());
        } else if root.end() > upto as i64 {
            return Ok((0..=upto as i64).map(|n| root.at(n)).collect());
        } else if found.iter().zip(&unknowns).all(|(new, old)| new.end() <= old.end()) {
            return Err(stalls());
        }
        unknowns.iter_mut().zip(found).filter(|(old, new)| new.end() > old.end()).for_each(|(old, new)| *old = new);
    }
}
