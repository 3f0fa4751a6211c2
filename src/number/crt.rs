//! The Chinese remainder theorem, over a tree of products so that long integers cost quasi-linear time.

use rug::Integer;

use super::PrimeField;

/// Up to this many primes, a plain sum is faster than splitting them.
const LEAF_PRIMES: usize = 24;

pub struct Crt<'a> {
    fields: &'a [PrimeField],
    /// For each prime, the inverse of the product of the others.
    inverses: Vec<u64>,
    tree: Tree,
}

struct Tree {
    modulus: Integer,
    parts: Parts,
}

enum Parts {
    /// The modulus over each of its primes.
    Cofactors(Vec<Integer>),
    Halves(Box<[Tree; 2]>),
}

impl<'a> Crt<'a> {
    pub fn new(fields: &'a [PrimeField]) -> Self {
        let inverses = fields.iter().map(|&field| inverse_of_others(fields, field)).collect();
        Self { fields, inverses, tree: Tree::new(fields) }
    }

    /// The integer nearest to 0 that has these residues.
    pub fn combine(&self, residues: impl Iterator<Item = u64>) -> Integer {
        crate::threads::checkpoint();
        let scale = |((field, inverse), residue): ((&PrimeField, &u64), u64)| field.mul(residue, *inverse);
        let multiples: Vec<u64> = self.fields.iter().zip(&self.inverses).zip(residues).map(scale).collect();
        let value = self.tree.sum(&multiples) % &self.tree.modulus;
        let negative = Integer::from(&value - &self.tree.modulus);
        if negative.cmp_abs(&value).is_lt() { negative } else { value }
    }
}

/// The inverse, in one of the fields, of the product of the other primes.
pub fn inverse_of_others(fields: &[PrimeField], field: PrimeField) -> u64 {
    let others = fields.iter().map(|other| other.prime()).filter(|&prime| prime != field.prime());
    field.inverse(others.fold(field.element(1), |product, prime| field.mul(product, field.element(prime))))
}

impl Tree {
    fn new(fields: &[PrimeField]) -> Self {
        if fields.len() <= LEAF_PRIMES {
            let modulus = fields.iter().fold(Integer::from(1), |product, field| product * field.prime());
            let cofactors = fields.iter().map(|field| Integer::from(&modulus / field.prime())).collect();
            return Self { modulus, parts: Parts::Cofactors(cofactors) };
        }
        let (low, high) = fields.split_at(fields.len() / 2);
        let halves = [Self::new(low), Self::new(high)];
        Self { modulus: (&halves[0].modulus * &halves[1].modulus).into(), parts: Parts::Halves(Box::new(halves)) }
    }

    /// The sum of these multiples of the cofactors.
    fn sum(&self, multiples: &[u64]) -> Integer {
        match &self.parts {
            Parts::Cofactors(cofactors) => {
                let start = Integer::with_capacity(64 * (multiples.len() + 1));
                cofactors.iter().zip(multiples).fold(start, |sum, (cofactor, multiple)| sum + cofactor * *multiple)
            }
            Parts::Halves(halves) => {
                let (low, high) = multiples.split_at(multiples.len() / 2);
                halves[0].sum(low) * &halves[1].modulus + &halves[1].sum(high) * &halves[0].modulus
            }
        }
    }
}
