//! Taylor coefficients in a mark, as further nodes and unknowns of the same system.
//!
//! A divisor may vanish at the centre, if the dividend does so to the same order: both are then shifted, which takes
//! that many more terms of them. A root or a logarithm of a series that vanishes there has no such coefficients.

use std::cell::RefCell;

use rug::Rational;
use rug::ops::Pow;

use super::builder::Builder;
use super::components::reachable;
use super::equations::System;
use super::formal::Formal;
use super::graph::{Graph, MarkId, Node, NodeId};
use super::layers::critical_operand;
use crate::error::{Error, Result};
use crate::function::Slope;
use crate::number::{as_whole, power};

/// How many terms the divisions by vanishing series may use up.
const MOST_LOST_TERMS: usize = 64;

/// How the chosen marks depend on the variable `s` of the expansion. All other marks are 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Centre {
    /// `u = exp(s)`: the coefficient of `s^j` sums the parameter's `j`-th power, over `j!`.
    One,
    /// `u = s`: the coefficient of `s^j` counts the objects on which the parameter is `j`.
    Zero,
}

/// For each node that the root reaches, its coefficients of `s^0`, `s^1`, ...; empty for the other nodes.
/// Only the root's stop at the order that was asked for. Those of other nodes may go on, and then need not be right.
pub type Coefficients = Vec<Vec<NodeId>>;

impl System {
    /// Adds the coefficients up to `s^order`. What holds no mark stays as it is, so expansions share it.
    /// No series that is substituted for `z` may hold one of `marks`.
    /// The first coefficient of a divisor that is not [`Graph::ZERO`] is taken not to be the series 0.
    pub fn expand_in_marks(&mut self, marks: &[MarkId], centre: Centre, order: usize) -> Result<Coefficients> {
        for node in self.closure(&[self.root]) {
            // Only derivatives and integrals act on each coefficient in the marks by itself.
            if let Node::Formal(operation, operand) = &self.graph[node]
                && !matches!(operation, Formal::Derivative | Formal::Integral)
                && self.holds_mark(*operand)
            {
                return Err(Error::undecided(format!("gfa cannot differentiate {} in a mark", operation.what())));
            }
        }
        let mut spare = 0;
        while spare <= MOST_LOST_TERMS {
            let mut expanded = self.clone();
            let mut table = expanded.add_coefficients(marks, centre, order + spare);
            let lost = self.lost_terms(&table);
            if lost <= spare {
                expanded.check_vanishing_operands(&table)?;
                table[self.root].truncate(order + 1);
                *self = expanded;
                return Ok(table);
            }
            spare = lost;
        }
        Err(not_expandable("a recursive definition divides by it, or its order is too high"))
    }

    /// How many of the root's last coefficients are not right. Just past the limit if there is no end to them.
    fn lost_terms(&self, table: &Coefficients) -> usize {
        let mut lost = vec![0; self.graph.len()];
        self.settle(&[self.root], |node| {
            let inherited = self.dependencies(node).into_iter().map(|operand| lost[operand]).max().unwrap_or(0);
            let own = if let Node::Quotient(_, divisor) = self.graph[node] { valuation(&table[divisor]) } else { 0 };
            let total = (inherited + own).min(MOST_LOST_TERMS + 1);
            std::mem::replace(&mut lost[node], total) != total
        });
        lost[self.root]
    }

    /// Refuses what vanishes at the centre, unless it is a divisor whose dividend provably vanishes as fast.
    fn check_vanishing_operands(&self, table: &Coefficients) -> Result<()> {
        let mut dropped = Vec::new();
        for node in (0..table.len()).filter(|&node| !table[node].is_empty()) {
            let vanishes = |operand: &NodeId| *operand != Graph::ZERO && table[*operand][0] == Graph::ZERO;
            let Some(operand) = critical_operand(&self.graph[node]).filter(vanishes) else { continue };
            let Node::Quotient(dividend, _) = self.graph[node] else {
                return Err(not_expandable("its root or logarithm is taken"));
            };
            dropped.extend(&table[dividend][..valuation(&table[operand])]);
        }
        dropped.retain(|&node| node != Graph::ZERO);
        let image = if dropped.is_empty() { Vec::new() } else { self.clone().prune_zeros(&dropped) };
        if dropped.iter().all(|&node| image[node] == Graph::ZERO) {
            Ok(())
        } else {
            Err(not_expandable("it divides a series that is not known to vanish as fast"))
        }
    }

