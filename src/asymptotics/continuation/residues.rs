//! From the singularities to each residue of `n`. One on which they cancel gets the next circle, or is shown to be empty.

use super::level::Level;
use super::sweep::ENTIRE;
use super::{Continuation, parity};
use crate::asymptotics::behaviour::{Asymptotics, Residue};
use crate::asymptotics::circle::Circle;
use crate::function::Value;
use crate::local::{Contribution, Germ, Monomial};
use crate::number::lcm;
use crate::series;
use crate::system::Support;

/// Where the singularities cancel on a residue, so many further circles are tried.
const FURTHER_LEVELS: usize = 3;
/// Each is sought up to this multiple of the one before.
const FARTHEST_RATIO: f64 = 8.0;
/// Branch points are taken to cancel if they do to this many powers beyond those at which their parts branch.
const CANCELLED_ORDERS: usize = 5;
/// A residue that the equations do not show to be empty must be so between these sizes.
const EMPTY_SIZES: std::ops::Range<usize> = 40..120;

const CANCELLED: &str = "the dominant singularities cancel on a residue, as far as they were expanded";

/// The residues that are settled so far, each with its modulus.
#[derive(Default)]
struct Settled {
    residues: Vec<(usize, Residue)>,
    is_assumed: bool,
    /// Of the poles that were met. So many orders hold each whole principal part.
    highest_order: usize,
}

impl Continuation {
    /// The singularities of least modulus beyond a level.
    pub(super) fn level(&self, inner: Option<&Level>) -> Value<Level> {
        let mut sweep = self.sweep.borrow_mut();
        if let Some(modulus) = inner.map(|inner| inner.radius.to_f64()) {
            let next = sweep.pass_next(&self.plan, modulus * (1.0 + 1e-14), modulus * FARTHEST_RATIO)?;
            next.ok_or("the dominant singularities cancel on a residue, and no other was found")?;
        }
        Level::lowest(sweep.sites(), inner.map(|inner| &inner.radius), self.symmetry.order).ok_or(ENTIRE)
    }

    /// What a level gives one root.
    fn circle(&self, level: &Level, root: usize, period: usize, depth: usize, settled: &mut Settled) -> Value<Circle> {
        let mut contributions = Vec::new();
        for (site, angle) in &level.sites {
            let mut germ = site.singular_parts(&self.plan, depth)?.swap_remove(root);
            let is_finite = |germ: &Germ| germ.terms().iter().all(|(_, coefficient)| coefficient.is_finite());
            if !is_finite(&germ) && level.is_first {
                site.find_integrals(&self.plan);
                germ = site.singular_parts(&self.plan, depth)?.swap_remove(root);
            }
            if !is_finite(&germ) {
                return Err("the value of an integral at the singularity is needed, and is not known");
            }
            settled.is_assumed |= germ.assume_first_terms_vanish()?;
            let order = germ.terms().first().map_or(0.0, |(monomial, _)| -monomial.exponent.to_f64());
            settled.highest_order = settled.highest_order.max(order.ceil() as usize);
            // The principal part of a pole is all that it gives.
            let is_whole = site.branching.is_none() && germ.order().is_none_or(Monomial::tends_to_zero);
            contributions
                .push(Contribution { angle: angle.clone(), germ: if is_whole { germ.without_error() } else { germ } });
        }
        settled.is_assumed |= !level.is_proved;
        let rotation = self.symmetry.supports[root].step().max(1) as usize;
        Ok(Circle::new(level.radius.clone(), &contributions, [lcm(period, rotation), rotation], depth))
    }

