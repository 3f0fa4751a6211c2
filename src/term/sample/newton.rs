//! The values at one level, by Newton's method from below, which converges just within the radius (Pivoteau, Salvy and
//! Soria).

use super::functions::{ClosedForm, LARGEST_MEAN, exp_from, log_from};
use super::oracle::{Failure, Oracle, Point};
use crate::asymptotics::solve_sparse;
use crate::system::Component;
use crate::term::rules::{PartId, Rule};
use crate::term::wide::Wide;

const TOLERANCE: f64 = 1e-14;
const ITERATIONS: usize = 200;
const SCALE_BITS: i64 = 16;

impl Oracle {
    pub fn solve(&self, point: &mut Point, level: usize, recursions: &[Component]) -> Result<(), Failure> {
        crate::threads::checkpoint();
        let offset = (level - 1) * point.rules;
        'recursions: for Component { members, is_recursive } in recursions {
            for iteration in 0..ITERATIONS + members.len() {
                // A plain sweep is often enough at the higher levels, and it tells when Newton's method is done.
                // High powers magnify rounding errors, so the tolerance gives way slowly.
                let (mut is_settled, tolerance) = (true, TOLERANCE * (1 + iteration / 8).pow(2) as f64);
                // A step is measured by the values, so they must have their orders of magnitude first.
                let mut is_in_scale = true;
                for &rule in members {
                    let value = self.value(point, level, rule)?;
                    let before = std::mem::replace(&mut point.values[offset + rule], value);
                    is_settled &= value.is_near(before, tolerance);
                    is_in_scale &= value.exponent - before.exponent < SCALE_BITS;
                }
                if is_settled || !is_recursive {
                    continue 'recursions;
                }
                if iteration >= 2 && is_in_scale {
                    self.newton_step(point, level, members)?;
                }
            }
            return Err(Failure::Diverges);
        }
        Ok(())
    }

    fn newton_step(&self, point: &mut Point, level: usize, members: &[PartId]) -> Result<(), Failure> {
        // Each unknown is measured by its own size, since they may be beyond the range of doubles.
        let scale =
            |rule| Some(point.value(level, rule)).filter(|it| it.mantissa != 0.0).map(|it| Wide::new(1.0, it.exponent));
        let (mut rows, mut residuals) = (Vec::new(), Vec::new());
        for &rule in members {
            let mut row = std::collections::BTreeMap::new();
            let mut residual = 0.0;
            if let Some(own) = scale(rule) {
                residual = ((self.value(point, level, rule)? + -point.value(level, rule)) / own).to_f64();
                for (part, slope) in self.slopes(point, level, rule) {
                    if let (Ok(column), Some(other)) = (members.binary_search(&part), scale(part)) {
                        *row.entry(column).or_default() += (slope * other / own).to_f64();
                    }
                }
            }
            rows.push(row.into_iter().collect::<Vec<(usize, f64)>>());
            residuals.push(residual);
        }
        if !rows.iter().flatten().map(|it| &it.1).chain(&residuals).all(|entry| entry.is_finite()) {
            return Err(Failure::Diverges);
        }
        let steps = solve_sparse(&rows, residuals).ok_or(Failure::Diverges)?;
        let moved =
            |(&rule, step): (&PartId, f64)| point.value(level, rule) + scale(rule).unwrap_or(Wide::ZERO) * step.into();
        for (&rule, value) in members.iter().zip(members.iter().zip(steps).map(moved).collect::<Vec<_>>()) {
            point.values[(level - 1) * point.rules + rule] = value;
        }
        Ok(())
    }

    fn value(&self, point: &Point, level: usize, rule: PartId) -> Result<Wide, Failure> {
        let of = |rule: PartId| point.value(level, rule);
        let value = match &self.rules.rules[rule] {
            Rule::Choice(branches, divisor) => {
                branches.iter().map(|it| point.weight(level, it) * it.child.map_or(Wide::ONE, of)).sum::<Wide>()
                    / divisor.into()
            }
            &Rule::Pair(left, right) => of(left) * of(right),
            copies @ Rule::Copies(..) => point.copies(level, copies).map(|(_, weight)| weight).sum(),
            &Rule::Apply(ClosedForm::Exp(_), child) if of(child).to_f64() > LARGEST_MEAN => {
                let is_recursive = self.outer.iter().any(|it| it.is_recursive && it.members.contains(&rule));
                return Err(if is_recursive { Failure::Diverges } else { Failure::OutOfReach });
            }
            &Rule::Apply(ClosedForm::Exp(least), child) => exp_from(of(child), least),
            &Rule::Apply(ClosedForm::Log(_), child) if of(child).to_f64() >= 1.0 => return Err(Failure::Diverges),
            &Rule::Apply(ClosedForm::Log(least), child) => log_from(of(child), least),
            &Rule::Apply(ClosedForm::Powersets(_), child) => of(child),
        };
        if value.exponent > 1 << 40 { Err(Failure::Diverges) } else { Ok(value) }
    }

    /// The derivatives of a rule's value in those of its parts at the same level.
    fn slopes(&self, point: &Point, level: usize, rule: PartId) -> Vec<(PartId, Wide)> {
        let of = |rule: PartId| point.value(level, rule);
        match &self.rules.rules[rule] {
            Rule::Choice(branches, divisor) => {
                branches.iter().filter_map(|it| Some((it.child?, point.weight(level, it) / divisor.into()))).collect()
            }
            &Rule::Pair(left, right) => vec![(left, of(right)), (right, of(left))],
            Rule::Copies(child, copies, _) => Vec::from_iter(copies.contains(&1).then_some((*child, Wide::ONE))),
            &Rule::Apply(ClosedForm::Exp(least), child) => vec![(child, exp_from(of(child), least.saturating_sub(1)))],
            &Rule::Apply(ClosedForm::Log(least), child) => {
                vec![(child, of(child).pow(least - 1) / (1.0 - of(child).to_f64()).into())]
            }
            &Rule::Apply(ClosedForm::Powersets(_), child) => vec![(child, Wide::ONE)],
        }
    }
}
