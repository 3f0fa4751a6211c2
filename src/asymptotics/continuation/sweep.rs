//! Analytic continuation from the origin along all rays of the upper half-plane at once.
//!
//! The rays are bundled into sectors. The sector that has come least far is carried on by a disc that holds its rim and
//! on which the program is proved analytic, with the same branches. Where the discs shrink, an event is sought, and the
//! disc around that carries the sector past it. A series that continues along every ray to a radius converges there.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::f64::consts::PI;
use std::rc::Rc;

use super::disc::{Disc, Sheet};
use super::event::Event;
use super::model::Model;
use super::plan::Plan;
use super::point::Miss;
use super::program::{Op, Slot};
use super::site::Site;
use super::table::OUT_OF_REACH;
use crate::function::Value;
use crate::number::{Complex, Rough};

pub const ENTIRE: &str = "no singularity was found";
const STUCK: &str = "the series could not be continued past a point that is no pole or branch point of a known kind";

/// The work is counted in discs times the slots on each.
const WORK: usize = 1_500_000;
const MOST_SITES: usize = 200;
/// An event is sought where a disc is this small beside its distance from the origin.
const SMALL: f64 = 1.0 / 64.0;
/// At this share it is given up.
const SMALLEST: f64 = 1e-13;
/// A disc is used to this share of its radius, which leaves room for all roundings in the geometry.
const USED: f64 = 0.92;
const FARTHEST: f64 = 1e100;

/// A disc on which the program is analytic, and the models that give its branches.
struct Cell {
    centre: Rough,
    radius: f64,
    /// For each root and logarithm: the operand, and the argument of its constant term.
    operands: Vec<(Slot, Model, f64)>,
    unknowns: Vec<(Slot, Model)>,
}

#[derive(Clone)]
enum Source {
    Cell(Rc<Cell>),
    Site(Rc<Site>),
}

/// The rays between two angles, continued to one distance.
#[derive(Clone)]
struct Sector {
    reach: f64,
    angles: (f64, f64),
    /// It holds the rim.
    source: Source,
    /// Of the next disc to try.
    radius: f64,
}

pub struct Sweep {
    /// The bits of a positive double order it. Each entry is an index into `sectors`.
    queue: BinaryHeap<(Reverse<u64>, usize)>,
    sectors: Vec<Sector>,
    sites: Vec<Rc<Site>>,
    /// Where an event was sought, and with what radius.
    searches: Vec<(Rough, f64)>,
    /// The events at which no site could be made.
    refusals: Vec<(Complex, &'static str)>,
    work: usize,
    bits: u32,
}

impl Cell {
    fn new(plan: &Plan, centre: Rough, radius: f64, sheet: &Sheet) -> Result<Self, Slot> {
        let disc = Disc::regular(plan, centre, radius, sheet)?;
        let model = |slot: Slot| disc.values[slot].modelled().map(|own| own.model);
        let operand = |(&slot, &argument): (&Slot, &f64)| {
            Some((slot, model(plan.program.ops[slot].critical_operand()?)?, argument))
        };
        let unknowns = sheet.unknowns.keys().filter_map(|&slot| Some((slot, model(slot)?))).collect();
        Ok(Self { centre, radius, operands: disc.arguments.iter().filter_map(operand).collect(), unknowns })
    }

    fn sheet_at(&self, z: Rough) -> Sheet {
        let t = (z - self.centre) / self.radius;
        let argument = |(slot, model, argument): &(Slot, Model, f64)| {
            (*slot, argument + (model.at(t) / model.coefficients[0]).arg())
        };
        let value = |(slot, model): &(Slot, Model)| {
            (*slot, Model::constant(model.at(t)).widened(model.error + 1e-14 * model.bound()))
        };
        Sheet {
            arguments: self.operands.iter().map(argument).collect(),
            unknowns: self.unknowns.iter().map(value).collect(),
        }
    }
}

impl Sector {
    fn direction(&self) -> Rough {
        Rough::from_polar(1.0, self.angles.0.midpoint(self.angles.1))
    }

    /// How far the rim at a distance strays from its middle.
    fn half_width(&self, reach: f64) -> f64 {
        2.0 * reach * ((self.angles.1 - self.angles.0) / 4.0).sin()
    }