    fn add_coefficients(&mut self, marks: &[MarkId], centre: Centre, order: usize) -> Coefficients {
        let closure = self.closure(&[self.root]);
        let users = self.users(&closure);
        let marked_by = |is_source: &dyn Fn(MarkId) -> bool| {
            let is_mark = |node: &NodeId| matches!(self.graph[*node], Node::Mark(mark) if is_source(mark));
            let sources: Vec<NodeId> = closure.iter().copied().filter(is_mark).collect();
            reachable(users.len(), &sources, |node| users[node].clone())
        };
        let (marked, varying) = (marked_by(&|_| true), marked_by(&|mark| marks.contains(&mark)));

        let mut table: Coefficients = vec![Vec::new(); self.graph.len()];
        let mut copies = Vec::new();
        for &id in &closure {
            let node = self.graph[id].clone();
            let length = if varying.binary_search(&id).is_ok() { order + 1 } else { 1 };
            table[id] = match node {
                _ if marked.binary_search(&id).is_err() => vec![id],
                Node::Mark(mark) if !marks.contains(&mark) => vec![Graph::ONE],
                Node::Unknown(unknown) => {
                    let name = self.unknowns[unknown].name.clone();
                    let fresh: Vec<_> = (0..length).map(|_| self.declare(name.clone())).collect();
                    fresh[1..].iter().for_each(|&derived| self.unknowns[derived].derivative_of = Some(fresh[0]));
                    copies.extend(fresh.iter().enumerate().map(|(j, &copy)| (copy, self.unknowns[unknown].right, j)));
                    fresh.iter().map(|&copy| self.unknowns[copy].node).collect()
                }
                _ => Jets { graph: &mut self.graph, centre, length }.expand(&node, &table),
            };
            table[id].resize(order + 1, Graph::ZERO);
            if let Some(span) = self.spans.get(&id).cloned() {
                self.spans.entry(table[id][0]).or_insert(span);
            }
        }
        for (copy, right, j) in copies {
            self.unknowns[copy].right = table[right][j];
        }
        table
    }
}

fn not_expandable(why: &str) -> Error {
    Error::undecided(format!("a series vanishes at the value of the mark that matters, and {why}"))
}

/// The number of leading coefficients that are plainly 0.
fn valuation(series: &[NodeId]) -> usize {
    series.iter().take_while(|&&coefficient| coefficient == Graph::ZERO).count()
}

struct Jets<'a> {
    graph: &'a mut Graph,
    centre: Centre,
    length: usize,
}

