//! Multiplies and divides a series with long integer coefficients by a sparse one whose coefficients are 1 and -1.
//!
//! The series is held as one series of words for each decimal limb. A limb's recurrence hears only the carries of the
//! limb below. So it works in the cache, with many sizes to a vector, and each limb may run one chunk behind the last.

use rayon::prelude::*;

use crate::error::Result;
use crate::number::Decimal;
use crate::number::lanes::autovectorised;
use crate::series::{Progress, admit};

pub type Count = Decimal<15>;

/// The sizes whose sums over far terms are taken side by side.
const BLOCK: usize = 64;
/// The sizes that a limb does before it hands on its carries.
const CHUNK: usize = 64 * BLOCK;
/// A limb is at most half the base in absolute value, so this many fit in a word, with a carry.
const MOST_TERMS: usize = 16_000;

/// 1, plus some powers of `z`, minus others.
pub struct SignedPowers {
    /// The powers, in increasing order.
    added: Vec<usize>,
    subtracted: Vec<usize>,
}

impl SignedPowers {
    /// From positive powers with their signs.
    pub fn new(terms: impl IntoIterator<Item = (usize, i64)>) -> Self {
        let mut terms = Vec::from_iter(terms);
        terms.sort_unstable();
        let with_sign = |sign: i64| terms.iter().filter(|term| term.1 == sign).map(|term| term.0).collect();
        Self { added: with_sign(1), subtracted: with_sign(-1) }
    }

    pub fn is_short(&self) -> bool {
        self.added.len() + self.subtracted.len() <= MOST_TERMS
    }
}

/// One limb of every coefficient. It is 0 before `start`, a multiple of [`CHUNK`].
struct Limb {
    start: usize,
    /// After a block of zeros, the values from `start` on.
    padded: Vec<i64>,
}

impl Limb {
    fn new(start: usize, end: usize) -> Self {
        let mut padded = Vec::with_capacity(BLOCK + end - start);
        padded.resize(BLOCK, 0);
        Self { start, padded }
    }

    fn at(&self, size: usize) -> i64 {
        size.checked_sub(self.start).map_or(0, |index| self.padded[BLOCK + index])
    }

    /// For a block of sizes, the sums of the values that lie these far steps back.
    #[inline(always)]
    fn far_sums(&self, first: usize, steps: &[usize]) -> [i64; BLOCK] {
        let (mut sums, here) = ([0; BLOCK], (BLOCK + first).saturating_sub(self.start));
        for &step in steps.iter().take_while(|&&step| step < here) {
            for (sum, value) in sums.iter_mut().zip(&self.padded[here - step..][..BLOCK]) {
                *sum = i64::wrapping_add(*sum, *value);
            }
        }
        sums
    }

    /// Takes a chunk of carries, and leaves its own in their place.
    #[inline(always)]
    fn advance(&mut self, operand: Option<&Self>, factor: &SignedPowers, divides: bool, carries: &mut [i64]) {
        // A product has all its terms at hand. A quotient must wait for the near ones.
        let near = |steps: &[usize]| if divides { steps.partition_point(|&step| step < BLOCK) } else { 0 };
        let (near_added, far_added) = factor.added.split_at(near(&factor.added));
        let (near_subtracted, far_subtracted) = factor.subtracted.split_at(near(&factor.subtracted));
        for carries in carries.chunks_exact_mut(BLOCK) {
            let first = self.start + self.padded.len() - BLOCK;
            let [added, subtracted] = match (divides, operand) {
                (true, _) => [self.far_sums(first, far_subtracted), self.far_sums(first, far_added)],
                (false, Some(operand)) => [operand.far_sums(first, far_added), operand.far_sums(first, far_subtracted)],
                (false, None) => [[0; BLOCK]; 2],
            };
            for (index, carry) in carries.iter_mut().enumerate() {
                let mut sum = *carry + added[index] - subtracted[index] + operand.map_or(0, |it| it.at(first + index));
                let recent = &self.padded[self.padded.len() - BLOCK..];
                near_added.iter().for_each(|step| sum -= recent[(BLOCK - step) % BLOCK]);
                near_subtracted.iter().rev().for_each(|step| sum += recent[(BLOCK - step) % BLOCK]);
                *carry = (sum + Count::BASE / 2).div_euclid(Count::BASE);
                self.padded.push(sum - *carry * Count::BASE);
            }
        }
    }
}

pub struct Table {
    last: usize,
    /// The number of sizes, a multiple of [`BLOCK`].
    end: usize,
    limbs: Vec<Limb>,
}

impl Table {
    /// The series 1, up to a size.
    pub fn one(last: usize) -> Self {
        let end = (last + 1).next_multiple_of(BLOCK);
        let mut padded = vec![0; BLOCK + end];
        padded[BLOCK] = 1;
        Self { last, end, limbs: vec![Limb { start: 0, padded }] }
    }

    pub fn count(&self, size: usize) -> Count {
        let mut limbs = Vec::with_capacity(self.limbs.len() + 2);
        limbs.extend(self.limbs.iter().map(|limb| limb.at(size)));
        Count::of_limbs(limbs)
    }

    /// The product with a factor, or the quotient by it.
    pub fn combined(&self, factor: &SignedPowers, divides: bool, progress: Progress) -> Result<Self> {
        let chunks = self.end.div_ceil(CHUNK);
        // In each round, limb `i` takes chunk `round - i` with its carries. A limb begins with its first input.
        let (mut limbs, mut carries) = (Vec::<Option<Limb>>::new(), Vec::<Vec<i64>>::new());
        for round in 0.. {
            crate::threads::checkpoint();
            carries.insert(0, vec![0; self.end.saturating_sub(round * CHUNK).min(CHUNK)]);
            while carries.len() > limbs.len().max(self.limbs.len())
                && carries[carries.len() - 1].iter().all(|&it| it == 0)
            {
                carries.pop();
            }
            if carries.iter().all(Vec::is_empty) {
                break;
            }
            let words = self.limbs.iter().chain(limbs.iter().flatten()).map(|limb| self.end - limb.start);
            admit(8.0 * words.sum::<usize>() as f64, self.last)?;
            limbs.resize_with(carries.len(), || None);
            limbs.par_iter_mut().zip(&mut carries).enumerate().with_max_len(1).for_each(|(index, (limb, carries))| {
                let (first, operand) = ((round - index) * CHUNK, self.limbs.get(index));
                if operand.is_some_and(|it| it.start <= first) && !carries.is_empty()
                    || carries.iter().any(|&it| it != 0)
                {
                    limb.get_or_insert_with(|| Limb::new(first, self.end));
                }
                if let Some(limb) = limb {
                    autovectorised(
                        #[inline(always)]
                        || limb.advance(operand, factor, divides, carries),
                    );
                }
            });
            progress((round as f64 / (chunks + limbs.len()) as f64).min(1.0).powi(2));
        }
        let limbs = limbs.into_iter().map(|limb| limb.unwrap_or_else(|| Limb::new(self.end, self.end))).collect();
        Ok(Self { limbs, ..*self })
    }
}
