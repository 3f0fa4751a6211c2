//! The formula that a claim states, evaluated at one size, for large sizes, or symbolically.

mod constants;
mod evaluator;
mod hypergeometric;
mod sample;
mod transseries;
mod turns;
mod value;
mod waves;

use std::cell::{Cell, RefCell};
use std::f64::consts::LOG10_2;

use rug::Rational;
use rustc_hash::FxHashMap;

pub use hypergeometric::Hypergeometric;
pub use sample::Sample;
pub use value::Varying;
pub use waves::{AtInfinity, USUAL_ORDER, just_below, standard_angle, turns_per_size};

use crate::error::Error;
use crate::function::LAMBERT_W;
use crate::number::{Real, lcm};
use crate::source::Span;
use crate::spec::{Formula, FormulaKind, Sizes, Unary};
use evaluator::Evaluator;
use value::Value;

/// Operations, weighted by the length of their numbers, that one formula may take over all its evaluations.
const WORK: u64 = 500_000;
/// Each decimal doubles the readings of a formula.
const DECIMALS: usize = 6;
/// The most halvings in a search among the readings.
const BISECTIONS: usize = 200;
/// The most classes into which `floor` and alternating signs may split one class of sizes.
const SPLITS: usize = 420;

/// Why a formula has no value, with the part that has none once that is known.
#[derive(Debug, Clone)]
pub enum Obstacle {
    /// The part is proved to be undefined.
    Undefined(Option<Span>),
    /// The part is too large, or outside what can be expanded.
    Unsupported(Option<Span>),
    /// The part needs the size modulo a multiple of the modulus, by this factor.
    Split(Option<Span>, usize),
}

pub type Attempt<T> = Result<T, Obstacle>;

impl From<Obstacle> for Error {
    fn from(obstacle: Obstacle) -> Self {
        let (Obstacle::Undefined(part) | Obstacle::Unsupported(part) | Obstacle::Split(part, _)) = &obstacle;
        match (&obstacle, part.as_ref().expect("the evaluator names the part")) {
            (Obstacle::Undefined(_), part) => Self::at(part, format!("`{}` has no real value", part.text())),
            (_, part) => Self::undecided(format!("`{}` is too large or too involved to evaluate", part.text())),
        }
    }
}

/// The sizes with one remainder.
#[derive(Debug, Clone, Copy)]
pub struct SizeClass {
    pub residue: usize,
    pub modulus: usize,
}

impl SizeClass {
    pub const ALL: Self = Self { residue: 0, modulus: 1 };

    /// Visits classes that make up the sizes, each within one class modulo `period`, and as fine as `visit` needs.
    pub fn cover<T>(
        sizes: Sizes,
        period: usize,
        mut visit: impl FnMut(Self) -> Result<T, Obstacle>,
    ) -> Result<Vec<(Self, T)>, Obstacle> {
        let coarsest = lcm(sizes.step, period);
        let mut modulus = coarsest;
        loop {
            let classes =
                (sizes.first % sizes.step..modulus).step_by(sizes.step).map(|residue| Self { residue, modulus });
            match classes.map(|class| Ok((class, visit(class)?))).collect() {
                Err(Obstacle::Split(_, factor)) if factor <= SPLITS * coarsest / modulus => modulus *= factor,
                outcome => return outcome,
            }
        }
    }
}

/// A formula with its readings: as written, and then with each decimal moved by one unit either way.
pub struct Stated<'a> {
    formula: &'a Formula,
    /// Those in a constant exponent are exact, and not among these.
    decimals: Vec<&'a Formula>,
    /// How far each decimal may move, in units of its last digit.
    ranges: Vec<[Rational; 2]>,
    work_left: Cell<u64>,
    /// The most bits that a constant met so far takes to write down.
    longest: Cell<u32>,
    /// For each stepwise part that was evaluated, its value if that has always been the same.
    steps: RefCell<FxHashMap<*const Formula, Option<Rational>>>,
}

