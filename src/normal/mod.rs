//! A normal form for systems, in which what the series have in common shows in their equations.
//!
//! Theorems on positive systems ask for equations without negative coefficients. A shifted or scaled unknown, a
//! negated `z` or terms that cancel hide that form without changing the series. This module undoes them:
//!
//! 1. `unknowns` chooses where each cycle is cut, which takes back shifts and scalings that are written out.
//! 2. `substitution` splits known first terms and a sign off each unknown, and may put `-z` for `z`.
//! 3. `cancellation` cancels equal summands and common factors.
//!
//! Every step is an identity. How many first terms to split off, and whether to negate `z`, is left to trial: the
//! caller takes the first form that serves it.

mod cancellation;
mod copies;
mod laurent;
mod radicands;
mod substitution;
mod unknowns;

use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use self::cancellation::{cancelled, with_linear_equations_solved};
pub use self::radicands::regular_at_zero;
use self::substitution::{Cut, substituted};
use crate::function::EXP;
use crate::series;
use crate::system::{Graph, Node, NodeId, System};

/// Larger systems are taken as they are written.
const MOST_NODES: usize = 5_000;
/// The most first terms that are split off an unknown.
const LONGEST_PREFIX: usize = 20;
/// A form counts only if this many of its coefficients are those of the given series.
const COMPARED_TERMS: usize = 40;
/// Parts that start late add up to so many more.
const LATE_TERMS: f64 = 200.0;
const MARKED_TERMS: usize = 10;

/// A system for `F(z)` or for `F(-z)`, as [`regular_at_zero`] leaves it.
#[derive(Debug, Clone)]
pub struct NormalForm {
    pub system: System,
    pub is_negated: bool,
}

/// The least changed form of a system's root that is `wanted`, or else the least changed of all, and whether it is wanted.
/// `None` if the system is written without signs already. `wanted` must cost less than a few dozen coefficients.
pub fn form(system: &System, wanted: impl Fn(&System) -> bool) -> Option<(NormalForm, bool)> {
    let may_help = !is_plain(system) && system.closure(&[system.root]).len() <= MOST_NODES;
    (may_help && system.formal_operation(&[system.root]).is_none()).then_some(())?;
    let mut pruned = with_unit_radicands(system)?;
    pruned.prune_zeros(&[pruned.root]);
    let length = COMPARED_TERMS + pruned.highest_power(&[pruned.root]).min(LATE_TERMS) as usize;
    // The new equations hold for the series, but might be solved for another of their solutions.
    let expected = LazyCell::new(|| first_terms(&pruned, length, false));
    let holds =
        |form: &NormalForm| expected.is_some() && first_terms(&form.system, length, form.is_negated) == *expected;
    let mut others = Vec::new();
    for form in candidates(&pruned) {
        match wanted(&form.system) {
            true if holds(&form) => return Some((form, true)),
            true => {}
            false => others.push(form),
        }
    }
    others.into_iter().find(holds).map(|form| (form, false))
}

/// The least changed first.
fn candidates(system: &System) -> impl Iterator<Item = NormalForm> {
    // Cancelling first drops uses of an unknown that add up to 0, but may also break up the node that undoes a scaling.
    let as_written = Start::new(system.clone()).into_iter().flat_map(|start| start.forms(vec![1], false));
    let cancelled = std::iter::once_with(|| Start::new(cancelled(system.clone()))).flatten().flat_map(|start| {
        let lengths = start.prefix_lengths();
        start.clone().forms(lengths, false).chain(start.forms(vec![1], true))
    });
    as_written.chain(cancelled)
}

/// Poles are left for the cancellation to remove, unless a radicand has one.
fn with_unit_radicands(system: &System) -> Option<System> {
    let mut split = system.clone();
    match split.split_radicands(system.root) {
        Some(root) => Some(System { root, ..split }),
        None => regular_at_zero(system).ok(),
    }
}

