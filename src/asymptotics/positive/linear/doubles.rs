//! Large systems in doubles: elimination while it stays sparse, then dense LU or a Krylov method on what is left.

use itertools::Itertools;
use nalgebra::{DMatrix, DVector, Dyn, LU};

use super::Row;
use super::elimination::Elimination;
use crate::number::lanes::autovectorised;

/// Pivots that change more entries than this make the rest denser than it is worth.
const SPARSE_PIVOT: usize = 9;
const LARGEST_DENSE: usize = 120;
const KRYLOV_DIMENSION: usize = 400;
/// The partial sums of a dot product. Their number is fixed, so that every processor rounds alike.
const PARTIAL_SUMS: usize = 32;

#[derive(Debug, Clone)]
pub struct Doubles {
    elimination: Elimination<f64>,
    rest: Rest,
}

#[derive(Debug, Clone)]
enum Rest {
    Dense(LU<f64, Dyn, Dyn>),
    /// The first entry of each row, then the second, and so on: one run, in which no sum waits for the one before.
    Sparse(Vec<(u32, u32, f64)>),
}

impl Doubles {
    pub fn new(rows: &[Row<f64>]) -> Option<Self> {
        let elimination = Elimination::new(rows, SPARSE_PIVOT)?;
        let size = elimination.rest_rows.len();
        let entries = (0..)
            .zip(&elimination.rest_rows)
            .flat_map(|(i, row)| row.iter().enumerate().map(move |(place, &(j, entry))| (place, (i, j as u32, entry))));
        let rest = if size <= LARGEST_DENSE {
            let mut matrix = DMatrix::identity(size, size);
            entries.for_each(|(_, (i, j, entry))| matrix[(i as usize, j as usize)] -= entry);
            Rest::Dense(matrix.lu())
        } else {
            Rest::Sparse(entries.sorted_by_key(|(place, _)| *place).map(|(_, entry)| entry).collect())
        };
        Some(Self { elimination, rest })
    }

    /// An approximation, which the caller checks by its residual.
    pub fn solve(&self, vector: Vec<f64>, tolerance: f64) -> Vec<f64> {
        self.elimination.solve(vector, |rest| {
            let rest = DVector::from_vec(rest);
            let solved = match &self.rest {
                Rest::Dense(factors) => factors.solve(&rest),
                Rest::Sparse(entries) => arnoldi(entries, &rest, tolerance),
            };
            solved.unwrap_or(rest).data.into()
        })
    }
}

/// The full orthogonalisation method: the solution in a Krylov space whose residual is orthogonal to that space.
fn arnoldi(entries: &[(u32, u32, f64)], target: &DVector<f64>, tolerance: f64) -> Option<DVector<f64>> {
    let length = Some(target.norm()).filter(|&length| length > 0.0)?;
    let mut basis = vec![target / length];
    // The Hessenberg matrix of `1 - J`, and its left null vector. The relative residual is 1 over the last entry of that.
    let (mut columns, mut null) = (Vec::new(), vec![1.0]);
    for k in 0..KRYLOV_DIMENSION {
        let mut next = DVector::zeros(target.len());
        let (product, latest) = (next.as_mut_slice(), basis[k].as_slice());
        entries.iter().for_each(|&(i, j, entry)| product[i as usize] += entry * latest[j as usize]);
        let mut column = Vec::with_capacity(k + 2);
        column.extend(basis.iter().map(|earlier| -remove_component(product, earlier.as_slice())));
        column[k] += 1.0;
        let below = next.norm();
        null.push(-column.iter().zip(&null).map(|(entry, weight)| entry * weight).sum::<f64>() / below);
        column.push(below);
        columns.push(column);
        if !null[k + 1].is_finite() || null[k + 1].abs() * tolerance >= 1.0 {
            break;
        }
        basis.push(next / -below);
    }
    let size = columns.len();
    let square = DMatrix::from_fn(size, size, |i, j| columns[j].get(i).copied().unwrap_or(0.0));
    let weights = square.lu().solve(&DVector::from_fn(size, |i, _| if i == 0 { length } else { 0.0 }))?;
    Some(DMatrix::from_columns(&basis[..size]) * weights)
}

/// Makes a vector orthogonal to a unit vector, and gives the multiple of that which it has lost.
fn remove_component(vector: &mut [f64], unit: &[f64]) -> f64 {
    autovectorised(
        #[inline(always)]
        || {
            let ((left, left_rest), (right, right_rest)) =
                (vector.as_chunks::<PARTIAL_SUMS>(), unit.as_chunks::<PARTIAL_SUMS>());
            let mut sums = [0.0; PARTIAL_SUMS];
            for (left, right) in left.iter().zip(right) {
                for index in 0..PARTIAL_SUMS {
                    sums[index] += left[index] * right[index];
                }
            }
            let share = left_rest.iter().zip(right_rest).map(|(x, y)| x * y).sum::<f64>() + sums.iter().sum::<f64>();
            for (entry, along) in vector.iter_mut().zip(unit) {
                *entry -= share * along;
            }
            share
        },
    )
}
