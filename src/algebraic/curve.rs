//! A power series with its minimal polynomial, and the series of its coefficients in arithmetic progression.

use std::rc::Rc;

use rug::Rational;

use super::effort::Effort;
use super::field::{Element, Embedding};
use super::guess::{self, FIRST_LENGTH};
use super::polynomials::{discriminant, make_primitive, with_roots_raised};
use super::truncated::Truncated;
use crate::error::Result;
use crate::number::{Coefficient, Polynomial, gcd};

/// Further coefficients come from the minimal polynomial, at a cost that does not depend on how the series was written.
const DIRECT_LENGTH: usize = 256;

type Source<'a> = Rc<dyn Fn(usize) -> Result<Vec<Rational>> + 'a>;

#[derive(Clone)]
pub struct Curve<'a> {
    /// Irreducible, by powers of the series.
    pub polynomial: Vec<Polynomial>,
    /// It vanishes wherever a branch is ramified, but for the origin. It is 0 if nothing is known.
    pub branch_points: Polynomial,
    /// The series lies in a field of this degree, which is unchanged when `z` turns by a root of unity of this order.
    field: (usize, usize),
    source: Source<'a>,
}

/// The series `z^offset curve(z^step)`.
pub struct Multisection<'a> {
    pub curve: Curve<'a>,
    pub offset: usize,
    pub step: usize,
}

impl<'a> Curve<'a> {
    /// The element must be a power series.
    pub fn new(embedding: &'a Embedding, element: Element) -> Result<Self> {
        let field = &embedding.field;
        let polynomial = field.minimal_polynomial(&element)?;
        let equation = polynomial.clone();
        let source = move |length: usize| {
            let first = embedding.series(&element, length.min(DIRECT_LENGTH))?;
            if length <= DIRECT_LENGTH {
                return Ok(first);
            }
            let continued = Truncated::new(&first).continued(&equation, length, field.effort)?;
            continued.map_or_else(|| embedding.series(&element, length), Ok)
        };
        let mut curve = Self::of_series(polynomial, Rc::new(source));
        if curve.degree() > 1 && curve.degree() == field.degree() {
            // Where only two values of the element cross, those of the generator mostly do not.
            curve.branch_points = discriminant(&field.modulus, field.effort)?;
            let generator = field.generator()?;
            let generator =
                Self::of_series(field.modulus.clone(), Rc::new(move |length| embedding.series(&generator, length)));
            curve.field.1 = generator.progression()?.1;
        }
        Ok(curve)
    }

    fn of_series(polynomial: Vec<Polynomial>, source: Source<'a>) -> Self {
        Self { field: (polynomial.len() - 1, 1), polynomial, branch_points: Polynomial::zero(), source }
    }

    /// `numerator / denominator` without its polynomial part, which no large coefficient feels.
    fn of_fraction(numerator: &Polynomial, denominator: &Polynomial) -> Self {
        let mut polynomial = vec![-&numerator.div_rem(denominator).1, denominator.clone()];
        make_primitive(&mut polynomial);
        let (numerator, denominator) = (Truncated::new(&(-&polynomial[0]).coefficients()), polynomial[1].clone());
        Self::of_series(polynomial, Rc::new(move |length| Ok(numerator.over(&denominator, length))))
    }

    pub fn degree(&self) -> usize {
        self.polynomial.len() - 1
    }

    pub fn leading(&self) -> &Polynomial {
        &self.polynomial[self.degree()]
    }

    pub fn series(&self, length: usize) -> Result<Vec<Rational>> {
        if length == 0 { Ok(Vec::new()) } else { (self.source)(length) }
    }

