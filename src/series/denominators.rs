//! What the coefficients of a plan must be multiplied by to be integers, proved from its operations alone.
//!
//! The multiplier of coefficient `n` is a power of the constants' common denominator, times `n!` if the plan ever
//! divides by an index. Series with integers `n! c(n)` are closed under every operation but division by `z`. Where
//! such quotients are only added up, as in a logarithm, `n` will do in place of `n!`.

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::engine::{Engine, Schedule};
use super::form::Slot;
use super::plan::SeriesPlan;
use super::program::{Operation, Program};
use super::ring::{Semiring, Tropical};
use crate::error::Result;
use crate::number::PrimeField;
use crate::system::reachable;

pub struct Denominators {
    /// The common denominator of all constants. No prime that divides it can be used.
    common: Integer,
    /// Whether powers of it are needed.
    has_powers: bool,
    pub factor: IndexFactor,
}

/// The part of the multiplier that divisions by an index call for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum IndexFactor {
    One,
    Index,
    Factorial,
}

impl IndexFactor {
    fn wanted(times_factorial: bool) -> Self {
        if times_factorial { Self::Factorial } else { Self::One }
    }

    fn exactly(self, n: usize) -> Integer {
        match self {
            Self::One => 1.into(),
            Self::Index => n.max(1).into(),
            Self::Factorial => Integer::factorial(n as u32).into(),
        }
    }
}

/// What a set of operations divides by.
struct Divisions {
    common: Integer,
    by_index: bool,
    by_z: bool,
    by_mark: bool,
}

impl Divisions {
    fn of(plan: &SeriesPlan, slots: impl Iterator<Item = Slot>) -> Self {
        let mut found = Self { common: 1.into(), by_index: false, by_z: false, by_mark: false };
        let mut constants: Vec<_> = plan.roots.iter().map(|root| &root.0).collect();
        for slot in slots {
            match &plan.program.operations[slot] {
                Operation::Linear(form) => {
                    constants.extend(form.terms().iter().map(|term| &term.weight));
                    found.by_z |= form.lowest_shift() < 0;
                }
                Operation::Divide(..) => found.by_mark = true,
                operation => found.by_index |= divides_by_index(operation),
            }
        }
        for (_, value) in constants.iter().flat_map(|constant| constant.terms()).filter(|term| !term.1.is_integer()) {
            found.common.lcm_mut(value.denom());
        }
        found
    }
}

fn divides_by_index(operation: &Operation) -> bool {
    match operation {
        Operation::OverIndex(_) => true,
        Operation::Polya(_, weights) => weights.moment == 0,
        Operation::Linear(_) | Operation::Product(..) | Operation::TimesIndex(_) | Operation::Divide(..) => false,
        Operation::Dilate(..) | Operation::Compose(_) | Operation::Given(..) | Operation::Remainder(_) => false,
    }
}

/// Whether every quotient by an index is multiplied by the index again before anything needs it to be an integer.
/// `operands` sees through the constructions.
fn quotients_are_only_added(program: &Program, slots: &[Slot], operands: impl Fn(Slot) -> Vec<Slot>) -> bool {
    let must_be_integers = |&slot: &Slot| match &program.operations[slot] {
        _ if program.constructions.contains_key(&slot) => operands(slot),
        Operation::Linear(form) => form.terms().iter().filter(|term| term.shift != 0).map(|term| term.slot).collect(),
        Operation::TimesIndex(_) | Operation::Dilate(..) | Operation::Polya(..) => Vec::new(),
        _ => operands(slot),
    };
    let integers: Vec<Slot> = slots.iter().flat_map(must_be_integers).collect();
    let parts =
        |slot| if matches!(program.operations[slot], Operation::TimesIndex(_)) { vec![] } else { operands(slot) };
    !reachable(program.operations.len(), &integers, parts).iter().any(|&it| divides_by_index(&program.operations[it]))
}