    /// How far a disc carries the sector, if it holds the rim and leaves it room.
    fn reach_within(&self, centre: Rough, radius: f64) -> Option<f64> {
        let room = USED * radius - self.half_width(self.reach + 2.0 * radius);
        let seen = centre / self.direction();
        let reach = seen.re + (room * room - seen.im * seen.im).sqrt();
        (room > radius / 2.0 && (seen - self.reach).norm() < room && reach > self.reach + radius / 8.0).then_some(reach)
    }
}

impl Sweep {
    pub fn new(plan: &Plan, bits: u32) -> Value<Self> {
        let mut sheet = Sheet::default();
        for slot in plan.watched() {
            match plan.program.ops[slot] {
                Op::Unknown { table, .. } => {
                    sheet.unknowns.insert(slot, Model::constant(plan.tables.constant_term(table)?.to_f64()));
                }
                Op::Series { table, .. } => _ = plan.tables.envelope(table)?,
                _ => {}
            }
        }
        let mut sites = Vec::new();
        // A quotient that is 0/0 at the origin makes that an event of its own.
        let (source, radius) = if Cell::new(plan, Rough::ZERO, 0.0, &sheet).is_ok() {
            let mut cells = (0..480).filter_map(|power| Cell::new(plan, Rough::ZERO, 0.5f64.powi(power), &sheet).ok());
            let cell = cells.next().ok_or(STUCK)?;
            let radius = cell.radius;
            (Source::Cell(Rc::new(cell)), radius)
        } else {
            let site = Rc::new(Site::new(plan, Event::origin(bits), 1e-3.into(), Sheet::default())?);
            site.is_entered.set(true);
            sites.push(site.clone());
            (Source::Site(site.clone()), site.radius)
        };
        let (queue, sectors, searches, refusals) = Default::default();
        let mut sweep = Self { queue, sectors, sites, searches, refusals, work: 0, bits };
        sweep.push(Sector { reach: USED * radius, angles: (0.0, PI), source, radius });
        Ok(sweep)
    }

    fn push(&mut self, sector: Sector) {
        self.queue.push((Reverse(sector.reach.to_bits()), self.sectors.len()));
        self.sectors.push(sector);
    }

    /// Every ray has been followed this far.
    pub fn reach(&self) -> f64 {
        self.queue.peek().map_or(0.0, |&(_, index)| self.sectors[index].reach)
    }

    /// The events that the rays have met.
    pub fn sites(&self) -> impl Iterator<Item = &Rc<Site>> {
        self.sites.iter().filter(|site| site.is_entered.get())
    }

    /// Whether nothing was assumed up to a modulus. A site beyond it matters if it may have carried rays inside it.
    pub fn is_proved_within(&self, plan: &Plan, modulus: f64) -> bool {
        let mut used = self.sites().filter(|site| site.point.norm() - site.radius <= modulus);
        used.all(|site| site.is_proved(plan)) && !plan.sums()
    }

    /// Goes on until every ray has passed the first singularity beyond a modulus, or has come to the limit. Gives the
    /// modulus of that singularity.
    pub fn pass_next(&mut self, plan: &Plan, beyond: f64, limit: f64) -> Value<Option<f64>> {
        loop {
            let moduli = self.sites().filter(|site| site.is_singular).map(|site| site.point.norm());
            let next = moduli.filter(|&modulus| modulus > beyond).reduce(f64::min);
            match self.reach() {
                reach if next.is_some_and(|next| reach > next * (1.0 + 1e-14)) => return Ok(next),
                reach if reach > limit.min(FARTHEST) => return Ok(None),
                _ => self.advance(plan)?,
            }
        }
    }

    fn advance(&mut self, plan: &Plan) -> Value<()> {
        let &(_, index) = self.queue.peek().ok_or(STUCK)?;
        let next = self.carried(plan, self.sectors[index].clone())?;
        self.queue.pop();
        next.into_iter().for_each(|sector| self.push(sector));
        Ok(())
    }

