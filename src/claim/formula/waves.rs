//! A formula for large sizes: an expansion, plus expansions times the cosines and sines of growing angles.

use rug::Rational;

use super::Varying;
use crate::asymptotics::{Scale, Term, Transseries};
use crate::function::{EXP, Function, Slope};
use crate::local::{Expansion, Gauge};
use crate::number::Real;

/// Powers kept of a small quantity, where only the leading term matters.
pub const USUAL_ORDER: u32 = 3;

#[derive(Debug, Clone)]
pub struct AtInfinity {
    pub smooth: Transseries,
    /// Distinct angles as [`standard_angle`] gives them, each with the factors of its cosine and its sine.
    pub waves: Vec<(Expansion, [Transseries; 2])>,
    /// Powers kept of a small quantity.
    order: u32,
}

/// For an angle that has no constant term: one with the same cosine at whole sizes, whose slope is within half a turn and
/// whose first term is positive. The number is the factor of the sine. `None` if it holds a higher whole power of `n`,
/// which may well be periodic, as `pi n^2` is.
pub fn standard_angle(angle: &Expansion) -> Option<(Expansion, Rational)> {
    let is_high = |gauge: &Gauge| gauge.exponent < -1 && gauge.exponent.is_integer() && gauge.log_power == 0;
    (!angle.terms().iter().any(|(gauge, _)| is_high(gauge))).then_some(())?;
    let (slope, turn) = (Gauge::power(-1), Real::pi(angle.bits()).scale(&2.into()));
    let turns = (&angle.coefficient(&slope) / &turn).ball().mid().to_integer()?;
    let angle = angle.sub(&Expansion::term(slope, turn.scale(&turns.into())));
    let sign = Rational::from(angle.terms().first()?.1.sign()? as i8);
    Some((angle.scale(&sign), sign))
}

/// The part of a turn by which an angle grows with each size, if that is rational and not 0.
pub fn turns_per_size(slope: &Real) -> Option<Rational> {
    (slope / &Real::pi(slope.bits())).as_rational().filter(|half| !half.is_zero()).map(|half| half.clone() / 2)
}

impl AtInfinity {
    pub fn size(bits: u32, order: u32) -> Self {
        Self { smooth: Transseries::of(Term::linear(Real::rational(1, bits))), waves: Vec::new(), order }
    }

    fn map(&self, change: impl FnOnce(&Transseries, u32) -> Option<Transseries>) -> Option<Self> {
        self.waves.is_empty().then_some(())?;
        Some(Self { smooth: change(&self.smooth, self.order)?, waves: Vec::new(), order: self.order })
    }

    fn substituted_in(&self, formula: Slope) -> Option<Self> {
        let of = |part: &Slope| self.substituted_in(*part);
        match formula {
            Slope::X => Some(self.clone()),
            Slope::Y => None,
            Slope::Number(value) => Some(Self::constant(Real::rational(value, self.smooth.bits))),
            Slope::Sum(a, b) => of(a)?.plus(&of(b)?),
            Slope::Product(a, b) => of(a)?.times(&of(b)?),
            Slope::Power(a, numerator, denominator) => of(a)?.pow(&(numerator, denominator).into()),
            Slope::Apply(name, a) => of(a)?.apply(Function::named(name)?),
        }
    }

    /// The cosine, or the sine. By the addition theorems, only the part that grows stays in the angle.
    fn circular(&self, is_sine: bool) -> Option<Self> {
        let (growing, constant, small) = self.map(|it, _| Some(it.clone()))?.smooth.split()?;
        let (order, (cosine, sine)) = (self.order, constant.cos_sin());
        let [even, odd] = small.cos_sin(order)?;
        let combined = |a: &Real, b: &Real| even.times_number(a).plus(&odd.times_number(b), order);
        let (cosine, sine) = (combined(&cosine, &-&sine)?, combined(&sine, &cosine)?);
        let (along, across) = if is_sine { (sine, cosine) } else { (cosine, sine.scaled(Rational::NEG_ONE)) };
        if growing.terms().is_empty() {
            return Some(Self { smooth: along, waves: Vec::new(), order });
        }
        let (angle, sign) = standard_angle(&growing)?;
        Some(Self { smooth: self.smooth.number(0), waves: vec![(angle, [along, across.scaled(&sign)])], order })
    }
}

impl Varying for AtInfinity {
    fn constant(value: Real) -> Self {
        Self { smooth: Transseries::of(Term::new(value, Scale::one())), waves: Vec::new(), order: USUAL_ORDER }
    }

    fn as_line(&self) -> Option<(Rational, Rational)> {
        self.smooth.as_line().filter(|_| self.waves.is_empty())
    }

    fn plus(&self, other: &Self) -> Option<Self> {
        let (order, mut waves) = (self.order.max(other.order), self.waves.clone());
        for (angle, [cosine, sine]) in &other.waves {
            match waves.iter_mut().find(|(own, _)| own.sub(angle).terms().iter().all(|it| it.1.ball().may_be_zero())) {
                Some((_, own)) => *own = [own[0].plus(cosine, order)?, own[1].plus(sine, order)?],
                None => waves.push((angle.clone(), [cosine.clone(), sine.clone()])),
            }
        }
        Some(Self { smooth: self.smooth.plus(&other.smooth, order)?, waves, order })
    }

    fn times(&self, other: &Self) -> Option<Self> {
        let (waving, plain) = if other.waves.is_empty() { (self, other) } else { (other, self) };
        plain.waves.is_empty().then_some(())?;
        let order = self.order.max(other.order);
        let times = |series: &Transseries| series.times(&plain.smooth, order);
        let waves =
            waving.waves.iter().map(|(angle, [cosine, sine])| Some((angle.clone(), [times(cosine)?, times(sine)?])));
        Some(Self { smooth: times(&waving.smooth)?, waves: waves.collect::<Option<_>>()?, order })
    }

    fn pow(&self, exponent: &Rational) -> Option<Self> {
        self.map(|series, order| series.pow(exponent, order))
    }

    fn exponential(&self, base: &Real) -> Option<Self> {
        self.map(|series, order| series.exponential(base, order))
    }

    fn log(&self) -> Option<Self> {
        self.map(Transseries::log)
    }

    fn gamma(&self) -> Option<Self> {
        self.map(Transseries::gamma)
    }

    fn apply(&self, function: Function) -> Option<Self> {
        match function {
            // All waves are written in these two.
            Function::cos => self.circular(false),
            Function::sin => self.circular(true),
            EXP => self.map(Transseries::exp),
            _ if function.is_circular => self.substituted_in(function.in_exponentials?),
            _ => self.substituted_in(function.in_real_exponentials()?),
        }
    }

    fn turns_per_size(&self) -> Option<Rational> {
        turns_per_size(&self.smooth.split()?.0.coefficient(&Gauge::power(-1)))
    }

    fn remainder(&self, is_strict: bool) -> Option<Self> {
        self.map(|series, _| {
            let error =
                Some(if is_strict { just_below(&series.leading()?.scale) } else { series.leading()?.scale.clone() });
            Some(Transseries { terms: Vec::new(), error, bits: series.bits })
        })
    }
}

/// It stands for `o(scale)`: no term of any expansion lies between the two.
pub fn just_below(scale: &Scale) -> Scale {
    Scale { log_log_power: scale.log_log_power.clone() - Rational::from((1, u32::MAX)), ..scale.clone() }
}
