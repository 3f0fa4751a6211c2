//! The coefficients of several series against those of the first, residue by residue.

use std::cmp::Ordering;

use super::behaviour::{Asymptotics, Behaviour, Residue};
use super::scale::{Scale, Term};
use super::transseries::Transseries;
use crate::number::lcm;

pub struct Joint {
    /// Of the first series, modulo the period of them all.
    pub counts: Asymptotics,
    /// By residue of `counts` and by series: the coefficients, over the factor of the counts that is no power of `n` or
    /// `log(n)`. The first of each row has a leading term.
    pub rows: Vec<Vec<Transseries>>,
}

impl Joint {
    /// `share_growth` says that on each residue the series are known to differ only by powers of `n` and `log(n)`.
    pub fn new(behaviours: &[Behaviour], share_growth: bool) -> Result<Self, String> {
        if behaviours[0].asymptotics.as_ref()?.residues.is_empty() {
            return Err("the class is finite".into());
        }
        let all = behaviours.iter().map(|each| each.asymptotics.as_ref()).collect::<Result<Vec<_>, _>>()?;
        let counts = all[0].with_period(all.iter().fold(1, |period, each| lcm(period, each.period)));
        let mut rows = Vec::new();
        for first in &counts.residues {
            let mut row = vec![in_powers(first)?];
            for other in all[1..].iter().map(|each| each.at_size(first.residue)) {
                let order = match other {
                    None => Ordering::Less,
                    Some(_) if share_growth => Ordering::Equal,
                    Some(other) => other
                        .factor
                        .scale
                        .compare_beyond_powers(&first.factor.scale)
                        .ok_or_else(|| why_incomparable(&other.factor.scale, &first.factor.scale))?,
                };
                row.push(match (order, other) {
                    (Ordering::Greater, _) => return Err("it grows exponentially".into()),
                    (Ordering::Equal, Some(other)) => in_powers(other)?,
                    _ => Transseries::of(Term::vanishing(first.factor.constant.bits())),
                });
            }
            row[0].leading().ok_or("the counts have no leading term")?;
            rows.push(row);
        }
        Ok(Self { counts, rows })
    }

    /// Whether on every residue the counts have these powers of `n` and `log(n)`.
    pub fn counts_have(&self, powers: &Scale) -> bool {
        self.rows.iter().all(|row| row[0].terms[0].has_scale(powers))
    }

    /// The leading term of one series over the first.
    pub fn quotient(&self, index: usize) -> Result<Option<Term>, String> {
        self.on_all_residues(|row| row[index].leading_over(&row[0].terms[0]))
    }

    /// One term for all residues. `Ok(None)` if on some residue no term is known yet.
    pub fn on_all_residues(
        &self,
        moment: impl Fn(&[Transseries]) -> Result<Option<Term>, String>,
    ) -> Result<Option<Term>, String> {
        let terms: Option<Vec<Term>> = self.rows.iter().map(|row| moment(row)).collect::<Result<_, _>>()?;
        let Some(terms) = terms else { return Ok(None) };
        match terms[1..].iter().try_fold(terms[0].clone(), Term::merged) {
            Some(merged) => Ok(Some(merged)),
            None if terms.iter().all(|term| term.trend().is_lt()) => {
                Ok(Some(Term::vanishing(terms[0].constant.bits())))
            }
            None => Err("it depends on the residue of n modulo the period".into()),
        }
    }
}

/// The series, times the constant and the powers of its factor.
fn in_powers(Residue { factor, series, .. }: &Residue) -> Result<Transseries, String> {
    let product = series.mul(&Transseries::of(Term::new(factor.constant.clone(), factor.scale.powers())));
    Ok(product.ok_or("the terms of an expansion could not be ordered by their size")?)
}

fn why_incomparable(a: &Scale, b: &Scale) -> &'static str {
    if !a.saddles.is_empty() || !b.saddles.is_empty() {
        "it is a quotient of estimates at saddle points that have no closed form, and gfa cannot compare those"
    } else if (&a.factorial, &a.tower) != (&b.factorial, &b.tower) {
        "it is a quotient of an estimate in n! and one in n^n, and gfa cannot compare those"
    } else if (&a.growth - &b.growth).is_zero() {
        "two exponents of the form c n^a could neither be told apart nor proved equal"
    } else {
        "two radii of convergence could neither be told apart nor proved equal"
    }
}
