//! Lambert's function.

use std::cmp::Ordering;

use rug::Float;

use super::exact::{Atom, Form};
use super::{Ball, Real};

impl Ball {
    /// The principal branch. `w exp(w)` increases from -1 on, so two points at which it is below and above the ball
    /// enclose the result.
    pub fn lambert_w(&self) -> Self {
        let bits = self.bits();
        let end = |x: Float, side: Ordering| {
            let w = near_lambert_w(&x, 2 * bits + 32)?;
            let w = Self::point(((Float::with_val(w.prec(), w.abs_ref()) * side as i32) >> bits) + &w);
            let excess = &(&w * &w.exp()) - &Self::point(x);
            (*w.mid() >= -1 && excess.sign().is_some_and(|sign| sign != side.reverse())).then_some(w)
        };
        let (Some(low), Some(high)) = (end(self.lower(), Ordering::Less), end(self.upper(), Ordering::Greater)) else {
            return Self::whole_line(bits);
        };
        Self::between(&low, &high, bits)
    }
}

impl Real {
    /// The principal branch.
    pub fn lambert_w(&self) -> Self {
        match self.is_zero() {
            true => self.clone(),
            false => self.mapped(self.ball().lambert_w(), |form| Some(Form::atom(Atom::LambertW(form.clone())))),
        }
    }
}

/// Newton's method, on a convex function and from the right of its zero. `None` left of `-1/e`.
fn near_lambert_w(x: &Float, bits: u32) -> Option<Float> {
    let mut w = Float::with_val(bits, x).ln_1p();
    // Close to the singularity, a step gains only one bit.
    for _ in 0..bits + 64 {
        crate::threads::checkpoint();
        // The first form is that for `w + log(w) = log(x)`, which takes longer steps far out.
        let next = match w.clone() {
            w if w > 2 => (Float::with_val(bits, x / &w).ln() + 1u32) * &w / (w + 1u32),
            w => (w.clone().square() + (-w.clone()).exp() * x) / (w + 1u32),
        };
        let step = Float::with_val(bits, &next - &w).abs() << (bits - 8);
        w = Some(next).filter(|next| next.is_finite() && *next > -1)?;
        if step <= *w.as_abs() {
            break;
        }
    }
    Some(w)
}
