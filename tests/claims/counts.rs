use crate::{CATALAN, CAYLEY, FIBONACCI, ODD_TREES, check};

#[test]
fn lists_are_compared_term_by_term() {
    check(
        CATALAN,
        &[
            ("count(C) = 1, 1, 2, 5, 14, 42", "true; proved"),
            ("count(C) = 5, 14, 42 for n >= 3", "true; proved"),
            ("count(C) = 1, 1, 2, 5, 14, 43", "false; 42 at n = 5; there is 43"),
            ("count(C) = 1, 2, 5, 14, 42", "false; size n + 1"),
            ("count(C) = 0, 1, 1, 2, 5, 14", "false; size n - 1"),
            ("count(C) = 4, 4, 8, 20, 56", "false; 4 times"),
        ],
    );
    check(CAYLEY, &[("count(T) = 0, 1, 1, 3/2, 8/3", "false; the coefficients")]);
}

#[test]
fn hypergeometric_formulas_are_proved() {
    let formulas = [
        "binomial(2n, n)/(n + 1)",
        "(2n)!/(n! (n + 1)!)",
        "binomial(2n, n) - binomial(2n, n + 1)",
        "4^n gamma(n + 1/2)/(sqrt(pi) (n + 1)!)",
        "2 (-4)^n binomial(1/2, n + 1)",
        "product((4k - 2)/(k + 1), k = 1..n)",
    ];
    let claims = formulas.map(|formula| format!("count(C) = {formula}"));
    check(CATALAN, &claims.each_ref().map(|claim| (claim.as_str(), "true; proved")));
    check(FIBONACCI, &[("count(F) = (((1 + sqrt(5))/2)^n - ((1 - sqrt(5))/2)^n)/sqrt(5)", "true; proved")]);
    check(ODD_TREES, &[("count(T) = 2 binomial(n - 1, (n - 1)/2)/(n + 1) for odd n", "true; proved")]);
    check("P = 1/((1 - z)(1 - z^2)(1 - z))", &[("count(P) = floor(n/2 + 1) floor((n + 3)/2)", "true; proved")]);
    let sums = "S = z*C/(1 - z)\nC = 1 + z*C^2";
    check(sums, &[("count(S) = sum(binomial(2k, k)/(k + 1), k = 0..n - 1)", "true; proved")]);
    check("labelled\nL = 1/(1 - 2z)", &[("count(L) = 2^n n!", "true; proved")]);
}

#[test]
fn a_sum_whose_terms_hold_the_size_is_proved_by_telescoping() {
    let motzkin = "sum(binomial(n, 2k) binomial(2k, k)/(k + 1), k = 0..n/2)";
    check("M = 1 + z*M + z^2*M^2", &[(&format!("count(M) = {motzkin}"), "true; proved")]);
}

#[test]
fn other_formulas_are_checked_to_a_stated_number_of_terms() {
    check(CAYLEY, &[("count(T) = n^(n - 1) for n >= 1", "true; 100 terms")]);
    check(FIBONACCI, &[("count(F) = floor(((1 + sqrt(5))/2)^n/sqrt(5) + 1/2)", "true; 100 terms")]);
}

