//! Guesses polynomial relations among truncated series: Hermite-Pade approximation modulo primes, lifted to the
//! integers. A guess is no proof; but a relation that is unique of its size modulo a prime has no proper factor.

use rug::{Integer, Rational};

use super::effort::Effort;
use crate::error::Result;
use crate::number::{Crt, Polynomial, PrimeField, dense};

/// The number of coefficients to guess from at first; it is doubled until the guess is proved.
pub const FIRST_LENGTH: usize = 32;
/// Coefficients that a relation must explain beyond the number of its unknowns.
const SPARE_TERMS: usize = 8;
const TRIED_DEGREES: [usize; 10] = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32];

type Residues = Vec<u64>;

/// What the entries of a column are.
#[derive(Clone, Copy)]
enum Known {
    Coefficients,
    /// At this point and the integers after it.
    ValuesFrom(usize),
}

/// The irreducible polynomial, by powers of the series, that vanishes at it as far as it is known.
pub fn annihilator(series: &[Rational], least_degree: usize, effort: &Effort) -> Result<Option<Vec<Polynomial>>> {
    let columns = |degree: usize| move |field: PrimeField| Some(powers(field, &image(field, series)?, degree));
    let is_in_reach = |&degree: &usize| degree >= least_degree && 2 * (degree + 1) + SPARE_TERMS <= series.len();
    for degree in TRIED_DEGREES.into_iter().filter(is_in_reach) {
        let Some((field, powers)) = images(columns(degree)).next() else { break };
        // Each degree too many adds one multiple of the relation.
        let found = least_relations(field, powers, Known::Coefficients, effort)?.len();
        if (1..=degree).contains(&found) {
            return lift(columns(degree + 1 - found), Known::Coefficients, effort);
        }
    }
    Ok(None)
}

/// The numerator, up to its sign, and the denominator of a fraction that starts like the series.
pub fn fraction(series: &[Rational], effort: &Effort) -> Result<Option<[Polynomial; 2]>> {
    let found = lift(|field| Some(powers(field, &image(field, series)?, 1)), Known::Coefficients, effort)?;
    let both = found.and_then(|both| <[Polynomial; 2]>::try_from(both).ok());
    Ok(both.filter(|[_, below]| !below.coefficient(0).is_zero()))
}

/// Polynomials `A_j` and `B`, the last in the list, with `sum of A_j y^j + B P_y(y) target = 0`, where `P` is the
/// modulus and `y` the generator. The factor `P_y` keeps the discriminant out of them.
pub fn expression(
    target: &[Rational],
    generator: &[Rational],
    modulus: &[Polynomial],
    effort: &Effort,
) -> Result<Option<Vec<Polynomial>>> {
    let slope = dense::derivative(modulus);
    let columns = |field: PrimeField| {
        let mut columns = powers(field, &image(field, generator)?, slope.len() - 1);
        let mut weight = vec![0; target.len()];
        for (poly, power) in slope.iter().zip(&columns) {
            let term = product(field, &image(field, &poly.coefficients())?, power);
            add_multiple(field, &mut weight, field.element(1), &term);
        }
        columns.push(product(field, &weight, &image(field, target)?));
        Some(columns)
    };
    lift(columns, Known::Coefficients, effort)
}

/// The weights of `a(n), a(n - 1), ...` in a recurrence of least order that the counts satisfy from the size `start` on,
/// which is no less than the highest order.
pub fn recurrence(
    counts: &[Rational],
    start: usize,
    highest_order: usize,
    effort: &Effort,
) -> Result<Option<Vec<Polynomial>>> {
    for order in 0..=highest_order {
        let columns = |field: PrimeField| {
            let image = image(field, counts)?;
            Some((0..=order).map(|lag| image[start - lag..image.len() - lag].to_vec()).collect())
        };
        if let Some(weights) = lift(columns, Known::ValuesFrom(start), effort)?.filter(|weights| !weights[0].is_zero())
        {
            return Ok(Some(weights));
        }
    }
    Ok(None)
}

fn images(columns: impl Fn(PrimeField) -> Option<Vec<Residues>>) -> impl Iterator<Item = (PrimeField, Vec<Residues>)> {
    PrimeField::with_roots(2).filter_map(move |field| Some((field, columns(field)?)))
}

/// The primitive integer relation whose image modulo each prime is the only least one, if it has the last column.
fn lift(
    columns: impl Fn(PrimeField) -> Option<Vec<Residues>>,
    known: Known,
    effort: &Effort,
) -> Result<Option<Vec<Polynomial>>> {
    let (mut fields, mut relations) = (Vec::new(), Vec::<Residues>::new());
    for (field, columns) in images(columns) {
        let count = columns.len();
        let Ok([relation]) = <[Residues; 1]>::try_from(least_relations(field, columns, known, effort)?) else { break };
        let Some(&unit) = relation.iter().skip(count - 1).step_by(count).find(|value| **value != 0) else { break };
        if relations.first().is_some_and(|first| first.len() != relation.len()) {
            break;
        }
        let unit = field.inverse(unit);
        relations.push(relation.iter().map(|value| field.value(field.mul(*value, unit))).collect());
        fields.push(field);
        effort.spend(200.0 * (fields.len() * (fields.len() + relation.len())) as f64)?;
        let crt = Crt::new(&fields);
        let lifted: Vec<_> =
            (0..relation.len()).map(|index| crt.combine(relations.iter().map(|image| image[index]))).collect();
        if let Some(flat) = small_multiple(&lifted, &fields.iter().map(|field| Integer::from(field.prime())).product())
        {
            return Ok(Some((0..count).map(|column| flat.every(column, count)).collect()));
        }
    }
    Ok(None)
}

