//! Equations that no finite system stands for: infinite sums of unknowns, infinite families, marks that take ever new
//! values, and catalytic variables.

mod catalytic;
mod truncation;

use self::catalytic::{at_limit, with_catalytic_variables};
pub use self::truncation::remainder;
use self::truncation::truncation;
use super::infinite::Infinite;
use super::late_turns::may_turn_late;
use super::levels::first_member;
use super::onset;
use super::ray::Ray;
use super::solving::solved;
use super::translation::{Extent, Source, Translation};
use crate::error::{Error, Result};
use crate::grammar::functions::Horizon;
use crate::series::{self, Truncations};
use crate::spec::{Expression, ExpressionKind, SeriesOperator, Spec};
use crate::system::{Given, Sequence, System};

/// Why a translation gave up, which tells the caller how to go on.
pub const ENDLESS: &str =
    "gfa has no method for an infinite sum, product or chain of substitutions with a mark or an unknown";
pub const CATALYTIC: &str = "a divisor is 0 at the values of the marks";

/// The well-founded system of an expression: a finite one if that can be, and else one given series.
pub fn system_of(source: &Source, translation: Result<Translation>) -> Result<System> {
    let translation = match translation {
        Err(Error::Undecided(why)) if why == ENDLESS => {
            return by_truncation(source).or_else(|error| {
                if error.reason() == CATALYTIC { with_catalytic_variables(source) } else { Err(error) }
            });
        }
        Err(Error::Undecided(why)) if why == CATALYTIC => {
            return at_limit(source).map_or_else(|| with_catalytic_variables(source), Ok);
        }
        other => other?,
    };
    // With its marks kept, a quotient has a meaning even if it is 0/0 at 1.
    let unmarked = Source { marked: &[], ..*source };
    let kept = (!source.marked.is_empty()).then(|| translation.system.clone());
    solved(translation).or_else(|fault| match unmarked.translate(Extent::Whole) {
        Err(error) if error.reason() == CATALYTIC => match kept.filter(|_| at_limit(&unmarked).is_some()) {
            Some(kept) => Ok(kept),
            None => with_catalytic_variables(source),
        },
        _ => Err(fault),
    })
}

/// A system with one given series for its root.
fn given(source: &Source, sequence: impl Sequence) -> Result<System> {
    let mut system = source.empty_system();
    system.root = system.given(sequence);
    series::check(&system).map(|()| system)
}

fn by_truncation(source: &Source) -> Result<System> {
    let (spec, root, marked) = (source.spec.clone(), source.root.clone(), source.marked.to_vec());
    let cut = move |horizon| {
        let source = Source::new(&spec, &root, &marked);
        match horizon {
            Horizon::Whole => Err(Error::undecided(ENDLESS)),
            Horizon::Size(size) => truncation(&source, size),
            Horizon::Level(level, closure) => {
                solved(source.translate(Extent::Level(first_member(&spec, &root)? + level as i64, closure))?)
            }
        }
    };
    given(source, Infinite::new("an infinite system of equations", cut))
}

/// A sum or product that names no series and no mark.
pub fn explicit(ray: &Ray) -> Given {
    let part = |kind| Expression { span: ray.term.span.clone(), kind };
    let mut range = [
        part(ExpressionKind::Number(ray.first.into())),
        part(ExpressionKind::Operator(SeriesOperator::Infinity, Vec::new())),
    ];
    if ray.step < 0 {
        range.reverse();
    }
    let operands = [ray.term.clone()].into_iter().chain(range).collect();
    let root = part(ExpressionKind::Operator(SeriesOperator::Iterated(ray.operation, ray.index.clone()), operands));
    let indices = ray.outer.clone();
    let system =
        move |size| truncation(&Source { indices: &indices, ..Source::new(&Spec::default(), &root, &[]) }, size);
    let onset = onset::of_ray(ray, onset::CLAIMED_TERMS);
    Given::new(Truncations { what: "an infinite sum or product", system, onset, may_turn_late: may_turn_late(ray) })
}