#[test]
fn a_formula_that_goes_wrong_late_or_early_fails() {
    check(
        CATALAN,
        &[
            ("count(C) = binomial(2n, n)/(n + 1) + binomial(n, 700)", "false; at n = 700; off by 1"),
            ("count(C) = binomial(2n, n)/(n + 1) + floor(n/500)", "false; at n = 500"),
            ("count(C) = binomial(2n, n)/(n + 1) + binomial(n, 2^9)", "false; at n = 512"),
            ("count(C) = binomial(2n, n)/(n + 1) + sum(1, k = 20*20..n)", "false; at n = 400"),
            ("count(C) = binomial(2n, n)/(n + 1) + floor(n/10^6)", "undecided; floor(n/10^6)"),
            ("count(C) = binomial(2n, n)/(n + 1) + floor(log(n + 1)/20)", "undecided; may change later"),
            ("count(C) = binomial(2n, n)/(n + 1) (n - 10^5)/(n - 10^5)", "undecided; out of reach"),
            ("count(C) = binomial(2n, n)/(n + 1) + 1/10^60", "false; at n = 0"),
            ("count(C) = binomial(2n, n - 1)/n", "false; has no value there; from n = 1 on agree"),
            ("count(C) = binomial(2n, n)/(n + 1) (n - 40)/(n - 40)", "false; at n = 40"),
            ("count(C) = binomial(2n + 2, n + 1)/(n + 2)", "false; size n + 1"),
        ],
    );
    check("labelled\nA = exp(z) + z^300", &[("count(A) = 1", "false; at n = 300")]);
    check("labelled\nA = exp(z) + z^30000", &[("count(A) = 1", "undecided; out of reach")]);
    check(
        "A = 1/(1 - 2z) + z^700",
        &[("count(A) = 2^n", "false; at n = 700"), ("count(A) = 2^n for n >= 701", "true; proved")],
    );
}

#[test]
fn a_tiny_difference_is_not_taken_for_none() {
    let catalan = "binomial(2n, n)/(n + 1)";
    let cases = [
        (format!("count(C) = {catalan} + exp(-10^9)"), "undecided; at n = 0"),
        (format!("count(C) = {catalan} (1 + 1/10^10^6)"), "undecided"),
        (format!("count(C) = {catalan} + 1/2^2^(n + 31)"), "undecided"),
        (format!("count(C) = {catalan} exp(1/10^500)"), "false; at n = 0"),
        (format!("count(C) = {catalan} + exp(-5000)"), "false; at n = 0"),
        ("count(C) = 1, 1, 2 + exp(-10^9), 5".to_owned(), "undecided; at n = 2"),
    ];
    check(CATALAN, &cases.each_ref().map(|(claim, expected)| (claim.as_str(), *expected)));
}

#[test]
fn counts_are_compared_until_every_part_has_shown() {
    for (late, size) in [
        ("A^5\nA = z^50 + z A^2", 250),
        ("A^5 - z^250\nA = z^50 + z A^2", 301),
        ("(A - z^20)^5\nA = z^20 + z^30 A^2", 350),
        ("A - z - z^20\nA = z + z^20 + (A - z)^9", 180),
        ("C\nA = z^9 + z C\nB = z A^5\nC = B^5", 230),
        ("exp(z^90) - 1 - z^90", 180),
    ] {
        check(&format!("F = exp(z) + {late}"), &[("count(F) = 1/n!", &format!("false; at n = {size}"))]);
    }
    let periodic = [
        ("count(F) = 1/n! for n >= 301", "false; at n = 450"),
        ("count(F) = 1/n! for n >= 1, n = 0 mod 7", "false; at n = 1050"),
    ];
    check("F = exp(z) + 1/(1 - z^150)", &periodic);
}

#[test]
fn a_formula_is_compared_until_it_can_have_turned() {
    let cases = [
        ("n floor((n - 1)/10^6)", "undecided; out of reach"),
        ("floor(n + n/10^6) - n", "undecided; out of reach"),
        ("floor(n + n/20/20) - n", "false; at n = 400"),
        ("sqrt((n - 10^5)^2) + n - 10^5", "undecided; out of reach"),
        ("sqrt((n - 90 - 80)^2) + n - 90 - 80", "false; at n = 171"),
        ("n binomial(n - 1, 6!)", "false; at n = 721"),
        // The work runs out before the size 3000.
        ("sum(2k, k = 0..n) - n (n + 1) + floor(n + n/3000) - n", "undecided; out of reach"),
    ];
    for (extra, expected) in cases {
        check("F = 1/(1 - z)", &[(&format!("count(F) = 1 + {extra}"), expected)]);
    }
    let parts = "floor(((n + 4)^3 + 3 (n + 4)^2 - 9 (n + 4) (n - 2 floor(n/2)))/144 + 1/2)";
    check("P = 1/((1 - z)(1 - z^2)(1 - z^3)(1 - z^4))", &[(&format!("count(P) = {parts}"), "true")]);
}