impl Denominators {
    /// `None` if no bound is known.
    pub fn of(plan: &SeriesPlan) -> Option<Self> {
        let all = Divisions::of(plan, plan.live.iter().copied());
        if all.by_mark || plan.operations().any(|operation| matches!(operation, Operation::Given(..))) {
            return None;
        }
        // A construction has integer counts if its operand has, whatever its formula divides by.
        let (program, roots) = (&plan.program, plan.root_slots());
        let operands = |slot| program.constructions.get(&slot).map_or_else(|| program.operands(slot), |&a| vec![a]);
        let slots = reachable(program.operations.len(), &roots, operands);
        let (constructions, plain): (Vec<Slot>, Vec<Slot>) =
            slots.iter().partition(|slot| program.constructions.contains_key(slot));
        let outside = Divisions::of(plan, plain.into_iter());
        let has_factorial = plan.labelled && all.by_index | (all.common != 1) && !constructions.is_empty();
        let has_factorial = has_factorial || outside.by_index;
        let factor = match has_factorial {
            false => Some(IndexFactor::One),
            true if plan.labelled => (!outside.by_z).then_some(IndexFactor::Factorial),
            true => quotients_are_only_added(program, &slots, operands).then_some(IndexFactor::Index),
        };
        if let Some(factor) = factor.filter(|_| outside.common == 1) {
            return Some(Self { common: all.common, has_powers: false, factor });
        }
        let (has_powers, factor) =
            (all.common != 1, if all.by_index { IndexFactor::Factorial } else { IndexFactor::One });
        (!all.by_index || !all.by_z).then_some(Self { common: all.common, has_powers, factor })
    }

    /// Whether the plan can be run in a field.
    pub fn are_units_in(&self, field: PrimeField) -> bool {
        field.integer(&self.common) != 0
    }

    /// Whether the multiplied coefficients are what is wanted: the coefficients, or `n!` times them.
    pub fn leave(&self, times_factorial: bool) -> bool {
        !self.has_powers && self.factor == IndexFactor::wanted(times_factorial)
    }

    /// For each root and size, the power of the common denominator.
    pub fn powers(&self, plan: &SeriesPlan, schedule: &Schedule, upto: usize) -> Result<Vec<Vec<u64>>> {
        if !self.has_powers {
            return Ok(vec![vec![0; upto + 1]; plan.roots.len()]);
        }
        let ring = Tropical { degree: |_, value: &Rational| i64::from(!value.is_integer()), is_in_mark: false };
        let powers = plan.run(&mut Engine::following(ring, &plan.program, schedule)?, upto)?.into_iter();
        Ok(powers.map(|of_root| of_root.into_iter().map(|power| power.max(0) as u64).collect()).collect())
    }

    /// An upper bound on the bits of the multiplier.
    pub fn bits(&self, n: usize, power: u64) -> f64 {
        let (mantissa, exponent) = if power == 0 { (1.0, 0) } else { self.common.to_f64_exp() };
        let of_powers = power as f64 * (mantissa.log2() + f64::from(exponent) + 1e-9);
        match self.factor {
            IndexFactor::One => of_powers,
            IndexFactor::Index => of_powers + f64::from(n.max(1).ilog2() + 1),
            IndexFactor::Factorial => of_powers + factorial_bits(n),
        }
    }

    /// Multiplies the last coefficients of a root so as to be integers. `powers` has an entry for every size.
    #[inline(always)]
    pub fn clear<R: Semiring>(&self, ring: &R, values: &mut [R::Element], powers: &[u64]) {
        let first = powers.len() - values.len();
        if self.factor != IndexFactor::One {
            let mut factor = ring.integer(1);
            for n in 1..powers.len() {
                let index = ring.integer(n as i64);
                factor = if self.factor == IndexFactor::Index { index } else { ring.product(&factor, &index) };
                if let Some(value) = n.checked_sub(first).map(|index| &mut values[index]) {
                    *value = ring.product(value, &factor);
                }
            }
        }
        if self.has_powers {
            let mut squares = vec![ring.constant(&Rational::from(&self.common).into())];
            for (value, &power) in values.iter_mut().zip(&powers[first..]) {
                for bit in 0..(u64::BITS - power.leading_zeros()) as usize {
                    if bit == squares.len() {
                        squares.push(ring.product(&squares[bit - 1], &squares[bit - 1]));
                    }
                    if power >> bit & 1 == 1 {
                        *value = ring.product(value, &squares[bit]);
                    }
                }
            }
        }
    }

    /// Turns a multiplied coefficient back into the coefficient, or into `n!` times it.
    pub fn undo(&self, multiple: Integer, n: usize, power: u64, times_factorial: bool) -> Rational {
        let (divisor, wanted) = (self.common.clone().pow(power as u32), IndexFactor::wanted(times_factorial));
        if multiple.is_zero() || self.factor == wanted {
            return if power == 0 { multiple.into() } else { (multiple, divisor).into() };
        }
        (multiple * wanted.exactly(n), divisor * self.factor.exactly(n)).into()
    }
}

/// An upper bound on `log2(n!)`, from Stirling's bound `n! <= e n^(n + 1/2) e^-n`.
pub fn factorial_bits(n: usize) -> f64 {
    let n = n.max(1) as f64;
    (n + 0.5) * n.log2() - (n - 1.0) * std::f64::consts::LOG2_E + 1e-3
}
