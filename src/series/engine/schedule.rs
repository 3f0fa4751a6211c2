//! The order in which an engine works out coefficients. It does not depend on the ring.
//!
//! One strongly connected component is finished before the next, and each series is dropped after its last use, so that
//! what a run works on stays in the cache.

use super::{Demand, Engine, Stream};
use crate::error::Result;
use crate::series::form::{Slot, UNIT};
use crate::series::memory::RESIDUE_BYTES;
use crate::series::program::Program;
use crate::series::ring::Semiring;
use crate::system::components;

pub struct Schedule {
    stages: Vec<Stage>,
    /// By slot, how many coefficients are worked out.
    lengths: Vec<usize>,
}

#[derive(Default)]
struct Stage {
    /// The slots of a component.
    slots: Vec<Slot>,
    /// The slots whose next coefficient is worked out, in order.
    steps: Vec<u32>,
    /// The slots that no later stage reads.
    spent: Vec<Slot>,
}

impl Schedule {
    pub fn new(program: &Program, roots: &[Slot], upto: usize) -> Result<Self> {
        let (Self { mut stages, lengths }, mut demand) = (Self::outline(program, roots, upto), Demand::new());
        for Stage { slots, steps, .. } in &mut stages {
            steps.reserve_exact(slots.iter().map(|&slot| lengths[slot]).sum());
            for &slot in slots.iter() {
                demand.meet(program, slot, program.valuations[slot] + lengths[slot] as i64 - 1, |slot| {
                    steps.push(slot as u32);
                    Ok(())
                })?;
            }
        }
        Ok(Self { stages, lengths })
    }

    /// The memory for a schedule and for the runs that follow it, without making it.
    pub fn bytes(program: &Program, roots: &[Slot], upto: usize) -> f64 {
        let outline = Self::outline(program, roots, upto);
        (size_of::<u32>() * outline.lengths.iter().sum::<usize>()) as f64 + RESIDUE_BYTES * outline.peak() as f64
    }

    /// Still without its steps.
    fn outline(program: &Program, roots: &[Slot], upto: usize) -> Self {
        let slots = program.operations.len();
        let components = components(slots, roots, |slot| program.operands(slot));
        let mut stages =
            Vec::from_iter(components.into_iter().map(|it| Stage { slots: it.members, ..Stage::default() }));
        let mut last_read = vec![None; slots];
        for (index, stage) in stages.iter().enumerate() {
            stage.slots.iter().flat_map(|&slot| program.operands(slot)).for_each(|it| last_read[it] = Some(index));
        }
        roots.iter().chain([&UNIT]).for_each(|&kept| last_read[kept] = None);
        for (slot, index) in last_read.into_iter().enumerate().filter_map(|(slot, index)| Some((slot, index?))) {
            stages[index].spent.push(slot);
        }
        Self { stages, lengths: program.lengths(roots, upto) }
    }

    /// The most coefficients that are held at one time.
    pub fn peak(&self) -> usize {
        let total = |slots: &[Slot]| slots.iter().map(|&slot| self.lengths[slot]).sum::<usize>();
        let (mut held, mut peak) = (0, 0);
        for stage in &self.stages {
            held += total(&stage.slots);
            (peak, held) = (peak.max(held), held - total(&stage.spent));
        }
        peak
    }
}

impl<R: Semiring> Engine<R> {
    /// Works out the roots as far as the schedule goes. Only they can be read afterwards, and no further.
    pub fn following(ring: R, program: &Program, schedule: &Schedule) -> Result<Self> {
        let mut engine = Self::new(ring);
        engine.add_new_slots(program);
        let Self { ring, streams, memories, demand } = &mut engine;
        for stage in &schedule.stages {
            stage.slots.iter().for_each(|&slot| streams[slot].values.reserve_exact(schedule.lengths[slot]));
            ring.vectorised(
                #[inline(always)]
                || -> Result<()> {
                    for &slot in &stage.steps {
                        crate::threads::checkpoint();
                        Self::advance(ring, streams, &mut memories[slot as Slot], program, slot as Slot)?;
                    }
                    Ok(())
                },
            )?;
            stage.slots.iter().for_each(|&slot| memories[slot] = None);
            stage.spent.iter().for_each(|&slot| streams[slot] = Stream::new(streams[slot].valuation));
        }
        demand.ends = streams.iter().map(Stream::end).collect();
        Ok(engine)
    }
}
