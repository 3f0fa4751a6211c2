//! Exact sizes at a square-root singularity, by the cycle lemma.
//!
//! Cut at one state of the critical recursion, a term is a top part with `r` holes, and a forest of `m` blocks that
//! have holes in turn. Of the `m` rotations of any sequence of blocks with `m - r` holes, exactly `r` spell a forest.
//!
//! A hole is given the size of the state's smallest terms. Then those terms, the *stubs*, add nothing to the size, and
//! every other block, a *shoot*, adds at least 1. A trial draws shoots until their sizes hit the total, which happens
//! with constant probability. That fixes the number of stubs, and the trial is accepted in proportion to the
//! probability of so many, again a constant on average.
//!
//! The `r` rotations favour top parts with many holes, so these are drawn with one hole pointed at.
//!
//! Where several recursions tie, one is picked to carry the largest forest, and the others grow freely.

use rand::RngExt;

use super::Random;
use super::derived::{split_off_smallest, with_pointed_hole};
use super::process::{FIRST_MARKER, Process, Profile, Replay, Trials, add_marker};
use super::renewal::{Renewal, Tails, tilts};
use super::weighted::{Solver, Weighted};
use crate::error::Result;
use crate::grammar::{StateId, redirect};
use crate::term::flat::{FlatTerm, Symbol};
use crate::term::room::Reserve;
use crate::term::sizes::least_sizes;

/// Follows each block of a sequence.
const END: Symbol = Symbol::MAX;
/// How far, relatively, the blocks' total weight may be from that of a hole.
const TOLERANCE: f64 = 1e-10;

/// Where a shoot may be this large on average, the bound on a trial's weight is worth more work.
const LARGE_BLOCK: usize = 32;
/// The factors on the weight of a hole at which Chernoff's bound is tried.
const HOLE_TILTS: [f64; 2] = [0.7, 0.2];

pub struct Cut {
    state: StateId,
    /// The state's value at the radius, and the index of the weight that gives a hole that value.
    value: f64,
    weight: usize,
    stubs: StateId,
    shoots: Renewal,
}

impl Cut {
    /// A number of blocks that a term of this size all but never has fewer of.
    ///
    /// A few huge blocks could fill the size, but would have more holes than there are blocks. With each unit of size
    /// weighted by `exp(t)` and each hole by `h`, the probability of `m` blocks with `m` holes and this size is at most
    /// `exp(-t size) top (block / h)^m`, where `top` and `block` are the means of those weights.
    fn safe_blocks(
        &self,
        whole: &Weighted,
        solver: &Solver,
        z: f64,
        values: &[f64],
        size: usize,
        rarity: f64,
    ) -> usize {
        // The smaller numbers are neglected together.
        let (root, rarity) = (whole.grammar.root, rarity + (size as f64 + 1.0).ln());
        let block = |values: &[f64]| values[self.stubs] + values[self.shoots.state];
        let bound = |h: f64, t: f64| {
            let mut weights = whole.weights.clone();
            weights[self.weight] *= h * (-t * self.shoots.discount as f64).exp();
            let tilted = solver.values(z * t.exp(), &weights)?;
            let room = t * size as f64 - rarity - (tilted[root] / values[root]).ln();
            Some((room / (block(&tilted) / block(values) / h).ln().max(t)) as usize)
        };
        let bounds = HOLE_TILTS.into_iter().flat_map(|h| tilts(rarity, size).map_while(move |t| bound(h, t)));
        bounds.max().unwrap_or(0)
    }
}

/// Turns every occurrence of the state into the hole of that index.
pub fn cut(blocks: &mut Weighted, state: StateId, value: f64, radius: f64, index: usize) -> Option<Cut> {
    let least = least_sizes(&blocks.grammar);
    let (smallest, weight) = (least[state]?, blocks.weights.len());
    let hole = add_marker(blocks, index, smallest.try_into().ok()?, Some(value / radius.powf(smallest as f64)));
    redirect(&mut blocks.grammar.states, |child| if child == state { hole } else { child });
    let (stubs, shoots) = split_off_smallest(&mut blocks.grammar, state);
    Some(Cut { state, value, weight, stubs, shoots: Renewal { state: shoots, discount: smallest } })
}

