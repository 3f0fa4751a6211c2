//! Claims with `~` that hold a saddle point or `LambertW(n)`, which no expansion in `n` describes.
//!
//! The logarithm of the stated formula over the estimate is enclosed at sizes so large that all powers of `1/n` have died
//! out, and each is the square of the last, so that powers of `1/log n` fall geometrically. The verdict rests on that
//! trend, and says how many digits it gives.

use std::cmp::Ordering;

use rug::Float;

use super::agreement::trusted;
use super::analyses::missing;
use super::formula::{Sample, SizeClass, Stated};
use super::{Basis, Right, Truth};
use crate::analysis::Findings;
use crate::error::{Error, Result};
use crate::number::{Ball, Real};
use crate::spec::Sizes;

/// The sizes are 2 to these powers.
const POWERS: [u32; 5] = [512, 1024, 2048, 4096, 8192];
/// The precision beyond the bits of the size.
const SPARE_BITS: u32 = 512;
/// A longer constant could outweigh the sizes, or hide below the spare bits.
const MOST_DIGITS: u32 = 100;
/// The steps of an error that converges shrink by this, as those of `log(n)^(-1/2)` do. What is left after the last is
/// then at most three times as long.
const SHRINKING: f64 = 0.75;
/// Those of one that runs away hardly shrink, as those of `log(log(n))`. Slower ones may be on their way to a maximum.
const LASTING: f64 = 0.98;
/// Steps that lead to a limit shrink at rates that differ by less than this. Those before a maximum do not.
const STEADY: f64 = 1.1;
/// A limit other than 0 must be this many times its uncertainty away.
const SIGNIFICANCE: u32 = 10;
const FEWEST_DIGITS: u32 = 3;

/// The logarithms of the readings over the estimate, at one size. The first is that of the formula as it is written.
struct Errors(Vec<Ball>);

impl Errors {
    /// The least and the greatest.
    fn range(&self) -> [Float; 2] {
        let low = self.0.iter().map(Ball::lower).min_by(Float::total_cmp);
        let high = self.0.iter().map(Ball::upper).max_by(Float::total_cmp);
        [low, high].map(|end| end.expect("a formula has a reading"))
    }

    /// The point of the range that is nearest to 0.
    fn nearest(&self) -> Float {
        let [low, high] = self.range();
        Float::new(low.prec()).clamp(&low, &high)
    }

    fn spread(&self) -> Float {
        let [low, high] = self.range();
        high - low
    }
}

enum Trend {
    /// Some reading has the limit 0, to so many digits.
    Vanishes(u32),
    /// All have another, and that of the formula as it is written is this.
    Settles(f64),
    RunsAway(Ordering),
    Unclear,
}

impl Trend {
    fn of(errors: &[Errors]) -> Self {
        let (first, last) = (&errors[0], &errors[errors.len() - 1]);
        let steps: Vec<Ball> = errors.windows(2).map(|pair| &pair[1].0[0] - &pair[0].0[0]).collect();
        let noise = errors.iter().fold(Float::new(64), |sum, each| sum + each.0[0].radius()) * 8u32;
        let shrinks = |pair: &[Ball]| pair[1].magnitude() <= pair[0].magnitude() * SHRINKING + &noise;
        // A decimal in a growth or an exponent makes some reading fit at each size, but no one reading at all of them.
        if steps.windows(2).all(shrinks) && last.spread() <= first.spread() * 1.1 + &noise && noise < 1 {
            let (distance, uncertainty) = (last.nearest().abs(), steps[steps.len() - 1].magnitude() * 3u32 + &noise);
            let rates =
                steps.windows(2).filter(|pair| pair[1].magnitude() > noise).map(|pair| (&pair[1] / &pair[0]).to_f64());
            let rates = Vec::from_iter(rates.filter(|rate| rate.abs() > 0.01));
            let is_steady = rates.iter().all(|&rate| rate > 0.0 && rates.iter().all(|other| rate < STEADY * other));
            return match () {
                () if distance <= uncertainty => Self::Vanishes((-uncertainty.log10().to_f64()) as u32),
                () if is_steady && distance > uncertainty * SIGNIFICANCE => Self::Settles(last.0[0].to_f64()),
                () => Self::Unclear,
            };
        }
        let gains: Vec<Float> = errors.windows(2).map(|pair| pair[1].nearest() - pair[0].nearest()).collect();
        let lasts = |pair: &[Float]| pair[0].cmp0() == last.nearest().cmp0() && pair[1].clone() / &pair[0] > LASTING;
        match last.nearest() {
            end if *end.as_abs() > 1 && gains.windows(2).all(lasts) => end.cmp0().map_or(Self::Unclear, Self::RunsAway),
            _ => Self::Unclear,
        }
    }
}

