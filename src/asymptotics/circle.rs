//! The coefficients that several singularities of one modulus give together.
//!
//! Each contributes its transferred germ times `point^-n`. Those at simple fractions of a turn are added up on each
//! residue. Any other, with its conjugate, gives cosines.

use rug::Rational;

use super::behaviour::Residue;
use super::scale::{Scale, Term};
use super::transseries::Transseries;
use super::waves::{self, Turned, Wave};
use crate::local::{Angle, Contribution, Expansion, Gauge, Germ, Monomial};
use crate::number::{Complex, Real, lcm};

/// Singularities that would make the period longer than this give cosines.
const LONGEST_PERIOD: usize = 720;
/// Cosines are joined up to this period, or that of the series.
const LONGEST_WAVE_PERIOD: usize = 12;

pub struct Circle {
    radius: Real,
    pub period: usize,
    /// With their transferred germs, doubled for a pair.
    periodic: Turned,
    waves: Vec<Wave>,
    onset: f64,
    depth: usize,
}

impl Circle {
    /// To `depth` powers of `n`, with a period that is a multiple of `period`. The singularities repeat under the roots of
    /// unity of the order `rotation`.
    pub fn new(radius: Real, contributions: &[Contribution], [period, rotation]: [usize; 2], depth: usize) -> Self {
        let onset = contributions.iter().map(|each| onset(&each.germ)).fold(0.0, f64::max);
        let mut circle = Self { radius, period, periodic: Turned::default(), waves: Vec::new(), onset, depth };
        let mut singles = Vec::new();
        let firsts = contributions.iter().filter_map(|each| each.germ.retaining(Monomial::is_singular).size().cloned());
        let end = firsts.min().map(|first| first.beyond(depth));
        for Contribution { angle, germ } in contributions {
            let coefficients =
                germ.truncated(end.clone()).transferred(depth).scale(&if angle.is_real() { 1 } else { 2 }.into());
            match angle {
                Angle::Turn(turn) => match lcm(circle.period, turn.denom().to_usize().unwrap_or(usize::MAX)) {
                    _ if coefficients.terms().is_empty() => circle.periodic.0.push((Rational::new(), coefficients)),
                    period if period <= LONGEST_PERIOD.max(2 * circle.period) => {
                        circle.period = period;
                        circle.periodic.0.push((turn.clone(), coefficients));
                    }
                    _ => singles.push((angle.radians(germ.bits()), coefficients)),
                },
                Angle::Radians(angle) => singles.push((angle.clone(), coefficients)),
            }
        }
        circle.waves = waves::grouped(&singles, rotation, LONGEST_WAVE_PERIOD.max(rotation));
        circle.period = circle.waves.iter().fold(circle.period, |period, wave| lcm(period, wave.parts.period()));
        circle
    }

    pub fn joins_cosines(&self) -> bool {
        self.waves.iter().any(|wave| wave.parts.0.len() > 1)
    }

    /// The residue, which has no term if all that are known cancel, and whether any were only assumed to cancel.
    pub fn on_residue(&self, residue: usize) -> Result<(Residue, bool), &'static str> {
        let bits = self.radius.bits();
        let (mut waves, mut is_assumed) = (Vec::new(), self.waves.iter().any(|wave| wave.is_assumed));
        for Wave { angle, parts, .. } in &self.waves {
            let mut germ = Germ::sum(parts.on_residue(residue), bits);
            is_assumed |= parts.0.len() > 1 && germ.assume_first_terms_vanish()?;
            waves.push((angle, germ));
        }
        let errors = waves.iter().map(|(_, germ)| Germ::new([], germ.order().cloned(), bits));
        let mut sum = Germ::sum(self.periodic.on_residue(residue).map(|germ| real_part(&germ)).chain(errors), bits);
        is_assumed |= sum.assume_first_terms_vanish()?;
        let waves = waves.iter().map(|(angle, germ)| (Some(*angle), germ.truncated(sum.order().cloned())));
        let mut terms = Vec::new();
        for (angle, germ) in waves.chain([(None, sum.clone())]) {
            terms.extend(germ.terms().iter().map(|(monomial, value)| (monomial.clone(), wave(angle, monomial, value))));
        }
        let amplitude = |term: &Term| term.constant.to_f64().abs();
        terms.sort_by(|a, b| a.0.compare_sizes(&b.0).then(amplitude(&b.1).total_cmp(&amplitude(&a.1))));
        let end = terms.first().map(|(first, _)| first.beyond(self.depth));
        let order = sum.order().cloned().into_iter().chain(end).min();
        terms.retain(|(monomial, _)| order.as_ref().is_none_or(|order| monomial.compare_sizes(order).is_lt()));
        let series = Transseries {
            terms: terms.into_iter().map(|(_, term)| term).collect(),
            error: order.as_ref().map(scale),
            bits,
        };
        Ok((
            Residue { residue, factor: Term::geometric(&self.radius), series, onset: self.onset, gap: 1.0 },
            is_assumed,
        ))
    }
}