#[test]
fn a_sum_with_a_late_pole_is_not_proved() {
    check("F = 1 + z", &[("count(F) = 0*sum(1/(k - 100), k = 0..n) for n >= 2", "false; no value")]);
}

#[test]
fn a_definition_by_coefficients_is_compared_past_the_sizes_that_it_names() {
    check("a(n) = floor(n/200)", &[("a(n) = 0", "false"), ("a(n) = a(n - 1)", "false")]);
    check("F = Sum_{k>=0} mod(k, 200) z^k", &[("count(F) = n", "false")]);
    check("F = Sum_{k>=1} z^(150 k^2)", &[("gf(F) = 0", "false")]);
    // Each first adds to the count of size 400.
    for late in [
        "Sum_{k>=20} z^(k^2)",
        "Sum_{k>=0} z^((k + 20)^2)",
        "Sum_{k>=0} k z^(20*20*k^2)",
        "Sum_{k>=0} floor(k/20) z^(k^2)",
        "Sum_{k>=1} Sum_{j>=20} z^(j^2 k)",
        "Sum_{k>=1} z^k Sum_{j=400..k} 1",
        "Sum_{k>=1} z^k Sum_{j=20..k/20} 1",
        "Sum_{k>=1} floor(floor(k/20)/20) z^k",
        "Sum_{k>=0} z^(k^2) Product_{j=0..19} (k - j)",
        "Sum_{k>=0} k (k - 1) z^(50 k^3)",
        "Sum_{k>=1} (1 - mu(k)^2) z^(25 k^2)",
        "Sum_{k>=20} Product_{j=1..k} z^(2j - 1)",
        "(Sum_{k>=10} z^(k^2))^4",
        "(Product_{k>=20} (1 + z^k) - 1)^20",
        "T(z^4); T = Sum_{k>=10} z^(k^2)",
    ] {
        let claims = [("count(F) = 1", "false; n = 400"), ("gf(F) = 1/(1 - z)", "false; z^400")];
        check(&format!("F = 1/(1 - z) + {late}"), &claims);
    }
    check("F = 1/(1 - z) + Sum_{k>=500} z^(k^2)", &[("count(F) = 1", "undecided"), ("gf(F) = 1/(1 - z)", "undecided")]);
    check("F = Sum_{k>=0} z^(k^10)", &[("gf(F) = 1 + z", "false; z^1024")]);
    check("F = Sum_{k>=30} z^k Product_{j=0..k} z^j", &[("gf(F) = 0", "false; z^495")]);
    check("F = Sum_{k>=0} floor(tau(k + 1)/9) z^(20k)", &[("gf(F) = 0", "undecided; could not be bounded")]);
    // Euler's pentagonal theorem. The substitution puts off only the product, and not the claim's own sum.
    let pentagonal = "gf(F) = Sum_{k>=0} (-1)^k (z^((6k + 1)^2) - z^((6k + 5)^2))";
    check("F = z E(z^24); E = Product_{k>=1} (1 - z^k)", &[(pentagonal, "true")]);
    let partitions = "gf(F) = Product_{k>=1} 1/(1 - z^k)";
    check("F = Product_{k>=1} 1/(1 - z^k)^gcd(k, 101)", &[(partitions, "false; z^101")]);
}

#[test]
fn fibonacci_and_stirling_numbers_have_values_at_negative_arguments() {
    check("F = 1 + z^2/(1 - z - z^2)", &[("count(F) = Fibonacci(n - 1)", "true")]);
    check("F = (3z - 1)/(1 - z - z^2)", &[("count(F) = Fibonacci(n - 2) + Fibonacci(n)", "true")]);
    check("F = z/(1 - 2z)", &[("count(F) = sum(Stirling2(n, k - 1), k = 0..3) for n >= 1", "true")]);
}
