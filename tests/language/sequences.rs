//! Counts that are defined by a recurrence or a formula.

use super::common::on_spec;

#[track_caller]
fn counts(spec: &str, upto: usize) -> String {
    let lines = on_spec("count", spec, &["--upto", &upto.to_string()]).ok();
    Vec::from_iter(lines.lines().filter_map(|line| line.split_whitespace().nth(1))).join(" ")
}

#[test]
fn definitions_give_their_counts_and_are_printed_to_read_back() {
    for (spec, expected) in [
        ("(n + 2) a(n + 1) = (4n + 2) a(n)\na(0) = 1", "1 1 2 5 14 42 132"),
        ("f(1) = f(2) = 1, f(n) = f(n - 1) + f(n - 2)", "0 1 1 2 3 5 8"),
        ("a(n) = n a(n - 1) + a(n - 2) with a(2) = 1, a(3) = 2", "0 0 1 2 9 47 291"),
        ("labelled; a(n) = a(n - 1) + (n - 1) a(n - 2); a(0) = 1", "1 1 2 4 10 26 76"),
        ("a(n) = Sum_{k=0..n} binomial(n, k)^3", "1 2 10 56 346 2252 15184"),
        ("a(n) = binomial(2n, n - 1)/n for n >= 1", "0 1 2 5 14 42 132"),
        ("const c = 2; a(n) = a(n - 1)/c + 0^(n - 1); a(0) = 2", "2 2 1 1/2 1/4 1/8 1/16"),
        ("a(n) = a(n - 1) + a(floor(n/2)); a(0) = 1", "1 2 4 6 10 14 20"),
        ("S = a/(1 - z); a(n) = n!", "1 2 4 10 34 154 874"),
    ] {
        assert_eq!(counts(spec, 6), expected, "{spec}");
        assert_eq!(counts(&on_spec("system", spec, &[]).ok(), 6), expected, "{spec}");
        if !spec.contains("floor") {
            assert_eq!(counts(&on_spec("system", spec, &["--recurrence"]).ok(), 30), counts(spec, 30), "{spec}");
        }
    }
}

#[test]
fn formulas_hold_divisors_and_arithmetical_functions() {
    for (spec, expected) in [
        // Necklaces, rooted trees and plane partitions.
        ("a(n) = (1/n) Sum_{d|n} phi(d) 2^(n/d) for n >= 1", "0 2 3 4 6 8 14"),
        ("a(n + 1) = Sum_{k=1..n} (Sum_{d|k} d a(d)) a(n - k + 1)/n; a(1) = 1", "0 1 1 2 4 9 20"),
        ("a(n) = sum(sigma_2(k) a(n - k), k = 1..n)/n; a(0) = 1", "1 1 3 6 13 24 48"),
        ("a(n) = product(d, d | n)^2/n^tau(n) for n >= 1", "0 1 1 1 1 1 1"),
        ("a(n) = Sum_{k=1..n} gcd(k, n) lcm(k, n)/n for n >= 1", "0 1 3 6 10 15 21"),
        // Ordered set partitions, and permutations by their cycles.
        ("a(n) = Sum_{k=0..n} k! Stirling2(n, k)", "1 1 3 13 75 541 4683"),
        ("a(n) = Sum_{k=0..n} abs(Stirling1(n, k))", "1 1 2 6 24 120 720"),
        ("a(n) = Sum_{k=0..n} Stirling1(n, k) 3^k", "1 3 6 6 0 0 0"),
        ("a(n) = C(n, ceiling(n/2)) + mod(-n, 3)", "1 3 3 3 8 11 20"),
        ("a(n) = Fibonacci(2n)", "0 1 3 8 21 55 144"),
        // The new words stay free.
        ("tau(n) = 2 tau(n - 1); tau(0) = 1", "1 2 4 8 16 32 64"),
    ] {
        assert_eq!(counts(spec, 6), expected, "{spec}");
        assert_eq!(counts(&on_spec("system", spec, &[]).ok(), 6), expected, "{spec}");
    }
    let necklaces = "N = Cyc(2z); claim count(N) = Sum_{d|n} phi(d) 2^(n/d)/n for n >= 1";
    on_spec("verify", necklaces, &[]).ok();
    on_spec("verify", &necklaces.replace("phi", "mu"), &[]).exits(1);
}

#[test]
fn a_formula_with_a_floor_has_a_recurrence_on_each_residue() {
    for spec in [
        "a(n) = binomial(n, floor(n/2))",
        "a(n) = floor(n^2/4); a(0) = 5; a(3) = 1",
        "a(n) = Sum_{k=0..floor(n/3)} binomial(n - 2k, k) 2^k",
    ] {
        assert_eq!(counts(&on_spec("system", spec, &["--recurrence"]).ok(), 40), counts(spec, 40), "{spec}");
    }
}

#[test]
fn far_counts_come_from_the_recurrence() {
    // By Vandermonde's identity.
    let at = |spec: &str| on_spec("count", spec, &["--size", "30000"]).ok();
    assert_eq!(at("a(n) = Sum_{k=0..n} binomial(n, k)^2"), at("F = 1/sqrt(1 - 4z)"));
}

#[test]
fn mistakes_name_their_cause() {
    for (spec, parts) in [
        ("a(n) = a(n - 1) + a(n - 2); a(0) = 1", &["more first values", "a(1) ="][..]),
        ("a(n) = 2 a(n - 1)", &["a(0) ="]),
        ("(n - 3) a(n) = a(n - 1); a(0) = 1", &["at n = 3", "is 0"]),
        ("a(n) = 1/n", &["at n = 0", "no value"]),
        ("a(n) = sqrt(n)", &["at n = 2", "not rational"]),
        ("a(n) a(n) = n", &["not linear"]),
        ("a(n) = b(n - 1); a(0) = 1", &["`b`"]),
        ("a(n) = 1; a(n) = 2", &["twice"]),
        ("a(n) = 1; a(0) = 1; a(0) = 2", &["twice"]),
        ("a(n) = 2^(2^(10n))", &["limit"]),
        ("a(n) = Sum_{d|n} d", &["at n = 0", "divisors", "for n >= 1"]),
        ("a(n) = Sum_{k>=0} k^n/2^k", &["must be finite"]),
        ("a(n) = n mod 2", &["mod(n, 2)"]),
    ] {
        on_spec("count", spec, &["--upto", "9"]).refuses(parts);
    }
}
