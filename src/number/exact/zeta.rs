//! The zeta functions of Riemann and Hurwitz, and the polylogarithm at rational points.

use rug::{Float, Integer, Rational};

use super::{Atom, Form};
use crate::number::{Ball, Real, as_whole};

impl Real {
    pub fn euler_gamma(bits: u32) -> Self {
        Self::from_form(Form::atom(Atom::Zeta(1, 1.into())), bits)
    }

    /// Riemann's function at an integer above 1.
    pub fn zeta(order: u32, bits: u32) -> Self {
        if order % 2 == 1 || order > 64 {
            return Self::from_form(Form::atom(Atom::Zeta(order, 1.into())), bits);
        }
        // Euler: with `zeta(2k) = r(k) pi^(2k)`, `(k + 1/2) r(k)` is the sum of `r(j) r(k - j)`.
        let mut ratios = vec![Rational::from((1, 6))];
        for k in 2..=order / 2 {
            let sum: Rational = ratios.iter().zip(ratios.iter().rev()).map(|(a, b)| Rational::from(a * b)).sum();
            ratios.push(sum / Rational::from((2 * k + 1, 2)));
        }
        Self::pi(bits).pow(&order.into()).scale(&ratios[ratios.len() - 1])
    }

    /// `zeta(s, q)`, for `q > 0` unless `s` is an integer below 1. At the pole `s = 1` it is the constant term.
    pub fn hurwitz(s: &Rational, q: &Rational, bits: u32) -> Self {
        let whole = as_whole::<i32>(s);
        match whole {
            Some(..=0) => Self::rational(hurwitz_at_negative(s.numer().as_abs().to_usize_wrapping(), q), bits),
            Some(order @ 2..) if *q == 1 => Self::zeta(order as u32, bits),
            Some(order) if *q <= 1 => Self::from_form(Form::atom(Atom::Zeta(order as u32, q.clone())), bits),
            _ => regularised_sum(&-s.clone(), false, q, bits).into(),
        }
    }

    /// The derivative of `zeta(s, q)` at `s = -power`, for `q > 0`.
    pub fn hurwitz_slope(power: u32, q: &Rational, bits: u32) -> Self {
        let number = |value: Rational| Self::rational(value, bits);
        let circle = Self::pi(bits).scale(&2.into());
        if power == 0 {
            // Lerch's formula.
            let reciprocal = Self::reciprocal_gamma_taylor(q, 1, bits).remove(0);
            return -&(&reciprocal.log() + &circle.log().scale(&(1, 2).into()));
        }
        let Some(first) = q.numer().to_u8().filter(|_| q.is_integer() && power.is_multiple_of(2)) else {
            return (-&regularised_sum(&power.into(), true, q, bits)).into();
        };
        // The functional equation, at a trivial zero.
        let weight =
            Rational::from((Integer::from(Integer::factorial(power)), if power.is_multiple_of(4) { 2 } else { -2 }));
        let whole = (&Self::zeta(power + 1, bits) / &circle.pow(&power.into())).scale(&weight);
        (2..first).fold(whole, |sum, k| &sum + &(&number(k.into()).pow(&power.into()) * &number(k.into()).log()))
    }

    /// The sum of `w^j / j^s` over `j >= 1`, continued in `s`, for `-1 <= w <= 1` and away from the pole.
    pub fn polylogarithm(s: &Rational, w: &Rational, bits: u32) -> Self {
        let number = |value: Rational| Self::rational(value, bits);
        if *s == 1 {
            return -&number(1 - w.clone()).log();
        }
        if *w.as_abs() == 1 {
            let zeta = Self::hurwitz(s, Rational::ONE, bits);
            return if *w == 1 { zeta } else { &zeta * &(&number(2.into()).pow(&(1 - s.clone())) - &number(1.into())) };
        }
        if let Some(order) = s.numer().as_neg().to_usize().filter(|_| s.is_integer()) {
            // Shifting `j` by 1 expresses each order by the lower ones.
            let mut lower: Vec<Rational> = Vec::new();
            for n in 0..=order {
                let sum: Rational = lower.iter().enumerate().map(|(k, value)| value.clone() * binomial(n, k)).sum();
                lower.push((sum + 1u32) * w / (1 - w.clone()));
            }
            return number(lower.swap_remove(order));
        }
        let (mut sum, mut power) = (Ball::enclosing(0, bits + 16), Ball::enclosing(1, bits + 16));
        let (size, rise) = (w.to_f64().abs(), (-s.to_f64()).max(0.0));
        for j in 1u32.. {
            power = power.scale(w);
            let term = &power * &Ball::enclosing(j, bits + 16).pow(&-s.clone());
            sum = &sum + &term;
            // No later quotient of two terms is above this, so a geometric series bounds the tail.
            let ratio = size * (1.0 + 1.0 / f64::from(j)).powf(rise);
            if ratio < size.midpoint(1.0) && term.magnitude() << (bits + 16) < 1 {
                sum = sum.widened(&(term.magnitude() * (4.0 / (1.0 - size))));
                break;
            }
        }
        sum.with_bits(bits).into()
    }
}

