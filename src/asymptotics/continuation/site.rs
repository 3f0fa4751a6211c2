//! An event with its germs, and a disc around it that holds no other.

mod isolation;

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;

use super::disc::{Disc, Sheet};
use super::event::Event;
use super::germs::{Approach, Found, Germs};
use super::model::Model;
use super::plan::{Plan, Stage};
use super::program::{Op, Slot};
use super::quadrature;
use crate::function::Value;
use crate::local::{Germ, Monomial, TOO_FEW_TERMS};
use crate::number::{Coefficient, Rough};

/// The powers of `X` that germs keep at first, at the origin, and at most.
const FIRST_DEPTH: usize = 4;
const ORIGIN_DEPTH: usize = 10;
const GREATEST_DEPTH: usize = 64;
/// Without a singular term up to this many powers beyond where its parts branch, a root is taken to be analytic.
const REMOVABLE_ORDER: usize = 8;

pub struct Site {
    pub event: Event,
    approach: Approach,
    /// With their depth.
    found: RefCell<(Found, usize)>,
    pub point: Rough,
    /// Of the disc, in `z`.
    pub radius: f64,
    /// Whether the disc is proved to hold no other event. If not, the germs suggest it.
    is_isolated: bool,
    /// Whether the continuation has reached it. Otherwise it may lie on another sheet.
    pub is_entered: Cell<bool>,
    pub is_singular: bool,
    /// The highest power of `X` at which some slot first branches, rounded up. `None` if all are meromorphic.
    pub branching: Option<usize>,
    /// By an unknown: how far it may be from its germ's terms on the disc.
    errors: FxHashMap<Slot, f64>,
}

impl Site {
    /// `near` is a point close by, with the branches there.
    pub fn new(plan: &Plan, event: Event, near: Rough, sheet: Sheet) -> Value<Self> {
        let (point, is_origin) = (event.point().rough(), event.point().is_exactly_zero());
        let approach =
            Approach { x: if is_origin { near } else { 1.0 - near / point }, sheet, integrals: RefCell::default() };
        let depth = if is_origin { ORIGIN_DEPTH } else { FIRST_DEPTH };
        let found = deepened(plan, &event, &approach, depth, |found| is_origin || shows_its_kind(plan, found))?;
        let branching = last_branching(&found.0);
        let is_singular =
            |root: &Slot| found.0.get(*root).map_or(true, |germ| germ.terms().iter().any(is_singular_term));
        let is_singular = !is_origin && plan.roots.iter().any(is_singular);
        (is_origin || is_singular || shows_its_kind(plan, &found.0)).then_some(()).ok_or(TOO_FEW_TERMS)?;
        let (found, is_entered, errors) = (RefCell::new(found), Cell::new(false), FxHashMap::default());
        let mut site = Self {
            event,
            approach,
            found,
            point,
            radius: 0.0,
            is_isolated: false,
            is_entered,
            is_singular,
            branching,
            errors,
        };
        site.isolate(plan).ok_or("two singularities are too close to tell which is dominant")?;
        Ok(site)
    }

    /// Whether nothing about it was assumed.
    pub fn is_proved(&self, plan: &Plan) -> bool {
        let found = &self.found.borrow().0;
        let has_no_pole = |root: &Slot| found.get(*root).is_ok_and(|germ| germ.limit().is_some());
        let is_known = self.is_singular
            || self.point == Rough::ZERO
            || self.branching.is_none() && plan.roots.iter().all(has_no_pole);
        self.is_isolated && !found.is_assumed && is_known
    }

    /// The singular terms of each root, to `depth` powers of `X` beyond the first if that can be had.
    pub fn singular_parts(&self, plan: &Plan, depth: usize) -> Value<Vec<Germ>> {
        let part = |found: &Found, root: Slot| Ok(found.get(root)?.retaining(Monomial::is_singular));
        let is_enough = |found: &Found| {
            let is_deep = |germ: Germ| match (germ.terms().iter().find(|term| is_singular_term(term)), germ.order()) {
                (Some((first, _)), Some(order)) if order.compare_exponents(first).is_eq() => {
                    first.log_power.clone() - &order.log_power > depth
                }
                (Some((first, _)), Some(order)) => {
                    order.compare_exponents(&first.beyond(depth)).is_ge() || order.log_power < 0
                }
                _ => true,
            };
            plan.roots.iter().all(|&root| part(found, root).map_or_else(|why: &str| why != TOO_FEW_TERMS, is_deep))
        };
        if !is_enough(&self.found.borrow().0) {
            let first = (self.found.borrow().1 + 2).max(depth + 2);
            self.found.replace(deepened(plan, &self.event, &self.approach, first, is_enough)?);
        }
        plan.roots.iter().map(|&root| part(&self.found.borrow().0, root)).collect()
    }

