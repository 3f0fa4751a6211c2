//! Claims that are checked term by term: those with an `O`, and those that oscillate.
//!
//! Every term that is larger than the stated error must agree, on either side. A claim with `~` has the error `o` of its
//! first terms, and two of the same order are told apart by their angles.

use std::cmp::Ordering;

use rug::Rational;

use super::agreement::{Agreement, Comparison, agreement, bits_for, discrepancy, trusted};
use super::formula::{AtInfinity, SizeClass, Stated, just_below, standard_angle, turns_per_size};
use super::leading::Leading;
use crate::asymptotics::{Scale, Term, Transseries};
use crate::error::{Error, Result};
use crate::local::{Expansion, Gauge};
use crate::number::Real;

/// `scale (parts[0] cos(angle) + parts[1] sin(angle))`
struct Wave {
    scale: Scale,
    /// Without a constant term, and 0 if nothing oscillates.
    angle: Expansion,
    parts: [Real; 2],
}

/// Terms and their error, all over `unit`, which holds no power of `n`.
pub struct Terms {
    unit: Scale,
    waves: Vec<Wave>,
    error: Option<Scale>,
    /// Whether that error is written only as a factor of cosines.
    has_waving_error: bool,
}

fn largest<'a>(scales: impl IntoIterator<Item = &'a Scale>) -> Option<Option<&'a Scale>> {
    scales.into_iter().try_fold(None, |largest: Option<&Scale>, scale| {
        Some(Some(match largest {
            Some(largest) if largest.compare(scale)?.is_ge() => largest,
            _ => scale,
        }))
    })
}

fn without_powers(scale: &Scale) -> Scale {
    Scale { exponent: 0.into(), irrational: None, log_power: 0.into(), log_log_power: 0.into(), ..scale.clone() }
}

impl Terms {
    pub fn stated(reading: &AtInfinity) -> Option<Self> {
        let (bits, still) = (reading.smooth.bits, Expansion::new([], None, reading.smooth.bits));
        let waving =
            reading.waves.iter().flat_map(|(angle, parts)| (0..2).map(move |part| (angle, part, &parts[part])));
        let all: Vec<_> = [(&still, 0, &reading.smooth)].into_iter().chain(waving).collect();
        let unit = without_powers(largest(all.iter().filter_map(|(.., series)| series.order()))??);
        let relative = |scale: &Scale| match scale.compare_beyond_powers(&unit) {
            Some(Ordering::Equal) => scale.powers(),
            _ => scale.times(&unit.pow(Rational::NEG_ONE)),
        };
        let error = largest(all.iter().filter_map(|(.., series)| series.error.as_ref()))?.map(relative);
        let has_waving_error = error.as_ref().is_some_and(|error| {
            reading.smooth.error.as_ref().is_none_or(|own| relative(own).compare(error) != Some(Ordering::Equal))
        });
        let mut waves = Vec::new();
        for (angle, part, series) in all {
            for Term { constant, scale, .. } in &series.terms {
                let mut parts = [Real::rational(0, bits), Real::rational(0, bits)];
                parts[part] = constant.clone();
                add(&mut waves, Wave { scale: relative(scale), angle: angle.clone(), parts });
            }
        }
        Some(Self { unit, waves, error, has_waving_error })
    }

    /// Of `factor * series` on a class of sizes. `None` if an angle needs a finer class.
    pub fn found(factor: &Term, series: &Transseries, class: SizeClass) -> Option<Self> {
        let (bits, mut waves) = (series.bits, Vec::new());
        for term in &series.terms {
            let mut angle = term.angle.clone().unwrap_or(Expansion::new([], None, bits));
            let mut phase = angle.coefficient(&Gauge::default());
            if let Some(turns) = turns_per_size(&angle.coefficient(&Gauge::power(-1))) {
                (turns.clone() * class.modulus).is_integer().then_some(())?;
                phase = &phase + &Real::pi(bits).scale(&(turns * class.residue * 2));
                angle = angle.retaining(|gauge| *gauge != Gauge::power(-1));
            }
            let angle = angle.retaining(|gauge| *gauge != Gauge::default());
            let (angle, sign) = if angle.terms().is_empty() { (angle, 0.into()) } else { standard_angle(&angle)? };
            let (size, (cosine, sine)) = (&term.constant * &factor.constant, phase.cos_sin());
            let parts = [&size * &cosine, (&size * &sine).scale(&-sign)];
            add(&mut waves, Wave { scale: term.scale.times(&factor.scale.powers()), angle, parts });
        }
        let error = series.error.as_ref().map(|error| error.times(&factor.scale.powers()));
        let unit = without_powers(&Scale { factorial: 0.into(), ..factor.scale.clone() });
        Some(Self { unit, waves, error, has_waving_error: false })
    }

