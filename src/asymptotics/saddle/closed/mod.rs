//! Saddle points in closed form: which of them prevail, and the sum of their contributions on each residue.
//!
//! The contour is bent through the solutions `w = |c/n|^(1/s) exp(i pi m/s)`, with `m` even if `c > 0` and else odd: at
//! infinity through all of them, and at a singularity through those of the slit plane. Conjugate ones give a cosine.

mod descent;

use std::cmp::Ordering;

use rug::Rational;

use self::descent::Descent;
pub use self::descent::{Branch, Chart};
use super::{COMPARED_SIZE, gap_of};
use crate::asymptotics::{Asymptotics, Residue, Scale, Term, Transseries};
use crate::function::{Ring, Value};
use crate::local::{Expansion, Gauge};
use crate::number::{Real, lcm};

const UNRANKED: &str = "two saddle points could not be ranked";

/// Infinity, the radius or its opposite, where the function is the sum of these branches.
pub struct Site {
    pub chart: Chart,
    pub is_negative: bool,
    pub branches: Vec<Branch>,
}

/// The real part of `factor exp(i angle + i pi turn n)` times the series, whose term in `n^-x` is turned by `pi sheet x`.
struct Wave {
    factor: Term,
    angle: Expansion,
    turn: Rational,
    sheet: usize,
    series: Expansion,
}

/// Of a function that lives on one residue. Of the saddle points that this symmetry exchanges, the sites hold one.
pub fn asymptotics_at(
    sites: &[Site],
    radius: &Real,
    (residue, modulus): (usize, usize),
    terms: usize,
) -> Value<Asymptotics> {
    let (mut waves, mut heights) = (Vec::new(), Vec::new());
    for site in sites {
        for branch in &site.branches {
            let descent = branch.descent(site.chart, terms)?;
            let stretch = descent.in_size(&descent.stretch);
            let (highest, lower) = sheets(&descent, &stretch, site.chart, modulus)?;
            for &sheet in &highest {
                waves.push(descent.wave(site, radius, sheet, modulus)?);
            }
            let drop = |sheet| rough_height(&stretch, highest[0]) - rough_height(&stretch, sheet);
            heights.extend(lower.into_iter().map(|sheet| height(&waves[waves.len() - 1].factor) - drop(sheet)));
        }
    }
    let mut highest: Vec<Wave> = Vec::new();
    for wave in waves {
        let order = highest
            .first()
            .map_or(Some(Ordering::Equal), |best| wave.factor.scale.compare_beyond_powers(&best.factor.scale));
        match order.ok_or(UNRANKED)? {
            Ordering::Less => heights.push(height(&wave.factor)),
            Ordering::Equal => highest.push(wave),
            Ordering::Greater => {
                heights.extend(std::mem::replace(&mut highest, vec![wave]).iter().map(|each| height(&each.factor)))
            }
        }
    }
    let factor = &highest.first().ok_or("it has no saddle point")?.factor;
    let gap = gap_of(heights.into_iter().map(|other| height(factor) - other).fold(f64::INFINITY, f64::min));
    // A wave that only turns is told by the residue.
    let turns = highest.iter().filter(|wave| wave.angle.terms().is_empty()).map(|wave| wave.turn.clone() / 2u32);
    let period = turns.fold(modulus, |period, turn| lcm(period, turn.denom().to_usize_wrapping()));
    let on_residue = |residue: usize| {
        let series = sum_on(&highest, residue)?;
        Ok(Residue { residue, factor: factor.clone(), onset: Term::onset(&series.terms), series, gap })
    };
    Ok(Asymptotics { period, residues: (residue..period).step_by(modulus).map(on_residue).collect::<Value<_>>()? })
}

/// The `m >= 0` of the highest saddle points of a branch, and those of the others.
fn sheets(descent: &Descent, stretch: &Expansion, chart: Chart, modulus: usize) -> Value<(Vec<usize>, Vec<usize>)> {
    let is_passed = |sheet: &usize| match chart {
        Chart::Infinity => sheet * modulus <= descent.speed,
        Chart::Distance | Chart::Logarithm => *sheet < descent.speed,
    };
    let first = usize::from(descent.rate.sign() == Some(Ordering::Less));
    let (mut highest, mut lower): (Vec<usize>, _) = ((first..).step_by(2).take_while(is_passed).collect(), Vec::new());
    for (gauge, coefficient) in stretch.terms() {
        if highest.len() == 1 {
            break;
        }
        // The cosine falls as the angle moves away from 0, so exact fractions decide.
        let sign = coefficient.sign().ok_or(UNRANKED)? as i32;
        let height = |sheet: &usize| reduced(gauge.exponent.clone() * *sheet).abs() * -sign;
        let best = highest.iter().map(height).max();
        lower.extend(highest.extract_if(.., |sheet| Some(height(sheet)) != best));
    }
    Ok((highest, lower))
}

/// An angle in half turns, brought between -1 and 1.
fn reduced(angle: Rational) -> Rational {
    (angle / 2u32).rem_round() * 2u32
}

fn cos_sin(half_turns: Rational, bits: u32) -> (Real, Real) {
    Real::pi(bits).scale(&reduced(half_turns)).cos_sin()
}

