//! Claims in the scales of saddle points, logarithms and cosines.

use super::check;

const BELL: &str = "labelled\nF = exp(exp(z) - 1)";

/// Each statement is a factor of the formula of Moser and Wyman.
fn check_multiples(cases: &[(&str, &str)]) {
    let claim = |factor| format!("a(n) ~ ({factor}) n^n exp(n/r - n - 1)/(r^n sqrt(1 + r)) where r = LambertW(n)");
    let claims: Vec<String> = cases.iter().map(|(factor, _)| claim(factor)).collect();
    check(BELL, &Vec::from_iter(claims.iter().zip(cases).map(|(claim, (_, verdict))| (claim.as_str(), *verdict))));
}

#[test]
fn a_factor_that_tends_to_1_leaves_a_saddle_point_claim_true() {
    check_multiples(&[
        ("1", "true; 100 digits"),
        ("1 + 10^12/(n + 10^12)", "true"),
        ("1 + (-1)^n/n", "true"),
        ("1.000", "true; 4 digits"),
        // This gives the form of Lovasz.
        ("sqrt(1 + 1/r)", "true; 3 digits"),
        ("1 + 1/log(n)^(1/20)", "undecided"),
        // These are near their maximum at the last size, or before it.
        ("1 + log(log(n))^2/log(n)^(1/4)", "undecided"),
        ("1 + log(r)^8/r", "undecided"),
        ("1 + log(r)^30/r", "undecided"),
    ]);
}

#[test]
fn no_other_factor_does() {
    check_multiples(&[
        ("2", "false; 2.000 times"),
        ("1 + 1/10^6", "false; too large by 1.0e-6"),
        ("1.05 sqrt(r/log(n))", "false"),
        ("(3 + (-1)^n)/4", "false; 0.500 times"),
        ("1 + n/10^16", "false; too fast"),
        ("exp(n^2/10^25)", "false; too fast"),
        ("1/log(n)", "false; too slowly"),
        ("cos(pi n/2)", "undecided"),
        ("5 n^3 (e/2.718)^n", "undecided"),
        ("(1 + 1/10^6) sqrt(1 + 1/r)", "undecided"),
    ]);
    check("F = 1/(1 - 2z)", &[("a(n) ~ 1.2 * 2^n LambertW(n)/log(n)", "false")]);
}

#[test]
fn closed_saddle_points_and_products() {
    let involutions = [
        ("a(n) ~ (n/e)^(n/2) exp(sqrt(n) - 1/4)/sqrt(2)", "true; proved"),
        ("a(n) ~ (n/e)^(n/2) exp(sqrt(n))/sqrt(2)", "false; proved"),
        ("a(n) = (n/e)^(n/2) exp(sqrt(n) - 1/4)/sqrt(2) (1 + 7/(24 sqrt(n)) + O(1/n))", "true"),
        ("a(n) = (n/e)^(n/2) exp(sqrt(n) - 1/4)/sqrt(2) (1 + 7/(24 sqrt(n)) + o(1/n))", "false; factorial"),
    ];
    check("labelled\nF = exp(z + z^2/2)", &involutions);
    let partitions = [
        ("a(n) ~ exp(pi sqrt(2n/3))/(4 sqrt(3) n)", "true; proved"),
        ("a(n) ~ exp(pi sqrt(n/3))/(4 sqrt(3) n)", "false"),
    ];
    check("F = product(1/(1 - z^k), k = 1..inf)", &partitions);
}

#[test]
fn logarithmic_scales() {
    let gregory = [("a(n) ~ -1/(n log(n)^2)", "true; proved"), ("a(n) ~ -1/(n log(n))", "false; log(n)")];
    check("F = z/log(1/(1 - z))", &gregory);
    let iterated = [("a(n) ~ log(log(n))", "true"), ("a(n) ~ log(n)", "false"), ("a(n) ~ 1", "false")];
    check("F = log(log(1/(1 - z))/z)/(1 - z)", &iterated);
}

#[test]
fn a_cosine_that_may_be_periodic_or_may_shrink_an_error_is_not_judged() {
    // Both sides are equal at every size.
    check("F = 1/(1 + z)", &[("a(n) ~ cos(pi n^2)", "undecided")]);
    // The harmonic numbers exceed `log(n)` by Euler's constant, which no multiple of `sin(n)` bounds.
    check("F = log(1/(1 - z))/(1 - z)", &[("a(n) = log(n) + sin(n) O(1)", "undecided")]);
}
