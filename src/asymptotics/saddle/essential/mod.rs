//! Essential singularities: exponentials of series that have a pole, or a negative power, at the radius.
//!
//! By Wright's theorem the coefficients of `A exp(c X^-a + ...)` come from the saddle points near `X = 0`. The other
//! series are of algebraic and logarithmic type, so the contour may pass them as in singularity analysis. Each other
//! singularity on the circle must be an image of this one, be expanded too, or be shown to have lower saddle points.

mod rivals;

use std::cmp::Ordering;

use self::rivals::RIVAL;
use super::{Chart, Germ, Site, asymptotics_at};
use crate::asymptotics::continuation::nearest::Nearest;
use crate::asymptotics::method::{Method, Problem, Started};
use crate::asymptotics::{Asymptotics, Behaviour, DominantSingularities};
use crate::error::Result;
use crate::function::{EXP, Value};
use crate::local::Expansion;
use crate::number::{Complex, Real, gcd};
use crate::system::{Class, Component, Node, NodeId, Support, System, Values, supports};

const MOST_NODES: usize = 300;

/// The singularities of least modulus of the series under the exponentials, and of the factors beside them.
pub struct Circle {
    pub system: System,
    pub roots: Vec<NodeId>,
    pub radius: Real,
    /// They lie at the radius times the roots of unity of this order.
    pub period: usize,
    pub is_rigorous: bool,
    /// The expansions at the radius to an order, of the nodes that have one.
    pub expansions: Box<dyn Fn(u32) -> Values<Expansion>>,
}

/// Likewise, where the only singularity may be negative.
struct Essential {
    system: System,
    roots: Vec<NodeId>,
    radius: Real,
    period: usize,
    is_rigorous: bool,
    /// At the radius and at its opposite, where something is singular and can be expanded.
    expansions: Box<dyn Fn(u32) -> Sides>,
}

type Sides = [Option<Values<Expansion>>; 2];

impl From<Circle> for Essential {
    fn from(Circle { system, roots, radius, period, is_rigorous, expansions }: Circle) -> Self {
        // At an exact point, a closed form has its expansions from that of `z`.
        let exact = Some(radius.clone()).filter(|radius| period.is_multiple_of(2) && radius.is_exact());
        let opposite =
            move |order| exact.as_ref().map(|radius| Values::new(Expansion::line(-radius, radius.clone(), order), 0));
        let expansions = Box::new(move |order| [Some(expansions(order)), opposite(order)]);
        Self { system, roots, radius, period, is_rigorous, expansions }
    }
}

pub fn start(problem: &Problem) -> Started {
    Ok(may_be_essential(problem)
        .then(|| Essential::from(DominantSingularities::circle(problem).ok()??).started())
        .flatten())
}

/// Takes on the series whose equations show no signs.
pub fn start_by_continuation(problem: &Problem) -> Started {
    Ok(may_be_essential(problem).then(|| Essential::by_continuation(problem)?.started()).flatten())
}

fn may_be_essential(Problem { system, roots, .. }: &Problem) -> bool {
    let mut exponents = system.closure(roots).into_iter().filter_map(|node| exponent_of(system, node));
    exponents.any(|exponent| !is_polynomial(system, exponent))
}

fn is_polynomial(system: &System, node: NodeId) -> bool {
    let is_finite = |each: &Component| !each.is_recursive && system.graph[each.members[0]].class() == Class::Polynomial;
    system.components(&[node]).iter().all(is_finite)
}

fn exponent_of(system: &System, node: NodeId) -> Option<NodeId> {
    let Node::Apply(function, operand) = system.graph[node] else { return None };
    (function == EXP || function.in_real_exponentials().is_some()).then_some(operand)
}

impl Method for Essential {
    fn behaviours(&self, depth: usize) -> Result<Vec<Behaviour>> {
        let terms = super::terms_for(depth, self.roots.len());
        let behaviour = |&root: &NodeId| {
            let found = super::deepened(terms, |order| self.asymptotics(root, order, terms));
            let why = |why| format!("the singularity is essential, and {why}");
            Ok(Behaviour {
                radius: Some(self.radius.clone()),
                asymptotics: Ok(found.map_err(why)?),
                is_rigorous: self.is_rigorous,
            })
        };
        self.roots.iter().map(behaviour).collect::<Result<_, String>>().map_err(crate::error::Error::Undecided)
    }

