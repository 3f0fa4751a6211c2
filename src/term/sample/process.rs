//! The branching process of a Boltzmann sampler: each state chooses a production, independently of all else.

mod profile;
mod trials;

use std::ops::Range;

use rand::RngExt;

pub use self::profile::{Profile, Replay};
pub use self::trials::Trials;
use super::Random;
use super::weighted::Weighted;
use crate::error::Result;
use crate::grammar::{Production, StateId};
use crate::term::flat::Symbol;
use crate::term::pairs::add_state;
use crate::term::room::Reserve;

/// Symbols from here on are no constructors, but mark the places where a sampler puts something else.
pub const FIRST_MARKER: Symbol = 1 << 31;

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