pub fn of_counts(findings: &Findings, stated: &Stated, sizes: Sizes, digits: u32) -> Result<Truth> {
    let asymptotics = findings.asymptotics.as_ref().ok_or_else(|| missing(findings, "asymptotics"))?;
    let unsettled = || {
        Error::undecided(
            "the stated formula can be compared with the estimate only in numbers, and those do not settle it",
        )
    };
    let points = POWERS.map(|power| Ball::point(Float::with_val(power + SPARE_BITS, 1) << power));
    // A class is known to the parts that alternate, so the others need no size that lies in it.
    let read = |class| points.iter().map(|size| stated.functions(Sample::size(size), class, size.bits())).collect();
    let classes: Vec<(SizeClass, Vec<Vec<Sample>>)> = SizeClass::cover(sizes, asymptotics.period, read)?;
    if stated.detail() > MOST_DIGITS {
        return Err(unsettled());
    }
    let mut found = Vec::new();
    for (class, readings) in classes {
        let Some(residue) = asymptotics.at_size(class.residue) else { continue };
        let mut term = residue.leading().ok_or_else(unsettled)?;
        term.scale.factorial += u32::from(findings.labelled);
        let errors = |(size, readings): (&Ball, &Vec<Sample>)| {
            let precise = |value: &Real| trusted(value, findings.is_rigorous, digits).with_bits(size.bits());
            let (sign, logarithm) = term.logarithm_at(size, precise)?;
            let error = |reading: &Sample| {
                Some(&reading.logarithm - &logarithm).filter(|it| it.is_finite() && reading.sign == sign)
            };
            readings.iter().map(error).collect::<Option<_>>().map(Errors)
        };
        let errors: Option<Vec<Errors>> = points.iter().zip(&readings).map(errors).collect();
        let note = match Trend::of(&errors.ok_or_else(unsettled)?) {
            Trend::Vanishes(resolved) if resolved >= FEWEST_DIGITS && resolved > stated.detail() => {
                found.push(resolved);
                continue;
            }
            Trend::Vanishes(_) | Trend::Unclear => return Err(unsettled()),
            Trend::Settles(limit) if limit.abs() < 0.01 => {
                format!(
                    "the stated formula is too {} by {:.1e} of its value",
                    if limit > 0.0 { "large" } else { "small" },
                    limit.abs()
                )
            }
            Trend::Settles(limit) => format!("the stated formula tends to {:.3} times the right one", limit.exp()),
            Trend::RunsAway(side) => {
                format!("the stated formula grows too {}", if side.is_gt() { "fast" } else { "slowly" })
            }
        };
        let right = Right::Behaviour { term: Box::new(term), is_count: true, is_rigorous: findings.is_rigorous };
        return Ok(Truth::refuted(Basis::Digits(2), right, [note]));
    }
    let resolved = found.into_iter().min().ok_or_else(unsettled)?.min(MOST_DIGITS);
    let notes = vec![format!("compared in numbers, up to n = 2^{}", POWERS[POWERS.len() - 1])];
    Ok(Truth::True { basis: Basis::Digits(resolved.min(stated.decimal_digits().unwrap_or(resolved))), notes })
}
