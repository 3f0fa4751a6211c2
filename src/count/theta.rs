//! Euler products as quotients of sparse series, as in the pentagonal number theorem.
//!
//! By Jacobi's triple product, the product of `1 - z^k` over `k = r, -r, 0` modulo `m` is the sum over all integers `j`
//! of `(-1)^j z^(m j (j - 1)/2 + r j)`. So exponents that end up periodic and symmetric make a quotient of such sums.

use super::sparse::{Count, SignedPowers, Table};
use crate::error::Result;
use crate::series::Progress;

const LONGEST_PERIOD: usize = 720;
/// The exponents may be irregular below this.
const LATEST_ONSET: usize = 256;
/// With more sums, products of series are cheaper.
const MOST_SUMS: u64 = 48;
const MOST_BINOMIALS: u64 = 1_000;

pub struct ThetaQuotient {
    last: usize,
    /// Each with its power.
    factors: Vec<(SignedPowers, i64)>,
}

impl ThetaQuotient {
    /// For the product of `(1 - z^k)^-exponents[k]`, up to the last of these `k`.
    pub fn new(exponents: Vec<i64>) -> Option<Self> {
        let (last, tail) = (exponents.len() - 1, exponents.get(LATEST_ONSET..)?);
        exponents.iter().all(|exponent| exponent.unsigned_abs() <= MOST_BINOMIALS).then_some(())?;
        let period =
            (1..=LONGEST_PERIOD.min(tail.len() / 2)).find(|&period| tail[period..] == tail[..tail.len() - period])?;
        // By residue from 1 to the period, the exponent that the sums must still make up.
        let periodic = |k: usize| tail[(k + LATEST_ONSET * (period - 1)) % period];
        let (mut left, mut factors) = (Vec::from_iter((0..=period).map(periodic)), Vec::new());
        // The product over the multiples of `d` is that over `d, -d, 0` modulo `3 d`.
        let pentagonal = |d: usize, exponent: i64| (triple_product(d, 3 * d, last), -exponent);
        for divisor in (1..period).filter(|&divisor| period.is_multiple_of(divisor)) {
            let exponent = left[divisor];
            left[divisor..].iter_mut().step_by(divisor).for_each(|left| *left -= exponent);
            factors.extend((exponent != 0).then(|| pentagonal(divisor, exponent)));
        }
        for residue in 1..period.div_ceil(2) {
            let exponent = Some(left[residue]).filter(|&exponent| exponent == left[period - residue])?;
            left[period] -= exponent;
            factors.extend((exponent != 0).then(|| (triple_product(residue, period, last), -exponent)));
        }
        factors.extend((left[period] != 0).then(|| pentagonal(period, left[period])));
        let irregular = (1..LATEST_ONSET).filter(|&k| exponents[k] != periodic(k));
        let binomials = Vec::from_iter(irregular.map(|k| (SignedPowers::new([(k, -1)]), periodic(k) - exponents[k])));
        let count =
            |factors: &[(SignedPowers, i64)]| factors.iter().map(|(_, power)| power.unsigned_abs()).sum::<u64>();
        // A finite product is rational, and has quicker ways.
        ((1..=MOST_SUMS).contains(&count(&factors)) && count(&binomials) <= MOST_BINOMIALS).then_some(())?;
        factors.extend(binomials);
        // The multiplications come first, while the numbers are short.
        factors.sort_by_key(|(_, power)| *power < 0);
        factors.iter().all(|(factor, _)| factor.is_short()).then_some(Self { last, factors })
    }

    pub fn counts(self, first: usize, progress: Progress) -> Result<impl Iterator<Item = Count> + Send + use<>> {
        let repeated =
            self.factors.iter().map(|(factor, power)| vec![(factor, *power < 0); power.unsigned_abs() as usize]);
        let (steps, mut table) = (Vec::from_iter(repeated.flatten()), Table::one(self.last));
        for (done, &(factor, divides)) in steps.iter().enumerate() {
            table = table.combined(factor, divides, &|share| progress((done as f64 + share) / steps.len() as f64))?;
        }
        Ok((first..=self.last).map(move |size| table.count(size)))
    }
}

/// For `0 < residue < modulus/2`, so that no two terms meet.
fn triple_product(residue: usize, modulus: usize, last: usize) -> SignedPowers {
    let terms = |residue: usize| {
        let all = (1..).map(move |j: usize| (modulus * j * (j - 1) / 2 + residue * j, if j % 2 == 1 { -1 } else { 1 }));
        all.take_while(|(power, _)| *power <= last)
    };
    SignedPowers::new(terms(residue).chain(terms(modulus - residue)))
}
