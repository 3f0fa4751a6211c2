//! The arcs of the unit circle: at which roots of unity an infinite product is largest.
//!
//! Near a root `q` its logarithm is about `c(q) X^-a`, and the integral over that arc grows like the exponential of a
//! multiple of the real part of `c(q)^(1/(1 + a))`. For degrees in arithmetic progressions, `c(q)` falls like a power of
//! the order of `q`, so finitely many roots are compared. For sparser degrees, and for exponents with `sigma`, the
//! signs must show it.

use std::f64::consts::TAU;

use rug::Rational;

use super::family::{Family, Kernel};
use crate::asymptotics::saddle::COMPARED_SIZE;
use crate::function::Value;
use crate::number::{Rough, gcd};

/// Of the sums over the powers of each factor.
const TERMS: usize = 400;
const HIGHEST_ORDER: usize = 1 << 12;
const RIVAL: &str = "it is not seen to be smaller near the other roots of unity than near 1 or -1";

/// The arcs that matter, up to the symmetry of the function.
pub struct Arcs {
    /// The exponent `a`.
    pub strength: Rational,
    /// Whether 1 does, and whether -1 does.
    pub sides: [bool; 2],
    /// The logarithm of the quotient by the next arc, where the guard compares them.
    pub drop: f64,
}

impl Family {
    /// The exponent `a` of its singularity.
    fn strength(&self) -> Rational {
        let degree = self.exponent.degree() + self.divisor_power.unwrap_or(0) as usize;
        if self.power == 0 { Rational::new() } else { (degree + 1, self.power).into() }
    }

    fn step(&self) -> usize {
        self.factor.to_f64() as usize
    }

    /// The coefficient of `X^-a` in the sum of its plain terms, or with `sigma` a lower bound on it.
    fn density(&self) -> f64 {
        let strength = self.strength().to_f64();
        self.exponent.leading().to_f64() * libm::tgamma(strength)
            / self.power as f64
            / self.factor.to_f64().powf(strength)
    }

    /// `c` at `exp(2 pi i turn/order)` for linear degrees, where only the powers that fix the progression add up.
    fn height(&self, turn: usize, order: usize) -> Rough {
        let (least, start) = (order / gcd(order, self.step()), self.degree(0).to_f64() % order as f64);
        let term = |j: usize, weight: f64| {
            let angle = TAU * ((j * turn % order) as f64 * start) / order as f64;
            Rough::cis(angle) * weight / (j as f64).powf(self.strength().to_f64() + 1.0)
        };
        let sum = match &self.kernel {
            Kernel::Linear(weight) => term(1, if least == 1 { weight.to_f64() } else { 0.0 }),
            Kernel::Sum { weight, .. } => {
                (1..=TERMS).map(|k| term(k * least, weight.to_f64().powi((k * least) as i32))).sum()
            }
        };
        sum * self.density()
    }

    /// A bound on `|c|` at the roots where only multiples of `least` add up. The zeta function is below 2 here.
    fn bound(&self, least: f64) -> f64 {
        2.0 * self.density().abs() / least.max(1.0).powf(self.strength().to_f64() + 1.0)
    }
}

/// The largest exponent `a` in a sum of terms with these exponents. `None` unless one has infinitely many factors.
pub fn strength(exponents: &[Vec<Family>]) -> Option<Rational> {
    exponents.iter().flatten().map(Family::strength).max().filter(|strength| *strength > 0)
}

/// Of such a sum, which has this strength and lives on one residue of the modulus.
pub fn arcs(exponents: &[Vec<Family>], strength: Rational, modulus: usize) -> Value<Arcs> {
    let strongest =
        |families: &Vec<Family>| families.iter().filter(|each| each.strength() == strength).cloned().collect();
    let (exponents, a): (Vec<Vec<Family>>, f64) = (exponents.iter().map(strongest).collect(), strength.to_f64());
    // The height of the saddle point, but for the factor that holds `c`.
    let scale = (1.0 + a) * (COMPARED_SIZE as f64 / a).powf(a / (1.0 + a));
    let level = |c: Rough| c.norm().powf((1.0 + a).recip()) * (c.arg() / (1.0 + a)).cos();
    if exponents.iter().flatten().any(|each| each.power > 1 || each.divisor_power.is_some()) {
        return sparse(&exponents, modulus).map(|c| Arcs {
            strength,
            sides: [true, false],
            drop: 0.3 * scale * level(c.into()),
        });
    }
    let bound = |least: &dyn Fn(&Family) -> f64| {
        exponents.iter().map(|families| families.iter().map(|each| each.bound(least(each))).sum()).fold(0.0, f64::max)
    };
    let height = |turn: usize, order: usize| {
        let sum = |families: &Vec<Family>| families.iter().map(|each| each.height(turn, order)).sum();
        exponents.iter().map(sum).map(level).fold(0.0, f64::max)
    };
    // The tails that the sums leave out are below this.
    let error = bound(&|_| 1.0) / TERMS as f64;
    let sides = [height(0, 1), if modulus % 2 == 1 { height(1, 2) } else { 0.0 }];
    let best = sides[0].max(sides[1]);
    let least_rival = best.powf(1.0 + a) - 4.0 * error;
    let is_high = |level: f64| level.powf(1.0 + a) >= least_rival;
    let (has, mut next) = (sides.map(is_high), sides.into_iter().filter(|&side| !is_high(side)).fold(0.0, f64::max));
    let images = modulus * if has[1] { 2 } else { 1 };
    for order in 3..HIGHEST_ORDER {
        if least_rival > 0.0 && bound(&|each| order as f64 / each.step() as f64) < least_rival / 4.0 {
            return Ok(Arcs { strength, sides: has, drop: scale * (best - next) });
        }
        let at_most = bound(&|each| (order / gcd(order, each.step())) as f64);
        if images.is_multiple_of(order) || at_most < least_rival / 4.0 {
            continue;
        }
        crate::threads::checkpoint();
        next =
            (1..=order / 2).filter(|&turn| gcd(turn, order) == 1).map(|turn| height(turn, order)).fold(next, f64::max);
        if is_high(next) {
            break;
        }
    }
    Err(RIVAL)
}

/// A lower bound on `c(1)`, if each of the densest factors is largest on the positive axis, and the modulus is the
/// common divisor of their degrees. At any other root of unity a positive share of the factors is then smaller.
fn sparse(exponents: &[Vec<Family>], modulus: usize) -> Value<f64> {
    let rises = |family: &Family| match &family.kernel {
        Kernel::Sum { weight, .. } => weight.cmp0() == family.exponent.leading().cmp0(),
        Kernel::Linear(_) => false,
    };
    let mut largest = 0.0f64;
    for families in exponents.iter().filter(|families| !families.is_empty()) {
        if !families.iter().all(rises) || common_divisor(families) != modulus {
            return Err(RIVAL);
        }
        largest = largest.max(families.iter().map(|each| each.density().abs() / 2.0).sum());
    }
    Ok(largest)
}

/// Of all degrees. That of the values of a polynomial is that of one more of them than its degree.
pub fn common_divisor(families: &[Family]) -> usize {
    let degrees = families.iter().flat_map(|each| (0..=each.power).map(|step| each.degree(step)));
    crate::number::common_measure(degrees).to_f64() as usize
}