pub struct Forest {
    size: usize,
    /// Gives each top part in proportion to one more than its holes.
    top: StateId,
    cuts: Vec<Cut>,
    /// By cut: the probability that a block is a stub.
    stub_probabilities: Vec<f64>,
    blocks: Process,
    /// Of the uncut grammar.
    free: Process,
    tails: Tails,
    /// A bound on [`log_weight`].
    log_most_weight: f64,
}

/// The outcome of an accepted trial.
struct Plan {
    carrier: usize,
    shoots: usize,
    stubs: usize,
}

impl Forest {
    pub fn new(weighted: &Weighted, cuts: Vec<Cut>, free: Process, radius: f64, size: usize) -> Option<Self> {
        let (root, weights) = (weighted.grammar.root, &weighted.weights);
        let roots: Vec<_> = cuts.iter().flat_map(|cut| [cut.stubs, cut.shoots.state]).chain([root]).collect();
        let solver = Solver::new(weighted, &roots);
        let values = solver.values(radius, weights)?;
        let total = |cut: &Cut| values[cut.stubs] + values[cut.shoots.state];
        if cuts.is_empty() || !cuts.iter().all(|cut| (total(cut) / cut.value - 1.0).abs() < TOLERANCE) {
            return None;
        }
        let stub_probabilities: Vec<_> = cuts.iter().map(|cut| values[cut.stubs] / total(cut)).collect();
        let tails = Tails::new(&solver, radius, weights, &values, size);
        let log_most_weights = cuts.iter().zip(&stub_probabilities).map(|(cut, &probability)| {
            // The largest weight falls as the shoots grow in number, and is reached at the mode of the stubs.
            let shoots = cut.shoots.safe_steps(&tails, Some(root), size / cuts.len());
            let stubs = (shoots.saturating_sub(1) as f64 * probability / (1.0 - probability)) as usize;
            let by_shoots = if shoots == 0 { 0.0 } else { log_weight(shoots, stubs, probability) };
            if shoots > size / LARGE_BLOCK {
                return by_shoots;
            }
            let blocks = cut.safe_blocks(weighted, &solver, radius, &values, size / cuts.len(), tails.rarity);
            let stubs = ((blocks + 1) as f64 * probability) as usize;
            by_shoots.min(log_weight(blocks.saturating_sub(stubs), stubs.min(blocks), probability))
        });
        let mut pointed = weighted.clone();
        let top = with_pointed_hole(&mut pointed.grammar);
        let values = Solver::new(&pointed, &[&roots[..], &[top]].concat()).values(radius, weights)?;
        Some(Self {
            log_most_weight: log_most_weights.reduce(f64::max)?,
            blocks: Process::new(&pointed, radius, &values),
            size,
            top,
            cuts,
            stub_probabilities,
            free,
            tails,
        })
    }

    pub fn draw(&self, trials: &mut Trials) -> Result<Option<FlatTerm>> {
        let [mut top, mut shoots, mut stubs] = [(); 3].map(|()| Profile::new(&self.blocks, self.cuts.len()));
        let mut others: Vec<_> = self.cuts.iter().map(|_| Profile::new(&self.free, 0)).collect();
        let Some(plan) = trials.retry(|trials| self.trial(&mut top, &mut shoots, &mut others, trials)) else {
            return Ok(None);
        };
        let cut = &self.cuts[plan.carrier];
        if stubs.add(cut.stubs, plan.stubs, usize::MAX, trials).is_none() {
            return Ok(None);
        }
        let trees = top.markers[plan.carrier];
        let sequence =
            spell_forest(cut, &plan, trees, shoots.replay(trials.rng)?, stubs.replay(trials.rng)?, trials.rng)?;
        let mut others: Vec<_> = others.into_iter().map(|profile| profile.replay(trials.rng)).collect::<Result<_>>()?;
        let (mut term, mut next_block) = (FlatTerm::new(), 0);
        term.make_room(sequence.iter().filter(|&&symbol| symbol < FIRST_MARKER).count())?;
        for symbol in top.replay(trials.rng)?.term(self.top)? {
            match symbol.checked_sub(FIRST_MARKER).map(|hole| hole as usize) {
                None => term.try_push(symbol)?,
                Some(hole) if hole == plan.carrier => graft(&sequence, &mut next_block, &mut term)?,
                Some(hole) => others[hole].derive(self.cuts[hole].state, &mut term)?,
            }
        }
        Ok(Some(term))
    }

