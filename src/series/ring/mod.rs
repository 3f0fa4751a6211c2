//! What a program can be run in: exact numbers, their images modulo a prime, and bounds on them.

mod exact;
mod lanes;
mod majorants;
mod modular;
mod points;
mod tropical;

pub use exact::{Laurents, Rationals};
pub use lanes::ModularLanes;
pub use majorants::Majorants;
pub use modular::Modular;
pub use points::Points;
pub use tropical::Tropical;

use super::laurent::Laurent;

/// Stands for minus infinity: so low that it stays so when anything real is added, yet two can be added.
const NOTHING: i64 = -(1 << 61);

/// A run of coefficients with its transform.
pub struct Block<'a, R: Semiring> {
    pub values: &'a [R::Element],
    pub spectrum: &'a R::Spectrum,
}

pub type Pair<'a, R> = (Block<'a, R>, Block<'a, R>);

/// Signs come in only through constants, so a semiring of bounds will do as well as a ring.
pub trait Semiring: Sized {
    type Element: Clone;
    type Spectrum: Default;

    fn constant(&self, value: &Laurent) -> Self::Element;
    fn add(&self, sum: &mut Self::Element, term: &Self::Element);
    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Self::Element, &'a Self::Element)> + Clone) -> Self::Element
    where
        Self::Element: 'a;

    /// Runs work with the ring's vector instructions, as [`crate::number::lanes::vectorised`] does.
    #[inline(always)]
    fn vectorised<T>(&self, work: impl FnOnce() -> T) -> T {
        work()
    }

    fn zero(&self) -> Self::Element {
        self.constant(&Laurent::default())
    }

    #[inline(always)]
    fn sum<'a>(&self, mut terms: impl Iterator<Item = &'a Self::Element>) -> Self::Element
    where
        Self::Element: 'a,
    {
        let Some(mut sum) = terms.next().cloned() else { return self.zero() };
        terms.for_each(|term| self.add(&mut sum, term));
        sum
    }

    fn integer(&self, value: i64) -> Self::Element {
        self.constant(&value.into())
    }

    fn reciprocal(&self, index: usize) -> Self::Element {
        self.constant(&(1, index).into())
    }

    fn product(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.dot(std::iter::once((a, b)))
    }

    /// Raises the mark to the power `k`.
    #[inline(always)]
    fn dilate(&self, value: &Self::Element, _k: usize) -> Self::Element {
        value.clone()
    }

    /// Exact division by a polynomial in the mark, in a ring that can tell whether it is exact.
    fn divide(&self, _value: &Self::Element, _divisor: &Laurent) -> Option<Self::Element> {
        None
    }

    /// The lengths of the blocks that are multiplied as wholes: powers of 2, in increasing order.
    fn block_sizes(&self) -> &[usize] {
        &[]
    }

    /// What the ring can work out once for all the products that a block takes part in.
    fn transform(&self, _block: &[Self::Element]) -> Self::Spectrum {
        Self::Spectrum::default()
    }

    /// The sum of the products of pairs of blocks of one length, in which the first `doubled` pairs count twice.
    fn sum_of_products(&self, _pairs: &[Pair<Self>], _doubled: usize) -> Vec<Self::Element> {
        unreachable!("a ring with block sizes multiplies blocks")
    }
}

/// The integers modulo some primes.
pub trait Residues: Semiring + Clone {
    /// Gives the mark an element of each field.
    fn set_marks(&mut self, marks: &[u64]);
    /// Appends the residue in each field, below twice its prime.
    fn write(&self, value: &Self::Element, words: &mut Vec<u64>);
}

/// Block sizes from `first` on, a factor `radix` apart, as long as `repeats` blocks fit in `terms`.
pub fn ladder(first: usize, radix: usize, repeats: usize, terms: usize) -> Vec<usize> {
    std::iter::successors(Some(first), |size| Some(size * radix)).take_while(|size| size * repeats <= terms).collect()
}