    /// Whether all is known that is larger than the other's error.
    pub fn reaches(&self, stated: &Self) -> bool {
        let is_within =
            |error: &Scale| stated.error.as_ref().and_then(|bound| error.compare(bound)).is_some_and(Ordering::is_le);
        self.error.as_ref().is_none_or(is_within)
    }

    pub fn has_error_of(&self, other: &Self) -> bool {
        self.reaches(other) && other.reaches(self)
    }

    /// With only the terms of the largest order.
    pub fn leading(mut self) -> Option<Self> {
        let top = just_below(largest(self.waves.iter().map(|wave| &wave.scale))??);
        self.error.iter().all(|error| error.compare(&top) == Some(Ordering::Less)).then_some(())?;
        self.error = Some(top);
        Some(self)
    }

    fn above<'a>(&'a self, bound: Option<&'a Scale>) -> impl Iterator<Item = &'a Wave> {
        self.waves
            .iter()
            .filter(move |wave| bound.is_none_or(|bound| wave.scale.compare(bound).is_none_or(Ordering::is_gt)))
    }
}

fn add(waves: &mut Vec<Wave>, wave: Wave) {
    let is_alike = |own: &&mut Wave| {
        own.scale.compare(&wave.scale) == Some(Ordering::Equal)
            && own.angle.sub(&wave.angle).terms().iter().all(|it| it.1.ball().may_be_zero())
    };
    match waves.iter_mut().find(is_alike) {
        Some(own) => own.parts = [0, 1].map(|part| &own.parts[part] + &wave.parts[part]),
        None => waves.push(wave),
    }
}

/// Of an order, over that of the first term.
fn describe(scale: &Scale, first: &Scale) -> String {
    let relative = scale.times(&first.pow(Rational::NEG_ONE));
    let factors =
        [("n", &relative.exponent), ("log(n)", &relative.log_power), ("log(log(n))", &relative.log_log_power)];
    let factors =
        factors.into_iter().filter(|(_, power)| !power.is_zero()).map(|(base, power)| format!("{base}^({power})"));
    match Vec::from_iter(factors).join(" ") {
        none if none.is_empty() => "leading constant".to_owned(),
        order => format!("coefficient of relative order {order}"),
    }
}

