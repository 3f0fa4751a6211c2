//! A program at one point, to any precision, and enclosures of the points where some of its slots vanish.

use rug::{Float, Rational};
use rustc_hash::FxHashMap;

use super::disc::Sheet;
use super::program::{Op, Program, Slot};
use super::table::Tables;
use crate::number::{Complex, solve};

/// Towards two roots that are close, Newton's method first gains one bit a step.
const NEWTON_STEPS: usize = 70;
/// So many show the rate at which it converges.
const WATCHED_STEPS: usize = 16;

pub type Values = FxHashMap<Slot, Complex>;

/// As many equations as variables.
pub struct Equations<'a> {
    pub program: &'a Program,
    pub tables: &'a Tables,
    pub sheet: &'a Sheet,
    pub variables: Vec<Slot>,
    /// The slots that are to vanish.
    pub residuals: Vec<Slot>,
    /// The values of slots that do not depend on the variables.
    pub given: Values,
    pub bits: u32,
}

/// Why there is no root.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Miss {
    /// The iteration left the region, or the domain of a function.
    Lost,
    /// It stayed, but found no simple root.
    Slow,
    /// A series could not be summed, for this reason.
    Unsummed(&'static str),
}

impl Equations<'_> {
    pub fn steps(&self) -> Vec<Slot> {
        self.program.steps_to(&self.residuals, |slot| self.given.contains_key(&slot))
    }

    pub fn argument(&self, slot: Slot) -> f64 {
        self.sheet.arguments.get(&slot).copied().unwrap_or(0.0)
    }

    /// A slot, from the values of its operands.
    pub fn value(&self, slot: Slot, values: &Values) -> Result<Complex, Miss> {
        let of = |operand: Slot| values.get(&operand).ok_or(Miss::Lost);
        let value = match self.program.ops[slot] {
            Op::One => Complex::rational(1, self.bits),
            Op::I => Complex::i(self.bits),
            Op::Z | Op::Unknown { .. } | Op::Integral(_) | Op::Derivative(_) => return Err(Miss::Lost),
            Op::Sum(ref terms) => {
                let zero = Complex::rational(0, self.bits);
                terms.iter().try_fold(zero, |sum, (term, weight)| Ok(&sum + &of(*term)?.scale(weight)))?
            }
            Op::Product(a, b) => of(a)? * of(b)?,
            Op::Power(a, ref exponent) => of(a)?.pow(exponent, self.argument(slot)),
            Op::Exp(a) => of(a)?.exp(),
            Op::Log(a) => of(a)?.log(self.argument(slot)),
            Op::Series { table, derivatives, at } => {
                self.tables.value(table, derivatives, of(at)?).map_err(Miss::Unsummed)?
            }
        };
        value.is_finite().then_some(value).ok_or(Miss::Lost)
    }

    pub fn evaluate(&self, steps: &[Slot], point: &[Complex]) -> Result<Values, Miss> {
        let mut values = self.given.clone();
        values.extend(self.variables.iter().copied().zip(point.iter().cloned()));
        for &slot in steps {
            if !values.contains_key(&slot) {
                values.insert(slot, self.value(slot, &values)?);
            }
        }
        Ok(values)
    }

    /// The derivatives of the residuals in one variable.
    fn column(&self, steps: &[Slot], values: &Values, variable: Slot) -> Result<Vec<Complex>, Miss> {
        let mut slopes = Values::from_iter([(variable, Complex::rational(1, self.bits))]);
        for &slot in steps.iter().filter(|slot| !self.given.contains_key(slot)) {
            let op = &self.program.ops[slot];
            let mut total: Option<Complex> = None;
            for (place, operand) in op.operands().into_iter().enumerate() {
                let Some(slope) = slopes.get(&operand) else { continue };
                let term = match *op {
                    Op::Sum(ref terms) => slope.scale(&terms[place].1),
                    Op::Product(a, b) => slope * &values[&[b, a][place]],
                    Op::Power(a, ref exponent) => {
                        (slope * &values[&a].pow(&Rational::from(exponent - 1u32), self.argument(slot))).scale(exponent)
                    }
                    Op::Exp(_) => slope * &values[&slot],
                    Op::Log(a) => slope / &values[&a],
                    Op::Series { table, derivatives, at } => {
                        slope * &self.tables.value(table, derivatives + 1, &values[&at]).map_err(Miss::Unsummed)?
                    }
                    Op::One | Op::I | Op::Z | Op::Unknown { .. } | Op::Integral(_) | Op::Derivative(_) => {
                        return Err(Miss::Lost);
                    }
                };
                total = Some(total.map_or(term.clone(), |total| &total + &term));
            }
            slopes.extend(total.map(|total| (slot, total)));
        }
        Ok(self
            .residuals
            .iter()
            .map(|slot| slopes.get(slot).cloned().unwrap_or(Complex::rational(0, self.bits)))
            .collect())
    }

    /// The residuals at `centre` over the Jacobian matrix on `region`, as a real system of twice the size.
    fn newton_step(&self, steps: &[Slot], centre: &Values, region: &Values) -> Result<Vec<Complex>, Miss> {
        let columns = self.variables.iter().map(|&variable| self.column(steps, region, variable));
        let columns = columns.collect::<Result<Vec<_>, _>>()?;
        let mut rows = Vec::new();
        for (index, residual) in self.residuals.iter().map(|slot| &centre[slot]).enumerate() {
            let entries = columns.iter().map(|column| &column[index]);
            rows.push(
                entries.clone().flat_map(|each| [each.re.clone(), -&each.im]).chain([residual.re.clone()]).collect(),
            );
            rows.push(
                entries.flat_map(|each| [each.im.clone(), each.re.clone()]).chain([residual.im.clone()]).collect(),
            );
        }
        let parts = solve(rows).ok_or(Miss::Slow)?;
        Ok(parts.chunks(2).map(|pair| Complex { re: pair[0].clone(), im: pair[1].clone() }).collect())
    }

    /// The likely multiplicity `m` of the root of one equation: Newton's steps towards it shrink by `1 - 1/m`.
    pub fn multiplicity(&self, start: &[Complex]) -> Option<usize> {
        let (steps, mut point, mut lengths) = (self.steps(), start.to_vec(), Vec::new());
        for _ in 0..WATCHED_STEPS {
            let values = self.evaluate(&steps, &point).ok()?;
            let step = self.newton_step(&steps, &values, &values).ok()?;
            lengths.push(step[0].magnitude().to_f64());
            point = point.iter().zip(&step).map(|(value, step)| (value - step).midpoint()).collect();
        }
        let [.., first, second, third] = lengths[..] else { return None };
        let (earlier, later) = (first / (first - second), second / (second - third));
        [earlier, later].iter().all(|each| (each - later.round()).abs() < 0.1).then(|| later.round() as usize)
    }

    /// Encloses a simple root, at which the first variable lies within `reach` of its start.
    ///
    /// Newton's method finds it, and the interval Newton test proves it: if a step with the Jacobian matrix on a box
    /// around the last point stays in the box, that holds exactly one root, and the step encloses it.
    pub fn root(&self, start: &[Complex], reach: f64) -> Result<Vec<Complex>, Miss> {
        let (steps, mut point) = (self.steps(), start.to_vec());
        for _ in 0..NEWTON_STEPS {
            let values = self.evaluate(&steps, &point)?;
            let step = self.newton_step(&steps, &values, &values)?;
            let scale = |value: &Complex| value.magnitude() + point[0].magnitude();
            let is_last = |(step, value): (&Complex, &Complex)| {
                step.may_be_zero() || step.magnitude() << (self.bits - 24) <= scale(value)
            };
            if step.iter().zip(&point).all(is_last) {
                let width =
                    |(step, value): (&Complex, &Complex)| step.magnitude() * 16u32 + (scale(value) >> (self.bits - 32));
                let widths: Vec<Float> = step.iter().zip(&point).map(width).collect();
                let region = Vec::from_iter(point.iter().zip(&widths).map(|(value, width)| value.widened(width)));
                let step =
                    self.newton_step(&steps, &values, &self.evaluate(&steps, &region).map_err(|_| Miss::Slow)?)?;
                let stays = step.iter().zip(&widths).all(|(step, width)| step.magnitude() <= *width);
                return stays
                    .then(|| point.iter().zip(&step).map(|(value, step)| value - step).collect())
                    .ok_or(Miss::Slow);
            }
            point = point.iter().zip(&step).map(|(value, step)| (value - step).midpoint()).collect();
            if !(point[0].rough() - start[0].rough()).norm().le(&reach) {
                return Err(Miss::Lost);
            }
        }
        Err(Miss::Slow)
    }
}
