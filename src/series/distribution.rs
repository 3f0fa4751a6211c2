//! One coefficient as a polynomial in a mark: evaluated at roots of unity modulo primes, then interpolated.

use rug::Rational;

use super::Request;
use super::arithmetic::Arithmetic;
use super::bounds::ClearedPlan;
use super::denominators::Denominators;
use super::engine::Engine;
use super::laurent::Laurent;
use super::memory::{Forecast, admit};
use super::plan::SeriesPlan;
use super::program::Operation;
use super::ring::{Laurents, Majorants, Points, Tropical};
use super::sharing::{share, share_watched};
use crate::error::Result;
use crate::number::{Crt, PrimeField};

/// The points that one job takes in turn, with the same tables of roots.
const POINTS_A_JOB: usize = 16;
/// A coefficient of a slot, in each of several threads, before its powers of the mark are known.
const LEAST_BYTES: usize = 256;
const FIRST_PROBE: usize = 64;

/// Coefficient `request.upto` of the plan's first root.
pub fn polynomial(plan: &SeriesPlan, request: &Request) -> Result<Laurent> {
    let size = request.upto;
    admit(size as f64 * (plan.live.len() * LEAST_BYTES) as f64, size)?;
    plan.fetch(size)?;
    if let Some(denominators) = Denominators::of(plan) {
        let Some((lowest, highest)) = degrees(plan, size)? else { return Ok(Laurent::default()) };
        // Interpolation takes quadratic time, so a few scattered powers are better kept as they are.
        let is_dense = ((highest - lowest) as f64) < (2.0 * (size as f64).powi(2) + 1000.0).min(1e8);
        if is_dense && request.tuning.are_primes_quicker(size, plan.convolutions()) {
            let cleared = ClearedPlan::new(plan, denominators, size)?;
            if let Some(values) = interpolate(&cleared, lowest, (highest - lowest) as usize + 1, request)? {
                return Ok((lowest..).zip(values).collect());
            }
        }
    }
    exactly(plan, request)
}

pub fn exactly(plan: &SeriesPlan, request: &Request) -> Result<Laurent> {
    let (size, mut engine, mut bytes) = (request.upto, Engine::new(Laurents), Forecast::new(3.0));
    for probe in probes(size) {
        plan.coefficient(&mut engine, 0, probe)?;
        bytes.record(probe, engine.elements().map(|x| (x.bits() / 8 + 104 * x.terms().len() as u64) as f64).sum());
        admit(bytes.at(size), size)?;
    }
    let factorial = rug::Integer::factorial(if request.times_factorial { size as u32 } else { 0 });
    Ok(&plan.coefficient(&mut engine, 0, size)? * &rug::Integer::from(factorial).into())
}

fn probes(size: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(FIRST_PROBE), |probe| Some(2 * probe)).take_while(move |&probe| probe < size)
}

/// Bounds on the powers of the mark, or `None` if the coefficient is 0. Refuses a size at which the table of all
/// coefficients up to it would be past the limit.
fn degrees(plan: &SeriesPlan, size: usize) -> Result<Option<(i64, i64)>> {
    let directed =
        |sign: i64| Engine::new(Tropical { degree: move |power, _: &Rational| sign * power, is_in_mark: true });
    let (mut up, mut down, mut majorants) = (directed(1), directed(-1), Engine::new(Majorants));
    let mut range = |n: usize| -> Result<_> {
        let (lowest, highest) = (-plan.coefficient(&mut down, 0, n)?, plan.coefficient(&mut up, 0, n)?);
        Ok((lowest <= highest).then_some((lowest, highest)))
    };
    let (mut table, mut bytes, mut reached) = (Forecast::new(3.0), 0.0, 0);
    for probe in probes(size) {
        for n in reached..probe {
            let values = range(n)?.map_or(0.0, |(lowest, highest)| (highest - lowest + 1).min((n * n) as i64) as f64);
            bytes += values * plan.coefficient(&mut majorants, 0, n)?.bits().unwrap_or(0).max(8) as f64 / 8.0;
        }
        reached = probe;
        table.record(probe, bytes);
        admit(table.at(size), size)?;
    }
    range(size)
}

