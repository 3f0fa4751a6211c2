//! Runs a program in a ring, one coefficient at a time and only as far as is asked.

mod demand;
mod product;
mod schedule;
mod substitution;

use self::demand::Demand;
use self::product::Relaxed;
pub use self::schedule::Schedule;
use self::substitution::{PolyaSum, Powers};
use super::form::{Slot, Summand, UNIT};
use super::program::{Operation, Program};
use super::ring::Semiring;
use crate::error::{Error, Result};

/// Why a truncated system gives no more coefficients.
pub const TRUNCATED: &str = "a coefficient depends on what a truncation leaves out";

/// The known coefficients of a slot, from its valuation on.
struct Stream<R: Semiring> {
    valuation: i64,
    values: Vec<R::Element>,
    /// For each block size, the transforms that are kept of the blocks of `values`.
    spectra: Vec<Vec<Option<R::Spectrum>>>,
}

impl<R: Semiring> Stream<R> {
    fn new(valuation: i64) -> Self {
        Self { valuation, values: Vec::new(), spectra: Vec::new() }
    }

    /// `None` below the valuation. Reading past the known coefficients is a bug, and panics.
    #[inline(always)]
    fn at(&self, n: i64) -> Option<&R::Element> {
        usize::try_from(n - self.valuation).ok().map(|index| &self.values[index])
    }

    fn end(&self) -> i64 {
        self.valuation + self.values.len() as i64
    }
}

/// What an operation keeps from one coefficient to the next.
enum Memory<R: Semiring> {
    /// Of a linear form whose weights are all 1.
    PlainSum,
    Weights(Vec<R::Element>),
    Product(Relaxed<R>),
    Polya(PolyaSum<R>),
    Powers(Powers<R>),
    Nothing,
}

pub struct Engine<R: Semiring> {
    pub ring: R,
    streams: Vec<Stream<R>>,
    memories: Vec<Option<Memory<R>>>,
    demand: Demand,
}

impl<R: Semiring> Engine<R> {
    pub fn new(ring: R) -> Self {
        let unit = Stream { valuation: 0, values: vec![ring.integer(1)], spectra: Vec::new() };
        Self { ring, streams: vec![unit], memories: vec![None], demand: Demand::new() }
    }

    /// Coefficient `n` of a closed slot. The program may have grown since the last call, but not changed.
    pub fn coefficient(&mut self, program: &Program, slot: Slot, n: i64) -> Result<R::Element> {
        self.extend(program, slot, n)?;
        Ok(self.streams[slot].at(n).cloned().unwrap_or_else(|| self.ring.zero()))
    }

    /// Works out a slot up to coefficient `n`.
    pub fn extend(&mut self, program: &Program, slot: Slot, n: i64) -> Result<()> {
        self.add_new_slots(program);
        let Self { ring, streams, memories, demand } = self;
        demand.meet(program, slot, n, |slot| Self::advance(ring, streams, &mut memories[slot], program, slot))
    }

    /// The known coefficients of a slot, from its valuation on.
    pub fn known(&self, slot: Slot) -> &[R::Element] {
        self.streams.get(slot).map_or(&[], |stream| &stream.values)
    }

    /// Every coefficient that is kept.
    pub fn elements(&self) -> impl Iterator<Item = &R::Element> {
        let powers = self.memories.iter().flat_map(|memory| match memory {
            Some(Memory::Powers(powers)) => &powers.rows[..],
            _ => &[],
        });
        self.streams.iter().map(|stream| &stream.values).chain(powers).flatten()
    }

    fn add_new_slots(&mut self, program: &Program) {
        for &valuation in &program.valuations[self.streams.len()..] {
            self.streams.push(Stream::new(valuation));
            self.memories.push(None);
        }
    }

    /// Works out the next coefficient of a slot.
    #[inline(always)]
    fn advance(
        ring: &R,
        streams: &mut [Stream<R>],
        memory: &mut Option<Memory<R>>,
        program: &Program,
        slot: Slot,
    ) -> Result<()> {
        let (operation, n) = (&program.operations[slot], streams[slot].end());
        let memory = memory.get_or_insert_with(|| match operation {
            Operation::Linear(form) if form.terms().iter().all(|term| term.weight.is_one()) => Memory::PlainSum,
            Operation::Linear(form) => Memory::Weights(form.terms().iter().map(|t| ring.constant(&t.weight)).collect()),
            Operation::Product(..) => Memory::Product(Relaxed(Default::default())),
            Operation::Polya(..) => Memory::Polya(PolyaSum(Vec::new())),
            Operation::Compose(_) => Memory::Powers(Powers { rows: Vec::new(), passed: 0 }),
            _ => Memory::Nothing,
        });
        let own = streams[slot].values.len();
        let value = match (operation, memory) {
            (Operation::Linear(form), Memory::PlainSum) => {
                ring.sum(form.terms().iter().filter_map(|term| summand(streams, term, n)))
            }
            (Operation::Linear(form), Memory::Weights(weights)) => {
                let terms = form.terms().iter().zip(weights.iter());
                ring.dot(terms.filter_map(|(term, weight)| Some((summand(streams, term, n)?, weight))))
            }
            (&Operation::Product(a, b), Memory::Product(relaxed)) => relaxed.coefficient(ring, streams, a, b, own),
            (Operation::Polya(a, weights), Memory::Polya(sum)) => sum.coefficient(ring, &streams[*a], weights, n),
            (Operation::Compose(it), Memory::Powers(powers)) => powers.coefficient(ring, streams, it, n),
            (&Operation::TimesIndex(a), _) => ring.product(&streams[a].values[own], &ring.integer(n)),
            (&Operation::OverIndex(a), _) => ring.product(&streams[a].values[own], &ring.reciprocal(n as usize)),
            (Operation::Divide(a, divisor), _) => ring
                .divide(&streams[*a].values[own], divisor)
                .ok_or_else(|| Error::undecided("a quotient's coefficients are not polynomials in the mark"))?,
            (&Operation::Dilate(a, k), _) if own.is_multiple_of(k as usize) => {
                ring.dilate(&streams[a].values[own / k as usize], k as usize)
            }
            (Operation::Given(given, mark), _) => ring.constant(&given.coefficient(*mark, n as usize)?),
            (Operation::Remainder(_), _) => return Err(Error::undecided(TRUNCATED)),
            (Operation::Dilate(..), _) => ring.zero(),
            (Operation::Linear(_) | Operation::Product(..) | Operation::Polya(..) | Operation::Compose(_), _) => {
                unreachable!("an operation has its own kind of memory")
            }
        };
        streams[slot].values.push(value);
        Ok(())
    }
}

/// What a term of a form adds to coefficient `n`, but for its weight.
#[inline(always)]
fn summand<'a, R: Semiring>(streams: &'a [Stream<R>], term: &Summand, n: i64) -> Option<&'a R::Element> {
    if term.slot == UNIT && n != term.shift { None } else { streams[term.slot].at(n - term.shift) }
}
