//! What the equations are compiled to: a few operations, each giving a coefficient from earlier ones of its operands.

use std::collections::BinaryHeap;
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::form::{Form, Slot, UNIT};
use super::laurent::Laurent;
use crate::system::{Given, MarkId, Polya};

/// The valuation of a series that is 0.
pub const NEVER: i64 = 1 << 60;

#[derive(Debug, Clone)]
pub enum Operation {
    /// The positive powers of `z` in a form. Planning checks that negative shifts leave no others.
    Linear(Form),
    Product(Slot, Slot),
    /// `z d/dz`
    TimesIndex(Slot),
    /// The inverse of `z d/dz`.
    OverIndex(Slot),
    /// Exact division by a polynomial in the mark.
    Divide(Slot, Laurent),
    Dilate(Slot, u32),
    Polya(Slot, Arc<PolyaWeights>),
    Compose(Composition),
    /// With the mark that is kept, if the series depends on it.
    Given(Given, Option<MarkId>),
    /// A series of which only this valuation is known. It is an error to need a coefficient of it.
    Remainder(i64),
}

/// The terms of `outer` from `z^from` on, with `inner` in place of `z`.
#[derive(Debug, Clone, Copy)]
pub struct Composition {
    pub outer: Slot,
    pub inner: Slot,
    pub from: i64,
    /// The degree of `inner`, or [`NEVER`].
    pub degree: i64,
}

/// The weights of a Polya sum, worked out once for all the rings that it is evaluated in.
#[derive(Debug)]
pub struct PolyaWeights {
    kind: Polya,
    pub moment: u32,
    numerators: Mutex<Vec<i64>>,
}

impl PolyaWeights {
    pub fn new(kind: Polya, moment: u32) -> Self {
        Self { kind, moment, numerators: Mutex::new(vec![0]) }
    }

    /// The integers `k weight(k)` for `k < end`.
    pub fn numerators(&self, end: usize) -> Vec<i64> {
        let mut known = self.numerators.lock().unwrap_or_else(PoisonError::into_inner);
        for k in known.len()..end {
            known.push((self.kind.weight(k as u32) * k).numer().to_i64_wrapping());
        }
        known[..end].to_vec()
    }
}

#[derive(Debug, Clone)]
pub struct Program {
    pub operations: Vec<Operation>,
    /// For each slot that planning has closed, an index below which its coefficients are 0.
    pub valuations: Vec<i64>,
    /// For the slots that hold a combinatorial construction, its operand: the counts are integers if those are.
    pub constructions: FxHashMap<Slot, Slot>,
}

impl Default for Program {
    fn default() -> Self {
        let operations = vec![Operation::Linear(Form::default())];
        Self { operations, valuations: vec![0], constructions: FxHashMap::default() }
    }
}

impl Program {
    pub fn operands(&self, slot: Slot) -> Vec<Slot> {
        match self.operations[slot] {
            Operation::Linear(ref form) => form.terms().iter().map(|term| term.slot).filter(|&s| s != UNIT).collect(),
            Operation::Product(a, b) | Operation::Compose(Composition { outer: a, inner: b, .. }) => vec![a, b],
            Operation::TimesIndex(a)
            | Operation::OverIndex(a)
            | Operation::Divide(a, _)
            | Operation::Dilate(a, _)
            | Operation::Polya(a, _) => vec![a],
            Operation::Given(..) | Operation::Remainder(_) => Vec::new(),
        }
    }

    /// The valuation of a form, as far as those of its slots show it.
    pub fn valuation_of(&self, form: &Form) -> i64 {
        let live = form.terms().iter().filter(|term| self.valuations[term.slot] < NEVER);
        live.map(|term| self.valuations[term.slot] + term.shift).min().unwrap_or(NEVER)
    }

    /// The valuation of a slot, as far as those of its operands show it.
    pub fn implied_valuation(&self, slot: Slot) -> i64 {
        let of = |operand: Slot| self.valuations[operand];
        let valuation = match self.operations[slot] {
            Operation::Linear(ref form) => self.valuation_of(form),
            Operation::Product(a, b) => of(a) + of(b),
            Operation::TimesIndex(a) | Operation::OverIndex(a) | Operation::Divide(a, _) => of(a),
            Operation::Dilate(a, k) => of(a).saturating_mul(k.into()),
            Operation::Polya(a, _) => 2 * of(a),
            Operation::Given(..) => 1,
            Operation::Remainder(valuation) => valuation,
            Operation::Compose(it) => of(it.outer).max(it.from).saturating_mul(of(it.inner)),
        };
        valuation.clamp(1, NEVER)
    }

    /// By slot, how many of its coefficients, from its valuation on, the roots need up to a size.
    pub fn lengths(&self, roots: &[Slot], upto: usize) -> Vec<usize> {
        let mut lengths = vec![0; self.operations.len()];
        // The latest come first, so that few slots come up twice.
        let mut pending = BinaryHeap::from_iter(roots.iter().map(|&root| (upto as i64, root)));
        while let Some((last, slot)) = pending.pop() {
            let length = (last + 1 - self.valuations[slot]).max(0) as usize;
            if length > lengths[slot] {
                lengths[slot] = length;
                self.reads(slot, last, |operand, index| pending.push((index, operand)));
            }
        }
        lengths
    }

    /// Visits each operand with the last of its coefficients that coefficient `n` of the slot reads. That index grows
    /// no faster than `n`.
    #[inline(always)]
    pub fn reads(&self, slot: Slot, n: i64, mut visit: impl FnMut(Slot, i64)) {
        let of = |operand: Slot| self.valuations[operand];
        match self.operations[slot] {
            Operation::Linear(ref form) => {
                form.terms().iter().filter(|term| term.slot != UNIT).for_each(|term| visit(term.slot, n - term.shift));
            }
            Operation::Product(a, b) => {
                visit(a, n - of(b));
                visit(b, n - of(a));
            }
            Operation::TimesIndex(a) | Operation::OverIndex(a) | Operation::Divide(a, _) => visit(a, n),
            Operation::Dilate(a, k) => visit(a, n / i64::from(k)),
            Operation::Polya(a, _) => visit(a, n - 1),
            Operation::Given(..) | Operation::Remainder(_) => {}
            Operation::Compose(it) => {
                visit(it.outer, n / of(it.inner));
                visit(it.inner, if of(it.outer).max(it.from) > 1 { n - of(it.inner) } else { n });
            }
        }
    }
}
