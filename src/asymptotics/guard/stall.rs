//! Whether the error of the formula that is printed, cut off where it is, is seen to fall.
//!
//! The error of a right formula may rise for a long while: the terms that are left out can cancel at some size, and a
//! slow cosine can draw near one of its zeros. This says so. It excuses nothing, since the verdict comes first.

use rug::Rational;

use super::ratios::errors;
use crate::asymptotics::behaviour::{Asymptotics, Residue};

/// The error at a size is compared with that at this many times the size.
const SPAN: usize = 4;
/// It must shrink by this, as one like `n^(-1/8)` does.
const FALLING: f64 = 0.85;
/// Smaller errors drown in the rounding of doubles.
const NEGLIGIBLE: f64 = 1e-10;
/// The most sizes that count as near one size.
const WINDOW: usize = 24;
/// Exponents of decay count as the same if the least is this share of the largest.
const STEADY: f64 = 0.8;

/// The error near the size `to` is hardly less than near the size `from`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Stall {
    pub from: usize,
    pub to: usize,
}

/// `longer` is asked for further counts only if the error does not fall like a power on the first ones.
pub fn find<'a>(
    printed: &Asymptotics,
    exact: &'a [Rational],
    longer: impl FnOnce() -> Option<&'a [Rational]>,
) -> Option<Stall> {
    let on = |exact| printed.residues.iter().map(move |residue| Errors { residue, period: printed.period, exact });
    if on(exact).all(|errors| errors.fall_steadily() != Some(false)) {
        return None;
    }
    on(longer().unwrap_or(exact)).find_map(|errors| errors.stall())
}

/// On one residue.
struct Errors<'a> {
    residue: &'a Residue,
    period: usize,
    exact: &'a [Rational],
}

impl Errors<'_> {
    /// The largest error just below a size, over the largest count there, and the size that has it. So a quick
    /// oscillation is measured against its amplitude, and a slow one against the counts themselves.
    fn near(&self, size: usize) -> Option<(usize, f64)> {
        let start = size.checked_sub((size / 8).min(WINDOW).max(self.period)).filter(|start| *start > 2)?;
        let sizes = Vec::from_iter((start + 1..=size).filter(|n| n % self.period == self.residue.residue));
        let errors = errors(self.exact, self.residue, &sizes);
        let unit = errors.iter().map(|(_, count)| *count).fold(0.0, f64::max);
        sizes.into_iter().zip(errors).map(|(n, (error, _))| (n, error / unit)).max_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// Whether over the last span of sizes they are negligible, or fall like one power of `n`.
    fn fall_steadily(&self) -> Option<bool> {
        let last = self.exact.len() - 1;
        let end = self.near(last)?;
        if end.1 < NEGLIGIBLE {
            return Some(true);
        }
        let points = [self.near(last / SPAN)?, self.near(2 * last / 5)?, self.near(5 * last / 8)?, end];
        let decay = |pair: &[(usize, f64)]| (pair[0].1 / pair[1].1).ln() / (pair[1].0 as f64 / pair[0].0 as f64).ln();
        let largest = points.windows(2).map(decay).fold(0.0, f64::max);
        Some(end.1 < FALLING * points[0].1 && points.windows(2).all(|pair| decay(pair) > STEADY * largest))
    }

    /// The last one that ends in the upper half of the sizes.
    fn stall(&self) -> Option<Stall> {
        let last = (self.exact.len() - 1) / SPAN;
        (10..=20).rev().map(|twentieths| last * twentieths / 20).find_map(|from| {
            let (early, late) = (self.near(from)?.1, self.near(SPAN * from)?.1);
            (late > NEGLIGIBLE && late > FALLING * early).then_some(Stall { from, to: SPAN * from })
        })
    }
}
