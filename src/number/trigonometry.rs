//! Angles.

use std::cmp::Ordering;

use rug::Rational;

use super::exact::{Atom, Form};
use super::{Ball, Real};

/// Reducing a larger angle modulo `pi` takes time in proportion to its length.
const LARGEST_EXPONENT: i32 = 1 << 20;

impl Ball {
    /// The cosine and the sine change by no more than the angle does.
    pub fn cos_sin(&self) -> (Self, Self) {
        let (mid, bits) = (self.mid(), self.bits());
        if mid.get_exp().is_some_and(|exponent| exponent >= LARGEST_EXPONENT) {
            return (Self::whole_line(bits), Self::whole_line(bits));
        }
        let error = self.radius();
        (Self::enclosing(mid.cos_ref(), bits).widened(&error), Self::enclosing(mid.sin_ref(), bits).widened(&error))
    }

    /// Its slope is at most 1.
    pub fn arctan(&self) -> Self {
        Self::enclosing(self.mid().atan_ref(), self.bits()).widened(&self.radius())
    }
}

impl Real {
    pub fn arctan(&self) -> Self {
        let (square, pi) = (self * self, Self::pi(self.bits()));
        let special = [((0, 1), 0), ((1, 3), 2), ((1, 1), 3), ((3, 1), 4)];
        let twelfths = special.into_iter().find(|(value, _)| square.as_rational() == Some(&(*value).into()));
        match (self.sign(), twelfths) {
            (Some(Ordering::Less), _) => -&(-self).arctan(),
            (_, Some((_, twelfths))) => pi.scale(&(twelfths, 12).into()),
            _ => self.mapped(self.ball().arctan(), |form| Some(Form::atom(Atom::Arctan(form.clone())))),
        }
    }

    /// They are exact for sums of simple fractions of `pi` and small multiples of arctangents.
    pub fn cos_sin(&self) -> (Self, Self) {
        self.exact_cos_sin().unwrap_or_else(|| {
            let (cosine, sine) = self.ball().cos_sin();
            (cosine.into(), sine.into())
        })
    }

    fn exact_cos_sin(&self) -> Option<(Self, Self)> {
        let number = |value: i32| Self::rational(value, self.bits());
        let turned = |(a, b): (Self, Self), (c, d): &(Self, Self)| (&(&a * c) - &(&b * d), &(&a * d) + &(&b * c));
        let mut point = (number(1), number(0));
        for (atom, weight) in self.form()?.as_combination()? {
            match atom {
                Atom::Pi => {
                    let sine = cosine_of_pi_times(&(weight.clone() - Rational::from((1, 2))), self.bits())?;
                    point = turned(point, &(cosine_of_pi_times(&weight, self.bits())?, sine));
                }
                Atom::Arctan(slope) if weight.is_integer() => {
                    let slope = Self::from_form(slope.clone(), self.bits()).scale(&(weight.cmp0() as i32).into());
                    let cosine = (&number(1) + &(&slope * &slope)).pow(&(-1, 2).into());
                    let step = (cosine.clone(), &cosine * &slope);
                    let count = weight.numer().to_i8()?.unsigned_abs();
                    point = (0..count).fold(point, |point, _| turned(point, &step));
                }
                _ => return None,
            }
        }
        Some(point)
    }
}

/// For small denominators, by halving angles whose cosines are rational or quadratic.
fn cosine_of_pi_times(fraction: &Rational, bits: u32) -> Option<Real> {
    let number = |value: (i32, i32)| Real::rational(value, bits);
    let cosine = (fraction.clone() / 2u32).rem_floor().to_f64() * std::f64::consts::TAU;
    let cosine = cosine.cos();
    let size = match fraction.denom().to_u32()? {
        1 => number((1, 1)),
        2 => number((0, 1)),
        3 => number((1, 2)),
        5 => &number((5, 16)).pow(&(1, 2).into()) + &number((if cosine.abs() > 0.5 { 1 } else { -1 }, 4)),
        4 | 6 | 8 | 10 | 12 => {
            let doubled = cosine_of_pi_times(&(fraction.clone() * 2u32), bits)?;
            (&number((1, 1)) + &doubled).scale(&(1, 2).into()).pow(&(1, 2).into())
        }
        _ => return None,
    };
    Some(if cosine < 0.0 { -&size } else { size })
}