impl Leading {
    /// `is_periodic` says that the true angles hold only on a residue, where others may stand for them.
    pub fn compare_all(
        &self,
        found: &Terms,
        readings: &[Terms],
        stated: &Stated,
        is_periodic: bool,
    ) -> Result<Comparison> {
        let verdict = |agreement, notes| Ok(Comparison { agreement, right: self.right(), notes });
        let (written, first) = (&readings[0], &found.waves.first().ok_or_else(|| stated.unsupported())?.scale);
        let bound = written.error.as_ref();
        // It counts relative to the amplitude, which is no fair reading where no stated term oscillates.
        if stated.has_remainder()
            && written.has_waving_error
            && written.above(bound).all(|it| it.angle.terms().is_empty())
        {
            return Err(Error::undecided("the stated error oscillates, and comes arbitrarily close to 0"));
        }
        if written.above(bound).next().is_none() {
            let order = bound.and_then(|bound| first.times(&found.unit).compare(&bound.times(&written.unit)));
            let is_exact = self.is_rigorous && found.unit.growth.is_exact();
            return match order.ok_or_else(|| Error::undecided("the stated order cannot be told from the true one"))? {
                Ordering::Greater => verdict(Agreement::Differs, vec!["the stated order is too small".into()]),
                _ => verdict(if is_exact { Agreement::Equal } else { Agreement::Close }, Vec::new()),
            };
        }
        let one = Real::rational(1, bits_for(self.digits));
        let units: Vec<_> =
            readings.iter().map(|reading| Transseries::of(Term::new(one.clone(), reading.unit.clone()))).collect();
        let (mut weakest, notes) =
            Self { term: Term::new(one.clone(), found.unit.clone()), ..*self }.compare_terms(&written.unit, &units);
        if weakest >= Agreement::Unclear {
            return verdict(weakest, notes);
        }
        // Each stated term, in all readings.
        let lists: Vec<Vec<&Wave>> = readings.iter().map(|reading| reading.above(bound).collect()).collect();
        let is_uniform = |list: &Vec<&Wave>| {
            let is_alike = |(a, b): (&&Wave, &&Wave)| a.scale.compare(&b.scale) == Some(Ordering::Equal);
            list.len() == lists[0].len() && list.iter().zip(&lists[0]).all(is_alike)
        };
        let differs = if lists.iter().all(is_uniform) { Agreement::Differs } else { Agreement::Unclear };
        let lists: Vec<&Vec<&Wave>> = lists.iter().filter(|list| is_uniform(list)).collect();
        let mut unmatched: Vec<Vec<&Wave>> =
            (0..lists[0].len()).map(|place| lists.iter().map(|list| list[place]).collect()).collect();
        let mut pairs = Vec::new();
        for wave in found.above(bound) {
            let has_scale = |stated: &Vec<&Wave>| stated[0].scale.compare(&wave.scale) == Some(Ordering::Equal);
            let place = unmatched.iter().position(|it| has_scale(it) && self.on_angles(wave, it) <= Agreement::Close);
            pairs.push((Some(wave), place.map_or_else(Vec::new, |place| unmatched.remove(place))));
        }
        pairs.extend(unmatched.into_iter().map(|stated| (None, stated)));
        let zero = Real::rational(0, one.bits());
        for (wave, stated) in pairs {
            let Wave { scale, angle, parts } = wave.unwrap_or_else(|| stated[0]);
            if found.error.as_ref().is_some_and(|error| scale.compare(error) != Some(Ordering::Greater)) {
                continue;
            }
            let oscillates = !angle.terms().is_empty();
            // Both parts of a wave count as far as they matter to its amplitude.
            let amplitude =
                (parts[0].ball().magnitude() + parts[1].ball().magnitude()).to_rational().filter(|_| oscillates);
            let offset = Real::rational(amplitude.unwrap_or_default() * 2, one.bits());
            for part in 0..2 {
                let right = wave.map_or(&zero, |wave| &wave.parts[part]);
                let values = stated.iter().map(|it| &it.parts[part]).chain(stated.is_empty().then_some(&zero));
                let values: Vec<Real> = values.map(|value| value + &offset).collect();
                match agreement(&trusted(&(right + &offset), self.is_rigorous, self.digits), &values, self.digits) {
                    Agreement::Differs if oscillates => {
                        let is_sure = !is_periodic || wave.is_some() && !stated.is_empty();
                        let note = "the amplitude, the frequency or the phase of a cosine differs".to_owned();
                        return verdict(if is_sure { differs } else { Agreement::Unclear }, vec![note]);
                    }
                    Agreement::Differs => {
                        let what = describe(scale, first);
                        let note = discrepancy(&what, &values[0], right);
                        let plain =
                            format!("the stated {what} should{} be 0", if right.is_zero() { "" } else { " not" });
                        // Stirling's series has changed all coefficients but the first.
                        let is_divided =
                            !self.term.scale.factorial.is_zero() && scale.compare(first) != Some(Ordering::Equal);
                        let start = if is_divided { "with the factorial of the right formula taken out, " } else { "" };
                        return verdict(differs, vec![format!("{start}{}", note.unwrap_or(plain))]);
                    }
                    other => weakest = weakest.max(other),
                }
            }
            weakest =
                wave.filter(|_| !stated.is_empty()).map_or(weakest, |wave| weakest.max(self.on_angles(wave, &stated)));
        }
        if !found.reaches(written) {
            return Err(Error::undecided(
                "the terms that gfa knows agree, but they do not reach down to the stated error",
            ));
        }
        let note = "the error beside a cosine is taken relative to its amplitude";
        verdict(weakest, Vec::from_iter((stated.has_remainder() && written.has_waving_error).then(|| note.to_owned())))
    }

    fn on_angles(&self, wave: &Wave, stated: &[&Wave]) -> Agreement {
        let on_gauge = |(gauge, _): &(Gauge, Real)| {
            self.agreement(
                &wave.angle.coefficient(gauge),
                &Vec::from_iter(stated.iter().map(|it| it.angle.coefficient(gauge))),
            )
        };
        wave.angle.terms().iter().chain(stated[0].angle.terms()).map(on_gauge).max().unwrap_or(Agreement::Equal)
    }
}