/// A multiple of the residues that is too small to be chance, listed as one polynomial. Each residue adds the
/// denominator that Wang's rational reconstruction finds for it.
fn small_multiple(residues: &[Integer], modulus: &Integer) -> Option<Polynomial> {
    let bound = Integer::from(modulus.sqrt_ref()) >> 8u32;
    let mut multiplier = Integer::from(1);
    let centred =
        |value: &Integer, multiplier: &Integer| Integer::from(value * multiplier).div_rem_round(modulus.clone()).1;
    for value in residues {
        let mut previous = (modulus.clone(), Integer::new());
        let mut current = (centred(value, &multiplier).abs(), Integer::from(1));
        while current.0 > bound {
            let (quotient, remainder) = previous.0.div_rem(current.0.clone());
            let next = (remainder, previous.1 + quotient * &current.1);
            (previous, current) = (current, next);
        }
        multiplier *= current.1;
        if multiplier > bound {
            return None;
        }
    }
    Some(Polynomial::from_integers(residues.iter().map(|value| centred(value, &multiplier))).primitive())
}

/// `None` if the prime divides a denominator.
fn image(field: PrimeField, series: &[Rational]) -> Option<Residues> {
    series.iter().map(|value| (field.integer(value.denom()) != 0).then(|| field.rational(value))).collect()
}

fn add_multiple(field: PrimeField, target: &mut [u64], factor: u64, source: &[u64]) {
    target.iter_mut().zip(source).for_each(|(sum, value)| *sum = field.add(*sum, field.mul(factor, *value)));
}

/// As long as the second factor.
fn product(field: PrimeField, a: &[u64], b: &[u64]) -> Residues {
    let mut product = vec![0; b.len()];
    for (shift, &factor) in a.iter().enumerate().take(b.len()).filter(|(_, factor)| **factor != 0) {
        add_multiple(field, &mut product[shift..], factor, b);
    }
    product
}

fn powers(field: PrimeField, series: &[u64], degree: usize) -> Vec<Residues> {
    let mut powers = vec![(0..series.len()).map(|order| field.element((order == 0).into())).collect::<Residues>()];
    for power in 0..degree {
        powers.push(product(field, &powers[power], series));
    }
    powers
}

/// A combination of the columns with polynomial weights, and its value.
struct Row {
    /// The weight of column `c` has its coefficient of `z^i` at `i * columns + c`.
    weights: Residues,
    value: Residues,
}

/// A basis of the relations of least degree, if that degree is too low to be chance. This is the order basis
/// algorithm of Beckermann and Labahn.
fn least_relations(field: PrimeField, columns: Vec<Residues>, known: Known, effort: &Effort) -> Result<Vec<Residues>> {
    let (count, length) = (columns.len(), columns[0].len());
    effort.spend(3.0 * (count * length * (length + 100)) as f64)?;
    let unit = |column: usize| (0..count).map(|other| field.element((other == column).into())).collect();
    let mut rows: Vec<Row> = (0..).zip(columns).map(|(column, value)| Row { weights: unit(column), value }).collect();
    for order in 0..length {
        let unsettled = (0..count).filter(|&row| rows[row].value[order] != 0);
        let Some(chosen) = unsettled.min_by_key(|&row| rows[row].weights.len()) else { continue };
        let mut pivot = rows.remove(chosen);
        let inverse = field.sub(0, field.inverse(pivot.value[order]));
        for row in rows.iter_mut().filter(|row| row.value[order] != 0) {
            let factor = field.mul(row.value[order], inverse);
            add_multiple(field, &mut row.value[order..], factor, &pivot.value[order..]);
            add_multiple(field, &mut row.weights, factor, &pivot.weights);
        }
        // The pivot is multiplied by the variable, less the point.
        let earlier = pivot.weights.clone();
        pivot.weights.splice(0..0, std::iter::repeat_n(0, count));
        match known {
            Known::Coefficients => {
                pivot.value.pop();
                pivot.value.insert(0, 0);
            }
            Known::ValuesFrom(first) => {
                add_multiple(field, &mut pivot.weights, field.signed(-((first + order) as i64)), &earlier);
                (0..)
                    .zip(&mut pivot.value[order..])
                    .for_each(|(gap, value)| *value = field.mul(*value, field.element(gap)));
            }
        }
        rows.insert(chosen, pivot);
    }
    let least = rows.iter().map(|row| row.weights.len()).min().unwrap_or(0);
    // A series with long gaps has false relations that explain a gap more than they should, so the margin grows.
    let is_least = |weights: &Residues| weights.len() == least && least + SPARE_TERMS.max(length / 5) <= length;
    Ok(rows.into_iter().map(|row| row.weights).filter(is_least).collect())
}
