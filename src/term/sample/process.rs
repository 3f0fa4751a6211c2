//! The branching process of a Boltzmann sampler, run in two stages.
//!
//! A [`Profile`] only counts how often each production is used, a generation at a time, with one multinomial draw for
//! all pending copies of a state. That takes far less than linear time, so tallies can be rejected freely. A
//! [`Replay`] shuffles each draw of an accepted profile, which gives every state the sequence of independent choices
//! that it would have made one by one, and builds the terms. How many choices each state consumes does not depend
//! on the order in which pending states are served, so the replay may go depth first.

use std::collections::VecDeque;
use std::ops::Range;

use rand::RngExt;
use rand::seq::SliceRandom;
use rand_distr::Binomial;

use super::Random;
use super::weighted::Weighted;
use crate::error::Result;
use crate::grammar::{Production, StateId};
use crate::term::flat::{FlatTerm, Symbol};
use crate::term::pairs::add_state;
use crate::term::room::{Reserve, check_nodes, out_of_memory};

/// Symbols from here on are no constructors, but mark the places where a sampler puts something else.
pub const FIRST_MARKER: Symbol = 1 << 31;
/// Up to this many copies of a state, choosing one by one is faster than a multinomial draw.
const FEW: usize = 6;
/// One multinomial draw serves at most this many copies, so that shuffling them stays in the cache.
const MANY: usize = 1 << 14;
/// The steps that a binomial draw is charged.
const BINOMIAL_STEPS: u64 = 8;

/// Adds a state whose only term is a marker. With a weight, the marker also gets a mark of its own.
pub fn add_marker(blocks: &mut Weighted, marker: usize, size: u32, weight: Option<f64>) -> StateId {
    let mut marks = vec![0; blocks.weights.len()];
    marks.extend(weight.map(|_| 1));
    blocks.weights.extend(weight);
    let constructor = Some(FIRST_MARKER as usize + marker);
    add_state(&mut blocks.grammar, vec![Production { constructor, size, children: Vec::new(), marks }])
}

pub fn is_marker(production: &Production) -> bool {
    production.constructor.is_some_and(|symbol| symbol >= FIRST_MARKER as usize)
}

/// A source of randomness, and the steps that a sampler may still spend on rejections.
pub struct Trials<'a> {
    pub rng: &'a mut Random,
    pub steps_left: u64,
}

impl Trials<'_> {
    fn spend(&mut self, steps: u64) {
        crate::threads::checkpoint();
        self.steps_left = self.steps_left.saturating_sub(steps);
    }

    /// Repeats a trial until it succeeds, or gives up. Trials are independent, so giving up biases nothing.
    pub fn retry<T>(&mut self, mut trial: impl FnMut(&mut Self) -> Option<T>) -> Option<T> {
        while self.steps_left > 0 {
            self.spend(1);
            if let Some(success) = trial(self) {
                return Some(success);
            }
        }
        None
    }

    /// Succeeds with the probability whose logarithm is given.
    pub fn accept(&mut self, log_probability: f64) -> Option<()> {
        (self.rng.random::<f64>() < log_probability.exp()).then_some(())
    }
}

struct Choice {
    state: StateId,
    /// The probability of this choice, and of it and all later ones of its state.
    probability: f64,
    from_here: f64,
    symbol: Option<Symbol>,
    size: usize,
    /// Last first.
    children: Vec<u32>,
}

#[derive(Default)]
pub struct Process {
    /// By state, the likeliest first.
    choices: Vec<Choice>,
    ranges: Vec<Range<usize>>,
}

impl Process {
    pub fn new(weighted: &Weighted, z: f64, values: &[f64]) -> Self {
        let mut process = Self::default();
        for state in &weighted.grammar.states {
            process.add_state(state.productions.iter().map(|it| (weighted.share(it, z, values), it)));
        }
        process
    }

    /// The next state chooses each production in proportion to its share.
    pub fn add_state<'a>(&mut self, shares: impl Iterator<Item = (f64, &'a Production)>) {
        let mut shares: Vec<_> = shares.filter(|(share, _)| *share > 0.0).collect();
        shares.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (total, first) = (shares.iter().map(|(share, _)| share).sum::<f64>(), self.choices.len());
        let mut from_here = 0.0;
        for (share, production) in shares {
            from_here += share / total;
            self.choices.push(Choice {
                state: self.ranges.len(),
                probability: share / total,
                from_here,
                symbol: production.constructor.map(|constructor| constructor as Symbol),
                size: production.size as usize,
                children: production.children.iter().rev().map(|&child| child as u32).collect(),
            });
        }
        self.choices[first..].reverse();
        self.ranges.push(first..self.choices.len());
    }

    /// Derives one term depth first, for as long as `goes_on` says so of each symbol. Whether it got to the end.
    pub fn run(
        &self,
        root: StateId,
        trials: &mut Trials,
        mut goes_on: impl FnMut(Symbol) -> Result<bool>,
    ) -> Result<bool> {
        let mut pending = vec![root as u32];
        while let Some(state) = pending.pop() {
            trials.spend(1);
            let choice = match self.ranges[state as usize].len() {
                0 => return Ok(false),
                1 => &self.choices[self.ranges[state as usize].start],
                _ => &self.choices[self.pick(state as usize, trials.rng)],
            };
            if !choice.symbol.map_or(Ok(true), &mut goes_on)? {
                return Ok(false);
            }
            pending.make_room(choice.children.len())?;
            pending.extend(&choice.children);
        }
        Ok(true)
    }

    fn pick(&self, state: StateId, rng: &mut Random) -> usize {
        let (range, point) = (&self.ranges[state], rng.random::<f64>());
        range.start + self.choices[range.start + 1..range.end].partition_point(|choice| choice.from_here > point)
    }

    /// The member of a component that large terms seem to pass through most often.
    pub fn busiest(&self, members: &[StateId], rng: &mut Random) -> StateId {
        let mut visits = vec![0_u32; members.len()];
        let (mut pending, mut best) = (Vec::new(), 0);
        for _ in 0..4000 + 20 * members.len() {
            let member = pending.pop().unwrap_or(best);
            if self.ranges[members[member]].is_empty() {
                continue;
            }
            visits[member] += 1;
            best = if visits[member] > visits[best] { member } else { best };
            let children = &self.choices[self.pick(members[member], rng)].children;
            pending.extend(children.iter().filter_map(|&child| members.binary_search(&(child as usize)).ok()));
        }
        members[best]
    }
}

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
