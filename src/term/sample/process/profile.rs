//! A branching process, run in two stages.
//!
//! A [`Profile`] only counts how often each production is used, a generation at a time, with one multinomial draw for
//! all pending copies of a state. That takes far less than linear time, so tallies can be rejected freely. A
//! [`Replay`] shuffles each draw of an accepted profile, which gives every state the sequence of independent choices
//! that it would have made one by one, and builds the terms. How many choices each state consumes does not depend
//! on the order in which pending states are served, so the replay may go depth first.

use std::collections::VecDeque;

use rand::RngExt;
use rand::seq::SliceRandom;
use rand_distr::Binomial;

use super::{FIRST_MARKER, Process, Trials};
use crate::error::Result;
use crate::grammar::StateId;
use crate::term::flat::FlatTerm;
use crate::term::room::{Reserve, check_nodes, out_of_memory};
use crate::term::sample::Random;

/// Up to this many copies of a state, choosing one by one is faster than a multinomial draw.
const FEW: usize = 6;
/// One multinomial draw serves at most this many copies, so that shuffling them stays in the cache.
const MANY: usize = 1 << 14;
/// The steps that a binomial draw is charged.
const BINOMIAL_STEPS: u64 = 8;

struct Use {
    choice: u32,
    times: u32,
    /// If this ends a multinomial draw, the number of copies that it served.
    served: u32,
}

/// Terms of which only the counts have been drawn so far.
pub struct Profile<'a> {
    process: &'a Process,
    /// Of all the terms together.
    pub size: usize,
    nodes: usize,
    /// How often each marker occurs.
    pub markers: Vec<usize>,
    uses: Vec<Use>,
    /// Whether there was no memory for some of them.
    is_incomplete: bool,
    /// By state; those that are not 0 stand in `queue`.
    pending: Vec<usize>,
    queue: VecDeque<StateId>,
}

impl<'a> Profile<'a> {
    pub fn new(process: &'a Process, markers: usize) -> Self {
        let pending = vec![0; process.ranges.len()];
        Self {
            process,
            size: 0,
            nodes: 0,
            markers: vec![0; markers],
            uses: Vec::new(),
            is_incomplete: false,
            pending,
            queue: VecDeque::new(),
        }
    }

    pub fn clear(&mut self) {
        (self.size, self.nodes, self.is_incomplete) = (0, 0, false);
        self.markers.fill(0);
        self.uses.clear();
        self.queue.drain(..).for_each(|state| self.pending[state] = 0);
    }

    /// Adds independent terms of a state. Fails, leaving a profile that must be cleared, once the size exceeds `most`.
    pub fn add(&mut self, state: StateId, copies: usize, most: usize, trials: &mut Trials) -> Option<()> {
        self.postpone(state, copies);
        while let Some(state) = self.queue.pop_front() {
            let copies = std::mem::take(&mut self.pending[state]);
            match self.process.ranges[state].len() {
                0 => return None,
                1 => self.apply(self.process.ranges[state].start, copies),
                _ if copies <= FEW => {
                    (0..copies).for_each(|_| self.record(self.process.pick(state, trials.rng), 1, 0));
                    trials.spend(copies as u64);
                }
                _ => {
                    for served in (0..u32::try_from(copies).ok()? as usize).step_by(MANY) {
                        self.distribute(state, (copies - served).min(MANY) as u32, trials)?;
                    }
                }
            }
            trials.spend(1);
            if self.size > most {
                return None;
            }
        }
        Some(())
    }

    fn distribute(&mut self, state: StateId, copies: u32, trials: &mut Trials) -> Option<()> {
        let mut left = copies;
        for index in self.process.ranges[state].clone() {
            let choice = &self.process.choices[index];
            let times =
                trials.rng.sample(Binomial::new(left.into(), choice.probability / choice.from_here).ok()?) as u32;
            trials.spend(BINOMIAL_STEPS);
            left -= times;
            if left == 0 {
                self.record(index, times, copies);
                break;
            } else if times > 0 {
                self.record(index, times, 0);
            }
        }
        Some(())
    }

    fn record(&mut self, choice: usize, times: u32, served: u32) {
        self.is_incomplete =
            self.is_incomplete || self.uses.try_push(Use { choice: choice as u32, times, served }).is_err();
        self.apply(choice, times as usize);
    }

    fn apply(&mut self, choice: usize, times: usize) {
        let choice = &self.process.choices[choice];
        self.size = self.size.saturating_add(choice.size.saturating_mul(times));
        if choice.symbol.is_some_and(|symbol| symbol < FIRST_MARKER) {
            self.nodes = self.nodes.saturating_add(times);
        }
        let marker = choice.symbol.and_then(|symbol| symbol.checked_sub(FIRST_MARKER));
        if let Some(count) = marker.and_then(|marker| self.markers.get_mut(marker as usize)) {
            *count += times;
        }
        choice.children.iter().for_each(|&child| self.postpone(child as usize, times));
    }

    fn postpone(&mut self, state: StateId, copies: usize) {
        if self.pending[state] == 0 && copies > 0 {
            self.queue.push_back(state);
        }
        self.pending[state] = self.pending[state].saturating_add(copies);
    }

    /// Refuses too many nodes. Drawing again instead would favour the terms that have few.
    pub fn replay(self, rng: &mut Random) -> Result<Replay<'a>> {
        check_nodes(self.nodes)?;
        if self.is_incomplete {
            return Err(out_of_memory());
        }
        let (mut lengths, mut symbols) = (vec![0; self.pending.len()], self.nodes);
        self.uses.iter().for_each(|it| lengths[self.process.choices[it.choice as usize].state] += it.times as usize);
        self.markers.iter().for_each(|count| symbols += count);
        let mut sequences = vec![Vec::new(); lengths.len()];
        sequences.iter_mut().zip(lengths).filter(|it| it.1 > 0).try_for_each(|(it, length)| it.make_room(length))?;
        for Use { choice, times, served } in self.uses {
            crate::threads::checkpoint();
            let sequence = &mut sequences[self.process.choices[choice as usize].state];
            let length = sequence.len() + times as usize;
            sequence.resize(length, choice);
            sequence[length - served as usize..].shuffle(rng);
        }
        let sequences = sequences.into_iter().map(Vec::into_iter).collect();
        Ok(Replay { process: self.process, symbols, sequences, stack: Vec::new() })
    }
}

pub struct Replay<'a> {
    process: &'a Process,
    /// Of all the terms together, with the markers that were counted.
    pub symbols: usize,
    /// By state: the choices that it has yet to make. Empty for a state that has only one.
    sequences: Vec<std::vec::IntoIter<u32>>,
    stack: Vec<u32>,
}

impl Replay<'_> {
    /// Appends the next term. The states must be asked for in the order in which they were tallied.
    pub fn derive(&mut self, state: StateId, term: &mut FlatTerm) -> Result<()> {
        let mut next = Some(state as u32);
        while let Some(state) = next {
            crate::threads::checkpoint();
            let chosen = self.sequences[state as usize].next();
            let choice =
                &self.process.choices[chosen.map_or(self.process.ranges[state as usize].start, |it| it as usize)];
            if let Some(symbol) = choice.symbol {
                term.try_push(symbol)?;
            }
            next = match choice.children.split_last() {
                Some((&first, others)) => {
                    others.iter().try_for_each(|&child| self.stack.try_push(child))?;
                    Some(first)
                }
                None => self.stack.pop(),
            };
        }
        Ok(())
    }

    pub fn term(&mut self, state: StateId) -> Result<FlatTerm> {
        let mut term = FlatTerm::new();
        self.derive(state, &mut term).map(|()| term)
    }
}
