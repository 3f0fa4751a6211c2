//! The contribution of a saddle point of `A exp(h)` in closed form, where `h` is a finite sum of negative powers of a
//! local variable `X` (Wright).
//!
//! With `z h' = c X^-s (1 + ...)`, the saddle point is `X = w (1 + ...)` for a solution `w` of `w^s = c/n`. All is
//! expanded in `w`, with real coefficients, so that one expansion serves every saddle point.

use rug::Rational;

use crate::asymptotics::saddle::laplace::{MOST_ORDERS, corrections};
use crate::function::{EXP, LOG, Ring, Value};
use crate::local::{Expansion, Gauge};
use crate::number::{Real, common_measure};

/// The products of coefficients that finding the saddle point may take.
const MOST_WORK: f64 = 4e6;

/// What the local variable is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Chart {
    /// `z = 1/X`
    Infinity,
    /// `z = radius (1 - X)`
    Distance,
    /// `z = radius exp(-X)`
    Logarithm,
}

/// `amplitude exp(exponent)`, where every term of the exponent outgrows `log(1/X)`.
#[derive(Debug, Clone)]
pub struct Branch {
    pub exponent: Expansion,
    pub amplitude: Expansion,
}

/// `constant exp(stretch) series / sqrt(n)` in `w`, which at infinity is still to be multiplied by `(e^(1/speed) w)^n`.
pub struct Descent {
    /// `c` and `s`.
    pub rate: Real,
    pub speed: Rational,
    pub constant: Real,
    pub stretch: Expansion,
    pub series: Expansion,
}

impl Chart {
    /// `z d/dz`
    fn derivative(self, function: &Expansion) -> Expansion {
        // `-X d/dX` takes `X^e L^k` to `-e X^e L^k + k X^e L^(k - 1)`.
        let terms = function.terms().iter().flat_map(|(gauge, coefficient)| {
            let lower = Gauge { log_power: gauge.log_power.saturating_sub(1), ..gauge.clone() };
            let by_power = (gauge.clone(), coefficient.scale(&-gauge.exponent.clone()));
            [by_power, (lower, coefficient.scale(&gauge.log_power.into()))]
        });
        let scaled = Expansion::new(terms, function.order().cloned(), function.bits());
        match self {
            Self::Infinity => scaled,
            Self::Distance => shifted(&scaled, -1).sub(&scaled),
            Self::Logarithm => shifted(&scaled, -1),
        }
    }
}

fn shifted(function: &Expansion, exponent: impl Into<Rational>) -> Expansion {
    function.mul(&Expansion::term(Gauge::power(exponent), Real::rational(1, function.bits())))
}

/// To `reach` beyond its first exponent.
fn within(function: &Expansion, reach: &Rational) -> Expansion {
    function.valuation().map_or_else(|| function.clone(), |first| function.truncated(&Rational::from(first + reach)))
}

/// At `X = w exp(shift)`.
fn substituted(function: &Expansion, shift: &Expansion) -> Value<Expansion> {
    let logarithm = Expansion::term(Gauge::logarithm(), Real::rational(1, shift.bits())).sub(shift);
    let mut sum = function.retaining(|_| false);
    for (Gauge { exponent, log_power }, coefficient) in function.terms() {
        if sum.order().is_some_and(|order| exponent >= order) {
            break;
        }
        let shift =
            sum.order().map_or_else(|| shift.clone(), |order| shift.truncated(&Rational::from(order - exponent)));
        let mut term = shift.scale(exponent).apply(EXP)?;
        (0..*log_power).for_each(|_| term = term.mul(&logarithm));
        sum = sum.add(&term.mul(&Expansion::term(Gauge::power(exponent), coefficient.clone())));
    }
    Ok(sum)
}

impl Branch {
    /// With `terms` terms, unless that many are not known, or take too long.
    pub fn descent(&self, chart: Chart, terms: usize) -> Value<Descent> {
        let (order, ..) = self.exponent.factored()?;
        let first = self.amplitude.terms().first().ok_or("its largest terms cancel as far as they are known")?;
        let of_amplitude = self.amplitude.terms().iter().map(|(gauge, _)| gauge.exponent.clone() - &first.0.exponent);
        let exponents = self.exponent.terms().iter().map(|(gauge, _)| gauge.exponent.clone()).chain(of_amplitude);
        let step = common_measure(exponents.chain((chart != Chart::Infinity).then(|| 1.into())));
        let farthest = -order * terms.min(MOST_ORDERS);
        let mut reach = (step.clone() * terms).min(farthest.clone());
        let mut found = self.to_reach(chart, &reach, &step)?;
        while found.series.terms().len() < terms && reach < farthest {
            reach = (reach * 2u32).min(farthest.clone());
            let Ok(further) = self.to_reach(chart, &reach, &step) else { break };
            found = further;
        }
        Ok(found)
    }

