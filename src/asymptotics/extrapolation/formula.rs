//! From the counts on one residue to a fitted formula: the choice of a model, simple values, and the digits to trust.

use rug::{Float, Rational};

use super::fit::{BITS, Basis, Fit, Model, Point};
use crate::asymptotics::behaviour::Residue;
use crate::asymptotics::scale::{Scale, Term};
use crate::asymptotics::transseries::Transseries;
use crate::function::{EXP, Ring};
use crate::local::{Expansion, Gauge};
use crate::number::{Ball, Real};

/// The ramification of each model, and whether its corrections hold logarithms. The simplest come first.
const MODELS: [(usize, bool); 6] = [(1, false), (2, false), (1, true), (2, true), (3, false), (4, false)];
/// A fit with more doubt than this says nothing.
const LARGEST_DOUBT: f64 = 1e-3;
/// With less doubt than this, nothing better is looked for.
pub const SMALL_DOUBT: f64 = 1e-16;
/// A constant is taken to be within this many times the distance by which it moves.
const CAUTION: f64 = 8.0;
/// A constant gets a simple value only if the chance of finding one so close is below this.
const CHANCE: f64 = 0.02;
const LARGEST_DENOMINATOR: u32 = 12;

pub struct Fitted {
    /// For each function that does not tend to 0, its constant and its error.
    leading: Vec<(Basis, Real, f64)>,
    corrections: Expansion,
    pub doubt: f64,
}

/// A fraction with a small denominator that is within the error, if that is unlikely to be chance.
fn simple(value: &Float, error: f64) -> Option<Rational> {
    let nearest = |denominator: u32| Some(Rational::from(((value.clone() * denominator).to_integer()?, denominator)));
    let plausible = (1..=LARGEST_DENOMINATOR).take_while(|&it| error * f64::from(it * it) < CHANCE);
    plausible.filter_map(nearest).find(|fraction| (value.clone() - fraction).abs() <= error)
}

/// The constant of `n` or `n^2` is the logarithm of a growth rate, and has to be simple as such.
fn simple_constant(basis: &Basis, value: &Float, error: f64) -> Option<Real> {
    let is_rate = [Basis::power(1), Basis::power(2)].contains(basis);
    if value.clone().abs() <= error || !is_rate {
        return simple(value, error).map(|fraction| Real::rational(fraction, BITS));
    }
    let square = (value.clone() * 2u32).exp();
    let fraction = simple(&square, 2.0 * error * square.to_f64()).filter(|it| *it > 0 && error < 1e-8)?;
    Some(Real::rational(fraction, BITS).log().scale(&(1, 2).into()))
}

/// Over a range of sizes, a factor `c + log(n)` with a large `c` passes for the power `n^(1/c)`. The logarithm of the
/// counts then also has a term in `log(n)^2`, which sharpens the fit.
fn hides_a_logarithm(model: &Model, fit: &Fit, points: &[Point]) -> bool {
    let Some(place) = model.leading.iter().position(|basis| *basis == Basis::Power(Gauge::logarithm())) else {
        return false;
    };
    let mut wider = model.clone();
    wider.leading.insert(place, Basis::Power(Gauge::logarithm().times(&Gauge::logarithm())));
    wider.fit(points).is_some_and(|wider| {
        let (_, value, moved) = &wider.constants[place];
        wider.doubt < fit.doubt && value.clone().abs() > CAUTION * moved
    })
}

/// A number that prints with the digits that the error leaves. Printing itself holds back 12 bits.
fn within(value: Float, error: f64) -> Real {
    Ball::around(value, &(Float::with_val(53, error) >> 11)).into()
}

