//! Arithmetic modulo an odd prime below 2^62, in Montgomery's form: `x` is held as `x 2^64`.

use std::hint::select_unpredictable;
use std::ops::Range;

use rug::integer::MiniInteger;
use rug::{Integer, Rational};

use super::{divisors, power};

/// No composite below 2^64 is a strong pseudoprime to all of these.
const WITNESSES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

#[derive(Debug, Clone, Copy)]
pub struct PrimeField {
    prime: u64,
    /// The inverse of the prime modulo 2^64.
    prime_inverse: u64,
    /// 2^128 modulo the prime.
    radix_squared: u64,
}

/// A sum of products, not yet reduced.
#[derive(Debug, Clone, Copy, Default)]
pub struct Accumulator {
    low: u128,
    carries: u64,
}

impl Accumulator {
    #[inline(always)]
    pub fn add_product(&mut self, a: u64, b: u64) {
        self.add((a as u128).wrapping_mul(b as u128));
    }

    #[inline(always)]
    pub fn add(&mut self, term: u128) {
        let (low, carry) = self.low.overflowing_add(term);
        *self = Self { low, carries: self.carries + carry as u64 };
    }

    pub fn doubled(self) -> Self {
        Self { low: self.low << 1, carries: 2 * self.carries + (self.low >> 127) as u64 }
    }
}

/// Takes a value below twice the bound to one below it. A branch here would be mispredicted half the time.
#[inline(always)]
pub fn below(value: u64, bound: u64) -> u64 {
    let (lowered, is_below) = value.overflowing_sub(bound);
    select_unpredictable(is_below, value, lowered)
}

impl PrimeField {
    /// Where [`Self::with_roots`] looks for primes.
    pub const PRIMES: Range<u64> = 15 << 58..1 << 62;
    /// Each of those is above 2 to this power.
    pub const BITS: f64 = 61.9;

    /// The fields that have roots of unity of an order, largest first. There are about 2^53 over the order.
    pub fn with_roots(order: u64) -> impl Iterator<Item = Self> {
        Self::among(Self::PRIMES, order)
    }

    /// Likewise, with the primes in a range above 37.
    pub fn among(primes: Range<u64>, order: u64) -> impl Iterator<Item = Self> {
        let step = order * (1 + order % 2);
        let candidates = primes.start / step + 1..(primes.end - 1) / step;
        let is_coprime = |candidate: &u64| WITNESSES.iter().all(|&small| !candidate.is_multiple_of(small));
        candidates
            .rev()
            .map(move |multiple| multiple * step + 1)
            .filter(is_coprime)
            .map(Self::new)
            .filter(Self::is_field)
    }

    /// The test of Miller and Rabin.
    fn is_field(&self) -> bool {
        let (twos, minus_one) = ((self.prime - 1).trailing_zeros(), self.signed(-1));
        WITNESSES.iter().all(|&witness| {
            let odd = self.pow(self.element(witness), self.prime >> twos);
            let mut squares = std::iter::successors(Some(odd), |&x| Some(self.mul(x, x))).take(twos as usize);
            odd == self.element(1) || squares.any(|square| square == minus_one)
        })
    }

    pub fn new(prime: u64) -> Self {
        // Hensel's lemma: an odd number is its own inverse modulo 8, and each step doubles the bits that are right.
        let prime_inverse = (0..5).fold(prime, |x, _| x.wrapping_mul(2u64.wrapping_sub(prime.wrapping_mul(x))));
        Self { prime, prime_inverse, radix_squared: (u128::MAX % u128::from(prime) + 1) as u64 }
    }

    pub fn prime(self) -> u64 {
        self.prime
    }

    pub fn element(self, value: u64) -> u64 {
        self.mul(value, self.radix_squared)
    }

    pub fn signed(self, value: i64) -> u64 {
        let magnitude = self.element(value.unsigned_abs());
        if value < 0 { self.sub(0, magnitude) } else { magnitude }
    }