/// The first coefficients with the marks at 1, and then fewer by the powers of the first, where they are polynomials in it.
fn first_terms(system: &System, length: usize, is_negated: bool) -> Option<Vec<series::ByMark>> {
    let plain = series::coefficients(system, &[system.root], length).ok()?.swap_remove(0);
    let plain = plain.into_iter().map(|coefficient| vec![(0, coefficient)]).enumerate();
    let marked = (!system.marks.is_empty()).then(|| series::polynomials(system, &[system.root], 0, MARKED_TERMS).ok());
    let marked = marked.into_iter().flatten().flatten().flatten().enumerate();
    let signed = |(size, terms): (usize, series::ByMark)| {
        let sign = if is_negated && size % 2 == 1 { -1 } else { 1 };
        terms.into_iter().map(|(power, weight)| (power, weight * sign)).collect()
    };
    Some(plain.chain(marked).map(signed).collect())
}

/// What all forms of a system are made from.
#[derive(Clone)]
struct Start {
    system: System,
    cuts: Vec<Cut>,
}

impl Start {
    fn new(mut system: System) -> Option<Self> {
        unknowns::unshift(&mut system);
        let cuts = Cut::all(&system, &unknowns::cuts(&system), LONGEST_PREFIX, COMPARED_TERMS)?;
        Some(Self { system, cuts })
    }

    /// A shift that the equations write has no higher degree than they do.
    fn prefix_lengths(&self) -> Vec<usize> {
        let longest = (self.system.highest_power(&[self.system.root]) as usize).saturating_add(1).min(LONGEST_PREFIX);
        (1..=longest.max(1))
            .filter(|&length| length == 1 || self.cuts.iter().any(|cut| cut.has_term(length - 1)))
            .collect()
    }

    fn forms(self, lengths: Vec<usize>, solves: bool) -> impl Iterator<Item = NormalForm> {
        let plans = lengths.into_iter().flat_map(|length| [(length, false), (length, true)]);
        plans.filter_map(move |(length, is_negated)| self.form(length, is_negated, solves))
    }

    fn form(&self, length: usize, is_negated: bool, solves: bool) -> Option<NormalForm> {
        let mut system = cancelled(substituted(&self.system, &self.cuts, length, is_negated)?);
        if solves {
            system = with_linear_equations_solved(system)?;
        }
        Some(NormalForm { system: regular_at_zero(&system).ok()?, is_negated })
    }
}

/// Whether the only signs are those of constructions and of divisors `c - P`, so that nothing can cancel.
fn is_plain(system: &System) -> bool {
    let graph = &system.graph;
    let (mut pending, mut seen) = (vec![(system.root, false)], FxHashSet::<(NodeId, bool)>::default());
    while let Some((id, is_divisor)) = pending.pop() {
        if !seen.insert((id, is_divisor)) {
            continue;
        }
        match graph[id] {
            Node::Sum(ref terms) if is_divisor => {
                if terms[0].0 != Graph::ONE || terms[0].1 < 0 || terms[1..].iter().any(|(_, weight)| *weight > 0) {
                    return false;
                }
                pending.extend(terms.iter().map(|(term, _)| (*term, false)));
            }
            Node::Product(a, b) => pending.extend([(a, is_divisor), (b, is_divisor)]),
            Node::Power(base, ref exponent) if exponent.is_integer() => pending.push((base, is_divisor)),
            _ if is_divisor => return false,
            Node::Sum(ref terms) if terms.iter().any(|(_, weight)| *weight < 0) => return false,
            Node::Constant(ref value) if *value < 0 => return false,
            Node::Power(..) | Node::Formal(..) => return false,
            Node::Apply(function, _) if function != EXP => return false,
            Node::Quotient(a, b) => pending.extend([(a, false), (b, true)]),
            Node::Construction { operand, .. } => pending.push((operand, false)),
            Node::Constant(_)
            | Node::Z
            | Node::Mark(_)
            | Node::Unknown(_)
            | Node::Sum(_)
            | Node::Apply(..)
            | Node::Dilate(..)
            | Node::Compose(..)
            | Node::Polya { .. } => pending.extend(system.dependencies(id).into_iter().map(|operand| (operand, false))),
        }
    }
    true
}
