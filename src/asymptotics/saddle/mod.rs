//! The saddle-point method, for series that grow faster than any power at infinity or at their radius.

mod closed;
pub mod entire;
pub mod essential;
mod germ;
mod laplace;
#[cfg(test)]
pub mod tests;

pub use self::closed::{Branch, Chart, Site, asymptotics_at};
pub use self::germ::Germ;
use super::Asymptotics;
use crate::function::Value;

const NAME: &str = "saddle point";
const HIGHEST_ORDER: u32 = 24;
/// The size at which lower saddle points are weighed against the highest.
pub const COMPARED_SIZE: usize = 200;

/// A depth counts terms here, as they lie closer than whole powers of `n`. Moments cancel the first few.
pub fn terms_for(depth: usize, roots: usize) -> usize {
    if roots > 1 { 3 * depth } else { depth }
}

/// From local expansions of an order that is doubled while poles and cancellations use it up.
pub fn deepened(terms: usize, at_order: impl Fn(u32) -> Value<Asymptotics>) -> Value<Asymptotics> {
    let is_deep = |found: &Asymptotics| found.residues.iter().all(|each| each.series.terms.len() >= terms);
    let mut order = terms.min(laplace::MOST_ORDERS) as u32 + 2;
    let mut found = at_order(order);
    while !found.as_ref().is_ok_and(is_deep) && 2 * order <= HIGHEST_ORDER {
        order *= 2;
        found = at_order(order).or(found);
    }
    found
}

/// The gap of a residue whose next saddle point is lower by the factor `exp(drop)` at that size. The quotient falls
/// more slowly than a geometric one, but stops to hide the first term once it is a few per cent.
pub fn gap_of(drop: f64) -> f64 {
    (5.0 * drop / COMPARED_SIZE as f64).clamp(0.0, 1.0)
}
