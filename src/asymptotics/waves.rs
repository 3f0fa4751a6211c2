//! Singularities off the simple fractions of a turn, in groups that give one cosine on each residue.
//!
//! On a residue modulo `p`, two angles give the same cosine up to its phase if their sum or their difference is a multiple
//! of `2 pi/p`. Apart, they would print a term twice, or two terms that add up to 0.

use rug::Rational;

use crate::local::Germ;
use crate::number::{Complex, MARGIN_BITS, Real, lcm, simple_rational};

const CANCELLED_BITS: u32 = 16;

/// Germs, each with the fraction of a turn by which its singularity lies further on than a common angle.
#[derive(Default)]
pub struct Turned(pub Vec<(Rational, Germ)>);

impl Turned {
    pub fn period(&self) -> usize {
        self.0.iter().fold(1, |period, (turn, _)| lcm(period, turn.denom().to_usize().unwrap_or(usize::MAX)))
    }

    /// What each gives on a residue modulo the period.
    pub fn on_residue(&self, residue: usize) -> impl Iterator<Item = Germ> {
        self.0.iter().map(move |(turn, germ)| {
            let phase = Complex::turned(&Real::pi(germ.bits()).scale(&((turn.clone() * residue).rem_floor() * -2i32)));
            germ.map(|coefficient| coefficient * &phase)
        })
    }

    /// Whether on some residue the first terms leave so little that the digits of separate cosines would lose it.
    fn cancels(&self) -> bool {
        let first = self.0.iter().filter_map(|(_, germ)| Some(&germ.terms().first()?.0)).min();
        let vanishes = |residue| {
            let sum = Germ::sum(self.on_residue(residue), self.0[0].1.bits());
            first.is_some_and(|first| {
                let (left, mut parts) =
                    (sum.coefficient(first), self.0.iter().map(|(_, germ)| germ.coefficient(first)));
                left.may_be_zero() || parts.any(|part| left.magnitude() << CANCELLED_BITS < part.magnitude())
            })
        };
        (0..self.period()).any(vanishes)
    }
}

/// The real part of the germs times `exp(-i angle n)`.
pub struct Wave {
    pub angle: Real,
    pub parts: Turned,
    /// Whether a fraction was only seen in the digits of the angles.
    pub is_assumed: bool,
}

/// The singularities repeat under the roots of unity of the order `rotation`. An unproved fraction is used only where
/// the cosines cancel, and no group has a period above `longest`.
pub fn grouped(singles: &[(Real, Germ)], rotation: usize, longest: usize) -> Vec<Wave> {
    let mut waves = Vec::new();
    for (members, wave) in joined(singles.iter().collect(), rotation, |wave| wave.parts.period() <= longest) {
        if !wave.is_assumed || wave.parts.cancels() {
            waves.push(wave);
        } else {
            let is_proved = |wave: &Wave| !wave.is_assumed && wave.parts.period() <= longest;
            waves.extend(joined(members, rotation, is_proved).into_iter().map(|(_, wave)| wave));
        }
    }
    waves
}

type Members<'a> = Vec<&'a (Real, Germ)>;

/// Each joins the first group with which it makes a wave that is admitted.
fn joined(singles: Members<'_>, rotation: usize, admits: impl Fn(&Wave) -> bool) -> Vec<(Members<'_>, Wave)> {
    let mut groups: Vec<(Members, Wave)> = Vec::new();
    for single @ (angle, germ) in singles {
        let mut larger =
            groups.iter().enumerate().filter_map(|(place, (_, wave))| Some((place, wave.with(single, rotation)?)));
        match larger.find(|(_, wave)| admits(wave)) {
            Some((place, wave)) => {
                groups[place].0.push(single);
                groups[place].1 = wave;
            }
            None => {
                let parts = Turned(vec![(Rational::new(), germ.clone())]);
                groups.push((vec![single], Wave { angle: angle.clone(), parts, is_assumed: false }));
            }
        }
    }
    groups
}

impl Wave {
    /// With another singularity, or its conjugate, if that lies a fraction of a turn away.
    fn with(&self, (angle, germ): &(Real, Germ), rotation: usize) -> Option<Self> {
        let whole_turn = Real::pi(angle.bits()).scale(&2.into());
        [1, -1].into_iter().find_map(|side: i32| {
            let distance = &(&angle.ball().scale(&side.into()) - self.angle.ball()) / whole_turn.ball();
            let turn = simple_rational(&distance, 2 * MARGIN_BITS).filter(|turn| *turn.denom() < 1 << 10)?;
            let is_proved = (turn.clone() * rotation).is_integer()
                || (&(&angle.scale(&side.into()) - &self.angle) - &whole_turn.scale(&turn)).is_zero();
            let mirrored = || germ.terms().iter().map(|(monomial, value)| (monomial.conjugate(), value.conjugate()));
            let germ = if side > 0 { germ.clone() } else { Germ::new(mirrored(), germ.order().cloned(), germ.bits()) };
            let parts = Turned(self.parts.0.iter().cloned().chain([(turn, germ)]).collect());
            Some(Self { angle: self.angle.clone(), parts, is_assumed: self.is_assumed || !is_proved })
        })
    }
}