    /// The series with the longest step that has the same coefficients, or in a rational function all but a few.
    pub fn deflated(&self) -> Result<Multisection<'a>> {
        let whole =
            if self.degree() == 1 { Self::of_fraction(&-&self.polynomial[0], self.leading()) } else { self.clone() };
        let (offset, step) = whole.progression()?;
        if step == 1 {
            return Ok(Multisection { curve: whole, offset, step });
        }
        let start = whole.polynomial[0].valuation().unwrap_or(0) % step;
        let deflate = |(power, poly): (usize, &Polynomial)| poly.shifted(offset * power).every(start, step);
        let mut polynomial: Vec<_> = whole.polynomial.iter().enumerate().map(deflate).collect();
        make_primitive(&mut polynomial);
        // The branch points come in whole orbits, so each part of their polynomial vanishes on them.
        let parts = (0..step).map(|start| whole.branch_points.every(start, step));
        let branch_points = parts.fold(Polynomial::zero(), |common, part| common.gcd(&part));
        let field = (whole.field.0, whole.field.1 / gcd(whole.field.1, step));
        Ok(Multisection {
            curve: Self { polynomial, branch_points, field, source: whole.every(offset, step) },
            offset,
            step,
        })
    }

    /// The residue and the modulus of the sizes whose coefficients are not 0.
    fn progression(&self) -> Result<(usize, usize)> {
        // A rotation that keeps the polynomial keeps the series, if it keeps the terms that tell it from the other roots.
        let mut length = FIRST_LENGTH;
        let sizes: Vec<usize> = loop {
            if self.degree() == 1 {
                break self.polynomial[0].valuation().into_iter().collect();
            }
            let series = self.series(length)?;
            let truncated = Truncated::new(&series);
            if truncated.valuation().and(truncated.distance_to_other_roots(&self.polynomial)).is_some() {
                break (0..length).filter(|&size| !series[size].is_zero()).collect();
            }
            length *= 2;
        };
        let Some(&first) = sizes.first() else { return Ok((0, 1)) };
        let weights = |(power, poly)| Polynomial::terms(poly).map(move |(size, _)| size + first * power);
        let base = self.polynomial[0].valuation().unwrap_or(0);
        let differences =
            self.polynomial.iter().enumerate().flat_map(weights).map(|weight: usize| weight.abs_diff(base));
        let step = differences.chain(sizes.iter().map(|size| size - first)).fold(0, gcd).max(1);
        Ok((first % step, step))
    }

    fn every(&self, start: usize, step: usize) -> Source<'a> {
        let source = Rc::clone(&self.source);
        Rc::new(move |length| {
            Ok(source(start + step * (length - 1) + 1)?.into_iter().skip(start).step_by(step).collect())
        })
    }

    /// At least the degree of the field that holds the series at all rotations of `z` by this fraction of a turn.
    pub fn degree_of_rotations(&self, step: usize) -> f64 {
        (self.field.0 as f64).powi((step / gcd(step, self.field.1)) as i32)
    }

    /// Likewise, and lower where some rotations only permute the roots of the polynomial: each further root that is
    /// adjoined then has a degree one less.
    pub fn degree_of_sections(&self, step: usize) -> f64 {
        let by_permutations = |order: usize| {
            let of_roots: f64 = (1..=self.degree()).rev().take(order).map(|degree| degree as f64).product();
            of_roots.powi((step / order) as i32)
        };
        let orders = (2..=step).filter(|&order| step.is_multiple_of(order) && self.is_symmetric(order));
        orders.map(by_permutations).fold(self.degree_of_rotations(step), f64::min)
    }

    /// Whether `P(w z, w^k y)` is a multiple of `P(z, y)` for some `k`, where `w` is a root of unity of this order.
    fn is_symmetric(&self, order: usize) -> bool {
        (0..order).any(|k| {
            let weights = |(power, poly)| Polynomial::terms(poly).map(move |(size, _)| (size + k * power) % order);
            let mut weights = self.polynomial.iter().enumerate().flat_map(weights);
            let first: Option<usize> = weights.next();
            weights.all(|weight| Some(weight) == first)
        })
    }

    /// The parts of the series on these residues. In a rational function, a polynomial may be left out.
    pub fn sections(&self, offsets: &[usize], step: usize, effort: &Effort) -> Result<Vec<Multisection<'a>>> {
        let multisection = |curve, offset| Multisection { curve, offset, step };
        if self.degree() > 1 {
            let section = |&offset: &usize| Ok(multisection(self.section(offset, step, effort)?, offset));
            return offsets.iter().map(section).collect();
        }
        let denominator = with_roots_raised(self.leading(), step, effort)?;
        effort.spend(50.0 * (denominator.degree() * step * self.leading().degree()) as f64)?;
        let numerator = &-&self.polynomial[0] * &denominator.inflate(step).over(self.leading());
        let content = numerator.content();
        let (numerator, denominator) = (numerator.scale(&content.clone().recip()), denominator.scale(&content.recip()));
        Ok(offsets
            .iter()
            .map(|&offset| multisection(Self::of_fraction(&numerator.every(offset, step), &denominator), offset))
            .collect())
    }

    /// Guessed, and proved by counting: a function that is not 0 has no more zeros at the origin than it has poles.
    fn section(&self, offset: usize, step: usize, effort: &Effort) -> Result<Self> {
        let source = self.every(offset, step);
        let width = |polys: &[Polynomial]| polys.iter().map(Polynomial::degree).max().unwrap_or(0) as f64;
        // Poles per sheet: those of all the rotations, and those of the shift.
        let poles = step as f64 * width(&self.polynomial) / self.degree() as f64 + offset as f64;
        let sheets = self.degree_of_sections(step);
        // The series is needed up to the number of zeros.
        let cost = |zeros: f64, powers: usize| (100.0 + 10.0 * powers as f64) * zeros * zeros;
        effort.admit(cost(sheets * poles, 2))?;
        let mut length = FIRST_LENGTH;
        loop {
            if let Some(polynomial) = guess::annihilator(&source(length)?, 1, effort)? {
                let poles_of_value = step as f64 * width(&polynomial) + (polynomial.len() - 1) as f64 * poles;
                let needed = sheets * poles_of_value / step as f64 + 2.0;
                effort.spend(cost(needed * step as f64, polynomial.len()))?;
                if Truncated::new(&source(needed as usize)?).substituted_in(&polynomial).valuation().is_none() {
                    let mut curve = Self::of_series(polynomial, source);
                    if !self.branch_points.is_zero() {
                        curve.branch_points = with_roots_raised(&self.branch_points.squarefree_part(), step, effort)?;
                    }
                    return Ok(curve);
                }
            }
            length *= 2;
        }
    }
}
