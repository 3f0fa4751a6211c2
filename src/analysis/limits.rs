//! The probabilities of a discrete law.

use super::findings::LimitDistribution;
use super::parameters::Parameters;
use super::truncation;
use crate::error::{Error, Result};
use crate::spec::{ParameterId, Spec, Subject};
use crate::{law, model};

/// The limits of the probabilities of `0..values`, for a parameter with bounded moments, so that no mass escapes.
pub fn limit_distribution(
    spec: &Spec,
    subject: Subject,
    parameter: ParameterId,
    values: usize,
    digits: u32,
) -> Result<LimitDistribution> {
    let counting = model::counting(spec, subject)?;
    let closure = if model::needs_truncation(&counting) { truncation::counts(&counting, 1, digits)?.1 } else { None };
    let moments = Parameters::new(spec, subject, &counting, closure, digits).moments(&[parameter])?.swap_remove(0);
    if let Some(why) = moments.mean.as_ref().err().or(moments.withheld.as_ref()) {
        return Err(Error::undecided(why));
    }
    if moments.is_signed {
        return Err(Error::undecided(law::SIGNED));
    }
    if !moments.are_bounded() {
        let name = &spec.parameters[parameter].name;
        let why = format!("the limit law of {name} is not known to be discrete: its mean or variance is not bounded");
        return Err(Error::Undecided(why));
    }
    if spec.parameters[parameter].is_signed() {
        return Err(Error::undecided("limit probabilities are given from 0 on, and a negative weight may go below"));
    }
    let marked = model::marked(spec, subject, &[parameter])?;
    truncation::of_system(&marked, closure, digits, |marked, bits| {
        let (probabilities, is_rigorous) = law::limit_probabilities(marked, 0, values, bits)?;
        Ok(LimitDistribution { probabilities, is_rigorous })
    })
}