impl<'a> Stated<'a> {
    pub fn new(formula: &'a Formula) -> Self {
        let mut decimals: Vec<&Formula> = Vec::new();
        let mut pending = vec![formula];
        while let Some(part) = pending.pop() {
            match &part.kind {
                // A name from `where` stands for one number, however often it is used.
                FormulaKind::Decimal { .. } if decimals.iter().any(|other| is_same(other, part)) => {}
                FormulaKind::Decimal { .. } => decimals.push(part),
                FormulaKind::Power(base, exponent) if !mentions_size(exponent) => pending.push(base),
                _ => pending.extend(part.operands()),
            }
        }
        let ranges = vec![[(-1).into(), 1.into()]; decimals.len()];
        let (work_left, longest, steps) = (Cell::new(WORK), Cell::new(0), RefCell::default());
        Self { formula, decimals, ranges, work_left, longest, steps }
    }

    /// Whether one choice of the decimals, to a thousandth of their units, is found to pass all comparisons in `fits`.
    /// Their ranges are halved in turn, and a half that does not fit is dropped.
    pub fn has_one_reading(&self, mut fits: impl FnMut(&Self) -> bool) -> bool {
        let mut pending = vec![(0, self.ranges.clone())];
        for _ in 0..BISECTIONS {
            let Some((depth, ranges)) = pending.pop() else { break };
            if depth == 10 * ranges.len() {
                return true;
            }
            let place = depth % ranges.len();
            for end in 0..2 {
                let mut half = Self { ranges: ranges.clone(), ..Self::new(self.formula) };
                half.ranges[place][end] = middle(&ranges[place]);
                pending.extend(fits(&half).then_some((depth + 1, half.ranges)));
            }
        }
        false
    }

    /// The significant digits of the shortest decimal, if there is one.
    pub fn decimal_digits(&self) -> Option<u32> {
        let digits = |decimal: &&Formula| match &decimal.kind {
            FormulaKind::Decimal { value, unit } => Some(Rational::from(value / unit).numer().to_string().len() as u32),
            _ => None,
        };
        self.decimals.iter().filter_map(digits).min()
    }

    /// Roughly the last decimal place on which the constants evaluated so far have a bearing of their own.
    pub fn detail(&self) -> u32 {
        (f64::from(self.longest.get()) * LOG10_2) as u32
    }

    /// The largest integer, written out or as a product of powers, that is at most `limit`.
    pub fn largest_integer(&self, limit: usize) -> usize {
        let integers = self.formula.parts().into_iter().filter_map(small_integer);
        integers.filter(|&value| value <= limit).max().unwrap_or(0)
    }

    /// Whether it states an error term.
    pub fn has_remainder(&self) -> bool {
        self.formula.has_remainder()
    }

    /// Whether it applies Lambert's function to the size.
    pub fn has_saddle(&self) -> bool {
        let is_lambert = |part: &Formula| matches!(part.kind, FormulaKind::Apply(Unary::Elementary(LAMBERT_W), _));
        self.formula.parts().into_iter().any(|part| is_lambert(part) && mentions_size(part))
    }

    /// The largest size at which the formula's constants let it change course.
    pub fn turning_size(&self) -> usize {
        turns::turning_size(self.formula)
    }

    /// A stepwise part that depends on the size, but has had one value at all sizes so far.
    pub fn dormant_part(&self) -> Option<&Span> {
        let steps = self.steps.borrow();
        let is_dormant = |part: &&Formula| {
            let is_indexed = !matches!(part.kind, FormulaKind::Iterated { .. })
                && part.parts().iter().any(|inner| matches!(inner.kind, FormulaKind::Index(_)));
            matches!(steps.get(&std::ptr::from_ref(*part)), Some(Some(_))) && (is_indexed || mentions_size(part))
        };
        self.formula.parts().into_iter().find(is_dormant).map(|part| &part.span)
    }

    fn observe(&self, part: &Formula, value: Option<&Rational>) {
        use FormulaKind::{Apply, Arithmetical, Binomial, Iterated};
        if matches!(part.kind, Apply(Unary::Floor, _) | Arithmetical(..) | Binomial(..) | Iterated { .. }) {
            let mut steps = self.steps.borrow_mut();
            let only = steps.entry(std::ptr::from_ref(part)).or_insert_with(|| value.cloned());
            only.take_if(|only| Some(&*only) != value);
        }
    }

