//! Whether the coefficients of a marked series make distributions at all, judged on exact ones.

use rug::Rational;

use crate::asymptotics::{Asymptotics, Residue};
use crate::series;
use crate::system::System;

const SIZES: std::ops::RangeInclusive<usize> = 12..=48;
/// The size is lowered so that its cube times the number of nodes stays below this.
const WORK: f64 = 2e7;
const MOST_RESIDUES: usize = 6;
/// A share that falls like `n^(-1/2)` shrinks by more than this when the size doubles.
const FALLING: f64 = 0.75;
/// However it falls, a larger share at the last size is too far from a distribution to be judged.
const NEGLIGIBLE: f64 = 0.05;
/// While there are negative weights, the size is doubled up to so many times, within this multiple of the work.
const FURTHER: (u32, f64) = (2, 8.0);
/// The series is multiplied by this power of the mark, so that the parameter may be negative.
const SHIFT: u32 = 1 << 16;

/// Whether the weights of the wrong sign have a share that is not seen to fade quickly. The system has one mark.
///
/// The theorems give the limit of the characteristic function whatever the signs, so they cannot tell. In the exp-log
/// schema a factor `u - 3/2` leaves a share that does tend to 0, but only like `n^-0.108`.
pub fn are_signed(marked: &System, Asymptotics { period, residues }: &Asymptotics) -> bool {
    let mut system = marked.clone();
    let mark = system.graph.mark(0);
    let shift = system.graph.power(mark, SHIFT);
    system.root = system.graph.product(system.root, shift);
    let nodes = system.closure(&[system.root]).len();
    let size = ((WORK / nodes as f64).cbrt() as usize).clamp(*SIZES.start(), *SIZES.end());
    let affordable = (FURTHER.1 * WORK / nodes as f64).cbrt() as usize;
    let further = Vec::from_iter((1..=FURTHER.0).map(|k| size << k).filter(|&own| own <= affordable));
    residues.iter().take(MOST_RESIDUES).any(|&Residue { residue, .. }| {
        let share_up_to = |size: usize| negative_share(&system, size.checked_sub(residue)? / period * period + residue);
        let Some(mut last) = share_up_to(size).filter(|&share| share > 0.0) else { return false };
        if last > FALLING * share_up_to(size / 2).unwrap_or(0.0) {
            return true;
        }
        for next in further.iter().map_while(|&size| share_up_to(size)) {
            if next > FALLING * std::mem::replace(&mut last, next) {
                return true;
            }
        }
        last > NEGLIGIBLE
    })
}

/// The sum of the negative probabilities at one size, without its sign.
fn negative_share(system: &System, size: usize) -> Option<f64> {
    let weights = series::distribution(system, 0, size).ok()?;
    let total = Some(weights.iter().map(|(_, weight)| weight).sum::<Rational>()).filter(|total| *total != 0)?;
    let wrong: Rational = weights.iter().map(|(_, weight)| weight).filter(|weight| weight.cmp0() != total.cmp0()).sum();
    Some(-(wrong / total).to_f64())
}