/// The logarithm of a term where the guard compares it.
fn height(term: &Term) -> f64 {
    -term.log_ratio(Rational::ONE, COMPARED_SIZE).1
}

fn rough_height(stretch: &Expansion, sheet: usize) -> f64 {
    let real_part = |term: &(Gauge, Real)| {
        let angle = std::f64::consts::PI * term.0.exponent.to_f64() * sheet as f64;
        Term::of(term).at(COMPARED_SIZE, 53).to_f64() * angle.cos()
    };
    stretch.terms().iter().map(real_part).sum()
}

impl Descent {
    fn modulus(&self) -> Real {
        if self.rate.sign() == Some(Ordering::Less) { -&self.rate } else { self.rate.clone() }
    }

    /// At `w = |c/n|^(1/s)`, in `X = 1/n`.
    fn in_size(&self, function: &Expansion) -> Expansion {
        let (modulus, root, bits) = (self.modulus(), self.speed.clone().recip(), function.bits());
        let logarithm = || {
            let terms = [(Gauge::logarithm(), Real::rational(1, bits)), (Gauge::default(), -&modulus.log())];
            Expansion::new(terms, None, bits).scale(&root)
        };
        let zero = Expansion::new([], function.order().map(|order| order.clone() * &root), bits);
        function.terms().iter().fold(zero, |sum, (gauge, coefficient)| {
            let exponent = gauge.exponent.clone() * &root;
            let power = Expansion::term(Gauge::power(&exponent), coefficient * &modulus.pow(&exponent));
            sum.add(&(0..gauge.log_power).fold(power, |term, _| term.mul(&logarithm())))
        })
    }

    fn wave(&self, site: &Site, radius: &Real, sheet: usize, modulus: usize) -> Value<Wave> {
        let (stretch, series, bits) = (self.in_size(&self.stretch), self.in_size(&self.series), radius.bits());
        if sheet > 0 && stretch.terms().iter().chain(series.terms()).any(|(gauge, _)| gauge.log_power > 0) {
            return Err("a logarithm occurs at a complex saddle point");
        }
        let turned = stretch.terms().iter().map(|(gauge, coefficient)| {
            let (cosine, sine) = cos_sin(gauge.exponent.clone() * sheet, bits);
            ((gauge.clone(), coefficient * &cosine), (gauge.clone(), coefficient * &sine))
        });
        let (re, im): (Vec<_>, Vec<_>) = turned.unzip();
        let mut scale = Scale { stretch: Expansion::new(re, None, bits), ..Scale::polynomial((-1, 2), 0) };
        let (mut turn, root) = (Rational::from(u32::from(site.is_negative)), self.speed.clone().recip());
        scale.growth = &radius.one() / radius;
        if site.chart == Chart::Infinity {
            scale.growth = &self.modulus().pow(&root) * &Real::rational(&root, bits).exp();
            (scale.tower, turn) = (-root.clone(), root * sheet);
        }
        let is_own_conjugate = sheet == 0 || (site.chart == Chart::Infinity && sheet * modulus == self.speed);
        let constant = self.constant.scale(&(modulus * if is_own_conjugate { 1 } else { 2 }).into());
        Ok(Wave { factor: Term::new(constant, scale), angle: Expansion::new(im, None, bits), turn, sheet, series })
    }
}

/// The sum of the waves on one residue, over the factor of the first.
fn sum_on(waves: &[Wave], residue: usize) -> Value<Transseries> {
    let bits = waves[0].series.bits();
    let order = waves.iter().filter_map(|wave| wave.series.order()).min();
    let (mut steady, mut terms) = (Expansion::new([], order.cloned(), bits), Vec::new());
    for (place, wave) in waves.iter().enumerate() {
        let weight =
            if place == 0 { Real::rational(1, bits) } else { &wave.factor.constant / &waves[0].factor.constant };
        for (gauge, coefficient) in wave.series.add(&steady.retaining(|_| false)).terms() {
            let (phase, coefficient) = (gauge.exponent.clone() * wave.sheet, coefficient * &weight);
            if wave.angle.terms().is_empty() {
                let (cosine, _) = cos_sin(phase + wave.turn.clone() * residue, bits);
                steady = steady.add(&Expansion::term(gauge.clone(), &coefficient * &cosine));
                continue;
            }
            let half_turns = [(Gauge::power(-1), wave.turn.clone()), (Gauge::default(), reduced(phase))];
            let angle = half_turns.map(|(gauge, count)| (gauge, Real::pi(bits).scale(&count)));
            let angle = Expansion::new(angle, None, bits).add(&wave.angle);
            let is_falling = angle.terms()[0].1.sign() == Some(Ordering::Less);
            let angle = Some(if is_falling { angle.scale(Rational::NEG_ONE) } else { angle });
            terms.push(Term { angle, ..Term::of(&(gauge.clone(), coefficient)) });
        }
    }
    terms.extend(steady.terms().iter().map(Term::of));
    terms.sort_by(|a, b| (&b.scale.exponent, &b.scale.log_power).cmp(&(&a.scale.exponent, &a.scale.log_power)));
    if terms.is_empty() {
        return Err("the contributions of its saddle points cancel");
    }
    Ok(Transseries { terms, error: order.map(|order| Scale::polynomial(-order.clone(), u32::MAX)), bits })
}
