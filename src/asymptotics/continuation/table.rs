//! Series that are summed from their exact coefficients, well inside their discs.
//!
//! The rate at which the coefficients grow is read off those that are known. The bound on the tail is therefore an
//! estimate, and whatever rests on it is `numeric`.

use std::cell::{Cell, Ref, RefCell};
use std::f64::consts::LN_2;
use std::rc::Rc;

use rug::{Float, Integer, Rational};
use rustc_hash::FxHashMap;

use crate::function::Value;
use crate::number::{Coefficient, Complex, Real, Rough};
use crate::series;
use crate::system::{Formal, Node, NodeId, System};

pub const OUT_OF_REACH: &str =
    "an infinite sum, an integral or a substitution is singular at, before or close to the first singularity";
const DIVERGENT: &str = "the coefficients of an infinite sum, an integral or a substitution seem to outgrow every \
    exponential, so the radius may be 0";
const UNFORESEEN: &str = "an infinite sum, an integral or a substitution must be summed from its coefficients, and the \
    first ones do not show how the later ones grow";

/// The coefficients from which the growth is read, and that are summed in doubles.
const TERMS: usize = 96;
/// An operand may reach this share of the radius.
pub const REACH: f64 = 0.88;
/// The most terms that are summed, and the most where one series is substituted into another.
const MOST_TERMS: (usize, usize) = (1_200, 400);
/// A sum that is not known to this many bits is of no use.
const LEAST_BITS: f64 = 125.0;

pub struct Tables {
    system: System,
    tables: Vec<Table>,
}

struct Table {
    node: NodeId,
    coefficients: RefCell<Vec<Rational>>,
    /// By the number of derivatives.
    rough: RefCell<FxHashMap<usize, Rc<[f64]>>>,
    envelope: Cell<Option<Value<Envelope>>>,
}

/// The later coefficients are taken to be at most `exp(height) / radius^n`.
#[derive(Debug, Clone, Copy)]
pub struct Envelope {
    pub radius: f64,
    pub height: f64,
}

fn log_of(value: &Rational) -> f64 {
    let (mantissa, exponent) = Float::with_val(53, value).to_f64_exp();
    mantissa.abs().ln() + f64::from(exponent) * LN_2
}

impl Envelope {
    /// At least the sum of the terms of a derivative from `first` on, at this modulus.
    pub fn log_of_tail(self, first: usize, derivatives: usize, modulus: f64) -> f64 {
        let ratio = modulus / self.radius;
        let growth = derivatives as f64 * ((first + derivatives) as f64 / (self.radius * (1.0 - ratio))).ln();
        self.height + first as f64 * ratio.ln() + growth - (1.0 - ratio).ln()
    }
}

impl Tables {
    pub fn new(system: &System) -> Self {
        Self { system: system.clone(), tables: Vec::new() }
    }

    pub fn of(&mut self, node: NodeId) -> usize {
        self.tables.iter().position(|table| table.node == node).unwrap_or_else(|| {
            self.tables.push(Table {
                node,
                coefficients: RefCell::default(),
                rough: RefCell::default(),
                envelope: Cell::new(None),
            });
            self.tables.len() - 1
        })
    }

