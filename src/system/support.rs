//! The exponents that a series can have, as an arithmetic progression.

use rug::{Integer, Rational};

use super::equations::System;
use super::graph::{Node, NodeId};
use super::ring::Values;
use crate::function::{Function, Ring, Value};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Support {
    Empty,
    /// The exponents are `offset` modulo `step`; with step 0, just `offset`.
    Progression {
        offset: i64,
        step: i64,
    },
}

fn gcd(a: i64, b: i64) -> i64 {
    crate::number::gcd(a.unsigned_abs() as usize, b.unsigned_abs() as usize) as i64
}

impl Support {
    const ANY: Self = Self::Progression { offset: 0, step: 1 };

    fn new(offset: Option<i64>, step: Option<i64>) -> Self {
        match (offset.filter(|offset| offset.unsigned_abs() < 1 << 60), step) {
            (Some(offset), Some(step)) => {
                Self::Progression { offset: offset.checked_rem_euclid(step).unwrap_or(offset), step }
            }
            _ => Self::ANY,
        }
    }

    pub fn single(exponent: i64) -> Self {
        Self::new(Some(exponent), Some(0))
    }

    /// The least progression that holds the exponents of these coefficients.
    pub fn of_coefficients(coefficients: &[Rational]) -> Self {
        coefficients
            .iter()
            .zip(0..)
            .filter(|(value, _)| **value != 0)
            .fold(Self::Empty, |hull, (_, n)| hull.add(&Self::single(n)))
    }

    /// The one residue modulo `period` on which the series lives, if there is one.
    pub fn residue(self, period: usize) -> Option<usize> {
        match self {
            Self::Empty => Some(0),
            Self::Progression { offset, step } => {
                (step % period as i64 == 0).then(|| offset.rem_euclid(period as i64) as usize)
            }
        }
    }

    pub fn shifted(self, by: i64) -> Self {
        self.mul(&Self::single(by))
    }

    pub fn step(self) -> i64 {
        if let Self::Progression { step, .. } = self { step } else { 0 }
    }

    /// The greatest common divisor of the exponents.
    pub fn divisor(self) -> i64 {
        self.add(&Self::single(0)).step()
    }

    fn combine(self, other: Self, offset: impl Fn(i64, i64) -> Option<i64>) -> Self {
        match (self, other) {
            (Self::Progression { offset: a, step: p }, Self::Progression { offset: b, step: q }) => {
                Self::new(offset(a, b), Some(gcd(p, q)))
            }
            _ => Self::Empty,
        }
    }

    /// With a series of the support `inner` in place of `z`.
    fn composed(self, inner: Self) -> Self {
        match (self, inner) {
            (Self::Progression { offset: a, step: p }, Self::Progression { offset: b, step: q }) => {
                Self::new(a.checked_mul(b), p.checked_mul(b).map(|step| gcd(step, q)))
            }
            (Self::Empty, _) => self,
            (_, Self::Empty) => Self::single(0),
        }
    }

    fn multiples(self) -> Self {
        Self::new(Some(0), Some(self.divisor()))
    }
}

impl Ring for Support {
    fn constant(&self, value: &Rational) -> Self {
        if *value == 0 { Self::Empty } else { Self::single(0) }
    }

    fn add(&self, other: &Self) -> Self {
        match (*self, *other) {
            (Self::Empty, kept) | (kept, Self::Empty) => kept,
            (Self::Progression { offset: a, step: p }, Self::Progression { offset: b, step: q }) => {
                Self::new(Some(a), Some(gcd(gcd(p, q), a - b)))
            }
        }
    }

    fn mul(&self, other: &Self) -> Self {
        self.combine(*other, i64::checked_add)
    }

    fn scale(&self, _: &Rational) -> Self {
        *self
    }

    fn div(&self, other: &Self) -> Value<Self> {
        Ok(self.combine(*other, i64::checked_sub))
    }

    /// A root is taken to have a constant term.
    fn pow(&self, exponent: &Rational) -> Value<Self> {
        Ok(match *self {
            Self::Progression { offset, step } if exponent.is_integer() => {
                Self::new(Integer::from(exponent.numer() * offset).to_i64(), Some(step))
            }
            Self::Progression { .. } => self.multiples(),
            Self::Empty => Self::Empty,
        })
    }

    fn apply(&self, function: Function) -> Value<Self> {
        Ok(match function.parity {
            Some(0) => self.mul(self).multiples(),
            Some(_) => self.mul(self).multiples().mul(self),
            None => self.multiples(),
        })
    }
}

/// Progressions that hold all exponents, whatever the marks are. They are the least such where no coefficient is
/// negative. Each radicand must have a constant term.
pub fn supports(system: &System, roots: &[NodeId]) -> Values<Support> {
    let mut values = Values::new(Support::single(1), system.graph.len());
    (0..system.graph.len()).for_each(|node| values.set(node, Ok(Support::Empty)));
    system.settle(roots, |id| {
        let before = values.of(id);
        let found = match system.graph[id] {
            Node::Dilate(a, k) => values.of(a).composed(Support::single(k.into())),
            Node::Compose(outer, inner) => values.of(outer).composed(values.of(inner)),
            Node::Polya { operand, .. } => values.of(operand).multiples(),
            _ => {
                values.follow(system, id);
                values.of(id)
            }
        };
        values.set(id, Ok(before.add(&found)));
        values.of(id) != before
    });
    values
}

impl Values<Support> {
    pub fn of(&self, node: NodeId) -> Support {
        self.get(node).copied().unwrap_or(Support::ANY)
    }
}
