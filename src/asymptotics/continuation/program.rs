//! A series as a straight-line program over the complex numbers, in the few operations whose singularities are known.

use rug::Rational;
use rug::ops::Pow;
use rustc_hash::FxHashMap;

use crate::number::{as_whole, combine_like_terms};

pub type Slot = usize;

/// A larger power of a constant is not multiplied out.
const FOLDED_POWER: u32 = 1 << 10;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Op {
    One,
    I,
    Z,
    /// Sorted, with no zero weight.
    Sum(Vec<(Slot, Rational)>),
    Product(Slot, Slot),
    Power(Slot, Rational),
    Exp(Slot),
    Log(Slot),
    /// An implicit function. Near 0 it is the series of this table at this operand.
    Unknown {
        table: usize,
        at: Slot,
    },
    /// A derivative of a series that is known only by its coefficients.
    Series {
        table: usize,
        derivatives: usize,
        at: Slot,
    },
    /// In `z`, from 0.
    Integral(Slot),
    /// In `z`.
    Derivative(Slot),
}

impl Op {
    /// An unknown has none.
    pub fn operands(&self) -> Vec<Slot> {
        match *self {
            Self::One | Self::I | Self::Z | Self::Unknown { .. } => Vec::new(),
            Self::Sum(ref terms) => terms.iter().map(|(slot, _)| *slot).collect(),
            Self::Product(a, b) => vec![a, b],
            Self::Power(a, _) | Self::Exp(a) | Self::Log(a) | Self::Series { at: a, .. } => vec![a],
            Self::Integral(a) | Self::Derivative(a) => vec![a],
        }
    }

    /// The operand at whose zeros it is not analytic.
    pub fn critical_operand(&self) -> Option<Slot> {
        match *self {
            Self::Power(a, ref exponent) if *exponent < 0 || !exponent.is_integer() => Some(a),
            Self::Log(a) => Some(a),
            Self::One | Self::I | Self::Z | Self::Sum(_) | Self::Product(..) | Self::Power(..) | Self::Exp(_) => None,
            Self::Unknown { .. } | Self::Series { .. } | Self::Integral(_) | Self::Derivative(_) => None,
        }
    }

    /// Whether its value depends on the argument that its operand is given.
    pub fn branches(&self) -> bool {
        matches!(self, Self::Log(_)) || matches!(self, Self::Power(_, exponent) if !exponent.is_integer())
    }

    /// The argument of an operand whose series starts with a coefficient of this sign. An odd root of a negative number
    /// is real.
    pub fn first_argument(&self, is_negative: bool) -> f64 {
        match self {
            Self::Power(_, exponent) if is_negative => std::f64::consts::PI * exponent.denom().to_f64(),
            _ => 0.0,
        }
    }
}

/// Equal expressions are one slot.
#[derive(Debug, Clone)]
pub struct Program {
    pub ops: Vec<Op>,
    slots: FxHashMap<Op, Slot>,
}

impl Program {
    pub const ZERO: Slot = 0;
    pub const ONE: Slot = 1;
    pub const I: Slot = 2;
    pub const Z: Slot = 3;

    pub fn new() -> Self {
        let ops = vec![Op::Sum(Vec::new()), Op::One, Op::I, Op::Z];
        Self { slots: ops.iter().cloned().zip(0..).collect(), ops }
    }

    pub fn push(&mut self, op: Op) -> Slot {
        *self.slots.entry(op).or_insert_with_key(|op| {
            self.ops.push(op.clone());
            self.ops.len() - 1
        })
    }

    /// Makes an unknown stand for an expression that does not hold it.
    pub fn define(&mut self, unknown: Slot, value: Slot) {
        self.ops[unknown] = Op::Sum(vec![(value, 1.into())]);
    }

    pub fn sum(&mut self, terms: impl IntoIterator<Item = (Slot, Rational)>) -> Slot {
        let flat = terms
            .into_iter()
            .flat_map(|(slot, weight)| self.terms(slot).into_iter().map(move |(slot, own)| (slot, own * &weight)));
        let terms =
            combine_like_terms(flat, |a, b| a.0.cmp(&b.0), |sum, term| sum.1 += &term.1, |term| term.1.is_zero());
        match terms.as_slice() {
            [(slot, weight)] if *weight == 1 => *slot,
            _ => self.push(Op::Sum(terms)),
        }
    }

    pub fn terms(&self, slot: Slot) -> Vec<(Slot, Rational)> {
        if let Op::Sum(terms) = &self.ops[slot] { terms.clone() } else { vec![(slot, 1.into())] }
    }

    pub fn scaled(&mut self, slot: Slot, factor: impl Into<Rational>) -> Slot {
        self.sum([(slot, factor.into())])
    }

    fn unscaled(&self, slot: Slot) -> (Slot, Rational) {
        match &self.ops[slot] {
            Op::Sum(terms) if terms.len() <= 1 => terms.first().cloned().unwrap_or((Self::ONE, 0.into())),
            _ => (slot, 1.into()),
        }
    }

    pub fn product(&mut self, a: Slot, b: Slot) -> Slot {
        let ((a, left), (b, right)) = (self.unscaled(a), self.unscaled(b));
        let bare = match (a.min(b), a.max(b)) {
            (Self::ONE, other) => other,
            (a, b) if a == b => self.power(a, &2.into()),
            (a, b) => self.push(Op::Product(a, b)),
        };
        self.scaled(bare, left * right)
    }