    fn to_reach(&self, chart: Chart, reach: &Rational, step: &Rational) -> Value<Descent> {
        let (order, bits) = (-self.exponent.factored()?.0, self.amplitude.bits());
        let slope = chart.derivative(&self.exponent);
        let (exponent, rate, rest) = slope.factored()?;
        let (speed, needed) = (-exponent, Rational::from(reach + &order));
        let gain = rest.valuation().unwrap_or(&needed);
        let work =
            rest.terms().len() as f64 * (needed.to_f64() / step.to_f64()).powi(2) * (needed.to_f64() / gain.to_f64());
        if work > MOST_WORK {
            return Err("its saddle point has too many terms");
        }
        // `X = w (1 + rest(X))^(1/speed)` is a contraction.
        let mut shift = Expansion::new([], Some(gain.clone()), bits).truncated(&needed);
        let rest = rest.truncated(&needed);
        while shift.order().is_some_and(|known| *known < needed) {
            shift = substituted(&rest, &shift)?.plus_one().apply(LOG)?.scale(&speed.clone().recip());
        }
        let variable = Expansion::term(Gauge::power(1), Real::rational(1, bits));
        let kernel = match chart {
            Chart::Infinity => shift.sub(&shift.constant(&speed.clone().recip())),
            Chart::Logarithm => substituted(&variable, &shift)?,
            Chart::Distance => {
                let fraction = substituted(&variable, &shift)?.scale(Rational::NEG_ONE).plus_one();
                fraction.apply(LOG)?.scale(Rational::NEG_ONE)
            }
        };
        let size = Expansion::term(Gauge::power(-speed.clone()), rate.clone());
        let height = substituted(&self.exponent, &shift)?.add(&size.mul(&kernel));
        let stretch = height.terms().iter().filter(|(gauge, _)| *gauge < Gauge::logarithm()).cloned();
        let small = height.retaining(|gauge| *gauge >= Gauge::logarithm() && *gauge != Gauge::default());

        let leading = &self.amplitude.terms()[0].1;
        if leading.sign().is_none() {
            return Err("the leading term of a factor cannot be told from 0");
        }
        let variance = chart.derivative(&slope);
        let (power, spread, rest) = within(&variance, reach).div(&within(&slope, reach))?.factored()?;
        let width = shifted(&rest.plus_one().pow(&(-1, 2).into())?, -power / 2u32);
        let mean = gaussian_mean(chart, self.amplitude.map(|each| each / leading), variance, reach, &order)?;
        let gaussian = (&Real::pi(bits) * &spread).scale(&2.into()).pow(&(-1, 2).into());
        Ok(Descent {
            constant: &(leading * &gaussian) * &height.coefficient(&Gauge::default()).exp(),
            stretch: Expansion::new(stretch, None, bits),
            series: substituted(&mean.mul(&width), &shift)?.mul(&small.apply(EXP)?),
            rate,
            speed,
        })
    }
}

/// The amplitude with Laplace's corrections, each order of which gains `X^gain`.
fn gaussian_mean(
    chart: Chart,
    amplitude: Expansion,
    variance: Expansion,
    reach: &Rational,
    gain: &Rational,
) -> Value<Expansion> {
    let orders = Rational::from(reach / gain).ceil().to_f64() as usize;
    let derivatives = |first: Expansion| {
        let all = std::iter::successors(Some(first), |last| Some(chart.derivative(last)));
        all.take(2 * orders - 1).collect::<Vec<_>>()
    };
    let inverse = within(&variance, reach).pow(Rational::NEG_ONE)?;
    let ratios: Vec<_> = derivatives(variance).iter().map(|cumulant| cumulant.mul(&inverse)).collect();
    let amplitudes = derivatives(within(&amplitude, reach));
    let mut mean = amplitudes[0].clone();
    for order in 1..orders {
        let left = reach.clone() - gain.clone() * order;
        let scale = within(&inverse, &left).pow(&order.into())?;
        for each in corrections(order) {
            let first = amplitudes[each.amplitude].mul(&scale).scale(&each.weight);
            mean = mean.add(&each.cumulants.iter().fold(first, |product, j| product.mul(&ratios[j - 2])));
        }
    }
    Ok(mean)
}
