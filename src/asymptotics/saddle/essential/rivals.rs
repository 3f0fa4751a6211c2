//! The singularities on the circle that are not expanded: a proof that their saddle points are lower.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::f64::consts::TAU;

use itertools::Itertools;

use super::{Essential, exponent_of, is_polynomial};
use crate::asymptotics::saddle::Branch;
use crate::asymptotics::{Asymptotics, Behaviour, Residue, Scale, Solution, Term};
use crate::function::{Function, Ring, Value};
use crate::local::{Expansion, Gauge};
use crate::number::{Rough, lcm};
use crate::system::{Node, NodeId, Values};

pub const RIVAL: &str = "another singularity on the circle may be as strong";

impl Essential {
    /// The operand of the exponentials, with its asymptotics, if no other function but a logarithm has an operand that
    /// outgrows `log(1/X)` anywhere on the circle. The coefficients of each operand show that.
    fn lone_exponent(&self, root: NodeId) -> Option<(NodeId, Asymptotics)> {
        let system = &self.system;
        let logarithm = Scale::polynomial(-1, 0);
        let is_tame = |residue: &Residue| {
            let term = residue.series.terms.first().map(|first| first.times(&residue.factor));
            let is_farther = (&residue.factor.scale.growth * &self.radius).ball().upper() < 1;
            let is_small = |term: Term| {
                let scale = Scale { growth: logarithm.growth.clone(), ..term.scale };
                scale.compare(&logarithm).is_some_and(Ordering::is_le)
            };
            is_farther || term.is_some_and(is_small)
        };
        let mut large = BTreeMap::new();
        for node in system.closure(&[root]) {
            let Node::Apply(function, operand) = system.graph[node] else { continue };
            if function == Function::log || is_polynomial(system, operand) {
                continue;
            }
            (!system.closure(&[operand]).contains(&root)).then_some(())?;
            let Behaviour { radius, asymptotics, .. } =
                Solution::find(system.clone(), &[operand], &[], 1, 64).ok()?.1.remove(0);
            if radius.is_none_or(|radius| (&radius - &self.radius).sign() == Some(Ordering::Greater)) {
                continue;
            }
            let found = asymptotics.ok()?;
            if !found.residues.iter().all(is_tame) {
                large.insert(exponent_of(system, node)?, found);
            }
        }
        large.into_iter().exactly_one().ok()
    }

    /// Where the exponent is `c X^-a`, the saddle points have a height in proportion to the real part of `c^(1/(1 + a))`.
    /// On the circle, the `c` of a lone exponential are the Fourier coefficients of its operand's leading constants.
    pub(super) fn check_rivals(
        &self,
        root: NodeId,
        local: &Values<Expansion>,
        branches: &[Branch],
        images: usize,
    ) -> Value<()> {
        let (operand, found) = self.lone_exponent(root).ok_or(RIVAL)?;
        let (order, ..) = local.get(operand)?.factored()?;
        (order < 0).then_some(()).ok_or(RIVAL)?;
        let scale = Term::geometric(&self.radius)
            .times(&Term::of(&(Gauge::power(order.clone() + 1u32), self.radius.one())))
            .scale;
        let period = lcm(found.period, self.period);
        let mut constants = vec![0.0; period];
        for residue in found.with_period(period).residues {
            let leading = residue.leading().ok_or(RIVAL)?;
            let is_as_far = leading.scale.growth.ball().overlaps(scale.growth.ball());
            match leading.scale.powers().compare(&scale.powers()).filter(|_| is_as_far) {
                Some(Ordering::Equal) => constants[residue.residue] = leading.constant.to_f64(),
                Some(Ordering::Greater) => return Err(RIVAL),
                _ => {}
            }
        }
        let height = |turn: usize| {
            let angle = |j: usize| TAU * (turn * j % self.period) as f64 / self.period as f64;
            let sum: Rough = (0..period).map(|j| Rough::cis(angle(j)) * constants[j]).sum();
            let root = |branch: &Branch| {
                let c = sum * branch.exponent.terms()[0].1.to_f64() / constants.iter().sum::<f64>();
                let power = (1.0 - order.to_f64()).recip();
                c.norm().powf(power) * (c.arg() * power).cos()
            };
            branches.iter().map(root).fold(0.0, f64::max)
        };
        let mut rivals = (1..self.period).filter(|turn| !(turn * images).is_multiple_of(self.period));
        if rivals.all(|turn| height(turn) < height(0) * (1.0 - 1e-9)) { Ok(()) } else { Err(RIVAL) }
    }
}