    /// Settles the sizes with a residue modulo a period, by this level or by further ones.
    fn settle(
        &self,
        level: &Level,
        root: usize,
        (residue, period): (usize, usize),
        depth: usize,
        further: usize,
        settled: &mut Settled,
    ) -> Value<()> {
        let support = self.symmetry.supports[root];
        let circle = self.circle(level, root, period, depth, settled)?;
        let mut exact = None;
        for residue in (residue..circle.period).step_by(period) {
            if matches!(support, Support::Progression { offset, step } if step > 0 && (residue as i64 - offset) % step != 0)
            {
                continue;
            }
            let (mut found, mut is_assumed) = circle.on_residue(residue)?;
            if found.series.terms.is_empty() && root == 0 {
                let branching = level.sites.iter().filter_map(|(site, _)| site.branching).max();
                let greater = depth + settled.highest_order + branching.map_or(0, |power| power + CANCELLED_ORDERS);
                let deeper = self.circle(level, root, circle.period, greater, settled)?;
                // Terms that come into view may lengthen the period.
                if deeper.period > circle.period {
                    self.settle(level, root, (residue, circle.period), greater, further, settled)?;
                    continue;
                }
                (found, is_assumed) = deeper.on_residue(residue)?;
            }
            settled.is_assumed |= is_assumed;
            if !found.series.terms.is_empty() || root > 0 {
                settled.residues.push((circle.period, found));
                continue;
            }
            let upto = EMPTY_SIZES.end + 2 * circle.period;
            let exact = exact.get_or_insert_with(|| series::coefficients(&self.system, &[self.root], upto).ok());
            let first = &exact.as_ref().ok_or(CANCELLED)?[0];
            let mut later = first.iter().enumerate().skip(EMPTY_SIZES.start);
            if later.all(|(size, count)| size % circle.period != residue || count.is_zero()) {
                let is_proved = circle.period % 2 == 0
                    && parity::has_no_further_terms(&self.system, self.root, residue % 2, &first[..EMPTY_SIZES.start]);
                // A part that starts late may fill the residue beyond the sizes that were seen.
                if !is_proved && self.latest_start() > EMPTY_SIZES.end {
                    return Err(CANCELLED);
                }
                settled.is_assumed |= !is_proved;
            } else if further > 0 && self.plan.roots.len() == 1 {
                settled.is_assumed |= !level.sites.iter().all(|(site, _)| site.branching.is_none());
                self.settle(&self.level(Some(level))?, root, (residue, circle.period), depth, further - 1, settled)?;
            } else {
                return Err(CANCELLED);
            }
        }
        Ok(())
    }

    /// The highest power of `z` in the equations, where a part whose first terms cancel counts as the power that is left.
    fn latest_start(&self) -> usize {
        let (system, mut degrees) = (&self.system, vec![0; self.system.graph.len()]);
        let nodes = system.closure(&[self.root]);
        let Ok(exact) = series::coefficients(system, &nodes, EMPTY_SIZES.end) else { return usize::MAX };
        for (&node, terms) in nodes.iter().zip(exact) {
            let degree = system.degree(node, &degrees);
            let first = (1..terms.len()).find(|&size| terms[size] != 0);
            degrees[node] = degree.max(first.unwrap_or(if degree == 0 { 0 } else { terms.len() }));
        }
        degrees.into_iter().fold(system.highest_power(&[self.root]) as usize, usize::max)
    }

    /// The asymptotics of a root, and whether anything was assumed for them.
    pub(super) fn asymptotics(&self, level: &Level, root: usize, depth: usize) -> Value<(Asymptotics, bool)> {
        let mut settled = Settled::default();
        self.settle(level, root, (0, 1), depth, FURTHER_LEVELS, &mut settled)?;
        let period = settled.residues.iter().fold(1, |period, (modulus, _)| lcm(period, *modulus));
        let sweep = self.sweep.borrow();
        let mut residues = Vec::new();
        for (modulus, found) in settled.residues {
            let next = Level::lowest(sweep.sites(), Some(&found.factor.scale.growth.pow(&(-1).into())), 1);
            let gap = next.map_or(1.0, |next| 1.0 - (&next.radius * &found.factor.scale.growth).to_f64().recip());
            residues.extend((found.residue..period).step_by(modulus).map(|residue| Residue {
                residue,
                gap,
                ..found.clone()
            }));
        }
        residues.sort_by_key(|each| each.residue);
        (!residues.is_empty()).then_some((Asymptotics { period, residues }, settled.is_assumed)).ok_or(CANCELLED)
    }
}
