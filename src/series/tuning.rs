//! The cut-offs between methods. They change only speed, and the tests lower them to reach every method.

/// The products of the system to which [`Tuning::modular_from`] is suited.
const CONVOLUTIONS_A_UNIT: usize = 4;

#[derive(Debug, Clone, Copy)]
pub struct Tuning {
    /// The shortest block that is multiplied by Kronecker substitution.
    pub exact_block: usize,
    /// The shortest block that is multiplied by transforms.
    pub modular_block: usize,
    /// The ratio of one such block size to the last.
    pub modular_radix: usize,
    /// A block size is used if a series has this many such blocks.
    pub modular_repeats: usize,
    /// The size from which primes are used in place of exact arithmetic.
    pub modular_from: usize,
    /// The number of word multiplications from which work is shared among threads.
    pub parallel_from: f64,
    /// How many of the processor's kinds of vector instruction are passed over.
    pub skipped_vectors: usize,
}

impl Tuning {
    pub const FASTEST: Self = Self {
        exact_block: 32,
        modular_block: 16,
        modular_radix: 8,
        modular_repeats: 4,
        modular_from: 32,
        parallel_from: 4e6,
        skipped_vectors: 0,
    };

    /// Finding primes takes as long for any system, so with many products they pay at a smaller size.
    pub fn are_primes_quicker(&self, size: usize, convolutions: usize) -> bool {
        size.saturating_mul(convolutions.div_ceil(CONVOLUTIONS_A_UNIT).isqrt().max(1)) >= self.modular_from
    }
}
