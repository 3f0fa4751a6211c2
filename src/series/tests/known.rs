//! Series whose coefficients have a formula, or another equation.

use std::sync::Mutex;

use super::naive::number;
use super::*;
use crate::number::PrimeField;
use crate::number::lanes::LANE_PRIMES;
use crate::series::{coefficients, distribution, stream};
use crate::system::Polya;

fn binomial(n: usize, k: usize) -> BigInt {
    (0..k).fold(BigInt::from(1), |product, i| product * (n - i) / (i + 1))
}

fn catalan(n: usize) -> BigRational {
    BigRational::from(binomial(2 * n, n) / (n + 1))
}

fn counted(text: &str, upto: usize) -> Vec<BigRational> {
    foreign_counts(&system(text), upto)
}

fn distributed(text: &str, size: usize) -> Vec<(usize, BigRational)> {
    let found = distribution(&system(text), 0, size).unwrap();
    found.iter().map(|(value, count)| (*value as usize, foreign(count))).collect()
}

#[test]
fn catalan_numbers_come_out_however_they_are_written() {
    let expected: Vec<_> = (0..=70).map(catalan).collect();
    for text in [
        "C = 1 + z C^2",
        "C = 1/(1 - z C)",
        "C = Seq(z C)",
        "C = (1 - sqrt(1 - 4z))/(2z)",
        "C = 1/(2z) - sqrt(1 - 4z)/(2z)",
        "C = (z - sqrt(z^2 - 4z^3))/(2z^2)",
        "C = 4/(2 + sqrt(4 - 16z))",
        "C = (1 + z C^2 + C)/2",
        "C = 2 + 2z C^2 - C",
        "C = T/z\nT = z + T^2",
        "C = 1 + T/z\nT = z^2 C^2",
        "C = T/z^2\nT = z^2 + T^2/z",
        "C = 1 + z C (1 - sqrt(1 - 4z))/(2z)",
        "C = 1 + z exp(2 log(C))",
        "C = 1 + z/D^2\nD = 1 - z/D",
        "C = F(z C)\nF = 1/(1 - z)",
        "C = 1 + z C^2 + E\nE = z E + E^2",
    ] {
        assert_eq!(counted(text, 70), expected, "{text}");
    }
}

#[test]
fn a_quotient_by_an_unknown_may_be_removable() {
    for (text, plain) in [
        ("T = z (1 - sqrt(1 - 4T))/(2T)", "T = z C\nC = 1 + T C^2"),
        ("T = z + z (1 - sqrt(1 - 4T))/(2T) - z", "T = z C\nC = 1 + T C^2"),
        ("T = z (exp(T) - 1)/T", "T = z F(T)\nF = (exp(z) - 1)/z"),
        ("T = z + sqrt(T^4 + T^5)", "T = z + T^2 sqrt(1 + T)"),
        ("T = z + z (1 - sqrt(1 - 4z T))/(2z T)", "T = z + z C\nC = 1 + z T C^2"),
    ] {
        assert_eq!(counted(text, 40), counted(plain, 40), "{text}");
    }
}

#[test]
fn a_linear_part_may_cancel() {
    for text in [
        "T = z + exp(T) - 1 - T",
        "T = z + MSet(T, >= 2)",
        "T = z + Cyc(T, >= 3)",
        "T = z + 1/(1 - T) - 1 - T",
        "T = z + A - B\nA = T + T^2\nB = T - z T",
        "T = z + F(T)\nF = z^2/(1 - z)",
        "T = z + T(z^2 + z^3)",
        "T = z + z T(T)",
    ] {
        assert_eq!(counted(text, 30)[..=10], naive_coefficients(&system(text), 10), "{text}");
    }
}

#[test]
fn long_expansions_match_formulas() {
    let trees = counted("labelled\nT = z Set(T)", 300);
    assert!((1..=300).all(|n| trees[n] == BigInt::from(n).pow(n as u32 - 1).into()));
    let squares = counted("S = C^2\nC = (1 - sqrt(1 - 4z))/(2z)", 300);
    assert!((0..=300).all(|n| squares[n] == catalan(n + 1)));
    let mut partitions = vec![BigInt::from(0); 1601];
    partitions[0] += 1;
    for (part, n) in (1..=1600).flat_map(|part| (part..=1600).map(move |n| (part, n))) {
        partitions[n] = &partitions[n] + &partitions[n - part];
    }
    assert!(counted("P = MSet(Seq(z, >= 1))", 1600).into_iter().eq(partitions.into_iter().map(BigRational::from)));
}