    /// A divisor is taken apart into its factors, so that their zeros are found one by one.
    pub fn power(&mut self, base: Slot, exponent: &Rational) -> Slot {
        let (bare, factor) = self.unscaled(base);
        let whole = as_whole::<i32>(exponent).filter(|whole| whole.unsigned_abs() <= FOLDED_POWER);
        let Some(whole) = whole.filter(|&whole| whole > 0 || !factor.is_zero()) else {
            return if exponent.is_zero() { Self::ONE } else { self.push(Op::Power(base, exponent.clone())) };
        };
        let power = match self.ops[bare].clone() {
            _ if whole == 0 => Self::ONE,
            _ if whole == 1 || bare == Self::ONE => bare,
            Op::Power(inner, own) => self.power(inner, &(own * whole)),
            Op::Product(a, b) if whole < 0 => {
                let (a, b) = (self.power(a, exponent), self.power(b, exponent));
                self.product(a, b)
            }
            Op::Exp(operand) if whole < 0 => {
                let scaled = self.scaled(operand, whole);
                self.push(Op::Exp(scaled))
            }
            _ => self.push(Op::Power(bare, exponent.clone())),
        };
        self.scaled(power, factor.pow(whole))
    }

    /// The slots that the targets read, operands first, as far as the leaves.
    pub fn steps_to(&self, targets: &[Slot], is_leaf: impl Fn(Slot) -> bool) -> Vec<Slot> {
        let operands = |slot: Slot| if is_leaf(slot) { Vec::new() } else { self.ops[slot].operands() };
        crate::system::components(self.ops.len(), targets, operands).into_iter().flat_map(|each| each.members).collect()
    }

    /// The expression with other slots in place of some.
    pub fn substituted(&mut self, target: Slot, changes: &[(Slot, Slot)]) -> Slot {
        let mut image: FxHashMap<Slot, Slot> = changes.iter().copied().collect();
        for slot in self.steps_to(&[target], |_| false) {
            let of = |slot: Slot| image.get(&slot).copied().unwrap_or(slot);
            let changed = match self.ops[slot].clone() {
                op if !op.operands().iter().any(|operand| image.contains_key(operand)) => continue,
                Op::One | Op::I | Op::Z | Op::Unknown { .. } => continue,
                Op::Sum(terms) => self.sum(terms.into_iter().map(|(term, weight)| (of(term), weight))),
                Op::Product(a, b) => self.product(of(a), of(b)),
                Op::Power(a, exponent) => self.power(of(a), &exponent),
                Op::Exp(a) => self.push(Op::Exp(of(a))),
                Op::Log(a) => self.push(Op::Log(of(a))),
                Op::Series { table, derivatives, at } => self.push(Op::Series { table, derivatives, at: of(at) }),
                Op::Integral(a) => self.push(Op::Integral(of(a))),
                Op::Derivative(a) => self.push(Op::Derivative(of(a))),
            };
            image.insert(slot, changed);
        }
        image.get(&target).copied().unwrap_or(target)
    }

    /// The partial derivative in `z` or in an unknown.
    pub fn derivative(&mut self, target: Slot, variable: Slot) -> Slot {
        let mut slopes = FxHashMap::from_iter([(variable, Self::ONE)]);
        for slot in self.steps_to(&[target], |_| false) {
            let mut terms = Vec::new();
            for (operand, partial) in self.partials(slot, |operand| slopes.contains_key(&operand)) {
                terms.push((self.product(partial, slopes[&operand]), 1.into()));
            }
            if !terms.is_empty() {
                slopes.insert(slot, self.sum(terms));
            }
        }
        slopes.get(&target).copied().unwrap_or(Self::ZERO)
    }

    /// The derivative of a slot in each of its operands that varies. Nothing that is differentiated holds an integral
    /// or a derivative.
    fn partials(&mut self, slot: Slot, varies: impl Fn(Slot) -> bool) -> Vec<(Slot, Slot)> {
        let mut all = match self.ops[slot].clone() {
            op if !op.operands().into_iter().any(&varies) => Vec::new(),
            Op::One | Op::I | Op::Z | Op::Unknown { .. } | Op::Integral(_) | Op::Derivative(_) => Vec::new(),
            Op::Sum(terms) => terms.into_iter().map(|(term, weight)| (term, self.scaled(Self::ONE, weight))).collect(),
            Op::Product(a, b) => vec![(a, b), (b, a)],
            Op::Power(a, exponent) => {
                let lower = self.power(a, &(exponent.clone() - 1u32));
                vec![(a, self.scaled(lower, exponent))]
            }
            Op::Exp(a) => vec![(a, slot)],
            Op::Log(a) => vec![(a, self.power(a, Rational::NEG_ONE))],
            Op::Series { table, derivatives, at } => {
                vec![(at, self.push(Op::Series { table, derivatives: derivatives + 1, at }))]
            }
        };
        all.retain(|(operand, _)| varies(*operand));
        all
    }

    /// The slots at whose zeros this one vanishes.
    pub fn factors(&self, slot: Slot) -> Vec<Slot> {
        match self.ops[slot] {
            Op::One | Op::I | Op::Exp(_) => Vec::new(),
            Op::Product(a, b) => [self.factors(a), self.factors(b)].concat(),
            Op::Power(a, ref exponent) => {
                if *exponent > 0 {
                    self.factors(a)
                } else {
                    Vec::new()
                }
            }
            Op::Sum(ref terms) if terms.len() == 1 => self.factors(terms[0].0),
            _ => vec![slot],
        }
    }

    /// Whether one is a constant multiple of the other by the way they are written.
    pub fn are_proportional(&self, a: Slot, b: Slot) -> bool {
        let (a, b) = (self.terms(a), self.terms(b));
        let is_alike = |(own, other): (&(Slot, Rational), &(Slot, Rational))| {
            own.0 == other.0 && own.1.clone() * &b[0].1 == other.1.clone() * &a[0].1
        };
        a.len() == b.len() && a.iter().zip(&b).all(is_alike)
    }
}
