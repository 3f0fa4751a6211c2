//! The forms of the solutions of a recurrence at infinity, from Newton polygons.
//!
//! The degrees of the weights give the powers of `n!`, and their leading coefficients the growth rates. With such a
//! factor taken out, the recurrence is written in the difference operator, which multiplies `exp(c n^b)` by about
//! `c b n^(b - 1)`. A second polygon then gives the stretched exponentials, and what is left an equation for the powers.

use rug::{Integer, Rational};

use super::value::Scalar;
use crate::algebraic::{Disc, Effort, discs, isolate};
use crate::error::{Error, Result};
use crate::number::{Coefficient, Polynomial, Real, dense, lcm};

/// Expansions run in powers of `n^(-1/k)` up to this `k`.
const LARGEST_RAMIFICATION: usize = 24;

/// A root of the characteristic polynomial that goes with one power of `n!`.
pub struct Rate {
    pub factorial: Rational,
    pub root: Disc,
    /// Irreducible.
    pub polynomial: Polynomial,
    pub multiplicity: usize,
}

/// `n!^factorial growth^n exp(sum of c n^b)`
#[derive(Debug, Clone)]
pub struct Prefactor {
    pub factorial: Rational,
    pub growth: Scalar,
    /// Each `b` with its `c`, by falling `b`.
    pub stretch: Vec<(Rational, Scalar)>,
}

/// A solution that starts with `prefactor n^exponent log(n)^log_power / log_power!`.
#[derive(Debug, Clone)]
pub struct Shape {
    pub prefactor: Prefactor,
    pub exponent: Scalar,
    pub log_power: usize,
    /// Its roots are the exponents of this prefactor.
    pub indicial: Vec<Scalar>,
    /// The steps of `n^(-1/ramification)` by which the recurrence lowers a power of `n`.
    pub loss: usize,
}

/// The recurrence `sum of weights[k](n) a(n + k) = 0`, whose first and last weight are not 0.
pub struct Operator<'a> {
    pub weights: &'a [Polynomial],
    pub effort: &'a Effort,
}

/// From the last point leftwards: the slopes of the lower convex hull, each with the ends of its edge.
fn edges(heights: &[Option<Rational>]) -> Vec<(Rational, usize, usize)> {
    let (mut edges, mut right) = (Vec::new(), heights.len() - 1);
    let slope = |left: usize, right: usize| Some((heights[left].clone()? - heights[right].as_ref()?) / (right - left));
    while let Some((slope, left)) = (0..right).filter_map(|left| Some((slope(left, right)?, left))).min() {
        edges.push((slope, left, right));
        right = left;
    }
    edges
}

fn steps(exponent: Rational, ramification: usize) -> usize {
    (exponent * ramification).to_f64() as usize
}

impl Prefactor {
    pub fn ramification(&self) -> usize {
        let exponents = self.stretch.iter().map(|(exponent, _)| exponent).chain([&self.factorial]);
        exponents.map(|exponent| exponent.denom().to_usize_wrapping()).fold(1, lcm)
    }

    /// The logarithm of the prefactor at `n + shift` over that at `n`, less its part in `log(n)` and the growth.
    fn log_ratio(&self, shift: usize, length: usize) -> Vec<Scalar> {
        let (ramification, like) = (self.ramification(), &self.growth);
        let mut series = vec![like.integer(&Integer::ZERO); length];
        let mut powers = vec![Integer::from(-1); shift];
        for (order, slot) in (1u32..).zip(series.iter_mut().step_by(ramification).skip(1)) {
            (1..).zip(&mut powers).for_each(|(base, power): (i32, _)| *power *= -base);
            *slot = like.rational(&(self.factorial.clone() * powers.iter().sum::<Integer>() / order));
        }
        for (exponent, constant) in &self.stretch {
            let (first, mut binomial) = (steps(1 - exponent.clone(), ramification), Rational::from(1));
            for (order, slot) in (0u32..).zip(series.iter_mut().skip(first).step_by(ramification)) {
                binomial *= (exponent.clone() - order) * shift / (order + 1);
                *slot = &*slot + &constant.scale(&binomial);
            }
        }
        series
    }
}

/// Of a series without constant term, by `f' = a' f`.
fn exponential(series: &[Scalar]) -> Vec<Scalar> {
    let (slope, like) = (dense::derivative(series), &series[0]);
    let mut result = vec![like.integer(&Integer::ZERO); series.len()];
    for order in 0..series.len() {
        let known = if order == 0 { like.integer(Integer::ONE) } else { result[order].scale(&(1, order).into()) };
        dense::add_multiple(&mut result[order + 1..], &known, &slope);
        result[order] = known;
    }
    result
}