    /// The sector a step further on, or its halves.
    fn carried(&mut self, plan: &Plan, mut sector: Sector) -> Value<Vec<Sector>> {
        let point = sector.direction() * sector.reach;
        let sheet = match &sector.source {
            Source::Cell(cell) => cell.sheet_at(point),
            Source::Site(site) => site.sheet_at(plan, point),
        };
        for site in &self.sites {
            if let Some(reach) =
                sector.reach_within(site.point, site.radius).filter(|_| site.admits(plan, point, &sheet))
            {
                site.is_entered.set(true);
                return Ok(vec![Sector {
                    reach,
                    source: Source::Site(site.clone()),
                    radius: site.radius / 4.0,
                    ..sector
                }]);
            }
        }
        let mut growth = 1.3;
        loop {
            let Some(reach) = sector.reach_within(point, sector.radius) else {
                let (from, to) = sector.angles;
                (to - from > SMALLEST / 8.0).then_some(()).ok_or(STUCK)?;
                let halves = [(from, from.midpoint(to)), (from.midpoint(to), to)];
                return Ok(halves.map(|angles| Sector { angles, ..sector.clone() }).into());
            };
            self.work +=
                plan.watched().count() + 4 * plan.blocks().map(|block| block.members.len()).sum::<usize>() + 10;
            if self.work > WORK {
                return Err("the search for the first singularity took too many steps");
            }
            match Cell::new(plan, point, sector.radius, &sheet) {
                Ok(cell) => {
                    let radius = (sector.radius * growth).min(reach / 2.0);
                    return Ok(vec![Sector { reach, source: Source::Cell(Rc::new(cell)), radius, ..sector }]);
                }
                Err(failed)
                    if sector.radius < SMALL * sector.reach
                        && self.search(plan, failed, point, sector.radius, &sheet)? =>
                {
                    return Ok(vec![sector]);
                }
                Err(_) if sector.radius < SMALLEST * sector.reach => return Err(STUCK),
                Err(_) => (sector.radius, growth) = (sector.radius / 2.0, 0.8),
            }
        }
    }

    /// Seeks the event that made a slot fail on a small disc, and says whether a new site came of it.
    fn search(&mut self, plan: &Plan, failed: Slot, point: Rough, radius: f64, sheet: &Sheet) -> Value<bool> {
        if matches!(plan.program.ops[failed], Op::Series { .. }) && radius < point.norm() / 200.0 {
            return Err(OUT_OF_REACH);
        }
        let was_tried = |&(other, size): &(Rough, f64)| (point - other).norm() < 4.0 * size && radius > size / 6.0;
        if self.searches.iter().any(was_tried) {
            return Ok(false);
        }
        self.searches.push((point, radius));
        self.work += WORK / 600;
        // What fails first on a larger disc stands lower in the program, and may be the cause of the other failure.
        let lower = Cell::new(plan, point, 4.0 * radius, sheet).err().filter(|&lower| lower != failed);
        let is_known = |site: &Rc<Site>| {
            let distance = (site.point - point).norm();
            distance < 4.0 * radius && distance > site.radius / 16.0 && radius > site.radius / 8.0
        };
        if self.sites.iter().any(is_known) {
            return Ok(false);
        }
        for slot in lower.into_iter().chain([failed]) {
            for event in Event::near(plan, slot, point, 32.0 * radius, sheet, self.bits) {
                match event {
                    Ok(event) if self.add_site(plan, &event, point, sheet)? => return Ok(true),
                    Err(Miss::Unsummed(why)) if radius < point.norm() / 1024.0 => return Err(why),
                    Err(Miss::Slow) => self.work += WORK / 30,
                    _ => {}
                }
            }
        }
        Ok(false)
    }

    fn add_site(&mut self, plan: &Plan, event: &Event, near: Rough, sheet: &Sheet) -> Value<bool> {
        let distance = (event.point().rough() - near).norm();
        // A site that does not admit a point deep in its disc lies on another sheet.
        if self.sites.iter().any(|site| site.event.point().overlaps(event.point()) && distance > site.radius / 16.0) {
            return Ok(false);
        }
        if self.sites.len() >= MOST_SITES {
            return Err("the series has too many singularities near its circle of convergence");
        }
        let refusal = self.refusals.iter().find(|(point, _)| point.overlaps(event.point())).map(|(_, why)| *why);
        // The first refusal may have come from too far away.
        let is_close = distance < 1e-6 * near.norm();
        match refusal.filter(|_| !is_close).map_or_else(|| Site::new(plan, event.clone(), near, sheet.clone()), Err) {
            Ok(site) => self.sites.push(Rc::new(site)),
            Err(why) if is_close => return Err(why),
            Err(why) => {
                self.refusals.push((event.point().clone(), why));
                return Ok(false);
            }
        }
        Ok(true)
    }
}