    /// At least those up to `upto`.
    fn coefficients(&self, table: usize, upto: usize) -> Value<Ref<'_, Vec<Rational>>> {
        let Table { node, coefficients, .. } = &self.tables[table];
        if coefficients.borrow().len() <= upto {
            let upto = upto.next_multiple_of(24);
            let found = series::admit_rescalings(&self.system, &[*node], upto)
                .and_then(|()| series::coefficients(&self.system, &[*node], upto));
            coefficients
                .replace(found.map_err(|_| "the coefficients of a part of the series are out of reach")?.remove(0));
        }
        Ok(coefficients.borrow())
    }

    pub fn constant_term(&self, table: usize) -> Value<Rational> {
        Ok(self.coefficients(table, 0)?[0].clone())
    }

    pub fn envelope(&self, table: usize) -> Value<Envelope> {
        let cached = &self.tables[table].envelope;
        // A divergent series is refused on few terms, since its later ones are costly.
        let found = cached
            .get()
            .unwrap_or_else(|| self.read_envelope(table, TERMS / 2).and_then(|_| self.read_envelope(table, TERMS)));
        cached.set(Some(found));
        found
    }

    fn read_envelope(&self, table: usize, last: usize) -> Value<Envelope> {
        let logs: Vec<f64> = self.coefficients(table, last)?[..=last].iter().map(log_of).collect();
        let highest = |end: usize| logs[end / 2 + 1..=end].iter().copied().fold(f64::NEG_INFINITY, f64::max);
        // The highest of each range stands at its end if the coefficients grow, and at its start if they fall.
        let slope = |end: usize| {
            let rise = highest(end) - highest(end / 2);
            rise / if rise > 0.0 { end / 2 } else { end / 4 } as f64
        };
        // A high power or a long constant may bring terms that the first ones give no hint of.
        let node = [self.tables[table].node];
        let may_turn = |id| matches!(&self.system.graph[id], Node::Formal(Formal::Given(given), _) if given.sequence().may_turn_late());
        let is_plain = self.system.highest_power(&node) <= (TERMS / 4) as f64
            && !self.system.closure(&node).into_iter().any(may_turn)
            && series::longest_constant(&self.system, &node) <= 64;
        // With a factor `n!^a`, the slope rises by `a log(2)` when the size doubles.
        if slope(last / 2).is_finite() && slope(last) > slope(last / 2) + 0.25 {
            return Err(DIVERGENT);
        }
        if !slope(last).is_finite() || !is_plain {
            return Err(UNFORESEEN);
        }
        // A factor `n^-2` hides this much of the growth.
        let rate = slope(last) + 3.0 / last as f64;
        let height = (last / 2..=last).map(|n| logs[n] - rate * n as f64).fold(f64::NEG_INFINITY, f64::max);
        Ok(Envelope { radius: (-rate).exp(), height: height + 2.0 })
    }

    fn derived(&self, table: usize, derivatives: usize, count: usize) -> Value<Vec<Rational>> {
        let coefficients = self.coefficients(table, count + derivatives)?;
        let falling = |n: usize| (n + 1..=n + derivatives).map(Integer::from).product::<Integer>();
        Ok((0..count).map(|n| coefficients[n + derivatives].clone() * falling(n)).collect())
    }

    /// The first coefficients of a derivative, each times `radius^n`.
    pub fn rough_coefficients(&self, table: usize, derivatives: usize) -> Value<Rc<[f64]>> {
        let cached = &self.tables[table].rough;
        if let Some(known) = cached.borrow().get(&derivatives) {
            return Ok(known.clone());
        }
        let log_radius = self.envelope(table)?.radius.ln();
        let scaled = |(value, n): (&Rational, i32)| {
            f64::from(value.cmp0() as i8) * (log_of(value) + f64::from(n) * log_radius).exp()
        };
        let found: Rc<[f64]> = self.derived(table, derivatives, TERMS - 4)?.iter().zip(0..).map(scaled).collect();
        cached.borrow_mut().insert(derivatives, found.clone());
        Ok(found)
    }

    /// A derivative at a point. It is exact at 0.
    pub fn value(&self, table: usize, derivatives: usize, at: &Complex) -> Value<Complex> {
        let bits = at.bits();
        if at.is_exactly_zero() {
            return Ok(Complex::rational(&self.derived(table, derivatives, 1)?[0], bits));
        }
        let (envelope, modulus) = (self.envelope(table)?, Rough::norm(at.rough()).max(1e-30));
        let closure = self.system.closure(&[self.tables[table].node]);
        let composes = closure.into_iter().any(|node| matches!(self.system.graph[node], Node::Compose(..)));
        let bits_a_term = (envelope.radius / modulus).log2();
        let count =
            ((f64::from(bits) / bits_a_term) as usize).clamp(TERMS, if composes { MOST_TERMS.1 } else { MOST_TERMS.0 });
        if !(count as f64 * bits_a_term).ge(&LEAST_BITS) {
            return Err(OUT_OF_REACH);
        }
        // Rectangles grow in each product with a complex number, so the error is added once, at the end.
        let (centre, size) = (at.midpoint(), Float::with_val(53, modulus));
        let (mut sum, mut majorant) = (Complex::rational(0, bits), Float::new(53));
        for coefficient in self.derived(table, derivatives, count)?.iter().rev() {
            let coefficient = Real::rational(coefficient, bits);
            majorant = majorant * &size + coefficient.ball().magnitude();
            sum = &(&sum * &centre) + &coefficient.into();
        }
        let spread = (at - &centre).magnitude() / size + (Float::with_val(53, 4) >> bits);
        let error = majorant * spread * count as u32
            + Float::with_val(53, envelope.log_of_tail(count, derivatives, modulus)).exp();
        let sum = sum.midpoint().widened(&error);
        Ok(if at.im.is_zero() { sum.re.into() } else { sum })
    }
}
