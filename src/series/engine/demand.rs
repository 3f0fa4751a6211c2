//! Finds which coefficients one coefficient waits for, and an order in which to work them out.

use crate::error::Result;
use crate::series::form::Slot;
use crate::series::program::Program;

pub struct Demand {
    /// By slot, the index of the first coefficient that is not known.
    pub ends: Vec<i64>,
    pending: Vec<(Slot, i64)>,
}

impl Demand {
    /// Only the series 1 is known.
    pub fn new() -> Self {
        Self { ends: vec![1], pending: Vec::new() }
    }

    /// Tells `advance`, in order, each slot whose next coefficient is needed for those of a slot up to `n`. Planning has
    /// ruled out that a coefficient waits for itself.
    #[inline(always)]
    pub fn meet(
        &mut self,
        program: &Program,
        slot: Slot,
        n: i64,
        mut advance: impl FnMut(Slot) -> Result<()>,
    ) -> Result<()> {
        let Self { ends, pending } = self;
        ends.extend(&program.valuations[ends.len()..]);
        pending.clear();
        pending.push((slot, n));
        while let Some(&(slot, last)) = pending.last() {
            let (next, waiting) = (ends[slot], pending.len());
            if next <= last {
                program.reads(slot, next, |operand, index| {
                    if ends[operand] <= index {
                        pending.push((operand, index));
                    }
                });
                if pending.len() > waiting {
                    continue;
                }
                crate::threads::checkpoint();
                advance(slot)?;
                ends[slot] += 1;
            }
            if next >= last {
                pending.pop();
            }
        }
        Ok(())
    }
}
