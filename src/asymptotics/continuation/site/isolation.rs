//! The proof that a disc around an event holds no other.

use rustc_hash::FxHashMap;

use super::Site;
use crate::asymptotics::continuation::disc::{Centre, Disc, Sheet};
use crate::asymptotics::continuation::enclosure::Chart;
use crate::asymptotics::continuation::germs::Found;
use crate::asymptotics::continuation::model::Model;
use crate::asymptotics::continuation::plan::{Block, Plan};
use crate::asymptotics::continuation::program::Slot;
use crate::local::{Germ, Monomial};
use crate::number::{Rough, lcm};

/// The disc is tried with radii of `X` from the first power of 4 down to the second.
const RADII: std::ops::RangeInclusive<i32> = 1..=19;

impl Site {
    /// Finds the largest disc that is proved to hold no other event, or else one on which the germs suggest it.
    pub(super) fn isolate(&mut self, plan: &Plan) -> Option<()> {
        let found = &self.found.get_mut().0;
        let is_origin = self.point == Rough::ZERO;
        let radii: Vec<f64> = if is_origin { -4..=240 } else { RADII }.map(|power| 0.25f64.powi(power)).collect();
        let critical = plan.critical_slots();
        let is_plausible = |radius: &f64| {
            critical.iter().all(|&slot| found.get(slot).is_ok_and(|germ| first_term_outweighs(germ, *radius)))
        };
        let radii = &radii[radii.iter().position(is_plausible)?..];
        let proved = radii
            .iter()
            .take(RADII.count())
            .find_map(|&radius| Some((radius, prove(plan, found, self.point, radius)?)));
        self.is_isolated = proved.is_some();
        let unproved =
            || (radii[0] / 16.0, plan.blocks().flat_map(|block| &block.unknowns).map(|&slot| (slot, 0.0)).collect());
        (self.radius, self.errors) = proved.unwrap_or_else(unproved);
        self.radius *= if is_origin { 1.0 } else { self.point.norm() };
        Some(())
    }
}

fn first_term_outweighs(germ: &Germ, radius: f64) -> bool {
    let size = |(monomial, coefficient): &(Monomial, crate::number::Complex)| {
        coefficient.magnitude().ln().to_f64() + monomial.log_at(radius.into()).re
    };
    germ.terms()
        .split_first()
        .is_some_and(|(first, rest)| rest.iter().map(|term| (size(term) - size(first)).exp()).sum::<f64>() < 0.6)
}

/// Evaluates the program on the disc `|X| <= radius`, in a root `t` of `X/radius`. Gives the errors of the unknowns.
fn prove(plan: &Plan, found: &Found, point: Rough, radius: f64) -> Option<FxHashMap<Slot, f64>> {
    let terms = plan.watched().filter_map(|slot| found.get(slot).ok()).flat_map(Germ::terms);
    let ramification =
        terms.fold(1, |common, (monomial, _)| lcm(common, monomial.exponent.denom().to_usize().unwrap_or(1)));
    let in_t = |monomial: &Monomial| {
        (monomial.exponent.clone() * ramification).ceil().numer().to_i64().filter(|_| monomial.irrational.is_none())
    };
    let valuations: Vec<Option<i64>> = found.germs.iter().map(|germ| in_t(germ.as_ref().ok()?.size()?)).collect();
    let polynomial = |slot: Slot| {
        found.get(slot).ok()?.terms().iter().try_fold(Model::default(), |sum, (monomial, coefficient)| {
            let power = usize::try_from(in_t(monomial).filter(|_| !monomial.has_logarithms())?).ok()?;
            let scale = radius.powf(monomial.exponent.to_f64());
            let error = (coefficient - &coefficient.midpoint()).magnitude().to_f64() * scale;
            Some(&sum + &Model::monomial(coefficient.rough() * scale, power).widened(error))
        })
    };
    let is_delicate = |block: &&Block| {
        let operands = block.members.iter().filter_map(|&slot| plan.program.ops[slot].critical_operand());
        operands.chain([block.determinant]).any(|slot| valuations[slot] != Some(0))
    };
    let delicate = plan.blocks().filter(is_delicate).flat_map(|block| &block.unknowns);
    let polynomials = delicate.map(|&slot| Some((slot, polynomial(slot)?))).collect::<Option<_>>()?;
    let unknowns = Vec::from_iter(plan.blocks().flat_map(|block| block.unknowns.clone()));
    let limits = unknowns.iter().map(|&slot| Some((slot, Model::constant(found.get(slot).ok()?.limit()?.rough()))));
    let sheet = Sheet { arguments: found.arguments.clone(), unknowns: limits.collect::<Option<_>>()? };
    let step = if point == Rough::ZERO { radius.into() } else { -point * radius };
    let z = &Model::constant(point) + &Model::monomial(step, ramification);
    let (chart, centre) = (
        Chart { ramification: ramification as i64, least_logarithm: -radius.ln() },
        Centre { valuations, polynomials },
    );
    let disc = Disc::new(plan, z, chart, &sheet, Some(&centre)).ok()?;
    let error = |&slot: &Slot| {
        let model = disc.values[slot].bounded(chart)?;
        Some((slot, polynomial(slot).map_or(model.error, |own| (&model + &own.scaled(-1.0)).bound())))
    };
    unknowns.iter().map(error).collect()
}