impl Fitted {
    pub fn new(points: &[Point]) -> Option<Self> {
        let mut best: Option<(Model, Fit)> = None;
        for model in MODELS.map(|(ramification, has_logarithms)| Model::new(ramification, has_logarithms)) {
            let to_beat = best.as_ref().map_or(f64::INFINITY, |(_, fit)| fit.doubt / 10.0);
            if to_beat > SMALL_DOUBT
                && let Some(fit) = model.fit(points).filter(|fit| fit.doubt < to_beat)
            {
                best = Some((model, fit));
            }
        }
        // Each constant that is settled leaves the others sharper.
        let ((mut model, mut fit), mut leading) = (best?, Vec::new());
        for basis in model.leading.clone().into_iter().filter(|basis| *basis != Basis::power(0)) {
            let (_, value, moved) = fit.constants.iter().find(|(own, ..)| *own == basis)?;
            let Some(constant) = simple_constant(&basis, value, CAUTION * moved) else { continue };
            let mut simpler = model.clone();
            simpler.leading.retain(|other| *other != basis);
            simpler.settled.push((basis.clone(), constant.ball().mid().clone()));
            if let Some(again) = simpler.fit(points).filter(|again| again.doubt < 2.0 * fit.doubt + 1e-60) {
                leading.push((basis, constant, 0.0));
                (model, fit) = (simpler, again);
            }
        }
        if hides_a_logarithm(&model, &fit, points) {
            return None;
        }
        let mut constants = fit.constants.into_iter().map(|(basis, value, moved)| (basis, value, CAUTION * moved));
        leading.extend(
            constants
                .by_ref()
                .take(model.leading.len())
                .map(|(basis, value, error)| (basis, within(value, error), error)),
        );
        // The corrections end before the first of which nothing is known, not even that it is small.
        let (mut terms, mut order) = (Vec::new(), None);
        for (basis, value, error) in constants {
            let Basis::Power(gauge) = basis else { continue };
            order = Some(gauge.exponent.clone());
            match value.clone().abs().to_f64() / error {
                100.0.. => terms.push((gauge, within(value, error))),
                ..1.0 if error < 1e-4 => {}
                _ => break,
            }
        }
        let corrections = Expansion::new(terms, order.or(Some((1, 12).into())), BITS);
        (fit.doubt < LARGEST_DOUBT).then_some(Self { leading, corrections, doubt: fit.doubt })
    }

    /// With up to so many terms, as long as the formula errs by what it leaves out and not by its rounded constants.
    pub fn residue(&self, residue: usize, terms: usize, last: (usize, &Rational)) -> Option<Residue> {
        let (mut factor, mut stretch) =
            (Term::new(Real::rational(last.1.cmp0() as i8, BITS), Scale::one()), Vec::new());
        for (basis, constant, _) in self.leading.iter().filter(|(_, constant, _)| !constant.is_zero()) {
            (constant.has_digits(2) || [0, 1].map(Basis::power).contains(basis)).then_some(())?;
            match (basis, constant.as_rational()) {
                (Basis::LogFactorial, power) => factor.scale.factorial.clone_from(power?),
                (Basis::Power(gauge), Some(power)) if *gauge == Gauge::logarithm() => {
                    factor.scale.exponent.clone_from(power)
                }
                (Basis::Power(gauge), None) if *gauge == Gauge::logarithm() => {
                    factor.scale.irrational = Some(constant.clone())
                }
                _ if *basis == Basis::power(1) => factor.scale.growth = constant.exp(),
                _ if *basis == Basis::power(0) => factor.constant = &factor.constant * &constant.exp(),
                (Basis::Power(gauge), _) => stretch.push((gauge.clone(), constant.clone())),
            }
        }
        factor.scale.stretch = Expansion::new(stretch, None, BITS);
        let series = self.corrections.apply(EXP).ok()?;
        let known = series.terms().iter().take(terms).take_while(|(_, constant)| constant.has_digits(1));
        let series = Transseries { terms: known.map(Term::of).collect(), error: None, bits: BITS };
        let mut found = Residue { residue, factor, series, onset: 0.0, gap: 1.0 };
        let far = 4.0 * last.0 as f64;
        let rounding: f64 = self.leading.iter().map(|(basis, _, error)| 4.0 * error * basis.size(far)).sum();
        while !found.series.terms.is_empty() {
            let error = (found.at(last.0, terms, BITS).recip() * last.1 - 1u32).abs().to_f64();
            if error < 0.5 && rounding < f64::max(error / 2.0, 1e-10) {
                return Some(found);
            }
            found.series.terms.pop();
        }
        None
    }
}