    /// Gives the integrals their constant terms, as far as quadrature can.
    pub fn find_integrals(&self, plan: &Plan) {
        let Ok(deep) = Germs::find(plan, &self.event, &self.approach, quadrature::DEPTH) else { return };
        for &slot in plan.stages.iter().flat_map(Stage::slots) {
            let (Op::Integral(integrand), Ok(germ)) = (&plan.program.ops[slot], deep.get(slot)) else { continue };
            let antiderivative = germ.retaining(|monomial| *monomial != Monomial::default());
            let constant = quadrature::constant(
                plan,
                *integrand,
                self.event.point(),
                &antiderivative,
                self.radius / self.point.norm(),
            );
            self.approach.integrals.borrow_mut().extend(constant.map(|constant| (slot, constant)));
        }
        let depth = self.found.borrow().1;
        if let Ok(found) = Germs::find(plan, &self.event, &self.approach, depth) {
            self.found.replace((found, depth));
        }
    }

    /// Those of the roots.
    pub fn germs(&self, plan: &Plan, depth: usize) -> Value<Vec<Value<Germ>>> {
        let (found, _) = deepened(plan, &self.event, &self.approach, depth, |_| true)?;
        Ok(plan.roots.iter().map(|&root| found.germs[root].clone()).collect())
    }

    fn x_at(&self, z: Rough) -> Rough {
        if self.point == Rough::ZERO { z } else { 1.0 - z / self.point }
    }

    /// The branches at a point of the disc.
    pub fn sheet_at(&self, plan: &Plan, z: Rough) -> Sheet {
        let (found, x) = (&self.found.borrow().0, self.x_at(z));
        let argument = |(&slot, of_leading): (&Slot, &f64)| {
            let operand = found.get(plan.program.ops[slot].critical_operand()?).ok()?;
            let (monomial, leading) = operand.terms().first()?;
            let turn = monomial.log_at(x);
            Some((slot, of_leading + turn.im + (operand.rough_at(x) / (leading.rough() * turn.exp())).arg()))
        };
        let value = |(&slot, error): (&Slot, &f64)| {
            Some((slot, Model::constant(found.get(slot).ok()?.rough_at(x)).widened(*error)))
        };
        Sheet {
            arguments: found.arguments.iter().filter_map(argument).collect(),
            unknowns: self.errors.iter().filter_map(value).collect(),
        }
    }

    /// Whether the branches at a point of the disc are those of the germs.
    pub fn admits(&self, plan: &Plan, z: Rough, sheet: &Sheet) -> bool {
        let own = self.sheet_at(plan, z);
        let Ok(tight) = Disc::regular(plan, z, 0.0, sheet) else { return false };
        let agrees = |(slot, argument): (&Slot, &f64)| {
            tight.arguments.get(slot).is_some_and(|other| (argument - other).abs() < 2.0)
        };
        // Two solutions in a disc on which the Jacobian matrix is regular are the same.
        let hull = |(&slot, value): (&Slot, &Model)| {
            let other = tight.values[slot].modelled()?.model;
            Some((
                slot,
                value.polynomial().widened(value.error.max((&other + &value.polynomial().scaled(-1.0)).bound())),
            ))
        };
        let hulls =
            own.unknowns.iter().map(hull).collect::<Option<_>>().map(|unknowns| Sheet { unknowns, ..sheet.clone() });
        own.arguments.iter().all(agrees) && hulls.is_some_and(|hulls| Disc::regular(plan, z, 0.0, &hulls).is_ok())
    }
}

fn is_singular_term((monomial, coefficient): &(Monomial, crate::number::Complex)) -> bool {
    monomial.is_singular() && !(coefficient.is_finite() && coefficient.may_be_zero())
}

fn last_branching(found: &Found) -> Option<usize> {
    let firsts =
        found.germs.iter().flatten().filter_map(|germ| germ.terms().iter().find(|(monomial, _)| monomial.branches()));
    firsts.map(|(monomial, _)| monomial.whole_exponent(64).rough().re.ceil() as usize).max()
}

/// Whether each root has a singular term, or has none as far as is asked.
fn shows_its_kind(plan: &Plan, found: &Found) -> bool {
    let enough = Monomial::power(last_branching(found).map_or(0, |power| power + REMOVABLE_ORDER));
    plan.roots.iter().all(|&root| match found.get(root) {
        Ok(germ) => {
            germ.terms().iter().any(is_singular_term)
                || germ.order().is_none_or(|order| order.compare_sizes(&enough).is_gt() || order.log_power < 0)
        }
        Err(why) => why != TOO_FEW_TERMS,
    })
}

/// The germs at the least of the doubled depths that is enough, or else at the greatest that has them.
fn deepened(
    plan: &Plan,
    event: &Event,
    approach: &Approach,
    mut depth: usize,
    is_enough: impl Fn(&Found) -> bool,
) -> Value<(Found, usize)> {
    let greatest = GREATEST_DEPTH.max(2 * depth);
    loop {
        match Germs::find(plan, event, approach, depth) {
            Ok(found) if is_enough(&found) || 2 * depth > greatest => return Ok((found, depth)),
            Err(why) if why != TOO_FEW_TERMS || 2 * depth > greatest => return Err(why),
            _ => depth *= 2,
        }
    }
}
