//! A factor of an estimate that is a function of the saddle point `r`, where that has no closed form in `n`.

use std::cmp::Ordering;

use rug::Float;

use super::evaluation::{enclosure, ln, value};
use crate::formula::{Formula, Sign};
use crate::number::{Ball, Rough};

const NEWTON_STEPS: usize = 60;
/// An enclosure of `r` is this many bits wider than its precision.
const LOST_BITS: u32 = 40;

/// `amplitude exp(exponent) / (r^index sqrt(variance))`, where `slope = index`.
///
/// The formulas are in `n` and `r`, and hold no other name and no decimal. `slope` and `variance` are the first two
/// derivatives of `exponent` in `log(r)`.
#[derive(Debug, Clone)]
pub struct SaddleFactor {
    pub amplitude: Formula,
    /// The same for a reader, if it has corrections.
    pub abbreviated: Option<Abbreviated>,
    /// The terms of the amplitude before any correction. Errors are relative to the sum of their moduli.
    pub envelope: Vec<Formula>,
    pub exponent: Formula,
    pub slope: Formula,
    pub variance: Formula,
    pub index: Formula,
    /// In `n` alone: a start from which Newton's method finds `r`.
    pub near: Formula,
    /// If so, the factor is the real part of its formula.
    pub is_complex: bool,
}

/// An amplitude as its first term, and corrections in which names stand for the derivatives.
#[derive(Debug, Clone)]
pub struct Abbreviated {
    pub first: Formula,
    pub corrections: Vec<Formula>,
    pub names: Vec<(String, Formula)>,
}

impl SaddleFactor {
    pub fn formula(&self) -> Formula {
        let below = [Formula::name("r").raised_to(self.index.clone()), Formula::Root(Box::new(self.variance.clone()))];
        Formula::fraction([self.amplitude.clone(), Formula::function("exp", self.exponent.clone())], below)
    }

    /// The equation of `r`, with its two sides.
    pub fn condition(&self) -> Formula {
        self.slope.clone().related(Sign::Equal, self.index.clone())
    }

    /// It vanishes at `r`.
    pub fn equation(&self) -> Formula {
        let terms = if let Formula::Sum(terms) = &self.slope { terms.clone() } else { vec![self.slope.clone()] };
        Formula::sum(terms.into_iter().chain([self.index.clone().negated()]))
    }

    /// The logarithm of its envelope at a size, and its value over that. They are not numbers if `r` is not found.
    pub fn at(&self, size: usize) -> (f64, f64) {
        let n = Rough::from(size as f64);
        let (index, mut r) = (value(&self.index, n, n), value(&self.near, n, n));
        for _ in 0..NEWTON_STEPS {
            // On the logarithm of the equation, which is nearly linear.
            let slope = value(&self.slope, n, r);
            let step = ln(slope / index) * slope / value(&self.variance, n, r);
            r *= 1.0 - step;
            if step.norm() < 1e-13 {
                let at = |formula| value(formula, n, r);
                let envelope: f64 = self.envelope.iter().map(|term| at(term).norm()).sum();
                let logarithm = at(&self.exponent) - index * ln(r) - ln(at(&self.variance)) / 2.0;
                let phase = Rough::cis(logarithm.im);
                return (logarithm.re + envelope.ln(), (phase * at(&self.amplitude)).re / envelope);
            }
        }
        (f64::NAN, f64::NAN)
    }

    /// Its sign and the logarithm of its absolute value, at a size beyond the range of doubles. `None` unless `r` is real
    /// and a change of sign encloses it, and the amplitude does not oscillate.
    pub fn logarithm_at(&self, n: &Ball) -> Option<(Ordering, Ball)> {
        let index = enclosure(&self.index, n, n).filter(|_| !self.is_complex)?;
        let mut r = Ball::point(enclosure(&self.near, n, n)?.mid().clone());
        let width = Ball::point(Float::with_val(n.bits(), r.mid()) >> (n.bits() - LOST_BITS));
        for _ in 0..NEWTON_STEPS {
            let slope = enclosure(&self.slope, n, &r)?;
            let step = &(&(&(&slope / &index).log() * &slope) / &enclosure(&self.variance, n, &r)?) * &r;
            r = Ball::point((&r - &step).mid().clone());
            if *step.mid().as_abs() < *width.mid() {
                break;
            }
        }
        let side = |r: Ball| (&enclosure(&self.slope, n, &r)? - &index).sign();
        (side(&r - &width)?.is_lt() && side(&r + &width)?.is_gt()).then_some(())?;
        let r = r.widened(&(width.magnitude() << 1));
        let at = |formula| enclosure(formula, n, &r);
        let amplitude = at(&self.amplitude)?;
        let sign = amplitude.sign()?;
        let above = &amplitude.scale(&(sign as i32).into()).log() + &at(&self.exponent)?;
        let below = &(&index * &r.log()) + &at(&self.variance)?.log().scale(&(1, 2).into());
        Some((sign, &above - &below))
    }
}
