//! Large systems in doubles: elimination while it stays sparse, then dense LU or a Krylov method on what is left.

use nalgebra::{DMatrix, DVector, Dyn, LU};

use super::Row;
use super::elimination::Elimination;

/// Pivots that change more entries than this make the rest denser than it is worth.
const SPARSE_PIVOT: usize = 9;
const LARGEST_DENSE: usize = 120;
const KRYLOV_DIMENSION: usize = 400;

#[derive(Debug, Clone)]
pub struct Doubles {
    elimination: Elimination<f64>,
    dense: Option<LU<f64, Dyn, Dyn>>,
}

impl Doubles {
    pub fn new(rows: &[Row<f64>]) -> Option<Self> {
        let elimination = Elimination::new(rows, SPARSE_PIVOT)?;
        let size = elimination.rest_rows.len();
        let dense = (size <= LARGEST_DENSE).then(|| {
            let mut matrix = DMatrix::identity(size, size);
            for (i, row) in elimination.rest_rows.iter().enumerate() {
                row.iter().for_each(|&(j, entry)| matrix[(i, j)] -= entry);
            }
            matrix.lu()
        });
        Some(Self { elimination, dense })
    }

    /// An approximation, which the caller checks by its residual.
    pub fn solve(&self, vector: Vec<f64>, tolerance: f64) -> Vec<f64> {
        self.elimination.solve(vector, |rest| {
            let rest = DVector::from_vec(rest);
            let solved = match &self.dense {
                Some(factors) => factors.solve(&rest),
                None => arnoldi(&self.elimination.rest_rows, &rest, tolerance),
            };
            solved.unwrap_or(rest).data.into()
        })
    }
}

/// The full orthogonalisation method: the solution in a Krylov space whose residual is orthogonal to that space.
fn arnoldi(rows: &[Row<f64>], target: &DVector<f64>, tolerance: f64) -> Option<DVector<f64>> {
    let length = Some(target.norm()).filter(|&length| length > 0.0)?;
    let mut basis = vec![target / length];
    // One run of entries is read much faster than many short rows.
    let entries =
        Vec::from_iter((0u32..).zip(rows).flat_map(|(i, row)| row.iter().map(move |&(j, entry)| (i, j as u32, entry))));
    // The Hessenberg matrix of `1 - J`, and its left null vector. The relative residual is 1 over the last entry of that.
    let (mut columns, mut null) = (Vec::new(), vec![1.0]);
    for k in 0..KRYLOV_DIMENSION {
        let mut next = DVector::zeros(rows.len());
        let (product, latest) = (next.as_mut_slice(), basis[k].as_slice());
        entries.iter().for_each(|&(i, j, entry)| product[i as usize] += entry * latest[j as usize]);
        let mut column = Vec::with_capacity(k + 2);
        for earlier in &basis {
            let share = next.dot(earlier);
            next.axpy(-share, earlier, 1.0);
            column.push(-share);
        }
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
