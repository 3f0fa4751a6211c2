//! The size from which every part of a definition has had its effect, and past which a comparison of terms must reach.

use super::formula::Stated;
use crate::error::Result;
use crate::series;
use crate::spec::Sequence;
use crate::system::{Formal, Node, System};

/// Far out of any reach, and safe to double.
const NEVER: usize = 1 << 40;

/// An onset in words, given how a size is written.
pub fn described(onset: usize, written: &str) -> String {
    if onset < NEVER { format!("{written}{onset}") } else { "a size that could not be bounded".into() }
}

/// `indexed` is the onset of the sums, products and families, which the system holds only as given series.
pub fn of(system: &System, indexed: usize) -> Result<usize> {
    let of_formula = |node| {
        let Node::Formal(Formal::Given(given), _) = &system.graph[node] else { return None };
        let sequence = Sequence::of(given)?;
        Some(Stated::new(&sequence.equation).turning_size().max(sequence.holds_from().max(0) as usize))
    };
    let written = series::onset(system, &[system.root])?.max(indexed);
    Ok(system.closure(&[system.root]).into_iter().filter_map(of_formula).fold(written, usize::max).min(NEVER))
}
