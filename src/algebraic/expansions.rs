//! From the dominant singularities of an algebraic series to an expansion for each residue.

use rug::Rational;

use super::branch::{Dominant, Singularity, dominant};
use super::curve::{Curve, Multisection};
use super::effort::Effort;
use super::oscillation::Oscillation;
use crate::error::{Error, Result};
use crate::local::{Expansion, Gauge};
use crate::number::{Real, lcm};

/// The period may grow this long for the sake of corrections. Those that need a longer one are left out.
pub const PERIOD_FOR_CORRECTIONS: usize = 60;
/// The longest period for which each residue gets its leading term.
const LONGEST_PERIOD: usize = 10_000;
/// Sections of at most this degree are worth finding for the sake of exact constants.
const DEGREE_FOR_EXACTNESS: f64 = 8.0;
/// So are those of at most this degree, where some residue needs its own in any case.
const DEGREE_BESIDE_CANCELLATION: f64 = 32.0;
/// At a radius of higher degree, exact constants cost much and tell little.
const EXACT_FIELD_DEGREE: usize = 24;

const OSCILLATES: &str =
    "the coefficients oscillate: a dominant singularity lies at an angle that is no simple fraction of a turn";

#[derive(Debug, Clone)]
pub struct SingularExpansions {
    /// `None` where the series has no singularity.
    pub radius: Option<Real>,
    pub period: usize,
    /// One for each residue whose coefficients are not eventually 0, or the reason why there is no expansion.
    pub sections: Result<Vec<Section>, String>,
    /// An estimate of `1 - radius/R`, where `R` is the modulus of the next singularity; 1 if there is none.
    pub gap: f64,
    /// In place of the sections, if the leading term oscillates.
    pub oscillation: Option<Oscillation>,
}

/// What all dominant singularities contribute to one residue, in `X = 1 - z/radius`. Analytic terms may be left out.
#[derive(Debug, Clone)]
pub struct Section {
    pub residue: usize,
    pub radius: Real,
    pub expansion: Expansion,
}

pub struct Request<'a> {
    pub terms: usize,
    pub bits: u32,
    pub effort: &'a Effort,
}

impl Request<'_> {
    /// `allowance` is the period that corrections may still cause.
    pub fn of_series(&self, curve: &Curve, allowance: usize) -> Result<SingularExpansions> {
        let section = curve.deflated()?;
        let Multisection { ref curve, offset, step } = section;
        let Some(dominant) = dominant(curve, 0, 0, self.effort)? else {
            return Ok(SingularExpansions::of_sections(1, Vec::new(), 1.0));
        };
        let mut radius = dominant.radius.to_real(self.bits);
        if radius.ball().accuracy() < f64::from(self.bits) - 32.0 {
            radius = self.sharper(curve)?.radius.to_real(self.bits);
        }
        let found = match self.residues(curve, &dominant, &radius, allowance / step) {
            Err(Error::Undecided(why)) => {
                let sharper = (why == OSCILLATES).then(|| self.sharper(curve).ok()).flatten();
                let oscillation =
                    sharper.and_then(|found| Oscillation::new(&section, &found, &radius, self.terms).ok());
                SingularExpansions { radius: None, period: 1, sections: Err(why), gap: dominant.gap, oscillation }
            }
            found => found?,
        };
        Ok(spread(SingularExpansions { radius: Some(radius), ..found }, offset, step))
    }

    /// With enclosures of the points and their coefficients that have the accuracy asked for.
    fn sharper(&self, curve: &Curve) -> Result<Dominant> {
        dominant(curve, self.terms, self.bits, self.effort)?
            .ok_or_else(|| Error::undecided("the series has no singularity"))
    }

    /// All but the radius.
    fn residues(
        &self,
        curve: &Curve,
        dominant: &Dominant,
        radius: &Real,
        allowance: usize,
    ) -> Result<SingularExpansions> {
        let (order, period) = self.reach(&dominant.points, allowance)?;
        let matter = |point: &&Singularity| point.exponent < order;
        let are_real = dominant.points.iter().filter(matter).all(Singularity::is_real);
        let every_residue = Vec::from_iter(0..period);
        if !are_real && curve.degree_of_rotations(period) <= DEGREE_FOR_EXACTNESS {
            return self.by_sections(curve, &every_residue, period, allowance);
        }
        let sharper = if are_real { None } else { Some(self.sharper(curve)?) };
        let points: Vec<&Singularity> = sharper.as_ref().unwrap_or(dominant).points.iter().filter(matter).collect();
        let centre = if radius.field_degree() <= EXACT_FIELD_DEGREE { radius.clone() } else { radius.inexact() };
        let at_real =
            |point: &&Singularity| point.is_real().then(|| point.expansion(&curve.polynomial, &centre, &order));
        let real_expansions: Vec<Option<Expansion>> = points.iter().map(at_real).collect();
        let first = points.iter().map(|point| &point.exponent).min();
        let (mut sections, mut cancelled) = (Vec::new(), Vec::new());
        for residue in 0..period {
            let contribution = |(point, real): (&&Singularity, &Option<Expansion>)| match real {
                Some(expansion) if point.order == Some(2) && residue % 2 == 1 => expansion.scale(Rational::NEG_ONE),
                Some(expansion) => expansion.clone(),
                None => point.paired_expansion(residue, &order),
            };
            let sum = points.iter().zip(&real_expansions).map(contribution).reduce(|sum, part| sum.add(&part));
            let leads = |sum: &Expansion| {
                sum.terms()
                    .first()
                    .is_some_and(|(gauge, value)| Some(&gauge.exponent) == first && value.sign().is_some())
            };
            match sum.filter(|sum| points.len() == 1 && are_real || leads(sum)) {
                Some(expansion) => sections.push(Section { residue, radius: radius.clone(), expansion }),
                // The leading terms cancel, so this residue may grow at any smaller rate.
                None => cancelled.push(residue),
            }
        }
        let direct = SingularExpansions::of_sections(period, sections, dominant.gap);
        if cancelled.is_empty() {
            return Ok(direct);
        }
        if curve.degree_of_sections(period) <= DEGREE_BESIDE_CANCELLATION {
            return self.by_sections(curve, &every_residue, period, allowance);
        }
        joined(vec![direct, self.by_sections(curve, &cancelled, period, allowance)?])
    }

    /// The order up to which the expansions are given, and the period of the singularities that they involve.
    fn reach(&self, points: &[Singularity], allowance: usize) -> Result<(Rational, usize)> {
        let mut points: Vec<&Singularity> = points.iter().collect();
        points.sort_by_key(|point| &point.exponent);
        let wanted = points[0].exponent.clone() + self.terms.max(1);
        let mut period = None;
        for equals in points.chunk_by(|a, b| a.exponent == b.exponent).take_while(|equals| equals[0].exponent < wanted)
        {
            let longer = equals.iter().try_fold(period.unwrap_or(1), |period, point| Some(lcm(period, point.order?)));
            period = match (period, longer) {
                (None, None) => return Err(Error::undecided(OSCILLATES)),
                (None, Some(longer)) => Some(admitted(longer)?),
                (Some(period), Some(longer)) if longer <= allowance.max(period).max(2) => Some(longer),
                (Some(period), _) => return Ok((equals[0].exponent.clone(), period)),
            };
        }
        Ok((wanted, period.unwrap_or(1)))
    }

    /// On these residues alone, each as a series of its own.
    fn by_sections(
        &self,
        curve: &Curve,
        residues: &[usize],
        step: usize,
        allowance: usize,
    ) -> Result<SingularExpansions> {
        let analyse =
            |part: Multisection| Ok(spread(self.of_series(&part.curve, allowance / step)?, part.offset, step));
        joined(curve.sections(residues, step, self.effort)?.into_iter().map(analyse).collect::<Result<_>>()?)
    }
}