/// A germ with the same real part, whose coefficients are real or belong to an exponent above the real axis.
fn real_part(germ: &Germ) -> Germ {
    let term = |(monomial, coefficient): &(Monomial, Complex)| match monomial.frequency().and_then(Real::sign) {
        None => (monomial.clone(), coefficient.re.clone().into()),
        Some(sign) if sign.is_lt() => (monomial.conjugate(), coefficient.conjugate()),
        Some(_) => (monomial.clone(), coefficient.clone()),
    };
    Germ::new(germ.terms().iter().map(term), germ.order().cloned(), germ.bits())
}

/// Of the modulus of a monomial in `X = 1/n`.
fn scale(monomial: &Monomial) -> Scale {
    let irrational = monomial.irrational.as_ref().map(|rest| -&rest.re).filter(|rest| !rest.ball().may_be_zero());
    let powers = Scale::polynomial(-monomial.exponent.clone(), &monomial.log_power);
    Scale { irrational, log_log_power: monomial.log_log_power.into(), ..powers }
}

/// The real part of `coefficient * monomial * exp(-i angle n)`, with the phase between `-pi/2` and `pi/2`. A part of
/// the coefficient that cannot be told from 0 is left out.
fn wave(angle: Option<&Real>, monomial: &Monomial, coefficient: &Complex) -> Term {
    let Complex { re, im } = coefficient;
    let speeds = [(Gauge::power(-1), angle), (Gauge::logarithm(), monomial.frequency())];
    let mut parts = Vec::from_iter(speeds.into_iter().filter_map(|(gauge, speed)| Some((gauge, speed?.clone()))));
    if parts.is_empty() {
        return Term::new(re.clone(), scale(monomial));
    }
    let (constant, phase) = match re.sign().filter(|sign| sign.is_ne()) {
        _ if im.ball().may_be_zero() => (re.clone(), None),
        None => (im.clone(), Some(Real::pi(re.bits()).scale(&(-1, 2).into()))),
        Some(sign) => (coefficient.modulus().scale(&(sign as i32).into()), Some(-&(im / re).arctan())),
    };
    parts.extend(phase.map(|phase| (Gauge::default(), phase)));
    Term { constant, scale: scale(monomial), angle: Some(Expansion::new(parts, None, re.bits())) }
}

/// The size from which the first singular term outweighs each later one at a distance `1/n` from the singularity.
fn onset(germ: &Germ) -> f64 {
    let mut singular = germ.terms().iter().filter(|(monomial, value)| monomial.is_singular() && !value.may_be_zero());
    let Some((first, leading)) = singular.next() else { return 0.0 };
    let exponent = |monomial: &Monomial| monomial.whole_exponent(64).rough().re;
    let crossing = |(monomial, value): &(Monomial, Complex)| {
        let ratio = (value / leading).magnitude().to_f64();
        match (exponent(monomial) - exponent(first), first.log_power.to_f64() - monomial.log_power.to_f64()) {
            (distance, _) if distance > 1e-9 => ratio.powf(distance.recip()),
            (_, logs) if logs > 0.0 => ratio.powf(logs.recip()).exp(),
            _ => 0.0,
        }
    };
    singular.map(crossing).fold(0.0, f64::max)
}
