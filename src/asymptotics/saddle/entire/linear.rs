//! Sums of polynomials times `exp(s z)`, whose coefficients are known exactly.
//!
//! That of `z^k exp(s z)` is `s^(n - k) n (n - 1) ... (n - k + 1) / n!`, so the rates `s` of largest modulus prevail.

use std::collections::BTreeMap;

use rug::Rational;

use super::gaussian::Gaussian;
use super::sum::Sum;
use crate::asymptotics::{Asymptotics, Residue, Scale, Term, Transseries};
use crate::function::{Ring, Value};
use crate::local::{Expansion, Gauge};
use crate::number::{Coefficient, Complex, Real};

/// A polynomial in `n` is multiplied out whole up to this degree, and otherwise only as far as it is needed.
const WHOLE_DEGREE: i64 = 64;

pub fn asymptotics(function: &Sum, depth: usize, bits: u32) -> Value<Asymptotics> {
    // A rate on an axis turns by quarters, so there the residues modulo 4 have no cosine.
    let mut residues = Vec::new();
    let turns = |(exponent, _): (&Sum, Sum)| exponent.single().map(|(_, rate)| rate.clone());
    let rates: Vec<Gaussian> = function.by_exponent().into_iter().filter_map(turns).collect();
    let period = match (rates.iter().any(|rate| rate.re == 0), rates.iter().any(|rate| rate.im == 0 && rate.re < 0)) {
        (true, _) => 4,
        (false, true) => 2,
        (false, false) => 1,
    };
    for residue in 0..period {
        residues.extend(on_residue(&function.section(residue, period), (residue, period), depth, bits)?);
    }
    Ok(Asymptotics { period, residues })
}

/// `None` if the section is a polynomial.
fn on_residue(section: &Sum, (residue, period): (usize, usize), depth: usize, bits: u32) -> Value<Option<Residue>> {
    let mut by_modulus = BTreeMap::<Rational, Vec<(Gaussian, Sum)>>::new();
    for (exponent, factor) in section.by_exponent() {
        if let Some((_, rate)) = exponent.single() {
            by_modulus.entry(rate.norm()).or_default().push((rate.clone(), factor));
        }
    }
    let Some((norm, largest)) = by_modulus.pop_last() else { return Ok(None) };
    let (mut terms, mut orders) = (Vec::new(), Vec::new());
    for (rate, factor) in largest {
        // Of the rates that the section's symmetries exchange, one stands for all.
        let images = (0..4).step_by(4 / period).map(|quarters| rate.times(&Gaussian::unit(quarters)));
        let mut orbit: Vec<Gaussian> = images.flat_map(|image| [image.conjugate(), image]).collect();
        orbit.sort();
        orbit.dedup();
        if orbit.last() != Some(&rate) {
            continue;
        }
        let [re, im] = in_size(&rate, &factor, depth, bits)?.map(|part| part.scale(&orbit.len().into()));
        orders.extend(re.order().cloned());
        let mut gauges: Vec<&Gauge> = re.terms().iter().chain(im.terms()).map(|(gauge, _)| gauge).collect();
        gauges.sort();
        gauges.dedup();
        let turn = rate.exact(bits).argument(0.0);
        terms.extend(gauges.into_iter().map(|gauge| {
            let coefficient = Complex { re: re.coefficient(gauge), im: im.coefficient(gauge) };
            if rate.is_positive() {
                return Term::of(&(gauge.clone(), coefficient.re));
            }
            let angle = [(Gauge::power(-1), turn.clone()), (Gauge::default(), coefficient.argument(0.0))];
            Term { angle: Some(Expansion::new(angle, None, bits)), ..Term::of(&(gauge.clone(), coefficient.modulus())) }
        }));
    }
    let error = orders.into_iter().min().map(|order| Scale::polynomial(-order, 0));
    terms.retain(|term| error.as_ref().is_none_or(|error| term.scale.exponent > error.exponent));
    terms.sort_by(|a, b| b.scale.exponent.cmp(&a.scale.exponent));
    let gap = by_modulus.last_key_value().map_or(1.0, |(next, _)| 1.0 - Rational::from(next / &norm).to_f64().sqrt());
    let growth = Real::rational(norm, bits).pow(&(1, 2).into());
    let factor = Term::new(Real::rational(1, bits), Scale { factorial: (-1).into(), growth, ..Scale::one() });
    let onset = Term::onset(&terms);
    Ok(Some(Residue { residue, factor, series: Transseries { terms, error, bits }, onset, gap }))
}

/// The two parts of the coefficient of `factor exp(rate z)` over `rate^n / n!`, in `X = 1/n`.
fn in_size(rate: &Gaussian, factor: &Sum, depth: usize, bits: u32) -> Value<[Expansion; 2]> {
    let number = |value: i64| Real::rational(value, bits);
    let mut parts = [0, 0].map(|_| Expansion::constant(number(0)));
    for (monomial, coefficient) in factor.terms() {
        let power = monomial.power;
        let mut falling = Expansion::term(Gauge::power(-power), number(1));
        if !(0..=WHOLE_DEGREE).contains(&power) {
            falling = falling.truncated(&Rational::from(depth as i64 + 1 - power));
        }
        for k in power.min(0)..power.max(0) {
            let step = Expansion::new([(Gauge::default(), number(1)), (Gauge::power(1), number(-k))], None, bits);
            falling = if power > 0 { falling.mul(&step) } else { falling.div(&step.truncated(&(depth + 1).into()))? };
        }
        let Complex { re, im } = coefficient.exact(bits).times(&rate.exact(bits).pow(&(-power).into(), 0.0));
        for (part, weight) in parts.iter_mut().zip([re, im]) {
            *part = Ring::add(part, &falling.map(|each| each * &weight));
        }
    }
    Ok(parts)
}