fn binomial(n: usize, k: usize) -> Integer {
    Integer::from(n).binomial(k as u32)
}

/// The first Bernoulli polynomials at `q`. The sum of `binomial(m + 1, k) B(k, q)` over `k <= m` is `(m + 1) q^m`.
pub fn bernoulli(count: usize, q: &Rational) -> Vec<Rational> {
    let (mut values, mut power) = (Vec::<Rational>::new(), Rational::from(1));
    for m in 0..count {
        let earlier: Rational = values.iter().enumerate().map(|(k, value)| value.clone() * binomial(m + 1, k)).sum();
        values.push(&power - earlier / (m + 1));
        power *= q;
    }
    values
}

/// `zeta(-n, q)` is `-B(n + 1, q)/(n + 1)`.
fn hurwitz_at_negative(n: usize, q: &Rational) -> Rational {
    -bernoulli(n + 2, q).swap_remove(n + 1) / (n + 1)
}

/// The sum of `x^p`, or of `x^p log(x)`, over `x = q, q + 1, ...`, continued in `p`, by the Euler-Maclaurin formula.
///
/// Its remainder is at most the last term taken, once the derivative in that term tends to 0 and the next one keeps its
/// sign. With the logarithm `p` is a natural number, so that high derivatives are plain powers.
fn regularised_sum(p: &Rational, has_logarithm: bool, q: &Rational, bits: u32) -> Ball {
    let size = p.to_f64().abs() as u32 + 2;
    let (count, working) = (bits / 2 + 2 * size, bits + 32 + size * (bits + size).ilog2());
    // `(a + b log(x)) x^p`
    let value = |(a, b, p): &(Rational, Rational, Rational), x: &Ball| {
        let factor = Ball::from_rational(a, working);
        &(if b.is_zero() { factor } else { &factor + &x.log().scale(b) }) * &x.pow(p)
    };
    let slope = |(a, b, p): (Rational, Rational, Rational)| (a * &p + &b, b * &p, p - 1u32);
    let point = |k: u32| Ball::from_rational(&(q.clone() + k), working);
    let (a, b) = (Rational::from(u32::from(!has_logarithm)), Rational::from(u32::from(has_logarithm)));
    let (end, raised) = (point(count), p.clone() + 1u32);
    let integral = match raised.is_zero() {
        true => end.log(),
        false => value(&((a.clone() - b.clone() / &raised) / &raised, b.clone() / &raised, raised), &end),
    };
    let term = (a, b, p.clone());
    let start = &value(&term, &end).scale(&(1, 2).into()) - &integral;
    let mut sum = (0..count).fold(start, |sum, k| &sum + &value(&term, &point(k)));
    // `B(2j)/(2j)!` is `-2 zeta(2j) / (-4 pi^2)^j`.
    let ratio = Ball::pi(working).pow(&(-2).into()).scale(&(-1, 4).into());
    let (mut derivative, mut weight) = (slope(term), ratio.scale(&2.into()));
    let mut j = 1;
    loop {
        let last = &(&weight * &Ball::enclosing(Float::zeta_u(2 * j), working)) * &value(&derivative, &end);
        sum = &sum + &last;
        if j > size && (j > count || last.magnitude() << (bits + 16) < 1) {
            return sum.widened(&last.magnitude()).with_bits(bits);
        }
        (derivative, weight, j) = (slope(slope(derivative)), &weight * &ratio, j + 1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The decimals are mpmath's.
    #[test]
    fn values_agree_with_another_library() {
        let fraction = |text: &str| text.parse::<Rational>().unwrap();
        let hurwitz = |s, q| Real::hurwitz(&fraction(s), &fraction(q), 100);
        let slope = |power, q| Real::hurwitz_slope(power, &fraction(q), 100);
        let polylogarithm = |s, w| Real::polylogarithm(&fraction(s), &fraction(w), 100);
        for (found, expected) in [
            (hurwitz("3/2", "1"), 2.612375348685488),
            (hurwitz("-5/2", "1/3"), -0.009984271897784615),
            (hurwitz("-3", "2/5"), -0.006066666666666666),
            (hurwitz("2", "7/3"), 0.5330971254270941),
            (hurwitz("3", "1/4"), 64.66386996876846),
            (hurwitz("1", "5/2"), -0.7031566406452432),
            (slope(0, "1/5"), 0.6051252892261118),
            (slope(1, "1"), -0.16542114370045094),
            (slope(2, "3"), 2.742140265181388),
            (slope(4, "1"), 0.007983811450268625),
            (slope(3, "2/3"), 0.0074256764676506855),
            (polylogarithm("2", "1/3"), 0.3662132299770635),
            (polylogarithm("-3", "-1/2"), 0.07407407407407407),
            (polylogarithm("-1/2", "2/3"), 3.2356275823872753),
            (polylogarithm("3/2", "-1"), -0.765147024625408),
        ] {
            assert!((found.to_f64() / expected - 1.0).abs() < 1e-14 && found.has_digits(25), "{expected}");
        }
    }
}