/// The coefficients of `order` powers of the mark from `lowest` on, or `None` if one breaks the bound or primes run out.
fn interpolate(cleared: &ClearedPlan, lowest: i64, order: usize, request: &Request) -> Result<Option<Vec<Rational>>> {
    let (plan, size, bounds) = (cleared.plan, request.upto, cleared.bounds()?);
    let dilates = plan.operations().any(|it| matches!(it, Operation::Dilate(..) | Operation::Polya(..)));
    let with_fields = |it: Arithmetic| {
        let count = it.runs_for(bounds.0[0][size]) * it.width();
        Some((it, Vec::from_iter(it.fields(cleared, order as u64).take(count)))).filter(|it| it.1.len() == count)
    };
    let fastest = (!dilates).then(|| Arithmetic::fastest(cleared, &request.tuning));
    let Some((arithmetic, fields)) = fastest.into_iter().chain([Arithmetic::Words]).find_map(with_fields) else {
        return Ok(None);
    };
    let width = if dilates { order } else { POINTS_A_JOB };
    let tables = plan.operations().filter(|it| matches!(it, Operation::Compose(c) if c.degree > 1)).count();
    let elements = size as f64 * (plan.live.len() + tables * size / 2) as f64;
    admit(elements * (16 * width) as f64 + (24 * order * fields.len()) as f64, size)?;
    let powers_in = |field: &PrimeField| {
        let root = field.root_of_unity(order as u64);
        std::iter::successors(Some(field.element(1)), |&power| Some(field.mul(power, root))).take(order).collect()
    };
    let powers: Vec<Vec<u64>> = fields.iter().map(powers_in).collect();
    let jobs = order.div_ceil(width);
    let work = (fields.len() * order) as f64 * (elements * 10.0 + (plan.convolutions() * size * size / 2) as f64);
    let lanes = arithmetic.width();
    // By job, the values at its points, each in all the fields of its run.
    let values = share_watched(request, 0..fields.len() / lanes * jobs, work, |job| {
        let (fields, powers) = (&fields[job / jobs * lanes..][..lanes], &powers[job / jobs * lanes..][..lanes]);
        if dilates {
            let mut engine = Engine::new(Points { field: fields[0], powers: &powers[0] });
            let mut values = [plan.coefficient(&mut engine, 0, size)?];
            cleared.denominators.clear(&engine.ring, &mut values, &cleared.powers[0]);
            return Ok(values[0].iter().map(|&value| fields[0].value(value)).collect());
        }
        let (mut runner, mut values) = (arithmetic.runner(fields, size + 1, &request.tuning), Vec::new());
        for point in (job % jobs * width..order).take(width) {
            runner.move_mark(&Vec::from_iter(powers.iter().map(|powers| powers[point])));
            values.append(&mut runner.images(cleared, &[size])?[0]);
        }
        Ok(values)
    });
    let values = values.into_iter().collect::<Result<Vec<Vec<u64>>>>()?;
    let images = share(request, fields.len(), (fields.len() * order) as f64 * order as f64, |prime| {
        let own = values[prime / lanes * jobs..][..jobs].iter().flatten().skip(prime % lanes).step_by(lanes);
        let (field, values) = (fields[prime], Vec::from_iter(own.map(|&value| fields[prime].element(value))));
        let scale = field.inverse_of_order(order as u64);
        let coefficient =
            |exponent: i64| field.value(field.mul(scale, project(field, &values, &powers[prime], exponent)));
        (lowest..).take(order).map(coefficient).collect::<Vec<u64>>()
    });
    let crt = Crt::new(&fields);
    let rebuild = |index: usize| crt.combine(images.iter().map(|image| image[index]));
    Ok((0..order).map(|index| cleared.restore(&bounds, (0, size), rebuild(index), request.times_factorial)).collect())
}

/// One entry of the inverse discrete Fourier transform: that power's coefficient, times the number of points.
fn project(field: PrimeField, values: &[u64], powers: &[u64], exponent: i64) -> u64 {
    let (step, mut index, mut sum) = ((-exponent).rem_euclid(powers.len() as i64) as usize, 0, 0);
    for &value in values {
        sum = field.add(sum, field.mul(value, powers[index]));
        index += step;
        if index >= powers.len() {
            index -= powers.len();
        }
    }
    sum
}