    fn name(&self) -> &'static str {
        super::NAME
    }

    fn shares_growth(&self) -> bool {
        true
    }
}

impl Essential {
    /// `None` unless the singularities are real, or are the images of a positive one under the period of the series.
    fn by_continuation(Problem { system, roots, bits, .. }: &Problem) -> Option<Self> {
        let nodes = Some(system.closure(roots)).filter(|nodes| nodes.len() <= MOST_NODES)?;
        let nearest = Nearest::find(system, &nodes, *bits).ok()?;
        let points: Vec<Complex> = nearest.points().cloned().collect();
        let on_side = |side| points.iter().position(|point| point.im.is_zero() && point.re.sign() == Some(side));
        let sides = [Ordering::Greater, Ordering::Less].map(on_side);
        let radius = points[sides[0].or(sides[1])?].modulus();
        let real = sides.iter().flatten().count();
        let period = 2 * points.len() - real;
        let is_periodic = |&root: &NodeId| supports(system, roots).of(root).residue(period).is_some();
        (period == real || (sides[0].is_some() && roots.iter().all(is_periodic))).then_some(())?;
        let is_rigorous = nearest.is_proved;
        let at = move |side: usize, order: u32| {
            let mut values = Values::new(Expansion::line(points[side].re.clone(), -&points[side].re, order), 0);
            for (&node, germ) in nodes.iter().zip(nearest.germs(side, order as usize).unwrap_or_default()) {
                values.set(node, germ.and_then(|germ| germ.to_expansion().ok_or("an exponent is irrational")));
            }
            values
        };
        let expansions = Box::new(move |order| sides.map(|side| Some(at(side?, order))));
        Some(Self { system: system.clone(), roots: roots.clone(), radius, period, is_rigorous, expansions })
    }

    /// `None` unless some exponent tends to infinity.
    fn started(self) -> Option<Box<dyn Method>> {
        let sides = (self.expansions)(2);
        let is_large = |operand: NodeId| {
            let mut found = sides.iter().flatten().filter_map(|local| local.get(operand).ok()?.valuation());
            found.any(|least| *least < 0)
        };
        let closure = self.system.closure(&self.roots).into_iter();
        let is_essential = closure.filter_map(|node| exponent_of(&self.system, node)).any(is_large);
        is_essential.then(|| Box::new(self) as _)
    }

    fn asymptotics(&self, root: NodeId, order: u32, terms: usize) -> Value<Asymptotics> {
        let support = supports(&self.system, &[root]).of(root);
        let modulus = if let Support::Progression { step, .. } = support { gcd(self.period, step as usize) } else { 1 };
        let [local, opposite] = (self.expansions)(order);
        let (mut sites, mut tame) = (Vec::new(), Vec::new());
        for (values, is_negative) in [(&local, false), (&opposite.filter(|_| modulus % 2 == 1), true)] {
            match values.as_ref().map(|values| germ(&self.system, root, values).map(Germ::split)) {
                Some(Ok((branches, rest))) => {
                    sites.push(Site { chart: Chart::Distance, is_negative, branches });
                    tame.extend(rest);
                }
                // The opposite point is then a rival like any other.
                Some(Err(_)) if !sites.is_empty() => {}
                Some(Err(why)) => return Err(why),
                None => {}
            }
        }
        let images = modulus * sites.len();
        if images < self.period {
            self.check_rivals(root, local.as_ref().ok_or(RIVAL)?, &sites[0].branches, images)?;
        }
        let found = asymptotics_at(&sites, &self.radius, (support.residue(modulus).unwrap_or(0), modulus), terms)?;
        let grows = found.residues[0].factor.scale.stretch.terms().first().and_then(|(_, leading)| leading.sign());
        // A branch without an exponential adds a power of `n`, unless it is a constant.
        if grows != Some(Ordering::Greater) && (images < self.period || tame.iter().any(|rest| rest.order().is_some()))
        {
            return Err("its saddle points do not outweigh the rest of the series");
        }
        Ok(found)
    }
}

/// From the nodes that have an expansion, through the explicit ones above them.
fn germ(system: &System, root: NodeId, local: &Values<Expansion>) -> Value<Germ> {
    let mut values = local.map(|expansion| Germ::from(expansion.clone()));
    for component in system.components(&[root]) {
        if let ([node], false) = (&component.members[..], component.is_recursive)
            && values.get(*node).is_err()
        {
            values.follow(system, *node);
        }
    }
    values.get(root).cloned()
}
