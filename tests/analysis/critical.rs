//! The laws of critical compositions and products, and Gaussian laws behind a critical point that moves.

use serde_json::{Value, json};

use crate::common;

fn parameter(spec: &str) -> Value {
    let spec = format!("mark u\n{spec}");
    common::on_spec("analyse", &spec, &["--format", "json"]).exits(0).json()["parameters"]["u"].clone()
}

#[track_caller]
fn assert_law(law: &str, open: &[&str], specs: &[&str]) {
    for spec in specs {
        let found = parameter(spec);
        assert_eq!((&found["law"], &found["law_parameters"]), (&json!(law), &json!(open)), "{spec}");
    }
}

#[test]
fn the_returns_of_a_walk_are_half_normal() {
    let closed = "F = sqrt(1 - 4z^2)/((1 - u (1 - sqrt(1 - 4z^2))) (1 - 2z))";
    let recursive = "F = R + 2 u z^2 D F; R = 1 + 2 z M; M = D + z D M; D = 1 + z^2 D^2";
    assert_law("half-normal", &[], &[closed, recursive, "F = log(1/(1 - u (1 - sqrt(1 - 4z))))"]);
}

/// The moments are `(m)_k Gamma(a)/Gamma(a + k s)`, for `[s, m, a]`.
#[test]
fn other_exponents_give_mittag_leffler_laws() {
    assert_law("mittag-leffler", &["1/3", "1", "1/3"], &["F = 1/(1 - u (1 - (1 - z)^(1/3)))"]);
    assert_law("mittag-leffler", &["1/2", "2", "1"], &["F = 1/(1 - u (1 - sqrt(1 - 4z)))^2"]);
    // Trees of trees, by their outer nodes.
    let supertrees = ["F = 1 - sqrt(1 - u (1 - sqrt(1 - 4z)))", "F = u T/2 + F^2; T = z + T^2"];
    assert_law("mittag-leffler", &["1/2", "-1/2", "-1/4"], &supertrees);
}

#[test]
fn products_give_beta_laws() {
    assert_law("arcsine", &[], &["F = 1/(sqrt(1 - 4z^2) sqrt(1 - 4 u z^2))"]);
    assert_law(
        "uniform",
        &[],
        &["F = 1/((1 - z) (1 - u z))", "F = 1/((1 - u z) (1 - u^3 z))", "F = A + u z F; A = 1 + z A"],
    );
    assert_law("beta", &["1", "2"], &["F = 1/((1 - z) (1 - z^2) (1 - u z))"]);
    assert_law("beta", &["2", "1"], &["F = 1/((1 - z) (1 - u z) (1 - u^2 z^2))"]);
}

#[test]
fn mixtures_and_sums_of_three_have_no_name() {
    let specs = [
        "F = 1/((1 - z) (1 - u z) (1 - u^2 z))",
        "F = 1/((1 - z) (1 - u z)) + 1/(1 - z)^2",
        "F = 1/((1 - z) (1 - u z)) + (u - 1)^5 z^100/(1 - u z)^7",
        "F = 2 - sqrt(1 - 4z) - sqrt(1 - 4 u z)",
        // The logarithm of `1 - 4z` holds no mark, and puts a mass of about `2/4^20` on 0.
        "F = log(1/(1 - 2 u z T)) + z^20 log(1/((1 - 2 u z T) (1 - 4z))); T = 1 + z T^2",
    ];
    assert_law("unknown", &[], &specs);
}

#[test]
fn a_divisor_that_moves_with_the_branch_point_leaves_the_law_gaussian() {
    let image = "labelled; F = 1/(1 - u z exp(T)); T = z + u z Set(T, >= 1)";
    let leaves = "labelled; F = 1/(1 - z exp(T)); T = u z + z Set(T, >= 1)";
    assert_law("gaussian", &[], &[image, leaves]);
}

/// The number of `a` in a word `a* b*` is uniform, and in `a* b* c*` it is the least of two uniform cuts.
#[test]
fn patterns_in_a_sort_get_these_laws_too() {
    let law = |sorts: &str| {
        let found = crate::analysed(&format!("{sorts}\nparam p = count a(_)"), &[]);
        (found["parameters"]["p"]["law"].clone(), found["parameters"]["p"]["law_parameters"].clone())
    };
    assert_eq!(law("sort A = a(A) | x(B)\nsort B = b(B) | y"), (json!("uniform"), json!([])));
    let three = "sort A = a(A) | x(B)\nsort B = b(B) | y(C)\nsort C = c(C) | e";
    assert_eq!(law(three), (json!("beta"), json!(["1", "2"])));
}

/// The descents of a permutation have the mean `(n - 1)/2` and the variance `(n + 1)/12`.
#[test]
fn the_eulerian_numbers_are_gaussian() {
    for series in ["(u - 1)/(u - exp((u - 1) z))", "1/(1 - (exp((u - 1) z) - 1)/(u - 1))"] {
        let found = parameter(&format!("labelled; F = {series}"));
        assert_eq!(found["law"], "gaussian", "{series}");
        crate::assert_term(&found["mean"], 0.5, "1");
        crate::assert_term(&found["variance"], 1.0 / 12.0, "1");
    }
    // Half of the objects have no mark, or have a pole that ties with the first at `u = 1` only.
    let mixtures = ["1/(1 - z)", "(u - 1)^5 z^100/(1 + z)^7"]
        .map(|rest| format!("labelled; F = (u - 1)/(u - exp((u - 1) z)) + {rest}"));
    for mixture in mixtures {
        let found = common::on_spec("analyse", &format!("mark u\n{mixture}"), &["--format", "json"]).json();
        assert_eq!(found["parameters"]["u"]["law"], "unknown", "{mixture}");
    }
}

/// Near 1 the first is `2^u exp(u sin(1)) X^-u`, so the mean and the variance are `log(n)`, as for cycles.
#[test]
fn the_exp_log_schema_needs_no_signs() {
    let found = parameter("F = exp(u log(1/(1 - z)) + u log(1 + z) + u sin(z))/(2 + cos(z))");
    assert_eq!(found["law"], "gaussian");
    for moment in ["mean", "variance"] {
        crate::assert_term(&found[moment], 1.0, "0");
        assert_eq!(found[moment]["log_power"], 1);
    }
    // The point -1 is as strong for `u = 1`, and stronger beyond.
    let rival = "mark u\nF = exp(u log(1/(1 - z)) + u^2 log(1/(1 + z)) + u sin(z))";
    assert_eq!(common::on_spec("analyse", rival, &["--format", "json"]).json()["parameters"]["u"]["law"], "unknown");
}

#[test]
fn claims_name_the_laws() {
    let claims =
        "claim law(u) = half-normal\nclaim law(u) = mittag-leffler\nrefute law(u) = rayleigh\nrefute law(u) = beta";
    common::on_spec("verify", &format!("mark u\nF = 1/((1 - u (1 - sqrt(1 - z))) sqrt(1 - z))\n{claims}"), &[])
        .exits(0);
}
