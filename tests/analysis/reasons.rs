//! What is left undecided names its true cause, and the JSON holds all that the text does.

use serde_json::Value;

use crate::{analysed, assert_near, assert_term, common, decimal, partly_analysed};

/// Lines are separated by `;`.
fn lines(spec: &str) -> String {
    spec.replace(';', "\n")
}

/// Asserts that the first reason of each specification holds these words.
#[track_caller]
fn assert_reason(words: &str, specs: &[&str]) {
    for spec in specs {
        let found = partly_analysed(&lines(spec));
        let why = found["undecided"][0]["why"].as_str().unwrap();
        assert!(why.contains(words), "{spec}: {why}");
    }
}

fn parameter(equations: &str) -> Value {
    analysed(&format!("mark u\n{equations}"), &[])["parameters"]["u"].take()
}

#[test]
fn a_differential_equation_is_not_called_an_integral() {
    let equations = ["y' = z + y^2; y(0) = 0", "A = 1 + z A + z^2 A A'", "labelled; mark u; T = Integral(u + T^2)"];
    assert_reason("this differential equation", &equations);
    assert_reason("the series is entire", &["Integral(exp(exp(z) - 1))"]);
    assert_reason("finds no linear recurrence", &["a(n) = n^n"]);
}

#[test]
fn a_substitution_is_judged_by_where_it_reads_its_series() {
    assert_reason("its radius may be 0", &["A = 1 + z A(2z)", "A = 1 + z A(-3z)", "A = 1 + z A(z A)"]);
    assert_reason("the series is entire", &["A = 1 + z A(z/2)", "A = exp(z A(-z/3))"]);
    // Neither is entire: the radii are the golden section and 2.
    assert_reason("is itself singular", &["A = z + A(z^2 + z^3)", "A = z + B(z/2); B = z/(1 - z) + z B(z/2)"]);
}

#[test]
fn an_infinite_sum_is_called_neither_a_substitution_nor_a_product() {
    assert_reason("such as a Lambert series", &["Sum_{k>=1} sigma(k) z^k/k", "Sum_{k>=1} z^k/(1 - z^k)"]);
    assert_reason("an infinite sum over the powers", &["Sum_{k>=1} phi(k) z^k"]);
    assert_reason("outgrow every exponential", &["1/Sum_{k>=0} k! z^k"]);
    assert_reason("other roots of unity", &["1/MSet(z/(1 - z))"]);
    assert_reason("no method for an infinite sum, product", &["mark u; F = Product_{k>=1} 1/(1 - u z^k)"]);
}

#[test]
fn moments_beside_a_saddle_point_do_not_blame_the_radius() {
    assert_reason("saddle points that have no closed form", &["labelled; mark u; F = exp(u (exp(z) - 1))"]);
}

#[test]
fn a_sum_over_the_powers_of_a_polynomial_is_a_closed_form() {
    // The cycles of a permutation.
    let cycles = parameter("F = exp(u Sum_{k>=1} z^k/k)");
    assert!(cycles["law"] == "gaussian" && cycles["mean"]["log_power"] == 1, "{cycles}");
    assert_term(&cycles["mean"], 1.0, "0");
    // The coefficients are n^3 u^n, and those of log(1 + z) + 3 log(1 + z^2).
    let cubes = analysed("mark u\nF = Sum_{k>=1} k^3 u^k z^k", &[]);
    assert_term(&cubes["asymptotics"][0], 1.0, "3");
    assert_term(&cubes["parameters"]["u"]["mean"], 1.0, "1");
    let signed = analysed("F = (Sum_{k>=1} (-1)^(k - 1) (z^k + 3z^(2k))/k)/(1 - 2z)", &[]);
    assert_near(&signed["asymptotics"][0]["constant"], 1.5f64.ln() + 3.0 * 1.25f64.ln());
}

#[test]
fn a_moment_that_is_no_term_is_given_as_a_formula() {
    // The counts are about log(n)^u, so both cumulants are log(log(n)).
    let found = parameter("F = exp(u log(1 + log(1/(1 - z))))/(1 - z)");
    for moment in ["mean", "variance"] {
        let formula = &found[format!("{moment}_formula")];
        assert!(found[moment].is_null() && formula["formula"] == "C*log(log(n))", "{found}");
        assert_eq!(decimal(&formula["where"]["C"]), 1.0);
    }
    assert!(parameter("F = 1/(1 - z - u z)")["mean_formula"].is_null());
}

#[test]
fn negative_weights_that_fade_slowly_or_only_at_first_make_no_law() {
    // The first has the factor (u - 1/2)(u - 3/2) at every size. In the second, a negative weight falls exponentially,
    // and hides up to size 48 that others keep their share. The third has a negative variance.
    for equations in [
        "F = exp(u log(1/(1 - z))) (1 - z)^(3/2)",
        "F = (1 + (u - 1)^3/10^6)/(1 - 2u z) + (u - 1)/(1 - 1.7z)",
        "F = 1/(1 - z (3u - 1))",
    ] {
        let found = parameter(equations);
        assert!(
            found["law"] == "unknown" && found["law_why"].to_string().contains("both signs"),
            "{equations}: {found}"
        );
    }
    let text = common::on_spec("analyse", "mark u\nF = 1/(1 - z (3u - 1))", &[]).ok();
    assert!(text.contains("No law is named for u"), "{text}");
    assert!(parameter("F = exp(u log(1/(1 - z)))")["law_why"].is_null());
}

#[test]
fn truncations_that_are_costly_end_early() {
    assert_reason("the limit is level 40", &["L[m] = m + z L[m + 1] PSet(z LambertW(z))"]);
}
