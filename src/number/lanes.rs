//! Arithmetic modulo eight primes at once, on integers that are held in doubles.
//!
//! A prime `p` is below `0.875 * 2^48`, and a residue is *short* if its absolute value is at most `0.52 p`. A fused
//! multiply-add gives the rounding error of a product, so every result is exact.

use pulp::bytemuck::cast;
use pulp::{Simd, WithSimd};

use super::PrimeField;

pub const LANES: usize = 8;
/// The primes come from this range, so each is above 2 to the power [`LANE_BITS`].
pub const LANE_PRIMES: std::ops::Range<u64> = 13 << 44..14 << 44;
pub const LANE_BITS: f64 = 47.7;
/// Adding this to a number below 2^51 rounds it to an integer.
const ROUNDER: f64 = (3_u64 << 51) as f64;

/// The vector instructions of this processor that the lanes can run on. Only the speed depends on the choice.
#[derive(Debug, Clone, Copy)]
pub enum Vectors {
    #[cfg(target_arch = "x86_64")]
    Avx512(pulp::x86::V4),
    #[cfg(target_arch = "x86_64")]
    Avx2(pulp::x86::V3_512b),
}

/// Work that is compiled once for each kind of [`Vectors`].
pub trait OnLanes {
    type Output;

    /// The registers of `S` hold [`LANES`] doubles.
    fn run<S: Simd>(self, simd: S) -> Self::Output;
}

impl Vectors {
    /// The fastest first.
    pub fn available() -> impl Iterator<Item = Self> {
        [
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V4::try_new().map(Self::Avx512),
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V3::try_new().map(pulp::x86::V3_512b).map(Self::Avx2),
            None,
        ]
        .into_iter()
        .flatten()
    }

    pub fn run<W: OnLanes>(self, work: W) -> W::Output {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(simd) => work.run(simd),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(simd) => work.run(simd),
        }
    }
}

/// Runs a closure with the instructions of `S`. They reach only what is inlined into it, so a loop over lanes is a
/// plain `for`, and all that it calls is `#[inline(always)]`. Anything else is slow, though still right.
#[inline(always)]
pub fn vectorised<S: Simd, T>(simd: S, work: impl FnOnce() -> T) -> T {
    struct Work<F>(F);
    impl<T, F: FnOnce() -> T> WithSimd for Work<F> {
        type Output = T;

        #[inline(always)]
        fn with_simd<S: Simd>(self, _: S) -> T {
            self.0()
        }
    }
    simd.vectorize(Work(work))
}

