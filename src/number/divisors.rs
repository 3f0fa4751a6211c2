//! Divisors and multiples.

use rug::{Complete, Rational};

pub fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// Of positive numbers. It saturates.
pub fn lcm(a: usize, b: usize) -> usize {
    (a / gcd(a, b)).saturating_mul(b)
}

/// The largest rational of which all are whole multiples; 0 if all are 0.
pub fn common_measure(values: impl IntoIterator<Item = Rational>) -> Rational {
    values.into_iter().fold(Rational::new(), |common, each| {
        (each.numer().gcd_ref(common.numer()).complete(), each.denom().lcm_ref(common.denom()).complete()).into()
    })
}

/// Each prime that divides a number, with its exponent.
pub fn prime_powers(mut n: u32) -> Vec<(u32, u32)> {
    let (mut found, mut prime) = (Vec::new(), 2);
    while n > 1 {
        prime = if prime > n / prime { n } else { prime };
        let mut exponent = 0;
        while n.is_multiple_of(prime) {
            (n, exponent) = (n / prime, exponent + 1);
        }
        found.extend((exponent > 0).then_some((prime, exponent)));
        prime = prime.saturating_add(1);
    }
    found
}

/// Euler's function.
pub fn totient(n: u32) -> u32 {
    prime_powers(n).into_iter().map(|(prime, exponent)| (prime - 1) * prime.pow(exponent - 1)).product()
}

/// By trial division. 1 comes first.
pub fn divisors(number: usize) -> impl Iterator<Item = usize> {
    let small = (1..=number.isqrt()).filter(move |&divisor| number.is_multiple_of(divisor));
    small.flat_map(move |divisor| {
        [divisor, number / divisor].into_iter().take(if divisor * divisor == number { 1 } else { 2 })
    })
}
