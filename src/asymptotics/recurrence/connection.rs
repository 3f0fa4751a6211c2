//! The constants with which the counts are a combination of the formal solutions.
//!
//! The combination is solved for at two far sizes. Truncation errs far more at the smaller one, so the difference of the
//! two results is taken for the error of the other. A constant that they do not agree on is noise, and stands for 0.

use std::cmp::Ordering;

use rug::{Float, Rational};

use super::formal::{Operator, Prefactor, Rate, Shape};
use super::frobenius::FormalSolution;
use super::value::Scalar;
use crate::algebraic::{Disc, Recurrence};
use crate::count;
use crate::error::{Error, Result};
use crate::number::{Coefficient, Magnitude, dense, gcd};

const LARGEST_SIZE: usize = 150_000;
/// The first size is at least this times the order and the ramification, as far as such counts are cheap.
const SIZE_PER_UNKNOWN: usize = 150;
const CHEAP_SIZE: usize = 4_000;
/// A constant is there if its two values share so many bits.
const SHARED_BITS: f64 = 24.0;
/// The longest period that is told by residues. A longer one is left to a cosine.
pub const LONGEST_PERIOD: usize = 60;

pub struct Connection {
    pub rates: Vec<Rate>,
    /// Each with the index of its rate, and its own among the solutions of that rate.
    pub solutions: Vec<(FormalSolution, [usize; 2])>,
    /// If the recurrence links only sizes that differ by multiples of a step, each residue of it has a part of its own.
    pub parts: Vec<Part>,
    /// The sizes from this one on, for a whole period at least, with their counts.
    pub far: (usize, Vec<Rational>),
}

/// The largest solutions that the counts contain, by their indices, with their constants. None if the counts end.
pub type Part = Vec<(usize, Scalar)>;

/// Which grows faster, powers of `n` aside. What cannot be told apart is equal.
pub fn compare(a: &Prefactor, b: &Prefactor) -> Ordering {
    let growth = (&a.growth.disc.modulus() - &b.growth.disc.modulus()).sign();
    let mut exponents: Vec<&Rational> = a.stretch.iter().chain(&b.stretch).map(|(exponent, _)| exponent).collect();
    exponents.sort();
    let by_stretch = |exponent: &&Rational| {
        let zero = a.growth.rational(Rational::ZERO);
        let [a, b] = [a, b].map(|it| it.stretch.iter().find(|(own, _)| own == *exponent).map_or(&zero, |(_, it)| it));
        (a - b).disc.real_part().sign()
    };
    let mut orders =
        [Some(a.factorial.cmp(&b.factorial)), growth].into_iter().chain(exponents.iter().rev().map(by_stretch));
    orders.find_map(|order| order.filter(|order| order.is_ne())).unwrap_or(Ordering::Equal)
}

/// Of each conjugate pair, one is worked out.
fn solutions<T>(operator: &Operator, shapes: Vec<(Shape, T)>, depth: usize) -> Result<Vec<(FormalSolution, T)>> {
    let image = |index: usize| shapes[..index].iter().position(|(earlier, _)| shapes[index].0.mirrors(earlier));
    let images = Vec::from_iter((0..shapes.len()).map(image));
    let own = shapes.iter().zip(&images).filter(|(_, image)| image.is_none());
    operator.effort.admit(own.map(|((shape, _), _)| FormalSolution::cost(operator, shape, depth)).sum())?;
    let mut found: Vec<(FormalSolution, T)> = Vec::new();
    for ((shape, place), image) in shapes.into_iter().zip(images) {
        let solution = match image {
            Some(earlier) => found[earlier].0.mirrored(shape),
            None => FormalSolution::new(operator, shape, depth)?,
        };
        found.push((solution, place));
    }
    Ok(found)
}

impl Connection {
    pub fn new(recurrence: &Recurrence, operator: &Operator, bits: u32) -> Result<Self> {
        let order = operator.weights.len() - 1;
        // A long number in the definition can make a constant as small as its reciprocal.
        let numbers = recurrence.initial.iter().flat_map(|count| [count.numer(), count.denom()]);
        let height = numbers.chain(recurrence.coefficients.iter().flatten()).map(|it| it.significant_bits()).max();
        let (height, is_capped) = (height.unwrap_or(0).min(4 * bits), height > Some(4 * bits));
        let wanted = bits + height;
        let target = wanted + 24 + 8 * order as u32;
        let mut size = (4 * target as usize).max(target.pow(2) as usize / 256).min(LARGEST_SIZE / 2);
        size = size.max(4 * recurrence.initial.len());
        let rates = operator.rates(2 * target)?;
        let mut shapes = Vec::new();
        for (index, rate) in rates.iter().enumerate() {
            shapes.extend((0..).zip(operator.shapes(rate, None)?).map(|(place, shape)| (shape, [index, place])));
        }
        // The terms of a series fall like `t!/size^t`, so a larger size spares terms where those cost the most.
        let ramification = shapes.iter().map(|(shape, _)| shape.prefactor.ramification()).max().unwrap_or(1);
        size = size.max((SIZE_PER_UNKNOWN * order * ramification).min(CHEAP_SIZE));
        let gain = |depth: usize| depth as f64 * (2.0 * size as f64 / depth as f64).log2();
        let depth = (4..size).find(|&depth| gain(depth) > f64::from(target)).unwrap_or(size);
        let solutions = solutions(operator, shapes, depth)?;
        let lags = operator.weights.iter().enumerate().filter(|(_, weight)| !weight.is_zero());
        let step = lags.map(|(lag, _)| lag).fold(0, gcd);
        let connection = Self { rates, solutions, parts: Vec::new(), far: (0, Vec::new()) };
        while size <= LARGEST_SIZE && connection.solutions.len() == order {
            let starts = [size - size / 4, size];
            let counts = count::runs(
                recurrence,
                &starts.map(|start| start..start + order.max(LONGEST_PERIOD)),
                operator.effort,
            )?;
            operator
                .spend(2 * order * order * (step * order + 4 * depth), &connection.solutions[0].0.shape.exponent)?;
            let [near, far] = [0, 1].map(|run| connection.solve(starts[run], &counts[run], step));
            if let Some(parts) = near.iter().zip(&far).map(|(near, far)| connection.part(near, far, wanted)).collect() {
                let found = Self { parts, far: (size, counts[1].clone()), ..connection };
                if is_capped && found.parts.iter().any(|part| found.lacks_a_large_solution(part)) {
                    return Err(Error::undecided(
                        "the recurrence holds numbers so long that a larger solution may hide below the precision",
                    ));
                }
                return Ok(found);
            }
            size *= 3;
        }
        Err(Error::undecided(
            "the counts come close to the expansions of their recurrence too late to give the constant",
        ))
    }