    fn trial(
        &self,
        top: &mut Profile,
        shoots: &mut Profile,
        others: &mut [Profile],
        trials: &mut Trials,
    ) -> Option<Plan> {
        top.clear();
        top.add(self.top, 1, self.size, trials)?;
        let carrier = trials.rng.random_range(0..self.cuts.len() as u32) as usize;
        let trees = top.markers[carrier];
        let holes: usize = top.markers.iter().sum();
        trials.accept((trees.max(1) as f64 / (holes + 1) as f64).ln())?;
        let mut left = self.size - top.size;
        for (index, profile) in others.iter_mut().enumerate() {
            profile.clear();
            if index != carrier {
                let room = left + top.markers[index] * self.cuts[index].shoots.discount;
                profile.add(self.cuts[index].state, top.markers[index], room, trials)?;
                left = room - profile.size;
            }
        }
        let cut = &self.cuts[carrier];
        let carried = left + trees * cut.shoots.discount;
        let is_larger =
            |(index, profile): (usize, &Profile)| index != carrier && (profile.size, index) > (carried, carrier);
        if others.iter().enumerate().any(is_larger) || (trees == 0 && left > 0) {
            return None;
        }
        shoots.clear();
        let count = cut.shoots.walk(left, &self.tails, shoots, trials)?;
        let stubs = (trees + shoots.markers[carrier]).checked_sub(count)?;
        trials.accept(log_weight(count, stubs, self.stub_probabilities[carrier]) - self.log_most_weight)?;
        Some(Plan { carrier, shoots: count, stubs })
    }
}

/// The logarithm of the probability that `m` blocks are so many shoots and stubs, divided by `m`.
fn log_weight(shoots: usize, stubs: usize, stub_probability: f64) -> f64 {
    let (shoots, stubs) = (shoots as f64, stubs as f64);
    let orders = libm::lgamma((shoots + stubs).max(1.0)) - libm::lgamma(shoots + 1.0) - libm::lgamma(stubs + 1.0);
    orders + shoots * (-stub_probability).ln_1p() + stubs * stub_probability.ln()
}

/// Interleaves the blocks at random, and takes one of the rotations that spell a forest in preorder.
fn spell_forest(
    cut: &Cut,
    plan: &Plan,
    trees: usize,
    mut shoots: Replay,
    mut stubs: Replay,
    rng: &mut Random,
) -> Result<FlatTerm> {
    let mut sequence = FlatTerm::new();
    sequence.make_room(shoots.symbols + stubs.symbols + plan.shoots + plan.stubs)?;
    // The places after which the holes less the blocks reach a new low.
    let (mut lows, mut height) = (Vec::new(), 0);
    let mut stubs_left = plan.stubs as u32;
    for blocks_left in (1..=(plan.shoots + plan.stubs) as u32).rev() {
        let start = sequence.len();
        if rng.random_range(0..blocks_left) < stubs_left {
            stubs_left -= 1;
            stubs.derive(cut.stubs, &mut sequence)?;
        } else {
            shoots.derive(cut.shoots.state, &mut sequence)?;
            height += sequence[start..].iter().filter(|&&symbol| symbol >= FIRST_MARKER).count();
        }
        sequence.try_push(END)?;
        match height {
            0 => lows.try_push(sequence.len())?,
            _ => height -= 1,
        }
    }
    if trees > 0 {
        sequence.rotate_left(lows[lows.len() - 1 - rng.random_range(0..trees as u32) as usize]);
    }
    Ok(sequence)
}

/// Appends the tree that starts with the next block: each hole takes the first block not yet used.
fn graft(sequence: &[Symbol], next_block: &mut usize, term: &mut FlatTerm) -> Result<()> {
    let mut take_block = || {
        let start = *next_block;
        *next_block += sequence[start..].iter().take_while(|&&symbol| symbol != END).count() + 1;
        start
    };
    let (mut position, mut suspended) = (take_block(), Vec::new());
    loop {
        let symbol = sequence[position];
        position += 1;
        if symbol < FIRST_MARKER {
            term.try_push(symbol)?;
        } else if symbol != END {
            crate::threads::checkpoint();
            suspended.try_push(position as u32)?;
            position = take_block();
        } else {
            let Some(resumed) = suspended.pop() else { return Ok(()) };
            position = resumed as usize;
        }
    }
}