impl Jets<'_> {
    fn expand(&mut self, node: &Node, table: &Coefficients) -> Vec<NodeId> {
        if let Node::Quotient(a, b) = *node
            && let shift @ 1.. = valuation(&table[b])
        {
            let mut series = Vec::new();
            while series.len() < self.length.min(table[b].len() - shift) {
                series.push(self.quotient_coefficient(&table[a][shift..], &table[b][shift..], &series));
            }
            return series;
        }
        let head = match (node, self.centre) {
            (Node::Mark(_), Centre::One) => Graph::ONE,
            (Node::Mark(_), Centre::Zero) => Graph::ZERO,
            _ => self.graph.rebuild(node, |operand| table[operand][0]),
        };
        if let Node::Power(base, exponent) = node
            && let Some(count) = as_whole::<u32>(exponent)
        {
            let mut series = self.integer_power(&table[*base], count);
            series[0] = head;
            return series;
        }
        let mut series = vec![head];
        for j in 1..self.length {
            let next = self.coefficient(node, table, &series, j);
            series.push(next);
        }
        series
    }

    /// The coefficient of `s^j`, given the earlier ones.
    fn coefficient(&mut self, node: &Node, table: &Coefficients, own: &[NodeId], j: usize) -> NodeId {
        let share = |k: usize| Rational::from((k, j));
        match *node {
            Node::Mark(_) => match self.centre {
                Centre::One => self.graph.scaled(own[j - 1], share(1)),
                Centre::Zero => self.graph.constant(u32::from(j == 1)),
            },
            Node::Product(a, b) => self.convolution(&table[a], &table[b], 0, j, |_| 1.into()),
            Node::Quotient(a, b) => self.quotient_coefficient(&table[a], &table[b], own),
            Node::Power(a, ref exponent) => {
                let total = self.convolution(&table[a], own, 1, j, |k| share(k) * exponent - share(j - k));
                self.graph.quotient(total, table[a][0])
            }
            // With `f' = N/D`, the series satisfies `D y' = N a'`.
            Node::Apply(function, a) => {
                let (numerator, denominator) = function.derivative;
                let [above, below] = [numerator, denominator].map(|part| self.slope(part, &table[a][..j], own));
                let wanted = self.convolution(&table[a], &above, 1, j, share);
                let known = self.convolution(&[own, &[Graph::ZERO]].concat(), &below, 1, j, share);
                let rest = self.graph.difference(wanted, known);
                self.graph.quotient(rest, below[0])
            }
            Node::Dilate(a, k) => self.dilated(&table[a], k, j),
            Node::Polya { kind, moment, operand } => match self.centre {
                Centre::One => self.graph.polya(kind, moment + j as u32, table[operand][j]),
                Centre::Zero => {
                    let weight = |k: u32| kind.weight(k) * Rational::from(k).pow(moment);
                    let terms: Vec<_> =
                        (2..=j as u32).map(|k| (self.dilated(&table[operand], k, j), weight(k))).collect();
                    self.graph.combination(terms)
                }
            },
            Node::Compose(outer, inner) => self.graph.compose(table[outer][j], table[inner][0]),
            Node::Construction { formula, .. } => table[formula][j],
            Node::Sum(_) | Node::Formal(..) => self.graph.rebuild(node, |operand| table[operand][j]),
            Node::Constant(_) | Node::Z | Node::Unknown(_) => unreachable!("they hold no mark, or are declared anew"),
        }
    }

    /// A part of a function's derivative, to as many terms as are given of its operand and of its value.
    fn slope(&mut self, part: Slope, operand: &[NodeId], value: &[NodeId]) -> Vec<NodeId> {
        let scratch = RefCell::new(Graph::default());
        let [x, y] = [0, 1].map(|place| Builder { graph: &scratch, node: scratch.borrow_mut().unknown(place) });
        let root = part.at(&x, &y).expect("the table holds each function that a derivative names").node;
        let (scratch, mut table) = (scratch.take(), Coefficients::new());
        let mut shorter = Jets { graph: self.graph, centre: self.centre, length: value.len() };
        for id in 0..=root {
            let mut series = match &scratch[id] {
                Node::Unknown(place) => [operand, value][*place].to_vec(),
                node if node.operands().is_empty() => vec![shorter.graph.rebuild(node, |_| id)],
                node => shorter.expand(node, &table),
            };
            series.resize(value.len(), Graph::ZERO);
            table.push(series);
        }
        table.swap_remove(root)
    }

    /// The coefficient of `a / b` that follows `own`.
    fn quotient_coefficient(&mut self, a: &[NodeId], b: &[NodeId], own: &[NodeId]) -> NodeId {
        let known = self.convolution(b, own, 1, own.len(), |_| 1.into());
        let rest = self.graph.difference(a[own.len()], known);
        self.graph.quotient(rest, b[0])
    }

    fn dilated(&mut self, series: &[NodeId], k: u32, j: usize) -> NodeId {
        match self.centre {
            Centre::One => {
                let dilated = self.graph.dilate(series[j], k);
                self.graph.scaled(dilated, Rational::from(k).pow(j as u32))
            }
            Centre::Zero if j.is_multiple_of(k as usize) => self.graph.dilate(series[j / k as usize], k),
            Centre::Zero => Graph::ZERO,
        }
    }

    /// The sum of `weight(k) a[k] b[j - k]` from `k = first` to `j`.
    fn convolution(
        &mut self,
        a: &[NodeId],
        b: &[NodeId],
        first: usize,
        j: usize,
        weight: impl Fn(usize) -> Rational,
    ) -> NodeId {
        let terms: Vec<_> = (first..=j).map(|k| (self.graph.product(a[k], b[j - k]), weight(k))).collect();
        self.graph.combination(terms)
    }

    fn integer_power(&mut self, base: &[NodeId], count: u32) -> Vec<NodeId> {
        power(vec![Graph::ONE], &base.to_vec(), &count.into(), |a, b| {
            (0..self.length).map(|j| self.convolution(a, b, 0, j, |_| 1.into())).collect()
        })
    }
}