    /// Whether a solution that is at least as large as those of the part was taken to be absent.
    fn lacks_a_large_solution(&self, part: &Part) -> bool {
        let prefactor = |index: usize| &self.solutions[index].0.shape.prefactor;
        let Some(&(own, _)) = part.first() else { return false };
        (0..self.solutions.len()).filter(|&index| compare(prefactor(index), prefactor(own)).is_ge()).count()
            > part.len()
    }

    /// For each residue of the step, with the counts of the others set to 0: each constant, with its share of the counts.
    fn solve(&self, start: usize, counts: &[Rational], step: usize) -> Vec<Vec<(Disc, Magnitude)>> {
        let (order, bits) = (self.solutions.len(), self.rates[0].root.bits());
        let row = |(size, count): (usize, &Rational)| -> Vec<Disc> {
            let right = |residue| Disc::rounded(if size % step == residue { count } else { Rational::ZERO }, 0, bits);
            self.solutions.iter().map(|(solution, _)| solution.at(size)).chain((0..step).map(right)).collect()
        };
        let matrix: Vec<Vec<Disc>> = (start..start + order).zip(counts).map(row).collect();
        let mut rows = matrix.clone();
        for column in 0..order {
            let size = |row: &usize| rows[*row][column].size().log2();
            let largest = (column..order).max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(column);
            rows.swap(column, largest);
            let inverse = rows[column][column].centre().reciprocal();
            let pivot: Vec<Disc> = rows[column].iter().map(|entry| (entry * &inverse).centre()).collect();
            for row in &mut rows {
                let factor = row[column].negated();
                dense::add_multiple(row, &factor, &pivot);
            }
            rows[column] = pivot;
        }
        let largest =
            |column: usize| matrix.iter().map(|row| row[column].size()).fold(Magnitude::ZERO, |sum, size| sum + size);
        let of_residue = |right: usize| {
            let unit = largest(right).to_float();
            let share = |(index, row): (usize, &Vec<Disc>)| (row[right].centre(), matrix[0][index].size().over(&unit));
            if unit.is_zero() { Vec::new() } else { rows.iter().enumerate().map(share).collect() }
        };
        (order..order + step).map(of_residue).collect()
    }

    /// `None` unless all constants that matter are known to `bits` bits of the counts.
    fn part(&self, near: &[(Disc, Magnitude)], far: &[(Disc, Magnitude)], bits: u32) -> Option<Part> {
        if far.is_empty() {
            return Some(Part::new());
        }
        let error = |index: usize| (&far[index].0 - &near[index].0).size();
        let is_there = |index: &usize| (error(*index) * far[*index].0.reciprocal_size()).log2() < -SHARED_BITS;
        let prefactor = |index: usize| &self.solutions[index].0.shape.prefactor;
        let largest = (0..far.len()).filter(is_there).max_by(|&a, &b| compare(prefactor(a), prefactor(b)))?;
        let mut part = Part::new();
        for (index, (constant, share)) in far.iter().enumerate() {
            let order = compare(prefactor(index), prefactor(largest));
            let doubt = if is_there(&index) { error(index) } else { constant.size() };
            if order.is_ge() && (doubt * *share).log2() > -f64::from(bits) {
                return None;
            }
            if order.is_eq() && is_there(&index) {
                let rounding = Magnitude::of(&(constant.size().to_float() >> (constant.bits() / 2)));
                part.push((index, constant.clone().widened(doubt + doubt + rounding).into()));
            }
        }
        Some(part)
    }

    /// `1 - |g'/g|`, for the growth `g` of a solution and the next smaller `g'` with the same power of `n!`.
    pub fn gap(&self, of: &Prefactor) -> f64 {
        let alike = self.rates.iter().filter(|rate| rate.factorial == of.factorial);
        let gaps = alike.map(|rate| (&rate.root.modulus() / &of.growth.disc.modulus()).upper());
        gaps.filter(|ratio| *ratio < 1).map(|ratio: Float| (1u32 - ratio).to_f64()).fold(1.0, f64::min)
    }
}