#[test]
fn a_constant_that_the_first_primes_divide_is_no_trouble() {
    let primes = [PrimeField::PRIMES, LANE_PRIMES].into_iter().flat_map(|range| PrimeField::among(range, 64).take(2));
    let product: BigInt = primes.map(|field| BigInt::from(field.prime())).product();
    for weight in [BigRational::from(product.clone()), BigRational::from(product).recip()] {
        let found = counted(&format!("C = 1 + ({weight}) z C^2"), 33);
        assert!((0..=33).all(|n| found[n] == catalan(n) * weight.pow(n as i32)));
    }
}

#[test]
fn weighted_polya_sums_and_several_roots() {
    let mut system = system("P = z/(1 - z)");
    let roots = [1, 2].map(|moment| system.graph.polya(Polya::Multiset, moment, system.root));
    let found = coefficients(&system, &roots, 60).unwrap();
    for (n, (count, sum)) in found[0].iter().zip(&found[1]).enumerate() {
        let divisors = (2..=n).filter(|&d| n.is_multiple_of(d));
        assert_eq!(*count, divisors.clone().count());
        assert_eq!(*sum, divisors.sum::<usize>());
    }
}

#[test]
fn narayana_numbers_come_out_however_they_are_written() {
    let n = 40;
    let expected: Vec<_> = (1..=n).map(|k| (k, BigRational::from(binomial(n, k) * binomial(n, k - 1) / n))).collect();
    for text in [
        "N = z (u + N) (1 + N)",
        "N = z (1 + N)^2 + (u - 1) z (1 + N)",
        "N = (1 - z - z u - sqrt((1 - z - z u)^2 - 4 u z^2))/(2z)",
        "N = u (1 - z - z u - sqrt((1 - z - z u)^2 - 4 u z^2))/(2 u z)",
        "N = ((1 + u) M)/(1 + u)\nM = z (u + M) (1 + M)",
    ] {
        assert_eq!(distributed(&format!("mark u\n{text}"), n), expected, "{text}");
    }
}

#[test]
fn marks_pass_through_constructions() {
    let n = 30;
    let mut cycles = vec![number(1)];
    for size in 0..n {
        // Multiplies by u + size.
        cycles.insert(0, number(0));
        (0..=size).for_each(|k| cycles[k] = &cycles[k] + &cycles[k + 1] * number(size));
    }
    let expected: Vec<_> = cycles.into_iter().enumerate().skip(1).collect();
    assert_eq!(distributed("labelled\nmark u\nP = Set(u Cyc(z))", n), expected);
    let mut by_parts = vec![vec![0; n + 1]; n + 1];
    by_parts[0][0] = 1;
    for (size, parts) in (1..=n).flat_map(|size| (1..=size).map(move |parts| (size, parts))) {
        by_parts[size][parts] = by_parts[size - 1][parts - 1] + by_parts[size - parts][parts];
    }
    let expected: Vec<_> = (1..=n).map(|parts| (parts, number(by_parts[n][parts]))).collect();
    assert_eq!(distributed("mark u\nP = MSet(u z/(1 - z))", n), expected);
    assert_eq!(distributed("mark u\nP = 1/(1 - z u^100000)", n), [(100_000 * n, number(1))]);
    assert_eq!(distributed("mark u\nP = 1/(1 - z^7 u)", n), []);
}

#[test]
fn progress_reaches_the_end() {
    for text in ["C = 1 + z C^2", "C = 1/(1 - 2z)"] {
        let shares = Mutex::new(Vec::new());
        let record = |share| shares.lock().unwrap().push(share);
        stream(&system(text), 0, 100, &record, &mut |_, _| std::ops::ControlFlow::Break(())).unwrap();
        assert_eq!(shares.into_inner().unwrap().into_iter().reduce(f64::max), Some(1.0));
    }
}

#[test]
fn a_recursion_may_divide_by_a_high_power_of_z() {
    // T/z^31 is z C(z).
    for text in ["T = z^32 + T^2/z^31", "T = z^32 + T^2 z^-31", "T = z^32 + (T^2/z^15)/z^16"] {
        assert_eq!(counted(text, 41)[32..], (0..10).map(catalan).collect::<Vec<_>>(), "{text}");
    }
    assert!(try_system("T = z^302 + T^2/z^301").unwrap_err().to_string().contains("the limit is z^200"));
}