impl Operator<'_> {
    pub fn rates(&self, bits: u32) -> Result<Vec<Rate>> {
        let height = |weight: &Polynomial| (!weight.is_zero()).then(|| -Rational::from(weight.degree()));
        let mut rates = Vec::new();
        for (slope, left, right) in edges(&Vec::from_iter(self.weights.iter().map(height))) {
            let on_edge = |shift: usize| {
                let degree = self.weights[right].degree() - slope.clone() * (right - shift);
                if self.weights[shift].degree() == degree { self.weights[shift].leading() } else { Rational::new() }
            };
            let characteristic = Polynomial::from_rationals(&Vec::from_iter((left..=right).map(on_edge)));
            for polynomial in characteristic.factors().ok_or_else(too_involved)? {
                let quotients =
                    std::iter::successors(Some(characteristic.clone()), |it| it.exact_quotient(&polynomial));
                let multiplicity = quotients.count() - 1;
                for root in isolate(&discs(&polynomial, bits), self.effort)? {
                    rates.push(Rate { factorial: -slope.clone(), root, polynomial: polynomial.clone(), multiplicity });
                }
            }
        }
        Ok(rates)
    }

    /// The weights of the recurrence that a solution over the prefactor satisfies, as series in `n^(-1/ramification)`.
    pub fn twisted(&self, prefactor: &Prefactor, length: usize) -> Result<Vec<Vec<Scalar>>> {
        let (ramification, like) = (prefactor.ramification(), &prefactor.growth);
        self.spend(self.weights.len() * length * length, like)?;
        let degree = |shift: usize| prefactor.factorial.clone() * shift + self.weights[shift].degree();
        let present = || (0..self.weights.len()).filter(|&shift| !self.weights[shift].is_zero());
        let top = present().map(degree).max().unwrap_or_default();
        let mut twisted = vec![vec![like.integer(&Integer::ZERO); length]; self.weights.len()];
        for shift in present() {
            let power = crate::number::power(like.integer(Integer::ONE), like, &shift.into(), Scalar::times);
            let ratio = exponential(&prefactor.log_ratio(shift, length));
            let starts = (steps(&top - degree(shift), ramification)..length).step_by(ramification);
            for (start, coefficient) in starts.zip(self.weights[shift].coefficients().iter().rev()) {
                dense::add_multiple(&mut twisted[shift][start..], &power.scale(coefficient), &ratio);
            }
        }
        Ok(twisted)
    }

    /// Pays for so many products.
    pub fn spend(&self, products: usize, like: &Scalar) -> Result<()> {
        self.effort.spend(products as f64 * like.product_cost())
    }

    /// The solutions with this rate, for which `exact` may give the root.
    pub fn shapes(&self, rate: &Rate, exact: Option<Real>) -> Result<Vec<Shape>> {
        let growth = Scalar { disc: rate.root.clone(), exact };
        let prefactor = Prefactor { factorial: rate.factorial.clone(), growth, stretch: Vec::new() };
        self.refined(&prefactor, rate.multiplicity, rate.multiplicity)
    }

    /// The `count` solutions whose prefactors start with this one, of the `all` that have its rate.
    fn refined(&self, prefactor: &Prefactor, count: usize, all: usize) -> Result<Vec<Shape>> {
        let (ramification, zero) = (prefactor.ramification(), prefactor.growth.integer(&Integer::ZERO));
        if ramification > LARGEST_RAMIFICATION {
            return Err(too_involved());
        }
        // The weights of the powers of the difference operator. None that matters starts after `n^-all`.
        let length = ramification * all + 1;
        let mut differences = vec![vec![zero.clone(); length]; count + 1];
        for (shift, weight) in self.twisted(prefactor, length)?.iter().enumerate() {
            for (order, sum) in (0..).zip(&mut differences) {
                dense::add_multiple(sum, &zero.integer(&Integer::from(shift).binomial(order)), weight);
            }
        }
        let valuation = |series: &Vec<Scalar>| series.iter().position(|value| !value.may_be_zero());
        let heights = Vec::from_iter(differences.iter().map(|it| Some(Rational::from((valuation(it)?, ramification)))));
        // The coefficient on a line through a point of the polygon.
        let on_line = |order: usize, slope: &Rational, end: usize| {
            let place = (heights[end].clone()? + slope.clone() * (end - order)) * ramification;
            differences[order].get(place.to_f64() as usize).filter(|_| place.is_integer()).cloned()
        };
        let (mut shapes, mut regular) = (Vec::new(), count);
        for (slope, left, right) in edges(&heights).into_iter().take_while(|(slope, ..)| *slope < 1) {
            let edge = (left..=right).map(|order| on_line(order, &slope, right).unwrap_or(zero.clone()));
            let exponent: Rational = 1 - slope.clone();
            if prefactor.stretch.last().map_or(Rational::ONE, |(last, _)| last) <= &exponent {
                return Err(too_involved());
            }
            for (root, multiplicity) in Scalar::roots(&Vec::from_iter(edge), self.effort)? {
                let mut finer = prefactor.clone();
                finer.stretch.push((exponent.clone(), root.scale(&exponent.clone().recip())));
                shapes.extend(self.refined(&finer, multiplicity, all)?);
            }
            regular = left;
        }
        if regular > 0 {
            let loss = steps(heights[regular].clone().ok_or_else(too_involved)? + regular, ramification);
            // Horner's rule in the falling factorials of the exponent.
            let indicial = (0..=regular).rev().fold(Vec::new(), |sum: Vec<Scalar>, order| {
                let factor = [zero.integer(&-Integer::from(order)), zero.integer(Integer::ONE)];
                let mut sum =
                    dense::multiply_add(&sum, &factor, &Vec::from_iter(on_line(order, Rational::ONE, regular)));
                sum.truncate(regular + 1 - order);
                sum
            });
            for (exponent, multiplicity) in Scalar::roots(&indicial, self.effort)? {
                let shape =
                    Shape { prefactor: prefactor.clone(), exponent, log_power: 0, indicial: indicial.clone(), loss };
                shapes.extend((0..multiplicity).map(|log_power| Shape { log_power, ..shape.clone() }));
            }
        }
        Ok(shapes)
    }
}

fn too_involved() -> Error {
    Error::undecided("the solutions of the counts' recurrence are too involved to expand")
}