    pub fn integer(self, value: &Integer) -> u64 {
        self.signed(value.to_i64().unwrap_or_else(|| Integer::from(value % self.prime).to_i64_wrapping()))
    }

    /// The prime must not divide the denominator.
    pub fn rational(self, value: &Rational) -> u64 {
        let numerator = self.integer(value.numer());
        if value.is_integer() { numerator } else { self.mul(numerator, self.inverse(self.integer(value.denom()))) }
    }

    /// The residue that an element stands for.
    pub fn value(self, element: u64) -> u64 {
        self.mul(element, 1)
    }

    #[inline(always)]
    pub fn add(self, a: u64, b: u64) -> u64 {
        self.reduced(a + b)
    }

    #[inline(always)]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        self.reduced(a + self.prime - b)
    }

    /// One factor may be any word.
    #[inline(always)]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        self.reduced(self.mul_lazily(a, b))
    }

    /// Below twice the prime.
    #[inline(always)]
    pub fn mul_lazily(self, a: u64, b: u64) -> u64 {
        self.over_radix((a as u128).wrapping_mul(b as u128))
    }

    /// Only for the primes of [`Self::with_roots`], which are close enough to 2^62.
    #[inline(always)]
    pub fn total(self, sum: Accumulator) -> u64 {
        debug_assert!(Self::PRIMES.contains(&self.prime));
        let (low, middle) = (sum.low as u64, (sum.low >> 64) as u64);
        let ends = self.over_radix((sum.carries as u128).wrapping_mul(self.radix_squared as u128) + low as u128);
        self.add(self.reduced(ends), self.reduced(middle - (middle >> 62) * self.prime))
    }

    pub fn pow(self, base: u64, exponent: u64) -> u64 {
        power(self.element(1), &base, &MiniInteger::from(exponent).borrow(), |a, b| self.mul(*a, *b))
    }

    /// By Fermat's little theorem.
    pub fn inverse(self, element: u64) -> u64 {
        self.pow(element, self.prime - 2)
    }

    /// The inverse of an order for which there are roots of unity.
    pub fn inverse_of_order(self, order: u64) -> u64 {
        self.element(self.prime - (self.prime - 1) / order)
    }

    /// The inverses of a range of positive integers, for the price of one inversion (Montgomery's trick).
    pub fn reciprocals(self, integers: Range<u64>) -> Vec<u64> {
        let (mut product, mut inverses) = (self.element(1), Vec::new());
        for integer in integers.clone() {
            inverses.push(product);
            product = self.mul(product, self.element(integer));
        }
        let mut inverse = self.inverse(product);
        for (entry, integer) in inverses.iter_mut().rev().zip(integers.rev()) {
            *entry = self.mul(*entry, inverse);
            inverse = self.mul(inverse, self.element(integer));
        }
        inverses
    }

    /// An element of exactly this order, which must divide the order that the field was chosen for.
    pub fn root_of_unity(self, order: u64) -> u64 {
        let proper: Vec<u64> = divisors(order as usize).map(|it| it as u64).filter(|&it| it < order).collect();
        (2..self.prime)
            .map(|base| self.pow(self.element(base), (self.prime - 1) / order))
            .find(|&root| proper.iter().all(|&divisor| self.pow(root, divisor) != self.element(1)))
            .expect("the multiplicative group is cyclic")
    }

    /// Division by 2^64 of a value below `prime 2^64`; the result is below twice the prime.
    #[inline(always)]
    fn over_radix(self, value: u128) -> u64 {
        let multiple = ((value as u64).wrapping_mul(self.prime_inverse) as u128).wrapping_mul(self.prime as u128);
        (value >> 64) as u64 + self.prime - (multiple >> 64) as u64
    }

    #[inline(always)]
    fn reduced(self, value: u64) -> u64 {
        below(value, self.prime)
    }
}