/// Likewise for plain loops, which the compiler turns into the widest instructions of the processor.
#[inline(always)]
pub fn autovectorised<T>(work: impl FnOnce() -> T) -> T {
    pulp::Arch::new().dispatch(work)
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[repr(align(64))]
pub struct Lanes(pub [f64; LANES]);

impl Lanes {
    #[inline(always)]
    pub fn splat(value: f64) -> Self {
        Self([value; LANES])
    }

    /// The short residues of an element of each field.
    pub fn of(fields: &[PrimeField], element: impl Fn(usize, PrimeField) -> u64) -> Self {
        Self(std::array::from_fn(|lane| {
            let (value, prime) = (fields[lane].value(element(lane, fields[lane])) as i64, fields[lane].prime() as i64);
            (if 2 * value > prime { value - prime } else { value }) as f64
        }))
    }
}

/// A sum of products of integers, as a multiple of `2^SPLIT` and a rest.
///
/// `high` starts at `1.5 * 2^(52 + SPLIT)`, so that its last place is worth `2^SPLIT`. It is exact for up to
/// `2^(54 - SPLIT)` terms, if their absolute values add up to less than `2^(51 + SPLIT)`.
#[derive(Clone, Copy)]
pub struct ProductSum<S: Simd, const SPLIT: u32> {
    simd: S,
    high: S::f64s,
    low: S::f64s,
}

impl<S: Simd, const SPLIT: u32> ProductSum<S, SPLIT> {
    const START: f64 = ROUNDER * (1_u64 << SPLIT) as f64;

    #[inline(always)]
    pub fn new(simd: S) -> Self {
        Self { simd, high: simd.splat_f64s(Self::START), low: simd.splat_f64s(0.0) }
    }

    #[inline(always)]
    pub fn add(&mut self, a: &Lanes, b: &Lanes) {
        let (simd, a, b) = (self.simd, cast(a.0), cast(b.0));
        let high = simd.mul_add_f64s(a, b, self.high);
        self.low = simd.add_f64s(self.low, simd.mul_add_f64s(a, b, simd.sub_f64s(self.high, high)));
        self.high = high;
    }

    #[inline(always)]
    pub fn integers(&self) -> [i128; LANES] {
        let (high, low): ([i64; LANES], [f64; LANES]) = (cast(self.high), cast(self.low));
        // The exponent of `high` has not changed, so its bits count its last places.
        std::array::from_fn(|i| {
            (i128::from(high[i] - Self::START.to_bits() as i64) << SPLIT) + i128::from(low[i] as i64)
        })
    }
}

/// It takes [`SHORT_TERMS`] products of short residues: they add up to at most `8.66 p^2`, which is below 2^99.
pub type ShortSum<S> = ProductSum<S, 48>;
pub const SHORT_TERMS: usize = 32;

#[derive(Clone, Copy)]
pub struct Moduli<S: Simd> {
    pub simd: S,
    primes: S::f64s,
    reciprocals: S::f64s,
}

impl<S: Simd> Moduli<S> {
    /// Of [`LANES`] fields, with primes in [`LANE_PRIMES`].
    pub fn new(simd: S, fields: &[PrimeField]) -> Self {
        let primes: [f64; LANES] = std::array::from_fn(|lane| fields[lane].prime() as f64);
        Self { simd, primes: cast(primes), reciprocals: cast(primes.map(f64::recip)) }
    }

    /// Not reduced.
    #[inline(always)]
    pub fn add(&self, a: &Lanes, b: &Lanes) -> Lanes {
        Lanes(cast(self.simd.add_f64s(cast(a.0), cast(b.0))))
    }

    /// Not reduced.
    #[inline(always)]
    pub fn sub(&self, a: &Lanes, b: &Lanes) -> Lanes {
        Lanes(cast(self.simd.sub_f64s(cast(a.0), cast(b.0))))
    }

    /// The short residue of an integer below 2^53.
    #[inline(always)]
    pub fn reduce(&self, value: &Lanes) -> Lanes {
        Lanes(cast(self.remainder(cast(value.0))))
    }

    /// For a short `b`, and `|a| <= 17.5 p`, which keeps the quotient below 2^51.
    ///
    /// The product and the reciprocal are each off by a share of 2^-53, so the result is at most
    /// `p/2 + |a b| 2^-52 <= p/2 + 0.0285 |a|`. It is short if `a` is.
    #[inline(always)]
    pub fn mul(&self, a: &Lanes, b: &Lanes) -> Lanes {
        let (simd, a, b) = (self.simd, cast(a.0), cast(b.0));
        let rounded = simd.mul_f64s(a, b);
        Lanes(cast(simd.sub_f64s(self.remainder(rounded), simd.negate_mul_add_f64s(a, b, rounded))))
    }

    /// The short residue of a sum. Its quotient is below `8.66 p`, and its rest at most 2^52.
    #[inline(always)]
    pub fn total(&self, sum: &ShortSum<S>) -> Lanes {
        let high = self.simd.sub_f64s(sum.high, self.simd.splat_f64s(ShortSum::<S>::START));
        Lanes(cast(self.remainder(self.simd.add_f64s(self.remainder(high), sum.low))))
    }

    /// Each short residue plus its prime, which is positive.
    #[inline(always)]
    pub fn words(&self, value: &Lanes) -> [u64; LANES] {
        let offset = self.simd.add_f64s(self.primes, self.simd.splat_f64s(ROUNDER));
        let bits: [u64; LANES] = cast(self.simd.add_f64s(cast(value.0), offset));
        bits.map(|bits| bits - ROUNDER.to_bits())
    }

    /// Each value over its prime, rounded.
    #[inline(always)]
    pub fn shares(&self, value: &Lanes) -> Lanes {
        Lanes(cast(self.simd.mul_f64s(cast(value.0), self.reciprocals)))
    }

    #[inline(always)]
    fn remainder(&self, value: S::f64s) -> S::f64s {
        let (simd, rounder) = (self.simd, self.simd.splat_f64s(ROUNDER));
        let quotient = simd.sub_f64s(simd.mul_add_f64s(value, self.reciprocals, rounder), rounder);
        simd.negate_mul_add_f64s(quotient, self.primes, value)
    }
}