impl SingularExpansions {
    /// Without the radius.
    fn of_sections(period: usize, sections: Vec<Section>, gap: f64) -> Self {
        Self { radius: None, period, sections: Ok(sections), gap, oscillation: None }
    }
}

/// The sum of series that share no residue.
fn joined(parts: Vec<SingularExpansions>) -> Result<SingularExpansions> {
    let period = admitted(parts.iter().map(|part| part.period).fold(1, lcm))?;
    let gap = parts.iter().map(|part| part.gap).fold(1.0, f64::min);
    let mut sections = Vec::new();
    for part in parts {
        for section in part.sections.map_err(Error::Undecided)? {
            let residues = (section.residue..period).step_by(part.period);
            sections.extend(residues.map(|residue| Section { residue, ..section.clone() }));
        }
    }
    sections.sort_by_key(|section| section.residue);
    Ok(SingularExpansions::of_sections(period, sections, gap))
}

fn admitted(period: usize) -> Result<usize> {
    let too_long = || Error::undecided(format!("the leading term has a period above {LONGEST_PERIOD}"));
    (period <= LONGEST_PERIOD).then_some(period).ok_or_else(too_long)
}

/// The expansions of `z^offset G(z^step)`, from those of `G`. The offset is below the step.
fn spread(found: SingularExpansions, offset: usize, step: usize) -> SingularExpansions {
    if step == 1 {
        return found;
    }
    let root = Rational::from((1, step));
    let section = |Section { residue, radius, expansion }| {
        // Each singularity of `G` gives `step` of them, which contribute alike.
        let factor = radius.pow(&Rational::from((offset, step))).scale(&step.into());
        let expansion = substituted(&expansion, offset, step)?.map(|value| value * &factor);
        Ok(Section { residue: offset + step * residue, radius: radius.pow(&root), expansion })
    };
    SingularExpansions {
        radius: found.radius.map(|radius| radius.pow(&root)),
        period: found.period * step,
        sections: found.sections.and_then(|sections| sections.into_iter().map(section).collect()),
        oscillation: found.oscillation,
        gap: -((-found.gap).ln_1p() / step as f64).exp_m1(),
    }
}

/// `(1 - X)^offset expansion(1 - (1 - X)^step)`
fn substituted(expansion: &Expansion, offset: usize, step: usize) -> Result<Expansion, String> {
    let (bits, order) = (expansion.bits(), expansion.order().cloned());
    let span = order.as_ref().zip(expansion.valuation()).map_or(0.0, |(order, first)| order.to_f64() - first.to_f64());
    let line = Expansion::line(Real::rational(1, bits), Real::rational(-1, bits), span as u32 + 2);
    let power = |exponent: usize| line.pow(&exponent.into());
    let inner = power(0)?.sub(&power(step)?);
    let mut sum = Expansion::new([], order, bits);
    for (gauge, coefficient) in expansion.terms() {
        sum = sum.add(&inner.pow(&gauge.exponent)?.map(|value| value * coefficient));
    }
    Ok(sum.mul(&power(offset)?).retaining(Gauge::is_singular))
}