    /// The readings at one size.
    pub fn values(&self, size: usize, bits: u32) -> Result<Vec<Real>, Obstacle> {
        let readings =
            self.readings(&Value::<AtInfinity>::Constant(Real::rational(size, bits)), SizeClass::ALL, bits)?;
        Ok(readings.into_iter().filter_map(Value::into_constant).collect())
    }

    /// Likewise, with the most bits that a number on the way to them takes to write down.
    pub fn measured_values(&self, size: usize, bits: u32) -> Result<(Vec<Real>, u32), Obstacle> {
        let earlier = self.longest.take();
        let readings = self.values(size, bits);
        let longest = self.longest.replace(self.longest.get().max(earlier));
        Ok((readings?, longest))
    }

    /// The readings as functions of `n` in a class, with `size` in place of `n`.
    pub fn functions<V: Varying>(&self, size: V, class: SizeClass, bits: u32) -> Result<Vec<V>, Obstacle> {
        Ok(self.readings(&Value::Varying(size), class, bits)?.into_iter().map(Value::into_varying).collect())
    }

    pub fn unsupported(&self) -> Obstacle {
        Obstacle::Unsupported(Some(self.formula.span.clone()))
    }

    fn readings<V: Varying>(&self, size: &Value<V>, class: SizeClass, bits: u32) -> Result<Vec<Value<V>>, Obstacle> {
        let read = |moves: &[Rational]| {
            let (indices, divisors) = (Vec::new(), Vec::new());
            let mut evaluator = Evaluator { stated: self, moves, size, class, bits, indices, divisors };
            evaluator.value(self.formula).map(|value| (value, evaluator.divisors))
        };
        let centre: Vec<Rational> = self.ranges.iter().map(middle).collect();
        let (written, signs) = read(&centre)?;
        let mut readings = vec![written];
        let corners = match self.decimals.len() {
            0 => 0,
            count @ ..=DECIMALS => 1 << count,
            _ => return Err(self.unsupported()),
        };
        // Beyond a pole, the values between two readings are no readings themselves.
        let read_before_pole = |moves: &[Rational]| match read(moves) {
            Err(Obstacle::Undefined(_)) => Ok(None),
            other => other.map(|(value, own_signs)| (own_signs == signs).then_some(value)),
        };
        for corner in 0..corners {
            let ends = self.ranges.iter().enumerate().map(|(place, range)| range[(corner >> place) & 1].clone());
            let (mut inside, mut outside) = (centre.clone(), Vec::from_iter(ends));
            let mut last = read_before_pole(&outside)?;
            // Where the corner has no reading, the last one on the way to it stands in.
            for _ in 0..if last.is_none() { BISECTIONS / 2 } else { 0 } {
                let between: Vec<Rational> = inside.iter().zip(&outside).map(|(a, b)| (a.clone() + b) / 2).collect();
                match read_before_pole(&between)? {
                    Some(value) => (inside, last) = (between, Some(value)),
                    None => outside = between,
                }
            }
            readings.extend(last);
        }
        Ok(readings)
    }
}

fn is_same(a: &Formula, b: &Formula) -> bool {
    a.span.bytes == b.span.bytes
}

fn middle(range: &[Rational; 2]) -> Rational {
    range.iter().sum::<Rational>() / 2
}

fn small_integer(formula: &Formula) -> Option<usize> {
    match &formula.kind {
        FormulaKind::Integer(value) => value.to_usize(),
        FormulaKind::Power(base, exponent) => {
            small_integer(base)?.checked_pow(small_integer(exponent)?.try_into().ok()?)
        }
        FormulaKind::Product(factors) => {
            factors.iter().try_fold(1, |product, factor| small_integer(factor)?.checked_mul(product))
        }
        _ => None,
    }
}

fn mentions_size(formula: &Formula) -> bool {
    formula.parts().iter().any(|part| matches!(part.kind, FormulaKind::Size))
}
